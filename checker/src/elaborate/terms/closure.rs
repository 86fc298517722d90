//! Closures, and functions that are passed on as values.

use super::{Argument, Call, Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::holes::Purpose;
use crate::kernel::*;
use crate::syntax::{ClosureParameter, Expression, ExpressionKind, Marker, Pattern, PatternKind};

/// A closure's parameters, bound.
struct Parameters {
    context: Context,
    telescope: Vec<Binder>,
    explicit: Vec<Value>,
    /// The type of the body, if the closure's type was known.
    result: Option<Value>,
}

fn written_name(pattern: &Pattern) -> Name {
    if let PatternKind::Name(name) = &pattern.kind { name.text.clone() } else { "_".into() }
}

impl<'e> Elaborator<'_, 'e> {
    /// Binds the parameters of a function type, the explicit ones under the given names.
    fn bind_expected(
        &mut self,
        context: &Context,
        ty: &Value,
        names: &[Name],
        location: Location,
    ) -> Outcome<Option<Parameters>> {
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return Ok(None) };
        let (mut binders, mut names) = (binders.clone(), names.iter());
        let mut bound =
            Parameters { context: context.clone(), telescope: Vec::new(), explicit: Vec::new(), result: None };
        while let Some(ty) = binders.next_type(&self.machine) {
            let mut binder =
                binders.telescope[binders.position].with_type(self.quote(&bound.context, &ty, location)?);
            if !binder.implicit {
                binder.name = names.next().cloned().unwrap_or(binder.name);
            }
            let variable = bound.add(binder, ty);
            binders.push(&self.machine, variable);
        }
        bound.result = Some(self.machine.evaluate(result, &binders.frames));
        Ok(Some(bound))
    }

    /// The value of a `let`. As in Rust, a closure whose body does not tell its parameters' types waits for its calls.
    pub(super) fn infer_bound(&mut self, context: &Context, value: &'e Expression) -> Typed {
        let ExpressionKind::Closure { parameters, .. } = &value.kind else { return self.infer(context, value) };
        if parameters.iter().all(|parameter| parameter.annotation.is_some()) {
            return self.infer(context, value);
        }
        self.attempt(|this| Ok(this.infer(context, value))).unwrap_or_else(|_| {
            let unknown = || self.hole(context, Value::universe(), Purpose::Omitted, value.location);
            let binder =
                |parameter: &ClosureParameter| Binder::new(written_name(&parameter.pattern), Mode::Runtime, unknown());
            let ty = Term::new(TermKind::FunctionType(parameters.iter().map(binder).collect(), unknown()));
            let expected = self.evaluate(context, &ty);
            Typed { term: self.check(context, value, &expected).annotated(ty), ty: expected }
        })
    }

    pub(super) fn elaborate_closure(
        &mut self,
        context: &Context,
        parameters: &'e [ClosureParameter],
        result: Option<&'e Expression>,
        body: &'e Expression,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let names: Vec<Name> = parameters.iter().map(|parameter| written_name(&parameter.pattern)).collect();
        let normal = expected.map(|expected| self.machine.whnf(expected));
        let known = normal.as_ref().map_or(Ok(None), |ty| self.bind_expected(context, ty, &names, location))?;
        let bound = match known {
            Some(bound) if bound.explicit.len() == parameters.len() => {
                self.check_annotations(parameters, &bound);
                bound
            }
            Some(bound) => {
                let ty = self.show(&context.frames, expected.unwrap_or(&Value::universe()));
                let (takes, wanted) = (parameters.len(), bound.explicit.len());
                let message = format!("this closure has {takes} parameters, but its type {ty} has {wanted}");
                return Err(self.error(Kind::Type, location, message));
            }
            None => self.bind_written(context, parameters, normal.is_some_and(|ty| self.holes.is_error(&ty))),
        };
        let mut written = bound.context.clone();
        for (name, variable) in names.iter().zip(&bound.explicit) {
            written = written.name(name.clone(), variable.clone());
        }
        let annotated = result.map(|result| (self.check_type(&written, result), result.location));
        let ty = match (&annotated, &bound.result) {
            (Some((term, _)), _) => self.evaluate(&written, term),
            (None, Some(ty)) => ty.clone(),
            (None, None) => self.unknown_type(&written, body.location),
        };
        if let Some(((_, location), wanted)) = annotated.zip(bound.result.as_ref())
            && !self.unify(&written, &ty, wanted, location)
        {
            return Err(self.mismatch(&written.frames, &ty, wanted, location));
        }
        let bindings: Vec<(Value, &Pattern)> =
            bound.explicit.iter().cloned().zip(parameters.iter().map(|it| &it.pattern)).collect();
        let body = self.bind_patterns(&bound.context, &bindings, &ty, location, &mut |this, inner| {
            Ok(this.check(inner, body, &ty))
        })?;
        self.close(context, bound, body, &ty, expected, location)
    }

    fn check_annotations(&mut self, parameters: &'e [ClosureParameter], bound: &Parameters) {
        let mut context = bound.context.clone();
        for (parameter, value) in parameters.iter().zip(&bound.explicit) {
            if let Some((annotation, variable)) = parameter.annotation.as_ref().zip(value.as_variable()) {
                let written = self.check_type(&context, annotation);
                let written = self.evaluate(&context, &written);
                if !self.unify(&context, &variable.ty, &written, annotation.location) {
                    self.mismatch(&context.frames, &written, &variable.ty, annotation.location);
                }
            }
            context = context.name(written_name(&parameter.pattern), value.clone());
        }
    }

    fn bind_written(&mut self, context: &Context, parameters: &'e [ClosureParameter], is_mistake: bool) -> Parameters {
        let mut bound =
            Parameters { context: context.clone(), telescope: Vec::new(), explicit: Vec::new(), result: None };
        for parameter in parameters {
            let (name, location) = (written_name(&parameter.pattern), parameter.pattern.location);
            let term = match &parameter.annotation {
                Some(annotation) => self.check_type(&bound.context, annotation),
                None if is_mistake => self.mistake(location).term,
                None => self.hole(&bound.context, Value::universe(), Purpose::Omitted, location),
            };
            let ty = self.evaluate(&bound.context, &term);
            let variable = bound.add(Binder::new(name.clone(), self.mode(parameter.marker, &ty), term), ty);
            bound.context = bound.context.name(name, variable);
        }
        bound
    }

    fn close(
        &mut self,
        context: &Context,
        bound: Parameters,
        body: Term,
        ty: &Value,
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let telescope: Telescope = bound.telescope.into();
        if let Some((_, expected)) = bound.result.zip(expected) {
            return Ok(Typed { term: Term::new(TermKind::Lambda(telescope, body)), ty: expected.clone() });
        }
        let result = self.quote(&bound.context, ty, location)?;
        let term = Term::new(TermKind::Lambda(telescope.clone(), body.annotated(result.clone())));
        Ok(Typed {
            term,
            ty: Value::new(ValueKind::FunctionType(Binders::new(telescope, context.frames.clone()), result)),
        })
    }

    /// `|x, y| head(x, y)`, so that a constructor or a function with implicit parameters fits where a closure does.
    pub(super) fn eta_expand(
        &mut self,
        context: &Context,
        head: Head,
        implicit: &'e [Expression],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let own = self.expose(&self.head_type(&head), "this function", location)?;
        let ValueKind::FunctionType(own, _) = own.kind() else {
            return self.call(context, head, Call { implicit, explicit: Vec::new(), expected, location });
        };
        let explicit: Vec<&Binder> = own.telescope.iter().filter(|binder| !binder.implicit).collect();
        let normal = expected.map(|expected| self.machine.whnf(expected));
        let known = normal.map_or(Ok(None), |ty| self.bind_expected(context, &ty, &[], location))?;
        let bound = known.filter(|bound| bound.explicit.len() == explicit.len()).unwrap_or_else(|| {
            let mut bound =
                Parameters { context: context.clone(), telescope: Vec::new(), explicit: Vec::new(), result: None };
            for binder in explicit {
                let term = self.hole(&bound.context, Value::universe(), Purpose::Omitted, location);
                let ty = self.evaluate(&bound.context, &term);
                let marker = if binder.mode.is_ghost() { Marker::Ghost } else { Marker::None };
                bound.add(Binder::new(binder.name.clone(), self.mode(marker, &ty), term), ty);
            }
            bound
        });
        let inner = bound.context.clone();
        let head = match head {
            Head::Term(typed) => {
                Head::Term(Typed { term: self.weaken(context, &inner, &typed.term, location)?, ty: typed.ty })
            }
            other => other,
        };
        let arguments = bound.explicit.iter().filter_map(|variable| inner.mention(variable, Origin::NONE));
        let explicit = arguments.map(|typed| Argument::Done(typed, location, 0)).collect();
        let body = self.call(&inner, head, Call { implicit, explicit, expected: bound.result.as_ref(), location })?;
        let (ty, body) = match &bound.result {
            Some(result) => (result.clone(), self.coerce(&inner, body, result, location)?),
            None => (body.ty, body.term),
        };
        self.close(context, bound, body, &ty, expected, location)
    }

    /// The same term in a context with more variables.
    pub fn weaken(&mut self, context: &Context, inner: &Context, term: &Term, location: Location) -> Outcome<Term> {
        match term.kind() {
            TermKind::Global(..) => Ok(term.clone()),
            TermKind::Variable(index, origin) => {
                Ok(Term::new(TermKind::Variable(Index(index.0 + inner.depth() - context.depth()), *origin)))
            }
            _ => self.quote(inner, &self.evaluate(context, term), location),
        }
    }
}

impl Parameters {
    fn add(&mut self, binder: Binder, ty: Value) -> Value {
        let variable = Value::variable(binder.name.clone(), binder.mode, ty, self.context.depth());
        self.context = self.context.push(variable.clone());
        self.explicit.extend((!binder.implicit).then(|| variable.clone()));
        self.telescope.push(binder);
        variable
    }
}
