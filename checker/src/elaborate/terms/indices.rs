//! An index with an unknown inside a sum, such as `1 + ?n`, which unification alone cannot settle.

use super::waiting::match_heads;
use super::{Context, Elaborator, Typed};
use crate::diagnostic::Location;
use crate::elaborate::Outcome;
use crate::elaborate::holes::Postponed;
use crate::kernel::*;
use num_bigint::BigUint;
use std::rc::Rc;

/// `coefficient * unknown`, plus the `known` parts, each with its factor.
#[derive(Default)]
struct Sum {
    unknown: Option<Value>,
    coefficient: BigUint,
    known: Vec<(BigUint, Value)>,
}

impl Elaborator<'_, '_> {
    /// The term's type fits but for the equations postponed from `start` on. If one of those is about arithmetic, the
    /// term may yet need a cast, so it waits, and the equations are only hints.
    pub(super) fn await_indices(
        &mut self,
        context: &Context,
        typed: Typed,
        expected: &Value,
        start: usize,
        location: Location,
    ) -> Term {
        let is_arithmetic = |equation: &Postponed| {
            [&equation.left, &equation.right].into_iter().any(|side| self.arithmetic_call(side).is_some())
        };
        if !self.holes.postponed.borrow().iter().skip(start).any(is_arithmetic) {
            return typed.term;
        }
        self.holes.postponed.borrow_mut().iter_mut().skip(start).for_each(|equation| equation.site = None);
        self.defer_fitting(context, typed, expected, location)
    }

    /// Fits a term that has waited. An unknown that nothing else has told is worked out from its sum.
    pub(super) fn fit_now(
        &mut self,
        context: &Context,
        typed: Typed,
        expected: &Value,
        location: Location,
    ) -> Outcome<Term> {
        let start = self.holes.postponed.borrow().len();
        self.unify(context, &typed.ty, expected, location);
        let equations = self.holes.postponed.borrow_mut().split_off(start);
        for Postponed { left, right, .. } in &equations {
            if !self.machine.tentatively(|| match_heads(&self.machine, left, right)) {
                self.solve_sum(left, right, location).or_else(|| self.solve_sum(right, left, location));
            }
        }
        if self.unify(context, &typed.ty, expected, location) {
            return Ok(typed.term);
        }
        self.cast_by_arithmetic(context, &typed, expected, location)
            .ok_or_else(|| self.mismatch(&context.frames, &typed.ty, expected, location))
    }

    /// A call of one of `Nat`'s own operations that gives a number, perhaps under an offset.
    fn arithmetic_call(&self, value: &Value) -> Option<(Primitive, Vec<Value>)> {
        let value = self.machine.resolve(value);
        if let ValueKind::Numeral { base, .. } = value.kind() {
            return self.arithmetic_call(base.as_ref()?);
        }
        let (id, _, arguments) = value.as_call()?;
        let Role::Primitive { operation, .. } = self.machine.declaration(id)?.role() else { return None };
        let is_test = matches!(operation, Primitive::Less | Primitive::LessEqual | Primitive::Equal);
        (!is_test).then(|| (operation, arguments.to_vec()))
    }

    /// Gives the unknown the only value with which `flexible` could be `total`.
    fn solve_sum(&mut self, flexible: &Value, total: &Value, location: Location) -> Option<()> {
        let mut sum = Sum::default();
        self.read_sum(flexible, 1u32.into(), &mut sum).filter(|()| !self.has_holes(total))?;
        let (unknown, data) = (sum.unknown?, self.prelude(None, "Nat", location).ok()?);
        let [sub, mul, div] = ["sub", "mul", "div"].map(|name| self.prelude(Some("nat"), name, location).ok());
        let call = |function: Option<GlobalId>, left, right| {
            Some(self.machine.apply(&Value::global(function?), Rc::new([left, right])))
        };
        let scale = |function, value, factor: BigUint| match factor == 1u32.into() {
            true => Some(value),
            false => call(function, value, Value::numeral(data, factor, None)),
        };
        let rest = sum
            .known
            .into_iter()
            .try_fold(total.clone(), |rest, (factor, part)| call(sub, rest, scale(mul, part, factor)?))?;
        let solution = scale(div, rest, sum.coefficient)?;
        self.machine.tentatively(|| self.machine.equal(&unknown, &solution)).then_some(())
    }

    fn read_sum(&self, value: &Value, factor: BigUint, sum: &mut Sum) -> Option<()> {
        let value = self.machine.resolve(value);
        let literal = |value: &Value| match self.machine.whnf(value).kind() {
            ValueKind::Numeral { count, base: None, .. } => Some(count.clone()),
            _ => None,
        };
        match value.kind() {
            _ if !self.has_holes(&value) => sum.known.push((factor, value)),
            ValueKind::Hole(..) => {
                let unknown = sum.unknown.get_or_insert_with(|| value.clone());
                self.machine.identical(unknown, &value).then(|| sum.coefficient += factor)?;
            }
            ValueKind::Numeral { data, count, base } => {
                sum.known.push((factor.clone(), Value::numeral(*data, count.clone(), None)));
                self.read_sum(base.as_ref()?, factor, sum)?;
            }
            _ => match self.arithmetic_call(&value)? {
                (Primitive::Add, parts) => {
                    parts.iter().try_for_each(|part| self.read_sum(part, factor.clone(), sum))?
                }
                (Primitive::Multiply, parts) => {
                    let (position, count) =
                        parts.iter().enumerate().find_map(|(at, part)| Some((at, literal(part)?)))?;
                    self.read_sum(&parts[1 - position], factor * count, sum)?;
                }
                _ => return None,
            },
        }
        Some(())
    }
}
