//! Numbers, lists and vectors with no `repr`: a node for each unit and for each element.

use types::{List, Nat};

datatt::datatt! {
    pub mod types {
        pub data Nat { Zero, Succ(Nat) }
        pub data List<T> { Nil, Cons(T, List<T>) }

        #[datatt(no_export)]
        pub data SnocList<T> { Lin, Snoc(SnocList<T>, T) }

        #[datatt(no_export)]
        pub data Vect<T, n: Nat> { Nil -> Vect<T, 0>, Cons(T, Vect<T, n>) -> Vect<T, n + 1> }

        pub fn add(a: Nat, b: Nat) -> Nat { match b { Zero => a, Succ(c) => Succ(add(a, c)) } }
        pub fn mul(a: Nat, b: Nat) -> Nat { match b { Zero => Zero, Succ(c) => add(mul(a, c), a) } }

        pub fn eq(a: Nat, b: Nat) -> bool {
            match (a, b) { (Zero, Zero) => true, (Succ(c), Succ(d)) => eq(c, d), _ => false }
        }

        pub fn lt(a: Nat, b: Nat) -> bool {
            match (a, b) { (_, Zero) => false, (Zero, _) => true, (Succ(c), Succ(d)) => lt(c, d) }
        }

        /// Counts through `a` in laps of `below + 1`, with `left` steps to go before a lap's last.
        fn laps(a: Nat, below: Nat, left: Nat, whole: Nat, part: Nat) -> (Nat, Nat) {
            match (a, left) {
                (Zero, _) => (whole, part),
                (Succ(c), Zero) => laps(c, below, below, Succ(whole), Zero),
                (Succ(c), Succ(fewer)) => laps(c, below, fewer, whole, Succ(part)),
            }
        }

        pub fn div(a: Nat, b: Nat) -> Nat { match b { Zero => Zero, Succ(c) => laps(a, c, c, Zero, Zero).0 } }
        pub fn rem(a: Nat, b: Nat) -> Nat { match b { Zero => a, Succ(c) => laps(a, c, c, Zero, Zero).1 } }

        fn onto_back<T>(l: List<T>, done: SnocList<T>) -> SnocList<T> {
            match l { Nil => done, Cons(x, rest) => onto_back(rest, Snoc(done, x)) }
        }

        fn onto_front<T>(l: SnocList<T>, done: List<T>) -> List<T> {
            match l { Lin => done, Snoc(rest, x) => onto_front(rest, Cons(x, done)) }
        }

        #[datatt(no_export)]
        pub fn from_back<T>(l: List<T>) -> SnocList<T> { onto_back(l, Lin) }

        #[datatt(no_export)]
        pub fn from_front<T>(l: SnocList<T>) -> List<T> { onto_front(l, Nil) }
    }
}

impl From<u32> for Nat {
    fn from(value: u32) -> Nat {
        (0..value).fold(Nat::Zero, |below, _| Nat::Succ(below.into()))
    }
}

impl std::fmt::Display for Nat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let units = std::iter::successors(Some(self), |number| match number {
            Nat::Zero => None,
            Nat::Succ(below) => Some(below),
        });
        (units.count() - 1).fmt(formatter)
    }
}

impl FromIterator<u32> for List<u32> {
    fn from_iter<I: IntoIterator<Item = u32>>(items: I) -> Self {
        Vec::from_iter(items).into_iter().rfold(List::Nil, |rest, item| List::Cons(item, rest.into()))
    }
}
