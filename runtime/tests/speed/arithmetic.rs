//! The one-word paths of `Nat` agree with `BigUint` on both sides of the boundary, and so does folding.

use datatt::BigUint;

use crate::counting::allocations;
use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes)]

    fn all(a: Nat, b: Nat) -> List<Nat> { [a + b, a - b, a * b, a / b, a % b, a & b, a | b, a ^ b, a + 1, a - 1] }

    pub fn owned(a: Nat, b: Nat) -> List<Nat> { all(a, b) }
    pub fn stored(pair: &(Nat, Nat)) -> List<Nat> { all(pair.0, pair.1) }
    pub fn compared(a: Nat, b: Nat) -> (bool, bool, bool) { (a == b, a < b, a <= b) }
    pub fn low(a: Nat) -> (u8, u64) { (a as u8, a as u64) }

    fn words(a: i8, b: i8, c: u8) -> (i8, i8, bool, u8, u8, Nat) { (a - b, a * b, a < b, c / 0, c % 0, c as Nat) }
    pub fn words_later(a: i8, b: i8, c: u8) -> (i8, i8, bool, u8, u8, Nat) { words(a, b, c) }
    pub fn words_now() -> (i8, i8, bool, u8, u8, Nat) { words(-100, 99, 200) }

    pub fn fibonacci(n: Nat, a: Nat, b: Nat) -> Nat { match n { 0 => a, m + 1 => fibonacci(m, b, a + b) } }
}

#[test]
fn numbers_agree_around_the_word_boundary() {
    let around = |bits: u32| [0u8, 1, 2].map(|offset| (BigUint::ONE << bits) + offset - 1u8);
    let numbers = [0, 32, 63, 64, 128].map(around).concat();
    for a in &numbers {
        assert_eq!(low(a.clone()), ((a % 256u32).try_into().unwrap(), a.iter_u64_digits().next().unwrap_or(0)));
        for b in &numbers {
            let monus = |b: &BigUint| a.max(b) - b;
            let (quotient, remainder) = if *b == BigUint::ZERO { (nat(0), a.clone()) } else { (a / b, a % b) };
            let expected = [a + b, monus(b), a * b, quotient, remainder, a & b, a | b, a ^ b, a + 1u8, monus(&nat(1))];
            assert_eq!(owned(a.clone(), b.clone())[..], expected);
            assert_eq!(stored(&(a.clone(), b.clone()))[..], expected);
            assert_eq!(compared(a.clone(), b.clone()), (a == b, a < b, a <= b));
        }
    }
}

#[test]
fn words_wrap_the_same_at_compile_time() {
    let expected = (57, (-100i8).wrapping_mul(99), true, 0, 200, nat(200));
    assert_eq!((words_now(), words_later(-100, 99, 200)), (expected.clone(), expected));
}

#[test]
fn a_big_sum_reuses_its_operand() {
    let (result, count) = allocations(|| fibonacci(nat(5_000), nat(0), nat(1)));
    assert_eq!(result.bits(), 3_471);
    assert!(count < 30, "{count} allocations");
}
