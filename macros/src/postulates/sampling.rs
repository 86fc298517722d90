//! Functions that make a value of a run-time type out of a draw. The value need not be valid: checks see to that.

use std::collections::HashMap;

use quote::{format_ident, quote};

use crate::export::Context;
use crate::export::code::{self, COUNTER, Locals, NONE, SOME, TEXT, arm};
use crate::export::support::{declare, declare_type};
use crate::ir::{Body, Constructor, Expression, FunctionId, Head, Intrinsic, Layouts, Local, Mode, Type};

/// Whether a type has finite values is decided within this many layers.
const GREATEST_HEIGHT: usize = 12;

pub struct Sampler {
    pub draw: Type,
    functions: HashMap<Type, FunctionId>,
    heights: HashMap<(Type, usize), bool>,
}

/// One way to build a value.
struct Recipe {
    maker: Maker,
    fields: Vec<Type>,
}

enum Maker {
    Constructor(Constructor),
    /// An operation of an `extern repr`, at these type arguments.
    Operation(FunctionId, Vec<Type>),
}

/// Calls a function of the runtime's `laws` module.
fn helper(
    context: &mut Context,
    name: &str,
    type_arguments: Vec<Type>,
    arguments: Vec<(Expression, &Type)>,
    result: &Type,
) -> Expression {
    let (runtime, name) = (&context.lowering.site.runtime, format_ident!("{name}"));
    let parameters: Vec<_> = arguments.iter().map(|(_, ty)| (*ty, Mode::Plain)).collect();
    let path = quote!(#runtime::__private::laws::#name);
    let function = declare(context.lowering, path, type_arguments.len(), &parameters, result);
    code::call(function, type_arguments, arguments.into_iter().map(|(argument, _)| argument).collect())
}

/// Gives up on the running test, in place of a value of type `ty`.
pub fn untestable(context: &mut Context, ty: &Type, reason: &str) -> Expression {
    helper(context, "untestable", vec![ty.clone()], vec![(code::text(reason), &TEXT)], &Type::parameters(1)[0])
}

fn counted(intrinsic: Intrinsic, local: Local, number: usize) -> Expression {
    Expression::Intrinsic { intrinsic, ty: COUNTER, arguments: vec![Expression::Local(local), code::counter(number)] }
}

impl Sampler {
    pub fn new(context: &mut Context) -> Sampler {
        let runtime = &context.lowering.site.runtime;
        let draw = Type::simple(declare_type(context.lowering, quote!(#runtime::__private::laws::Draw)));
        Sampler { draw, functions: HashMap::new(), heights: HashMap::new() }
    }

    /// `None` if there is no way to make a value of the type.
    pub fn sample(&mut self, context: &mut Context, ty: &Type, draw: Expression) -> Option<Expression> {
        if matches!(ty.head, Head::Nat | Head::Word(_) | Head::Char | Head::Str | Head::Bytes) {
            return Some(helper(
                context,
                "sample",
                vec![ty.clone()],
                vec![(draw, &self.draw)],
                &Type::parameters(1)[0],
            ));
        }
        if !self.functions.contains_key(ty) {
            self.is_within(context, ty, GREATEST_HEIGHT).then_some(())?;
            let mut locals = Locals::default();
            let own = locals.fresh();
            let parameters = vec![code::parameter(own, self.draw.clone())];
            let function = context.lowering.add_function(code::function(
                "sample",
                0,
                parameters,
                ty.clone(),
                Expression::Unreachable,
            ));
            self.functions.insert(ty.clone(), function);
            let body = match ty.head {
                Head::Array => self.array(context, ty, own),
                Head::Function(_) => self.closure(context, ty, own, &mut locals),
                Head::Extern(_) => self.foreign(context, ty, own, &mut locals),
                _ => self.built(context, ty, own, &mut locals),
            };
            let body = body.unwrap_or_else(|| untestable(context, ty, "a part of an input cannot be made"));
            context.lowering.program.functions[function.0].body = Body::Expression(body);
        }
        Some(code::call(self.functions[ty], Vec::new(), vec![draw]))
    }

    fn recipes(&self, context: &mut Context, ty: &Type) -> Vec<Recipe> {
        if !matches!(ty.head, Head::Extern(_)) {
            let layouts = Layouts::new(&context.lowering.program);
            let recipe = |it| Some(Recipe { maker: Maker::Constructor(it), fields: layouts.fields(it, ty)? });
            return layouts.constructors(ty).into_iter().filter_map(recipe).collect();
        }
        let declaration = context.view_of(ty).and_then(|data| context.lowering.library.environment.get(data));
        let operations = declaration.and_then(|it| Some(it.representation.as_ref()?.operations.clone()));
        let recipe = |operation| {
            let signature = context.lowering.own_signature(operation);
            let arguments = code::type_arguments(signature.generics.len(), &signature.result, ty)?;
            let fields =
                signature.parameters.iter().map(|it| it.ty.instantiate(&arguments, Default::default())).collect();
            Some(Recipe { maker: Maker::Operation(context.lowering.rust_body(operation), arguments), fields })
        };
        operations.into_iter().flatten().filter_map(recipe).collect()
    }

    /// Whether the type has a value with at most `height` layers of constructors.
    fn is_within(&mut self, context: &mut Context, ty: &Type, height: usize) -> bool {
        match ty.head {
            Head::Dynamic | Head::Parameter(_) => return false,
            Head::Function(_) => {
                return ty.signature().is_some_and(|(_, result)| self.is_within(context, result, height));
            }
            Head::Extern(_) if context.view_of(ty).is_some() => {}
            Head::Data(_) | Head::Tuple => {}
            _ => return true,
        }
        if let Some(known) = self.heights.get(&(ty.clone(), height)) {
            return *known;
        }
        let is_within = height > 0 && self.recipes(context, ty).iter().any(|it| self.fits(context, it, height - 1));
        self.heights.insert((ty.clone(), height), is_within);
        is_within
    }

    fn fits(&mut self, context: &mut Context, recipe: &Recipe, height: usize) -> bool {
        recipe.fields.iter().all(|field| self.is_within(context, field, height))
    }

    /// Calls a function of the runtime on a draw and some counts.
    fn ask(
        &self,
        context: &mut Context,
        name: &str,
        draw: Local,
        counts: Vec<Expression>,
        result: &Type,
    ) -> Expression {
        let (counter, mut arguments) = (COUNTER, vec![(Expression::Local(draw), &self.draw)]);
        arguments.extend(counts.into_iter().map(|count| (count, &counter)));
        helper(context, name, Vec::new(), arguments, result)
    }

    /// A value by one of the type's recipes. Those of least height come first, to be picked when the size runs out.
    fn built(&mut self, context: &mut Context, ty: &Type, draw: Local, locals: &mut Locals) -> Option<Expression> {
        let mut ranked = Vec::new();
        for recipe in self.recipes(context, ty) {
            ranked.extend(
                (0..=GREATEST_HEIGHT)
                    .find(|height| self.fits(context, &recipe, *height))
                    .map(|height| (height, recipe)),
            );
        }
        ranked.sort_by_key(|(height, _)| *height);
        let smallest = ranked.partition_point(|(height, _)| *height == ranked[0].0);
        let (count, picked, mut choice) = (ranked.len(), locals.fresh(), None);
        for (number, (_, Recipe { maker, fields })) in ranked.into_iter().enumerate().rev() {
            let sharing =
                fields.iter().filter(|field| !matches!(field.head, Head::Nat | Head::Word(_) | Head::Char)).count();
            let mut values = Vec::new();
            for (position, field) in fields.iter().enumerate() {
                let part = self.ask(context, "part", draw, [position, sharing].map(code::counter).into(), &self.draw);
                values.push(self.sample(context, field, part)?);
            }
            let value = match maker {
                Maker::Constructor(constructor) => code::construct(constructor, ty, values),
                Maker::Operation(function, arguments) => code::call(function, arguments, values),
            };
            choice = Some(match choice {
                Some(later) => code::choose(counted(Intrinsic::Equal, picked, number), value, later, ty),
                None => value,
            });
        }
        let pick = self.ask(context, "pick", draw, [smallest, count].map(code::counter).into(), &COUNTER);
        Some(code::bind(picked, pick, choice?))
    }

    fn array(&mut self, context: &mut Context, ty: &Type, draw: Local) -> Option<Expression> {
        let (own, left) = (Local(0), Local(1));
        let parameters = vec![code::parameter(own, self.draw.clone()), code::parameter(left, COUNTER)];
        let function = context.lowering.add_function(code::function(
            "elements",
            0,
            parameters,
            ty.clone(),
            Expression::Unreachable,
        ));
        let element = self.ask(context, "element", own, code::read(&[left]), &self.draw);
        let empty = code::construct(Constructor::Empty, ty, Vec::new());
        let Some(first) = self.sample(context, &ty.element()?, element) else { return Some(empty) };
        let rest =
            code::call(function, Vec::new(), vec![Expression::Local(own), counted(Intrinsic::Subtract, left, 1)]);
        let body = code::choose(
            counted(Intrinsic::Equal, left, 0),
            empty,
            code::construct(Constructor::Cons, ty, vec![first, rest]),
            ty,
        );
        context.lowering.program.functions[function.0].body = Body::Expression(body);
        let length = self.ask(context, "length", draw, Vec::new(), &COUNTER);
        Some(code::call(function, Vec::new(), vec![Expression::Local(draw), length]))
    }

    /// A pure function whose result is random in all its arguments, and so neither commutes nor associates.
    fn closure(&mut self, context: &mut Context, ty: &Type, draw: Local, locals: &mut Locals) -> Option<Expression> {
        let (types, result) = ty.signature()?;
        let parameters: Vec<(Local, Type)> = types.iter().map(|ty| (locals.fresh(), ty.clone())).collect();
        let mut mixed = Expression::Local(draw);
        for (local, ty) in &parameters {
            let (mut value, mut ty) = (Expression::Local(*local), ty);
            // Only a closure that takes nothing is sure to have no precondition.
            while let Some(([], result)) = ty.signature() {
                (value, ty) = (Expression::Apply { function: Box::new(value), arguments: Vec::new() }, result);
            }
            let record = context.support.with_value(context.lowering, context.support.expected(""), "", (value, ty));
            let violation = context.support.violation.clone();
            mixed = helper(context, "absorb", Vec::new(), vec![(mixed, &self.draw), (record, &violation)], &self.draw);
        }
        Some(Expression::Closure {
            body: Box::new(self.sample(context, result, mixed)?),
            parameters,
            result: result.clone(),
        })
    }

    /// Any value of a Rust type that the runtime knows, and otherwise one that its constructors build.
    fn foreign(&mut self, context: &mut Context, ty: &Type, draw: Local, locals: &mut Locals) -> Option<Expression> {
        let (runtime, optional) = (&context.lowering.site.runtime, code::option_of(ty.clone()));
        let parameters = [(&optional, Mode::Borrowed), (&self.draw, Mode::Plain)];
        let attempt =
            declare(context.lowering, quote!(#runtime::__private::laws::try_sample!), 0, &parameters, &optional);
        let witness =
            helper(context, "witness", vec![ty.clone()], Vec::new(), &code::option_of(Type::parameters(1).remove(0)));
        let attempt = code::call(attempt, Vec::new(), vec![witness, Expression::Local(draw)]);
        let built = self.built(context, ty, draw, locals);
        let otherwise =
            built.unwrap_or_else(|| untestable(context, ty, "no values of an extern type in it can be made"));
        let value = locals.fresh();
        let arms = vec![arm(SOME, vec![value], Expression::Local(value)), arm(NONE, Vec::new(), otherwise)];
        Some(code::matching(attempt, &optional, arms, ty))
    }
}
