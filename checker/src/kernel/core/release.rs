//! Freeing a long chain of values without recursing all the way down it.
//!
//! Suspended calls pile up faster than any stack allows. Keeping count at every node would slow all computation, so
//! only about one node in sixteen does. Which ones makes no difference to any result.

use super::{Reduct, ValueKind};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// How many nodes that keep count may be freed one inside another.
const DEEPEST: u32 = 16;

type Contents = (ValueKind, Option<Reduct>);

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    // Empty between calls, and without a destructor so that it is still there while a thread ends.
    static POSTPONED: RefCell<ManuallyDrop<Vec<Contents>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// The address is scrambled first, as a chain's nodes tend to lie at regular distances.
#[inline(always)]
pub(super) fn keeps_count(address: usize) -> bool {
    let mixed = (address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 60 == 0
}

/// Frees a node's contents now, or once the outermost such call is done with its own.
pub(super) fn release(contents: Contents) {
    let depth = DEPTH.get();
    if depth >= DEEPEST {
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(contents));
    }
    DEPTH.set(depth + 1);
    drop(contents);
    while depth == 0
        && let Some(next) = POSTPONED.with_borrow_mut(|postponed| postponed.pop())
    {
        drop(next);
    }
    DEPTH.set(depth);
}
