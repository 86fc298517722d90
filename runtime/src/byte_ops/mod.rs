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
    } else if front.len() <= 2 * back.len() && front.len() + back.len() < headroom::SHORT {
        // This grows by half at least, so it needs no room to spare.
        [front, back].concat().into()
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
