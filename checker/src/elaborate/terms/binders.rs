//! Telescopes, and the types that are made of them: functions, tuples and subsets.

use super::{Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::kernel::*;
use crate::syntax::{self, Expression, ExpressionKind, Marker};

impl<'e> Elaborator<'_, 'e> {
    /// What is erased by its type needs no mark, and has none, so that `ghost p: a == b` and `p: a == b` are one type.
    pub fn mode(&self, marker: Marker, ty: &Value) -> Mode {
        match marker {
            Marker::None => Mode::Runtime,
            Marker::Ghost if self.machine.is_irrelevant(ty) => Mode::Runtime,
            Marker::Ghost => Mode::Ghost,
            Marker::Once => Mode::Once,
            Marker::Const => Mode::Const,
        }
    }

    /// Adds the binders to `telescope`, and returns the context within them.
    pub fn bind_all(
        &mut self,
        context: &Context,
        binders: impl IntoIterator<Item = &'e syntax::Binder>,
        implicit: bool,
        telescope: &mut Vec<Binder>,
    ) -> Context {
        let (mut context, start) = (context.clone(), telescope.len());
        for binder in binders {
            let term = self.check_type(&context, &binder.annotation);
            let ty = self.evaluate(&context, &term);
            let mode = if implicit { Mode::Ghost } else { self.mode(binder.marker, &ty) };
            let name = binder.name.as_ref().map_or("_".into(), |name| name.text.clone());
            if *name != *"_" && telescope[start..].iter().any(|earlier| earlier.name == name) {
                self.error(Kind::Scope, binder.location, format!("`{name}` is bound more than once in this list"));
            }
            context = context.bind(name.clone(), mode, ty).0;
            telescope.push(Binder { name, mode, implicit, borrowed: binder.borrowed, ty: term });
        }
        context
    }

    /// Also returns the context within the parameters.
    pub fn function_type(&mut self, context: &Context, signature: &'e syntax::Signature) -> (Term, Context) {
        let mut telescope = Vec::new();
        let inner = self.bind_all(context, &signature.implicit, true, &mut telescope);
        let inner = self.bind_all(&inner, &signature.explicit, false, &mut telescope);
        let result = self.check_type(&inner, &signature.result);
        (Term::new(TermKind::FunctionType(telescope.into(), result)), inner)
    }

    pub(super) fn subset_type(
        &mut self,
        context: &Context,
        name: &syntax::Name,
        base: &'e Expression,
        predicate: &'e Expression,
    ) -> Term {
        let base = self.check_type(context, base);
        let inner = context.bind(name.text.clone(), Mode::Runtime, self.evaluate(context, &base)).0;
        let proof = Binder::new("_".into(), Mode::Ghost, self.check_type(&inner, predicate));
        Term::new(TermKind::TupleType([Binder::new(name.text.clone(), Mode::Runtime, base), proof].into()))
    }

    pub(super) fn tuple_type(
        &mut self,
        context: &Context,
        components: impl IntoIterator<Item = &'e Expression>,
    ) -> Typed {
        let (mut context, mut telescope) = (context.clone(), Vec::new());
        for component in components {
            let (name, mode, ty) = match named_component(component) {
                Some((name, ghost, ty)) => (name, if ghost { Mode::Ghost } else { Mode::Runtime }, ty),
                None => ("_".into(), Mode::Runtime, component),
            };
            let ty = self.check_type(&context, ty);
            context = context.bind(name.clone(), mode, self.evaluate(&context, &ty)).0;
            telescope.push(Binder::new(name, mode, ty));
        }
        Typed { term: Term::new(TermKind::TupleType(telescope.into())), ty: Value::universe() }
    }

    pub(super) fn elaborate_tuple(
        &mut self,
        context: &Context,
        components: &'e [Expression],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let normal = expected.map(|expected| self.machine.whnf(expected));
        match (normal.as_ref().map(Value::kind), expected) {
            (Some(ValueKind::Universe(_)), _) => return Ok(self.tuple_type(context, components)),
            (Some(ValueKind::TupleType(binders)), Some(ty)) if binders.telescope.len() == components.len() => {
                // For a subset of pairs, a pair is the subset's own form only if its parts fit that reading.
                let is_pair = |base: Value| matches!(self.machine.whnf(&base).kind(), ValueKind::TupleType(_));
                let could_be_base = self.subset_base(ty).is_some_and(is_pair);
                let check = |this: &mut Self| Ok(this.check_components(context, components, binders.clone()));
                if !could_be_base {
                    return check(self).map(|term| Typed { term, ty: ty.clone() });
                }
                if let Ok(term) = self.attempt(check) {
                    return Ok(Typed { term, ty: ty.clone() });
                }
                let base = self.subset_base(ty);
                return self.elaborate_tuple(context, components, base.as_ref(), location);
            }
            _ => {}
        }
        let binds = |component| named_component(component).is_some_and(|(name, ..)| context.lookup(&name).is_none());
        if components.iter().any(binds) {
            return Ok(self.tuple_type(context, components));
        }
        if let Some((normal, ty)) = normal.zip(expected)
            && !matches!(normal.kind(), ValueKind::Hole(..) if !self.holes.is_error(&normal))
            && self.follows_from_mistake(&[&normal])
        {
            components.iter().for_each(|component| self.skim(context, component));
            return Ok(Typed { ty: ty.clone(), ..self.mistake(location) });
        }
        let parts: Vec<Typed> = components.iter().map(|component| self.infer(context, component)).collect();
        if !parts.is_empty() && parts.iter().all(|part| self.is_universe(&part.ty)) {
            let types = parts.iter().map(|part| self.evaluate(context, &part.term)).collect();
            return Ok(Typed {
                term: self.quote(context, &Value::plain_tuple_type(types), location)?,
                ty: Value::universe(),
            });
        }
        let ty = Value::plain_tuple_type(parts.iter().map(|part| part.ty.clone()).collect());
        Ok(Typed { term: Term::new(TermKind::Tuple(parts.into_iter().map(|part| part.term).collect())), ty })
    }

    fn check_components(&mut self, context: &Context, components: &'e [Expression], mut binders: Binders) -> Term {
        let mut terms = Vec::new();
        for component in components {
            let Some(ty) = binders.next_type(&self.machine) else { break };
            let ghost_uses = self.ghost_uses;
            let term = self.check(context, component, &ty);
            if binders.telescope[binders.position].mode.is_ghost() {
                self.ghost_uses = ghost_uses;
            }
            binders.push(&self.machine, self.evaluate(context, &term));
            terms.push(term);
            self.progress();
        }
        Term::new(TermKind::Tuple(terms))
    }

    pub fn is_universe(&self, ty: &Value) -> bool {
        matches!(self.machine.whnf(ty).kind(), ValueKind::Universe(_))
    }

    /// The `A` of `{ x: A | P }`.
    pub fn subset_base(&self, ty: &Value) -> Option<Value> {
        match self.machine.whnf(ty).kind() {
            ValueKind::TupleType(binders) => match &*binders.telescope {
                [value, proof] if !value.mode.is_ghost() && proof.mode.is_ghost() => binders.next_type(&self.machine),
                _ => None,
            },
            _ => None,
        }
    }
}

/// `name: type` or `ghost name: type`, as a component of a tuple type.
fn named_component(component: &Expression) -> Option<(Name, bool, &Expression)> {
    let ExpressionKind::Annotated { ghost, value, annotation } = &component.kind else { return None };
    match (&value.kind, value.as_name()) {
        (ExpressionKind::Infer, _) => Some(("_".into(), *ghost, annotation)),
        (_, name) => Some((name?.text.clone(), *ghost, annotation)),
    }
}
