//! The front of a sequence that a loop is building.

use bytes::Bytes;

use super::Sequence;
use super::nat::{self, NumberRef};
use crate::{Array, Str};

/// A sequence that is built in a plain vector, which needs no check that it is unshared.
pub trait Growable: Sequence {
    /// The vector.
    type Buffer: Default + Into<Self>;

    /// Makes room, if that much memory is to be had.
    fn reserve(buffer: &mut Self::Buffer, count: usize);
    /// Adds an element.
    fn push(buffer: &mut Self::Buffer, item: Self::Item);
    /// Adds the elements of a sequence.
    fn extend(buffer: &mut Self::Buffer, items: Self);
}

/// The elements so far.
pub struct Prefix<S: Growable>(S::Buffer);

impl<S: Growable> Prefix<S> {
    /// No element yet, and room for `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(count: NumberRef<'_>) -> Self {
        let mut buffer = S::Buffer::default();
        S::reserve(&mut buffer, nat::position(count));
        Self(buffer)
    }

    /// Adds an element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: S::Item) {
        S::push(&mut self.0, item);
    }

    /// Adds elements.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend(&mut self, items: S) {
        S::extend(&mut self.0, items);
    }

    /// The elements so far, and then `rest`.
    #[inline]
    pub fn finish(self, rest: S) -> S {
        self.0.into().append(rest)
    }
}

macro_rules! growable {
    ($(impl$(<$element:ident>)? for $sequence:ty as $buffer:ty, $extend:expr;)*) => {$(
        impl$(<$element: Clone + 'static>)? Growable for $sequence {
            type Buffer = $buffer;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn reserve(buffer: &mut $buffer, count: usize) {
                // Without the room, pushing fails at the point where it would have with no hint.
                let _ = buffer.try_reserve_exact(count);
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn push(buffer: &mut $buffer, item: Self::Item) {
                buffer.push(item);
            }

            #[inline]
            fn extend(buffer: &mut $buffer, items: Self) {
                ($extend)(buffer, items);
            }
        }
    )*};
}

growable! {
    impl<T> for Array<T> as Vec<T>, Extend::extend;
    impl for Bytes as Vec<u8>, |buffer: &mut Vec<u8>, bytes: Bytes| buffer.extend_from_slice(&bytes);
    impl for Str as String, |buffer: &mut String, text: Str| buffer.push_str(&text);
}
