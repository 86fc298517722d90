//! Turns checked `datatt!` blocks into Rust. Use it through the `datatt` crate.
//!
//! `expand` drives the rest: `source` reads a checked block's attributes and Rust code, `lower` translates it to the
//! IR, `datatt-backend` makes Rust of that, `export` wraps it for Rust's callers, and `postulates` lists and tests
//! what it takes on trust.

mod expand;
mod export;
mod lower;
mod postulates;
mod source;

use datatt_backend::{emit, ir, optimise};
use proc_macro::TokenStream;

/// Expands a block, given the interfaces of the prelude and of the modules that it imports.
#[doc(hidden)]
#[proc_macro]
pub fn expand(request: TokenStream) -> TokenStream {
    expand::request(request.into()).into()
}

/// A block of the `datatt` crate itself, whose modules belong to the prelude.
#[doc(hidden)]
#[proc_macro]
pub fn prelude(block: TokenStream) -> TokenStream {
    expand::prelude(block.into()).into()
}
