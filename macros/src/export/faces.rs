//! Where Rust sees wrappers: at the top of a signature and inside tuples, `Option` and `Result`.

use std::rc::Rc;

use datatt_checker::kernel::{Binder, Binders, Frames, Term, Value, ValueKind};

use super::checks::{Planner, type_of};
use super::code::{self, ERR, NONE, OK, SOME, arm};
use super::leaks::{Flow, leaks};
use super::wrappers::Wrapper;
use crate::ir::{Constructor, DataId, Expression, Head, Local, Type};
use crate::lower::sole_component;

/// Rust sees the bare representation of what is nested more deeply than this.
pub(super) const DEEPEST: usize = 8;

/// How Rust sees a value that it passes in.
pub enum Face {
    Bare(Type),
    Wrapper {
        outer: Type,
        bare: Type,
    },
    /// A tuple, an `Option` or a `Result`.
    Compound(Head, Vec<Face>),
}

pub(super) enum Shape {
    Wrapper(Rc<Wrapper>, Value),
    Tuple(Binders),
    /// An `Option` or a `Result`, and its arguments.
    Choice(Head, Value, Vec<Value>),
    Function(Binders, Term),
    Other,
}

impl Face {
    pub fn outer(&self) -> Type {
        match self {
            Face::Bare(ty) | Face::Wrapper { outer: ty, .. } => ty.clone(),
            Face::Compound(head, parts) => Type::new(*head, parts.iter().map(Face::outer).collect()),
        }
    }

    pub fn bare(&self) -> Type {
        match self {
            Face::Bare(ty) | Face::Wrapper { bare: ty, .. } => ty.clone(),
            Face::Compound(head, parts) => Type::new(*head, parts.iter().map(Face::bare).collect()),
        }
    }
}

/// The constructors of a tuple, an `Option` or a `Result`, each with the type arguments that are its fields.
fn constructors(head: Head, count: usize) -> Vec<(Constructor, std::ops::Range<usize>)> {
    match head {
        Head::Data(DataId::OPTION) => vec![(NONE, 0..0), (SOME, 0..1)],
        Head::Data(_) => vec![(OK, 0..1), (ERR, 1..2)],
        _ => vec![(Constructor::Tuple, 0..count)],
    }
}

/// Rebuilds `value`, of type `from`, with each part as `parts` has it: its local, its new code and its new type.
pub(super) fn rebuild(value: Local, from: &Type, parts: Vec<(Local, Expression, Type)>) -> (Expression, Type) {
    let to = Type::new(from.head, parts.iter().map(|(.., ty)| ty.clone()).collect());
    if to == *from && parts.iter().all(|(_, code, _)| matches!(code, Expression::Local(_))) {
        return (Expression::Local(value), to);
    }
    let arms = constructors(from.head, parts.len()).into_iter().map(|(constructor, fields)| {
        let (locals, fields) = parts[fields].iter().map(|(local, code, _)| (*local, code.clone())).unzip();
        arm(constructor, locals, code::construct(constructor, &to, fields))
    });
    (code::matching(Expression::Local(value), from, arms.collect(), &to), to)
}

impl Planner<'_, '_, '_> {
    pub(super) fn shape(&mut self, ty: &Value, depth: usize) -> Shape {
        if depth > DEEPEST || self.machine.is_irrelevant(ty) {
            return Shape::Other;
        }
        let mut ty = self.machine.resolve(ty);
        while let Some((id, ..)) = ty.as_call() {
            if let Some(wrapper) = self.context.wrapper(id) {
                return Shape::Wrapper(wrapper, ty);
            }
            match self.machine.unfold(&ty).filter(|_| self.machine.spend(1)) {
                Some(unfolded) => ty = self.machine.resolve(&unfolded),
                None => break,
            }
        }
        let ty = self.machine.whnf(&ty);
        match (ty.kind(), self.machine.data_type(&ty)) {
            (ValueKind::TupleType(binders), _) => Shape::Tuple(binders.clone()),
            (ValueKind::FunctionType(binders, result), _) => Shape::Function(binders.clone(), result.clone()),
            (_, Some(data)) => match (self.context.wrapper(data.id), self.layout(&ty).head) {
                (Some(wrapper), _) => Shape::Wrapper(wrapper, ty),
                (_, head @ Head::Data(DataId::OPTION | DataId::RESULT))
                    if data.declaration.representation.is_none() =>
                {
                    Shape::Choice(head, Value::global(data.id), data.arguments)
                }
                _ => Shape::Other,
            },
            _ => Shape::Other,
        }
    }

    /// The wrapper at the arguments of `ty`, and its representation there.
    pub(super) fn wrapper_types(&mut self, wrapper: &Wrapper, ty: &Value) -> (Type, Type) {
        let arguments: Vec<Type> = type_arguments(wrapper, ty).map(|argument| self.layout(argument)).collect();
        (Type::new(wrapper.head, arguments.clone()), wrapper.named.bare.instantiate(&arguments, Default::default()))
    }

    pub fn leaks(&mut self, ty: &Value, flow: Flow) -> bool {
        let layout = self.layout(ty);
        code::may_hold_closure(&self.context.lowering.program, &layout)
            && leaks(&self.machine, &self.context.invariants, &|variable| self.is_generic(variable), ty, flow)
    }

    /// How Rust passes a value of the type, and a type that any value passed in that way is sure to have.
    pub fn incoming(&mut self, ty: &Value, depth: usize) -> (Face, Value) {
        match self.shape(ty, depth) {
            Shape::Wrapper(wrapper, ty) => {
                let (outer, bare) = self.wrapper_types(&wrapper, &ty);
                let is_generic = |position| wrapper.named.generics.contains(&position);
                let given =
                    self.forgetting(&ty, |planner, position, it| is_generic(position) && !planner.restricts(it));
                (Face::Wrapper { outer, bare }, given)
            }
            Shape::Choice(head, family, arguments) => {
                let (faces, given) = arguments.iter().map(|argument| self.incoming(argument, depth + 1)).unzip();
                (Face::Compound(head, faces), family.family(given))
            }
            Shape::Tuple(mut binders) => {
                let (telescope, mut faces, mut given) = (binders.telescope.clone(), Vec::new(), Vec::new());
                while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
                    let (face, ty) = self.incoming(&type_of(&variable), if is_ghost { DEEPEST + 1 } else { depth + 1 });
                    faces.extend((!is_ghost).then_some(face));
                    given.push(ty);
                }
                let face = if sole_component(&telescope).is_some() {
                    faces.remove(0)
                } else {
                    Face::Compound(Head::Tuple, faces)
                };
                // Each binder moves the types one further away, and its own type is one nearer than the last.
                let telescope =
                    telescope.iter().map(|binder: &Binder| binder.with_type(Term::variable(given.len() - 1)));
                let binders = Binders::new(telescope.collect(), Frames::default().extend(given.into()));
                (face, Value::new(ValueKind::TupleType(binders)))
            }
            Shape::Function(..) | Shape::Other => {
                let given = if self.restricts(ty) { self.variable("_".into(), Value::universe()) } else { ty.clone() };
                (Face::Bare(self.layout(ty)), given)
            }
        }
    }

    /// Rust's closure takes no proofs. If the type has some, this is the type of Rust's, and the closure around it.
    pub fn adding_proofs(&mut self, closure: Local, ty: &Value) -> Option<(Type, Expression)> {
        let Shape::Function(mut binders, _) = self.shape(ty, 0) else { return None };
        let mut is_proof = Vec::new();
        while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
            is_proof.extend((!is_ghost).then(|| self.machine.is_irrelevant(&type_of(&variable))));
        }
        let layout = self.layout(ty);
        let (types, result) = layout.signature().filter(|_| is_proof.contains(&true))?;
        let parameters: Vec<(Local, Type)> = types.iter().map(|ty| (self.locals.fresh(), ty.clone())).collect();
        let kept = parameters.iter().zip(is_proof).filter(|(_, is_proof)| !is_proof);
        let (arguments, types) = kept.map(|((local, ty), _)| (Expression::Local(*local), ty.clone())).unzip();
        let body = Box::new(Expression::Apply { function: Box::new(Expression::Local(closure)), arguments });
        Some((Type::function(types, result.clone()), Expression::Closure { parameters, result: result.clone(), body }))
    }

    /// The representation of a value that has this face.
    pub fn unwrapped(&mut self, value: Local, face: &Face) -> Expression {
        match face {
            Face::Bare(_) => Expression::Local(value),
            Face::Wrapper { outer, bare } => {
                code::call(self.context.support.unwrap, vec![outer.clone(), bare.clone()], code::read(&[value]))
            }
            Face::Compound(_, parts) => {
                let part = |part: &Face| {
                    let local = self.locals.fresh();
                    (local, self.unwrapped(local, part), part.bare())
                };
                rebuild(value, &face.outer(), parts.iter().map(part).collect()).0
            }
        }
    }
}

pub(super) fn type_arguments<'v>(wrapper: &'v Wrapper, ty: &'v Value) -> impl Iterator<Item = &'v Value> {
    let arguments = ty.as_call().map_or(&[][..], |(_, _, arguments)| arguments);
    wrapper.named.generics.iter().filter_map(|position| arguments.get(*position))
}
