//! What a term does at run time: erasure, `once`, and calls of partial functions.
//!
//! Checking records effects as if every term ran. When a term turns out to be erased, by its position or by its type,
//! its effects are dropped. Those that remain at the end are the ones that count.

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
}

/// A `once` variable, or a part of one.
#[derive(Clone)]
pub(super) struct Place {
    root: Value,
    path: Vec<usize>,
    /// Whether using this twice would copy the structure. A plain field, such as an element of a list, would not.
    affine: bool,
}

impl Place {
    pub(super) fn part(&self, field: usize, affine: bool) -> Place {
        let path = self.path.iter().copied().chain([field]).collect();
        Place { root: self.root.clone(), path, affine: self.affine && affine }
    }

    /// Whether moving this leaves `other` unavailable. Looking at a value needs none of its parts.
    fn spoils(&self, other: &Place, moving: bool) -> bool {
        let (contains, within) = (other.path.starts_with(&self.path), self.path.starts_with(&other.path));
        self.root.is(&other.root) && (contains && self.affine || moving && within && other.affine)
    }

    fn root(&self) -> &Variable {
        self.root.as_variable().expect("only a variable is tracked")
    }
}

impl Checker<'_> {
    pub fn mark(&self) -> usize {
        self.effects.len()
    }

    pub(super) fn defer(&mut self, problem: Problem) {
        self.effects.push(Effect::Fault(self.error(problem)));
    }

    /// What was checked since the mark does not run.
    pub fn erase(&mut self, mark: usize) -> Checked<()> {
        self.forbid_partial(mark)?;
        self.effects.truncate(mark);
        Ok(())
    }

    pub(super) fn erase_if_irrelevant(&mut self, mark: usize, ty: &Value) -> Checked<()> {
        if self.effects.len() > mark && self.machine.is_irrelevant(ty) { self.erase(mark) } else { Ok(()) }
    }

    fn forbid_partial(&self, mark: usize) -> Checked<()> {
        for effect in &self.effects[mark..] {
            if let Effect::Partial(error) = effect {
                return Err(error.clone());
            }
        }
        Ok(())
    }

    /// Ends a definition's body, and returns what it uses at run time.
    pub fn settle(&mut self, availability: Availability) -> Checked<Vec<GlobalId>> {
        match availability {
            Availability::Ghost => self.erase(0)?,
            Availability::Runtime => self.forbid_partial(0)?,
            Availability::Partial => {}
        }
        let mut uses = Vec::new();
        for effect in self.effects.drain(..) {
            match effect {
                Effect::Fault(error) => return Err(error),
                Effect::Uses(id) => uses.push(id),
                Effect::Partial(_) | Effect::Moves(_) | Effect::Inspects(_) => {}
            }
        }
        self.places.clear();
        uses.sort_unstable();
        uses.dedup();
        Ok(uses)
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
            Availability::Partial if !called => return Err(self.error(Problem::PartialUse(id))),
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

    /// Follows a new variable if it is `once` itself, or names the given part of a `once` value.
    pub fn track_parameter(&mut self, variable: &Value) {
        self.track(variable, None);
    }

    pub(super) fn track(&mut self, variable: &Value, place: Option<Place>) {
        let is_once = variable.as_variable().is_some_and(|variable| variable.mode == Mode::Once);
        let whole = || is_once.then(|| Place { root: variable.clone(), path: Vec::new(), affine: true });
        if let Some(place) = place.or_else(whole) {
            self.places.push((variable.clone(), place));
        }
    }

    pub(super) fn place_of(&self, term: &Term, scope: &Frames) -> Option<Place> {
        if self.places.is_empty() {
            return None;
        }
        match term.kind() {
            TermKind::Variable(index, _) => {
                let variable = scope.get(*index)?;
                self.places.iter().rev().find(|(tracked, _)| tracked.is(variable)).map(|(_, place)| place.clone())
            }
            TermKind::Project(whole, field, _) => Some(self.place_of(whole, scope)?.part(*field, true)),
            _ => None,
        }
    }

    pub(super) fn consume(&mut self, term: &Term, scope: &Frames) {
        if let Some(place) = self.place_of(term, scope) {
            self.require_available(&place, true);
            self.effects.push(Effect::Moves(place));
        }
    }

    pub(super) fn inspect(&mut self, term: &Term, scope: &Frames) {
        if let Some(place) = self.place_of(term, scope) {
            self.require_available(&place, false);
            self.effects.push(Effect::Inspects(place));
        }
    }

    /// An argument for a `&` parameter stays with its owner.
    pub(super) fn lend(&mut self, argument: &Term, mark: usize, scope: &Frames) {
        if self.effects.len() > mark
            && let Some(place) = self.place_of(argument, scope)
            && let Some(last @ Effect::Moves(_)) = self.effects.last_mut()
        {
            *last = Effect::Inspects(place);
        }
    }

    /// A `once` value may go to a plain parameter, unless the function is the block's own and uses that one twice.
    pub(super) fn require_no_copy(&mut self, callee: GlobalId, arguments: &[Term], scope: &Frames) {
        for (position, argument) in arguments.iter().enumerate() {
            if let Some(place) = self.place_of(argument, scope).filter(|place| place.affine)
                && callee.unit == UnitId::LOCAL
                && self.copies(callee, position) == Some(true)
            {
                self.defer(Problem::Copied(place.root().name.clone(), callee));
            }
        }
    }

    fn copies(&mut self, callee: GlobalId, position: usize) -> Option<bool> {
        let declaration = self.machine.declaration(callee).filter(|_| !self.trials.contains(&(callee, position)))?;
        let (telescope, definition) =
            (declaration.parameters()?, declaration.definition().filter(|it| it.is_function)?);
        telescope.get(position).filter(|binder| binder.mode == Mode::Runtime && !binder.borrowed)?;
        let TermKind::FunctionType(_, result) = declaration.ty.kind() else { return None };
        let mut trial = Checker::new(self.machine.environment, self.machine.limits, callee, 0);
        trial.trials = [&self.trials[..], &[(callee, position)]].concat();
        let mut binders = Binders::new(telescope.clone(), Frames::default());
        let root = binders.open(&trial.machine, 0)[position].clone();
        trial.track(&root, Some(Place { root: root.clone(), path: Vec::new(), affine: true }));
        trial.check(&definition.term, &trial.machine.evaluate(result, &binders.frames), &binders.frames).ok()?;
        let copies = trial.effects.iter().any(|effect| matches!(effect, Effect::Fault(_)));
        // What is found not to copy is not tried again, so that a web of calls costs each function once.
        if !copies {
            self.trials = trial.trials;
        }
        Some(copies)
    }

    fn require_available(&mut self, place: &Place, moving: bool) {
        if self.effects.iter().any(|effect| matches!(effect, Effect::Moves(moved) if moved.spoils(place, moving))) {
            self.defer(Problem::UsedTwice(place.root().name.clone()));
        }
    }

    /// Checks the body of a closure, which may run any number of times and must be total.
    pub(super) fn within_closure<T>(
        &mut self,
        outer: &Frames,
        inner: &Frames,
        body: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let mark = self.mark();
        for parameter in (outer.size()..inner.size()).filter_map(|depth| inner.at_depth(depth)) {
            self.track_parameter(parameter);
        }
        let result = body(self)?;
        self.forbid_partial(mark)?;
        let captured = self.effects[mark..].iter().find_map(|effect| match effect {
            Effect::Moves(place) | Effect::Inspects(place) if place.affine && place.root().depth < outer.size() => {
                Some(place.root().name.clone())
            }
            _ => None,
        });
        if let Some(name) = captured {
            self.defer(Problem::Captured(name));
        }
        Ok(result)
    }
}
