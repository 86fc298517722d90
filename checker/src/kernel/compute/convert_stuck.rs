//! Conversion of normal forms that wait on a match and are not written alike.

use super::classify::untyped_variables;
use super::convert::Relation;
use super::{Effort, Machine};
use crate::kernel::core::*;
use std::rc::Rc;

/// Unfolding a stuck recursive call reveals another, so only this many are tried in a row.
const RECURSIVE_UNFOLDINGS: u32 = 4;

/// A match that cannot go on, perhaps under one `repr`.
struct Waiting {
    scrutinee: Value,
    cases: Rc<Match>,
    frames: Frames,
    represented: Option<Value>,
}

impl Waiting {
    fn new(value: &Value) -> Option<Waiting> {
        let (inner, represented) = peel_repr(value);
        let ValueKind::Match { scrutinee, cases, frames } = inner.kind() else { return None };
        Some(Waiting { scrutinee: scrutinee.clone(), cases: cases.clone(), frames: frames.clone(), represented })
    }

    /// The result for a constructor, or by default. `repr` commutes with a match.
    fn outcome(&self, machine: &Machine, branch: Option<&Branch>, fields: &Rc<[Value]>) -> Option<Value> {
        let body = match branch {
            Some(branch) => machine.evaluate(&branch.body, &self.frames.extend(fields.clone())),
            None => machine.evaluate(self.cases.default.as_ref()?, &self.frames),
        };
        Some(wrap_repr(body, self.represented.clone()))
    }
}

fn peel_repr(value: &Value) -> (&Value, Option<Value>) {
    match value.kind() {
        ValueKind::Cross { direction: Direction::Repr, ty, value } => (value, Some(ty.clone())),
        _ => (value, None),
    }
}

fn wrap_repr(value: Value, ty: Option<Value>) -> Value {
    match ty {
        Some(ty) => Value::cross(Direction::Repr, ty, value),
        None => value,
    }
}

impl Machine<'_> {
    pub(super) fn relate_stuck(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        if let Some(related) = self.relate_transposed(left, right, relation) {
            return related;
        }
        if left.is_canonical() || right.is_canonical() {
            return false;
        }
        if self.tentatively(|| self.relate_eliminations(left, right) || self.relate_eliminations(right, left)) {
            return true;
        }
        let recursive = [left, right].map(|side| self.is_recursive_call(peel_repr(side).0));
        let unfoldings = self.unfoldings.get();
        if recursive == [true, true] || unfoldings >= RECURSIVE_UNFOLDINGS {
            return false;
        }
        let (Some(first), Some(second)) = (self.exposed(left), self.exposed(right)) else { return false };
        self.unfoldings.set(unfoldings + u32::from(recursive.contains(&true)));
        let related = self.relate_matches(&first, &second, relation.of_results());
        self.unfoldings.set(unfoldings);
        related
    }

    /// At one type, `unrepr(a)` is `b` exactly when `a` is `repr(b)`. `None` if that would lead nowhere new.
    fn relate_transposed(&self, left: &Value, right: &Value, relation: Relation) -> Option<bool> {
        let unrepresented = |side: &Value| match side.kind() {
            ValueKind::Cross { direction: Direction::Unrepr, ty, value } => Some((ty.clone(), value.clone())),
            _ => None,
        };
        let ((ty, value), other) = match (unrepresented(left), unrepresented(right)) {
            _ if relation == Relation::Heterogeneous => return None,
            // Were the two types written alike, the congruence rule would have compared the values.
            (Some((a, x)), Some((b, y))) => return Some(!self.passively(|| self.equal(&a, &b)) && self.equal(&x, &y)),
            (Some(crossed), None) => (crossed, right),
            (None, crossed) => (crossed?, left),
        };
        Some(self.equal(&value, &Value::cross(Direction::Repr, ty, other.clone())))
    }

    pub(super) fn is_recursive_call(&self, value: &Value) -> bool {
        let callee = value.as_call().and_then(|(id, ..)| self.declaration(id));
        callee.is_some_and(|callee| callee.definition().is_some_and(|definition| definition.recursive))
    }

    /// The normal form with the match that it waits on at its head.
    fn exposed(&self, normal: &Value) -> Option<Value> {
        let (inner, represented) = peel_repr(normal);
        let waiting = match inner.kind() {
            ValueKind::Match { .. } => inner.clone(),
            _ => self.blocking_match(inner).filter(|body| matches!(body.kind(), ValueKind::Match { .. }))?,
        };
        Some(wrap_repr(waiting, represented))
    }

    /// Two matches on equal scrutinees are equal if they are so in each case that is possible.
    pub(super) fn relate_matches(&self, left: &Value, right: &Value, relation: Relation) -> bool {
        let (Some(first), Some(second)) = (Waiting::new(left), Waiting::new(right)) else { return false };
        if first.cases.subject != second.cases.subject
            || !self.relate(&first.scrutinee, &second.scrutinee, relation.of_heads())
        {
            return false;
        }
        let split = match relation {
            Relation::AsWritten => None,
            _ => self.type_of(&first.scrutinee).and_then(|ty| self.split(first.scrutinee.clone(), &ty)),
        };
        let split = split.filter(|split| split.subject() == first.cases.subject);
        let agree = |constructor: Option<usize>, fields: &Rc<[Value]>| {
            let outcome = |side: &Waiting| side.outcome(self, constructor.and_then(|c| side.cases.branch(c)), fields);
            match (outcome(&first), outcome(&second)) {
                (Some(this), Some(that)) => self.relate(&this, &that, relation),
                (None, None) => true,
                // One side was checked with no branch for this case, so it cannot arise.
                _ => relation != Relation::AsWritten,
            }
        };
        let only_second =
            second.cases.branches.iter().filter(|branch| first.cases.branch(branch.constructor).is_none());
        let mut branches = first.cases.branches.iter().chain(only_second);
        branches.all(|branch| match split.as_ref().filter(|split| branch.constructor < split.constructors()) {
            None => agree(Some(branch.constructor), &untyped_variables(&branch.names, usize::MAX / 2)),
            Some(split) => {
                let opened = self.open(split, branch.constructor, &branch.names, false, usize::MAX / 2);
                let learned = self.learn(split, &opened, Effort::Brief);
                learned.is_none_or(|learned| self.assuming(learned, || agree(Some(branch.constructor), &opened.fields)))
            }
        }) && agree(None, &Rc::from([]))
    }

    /// `elim(P, methods, x)`, perhaps under `repr`, against `elim(Q, others, x)`. By induction on `x` they are equal if
    /// each method, given any hypotheses, agrees with its counterpart given their representations.
    fn relate_eliminations(&self, left: &Value, right: &Value) -> bool {
        let (inner, represented) = peel_repr(left);
        let (Some((first, _, these)), Some((second, _, those))) = (inner.as_call(), right.as_call()) else {
            return false;
        };
        let role = |id| self.declaration(id).map(|declaration| declaration.role());
        let (Some(Role::Eliminator(id)), true) = (role(first), role(first) == role(second)) else { return false };
        let Some(declaration) = self.declaration(id) else { return false };
        let Some(data) = declaration.data() else { return false };
        let (motive, last) = (data.header.len(), data.header.len() + 1 + data.constructors.len());
        if these.len() != last + 1
            || those.len() != last + 1
            || !self.relate_all(&these[..motive], &those[..motive], Relation::Equal)
            || !self.equal(&these[last], &those[last])
        {
            return false;
        }
        // The two motives may agree at the value that is eliminated and nowhere else.
        let agree = self
            .argument_type(inner, motive)
            .is_some_and(|ty| self.relate_motives(&these[motive], &those[motive], &ty, represented.is_some()));
        let relation = if agree { Relation::Equal } else { Relation::Heterogeneous };
        data.constructors.iter().enumerate().all(|(index, constructor)| {
            let method = motive + 1 + index;
            let Some(ty) = self.argument_type(inner, method) else { return false };
            self.relate_methods(&these[method], &those[method], &ty, constructor, represented.is_some(), relation)
        })
    }

    fn relate_motives(&self, motive: &Value, other: &Value, ty: &Value, represented: bool) -> bool {
        let ValueKind::FunctionType(binders, _) = ty.kind() else { return false };
        let arguments = binders.clone().open_anywhere(self);
        let (this, that) = (self.apply(motive, arguments.clone()), self.apply(other, arguments));
        self.passively(|| self.equal(&if represented { this.repr_type() } else { this }, &that))
    }

    fn argument_type(&self, call: &Value, position: usize) -> Option<Value> {
        let ValueKind::Apply(function, arguments) = call.kind() else { return None };
        let ty = self.type_of(function)?;
        let ValueKind::FunctionType(binders, _) = ty.kind() else { return None };
        let frames = binders.frames.extend(arguments.get(..position)?.into());
        Some(self.evaluate(&binders.telescope.get(position)?.ty, &frames))
    }

    fn relate_methods(
        &self,
        this: &Value,
        that: &Value,
        ty: &Value,
        of: &Constructor,
        represented: bool,
        relation: Relation,
    ) -> bool {
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return false };
        let mut binders = binders.clone();
        let arguments = binders.open_anywhere(self);
        let counterpart = |(position, argument): (usize, &Value)| {
            let is_hypothesis = represented && position >= of.fields.len();
            wrap_repr(argument.clone(), argument.as_variable().filter(|_| is_hypothesis).map(|it| it.ty.clone()))
        };
        let counterparts = arguments.iter().enumerate().map(counterpart).collect();
        let result = represented.then(|| self.evaluate(result, &binders.frames));
        let (this, that) = (wrap_repr(self.apply(this, arguments), result), self.apply(that, counterparts));
        self.relate(&this, &that, relation)
    }
}
