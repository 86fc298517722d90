//! Definitional equality, and the inclusion of one universe in another.
//!
//! The two sides have one type, except at the head of an elimination: `x.0` and `y.0` may both be numbers while `x` and
//! `y` are different records. There the types are compared too, wherever the values do not tell them.

use super::Machine;
use super::assume::{Cancelled, cancel_successors};
use crate::kernel::core::*;
use std::collections::HashMap;
use std::rc::Rc;

/// Shared parts come up again and again, so a comparison that took more steps than this is not made twice.
const WORTH_REMEMBERING: u64 = 200;

/// By the addresses of two values: the values themselves, to keep those in use, and the epoch of the finding.
pub(super) type KnownRelated = HashMap<(usize, usize, Relation), ([Value; 2], u64)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    /// Equal, given that both have the same type.
    Equal,
    /// Equal, though they may have different types.
    Heterogeneous,
    /// The left type's values are all of the right type.
    Subtype,
    /// Equal without unfolding any call.
    AsWritten,
}

impl Relation {
    /// The relation between parts whose types follow from the types of the wholes, such as components and results.
    pub(super) fn of_results(self) -> Relation {
        if let Relation::Subtype = self { Relation::Equal } else { self }
    }

    /// The relation between parts whose types follow from what was compared before them.
    fn of_arguments(self) -> Relation {
        if let Relation::AsWritten = self { self } else { Relation::Equal }
    }

    /// The relation between the things that are called, projected from or matched on.
    pub(super) fn of_heads(self) -> Relation {
        if let Relation::AsWritten = self { self } else { Relation::Heterogeneous }
    }
}

impl Machine<'_> {
    /// The two must have the same type.
    pub fn equal(&self, left: &Value, right: &Value) -> bool {
        self.relate(left, right, Relation::Equal)
    }

    pub fn subtype(&self, found: &Value, expected: &Value) -> bool {
        self.relate(found, expected, Relation::Subtype)
    }

    /// Equal at a glance. It unfolds no call and solves no hole.
    pub fn identical(&self, left: &Value, right: &Value) -> bool {
        self.passively(|| self.relate(left, right, Relation::AsWritten))
    }

    pub(super) fn relate(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        if left.is(right) {
            return true;
        }
        if !self.descend() {
            return false;
        }
        let (left, right) = (self.resolve(left), self.resolve(right));
        let related = left.is(&right)
            || self.solve_either(&left, &right)
            || self.remembering(&left, &right, relation, || match relation {
                Relation::AsWritten => self.relate_as_written(&left, &right),
                _ => self.relate_reducing(&left, &right, relation),
            });
        self.ascend();
        related
    }

    pub(super) fn relate_all(&self, lefts: &[Value], rights: &[Value], relation: Relation) -> bool {
        if lefts.len() != rights.len() {
            return false;
        }
        let mut position = 0;
        while position < lefts.len() {
            if !self.relate(&lefts[position], &rights[position], relation) {
                return false;
            }
            position += 1;
        }
        true
    }

    fn solve_either(&self, left: &Value, right: &Value) -> bool {
        let Some(sketch) = &self.sketch else { return false };
        !self.passive.get()
            && (is_flexible(left) && sketch.solve(self, left, right)
                || is_flexible(right) && sketch.solve(self, right, left))
    }

    fn relate_as_written(&self, left: &Value, right: &Value) -> bool {
        let known = |value: &Value| value.as_variable()?.definition.clone().or_else(|| self.assumed(value));
        match (known(left), known(right)) {
            (None, None) => self.relate_heads(left, right, Relation::AsWritten),
            (first, second) => {
                self.relate(first.as_ref().unwrap_or(left), second.as_ref().unwrap_or(right), Relation::AsWritten)
            }
        }
    }

    fn relate_reducing(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        if let (Some((first, _, _)), Some((second, _, _))) = (left.as_call(), right.as_call())
            && first == second
            && let Some(declaration) = self.declaration(first)
        {
            if declaration.data().is_some() {
                return self.relate_heads(left, right, relation);
            }
            if self.tentatively(|| self.relate_heads(left, right, Relation::AsWritten)) {
                return true;
            }
            if let Role::FromNumber = declaration.role()
                && let (Some((m, i)), Some((n, j))) = (self.finite_literal(left), self.finite_literal(right))
            {
                return self.equal(&m, &n) && self.equal(&i, &j);
            }
        }
        if (self.is_evident_proof(left) || self.is_evident_proof(right)) && self.are_proofs(left, right) {
            return true;
        }
        let ((first, first_blocked), (second, second_blocked)) =
            (self.whnf_or_blocked(left), self.whnf_or_blocked(right));
        if first.is(&second) || self.solve_either(&first, right) || self.solve_either(left, &second) {
            return true;
        }
        if first.is_canonical() && second.is_canonical() {
            return self.remembering(&first, &second, relation, || self.relate_heads(&first, &second, relation))
                || self.are_proofs(left, right);
        }
        self.tentatively(|| self.relate_heads(&first, &second, relation))
            || self.are_proofs(left, right)
            || self.tentatively(|| self.relate_by_eta(&first, &second, relation.of_results()))
            || (first_blocked || second_blocked) && self.postpone(left, right)
            || self.is_assumed_cyclically(&first, &second)
            || self.is_assumed_cyclically(&second, &first)
            || self.relate_stuck(&first, &second, relation)
    }

    fn remembering(&self, left: &Value, right: &Value, relation: Relation, compare: impl FnOnce() -> bool) -> bool {
        let (key, epoch, steps) =
            ((left.address(), right.address(), relation), self.epoch.get(), self.steps_left.get());
        let blockages = self.blockages.get();
        if !self.known_related.borrow().is_empty()
            && self.known_related.borrow().get(&key).is_some_and(|known| known.1 == epoch)
        {
            return true;
        }
        let related = compare();
        if related && steps - self.steps_left.get() > WORTH_REMEMBERING && self.blockages.get() == blockages {
            self.known_related.borrow_mut().insert(key, ([left.clone(), right.clone()], epoch));
        }
        related
    }

    fn postpone(&self, left: &Value, right: &Value) -> bool {
        !self.passive.get() && self.sketch.as_ref().is_some_and(|sketch| sketch.postpone(self, left, right))
    }

    /// Whether two normal forms, of any types, are the same former or elimination with equal parts.
    pub fn same_spine(&self, left: &Value, right: &Value) -> bool {
        left.is(right) || self.relate_heads(left, right, Relation::Heterogeneous)
    }

    /// The congruence rules: the same former, with related parts.
    fn relate_heads(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        use ValueKind::*;
        let parts = relation.of_arguments();
        match (left.kind(), right.kind()) {
            (Global(first, these), Global(second, those)) if first == second => {
                for (this, that) in these.as_slice().iter().zip(those.as_slice()) {
                    self.equate_levels(*this, *that);
                }
                true
            }
            (Apply(f, xs), Apply(g, ys)) => self.relate_functions(f, g, relation) && self.relate_all(xs, ys, parts),
            (Construct(first, xs), Construct(second, ys)) => first == second && self.relate_all(xs, ys, parts),
            (Numeral { data: first, .. }, Numeral { data: second, .. }) if first == second => {
                match cancel_successors(left, right) {
                    Cancelled::Equal => true,
                    Cancelled::Distinct => false,
                    Cancelled::Remaining(left, right) => self.relate(&left, &right, parts),
                }
            }
            (Tuple(xs), Tuple(ys)) => self.relate_all(xs, ys, relation.of_results()),
            (Refl, Refl) => true,
            _ => self.relate_rarer_heads(left, right, relation),
        }
    }

    fn relate_rarer_heads(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        use ValueKind::*;
        let parts = relation.of_arguments();
        let relate = |left, right| self.relate(left, right, parts);
        match (left.kind(), right.kind()) {
            (Universe(lower), Universe(upper)) => {
                match relation {
                    Relation::Subtype => self.constrain(*lower, 0, *upper),
                    _ => self.equate_levels(*lower, *upper),
                }
                true
            }
            (FunctionType(these, first), FunctionType(those, second)) => {
                self.relate_binders(these, those, parts).is_some_and(|(here, there)| {
                    self.relate(&self.evaluate(first, &here), &self.evaluate(second, &there), relation)
                })
            }
            (TupleType(these), TupleType(those)) => self.relate_binders(these, those, relation).is_some(),
            (Lambda(binders, _), Lambda(others, _)) if binders.telescope.len() == others.telescope.len() => {
                (relation != Relation::Heterogeneous || self.relate_binders(binders, others, parts).is_some())
                    && self.relate_applied(left, right, binders, relation.of_results())
            }
            (Equation { ty: a, left: b, right: c }, Equation { ty: x, left: y, right: z }) => {
                let is_universe = |ty| matches!(self.whnf(ty).kind(), Universe(_));
                (a.is(x) || is_universe(a) && is_universe(x) || relate(a, x)) && relate(b, y) && relate(c, z)
            }
            (Project(first, i), Project(second, j)) => i == j && self.relate_functions(first, second, relation),
            (ReprType(first), ReprType(second)) => relate(first, second),
            (Cross { direction: d, ty: a, value: x }, Cross { direction: e, ty: b, value: y }) if d == e => {
                // A value tells how it is represented, but a carrier's value does not tell what it represents.
                match self.tentatively(|| relate(a, b)) {
                    true => relate(x, y),
                    false => *d == Direction::Repr && self.relate(x, y, relation.of_heads()),
                }
            }
            (Match { .. }, Match { .. }) => self.relate_matches(left, right, relation.of_results()),
            (Hole(first, these), Hole(second, those)) => {
                first == second && self.relate_all(&these.values(), &those.values(), parts)
            }
            _ => false,
        }
    }

    /// The heads of two eliminations. Expanding them by η would only lead back to the eliminations.
    fn relate_functions(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        match relation {
            Relation::AsWritten => self.relate(left, right, relation),
            _ => left.is(right) || self.solve_either(left, right) || self.same_spine(left, right),
        }
    }

    fn equate_levels(&self, first: Level, second: Level) {
        self.constrain(first, 0, second);
        self.constrain(second, 0, first);
    }

    /// Gives both telescopes the same new variables, and returns the scopes that follow them.
    fn relate_binders(&self, these: &Binders, those: &Binders, relation: Relation) -> Option<(Frames, Frames)> {
        if these.telescope.len() != those.telescope.len() {
            return None;
        }
        let (mut these, mut those) = (these.clone(), those.clone());
        while let (Some(this), Some(that)) = (these.next_type(self), those.next_type(self)) {
            let (binder, other) = (these.binder()?, those.binder()?);
            if binder.mode.is_ghost() != other.mode.is_ghost() || !self.relate(&this, &that, relation) {
                return None;
            }
            let variable = Value::variable(binder.name.clone(), binder.mode, this, usize::MAX);
            these.push(self, variable.clone());
            those.push(self, variable);
        }
        Some((these.frames, those.frames))
    }

    fn relate_applied(&self, left: &Value, right: &Value, binders: &Binders, relation: Relation) -> bool {
        let arguments = binders.clone().open_anywhere(self);
        self.relate(&self.apply(left, arguments.clone()), &self.apply(right, arguments), relation)
    }

    fn relate_by_eta(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        let is_one_type = relation == Relation::Equal;
        if let Some(binders) = self.function_binders(left).or_else(|| self.function_binders(right)) {
            return is_one_type && self.relate_applied(left, right, &binders, relation);
        }
        let (built, stuck) = if left.is_canonical() { (left, right) } else { (right, left) };
        let Some(fields) = self.fields(built) else { return is_one_type && self.relate_components(left, right) };
        let fits = match self.type_of(stuck).map(|ty| self.whnf(&ty)) {
            Some(ty) => match built.kind() {
                ValueKind::Construct(id, arguments) => self.data_type(&ty).is_some_and(|ty| {
                    let parameters = &arguments[..arguments.len() - fields.len()];
                    (ty.id == id.data && ty.data().is_record())
                        && (is_one_type || self.relate_all(parameters, ty.parameters(), Relation::Equal))
                }),
                _ => matches!(ty.kind(), ValueKind::TupleType(binders) if binders.telescope.len() == fields.len()),
            },
            None => false,
        };
        let projections: Rc<[Value]> = (0..fields.len()).map(|field| self.project(stuck, field)).collect();
        fits && self.relate_all(fields, &projections, relation)
    }

    /// Two stuck tuples or records are equal if their components are, as proofs always are.
    fn relate_components(&self, left: &Value, right: &Value) -> bool {
        let arity = |value: &Value| {
            let ty = self.type_of(value).filter(|_| !value.is_canonical())?;
            let record = self.data_type(&ty);
            let is_finite = record.as_ref().is_none_or(|ty| !ty.data().is_recursive());
            Some((record.map(|ty| ty.id), self.components(&ty).filter(|_| is_finite)?.telescope.len()))
        };
        let Some((_, count)) = arity(left).filter(|shape| Some(*shape) == arity(right)) else { return false };
        (0..count).all(|field| self.equal(&self.project(left, field), &self.project(right, field)))
    }

    /// The parameters of a normal form that computes when it is called.
    fn function_binders(&self, function: &Value) -> Option<Binders> {
        let ty = match function.kind() {
            ValueKind::Lambda(binders, _) => return Some(binders.clone()),
            ValueKind::Global(id, _) if self.declaration(*id)?.definition().is_some() => self.type_of(function)?,
            ValueKind::Cross { ty, .. } => ty.clone(),
            _ => return None,
        };
        match ty.kind() {
            ValueKind::FunctionType(binders, _) => Some(binders.clone()),
            _ => None,
        }
    }

    fn is_evident_proof(&self, value: &Value) -> bool {
        match value.kind() {
            ValueKind::Refl => true,
            ValueKind::Apply(..) => {
                value.as_call().and_then(|(id, ..)| self.declaration(id)).is_some_and(|callee| callee.is_proof)
            }
            _ => false,
        }
    }

    fn are_proofs(&self, left: &Value, right: &Value) -> bool {
        self.is_proof(left) && self.is_proof(right)
    }

    pub fn is_proof(&self, value: &Value) -> bool {
        let value = self.resolve(value);
        match value.kind() {
            ValueKind::Refl => true,
            ValueKind::Tuple(components) => components.iter().all(|part| self.deeper(|| self.is_proof(part))),
            ValueKind::Lambda(binders, _) => {
                self.deeper(|| self.is_proof(&self.apply(&value, binders.clone().open_anywhere(self))))
            }
            _ if value.is_canonical() => false,
            _ => self.type_of(&value).is_some_and(|ty| self.is_proposition(&ty)),
        }
    }
}

fn is_flexible(value: &Value) -> bool {
    match value.kind() {
        ValueKind::Hole(..) => true,
        ValueKind::Apply(function, _) => matches!(function.kind(), ValueKind::Hole(..)),
        _ => false,
    }
}
