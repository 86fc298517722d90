//! `Nat` in a local variable: two registers, with a `BigUint` only for a number that does not fit a word.

use std::borrow::Cow;
use std::mem::ManuallyDrop;

use num_bigint::BigUint;

use crate::number;

/// An owned number. It is `big` exactly when it does not fit a word.
pub struct Number {
    word: u64,
    big: ManuallyDrop<Option<Box<BigUint>>>,
}

/// A borrowed number, under the same rule.
#[derive(Clone, Copy)]
pub struct NumberRef<'a> {
    word: u64,
    big: Option<&'a BigUint>,
}

/// Written out so that the drop is a test and a call, and never needs the number to be in memory.
impl Drop for Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        extern "C" fn free(big: Box<BigUint>) {
            drop(big);
        }

        if let Some(big) = self.big.take() {
            free(big);
        }
    }
}

impl Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn small(word: u64) -> Self {
        Self { word, big: ManuallyDrop::new(None) }
    }

    /// `value`, in the `spare` box if it needs one.
    fn from_big(value: BigUint, spare: Option<Box<BigUint>>) -> Self {
        if let Some(word) = number::word(&value) {
            return Self::small(word);
        }
        let mut big = spare.unwrap_or_default();
        *big = value;
        Self { word: 0, big: ManuallyDrop::new(Some(big)) }
    }
}

/// An operand on the slow path.
pub enum Wide<'a> {
    /// It fits a word.
    Word(u64),
    /// Its memory can be reused.
    Boxed(Box<BigUint>),
    /// It can only be read.
    Borrowed(&'a BigUint),
}

impl<'a> Wide<'a> {
    /// The number, and its box if it had one.
    fn open(self) -> (Cow<'a, BigUint>, Option<Box<BigUint>>) {
        match self {
            Wide::Word(word) => (Cow::Owned(word.into()), None),
            Wide::Boxed(mut big) => (Cow::Owned(std::mem::take(&mut *big)), Some(big)),
            Wide::Borrowed(big) => (Cow::Borrowed(big), None),
        }
    }
}

/// A number in any of the forms that a variable has.
pub trait Operand<'a> {
    /// The number, if it fits a word.
    fn word(&self) -> Option<u64>;

    /// The number for the slow path.
    fn wide(self) -> Wide<'a>;
}

impl<'a> Operand<'a> for Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self) -> Option<u64> {
        if self.big.is_none() { Some(self.word) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(self) -> Wide<'a> {
        let mut this = ManuallyDrop::new(self);
        match this.big.take() {
            Some(big) => Wide::Boxed(big),
            None => Wide::Word(this.word),
        }
    }
}

impl<'a> Operand<'a> for NumberRef<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self) -> Option<u64> {
        if self.big.is_none() { Some(self.word) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(self) -> Wide<'a> {
        match self.big {
            Some(big) => Wide::Borrowed(big),
            None => Wide::Word(self.word),
        }
    }
}

impl<'a> Operand<'a> for BigUint {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self) -> Option<u64> {
        number::word(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(self) -> Wide<'a> {
        match number::word(&self) {
            Some(word) => Wide::Word(word),
            None => Wide::Boxed(Box::new(self)),
        }
    }
}

impl<'a> Operand<'a> for &'a BigUint {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self) -> Option<u64> {
        number::word(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(self) -> Wide<'a> {
        lend(self).wide()
    }
}

/// What owns a number.
pub trait Owner {
    /// Borrows the number.
    fn lend(&self) -> NumberRef<'_>;
}

impl Owner for Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&self) -> NumberRef<'_> {
        NumberRef { word: self.word, big: self.big.as_deref() }
    }
}

impl Owner for BigUint {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&self) -> NumberRef<'_> {
        match number::word(self) {
            Some(word) => NumberRef { word, big: None },
            None => NumberRef { word: 0, big: Some(self) },
        }
    }
}

/// Borrows a number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lend(owner: &impl Owner) -> NumberRef<'_> {
    owner.lend()
}

/// A literal that fits a word.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn word(word: u64) -> NumberRef<'static> {
    NumberRef { word, big: None }
}

/// A literal of any size, from its least significant digit up.
pub fn from_digits(digits: &[u32]) -> Number {
    Number::from_big(BigUint::from_slice(digits), None)
}

/// The number with these bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn from_bits(bits: impl Into<u128>) -> Number {
    let bits = bits.into();
    u64::try_from(bits).map_or_else(|_| Number::from_big(bits.into(), None), Number::small)
}

/// The number modulo 2<sup>128</sup>.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn low_bits(number: NumberRef<'_>) -> u128 {
    let Some(big) = number.big else { return number.word.into() };
    big.iter_u64_digits().take(2).rev().fold(0, |high, digit| high << 64 | u128::from(digit))
}

/// The number as a position or a count. One too large for `usize` is beyond every sequence anyway, so it saturates.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn position(number: NumberRef<'_>) -> usize {
    number.word().and_then(|word| word.try_into().ok()).unwrap_or(usize::MAX)
}

/// Moves or clones a number into a variable.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn own<'a>(number: impl Operand<'a>) -> Number {
    #[cold]
    #[inline(never)]
    fn slow(number: Wide<'_>) -> Number {
        let (value, spare) = number.open();
        Number::from_big(value.into_owned(), spare)
    }

    match number.word() {
        Some(word) => Number::small(word),
        None => slow(number.wide()),
    }
}

/// Moves or clones a number into a field.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn store<'a>(number: impl Operand<'a>) -> BigUint {
    #[cold]
    #[inline(never)]
    fn copy(big: &BigUint) -> Box<BigUint> {
        Box::new(big.clone())
    }

    // No call may be given the result to write: it would then be built in memory, and stall the copy that follows.
    match number.wide() {
        Wide::Word(word) => word.into(),
        Wide::Boxed(big) => *big,
        Wide::Borrowed(big) => *copy(big),
    }
}

/// The number for a parameter of type `&BigUint`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_stored(number: NumberRef<'_>) -> Cow<'_, BigUint> {
    number.big.map_or_else(|| Cow::Owned(number.word.into()), Cow::Borrowed)
}

/// Defines each operation by its result on words, which is `None` on overflow. Its slow path is that of `BigUint`.
macro_rules! operations {
    ($($name:ident($a:ident, $b:ident) => $on_words:expr;)*) => {$(
        #[doc = concat!("As [`", stringify!($name), "`](crate::__private::nat::", stringify!($name), ") on `BigUint`.")]
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name<'a, 'b>($a: impl Operand<'a>, $b: impl Operand<'b>) -> Number {
            #[cold]
            #[inline(never)]
            fn slow(a: Wide<'_>, b: Wide<'_>) -> Number {
                let ((a, first), (b, second)) = (a.open(), b.open());
                Number::from_big(number::$name(a, b), first.or(second))
            }

            if let (Some($a), Some($b)) = ($a.word(), $b.word())
                && let Some(result) = $on_words
            {
                return Number::small(result);
            }
            slow($a.wide(), $b.wide())
        }
    )*};
}

operations! {
    add(a, b) => a.checked_add(b);
    sub(a, b) => Some(a.saturating_sub(b));
    mul(a, b) => a.checked_mul(b);
    div(a, b) => Some(a.checked_div(b).unwrap_or(0));
    rem(a, b) => Some(a.checked_rem(b).unwrap_or(a));
    bitand(a, b) => Some(a & b);
    bitor(a, b) => Some(a | b);
    bitxor(a, b) => Some(a ^ b);
}

/// As [`sub`], with the stop at 0 as a branch. LLVM drops that where an earlier test has settled it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sub_size<'a, 'b>(a: impl Operand<'a>, b: impl Operand<'b>) -> Number {
    let (Some(whole), Some(part)) = (a.word(), b.word()) else { return sub(a, b) };
    if whole < part {
        std::hint::cold_path();
        // Without this the branch becomes a conditional move, which stays.
        std::hint::black_box(());
        return Number::small(0);
    }
    Number::small(whole - part)
}

/// `number + 1`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn succ<'a>(number: impl Operand<'a>) -> Number {
    add(number, word(1))
}

/// `number - 1`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pred<'a>(number: impl Operand<'a>) -> Number {
    sub(number, word(1))
}

/// `number == 0`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_zero(number: NumberRef<'_>) -> bool {
    number.word() == Some(0)
}

macro_rules! comparisons {
    ($($name:ident => $operator:tt;)*) => {$(
        #[doc = concat!("`a ", stringify!($operator), " b`.")]
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name(a: NumberRef<'_>, b: NumberRef<'_>) -> bool {
            #[cold]
            #[inline(never)]
            fn slow(a: Option<&BigUint>, b: Option<&BigUint>) -> bool {
                // A word is below every big number, as `None` is below every `Some`.
                a $operator b
            }

            if a.big.is_none() && b.big.is_none() { a.word $operator b.word } else { slow(a.big, b.big) }
        }
    )*};
}

comparisons! {
    eq => ==;
    lt => <;
    le => <=;
}
