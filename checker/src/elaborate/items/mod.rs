//! The items of a block, each elaborated when something first needs it and then handed to the kernel.

mod counterexample;
mod data;
mod derived;
mod equality;
mod equivalence;
mod function;
mod laws;
mod parts;
mod replacement;
mod report;
mod representation;
mod schedule;

pub(super) use equality::Equating;

use super::holes::Provisional;
use super::names::{Names, Scopes};
use super::terms::Elaborator;
use super::{ElaboratedItem, Failed, Options, Outcome};
use crate::derivation::Derivation;
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::kernel::*;
use crate::module::Library;
use crate::syntax::{FailedKind, Item, ItemKind};
use schedule::Schedule;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The position of an item among all the block's.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Slot(usize);

#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub subject: Option<GlobalId>,
    pub failed: bool,
}

/// What the elaborations of a block's items share.
pub(super) struct Agenda<'s> {
    pub library: &'s Library,
    pub kernel: Kernel<'s>,
    pub names: Names<'s>,
    pub provisional: Provisional,
    pub codecs: RefCell<Vec<super::derive::Known>>,
    derivations: RefCell<BTreeMap<GlobalId, Derivation>>,
    items: &'s [ElaboratedItem<'s>],
    is_prelude: bool,
    slots: HashMap<GlobalId, Slot>,
    schedule: RefCell<Schedule>,
    verdicts: RefCell<Vec<Verdict>>,
    diagnostics: RefCell<Vec<Diagnostic>>,
    /// The place of each origin but the first, which is none.
    origins: RefCell<Vec<Location>>,
    /// The `repr` item of each data type that has one.
    representations: RefCell<HashMap<GlobalId, Slot>>,
    /// The data types whose `repr` failed.
    unrepresented: RefCell<HashSet<GlobalId>>,
    /// Whether a `repr` failed without saying which type it is about.
    has_stray_representation: Cell<bool>,
    eliminators: RefCell<HashMap<GlobalId, GlobalId>>,
    equivalences: RefCell<HashMap<GlobalId, GlobalId>>,
    equalities: RefCell<Vec<equality::Derived>>,
    /// The measures of the functions that are being elaborated.
    measures: RefCell<HashMap<GlobalId, Term>>,
    /// Why no proof of descent was found for a call, in case the kernel turns out to need one.
    failed_descents: RefCell<Vec<(Origin, Diagnostic)>>,
}

impl<'s> Agenda<'s> {
    pub fn new(
        library: &'s Library,
        scopes: &'s Scopes,
        items: &'s [ElaboratedItem<'s>],
        options: Options,
    ) -> Agenda<'s> {
        Agenda {
            library,
            kernel: Kernel { environment: &library.environment, limits: options.limits },
            names: Names::new(library, scopes),
            provisional: Provisional::default(),
            codecs: RefCell::default(),
            derivations: RefCell::default(),
            items,
            is_prelude: options.prelude,
            slots: items.iter().enumerate().filter_map(|(slot, item)| Some((item.id?, Slot(slot)))).collect(),
            schedule: RefCell::new(Schedule::new(items.len())),
            verdicts: RefCell::new(
                items.iter().map(|item| Verdict { subject: item.id, failed: item.failed }).collect(),
            ),
            diagnostics: RefCell::default(),
            origins: RefCell::default(),
            representations: RefCell::default(),
            unrepresented: RefCell::default(),
            has_stray_representation: Cell::new(false),
            eliminators: RefCell::default(),
            equivalences: RefCell::default(),
            equalities: RefCell::default(),
            measures: RefCell::default(),
            failed_descents: RefCell::default(),
        }
    }

    pub fn run(&'s self) -> (Vec<Verdict>, Vec<Diagnostic>, Vec<Location>) {
        let slots = || (0..self.items.len()).map(Slot);
        for slot in slots() {
            match &self.item(slot).kind {
                ItemKind::Repr(repr) => self.register_representation(slot, repr),
                ItemKind::Failed(failed) => {
                    self.fail(slot);
                    if let FailedKind::Repr { subject } = &failed.kind {
                        self.register_failed_representation(slot, subject.as_ref());
                    }
                }
                _ => {}
            }
        }
        for slot in slots().filter(|slot| self.items[slot.0].id.is_some()) {
            self.visit(slot);
        }
        self.replace_functions(slots());
        (self.verdicts.take(), self.diagnostics.take(), self.origins.take())
    }

    fn item(&self, slot: Slot) -> &'s Item {
        self.items[slot.0].syntax
    }

    fn elaborator<'e>(&'s self, slot: Slot) -> Elaborator<'s, 'e> {
        Elaborator::new(self, self.items[slot.0].namespace)
    }

    /// Where a mistake in an item as a whole is shown.
    fn location(&self, slot: Slot) -> Location {
        match (&self.item(slot).kind, self.item(slot).name()) {
            (_, Some(name)) => name.location,
            (ItemKind::Repr(repr), _) => repr.family.location(),
            (ItemKind::ReprFunction(repr), _) => repr.function.location(),
            (ItemKind::ExternReprFunction(repr), _) => repr.function.location(),
            (ItemKind::Const(assertion), _) => assertion.annotation.location,
            _ => self.item(slot).location,
        }
    }

    pub fn origin(&self, location: Location) -> Origin {
        let mut origins = self.origins.borrow_mut();
        origins.push(location);
        Origin(origins.len() as u32)
    }

    fn fail(&self, slot: Slot) -> Failed {
        self.verdicts.borrow_mut()[slot.0].failed = true;
        Failed
    }

    fn error(&self, slot: Slot, kind: Kind, location: Location, message: impl Into<String>) -> Failed {
        self.diagnostics.borrow_mut().push(Diagnostic::new(kind, location, message));
        self.fail(slot)
    }

    /// Takes over an elaborator's mistakes. An arm is elaborated once for each case that reaches it, so only the first
    /// mistake in each place is kept, and a wrong name is reported where it first stands.
    fn conclude<T>(&self, slot: Slot, elaborator: &mut Elaborator, outcome: Outcome<T>) -> Outcome<T> {
        let mut seen = HashSet::new();
        let errors = std::mem::take(&mut elaborator.errors).into_iter();
        let is_new = |error: &Diagnostic| {
            let is_about_a_name = matches!(error.kind, Kind::Scope | Kind::Termination | Kind::Positivity);
            seen.insert(format!("{:?}", error.location)) && (!is_about_a_name || seen.insert(error.message.clone()))
        };
        self.diagnostics.borrow_mut().extend(errors.filter(is_new));
        if let Some(resource) = elaborator.machine.exhausted() {
            return Err(self.error(slot, Kind::Limit, self.location(slot), self.limit_message(slot, resource)));
        }
        outcome.ok().filter(|_| !elaborator.failed).ok_or_else(|| self.fail(slot))
    }

    /// Whether the item is so broken that not even its type is known.
    pub fn has_failed(&self, id: GlobalId) -> bool {
        self.slots.get(&id).is_some_and(|slot| self.verdicts.borrow()[slot.0].failed)
            && self.library.environment.get(id).is_none()
    }

    /// Whether the declaration, or one that it names, is a stub.
    pub fn rests_on_failure(&self, id: GlobalId) -> bool {
        let (mut seen, mut pending) = (HashSet::from([id]), vec![id]);
        while let Some(id) = pending.pop() {
            let Some(declaration) = self.library.environment.get(id).filter(|_| id.unit == UnitId::LOCAL) else {
                continue;
            };
            if matches!(declaration.body, Body::Opaque(Opaque::Unfinished)) {
                return true;
            }
            pending.extend(declaration.mentions.iter().filter(|mention| seen.insert(**mention)));
        }
        false
    }

    /// Whether the type was, or may have been, meant to have a representation that it did not get.
    pub fn has_failed_representation(&self, data: GlobalId) -> bool {
        let is_bare = |it: std::rc::Rc<Declaration>| it.data().is_some() && it.representation.is_none();
        self.unrepresented.borrow().contains(&data)
            || self.has_stray_representation.get()
                && data.unit == UnitId::LOCAL
                && self.library.environment.get(data).is_some_and(is_bare)
    }

    /// `D::elim`, which is declared when a block first names it.
    pub fn eliminator(&self, data: GlobalId) -> Option<GlobalId> {
        if let Some(id) = self.eliminators.borrow().get(&data) {
            return Some(*id);
        }
        let id = self.library.environment.reserve();
        self.kernel.admit_eliminator(id, data).ok()?;
        self.eliminators.borrow_mut().insert(data, id);
        Some(id)
    }

    pub fn unfinished_measure(&self, id: GlobalId) -> Option<Term> {
        self.measures.borrow().get(&id).cloned()
    }

    pub fn note_failed_descent(&self, call: Origin, reasons: Vec<Diagnostic>) {
        self.failed_descents.borrow_mut().extend(reasons.into_iter().map(|reason| (call, reason)));
    }
}
