//! The `repr` items that are one line: handing them to `derive`, and saying why one is refused.

use super::Agenda;
use super::representation::Family;
use crate::derivation::{Derivation, Medium};
use crate::diagnostic::Kind;
use crate::elaborate::derive::{Cause, Format, Request, derive};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::GlobalId;
use crate::syntax::Expression;
use proc_macro2::TokenTree;
use std::collections::BTreeMap;

impl<'s> Agenda<'s> {
    pub(super) fn layout(&'s self, family: &Family, medium: Medium) -> Outcome<()> {
        let mut options = self.item(family.slot).attributes.iter().filter(|it| it.path().is_ident("datatt"));
        let is_it = |token| matches!(token, TokenTree::Ident(word) if word == "big_endian");
        let big_endian = medium == Medium::Flat
            && options.any(|it| it.meta.require_list().is_ok_and(|list| list.tokens.clone().into_iter().any(is_it)));
        self.derived(
            family,
            if medium == Medium::Flat { "flat" } else { "packed" },
            Request::Layout(Format { medium, big_endian }),
        )
    }

    pub(super) fn refinement(&'s self, family: &Family, plain: &Expression) -> Outcome<()> {
        let plain = self.carrier(family, plain)?;
        let definition = self.library.environment.get(plain).and_then(|it| Some(it.definition()?.term.clone()));
        self.derived(family, "a refinement", Request::Refinement(definition.ok_or(Failed)?))
    }

    fn derived(&'s self, family: &Family, form: &str, request: Request) -> Outcome<()> {
        let (slot, location) = (family.slot, self.location(family.slot));
        let refusal = match derive(self, self.items[slot.0].namespace, location, family.id, request) {
            Ok(derivation) => {
                self.derivations.borrow_mut().insert(family.id, derivation);
                return Ok(());
            }
            Err(_) if self.rests_on_failure(family.id) => return Err(self.fail(slot)),
            Err(refusal) => refusal,
        };
        let field = refusal.field().map(|field| format!(", because of the field `{field}`")).unwrap_or_default();
        let reason = match refusal.cause {
            Cause::Kernel(error) => return Err(self.report(slot, &error)),
            Cause::Erased(name) => format!("that takes `{name}`, which is erased and has no value at run time"),
            Cause::Reason(reason) => reason,
        };
        Err(self.error(
            slot,
            Kind::Repr,
            location,
            format!("`{}` cannot be {form}{field}: {reason}", family.declaration.name),
        ))
    }

    /// What was derived for a data type of this block or of another.
    pub fn derivation(&self, data: GlobalId) -> Option<Derivation> {
        self.derivations.borrow().get(&data).cloned().or_else(|| self.library.notes(data)?.derivation.clone())
    }

    /// A function that came with a refinement, such as `D::decide`.
    pub fn derived_member(&self, data: GlobalId, name: &str) -> Option<GlobalId> {
        let Derivation::Refinement { members, .. } = self.derivation(data)? else { return None };
        members.iter().find(|member| *member.name == *name).map(|member| member.function)
    }

    /// Why a refinement lacks a function that others come with.
    pub fn why_not_derived(&self, data: GlobalId, name: &str) -> Option<String> {
        let Derivation::Refinement { .. } = self.derivation(data)? else { return None };
        let declaration = self.library.environment.get(data)?;
        let is_index = declaration.data()?.header.iter().any(|binder| *binder.name == *name);
        let condition = match name {
            "decide" => {
                "every erased field follows from the indices and the other fields, and every condition has a test"
            }
            _ if is_index || name == "remember" => {
                "each constructor computes the indices from its fields, with no condition"
            }
            _ => return None,
        };
        Some(format!("a refinement has `{name}` only if {condition}"))
    }

    pub fn take_derivations(&self) -> BTreeMap<GlobalId, Derivation> {
        self.derivations.take()
    }
}
