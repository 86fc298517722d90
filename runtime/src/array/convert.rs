//! Arrays to and from vectors, slices and iterators.

use super::{Array, Buffer};
use crate::Shared;
use std::borrow::Borrow;
use std::iter::FusedIterator;

/// Takes the vector's allocation over: no element is copied.
impl<T> From<Vec<T>> for Array<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        if items.capacity() == 0 { Self::new() } else { Self::from_buffer(Buffer::from_vec(items)) }
    }
}

impl<T> From<Box<[T]>> for Array<T> {
    fn from(items: Box<[T]>) -> Self {
        items.into_vec().into()
    }
}

impl<T, const N: usize> From<[T; N]> for Array<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T: Clone> From<&[T]> for Array<T> {
    fn from(items: &[T]) -> Self {
        items.to_vec().into()
    }
}

impl<T: Clone, const N: usize> From<&[T; N]> for Array<T> {
    fn from(items: &[T; N]) -> Self {
        items.to_vec().into()
    }
}

impl<T: Clone> From<Array<T>> for Vec<T> {
    fn from(array: Array<T>) -> Self {
        array.into_vec()
    }
}

/// Shares the array's bytes: none is copied.
impl From<Array<u8>> for bytes::Bytes {
    fn from(array: Array<u8>) -> Self {
        match array.buffer.as_ref().and_then(Shared::held) {
            Some(whole) => whole.slice_ref(&array),
            None => Self::from_owner(array),
        }
    }
}

impl<T> AsRef<[T]> for Array<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> Borrow<[T]> for Array<T> {
    fn borrow(&self) -> &[T] {
        self
    }
}

impl<T> FromIterator<T> for Array<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Clone> Extend<T> for Array<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let items = items.into_iter();
        if let (expected @ 1.., _) = items.size_hint() {
            self.reserve(0, expected);
        }
        items.for_each(|item| self.push_back(item));
    }
}

impl<'a, T> IntoIterator for &'a Array<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone + 'static> IntoIterator for Array<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline]
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self)
    }
}

/// The elements of an [`Array`]: moved out if it is unique, and cloned otherwise.
#[derive(Clone, Debug)]
pub struct IntoIter<T>(Array<T>);

impl<T: Clone + 'static> Iterator for IntoIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.pop_front()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len, Some(self.0.len))
    }
}

impl<T: Clone + 'static> DoubleEndedIterator for IntoIter<T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.0.pop_back()
    }
}

impl<T: Clone + 'static> ExactSizeIterator for IntoIter<T> {}

impl<T: Clone + 'static> FusedIterator for IntoIter<T> {}
