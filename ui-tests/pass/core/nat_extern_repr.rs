//! The short way to represent a type by a Rust one, and a function by a Rust expression.
use datatt::{BigUint, datatt};

datatt! {
    extern type UBig = BigUint;

    pub data Count { Nought, Next(Count) }

    extern repr Count as UBig {
        Nought as BigUint::ZERO,
        Next(n) as n + 1u32,
        view(n) as if n == BigUint::ZERO { Nought } else { Next(n - 1u32) },
    }

    fn plus(a: Count, b: Count) -> Count { match b { Nought => a, Next(c) => Next(plus(a, c)) } }
    fn times(a: Count, b: Count) -> Count { match b { Nought => Nought, Next(c) => plus(times(a, c), a) } }
    extern repr fn plus(a, b) as a + b;
    extern repr fn times(a, b) as a * b;

    pub fn factorial(n: Count) -> Count {
        match n {
            Nought => Next(Nought),
            Next(m) => times(n, factorial(m)),
        }
    }

    fn twice(f: fn(Count) -> Count, n: Count) -> Count { f(f(n)) }
    pub fn plus_two(n: Count) -> Count { twice(Count::Next, n) }

    fn nought_plus(n: Count) -> plus(Nought, n) == n {
        match n {
            Nought => refl,
            Next(m) => cong(Count::Next, nought_plus(m)),
        }
    }
}

#[test]
fn runs() {
    let result: BigUint = factorial(BigUint::from(30u32));
    assert_eq!(result.to_string(), "265252859812191058636308480000000");
    assert_eq!(plus_two(result.clone()), result + 2u32);
}
