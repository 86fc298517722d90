//! Cursors that build or update a recursive value from the outside in, with no frame for each level.

use std::mem::{forget, replace};

use crate::Shared;
use crate::shared::Slot;

/// A place that holds a constant until its real value is known.
pub enum Hole<'a, T> {
    /// The whole value, which has no box.
    Root(&'a mut T),
    /// A recursive field, with an emptied box to use for it.
    Field(&'a mut Shared<T>, Slot<T>),
}

/// A place that holds a value to be updated. Its box is copied only if it is shared and then changed.
pub enum Place<'a, T> {
    /// The whole value, which has no box.
    Root(&'a mut T),
    /// A recursive field.
    Field(&'a mut Shared<T>),
}

impl<'a, T: Clone> Hole<'a, T> {
    /// The hole that is all of `root`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(root: &'a mut T) -> Self {
        Self::Root(root)
    }

    /// Puts in a value. `share` boxes it if there is no emptied box.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restock(self, value: T, share: impl FnOnce(T) -> Shared<T>) -> Place<'a, T> {
        // The constant in a hole owns nothing, so it needs no drop.
        match self {
            Self::Root(root) => {
                forget(replace(root, value));
                Place::Root(root)
            }
            Self::Field(field, slot) => {
                forget(replace(field, slot.fill_or(value, share)));
                Place::Field(field)
            }
        }
    }

    /// Puts in a value that has a hole of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(self, value: T) -> &'a mut T {
        self.restock(value, Shared::new).open()
    }

    /// Puts in the last value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill(self, value: T, share: impl FnOnce(T) -> Shared<T>) {
        self.restock(value, share);
    }
}

impl<'a, T: Clone> Place<'a, T> {
    /// The place that is all of `root`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(root: &'a mut T) -> Self {
        Self::Root(root)
    }

    /// The value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self) -> &T {
        match self {
            Self::Root(root) => root,
            Self::Field(field) => field,
        }
    }

    /// The value, to be changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(self) -> &'a mut T {
        match self {
            Self::Root(root) => root,
            Self::Field(field) => Shared::make_mut(field),
        }
    }

    /// Takes the value out and leaves a `constant`, which `share` boxes with no allocation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn vacate(self, constant: T, share: impl FnOnce(T) -> Shared<T>) -> (T, Hole<'a, T>) {
        match self {
            Self::Root(root) => (replace(root, constant), Hole::Root(root)),
            Self::Field(field) => {
                let (value, slot) = Shared::take(replace(field, share(constant)));
                (value, Hole::Field(field, slot))
            }
        }
    }
}
