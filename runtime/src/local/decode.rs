//! Numbers, lengths and text in borrowed bytes. With a constant width, a read is a bounds check and a load.

use num_bigint::BigUint;

use super::nat::{self, Number, NumberRef};
use super::view::{BytesView, Indexed};
use super::{Cut, impossible};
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
    if digits.len() > WORD {
        wide(digits, *big_endian)
    } else if *big_endian {
        nat::from_bits(digits.iter().fold(0, |high, &digit| high << 8 | u64::from(digit)))
    } else {
        let mut word = [0; WORD];
        word[..digits.len()].copy_from_slice(digits);
        nat::from_bits(u64::from_le_bytes(word))
    }
}

/// The words that fill the bytes.
#[inline]
pub fn read_words<T: Word>(bytes: BytesView<'_>, big_endian: &bool) -> Array<T> {
    Array::from_encoded(bytes.items(), bytes.owner(), *big_endian)
}

/// The width and the length of the prefix at the front, the piece that they mark out, and the bytes after that.
///
/// The width is what the prefix would take if it were all there. The length is no more than the number of bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn split(bytes: BytesView<'_>, big_endian: bool) -> (u64, u64, BytesView<'_>, BytesView<'_>) {
    /// The prefix has escapes, or the bytes run out.
    #[cold]
    #[inline(never)]
    fn unusual(bytes: &[u8], big_endian: bool) -> (usize, usize) {
        let words = bytes.as_chunks().0;
        let escapes = words.iter().take_while(|word| **word == ESCAPE).count();
        let last = words.get(escapes).map_or(0, |word| prefix_word(*word, big_endian));
        let length = (escapes as u64).saturating_mul(u32::MAX.into()).saturating_add(last).min(bytes.len() as u64);
        ((escapes + 1) * ESCAPE.len(), length as usize)
    }

    if let Some((word, body)) = bytes.items().split_first_chunk()
        && let length = prefix_word(*word, big_endian)
        && let Some((piece, rest)) = body.split_at_checked(length as usize)
        && *word != ESCAPE
    {
        let view = |items| BytesView::from_halves(items, bytes.owner());
        return (ESCAPE.len() as u64, length, view(piece), view(rest));
    }
    let (width, length) = unusual(bytes.items(), big_endian);
    let body = bytes.skip(width);
    (width as u64, length as u64, body.take(length), body.skip(length))
}

/// The first thing that [`split`] gives.
#[inline]
pub fn prefix_width(bytes: BytesView<'_>, big_endian: &bool) -> Number {
    nat::from_bits(split(bytes, *big_endian).0)
}

/// The second thing that [`split`] gives.
#[inline]
pub fn prefix_length(bytes: BytesView<'_>, big_endian: &bool) -> Number {
    nat::from_bits(split(bytes, *big_endian).1)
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
