//! Modules, `use`, and what a name means in each place.

mod collect;
mod imports;
mod lookup;

pub(super) use collect::collect;
pub use imports::{ExternalModule, external_modules};
pub(super) use lookup::{Names, suggest};

use crate::module::NamespaceId;

/// What each of the block's namespaces sees that it does not offer to others.
pub(super) type Scopes = Vec<Scope>;

#[derive(Default)]
pub(super) struct Scope {
    /// Every `use m::*`, public or not.
    globs: Vec<NamespaceId>,
    /// A `use` failed, so an unknown name may well have come from it.
    incomplete: bool,
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
