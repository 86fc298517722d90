//! The kernel's refusals, in the user's words.

use super::{Agenda, Slot};
use crate::diagnostic::Kind;
use crate::elaborate::{Failed, print};
use crate::kernel::*;
use crate::syntax::ItemKind;
use std::collections::HashSet;

impl Agenda<'_> {
    /// Reports each mistake once in each item. `slot` takes the blame for what is no item of the block's.
    pub(super) fn report(&self, slot: Slot, error: &Error) -> Failed {
        let is_consequence = matches!(*error.problem, Problem::Malformed(_) | Problem::Mismatch { .. })
            && self.verdicts.borrow().iter().enumerate().any(|(other, verdict)| verdict.failed && other != slot.0)
            && !self.diagnostics.borrow().is_empty();
        let has_stub = matches!(self.item(slot).kind, ItemKind::Repr(_)) && self.verdicts.borrow()[slot.0].failed;
        if is_consequence || has_stub && matches!(*error.problem, Problem::Universe | Problem::Unmet(_)) {
            return self.fail(slot);
        }
        let mut seen = HashSet::new();
        for mistake in std::iter::once(error).chain(&error.others) {
            let slot = if error.others.is_empty() { slot } else { *self.slots.get(&mistake.item).unwrap_or(&slot) };
            let origin = mistake.origin.0.checked_sub(1);
            let location = origin.and_then(|index| self.origins.borrow().get(index as usize).copied());
            let (kind, message) = self.explain(slot, mistake);
            if seen.insert((mistake.item, message.clone())) {
                self.error(slot, kind, location.unwrap_or(self.location(slot)), message);
            }
        }
        Failed
    }

    fn name(&self, id: GlobalId) -> Name {
        self.declared(id).map(|declaration| declaration.name.clone()).unwrap_or_default()
    }

    fn declared(&self, id: GlobalId) -> Option<std::rc::Rc<Declaration>> {
        self.library.environment.get(id).or_else(|| self.provisional.borrow().get(&id).cloned())
    }

    fn excerpt(&self, excerpt: &Excerpt) -> String {
        let shown = excerpt
            .term
            .as_ref()
            .map(|term| print::show_with(self.library, &|id| self.declared(id), term, &excerpt.names));
        format!("`{}`", shown.as_deref().unwrap_or(".."))
    }

    fn explain(&self, slot: Slot, error: &Error) -> (Kind, String) {
        const UNCONFIRMED: &str =
            "this passed inference but not the kernel's check; writing out types or implicit arguments may help";
        let item = self.name(error.item);
        match &*error.problem {
            Problem::Malformed(reason) => (Kind::Type, format!("{UNCONFIRMED}\nthe kernel found {reason}")),
            Problem::Mismatch { expected, found } => (
                Kind::Type,
                format!(
                    "{UNCONFIRMED}\nthe kernel expected {}, and found {}",
                    self.excerpt(expected),
                    self.excerpt(found)
                ),
            ),
            Problem::MissingBranch(name) => (Kind::Coverage, format!("not every case is covered: `{name}` is missing")),
            Problem::Erased(name) => (
                Kind::Erasure,
                match &**name {
                    "_" | "" => "this is erased, so it has no value at run time".into(),
                    _ => format!(
                        "`{name}` is erased, so it has no value at run time; \
                         it can be used in types, proofs and `ghost` positions"
                    ),
                },
            ),
            Problem::BranchOnErased(scrutinee) => {
                let shown = Some(self.excerpt(scrutinee)).filter(|shown| shown != "`_`").unwrap_or("this".into());
                (
                    Kind::Erasure,
                    format!(
                        "{shown} is erased, so running code can match on it only where at most one case is possible"
                    ),
                )
            }
            Problem::UsedTwice(name) => {
                (Kind::Usage, format!("`{name}` is marked `once`, and is used here after it has been moved"))
            }
            Problem::Copied(name, callee) => (
                Kind::Usage,
                format!("`{name}` is marked `once`, but `{}` would use it more than once", self.name(*callee)),
            ),
            Problem::Captured(name) => (
                Kind::Usage,
                format!("`{name}` is marked `once`, so a closure, which may run many times, cannot use it"),
            ),
            Problem::PartialUse(id) => (
                Kind::Termination,
                format!(
                    "`{}` is partial, so only another partial function can call it, \
                     and never in a type, a proof, a closure or an erased position",
                    self.name(*id)
                ),
            ),
            Problem::PartialErasedResult => (
                Kind::Erasure,
                format!("`{item}` is partial, so its result cannot be a type or a proof: those are never computed"),
            ),
            Problem::Termination { call, callee } => self.explain_call(error.origin, call, *callee),
            Problem::Positivity { constructor, field } => (
                Kind::Positivity,
                format!(
                    "`{item}` is not strictly positive: `{constructor}` mentions it in {}\n\
                     a type may occur in its own fields only as a result, \
                 in a tuple, or as a parameter that other data holds values of",
                    self.excerpt(field)
                ),
            ),
            Problem::Universe if self.slots.get(&error.item).is_some_and(|own| *own != slot) => (
                Kind::Universe,
                format!("this holds only for some sizes of the types in `{item}`, which can be used at others too"),
            ),
            Problem::Universe => (
                Kind::Universe,
                format!("`{item}` needs a type to be smaller than itself: no type can be one of its own members"),
            ),
            Problem::Unrepresentable(recursion) => {
                let shape = match recursion {
                    Recursion::Mutual => "mutual: it is defined together with another type",
                    Recursion::Infinitary => "infinitary: it occurs as the result of a function in its own fields",
                    _ => "nested: it occurs inside another type in its own fields",
                };
                (Kind::Repr, format!("`{item}` cannot have a `repr`, because it is {shape}"))
            }
            Problem::Circular(path) => {
                let mut names: Vec<String> = path
                    .iter()
                    .filter(|id| self.slots.contains_key(id))
                    .map(|id| format!("`{}`", self.name(*id)))
                    .collect();
                names.pop();
                let route =
                    if names.is_empty() { String::new() } else { format!(", through {}", names.join(" and then ")) };
                (
                    Kind::Repr,
                    match self.item(slot).kind {
                        ItemKind::Repr(_) => {
                            format!("the representation of `{item}` depends on `{item}` itself{route}")
                        }
                        _ => format!("the replacement of `{item}` calls `{item}`{route}, so it would run for ever"),
                    },
                )
            }
            Problem::Unmet(obligation) => {
                let (kind, part) = match obligation {
                    Obligation::Carrier => (Kind::Repr, "the carrier"),
                    Obligation::Operation(_) => (Kind::Repr, "a constructor's clause"),
                    Obligation::Eliminator => (Kind::Repr, "the eliminator"),
                    Obligation::Replacement => (Kind::Repr, "the replacement"),
                    Obligation::Coherence(_) | Obligation::Agreement => (Kind::Coherence, "a proof"),
                };
                (kind, format!("{part} does not have the type that `{item}` demands"))
            }
            Problem::Limit(resource) => (Kind::Limit, self.limit_message(slot, *resource)),
        }
    }

    fn explain_call(&self, origin: Origin, call: &Excerpt, callee: GlobalId) -> (Kind, String) {
        let (shown, descents) = (self.excerpt(call), self.failed_descents.borrow());
        let message = match (descents.iter().find(|(call, _)| *call == origin), call.term.as_ref().map(Term::kind)) {
            (Some((_, reason)), _) => {
                format!("the measure is not shown to decrease in the call {shown}\n{}", reason.message)
            }
            (None, Some(TermKind::Global(..))) if self.declared(callee).is_some_and(|it| it.parameters().is_some()) => {
                format!(
                    "{shown} is passed on within its own definition, so nothing shows that it stops; \
                     call it on something smaller"
                )
            }
            (None, Some(TermKind::Global(..))) => format!("{shown} is defined in terms of itself"),
            _ => format!(
                "the call {shown} may repeat for ever: no argument is a part of what was matched\n\
                 recurse on a field, give a measure with `decreases`, or write `partial fn`"
            ),
        };
        (Kind::Termination, message)
    }

    pub(super) fn limit_message(&self, slot: Slot, resource: Resource) -> String {
        let limits = self.kernel.limits;
        let subject = match (&self.item(slot).kind, self.item(slot).name()) {
            (_, Some(name)) => format!("`{}`", name.text),
            (ItemKind::Const(_), None) => "this assertion".into(),
            _ => "this representation".into(),
        };
        let (excess, attribute) = match resource {
            Resource::Steps => (format!("takes more than {} steps", limits.steps), "steps"),
            Resource::Depth => (format!("recurses more than {} levels deep", limits.depth), "depth"),
            Resource::NumeralBits => {
                (format!("needs a number of more than {} bits", limits.numeral_bits), "numeral_bits")
            }
        };
        format!("checking {subject} {excess}; if that is meant, raise the limit with `#![datatt({attribute} = ..)]`")
    }
}
