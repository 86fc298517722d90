//! The variables in scope, and the names by which the user knows them.

use super::Typed;
use crate::kernel::*;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(in crate::elaborate) struct Context {
    pub frames: Frames,
    names: Option<Rc<Named>>,
}

/// A variable may have several names, as when a pattern names the scrutinee, or none.
struct Named {
    name: Name,
    value: Value,
    outer: Option<Rc<Named>>,
}

impl Context {
    pub fn unnamed(frames: Frames) -> Context {
        Context { frames, names: None }
    }

    pub fn depth(&self) -> usize {
        self.frames.size()
    }

    /// Adds a variable that the user cannot name.
    pub fn push(&self, variable: Value) -> Context {
        Context { frames: self.frames.push(variable), names: self.names.clone() }
    }

    pub fn extend(&self, variables: Rc<[Value]>) -> Context {
        Context { frames: self.frames.extend(variables), names: self.names.clone() }
    }

    /// `value` is a variable in scope, or a mistake.
    pub fn name(&self, name: Name, value: Value) -> Context {
        Context { frames: self.frames.clone(), names: Some(Rc::new(Named { name, value, outer: self.names.clone() })) }
    }

    pub fn bind(&self, name: Name, mode: Mode, ty: Value) -> (Context, Value) {
        let variable = Value::variable(name.clone(), mode, ty, self.depth());
        (self.push(variable.clone()).name(name, variable.clone()), variable)
    }

    pub fn lookup(&self, name: &str) -> Option<&Value> {
        let mut next = &self.names;
        while let Some(named) = next {
            if *named.name == *name {
                return Some(&named.value);
            }
            next = &named.outer;
        }
        None
    }

    /// A name for a variable that the user did not name, which messages cannot confuse with one in scope.
    pub fn unused_name(&self, wanted: &Name) -> Name {
        if **wanted == *"_" {
            return wanted.clone();
        }
        let variables = self.frames.values();
        let is_stem = |name: &str| name.trim_end_matches('\'') == &**wanted;
        match variables.iter().filter_map(Value::as_variable).filter(|variable| is_stem(&variable.name)).count() {
            0 => wanted.clone(),
            taken => format!("{wanted}{}", "'".repeat(taken.min(3))).into(),
        }
    }

    /// From the innermost outwards.
    pub fn names(&self) -> impl Iterator<Item = (&Name, &Value)> {
        std::iter::successors(self.names.as_ref(), |named| named.outer.as_ref())
            .map(|named| (&named.name, &named.value))
    }

    /// A variable of this context as a term.
    pub fn mention(&self, variable: &Value, origin: Origin) -> Option<Typed> {
        let variable = variable.as_variable()?;
        let index = Index(self.depth().checked_sub(variable.depth + 1)?);
        Some(Typed { term: Term::new(TermKind::Variable(index, origin)), ty: variable.ty.clone() })
    }
}
