//! What the generated tests of postulates call.

mod draw;
mod runner;
mod sample;

pub use crate::__datatt_sample as try_sample;
pub use draw::*;
pub use runner::*;
pub use sample::*;
