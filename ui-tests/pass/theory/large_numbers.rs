//! The checker computes with numerals, not with chains of successors.
use datatt::{BigUint, datatt};

datatt! {
    fn divisors(n: Nat, i: Nat) -> Nat {
        match i { 0 => 0, j + 1 => divisors(n, j) + if n % i == 0 { i } else { 0 } }
    }
    type Amicable<a: Nat, b: Nat> = divisors(a, a / 2) == b && divisors(b, b / 2) == a;
    const _: Amicable<220, 284> = (refl, refl);
    const _: Amicable<17296, 18416> = (refl, refl);

    const _: pow(2, 200) % 7 == 4 = refl;
    const _: 3 - 5 == 0 && 5 / 0 == 0 && 5 % 0 == 5 = (refl, (refl, refl));

    data Width<n: Nat> { Word -> Width<4_294_967_296>, Octet -> Width<256> }
    fn is_word(w: Width<4_294_967_296>) -> bool { match w { Word => true } }

    pub fn is_million(n: Nat) -> bool { match n { 1_000_000 => true, _ => false } }
    pub fn edges(a: Nat, b: Nat) -> (Nat, Nat, Nat) { (b - a, a / b, a % b) }
    pub fn literal() -> Nat { 1_000_000_000_000_000_000_000_000_000_000_000_000_000_000 }
}

#[test]
fn runs() {
    let n = |x: u32| BigUint::from(x);
    assert!(is_million(n(1_000_000)) && !is_million(n(999_999)));
    assert_eq!(edges(n(5), n(0)), (n(0), n(0), n(5)));
    assert_eq!(literal(), n(10).pow(42));
}
