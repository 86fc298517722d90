//! Modules are imported from another crate, and from a block further down.
datatt::datatt! {
    use crate::prelude::imports::games::*;
    use shapes::coins::{Coin, flip, flip_twice};

    fn nothing_happens(c: Coin) -> flip(turn(1, c)) == c { flip_twice(c) }
    pub fn wins(turns: Nat) -> bool { match turn(turns, Heads) { Heads => true, Tails => false } }
}

datatt::datatt! {
    pub mod games {
        use shapes::coins::*;

        pub fn turn(n: Nat, c: Coin) -> Coin { match n { 0 => c, m + 1 => flip(turn(m, c)) } }
    }
}

#[test]
fn runs() {
    assert!(wins(4u32.into()) && !wins(5u32.into()));
    assert!(shapes::coins::flip(false));
}
