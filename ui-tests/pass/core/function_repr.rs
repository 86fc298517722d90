//! A function replaced by a faster one, with a proof. Without the replacement this would never finish.
use datatt::{BigUint, datatt};

datatt! {
    pub fn slow_power(n: Nat) -> Nat { match n { 0 => 1, m + 1 => slow_power(m) + slow_power(m) } }

    fn double(n: Nat) -> Nat { n + n }
    fn fast_power(n: Nat) -> Nat { match n { 0 => 1, m + 1 => double(fast_power(m)) } }

    fn agree(n: Nat) -> slow_power(n) == fast_power(n) {
        match n { 0 => refl, m + 1 => cong(double, agree(m)) }
    }

    repr fn slow_power as fast_power by agree;

    fn apply(f: fn(Nat) -> Nat, n: Nat) -> Nat { f(n) }
    pub fn as_a_value(n: Nat) -> Nat { apply(slow_power, n) }
}

#[test]
fn runs() {
    let expected = BigUint::from(2u32).pow(200);
    assert_eq!(slow_power(BigUint::from(200u32)), expected);
    assert_eq!(as_a_value(BigUint::from(200u32)), expected);
}
