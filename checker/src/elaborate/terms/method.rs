//! Choosing a function by the type of its first argument: `x.f(a)`, and names that several modules have.

use super::{Argument, Call, Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::items::Equating;
use crate::elaborate::names::suggest;
use crate::kernel::*;
use crate::module::Meaning;
use crate::syntax::{self, Expression};

impl<'e> Elaborator<'_, 'e> {
    /// The data type or extern type at the head of a type.
    fn type_former(&self, ty: &Value) -> Option<GlobalId> {
        let normal = self.machine.whnf(ty);
        let (id, ..) = normal.as_call()?;
        self.machine.declaration(id)?.definition().is_none().then_some(id)
    }

    /// Whether a function's first explicit parameter could be of this type. With `exactly`, it must name the type.
    fn accepts(&mut self, function: GlobalId, ty: &Value, exactly: bool, location: Location) -> Outcome<bool> {
        let declaration = self.require(function, location)?;
        let Some(telescope) = declaration.parameters() else { return Ok(false) };
        let Some(position) = telescope.iter().position(|binder| !binder.implicit) else { return Ok(false) };
        let unknown = (0..position).map(|_| Value::new(ValueKind::Invalid)).collect();
        let parameter = self.machine.evaluate(&telescope[position].ty, &Frames::default().extend(unknown));
        Ok(match self.type_former(&parameter) {
            Some(wanted) => self.type_former(ty) == Some(wanted),
            None => !exactly,
        })
    }

    fn first_accepting(
        &mut self,
        candidates: &[Meaning],
        ty: &Value,
        exactly: bool,
        location: Location,
    ) -> Outcome<Option<GlobalId>> {
        for candidate in candidates {
            if let Meaning::Global(id) = candidate
                && self.accepts(*id, ty, exactly, location)?
            {
                return Ok(Some(*id));
            }
        }
        Ok(None)
    }

    /// Looks in the module of the type, then in scope, then in the prelude. An operator must name the type.
    pub fn find_method(
        &mut self,
        ty: &Value,
        name: &str,
        is_operator: bool,
        location: Location,
    ) -> Outcome<Option<GlobalId>> {
        let (names, from) = (&self.agenda.names, self.namespace);
        let home = self.type_former(ty).and_then(|former| self.agenda.library.home(former));
        let at_home = home.map(|home| names.in_module(home, name, from)).unwrap_or_default();
        if let Some(found) = self.first_accepting(&at_home, ty, is_operator, location)? {
            return Ok(Some(found));
        }
        if let Some(found) = self.first_accepting(&names.in_scope(name, from), ty, is_operator, location)? {
            return Ok(Some(found));
        }
        let in_prelude = names.in_prelude(name);
        match self.first_accepting(&in_prelude, ty, true, location)? {
            None if !is_operator => self.first_accepting(&in_prelude, ty, false, location),
            found => Ok(found),
        }
    }

    /// The method for a type or, if it is a subset, for the values in it.
    pub(super) fn find_method_within(
        &mut self,
        ty: &Value,
        name: &str,
        is_operator: bool,
        location: Location,
    ) -> Outcome<Option<GlobalId>> {
        match (self.find_method(ty, name, is_operator, location)?, self.subset_base(ty)) {
            (None, Some(base)) => self.find_method_within(&base, name, is_operator, location),
            (None, None) if name == "eq" => Ok(self.derived_equality(ty, Equating::Test, location)),
            (found, _) => Ok(found),
        }
    }

    pub(super) fn elaborate_method_call(
        &mut self,
        context: &Context,
        receiver: &'e Expression,
        method: &syntax::Name,
        implicit: &'e [Expression],
        arguments: &'e [Expression],
        expected: Option<&Value>,
    ) -> Outcome<Typed> {
        let (typed, first) = self.operand(context, receiver);
        let mut explicit: Vec<Argument> = [first].into_iter().chain(arguments.iter().map(Argument::Written)).collect();
        let location = receiver.location.to(method.location);
        let ty = self
            .expose(&typed.ty, "this value", receiver.location)
            .inspect_err(|_| self.skim_all(context, &explicit))?;
        let found = self.find_method_within(&ty, &method.text, false, method.location)?;
        let head = match (found, context.lookup(&method.text).and_then(|local| context.mention(local, Origin::NONE))) {
            (Some(function), _) => self.global(function, method.location)?,
            (None, _) if self.field_position(&ty, &method.text).is_some() => {
                self.ghost_uses += if let Argument::Done(_, _, uses) = explicit.remove(0) { uses } else { 0 };
                Head::Term(self.project_member(context, typed, &syntax::Member::Named(method.clone()), location)?)
            }
            (None, Some(local)) => Head::Term(local),
            (None, None) if *method.text == *"clone" && arguments.is_empty() => {
                return Ok(Typed { term: self.argument(context, &explicit[0], &typed.ty, location), ty: typed.ty });
            }
            (None, None) => {
                self.skim_all(context, &explicit);
                return Err(self.unknown_method(context, &typed.ty, method));
            }
        };
        self.call(context, head, Call { implicit, explicit, expected, location })
    }

    fn unknown_method(&mut self, context: &Context, ty: &Value, method: &syntax::Name) -> super::Failed {
        let library = self.agenda.library;
        if self.agenda.names.is_incomplete(self.namespace) {
            return self.fail_quietly();
        }
        let home = self.type_former(ty).and_then(|former| library.namespace(library.home(former)?));
        let offered =
            home.iter().flat_map(|home| &home.entries).filter(|entry| entry.public).map(|entry| entry.name.clone());
        let hint = match &*method.text {
            "iter" | "into_iter" | "collect" | "cloned" | "copied" => {
                "; leave it out: `map`, `filter` and `fold` work on the list itself".into()
            }
            "expect" => "; nothing panics here: match on the value, or give `unwrap` a proof that it is there".into(),
            _ => suggest(&method.text, offered.chain(self.agenda.names.everything(self.namespace))),
        };
        let message = format!(
            "cannot find a function `{}` that takes {} first{hint}",
            method.text,
            self.show(&context.frames, ty)
        );
        self.error(Kind::Scope, method.location, message)
    }

    fn choose_by_type(&mut self, candidates: &[GlobalId], ty: Option<Value>, location: Location) -> Outcome<Head> {
        let meanings: Vec<Meaning> = candidates.iter().copied().map(Meaning::Global).collect();
        let mut chosen = None;
        for ty in ty.iter().cloned().chain(ty.as_ref().and_then(|ty| self.subset_base(ty))) {
            for exactly in [true, false] {
                if chosen.is_none() {
                    chosen = self.first_accepting(&meanings, &ty, exactly, location)?;
                }
            }
        }
        let chosen = chosen.unwrap_or(candidates[0]);
        // Two imports that would both do are a mistake. The prelude's order is deliberate.
        for rival in candidates.iter().filter(|rival| **rival != chosen && !self.agenda.names.is_prelude(**rival)) {
            if ty.as_ref().map_or(Ok(true), |ty| self.accepts(*rival, ty, false, location))? {
                let name = self.require(chosen, location)?.name.clone();
                return Err(self.error(
                    Kind::Scope,
                    location,
                    format!("`{name}` is ambiguous: several imports have it"),
                ));
            }
        }
        self.global(chosen, location)
    }

    pub(super) fn choose_by_argument(
        &mut self,
        context: &Context,
        candidates: &[GlobalId],
        arguments: &mut [Argument<'e>],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Head> {
        let Some(Argument::Written(first)) = arguments.first().cloned() else {
            return self.choose_by_type(candidates, None, location);
        };
        // `repeat(x, n)` takes anything first, so the expected type chooses.
        let home = expected.and_then(|expected| self.agenda.library.home(self.type_former(expected)?));
        if let Some(own) = candidates.iter().find(|id| home.is_some() && self.agenda.library.home(**id) == home)
            && self.accepts(*own, &Value::universe(), false, location)?
        {
            return self.global(*own, location);
        }
        // In `append_assoc(_, _, _)` the goal chooses, by naming something from the lemma's module.
        if let (syntax::ExpressionKind::Infer, Some(expected)) = (&first.kind, expected) {
            let library = self.agenda.library;
            let is_named = |candidate: &&GlobalId| {
                let home = library.home(**candidate);
                self.machine.contains(expected, &|part| part.as_call().is_some_and(|(id, ..)| library.home(id) == home))
            };
            if let Some(chosen) = candidates.iter().find(is_named) {
                return self.global(*chosen, location);
            }
        }
        let typed;
        (typed, arguments[0]) = self.operand(context, first);
        // For `min(1, x)` the literal says nothing, and the expected type or the next argument may.
        if self.machine.whnf_or_blocked(&typed.ty).1 && super::expression::is_plain_arithmetic(first) {
            let mut clue = expected.cloned().filter(|expected| self.takes_integers(expected));
            if let (None, Some(Argument::Written(second))) = (&clue, arguments.get(1).cloned()) {
                let other;
                (other, arguments[1]) = self.operand(context, second);
                clue = Some(other.ty).filter(|ty| self.takes_integers(ty));
            }
            if let Some(clue) = clue {
                let meanings: Vec<Meaning> = candidates.iter().copied().map(Meaning::Global).collect();
                if let Some(chosen) = self.first_accepting(&meanings, &clue, true, location)? {
                    return self.global(chosen, location);
                }
            }
        }
        let ty = self.expose(&typed.ty, "this argument", first.location)?;
        self.choose_by_type(candidates, Some(ty), location)
    }

    /// For an overloaded name that is passed on as a value.
    pub(super) fn choose_by_expected(
        &mut self,
        candidates: &[GlobalId],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Head> {
        let parameter = expected.and_then(|expected| match self.machine.whnf(expected).kind() {
            ValueKind::FunctionType(binders, _) => binders.next_type(&self.machine),
            _ => None,
        });
        self.choose_by_type(candidates, parameter, location)
    }
}
