//! The rules that reading and printing must agree on.

use super::BinaryOperator;

/// Whether a `<` after this name opens arguments, as in `Fin<8>`, or compares, as in `MAX < n`.
pub fn opens_arguments(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Rust's strict keywords. The words that datatt adds mean something only in their places, so they stay names.
pub(super) fn is_keyword(word: &str) -> bool {
    // Byte patterns compile to a decision tree even without optimisation; string patterns are tried one by one.
    #[rustfmt::skip]
    let found = matches!(
        word.as_bytes(),
        b"_" | b"as" | b"async" | b"await" | b"break" | b"const" | b"continue" | b"crate" | b"$crate" | b"dyn"
            | b"else" | b"enum" | b"extern" | b"false" | b"fn" | b"for" | b"if" | b"impl" | b"in" | b"let" | b"loop"
            | b"match" | b"mod" | b"move" | b"mut" | b"pub" | b"ref" | b"return" | b"self" | b"Self" | b"static"
            | b"struct" | b"super" | b"trait" | b"true" | b"type" | b"unsafe" | b"use" | b"where" | b"while"
    );
    found
}

/// The keywords that may stand in a path.
pub(super) fn is_path_keyword(word: &str) -> bool {
    matches!(word, "crate" | "$crate" | "self" | "super")
}

/// The tokens that end an expression in some position, though elsewhere they would continue it.
#[derive(Clone, Copy)]
pub(super) struct Stops {
    /// `>` closes a list of arguments.
    pub angle: bool,
    /// `|` closes a closure's parameters, or leads to a subset's predicate.
    pub bar: bool,
    /// `{` opens a body, not a struct's fields.
    pub brace: bool,
}

impl Stops {
    pub const NONE: Stops = Stops { angle: false, bar: false, brace: false };
    pub const ANGLE: Stops = Stops { angle: true, ..Stops::NONE };
    pub const BAR: Stops = Stops { bar: true, ..Stops::NONE };
    pub const BRACE: Stops = Stops { brace: true, ..Stops::NONE };

    pub fn at_operator(self, operator: BinaryOperator) -> bool {
        match operator {
            BinaryOperator::Greater | BinaryOperator::GreaterOrEqual | BinaryOperator::ShiftRight => self.angle,
            BinaryOperator::BitOr | BinaryOperator::Or => self.bar,
            _ => false,
        }
    }
}
