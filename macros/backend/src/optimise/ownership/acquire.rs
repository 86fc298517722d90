//! Getting hold of a value: by moving it, by taking apart what it was borrowed from, or else by cloning it.
//!
//! Every field starts out borrowed from its parent. Only when something wants to keep a field, and nothing wants the
//! parent any more, is the parent opened. So a branch that returns its scrutinee never takes it apart.

use super::Usage;
use super::insert::{Binding, Inserter};
use crate::ir::flat::{Holding, Operation, Statement, Step, Variable};
use crate::ir::{Head, Type};

impl<'a> Inserter<'a> {
    fn is_live(&self, variable: Variable) -> bool {
        self.live.contains(variable) || self.pending[variable.0] > 0
    }

    /// The variables that borrow from this one and matter still.
    fn borrowers(&self, lender: Variable) -> Vec<Variable> {
        let borrows = |part: &Variable| self.bindings[part.0].is_some_and(|binding| binding.lender == Some(lender));
        self.parts[lender.0].iter().copied().filter(|part| borrows(part) && self.is_needed(*part)).collect()
    }

    pub(super) fn is_needed(&self, variable: Variable) -> bool {
        self.is_live(variable) || !self.borrowers(variable).is_empty()
    }

    /// Whether code after an enclosing scope relies on how this is held now.
    fn is_pinned(&self, variable: Variable) -> bool {
        (self.live.contains(variable) && self.after_scopes.iter().any(|after| after.contains(variable)))
            || self.borrowers(variable).into_iter().any(|borrower| self.is_pinned(borrower))
    }

    /// Whether the operand that is being acquired is the variable's last use.
    fn is_last_use(&self, variable: Variable) -> bool {
        !self.live.contains(variable) && self.pending[variable.0] == 1
    }

    fn derivation(&self, part: Variable) -> &'a Step {
        self.definitions[part.0].expect("a borrower is the result of a step")
    }

    /// The new variable for an operand that is kept or reused.
    pub(super) fn acquire(&mut self, variable: Variable, usage: Usage) -> Variable {
        let ty = &self.old.names[variable];
        let is_last = self.is_last_use(variable);
        let value = if self.layouts.is_copy(ty) {
            self.current(variable)
        } else if usage == Usage::Reuse {
            // It is lent only once the step's other operands are settled.
            if !(is_last && self.holding(variable).owns()) {
                return self.current(variable);
            }
            self.take(variable)
        } else if is_last && !self.is_pinned(variable) && self.upgrade(variable) {
            self.take(variable)
        } else {
            let holding = match usage {
                Usage::Boxed if self.holding(variable).is_box() => Holding::Boxed,
                Usage::Stored => Holding::Stored,
                _ => Holding::Owned,
            };
            self.emit(Operation::Clone, vec![self.current(variable)], ty.clone(), holding)
        };
        self.pending[variable.0] -= 1;
        match (self.holdings[value.0] == Holding::Boxed, usage == Usage::Boxed) {
            (true, false) => self.unbox(value),
            (false, true) => {
                let is_constant = self.definitions[variable.0]
                    .is_some_and(|step| matches!(step.operation, Operation::Construct(_)) && step.operands.is_empty());
                let slot = if is_constant { None } else { self.slot(ty) };
                self.emit(Operation::Box, [value].into_iter().chain(slot).collect(), ty.clone(), Holding::Boxed)
            }
            _ => value,
        }
    }

    /// Moves the first operand of a step that can work in place, if that is its last use.
    pub(super) fn take_if_last(&mut self, variable: Variable) -> Option<Variable> {
        let is_free = self.is_last_use(variable) && self.borrowers(variable).is_empty() && self.upgrade(variable);
        is_free.then(|| self.acquire(variable, Usage::Owned))
    }

    fn take(&mut self, variable: Variable) -> Variable {
        self.detach(variable, &|_| false);
        self.owners.retain(|&owner| owner != variable);
        self.current(variable)
    }

    /// Gives their own copies to the borrowers of `lender`, except for fields that were unpacked by a step that
    /// `can_repeat`.
    fn detach(&mut self, lender: Variable, can_repeat: &dyn Fn(&Step) -> bool) {
        for borrower in self.borrowers(lender) {
            let step = self.derivation(borrower);
            if matches!(step.operation, Operation::Unpack(_)) && can_repeat(step) {
                self.detach(borrower, &|_| true);
                continue;
            }
            self.detach(borrower, &|_| false);
            if self.is_live(borrower) {
                let holding = if self.holding(borrower).is_box() { Holding::Boxed } else { Holding::Owned };
                let ty = self.old.names[borrower].clone();
                let copy = self.emit(Operation::Clone, vec![self.current(borrower)], ty, holding);
                self.bind(borrower, Binding { variable: copy, lender: None });
            }
        }
    }

    /// Makes the variable own its value, if that takes no more than opening values that nothing else wants.
    pub(super) fn upgrade(&mut self, variable: Variable) -> bool {
        let Some(parent) = self.binding(variable).lender else { return self.holding(variable).owns() };
        let step = self.derivation(variable);
        let is_field = matches!(step.operation, Operation::Unpack(_));
        if !is_field || self.is_live(parent) || self.is_pinned(parent) || !self.upgrade(parent) {
            return false;
        }
        self.detach(parent, &|other| std::ptr::eq(other, step));
        let wanted = self.borrowers(parent);
        let mut whole = self.current(parent);
        if self.holdings[whole.0] == Holding::Boxed {
            whole = self.unbox(whole);
        }
        self.owners.retain(|&owner| owner != parent);

        let mut results = Vec::new();
        for (position, &field) in step.results.iter().enumerate() {
            let ty = &self.old.names[field];
            let is_ignored = self.layouts.is_copy(ty)
                || (!wanted.contains(&field) && self.old.names[parent].element().as_ref() == Some(ty));
            let holding = match self.field_holding(step, position) {
                _ if is_ignored => Holding::Ignored,
                Holding::BoxReference => Holding::Boxed,
                _ => Holding::Stored,
            };
            results.push(self.variable(ty.clone(), holding));
        }
        self.out.push(Statement::step(results.clone(), step.operation.clone(), vec![whole]));
        for (&field, variable) in step.results.iter().zip(results) {
            let is_borrower = self.bindings[field.0].is_some_and(|binding| binding.lender == Some(parent));
            if is_borrower && self.holdings[variable.0].owns() {
                self.bind(field, Binding { variable, lender: None });
                self.unpack_again(field);
            }
        }
        true
    }

    /// Points the borrowers of a value that has moved to its new place.
    fn unpack_again(&mut self, lender: Variable) {
        let borrowers = self.borrowers(lender);
        let mut steps: Vec<&Step> = borrowers.iter().map(|&borrower| self.derivation(borrower)).collect();
        steps.dedup_by(|first, second| std::ptr::eq(*first, *second));
        for step in steps {
            let results = self.project(step, vec![self.current(lender)]);
            for (field, variable) in step.results.iter().zip(results).filter(|(field, _)| borrowers.contains(field)) {
                self.bind(*field, Binding { variable, lender: Some(lender) });
                self.unpack_again(*field);
            }
        }
    }

    fn unbox(&mut self, boxed: Variable) -> Variable {
        let ty = self.names[boxed].clone();
        let slot = self.variable(Type::new(Head::Slot, vec![ty.clone()]), Holding::Owned);
        let value = self.variable(ty, Holding::Owned);
        self.out.push(Statement::step(vec![value, slot], Operation::Unbox, vec![boxed]));
        self.slots.push(slot);
        value
    }

    /// An emptied box for a `ty`: the oldest, or else one that the code just ahead would empty anyway.
    pub(super) fn slot(&mut self, ty: &Type) -> Option<Variable> {
        let find = |this: &Self| this.slots.iter().position(|&slot| this.names[slot].arguments()[0] == *ty);
        if find(self).is_none() {
            let is_boxed = |it: Variable| self.bindings[it.0].is_some() && self.holding(it).is_box();
            let is_free = |it: Variable| self.pending[it.0] == 0 && !self.is_pinned(it);
            let variable =
                self.wanted_soon().into_iter().find(|&it| self.old.names[it] == *ty && is_boxed(it) && is_free(it))?;
            self.upgrade(variable).then_some(())?;
            self.detach(variable, &|_| true);
            let value = self.unbox(self.current(variable));
            self.bind(variable, Binding { variable: value, lender: None });
            self.unpack_again(variable);
        }
        let slot = self.slots.remove(find(self)?);
        self.spent.push(slot);
        Some(slot)
    }
}
