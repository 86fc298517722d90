//! The trusted part: core terms, their computation, and the checks that admit a declaration.
//!
//! The folders depend on one another in this order: `core` (data), `compute` (reduction and conversion), `check`
//! (the typing rules), `arith` (certificates of arithmetic), `admit` (the only way into an [`Environment`]). None of
//! them knows the surface syntax.
//!
//! The elaborator computes with the same [`Machine`], to which it lends a [`Sketch`] of what is still unfinished.
//! A machine that checks has no sketch, and a term with a hole in it is refused.

mod admit;
pub mod arith;
mod check;
mod compute;
mod core;

pub use self::admit::*;
pub use self::check::{Error, Excerpt, Obligation, Problem};
pub use self::compute::*;
pub use self::core::*;
