//! An array compares, hashes and prints as its slice does, behind the stack guard since data may recur through it.

use super::Array;
use crate::stack;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self::new()
    }
}

macro_rules! equal_as_slices {
    ($([$($generics:tt)*] $left:ty, $right:ty;)*) => {$(
        impl<T: PartialEq, $($generics)*> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                stack::guard(|| self[..] == other[..])
            }
        }
    )*};
}

equal_as_slices! {
    [] Array<T>, Array<T>;
    [] Array<T>, [T];
    [] Array<T>, &[T];
    [] Array<T>, Vec<T>;
    [const N: usize] Array<T>, [T; N];
}

impl<T: Eq> Eq for Array<T> {}

impl<T: PartialOrd> PartialOrd for Array<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        stack::guard(|| self[..].partial_cmp(other))
    }
}

impl<T: Ord> Ord for Array<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        stack::guard(|| self[..].cmp(other))
    }
}

impl<T: Hash> Hash for Array<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        stack::guard(|| self[..].hash(state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::pretty::nested(&&self[..], formatter)
    }
}
