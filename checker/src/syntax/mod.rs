//! From tokens to the surface tree.

mod expression;
mod item;
mod name;
mod pattern;

pub use expression::*;
pub use item::*;
pub use name::*;
pub use pattern::*;
