//! A user's crate, which `.ci/packages` builds outside the checkout. Its one test is the postulate's.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

datatt::datatt! {
    /// Shares of a whole.
    pub mod shares {
        pub type Percent = { n: u8 | n <= 100 };
        pub struct Split { first: Percent, rest: Vect<Percent, 2> }
        pub data Part { Whole, Piece { share: u8 } }

        pub fn mapped<T, U, n: Nat>(v: Vect<T, n + 1>, f: &fn(T) -> U) -> Vect<U, n + 1> { v.map(f) }
        pub fn constant<T>(x: &T) -> fn(Percent) -> T { |_| x }

        pub fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }
        extern repr fn double(n) as n * 2u8;
    }
}

fn main() -> Result<(), datatt::Violation> {
    let split = shares::Split::new(shares::Percent::try_from(50)?, [20, 30].into())?;
    assert_eq!(shares::mapped(split.rest(), |share| share * 2)?[..], [40, 60]);
    let constant = shares::constant(&String::from("a"));
    assert!(constant(100).is_ok() && constant(101).is_err());
    assert_eq!(shares::double(21u8.into()), 42u8.into());
    Ok(())
}
