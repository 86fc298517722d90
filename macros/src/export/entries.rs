//! The function that stands between Rust and a datatt function: it unwraps, checks, calls and wraps.

use std::rc::Rc;

use datatt_checker::kernel::{Binders, Builder, Frames, GlobalId, Name, Telescope, Term, Value};

use super::cases::parts;
use super::checks::{Knowledge, Obstacle, Place, Planner, Policy, Scope, Step, name_of, type_of};
use super::code;
use super::context::Context;
use super::faces::Face;
use super::leaks::Flow;
use super::results::Results;
use crate::ir::{Expression, Function, FunctionId, Head, Local, Mode, Parameter, Type};
use crate::lower::{Lowering, Signature, Slot};

/// A function that takes its arguments on trust.
pub struct Callee {
    pub binders: Telescope,
    pub result: Term,
    pub function: FunctionId,
    pub signature: Rc<Signature>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Function,
    /// It checks what it can, and assumes the rest.
    Unchecked,
    /// A constructor or a getter.
    Method,
    /// Its parameter is the bare representation of its result.
    Conversion,
}

pub struct Entry {
    pub function: FunctionId,
    pub generics: Vec<Name>,
    pub inputs: Vec<Input>,
    /// What Rust gets if the checks pass.
    pub result: Type,
    /// Whether `function` returns a `Result` with a `Violation`.
    pub is_fallible: bool,
    /// Whether a caller's closure can end the call by returning a bad value.
    pub guards_closures: bool,
    pub assumed: Vec<Obstacle>,
}

pub struct Input {
    pub name: Name,
    /// The position of its binder.
    pub position: usize,
    pub face: Face,
    pub is_borrowed: bool,
}

impl Callee {
    pub fn of_global(lowering: &mut Lowering, id: GlobalId) -> Option<Callee> {
        let (declaration, signature) = (lowering.library.environment.get(id)?, lowering.signature(id));
        let is_function = declaration.definition().is_none_or(|definition| definition.is_function);
        let (binders, result) =
            parts(&declaration.ty).filter(|_| is_function).unwrap_or((Rc::new([]), declaration.ty.clone()));
        Some(Callee { binders, result, function: lowering.function(id), signature })
    }

    /// The function of all that `builder` has bound.
    pub fn of_term(lowering: &mut Lowering, builder: Builder, result: &Value, body: &Term) -> Option<Callee> {
        let (binders, result) = parts(&builder.function_type(result)?)?;
        let (function, signature) = lowering.term("method", &binders, &result, body);
        Some(Callee { binders, result, function, signature })
    }
}

impl Context<'_, '_> {
    pub fn entry(&mut self, callee: &Callee, role: Role) -> Result<Entry, Obstacle> {
        Planner::new(self).entry(callee, role)
    }
}

impl Planner<'_, '_, '_> {
    fn entry(mut self, callee: &Callee, role: Role) -> Result<Entry, Obstacle> {
        let mut scope = Scope::outermost(if role == Role::Unchecked { Policy::Lenient } else { Policy::Strict });
        let mut binders = Binders::new(callee.binders.clone(), Frames::default());
        let (mut inputs, mut parameters, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        for (position, (slot, binder)) in callee.signature.slots.iter().zip(&*callee.binders).enumerate() {
            let Some((variable, _)) = self.open_next(&mut binders) else { break };
            match slot {
                Slot::Generic(_) => self.bind_generic(&variable),
                Slot::Erased => self.demand_existence(&mut scope, &variable, Place::parameter(&binder.name)),
                Slot::Value(_) => {
                    let (input, parameter) = self.receive(&mut scope, &variable, position, binder.borrowed, role)?;
                    inputs.push(input);
                    parameters.push(parameter);
                    variables.push(variable);
                }
            }
        }
        let result = self.machine.evaluate(&callee.result, &binders.frames);
        if self.leaks(&result, Flow::ToRust) {
            scope.wanted = self.variables_in(&result);
        }
        self.discharge(&mut scope)?;

        let program = &self.context.lowering.program;
        let has_closure =
            |input: &Input| code::may_hold(program, &input.face.bare(), |ty| matches!(ty.head, Head::Function(_)));
        let is_doubtful = matches!(role, Role::Function | Role::Unchecked) && inputs.iter().any(has_closure);
        let partial = program.functions[callee.function.0].partial;
        let arguments = variables.iter().filter_map(|variable| scope.local(variable)).map(Expression::Local).collect();
        let (returned, call) =
            (self.locals.fresh(), code::call(callee.function, Type::parameters(self.generic_count), arguments));
        let results = if is_doubtful { Results::Doubtful } else { Results::Proved };
        let guards_closures = self.guards_closures;
        let (last, success) = match role {
            Role::Conversion => self.seal(returned, &result),
            _ => self.outgoing(&mut scope, (returned, &result), results, 0)?,
        };
        let (body, result) =
            self.conclude_entry(scope.steps, code::bind(returned, call, last), success.clone(), guards_closures);
        let is_fallible = result != success;
        let function = Function { partial, ..code::function("export", self.generic_count, parameters, result, body) };
        Ok(Entry {
            function: self.context.lowering.add_function(function),
            generics: callee.signature.generics.clone(),
            inputs,
            result: success,
            is_fallible,
            guards_closures,
            assumed: scope.assumed,
        })
    }

    /// Takes one argument from Rust.
    fn receive(
        &mut self,
        scope: &mut Scope,
        variable: &Value,
        position: usize,
        is_borrowed: bool,
        role: Role,
    ) -> Result<(Input, Parameter), Obstacle> {
        let (ty, name) = (type_of(variable), name_of(variable));
        let (mut face, given) = match role {
            Role::Conversion => (Face::Bare(self.layout(&ty)), None),
            _ => {
                let (face, given) = self.incoming(&ty, 0);
                (face, Some(given))
            }
        };
        let is_borrowed = is_borrowed && face.outer().signature().is_none();
        let (outer, bare) = (self.locals.fresh(), self.locals.fresh());
        // Rust itself looks inside a borrowed wrapper, as the IR has no function that returns a reference.
        let is_peeked = is_borrowed && matches!(face, Face::Wrapper { .. });
        let (value, parameter_type) = if is_peeked {
            (Expression::Local(outer), face.bare())
        } else if role != Role::Conversion
            && let Some((own, closure)) = self.adding_proofs(outer, &ty)
        {
            face = Face::Bare(own.clone());
            (closure, own)
        } else {
            (self.unwrapped(outer, &face), face.outer())
        };
        scope.steps.push(Step::Let(bare, value));
        scope.learn(variable, Knowledge::Known(bare));
        if !matches!(face, Face::Wrapper { .. }) || !self.is_given(&ty, given.as_ref()) {
            self.refuse_leak(scope, &ty, Flow::FromRust, &Place::parameter(&name))?;
        }
        self.demand_valid(scope, variable, given, Place::parameter(&name));
        let mode = if is_borrowed { Mode::Borrowed } else { Mode::Plain };
        Ok((Input { name, position, face, is_borrowed }, Parameter { local: outer, ty: parameter_type, mode }))
    }

    /// Wraps the result of a conversion, whose type arguments are the wrapper's own.
    fn seal(&mut self, value: Local, ty: &Value) -> (Expression, Type) {
        let face = self.incoming(ty, 0).0;
        (code::call(self.context.support.wrap, vec![face.outer(), face.bare()], code::read(&[value])), face.outer())
    }

    /// The steps and then `last`, and the type of that: a `Result` if anything can go wrong.
    pub(super) fn conclude_entry(
        &mut self,
        steps: Vec<Step>,
        last: Expression,
        success: Type,
        may_raise: bool,
    ) -> (Expression, Type) {
        if may_raise || self.can_fail(&steps) {
            return (self.sequence_checked(steps, last, success.clone()), self.context.support.checked(success));
        }
        let steps = self.without_tests(steps);
        (self.sequence(steps, last, &success, &|_| Expression::Unreachable), success)
    }
}
