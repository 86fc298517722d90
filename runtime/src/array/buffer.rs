//! The allocation behind an array, with room at both ends.

use std::mem::ManuallyDrop;
use std::ops::Range;
use std::ptr::{self, NonNull};

/// The least room that growing leaves, so that a short array is not moved at every push.
pub(super) const MINIMUM_ROOM: usize = 4;

/// Memory for elements, of which those at the positions `live` are initialised and owned.
pub(super) struct Buffer<T> {
    /// Owns the allocation. Its length is always 0, so it drops no element.
    storage: Vec<T>,
    pub(super) live: Range<usize>,
}

impl<T> Buffer<T> {
    pub(super) fn from_vec(mut storage: Vec<T>) -> Self {
        let live = 0..storage.len();
        // SAFETY: shortening is always valid, and `live` takes the elements over.
        unsafe { storage.set_len(0) };
        Self { storage, live }
    }

    /// A buffer with no element yet, and room for `front` before and `back` after the place where they begin.
    pub(super) fn with_room(front: usize, back: usize) -> Self {
        let capacity = front.checked_add(back).expect("capacity overflow");
        Self { storage: Vec::with_capacity(capacity), live: front..front }
    }

    #[inline]
    pub(super) fn room_at_front(&self) -> usize {
        self.live.start
    }

    #[inline]
    pub(super) fn room_at_back(&self) -> usize {
        self.storage.capacity() - self.live.end
    }

    /// The address of the first live element, or of the place for one.
    #[inline]
    pub(super) fn first(&mut self) -> NonNull<T> {
        // SAFETY: a vector's pointer is not null, and `live` lies within its capacity.
        unsafe { NonNull::new_unchecked(self.storage.as_mut_ptr().add(self.live.start)) }
    }

    /// Drops every element but the `len` that begin at `start`.
    ///
    /// # Safety
    /// Those elements must be live elements of this buffer.
    #[inline]
    pub(super) unsafe fn keep_only(&mut self, start: NonNull<T>, len: usize) {
        if self.live.len() != len {
            // SAFETY: the caller's promise.
            unsafe { self.drop_around(start, len) };
        }
    }

    #[cold]
    unsafe fn drop_around(&mut self, start: NonNull<T>, len: usize) {
        let first = self.first();
        // SAFETY: `start` lies among the live elements. Each part leaves `live` before it is dropped, so a panic
        // cannot drop it twice. Elements of no size are all alike, so any `len` of them may stay.
        unsafe {
            let before = if size_of::<T>() == 0 { 0 } else { start.offset_from_unsigned(first) };
            self.live.start += before;
            NonNull::slice_from_raw_parts(first, before).drop_in_place();
            let after = self.live.len() - len;
            self.live.end -= after;
            NonNull::slice_from_raw_parts(start.add(len), after).drop_in_place();
        }
    }

    /// Makes at least this much room at each end, and gives the new address of the first element.
    #[cold]
    #[inline(never)]
    pub(super) fn grow(&mut self, front: usize, back: usize) -> NonNull<T> {
        let len = self.live.len();
        // An end that is not growing keeps its room, or pushing at each end in turn would move the array each time.
        let room = |wanted: usize, present: usize| match wanted {
            0 => present.min(len),
            _ => wanted.max(len).max(MINIMUM_ROOM),
        };
        if front == 0 && self.live.start == 0 {
            // A vector can often grow where it is.
            // SAFETY: the vector owns the live elements only while it grows, and a failure drops none of them.
            let mut vec = ManuallyDrop::new(unsafe {
                Vec::from_raw_parts(self.storage.as_mut_ptr(), len, self.storage.capacity())
            });
            vec.reserve_exact(room(back, 0));
            // SAFETY: shortening is always valid, and the old allocation is gone or is this one.
            unsafe {
                vec.set_len(0);
                ptr::write(&raw mut self.storage, ManuallyDrop::into_inner(vec));
            }
        } else {
            self.relocate(room(front, self.room_at_front()), room(back, self.room_at_back()));
        }
        self.first()
    }

    /// Moves the elements to a new allocation with the given room at its ends.
    fn relocate(&mut self, front: usize, back: usize) {
        let len = self.live.len();
        let mut target = Self::with_room(front, len.checked_add(back).expect("capacity overflow"));
        // SAFETY: the target has room for `len` elements, and they leave the old `live` as they enter the new.
        unsafe { self.first().copy_to_nonoverlapping(target.first(), len) };
        self.live.end -= len;
        target.live.end += len;
        *self = target;
    }

    /// Moves the elements out, together with the allocation.
    pub(super) fn take_vec(&mut self) -> Vec<T> {
        let live = std::mem::take(&mut self.live);
        let mut vec = std::mem::take(&mut self.storage);
        // SAFETY: the live elements move to the start of the same allocation, and this buffer no longer owns them.
        unsafe {
            let base = vec.as_mut_ptr();
            if live.start != 0 {
                ptr::copy(base.add(live.start), base, live.len());
            }
            vec.set_len(live.len());
        }
        vec
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        // SAFETY: the buffer owns exactly these elements.
        unsafe { NonNull::slice_from_raw_parts(self.first(), self.live.len()).drop_in_place() };
    }
}
