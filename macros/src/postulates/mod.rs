//! What a block takes on trust: finding it, listing it, refusing it and testing it.

mod claims;
mod laws;
mod listing;
mod sampling;
mod tests;
mod trial;

use std::collections::HashSet;

use datatt_checker::kernel::{Body, Declaration, GlobalId, Opaque};
use datatt_checker::module::{Form, Library};

use crate::source::enclosing;

pub use listing::{Documentation, refusals};
pub use tests::Tests;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    Axiom,
    ExternFunction,
    Representation,
    Replacement,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Postulate {
    /// The axiom, the function or the data type.
    subject: GlobalId,
    kind: Kind,
}

impl Postulate {
    /// The postulates that a declaration is, or that are about it.
    fn about(library: &Library, subject: GlobalId) -> Vec<Postulate> {
        let Some(declaration) = library.environment.get(subject) else { return Vec::new() };
        let is_function = || library.notes(subject).is_some_and(|notes| notes.form == Form::Function);
        let kinds = [
            (Kind::Axiom, matches!(declaration.body, Body::Opaque(Opaque::Axiom))),
            (Kind::ExternFunction, matches!(declaration.body, Body::Opaque(Opaque::Extern)) && is_function()),
            (Kind::Representation, declaration.representation.as_ref().is_some_and(|it| it.induction.is_none())),
            (Kind::Replacement, declaration.replacement.is_some_and(|it| it.proof.is_none())),
        ];
        kinds.into_iter().filter(|(_, applies)| *applies).map(|(kind, _)| Postulate { subject, kind }).collect()
    }

    /// The subject's name after those of the modules around it.
    fn path(self, library: &Library) -> String {
        let modules = library.home(self.subject).into_iter().flat_map(|home| enclosing(library, home));
        let mut names: Vec<_> = modules.filter_map(|module| Some(library.namespace(module)?.name.clone())).collect();
        names.retain(|name| !name.is_empty());
        names.reverse();
        names.extend(library.environment.get(self.subject).map(|declaration| declaration.name.clone()));
        names.join("::")
    }

    /// How it begins in the source.
    fn title(self, library: &Library) -> String {
        let keywords = match self.kind {
            Kind::Axiom => "axiom",
            Kind::ExternFunction => "extern fn",
            Kind::Representation => "extern repr",
            Kind::Replacement => "extern repr fn",
        };
        format!("{keywords} {}", self.path(library))
    }
}

/// What a declaration rests on directly: all that it names, and what represents or replaces it.
fn supports(declaration: &Declaration) -> Vec<GlobalId> {
    [declaration.mentions.clone(), declaration.attachments()].concat()
}

/// The roots and all that `next` leads to from them, but for what is in `seen` already.
fn reach(
    roots: impl IntoIterator<Item = GlobalId>,
    seen: &mut HashSet<GlobalId>,
    next: impl Fn(GlobalId) -> Vec<GlobalId>,
) -> Vec<GlobalId> {
    let mut found: Vec<GlobalId> = roots.into_iter().filter(|root| seen.insert(*root)).collect();
    let mut position = 0;
    while let Some(id) = found.get(position) {
        found.extend(next(*id).into_iter().filter(|id| seen.insert(*id)));
        position += 1;
    }
    found
}
