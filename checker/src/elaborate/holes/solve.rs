//! Pattern unification: `?hole(x, y) = value` has the solution `|x, y| value` when `x` and `y` are distinct variables.

use super::{Holes, Purpose};
use crate::kernel::*;
use std::collections::HashSet;

impl Holes {
    pub(super) fn solve_pattern(&self, machine: &Machine, flexible: &Value, other: &Value) -> bool {
        let (head, spine) = match flexible.kind() {
            ValueKind::Apply(head, arguments) => (head, Some(&**arguments)),
            _ => (flexible, None),
        };
        let ValueKind::Hole(id, frames) = head.kind() else { return false };
        let hole = self.get(*id);
        match hole.purpose {
            Purpose::Error => return true,
            Purpose::Deferred => return self.is_error(other),
            Purpose::Argument(_) | Purpose::Omitted => {}
        }
        // Of two holes, the one that sees more is solved by the other.
        if let (ValueKind::Hole(rival, wider), None) = (other.kind(), spine)
            && wider.size() > frames.size()
            && matches!(self.get(*rival).purpose, Purpose::Argument(_) | Purpose::Omitted)
        {
            return false;
        }
        let sum = literal_sum(machine, other);
        let Some(solution) = self.abstract_over(machine, frames, spine, sum.as_ref().unwrap_or(other)) else {
            return false;
        };
        if self.occurs(*id, &solution, &mut HashSet::new()) {
            return false;
        }
        self.fill(machine, *id, solution);
        // Nothing else may ever say what type the hole had.
        if spine.is_none()
            && matches!(machine.resolve(&hole.ty).kind(), ValueKind::Hole(..))
            && let Some(ty) = machine.type_of(other)
        {
            machine.tentatively(|| machine.equal(&hole.ty, &ty));
        }
        true
    }

    fn abstract_over(&self, machine: &Machine, frames: &Frames, spine: Option<&[Value]>, body: &Value) -> Option<Term> {
        let Some(spine) = spine else { return self.quote_narrowing(machine, body, frames) };
        let (mut scope, mut binders) = (frames.clone(), Vec::new());
        for (position, argument) in spine.iter().enumerate() {
            let argument = machine.resolve(argument);
            let variable = argument.as_variable()?;
            if spine[..position].iter().any(|earlier| machine.resolve(earlier).is(&argument)) {
                return None;
            }
            binders.push(Binder::new(
                variable.name.clone(),
                Mode::Runtime,
                self.quote_narrowing(machine, &variable.ty, &scope)?,
            ));
            scope = scope.push(argument.clone());
        }
        Some(Term::new(TermKind::Lambda(binders.into(), self.quote_narrowing(machine, body, &scope)?)))
    }

    /// Quotes a value. A hole in it that sees too much is first replaced by one that sees only what both do.
    pub fn quote_narrowing(&self, machine: &Machine, value: &Value, scope: &Frames) -> Option<Term> {
        loop {
            let wide = match machine.quote(value, scope) {
                Ok(term) => return Some(term),
                Err(Escape::Hole(wide)) => wide,
                Err(Escape::Variable(_) | Escape::Failed) => return None,
            };
            let ValueKind::Hole(id, frames) = wide.kind() else { return None };
            let hole = self.get(*id);
            let shared = frames.values().iter().take_while(|seen| machine.quote(seen, scope).is_ok()).count();
            if matches!(hole.purpose, Purpose::Deferred) || shared >= hole.scope.size() {
                return None;
            }
            let narrow = self.fresh(&hole.scope.truncate(shared), hole.ty.clone(), hole.purpose.clone(), hole.location);
            self.fill(machine, *id, Term::new(TermKind::Hole(narrow, None)));
        }
    }

    fn occurs(&self, wanted: HoleId, term: &Term, seen: &mut HashSet<HoleId>) -> bool {
        if let TermKind::Hole(hole, _) = term.kind()
            && seen.insert(*hole)
            && (*hole == wanted || self.solved_term(*hole).is_some_and(|solution| self.occurs(wanted, &solution, seen)))
        {
            return true;
        }
        let mut found = false;
        term.visit(&mut |child, _| found = found || self.occurs(wanted, child, seen));
        found
    }
}

/// `2 + 1` as `3`, so that the inferred length of a long vector is not a long sum.
fn literal_sum(machine: &Machine, value: &Value) -> Option<Value> {
    let (id, _, arguments) = value.as_call()?;
    let is_literal = |argument| matches!(machine.resolve(argument).kind(), ValueKind::Numeral { base: None, .. });
    let is_sum = matches!(machine.declaration(id)?.role(), Role::Primitive { operation: Primitive::Add, .. });
    (is_sum && arguments.iter().all(is_literal)).then(|| machine.whnf(value))
}
