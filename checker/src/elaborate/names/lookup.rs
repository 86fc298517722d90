//! Finding a name: in its module, then through that module's globs, then in the prelude.

use super::Scopes;
use crate::diagnostic::{Diagnostic, Kind};
use crate::kernel::{GlobalId, UnitId};
use crate::module::{Entry, Library, Meaning, Namespace, NamespaceId, entries_named};
use crate::syntax::Name;
use std::cell::OnceCell;
use std::rc::Rc;

/// One of a namespace's two tables.
type Table = fn(&Namespace) -> &[Entry];

const ITEMS: Table = |namespace| &namespace.entries;
const CONSTRUCTORS: Table = |namespace| &namespace.constructors;

pub(in crate::elaborate) struct Names<'l> {
    library: &'l Library,
    scopes: &'l Scopes,
    prelude: OnceCell<Vec<(NamespaceId, Rc<Namespace>)>>,
}

fn local(index: u32) -> NamespaceId {
    NamespaceId { unit: UnitId::LOCAL, index }
}

fn add_new(found: &mut Vec<Meaning>, meanings: impl IntoIterator<Item = Meaning>) {
    for meaning in meanings {
        if !found.contains(&meaning) {
            found.push(meaning);
        }
    }
}

impl<'l> Names<'l> {
    pub fn new(library: &'l Library, scopes: &'l Scopes) -> Names<'l> {
        Names { library, scopes, prelude: OnceCell::new() }
    }

    fn prelude(&self) -> &[(NamespaceId, Rc<Namespace>)] {
        self.prelude
            .get_or_init(|| self.library.prelude().into_iter().filter(|(_, module)| !module.is_hidden()).collect())
    }

    pub fn is_incomplete(&self, namespace: u32) -> bool {
        self.scopes[namespace as usize].incomplete
    }

    pub fn parent(&self, namespace: u32) -> Option<u32> {
        self.library.namespace(local(namespace))?.parent
    }

    /// A module's private names are open to itself and to the modules inside it.
    fn is_within(&self, from: u32, owner: NamespaceId) -> bool {
        std::iter::successors(Some(from), |index| self.parent(*index)).any(|index| local(index) == owner)
    }

    fn globs(&self, owner: NamespaceId, namespace: &Namespace, from: u32) -> Vec<NamespaceId> {
        if self.is_within(from, owner) {
            self.scopes[owner.index as usize].globs.clone()
        } else {
            namespace.globs.clone()
        }
    }

    /// What `owner` offers to `from` under a name. Its own names hide those of its globs.
    fn search(
        &self,
        owner: NamespaceId,
        table: Table,
        name: &str,
        from: u32,
        seen: &mut Vec<NamespaceId>,
    ) -> Vec<Meaning> {
        let mut found = Vec::new();
        let Some(namespace) = self.library.namespace(owner).filter(|_| !seen.contains(&owner)) else { return found };
        seen.push(owner);
        let visible =
            entries_named(table(&namespace), name).iter().filter(|entry| entry.public || self.is_within(from, owner));
        add_new(&mut found, visible.map(|entry| entry.meaning));
        if found.is_empty() {
            for glob in self.globs(owner, &namespace, from) {
                add_new(&mut found, self.search(glob, table, name, from, seen));
            }
        }
        found
    }

    fn search_prelude(&self, table: Table, name: &str) -> Vec<Meaning> {
        let mut found = Vec::new();
        for (_, namespace) in self.prelude() {
            let public = entries_named(table(namespace), name).iter().filter(|entry| entry.public);
            add_new(&mut found, public.map(|entry| entry.meaning));
        }
        found
    }

    pub fn in_module(&self, owner: NamespaceId, name: &str, from: u32) -> Vec<Meaning> {
        self.search(owner, ITEMS, name, from, &mut Vec::new())
    }

    /// The items and modules of that name in scope, not counting the prelude.
    pub fn in_scope(&self, name: &str, from: u32) -> Vec<Meaning> {
        self.in_module(local(from), name, from)
    }

    pub fn in_prelude(&self, name: &str) -> Vec<Meaning> {
        let mut found = self.search_prelude(ITEMS, name);
        found.extend(self.prelude_module(name).map(Meaning::Namespace));
        found
    }

    pub fn prelude_module(&self, name: &str) -> Option<NamespaceId> {
        self.prelude().iter().find(|(_, namespace)| *namespace.name == *name).map(|(id, _)| *id)
    }

    pub fn is_prelude(&self, id: GlobalId) -> bool {
        self.library.home(id).is_some_and(|home| self.prelude().iter().any(|(module, _)| *module == home))
    }

    /// The constructors of that name in scope, or else in the prelude.
    pub fn constructors(&self, name: &str, from: u32) -> Vec<Meaning> {
        let found = self.search(local(from), CONSTRUCTORS, name, from, &mut Vec::new());
        if found.is_empty() { self.prelude_constructors(name) } else { found }
    }

    pub fn prelude_constructors(&self, name: &str) -> Vec<Meaning> {
        self.search_prelude(CONSTRUCTORS, name)
    }

    /// `owner::name`. For a type, that is one of its constructors, or an item of its module.
    pub fn member(&self, owners: &[Meaning], name: &Name, from: u32) -> Result<Vec<Meaning>, Diagnostic> {
        let mut searched = Vec::new();
        for owner in owners {
            let (module, data) = match owner {
                Meaning::Namespace(module) => (Some(*module), None),
                Meaning::Global(id) => (self.library.home(*id), Some(*id)),
                Meaning::Constructor(_) => (None, None),
            };
            let Some((module, namespace)) = module.and_then(|id| Some((id, self.library.namespace(id)?))) else {
                continue;
            };
            let belongs = |entry: &&Entry| match entry.meaning {
                Meaning::Constructor(id) => data.is_none_or(|data| data == id.data),
                _ => false,
            };
            let constructors = entries_named(&namespace.constructors, &name.text).iter().filter(belongs);
            let visible = constructors.filter(|entry| data.is_some() || entry.public || self.is_within(from, module));
            let (constructors, items) =
                (visible.map(|entry| entry.meaning).collect(), self.in_module(module, &name.text, from));
            let in_order: [Vec<Meaning>; 2] =
                if data.is_some() { [constructors, items] } else { [items, constructors] };
            if let Some(found) = in_order.into_iter().find(|found| !found.is_empty()) {
                return Ok(found);
            }
            if !entries_named(&namespace.entries, &name.text).is_empty() {
                return Err(Diagnostic::new(
                    Kind::Scope,
                    name.location,
                    format!("`{}` is private to its module", name.text),
                ));
            }
            let offered =
                namespace.constructors.iter().filter(belongs).chain(namespace.entries.iter().filter(|it| it.public));
            searched.extend(offered.map(|entry| entry.name.clone()));
        }
        let hint = suggest(&name.text, searched);
        Err(Diagnostic::new(Kind::Scope, name.location, format!("cannot find `{}` in this path{hint}", name.text)))
    }

    /// The module that keeps an item of this name private from `from`, among those that `from` imports.
    pub fn private_owner(&self, name: &str, from: u32) -> Option<Rc<str>> {
        let mut imported = self.scopes[from as usize].globs.iter().filter_map(|glob| self.library.namespace(*glob));
        imported.find(|namespace| !entries_named(&namespace.entries, name).is_empty()).map(|it| it.name.clone())
    }

    /// Every name that might have been meant, the nearest scopes first.
    pub fn everything(&self, from: u32) -> Vec<Rc<str>> {
        let modules = [local(from)].into_iter().chain(self.scopes[from as usize].globs.iter().copied());
        let mut names = Vec::new();
        for id in modules.chain(self.prelude().iter().map(|(id, _)| *id)) {
            let Some(namespace) = self.library.namespace(id) else { continue };
            let entries = namespace.entries.iter().chain(&namespace.constructors);
            names.extend(
                entries.filter(|entry| entry.public || self.is_within(from, id)).map(|entry| entry.name.clone()),
            );
        }
        names
    }
}

/// The end of a message, offering the closest of the candidates if one is close.
pub(in crate::elaborate) fn suggest(name: &str, candidates: impl IntoIterator<Item = Rc<str>>) -> String {
    let (lower, most) = (name.to_lowercase(), name.chars().count().div_ceil(3).min(3));
    let distance = |candidate: Rc<str>| {
        let is_near = *candidate != *name && candidate.len().abs_diff(name.len()) <= most && name.len() < 100;
        is_near.then(|| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
    };
    match candidates.into_iter().filter_map(distance).min_by_key(|(distance, _)| *distance) {
        Some((distance, candidate)) if distance <= most && distance < name.len() => {
            format!("; did you mean `{candidate}`?")
        }
        _ => String::new(),
    }
}
