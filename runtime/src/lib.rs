//! Dependent types and proof-checked data representations inside Rust.

mod array;
mod block;
mod boundary;
mod byte_ops;
mod closure;
mod dynamic;
mod fault;
mod laws;
mod loan;
mod local;
mod number;
#[doc(hidden)]
pub mod prelude;
mod pretty;
#[cfg(feature = "serde")]
mod serialise;
mod shared;
mod stack;
mod text;
mod violation;

pub use array::{Array, IntoIter};
pub use bytes::Bytes;
pub use closure::{Closure, SyncClosure};
pub use dynamic::Dynamic;
pub use num_bigint::BigUint;
pub use prelude::{
    Dec, DecView, Fin, FinView, List, ListView, Nat, NatView, SnocList, SnocListView, Stack, Vect, VectView,
};
pub use shared::Shared;
pub use text::Str;
pub use violation::Violation;

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use datatt_macros::expand;
    pub use std::sync::LazyLock;

    pub use crate::array::Slice;
    pub use crate::shared::{Constant, Immortal, Slot};

    /// What exported items call.
    pub mod boundary {
        pub use crate::boundary::*;
    }

    /// List operations on [`Bytes`](crate::Bytes).
    pub mod bytes {
        pub use crate::byte_ops::*;
    }

    /// What the tests of postulates call.
    pub mod laws {
        pub use crate::laws::*;
    }

    /// All that generated routines name.
    pub mod local {
        pub use crate::local::*;
    }

    /// Arithmetic on [`BigUint`](crate::BigUint).
    pub mod nat {
        pub use crate::number::*;
    }

    /// The stack guard.
    pub mod stack {
        pub use crate::stack::*;
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/prelude.md")]
struct PreludeReference;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct CallingFromRust;

#[cfg(doctest)]
#[doc = include_str!("../../docs/trust.md")]
struct Trust;
