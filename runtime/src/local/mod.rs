//! The forms in which generated routines hold their local values, and all else that those routines name.
//!
//! Inlining is forced only in optimised builds. In others it would make frames huge and compilation slow.

mod confined;
mod decode;
mod hole;
pub mod nat;
mod prefix;
mod sequence;
mod view;

pub use std::clone::Clone;
pub use std::default::Default;
pub use std::mem::{drop, forget};
pub use std::rc::Rc;
pub use std::sync::Arc;

pub use confined::Confined;
pub use decode::{is_utf8, prefix_length, prefix_width, read_number, read_words, split};
pub use hole::{Hole, Place};
pub use nat::{Number, NumberRef};
pub use prefix::{Prefix, few_digits, framed, room};
pub use sequence::{Cut, Sequence, set};
pub use view::{BytesView, StrView, View, index, length};

pub use crate::array::{Rewrite, Slice};
pub use crate::shared::{Constant, Immortal, Slot};
pub use crate::stack::{grow, is_low, lacks};
pub use crate::{Array, BigUint, Bytes, Closure, Dynamic, Shared, Str, SyncClosure};

/// Ends a branch that was proved impossible.
#[cold]
#[inline(never)]
pub fn impossible() -> ! {
    if let Some(assumption) = crate::boundary::assumption() {
        panic!("datatt: reached a case that was proved impossible, so a precondition is false: {assumption}");
    }
    panic!(
        "datatt: reached a case that was proved impossible, so the precondition of an unchecked function or a \
         postulate is false"
    )
}
