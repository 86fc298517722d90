//! Borrowed parts of sequences. Walking one touches no count, and any part becomes a sequence again in O(1).

use std::borrow::Cow;
use std::ops::Deref;

use bytes::Bytes;

use super::nat::{self, Number, NumberRef};
use super::{Cut, impossible};
use crate::array::Slice;
use crate::{Array, Str};

/// A borrowed part of a sequence. Splitting one that is empty is [`impossible`].
pub trait View<'a>: Copy {
    /// What it is a part of.
    type Sequence: Clone;
    /// An element as it is read.
    type Item;

    /// Whether there is no element.
    fn is_empty(self) -> bool;
    /// The first element and the rest.
    fn split_first(self) -> (Self::Item, Self);
    /// The last element and the rest.
    fn split_last(self) -> (Self::Item, Self);
    /// A sequence that shares these elements.
    fn to_sequence(self) -> Self::Sequence;

    /// The same, borrowed if that is possible.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_sequence(self) -> Cow<'a, Self::Sequence> {
        Cow::Owned(self.to_sequence())
    }
}

/// A view whose elements have one size.
pub trait Indexed<'a>: Copy {
    /// An element.
    type Element: 'a;

    /// The elements.
    fn elements(self) -> &'a [Self::Element];
}

/// The number of elements.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn length<'a>(view: impl Indexed<'a>) -> Number {
    nat::from_bits(view.elements().len() as u64)
}

/// The element at a position that was proved to be in range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn index<'a, V: Indexed<'a>>(view: V, position: NumberRef<'_>) -> &'a V::Element {
    view.elements().get(nat::position(position)).unwrap_or_else(|| impossible())
}

impl<'a, T: Clone> View<'a> for Slice<'a, T> {
    type Sequence = Array<T>;
    type Item = &'a T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_empty(self) -> bool {
        self.as_slice().is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_first(self) -> (&'a T, Self) {
        Slice::split_first(self).unwrap_or_else(|| impossible())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_last(self) -> (&'a T, Self) {
        let (rest, last) = Slice::split_last(self).unwrap_or_else(|| impossible());
        (last, rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_sequence(self) -> Array<T> {
        self.to_array()
    }
}

impl<'a, T> Indexed<'a> for Slice<'a, T> {
    type Element = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(self) -> &'a [T] {
        self.as_slice()
    }
}

impl<T> Cut for Slice<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(self, count: usize) -> Self {
        self.part(..count.min(self.len()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(self, count: usize) -> Self {
        self.part(count.min(self.len())..)
    }
}

/// A part of what `Owner` points to.
pub struct Part<'a, Owner: Deref> {
    items: &'a Owner::Target,
    owner: &'a Owner,
}

/// A borrowed part of some bytes.
pub type BytesView<'a> = Part<'a, Bytes>;
/// A borrowed part of a text.
pub type StrView<'a> = Part<'a, Str>;

impl<'a, Owner: Deref> Part<'a, Owner> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(owner: &'a Owner) -> Self {
        Self { items: owner, owner }
    }

    /// What is in view.
    #[inline(always)]
    pub fn items(self) -> &'a Owner::Target {
        self.items
    }
}

impl<'a> BytesView<'a> {
    /// The view whose [`items`](Self::items) and [`owner`](Self::owner) these are.
    #[inline(always)]
    pub fn from_halves(items: &'a [u8], owner: &'a Bytes) -> Self {
        Self { items, owner }
    }

    /// What the bytes are a part of.
    #[inline(always)]
    pub fn owner(self) -> &'a Bytes {
        self.owner
    }
}

impl<Owner: Deref> Clone for Part<'_, Owner> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        *self
    }
}

impl<Owner: Deref> Copy for Part<'_, Owner> {}

impl<'a> View<'a> for BytesView<'a> {
    type Sequence = Bytes;
    type Item = &'a u8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_empty(self) -> bool {
        self.items.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_first(self) -> (&'a u8, Self) {
        let [first, items @ ..] = self.items else { impossible() };
        (first, Self { items, ..self })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_last(self) -> (&'a u8, Self) {
        let [items @ .., last] = self.items else { impossible() };
        (last, Self { items, ..self })
    }

    #[inline]
    fn to_sequence(self) -> Bytes {
        self.owner.slice_ref(self.items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_sequence(self) -> Cow<'a, Bytes> {
        if self.items.len() == self.owner.len() { Cow::Borrowed(self.owner) } else { Cow::Owned(self.to_sequence()) }
    }
}

impl<'a> Indexed<'a> for BytesView<'a> {
    type Element = u8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(self) -> &'a [u8] {
        self.items
    }
}

/// Bytes are cut where a format says, so running out is rare. A branch then tells the compiler more than a minimum.
#[inline(always)]
fn rarely(bytes: &[u8]) -> &[u8] {
    std::hint::cold_path();
    bytes
}

impl Cut for BytesView<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(self, count: usize) -> Self {
        Self { items: self.items.get(..count).unwrap_or_else(|| rarely(self.items)), ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(self, count: usize) -> Self {
        Self { items: self.items.get(count..).unwrap_or_else(|| rarely(&[])), ..self }
    }
}

impl<'a> View<'a> for StrView<'a> {
    type Sequence = Str;
    type Item = char;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_empty(self) -> bool {
        self.items.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_first(self) -> (char, Self) {
        let mut characters = self.items.chars();
        (characters.next().unwrap_or_else(|| impossible()), Self { items: characters.as_str(), ..self })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_last(self) -> (char, Self) {
        let mut characters = self.items.chars();
        (characters.next_back().unwrap_or_else(|| impossible()), Self { items: characters.as_str(), ..self })
    }

    #[inline]
    fn to_sequence(self) -> Str {
        let start = self.items.as_ptr().addr() - self.owner.as_ptr().addr();
        self.owner.slice(start..start + self.items.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_sequence(self) -> Cow<'a, Str> {
        if self.items.len() == self.owner.len() { Cow::Borrowed(self.owner) } else { Cow::Owned(self.to_sequence()) }
    }
}
