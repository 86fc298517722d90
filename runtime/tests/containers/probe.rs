//! An element that counts its clones and its living copies, and panics on demand.

use std::cell::Cell;

thread_local! {
    pub static ALIVE: Cell<isize> = const { Cell::new(0) };
    pub static CLONES: Cell<usize> = const { Cell::new(0) };
    /// While this is `Some(n)`, the clone or drop after the next `n` panics.
    pub static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The box lets valgrind see a double drop, a leak or a read after free.
#[derive(Debug, PartialEq)]
pub struct Probe(pub Box<u32>);

impl Probe {
    pub fn new(value: u32) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(Box::new(value))
    }
}

fn burn_fuse() {
    if let Some(left) = FUSE.get() {
        FUSE.set(left.checked_sub(1));
        if left == 0 {
            // This skips the panic hook, which would print a message each time.
            std::panic::resume_unwind(Box::new("the fuse burnt down"));
        }
    }
}

impl Clone for Probe {
    fn clone(&self) -> Self {
        burn_fuse();
        CLONES.set(CLONES.get() + 1);
        Self::new(*self.0)
    }
}

impl Drop for Probe {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
        burn_fuse();
    }
}
