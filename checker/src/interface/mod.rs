//! A checked block as text, which other blocks import without checking it again.
//!
//! The text is printable ASCII with no quote or backslash, so it stands in a string literal as it is. The same block
//! always gives the same text. Opening one reads only its header: the prelude is handed to every block, and most
//! use a few of its declarations.
//!
//! The folder's files depend on one another in this order: `wire` (numbers, text and lists), `schema` (each type's
//! encoding), `container` (records, version and checksum), `unit` (a block's records), `linker`.

mod container;
mod error;
mod linker;
mod schema;
#[cfg(test)]
mod tests;
mod unit;
mod wire;

pub use error::Error;
pub use linker::Linker;
pub use unit::{Export, Interface};
