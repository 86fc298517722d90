//! The surface tree of patterns.

use super::{Literal, Name, Path};
use crate::diagnostic::Location;
use num_bigint::BigUint;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`
    Wildcard,
    /// A lone name: a variable, or a constructor with no fields such as `Nil` or `refl`.
    Name(Name),
    /// `D::C`, `C(x, y)` or `C::<m>(x)`: anything more than a lone name.
    Constructor {
        path: Path,
        implicit: Vec<Pattern>,
        fields: Positional,
    },
    /// `S::<m> { a, b: p, .. }`. The shorthand `a` is read as `a: a`; `open` is the `..`.
    Struct {
        path: Path,
        implicit: Vec<Pattern>,
        fields: Vec<(Name, Pattern)>,
        open: bool,
    },
    Tuple(Positional),
    /// `[x, y, ..rest]`. Rust's `rest @ ..` is read as `..rest`, and a bare `..` as `.._`.
    List {
        elements: Vec<Pattern>,
        rest: Option<Box<Pattern>>,
    },
    Literal(Literal),
    /// `low..=high`, `low..high`, `low..` or `..=high`, over integers or characters.
    Range {
        low: Option<Literal>,
        high: Option<Literal>,
        inclusive: bool,
    },
    /// `n + 2`
    Offset {
        base: Box<Pattern>,
        amount: BigUint,
    },
    /// `x @ p`
    Alias {
        name: Name,
        pattern: Box<Pattern>,
    },
    /// Two or more alternatives.
    Or(Vec<Pattern>),
}

/// The patterns between parentheses.
#[derive(Clone, Debug, Default)]
pub struct Positional {
    pub patterns: Vec<Pattern>,
    /// How many of the patterns come before the `..`, if there is one.
    pub gap: Option<usize>,
}

impl Pattern {
    pub fn new(kind: PatternKind, location: Location) -> Pattern {
        Pattern { kind, location }
    }
}

impl From<Name> for Pattern {
    fn from(name: Name) -> Pattern {
        Pattern { location: name.location, kind: PatternKind::Name(name) }
    }
}

impl From<Vec<Pattern>> for Positional {
    fn from(patterns: Vec<Pattern>) -> Positional {
        Positional { patterns, gap: None }
    }
}
