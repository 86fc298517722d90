//! `by refinement`, `by packed` and `by flat`: a carrier, operations, an eliminator and laws, written as core.
//!
//! Nothing here is trusted, as the kernel checks each definition like any other. `code`, `block`, `template` and `kit`
//! write terms; `indices` and `condition` find erased fields and decide proofs; `layout` and `refinement` do the rest.

mod block;
mod code;
mod condition;
mod indices;
mod kit;
mod layout;
mod refinement;
mod template;

pub(super) use layout::{Format, Known};

use super::items::Agenda;
use crate::derivation::Derivation;
use crate::diagnostic::Location;
use crate::kernel::{Error, GlobalId, Name, Problem, Term};
use kit::Kit;

pub(super) enum Request {
    Layout(Format),
    /// The plain type, under the family's header.
    Refinement(Term),
}

/// Why a type cannot take a representation.
pub(super) struct Refusal {
    /// The way to the field at fault, from the inside out.
    path: Vec<String>,
    pub cause: Cause,
}

pub(super) enum Cause {
    Reason(String),
    /// The name has no value at run time.
    Erased(Name),
    Kernel(Error),
}

type Derived<T> = Result<T, Refusal>;

impl Refusal {
    fn because(reason: impl Into<String>) -> Refusal {
        Refusal { path: Vec::new(), cause: Cause::Reason(reason.into()) }
    }

    fn in_field(mut self, label: &str) -> Refusal {
        self.path.extend((!label.is_empty()).then(|| label.to_owned()));
        self
    }

    /// The field at fault, such as `header.flags`, unless that is the type as a whole.
    pub fn field(&self) -> Option<String> {
        (!self.path.is_empty()).then(|| self.path.iter().rev().cloned().collect::<Vec<_>>().join("."))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match &*error.problem {
            Problem::Erased(name) => Refusal { path: Vec::new(), cause: Cause::Erased(name.clone()) },
            Problem::Termination { .. } => {
                Refusal::because("its index decides the constructors, but need not get smaller")
            }
            _ => Refusal { path: Vec::new(), cause: Cause::Kernel(error) },
        }
    }
}

/// Has the kernel admit a representation of the data type.
pub(super) fn derive<'s>(
    agenda: &'s Agenda<'s>,
    namespace: u32,
    location: Location,
    data: GlobalId,
    request: Request,
) -> Derived<Derivation> {
    let kit = Kit::new(agenda, namespace, location);
    match request {
        Request::Layout(format) => layout::derive(&kit, data, format).map(Derivation::Layout),
        Request::Refinement(plain) => refinement::derive(&kit, data, &plain),
    }
}

/// How a message names a constructor's field.
fn label(kit: &Kit, data: GlobalId, constructor: usize, field: usize) -> String {
    let Some(declaration) = kit.machine.declaration(data) else { return String::new() };
    let Some(constructors) = declaration.data().map(|data| &data.constructors) else { return String::new() };
    let fields = &constructors[constructor].fields;
    let own = match &*fields[field].name {
        "_" | "" => fields[..field].iter().filter(|field| !field.implicit).count().to_string(),
        name => name.to_owned(),
    };
    if constructors.len() > 1 { format!("{}.{own}", constructors[constructor].name) } else { own }
}
