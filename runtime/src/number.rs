//! The arithmetic of `Nat`: an inlined path for numbers of one word, and `BigUint`'s own for the rest.

use num_bigint::BigUint;
use std::borrow::Cow;
use std::cmp::Ordering;

/// A natural number in any of the forms that generated code has at hand: owned, borrowed or a machine word.
pub trait Operand: Sized {
    /// The number, if it fits a word.
    fn word(&self) -> Option<u64>;

    /// The number in the form that the slow path takes. An owned one lends its allocation to the result.
    fn big<'a>(self) -> Cow<'a, BigUint>
    where
        Self: 'a;
}

impl Operand for BigUint {
    #[inline(always)]
    fn word(&self) -> Option<u64> {
        word(self)
    }

    #[inline(always)]
    fn big<'a>(self) -> Cow<'a, BigUint> {
        Cow::Owned(self)
    }
}

impl Operand for &BigUint {
    #[inline(always)]
    fn word(&self) -> Option<u64> {
        word(self)
    }

    #[inline(always)]
    fn big<'a>(self) -> Cow<'a, BigUint>
    where
        Self: 'a,
    {
        Cow::Borrowed(self)
    }
}

impl Operand for Cow<'_, BigUint> {
    #[inline(always)]
    fn word(&self) -> Option<u64> {
        word(self)
    }

    #[inline(always)]
    fn big<'a>(self) -> Cow<'a, BigUint>
    where
        Self: 'a,
    {
        self
    }
}

impl Operand for u64 {
    #[inline(always)]
    fn word(&self) -> Option<u64> {
        Some(*self)
    }

    #[inline(always)]
    fn big<'a>(self) -> Cow<'a, BigUint> {
        Cow::Owned(self.into())
    }
}

/// The number, if it fits a word.
#[inline(always)]
pub fn word(number: &BigUint) -> Option<u64> {
    let mut digits = number.iter_u64_digits();
    if digits.len() > 1 { None } else { Some(digits.next().unwrap_or(0)) }
}

/// The number modulo 2<sup>64</sup>.
#[inline(always)]
pub fn low_word(number: impl Operand) -> u64 {
    number.big().iter_u64_digits().next().unwrap_or(0)
}

/// The number as a position or a count. One too large for `usize` is beyond every array anyway, so it saturates.
#[inline(always)]
pub fn index(number: impl Operand) -> usize {
    number.word().and_then(|word| word.try_into().ok()).unwrap_or(usize::MAX)
}

/// A literal of any size, from its least significant digit up.
pub fn from_digits(digits: &[u32]) -> BigUint {
    BigUint::from_slice(digits)
}

/// The number in decimal.
pub fn to_decimal(number: &BigUint) -> String {
    word(number).map_or_else(|| number.to_string(), |word| word.to_string())
}

/// Defines an operation by its result on words, which is `None` on overflow, and its result on any numbers.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident($a:ident, $b:ident) { $on_words:expr } else $on_any:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($a: impl Operand, $b: impl Operand) -> BigUint {
            #[cold]
            #[inline(never)]
            fn slow($a: Cow<'_, BigUint>, $b: Cow<'_, BigUint>) -> BigUint $on_any

            if let (Some($a), Some($b)) = ($a.word(), $b.word())
                && let Some(result) = $on_words
            {
                return BigUint::from(result);
            }
            slow($a.big(), $b.big())
        }
    )*};
}

operations! {
    /// `a + b`.
    fn add(a, b) { a.checked_add(b) } else {
        match (a, b) {
            (Cow::Owned(a), Cow::Owned(b)) => a + b,
            (Cow::Owned(owned), Cow::Borrowed(other)) | (Cow::Borrowed(other), Cow::Owned(owned)) => owned + other,
            (Cow::Borrowed(a), Cow::Borrowed(b)) => a + b,
        }
    }

    /// `a - b`, stopping at 0.
    fn sub(a, b) { Some(a.saturating_sub(b)) } else {
        if a <= b { BigUint::ZERO } else { a.into_owned() - &*b }
    }

    /// `a * b`.
    fn mul(a, b) { a.checked_mul(b) } else {
        match (word(&a), word(&b)) {
            (_, Some(factor)) => a.into_owned() * factor,
            (Some(factor), None) => b.into_owned() * factor,
            (None, None) => &*a * &*b,
        }
    }

    /// `a / b`, which is 0 if `b` is.
    fn div(a, b) { Some(a.checked_div(b).unwrap_or(0)) } else {
        match word(&b) {
            Some(0) => BigUint::ZERO,
            Some(divisor) => a.into_owned() / divisor,
            None => &*a / &*b,
        }
    }

    /// `a % b`, which is `a` if `b` is 0.
    fn rem(a, b) { Some(a.checked_rem(b).unwrap_or(a)) } else {
        match word(&b) {
            Some(0) => a.into_owned(),
            Some(divisor) => remainder(&a, divisor).into(),
            None => &*a % &*b,
        }
    }

    /// `a` to the power `b`.
    fn pow(a, b) { u32::try_from(b).ok().and_then(|b| a.checked_pow(b)) } else {
        match u32::try_from(&*b) {
            Ok(exponent) => a.pow(exponent),
            Err(_) if le(&*a, 1) => a.into_owned(),
            Err(_) => too_large(),
        }
    }

    /// `a * pow(2, b)`.
    fn shl(a, b) { (b < u64::from(a.leading_zeros())).then(|| a << b) } else {
        match word(&b) {
            Some(distance) => a.into_owned() << distance,
            None if is_zero(&*a) => BigUint::ZERO,
            None => too_large(),
        }
    }

    /// `a / pow(2, b)`.
    fn shr(a, b) { Some(if b < 64 { a >> b } else { 0 }) } else {
        word(&b).map_or(BigUint::ZERO, |distance| &*a >> distance)
    }

    /// The bits that are set in both.
    fn bitand(a, b) { Some(a & b) } else { &*a & &*b }

    /// The bits that are set in either.
    fn bitor(a, b) { Some(a | b) } else { a.into_owned() | &*b }

    /// The bits that are set in exactly one.
    fn bitxor(a, b) { Some(a ^ b) } else { a.into_owned() ^ &*b }
}

/// `BigUint` would allocate for a divisor of more than 32 bits.
fn remainder(number: &BigUint, divisor: u64) -> u128 {
    number.iter_u64_digits().rev().fold(0, |high, digit| (high << 64 | u128::from(digit)) % u128::from(divisor))
}

fn too_large() -> ! {
    panic!("the number is too large for memory")
}

/// `number + 1`.
#[inline(always)]
pub fn succ(number: impl Operand) -> BigUint {
    add(number, 1)
}

/// `number - 1`, stopping at 0.
#[inline(always)]
pub fn pred(number: impl Operand) -> BigUint {
    sub(number, 1)
}

/// `number == 0`.
#[inline(always)]
pub fn is_zero(number: impl Operand) -> bool {
    number.word() == Some(0)
}

/// The order of `a` and `b`.
#[inline(always)]
pub fn cmp(a: impl Operand, b: impl Operand) -> Ordering {
    #[cold]
    #[inline(never)]
    fn slow(a: Cow<'_, BigUint>, b: Cow<'_, BigUint>) -> Ordering {
        a.cmp(&b)
    }

    match (a.word(), b.word()) {
        (Some(a), Some(b)) => a.cmp(&b),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
        (None, None) => slow(a.big(), b.big()),
    }
}

/// `a == b`.
#[inline(always)]
pub fn eq(a: impl Operand, b: impl Operand) -> bool {
    cmp(a, b).is_eq()
}

/// `a < b`.
#[inline(always)]
pub fn lt(a: impl Operand, b: impl Operand) -> bool {
    cmp(a, b).is_lt()
}

/// `a <= b`.
#[inline(always)]
pub fn le(a: impl Operand, b: impl Operand) -> bool {
    cmp(a, b).is_le()
}
