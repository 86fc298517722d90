//! Names and paths, as written.

use crate::diagnostic::Location;
use std::rc::Rc;

/// An identifier, without its `r#`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub location: Location,
}

impl Name {
    pub fn new(text: impl Into<Rc<str>>, location: Location) -> Name {
        Name { text: text.into(), location }
    }
}

/// `a::b::C`. The words `crate`, `$crate`, `self` and `super` are segments like any other.
#[derive(Clone, Debug)]
pub struct Path {
    /// Whether it starts with `::`.
    pub global: bool,
    /// Never empty.
    pub segments: Vec<Name>,
}

impl Path {
    pub fn last(&self) -> &Name {
        &self.segments[self.segments.len() - 1]
    }

    /// The name, if the path is nothing more than that.
    pub fn as_name(&self) -> Option<&Name> {
        (!self.global && self.segments.len() == 1).then(|| self.last())
    }

    pub fn location(&self) -> Location {
        self.segments[0].location.to(self.last().location)
    }
}

impl From<Name> for Path {
    fn from(name: Name) -> Path {
        Path { global: false, segments: vec![name] }
    }
}
