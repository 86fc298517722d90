//! Dependent types and proof-checked data representations inside Rust.
