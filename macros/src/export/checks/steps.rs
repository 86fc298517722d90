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

    /// As [`Planner::sequence`], for steps that cannot fail. A validator then runs only if its result is used.
    pub fn sequence_sure(&mut self, steps: Vec<Step>, last: Expression, result: &Type) -> Expression {
        let mut lazy = Vec::new();
        for step in steps {
            let Step::Try(attempt) = step else {
                lazy.push(step);
                continue;
            };
            for (position, (output, ty)) in attempt.outputs.iter().enumerate() {
                let outputs: Vec<_> = attempt.outputs.iter().map(|(_, ty)| (self.locals.fresh(), ty.clone())).collect();
                let wanted = Expression::Local(outputs[position].0);
                let own = Step::Try(Box::new(Attempt { outputs, error: self.locals.fresh(), ..(*attempt).clone() }));
                lazy.push(Step::Let(*output, self.sequence(vec![own], wanted, ty, &|_| Expression::Unreachable)));
            }
        }
        self.sequence(lazy, last, result, &|_| Expression::Unreachable)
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
