//! The field of a wrapper struct.
//!
//! A block expands in the user's own module, where Rust's privacy would hide nothing. So the field has a type that
//! only this crate can open or fill, and that differs for each wrapper.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// A representation `R` that meets the invariant of the wrapper `W`.
#[repr(transparent)]
pub struct Proved<W, R>(R, PhantomData<fn() -> W>);

/// A struct whose one field is a [`Proved`].
pub trait Wrapper<R>: Sized {
    /// Builds the struct.
    fn from_proved(proved: Proved<Self, R>) -> Self;
    /// Takes the field.
    fn into_proved(self) -> Proved<Self, R>;
    /// Borrows the field.
    fn as_proved(&self) -> &Proved<Self, R>;
}

/// Wraps a value that was checked, or that checked code made.
#[inline]
pub fn wrap<W: Wrapper<R>, R>(representation: R) -> W {
    W::from_proved(Proved(representation, PhantomData))
}

/// A wrapper's representation.
#[inline]
pub fn unwrap<W: Wrapper<R>, R>(wrapper: W) -> R {
    wrapper.into_proved().0
}

/// A wrapper's representation, borrowed.
#[inline]
pub fn peek<'a, W: Wrapper<R> + 'a, R>(wrapper: &'a W) -> &'a R {
    &wrapper.as_proved().0
}

impl<W, R: Clone> Clone for Proved<W, R> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<W, R: Copy> Copy for Proved<W, R> {}

impl<W, R: PartialEq> PartialEq for Proved<W, R> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<W, R: Eq> Eq for Proved<W, R> {}

impl<W, R: PartialOrd> PartialOrd for Proved<W, R> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

impl<W, R: Ord> Ord for Proved<W, R> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<W, R: Hash> Hash for Proved<W, R> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}
