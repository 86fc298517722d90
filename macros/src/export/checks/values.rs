//! The goal that a value is valid, by the form of its type.

use datatt_checker::kernel::{Binders, Value, ValueKind};

use super::schedule::{Effort, Progress};
use super::scope::{Goal, Origin, Segment, Task};
use super::{Knowledge, Planner, Reason, Scope, Step, name_of, type_of};
use crate::export::invariants::{has_value_arguments, is_inhabited};
use crate::ir::{Expression, Local};
use crate::lower::sole_component;

/// A field of a value that is being taken apart.
pub(super) struct Part {
    pub variable: Value,
    pub local: Option<Local>,
    pub origin: Origin,
}

impl Planner<'_, '_, '_> {
    pub(super) fn validate(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        variable: &Value,
        given: Option<&Value>,
        effort: Effort,
    ) -> Progress {
        let written = type_of(variable);
        if given.is_some_and(|given| self.is_witnessed(scope, &written, given)) {
            return Ok(Vec::new());
        }
        let (ty, given) = (self.machine.whnf(&written), given.map(|given| self.machine.whnf(given)));
        match ty.kind() {
            _ if self.is_proof(&ty) => Ok(vec![origin.goal(Task::Holds(written))]),
            ValueKind::TupleType(binders) => {
                let locals = self.unpack(scope, variable, binders);
                let given = given.and_then(|given| match given.kind() {
                    ValueKind::TupleType(given) if given.telescope.len() == binders.telescope.len() => {
                        Some(given.clone())
                    }
                    _ => None,
                });
                Ok(self.validate_components(scope, origin, binders.clone(), given, locals))
            }
            ValueKind::FunctionType(..) => self.guard(scope, origin, variable, &ty),
            ValueKind::ReprType(inner) => Ok(self.validate_as(scope, origin, variable, inner.clone(), None)),
            _ => {
                let data = self.machine.data_type(&ty).ok_or_else(|| Reason::Opaque(self.text(&written)))?;
                let given = given.filter(|given| given.as_call().is_some_and(|(id, ..)| id == data.id));
                let (Some(carrier), Some(parts)) = (self.machine.carrier(&ty), &data.declaration.representation) else {
                    return self.call_validator(scope, origin, variable, given.as_ref(), effort);
                };
                if let Some(goals) = self.validate_derived(scope, origin, (variable, &data), &carrier, given.as_ref()) {
                    return Ok(goals);
                }
                let given_carrier = given.as_ref().and_then(|given| self.machine.carrier(given));
                let mut goals = Vec::new();
                if parts.induction.is_some() || self.context.invariants.in_carrier(&self.machine, data.id) {
                    goals = self.validate_as(scope, origin, variable, carrier, given_carrier);
                }
                if parts.induction.is_none() && !data.arguments.is_empty() {
                    // The view of a Rust carrier is trusted with all that does not depend on the arguments.
                    let is_closed = !has_value_arguments(&self.machine, data.data());
                    let given = given.or_else(|| is_closed.then(|| self.forgetting_arguments(&ty)));
                    goals.push(origin.goal(Task::Built { variable: variable.clone(), given }));
                }
                Ok(goals)
            }
        }
    }

    /// The goal for the same value under another type.
    pub(super) fn validate_as(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        variable: &Value,
        ty: Value,
        given: Option<Value>,
    ) -> Vec<Goal> {
        let alias = self.variable(name_of(variable), ty);
        scope.learn(&alias, scope.knowledge(variable));
        self.part_goal(origin, &alias, given).into_iter().collect()
    }

    /// The local of each component of a known tuple that has one.
    pub fn unpack(&mut self, scope: &mut Scope, tuple: &Value, binders: &Binders) -> Vec<Option<Local>> {
        let (whole, is_sole) = (scope.local(tuple), sole_component(&binders.telescope).is_some());
        let mut local = || if is_sole { whole } else { Some(self.locals.fresh()) };
        let locals: Vec<_> =
            binders.telescope.iter().map(|it| if it.mode.is_ghost() { None } else { local() }).collect();
        if let (Some(whole), false) = (whole, is_sole) {
            let (ty, parts) = (self.layout(&type_of(tuple)), locals.iter().flatten().copied().collect());
            scope.steps.push(Step::Unpack { whole: Expression::Local(whole), ty, parts });
        }
        locals
    }

    fn validate_components(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        mut binders: Binders,
        mut given: Option<Binders>,
        locals: Vec<Option<Local>>,
    ) -> Vec<Goal> {
        let is_sole = sole_component(&binders.telescope).is_some();
        let (mut goals, mut present) = (Vec::new(), 0);
        for local in locals {
            let Some((variable, _)) = self.open_next(&mut binders) else { break };
            let segment = local.filter(|_| !is_sole).map(|_| Segment::Field(present.to_string()));
            present += usize::from(local.is_some());
            let origin = Origin { place: origin.place.then(segment), position: None, ..origin.clone() };
            goals.extend(self.validate_part(scope, Part { variable, local, origin }, given.as_mut()));
        }
        goals
    }

    /// The goal for one field. `given` are the fields that the value is known to have, and moves on by one.
    pub(super) fn validate_part(&mut self, scope: &mut Scope, part: Part, given: Option<&mut Binders>) -> Option<Goal> {
        let Part { variable, local, origin } = part;
        let ty = type_of(&variable);
        let local = local.filter(|_| !self.machine.is_irrelevant(&ty));
        let given = given.and_then(|given| {
            let given_type = given.next_type(&self.machine)?;
            // What was erased may have been any value, not just the one that the check will settle on.
            let is_same = local.is_some() || self.is_proof(&ty);
            let value = if is_same { variable.clone() } else { self.variable(name_of(&variable), given_type.clone()) };
            given.push(&self.machine, value);
            Some(given_type)
        });
        match local {
            Some(local) => {
                scope.learn(&variable, Knowledge::Known(local));
                self.part_goal(&origin, &variable, given)
            }
            None if self.is_proof(&ty) && self.is_given(&ty, given.as_ref()) => None,
            None => self.erased_goal(scope, &origin, &variable),
        }
    }

    /// A named type with a new variable, of which nothing is known, for each argument that `keep` refuses.
    pub fn forgetting(&mut self, ty: &Value, keep: impl Fn(&Self, usize, &Value) -> bool) -> Value {
        let Some((id, _, arguments)) = ty.as_call() else { return ty.clone() };
        let header = self.machine.declaration(id).and_then(|it| it.parameters().cloned()).unwrap_or_default();
        let mut binders = Binders::new(header, Default::default());
        let mut forgotten = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            if keep(self, position, argument) {
                binders.push(&self.machine, argument.clone());
                forgotten.push(argument.clone());
            } else {
                forgotten.extend(self.open_next(&mut binders).map(|(variable, _)| variable));
            }
        }
        Value::global(id).family(forgotten)
    }

    fn forgetting_arguments(&mut self, ty: &Value) -> Value {
        self.forgetting(ty, |planner, _, argument| !planner.restricts(argument))
    }

    /// Whether `ty` is `given` but for unknowns that nothing else is said of. The value then shows that they exist.
    fn is_witnessed(&mut self, scope: &mut Scope, ty: &Value, given: &Value) -> bool {
        let mut witnessed = Vec::new();
        let fits = self.is_covered(scope, ty, given, &mut witnessed, true);
        if fits {
            scope.own.retain(|own| !witnessed.iter().any(|other| other.is(own)));
            witnessed.iter().for_each(|variable| scope.learn(variable, Knowledge::Hidden));
        }
        fits
    }

    /// Whether it is an unknown of which only some value must exist, and no other goal says which.
    pub(super) fn is_free(&self, scope: &Scope, variable: &Value) -> bool {
        scope.owns(variable)
            && scope.knowledge(variable) == Knowledge::Unknown
            && !scope.wanted.iter().any(|other| other.is(variable))
            && !self.is_mentioned(scope, variable)
    }

    /// Inside an `Option` there may be no value to show anything, so `is_present` is then false.
    fn is_covered(
        &self,
        scope: &Scope,
        ty: &Value,
        given: &Value,
        witnessed: &mut Vec<Value>,
        is_present: bool,
    ) -> bool {
        let ty = self.as_instance_of(ty, given);
        let (Some((id, _, arguments)), Some((other, _, given))) = (ty.as_call(), given.as_call()) else { return false };
        let covers = |(argument, given): (&Value, &Value)| {
            let argument = self.machine.resolve(argument);
            if self.is_given(&argument, Some(given)) {
                return true;
            }
            if given.as_variable().is_none() {
                return self.is_covered(scope, &argument, given, witnessed, false);
            }
            let is_free = self.is_free(scope, &argument)
                && !witnessed.iter().any(|other| other.is(&argument))
                && (is_present || is_inhabited(&self.machine, &type_of(&argument), &mut Vec::new()));
            witnessed.push(argument);
            is_free
        };
        id == other && arguments.iter().zip(given).all(covers)
    }

    /// `ty` with aliases unfolded until it has the head of `other`, if it ever does.
    fn as_instance_of(&self, ty: &Value, other: &Value) -> Value {
        let head = |value: &Value| value.as_call().map(|(id, ..)| id);
        let mut ty = self.machine.resolve(ty);
        while head(&ty) != head(other)
            && self.machine.spend(1)
            && let Some(unfolded) = self.machine.unfold(&ty)
        {
            ty = self.machine.resolve(&unfolded);
        }
        ty
    }
}
