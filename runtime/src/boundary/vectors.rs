//! A `Vect` has lost its length to Rust, so any sequence is one.

use super::{peek, unwrap, wrap};
use crate::{Array, IntoIter, Vect};
use std::ops::Deref;

/// Takes the vector's allocation over: no element is copied.
impl<T> From<Vec<T>> for Vect<T> {
    fn from(items: Vec<T>) -> Self {
        wrap(Array::from(items))
    }
}

impl<T, const N: usize> From<[T; N]> for Vect<T> {
    fn from(items: [T; N]) -> Self {
        wrap(Array::from(items))
    }
}

impl<T> FromIterator<T> for Vect<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        wrap(Array::from_iter(items))
    }
}

impl<T> Deref for Vect<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        peek::<_, Array<T>>(self)
    }
}

impl<T: Clone + 'static> IntoIterator for Vect<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        unwrap::<_, Array<T>>(self).into_iter()
    }
}
