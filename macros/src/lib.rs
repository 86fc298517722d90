//! Turns checked `datatt!` blocks into Rust. Use it through the `datatt` crate.

#[allow(dead_code, unused_imports)]
mod emit;
#[allow(dead_code, unused_imports)]
mod ir;
#[allow(dead_code)]
mod optimise;
