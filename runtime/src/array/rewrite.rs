//! Reading an array from the front while writing a new one behind that, in the same memory if it is unshared.

use super::Array;
use std::mem::take;
use std::ops::Range;
use std::ptr::NonNull;

/// The state of such a pass. `written <= read <= len` at all times.
pub struct Rewrite<T> {
    /// The source, if it is shared. Otherwise its elements from `read` to `len` belong to the pass.
    shared: Option<Array<T>>,
    /// Has no element, and a unique buffer with room for `len` from its start, unless `len` is 0.
    target: Array<T>,
    source: NonNull<T>,
    len: usize,
    read: usize,
    /// This many elements from the target's start belong to the pass.
    written: usize,
}

impl<T: Clone + 'static> Rewrite<T> {
    /// Starts at the front of `array`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(array: Array<T>) -> Self {
        let (source, len) = (array.start, array.len);
        let (shared, target) = divide(array);
        Self { shared, target, source, len, read: 0, written: 0 }
    }

    /// Whether every element has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_spent(&self) -> bool {
        self.read == self.len
    }

    /// The next element: moved if the array was unshared, and cloned otherwise.
    ///
    /// # Panics
    /// If there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        if self.is_spent() {
            crate::local::impossible();
        }
        // SAFETY: the element is one of the source's that has not been read. If the pass owns it, it gives it up.
        let item = unsafe {
            let item = self.source.add(self.read);
            if self.shared.is_some() { item.as_ref().clone() } else { item.read() }
        };
        self.read += 1;
        item
    }

    /// Adds an element to the result.
    ///
    /// # Panics
    /// If as many have been added as were read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        assert!(self.written < self.read, "the result has caught up with the source");
        // SAFETY: the place is within the target's room, and an element of the source that was there has been read.
        unsafe { self.target.start.add(self.written).write(item) };
        self.written += 1;
    }

    /// The result so far, and then `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(mut self, rest: Array<T>) -> Array<T> {
        let is_sparse = self.shared.is_some() && self.written < self.len / 4;
        let front = self.settle();
        // A few elements should not keep alive the room that was made for all.
        if is_sparse { Array::from(front.into_vec().into_boxed_slice()) } else { front }.append(rest)
    }
}

impl<T> Rewrite<T> {
    /// Gives the written elements to the target and drops the unread ones, which leaves the pass with nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&mut self) -> Array<T> {
        let unread = take(&mut self.read)..take(&mut self.len);
        let unread = if self.shared.is_some() { 0..0 } else { unread };
        // SAFETY: those elements belonged to the pass.
        unsafe { claim(take(&mut self.target), take(&mut self.written), unread) }
    }
}

impl<T> Drop for Rewrite<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.settle();
    }
}

/// The source if it is shared, and the target.
fn divide<T>(mut array: Array<T>) -> (Option<Array<T>>, Array<T>) {
    let Some(buffer) = array.unique_buffer() else {
        let target = Array::with_capacity(array.len);
        return (Some(array), target);
    };
    buffer.live.end = buffer.live.start;
    array.len = 0;
    (None, array)
}

/// # Safety
/// `target` must have no element, and the caller must own those at `..written` and at `unread` from its start.
unsafe fn claim<T>(mut target: Array<T>, written: usize, unread: Range<usize>) -> Array<T> {
    if let Some(buffer) = target.unique_buffer() {
        buffer.live.end += written;
    }
    target.len = written;
    // SAFETY: the caller's promise.
    unsafe { NonNull::slice_from_raw_parts(target.start.add(unread.start), unread.len()).drop_in_place() };
    target
}
