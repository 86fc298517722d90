//! Computing a core value at run time.

use datatt_checker::kernel::{
    Availability, Binder, Binders, DefinitionSource, Frames, GlobalId, Kernel, Mode, Problem, Term, TermKind, Value,
    ValueKind,
};

use super::{Knowledge, Planner, Reason, Scope, name_of, number, type_of};
use crate::export::code;
use crate::ir::{Expression, Head, Literal, Type};
use crate::lower::{Slot, is_sort};

impl Planner<'_, '_, '_> {
    /// Code for `value`, which has type `ty`, if all that it needs is known and valid.
    pub fn compute(&mut self, scope: &Scope, value: &Value, ty: &Value) -> Result<Expression, Reason> {
        let value = self.machine.resolve(value);
        let mentioned = self.variables_in(&value);
        if let Some(pending) = mentioned.iter().find(|variable| !scope.is_validated(variable))
            && !self.sees_only_shape(&value)
        {
            return Err(Reason::Waiting(name_of(pending)));
        }
        match value.kind() {
            ValueKind::Variable(variable) => {
                scope.local(&value).map(Expression::Local).ok_or_else(|| Reason::Undetermined(variable.name.clone()))
            }
            ValueKind::Numeral { data, count, base: None } if self.is_nat(*data) => {
                Ok(Expression::Literal(Literal::Nat(count.clone())))
            }
            _ => self.compute_by_function(scope, &value, ty, mentioned),
        }
    }

    /// Whether this is the prelude's `Nat`, whose arithmetic the IR has.
    pub(super) fn is_nat(&self, data: GlobalId) -> bool {
        self.context.is_prelude(data.unit) && self.machine.declaration(data).is_some_and(|it| &*it.name == "Nat")
    }

    /// Whether the value is a call like `l.len()`, which is right for elements that are not validated yet: the
    /// function knows nothing of their type and is given nothing that does.
    fn sees_only_shape(&mut self, value: &Value) -> bool {
        let Some((id, _, arguments)) = value.as_call() else { return false };
        let Some(parameters) = self.machine.declaration(id).and_then(|it| it.parameters().cloned()) else {
            return false;
        };
        let variables = Binders::new(parameters, Frames::default()).open_anywhere(&self.machine);
        variables.iter().map(type_of).zip(arguments).all(|(ty, argument)| {
            is_sort(&self.machine, &ty)
                || self.machine.resolve(argument).as_variable().is_some()
                    && !self.context.invariants.restricts(&self.machine, &ty, &|_| true)
                    && {
                        let layout = self.context.lowering.layout(&self.machine, &ty, &Default::default());
                        !code::may_hold(&self.context.lowering.program, &layout, |ty| {
                            matches!(ty.head, Head::Function(_))
                        })
                    }
        })
    }

    fn compute_by_function(
        &mut self,
        scope: &Scope,
        value: &Value,
        ty: &Value,
        mentioned: Vec<Value>,
    ) -> Result<Expression, Reason> {
        let parameters = self.closed_over(mentioned.iter().cloned().chain(self.variables_in(ty)).collect());
        let is_present =
            |variable: &Value| scope.local(variable).is_some() && mentioned.iter().any(|it| it.is(variable));
        let (mut frames, mut binders) = (Frames::default(), Vec::new());
        let quote = |value: &Value, frames: &Frames| self.machine.quote(value, frames).map_err(|_| Reason::TooLarge);
        for variable in &parameters {
            let mode = if is_present(variable) { Mode::Runtime } else { Mode::Ghost };
            binders.push(Binder::new(name_of(variable), mode, quote(&type_of(variable), &frames)?));
            frames = frames.push(variable.clone());
        }
        let function_type = Term::new(TermKind::FunctionType(binders.into(), quote(ty, &frames)?));
        let term = quote(value, &frames)?;
        let id = self.admit(function_type, term).map_err(|problem| match problem {
            Problem::Erased(name) => {
                let is_index = |it: &Value| name_of(it) == name && scope.knowledge(it) != Knowledge::Hidden;
                if mentioned.iter().any(is_index) { Reason::Undetermined(name) } else { Reason::Erased(name) }
            }
            Problem::Limit(_) => Reason::TooLarge,
            _ => Reason::Erased(self.text(value).into()),
        })?;

        let (function, signature) = (self.context.lowering.function(id), self.context.lowering.signature(id));
        let (mut type_arguments, mut arguments) = (Vec::<Type>::new(), Vec::new());
        for (slot, variable) in signature.slots.iter().zip(&parameters) {
            match slot {
                Slot::Generic(_) => type_arguments.push(self.layout(variable)),
                Slot::Value(_) => arguments.extend(scope.local(variable).map(Expression::Local)),
                Slot::Erased => {}
            }
        }
        Ok(code::call(function, type_arguments, arguments))
    }

    /// The variables, with all that their types mention, oldest first.
    pub(super) fn closed_over(&self, mut pending: Vec<Value>) -> Vec<Value> {
        let mut all = std::collections::BTreeMap::new();
        while let Some(variable) = pending.pop() {
            if all.insert(number(&variable), variable.clone()).is_none() {
                pending.extend(self.variables_in(&type_of(&variable)));
            }
        }
        all.into_values().collect()
    }

    fn admit(&mut self, ty: Term, term: Term) -> Result<GlobalId, Problem> {
        let environment = self.machine.environment;
        let id = *self.spare.get_or_insert_with(|| environment.reserve());
        let (name, availability) = ("condition".into(), Availability::Runtime);
        let source =
            DefinitionSource { id, name, ty, term, is_function: true, availability, measure: None, primitive: None };
        let kernel = Kernel { environment, limits: self.context.source.options.limits };
        kernel.admit_definitions(&[source]).map_err(|error| *error.problem)?;
        self.spare = None;
        Ok(id)
    }
}
