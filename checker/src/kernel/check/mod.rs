//! The typing rules, with erasure, termination and universes checked along the way.

mod cases;
mod error;
mod once;
mod termination;
mod typing;
mod universes;
mod usage;

pub use error::{Error, Excerpt, Obligation, Problem};
pub(super) use termination::Member;
pub(super) use universes::{Assigned, Assignment, implies, levels_forced_equal};

use super::compute::{Limits, Machine};
use super::core::*;
use once::Moves;
use termination::Recursion;
use usage::Effect;

pub(super) type Checked<T> = Result<T, Error>;

/// Checks one group of declarations.
pub(super) struct Checker<'a> {
    pub machine: Machine<'a>,
    /// The declarations that share one set of levels. Their uses of each other take no fresh ones.
    pub group: Vec<GlobalId>,
    /// What the level parameters stand for in the types that the parts of a representation must meet.
    pub levels: Levels,
    /// The declaration that an error is about.
    pub item: GlobalId,
    pub recursion: Recursion,
    /// What the term checked so far does at run time, in order.
    effects: Vec<Effect>,
    moves: Moves,
    /// Mistakes after which checking can go on. [`Checker::generalise`] ends every check, and fails if there are any.
    refusals: Vec<Error>,
    /// The last place in the source that was passed.
    origin: Origin,
    /// The number of local levels in use.
    locals: u32,
}

impl<'a> Checker<'a> {
    pub fn new(environment: &'a Environment, limits: Limits, item: GlobalId, locals: u32) -> Checker<'a> {
        Checker {
            machine: Machine::new(environment, limits),
            group: Vec::new(),
            levels: Levels::NONE,
            item,
            recursion: Recursion::default(),
            effects: Vec::new(),
            moves: Moves::default(),
            refusals: Vec::new(),
            origin: Origin::NONE,
            locals,
        }
    }

    pub fn focus(&mut self, item: GlobalId) {
        (self.item, self.origin) = (item, Origin::NONE);
    }

    /// An exhausted machine fails everything, so the limit is then the real problem.
    pub fn error(&self, problem: Problem) -> Error {
        match self.machine.exhausted() {
            Some(resource) => Error::new(self.item, Problem::Limit(resource)),
            None => Error { origin: self.origin, ..Error::new(self.item, problem) },
        }
    }

    pub fn malformed(&self, reason: &'static str) -> Error {
        self.error(Problem::Malformed(reason))
    }

    pub fn excerpt(&self, value: &Value, scope: &Frames) -> Excerpt {
        let names = scope.values().iter().filter_map(|value| Some(value.as_variable()?.name.clone())).collect();
        Excerpt { term: self.machine.quote(value, scope).ok(), names }
    }
}
