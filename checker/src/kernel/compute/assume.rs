//! The equations that hold inside a branch, solved by first-order unification.
//!
//! Only data constructors and tuples are injective, and only constructors are distinct. A variable is solved, and a
//! stuck term is rewritten to the other side. Any other equation is set aside, which loses knowledge and nothing else.

use super::Machine;
use crate::kernel::core::*;
use std::rc::Rc;

#[derive(Clone)]
pub struct Equality {
    pub left: Value,
    pub right: Value,
}

#[derive(Clone, Default)]
pub struct Assumptions {
    /// A variable on the left.
    solved: Vec<Equality>,
    /// A stuck term on the left.
    rules: Vec<Equality>,
    /// On the left, a term that was too costly to reduce. It is recognised only as it is written.
    unreduced: Vec<Equality>,
    /// A stuck term on the left, and on the right a construction that mentions it, as in `n == n / 2 * 2 + 1`.
    /// Rewriting would never end, so only conversion consults these.
    cyclic: Vec<Equality>,
    /// Every equation, as it was given.
    pub facts: Vec<Equality>,
}

/// How far to evaluate the sides of an equation. A program may branch on a computation that is meant for run time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Brief,
    Full,
}

/// The kernel tries harder than the elaborator, so that it learns at least as much whatever either had cached.
const BRIEF_STEPS_SKETCHING: u64 = 600;
const BRIEF_STEPS_CHECKING: u64 = 2_400;

struct Impossible;

struct Goal {
    equality: Equality,
    effort: Effort,
}

impl Machine<'_> {
    pub fn assumptions(&self) -> Rc<Assumptions> {
        self.assumptions.borrow().clone()
    }

    /// Puts other assumptions in force, and returns those that were.
    pub fn enter(&self, assumptions: Rc<Assumptions>) -> Rc<Assumptions> {
        self.invalidate();
        self.assumptions.replace(assumptions)
    }

    pub fn assuming<T>(&self, assumptions: Rc<Assumptions>, work: impl FnOnce() -> T) -> T {
        let outer = self.enter(assumptions);
        let result = work();
        self.enter(outer);
        result
    }

    /// The assumptions in force with these equations added, or `None` if they cannot all hold.
    pub fn assume(&self, equalities: &[Equality], effort: Effort) -> Option<Rc<Assumptions>> {
        if equalities.is_empty() {
            return Some(self.assumptions());
        }
        let outer = self.assumptions();
        self.amend(|assumptions| assumptions.facts.extend(equalities.iter().cloned()));
        let mut goals: Vec<Goal> = equalities.iter().rev().cloned().map(|equality| Goal { equality, effort }).collect();
        let outcome = self.passively(|| {
            while let Some(goal) = goals.pop().filter(|_| self.spend(1)) {
                self.unify(goal, &mut goals)?;
            }
            Ok::<(), Impossible>(())
        });
        let learned = self.enter(outer);
        outcome.ok().map(|()| learned)
    }

    fn amend<T>(&self, change: impl FnOnce(&mut Assumptions) -> T) -> T {
        self.invalidate();
        change(Rc::make_mut(&mut self.assumptions.borrow_mut()))
    }

    /// The normal form, if `effort` reaches it.
    pub fn whnf_with(&self, value: &Value, effort: Effort) -> Option<Value> {
        match effort {
            Effort::Full => Some(self.whnf(value)),
            Effort::Brief => self.briefly(|| self.whnf(value)),
        }
    }

    pub fn briefly<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.probe(if self.sketch.is_some() { BRIEF_STEPS_SKETCHING } else { BRIEF_STEPS_CHECKING }, work)
    }

    fn unify(&self, Goal { equality, effort }: Goal, goals: &mut Vec<Goal>) -> Result<(), Impossible> {
        let literal = |side| self.briefly(|| self.finite_literal(side)).flatten();
        if let Some((_, left)) = literal(&equality.left)
            && let Some((_, right)) = literal(&equality.right)
        {
            goals.push(Goal { equality: Equality { left, right }, effort });
            return Ok(());
        }
        let (Some(left), Some(right)) =
            (self.whnf_with(&equality.left, effort), self.whnf_with(&equality.right, effort))
        else {
            self.set_aside(equality);
            return Ok(());
        };
        let mut pair = |lefts: &[Value], rights: &[Value]| {
            for (left, right) in lefts.iter().zip(rights).rev() {
                goals.push(Goal { equality: Equality { left: left.clone(), right: right.clone() }, effort });
            }
        };
        match (left.kind(), right.kind()) {
            _ if left.is(&right) => {}
            (ValueKind::Refl, _) | (_, ValueKind::Refl) => {}
            (ValueKind::Tuple(lefts), ValueKind::Tuple(rights)) => pair(lefts, rights),
            (ValueKind::Construct(first, _), ValueKind::Construct(second, _)) if first.data == second.data => {
                if first.index != second.index {
                    return Err(Impossible);
                }
                pair(self.fields(&left).unwrap_or(&[]), self.fields(&right).unwrap_or(&[]));
            }
            (ValueKind::Numeral { data: first, .. }, ValueKind::Numeral { data: second, .. }) if first == second => {
                match cancel_successors(&left, &right) {
                    Cancelled::Equal => {}
                    Cancelled::Distinct => return Err(Impossible),
                    Cancelled::Remaining(left, right) => pair(&[left], &[right]),
                }
            }
            // The later variable is solved, so that types keep the names that the user gave first.
            (ValueKind::Variable(first), ValueKind::Variable(second)) if first.depth < second.depth => {
                return self.solve(right, left, &equality.left, goals);
            }
            (ValueKind::Variable(_), _) => return self.solve(left, right, &equality.right, goals),
            (_, ValueKind::Variable(_)) => return self.solve(right, left, &equality.left, goals),
            _ if self.is_stuck(&left) || self.is_stuck(&right) => self.add_rule(left, right, goals),
            _ => {}
        }
        Ok(())
    }

    fn set_aside(&self, Equality { left, right }: Equality) {
        let mut left = self.resolve(&left);
        while let Some(definition) = left.as_variable().and_then(|variable| variable.definition.as_ref()) {
            left = self.resolve(definition);
        }
        if right.is_canonical() {
            self.amend(|assumptions| assumptions.unreduced.push(Equality { left, right }));
        }
    }

    /// `written` is `normal` as the user wrote it, which reads better in later messages.
    fn solve(&self, variable: Value, normal: Value, written: &Value, goals: &mut Vec<Goal>) -> Result<(), Impossible> {
        let occurs = |value: &Value| self.contains(value, &|part| part.is(&variable));
        let solution = if normal.as_variable().is_none() && !occurs(written) {
            written.clone()
        } else if !occurs(&normal) {
            normal
        } else if self.briefly(|| self.is_beneath(&variable, &normal, false)) == Some(true) {
            return Err(Impossible);
        } else {
            if self.is_stuck(&normal) {
                self.amend(|assumptions| assumptions.rules.push(Equality { left: normal, right: variable }));
            } else {
                self.unify_cyclic(&normal, &variable, goals);
            }
            return Ok(());
        };
        self.reconsider_rules(&variable, goals);
        self.amend(|assumptions| assumptions.solved.push(Equality { left: variable, right: solution }));
        Ok(())
    }

    /// A construction that mentions the other side cannot replace it, but a tuple's or a record's fields still equal
    /// the other's.
    fn unify_cyclic(&self, built: &Value, other: &Value, goals: &mut Vec<Goal>) {
        let is_record = |id: GlobalId| {
            self.declaration(id)
                .is_some_and(|it| it.data().is_some_and(|data| data.is_record() && !data.is_recursive()))
        };
        if matches!(built.kind(), ValueKind::Numeral { .. })
            || matches!(built.kind(), ValueKind::Construct(id, _) if !is_record(id.data))
        {
            return self
                .amend(|assumptions| assumptions.cyclic.push(Equality { left: other.clone(), right: built.clone() }));
        }
        for (position, field) in
            self.fields(built).unwrap_or(&[]).iter().enumerate().filter(|(_, it)| !self.is_proof(it))
        {
            let equality = Equality { left: field.clone(), right: self.project(other, position) };
            goals.push(Goal { equality, effort: Effort::Brief });
        }
    }

    /// Whether the variable is a part of the value, beneath constructors and tuples alone. No inductive value is its
    /// own part, but a proof may be, so there must be a constructor on the way.
    fn is_beneath(&self, variable: &Value, value: &Value, in_constructor: bool) -> bool {
        let in_constructor = in_constructor || !matches!(value.kind(), ValueKind::Tuple(_));
        let parts = match value.kind() {
            ValueKind::Numeral { base, .. } => base.as_slice(),
            _ => self.fields(value).unwrap_or(&[]),
        };
        parts.iter().any(|part| {
            let part = self.whnf(part);
            in_constructor && part.is(variable) || self.spend(1) && self.is_beneath(variable, &part, in_constructor)
        })
    }

    fn add_rule(&self, left: Value, right: Value, goals: &mut Vec<Goal>) {
        if self.briefly(|| self.equal(&left, &right)) == Some(true) {
            return;
        }
        let (waiting, built) = if left.is_canonical() { (&right, &left) } else { (&left, &right) };
        if let Some(consequence) = self.briefly(|| self.invert(waiting, built)).flatten() {
            let equality = Equality { left, right };
            return goals.extend([equality, consequence].map(|equality| Goal { equality, effort: Effort::Brief }));
        }
        let within = |part: &Value, whole: &Value| self.contains(whole, &|other| self.identical(other, part));
        let (stuck, other) = match (self.is_stuck(&left) && !within(&left, &right), self.is_stuck(&right)) {
            (true, _) => (left, right),
            (false, true) if !within(&right, &left) => (right, left),
            _ if left.is_canonical() => return self.unify_cyclic(&left, &right, goals),
            _ => return self.unify_cyclic(&right, &left, goals),
        };
        self.reconsider_rules(&stuck, goals);
        self.amend(|assumptions| assumptions.rules.push(Equality { left: stuck, right: other }));
    }

    /// If a match gives `result`, and all its branches but one give other constructors, then it took that one.
    /// So `a && b` being true teaches that `a` is.
    fn invert(&self, waiting: &Value, result: &Value) -> Option<Equality> {
        let ValueKind::Construct(wanted, _) = result.kind() else { return None };
        let exposed = self.blocking_match(waiting).unwrap_or(waiting.clone());
        let ValueKind::Match { scrutinee, cases, .. } = exposed.kind() else { return None };
        let differs =
            |body: &Term| matches!(body.kind(), TermKind::Construct(id, _) if id.data == wanted.data && id != wanted);
        let mut candidates = cases.branches.iter().filter(|branch| !differs(&branch.body));
        let (Some(taken), None, None) = (candidates.next(), candidates.next(), &cases.default) else { return None };
        let ty = self.data_type(&Value::global(match cases.subject {
            Subject::Data(data) if taken.names.is_empty() => data,
            _ => return None,
        }))?;
        let scrutinee = self.whnf(scrutinee);
        (!scrutinee.is_canonical()).then(|| Equality { left: scrutinee, right: ty.construct(taken.constructor, &[]) })
    }

    /// A rule about something that has just become known may no longer be stuck, so it is unified again.
    fn reconsider_rules(&self, known: &Value, goals: &mut Vec<Goal>) {
        if self.assumptions.borrow().rules.is_empty() {
            return;
        }
        let mentions_it = |rule: &Equality| {
            self.contains(&rule.left, &|part| self.identical(part, known))
                || self.briefly(|| self.waits_on(&rule.left, known)) == Some(true)
        };
        let (stale, kept): (Vec<_>, Vec<_>) = self.assumptions().rules.iter().cloned().partition(mentions_it);
        self.amend(|assumptions| assumptions.rules = kept);
        goals.extend(stale.into_iter().map(|equality| Goal { equality, effort: Effort::Brief }));
    }

    /// Whether a stuck match, or a stuck call that is not recursive, waits for `known` under another spelling.
    fn waits_on(&self, stuck: &Value, known: &Value) -> bool {
        let exposed = if self.is_recursive_call(stuck) { None } else { self.blocking_match(stuck) };
        let ValueKind::Match { scrutinee, .. } = exposed.as_ref().unwrap_or(stuck).kind() else { return false };
        let scrutinee = self.whnf(scrutinee);
        self.identical(&scrutinee, known) || self.spend(1) && self.waits_on(&scrutinee, known)
    }

    /// Whether a normal form could still turn out to be something else. A data type cannot.
    fn is_stuck(&self, normal: &Value) -> bool {
        !normal.is_canonical() && self.data_type(normal).is_none()
    }

    /// What a variable is assumed to be.
    pub fn assumed(&self, variable: &Value) -> Option<Value> {
        for equality in &self.assumptions.borrow().solved {
            if equality.left.is(variable) {
                self.note_contingency();
                return Some(equality.right.clone());
            }
        }
        None
    }

    pub(super) fn assumed_unreduced(&self, value: &Value) -> Option<Value> {
        if self.assumptions.borrow().unreduced.is_empty() {
            return None;
        }
        self.find_rule(&self.assumptions().unreduced, |rule| self.identical(value, &rule.left))
    }

    /// What a stuck term is assumed to be.
    pub(super) fn rewrite(&self, stuck: &Value) -> Option<Value> {
        if self.assumptions.borrow().rules.is_empty() || stuck.as_variable().is_some() {
            return None;
        }
        self.find_rule(&self.assumptions().rules, |rule| self.passively(|| self.same_spine(stuck, &rule.left)))
    }

    /// Whether a stuck term is assumed to be this construction, which mentions it.
    pub(super) fn is_assumed_cyclically(&self, stuck: &Value, built: &Value) -> bool {
        let assumptions = self.assumptions();
        let is_it = |rule: &Equality| self.same_spine(stuck, &self.whnf(&rule.left)) && self.equal(built, &rule.right);
        built.is_canonical() && self.passively(|| self.find_rule(&assumptions.cyclic, is_it)).is_some()
    }

    /// Comparing with a rule reduces its arguments, which must not lead back to the rule.
    fn find_rule(&self, rules: &[Equality], matches: impl Fn(&Equality) -> bool) -> Option<Value> {
        let blockages = self.blockages.get();
        let found = rules.iter().rev().find(|rule| {
            if self.busy_rules.borrow().iter().any(|busy| busy.is(&rule.left)) {
                return false;
            }
            self.busy_rules.borrow_mut().push(rule.left.clone());
            let found = matches(rule);
            self.busy_rules.borrow_mut().pop();
            found
        });
        self.blockages.set(blockages);
        let rule = found?;
        self.note_contingency();
        Some(rule.right.clone())
    }
}

pub(super) enum Cancelled {
    Equal,
    Distinct,
    Remaining(Value, Value),
}

/// Takes the successors that two numerals of one type have in common off both.
pub(super) fn cancel_successors(left: &Value, right: &Value) -> Cancelled {
    let (ValueKind::Numeral { data, count: m, base: a }, ValueKind::Numeral { count: n, base: b, .. }) =
        (left.kind(), right.kind())
    else {
        return Cancelled::Remaining(left.clone(), right.clone());
    };
    match (a, b) {
        (None, None) if m == n => Cancelled::Equal,
        (None, None) => Cancelled::Distinct,
        (None, Some(_)) if m < n => Cancelled::Distinct,
        (Some(_), None) if n < m => Cancelled::Distinct,
        _ => {
            let common = m.min(n);
            Cancelled::Remaining(
                Value::numeral(*data, m - common, a.clone()),
                Value::numeral(*data, n - common, b.clone()),
            )
        }
    }
}
