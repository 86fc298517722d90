//! From a typed program to safe Rust. Use it through the `datatt` crate: nothing here is a stable interface.
//!
//! It knows nothing of the checker, so Cargo builds the two side by side.

pub mod emit;
pub mod ir;
pub mod optimise;
