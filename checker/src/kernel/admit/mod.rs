//! The only ways to add to an environment. Each either adds a checked group, or changes nothing.

mod algebra;
mod builder;
mod data;
mod definitions;
mod positivity;
mod representation;
mod variance;

pub use algebra::Algebra;
pub use builder::Builder;
pub use data::{ConstructorSource, DataSource};
pub use definitions::DefinitionSource;
pub use representation::RepresentationSource;

use super::check::{Assignment, Checked, Checker, Error, Problem};
use super::compute::Limits;
use super::core::*;

#[derive(Clone, Copy)]
pub struct Kernel<'a> {
    pub environment: &'a Environment,
    pub limits: Limits,
}

impl<'a> Kernel<'a> {
    /// Runs a check that may put the group's names into the environment, and takes them out again if it fails.
    fn transaction(&self, group: &[GlobalId], check: impl FnOnce() -> Checked<()>) -> Result<(), Error> {
        for (position, id) in group.iter().enumerate() {
            if !self.environment.is_vacant(*id) || group[..position].contains(id) {
                return Err(Error::new(*id, Problem::Malformed("a name that is not free to be declared")));
            }
        }
        check().inspect_err(|_| group.iter().for_each(|id| self.environment.set(*id, None)))
    }

    fn checker(&self, group: &[GlobalId], assignment: &Assignment) -> Checked<Checker<'a>> {
        let mut checker = Checker::new(self.environment, self.limits, group[0], assignment.locals);
        checker.group = group.to_vec();
        if assignment.met_hole { Err(checker.malformed("a hole")) } else { Ok(checker) }
    }
}
