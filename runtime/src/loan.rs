//! A counted hold on a `Bytes`, by which an array can point into it.
//!
//! An array has one word for its owner, which is too little for a `Bytes`. So that reading a field need not allocate,
//! the `Bytes` goes into one of a few static places, and on the heap only while all of those are taken.

use bytes::Bytes;
use std::cell::UnsafeCell;
use std::ptr::NonNull;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// This bit is set in the count of a loan, and in no other.
pub const LENT: usize = 1 << (usize::BITS - 1);

const FREE: usize = 0;
const PLACES: usize = 64;

/// It begins with its count, as a shared box does. Each has a cache line to itself.
#[repr(C, align(64))]
pub struct Loan {
    count: AtomicUsize,
    bytes: UnsafeCell<Option<Bytes>>,
}

// SAFETY: `bytes` is changed only by the thread that has just claimed the loan, and by its last owner.
unsafe impl Sync for Loan {}

static POOL: [Loan; PLACES] = [const { Loan { count: AtomicUsize::new(FREE), bytes: UnsafeCell::new(None) } }; PLACES];

/// A loan with one owner.
pub fn open(bytes: Bytes) -> NonNull<Loan> {
    // Threads have their stacks far apart, so each tends to a place of its own.
    let start = (std::ptr::from_ref(&bytes).addr() >> 16) % (PLACES - 3);
    let is_claimed = |loan: &&Loan| {
        loan.count.load(Relaxed) == FREE && loan.count.compare_exchange(FREE, LENT + 1, Acquire, Relaxed).is_ok()
    };
    match POOL[start..].iter().chain(&POOL[..start]).find(is_claimed) {
        Some(loan) => {
            // SAFETY: this thread has claimed the place, and nothing else points to it yet.
            unsafe { *loan.bytes.get() = Some(bytes) };
            NonNull::from_ref(loan)
        }
        None => Box::leak(Box::new(Loan { count: AtomicUsize::new(LENT + 1), bytes: Some(bytes).into() })).into(),
    }
}

/// What the loan holds.
///
/// # Safety
/// The loan must come from [`open`], and have an owner for all of `'a`.
pub unsafe fn bytes<'a>(loan: NonNull<Loan>) -> Option<&'a Bytes> {
    // SAFETY: the bytes do not change while the loan has an owner.
    unsafe { (*loan.as_ref().bytes.get()).as_ref() }
}

/// Drops the bytes, and frees the place.
///
/// # Safety
/// The loan must come from [`open`], and all that its owners did must be over.
pub unsafe fn close(loan: NonNull<Loan>) {
    // SAFETY: the caller's promise. A loan that is not in the pool is a box.
    unsafe {
        if POOL.as_ptr_range().contains(&loan.as_ptr().cast_const()) {
            let bytes = (*loan.as_ref().bytes.get()).take();
            loan.as_ref().count.store(FREE, Release);
            drop(bytes);
        } else {
            drop(Box::from_raw(loan.as_ptr()));
        }
    }
}
