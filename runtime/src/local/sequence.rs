//! Arrays, bytes and text by value, behind one interface. Taking apart one that is empty is [`impossible`].

use bytes::Bytes;

use super::impossible;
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
    fn cons(first: Self::Item, rest: Self) -> Self;
    /// Adds an element at the back.
    fn snoc(self, last: Self::Item) -> Self;
    /// Joins two sequences.
    fn append(self, other: Self) -> Self;
    /// The first element and the rest.
    fn uncons(self) -> (Self::Item, Self);
    /// The last element and the rest.
    fn unsnoc(self) -> (Self::Item, Self);

    /// All but the first element.
    #[inline(always)]
    fn tail(self) -> Self {
        self.uncons().1
    }

    /// All but the last element.
    #[inline(always)]
    fn init(self) -> Self {
        self.unsnoc().1
    }
}

/// A sequence, or a view of one, that is cut at a position in O(1).
pub trait Cut {
    /// The first `count` elements, or all if there are fewer.
    fn take(self, count: usize) -> Self;
    /// What `take` leaves.
    fn skip(self, count: usize) -> Self;
}

/// The methods of a type with `push_` and `pop_` at both ends.
macro_rules! double_ended {
    () => {
        #[inline(always)]
        fn cons(first: Self::Item, mut rest: Self) -> Self {
            rest.push_front(first);
            rest
        }

        #[inline(always)]
        fn snoc(mut self, last: Self::Item) -> Self {
            self.push_back(last);
            self
        }

        #[inline]
        fn append(self, other: Self) -> Self {
            Self::append(self, other)
        }

        #[inline(always)]
        fn uncons(mut self) -> (Self::Item, Self) {
            (self.pop_front().unwrap_or_else(|| impossible()), self)
        }

        #[inline(always)]
        fn unsnoc(mut self) -> (Self::Item, Self) {
            (self.pop_back().unwrap_or_else(|| impossible()), self)
        }
    };
}

impl<T: Clone + 'static> Sequence for Array<T> {
    type Item = T;
    type View<'a> = Slice<'a, T>;

    #[inline(always)]
    fn view(&self) -> Slice<'_, T> {
        self.borrowed()
    }

    #[inline]
    fn from_items<const N: usize>(items: [T; N]) -> Self {
        items.into()
    }

    double_ended!();

    #[inline(always)]
    fn tail(self) -> Self {
        self.skip(1)
    }

    #[inline(always)]
    fn init(self) -> Self {
        let count = self.len().saturating_sub(1);
        self.take(count)
    }
}

impl Sequence for Str {
    type Item = char;
    type View<'a> = StrView<'a>;

    #[inline(always)]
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

    #[inline(always)]
    fn view(&self) -> BytesView<'_> {
        BytesView::new(self)
    }

    #[inline]
    fn from_items<const N: usize>(items: [u8; N]) -> Self {
        Vec::from(items).into()
    }

    #[inline]
    fn cons(first: u8, rest: Self) -> Self {
        byte_ops::cons(first, rest)
    }

    #[inline]
    fn snoc(self, last: u8) -> Self {
        byte_ops::push(self, last)
    }

    #[inline]
    fn append(self, other: Self) -> Self {
        byte_ops::append(self, other)
    }

    #[inline(always)]
    fn uncons(mut self) -> (u8, Self) {
        (byte_ops::pop_front(&mut self).unwrap_or_else(|| impossible()), self)
    }

    #[inline]
    fn unsnoc(self) -> (u8, Self) {
        let Some((&last, rest)) = self.split_last() else { impossible() };
        let count = rest.len();
        (last, self.take(count))
    }
}

impl<T> Cut for Array<T> {
    #[inline(always)]
    fn take(mut self, count: usize) -> Self {
        self.truncate(count);
        self
    }

    #[inline(always)]
    fn skip(mut self, count: usize) -> Self {
        self.advance(count);
        self
    }
}

impl Cut for Bytes {
    #[inline(always)]
    fn take(self, count: usize) -> Self {
        byte_ops::take(self, count)
    }

    #[inline(always)]
    fn skip(self, count: usize) -> Self {
        byte_ops::drop(self, count)
    }
}
