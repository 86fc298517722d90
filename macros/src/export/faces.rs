//! Putting wrappers on and taking them off, at the top of a signature and inside tuples, `Option` and `Result`.

use std::rc::Rc;

use datatt_checker::kernel::{Binder, Binders, Frames, Term, Value, ValueKind};

use super::checks::{Knowledge, Obstacle, Place, Planner, Policy, Reason, Scope, type_of};
use super::code::{self, ERR, NONE, OK, SOME, arm};
use super::leaks::{Flow, leaks};
use super::wrappers::Wrapper;
use crate::ir::{Constructor, DataId, Expression, Head, Local, Type};
use crate::lower::{is_sort, sole_component};

/// Rust sees the bare representation of what is nested more deeply than this.
const DEEPEST: usize = 8;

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

enum Shape {
    Wrapper(Rc<Wrapper>, Value),
    Tuple(Binders),
    /// An `Option` or a `Result`, and its arguments.
    Choice(Head, Value, Vec<Value>),
    Function(Binders, Term),
    Other,
}

/// How much a result can be relied on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Results {
    Proved,
    /// A closure from Rust had a part in them. The proof took it to be pure, which Rust cannot promise.
    Doubtful,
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
fn rebuild(value: Local, from: &Type, parts: Vec<(Local, Expression, Type)>) -> (Expression, Type) {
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
    fn shape(&mut self, ty: &Value, depth: usize) -> Shape {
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
    fn wrapper_types(&mut self, wrapper: &Wrapper, ty: &Value) -> (Type, Type) {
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

    /// The value of `local`, which has type `ty`, as Rust gets it, and the type that it has then.
    pub fn outgoing(
        &mut self,
        scope: &mut Scope,
        (local, ty): (Local, &Value),
        results: Results,
        depth: usize,
    ) -> Result<(Expression, Type), Obstacle> {
        let layout = self.layout(ty);
        let unchanged = match self.shape(ty, depth) {
            Shape::Wrapper(wrapper, ty) => match self.wrapped(local, &wrapper, &ty, results) {
                Some(wrapped) => return Ok(wrapped),
                None => layout,
            },
            Shape::Choice(_, _, arguments) => {
                let mut parts = Vec::new();
                for argument in &arguments {
                    let part = self.locals.fresh();
                    let (code, ty) = self.outgoing(scope, (part, argument), results, depth + 1)?;
                    parts.push((part, code, ty));
                }
                return Ok(rebuild(local, &layout, parts));
            }
            Shape::Tuple(mut binders) => {
                let (is_sole, mut parts) = (sole_component(&binders.telescope).is_some(), Vec::new());
                while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
                    if !is_ghost {
                        let part = if is_sole { local } else { self.locals.fresh() };
                        scope.learn(&variable, Knowledge::Known(part));
                        let (code, ty) = self.outgoing(scope, (part, &type_of(&variable)), results, depth + 1)?;
                        parts.push((part, code, ty));
                    }
                }
                return Ok(match parts.pop_if(|_| is_sole) {
                    Some((_, code, ty)) => (code, ty),
                    None => rebuild(local, &layout, parts),
                });
            }
            Shape::Function(binders, result) if self.leaks(ty, Flow::ToRust) => {
                match self.checking_closure(scope, local, binders, &result) {
                    Ok(closure) => return Ok(closure),
                    Err(obstacle) => self.give_up(scope, obstacle)?,
                }
                return Ok((Expression::Local(local), layout));
            }
            Shape::Function(..) | Shape::Other => layout,
        };
        self.refuse_leak(scope, ty, Flow::ToRust, &Place::default())?;
        Ok((Expression::Local(local), unchanged))
    }

    pub fn refuse_leak(&mut self, scope: &mut Scope, ty: &Value, flow: Flow, place: &Place) -> Result<(), Obstacle> {
        if !self.leaks(ty, flow) {
            return Ok(());
        }
        let (parameter, condition) = (place.parameter.clone(), self.text(ty));
        self.give_up(scope, Obstacle { parameter, condition, reason: Reason::LeakedClosure })
    }

    /// `None` if the wrapper would promise more than is true: Rust's type arguments have lost their invariants.
    fn wrapped(&mut self, local: Local, wrapper: &Wrapper, ty: &Value, results: Results) -> Option<(Expression, Type)> {
        if type_arguments(wrapper, ty).any(|argument| self.restricts(argument)) {
            let survives = wrapper.is_covariant || self.context.conversion(wrapper).is_some();
            if !survives || !wrapper.leaks && self.leaks(ty, Flow::ToRust) || wrapper.leaks && !wrapper.is_covariant {
                return None;
            }
        }
        let (outer, bare) = self.wrapper_types(wrapper, ty);
        let check = (results == Results::Doubtful).then(|| self.context.conversion(wrapper)).flatten();
        let Some(check) = check.filter(|check| check.is_fallible && !check.guards_closures) else {
            return Some((
                code::call(self.context.support.wrap, vec![outer.clone(), bare], code::read(&[local])),
                outer,
            ));
        };
        let (support, valid, violation) = (&self.context.support, self.locals.fresh(), self.locals.fresh());
        let failure = code::call(support.inconsistent, vec![outer.clone()], code::read(&[violation]));
        let arms = vec![arm(OK, vec![valid], Expression::Local(valid)), arm(ERR, vec![violation], failure)];
        let attempt = code::call(check.function, outer.arguments().to_vec(), code::read(&[local]));
        Some((code::matching(attempt, &support.checked(outer.clone()), arms, &outer), outer))
    }

    /// A closure for Rust, which checks its arguments and then calls `closure`.
    fn checking_closure(
        &mut self,
        scope: &Scope,
        closure: Local,
        mut binders: Binders,
        result: &Term,
    ) -> Result<(Expression, Type), Obstacle> {
        let (mut inner, mut parameters) = (scope.enclosed(Policy::Strict), Vec::new());
        while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
            let (ty, place) = (type_of(&variable), Place::parameter(&super::checks::name_of(&variable)));
            let local = (!is_ghost).then(|| self.locals.fresh());
            parameters.extend(local.map(|local| (variable.clone(), local, self.layout(&ty))));
            match local.filter(|_| !self.machine.is_irrelevant(&ty)) {
                Some(local) => {
                    inner.learn(&variable, Knowledge::Known(local));
                    self.refuse_leak(&mut inner, &ty, Flow::FromRust, &place)?;
                    self.demand_valid(&mut inner, &variable, None, place);
                }
                None if is_sort(&self.machine, &ty) => self.bind_type(&variable, Type::DYNAMIC),
                None => self.demand_existence(&mut inner, &variable, place),
            }
        }
        let result = self.machine.evaluate(result, &binders.frames);
        inner.wanted = self.variables_in(&result);
        self.discharge(&mut inner)?;
        let arguments = parameters.iter().map(|(variable, local, _)| inner.local(variable).unwrap_or(*local));
        let arguments = arguments.map(Expression::Local).collect();
        let (returned, function) = (self.locals.fresh(), Box::new(Expression::Local(closure)));
        // What a closure returns is bare, but it may be one more closure to check.
        let depth =
            if matches!(self.machine.whnf(&result).kind(), ValueKind::FunctionType(..)) { 0 } else { DEEPEST + 1 };
        let (last, success) = self.outgoing(&mut inner, (returned, &result), Results::Proved, depth)?;
        let last = code::bind(returned, Expression::Apply { function, arguments }, last);
        let (body, result) = self.conclude_entry(inner.steps, last, success, false);
        let parameters: Vec<(Local, Type)> = parameters.into_iter().map(|(_, local, ty)| (local, ty)).collect();
        let ty = Type::function(parameters.iter().map(|(_, ty)| ty.clone()).collect(), result.clone());
        Ok((Expression::Closure { parameters, result, body: Box::new(body) }, ty))
    }
}

fn type_arguments<'v>(wrapper: &'v Wrapper, ty: &'v Value) -> impl Iterator<Item = &'v Value> {
    let arguments = ty.as_call().map_or(&[][..], |(_, _, arguments)| arguments);
    wrapper.named.generics.iter().filter_map(|position| arguments.get(*position))
}
