//! Numbers and text in borrowed bytes. With a constant width, a read is a bounds check and a load.

use num_bigint::BigUint;

use super::nat::{self, Number, NumberRef};
use super::view::{BytesView, Indexed};

const WORD: usize = size_of::<u64>();

/// The number in the first `width` bytes, or in all if there are fewer. The first is the least significant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_le(bytes: BytesView<'_>, width: NumberRef<'_>) -> Number {
    let (bytes, width, mut word) = (bytes.elements(), nat::position(width), [0; WORD]);
    match bytes.get(..width) {
        Some(digits) if width <= WORD => word[..width].copy_from_slice(digits),
        _ if width <= WORD => return nat::from_bits(short(bytes, false)),
        digits => return wide(digits.unwrap_or(bytes), BigUint::from_bytes_le),
    }
    nat::from_bits(u64::from_le_bytes(word))
}

/// The number in the first `width` bytes, or in all if there are fewer. The first is the most significant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_be(bytes: BytesView<'_>, width: NumberRef<'_>) -> Number {
    let (bytes, width, mut word) = (bytes.elements(), nat::position(width), [0; WORD]);
    match bytes.get(..width) {
        Some(digits) if width <= WORD => word[WORD - width..].copy_from_slice(digits),
        _ if width <= WORD => return nat::from_bits(short(bytes, true)),
        digits => return wide(digits.unwrap_or(bytes), BigUint::from_bytes_be),
    }
    nat::from_bits(u64::from_be_bytes(word))
}

/// Only a buffer that is cut short gets here.
#[cold]
#[inline(never)]
fn short(bytes: &[u8], big_endian: bool) -> u64 {
    let shift_in = |high: u64, byte: &u8| high << u8::BITS | u64::from(*byte);
    if big_endian { bytes.iter().fold(0, shift_in) } else { bytes.iter().rev().fold(0, shift_in) }
}

#[inline(never)]
fn wide(bytes: &[u8], read: fn(&[u8]) -> BigUint) -> Number {
    nat::own(read(bytes))
}

/// Whether the bytes are text.
#[inline]
pub fn is_utf8(bytes: BytesView<'_>) -> bool {
    std::str::from_utf8(bytes.elements()).is_ok()
}
