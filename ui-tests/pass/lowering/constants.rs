//! `const` parameters and `const` items.
use crate::nat;
use datatt::datatt;

datatt! {
    fn power(const exponent: Nat, base: Nat) -> Nat { match exponent { 0 => 1, e + 1 => base * power(e, base) } }

    const THREE: Nat = 3;
    fn squared_power(const exponent: Nat, base: Nat) -> Nat { let twice = exponent * 2; power(twice, base) }
    pub fn powers(base: Nat) -> (Nat, Nat, Nat) { (power(0, base), power(THREE, base), squared_power(2, base)) }

    fn repeat(const step: fn(Nat) -> Nat, times: Nat, x: Nat) -> Nat {
        match times { 0 => x, t + 1 => repeat(step, t, step(x)) }
    }
    const DOUBLE: fn(Nat) -> Nat = |n| n * 2;
    pub fn repeated(times: Nat) -> (Nat, Nat) { (repeat(|n| n + 3, times, 0), repeat(DOUBLE, times, 1)) }
}

#[test]
fn an_argument_is_a_literal_a_constant_or_built_from_another() {
    assert_eq!(powers(nat(3)), (nat(1), nat(27), nat(81)));
}

#[test]
fn an_argument_is_a_closure() {
    assert_eq!(repeated(nat(4)), (nat(12), nat(16)));
}

mod computed_once {
    use super::*;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static CALLS: AtomicUsize = AtomicUsize::new(0);

    datatt! {
        extern fn costly(n: Nat) -> Nat { CALLS.fetch_add(1, Relaxed); n }
        const ANSWER: Nat = costly(42);
        pub fn answers(times: Nat) -> Nat { match times { 0 => 0, t + 1 => answers(t) + ANSWER } }
    }

    #[test]
    fn a_constant_is_computed_on_its_first_use() {
        assert_eq!((answers(nat(0)), CALLS.load(Relaxed)), (nat(0), 0));
        assert_eq!((answers(nat(10)), CALLS.load(Relaxed)), (nat(420), 1));
    }
}
