//! Turns checked `datatt!` blocks into Rust. Use it through the `datatt` crate.
//!
//! `expand` drives the rest: `source` reads a checked block's attributes and Rust code, `lower` translates it to the
//! `ir`, `optimise` and `emit` make Rust of that, `export` wraps it for Rust's callers, and `postulates` lists and
//! tests what it takes on trust.

mod emit;
mod expand;
mod export;
mod ir;
mod lower;
mod optimise;
mod postulates;
mod source;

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
