//! List operations on `bytes::Bytes`.

mod headroom;

use bytes::{Buf, Bytes, BytesMut};

/// Adds a byte at the front. Amortised O(1) when bytes are built up by repeated calls.
pub fn cons(first: u8, rest: Bytes) -> Bytes {
    headroom::join(&[first], &rest)
}

/// Adds a byte at the back. Amortised O(1), after one copy if the bytes are shared.
pub fn push(bytes: Bytes, last: u8) -> Bytes {
    extend(bytes, &[last])
}

/// Joins two buffers. Adding short pieces to a long one, at either end, takes amortised time linear in the pieces.
pub fn append(front: Bytes, back: Bytes) -> Bytes {
    if front.is_empty() {
        back
    } else if back.is_empty() {
        front
    } else if front.len() < back.len() || front.len() >= headroom::SHORT && !front.is_unique() {
        // A view of a block is never unique.
        headroom::join(&front, &back)
    } else {
        extend(front, &back)
    }
}

fn extend(front: Bytes, back: &[u8]) -> Bytes {
    let mut joined = front.try_into_mut().unwrap_or_else(|shared| {
        let mut copy = BytesMut::with_capacity(shared.len() + back.len());
        copy.extend_from_slice(&shared);
        copy
    });
    joined.extend_from_slice(back);
    joined.freeze()
}

/// Removes the first byte. O(1).
#[inline]
pub fn pop_front(bytes: &mut Bytes) -> Option<u8> {
    let first = *bytes.first()?;
    bytes.advance(1);
    Some(first)
}

/// The first `count` bytes, or all if there are fewer. O(1).
#[inline]
pub fn take(mut bytes: Bytes, count: usize) -> Bytes {
    bytes.truncate(count);
    bytes
}

/// All but the first `count` bytes. O(1).
#[inline]
pub fn drop(mut bytes: Bytes, count: usize) -> Bytes {
    bytes.advance(count.min(bytes.len()));
    bytes
}

/// The low `width` bytes of a number.
pub fn digits(number: &crate::BigUint, width: usize, big_endian: bool) -> Bytes {
    let all = number.iter_u64_digits().flat_map(u64::to_le_bytes).chain(std::iter::repeat(0));
    let mut digits = Vec::with_capacity(width);
    digits.extend(all.take(width));
    if big_endian {
        digits.reverse();
    }
    digits.into()
}
