//! The type theory: its rules hold, the known paradoxes are refused, and the kernel needs no elaborator to say so.

mod admission;
mod fixture;
mod limits;
mod numerals;
mod programs;
#[path = "../support/mod.rs"]
pub mod support;
mod typing;
