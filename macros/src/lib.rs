//! Turns checked `datatt!` blocks into Rust. Use it through the `datatt` crate.
