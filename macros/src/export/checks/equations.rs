//! Equations: a test if both sides can be computed, and otherwise a way to learn erased variables.

use datatt_checker::kernel::{Primitive, Role, Value, ValueKind};

use super::schedule::{Effort, Progress};
use super::scope::{Origin, Task, Wording};
use super::steps::Attempt;
use super::{Knowledge, Planner, Reason, Scope, Step, type_of};
use crate::export::code::{self, ERR, OK};
use crate::ir::{Expression, Intrinsic, Literal, Local, Type};

/// A numeral of a type other than `Nat` is taken apart one successor at a time, up to this many.
const LONGEST_COUNT: u32 = 64;

/// How to get at the unknowns in one side of an equation, given the value of the other.
enum Inverse {
    Variable(Value),
    /// The side is `rest + operand` or `rest * operand`.
    Arithmetic {
        intrinsic: Intrinsic,
        operand: Expression,
        rest: Value,
    },
    Constructor {
        index: usize,
        fields: Vec<Value>,
    },
    Tuple(Vec<Value>),
}

impl Planner<'_, '_, '_> {
    pub(super) fn equate(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        ty: &Value,
        [left, right]: [&Value; 2],
        wording: &Wording,
        effort: Effort,
    ) -> Progress {
        let is_trivial = self.machine.is_proposition(ty)
            || self.is_given(left, Some(right))
            || self.holds_when_least(scope, left, right);
        if is_trivial || self.holds_when_large(scope, left, right) || self.holds_when_large(scope, right, left) {
            return Ok(Vec::new());
        }
        if self.machine.is_irrelevant(ty) {
            return Err(Reason::Incomparable(self.text(ty)));
        }
        let (known, pattern, reason) = match (self.compute(scope, left, ty), self.compute(scope, right, ty)) {
            (Ok(left), Ok(right)) => {
                let test = self.compare(ty, [left, right])?;
                let violation = self.report(scope, wording, &origin.place);
                scope.steps.push(Step::Require { test, violation });
                return Ok(Vec::new());
            }
            (Ok(known), Err(reason)) => (known, right, reason),
            (Err(reason), Ok(known)) => (known, left, reason),
            (Err(reason), Err(_)) => return Err(reason),
        };
        let inverse = match reason {
            Reason::Undetermined(_) => self.inverse(scope, pattern, ty, effort).ok_or(reason)?,
            _ => return Err(reason),
        };
        let (whole, local) = (self.variable("value".into(), ty.clone()), self.locals.fresh());
        let mut attempt = scope.clone();
        attempt.steps.push(Step::Let(local, known));
        attempt.learn(&whole, Knowledge::Known(local));
        let equations = self.invert(&mut attempt, (&whole, local), inverse, &mut |planner| {
            planner.report(scope, wording, &origin.place)
        })?;
        let wording = if equations.is_empty() {
            wording.clone()
        } else {
            Wording::Made(self.report(scope, wording, &origin.place))
        };
        *scope = attempt;
        let goal =
            |(left, right): (Value, Value)| Task::Equal { ty: type_of(&left), left, right, wording: wording.clone() };
        Ok(equations.into_iter().map(|equation| origin.goal(goal(equation))).collect())
    }

    /// Whether the equation is `n <= e` for an `n` that is taken as 0.
    fn holds_when_least(&self, scope: &Scope, side: &Value, other: &Value) -> bool {
        let is_least = |number: &Value| scope.knowledge(&self.machine.resolve(number)) == Knowledge::Least;
        self.is_true(other)
            && self.variables_in(side).iter().any(is_least)
            && matches!(self.primitive_call(side), Some((Primitive::LessEqual, small, _)) if is_least(&small))
    }

    pub(super) fn is_true(&self, truth: &Value) -> bool {
        matches!(self.machine.resolve(truth).kind(), ValueKind::Construct(id, _) if id.index == 1)
    }

    /// Whether the equation is `e < n + k` for a large `n`, or ties an unknown to a large number and makes it one too.
    fn holds_when_large(&mut self, scope: &mut Scope, side: &Value, other: &Value) -> bool {
        let is_large = |variable: &Value| scope.knowledge(variable) == Knowledge::Large;
        if !self.variables_in(side).iter().any(is_large) {
            return false;
        }
        let base = |number: &Value| self.machine.briefly(|| self.machine.offset(number).base).flatten();
        if base(side).is_some_and(|base| is_large(&base)) {
            let follows = base(other).filter(|base| scope.owns(base) && scope.knowledge(base) == Knowledge::Unknown);
            return follows.map(|base| scope.learn(&base, Knowledge::Large)).is_some();
        }
        match self.primitive_call(side) {
            Some((Primitive::Less | Primitive::LessEqual, small, large)) if self.is_true(other) => {
                base(&large).is_some_and(|base| is_large(&base)) && !self.variables_in(&small).iter().any(is_large)
            }
            _ => false,
        }
    }

    /// The operation on `Nat` that a value is, once the functions around it are unfolded, and its operands.
    fn primitive_call(&self, value: &Value) -> Option<(Primitive, Value, Value)> {
        let mut value = self.machine.resolve(value);
        loop {
            let (id, _, arguments) = value.as_call()?;
            if let (Role::Primitive { operation, .. }, [left, right]) =
                (self.machine.declaration(id)?.role(), arguments)
            {
                return Some((operation, left.clone(), right.clone()));
            }
            value = self.machine.resolve(&self.machine.unfold(&value).filter(|_| self.machine.spend(1))?);
        }
    }

    fn inverse(&mut self, scope: &Scope, pattern: &Value, ty: &Value, effort: Effort) -> Option<Inverse> {
        if let Some((operation @ (Primitive::Add | Primitive::Multiply), left, right)) = self.primitive_call(pattern) {
            let intrinsic = if operation == Primitive::Add { Intrinsic::Add } else { Intrinsic::Multiply };
            let (operand, rest) = match (self.compute(scope, &left, ty), self.compute(scope, &right, ty)) {
                (Ok(operand), _) => (operand, right),
                (_, Ok(operand)) => (operand, left),
                _ if intrinsic == Intrinsic::Add && self.is_given(&left, Some(&right)) => {
                    let operand = Expression::Literal(Literal::Nat(2u8.into()));
                    return Some(Inverse::Arithmetic { intrinsic: Intrinsic::Multiply, operand, rest: left });
                }
                _ => return None,
            };
            // A factor of 0 leaves the other one open, so every other source of it goes first.
            let is_certain = intrinsic == Intrinsic::Add
                || matches!(&operand, Expression::Literal(Literal::Nat(factor)) if factor.bits() > 0);
            let may_choose = effort == Effort::Tentative && scope.policy.may_choose();
            return (is_certain || may_choose).then_some(Inverse::Arithmetic { intrinsic, operand, rest });
        }
        let pattern = self.machine.briefly(|| self.machine.whnf(pattern))?;
        Some(match pattern.kind() {
            ValueKind::Variable(_)
                if matches!(scope.knowledge(&pattern), Knowledge::Unknown | Knowledge::Perhaps(_)) =>
            {
                Inverse::Variable(pattern)
            }
            ValueKind::Numeral { data, count, base: Some(base) } if self.is_nat(*data) => {
                let operand = Expression::Literal(Literal::Nat(count.clone()));
                Inverse::Arithmetic { intrinsic: Intrinsic::Add, operand, rest: base.clone() }
            }
            ValueKind::Numeral { data, count, base: base @ Some(_) } if *count <= LONGEST_COUNT.into() => {
                let index = self.machine.declaration(*data)?.data()?.successor?;
                Inverse::Constructor { index, fields: vec![Value::numeral(*data, count - 1u8, base.clone())] }
            }
            ValueKind::Construct(id, _) => {
                Inverse::Constructor { index: id.index, fields: self.machine.fields(&pattern)?.to_vec() }
            }
            ValueKind::Tuple(components) => Inverse::Tuple(components.to_vec()),
            _ => return None,
        })
    }

    /// Takes a known value apart, and returns its parts, each with what it must equal.
    fn invert(
        &mut self,
        scope: &mut Scope,
        (whole, local): (&Value, Local),
        inverse: Inverse,
        report: &mut dyn FnMut(&mut Self) -> Expression,
    ) -> Result<Vec<(Value, Value)>, Reason> {
        let (ty, value) = (type_of(whole), || Expression::Local(local));
        let (binders, locals, patterns) = match inverse {
            Inverse::Variable(variable) => {
                let Knowledge::Perhaps(slot) = scope.knowledge(&variable) else {
                    scope.learn(&variable, Knowledge::Known(local));
                    return Ok(Vec::new());
                };
                self.settle(scope, &variable, slot, value());
                return Ok(vec![(whole.clone(), variable)]);
            }
            Inverse::Arithmetic { intrinsic, operand, rest } => {
                let apply = |intrinsic, left, right| Expression::Intrinsic {
                    intrinsic,
                    ty: Type::NAT,
                    arguments: vec![left, right],
                };
                let (known, part, variable) =
                    (self.locals.fresh(), self.locals.fresh(), self.variable("value".into(), ty));
                let (undo, test) = match intrinsic {
                    Intrinsic::Add => {
                        (Intrinsic::Subtract, apply(Intrinsic::LessEqual, Expression::Local(known), value()))
                    }
                    _ => {
                        let remainder = apply(Intrinsic::Remainder, value(), Expression::Local(known));
                        (
                            Intrinsic::Divide,
                            apply(Intrinsic::Equal, remainder, Expression::Literal(Literal::Nat(0u8.into()))),
                        )
                    }
                };
                scope.steps.extend([
                    Step::Let(known, operand),
                    Step::Require { test, violation: report(self) },
                    Step::Let(part, apply(undo, value(), Expression::Local(known))),
                ]);
                scope.learn(&variable, Knowledge::Known(part));
                return Ok(vec![(variable, rest)]);
            }
            Inverse::Tuple(patterns) => {
                let binders = self.machine.components(&ty).ok_or(Reason::TooLarge)?;
                let locals = self.unpack(scope, whole, &binders);
                (binders, locals, patterns)
            }
            Inverse::Constructor { index, fields } => {
                let violation = report(self);
                let locals = self.expect_constructor(scope, (&ty, local), index, violation).ok_or(Reason::TooLarge)?;
                (self.machine.data_type(&ty).ok_or(Reason::TooLarge)?.fields(index), locals, fields)
            }
        };
        let (mut binders, mut equations) = (binders, Vec::new());
        for (local, pattern) in locals.into_iter().zip(patterns) {
            let (part, _) = self.open_next(&mut binders).ok_or(Reason::TooLarge)?;
            match local {
                _ if self.machine.is_proposition(&type_of(&part)) => continue,
                Some(local) => scope.learn(&part, Knowledge::Known(local)),
                None => return Err(Reason::Incomparable(self.text(&ty))),
            }
            equations.push((part, pattern));
        }
        Ok(equations)
    }

    /// Requires a value to be built by one constructor, and returns the local of each field that has one.
    fn expect_constructor(
        &mut self,
        scope: &mut Scope,
        (ty, value): (&Value, Local),
        index: usize,
        violation: Expression,
    ) -> Option<Vec<Option<Local>>> {
        let data = self.machine.data_type(ty)?;
        let shape = self.analyse(&data, &Type::UNIT)?.fields.swap_remove(index);
        let outputs: Vec<(Local, Type)> = shape.iter().flatten().cloned().collect();
        let result = self.context.support.checked(code::tuple_of(outputs.iter().map(|(_, ty)| ty.clone()).collect()));
        let analysis = self.analyse(&data, &result)?;
        let arm = |(constructor, fields): (usize, &Vec<Option<(Local, Type)>>)| match constructor == index {
            true => {
                let fields = fields.iter().flatten().map(|(local, _)| Expression::Local(*local));
                code::construct(OK, &result, vec![Expression::Tuple(fields.collect())])
            }
            false => code::construct(ERR, &result, vec![violation.clone()]),
        };
        let arms = analysis.fields.iter().enumerate().map(arm).collect();
        let (attempt, error) = (analysis.finish(Expression::Local(value), arms), self.locals.fresh());
        let violation = Expression::Local(error);
        scope.steps.push(Step::Try(Box::new(Attempt { attempt, outputs, error, violation, validator: None })));
        Some(shape.into_iter().map(|field| Some(field?.0)).collect())
    }
}
