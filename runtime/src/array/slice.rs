//! The borrowed form of an array.

use super::{Array, Buffer};
use crate::Shared;
use std::ops::{Deref, RangeBounds};
use std::ptr::NonNull;

/// A borrowed part of an array. Walking it touches no count, and any part of it becomes an array again in O(1).
pub struct Slice<'a, T> {
    /// Derived from the array's own pointer, not from a reference, since an array made from it may later write.
    items: NonNull<[T]>,
    buffer: &'a Option<Shared<Buffer<T>>>,
}

impl<T> Array<T> {
    /// The whole array, borrowed.
    #[doc(hidden)]
    #[inline]
    pub fn borrowed(&self) -> Slice<'_, T> {
        Slice { items: NonNull::slice_from_raw_parts(self.start, self.len), buffer: &self.buffer }
    }
}

impl<'a, T> Slice<'a, T> {
    /// The elements, for as long as the array is borrowed.
    #[inline]
    pub fn as_slice(self) -> &'a [T] {
        // SAFETY: these are elements of an array that is borrowed for `'a`.
        unsafe { self.items.as_ref() }
    }

    /// The elements in `range`.
    ///
    /// # Panics
    /// If the range is out of bounds.
    #[inline]
    #[must_use]
    pub fn part(self, range: impl RangeBounds<usize>) -> Self {
        let part = &self.as_slice()[(range.start_bound().cloned(), range.end_bound().cloned())];
        let start = self.items.cast::<T>().with_addr(NonNull::from_ref(part).addr());
        Self { items: NonNull::slice_from_raw_parts(start, part.len()), ..self }
    }

    /// The first element and the rest.
    #[inline]
    pub fn split_first(self) -> Option<(&'a T, Self)> {
        let first = self.as_slice().first()?;
        // SAFETY: there is a first element, so the next place is within the elements or just past them.
        let start = unsafe { self.items.cast::<T>().add(1) };
        Some((first, Self { items: NonNull::slice_from_raw_parts(start, self.items.len() - 1), ..self }))
    }

    /// All but the last element, and that one.
    #[inline]
    pub fn split_last(self) -> Option<(Self, &'a T)> {
        let last = self.as_slice().last()?;
        Some((Self { items: NonNull::slice_from_raw_parts(self.items.cast(), self.items.len() - 1), ..self }, last))
    }

    /// An array that shares these elements.
    #[inline]
    pub fn to_array(self) -> Array<T> {
        Array { start: self.items.cast(), len: self.items.len(), buffer: self.buffer.clone() }
    }
}

impl<T> Clone for Slice<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slice<'_, T> {}

impl<T> Deref for Slice<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}
