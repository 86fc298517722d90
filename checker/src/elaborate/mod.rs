//! From the surface tree to core terms, which the kernel then checks. Nothing here is trusted.
//!
//! `names` finds what a name means, `items` takes the items in the order that they need each other, `terms` and
//! `patterns` elaborate one of them bidirectionally, `holes` infers what was left out, and `print` turns core back into
//! the user's notation.

mod arith;
mod cases;
mod derive;
mod holes;
mod items;
mod names;
mod patterns;
pub mod print;
mod terms;

pub use names::{ExternalModule, external_modules};

use crate::diagnostic::{Diagnostic, Location};
use crate::kernel::{GlobalId, Limits, Origin};
use crate::module::{Library, NamespaceId};
use crate::syntax::{Block, Item};

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub limits: Limits,
    /// The block's modules are part of the prelude.
    pub prelude: bool,
}

pub struct Elaborated<'b> {
    /// The items of every module, in source order.
    pub items: Vec<ElaboratedItem<'b>>,
    pub diagnostics: Vec<Diagnostic>,
    origins: Vec<Location>,
}

impl Elaborated<'_> {
    /// Where a part of one of the block's own core terms was written.
    pub fn location(&self, origin: Origin) -> Option<Location> {
        self.origins.get(origin.0.checked_sub(1)? as usize).copied()
    }
}

pub struct ElaboratedItem<'b> {
    pub syntax: &'b Item,
    pub namespace: u32,
    /// What it declares. For any form of `repr`, the data type or function that it is about.
    pub id: Option<GlobalId>,
    /// If its signature was sound, the environment still has a stub of that type.
    pub failed: bool,
}

/// A mistake was found, and has been reported unless it only follows from another.
#[derive(Clone, Copy, Debug)]
struct Failed;

type Outcome<T> = Result<T, Failed>;

/// Checks a block, and adds what it declares to the library. `imports` answers [`external_modules`], key by key.
pub fn elaborate<'b>(
    block: &'b Block,
    library: &mut Library,
    imports: &[(String, NamespaceId)],
    options: Options,
) -> Elaborated<'b> {
    let mut diagnostics = Vec::new();
    let (mut items, scopes) = names::collect(block, library, imports, options.prelude, &mut diagnostics);
    let agenda = items::Agenda::new(library, &scopes, &items, options);
    let (verdicts, found, origins) = agenda.run();
    for (data, derivation) in agenda.take_derivations() {
        if let Some(Some(notes)) = library.local.notes.get_mut(data.index as usize) {
            std::rc::Rc::make_mut(notes).derivation = Some(derivation);
        }
    }
    for (item, verdict) in items.iter_mut().zip(verdicts) {
        (item.id, item.failed) = (verdict.subject, verdict.failed);
    }
    diagnostics.extend(found);
    Elaborated { items, diagnostics, origins }
}
