//! Which named types are wrapper structs to Rust. It depends on declarations alone, so every block agrees on it.

use std::rc::Rc;

use datatt_checker::kernel::{Binders, Body, Builder, Frames, GlobalId, Machine, Mode, Opaque, Term, Value, ValueKind};
use datatt_checker::module::{Form, Meaning, entries_named};
use proc_macro2::Span;

use super::cases::implicit;
use super::context::Context;
use super::entries::{Callee, Entry, Role};
use super::leaks::{Flow, leaks};
use super::support::declare_type;
use crate::ir::{Head, Type};
use crate::lower::Slot;
use crate::source::identifier;

/// A named type at variables for its header, as the parameter of the identity function.
pub struct Named {
    pub identity: Callee,
    /// The positions in its header that are type parameters to Rust.
    pub generics: Vec<usize>,
    /// Its representation, in terms of those.
    pub bare: Type,
}

pub struct Wrapper {
    pub id: GlobalId,
    pub named: Named,
    /// The struct, which is an extern type to the IR.
    pub head: Head,
    /// Whether a value that is valid at some type arguments is so at any larger ones.
    pub is_covariant: bool,
    /// Whether its representation has a closure that Rust must not get.
    pub leaks: bool,
}

impl Wrapper {
    pub fn generic_type(&self) -> Type {
        Type::new(self.head, Type::parameters(self.named.generics.len()))
    }
}

/// A named type at new variables.
pub fn instance(machine: &Machine, id: GlobalId) -> Option<Value> {
    let header = machine.declaration(id)?.parameters().cloned().unwrap_or_default();
    Some(Value::global(id).family(Binders::new(header, Frames::default()).open_anywhere(machine).to_vec()))
}

impl Context<'_, '_> {
    pub fn named(&mut self, id: GlobalId) -> Option<Named> {
        let machine = self.lowering.machine();
        let header = machine.declaration(id)?.parameters().cloned().unwrap_or_default();
        let mut builder = Builder::new(&machine, &Frames::default());
        let arguments =
            builder.bind_next(&mut Binders::new(header.clone(), Frames::default()), header.len(), implicit)?;
        let ty = Value::global(id).family(arguments);
        builder.bind("_", Mode::Runtime, ty.clone())?;
        let identity = Callee::of_term(self.lowering, builder, &ty, &Term::variable(0))?;
        let slots = &identity.signature.slots;
        let generics = (0..header.len()).filter(|position| matches!(slots[*position], Slot::Generic(_))).collect();
        Some(Named { generics, bare: identity.signature.parameters.first()?.ty.clone(), identity })
    }

    pub fn wrapper(&mut self, id: GlobalId) -> Option<Rc<Wrapper>> {
        if !self.wrappers.contains_key(&id) {
            let wrapper = self.find_wrapper(id).map(Rc::new);
            self.wrappers.insert(id, wrapper);
        }
        self.wrappers[&id].clone()
    }

    fn find_wrapper(&mut self, id: GlobalId) -> Option<Wrapper> {
        let (library, machine) = (self.lowering.library, self.lowering.machine());
        let (declaration, home) = (machine.declaration(id)?, library.home(id)?);
        let is_type = matches!(library.notes(id)?.form, Form::Data | Form::Struct | Form::Type);
        let namespace = library.namespace(home).filter(|_| is_type)?;
        let entries = entries_named(&namespace.entries, &declaration.name);
        let is_public = entries.iter().any(|entry| entry.public && entry.meaning == Meaning::Global(id));
        if !is_public || matches!(declaration.body, Body::Opaque(Opaque::Extern | Opaque::Unfinished)) {
            return None;
        }
        let ty = instance(&machine, id)?;
        let is_function = matches!(machine.whnf(&ty).kind(), ValueKind::FunctionType(..));
        if is_function || !self.invariants.restricts(&machine, &ty, &|_| true) {
            return None;
        }
        let named = self.named(id)?;
        // A closure outside a data type is `Send` or not as its block says, and this block must mean the same type.
        let is_foreign =
            self.lowering.site.import(id.unit).is_some_and(|unit| unit.threads != self.source.options.threads);
        if is_foreign && named.bare.mentions(&mut |head| matches!(head, Head::Function(_))) {
            return None;
        }
        let path = self.lowering.site.item_path(home, &identifier(&declaration.name, Span::call_site()));
        let is_positive =
            |position: &usize| declaration.data().is_some_and(|data| data.positive.get(*position) == Some(&true));
        Some(Wrapper {
            id,
            head: declare_type(self.lowering, path),
            is_covariant: named.generics.iter().all(is_positive),
            leaks: leaks(&machine, &self.invariants, &|_| true, &ty, Flow::ToRust),
            named,
        })
    }

    /// The way from a wrapper's representation to the wrapper, if its invariant can be decided.
    pub fn conversion(&mut self, wrapper: &Wrapper) -> Option<Rc<Entry>> {
        if !self.conversions.contains_key(&wrapper.id) {
            let entry = self.entry(&wrapper.named.identity, Role::Conversion).ok().map(Rc::new);
            self.conversions.insert(wrapper.id, entry);
        }
        self.conversions[&wrapper.id].clone()
    }
}
