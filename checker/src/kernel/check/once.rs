//! `once`: following a value and its parts, to find where it would be copied.
//!
//! A plain parameter is followed in the same way when a `once` value may be passed to it.

use super::usage::Effect;
use super::{Checked, Checker, Error, Problem};
use crate::kernel::core::*;
use std::collections::{BTreeMap, BTreeSet};

/// A variable that is followed, or a part of one.
#[derive(Clone)]
pub(super) struct Place {
    root: Value,
    path: Vec<usize>,
    /// Whether using this twice would copy the structure. A plain field, such as an element of a list, would not.
    affine: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Danger {
    Copied,
    /// It is passed to a function's parameter, which may copy it. The function may not be checked yet.
    Passed(GlobalId, usize),
}

#[derive(Default)]
pub(super) struct Moves {
    /// The variables that hold a followed value or a part of one.
    places: Vec<(Value, Place)>,
    /// The dangers to `once` values in the group so far, and the error for each that comes to a copy.
    pub pending: Vec<(Danger, Error)>,
}

impl Place {
    fn whole(variable: &Value) -> Place {
        Place { root: variable.clone(), path: Vec::new(), affine: true }
    }

    pub(super) fn part(&self, field: usize, affine: bool) -> Place {
        let path = self.path.iter().copied().chain([field]).collect();
        Place { root: self.root.clone(), path, affine: self.affine && affine }
    }

    /// Whether moving this leaves `other` unavailable. Looking at a value needs none of its parts.
    fn spoils(&self, other: &Place, moving: bool) -> bool {
        let (contains, within) = (other.path.starts_with(&self.path), self.path.starts_with(&other.path));
        self.root.is(&other.root) && (contains && self.affine || moving && within && other.affine)
    }

    pub(super) fn root(&self) -> &Variable {
        self.root.as_variable().expect("only a variable is followed")
    }
}

impl Checker<'_> {
    /// Starts a definition's body.
    pub fn track_parameters(&mut self, scope: &Frames) {
        self.moves.places.clear();
        scope.values().iter().for_each(|parameter| self.track(parameter, None));
    }

    /// Follows a new variable if it is `once` itself, or names the given place.
    pub(super) fn track(&mut self, variable: &Value, place: Option<Place>) {
        let is_once = variable.as_variable().is_some_and(|variable| variable.mode == Mode::Once);
        let place = place.or_else(|| is_once.then(|| Place::whole(variable)));
        self.moves.places.extend(place.map(|place| (variable.clone(), place)));
    }

    pub(super) fn place_of(&self, term: &Term, scope: &Frames) -> Option<Place> {
        match term.kind() {
            _ if self.moves.places.is_empty() => None,
            TermKind::Variable(index, _) => {
                let variable = scope.get(*index)?;
                Some(self.moves.places.iter().rev().find(|(tracked, _)| tracked.is(variable))?.1.clone())
            }
            TermKind::Project(whole, field, _) => Some(self.place_of(whole, scope)?.part(*field, true)),
            _ => None,
        }
    }

    fn endanger(&mut self, place: &Place, danger: Danger, problem: impl FnOnce(Name) -> Problem) {
        let error = self.error(problem(place.root().name.clone()));
        self.effects.push(Effect::Endangers(place.clone(), danger, error));
    }

    /// Moves the term, or only looks at it.
    pub(super) fn touch(&mut self, term: &Term, moving: bool, scope: &Frames) {
        let Some(place) = self.place_of(term, scope) else { return };
        if self.effects.iter().any(|effect| matches!(effect, Effect::Moves(moved) if moved.spoils(&place, moving))) {
            self.endanger(&place, Danger::Copied, Problem::UsedTwice);
        }
        self.effects.push(if moving { Effect::Moves(place) } else { Effect::Inspects(place) });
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

    /// Only the block's own functions are looked into. What any other does with an argument is for its type to say.
    pub(super) fn pass_arguments(&mut self, callee: GlobalId, arguments: &[Term], scope: &Frames) {
        for (position, argument) in arguments.iter().enumerate().filter(|_| callee.unit == UnitId::LOCAL) {
            if let Some(place) = self.place_of(argument, scope).filter(|place| place.affine) {
                self.endanger(&place, Danger::Passed(callee, position), |name| Problem::Copied(name, callee));
            }
        }
    }

    /// Checks the body of a closure. It must be total, and may run many times, so it copies what it captures.
    pub(super) fn within_closure<T>(
        &mut self,
        outer: &Frames,
        inner: &Frames,
        check: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let (mark, tracked) = (self.mark(), self.moves.places.len());
        (outer.size()..inner.size()).filter_map(|depth| inner.at_depth(depth)).for_each(|it| self.track(it, None));
        let result = check(self)?;
        self.forbid_partial(mark);
        self.moves.places.truncate(tracked);
        for position in mark..self.effects.len() {
            if let Effect::Moves(place) | Effect::Inspects(place) = &self.effects[position]
                && place.affine
                && place.root().depth < outer.size()
            {
                self.endanger(&place.clone(), Danger::Copied, Problem::Captured);
            }
        }
        Ok(result)
    }

    fn dangers(&self, variable: &Value) -> BTreeSet<Danger> {
        let to_it = |effect: &Effect| match effect {
            Effect::Endangers(place, danger, _) if place.root.is(variable) => Some(*danger),
            _ => None,
        };
        self.effects.iter().filter_map(to_it).collect()
    }

    /// Refuses each danger that leads to a copy, by any chain of calls. The group must be in the environment.
    pub fn check_moves(&mut self) {
        let mut known = BTreeMap::new();
        for (danger, error) in std::mem::take(&mut self.moves.pending) {
            let (mut seen, mut pending) = (BTreeSet::from([danger]), vec![danger]);
            while let Some(Danger::Passed(callee, position)) = pending.pop() {
                let further = known.entry((callee, position)).or_insert_with(|| self.try_parameter(callee, position));
                pending.extend(further.iter().flatten().filter(|danger| seen.insert(**danger)));
            }
            self.refusals.extend(seen.contains(&Danger::Copied).then_some(error));
        }
    }

    /// Checks a function again, following one plain parameter.
    fn try_parameter(&self, callee: GlobalId, position: usize) -> Option<BTreeSet<Danger>> {
        let declaration = self.machine.declaration(callee)?;
        let definition = declaration.definition().filter(|it| it.is_function)?;
        let TermKind::FunctionType(telescope, result) = declaration.ty.kind() else { return None };
        telescope.get(position).filter(|binder| binder.mode == Mode::Runtime && !binder.borrowed)?;
        let mut trial = Checker::new(self.machine.environment, self.machine.limits, callee, 0);
        let mut binders = Binders::new(telescope.clone(), Frames::default());
        let root = binders.open(&trial.machine, 0)[position].clone();
        trial.track(&root, Some(Place::whole(&root)));
        trial.check(&definition.term, &trial.machine.evaluate(result, &binders.frames), &binders.frames).ok()?;
        Some(trial.dangers(&root))
    }
}
