//! Calls, and functions named as values.

use datatt_checker::diagnostic::Kind;
use datatt_checker::kernel::{
    Availability, Binders, Declaration, Frames, GlobalId, Origin, Subject, Term, TermKind, Value, ValueKind,
};

use super::body::{Translator, binding};
use super::signature::is_function;
use super::{Complaint, Lowering, Signature, Slot};
use crate::ir::{Expression, Mode, Type};

impl Translator<'_, '_> {
    /// A function that is named as a value is the closure that calls it.
    pub(super) fn global(&mut self, id: GlobalId, origin: Origin, ty: &Value, scope: &Frames) -> Option<Expression> {
        let declaration = self.lowering.declaration(id);
        let Some(binders) = declaration.parameters().filter(|_| is_function(&declaration)) else {
            return Some(self.lowering.constant(id, self.in_const_argument));
        };
        let function = Term::new(TermKind::Global(id, Default::default(), origin));
        self.closure(ty, scope, &function.apply((0..binders.len()).rev().map(Term::variable).collect()))
    }

    pub(super) fn call(&mut self, function: &Term, arguments: &[Term], scope: &Frames) -> Option<Expression> {
        let ty = self.machine.whnf(&self.type_of(function, scope)?);
        let ValueKind::FunctionType(binders, _) = ty.kind() else { return None };
        let named = match function.kind() {
            TermKind::Global(id, _, origin) => Some((*id, *origin, self.lowering.declaration(*id))),
            _ => None,
        };
        let is_partial = named.as_ref().is_some_and(|(.., it)| it.availability == Availability::Partial);
        if is_partial {
            self.note_run_time();
        } else if self.machine.is_irrelevant(&ty) {
            // The result is not irrelevant, so it is empty. The arguments run first, as one may never return.
            let arguments = self.spine(arguments, binders.clone(), scope)?;
            return Some(self.after(arguments.into_iter().flatten().collect(), Expression::Unreachable));
        }
        if let Some((id, origin, _)) = named.filter(|(.., declaration)| is_function(declaration)) {
            return self.known_call(id, origin, arguments, binders.clone(), scope);
        }
        let function = Box::new(self.lower(function, &ty, scope)?);
        let arguments = self.spine(arguments, binders.clone(), scope)?.into_iter().flatten().collect();
        Some(Expression::Apply { function, arguments })
    }

    /// Evaluates `values` for nothing but whether they return, and then `rest`.
    pub(super) fn after(&mut self, values: Vec<Expression>, rest: Expression) -> Expression {
        values.into_iter().rev().fold(rest, |rest, value| binding(self.fresh(false), value, rest))
    }

    fn known_call(
        &mut self,
        id: GlobalId,
        origin: Origin,
        terms: &[Term],
        mut binders: Binders,
        scope: &Frames,
    ) -> Option<Expression> {
        let (signature, values) = (self.lowering.signature(id), self.delay_all(terms, scope));
        let mut arguments = Vec::with_capacity(signature.parameters.len());
        for ((term, value), slot) in terms.iter().zip(&*values).zip(&signature.slots) {
            if let Slot::Value(position) = *slot {
                let (is_const, outer) = (signature.parameters[position].mode == Mode::Const, self.in_const_argument);
                self.in_const_argument |= is_const;
                let (argument, is_known) = self.watching(term, &binders.next_type(&self.machine)?, scope)?;
                self.in_const_argument = outer;
                if is_const && !is_known {
                    self.complain_of_constant(id, &binders.binder()?.name, term, origin);
                }
                arguments.push(argument);
            }
            binders.push(&self.machine, value.clone());
        }
        if arguments.len() == 1 && self.lowering.is_cast(id) {
            return arguments.pop();
        }
        let type_arguments = self.type_arguments(&signature, &values);
        Some(self.invoke(id, type_arguments, arguments))
    }

    /// `values` are for the leading binders.
    pub(super) fn type_arguments(&mut self, signature: &Signature, values: &[Value]) -> Vec<Type> {
        let generics = signature.slots.iter().zip(values).filter(|(slot, _)| matches!(slot, Slot::Generic(_)));
        generics.map(|(_, value)| self.layout(value)).collect()
    }

    pub(super) fn invoke(&mut self, id: GlobalId, type_arguments: Vec<Type>, arguments: Vec<Expression>) -> Expression {
        match self.lowering.intrinsic(self.lowering.replaced(id)) {
            Some((intrinsic, carrier)) => {
                let ty = carrier.instantiate(&type_arguments, Default::default());
                Expression::Intrinsic { intrinsic, ty, arguments }
            }
            None => Expression::Call { function: self.lowering.function(id), type_arguments, arguments },
        }
    }

    fn complain_of_constant(&mut self, callee: GlobalId, parameter: &str, argument: &Term, call: Origin) {
        let origin = match argument.kind() {
            TermKind::Variable(_, origin) if *origin != Origin::NONE => *origin,
            _ => call,
        };
        let message = format!(
            "the `const` parameter `{parameter}` of `{}` needs an argument that is known at compile time, \
             built from literals, constants and other `const` parameters",
            self.lowering.declaration(callee).name
        );
        self.lowering.complaints.push(Complaint { item: self.item, origin, kind: Kind::Usage, message });
    }
}

impl Lowering<'_> {
    /// Whether the function only changes the type of its one run-time argument, as `subst` does. Its signature often
    /// says no more than "dynamic", so a call would convert the value there and back.
    pub(super) fn is_cast(&mut self, id: GlobalId) -> bool {
        let id = self.replaced(id);
        if let Some(known) = self.casts.get(&id) {
            return *known;
        }
        let declaration = self.declaration(id);
        let signature = self.own_signature(id);
        let position = signature.slots.iter().position(|slot| *slot == Slot::Value(0));
        let is_cast = match (plain_body(&declaration), position) {
            (Some(body), Some(position)) if signature.parameters.len() == 1 => {
                self.returns(body, signature.slots.len() - 1 - position)
            }
            _ => false,
        };
        self.casts.insert(id, is_cast);
        is_cast
    }

    /// Whether all that a term does at run time is to return the variable with this index.
    fn returns(&mut self, term: &Term, variable: usize) -> bool {
        match term.kind() {
            TermKind::Variable(index, _) => index.0 == variable,
            TermKind::Annotated { term, .. } | TermKind::Cross { term, .. } => self.returns(term, variable),
            TermKind::Let { mode, body, .. } if mode.is_ghost() => self.returns(body, variable + 1),
            TermKind::Match(cases) if cases.erased || cases.subject == Subject::Equation => match &*cases.branches {
                [only] => self.returns(&only.body, variable + only.names.len()),
                _ => false,
            },
            TermKind::Apply(function, arguments) => match function.kind() {
                TermKind::Global(id, ..) if self.is_cast(*id) => {
                    let signature = self.signature(*id);
                    let kept = arguments.iter().zip(&signature.slots).find(|(_, slot)| **slot == Slot::Value(0));
                    kept.is_some_and(|(argument, _)| self.returns(argument, variable))
                }
                _ => false,
            },
            _ => false,
        }
    }
}

/// The body of a total function that does not call itself.
fn plain_body(declaration: &Declaration) -> Option<&Term> {
    let definition = declaration.definition().filter(|definition| definition.is_function && !definition.recursive)?;
    (declaration.availability == Availability::Runtime).then_some(&definition.term)
}
