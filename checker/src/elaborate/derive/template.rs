//! The user's terms, kept so that they can be written again with other variables.

use super::code::{Code, free_variables};
use super::{Derived, Refusal};
use crate::kernel::*;

/// A term whose variables are slots: their places in a scope that only grows.
#[derive(Clone)]
pub struct Template {
    term: Term,
    scope: usize,
    /// The slots that it mentions.
    pub needs: Vec<usize>,
}

impl Template {
    pub fn new(term: Term, scope: usize) -> Template {
        Template { needs: free_variables(&term, scope), term, scope }
    }

    pub fn quote(machine: &Machine, value: &Value, scope: &Frames) -> Derived<Template> {
        let term = machine.quote(value, scope).map_err(|_| Refusal::because("its type cannot be written out"))?;
        Ok(Template::new(term, scope.size()))
    }

    /// What it stands for, in a scope that has its slots.
    pub fn value(&self, machine: &Machine, scope: &Frames) -> Value {
        machine.evaluate(&self.term, &scope.truncate(self.scope))
    }

    /// For one that mentions no slot.
    pub fn closed(&self) -> Code {
        Code::closed(self.term.clone())
    }

    pub fn quote_all(machine: &Machine, values: &[Value], scope: &Frames) -> Derived<Vec<Template>> {
        values.iter().map(|value| Template::quote(machine, value, scope)).collect()
    }
}

/// What stands for each slot, as far as that is known.
#[derive(Clone, Default)]
pub struct Slots(Vec<Option<Code>>);

impl Slots {
    pub fn new(leading: &[Code]) -> Slots {
        Slots(leading.iter().cloned().map(Some).collect())
    }

    pub fn set(&mut self, slot: usize, code: Code) {
        if self.0.len() <= slot {
            self.0.resize(slot + 1, None);
        }
        self.0[slot] = Some(code);
    }

    /// A slot that was never set gives a term that the kernel refuses.
    pub fn get(&self, slot: usize) -> Code {
        self.0.get(slot).cloned().flatten().unwrap_or_else(Code::refl)
    }

    pub fn range(&self, slots: std::ops::Range<usize>) -> Vec<Code> {
        slots.map(|slot| self.get(slot)).collect()
    }

    pub fn fill(&self, template: &Template) -> Code {
        let values = template.needs.iter().map(|slot| (template.scope - 1 - slot, self.get(*slot)));
        Code::substituted(&template.term, values.collect())
    }

    pub fn fill_all(&self, templates: &[Template]) -> Vec<Code> {
        templates.iter().map(|template| self.fill(template)).collect()
    }
}

/// The type of a variable.
pub fn type_of(variable: &Value) -> Value {
    variable.as_variable().map_or_else(Value::universe, |variable| variable.ty.clone())
}
