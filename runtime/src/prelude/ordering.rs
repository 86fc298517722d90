//! The result of a comparison.

datatt_macros::prelude! {
    use crate::prelude::logic::logic::*;

    /// The result of a comparison.
    pub mod ordering {
        /// How one value stands to another. In Rust it is `std::cmp::Ordering`.
        pub data Ordering { Less, Equal, Greater }

        extern type RustOrdering = std::cmp::Ordering;

        extern repr Ordering as RustOrdering {
            Less as std::cmp::Ordering::Less,
            Equal as std::cmp::Ordering::Equal,
            Greater as std::cmp::Ordering::Greater,
            view(order) as if order.is_lt() { Less } else if order.is_eq() { Equal } else { Greater },
        }

        pub fn is_lt(order: Ordering) -> bool { match order { Less => true, _ => false } }
        pub fn is_eq(order: Ordering) -> bool { match order { Equal => true, _ => false } }
        pub fn is_gt(order: Ordering) -> bool { match order { Greater => true, _ => false } }
        pub fn is_le(order: Ordering) -> bool { !order.is_gt() }
        pub fn is_ne(order: Ordering) -> bool { !order.is_eq() }
        pub fn is_ge(order: Ordering) -> bool { !order.is_lt() }

        pub fn eq(a: Ordering, b: Ordering) -> bool {
            match a { Less => b.is_lt(), Equal => b.is_eq(), Greater => b.is_gt() }
        }

        pub fn reverse(order: Ordering) -> Ordering { match order { Less => Greater, Equal => Equal, Greater => Less } }

        /// The first, unless that is `Equal`.
        pub fn then(first: Ordering, second: Ordering) -> Ordering { match first { Equal => second, _ => first } }
    }
}
