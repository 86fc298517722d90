//! What the Rust-facing side of a block calls: the seal on a wrapper's field, and the reporting of failed checks.

mod elements;
mod probe;
mod proved;
mod report;
mod unwind;
mod vectors;

pub use crate::{__datatt_equal as try_equal, __datatt_show as show};
pub use elements::elements;
pub use probe::*;
pub use proved::*;
pub use report::*;
pub use unwind::*;
