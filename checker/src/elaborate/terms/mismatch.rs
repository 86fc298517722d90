//! The words for two types, or two sides of an equation, that are not the same.

use super::Elaborator;
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Failed;
use crate::kernel::*;

/// Enough to normalise what a person would want to read.
const EXPLAINING_STEPS: u64 = 200_000;

impl Elaborator<'_, '_> {
    pub fn mismatch(&mut self, scope: &Frames, found: &Value, expected: &Value, location: Location) -> Failed {
        if self.follows_from_mistake(&[found, expected]) {
            return self.fail_quietly();
        }
        self.hint(found, expected);
        let (wanted, given) = (self.show(scope, expected), self.show(scope, found));
        let detail = match self.advice(found, expected) {
            Some(advice) => format!("\n{advice}"),
            None => self.difference(scope, expected, found, [&wanted, &given]),
        };
        self.error(Kind::Type, location, format!("expected {wanted}, found {given}{detail}"))
    }

    /// What was probably meant, for the commonest slips.
    fn advice(&self, found: &Value, expected: &Value) -> Option<&'static str> {
        let (found, expected) = (self.machine.whnf(found), self.machine.whnf(expected));
        let is_number = |ty: &Value| {
            self.machine.data_type(ty).is_some_and(|ty| self.word(&ty).is_some() || self.is_prelude_type(&ty, "Nat"))
        };
        Some(match (found.kind(), expected.kind()) {
            (ValueKind::FunctionType(..), ValueKind::Universe(_)) => "give this type its arguments, as in `List<Nat>`",
            (ValueKind::Universe(_), _) if is_number(&expected) => {
                "a name alone between `<` and `>` is a type; declare a number as `<n: Nat>`"
            }
            (ValueKind::TupleType(parts), _) if parts.telescope.is_empty() => {
                "a block that ends in `;` has the value `()`"
            }
            _ if is_number(&found) && is_number(&expected) => "`as` converts between number types",
            _ => return None,
        })
    }

    pub fn unequal_sides(&mut self, scope: &Frames, left: &Value, right: &Value, location: Location) -> Failed {
        if self.follows_from_mistake(&[left, right]) {
            return self.fail_quietly();
        }
        let (first, second) = (self.show(scope, left), self.show(scope, right));
        let detail = self.difference(scope, left, right, [&first, &second]);
        self.error(
            Kind::Type,
            location,
            format!("`refl` needs both sides to compute to the same, but they are {first} and {second}{detail}"),
        )
    }

    /// Whether the values involve something that failed, and so cannot be expected to compute.
    pub fn follows_from_mistake(&self, values: &[&Value]) -> bool {
        let is_suspect = |part: &Value| match part.kind() {
            ValueKind::Global(id, _) => self.agenda.rests_on_failure(*id),
            ValueKind::ReprType(ty) | ValueKind::Cross { ty, .. } => self.lacks_representation(ty),
            _ => self.holes.is_error(part),
        };
        self.machine.exhausted().is_some()
            || values.iter().any(|value| {
                self.machine.probe(EXPLAINING_STEPS, || self.machine.contains(value, &is_suspect)) == Some(true)
            })
    }

    /// Whether the type involves one whose `repr` failed.
    pub fn lacks_representation(&self, ty: &Value) -> bool {
        let has_failed = |part: &Value| {
            self.machine.data_type(part).is_some_and(|data| self.agenda.has_failed_representation(data.id))
        };
        self.machine.contains(ty, &has_failed)
    }

    /// A further line naming the innermost parts that differ, unless those are what was shown already.
    fn difference(&self, scope: &Frames, left: &Value, right: &Value, shown: [&str; 2]) -> String {
        let parts =
            self.machine.probe(EXPLAINING_STEPS, || self.machine.passively(|| self.differing_parts(left, right)));
        let Some((first, second)) = parts else { return String::new() };
        let (first, second) = (self.show(scope, &first), self.show(scope, &second));
        if first == second && first != "`..`" {
            return format!(
                "\nthe two {first} differ in what is not shown: an implicit argument, or the type of an `unrepr`"
            );
        }
        if shown == [&first, &second] || first == "`..`" || second == "`..`" {
            return String::new();
        }
        format!("\n{first} is not {second}")
    }

    fn differing_parts(&self, left: &Value, right: &Value) -> (Value, Value) {
        let (first, second) = (self.machine.whnf(left), self.machine.whnf(right));
        let parts: Vec<(Value, Value)> = match (first.kind(), second.kind()) {
            (ValueKind::Apply(f, xs), ValueKind::Apply(g, ys)) if self.machine.identical(f, g) => pairs(xs, ys),
            (ValueKind::Construct(c, xs), ValueKind::Construct(d, ys)) if c == d => pairs(xs, ys),
            (ValueKind::Tuple(xs), ValueKind::Tuple(ys)) => pairs(xs, ys),
            (ValueKind::Equation { ty: a, left: b, right: c }, ValueKind::Equation { ty: x, left: y, right: z }) => {
                pairs(&[a.clone(), b.clone(), c.clone()], &[x.clone(), y.clone(), z.clone()])
            }
            _ => Vec::new(),
        };
        match parts.iter().find(|(this, that)| !self.machine.equal(this, that)) {
            Some((this, that)) if !self.is_word(&first) => self.differing_parts(this, that),
            _ => (self.normalise(&first), self.normalise(&second)),
        }
    }

    fn is_word(&self, value: &Value) -> bool {
        let ValueKind::Construct(id, _) = value.kind() else { return false };
        self.machine.data_type(&Value::global(id.data)).is_some_and(|ty| self.word(&ty).is_some())
    }

    /// Computes beneath constructors and data types, and leaves stuck calls as they are.
    pub fn normalise(&self, value: &Value) -> Value {
        let normal = self.machine.whnf(value);
        let all = |values: &[Value]| values.iter().map(|value| self.normalise(value)).collect();
        if !self.machine.descend() {
            return normal;
        }
        let result = match normal.kind() {
            ValueKind::Numeral { data, .. } => {
                let Offset { count, base } = self.machine.offset(&normal);
                Value::numeral(*data, count, base.map(|base| self.normalise(&base)))
            }
            ValueKind::Construct(id, arguments) => Value::new(ValueKind::Construct(*id, all(arguments))),
            ValueKind::Tuple(components) => Value::new(ValueKind::Tuple(all(components))),
            ValueKind::Apply(function, arguments) => Value::new(ValueKind::Apply(function.clone(), all(arguments))),
            ValueKind::Equation { ty, left, right } => {
                Value::equation(ty.clone(), self.normalise(left), self.normalise(right))
            }
            _ => normal.clone(),
        };
        self.machine.ascend();
        result
    }

    /// A goal as it was written and, if that reads differently, as it computes here.
    pub fn show_refined(&self, scope: &Frames, value: &Value) -> String {
        let written = self.show(scope, value);
        match self.machine.probe(EXPLAINING_STEPS, || self.normalise(value)).map(|normal| self.show(scope, &normal)) {
            Some(normal) if normal != written && normal != "`..`" => format!("{written}, which here is {normal}"),
            _ => written,
        }
    }
}

fn pairs(lefts: &[Value], rights: &[Value]) -> Vec<(Value, Value)> {
    lefts.iter().cloned().zip(rights.iter().cloned()).collect()
}
