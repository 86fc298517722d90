//! Normalisation by evaluation: reduction, conversion, and what a branch of a `match` learns.

mod assume;
mod classify;
mod convert;
mod convert_stuck;
mod evaluate;
mod machine;
mod modality;
mod numerals;
mod quote;
mod reduce;
mod split;

pub use assume::{Assumptions, Effort, Equality};
pub use classify::DataType;
pub use machine::{Limits, Machine, Resource, Sketch};
pub use numerals::Offset;
pub use quote::Escape;
pub use split::{Opened, Split};
