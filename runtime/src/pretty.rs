//! `Debug` for the contents of a box or an array, at any depth.

use crate::stack;
use std::cell::Cell;
use std::fmt::{Debug, Formatter, Result};

/// `{:#?}` passes every line through one indenting writer for each level, in time cubic in the depth. What lies under
/// more boxes and arrays than this is written on one line.
const DEEPEST: usize = 128;
/// The stack that the writers of one level may take.
const ROOM_PER_LEVEL: usize = 2 << 10;

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

/// Restores the depth, on return or on unwinding.
struct Level(usize);

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

pub fn nested(value: &dyn Debug, formatter: &mut Formatter<'_>) -> Result {
    if !formatter.alternate() {
        return stack::guard(|| value.fmt(formatter));
    }
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    let mut write =
        || if level.0 < DEEPEST { value.fmt(formatter) } else { formatter.write_str(&format!("{value:?}")) };
    if stack::lacks(level.0 * ROOM_PER_LEVEL) { stack::grow(write) } else { write() }
}
