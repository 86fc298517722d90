//! What a term does at run time: erasure, and calls of partial functions.
//!
//! Checking records effects as if every term ran. When a term turns out to be erased, by its position or by its type,
//! its effects are dropped. Those that remain at the end are the ones that count.

use super::once::{Danger, Place};
use super::{Checked, Checker, Error, Problem};
use crate::kernel::core::*;

pub(super) enum Effect {
    /// A mistake, unless it is erased.
    Fault(Error),
    /// A call of a partial function: a mistake if it is erased.
    Partial(Error),
    Uses(GlobalId),
    Moves(Place),
    Inspects(Place),
    /// A mistake if the place is in a `once` value, and the danger comes to a copy.
    Endangers(Place, Danger, Error),
}

impl Checker<'_> {
    pub fn mark(&self) -> usize {
        self.effects.len()
    }

    pub(super) fn defer(&mut self, problem: Problem) {
        self.effects.push(Effect::Fault(self.error(problem)));
    }

    /// What was checked since the mark does not run.
    pub fn erase(&mut self, mark: usize) {
        self.forbid_partial(mark);
        self.effects.truncate(mark);
    }

    pub(super) fn erase_if_irrelevant(&mut self, mark: usize, ty: &Value) {
        if self.effects.len() > mark && self.machine.is_irrelevant(ty) {
            self.erase(mark);
        }
    }

    pub(super) fn forbid_partial(&mut self, mark: usize) {
        for effect in &self.effects[mark..] {
            if let Effect::Partial(error) = effect {
                self.refusals.push(error.clone());
            }
        }
    }

    /// Ends a definition's body, and returns what it uses at run time.
    pub fn settle(&mut self, availability: Availability) -> Vec<GlobalId> {
        match availability {
            Availability::Ghost => self.erase(0),
            Availability::Runtime => self.forbid_partial(0),
            Availability::Partial => {}
        }
        let mut uses = Vec::new();
        for effect in self.effects.drain(..) {
            match effect {
                Effect::Fault(error) => self.refusals.push(error),
                Effect::Uses(id) => uses.push(id),
                Effect::Endangers(place, danger, error) if place.root().mode == Mode::Once => {
                    self.moves.pending.push((danger, error));
                }
                _ => {}
            }
        }
        uses.sort_unstable();
        uses.dedup();
        uses
    }

    pub(super) fn use_variable(&mut self, variable: &Variable) {
        if variable.mode.is_ghost() {
            self.defer(Problem::Erased(variable.name.clone()));
        }
    }

    pub(super) fn use_field(&mut self, whole: &Value, field: &Binder) {
        if let Some(record) = self.machine.data_type(whole) {
            self.use_data(record.id);
        }
        if field.mode.is_ghost() {
            self.defer(Problem::Erased(field.name.clone()));
        }
    }

    pub(super) fn use_data(&mut self, data: GlobalId) {
        self.effects.push(Effect::Uses(data));
    }

    pub(super) fn use_global(&mut self, id: GlobalId, ty: &Value, called: bool) -> Checked<()> {
        let declaration = self.declaration(id)?;
        match declaration.availability {
            Availability::Partial if !called => self.refusals.push(self.error(Problem::PartialUse(id))),
            Availability::Partial => {
                self.effects.extend([Effect::Partial(self.error(Problem::PartialUse(id))), Effect::Uses(id)]);
            }
            Availability::Runtime => self.effects.push(Effect::Uses(id)),
            Availability::Ghost if declaration.is_proof || declaration.data().is_some() => {}
            Availability::Ghost if self.machine.is_irrelevant(ty) => {}
            Availability::Ghost => self.defer(Problem::Erased(declaration.name.clone())),
        }
        Ok(())
    }
}
