//! Universe levels. They are variables only: a definition holds for every assignment that meets its constraints.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Chosen afresh at each use of the definition that it stands in.
    Parameter(u32),
    /// Only has to exist while the definition is checked.
    Local(u32),
    /// Not chosen yet, or forgotten because no value depends on it. No constraint on it can be met.
    Unknown,
}

impl Level {
    /// What the elaborator writes. The kernel replaces every level before it checks a term.
    pub const UNASSIGNED: Level = Level::Unknown;
}

/// The levels given for a definition's parameters. Nearly always there are none, and nothing is allocated.
#[derive(Clone, Debug, Default)]
pub struct Levels(Option<Rc<[Level]>>);

impl Levels {
    pub const NONE: Levels = Levels(None);

    pub fn new(levels: Vec<Level>) -> Levels {
        Levels((!levels.is_empty()).then(|| levels.into()))
    }

    pub fn as_slice(&self) -> &[Level] {
        match &self.0 {
            Some(levels) => levels,
            None => &[],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// A parameter for which no level is given stands for itself, as it does inside its own definition.
    pub fn substitute(&self, level: Level) -> Level {
        match level {
            Level::Parameter(index) => self.as_slice().get(index as usize).copied().unwrap_or(level),
            Level::Local(_) | Level::Unknown => level,
        }
    }

    /// These levels, then as many more as make `count`.
    pub fn padded(&self, count: u32, more: impl FnMut() -> Level) -> Levels {
        let mut levels = self.as_slice().to_vec();
        levels.resize_with(count as usize, more);
        Levels::new(levels)
    }
}

/// `lower + gap <= upper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub lower: Level,
    pub gap: u32,
    pub upper: Level,
}

/// How a declaration is polymorphic in universes.
#[derive(Clone, Debug, Default)]
pub struct Universes {
    pub parameters: u32,
    /// The leading parameters on which its value depends, and not only its type. A term that names it carries these.
    pub relevant: u32,
    pub constraints: Vec<Constraint>,
}
