//! The `Violation` for a failed check.

use datatt_checker::elaborate::print;
use datatt_checker::kernel::{Frames, Value, ValueKind};

use super::scope::{Place, Segment, Wording};
use super::{Planner, Scope, name_of, type_of};
use crate::ir::Expression;

/// A condition that mentions more variables than this shows only the first ones.
const MOST_VALUES: usize = 8;

impl Planner<'_, '_, '_> {
    /// A value in the user's notation.
    pub fn text(&self, value: &Value) -> String {
        let variables = self.variables_in(value);
        let names: Vec<_> = variables.iter().map(name_of).collect();
        match self.machine.quote(value, &Frames::default().extend(variables.into())) {
            Ok(term) => print::show(self.context.lowering.library, &term, &names),
            Err(_) => "..".to_owned(),
        }
    }

    /// A condition as it was written, which for a `bool` is without `== true`.
    pub(super) fn condition_text(&self, condition: &Value) -> String {
        match self.machine.resolve(condition).kind() {
            ValueKind::Equation { ty, left, right } if self.is_bool(ty) && self.is_true(right) => self.text(left),
            _ => self.text(condition),
        }
    }

    /// The operands of a comparison, and otherwise the value itself unless it is a test.
    pub(super) fn operands(&self, side: &Value) -> Vec<Value> {
        let side = self.machine.resolve(side);
        let is_named = |id, names: &[&str]| self.machine.declaration(id).is_some_and(|it| names.contains(&&*it.name));
        match side.as_call() {
            Some((id, _, [.., left, right])) if is_named(id, &["lt", "le", "eq"]) => vec![left.clone(), right.clone()],
            _ if self.machine.type_of(&side).is_some_and(|ty| self.is_bool(&ty)) => Vec::new(),
            _ => vec![side],
        }
    }

    pub(super) fn is_bool(&self, ty: &Value) -> bool {
        (self.machine.data_type(ty))
            .is_some_and(|ty| &*ty.declaration.name == "bool" && self.context.is_prelude(ty.id.unit))
    }

    /// The violation, with whatever can be computed at this point.
    pub(super) fn report(&mut self, scope: &Scope, wording: &Wording, place: &Place) -> Expression {
        let (condition, parts, prefix) = match wording {
            Wording::About(condition, parts) => (condition, &parts[..], ""),
            Wording::Family { family, value } => (family, std::slice::from_ref(value), "where "),
            Wording::Reported(report) => {
                let ty = self.machine.type_of(report).unwrap_or_else(Value::universe);
                let violation = match (self.compute(scope, report, &ty), self.layout(&ty)) {
                    (Ok(report), ty) => self.context.support.reported(self.context.lowering, report, &ty),
                    (Err(_), _) => self.context.support.expected("a valid layout"),
                };
                return self.placed(violation, place);
            }
            Wording::Made(violation) => return violation.clone(),
        };
        let mut violation = self.context.support.expected(&self.condition_text(condition));
        let mut labels = Vec::new();
        let variables = self.variables_in(condition).into_iter().map(|variable| (prefix, variable));
        for (prefix, value) in parts.iter().map(|part| ("", part.clone())).chain(variables) {
            let value = self.machine.resolve(&value);
            let is_literal = matches!(value.kind(), ValueKind::Construct(..) | ValueKind::Numeral { .. })
                && self.variables_in(&value).is_empty();
            let label = format!("{prefix}{}", self.text(&value));
            if is_literal || labels.contains(&label) || labels.len() == MOST_VALUES {
                continue;
            }
            // A variable can be printed before it is validated, but nothing can be computed from it.
            let shown =
                match (scope.local(&value).filter(|_| value.as_variable().is_some()), self.machine.type_of(&value)) {
                    (Some(local), _) => Some((Expression::Local(local), type_of(&value))),
                    (None, Some(ty)) if !self.machine.is_irrelevant(&ty) => {
                        self.compute(scope, &value, &ty).ok().zip(Some(ty))
                    }
                    _ => None,
                };
            if let Some((code, ty)) = shown {
                let ty = self.layout(&ty);
                violation = self.context.support.with_value(self.context.lowering, violation, &label, (code, &ty));
                labels.push(label);
            }
        }
        self.placed(violation, place)
    }

    pub(super) fn placed(&self, violation: Expression, place: &Place) -> Expression {
        let support = &self.context.support;
        let within = place.path.iter().rev().fold(violation, |violation, segment| match segment {
            Segment::Field(name) => support.in_field(violation, name),
            Segment::Position(position) => support.at_index(violation, *position),
        });
        match &place.parameter {
            Some(name) => support.in_parameter(within, name),
            None => within,
        }
    }
}
