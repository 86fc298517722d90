//! Mistakes in a block, as the user sees them.

use proc_macro2::Span;
use std::fmt;

/// The word between the brackets of `datatt[..]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    Scope,
    Type,
    Hole,
    Coverage,
    Termination,
    Positivity,
    Universe,
    Erasure,
    Usage,
    Repr,
    Coherence,
    ZeroCost,
    Export,
    Postulate,
    Arith,
    Limit,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Syntax => "syntax",
            Kind::Scope => "scope",
            Kind::Type => "type",
            Kind::Hole => "hole",
            Kind::Coverage => "coverage",
            Kind::Termination => "termination",
            Kind::Positivity => "positivity",
            Kind::Universe => "universe",
            Kind::Erasure => "erasure",
            Kind::Usage => "usage",
            Kind::Repr => "repr",
            Kind::Coherence => "coherence",
            Kind::ZeroCost => "zero-cost",
            Kind::Export => "export",
            Kind::Postulate => "postulate",
            Kind::Arith => "arith",
            Kind::Limit => "limit",
        }
    }
}

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub first: Span,
    pub last: Span,
}

impl Location {
    /// From the start of `self` to the end of `end`.
    pub fn to(self, end: Location) -> Location {
        Location { first: self.first, last: end.last }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Location {
        Location { first: span, last: span }
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: Kind,
    pub location: Location,
    pub message: String,
}

impl Diagnostic {
    pub fn new(kind: Kind, location: impl Into<Location>, message: impl Into<String>) -> Diagnostic {
        Diagnostic { kind, location: location.into(), message: message.into() }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "datatt[{}]: {}", self.kind.name(), self.message)
    }
}
