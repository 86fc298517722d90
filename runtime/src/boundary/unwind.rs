//! Failures that come to light in the middle of a call, where checked code has no way to return an error.

use crate::Violation;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread::LocalKey;

thread_local! {
    /// Whether a call that can return a `Violation` is waiting further up the stack.
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    /// What the innermost running unchecked export takes on trust.
    static ASSUMPTION: Cell<Option<&'static str>> = const { Cell::new(None) };
}

/// Unlike a `Violation` that the user panics with, this is ours to catch.
struct Raised(Violation);

/// Gives a thread-local its old value back, however the call ends.
struct Restore<T: Copy + 'static>(&'static LocalKey<Cell<T>>, T);

impl<T: Copy> Drop for Restore<T> {
    fn drop(&mut self) {
        self.0.set(self.1);
    }
}

/// Runs a call, and returns what [`raise`] is given during it.
pub fn catching<T>(call: impl FnOnce() -> Result<T, Violation>) -> Result<T, Violation> {
    let _restore = Restore(&CATCHING, CATCHING.replace(true));
    // The call owns or shares immutably all that it touches, so unwinding leaves nothing half changed.
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| match payload.downcast::<Raised>() {
        Ok(raised) => Err(raised.0),
        Err(other) => resume_unwind(other),
    })
}

/// Ends the call in which a caller's closure returned a bad value.
#[cold]
pub fn raise<T>(violation: Violation) -> T {
    if cfg!(panic = "unwind") && CATCHING.get() {
        resume_unwind(Box::new(Raised(violation)));
    }
    panic!("datatt: a closure returned a value that breaks its type: {violation}")
}

/// Ends a call whose result breaks its invariant, which only a closure from Rust can bring about.
#[cold]
pub fn inconsistent<T>(violation: Violation) -> T {
    panic!("datatt: a result is invalid, so a closure that was passed in is not a pure, total function: {violation}")
}

/// Runs the unchecked export `name`. `assumption` says which of its conditions nothing checks.
#[track_caller]
pub fn unchecked<T>(name: &str, assumption: Option<&'static str>, call: impl FnOnce() -> Result<T, Violation>) -> T {
    let _restore = Restore(&ASSUMPTION, ASSUMPTION.replace(assumption));
    match call() {
        Ok(result) => result,
        Err(violation) => panic!("datatt: the precondition of `{name}` is false: {violation}"),
    }
}

/// What the running unchecked export takes on trust, if one is running.
pub(crate) fn assumption() -> Option<&'static str> {
    ASSUMPTION.get()
}
