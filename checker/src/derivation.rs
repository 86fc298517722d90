//! What deriving a representation leaves behind for the layouts that contain the type, and for Rust's side.

use crate::kernel::{GlobalId, Name, Term};
use num_bigint::BigUint;

/// How the name of a codec's `parse` begins, by which the back end knows it. No user's name has a space.
pub const DECODER: &str = "parse ";

#[derive(Clone, Debug)]
pub enum Derivation {
    Layout(Layout),
    Refinement {
        /// The functions that come with it, each named as `D::name`.
        members: Vec<Member>,
        search: Option<Search>,
    },
}

/// The function `(parameters.., given indices.., plain) -> (the other indices.., evidence)`.
#[derive(Clone, Debug)]
pub struct Search {
    pub function: GlobalId,
    /// For each index.
    pub is_given: Vec<bool>,
    /// Whether the result is in an `Option`.
    pub can_fail: bool,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: Name,
    pub function: GlobalId,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub medium: Medium,
    /// Its arguments are the type's whole header.
    pub codec: Codec,
    /// Takes the header and a word or bytes that are not valid, and returns the `Violation` that says why.
    pub report: GlobalId,
    /// Where some of the header has no finder but few values: `(raw) -> (header..)`, which is valid if any is.
    pub search: Option<GlobalId>,
}

/// What an encoding is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A `Nat`, whose fields are digits.
    Packed,
    /// `Bytes`.
    Flat,
}

/// A bijection between a type and its valid encodings. Every function first takes the codec's own arguments.
#[derive(Clone, Debug)]
pub struct Codec {
    /// `(raw) -> bool`
    pub valid: GlobalId,
    /// `(x) -> raw`
    pub encode: GlobalId,
    /// `(raw, valid(raw)) -> { x | encode(x) == raw }`
    pub parse: GlobalId,
    /// `(x, raw, raw == encode(x)) -> valid(raw)`
    pub accepts: GlobalId,
    /// `(x, raw, raw == encode(x), ok: valid(raw)) -> parse(raw, ok).0 == x`
    pub inverts: GlobalId,
    /// `(x) -> within(encode(x), ..)`, as the extent says.
    pub bound: GlobalId,
    /// `(raw, place) -> Option<Fault>`
    pub explain: GlobalId,
    pub extent: Extent,
    /// For some of the codec's arguments, `(raw) -> argument`, which takes no others: the only one that can be valid.
    pub finders: Vec<Option<GlobalId>>,
}

/// How to tell where an encoding ends.
#[derive(Clone, Debug)]
pub enum Extent {
    /// By the codec's arguments, under which `size` stands: so many bytes, or a number below this one.
    Known {
        size: Term,
        /// Whether `valid` asks for nothing but that size.
        is_total: bool,
    },
    /// By looking at the bytes.
    Measured {
        least: BigUint,
        /// `(raw) -> Nat`: how many bytes are left after it.
        left: GlobalId,
        /// `(x, rest, raw, raw == join(encode(x), rest)) -> left(raw) == rest.len()`
        skips: GlobalId,
    },
    /// Not without walking all of it, so a field of this type comes after its length.
    Open { least: BigUint },
}
