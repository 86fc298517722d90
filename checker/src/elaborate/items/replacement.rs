//! `repr fn` and `extern repr fn`. Checking never looks at a replacement, so they all come last.

use super::{Agenda, Slot};
use crate::diagnostic::Kind;
use crate::elaborate::terms::Context;
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::module::Meaning;
use crate::syntax::{self, ItemKind, Path};
use std::collections::HashSet;
use std::rc::Rc;

impl<'s> Agenda<'s> {
    pub(super) fn replace_functions(&'s self, slots: impl Iterator<Item = Slot>) {
        let (mut pending, mut replaced) = (Vec::new(), HashSet::new());
        for slot in slots {
            let path = match &self.item(slot).kind {
                ItemKind::ReprFunction(repr) => &repr.function,
                ItemKind::ExternReprFunction(repr) => &repr.function,
                _ => continue,
            };
            let replacement = self.replaced_function(slot, path, &mut replaced).and_then(|(id, original)| {
                self.verdicts.borrow_mut()[slot.0].subject = Some(id);
                match &self.item(slot).kind {
                    ItemKind::ReprFunction(repr) => self.proved_replacement(slot, id, &original, repr),
                    ItemKind::ExternReprFunction(repr) => self.extern_replacement(slot, &original, repr),
                    _ => Err(Failed),
                }
                .map(|replacement| (slot, id, replacement))
            });
            pending.extend(replacement.map_err(|_| self.fail(slot)));
        }
        // One replacement may break the cycle that another would close.
        let mut count = usize::MAX;
        while pending.len() < std::mem::replace(&mut count, pending.len()) {
            pending.retain(|(_, id, replacement)| self.kernel.admit_replacement(*id, *replacement).is_err());
        }
        for (slot, id, replacement) in pending {
            self.kernel.admit_replacement(id, replacement).map_err(|error| self.report(slot, &error)).ok();
        }
    }

    fn replaced_function(
        &'s self,
        slot: Slot,
        path: &Path,
        replaced: &mut HashSet<GlobalId>,
    ) -> Outcome<(GlobalId, Rc<Declaration>)> {
        let (mut elaborator, name) = (self.elaborator(slot), &path.last().text);
        let found = elaborator.resolve_item(path);
        let own = self.conclude(slot, &mut elaborator, found)?.into_iter().find_map(|meaning| match meaning {
            Meaning::Global(id) => Some((id, *self.slots.get(&id)?)),
            _ => None,
        });
        let refuse = |reason: &str| {
            Err(self.error(slot, Kind::Repr, path.location(), format!("`{name}` cannot be replaced here: {reason}")))
        };
        let Some((id, function)) =
            own.filter(|(_, function)| self.items[function.0].namespace == self.items[slot.0].namespace)
        else {
            return refuse("a replacement stands in the module that defines the function");
        };
        let declaration =
            self.library.environment.get(id).filter(|_| !self.verdicts.borrow()[function.0].failed).ok_or(Failed)?;
        match declaration.availability {
            _ if !matches!(self.item(function).kind, ItemKind::Function(_)) => refuse("it is not a function"),
            Availability::Ghost => refuse("it never runs"),
            Availability::Partial => refuse("nothing can be proved of a partial function"),
            Availability::Runtime if !replaced.insert(id) => refuse("it has a replacement already"),
            Availability::Runtime => Ok((id, declaration)),
        }
    }

    fn proved_replacement(
        &'s self,
        slot: Slot,
        id: GlobalId,
        original: &Declaration,
        repr: &syntax::ReprFunction,
    ) -> Outcome<Replacement> {
        let with_implicits = |part: &super::parts::Part| {
            let implicit = part.binders.iter().zip(&part.parameters).filter(|(binder, _)| binder.implicit);
            implicit.fold(part.context.clone(), |context: Context, (binder, parameter)| {
                context.name(binder.name.clone(), parameter.clone())
            })
        };
        let name = repr.replacement.as_name().map_or("the replacement", |name| &name.text);
        let function = self.define(slot, name, Some(original.ty.clone()), |elaborator, part| {
            elaborator.call_with(&with_implicits(part), &repr.replacement, &part.having(false, 0), &part.result)
        })?;
        let machine = Machine::new(&self.library.environment, self.kernel.limits);
        let agreement = Algebra::agreement_type(&machine, &original.ty, &Value::global(id), &Value::global(function));
        let proof = self.define(slot, "agreement", agreement, |elaborator, part| {
            let subject = format!("that `{}` agrees with its replacement", original.name);
            elaborator.law(&with_implicits(part), part, Some(&repr.proof), &subject, repr.proof.location)
        })?;
        Ok(Replacement { function, proof: Some(proof) })
    }

    fn extern_replacement(
        &self,
        slot: Slot,
        original: &Declaration,
        repr: &syntax::ExternReprFunction,
    ) -> Outcome<Replacement> {
        self.require_rust_parameters(
            slot,
            original.parameters().ok_or(Failed)?,
            &repr.parameters,
            repr.function.location(),
        )?;
        let function = self.library.environment.reserve();
        self.kernel
            .admit_postulate(function, original.name.clone(), &original.ty, Opaque::Extern)
            .map_err(|error| self.report(slot, &error))?;
        Ok(Replacement { function, proof: None })
    }
}
