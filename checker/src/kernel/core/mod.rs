//! What the kernel works on: terms, values, declarations and the environment that holds them.

mod declaration;
mod environment;
mod frames;
mod level;
mod release;
mod term;
mod traverse;
mod value;

pub use declaration::*;
pub use environment::*;
pub use frames::*;
pub use level::*;
pub use term::*;
pub use traverse::*;
pub use value::*;
