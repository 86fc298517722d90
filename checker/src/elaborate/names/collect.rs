//! The first pass over a block: a name for each item, in its namespace.

use super::{Scope, Scopes, imports};
use crate::diagnostic::{Diagnostic, Kind};
use crate::elaborate::ElaboratedItem;
use crate::kernel::{ConstructorId, GlobalId, UnitId};
use crate::module::{Entry, Form, Library, Meaning, Namespace, NamespaceId, Notes};
use crate::syntax::{Block, FailedKind, Item, ItemKind, Name, Visibility};
use std::collections::HashSet;
use std::rc::Rc;

struct Collector<'b, 'l> {
    library: &'l mut Library,
    items: Vec<ElaboratedItem<'b>>,
    scopes: Scopes,
    is_prelude: bool,
    diagnostics: &'l mut Vec<Diagnostic>,
}

pub(in crate::elaborate) fn collect<'b>(
    block: &'b Block,
    library: &mut Library,
    external: &[(String, NamespaceId)],
    is_prelude: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<ElaboratedItem<'b>>, Scopes) {
    let mut collector = Collector { library, items: Vec::new(), scopes: Vec::new(), is_prelude, diagnostics };
    collector.module(block, "".into(), None);
    let Collector { items, mut scopes, .. } = collector;
    imports::resolve(block, library, &mut scopes, external, diagnostics);
    (items, scopes)
}

/// `pub(crate)` and the like are public to the checker. Rust's own privacy guards the module that holds them.
pub(super) fn is_public(item: &Item) -> bool {
    !matches!(item.visibility, Visibility::Private)
}

impl<'b> Collector<'b, '_> {
    fn module(&mut self, block: &'b Block, name: Rc<str>, parent: Option<u32>) -> NamespaceId {
        let index = self.scopes.len() as u32;
        self.scopes.push(Scope::default());
        self.library.local.namespaces.push(Rc::default());
        let is_prelude = self.is_prelude && parent.is_some();
        let mut namespace = Namespace { name, parent, is_prelude, ..Namespace::default() };
        let mut taken = HashSet::new();
        for item in &block.items {
            let position = self.items.len();
            self.items.push(ElaboratedItem { syntax: item, namespace: index, id: None, failed: false });
            let meaning = match &item.kind {
                ItemKind::Module(module) => {
                    Some(Meaning::Namespace(self.module(&module.block, module.name.text.clone(), Some(index))))
                }
                _ => {
                    self.items[position].id = self.declare(item, index, &mut namespace);
                    self.items[position].id.map(Meaning::Global)
                }
            };
            let Some((name, meaning)) = item.name().zip(meaning) else { continue };
            // As in Rust, a module may share its name with a function.
            if taken.insert((name.text.clone(), matches!(meaning, Meaning::Namespace(_)))) {
                namespace.entries.push(Entry { name: name.text.clone(), meaning, public: is_public(item) });
            } else {
                self.items[position].failed = true;
                self.defined_twice(name);
            }
        }
        namespace.entries.sort_by(|first, second| first.name.cmp(&second.name));
        namespace.constructors.sort_by(|first, second| first.name.cmp(&second.name));
        self.library.local.namespaces[index as usize] = Rc::new(namespace);
        NamespaceId { unit: UnitId::LOCAL, index }
    }

    fn defined_twice(&mut self, name: &Name) {
        let message = format!("`{}` is defined more than once", name.text);
        self.diagnostics.push(Diagnostic::new(Kind::Scope, name.location, message));
    }

    fn declare(&mut self, item: &Item, home: u32, namespace: &mut Namespace) -> Option<GlobalId> {
        let (form, braced) = match &item.kind {
            ItemKind::Data(data) => (Form::Data, data.constructors.iter().map(|it| it.fields.braced).collect()),
            ItemKind::Struct(record) => (Form::Struct, vec![record.fields.braced]),
            ItemKind::Function(_) => (Form::Function, Vec::new()),
            ItemKind::Const(_) => (Form::Const, Vec::new()),
            ItemKind::Alias(_) | ItemKind::ExternType(_) => (Form::Type, Vec::new()),
            ItemKind::Failed(failed) => {
                self.scopes[home as usize].incomplete |= matches!(failed.kind, FailedKind::Use);
                failed.name.as_ref().map(|_| (Form::Function, Vec::new()))?
            }
            _ => return None,
        };
        let id = self.library.environment.reserve();
        self.library.local.notes.resize(id.index as usize, None);
        self.library.local.notes.push(Some(Rc::new(Notes { form, home, braced, derivation: None })));
        let constructors: Vec<&Name> = match &item.kind {
            ItemKind::Data(data) => data.constructors.iter().map(|constructor| &constructor.name).collect(),
            ItemKind::Failed(crate::syntax::Failed { kind: FailedKind::Data { constructors }, .. }) => {
                constructors.iter().collect()
            }
            _ => Vec::new(),
        };
        let mut taken = HashSet::new();
        for (index, name) in constructors.into_iter().enumerate() {
            if !taken.insert(&name.text) {
                self.defined_twice(name);
                continue;
            }
            let meaning = Meaning::Constructor(ConstructorId { data: id, index });
            namespace.constructors.push(Entry { name: name.text.clone(), meaning, public: is_public(item) });
        }
        Some(id)
    }
}
