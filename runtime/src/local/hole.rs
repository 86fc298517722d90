//! The place where the rest of a value goes, for building one from the outside in.

use crate::Shared;
use crate::shared::Slot;

/// A place that holds a constant until its real value is known.
pub enum Hole<'a, T> {
    /// The whole value, which has no box.
    Root(&'a mut T),
    /// A recursive field, with an emptied box to use for it.
    Field(&'a mut Shared<T>, Slot<T>),
}

impl<'a, T: Clone> Hole<'a, T> {
    /// The hole that is all of `root`.
    #[inline(always)]
    pub fn new(root: &'a mut T) -> Self {
        Self::Root(root)
    }

    /// The hole at a field.
    #[inline(always)]
    pub fn at(field: &'a mut Shared<T>, slot: Slot<T>) -> Self {
        Self::Field(field, slot)
    }

    /// Puts in a value that has a hole of its own.
    #[inline(always)]
    pub fn open(self, value: T) -> &'a mut T {
        match self {
            Self::Root(root) => {
                overwrite(root, value);
                root
            }
            Self::Field(field, slot) => {
                overwrite(field, slot.fill(value));
                Shared::make_mut(field)
            }
        }
    }

    /// Puts in the last value. `share` boxes it if there is no emptied box.
    #[inline(always)]
    pub fn fill(self, value: T, share: impl FnOnce(T) -> Shared<T>) {
        match self {
            Self::Root(root) => overwrite(root, value),
            Self::Field(field, slot) => overwrite(field, slot.fill_or(value, share)),
        }
    }
}

/// The constant in a hole owns nothing, so it needs no drop.
#[inline(always)]
fn overwrite<T>(place: &mut T, value: T) {
    std::mem::forget(std::mem::replace(place, value));
}
