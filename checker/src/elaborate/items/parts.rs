//! Definitions that the user did not name: the parts of a representation or a replacement, whose types are computed.

use super::{Agenda, Slot};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::terms::{Argument, Call, Context, Elaborator};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::syntax::{Expression, ExpressionKind, Flavour, Pattern};

/// A part's parameters, bound but not yet named, and the type of its body.
pub(super) struct Part {
    pub id: GlobalId,
    pub context: Context,
    pub binders: Telescope,
    pub parameters: Vec<Value>,
    pub result: Value,
}

impl Part {
    /// The parameters from `start` on that are implicit, or those that are not.
    pub fn having(&self, implicit: bool, start: usize) -> Vec<Value> {
        let all = self.binders.iter().zip(&self.parameters).skip(start);
        all.filter(|(binder, _)| binder.implicit == implicit).map(|(_, parameter)| parameter.clone()).collect()
    }
}

impl<'s> Agenda<'s> {
    /// Elaborates the body of a part with the given type, and has the kernel admit it. The body may call `Part::id`.
    pub(super) fn define<'e>(
        &'s self,
        slot: Slot,
        name: &str,
        ty: Option<Term>,
        body: impl FnOnce(&mut Elaborator<'s, 'e>, &Part) -> Outcome<Term>,
    ) -> Outcome<GlobalId> {
        let ty = ty.ok_or_else(|| {
            self.error(slot, Kind::Limit, self.location(slot), self.limit_message(slot, Resource::Steps))
        })?;
        let (id, mut elaborator) = (self.library.environment.reserve(), self.elaborator(slot));
        let availability = elaborator.availability(&ty, Flavour::Total);
        let (named, result) = elaborator.open_signature(&ty, true);
        let parameters = named.frames.values();
        let binders = if let TermKind::FunctionType(binders, _) = ty.kind() { Some(binders.clone()) } else { None };
        let is_function = binders.is_some();
        let context = Context::unnamed(named.frames);
        let part = Part { id, context, binders: binders.unwrap_or_default(), parameters, result };
        self.announce(id, name.into(), ty.clone(), availability);
        elaborator.tail = Some(part.result.clone());
        let term = body(&mut elaborator, &part).and_then(|term| elaborator.finish(&term, part.context.depth()));
        let admitted = self.conclude(slot, &mut elaborator, term).and_then(|term| {
            self.require_no_cycle(slot)?;
            let (name, ty) = (name.into(), ty.clone());
            let source =
                DefinitionSource { id, name, ty, term, is_function, availability, measure: None, primitive: None };
            self.kernel.admit_definitions(&[source]).map_err(|error| self.report(slot, &error))
        });
        self.provisional.borrow_mut().remove(&id);
        // A stub keeps the other parts checkable. A carrier has none, as nothing could be said of its values.
        admitted.or_else(|failed| match elaborator.is_universe(&part.result) {
            true => Err(failed),
            false => self.kernel.admit_stub(id, name.into(), &ty, availability).map_err(|_| failed),
        })?;
        Ok(id)
    }
}

impl<'e> Elaborator<'_, 'e> {
    /// The body of a clause whose patterns stand for the given parameters.
    pub(super) fn clause(
        &mut self,
        context: &Context,
        bindings: &[(Value, &'e Pattern)],
        body: &'e Expression,
        result: &Value,
    ) -> Outcome<Term> {
        self.bind_patterns(context, bindings, result, body.location, &mut |this, inner| {
            Ok(this.check(inner, body, result))
        })
    }

    /// `function(parameters..)`. A closure's body is checked in place, so that it can match on them.
    pub(super) fn call_with(
        &mut self,
        context: &Context,
        function: &'e Expression,
        parameters: &[Value],
        result: &Value,
    ) -> Outcome<Term> {
        let location = function.location;
        if let ExpressionKind::Closure { parameters: patterns, body, .. } = &function.kind {
            self.require_count(patterns.len(), parameters, "this closure", location)?;
            let bindings: Vec<_> =
                parameters.iter().cloned().zip(patterns.iter().map(|parameter| &parameter.pattern)).collect();
            return self.clause(context, &bindings, body, result);
        }
        let mention = |parameter| Some(Argument::Done(context.mention(parameter, Origin::NONE)?, location, 0));
        let explicit = parameters.iter().map(mention).collect::<Option<_>>().ok_or(Failed)?;
        let typed = self.call_expression(
            context,
            function,
            Call { implicit: &[], explicit, expected: Some(result), location },
        )?;
        self.coerce(context, typed, result, location)
    }

    pub(super) fn require_count(
        &mut self,
        given: usize,
        parameters: &[Value],
        owner: &str,
        location: Location,
    ) -> Outcome<()> {
        if given == parameters.len() {
            return Ok(());
        }
        let names: Vec<&str> =
            parameters.iter().filter_map(|parameter| Some(&*parameter.as_variable()?.name)).collect();
        let message =
            format!("{owner} must take {} parameters, ({}), but takes {given}", names.len(), names.join(", "));
        Err(self.error(Kind::Repr, location, message))
    }
}
