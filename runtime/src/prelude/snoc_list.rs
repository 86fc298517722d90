//! `SnocList`: the array of `List`, taken apart from the back.

datatt_macros::prelude! {
    use crate::prelude::list::list::*;

    /// Lists that are taken apart from the back.
    pub mod snoc_list {
        /// A list that is taken apart from the back. It has the carrier of `List`, in the same order.
        pub data SnocList<T> { Lin, Snoc(SnocList<T>, T) }

        extern repr SnocList<T> as Array<T> {
            Lin as crate::Array::new(),
            Snoc(rest, x) as { let mut s = rest; s.push_back(x); s },
            view(s) as { let mut rest = s; match rest.pop_back() { None => Lin, Some(x) => Snoc(rest, x) } },
        }

        fn from_front<T>(s: SnocList<T>) -> List<T> { unrepr(repr(s)) }
        fn from_back<T>(l: List<T>) -> SnocList<T> { unrepr(repr(l)) }

        /// The two representations have the same empty array.
        axiom lin_is_nil<T>() -> from_front::<T>(Lin) == Nil;
        /// The two representations keep their elements in the same order.
        axiom snoc_is_push<T>(s: SnocList<T>, x: T) -> from_front(Snoc(s, x)) == from_front(s).push(x);

        /// The same elements in the same order. It costs nothing.
        pub fn to_list<T>(s: SnocList<T>) -> List<T> {
            match s { Lin => Nil, Snoc(rest, x) => to_list(rest).push(x) }
        }
        repr fn to_list as from_front by to_list_repr;

        pub fn to_list_repr<T>(s: SnocList<T>) -> to_list(s) == unrepr(repr(s)) {
            match s {
                Lin => sym(lin_is_nil::<T>()),
                Snoc(rest, x) => trans(cong(|l: List<T>| l.push(x), to_list_repr(rest)), sym(snoc_is_push(rest, x))),
            }
        }

        /// The same elements in the same order. It costs nothing.
        pub fn to_snoc_list<T>(l: List<T>) -> SnocList<T> { extend(Lin, l) }
        repr fn to_snoc_list as from_back by to_snoc_list_repr;

        fn extend<T>(s: SnocList<T>, l: List<T>) -> SnocList<T> {
            match l { Nil => s, Cons(x, rest) => extend(Snoc(s, x), rest) }
        }

        fn to_list_extend<T>(s: SnocList<T>, l: List<T>) -> to_list(extend(s, l)) == to_list(s).append(l) {
            match l {
                Nil => sym(to_list(s).append_nil()),
                Cons(x, rest) => trans(to_list_extend(Snoc(s, x), rest), to_list(s).append_assoc([x], rest)),
            }
        }

        pub fn to_list_to_snoc_list<T>(l: List<T>) -> to_list(to_snoc_list(l)) == l { to_list_extend(Lin, l) }

        pub fn to_snoc_list_repr<T>(l: List<T>) -> to_snoc_list(l) == unrepr(repr(l)) {
            cong(from_back::<T>, trans(sym(to_list_repr(to_snoc_list(l))), to_list_to_snoc_list(l)))
        }

        pub fn to_snoc_list_to_list<T>(s: SnocList<T>) -> to_snoc_list(to_list(s)) == s {
            trans(to_snoc_list_repr(to_list(s)), cong(from_back::<T>, to_list_repr(s)))
        }

        pub fn len<T>(s: SnocList<T>) -> Nat { match s { Lin => 0, Snoc(rest, _) => len(rest) + 1 } }

        fn len_of_list<T>(s: SnocList<T>) -> Nat { to_list(s).len() }
        repr fn len as len_of_list by len_bound;

        pub fn len_bound<T>(s: SnocList<T>) -> len(s) == to_list(s).len() {
            match s { Lin => refl, Snoc(rest, _) => { let below = len_bound(rest); arith } }
        }

        pub fn is_empty<T>(s: SnocList<T>) -> bool { match s { Lin => true, Snoc(_, _) => false } }
        pub fn last<T>(s: SnocList<T>) -> Option<T> { match s { Lin => None, Snoc(_, x) => Some(x) } }
        pub fn push<T>(s: SnocList<T>, x: T) -> SnocList<T> { Snoc(s, x) }

        pub fn append<T>(a: SnocList<T>, b: SnocList<T>) -> SnocList<T> {
            match b { Lin => a, Snoc(rest, x) => Snoc(append(a, rest), x) }
        }

        pub fn map<T, U>(s: SnocList<T>, f: fn(T) -> U) -> SnocList<U> {
            match s { Lin => Lin, Snoc(rest, x) => Snoc(map(rest, f), f(x)) }
        }

        pub fn filter<T>(s: SnocList<T>, keep: fn(T) -> bool) -> SnocList<T> {
            match s {
                Lin => Lin,
                Snoc(rest, x) => if keep(x) { Snoc(filter(rest, keep), x) } else { filter(rest, keep) },
            }
        }

        // Positions count from the front, as in a list.
        pub fn first<T>(s: SnocList<T>) -> Option<T> { to_list(s).first() }
        pub fn get<T>(s: SnocList<T>, i: Nat) -> Option<T> { to_list(s).get(i) }
        pub fn index<T>(s: SnocList<T>, i: Nat, ghost inside: i < len(s)) -> T { to_list(s).index(i, arith) }
        pub fn take<T>(s: SnocList<T>, n: Nat) -> SnocList<T> { to_snoc_list(to_list(s).take(n)) }
        pub fn drop<T>(s: SnocList<T>, n: Nat) -> SnocList<T> { to_snoc_list(to_list(s).drop(n)) }
        pub fn reverse<T>(s: SnocList<T>) -> SnocList<T> { to_snoc_list(to_list(s).reverse()) }
        pub fn fold<T, A>(s: SnocList<T>, initial: A, step: fn(A, T) -> A) -> A { to_list(s).fold(initial, step) }
        pub fn any<T>(s: SnocList<T>, test: fn(T) -> bool) -> bool { to_list(s).any(test) }
        pub fn all<T>(s: SnocList<T>, test: fn(T) -> bool) -> bool { to_list(s).all(test) }

        pub fn zip<T, U>(a: SnocList<T>, b: SnocList<U>) -> SnocList<(T, U)> {
            to_snoc_list(to_list(a).zip(to_list(b)))
        }

        pub fn sort_by<T>(s: SnocList<T>, compare: fn(T, T) -> Ordering) -> SnocList<T> {
            to_snoc_list(to_list(s).sort_by(compare))
        }

        pub fn append_bound<T>(a: SnocList<T>, b: SnocList<T>) -> len(append(a, b)) == len(a) + len(b) {
            match b { Lin => refl, Snoc(rest, _) => cong(Nat::Succ, append_bound(a, rest)) }
        }

        pub fn map_bound<T, U>(s: SnocList<T>, f: fn(T) -> U) -> len(map(s, f)) == len(s) {
            match s { Lin => refl, Snoc(rest, _) => cong(Nat::Succ, map_bound(rest, f)) }
        }

        pub fn to_snoc_list_bound<T>(l: List<T>) -> len(to_snoc_list(l)) == l.len() {
            trans(len_bound(to_snoc_list(l)), cong(|l: List<T>| l.len(), to_list_to_snoc_list(l)))
        }
    }
}
