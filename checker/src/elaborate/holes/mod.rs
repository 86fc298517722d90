//! What is yet to be inferred in one item: its holes, and the equations that wait for them.

mod share;
mod solve;
mod zonk;

use crate::diagnostic::Location;
use crate::kernel::*;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// The types of the items that are being elaborated, which the kernel has not seen yet.
pub(super) type Provisional = Rc<RefCell<HashMap<GlobalId, Rc<Declaration>>>>;

pub(super) struct Hole {
    pub scope: Frames,
    pub ty: Value,
    pub purpose: Purpose,
    pub location: Location,
    solution: RefCell<Option<Solution>>,
    /// An expression waits for it.
    is_awaited: Cell<bool>,
}

struct Solution {
    term: Term,
    /// Its value in the hole's own scope.
    value: Option<Value>,
}

#[derive(Clone)]
pub(super) enum Purpose {
    /// An implicit argument of that name.
    Argument(Name),
    /// A type that was not written, or a `_`.
    Omitted,
    /// An expression whose turn has not come. Only its elaboration fills the hole.
    Deferred,
    /// A mistake. It is equal to anything, so that one mistake is one error.
    Error,
}

/// Where two types were compared.
pub(super) struct Site {
    pub location: Location,
    pub scope: Frames,
    pub found: Value,
    pub expected: Value,
}

#[derive(Clone)]
pub(super) struct Postponed {
    pub left: Value,
    pub right: Value,
    pub assumptions: Rc<Assumptions>,
    pub site: Option<Rc<Site>>,
    /// How many changes the holes had seen when this was last tried.
    pub tried: u64,
}

pub(super) struct Holes {
    holes: RefCell<Vec<Rc<Hole>>>,
    /// The holes that have been solved, in order.
    trail: RefCell<Vec<HoleId>>,
    pub postponed: RefCell<Vec<Postponed>>,
    pub changes: Cell<u64>,
    /// An awaited hole has been solved since the waiting expressions were last looked at.
    pub has_news: Cell<bool>,
    is_watching: Cell<bool>,
    provisional: Provisional,
}

pub(super) struct Mark {
    solved: usize,
    postponed: usize,
}

impl Holes {
    pub fn new(provisional: Provisional) -> Holes {
        let (holes, trail, postponed, changes, has_news, is_watching) = Default::default();
        Holes { holes, trail, postponed, changes, has_news, is_watching, provisional }
    }

    pub fn fresh(&self, scope: &Frames, ty: Value, purpose: Purpose, location: Location) -> HoleId {
        let mut holes = self.holes.borrow_mut();
        let (solution, is_awaited) = Default::default();
        holes.push(Rc::new(Hole { scope: scope.clone(), ty, purpose, location, solution, is_awaited }));
        HoleId(holes.len() - 1)
    }

    pub fn get(&self, hole: HoleId) -> Rc<Hole> {
        self.holes.borrow()[hole.0].clone()
    }

    fn solved_term(&self, hole: HoleId) -> Option<Term> {
        self.get(hole).solution.borrow().as_ref().map(|solution| solution.term.clone())
    }

    pub fn fill(&self, machine: &Machine, hole: HoleId, term: Term) {
        *self.get(hole).solution.borrow_mut() = Some(Solution { term, value: None });
        self.trail.borrow_mut().push(hole);
        self.has_news.update(|before| before || self.get(hole).is_awaited.get());
        self.changes.set(self.changes.get() + 1);
        machine.invalidate();
    }

    /// Runs a test, and awaits each hole that it looks at.
    pub fn watching(&self, test: impl FnOnce() -> bool) -> bool {
        self.is_watching.set(true);
        let result = test();
        self.is_watching.set(false);
        result
    }

    pub fn mark(&self) -> Mark {
        Mark { solved: self.trail.borrow().len(), postponed: self.postponed.borrow().len() }
    }

    pub fn undo(&self, machine: &Machine, mark: &Mark) {
        self.postponed.borrow_mut().truncate(mark.postponed);
        if self.trail.borrow().len() > mark.solved {
            for hole in self.trail.borrow_mut().drain(mark.solved..) {
                *self.get(hole).solution.borrow_mut() = None;
            }
            machine.invalidate();
        }
    }

    /// The hole at the head of a value that has been resolved.
    pub fn head(&self, value: &Value) -> Option<Rc<Hole>> {
        match value.kind() {
            ValueKind::Hole(hole, _) => Some(self.get(*hole)),
            ValueKind::Apply(function, _) | ValueKind::Project(function, _) => self.head(function),
            _ => None,
        }
    }

    pub fn is_error(&self, value: &Value) -> bool {
        self.head(value).is_some_and(|hole| matches!(hole.purpose, Purpose::Error))
    }
}

impl Sketch for Holes {
    fn declaration(&self, id: GlobalId) -> Option<Rc<Declaration>> {
        self.provisional.borrow().get(&id).cloned()
    }

    fn hole_scope(&self, hole: HoleId) -> usize {
        self.holes.borrow()[hole.0].scope.size()
    }

    fn solution(&self, machine: &Machine, hole: HoleId, frames: &Frames) -> Option<Value> {
        let hole = self.get(hole);
        if self.is_watching.get() {
            hole.is_awaited.set(true);
        }
        let (term, known) = hole.solution.borrow().as_ref().map(|it| (it.term.clone(), it.value.clone()))?;
        if !frames.is_prefix_of(&hole.scope) {
            return Some(machine.evaluate(&term, frames));
        }
        let value = known.unwrap_or_else(|| machine.evaluate(&term, &hole.scope));
        *hole.solution.borrow_mut() = Some(Solution { term, value: Some(value.clone()) });
        Some(value)
    }

    fn hole_type(&self, _: &Machine, hole: HoleId, frames: &Frames) -> Option<Value> {
        let hole = self.get(hole);
        frames.is_prefix_of(&hole.scope).then(|| hole.ty.clone())
    }

    fn solve(&self, machine: &Machine, flexible: &Value, other: &Value) -> bool {
        self.solve_pattern(machine, flexible, other)
    }

    fn postpone(&self, machine: &Machine, left: &Value, right: &Value) -> bool {
        let (left, right, assumptions) = (left.clone(), right.clone(), machine.assumptions());
        self.postponed.borrow_mut().push(Postponed { left, right, assumptions, site: None, tried: self.changes.get() });
        true
    }

    fn tentatively(&self, machine: &Machine, attempt: &mut dyn FnMut() -> bool) -> bool {
        let mark = self.mark();
        let succeeded = attempt();
        if !succeeded {
            self.undo(machine, &mark);
        }
        succeeded
    }
}
