//! Numbers, lengths and text in borrowed bytes. With a constant width, a read is a bounds check and a load.

use num_bigint::BigUint;

use super::impossible;
use super::nat::{self, Number, NumberRef};
use super::view::{BytesView, Indexed};
use crate::array::{Array, Word};

const WORD: usize = size_of::<u64>();

/// A word of a prefix that adds itself to the length which follows it.
pub(super) const ESCAPE: [u8; 4] = [0xFF; 4];

/// The number in the first `width` bytes, which were proved to be there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_number(bytes: BytesView<'_>, width: NumberRef<'_>, big_endian: &bool) -> Number {
    #[inline(never)]
    fn wide(digits: &[u8], big_endian: bool) -> Number {
        nat::own(if big_endian { BigUint::from_bytes_be(digits) } else { BigUint::from_bytes_le(digits) })
    }

    let Some(digits) = bytes.elements().get(..nat::position(width)) else { impossible() };
    let mut word = [0; WORD];
    if digits.len() > WORD {
        wide(digits, *big_endian)
    } else if *big_endian {
        word[WORD - digits.len()..].copy_from_slice(digits);
        nat::from_bits(u64::from_be_bytes(word))
    } else {
        word[..digits.len()].copy_from_slice(digits);
        nat::from_bits(u64::from_le_bytes(word))
    }
}

/// The words that fill the bytes.
#[inline]
pub fn read_words<T: Word>(bytes: BytesView<'_>, big_endian: &bool) -> Array<T> {
    Array::from_encoded(bytes.items(), bytes.owner(), *big_endian)
}

#[cold]
#[inline(never)]
fn escapes(bytes: &[u8]) -> usize {
    bytes.as_chunks().0.iter().take_while(|word| **word == ESCAPE).count()
}

/// How many bytes the prefix at the front takes, or would if it were all there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn prefix_width(bytes: BytesView<'_>, _big_endian: &bool) -> Number {
    let words = if bytes.elements().first_chunk() == Some(&ESCAPE) { escapes(bytes.elements()) + 1 } else { 1 };
    nat::from_bits((words * ESCAPE.len()) as u64)
}

/// The length that the prefix at the front gives, or the number of bytes if that is less.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn prefix_length(bytes: BytesView<'_>, big_endian: &bool) -> Number {
    #[cold]
    #[inline(never)]
    fn unusual(bytes: &[u8], big_endian: bool) -> u64 {
        let escapes = escapes(bytes);
        let last = bytes.as_chunks().0.get(escapes).map_or(0, |word| prefix_word(*word, big_endian));
        (escapes as u64).saturating_mul(u32::MAX.into()).saturating_add(last).min(bytes.len() as u64)
    }

    let bytes = bytes.elements();
    let word = bytes.first_chunk().filter(|word| **word != ESCAPE).map(|word| prefix_word(*word, *big_endian));
    nat::from_bits(word.filter(|length| *length <= bytes.len() as u64).unwrap_or_else(|| unusual(bytes, *big_endian)))
}

#[inline(always)]
fn prefix_word(word: [u8; 4], big_endian: bool) -> u64 {
    if big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) }.into()
}

/// Whether the bytes are text.
#[inline]
pub fn is_utf8(bytes: BytesView<'_>) -> bool {
    crate::text::valid_up_to(bytes.elements()) == bytes.elements().len()
}
