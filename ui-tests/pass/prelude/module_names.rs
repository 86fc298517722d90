//! A module is imported under its name, and what is not a module still is what it was.
datatt::datatt! {
    use shapes::coins;
    use shapes::diamond::{base as trees, left};
    use trees::size;
    use self::shelf::{counts, inner, parse, tally, trees as shelved};

    pub fn flipped(coins: coins::Coin) -> coins::Coin { coins::flip(coins) }
    pub fn grown() -> Nat { size(left::grow(trees::Tree::Leaf)) + shelved::stamp(1) }
    pub fn sum() -> Nat { inner::one() + counts::two() + parse(parse::ten()) + count(tally::more(tally::none)) }
    fn count(t: tally) -> Nat { match t { tally::none => 0, tally::more(rest) => count(rest) + 1 } }
}

datatt::datatt! {
    pub mod shelf {
        pub use shapes::diamond::base::{self as trees};
        pub use super::numbers::*;

        pub data tally { none, more(tally) }
        pub mod inner { pub fn one() -> Nat { 1 } }
        pub mod parse { pub fn ten() -> Nat { 10 } }
        pub fn parse(n: Nat) -> Nat { n * 2 }
    }

    pub mod numbers { pub mod counts { pub fn two() -> Nat { 2 } } }
}

datatt::datatt! {
    use self::numbers;
    use self::numbers::counts::two;
    use super::module_names::shelf;
    use twice::twice;

    pub fn nearby() -> List<Nat> { [numbers::counts::two() + two(), shelf::inner::one()].map(twice) }
}

datatt::datatt! { pub mod twice { pub fn twice(n: Nat) -> Nat { n * 2 } } }

#[test]
fn runs() {
    assert_eq!(nearby()[..], [8, 2].map(crate::nat));
    assert!(flipped(false));
    assert_eq!((grown(), sum()), (101u32.into(), 24u32.into()));
}
