//! What a checked block offers to others, besides its declarations: its modules, their names, and notes on each item.

use crate::derivation::Derivation;
use crate::kernel::{ConstructorId, Environment, GlobalId, Import, Name, UnitId};
use std::rc::Rc;

/// A `mod`, or the top level of a block, which has index 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NamespaceId {
    pub unit: UnitId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Global(GlobalId),
    Constructor(ConstructorId),
    Namespace(NamespaceId),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: Name,
    pub meaning: Meaning,
    /// A private entry is kept so that naming it can be answered with "private" and not "unknown".
    pub public: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Namespace {
    /// Empty for the top level of a block.
    pub name: Name,
    pub parent: Option<u32>,
    /// Its public names are in scope in every block that has its unit.
    pub is_prelude: bool,
    /// Its items and its `pub use` names, sorted by name.
    pub entries: Vec<Entry>,
    /// The constructors of the data types among the entries, sorted by name. A name may come more than once.
    pub constructors: Vec<Entry>,
    /// Each `pub use m::*`.
    pub globs: Vec<NamespaceId>,
}

impl Namespace {
    /// A module of the prelude whose name starts with `__` serves the checker, and is in nobody's scope.
    pub fn is_hidden(&self) -> bool {
        self.is_prelude && self.name.starts_with("__")
    }
}

/// How an item was written. A declaration that the checker made up has no notes.
#[derive(Clone, Debug)]
pub struct Notes {
    pub form: Form,
    /// The index of its namespace.
    pub home: u32,
    /// For each constructor, whether its fields stand between braces.
    pub braced: Vec<bool>,
    /// Present if its representation was derived.
    pub derivation: Option<Derivation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Data,
    Struct,
    /// `type` or `extern type`. Like data, it takes its arguments between angle brackets.
    Type,
    Function,
    Const,
}

/// A checked block's namespaces and notes, which an import reads only when they are needed.
pub trait Catalogue {
    fn namespace_count(&self) -> u32;
    fn namespace(&self, index: u32) -> Option<Rc<Namespace>>;
    fn notes(&self, global: u32) -> Option<Rc<Notes>>;
}

/// The catalogue of the block being checked.
#[derive(Default)]
pub struct LocalCatalogue {
    pub namespaces: Vec<Rc<Namespace>>,
    pub notes: Vec<Option<Rc<Notes>>>,
}

impl Catalogue for LocalCatalogue {
    fn namespace_count(&self) -> u32 {
        self.namespaces.len() as u32
    }

    fn namespace(&self, index: u32) -> Option<Rc<Namespace>> {
        self.namespaces.get(index as usize).cloned()
    }

    fn notes(&self, global: u32) -> Option<Rc<Notes>> {
        self.notes.get(global as usize)?.clone()
    }
}

/// Everything that a block can see: its imports, and its own items once it is checked.
#[derive(Default)]
pub struct Library {
    pub environment: Environment,
    pub local: LocalCatalogue,
    /// The catalogue of unit `n + 1` is at position `n`.
    imports: Vec<Rc<dyn Catalogue>>,
}

impl Library {
    /// Adds a block that was checked earlier. Those that it names must have been added before it.
    pub fn import(&mut self, declarations: Rc<dyn Import>, catalogue: Rc<dyn Catalogue>) -> UnitId {
        self.imports.push(catalogue);
        self.environment.import(declarations)
    }

    fn catalogue(&self, unit: UnitId) -> Option<&dyn Catalogue> {
        match unit.0.checked_sub(1) {
            None => Some(&self.local),
            Some(position) => Some(&**self.imports.get(position as usize)?),
        }
    }

    pub fn namespace(&self, id: NamespaceId) -> Option<Rc<Namespace>> {
        self.catalogue(id.unit)?.namespace(id.index)
    }

    pub fn notes(&self, id: GlobalId) -> Option<Rc<Notes>> {
        self.catalogue(id.unit)?.notes(id.index)
    }

    /// The namespace in which an item was written.
    pub fn home(&self, id: GlobalId) -> Option<NamespaceId> {
        Some(NamespaceId { unit: id.unit, index: self.notes(id)?.home })
    }

    /// The modules of the prelude, the imported ones first.
    pub fn prelude(&self) -> Vec<(NamespaceId, Rc<Namespace>)> {
        let units = (1..=self.imports.len() as u32).chain([0]).map(UnitId);
        let all = units.flat_map(|unit| {
            (0..self.catalogue(unit).map_or(0, Catalogue::namespace_count))
                .map(move |index| NamespaceId { unit, index })
        });
        all.filter_map(|id| Some((id, self.namespace(id).filter(|namespace| namespace.is_prelude)?))).collect()
    }
}

/// The entries of that name in a sorted list.
pub fn entries_named<'e>(entries: &'e [Entry], name: &str) -> &'e [Entry] {
    let start = entries.partition_point(|entry| *entry.name < *name);
    let length = entries[start..].iter().take_while(|entry| *entry.name == *name).count();
    &entries[start..start + length]
}
