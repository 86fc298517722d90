//! Loading the blocks that a block imports, and offering it to others in turn.

use datatt_checker::diagnostic::{Diagnostic, Kind, Location};
use datatt_checker::elaborate::ExternalModule;
use datatt_checker::interface::{Error, Export, Interface, Linker};
use datatt_checker::kernel::{GlobalId, UnitId};
use datatt_checker::module::{Library, NamespaceId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::request::{Answer, Request, module_handle};
use crate::ir::Threads;
use crate::lower::ImportedUnit;
use crate::source::{Natives, Source};

/// Why a block cannot be checked.
pub enum Unavailable {
    /// The block of the import at this position has errors, which are reported there.
    Failed(usize),
    Refused(Diagnostic),
}

#[derive(Default)]
pub struct Imports {
    pub linker: Linker,
    /// What each external module's key stands for.
    pub namespaces: Vec<(String, NamespaceId)>,
    /// The paths of the roots that the block can name for itself.
    roots: Vec<(UnitId, TokenStream)>,
}

/// What a block says of itself to its importers, beside what the checker knows.
pub struct Offer<'o> {
    pub identity: &'o str,
    /// How many of the library's own declarations the checker made.
    pub declarations: u32,
    /// Those that Rust sees under their own names.
    pub exported: &'o [GlobalId],
}

/// What an interface says to the back end about its whole block.
struct Remarks<'t> {
    is_prelude: bool,
    threads: Threads,
    exported: Vec<u32>,
    /// The identity of the block behind each [`import_alias`] of its root.
    imports: Vec<&'t str>,
}

impl<'t> Remarks<'t> {
    fn parse(text: &'t str) -> Remarks<'t> {
        let mut lines = text.lines();
        let is_prelude = lines.next() == Some("prelude");
        let threads = if lines.next() == Some("thread-safe") { Threads::Many } else { Threads::One };
        let exported = lines.next().unwrap_or_default().split(' ').filter_map(|index| index.parse().ok()).collect();
        Remarks { is_prelude, threads, exported, imports: lines.collect() }
    }

    fn text(&self) -> String {
        let kind = if self.is_prelude { "prelude" } else { "user" };
        let threads = if self.threads == Threads::Many { "thread-safe" } else { "single-threaded" };
        let exported = self.exported.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        [&[kind, threads, &exported], &self.imports[..]].concat().join("\n")
    }
}

/// The name under which a block's root holds the root of one of its imports.
pub fn import_alias(position: usize) -> Ident {
    format_ident!("import{position}")
}

impl Imports {
    pub fn load(request: &Request, modules: &[ExternalModule], library: &mut Library) -> Result<Imports, Unavailable> {
        let (mut imports, mut answers) = (Imports::default(), request.answers.iter());
        if !request.is_prelude
            && let Some(answer) = answers.next().and_then(Answer::parse)
        {
            let (runtime, handle) = (&request.runtime, module_handle(Span::call_site()));
            let prelude = imports.add(answer, request.first_span().into(), library)?;
            imports.roots.push((prelude.unit, quote!(#runtime::prelude::all::#handle)));
        }
        for (position, (module, answer)) in modules.iter().zip(answers).enumerate() {
            let answer = Answer::parse(answer).ok_or(Unavailable::Failed(position))?;
            let namespace = imports.add(answer, module.location, library)?;
            imports.namespaces.push((module.key.clone(), namespace));
        }
        Ok(imports)
    }

    fn add(&mut self, answer: Answer, location: Location, library: &mut Library) -> Result<NamespaceId, Unavailable> {
        let load = || {
            let interfaces = answer.interfaces.into_iter().map(Interface::open).collect::<Result<_, _>>()?;
            self.linker.load(library, interfaces)?.pop().ok_or(Error::Damaged)
        };
        match load() {
            Ok(unit) => Ok(NamespaceId { unit, index: answer.namespace }),
            Err(error) => Err(Unavailable::Refused(Diagnostic::new(Kind::Scope, location, error.to_string()))),
        }
    }

    /// Every loaded block, with a shortest path to it. `direct` has the root of each external module's block.
    pub fn units(&self, direct: impl Iterator<Item = TokenStream>) -> Vec<ImportedUnit> {
        let loaded: Vec<_> =
            self.linker.interfaces().map(|(id, it)| (id, it, Remarks::parse(it.attachment()))).collect();
        let mut reached = self.roots.clone();
        reached.extend(self.namespaces.iter().map(|(_, namespace)| namespace.unit).zip(direct));
        let mut next = 0;
        while let Some((unit, path)) = reached.get(next).cloned() {
            next += 1;
            let imports = loaded.iter().filter(|(id, ..)| *id == unit).flat_map(|(.., remarks)| &remarks.imports);
            for (position, identity) in imports.enumerate() {
                let found = loaded.iter().find(|(_, interface, _)| interface.identity() == *identity);
                if let Some((id, ..)) = found.filter(|(id, ..)| reached.iter().all(|(known, _)| known != id)) {
                    let alias = import_alias(position);
                    reached.push((*id, quote!(#path::#alias)));
                }
            }
        }
        let unit = |(id, _, remarks): &(UnitId, &Interface, Remarks)| ImportedUnit {
            path: reached.iter().find(|(known, _)| known == id).map(|(_, path)| path.clone()).unwrap_or_default(),
            threads: remarks.threads,
            is_prelude: remarks.is_prelude,
            exported: remarks.exported.clone(),
        };
        loaded.iter().map(unit).collect()
    }

    /// The interfaces that an importer needs: those that it does not get from the prelude, and last the block's own.
    pub fn offer(&self, offer: &Offer, library: &Library, source: &Source, natives: &Natives) -> Vec<Literal> {
        let direct = self.namespaces.iter().filter_map(|(_, namespace)| self.linker.interface(namespace.unit));
        let imports = direct.map(Interface::identity).collect();
        let Offer { identity, declarations, exported } = *offer;
        let exported = exported.iter().map(|id| id.index).collect();
        let attachment =
            Remarks { is_prelude: source.prelude, threads: source.options.threads, exported, imports }.text();
        let attachment_of = |id| natives.get(id).map(|native| native.to_string());
        let own = self.linker.encode(
            library,
            &Export { identity, declarations, attachment: &attachment, attachment_of: &attachment_of },
        );
        let needed = self.linker.interfaces().map(|(_, interface)| interface);
        let needed = needed.filter(|interface| source.prelude || !Remarks::parse(interface.attachment()).is_prelude);
        needed.map(Interface::text).chain([&*own]).map(Literal::string).collect()
    }
}
