//! What Rust sees of a block's public items. Safe Rust must not be able to break what was proved.
//!
//! A type with an invariant becomes a wrapper that only checked code can fill (`wrappers`, `members`). A function gets
//! an entry, which checks whatever its arguments' Rust types leave unsaid (`entries`, `faces`, `checks`). That is
//! all IR, so the back end gives it borrowing, loops and the stack guard. `rust` writes the items around it.

mod cases;
pub mod checks;
pub mod code;
mod context;
mod entries;
mod equality;
mod faces;
mod invariants;
mod iterators;
mod leaks;
mod members;
mod results;
mod rust;
pub mod support;
mod wrappers;

use std::collections::{HashMap, HashSet};

use datatt_checker::diagnostic::{Diagnostic, Kind};
use datatt_checker::kernel::{Availability, GlobalId, Limits, Machine};
use datatt_checker::module::Library;
use datatt_checker::syntax::{ItemKind, Visibility};
use proc_macro2::{Ident, TokenStream};

use crate::emit::Emitter;
use crate::ir::FunctionId;
use crate::lower::Lowering;
use crate::source::{Item, Source, written};

use rust::{Constant, Function, NamedType, Writer};

pub use context::Context;
pub use invariants::Invariants;

/// The Rust name of the enum or struct of a data type with no `repr`, unless it is hidden.
pub fn data_name(library: &Library, invariants: &Invariants, item: &Item) -> Option<Ident> {
    let name = item.syntax.name().filter(|_| is_public(item))?;
    match invariants.has_own(&Machine::new(&library.environment, Limits::default()), item.id?) {
        true => rust::derived_name(library, item, "Repr"),
        false => Some(written(name)),
    }
}

fn is_public(item: &Item) -> bool {
    !matches!(item.syntax.visibility, Visibility::Private)
}

enum Export<'s> {
    Function(Function<'s>),
    Constant(Constant<'s>),
    Type(NamedType<'s>),
}

pub struct Plan<'s> {
    /// The functions that the exported items call.
    pub roots: Vec<FunctionId>,
    pub diagnostics: Vec<Diagnostic>,
    /// The items that Rust sees under their own names.
    pub exported: Vec<GlobalId>,
    /// The items that the diagnostics keep from being exported.
    pub refused: Vec<GlobalId>,
    source: &'s Source<'s>,
    /// Each with its namespace.
    exports: Vec<(u32, Export<'s>)>,
    wrapped: HashSet<GlobalId>,
}

pub fn plan<'s>(source: &'s Source<'s>, lowering: &mut Lowering) -> Plan<'s> {
    let mut plan = Plan {
        exported: Vec::new(),
        refused: Vec::new(),
        roots: Vec::new(),
        diagnostics: Vec::new(),
        source,
        exports: Vec::new(),
        wrapped: Default::default(),
    };
    let mut context = Context::new(source, lowering);
    for item in source.items.iter().filter(|item| is_public(item) && item.syntax.name().is_some()) {
        let reported = plan.diagnostics.len();
        let Some(export) = plan_item(&mut context, item, &mut plan.diagnostics) else {
            plan.refused.extend(item.id.filter(|_| plan.diagnostics.len() > reported));
            continue;
        };
        plan.exported.extend(item.id.filter(|_| !item.options.unchecked));
        match &export {
            Export::Function(function) => plan.roots.push(function.entry.function),
            Export::Type(ty) => {
                plan.roots.extend(ty.roots());
                plan.wrapped.extend(item.id);
            }
            Export::Constant(_) => {}
        }
        plan.exports.push((item.namespace, export));
    }
    plan
}

fn plan_item<'s>(context: &mut Context, item: &'s Item<'s>, diagnostics: &mut Vec<Diagnostic>) -> Option<Export<'s>> {
    let machine = context.lowering.machine();
    let declaration = machine.declaration(item.id?)?;
    let is_erased = || machine.is_irrelevant(&machine.declared_type(&declaration, &Default::default()));
    match item.syntax.kind {
        ItemKind::Data(_) | ItemKind::Struct(_) | ItemKind::Alias(_) | ItemKind::ExternType(_) => {
            let planned = NamedType::plan(context, item, diagnostics);
            if item.options.iterators && !item.failed && !planned.as_ref().is_some_and(NamedType::has_iterators) {
                let message = "`iterators` needs a `List` or `Vect` field in a struct that Rust sees through getters, \
                               such as one that is `flat`";
                diagnostics.push(Diagnostic::new(Kind::Export, item.syntax.name()?.location, message));
            }
            planned.map(Export::Type)
        }
        _ if item.options.no_export || context.source.prelude => None,
        _ if declaration.availability == Availability::Ghost || is_erased() => None,
        ItemKind::Const(_) if let Some(constant) = Constant::plan(context, item) => Some(Export::Constant(constant)),
        ItemKind::Const(_) | ItemKind::Function(_) => Function::plan(context, item, diagnostics).map(Export::Function),
        _ => None,
    }
}

impl Plan<'_> {
    /// The documentation and the derives of the enum or struct of a type with no `repr`.
    pub fn data_attributes(&self, id: GlobalId) -> TokenStream {
        self.source.item(id).map(|item| rust::for_definition(item, self.wrapped.contains(&id))).unwrap_or_default()
    }

    /// The Rust items, each with its namespace. `remarks` end their documentation.
    pub fn emit(
        &self,
        emitter: &Emitter,
        lowering: &Lowering,
        remarks: &HashMap<GlobalId, TokenStream>,
    ) -> Vec<(u32, TokenStream)> {
        let writer = Writer { emitter, lowering, remarks };
        let write = |export: &Export| match export {
            Export::Function(function) => function.write(&writer),
            Export::Constant(constant) => constant.write(&writer),
            Export::Type(ty) => ty.write(&writer),
        };
        self.exports.iter().map(|(namespace, export)| (*namespace, write(export))).collect()
    }
}
