//! The containers and primitives that generated code is built on.

mod array;
mod boxes;
mod depth;
mod loans;
mod numbers;
mod probe;
mod text;
mod violation;
