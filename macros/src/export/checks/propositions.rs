//! Propositions as tests.

use super::schedule::Progress;
use super::scope::{Origin, Task, Wording};
use super::{Planner, Reason, Scope, Step, type_of};
use crate::export::code::{self};
use crate::export::invariants::is_identified_by_representation;
use crate::ir::{Expression, Type};
use datatt_checker::kernel::{Value, ValueKind};

impl Planner<'_, '_, '_> {
    pub(super) fn require(&mut self, scope: &mut Scope, origin: &Origin, proposition: &Value) -> Progress {
        match self.machine.whnf(proposition).kind() {
            ValueKind::Equation { ty, left, right } => {
                let wording = Wording::About(proposition.clone(), [self.operands(left), self.operands(right)].concat());
                Ok(vec![origin.goal(Task::Equal { ty: ty.clone(), left: left.clone(), right: right.clone(), wording })])
            }
            ValueKind::TupleType(binders) => {
                let (mut binders, mut goals) = (binders.clone(), Vec::new());
                while let Some((part, _)) = self.open_next(&mut binders) {
                    goals.extend(self.erased_goal(scope, origin, &part));
                }
                Ok(goals)
            }
            _ => {
                let test = self.decide(scope, proposition)?;
                let violation = self.report(scope, &Wording::About(proposition.clone(), Vec::new()), &origin.place);
                scope.steps.push(Step::Require { test, violation });
                Ok(Vec::new())
            }
        }
    }

    /// Whether a proposition holds, as a `bool`. A function type is an implication, and so a negation too.
    fn decide(&mut self, scope: &Scope, proposition: &Value) -> Result<Expression, Reason> {
        let normal = self.machine.whnf(proposition);
        match normal.kind() {
            ValueKind::Equation { ty, left, right } => {
                let sides = [self.compute(scope, left, ty)?, self.compute(scope, right, ty)?];
                self.compare(ty, sides)
            }
            ValueKind::TupleType(binders) | ValueKind::FunctionType(binders, _) => {
                let (mut binders, mut tests) = (binders.clone(), Vec::new());
                while let Some((part, _)) = self.open_next(&mut binders) {
                    if !self.is_proof(&type_of(&part)) {
                        return Err(Reason::Quantified);
                    }
                    tests.push(self.decide(scope, &type_of(&part))?);
                }
                let ValueKind::FunctionType(_, result) = normal.kind() else { return Ok(code::all(tests)) };
                let conclusion = self.decide(scope, &self.machine.evaluate(result, &binders.frames))?;
                Ok(code::choose(code::all(tests), conclusion, code::boolean(true), &Type::BOOL))
            }
            _ if self.machine.is_proposition(&normal) => Ok(code::boolean(false)),
            _ => Err(Reason::Evidence(self.text(proposition))),
        }
    }

    pub(super) fn compare(&mut self, ty: &Value, [left, right]: [Expression; 2]) -> Result<Expression, Reason> {
        if self.is_bool(ty) {
            let (held, negated) = (self.locals.fresh(), |test| {
                code::choose(test, code::boolean(false), code::boolean(true), &Type::BOOL)
            });
            let same = code::choose(right, Expression::Local(held), negated(Expression::Local(held)), &Type::BOOL);
            return Ok(code::bind(held, left, same));
        }
        let layout = self.layout(ty);
        let mut carrier = self.machine.whnf(ty);
        while let (Some(data), Some(inner)) = (self.machine.data_type(&carrier), self.machine.carrier(&carrier)) {
            if data.declaration.representation.as_ref().is_some_and(|parts| parts.induction.is_none()) {
                self.context.compare_through_view(&layout, data.id);
            }
            carrier = self.machine.whnf(&inner);
        }
        let is_identified = is_identified_by_representation(&self.machine, ty, &mut Vec::new());
        let test = is_identified.then(|| self.context.equality(&layout, left, right)).flatten();
        test.ok_or_else(|| Reason::Incomparable(self.text(ty)))
    }
}
