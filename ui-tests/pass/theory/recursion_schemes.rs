//! Mutual and nested types, lexicographic descent, a partial function, an affine argument.
use datatt::{BigUint, datatt};

datatt! {
    data Even<n: Nat> { Base -> Even<0>, AfterOdd(Odd<n>) -> Even<n + 1> }
    data Odd<n: Nat> { AfterEven(Even<n>) -> Odd<n + 1> }
    fn one_is_not_even(e: Even<1>) -> Empty { match e { AfterOdd(o) => match o {} } }

    data Chain<T> { End, Link(T, Chain<T>) }
    data Rose { Branch(Nat, Chain<Rose>) }
    fn total(r: Rose) -> Nat { match r { Branch(n, children) => n + totals(children) } }
    fn totals(c: Chain<Rose>) -> Nat { match c { End => 0, Link(r, rest) => total(r) + totals(rest) } }
    pub fn rose() -> Nat { total(Branch(1, Link(Branch(2, End), Link(Branch(3, End), End)))) }

    pub fn ackermann(m: Nat, n: Nat) -> Nat {
        match (m, n) {
            (0, _) => n + 1,
            (i + 1, 0) => ackermann(i, 1),
            (i + 1, j + 1) => ackermann(i, ackermann(m, j)),
        }
    }

    pub partial fn collatz(n: Nat, steps: Nat) -> Nat {
        if n <= 1 { steps } else if n % 2 == 0 { collatz(n / 2, steps + 1) } else { collatz(3 * n + 1, steps + 1) }
    }

    fn swap<A, B>(once a: A, once b: B) -> (B, A) { (b, a) }

    fn kept<n: Nat>(m: Nat, same: m == n) -> { k: Nat | k == n } { match same { refl => (m, refl) } }
    pub fn keeps(m: Nat) -> Nat { kept(m, refl).0 }
}

#[test]
fn runs() {
    let n = |x: u32| BigUint::from(x);
    assert_eq!((rose(), ackermann(n(2), n(3)), collatz(n(27), n(0)), keeps(n(8))), (n(6), n(9), n(111), n(8)));
}
