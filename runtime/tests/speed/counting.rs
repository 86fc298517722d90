//! Counts the allocations of the current thread, and the calls of an extern function.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::thread::LocalKey;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static BYTES: Cell<usize> = const { Cell::new(0) };
    static TICKS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES.set(BYTES.get() + layout.size());
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn counted<R>(counter: &'static LocalKey<Cell<usize>>, work: impl FnOnce() -> R) -> (R, usize) {
    // The stack guard allocates once for each thread, when it first asks where the stack ends.
    datatt::__private::stack::guard(|| ());
    let before = counter.get();
    (work(), counter.get() - before)
}

/// The result of `work`, and how often it allocated or grew an allocation.
pub fn allocations<R>(work: impl FnOnce() -> R) -> (R, usize) {
    counted(&ALLOCATIONS, work)
}

/// The result of `work`, and the sum of the sizes that it asked for.
#[allow(dead_code, reason = "not every test that shares this file counts bytes")]
pub fn allocated_bytes<R>(work: impl FnOnce() -> R) -> (R, usize) {
    counted(&BYTES, work)
}

/// The result of `work`, and how often it called [`tick`].
pub fn ticks<R>(work: impl FnOnce() -> R) -> (R, usize) {
    counted(&TICKS, work)
}

pub fn tick() {
    TICKS.set(TICKS.get() + 1);
}

/// A value that ticks when it is cloned.
#[derive(Debug, PartialEq)]
pub struct Heavy(pub u32);

impl Clone for Heavy {
    fn clone(&self) -> Self {
        tick();
        Heavy(self.0)
    }
}
