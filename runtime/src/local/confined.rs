//! A value that may be carried to other threads but used only on its own.

use std::mem::ManuallyDrop;
use std::thread::{self, ThreadId};

/// Lets a thread-safe closure capture what is not: a dynamic value, or a closure from a block that is not thread-safe.
pub struct Confined<T> {
    value: ManuallyDrop<T>,
    home: ThreadId,
}

// SAFETY: the value is reached, and dropped, only on the thread that it was made on.
unsafe impl<T> Send for Confined<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Confined<T> {}

impl<T> Confined<T> {
    /// Ties a value to this thread.
    pub fn new(value: T) -> Self {
        Self { value: ManuallyDrop::new(value), home: thread::current().id() }
    }

    /// The value.
    ///
    /// # Panics
    /// On any other thread.
    pub fn get(&self) -> &T {
        assert!(
            self.home == thread::current().id(),
            "datatt: this closure holds a dynamic value or a closure that is not thread-safe, so it can only be \
             called on the thread that made it"
        );
        &self.value
    }
}

/// On any other thread the value is leaked.
impl<T> Drop for Confined<T> {
    fn drop(&mut self) {
        if self.home == thread::current().id() {
            // SAFETY: the value is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) };
        }
    }
}
