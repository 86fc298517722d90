//! The walk over a function's body, which follows the kernel's and knows the type of each term.
//!
//! A method returns `None` only if the machine is exhausted or the term is ill typed.

use datatt_checker::kernel::{
    Binders, Direction, Frames, GlobalId, Machine, Mode, Name, Term, TermKind, Value, ValueKind,
};

use super::functions::Pending;
use super::layout::sole_component;
use super::{Generics, Lowering, Slot};
use crate::ir::{self, Expression, Head, Local, Type};

pub(super) struct Translator<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub machine: Machine<'a>,
    /// The declaration whose body this is.
    pub item: Option<GlobalId>,
    /// Whether the term is given for a `const` parameter, so that the optimiser must see its value.
    pub in_const_argument: bool,
    generics: Generics,
    /// The local of each variable in scope that exists at run time, from the outermost.
    variables: Vec<Option<Local>>,
    /// For each local, whether its value is known at compile time.
    constant: Vec<bool>,
    /// How many locals are older than every unknown one that has been used since [`Translator::watching`] began.
    /// It is `None` once something is used that no scope makes known.
    unknown_from: Option<usize>,
}

impl<'l, 'a> Translator<'l, 'a> {
    pub fn new(lowering: &'l mut Lowering<'a>, item: Option<GlobalId>) -> Self {
        let (machine, generics) = (lowering.machine(), Generics::default());
        Translator {
            lowering,
            machine,
            item,
            in_const_argument: false,
            generics,
            variables: Vec::new(),
            constant: Vec::new(),
            unknown_from: None,
        }
    }

    pub fn function(&mut self, pending: &Pending) -> Option<Expression> {
        let mut binders = Binders::new(pending.binders.clone(), Frames::default());
        for (variable, slot) in binders.open(&self.machine, 0).iter().zip(&pending.signature.slots) {
            let mut local = None;
            match *slot {
                Slot::Erased => {}
                Slot::Generic(index) => self.generics.bind_as(variable.clone(), index),
                Slot::Value(index) => {
                    local = Some(self.fresh(pending.signature.parameters[index].mode == ir::Mode::Const));
                }
            }
            self.variables.push(local);
        }
        let result = self.machine.evaluate(&pending.result, &binders.frames);
        self.lower(&pending.body, &result, &binders.frames)
    }

    pub fn fresh(&mut self, constant: bool) -> Local {
        self.constant.push(constant);
        Local(self.constant.len() - 1)
    }

    /// Records the locals of the variables that follow `scope`.
    pub fn bind(&mut self, scope: &Frames, locals: impl IntoIterator<Item = Option<Local>>) {
        self.variables.truncate(scope.size());
        self.variables.extend(locals);
    }

    pub fn layout(&mut self, ty: &Value) -> Type {
        self.lowering.layout(&self.machine, ty, &self.generics)
    }

    /// Lowers a term, and tells whether its value is known at compile time.
    pub fn watching(&mut self, term: &Term, ty: &Value, scope: &Frames) -> Option<(Expression, bool)> {
        let outside = self.constant.len();
        let before = self.unknown_from.replace(usize::MAX);
        let expression = self.lower(term, ty, scope)?;
        let is_known = self.unknown_from >= Some(outside);
        self.unknown_from = self.unknown_from.min(before);
        Some((expression, is_known))
    }

    /// What is being lowered cannot be computed at compile time, whatever its variables are.
    pub fn note_run_time(&mut self) {
        self.unknown_from = None;
    }

    pub fn lower(&mut self, term: &Term, ty: &Value, scope: &Frames) -> Option<Expression> {
        if self.machine.is_irrelevant(ty) {
            let layout = self.layout(ty);
            let mut locals = self.constant.len();
            let value = trivial(&layout, &mut locals);
            self.constant.resize(locals, false);
            return Some(value);
        }
        match term.kind() {
            TermKind::Variable(index, _) => Some(self.variable(scope.size().checked_sub(index.0 + 1)?)),
            TermKind::Global(id, _, origin) => self.global(*id, *origin, ty, scope),
            TermKind::Apply(function, arguments) => self.call(function, arguments, scope),
            TermKind::Lambda(_, body) => self.closure(ty, scope, body),
            TermKind::Tuple(components) => self.tuple(components, ty, scope),
            TermKind::Construct(id, arguments) => self.construct(*id, arguments, ty, scope),
            TermKind::Numeral { data, count, base } => {
                let base = match base {
                    Some(base) => Some(self.lower(base, &Value::global(*data), scope)?),
                    None => None,
                };
                self.numeral(*data, count, base)
            }
            TermKind::Project(whole, field, _) => self.projection(whole, *field, ty, scope),
            TermKind::Match(cases) => self.cases(cases, ty, scope),
            TermKind::Let { name, mode, value, body } => self.definition((name, *mode), value, body, ty, scope),
            TermKind::Annotated { term, .. } | TermKind::Descent { call: term, .. } => self.lower(term, ty, scope),
            TermKind::Cross { direction, ty, term } => {
                let plain = self.machine.evaluate(ty, scope);
                self.lower(term, &if *direction == Direction::Repr { plain } else { plain.repr_type() }, scope)
            }
            TermKind::Universe(_)
            | TermKind::FunctionType(..)
            | TermKind::TupleType(_)
            | TermKind::Equation { .. }
            | TermKind::ReprType(_)
            | TermKind::Refl
            | TermKind::Hole(..) => None,
        }
    }

    fn variable(&mut self, depth: usize) -> Expression {
        let Some(local) = self.variables[depth] else { return Expression::Unreachable };
        if !self.constant[local.0] {
            self.unknown_from = self.unknown_from.min(Some(local.0));
        }
        Expression::Local(local)
    }

    fn definition(
        &mut self,
        (name, mode): (&Name, Mode),
        value: &Term,
        body: &Term,
        ty: &Value,
        scope: &Frames,
    ) -> Option<Expression> {
        let own = self.type_of(value, scope)?;
        let variable = Value::defined(name.clone(), mode, own.clone(), scope.size(), self.machine.delay(value, scope));
        if mode.is_ghost() || self.machine.is_irrelevant(&own) {
            self.bind(scope, [None]);
            return self.lower(body, ty, &scope.push(variable));
        }
        let (value, is_known) = self.watching(value, &own, scope)?;
        let (value, local) = (Expression::Coerce(Box::new(value), self.layout(&own)), self.fresh(is_known));
        self.bind(scope, [Some(local)]);
        Some(binding(local, value, self.lower(body, ty, &scope.push(variable))?))
    }

    /// A closure of type `ty`, whose body is under that type's binders.
    pub fn closure(&mut self, ty: &Value, scope: &Frames, body: &Term) -> Option<Expression> {
        let ty = self.machine.whnf(ty);
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return None };
        let mut binders = binders.clone();
        let variables = binders.open(&self.machine, scope.size());
        let (mut parameters, mut locals) = (Vec::new(), Vec::new());
        for variable in variables.iter().filter_map(Value::as_variable) {
            let local = (!variable.mode.is_ghost()).then(|| self.fresh(false));
            parameters.extend(local.map(|local| (local, self.layout(&variable.ty))));
            locals.push(local);
        }
        self.bind(scope, locals);
        let result = self.machine.evaluate(result, &binders.frames);
        let body = Box::new(self.lower(body, &result, &scope.extend(variables))?);
        Some(Expression::Closure { parameters, result: self.layout(&result), body })
    }

    fn tuple(&mut self, components: &[Term], ty: &Value, scope: &Frames) -> Option<Expression> {
        let ty = self.machine.whnf(ty);
        let ValueKind::TupleType(binders) = ty.kind() else { return None };
        let kept = self.spine(components, binders.clone(), scope)?.into_iter().flatten();
        match sole_component(&binders.telescope) {
            Some(_) => kept.last(),
            None => Some(Expression::Tuple(kept.collect())),
        }
    }

    /// Lowers the terms whose binders are not ghost.
    pub fn spine(&mut self, terms: &[Term], mut binders: Binders, scope: &Frames) -> Option<Vec<Option<Expression>>> {
        let mut lowered = Vec::with_capacity(terms.len());
        for term in terms {
            lowered.push(match binders.binder()?.mode {
                Mode::Ghost => None,
                _ => Some(self.lower(term, &binders.next_type(&self.machine)?, scope)?),
            });
            binders.push(&self.machine, self.machine.delay(term, scope));
        }
        Some(lowered)
    }
}

pub(super) fn binding(local: Local, value: Expression, body: Expression) -> Expression {
    Expression::Let { local, value: Box::new(value), body: Box::new(body) }
}

/// A value for the layout of an irrelevant type. `locals` counts those in use.
pub fn trivial(layout: &Type, locals: &mut usize) -> Expression {
    match layout.signature() {
        Some((parameters, result)) => {
            let first = std::mem::replace(locals, *locals + parameters.len());
            Expression::Closure {
                parameters: (first..).map(Local).zip(parameters.iter().cloned()).collect(),
                result: result.clone(),
                body: Box::new(trivial(result, locals)),
            }
        }
        None if matches!(layout.head, Head::Tuple | Head::Dynamic) => {
            Expression::Tuple(layout.arguments().iter().map(|component| trivial(component, locals)).collect())
        }
        // The result of a function into an empty type.
        None => Expression::Unreachable,
    }
}
