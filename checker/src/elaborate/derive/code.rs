//! Core terms with named variables, so that nobody has to count de Bruijn indices.

use crate::kernel::*;
use num_bigint::BigUint;
use std::cell::Cell;
use std::rc::Rc;

/// A term, once it is told how many variables are in scope.
#[derive(Clone)]
pub struct Code(Rc<dyn Fn(usize) -> Term>);

/// A variable. Whatever binds it notes its depth on the way in.
#[derive(Clone)]
pub struct Local {
    pub name: Name,
    depth: Rc<Cell<usize>>,
}

#[derive(Clone)]
pub struct Parameter {
    pub local: Local,
    pub mode: Mode,
    pub implicit: bool,
    pub ty: Code,
}

pub struct Arm {
    pub constructor: usize,
    pub fields: Vec<Local>,
    pub body: Code,
}

impl Local {
    pub fn new(name: impl Into<Name>) -> Local {
        Local { name: name.into(), depth: Rc::default() }
    }

    pub fn several(count: usize) -> Vec<Local> {
        (0..count).map(|_| Local::new("_")).collect()
    }

    pub fn code(&self) -> Code {
        let own = self.depth.clone();
        Code::new(move |depth| Term::variable(depth.wrapping_sub(own.get() + 1)))
    }
}

impl Parameter {
    pub fn new(name: impl Into<Name>, ty: &Code) -> Parameter {
        Parameter { local: Local::new(name), mode: Mode::Runtime, implicit: false, ty: ty.clone() }
    }

    pub fn ghost(name: impl Into<Name>, ty: &Code) -> Parameter {
        Parameter { mode: Mode::Ghost, ..Parameter::new(name, ty) }
    }

    pub fn code(&self) -> Code {
        self.local.code()
    }

    /// A parameter for each binder of a telescope that stands under `outer`.
    pub fn open(binders: &[Binder], outer: &[Code]) -> Vec<Parameter> {
        let mut scope = outer.to_vec();
        let open = |binder: &Binder| {
            let ty = Code::under(&binder.ty, &scope);
            let parameter =
                Parameter { mode: binder.mode, implicit: binder.implicit, ..Parameter::new(binder.name.clone(), &ty) };
            scope.push(parameter.code());
            parameter
        };
        binders.iter().map(open).collect()
    }

    pub fn telescope(parameters: &[Parameter], depth: usize) -> Telescope {
        let close = |(position, parameter): (usize, &Parameter)| {
            let ty = parameter.ty.close(depth + position);
            parameter.local.depth.set(depth + position);
            Binder { implicit: parameter.implicit, ..Binder::new(parameter.local.name.clone(), parameter.mode, ty) }
        };
        parameters.iter().enumerate().map(close).collect()
    }
}

pub fn codes(parameters: &[Parameter]) -> Vec<Code> {
    parameters.iter().map(Parameter::code).collect()
}

fn close_all(all: &[Code], depth: usize) -> Vec<Term> {
    all.iter().map(|code| code.close(depth)).collect()
}

/// The places of the variables that a term mentions, in a scope of this size, in order.
pub fn free_variables(term: &Term, scope: usize) -> Vec<usize> {
    fn collect(term: &Term, scope: usize, bound: usize, found: &mut Vec<usize>) {
        match term.kind() {
            TermKind::Variable(index, _) => found.extend(index.0.checked_sub(bound).map(|outer| scope - 1 - outer)),
            _ => term.visit(&mut |child, position| collect(child, scope, bound + position.binders, found)),
        }
    }
    let mut found = Vec::new();
    collect(term, scope, 0, &mut found);
    found.sort_unstable();
    found.dedup();
    found
}

/// `values` has the value of each free variable, by its index.
fn substitute(term: &Term, values: &[(usize, Code)], depth: usize, bound: usize) -> Term {
    match term.kind() {
        TermKind::Variable(index, _) => match values.iter().find(|(outer, _)| outer + bound == index.0) {
            Some((_, value)) => value.close(depth + bound),
            None => term.clone(),
        },
        _ => term.map(&mut |child, position| substitute(child, values, depth, bound + position.binders)),
    }
}

impl Code {
    fn new(close: impl Fn(usize) -> Term + 'static) -> Code {
        Code(Rc::new(close))
    }

    fn of(kind: impl Fn(usize) -> TermKind + 'static) -> Code {
        Code::new(move |depth| Term::new(kind(depth)))
    }

    pub fn close(&self, depth: usize) -> Term {
        self.0(depth)
    }

    pub fn closed(term: Term) -> Code {
        Code::new(move |_| term.clone())
    }

    /// A term with a value for each of its free variables, by index.
    pub fn substituted(term: &Term, values: Vec<(usize, Code)>) -> Code {
        let term = term.clone();
        if values.is_empty() {
            Code::closed(term)
        } else {
            Code::new(move |depth| substitute(&term, &values, depth, 0))
        }
    }

    /// A term whose scope has these values, from the outermost in.
    pub fn under(term: &Term, scope: &[Code]) -> Code {
        let value = |place: usize| (scope.len() - 1 - place, scope[place].clone());
        Code::substituted(term, free_variables(term, scope.len()).into_iter().map(value).collect())
    }

    pub fn global(id: GlobalId) -> Code {
        Code::closed(Term::global(id))
    }

    pub fn refl() -> Code {
        Code::closed(Term::new(TermKind::Refl))
    }

    pub fn apply(&self, arguments: Vec<Code>) -> Code {
        let function = self.clone();
        Code::new(move |depth| function.close(depth).apply(close_all(&arguments, depth)))
    }

    /// A call with the arguments in two parts.
    pub fn call<const N: usize>(function: GlobalId, leading: &[Code], rest: [&Code; N]) -> Code {
        Code::global(function).apply(leading.iter().chain(rest).cloned().collect())
    }

    /// A family of types at its arguments. One without a header is not a function.
    pub fn family(id: GlobalId, arguments: &[Code]) -> Code {
        if arguments.is_empty() { Code::global(id) } else { Code::call(id, arguments, []) }
    }

    pub fn construct(data: GlobalId, index: usize, arguments: Vec<Code>) -> Code {
        Code::of(move |depth| TermKind::Construct(ConstructorId { data, index }, close_all(&arguments, depth)))
    }

    pub fn numeral(data: GlobalId, count: BigUint, base: Option<Code>) -> Code {
        Code::of(move |depth| TermKind::Numeral {
            data,
            count: count.clone(),
            base: base.as_ref().map(|base| base.close(depth)),
        })
    }

    pub fn tuple(components: Vec<Code>) -> Code {
        Code::of(move |depth| TermKind::Tuple(close_all(&components, depth)))
    }

    pub fn pair(first: &Code, second: &Code) -> Code {
        Code::tuple(vec![first.clone(), second.clone()])
    }

    pub fn part(&self, field: usize) -> Code {
        let whole = self.clone();
        Code::of(move |depth| TermKind::Project(whole.close(depth), field, Origin::NONE))
    }

    pub fn typed(&self, ty: &Code) -> Code {
        let (term, ty) = (self.clone(), ty.clone());
        Code::new(move |depth| term.close(depth).annotated(ty.close(depth)))
    }

    pub fn equation(ty: &Code, left: &Code, right: &Code) -> Code {
        let (ty, left, right) = (ty.clone(), left.clone(), right.clone());
        Code::of(move |depth| TermKind::Equation {
            ty: ty.close(depth),
            left: left.close(depth),
            right: right.close(depth),
        })
    }

    pub fn cross(direction: Direction, ty: &Code, value: &Code) -> Code {
        let (ty, value) = (ty.clone(), value.clone());
        Code::of(move |depth| TermKind::Cross { direction, ty: ty.close(depth), term: value.close(depth) })
    }

    /// A recursive call, with the proof that its measure is less.
    pub fn descending(&self, comparison: GlobalId, proof: &Code) -> Code {
        let (call, proof) = (self.clone(), proof.clone());
        Code::of(move |depth| TermKind::Descent { call: call.close(depth), comparison, proof: proof.close(depth) })
    }

    fn binding(parameters: Vec<Parameter>, body: Code, kind: fn(Telescope, Term) -> TermKind) -> Code {
        Code::of(move |depth| kind(Parameter::telescope(&parameters, depth), body.close(depth + parameters.len())))
    }

    pub fn lambda(parameters: Vec<Parameter>, body: Code) -> Code {
        Code::binding(parameters, body, TermKind::Lambda)
    }

    pub fn function_type(parameters: Vec<Parameter>, result: Code) -> Code {
        Code::binding(parameters, result, TermKind::FunctionType)
    }

    pub fn tuple_type(components: Vec<Parameter>) -> Code {
        Code::of(move |depth| TermKind::TupleType(Parameter::telescope(&components, depth)))
    }

    /// `|x: ty| body(x)`
    pub fn closure(ty: &Code, body: impl FnOnce(&Code) -> Code) -> Code {
        let parameter = Parameter::new("x", ty);
        let body = body(&parameter.code());
        Code::lambda(vec![parameter], body)
    }

    /// `|| self`
    pub fn delayed(&self) -> Code {
        Code::lambda(Vec::new(), self.clone())
    }

    /// `{ x: ty | predicate(x) }`
    pub fn subset(name: &str, ty: &Code, predicate: impl FnOnce(&Code) -> Code) -> Code {
        let value = Parameter::new(name, ty);
        let proof = Parameter::ghost("_", &predicate(&value.code()));
        Code::tuple_type(vec![value, proof])
    }

    fn matching(&self, subject: Subject, erased: bool, arms: Vec<Arm>, default: Option<Code>) -> Code {
        let scrutinee = self.clone();
        Code::new(move |depth| {
            let close = |arm: &Arm| {
                arm.fields.iter().zip(depth..).for_each(|(field, place)| field.depth.set(place));
                let names = arm.fields.iter().map(|field| field.name.clone()).collect();
                Branch { constructor: arm.constructor, names, body: arm.body.close(depth + arm.fields.len()) }
            };
            let (branches, default) = (arms.iter().map(close).collect(), default.as_ref().map(|it| it.close(depth)));
            Match { erased, branches, default, ..Match::on(subject, scrutinee.close(depth)) }.into()
        })
    }

    /// The arms are in the order of the constructors.
    pub fn cases(&self, subject: Subject, arms: Vec<Arm>, default: Option<Code>) -> Code {
        self.matching(subject, false, arms, default)
    }

    /// A match on something erased, for which at most one constructor is possible.
    pub fn erased_case(&self, subject: Subject, arm: Option<Arm>) -> Code {
        self.matching(subject, true, arm.into_iter().collect(), None)
    }

    /// `match self { refl => body }`
    pub fn rewrites(&self, body: Code) -> Code {
        self.erased_case(Subject::Equation, Some(Arm { constructor: 0, fields: Vec::new(), body }))
    }

    /// `match self {}`, for an equation that cannot hold.
    pub fn absurd(&self) -> Code {
        self.erased_case(Subject::Equation, None)
    }

    pub fn bind(local: Local, mode: Mode, value: Code, body: Code) -> Code {
        Code::of(move |depth| {
            let value = value.close(depth);
            local.depth.set(depth);
            TermKind::Let { name: local.name.clone(), mode, value, body: body.close(depth + 1) }
        })
    }
}
