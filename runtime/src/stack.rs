//! The stack guard: recursion moves to a new segment when the current stack is nearly used up.
//!
//! The hot path compares a local's address with a thread-local limit. Stacks grow downwards on every target that
//! `corosensei` supports.

use corosensei::stack::{DefaultStack, Stack};
use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;

/// The room below the limit, for whatever runs between two guards: unoptimised frames, `extern` bodies, a panic.
const RED_ZONE: usize = 100 << 10;
/// Pages that are never touched cost nothing, so segments are large and their boundaries rare.
const SEGMENT_SIZE: usize = 8 << 20;
/// A thread keeps this many used segments, so that a loop at a boundary pays for a switch but not for a system call.
const SPARE_SEGMENTS: usize = 4;
/// The limit of a thread that has not been asked for its stack yet. Every address is below it.
const UNKNOWN: usize = usize::MAX;

thread_local! {
    static LIMIT: Cell<usize> = const { Cell::new(UNKNOWN) };
    static SPARES: RefCell<[Option<DefaultStack>; SPARE_SEGMENTS]> = const {
        RefCell::new([const { None }; SPARE_SEGMENTS])
    };
}

/// Whether the caller must continue through [`grow`].
#[inline(always)]
pub fn is_low() -> bool {
    let marker = MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr() < LIMIT.get()
}

/// The same, for a caller whose frames need `room` bytes more than usual.
#[inline(always)]
pub fn lacks(room: usize) -> bool {
    let marker = MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr().saturating_sub(room) < LIMIT.get()
}

/// Runs `work`, on a new segment if the stack is low.
#[inline(always)]
pub fn guard<R>(work: impl FnOnce() -> R) -> R {
    if is_low() { grow(work) } else { work() }
}

/// Runs `work` with room on the stack.
#[cold]
#[inline(never)]
pub fn grow<R>(work: impl FnOnce() -> R) -> R {
    // Passing a trait object compiles the switch once, rather than once for each guarded function.
    let (mut work, mut result) = (Some(work), None);
    run_with_room(&mut || result = work.take().map(|work| work()));
    result.expect("the work runs exactly once")
}

fn run_with_room(work: &mut dyn FnMut()) {
    if LIMIT.get() == UNKNOWN
        && let Some(floor) = thread_floor()
    {
        LIMIT.set(floor + RED_ZONE);
        if !is_low() {
            return work();
        }
    }
    let spare = SPARES.try_with(|spares| spares.borrow_mut().iter_mut().rev().find_map(Option::take));
    let segment = spare.ok().flatten().unwrap_or_else(|| {
        DefaultStack::new(SEGMENT_SIZE).unwrap_or_else(|error| panic!("no memory for deeper recursion: {error}"))
    });
    let mut visit = Visit { outer_limit: LIMIT.replace(segment.limit().get() + RED_ZONE), segment: None };
    corosensei::on_stack(visit.segment.insert(segment), work);
}

/// A stay on a segment. Dropping it, on return or on unwinding, restores the limit and keeps the segment for later.
struct Visit {
    outer_limit: usize,
    segment: Option<DefaultStack>,
}

impl Drop for Visit {
    fn drop(&mut self) {
        LIMIT.set(self.outer_limit);
        // The spares are gone while the thread shuts down, and then the segment is simply freed.
        let _ = SPARES.try_with(|spares| {
            if let Some(vacancy) = spares.borrow_mut().iter_mut().find(|spare| spare.is_none()) {
                *vacancy = self.segment.take();
            }
        });
    }
}

/// The lowest address of this thread's own stack.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn thread_floor() -> Option<usize> {
    let mut attributes = MaybeUninit::uninit();
    let (mut floor, mut size) = (std::ptr::null_mut(), 0);
    // SAFETY: every pointer is to a local, and the attributes are read and destroyed only once initialised.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        let status = libc::pthread_attr_getstack(attributes.as_ptr(), &raw mut floor, &raw mut size);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        (status == 0).then(|| floor.addr())
    }
}

/// The lowest address of this thread's own stack.
#[cfg(target_os = "macos")]
fn thread_floor() -> Option<usize> {
    // SAFETY: both calls only read the description of the running thread.
    unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread).addr().checked_sub(libc::pthread_get_stacksize_np(thread))
    }
}

/// Where the thread's own stack is of unknown size, all guarded work runs on segments.
#[cfg(not(any(target_os = "linux", target_os = "android", target_os = "macos")))]
fn thread_floor() -> Option<usize> {
    None
}
