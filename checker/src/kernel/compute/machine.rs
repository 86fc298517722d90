//! The state that computation runs in: its budget, its assumptions, and the level constraints that it has met.

use super::Assumptions;
use crate::kernel::core::*;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// Bounds on the work for one definition. They count steps, so the outcome is the same on every machine.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: u64,
    pub depth: u32,
    pub numeral_bits: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 3_000_000, depth: 100_000, numeral_bits: 1 << 18 }
    }
}

impl Limits {
    /// A stack on which nothing within these limits overflows, unoptimised. A walk that pays only steps recurses
    /// no further than they allow.
    pub fn stack_bytes(&self) -> usize {
        let bytes = (64 << 20) + u64::from(self.depth) * 6_000 + self.steps.saturating_mul(200).min(1 << 32);
        usize::try_from(bytes).unwrap_or(1 << 30)
    }
}

/// One step may evaluate a body of any size, so the values built have a budget too: this many for each step.
const VALUES_PER_STEP: u64 = 3;

/// A number of this many bits takes as much room as any other value.
const BITS_PER_VALUE: u64 = 1_024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Steps,
    Depth,
    NumeralBits,
}

/// What the elaborator knows and the kernel does not: its holes, and declarations that are not admitted yet.
pub trait Sketch {
    fn declaration(&self, id: GlobalId) -> Option<Rc<Declaration>>;
    /// How many variables the hole sees.
    fn hole_scope(&self, hole: HoleId) -> usize;
    fn solution(&self, machine: &Machine, hole: HoleId, frames: &Frames) -> Option<Value>;
    fn hole_type(&self, machine: &Machine, hole: HoleId, frames: &Frames) -> Option<Value>;
    /// Tries to make a hole, or a call of one, equal to `other`.
    fn solve(&self, machine: &Machine, flexible: &Value, other: &Value) -> bool;
    /// Takes on an equation that a hole keeps from being decided.
    fn postpone(&self, machine: &Machine, left: &Value, right: &Value) -> bool;
    /// Runs `attempt`, and forgets what it solved and postponed if it fails.
    fn tentatively(&self, machine: &Machine, attempt: &mut dyn FnMut() -> bool) -> bool;
}

pub struct Machine<'a> {
    pub environment: &'a Environment,
    pub(super) sketch: Option<Rc<dyn Sketch + 'a>>,
    pub(in crate::kernel) limits: Limits,
    /// Whether numerals are computed on directly. Tests turn it off to compare with the defining equations.
    pub shortcuts: bool,
    pub(super) steps_left: Cell<u64>,
    values_left: Cell<u64>,
    pub(super) depth: Cell<u32>,
    exhausted: Cell<Option<Resource>>,
    pub(super) assumptions: RefCell<Rc<Assumptions>>,
    /// Changes whenever a reduction might come out differently.
    pub(super) epoch: Cell<u64>,
    /// Counts the uses of assumptions and solved holes, to tell which reductions hold for good.
    pub(super) contingencies: Cell<u64>,
    /// Counts the times that reduction ran into an unsolved hole.
    pub(super) blockages: Cell<u64>,
    /// While set, conversion only asks, and solves no hole.
    pub(super) passive: Cell<bool>,
    /// The stuck terms of the rewrite rules that are being compared with something.
    pub(super) busy_rules: RefCell<Vec<Value>>,
    /// How many stuck recursive calls conversion has unfolded on the way here.
    pub(super) unfoldings: Cell<u32>,
    pub(super) known_related: RefCell<super::convert::KnownRelated>,
    pub(super) constants: RefCell<HashMap<GlobalId, Value>>,
    pub(in crate::kernel) constraints: RefCell<Vec<Constraint>>,
}

impl<'a> Machine<'a> {
    pub fn new(environment: &'a Environment, limits: Limits) -> Machine<'a> {
        Machine {
            environment,
            sketch: None,
            limits,
            shortcuts: true,
            steps_left: Cell::new(limits.steps),
            values_left: Cell::new(limits.steps.saturating_mul(VALUES_PER_STEP)),
            depth: Cell::new(0),
            exhausted: Cell::new(None),
            assumptions: RefCell::default(),
            epoch: Cell::new(0),
            contingencies: Cell::new(0),
            blockages: Cell::new(0),
            passive: Cell::new(false),
            busy_rules: RefCell::default(),
            unfoldings: Cell::new(0),
            known_related: RefCell::default(),
            constants: RefCell::default(),
            constraints: RefCell::default(),
        }
    }

    /// A machine for the elaborator. It treats all universes as one.
    pub fn sketching(environment: &'a Environment, limits: Limits, sketch: Rc<dyn Sketch + 'a>) -> Machine<'a> {
        Machine { sketch: Some(sketch), ..Machine::new(environment, limits) }
    }

    pub fn declaration(&self, id: GlobalId) -> Option<Rc<Declaration>> {
        self.environment.get(id).or_else(|| self.sketch.as_ref()?.declaration(id))
    }

    /// The limit that was passed. From then on nothing reduces and nothing is equal, so no answer can be trusted
    /// to be complete.
    pub fn exhausted(&self) -> Option<Resource> {
        self.exhausted.get()
    }

    pub(super) fn exhaust(&self, resource: Resource) {
        if self.exhausted.get().is_none() {
            self.exhausted.set(Some(resource));
        }
        self.steps_left.set(0);
    }

    /// Pays for some work, if the budget allows.
    #[inline(always)]
    pub fn spend(&self, steps: u64) -> bool {
        let left = self.steps_left.get();
        if left < steps {
            self.exhaust(Resource::Steps);
            return false;
        }
        self.steps_left.set(left - steps);
        true
    }

    /// Pays for values that are built whether or not the budget allows. If it does not, the next step fails.
    #[inline(always)]
    pub(super) fn build(&self, values: u64) {
        let left = self.values_left.get();
        if left < values {
            return self.exhaust(Resource::Steps);
        }
        self.values_left.set(left - values);
    }

    /// Pays for a copy of a number.
    #[inline(always)]
    pub(super) fn build_number(&self, bits: u64) {
        if bits >= BITS_PER_VALUE {
            self.build(bits / BITS_PER_VALUE);
        }
    }

    /// Pays for one step of recursion. If that succeeds, [`Machine::ascend`] must follow.
    #[inline(always)]
    pub fn descend(&self) -> bool {
        let depth = self.depth.get();
        if depth >= self.limits.depth {
            self.exhaust(Resource::Depth);
        }
        let allowed = self.spend(1);
        if allowed {
            self.depth.set(depth + 1);
        }
        allowed
    }

    #[inline(always)]
    pub fn ascend(&self) {
        self.depth.set(self.depth.get() - 1);
    }

    /// Runs `work` one level deeper. Past a limit the answer is "no", or none.
    pub fn deeper<T: Default>(&self, work: impl FnOnce() -> T) -> T {
        if !self.descend() {
            return T::default();
        }
        let result = work();
        self.ascend();
        result
    }

    /// Runs `work` on a small budget of its own. `None` means that this was not enough, which is no error.
    pub fn probe<T>(&self, steps: u64, work: impl FnOnce() -> T) -> Option<T> {
        let left = self.steps_left.get();
        if left <= steps {
            return Some(work()).filter(|_| self.exhausted().is_none());
        }
        self.steps_left.set(steps);
        let result = work();
        self.steps_left.set(left - steps + self.steps_left.get());
        self.exhausted.take().is_none().then_some(result)
    }

    /// Forgets the reductions that depended on assumptions or holes.
    pub fn invalidate(&self) {
        self.epoch.set(self.epoch.get() + 1);
    }

    pub(super) fn note_contingency(&self) {
        self.contingencies.set(self.contingencies.get() + 1);
    }

    pub(super) fn note_blockage(&self) {
        self.blockages.set(self.blockages.get() + 1);
    }

    /// Runs `work` without letting it solve or postpone anything.
    pub fn passively<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.passive.replace(true);
        let result = work();
        self.passive.set(before);
        result
    }

    /// Runs `attempt`, and takes back what it did to holes if it fails.
    pub fn tentatively(&self, mut attempt: impl FnMut() -> bool) -> bool {
        match &self.sketch {
            Some(sketch) if !self.passive.get() => sketch.tentatively(self, &mut attempt),
            _ => attempt(),
        }
    }

    /// Demands `lower + gap <= upper`. A demand is never taken back: one too many can refuse, but never admit.
    pub(in crate::kernel) fn constrain(&self, lower: Level, gap: u32, upper: Level) {
        if self.sketch.is_none() && (lower != upper || gap > 0 || lower == Level::Unknown) {
            self.constraints.borrow_mut().push(Constraint { lower, gap, upper });
        }
    }
}
