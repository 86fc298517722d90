//! From tokens to the surface tree, and from the tree back to text.

mod expression;
mod grammar;
mod item;
mod name;
mod parser;
mod pattern;
mod print;

pub use expression::*;
pub use grammar::opens_arguments;
pub use item::*;
pub use name::*;
pub use parser::{DEFAULT_NESTING, Parsed, leading_attributes, parse};
pub use pattern::*;
