//! Modules for the tests to import from another crate. This one knows `datatt` by another name.

renamed::datatt! {
    pub mod coins {
        pub data Coin { Heads, Tails }

        repr Coin as bool {
            Heads as true,
            Tails as false,
            elim(P, heads, tails, b) as match b { true => heads(), false => tails() },
        }

        fn helper(c: Coin) -> Coin { match c { Heads => Tails, Tails => Heads } }
        pub fn flip(c: Coin) -> Coin { helper(c) }
        pub fn flip_twice(c: Coin) -> flip(flip(c)) == c { match c { Heads => refl, Tails => refl } }
    }
}

/// The blocks in here form a diamond: `left` and `right` both import `base`.
pub mod diamond {
    renamed::datatt! {
        pub mod left {
            use super::base::*;
            pub fn grow(t: Tree<Nat>) -> Tree<Nat> { Node(t, 1, t) }
        }
    }

    renamed::datatt! {
        pub mod right {
            pub use crate::diamond::base::*;
            pub fn weigh(t: Tree<Nat>) -> Nat { size(t) + stamp(7) }
        }
    }

    /// Only the block below names this.
    #[derive(Clone)]
    pub struct Stamp(renamed::BigUint);

    renamed::datatt! {
        pub mod base {
            pub data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }

            data Tally { Few(Nat), Many { left: Tally, right: Tally } }
            fn tally<T>(t: Tree<T>) -> Tally {
                match t { Leaf => Few(0), Node(l, _, r) => Many(Many(tally(l), Few(1)), tally(r)) }
            }
            fn total(t: Tally) -> Nat { match t { Few(n) => n, Many(l, r) => total(l) + total(r) } }
            pub fn size<T>(t: Tree<T>) -> Nat { total(tally(t)) }

            extern type Sealed = self::Stamp;
            extern fn seal(n: Nat) -> Sealed { Stamp(n * 100u32) }
            extern fn unseal(s: Sealed) -> Nat { s.0 }
            pub fn stamp(n: Nat) -> Nat { unseal(seal(n)) }
        }
    }
}
