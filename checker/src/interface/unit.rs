//! One block as records: its header, then one for each namespace, then one for each declaration.

use super::Error;
use super::container::{self, Container};
use super::schema::codec;
use super::wire::{Codec, Reader, Writer};
use crate::kernel::{Body, Declaration, GlobalId, Import, Opaque, UnitId};
use crate::module::{Catalogue, Library, Namespace, Notes};
use std::cell::OnceCell;
use std::rc::Rc;

/// What the back end says about a block, beside what the checker knows of it.
pub struct Export<'a> {
    /// It tells the block from any other with the same contents, and names it in messages.
    pub identity: &'a str,
    /// How many of the library's own declarations belong to the block. The back end may have added more.
    pub declarations: u32,
    /// Any text about the whole block.
    pub attachment: &'a str,
    /// Any text about one of its declarations.
    pub attachment_of: &'a dyn Fn(GlobalId) -> Option<String>,
}

/// Exactly one block. With the checksum in it, a block is never read against other contents than it was checked with.
#[derive(Clone, PartialEq, Eq)]
pub struct Key {
    pub identity: Rc<str>,
    pub checksum: u64,
}

struct Header {
    identity: Rc<str>,
    attachment: Rc<str>,
    /// The units that its records name, in the order of their numbers there.
    dependencies: Vec<Key>,
    namespaces: u32,
}

/// The front of a declaration's record, which can be read without the declaration.
struct Remarks {
    notes: Option<Rc<Notes>>,
    attachment: Option<Rc<str>>,
}

codec! { struct Key { identity, checksum } }
codec! { struct Header { identity, attachment, dependencies, namespaces } }
codec! { struct Remarks { notes, attachment } }

/// The library's own block as text, or `None` if it names a unit that has no key.
pub fn encode(library: &Library, export: &Export<'_>, key: impl Fn(UnitId) -> Option<Key>) -> Option<String> {
    let mut writer = Writer::default();
    // The header comes first, but only at the end is it known which units were named.
    let mut records = vec![Vec::new()];
    for namespace in &library.local.namespaces {
        namespace.write(&mut writer);
        records.push(writer.finish_record());
    }
    for index in 0..export.declarations {
        let id = GlobalId { unit: UnitId::LOCAL, index };
        writer.with_terms(&Remarks { notes: library.notes(id), attachment: (export.attachment_of)(id).map(Rc::from) });
        writer.with_terms(&library.environment.get(id).map(without_proof));
        records.push(writer.finish_record());
    }
    let header = Header {
        identity: export.identity.into(),
        attachment: export.attachment.into(),
        dependencies: writer.units.iter().copied().map(key).collect::<Option<_>>()?,
        namespaces: library.local.namespace_count(),
    };
    header.write(&mut writer);
    records[0] = writer.finish_record();
    Some(container::seal(&records))
}

/// No importer unfolds the proof of an equation. What it mentions is kept, so its postulates are still found.
fn without_proof(declaration: Rc<Declaration>) -> Rc<Declaration> {
    if !declaration.is_proof || declaration.definition().is_none() {
        return declaration;
    }
    Rc::new(Declaration { body: Body::Opaque(Opaque::Law), ..Rc::unwrap_or_clone(declaration) })
}

/// The text of a checked block, known to be whole and from this version.
pub struct Interface {
    container: Container,
    header: Header,
}

impl Interface {
    pub fn open(text: String) -> Result<Interface, Error> {
        let container = Container::open(text)?;
        let header = container.record(0).and_then(|record| Header::read(&mut Reader::new(record, &[])));
        let header = header.filter(|header| (header.namespaces as usize) < container.count).ok_or(Error::Damaged)?;
        Ok(Interface { container, header })
    }

    pub fn text(&self) -> &str {
        &self.container.text
    }

    pub fn identity(&self) -> &str {
        &self.header.identity
    }

    pub fn attachment(&self) -> &str {
        &self.header.attachment
    }

    pub(super) fn key(&self) -> Key {
        Key { identity: self.header.identity.clone(), checksum: self.container.checksum }
    }

    pub(super) fn dependencies(&self) -> &[Key] {
        &self.header.dependencies
    }

    fn declaration_count(&self) -> usize {
        self.container.count - 1 - self.header.namespaces as usize
    }
}

/// An interface whose units have their numbers in some library. The environment keeps the declarations it loads;
/// the rest is kept here.
pub struct Unit {
    pub interface: Interface,
    /// Its own number, then those of its dependencies.
    pub numbers: Vec<UnitId>,
    namespaces: Vec<OnceCell<Option<Rc<Namespace>>>>,
    remarks: Vec<OnceCell<Option<Remarks>>>,
}

impl Unit {
    pub fn new(interface: Interface, numbers: Vec<UnitId>) -> Unit {
        let namespaces = (0..interface.header.namespaces).map(|_| OnceCell::new()).collect();
        let remarks = (0..interface.declaration_count()).map(|_| OnceCell::new()).collect();
        Unit { interface, numbers, namespaces, remarks }
    }

    pub fn attachment(&self, global: u32) -> Option<&str> {
        self.remarks(global)?.attachment.as_deref()
    }

    fn reader(&self, record: usize) -> Option<Reader<'_>> {
        Some(Reader::new(self.interface.container.record(record)?, &self.numbers))
    }

    fn declaration_reader(&self, global: usize) -> Option<Reader<'_>> {
        self.reader(global.checked_add(1 + self.namespaces.len())?)
    }

    fn remarks(&self, global: u32) -> Option<&Remarks> {
        let read = || self.declaration_reader(global as usize)?.with_terms();
        self.remarks.get(global as usize)?.get_or_init(read).as_ref()
    }
}

impl Import for Unit {
    fn count(&self) -> usize {
        self.remarks.len()
    }

    fn load(&self, index: usize) -> Option<Declaration> {
        let mut reader = self.declaration_reader(index)?;
        reader.with_terms::<Remarks>()?;
        reader.with_terms::<Option<Declaration>>()?
    }
}

impl Catalogue for Unit {
    fn namespace_count(&self) -> u32 {
        self.interface.header.namespaces
    }

    fn namespace(&self, index: u32) -> Option<Rc<Namespace>> {
        let read = || Codec::read(&mut self.reader(1 + index as usize)?);
        self.namespaces.get(index as usize)?.get_or_init(read).clone()
    }

    fn notes(&self, global: u32) -> Option<Rc<Notes>> {
        self.remarks(global)?.notes.clone()
    }
}
