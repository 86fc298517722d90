//! Arithmetic on numerals without counting through them. Each shortcut is a consequence of the defining equations.

use super::reduce::Step;
use super::{Machine, Resource};
use crate::kernel::core::*;
use num_bigint::BigUint;
use std::rc::Rc;

/// A number as far as it is known: `count` more than a stuck term, or exactly `count`.
pub struct Offset {
    pub count: BigUint,
    pub base: Option<Value>,
}

/// An operation whose definition counts down an open argument is left stuck when that would take more steps.
const LONGEST_COUNTDOWN: u32 = 64;

impl Machine<'_> {
    pub fn offset(&self, number: &Value) -> Offset {
        let mut total = BigUint::ZERO;
        let mut rest = self.whnf(number);
        while let ValueKind::Numeral { count, base, .. } = rest.kind() {
            total += count;
            self.build_number(total.bits());
            match base {
                Some(base) if self.spend(1) => rest = self.whnf(base),
                Some(base) => return Offset { count: total, base: Some(base.clone()) },
                None => return Offset { count: total, base: None },
            }
        }
        Offset { count: total, base: Some(rest) }
    }

    /// The bound and the number of something written as `from_nat(k, _)`, if `k` is closed.
    ///
    /// Reducing such a call takes one successor off and leaves another such call, so it is never missed for long.
    pub(super) fn finite_literal(&self, value: &Value) -> Option<(Value, Value)> {
        let value = self.resolve(value);
        let (id, _, [bound, number, _]) = value.as_call()? else { return None };
        let is_literal = self.shortcuts && matches!(self.declaration(id)?.role(), Role::FromNumber);
        (is_literal && self.offset(number).base.is_none()).then(|| (bound.clone(), number.clone()))
    }

    /// `None` leaves the call to its definition.
    pub(super) fn step_primitive(
        &self,
        function: &Value,
        operation: Primitive,
        result: GlobalId,
        arguments: &[Value],
    ) -> Option<Step> {
        let ([left, right], true) = (arguments, self.shortcuts) else { return None };
        let call = |left: Value, right: Value| self.apply(function, Rc::new([left, right]));
        let (a, b) = (self.offset(left), self.offset(right));
        if a.base.is_none() && b.base.is_none() {
            return Some(self.compute(operation, result, a.count, b.count).map_or(Step::Stuck(None), Step::Reduced));
        }
        match operation {
            // `a + (b + k)` is `(a + b) + k`, whatever `a` is.
            Primitive::Add => Some(match b.base {
                None if a.count == BigUint::ZERO => Step::Reduced(Value::numeral(result, b.count, Some(left.clone()))),
                None => Step::Reduced(Value::numeral(result, a.count + b.count, a.base)),
                Some(_) if b.count == BigUint::ZERO => Step::Stuck(None),
                Some(base) => Step::Reduced(Value::numeral(result, b.count, Some(call(left.clone(), base)))),
            }),
            // A common number of successors cancels.
            Primitive::Subtract | Primitive::Less | Primitive::LessEqual | Primitive::Equal => {
                let common = (&a.count).min(&b.count).clone();
                let normal = self.whnf(left);
                let (ValueKind::Numeral { data, .. }, true) = (normal.kind(), common.bits() > 0) else {
                    return None;
                };
                let lowered = |side: Offset| Value::numeral(*data, side.count - &common, side.base);
                Some(Step::Reduced(call(lowered(a), lowered(b))))
            }
            Primitive::Multiply | Primitive::Power if b.base.is_some() => None,
            Primitive::Multiply | Primitive::Power => (b.count > LONGEST_COUNTDOWN.into()).then_some(Step::Stuck(None)),
            _ => (a.count > LONGEST_COUNTDOWN.into()).then_some(Step::Stuck(None)),
        }
    }

    fn compute(&self, operation: Primitive, result: GlobalId, a: BigUint, b: BigUint) -> Option<Value> {
        let truth = |holds: bool| {
            Value::new(ValueKind::Construct(ConstructorId { data: result, index: holds.into() }, Rc::new([])))
        };
        let number = match operation {
            Primitive::Less => return Some(truth(a < b)),
            Primitive::LessEqual => return Some(truth(a <= b)),
            Primitive::Equal => return Some(truth(a == b)),
            Primitive::Add => a + b,
            Primitive::Subtract if a < b => BigUint::ZERO,
            Primitive::Subtract => a - b,
            Primitive::Multiply => self.afford(a.bits() + b.bits()).then(|| a * b)?,
            Primitive::Divide if b == BigUint::ZERO => b,
            Primitive::Divide => self.afford(a.bits()).then(|| a / b)?,
            Primitive::Remainder if b == BigUint::ZERO => a,
            Primitive::Remainder => self.afford(a.bits()).then(|| a % b)?,
            Primitive::Power if b == BigUint::ZERO => BigUint::ONE,
            Primitive::Power if a.bits() <= 1 => a,
            Primitive::Power => {
                let exponent = u32::try_from(&b).unwrap_or(u32::MAX);
                self.afford((&a - 1u32).bits().saturating_mul(exponent.into())).then(|| a.pow(exponent))?
            }
            Primitive::And => a & b,
            Primitive::Or => a | b,
            Primitive::Xor => a ^ b,
        };
        Some(Value::numeral(result, number, None))
    }

    /// Pays for work that is quadratic in the size of a number.
    fn afford(&self, bits: u64) -> bool {
        if bits > self.limits.numeral_bits {
            self.exhaust(Resource::NumeralBits);
            return false;
        }
        self.spend((bits / 1024).saturating_pow(2) + bits / 256)
    }
}
