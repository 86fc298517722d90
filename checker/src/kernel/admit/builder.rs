//! Writing closed terms by way of values.

use crate::kernel::compute::Machine;
use crate::kernel::core::*;

/// Makes a function type or a closure out of values, so that nobody has to count de Bruijn indices.
pub struct Builder<'m, 'a> {
    machine: &'m Machine<'a>,
    pub scope: Frames,
    binders: Vec<Binder>,
}

impl<'m, 'a> Builder<'m, 'a> {
    pub fn new(machine: &'m Machine<'a>, scope: &Frames) -> Builder<'m, 'a> {
        Builder { machine, scope: scope.clone(), binders: Vec::new() }
    }

    /// Binds a variable of the given type, with everything else taken from `like`.
    pub fn bind_like(&mut self, like: &Binder, ty: Value) -> Option<Value> {
        self.binders.push(like.with_type(self.quote(&ty)?));
        let variable = Value::variable(like.name.clone(), like.mode, ty, self.scope.size());
        self.scope = self.scope.push(variable.clone());
        Some(variable)
    }

    pub fn bind(&mut self, name: &str, mode: Mode, ty: Value) -> Option<Value> {
        self.bind_like(&Binder::new(name.into(), mode, Term::universe()), ty)
    }

    /// Binds the next `count` of the binders, each changed by `adjust`.
    pub fn bind_next(
        &mut self,
        binders: &mut Binders,
        count: usize,
        adjust: fn(Binder) -> Binder,
    ) -> Option<Vec<Value>> {
        let bind = |_| {
            let variable = self.bind_like(&adjust(binders.binder()?.clone()), binders.next_type(self.machine)?)?;
            binders.push(self.machine, variable.clone());
            Some(variable)
        };
        (0..count).map(bind).collect()
    }

    pub fn quote(&self, value: &Value) -> Option<Term> {
        self.machine.quote(value, &self.scope).ok()
    }

    pub fn function_type(self, result: &Value) -> Option<Term> {
        let result = self.quote(result)?;
        Some(Term::new(TermKind::FunctionType(self.binders.into(), result)))
    }

    pub fn lambda(self, body: &Value) -> Option<Term> {
        let body = self.quote(body)?;
        Some(Term::new(TermKind::Lambda(self.binders.into(), body)))
    }

    /// The value of a term that another builder makes within this one's scope.
    pub fn nested(&self, make: impl FnOnce(Builder<'m, 'a>) -> Option<Term>) -> Option<Value> {
        Some(self.machine.evaluate(&make(Builder::new(self.machine, &self.scope))?, &self.scope))
    }
}
