//! The two directions of elaboration, and the forms that need no file of their own.

use super::{Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::holes::Purpose;
use crate::kernel::*;
use crate::syntax::{self, Expression, ExpressionKind};

impl<'e> Elaborator<'_, 'e> {
    /// A mistake is reported, and becomes a term that fits anywhere.
    pub fn check(&mut self, context: &Context, expression: &'e Expression, expected: &Value) -> Term {
        if self.must_wait(context, expression, expected) {
            return self.defer(context, expression, expected);
        }
        self.check_now(context, expression, expected)
    }

    pub fn check_now(&mut self, context: &Context, expression: &'e Expression, expected: &Value) -> Term {
        let ghost_uses = self.ghost_uses;
        let term = self.elaborate(context, expression, Some(expected)).and_then(|typed| {
            if typed.ty.is(expected) {
                Ok(typed.term)
            } else {
                self.coerce(context, typed, expected, expression.location)
            }
        });
        self.excuse_if_irrelevant(ghost_uses, expected);
        term.unwrap_or_else(|_| self.mistake(expression.location).term)
    }

    /// The kernel can infer the type of the resulting term too.
    pub fn infer(&mut self, context: &Context, expression: &'e Expression) -> Typed {
        if self.needs_type(context, expression) {
            let ty = self.unknown_type(context, expression.location);
            return Typed { term: self.defer(context, expression, &ty), ty };
        }
        let ghost_uses = self.ghost_uses;
        let typed = self.elaborate(context, expression, None).unwrap_or_else(|_| self.mistake(expression.location));
        self.excuse_if_irrelevant(ghost_uses, &typed.ty);
        typed
    }

    pub fn check_type(&mut self, context: &Context, expression: &'e Expression) -> Term {
        self.check_now(context, expression, &Value::universe())
    }

    /// Looks for further mistakes in an expression whose type cannot be known because of one.
    pub fn skim(&mut self, context: &Context, expression: &'e Expression) {
        let unknowable = self.mistake(expression.location).ty;
        self.check_now(context, expression, &unknowable);
    }

    pub fn excuse_if_irrelevant(&mut self, ghost_uses: u32, ty: &Value) {
        if self.ghost_uses != ghost_uses && self.machine.is_irrelevant(ty) {
            self.ghost_uses = ghost_uses;
        }
    }

    /// Whether nothing in the expression says what type it has.
    fn needs_type(&self, context: &Context, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::List { rest: None, .. } => true,
            ExpressionKind::Path(_) | ExpressionKind::Call { .. } => self.is_ambiguous_constructor(context, expression),
            _ => is_arithmetic_of(expression, &|name| {
                let variable = context.lookup(name).and_then(Value::as_variable);
                variable.is_some_and(|variable| variable.definition.is_some() && self.is_unknown(&variable.ty))
            }),
        }
    }

    pub(super) fn is_unknown(&self, ty: &Value) -> bool {
        let (normal, blocked) = self.machine.whnf_or_blocked(ty);
        blocked && !self.holes.is_error(&normal)
    }

    /// Whether the expression is better elaborated once more is known of its expected type.
    pub(super) fn must_wait(&self, context: &Context, expression: &Expression, expected: &Value) -> bool {
        let is_unknown = |ty: &Value| self.is_unknown(ty);
        // A match can refine an index in each of its arms only if that index is no longer a hole.
        let has_unknown_index = |ty: &Value| {
            self.machine.data_type(ty).is_some_and(|ty| ty.indices().iter().any(|index| self.has_holes(index)))
        };
        match &expression.kind {
            ExpressionKind::Match { .. } => has_unknown_index(expected),
            ExpressionKind::Closure { parameters, .. } => match self.machine.whnf(expected).kind() {
                ValueKind::FunctionType(binders, _) => {
                    let variables = binders.clone().open_anywhere(&self.machine);
                    let mut types = variables.iter().filter_map(|variable| Some(&variable.as_variable()?.ty));
                    parameters.iter().any(|parameter| parameter.annotation.is_none())
                        && types.any(|ty| is_unknown(ty) || has_unknown_index(ty))
                }
                _ => is_unknown(expected),
            },
            // A tuple says much about its own type, so it waits only for a type that is being computed.
            ExpressionKind::Tuple(components) => {
                is_unknown(expected)
                    && (self.holes.head(&self.machine.whnf(expected)).is_none()
                        || components.iter().any(|component| self.is_proof_keyword(context, component)))
            }
            ExpressionKind::Literal(syntax::Literal::Integer(integer)) if integer.suffix.is_none() => {
                is_unknown(expected)
                    || self.machine.data_type(expected).is_some_and(|ty| ty.indices().iter().any(is_unknown))
            }
            _ if self.is_proof_keyword(context, expression) => {
                let is_arith = expression.as_name().is_some_and(|name| *name.text == *"arith");
                is_unknown(expected) || is_arith && self.has_holes(expected)
            }
            _ => self.needs_type(context, expression) && is_unknown(expected),
        }
    }

    pub fn has_holes(&self, value: &Value) -> bool {
        self.machine.contains(value, &|part| matches!(part.kind(), ValueKind::Hole(..)) && !self.holes.is_error(part))
    }

    fn is_proof_keyword(&self, context: &Context, expression: &Expression) -> bool {
        expression
            .as_name()
            .is_some_and(|name| matches!(&*name.text, "refl" | "arith") && context.lookup(&name.text).is_none())
    }

    /// `expected` guides the elaboration. If the result's type is that very value, it has been checked against it.
    fn elaborate(&mut self, context: &Context, expression: &'e Expression, expected: Option<&Value>) -> Outcome<Typed> {
        let location = expression.location;
        if !self.machine.spend(1) {
            return Err(self.fail_quietly());
        }
        match &expression.kind {
            ExpressionKind::Path(_) | ExpressionKind::Instantiate { .. } => {
                self.elaborate_name(context, expression, expected)
            }
            ExpressionKind::Call { function, arguments } => {
                self.elaborate_call(context, function, arguments, expected, location)
            }
            ExpressionKind::MethodCall { receiver, method, implicit, arguments } => {
                self.elaborate_method_call(context, receiver, method, implicit, arguments, expected)
            }
            ExpressionKind::Match { .. } | ExpressionKind::If { .. } => {
                let ty = expected.cloned().unwrap_or_else(|| self.unknown_type(context, location));
                Ok(Typed { term: self.check_branching(context, expression, &ty)?, ty })
            }
            ExpressionKind::Block { bindings, result } => self.elaborate_block(context, bindings, result, expected),
            ExpressionKind::Binary { operator, left, right } => {
                self.elaborate_binary(context, *operator, left, right, expected, location)
            }
            _ => self.elaborate_rarer(context, expression, expected),
        }
    }

    fn elaborate_rarer(
        &mut self,
        context: &Context,
        expression: &'e Expression,
        expected: Option<&Value>,
    ) -> Outcome<Typed> {
        let location = expression.location;
        let a_type = |term| Ok(Typed { term, ty: Value::universe() });
        match &expression.kind {
            ExpressionKind::Universe => a_type(Term::universe()),
            ExpressionKind::Literal(literal) => self.elaborate_literal(context, literal, expected, location),
            ExpressionKind::List { elements, rest } => {
                self.elaborate_list(context, elements, rest.as_deref(), expected, location)
            }
            ExpressionKind::Infer => {
                let ty = expected.cloned().unwrap_or_else(|| self.unknown_type(context, location));
                Ok(Typed { term: self.hole(context, ty.clone(), Purpose::Omitted, location), ty })
            }
            ExpressionKind::Hole(name) => Err(self.report_goal(context, name, expected, location)),
            ExpressionKind::Field { base, member } => self.elaborate_field(context, base, member, location),
            ExpressionKind::Index { base, index } => self.elaborate_index(context, base, index, expected, location),
            ExpressionKind::Unary { operator, operand } => {
                self.elaborate_unary(context, *operator, operand, expected, location)
            }
            ExpressionKind::Cast { value, target } => self.elaborate_cast(context, value, target, location),
            ExpressionKind::Annotated { value, annotation, .. } => Ok(self.ascribe(context, value, annotation)),
            ExpressionKind::Tuple(components) => self.elaborate_tuple(context, components, expected, location),
            ExpressionKind::Subset { name, base, predicate } => {
                a_type(self.subset_type(context, name, base, predicate))
            }
            ExpressionKind::FunctionType(signature) => a_type(self.function_type(context, signature).0),
            ExpressionKind::Closure { parameters, result, body } => {
                self.elaborate_closure(context, parameters, result.as_deref(), body, expected, location)
            }
            ExpressionKind::Struct { path, implicit, fields, base } => {
                self.elaborate_struct(context, path, implicit, fields, base.as_deref(), expected)
            }
            ExpressionKind::Error => Err(self.fail_quietly()),
            _ => self.elaborate(context, expression, expected),
        }
    }

    fn ascribe(&mut self, context: &Context, value: &'e Expression, annotation: &'e Expression) -> Typed {
        let annotation = self.check_type(context, annotation);
        let ty = self.evaluate(context, &annotation);
        Typed { term: self.check(context, value, &ty).annotated(annotation), ty }
    }

    fn elaborate_block(
        &mut self,
        context: &Context,
        bindings: &'e [syntax::Let],
        result: &'e Expression,
        expected: Option<&Value>,
    ) -> Outcome<Typed> {
        let Some((binding, rest)) = bindings.split_first() else {
            return Ok(match expected {
                Some(ty) => Typed { term: self.check(context, result, ty), ty: ty.clone() },
                None => self.infer(context, result),
            });
        };
        let ghost_uses = self.ghost_uses;
        let value = match &binding.annotation {
            Some(annotation) => self.ascribe(context, &binding.value, annotation),
            None => {
                let value = self.infer_bound(context, &binding.value);
                Typed { ty: self.abbreviate(context, value.ty, binding.location), term: value.term }
            }
        };
        if let Some(name) = self.irrefutable_name(&binding.pattern, &value.ty) {
            if binding.ghost {
                self.ghost_uses = ghost_uses;
            }
            let mode = if binding.ghost { Mode::Ghost } else { Mode::Runtime };
            let (inner, variable) = self.define(context, name.clone(), mode, &value);
            let body = self.elaborate_block(&inner.name(name.clone(), variable), rest, result, expected)?;
            return Ok(Typed {
                term: Term::new(TermKind::Let { name, mode, value: value.term, body: body.term }),
                ty: body.ty,
            });
        }
        let is_erased = binding.ghost || std::mem::replace(&mut self.ghost_uses, ghost_uses) != ghost_uses;
        let ty = expected.cloned().unwrap_or_else(|| self.unknown_type(context, binding.location));
        let term = self.destructure(context, value, is_erased, &binding.pattern, &ty, &mut |this, inner| {
            this.elaborate_block(inner, rest, result, Some(&ty)).map(|typed| typed.term)
        })?;
        Ok(Typed { term, ty })
    }

    /// A tuple type behind a solved hole, so that the types made from it refer to it and do not repeat it.
    fn abbreviate(&self, context: &Context, ty: Value, location: Location) -> Value {
        let ValueKind::TupleType(_) = ty.kind() else { return ty };
        let Ok(term) = self.machine.quote(&ty, &context.frames) else { return ty };
        let hole = self.holes.fresh(&context.frames, Value::universe(), Purpose::Omitted, location);
        self.holes.fill(&self.machine, hole, term);
        Value::new(ValueKind::Hole(hole, context.frames.clone()))
    }

    /// The variable of a `let`, which is in scope but has no name there yet.
    pub fn define(&self, context: &Context, name: Name, mode: Mode, value: &Typed) -> (Context, Value) {
        let variable =
            Value::defined(name, mode, value.ty.clone(), context.depth(), self.evaluate(context, &value.term));
        (context.push(variable.clone()), variable)
    }

    fn report_goal(
        &mut self,
        context: &Context,
        name: &syntax::Name,
        expected: Option<&Value>,
        location: Location,
    ) -> super::Failed {
        if let Some(goal) = expected {
            self.settle(&[goal]);
        }
        let goal = expected.map_or("`_`".into(), |goal| self.show_refined(&context.frames, goal));
        let mut scope = String::new();
        for value in context.frames.values() {
            let Some(variable) = value.as_variable() else { continue };
            let own = context
                .names()
                .find(|(name, named)| named.is(&value) && context.lookup(name).is_some_and(|it| it.is(&value)));
            // An implicit field that the pattern did not name still shows in types.
            let unnamed =
                (variable.mode.is_ghost() && context.lookup(&variable.name).is_none()).then_some(&variable.name);
            let Some(local) = own.map(|(name, _)| name).or(unnamed).filter(|name| !matches!(&***name, "" | "_")) else {
                continue;
            };
            let is_erased = variable.mode.is_ghost() || self.machine.is_irrelevant(&variable.ty);
            let (marker, remark) = if is_erased { ("ghost ", " (erased)") } else { ("", "") };
            let plain = |value: &Value| self.show(&context.frames, value).trim_matches('`').to_string();
            let known = self.machine.assumed(&value).map(|known| format!(" = {}", plain(&known))).unwrap_or_default();
            scope += &format!("\n    {marker}{local}: {}{known}{remark}", plain(&variable.ty));
        }
        let heading = if scope.is_empty() { "" } else { ", with these in scope:" };
        self.error(Kind::Hole, location, format!("`?{}` must have type {goal}{heading}{scope}", name.text))
    }
}

/// Whether it is made of nothing but integer literals without a suffix.
pub(super) fn is_plain_arithmetic(expression: &Expression) -> bool {
    is_arithmetic_of(expression, &|_| false)
}

/// As [`is_plain_arithmetic`], with the variables for which `is_untyped` holds as well.
fn is_arithmetic_of(expression: &Expression, is_untyped: &dyn Fn(&str) -> bool) -> bool {
    use syntax::Precedence;
    let is_plain = |part| is_arithmetic_of(part, is_untyped);
    match &expression.kind {
        ExpressionKind::Path(path) => path.as_name().is_some_and(|name| is_untyped(&name.text)),
        ExpressionKind::Literal(syntax::Literal::Integer(integer)) => integer.suffix.is_none(),
        ExpressionKind::Unary { operand, .. } => is_plain(operand),
        ExpressionKind::Binary { operator, left, right } => {
            let precedence = operator.precedence();
            precedence > Precedence::Comparison
                && (precedence == Precedence::Shift || is_plain(right))
                && is_plain(left)
        }
        _ => false,
    }
}
