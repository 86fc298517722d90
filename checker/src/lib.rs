//! Decides whether a `datatt!` block is right. Use it through the `datatt` crate: nothing here is a stable interface.

pub mod derivation;
pub mod diagnostic;
pub mod elaborate;
pub mod interface;
pub mod kernel;
pub mod module;
pub mod syntax;
