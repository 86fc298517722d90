//! What an expression may use where it stands.

use super::data::Constructor;
use super::operations::Operation;
use super::types::Type;

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// The functions being defined, which may be called on something smaller.
    pub recursive: Vec<Operation>,
    /// The values that enclosing patterns took apart, to be put together again.
    pub opened: Vec<Opened>,
    /// The function is to be the identity, or to come as near to it as can mislead the optimiser.
    pub is_copying: bool,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub descent: Descent,
}

/// How a value compares with the parameter on which the function recurses.
#[derive(Clone, Copy, PartialEq)]
pub enum Descent {
    Unrelated,
    Same,
    Smaller,
}

#[derive(Clone)]
pub struct Opened {
    pub ty: Type,
    pub constructor: Constructor,
    /// Each field's type, and its name if it has one.
    pub fields: Vec<(Type, Option<String>)>,
}

impl Descent {
    pub fn of_a_part(self) -> Descent {
        if self == Descent::Unrelated { self } else { Descent::Smaller }
    }
}

impl Scope {
    pub fn bind(&mut self, name: &str, ty: &Type, descent: Descent) {
        self.variables.push(Variable { name: name.into(), ty: ty.clone(), descent });
    }

    pub fn of_type(&self, ty: &Type) -> Vec<&Variable> {
        self.variables.iter().filter(|variable| variable.ty == *ty).collect()
    }

    /// Learns what an index is.
    pub fn refine(&mut self, bindings: &[(String, Type)]) {
        for variable in &mut self.variables {
            variable.ty = variable.ty.substitute(bindings);
        }
        self.opened.retain(|opened| opened.ty.substitute(bindings) == opened.ty);
    }

    /// Whether a value of `ty` can be written. One of an abstract type or index can only come from a variable.
    pub fn inhabits(&self, ty: &Type) -> bool {
        !self.of_type(ty).is_empty()
            || match ty {
                Type::Variable(_) => false,
                Type::Index(base, _) => base.is_none(),
                _ => ty.parts().iter().all(|part| self.inhabits(part)),
            }
    }
}
