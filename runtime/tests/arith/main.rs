//! Programs whose bounds, indices and measures are left to `arith`. Most of the test is that they compile.

mod goals;
mod indices;
mod programs;
mod words;
