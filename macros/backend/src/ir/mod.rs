//! The typed intermediate representation: what is left of a block after translation and erasure.
//!
//! It comes in two forms. Lowering builds a [`Program`] of nested [`Expression`]s, which is generic and leaves its
//! coercions implicit. The optimiser turns that into the [`flat`] form, on which every pass and the emitter work.
//!
//! The language is strict, evaluates from left to right, and is pure except that a partial function may not return.

mod data;
mod expression;
pub mod flat;
pub mod graph;
mod intrinsic;
mod layout;
mod program;
mod types;

pub use data::{Data, DataId, Field, Variant};
pub use expression::{Arm, Constructor, Expression, Literal, Local};
pub use intrinsic::Intrinsic;
pub use layout::Layouts;
pub use program::{Body, ExternType, ExternTypeId, Function, FunctionId, Mode, Parameter, Program};
pub use types::{Cursor, Head, Threads, Type, Word};
