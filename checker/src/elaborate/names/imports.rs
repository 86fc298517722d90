//! `use`: which paths lead out of the block, and the names that each brings in.

use super::collect::is_public;
use super::{Names, Scopes, is_capitalised};
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::kernel::UnitId;
use crate::module::{Entry, Library, Meaning, NamespaceId, entries_named};
use crate::syntax::{Block, Import, ImportKind, Item, ItemKind, Name};
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use std::rc::Rc;

/// A module of another block, whose interface is needed before this one can be checked.
pub struct ExternalModule {
    /// The path as text.
    pub key: String,
    /// The path, as Rust reads it at the top level of the block.
    pub tokens: TokenStream,
    pub location: Location,
}

/// One leaf of a `use`, split where it leaves Rust's paths for datatt's.
struct Use<'b> {
    import: &'b Import,
    namespace: u32,
    public: bool,
    start: Start,
    rest: &'b [Name],
}

enum Start {
    Local(u32),
    External(ExternalModule),
    /// The path names a Rust module that no block wrote.
    Nowhere,
}

/// The modules around a place, from the top level inwards.
type Nesting<'b> = Vec<(u32, &'b Block)>;

pub fn external_modules(block: &Block) -> Vec<ExternalModule> {
    let mut modules: Vec<ExternalModule> = Vec::new();
    for leaf in uses(block) {
        match leaf.start {
            Start::External(module) if modules.iter().all(|known| known.key != module.key) => modules.push(module),
            _ => {}
        }
    }
    modules
}

fn uses(block: &Block) -> Vec<Use<'_>> {
    fn walk<'b>(nesting: &mut Nesting<'b>, count: &mut u32, found: &mut Vec<Use<'b>>) {
        let (namespace, block) = nesting[nesting.len() - 1];
        for item in &block.items {
            match &item.kind {
                ItemKind::Use(imports) => found.extend(imports.iter().map(|import| {
                    let (start, skipped) = locate(import, nesting);
                    Use { import, namespace, public: is_public(item), start, rest: &import.path.segments[skipped..] }
                })),
                ItemKind::Module(module) => {
                    *count += 1;
                    nesting.push((*count, &module.block));
                    walk(nesting, count, found);
                    nesting.pop();
                }
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    walk(&mut vec![(0, block)], &mut 0, &mut found);
    found
}

/// Where a path starts, and how many of its segments say so.
fn locate(import: &Import, nesting: &Nesting) -> (Start, usize) {
    let segments = &import.path.segments;
    let is = |position: usize, word: &str| segments.get(position).is_some_and(|segment| *segment.text == *word);
    let has_module = |block: &Block, position: usize| {
        let brings = |other: &Import| {
            let is_named = matches!(&other.kind, ImportKind::Single(name) if is(0, &name.text));
            position == 0 && other.is_qualifier && is_named && !is(0, &other.path.segments[0].text)
        };
        block.items.iter().any(|item| match &item.kind {
            ItemKind::Module(module) => is(position, &module.name.text),
            ItemKind::Use(imports) => imports.iter().any(brings),
            _ => false,
        })
    };
    let (mut depth, mut skipped) = (nesting.len() - 1, usize::from(is(0, "self")));
    while is(skipped, "super") && depth > 0 {
        (depth, skipped) = (depth - 1, skipped + 1);
    }
    let module_end = segments.len() - usize::from(matches!(import.kind, ImportKind::Single(_)));
    let module_end = segments[..module_end].iter().position(|it| is_capitalised(&it.text)).unwrap_or(module_end);
    let may_define = |item: &Item| match &item.kind {
        ItemKind::Use(imports) => imports.iter().any(|other| match &other.kind {
            ImportKind::Single(name) => is(skipped, &name.text) && !std::ptr::eq(other, import),
            ImportKind::Glob => true,
        }),
        _ => item.name().is_some_and(|name| is(skipped, &name.text)),
    };
    let is_module = import.is_qualifier && !is_capitalised(&import.path.last().text);
    // `use self::m;` names a module beside the block, unless the block may have an `m` of its own.
    let is_own = skipped >= module_end && (!is_module || nesting[depth].1.items.iter().any(may_define));
    if !import.path.global {
        if has_module(nesting[depth].1, skipped) || is_own || skipped > 0 && depth > 0 {
            return (Start::Local(nesting[depth].0), skipped);
        }
        let after_crate = usize::from(is(0, "crate"));
        if skipped == 0 && has_module(nesting[0].1, after_crate) {
            return (Start::Local(0), after_crate);
        }
    }
    let is_keyword = |name: &Name| ["crate", "$crate", "super"].contains(&&*name.text);
    // In `use crate::m;` there is no module before the last name, so that name must be one.
    let ends_in_module = is_module || segments[skipped..module_end].iter().all(is_keyword);
    let end = if ends_in_module { segments.len() } else { module_end };
    if segments[skipped..end].last().is_none_or(|last| is_keyword(last) || is_capitalised(&last.text)) {
        return (Start::Nowhere, 0);
    }
    let mut identifiers = import.identifiers[skipped..end].to_vec();
    if skipped > 0 && !is(skipped, "super") {
        identifiers.insert(0, Ident::new("self", identifiers[0].span()));
    }
    (Start::External(external_module(&identifiers, import)), end)
}

fn external_module(identifiers: &[Ident], import: &Import) -> ExternalModule {
    let (mut key, mut tokens) = (String::new(), TokenStream::new());
    for (position, identifier) in identifiers.iter().enumerate() {
        if position > 0 || import.path.global {
            key += "::";
            tokens.extend([Punct::new(':', Spacing::Joint), Punct::new(':', Spacing::Alone)].map(TokenTree::from));
        }
        key += &identifier.to_string();
        tokens.extend([TokenTree::from(identifier.clone())]);
    }
    ExternalModule { key, tokens, location: import.path.location() }
}

/// One `use` may need a name that another brings in, so they are tried until none succeeds.
pub(super) fn resolve(
    block: &Block,
    library: &mut Library,
    scopes: &mut Scopes,
    external: &[(String, NamespaceId)],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut pending = uses(block);
    loop {
        let mut failures = Vec::new();
        let count = pending.len();
        for leaf in pending {
            match follow(&leaf, &Names::new(library, scopes), external) {
                Ok(meanings) => diagnostics.extend(bring(&leaf, &meanings, library, scopes)),
                Err(failure) => failures.push((leaf, failure)),
            }
        }
        if failures.len() == count {
            for (leaf, failure) in failures {
                scopes[leaf.namespace as usize].incomplete = true;
                diagnostics.extend(failure);
            }
            return;
        }
        pending = failures.into_iter().map(|(leaf, _)| leaf).collect();
    }
}

/// An external module that was not supplied has been reported by whoever looked for it.
fn follow(leaf: &Use, names: &Names, external: &[(String, NamespaceId)]) -> Result<Vec<Meaning>, Option<Diagnostic>> {
    let start = match &leaf.start {
        Start::Local(index) => NamespaceId { unit: UnitId::LOCAL, index: *index },
        Start::External(module) => external.iter().find(|(key, _)| *key == module.key).ok_or(None)?.1,
        Start::Nowhere => {
            let message = "a block can import only from a `mod` that is written inside a `datatt!` block";
            return Err(Some(Diagnostic::new(Kind::Scope, leaf.import.path.location(), message)));
        }
    };
    let mut meanings = vec![Meaning::Namespace(start)];
    for segment in leaf.rest {
        meanings = names.member(&meanings, segment, leaf.namespace).map_err(Some)?;
    }
    Ok(meanings)
}

fn bring(leaf: &Use, meanings: &[Meaning], library: &mut Library, scopes: &mut Scopes) -> Option<Diagnostic> {
    let mut constructors = Vec::new();
    for meaning in meanings {
        if let Meaning::Global(data) = meaning
            && let Some(home) = library.home(*data).and_then(|home| library.namespace(home))
        {
            let belongs = |entry: &&Entry| matches!(entry.meaning, Meaning::Constructor(id) if id.data == *data);
            constructors.extend(home.constructors.iter().filter(belongs).cloned());
        }
    }
    let namespace = Rc::make_mut(&mut library.local.namespaces[leaf.namespace as usize]);
    namespace.constructors.extend(constructors.into_iter().map(|entry| Entry { public: leaf.public, ..entry }));
    namespace.constructors.sort_by(|first, second| first.name.cmp(&second.name));
    for meaning in meanings {
        match (&leaf.import.kind, meaning) {
            (ImportKind::Glob, Meaning::Namespace(source)) => {
                scopes[leaf.namespace as usize].globs.push(*source);
                namespace.globs.extend(leaf.public.then_some(*source));
            }
            (ImportKind::Glob, _) => {}
            (ImportKind::Single(name), _) => {
                let is_module = |meaning: &Meaning| matches!(meaning, Meaning::Namespace(_));
                let clashes =
                    |entry: &Entry| entry.meaning != *meaning && is_module(&entry.meaning) == is_module(meaning);
                if entries_named(&namespace.entries, &name.text).iter().any(clashes) {
                    let message = format!("`{}` is defined more than once: rename the import with `as`", name.text);
                    return Some(Diagnostic::new(Kind::Scope, name.location, message));
                }
                let position = namespace.entries.partition_point(|entry| entry.name <= name.text);
                namespace
                    .entries
                    .insert(position, Entry { name: name.text.clone(), meaning: *meaning, public: leaf.public });
            }
        }
    }
    None
}
