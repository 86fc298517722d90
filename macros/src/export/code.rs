//! Short ways to write IR by hand.

use crate::ir::flat::Role;
use crate::ir::{
    Arm, Body, Constructor, DataId, Expression, Function, FunctionId, Head, Literal, Local, Mode, Parameter, Program,
    Type, Word,
};

pub const NONE: Constructor = Constructor::Variant(DataId::OPTION, 0);
pub const SOME: Constructor = Constructor::Variant(DataId::OPTION, 1);
pub const OK: Constructor = Constructor::Variant(DataId::RESULT, 0);
pub const ERR: Constructor = Constructor::Variant(DataId::RESULT, 1);

/// Rust's traits cover tuples up to this length.
const LONGEST_TUPLE: usize = 12;

const U64: Word = Word { bits: 64, signed: false };
pub const COUNTER: Type = Type::simple(Head::Word(U64));
pub const TEXT: Type = Type::simple(Head::Str);

/// Numbers the locals of a function.
#[derive(Default)]
pub struct Locals(usize);

impl Locals {
    pub fn fresh(&mut self) -> Local {
        self.0 += 1;
        Local(self.0 - 1)
    }

    /// A value for a proof that has this layout.
    pub fn proof(&mut self, layout: &Type) -> Expression {
        crate::lower::trivial(layout, &mut self.0)
    }

    pub fn several(&mut self, count: usize) -> Vec<Local> {
        (0..count).map(|_| self.fresh()).collect()
    }
}

pub fn option_of(ty: Type) -> Type {
    Type::new(Head::Data(DataId::OPTION), vec![ty])
}

pub fn result_of(success: Type, failure: Type) -> Type {
    Type::new(Head::Data(DataId::RESULT), vec![success, failure])
}

pub fn tuple_of(types: Vec<Type>) -> Type {
    Type::new(Head::Tuple, types)
}

pub fn text(text: &str) -> Expression {
    Expression::Literal(Literal::Str(text.into()))
}

pub fn counter(value: usize) -> Expression {
    Expression::Literal(Literal::Word(U64, value as u128))
}

pub fn boolean(value: bool) -> Expression {
    construct(Constructor::boolean(value), &Type::BOOL, Vec::new())
}

pub fn construct(constructor: Constructor, ty: &Type, fields: Vec<Expression>) -> Expression {
    Expression::Construct { constructor, ty: ty.clone(), fields }
}

pub fn call(function: FunctionId, type_arguments: Vec<Type>, arguments: Vec<Expression>) -> Expression {
    Expression::Call { function, type_arguments, arguments }
}

pub fn read(locals: &[Local]) -> Vec<Expression> {
    locals.iter().copied().map(Expression::Local).collect()
}

pub fn bind(local: Local, value: Expression, body: Expression) -> Expression {
    Expression::Let { local, value: Box::new(value), body: Box::new(body) }
}

pub fn arm(constructor: Constructor, fields: Vec<Local>, body: Expression) -> Arm {
    Arm { constructor, fields, body }
}

pub fn matching(scrutinee: Expression, ty: &Type, arms: Vec<Arm>, result: &Type) -> Expression {
    Expression::Match { scrutinee: Box::new(scrutinee), ty: ty.clone(), arms, default: None, result: result.clone() }
}

pub fn choose(condition: Expression, yes: Expression, no: Expression, result: &Type) -> Expression {
    let arms = [(true, yes), (false, no)].map(|(value, body)| arm(Constructor::boolean(value), Vec::new(), body));
    matching(condition, &Type::BOOL, arms.into(), result)
}

/// Whether all the tests hold, tried from left to right.
pub fn all(tests: Vec<Expression>) -> Expression {
    let both = |rest, first| choose(first, rest, boolean(false), &Type::BOOL);
    tests.into_iter().rev().reduce(both).unwrap_or_else(|| boolean(true))
}

pub fn parameter(local: Local, ty: Type) -> Parameter {
    Parameter { local, ty, mode: Mode::Plain }
}

/// A total function.
pub fn function(name: &str, generics: usize, parameters: Vec<Parameter>, result: Type, body: Expression) -> Function {
    let body = Body::Expression(body);
    Function { name: name.to_owned(), generics, parameters, result, body, partial: false, role: Role::Ordinary }
}

/// Whether `test` holds of any type that a value of type `ty` may have inside it.
pub fn may_hold(program: &Program, ty: &Type, test: impl Fn(&Type) -> bool) -> bool {
    let (mut seen, mut pending) = (std::collections::HashSet::new(), vec![(ty, true)]);
    while let Some((ty, is_outermost)) = pending.pop() {
        // A parameter inside a data type stands for an argument, which is looked at where it is given.
        if (is_outermost || !matches!(ty.head, Head::Parameter(_))) && test(ty) {
            return true;
        }
        pending.extend(ty.arguments().iter().map(|argument| (argument, is_outermost)));
        if let Head::Data(id) = ty.head
            && seen.insert(id)
        {
            let fields = program.data[id.0].variants.iter().flat_map(|variant| &variant.fields);
            pending.extend(fields.map(|field| (&field.ty, false)));
        }
    }
    false
}

/// Whether the type is sure to have `Clone`, `Debug`, `Eq` and `Hash`.
pub fn has_standard_traits(program: &Program, ty: &Type) -> bool {
    !may_hold(program, ty, |ty| match ty.head {
        Head::Parameter(_) | Head::Dynamic | Head::Function(_) | Head::Extern(_) => true,
        head => head == Head::Tuple && ty.arguments().len() > LONGEST_TUPLE,
    })
}

/// Whether a value of the type may have a closure inside it.
pub fn may_hold_closure(program: &Program, ty: &Type) -> bool {
    may_hold(program, ty, |ty| matches!(ty.head, Head::Function(_) | Head::Dynamic))
}

/// The `count` type arguments that make `generic` into `instance`, if there are any.
pub fn type_arguments(count: usize, generic: &Type, instance: &Type) -> Option<Vec<Type>> {
    let (mut arguments, mut pending) = (vec![Type::NAT; count], vec![(generic, instance)]);
    while let Some((generic, instance)) = pending.pop() {
        match generic.head {
            Head::Parameter(index) => *arguments.get_mut(index)? = instance.clone(),
            _ => pending.extend(generic.arguments().iter().zip(instance.arguments())),
        }
    }
    (generic.instantiate(&arguments, Default::default()) == *instance).then_some(arguments)
}
