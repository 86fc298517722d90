//! Inlining, specialisation and the folding of what is known, in rounds until nothing more changes.
//!
//! Unfolding eliminators and specialising on `const` arguments are promised by the language, so they happen even
//! with the optional passes off. No rewrite here repeats work, or moves any into a closure or out of a branch.

mod calls;
mod digits;
mod fold;
mod rewrite;
mod specialise;

use std::rc::Rc;

use specialise::Specialisations;

use super::coerce::Conversions;
use super::narrow::Narrowings;
use super::{identity, joins, sweep};
use crate::ir::Layouts;
use crate::ir::flat::{Exit, Module, Operation, Role, Routine, RoutineId, Statement};
use crate::ir::graph::Components;

/// A bound for programs that keep changing. Others stop after three or four.
const MOST_ROUNDS: usize = 64;

/// A routine of this size is no larger than a call of it.
const TINY: usize = 1;

/// A routine up to this size is inlined wherever it is called, while the caller has fuel.
const SMALL: usize = 24;

/// A routine that is called once is inlined unless the caller would outgrow this, which keeps frames small.
const LARGE: usize = 1_000;

/// How much a routine may grow by inlining small ones, beyond three times its first size.
const BASE_FUEL: usize = 200;

pub struct Simplifier<'a> {
    pub module: Module,
    pub conversions: Conversions,
    layouts: &'a Layouts<'a>,
    optional: bool,
    specialisations: Specialisations,
    narrowings: Narrowings,
    /// By routine. Those made during a round have none until it reaches them.
    records: Vec<Record>,
}

/// What is known of a routine.
#[derive(Clone, Default)]
struct Record {
    size: usize,
    /// At the start of the round, one call was the only way to reach it.
    is_called_once: bool,
    /// It calls nothing but its own parameters.
    is_leaf: bool,
    /// Inlining it could go on for ever.
    is_recursive: bool,
    /// Rewriting it again would find nothing, unless a callee has changed.
    is_settled: bool,
    fuel: Option<usize>,
}

/// Why a call is inlined.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Tiny,
    OnlyCall,
    Small,
    Constant,
}

impl<'a> Simplifier<'a> {
    pub fn new(module: Module, layouts: &'a Layouts<'a>, optional: bool) -> Self {
        let (conversions, specialisations, narrowings, records) = Default::default();
        Simplifier { module, conversions, layouts, optional, specialisations, narrowings, records }
    }

    pub fn run(&mut self) {
        self.records.iter_mut().for_each(|record| record.is_settled = false);
        self.resume(&[]);
    }

    /// Goes on after another pass has changed these routines, or made new ones.
    pub fn resume(&mut self, changed: &[RoutineId]) {
        self.records.resize(self.module.routines.len(), Record::default());
        changed.iter().for_each(|id| self.records[id.0] = Record::default());
        for _ in 0..MOST_ROUNDS {
            if !self.round() && identity::run(&mut self.module, self.layouts).is_empty() {
                break;
            }
        }
    }

    fn survey(&mut self) {
        let reachable = self.module.reachable();
        let calls = self.module.calls(&reachable);
        let components = Components::of(&calls);
        let mut mentions = vec![Vec::new(); calls.len()];
        let mut uses = vec![0; calls.len()];
        self.module.entries.iter().for_each(|(_, id)| uses[id.0] += 2);
        for &id in &reachable {
            self.module[id].body.each_step(&mut |step| {
                if let Some(target) = step.operation.routine() {
                    uses[target.0] += if matches!(step.operation, Operation::Call(_)) { 1 } else { 2 };
                    mentions[id.0].push(target.0);
                }
            });
        }
        // Until its eliminator has unfolded, a function recurses only through the closures that are its arms.
        let mentions_itself = Components::of(&mentions).cyclic;
        self.records.resize(calls.len(), Record::default());
        self.records.iter_mut().for_each(|record| (record.is_called_once, record.is_recursive) = (false, true));
        for id in reachable {
            let routine = &self.module[id];
            let record = &mut self.records[id.0];
            record.size = routine.body.size();
            record.is_called_once = uses[id.0] == 1;
            record.is_leaf = calls[id.0].is_empty();
            // An arm of a match is in a cycle with its function, but it is that function which recurses.
            record.is_recursive = match routine.role {
                Role::Unfold => {
                    let members = &components.members[components.component[id.0]];
                    components.cyclic[id.0] && members.iter().all(|&it| self.module.routines[it].role == Role::Unfold)
                }
                _ => mentions_itself[id.0],
            };
        }
    }

    /// Rewrites what the entries reach, callers first. Says whether another round may find more.
    fn round(&mut self) -> bool {
        self.survey();
        let mut pending: Vec<_> = self.module.entries.iter().map(|&(_, id)| id).collect();
        let (mut seen, mut progress) = (Vec::new(), false);
        while let Some(id) = pending.pop() {
            seen.resize(self.module.routines.len(), false);
            self.records.resize(seen.len(), Record { is_recursive: true, ..Record::default() });
            if std::mem::replace(&mut seen[id.0], true) {
                continue;
            }
            if self.has_work(id) {
                progress |= self.improve(id);
            }
            self.module[id].body.each_step(&mut |step| pending.extend(step.operation.routine()));
        }
        progress
    }

    fn has_work(&self, id: RoutineId) -> bool {
        let record = &self.records[id.0];
        let mut found = !record.is_settled;
        self.module[id].body.each_step(&mut |step| {
            if let Operation::Call(callee) = step.operation {
                found = found || self.reason_to_inline(callee, true, record.size, record.fuel.unwrap_or(0)).is_some();
            }
        });
        found
    }

    /// `is_exclusive` says that the call has not been copied since the survey.
    fn reason_to_inline(
        &self,
        callee: RoutineId,
        is_exclusive: bool,
        caller_size: usize,
        fuel: usize,
    ) -> Option<Reason> {
        let record = self.records.get(callee.0)?;
        let is_allowed = match self.module[callee].role {
            Role::Ordinary => self.optional,
            Role::Unfold => true,
            Role::Decoder => self.optional && record.size <= TINY,
            Role::Constant | Role::Cold | Role::Unrolled => false,
        };
        if !is_allowed {
            None
        } else if is_exclusive && record.is_called_once && (record.size <= SMALL || caller_size + record.size <= LARGE)
        {
            Some(Reason::OnlyCall)
        } else if record.is_recursive {
            None
        } else if record.size <= TINY {
            Some(Reason::Tiny)
        } else {
            let limit = if self.ends_by_decoding(callee) { LARGE } else { SMALL };
            (record.size <= limit.min(fuel)).then_some(Reason::Small)
        }
    }

    /// The result of such a routine can be read in place only once it is inlined.
    fn ends_by_decoding(&self, id: RoutineId) -> bool {
        let body = &self.module[id].body;
        let Some(Statement::Step(last)) = body.statements.last() else { return false };
        matches!(last.operation, Operation::Call(callee) if self.module[callee].role == Role::Decoder)
            && matches!(body.exit, Exit::Return(value) if last.results == [value])
    }

    fn improve(&mut self, id: RoutineId) -> bool {
        let size = self.module[id].body.size();
        let mut fuel = self.records[id.0].fuel.unwrap_or(BASE_FUEL + 3 * size);
        let (mut routine, progress) = rewrite::routine(self, id, &mut fuel);
        sweep::run(&mut routine, &self.module);
        let reshaped = self.reshape(&mut routine);
        let record = &mut self.records[id.0];
        (record.size, record.fuel, record.is_settled) = (routine.body.size(), Some(fuel), !reshaped);
        self.module.routines[id.0] = Rc::new(routine);
        progress || reshaped || self.records[id.0].size < size
    }

    /// The rewrites that need to see a whole routine.
    fn reshape(&mut self, routine: &mut Routine) -> bool {
        let narrowed = self.narrowings.run(routine, &mut self.module);
        if routine.names.labels == 0 {
            return narrowed;
        }
        narrowed | joins::thread(routine) | joins::inline_single(routine)
    }
}
