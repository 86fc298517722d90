//! Arrays, bytes and text by value, behind one interface. Taking apart one that is empty is [`impossible`].

use std::mem::take;

use bytes::Bytes;

use super::impossible;
use super::nat::{self, NumberRef};
use super::view::{BytesView, StrView};
use crate::array::Slice;
use crate::{Array, Str, byte_ops};

/// What a list is carried by.
pub trait Sequence: Default {
    /// An element.
    type Item;
    /// The borrowed form.
    type View<'a>
    where
        Self: 'a;

    /// Borrows all of it.
    fn view(&self) -> Self::View<'_>;
    /// The sequence of these elements.
    fn from_items<const N: usize>(items: [Self::Item; N]) -> Self;
    /// Adds an element at the front.
    fn cons(&mut self, first: Self::Item);
    /// Adds an element at the back.
    fn snoc(&mut self, last: Self::Item);
    /// Joins two sequences.
    fn append(self, other: Self) -> Self;
    /// Removes the first element.
    fn uncons(&mut self) -> Self::Item;
    /// Removes the last element.
    fn unsnoc(&mut self) -> Self::Item;

    /// Removes the first element, with no need to clone it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn discard_first(&mut self) {
        self.uncons();
    }

    /// Removes the last element, with no need to clone it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn discard_last(&mut self) {
        self.unsnoc();
    }
}

/// A sequence, or a view of one, that is cut at a position in O(1).
pub trait Cut {
    /// The first `count` elements, or all if there are fewer.
    fn take(self, count: usize) -> Self;
    /// What `take` leaves.
    fn skip(self, count: usize) -> Self;
}

/// Replaces an element, if there is one at that position.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn set<T: Clone>(array: &mut Array<T>, position: NumberRef<'_>, item: T) {
    let position = nat::position(position);
    if position < array.len() {
        array.make_mut()[position] = item;
    }
}

/// The methods of a type with `push_` and `pop_` at both ends.
macro_rules! double_ended {
    () => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn cons(&mut self, first: Self::Item) {
            self.push_front(first);
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn snoc(&mut self, last: Self::Item) {
            self.push_back(last);
        }

        #[inline]
        fn append(self, other: Self) -> Self {
            Self::append(self, other)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn uncons(&mut self) -> Self::Item {
            self.pop_front().unwrap_or_else(|| impossible())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unsnoc(&mut self) -> Self::Item {
            self.pop_back().unwrap_or_else(|| impossible())
        }
    };
}

impl<T: Clone + 'static> Sequence for Array<T> {
    type Item = T;
    type View<'a> = Slice<'a, T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view(&self) -> Slice<'_, T> {
        self.borrowed()
    }

    #[inline]
    fn from_items<const N: usize>(items: [T; N]) -> Self {
        items.into()
    }

    double_ended!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn discard_first(&mut self) {
        self.advance(1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn discard_last(&mut self) {
        self.truncate(self.len().saturating_sub(1));
    }
}

impl Sequence for Str {
    type Item = char;
    type View<'a> = StrView<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view(&self) -> StrView<'_> {
        StrView::new(self)
    }

    fn from_items<const N: usize>(items: [char; N]) -> Self {
        String::from_iter(items).into()
    }

    double_ended!();
}

impl Sequence for Bytes {
    type Item = u8;
    type View<'a> = BytesView<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view(&self) -> BytesView<'_> {
        BytesView::new(self)
    }

    #[inline]
    fn from_items<const N: usize>(items: [u8; N]) -> Self {
        Vec::from(items).into()
    }

    #[inline]
    fn cons(&mut self, first: u8) {
        *self = byte_ops::cons(first, take(self));
    }

    #[inline]
    fn snoc(&mut self, last: u8) {
        *self = byte_ops::push(take(self), last);
    }

    #[inline]
    fn append(self, other: Self) -> Self {
        byte_ops::append(self, other)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn uncons(&mut self) -> u8 {
        byte_ops::pop_front(self).unwrap_or_else(|| impossible())
    }

    #[inline]
    fn unsnoc(&mut self) -> u8 {
        let Some((&last, rest)) = self.split_last() else { impossible() };
        self.truncate(rest.len());
        last
    }
}

impl<T> Cut for Array<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(mut self, count: usize) -> Self {
        self.truncate(count);
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(mut self, count: usize) -> Self {
        self.advance(count);
        self
    }
}

impl Cut for Bytes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(self, count: usize) -> Self {
        byte_ops::take(self, count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(self, count: usize) -> Self {
        byte_ops::drop(self, count)
    }
}
