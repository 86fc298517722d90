//! Every declaration that a block can see. Only the kernel adds to the block's own.

use super::{Declaration, GlobalId, UnitId};
use std::cell::RefCell;
use std::rc::Rc;

/// The declarations of a block that was checked earlier. They are trusted, and read only when needed.
pub trait Import {
    fn count(&self) -> usize;
    fn load(&self, index: usize) -> Option<Declaration>;
}

#[derive(Default)]
struct Unit {
    declarations: RefCell<Vec<Option<Rc<Declaration>>>>,
    import: Option<Rc<dyn Import>>,
}

pub struct Environment {
    units: Vec<Unit>,
}

impl Default for Environment {
    fn default() -> Environment {
        Environment { units: vec![Unit::default()] }
    }
}

impl Environment {
    /// The number that the next import gets.
    pub fn next_unit(&self) -> UnitId {
        UnitId(self.units.len() as u32)
    }

    pub fn import(&mut self, import: Rc<dyn Import>) -> UnitId {
        let id = self.next_unit();
        self.units.push(Unit { declarations: RefCell::new(vec![None; import.count()]), import: Some(import) });
        id
    }

    /// A name for a declaration to come. It means nothing until the kernel admits one.
    pub fn reserve(&self) -> GlobalId {
        let mut declarations = self.units[0].declarations.borrow_mut();
        declarations.push(None);
        GlobalId { unit: UnitId::LOCAL, index: declarations.len() as u32 - 1 }
    }

    /// How many names the block has reserved.
    pub fn reserved(&self) -> u32 {
        self.units[0].declarations.borrow().len() as u32
    }

    pub fn get(&self, id: GlobalId) -> Option<Rc<Declaration>> {
        let (unit, index) = (self.units.get(id.unit.0 as usize)?, id.index as usize);
        if let Some(declaration) = unit.declarations.borrow().get(index)? {
            return Some(declaration.clone());
        }
        let declaration = Rc::new(unit.import.as_ref()?.load(index)?);
        unit.declarations.borrow_mut()[index] = Some(declaration.clone());
        Some(declaration)
    }

    pub(in crate::kernel) fn is_vacant(&self, id: GlobalId) -> bool {
        id.unit == UnitId::LOCAL && id.index < self.reserved() && self.get(id).is_none()
    }

    /// `id` is a name that this block reserved.
    pub(in crate::kernel) fn set(&self, id: GlobalId, declaration: Option<Declaration>) {
        self.units[0].declarations.borrow_mut()[id.index as usize] = declaration.map(Rc::new);
    }
}
