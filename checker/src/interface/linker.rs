//! Which interface each unit of a library came from.

use super::Error;
use super::unit::{self, Export, Interface, Key, Unit};
use crate::kernel::{GlobalId, UnitId};
use crate::module::Library;
use std::rc::Rc;

/// Adds interfaces to one library, and writes the interface of that library's own block.
#[derive(Default)]
pub struct Linker {
    units: Vec<Rc<Unit>>,
}

impl Linker {
    /// Returns the unit of each interface. One that comes twice, or was loaded before, is loaded once; the others
    /// are numbered in the order given. Whatever they depend on must be among them, anywhere, or loaded already.
    /// On an error nothing is loaded.
    pub fn load(&mut self, library: &mut Library, interfaces: Vec<Interface>) -> Result<Vec<UnitId>, Error> {
        let mut known: Vec<(Key, UnitId)> = self.interfaces().map(|(id, interface)| (interface.key(), id)).collect();
        let mut next = library.environment.next_unit();
        let mut ids = Vec::new();
        let mut fresh = Vec::new();
        for interface in interfaces {
            let key = interface.key();
            let id = number(&known, &key).unwrap_or(next);
            if id == next {
                known.push((key, id));
                fresh.push((id, interface));
                next.0 += 1;
            }
            ids.push(id);
        }
        let linked = fresh.into_iter().map(|(id, interface)| link(id, interface, &known));
        for unit in linked.collect::<Result<Vec<_>, _>>()? {
            library.import(unit.clone(), unit.clone());
            self.units.push(unit);
        }
        Ok(ids)
    }

    /// All that have been loaded, in the order of their units.
    pub fn interfaces(&self) -> impl Iterator<Item = (UnitId, &Interface)> {
        self.units.iter().map(|unit| (unit.numbers[0], &unit.interface))
    }

    pub fn interface(&self, id: UnitId) -> Option<&Interface> {
        self.unit(id).map(|unit| &unit.interface)
    }

    /// What [`Export::attachment_of`] said about an imported declaration.
    pub fn attachment(&self, id: GlobalId) -> Option<&str> {
        self.unit(id.unit)?.attachment(id.index)
    }

    /// The interface of the library's own block. It names the units it uses, and does not contain them.
    ///
    /// # Panics
    ///
    /// If the block names a unit that this linker did not load.
    pub fn encode(&self, library: &Library, export: &Export<'_>) -> String {
        unit::encode(library, export, |id| self.interface(id).map(Interface::key))
            .expect("every import of the library came through its linker")
    }

    fn unit(&self, id: UnitId) -> Option<&Unit> {
        let position = self.units.binary_search_by_key(&id, |unit| unit.numbers[0]).ok()?;
        Some(&self.units[position])
    }
}

fn number(known: &[(Key, UnitId)], wanted: &Key) -> Option<UnitId> {
    known.iter().find(|(key, _)| key == wanted).map(|(_, id)| *id)
}

fn link(id: UnitId, interface: Interface, known: &[(Key, UnitId)]) -> Result<Rc<Unit>, Error> {
    let mut numbers = vec![id];
    for wanted in interface.dependencies() {
        numbers.push(number(known, wanted).ok_or_else(|| {
            let (user, dependency) = (interface.identity().to_owned(), wanted.identity.to_string());
            if known.iter().any(|(key, _)| key.identity == wanted.identity) {
                Error::Stale { user, dependency }
            } else {
                Error::Missing { user, dependency }
            }
        })?);
    }
    Ok(Rc::new(Unit::new(interface, numbers)))
}
