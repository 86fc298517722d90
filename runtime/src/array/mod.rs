//! The shared slice that carries lists and vectors.

mod buffer;
mod convert;
mod rewrite;
mod slice;
mod sort;
mod traits;
mod words;

pub use convert::IntoIter;
pub use rewrite::Rewrite;
pub use slice::Slice;
pub(crate) use sort::merge_sort;
pub use words::Word;

use crate::Shared;
use buffer::{Buffer, MINIMUM_ROOM};
use std::any::TypeId;
use std::ops::{Deref, RangeBounds};
use std::ptr::NonNull;

/// A shared slice that is taken apart at either end in O(1), and grows at either end in amortised O(1).
///
/// Clones share their elements, and a shared element never changes: an array that is not the only owner of its
/// elements copies them before its first change. A part keeps the whole allocation alive.
///
/// ```
/// use datatt::Array;
///
/// let mut array = Array::from(vec![2, 3]);
/// let before = array.clone();
/// array.push_front(1);
/// assert_eq!(array.pop_back(), Some(3));
/// assert_eq!((&array[..], &before[..]), (&[1, 2][..], &[2, 3][..]));
/// ```
pub struct Array<T> {
    /// `start` and `len` mark live elements of `buffer`, or a static slice if there is no buffer. The buffer may instead
    /// hold the bytes that they were read from, and is then never unique.
    start: NonNull<T>,
    len: usize,
    buffer: Option<Shared<Buffer<T>>>,
}

// SAFETY: `start` only points into the buffer, which is shared on the same terms, or into a `&'static [T]`.
unsafe impl<T: Send + Sync> Send for Array<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Send + Sync> Sync for Array<T> {}

impl<T> Array<T> {
    /// An empty array. It allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), len: 0, buffer: None }
    }

    /// An array of static elements. It allocates nothing, and counts as shared.
    #[inline]
    pub const fn from_static(items: &'static [T]) -> Self {
        Self { start: NonNull::from_ref(items).cast(), len: items.len(), buffer: None }
    }

    /// An empty array with room to push `capacity` elements at the back.
    pub fn with_capacity(capacity: usize) -> Self {
        Vec::with_capacity(capacity).into()
    }

    fn from_buffer(mut buffer: Buffer<T>) -> Self {
        Self { start: buffer.first(), len: buffer.live.len(), buffer: Some(Shared::new(buffer)) }
    }

    /// The elements.
    #[inline]
    pub const fn as_slice(&self) -> &[T] {
        // SAFETY: these elements are live, and change only through an exclusive borrow of their only owner.
        unsafe { NonNull::slice_from_raw_parts(self.start, self.len).as_ref() }
    }

    /// Whether this array is the only owner of its elements, so that it changes in place.
    #[inline]
    pub fn is_unique(&self) -> bool {
        self.buffer.as_ref().is_some_and(Shared::is_unique)
    }

    /// The buffer, if this is its only owner, left with exactly this array's elements.
    #[inline]
    fn unique_buffer(&mut self) -> Option<&mut Buffer<T>> {
        let buffer = Shared::get_mut(self.buffer.as_mut()?)?;
        // SAFETY: an array marks live elements of its buffer.
        unsafe { buffer.keep_only(self.start, self.len) };
        Some(buffer)
    }

    /// Leaves out the first `count` elements, or all if there are fewer. O(1).
    #[inline]
    pub fn advance(&mut self, count: usize) {
        let count = count.min(self.len);
        // SAFETY: the new start is within the elements, or just past them.
        self.start = unsafe { self.start.add(count) };
        self.len -= count;
    }

    /// Leaves out all but the first `len` elements. O(1).
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// A part of the array that shares its elements. O(1).
    ///
    /// # Panics
    /// If the range is out of bounds.
    #[must_use]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        self.borrowed().part(range).to_array()
    }
}

impl<T: Clone> Array<T> {
    /// Makes the array unique, with at least the given room at each end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, front: usize, back: usize) -> &mut Buffer<T> {
        let has_room = |buffer: &mut Buffer<T>| buffer.room_at_front() >= front && buffer.room_at_back() >= back;
        if !self.unique_buffer().is_some_and(has_room) {
            self.make_room(front, back);
        }
        self.buffer.as_mut().and_then(Shared::get_mut).expect("the array was just made unique")
    }

    /// Its slow parts never see the array itself, so that a loop can keep that in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_room(&mut self, front: usize, back: usize) {
        match self.unique_buffer() {
            Some(buffer) => self.start = buffer.grow(front, back),
            None => *self = Self::copy_of(self, front, back),
        }
    }

    #[cold]
    #[inline(never)]
    fn copy_of(items: &[T], front: usize, back: usize) -> Self {
        // A copy is often made for one change only, so it gets little room.
        let room = |wanted: usize| if wanted == 0 { 0 } else { wanted.max(MINIMUM_ROOM) };
        let mut copy = Buffer::<T>::with_room(room(front), items.len().saturating_add(room(back)));
        let first = copy.first();
        for (index, item) in items.iter().enumerate() {
            // SAFETY: there is room for all the elements, and each becomes live once it is written.
            unsafe { first.add(index).write(item.clone()) };
            copy.live.end += 1;
        }
        Self::from_buffer(copy)
    }

    /// Makes the array unique, with room to push `additional` elements at the front.
    #[inline]
    pub fn reserve_front(&mut self, additional: usize) {
        self.reserve(additional, 0);
    }

    /// Adds an element at the front. Amortised O(1), after one copy if the array is shared.
    #[inline]
    pub fn push_front(&mut self, item: T) {
        self.reserve(1, 0).live.start -= 1;
        // SAFETY: the place before `start` was free, and is now live.
        unsafe {
            self.start = self.start.sub(1);
            self.start.write(item);
        }
        self.len += 1;
    }

    /// Adds an element at the back. Amortised O(1), after one copy if the array is shared.
    #[inline]
    pub fn push_back(&mut self, item: T) {
        self.reserve(0, 1).live.end += 1;
        // SAFETY: the place after the last element was free, and is now live.
        unsafe { self.start.add(self.len).write(item) };
        self.len += 1;
    }

    /// The elements, to change in place. They are copied first if the array is shared.
    #[inline]
    pub fn make_mut(&mut self) -> &mut [T] {
        if self.len != 0 && !self.is_unique() {
            self.make_room(0, 0);
        }
        // SAFETY: there is no element, or their only owner is borrowed exclusively.
        unsafe { NonNull::slice_from_raw_parts(self.start, self.len).as_mut() }
    }

    /// The elements as a vector, in the same allocation if the array is unique.
    pub fn into_vec(mut self) -> Vec<T> {
        match self.unique_buffer() {
            Some(buffer) => buffer.take_vec(),
            None => self.to_vec(),
        }
    }

    /// Applies `function` to each element in order. A unique array is reused if `T` and `U` have the same layout.
    pub fn map<U>(self, function: impl FnMut(T) -> U) -> Array<U> {
        if self.is_unique() {
            self.into_vec().into_iter().map(function).collect()
        } else {
            self.iter().cloned().map(function).collect()
        }
    }
}

impl<T: Clone + 'static> Array<T> {
    /// Removes the first element. O(1): it is moved if the array is unique, and cloned otherwise.
    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        let item = if !is_word::<T>()
            && let Some(buffer) = self.unique_buffer()
        {
            buffer.live.start += 1;
            // SAFETY: the element was live, and the buffer has just given it up.
            unsafe { self.start.read() }
        } else {
            self[0].clone()
        };
        self.advance(1);
        Some(item)
    }

    /// Removes the last element. O(1): it is moved if the array is unique, and cloned otherwise.
    #[inline]
    pub fn pop_back(&mut self) -> Option<T> {
        let last = self.len.checked_sub(1)?;
        let item = if !is_word::<T>()
            && let Some(buffer) = self.unique_buffer()
        {
            buffer.live.end -= 1;
            // SAFETY: the element was live, and the buffer has just given it up.
            unsafe { self.start.add(last).read() }
        } else {
            self[last].clone()
        };
        self.len = last;
        Some(item)
    }

    /// Joins two arrays. A unique one stays where it is, and of two unique ones the longer.
    #[must_use]
    pub fn append(mut self, mut other: Self) -> Self {
        if self.is_empty() {
            // A panic in a drop that comes after the result is set would leak the result.
            drop(self);
            other
        } else if !other.is_empty() && other.is_unique() && (!self.is_unique() || other.len > self.len) {
            other.reserve_front(self.len);
            self.into_iter().rev().for_each(|item| other.push_front(item));
            other
        } else {
            self.extend(other);
            self
        }
    }
}

/// Whether cloning a `T` is known to be a plain copy. A loop over such elements need not read the count at all.
#[inline(always)]
fn is_word<T: 'static>() -> bool {
    macro_rules! is_any_of {
        ($($word:ty),*) => { $(TypeId::of::<T>() == TypeId::of::<$word>())||* };
    }
    // The answer makes no difference to the result, and finding it takes time unless it is optimised away.
    !cfg!(debug_assertions) && is_any_of!(bool, char, u8, u16, u32, u64, i8, i16, i32, i64)
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Clone for Array<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { start: self.start, len: self.len, buffer: self.buffer.clone() }
    }
}
