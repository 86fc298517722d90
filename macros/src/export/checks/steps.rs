//! Straight-line code that may fail.

use super::Planner;
use crate::export::code::{self, ERR, OK, arm};
use crate::ir::{Constructor, Expression, Local, Type};

#[derive(Clone)]
pub enum Step {
    Let(Local, Expression),
    /// Takes a tuple of type `ty` apart.
    Unpack {
        whole: Expression,
        ty: Type,
        parts: Vec<Local>,
    },
    Require {
        test: Expression,
        violation: Expression,
    },
    /// Goes on with the tuple in the `Ok` of a `Result`. `violation` is made from `error`.
    Try(Box<Attempt>),
}

#[derive(Clone)]
pub struct Attempt {
    pub attempt: Expression,
    pub outputs: Vec<(Local, Type)>,
    pub error: Local,
    pub violation: Expression,
    /// The validator that `attempt` calls, if it is such a call.
    pub validator: Option<usize>,
}

impl Planner<'_, '_, '_> {
    /// Whether any value makes the steps fail.
    pub fn can_fail(&self, steps: &[Step]) -> bool {
        let (fails, calls) = summary(steps);
        fails || self.validators.can_fail(calls)
    }

    /// The steps and then `last`, as an expression of type `result`. `fail` turns a violation into one.
    pub fn sequence(
        &mut self,
        steps: Vec<Step>,
        last: Expression,
        result: &Type,
        fail: &dyn Fn(Expression) -> Expression,
    ) -> Expression {
        steps.into_iter().rev().fold(last, |rest, step| match step {
            Step::Let(local, value) => code::bind(local, value, rest),
            Step::Unpack { whole, ty, parts } => {
                code::matching(whole, &ty, vec![arm(Constructor::Tuple, parts, rest)], result)
            }
            Step::Require { test, violation } => code::choose(test, rest, fail(violation), result),
            Step::Try(step) => {
                let Attempt { attempt, outputs, error, violation, .. } = *step;
                let (parts, types) = outputs.into_iter().unzip();
                let (whole, ty) = (self.locals.fresh(), code::tuple_of(types));
                let rest =
                    code::matching(Expression::Local(whole), &ty, vec![arm(Constructor::Tuple, parts, rest)], result);
                let arms = vec![arm(OK, vec![whole], rest), arm(ERR, vec![error], fail(violation))];
                code::matching(attempt, &self.context.support.checked(ty), arms, result)
            }
        })
    }

    /// The same values from steps that are sure to pass: nothing is tested, and only what is used is computed.
    pub fn without_tests(&mut self, steps: Vec<Step>) -> Vec<Step> {
        let mut kept = Vec::new();
        for step in steps {
            match step {
                Step::Require { .. } => {}
                Step::Let(..) | Step::Unpack { .. } => kept.push(step),
                Step::Try(attempt) => {
                    let (outputs, types): (Vec<Local>, Vec<Type>) = attempt.outputs.into_iter().unzip();
                    let (whole, passed, ty) = (self.locals.fresh(), self.locals.fresh(), code::tuple_of(types));
                    let arms = vec![arm(OK, vec![passed], Expression::Local(passed))];
                    let checked = self.context.support.checked(ty.clone());
                    kept.push(Step::Let(whole, code::matching(attempt.attempt, &checked, arms, &ty)));
                    for (position, output) in outputs.iter().enumerate() {
                        let parts = self.locals.several(outputs.len());
                        let arms = vec![arm(Constructor::Tuple, parts.clone(), Expression::Local(parts[position]))];
                        let part = code::matching(Expression::Local(whole), &ty, arms, &ty.arguments()[position]);
                        kept.push(Step::Let(*output, part));
                    }
                }
            }
        }
        kept
    }

    /// The steps and then `last`, as a `Result<success, Violation>`.
    pub fn sequence_checked(&mut self, steps: Vec<Step>, last: Expression, success: Type) -> Expression {
        let result = self.context.support.checked(success);
        let last = code::construct(OK, &result, vec![last]);
        self.sequence(steps, last, &result, &|violation| code::construct(ERR, &result, vec![violation]))
    }
}

/// Whether the steps can fail by themselves, and the validators that they call.
pub(super) fn summary(steps: &[Step]) -> (bool, Vec<usize>) {
    let (mut fails, mut calls) = (false, Vec::new());
    for step in steps {
        match step {
            Step::Let(..) | Step::Unpack { .. } => {}
            Step::Require { .. } => fails = true,
            Step::Try(attempt) => match attempt.validator {
                Some(validator) => calls.push(validator),
                None => fails = true,
            },
        }
    }
    (fails, calls)
}
