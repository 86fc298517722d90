//! A block as it was written, after checking: its items, their attributes, and the Rust code inside them.

mod markdown;
mod native;
mod options;
mod rust;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use datatt_checker::diagnostic::{Diagnostic, Location};
use datatt_checker::elaborate::{Elaborated, ElaboratedItem};
use datatt_checker::kernel::{Declaration, GlobalId, Origin, UnitId};
use datatt_checker::module::{Library, Meaning, NamespaceId, entries_named};
use datatt_checker::syntax::{self, FailedKind, ItemKind};
use proc_macro2::{Ident, Span};
use syn::Attribute;

pub use markdown::{code_block, code_span};
pub use native::{Native, Natives, carrier_head};
pub use options::{BlockOptions, ItemOptions, foreign_attributes, is_for_tests};
pub use rust::{RustBody, RustRole, mentioned_names};

pub struct Source<'b> {
    /// Every item of every module, in the order of the source.
    pub items: Vec<Item<'b>>,
    pub options: BlockOptions,
    /// Whether the block's modules belong to the prelude.
    pub prelude: bool,
    definitions: HashMap<GlobalId, usize>,
    /// The declarations whose run-time form a mistake leaves open.
    unsettled: HashSet<GlobalId>,
    elaborated: Elaborated<'b>,
}

pub struct Item<'b> {
    pub syntax: &'b syntax::Item,
    /// The namespace that it stands in.
    pub namespace: u32,
    /// For a `mod`, the namespace that it opens.
    pub opens: Option<u32>,
    /// For a `repr` item, the type or function that it is about. A failed item has one only if its type or its
    /// carrier is sound.
    pub id: Option<GlobalId>,
    pub failed: bool,
    /// With those of the modules and the block around it.
    pub options: ItemOptions,
    /// All but `#[datatt(..)]`. A module's inner attributes are among them.
    pub attributes: Vec<&'b Attribute>,
}

impl<'b> Source<'b> {
    pub fn new(
        mut elaborated: Elaborated<'b>,
        library: &Library,
        options: BlockOptions,
        prelude: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Source<'b> {
        diagnostics.append(&mut elaborated.diagnostics);
        let items = std::mem::take(&mut elaborated.items);
        let unsettled = unsettled(&items);
        let mut source =
            Source { items: Vec::new(), options, prelude, definitions: HashMap::new(), unsettled, elaborated };
        let mut inherited = vec![source.options.for_items(); library.local.namespaces.len().max(1)];
        let mut namespaces = 1..;
        for ElaboratedItem { syntax, namespace, id, failed } in items {
            // Namespaces are numbered in the order of the source.
            let opens = matches!(syntax.kind, ItemKind::Module(_)).then(|| namespaces.next()).flatten();
            let is_usable = |declaration: Rc<Declaration>| match syntax.kind {
                ItemKind::Function(_) | ItemKind::Const(_) => true,
                ItemKind::Repr(_) => declaration.representation.is_some(),
                _ => !failed,
            };
            let is_first = |id| {
                let entries = &library.local.namespaces[namespace as usize].entries;
                let named = syntax.name().map(|name| entries_named(entries, &name.text));
                named.is_none_or(|named| named.iter().any(|entry| entry.meaning == Meaning::Global(id)))
            };
            let id = id.filter(|id| is_first(*id) && library.environment.get(*id).is_some_and(is_usable));
            let mut attributes: Vec<&Attribute> = syntax.attributes.iter().collect();
            if let ItemKind::Module(module) = &syntax.kind {
                attributes.extend(&module.block.attributes);
            }
            let options = inherited[namespace as usize].extended(&attributes, &syntax.kind, diagnostics);
            if let Some(inner) = opens {
                inherited[inner as usize] = options;
            }
            if let (Some(id), Some(_)) = (id, syntax.name()) {
                source.definitions.insert(id, source.items.len());
            }
            let attributes = foreign_attributes(attributes).collect();
            source.items.push(Item { syntax, namespace, opens, id, failed, options, attributes });
        }
        source
    }

    /// The item that defines a declaration of this block.
    pub fn item(&self, id: GlobalId) -> Option<&Item<'b>> {
        Some(&self.items[*self.definitions.get(&id)?])
    }

    /// Where a part of one of the block's own core terms was written.
    pub fn locate(&self, origin: Origin) -> Option<Location> {
        self.elaborated.location(origin)
    }

    /// Whether a mistake in a type or a `repr` leaves it open what the declaration compiles to.
    pub fn rests_on_failed_layout(&self, library: &Library, id: GlobalId) -> bool {
        let unsettled = &self.unsettled;
        let (mut seen, mut pending) = (HashSet::from([id]), vec![id]);
        while let Some(id) = pending.pop().filter(|_| !unsettled.is_empty()) {
            let Some(declaration) = library.environment.get(id).filter(|_| !unsettled.contains(&id)) else {
                return true;
            };
            let named = declaration.mentions.iter().copied().chain(declaration.attachments());
            pending.extend(named.filter(|named| named.unit == UnitId::LOCAL && seen.insert(*named)));
        }
        false
    }

    /// Whether a mistake leaves it open what some type is in Rust.
    pub fn has_unknown_type(&self) -> bool {
        self.items.iter().filter(|item| item.id.is_none()).any(|item| match &item.syntax.kind {
            ItemKind::Data(_) | ItemKind::Struct(_) | ItemKind::Alias(_) => true,
            ItemKind::ExternType(_) | ItemKind::Repr(_) => true,
            ItemKind::Failed(failed) => !matches!(failed.kind, FailedKind::Function | FailedKind::Const),
            _ => false,
        })
    }
}

/// A failed `repr` that names no type of the block may have been meant for any of them.
fn unsettled(items: &[ElaboratedItem]) -> HashSet<GlobalId> {
    let has_failed = |item: &ElaboratedItem| item.failed && decides_layout(item.syntax);
    let has_stray = items.iter().any(|item| has_failed(item) && item.id.is_none() && item.syntax.name().is_none());
    let is_data = |item: &ElaboratedItem| matches!(item.syntax.kind, ItemKind::Data(_) | ItemKind::Struct(_));
    items.iter().filter(|item| has_failed(item) || has_stray && is_data(item)).filter_map(|item| item.id).collect()
}

fn decides_layout(item: &syntax::Item) -> bool {
    match &item.kind {
        ItemKind::Failed(failed) => matches!(failed.kind, FailedKind::Repr { .. }),
        ItemKind::Data(_) | ItemKind::Struct(_) | ItemKind::Alias(_) | ItemKind::Repr(_) => true,
        ItemKind::ReprFunction(_) | ItemKind::ExternReprFunction(_) => true,
        _ => false,
    }
}

/// The namespace and those around it, from the inside out.
pub fn enclosing(library: &Library, namespace: NamespaceId) -> impl Iterator<Item = NamespaceId> {
    std::iter::successors(Some(namespace), |inner| {
        Some(NamespaceId { unit: inner.unit, index: library.namespace(*inner)?.parent? })
    })
}

/// Rust's keywords in any edition that can be written as raw identifiers.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move",
    "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The Rust identifier for a name. One that the checker made up may need an underscore in place of some characters.
pub fn identifier(text: &str, span: Span) -> Ident {
    match text {
        "" | "_" | "self" | "Self" | "super" | "crate" => Ident::new(&format!("{text}__"), span),
        _ if KEYWORDS.contains(&text) => Ident::new_raw(text, span),
        _ => {
            let kept = |character: char| !character.is_ascii() || character.is_ascii_alphanumeric();
            let prefix = if text.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
            let rest = text.chars().map(|character| if kept(character) { character } else { '_' });
            Ident::new(&prefix.chars().chain(rest).collect::<String>(), span)
        }
    }
}

/// The identifier for a name that the user wrote, at the user's token.
pub fn written(name: &syntax::Name) -> Ident {
    identifier(&name.text, name.location.first)
}
