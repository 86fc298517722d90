//! The order in which goals are worked off, and the choices that are made when all of them wait.

use datatt_checker::kernel::{Value, ValueKind};

use super::scope::{Goal, Origin, Task};
use super::{Knowledge, Obstacle, Place, Planner, Policy, Reason, Scope, Step, name_of, type_of};
use crate::export::code::{self, NONE, SOME, arm};
use crate::export::invariants::{is_inhabited, open_result};
use crate::ir::{Expression, Local};
use crate::lower::is_sort;

/// How sure a goal must be of what it learns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// It may only make variables known that it always determines.
    Certain,
    /// It may also learn a variable that some values leave open.
    Tentative,
}

/// The goals that replace one, or why it must wait. One that waits has changed nothing.
pub(super) type Progress = Result<Vec<Goal>, Reason>;

impl Planner<'_, '_, '_> {
    /// Demands that the value of a known variable is valid. It is a value of the type `given`, if there is one.
    pub fn demand_valid(&mut self, scope: &mut Scope, variable: &Value, given: Option<Value>, place: Place) {
        let goal = self.part_goal(&Origin::at(place), variable, given);
        scope.goals.extend(goal);
    }

    /// Demands that an erased variable has a value: that its proposition holds, or that some index fits.
    pub fn demand_existence(&mut self, scope: &mut Scope, variable: &Value, place: Place) {
        let goal = self.erased_goal(scope, &Origin::at(place), variable);
        scope.goals.extend(goal);
    }

    /// The goal for a run-time part of what `whole` is about, unless there is nothing to check.
    pub(super) fn part_goal(&self, whole: &Origin, variable: &Value, given: Option<Value>) -> Option<Goal> {
        let ty = type_of(variable);
        if !self.needs_check(&ty) || self.is_given(&ty, given.as_ref()) {
            return None;
        }
        Some(whole.owned_by(variable).goal(Task::Valid { variable: variable.clone(), given }))
    }

    pub fn is_given(&self, ty: &Value, given: Option<&Value>) -> bool {
        given.is_some_and(|given| self.machine.briefly(|| self.machine.equal(ty, given)) == Some(true))
    }

    /// A closure from Rust takes any argument, so only its results count.
    fn needs_check(&self, ty: &Value) -> bool {
        match self.machine.whnf(ty).kind() {
            ValueKind::FunctionType(binders, result) if !self.machine.is_irrelevant(ty) => {
                self.needs_check(&open_result(&self.machine, binders, result))
            }
            _ => self.restricts(ty),
        }
    }

    pub fn is_proof(&self, ty: &Value) -> bool {
        !is_sort(&self.machine, ty) && (self.machine.is_irrelevant(ty) || self.machine.is_proposition(ty))
    }

    /// The goal for an erased part of what `whole` is about. One that is no proof becomes an unknown.
    pub(super) fn erased_goal(&self, scope: &mut Scope, whole: &Origin, variable: &Value) -> Option<Goal> {
        let ty = type_of(variable);
        if !self.is_proof(&ty) {
            scope.learn(variable, Knowledge::Unknown);
            scope.own.push(variable.clone());
            return None;
        }
        Some(whole.owned_by(variable).goal(Task::Holds(ty)))
    }

    /// Works off every goal. On failure the scope is of no further use.
    pub fn discharge(&mut self, scope: &mut Scope) -> Result<(), Obstacle> {
        while !scope.goals.is_empty() {
            let Err(obstacle) = self.sweep(scope, Effort::Certain).or_else(|_| self.sweep(scope, Effort::Tentative))
            else {
                continue;
            };
            if self.guess_extreme(scope) || scope.policy.may_choose() && self.choose_default(scope) {
                continue;
            }
            self.give_up(scope, obstacle.1)?;
            scope.goals.remove(obstacle.0);
        }
        for variable in std::mem::take(&mut scope.own) {
            let is_open = matches!(scope.knowledge(&variable), Knowledge::Unknown | Knowledge::Perhaps(_));
            if is_open && !is_inhabited(&self.machine, &type_of(&variable), &mut Vec::new()) {
                let (name, condition) = (name_of(&variable), self.text(&type_of(&variable)));
                let reason = Reason::Evidence(condition.clone());
                self.give_up(scope, Obstacle { parameter: Place::parameter(&name).parameter, condition, reason })?;
            }
        }
        match self.machine.exhausted() {
            Some(_) => Err(Obstacle { parameter: None, condition: "..".to_owned(), reason: Reason::TooLarge }),
            None => Ok(()),
        }
    }

    pub fn give_up(&self, scope: &mut Scope, obstacle: Obstacle) -> Result<(), Obstacle> {
        match scope.policy {
            Policy::Strict | Policy::Exact => return Err(obstacle),
            Policy::Lenient | Policy::Recover => scope.assumed.push(obstacle),
        }
        Ok(())
    }

    /// Tries each goal, or under `Tentative` each until one moves. If none does, returns the one most to blame.
    fn sweep(&mut self, scope: &mut Scope, effort: Effort) -> Result<(), (usize, Obstacle)> {
        let (mut position, mut moved, mut blamed) = (0, false, None::<(usize, Reason)>);
        while position < scope.goals.len() {
            let goal = scope.goals.remove(position);
            match self.advance(scope, &goal, effort) {
                Ok(smaller) => {
                    scope.goals.splice(position..position, smaller);
                    moved = true;
                    if effort == Effort::Tentative {
                        break;
                    }
                }
                Err(reason) => {
                    if matches!(blamed, None | Some((_, Reason::Waiting(_)))) {
                        blamed = Some((position, reason));
                    }
                    scope.goals.insert(position, goal);
                    position += 1;
                }
            }
        }
        match blamed.filter(|_| !moved) {
            None => Ok(()),
            Some((position, reason)) => {
                let goal = &scope.goals[position];
                let condition = self.condition_text(&goal.condition());
                Err((position, Obstacle { parameter: goal.origin.place.parameter.clone(), condition, reason }))
            }
        }
    }

    fn advance(&mut self, scope: &mut Scope, goal: &Goal, effort: Effort) -> Progress {
        if !self.machine.spend(1) {
            return Err(Reason::TooLarge);
        }
        match &goal.task {
            Task::Valid { variable, given } => self.validate(scope, &goal.origin, variable, given.as_ref(), effort),
            Task::Built { variable, given } => {
                self.call_validator(scope, &goal.origin, variable, given.as_ref(), effort)
            }
            Task::Encodes { raw, ty } => self.validate_encoding(scope, &goal.origin, (raw, ty), effort),
            Task::Holds(proposition) => self.require(scope, &goal.origin, proposition),
            Task::Equal { ty, left, right, wording } => {
                self.equate(scope, &goal.origin, ty, [left, right], wording, effort)
            }
        }
    }

    pub(super) fn is_mentioned(&self, scope: &Scope, variable: &Value) -> bool {
        scope.goals.iter().any(|goal| self.machine.contains(&goal.condition(), &|part| part.is(variable)))
    }

    /// Tries taking an unknown number as very large, which meets every `i < n`, or as 0, which meets every `n <= i`.
    fn guess_extreme(&mut self, scope: &mut Scope) -> bool {
        let is_open = |variable: &&Value| {
            self.machine.data_type(&type_of(variable)).is_some_and(|ty| self.is_nat(ty.id))
                && scope.knowledge(variable) == Knowledge::Unknown
                && self.is_mentioned(scope, variable)
        };
        let open: Vec<Value> = scope.own.iter().filter(is_open).cloned().collect();
        let policy = if scope.policy.may_choose() { Policy::Strict } else { Policy::Exact };
        for (variable, guess) in
            open.iter().flat_map(|variable| [(variable, Knowledge::Large), (variable, Knowledge::Least)])
        {
            if self.guesses_left == 0 {
                break;
            }
            let mut attempt = Scope { policy, ..scope.clone() };
            attempt.learn(variable, guess);
            if self.discharge(&mut attempt).is_ok() {
                *scope = Scope { policy: scope.policy, ..attempt };
                return true;
            }
            self.guesses_left = self.guesses_left.saturating_sub(1);
        }
        false
    }

    /// Takes the first constructor without fields for a variable that the values may have left open.
    fn choose_default(&mut self, scope: &mut Scope) -> bool {
        for variable in scope.own.clone() {
            let (Knowledge::Perhaps(slot), ty) = (scope.knowledge(&variable), type_of(&variable)) else { continue };
            let data = self.machine.data_type(&ty).filter(|data| data.indices().is_empty());
            let default = data.and_then(|data| {
                Some(data.construct(data.data().constructors.iter().position(|it| it.fields.is_empty())?, &[]))
            });
            let default = default.filter(|_| self.is_mentioned(scope, &variable));
            if let Some(Ok(default)) = default.map(|default| self.compute(scope, &default, &ty)) {
                self.settle(scope, &variable, slot, default);
                return true;
            }
        }
        false
    }

    /// Makes a variable known: what its slot holds, or else `default`.
    pub(super) fn settle(&mut self, scope: &mut Scope, variable: &Value, slot: Local, default: Expression) {
        let (ty, held, settled) = (self.layout(&type_of(variable)), self.locals.fresh(), self.locals.fresh());
        let arms = vec![arm(SOME, vec![held], Expression::Local(held)), arm(NONE, Vec::new(), default)];
        let value = code::matching(Expression::Local(slot), &code::option_of(ty.clone()), arms, &ty);
        scope.steps.push(Step::Let(settled, value));
        scope.learn(variable, Knowledge::Known(settled));
    }
}
