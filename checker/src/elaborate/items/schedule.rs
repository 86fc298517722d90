//! The order of elaboration. What a name means can depend on types, so the items that need one another are found while
//! they are elaborated, by Tarjan's algorithm, and each such group goes to the kernel when its first member ends.

use super::{Agenda, Slot};
use crate::diagnostic::Kind;
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::syntax::ItemKind;
use std::rc::Rc;

pub(super) struct Schedule {
    states: Vec<State>,
    /// The items that are being elaborated, each needed by the one before it.
    active: Vec<Visit>,
    /// Elaborated items whose group is not complete yet.
    drafts: Vec<(Slot, Draft)>,
    visits: usize,
    /// The aliases that are being expanded in place.
    expanding: Vec<Slot>,
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    /// Its type is known from some point on, but the kernel has not admitted it. The number is that of its visit.
    Open(usize),
    Done,
}

struct Visit {
    slot: Slot,
    number: usize,
    /// The earliest open item that this one needs.
    earliest: usize,
}

pub(super) enum Draft {
    Data(DataSource),
    Definition(DefinitionSource),
    /// The type is sound, and the rest is not.
    Stub,
}

/// Why a name cannot be used: a message, unless the reason has been reported.
type Unavailable = Option<(Kind, String)>;

impl Schedule {
    pub fn new(items: usize) -> Schedule {
        Schedule {
            states: vec![State::Waiting; items],
            active: Vec::new(),
            drafts: Vec::new(),
            visits: 0,
            expanding: Vec::new(),
        }
    }
}

impl<'s> Agenda<'s> {
    pub fn require(&'s self, id: GlobalId) -> Result<Rc<Declaration>, Unavailable> {
        let Some(slot) = self.slots.get(&id).copied() else {
            return self
                .library
                .environment
                .get(id)
                .or_else(|| self.provisional.borrow().get(&id).cloned())
                .ok_or(None);
        };
        self.visit(slot);
        let mut schedule = self.schedule.borrow_mut();
        let State::Open(number) = schedule.states[slot.0] else { return self.library.environment.get(id).ok_or(None) };
        if let Some(current) = schedule.active.last_mut() {
            current.earliest = current.earliest.min(number);
        }
        if let Some(declaration) = self.provisional.borrow().get(&id) {
            return Ok(declaration.clone());
        }
        if self.verdicts.borrow()[slot.0].failed {
            return Err(None);
        }
        Err(Some(self.describe_cycle(&schedule, slot, number)))
    }

    /// The item is on a cycle that reaches back to the given visit, and that passes through a type or a `repr`.
    fn describe_cycle(&self, schedule: &Schedule, slot: Slot, earliest: usize) -> (Kind, String) {
        let name = self.item(slot).name().map_or("_", |name| &name.text);
        let members =
            || schedule.active.iter().filter(|visit| visit.number >= earliest).map(|visit| self.item(visit.slot));
        let data = members().filter(|item| matches!(item.kind, ItemKind::Data(_) | ItemKind::Struct(_)));
        if members().any(|item| matches!(item.kind, ItemKind::Repr(_))) {
            let message = "a representation may not depend on the type that it represents, \
                           and this one uses a function that does";
            return (Kind::Repr, message.into());
        }
        match data.filter_map(|item| item.name()).find(|data| *data.text != *name) {
            Some(data) => (Kind::Positivity, mutual_with_data(&data.text, name)),
            None => (Kind::Termination, format!("the type of `{name}` depends on `{name}` itself")),
        }
    }

    /// Elaborates the item if it is written above the current one, which may use it without naming it.
    pub fn visit_if_above(&'s self, id: GlobalId) {
        let current = self.schedule.borrow().active.last().map(|visit| visit.slot);
        if let Some((slot, _)) = self.slots.get(&id).zip(current).filter(|(slot, current)| slot.0 < current.0) {
            self.visit(*slot);
        }
    }

    pub(super) fn visit(&'s self, slot: Slot) {
        if !matches!(self.schedule.borrow().states[slot.0], State::Waiting) {
            return;
        }
        let first_draft = self.schedule.borrow().drafts.len();
        let is_complete = self.within_visit(slot, || {
            if let Ok(Some(draft)) = self.elaborate_item(slot) {
                self.schedule.borrow_mut().drafts.push((slot, draft));
            }
        });
        if is_complete {
            let group = self.schedule.borrow_mut().drafts.split_off(first_draft);
            self.admit_group(slot, group);
        }
    }

    /// Returns whether the work needed no item that was open before it.
    pub(super) fn within_visit(&self, slot: Slot, work: impl FnOnce()) -> bool {
        let mut schedule = self.schedule.borrow_mut();
        schedule.visits += 1;
        let number = schedule.visits;
        schedule.states[slot.0] = State::Open(number);
        schedule.active.push(Visit { slot, number, earliest: number });
        drop(schedule);
        work();
        let mut schedule = self.schedule.borrow_mut();
        let earliest = schedule.active.pop().map_or(number, |visit| visit.earliest);
        if let Some(outer) = schedule.active.last_mut() {
            outer.earliest = outer.earliest.min(earliest);
        }
        earliest == number
    }

    /// Fails if what the current item has needed so far needs it in turn, or needs something else that is still open.
    pub(super) fn require_no_cycle(&self, slot: Slot) -> Outcome<()> {
        let schedule = self.schedule.borrow();
        let Some(visit) = schedule.active.last().filter(|visit| visit.earliest < visit.number) else { return Ok(()) };
        let (kind, message) = self.describe_cycle(&schedule, slot, visit.earliest);
        Err(self.error(slot, kind, self.location(slot), message))
    }

    /// Makes an item's type known to those that it needs.
    pub(super) fn announce(&self, id: GlobalId, name: Name, ty: Term, availability: Availability) {
        self.provisional.borrow_mut().insert(id, Rc::new(Declaration::unfinished(name, ty, availability)));
    }

    /// `None` if it needs no group, and has been admitted.
    fn elaborate_item(&'s self, slot: Slot) -> Outcome<Option<Draft>> {
        let id = self.items[slot.0].id.ok_or(Failed)?;
        match &self.item(slot).kind {
            ItemKind::Data(data) => self.data(slot, id, data).map(Some),
            ItemKind::Struct(record) => self.record(slot, id, record).map(Some),
            ItemKind::Function(function) => self.function(slot, id, function),
            ItemKind::Const(constant) => self.constant(slot, id, constant).map(Some),
            ItemKind::Alias(alias) => self.alias(slot, id, alias).map(Some),
            ItemKind::ExternType(foreign) => self.extern_type(slot, id, foreign).map(|()| None),
            _ => Err(Failed),
        }
    }

    /// A data type may name an alias that names it in turn. The kernel takes the data first, so the alias is
    /// written out in it.
    pub fn alias_in_recursive_data(&'s self, id: GlobalId) -> Option<(Term, Term)> {
        let slot = *self.slots.get(&id)?;
        let ItemKind::Alias(alias) = &self.item(slot).kind else { return None };
        let mut schedule = self.schedule.borrow_mut();
        let is_data = |visit: &Visit| matches!(self.item(visit.slot).kind, ItemKind::Data(_) | ItemKind::Struct(_));
        if matches!(schedule.states[slot.0], State::Done)
            || schedule.expanding.contains(&slot)
            || !schedule.active.last().is_some_and(is_data)
        {
            return None;
        }
        schedule.expanding.push(slot);
        drop(schedule);
        let expansion = self.expand_alias(slot, alias);
        self.schedule.borrow_mut().expanding.pop();
        expansion
    }

    fn admit_group(&'s self, first: Slot, group: Vec<(Slot, Draft)>) {
        let slots: Vec<Slot> = group.iter().map(|(slot, _)| *slot).chain([first]).collect();
        let (mut data, mut definitions, mut stubs) = (Vec::new(), Vec::new(), Vec::new());
        for (slot, draft) in group {
            match draft {
                Draft::Data(source) => data.push(source),
                Draft::Definition(source) => definitions.push(source),
                Draft::Stub => stubs.push(slot),
            }
        }
        stubs.iter().for_each(|slot| self.admit_stub(*slot));
        if data.is_empty() {
            self.submit(&definitions.iter().map(|source| source.id).collect::<Vec<_>>(), || {
                self.kernel.admit_definitions(&definitions)
            });
        } else {
            self.admit_data_group(&data, definitions);
        }
        for slot in slots {
            self.schedule.borrow_mut().states[slot.0] = State::Done;
            if let Some(id) = self.items[slot.0].id {
                self.provisional.borrow_mut().remove(&id);
                self.measures.borrow_mut().remove(&id);
            }
        }
        for source in &data {
            let representation = self.representations.borrow().get(&source.id).copied();
            representation.into_iter().for_each(|slot| self.represent(slot, source.id));
        }
    }

    fn admit_data_group(&self, data: &[DataSource], mut aliases: Vec<DefinitionSource>) {
        let ids: Vec<GlobalId> = data.iter().map(|source| source.id).collect();
        let is_alias = |id: GlobalId| matches!(self.item(self.slots[&id]).kind, ItemKind::Alias(_));
        if let Some(function) = aliases.iter().find(|source| !is_alias(source.id)) {
            let (slot, name) = (self.slots[&ids[0]], &data[0].name);
            let message = mutual_with_data(name, &function.name);
            self.error(slot, Kind::Positivity, self.location(slot), message);
            for id in ids.iter().chain(aliases.iter().map(|source| &source.id)) {
                self.fail(self.slots[id]);
            }
            return;
        }
        self.submit(&ids, || self.kernel.admit_data(data));
        // The aliases need one another in an order that their visits do not show.
        while let Some(ready) =
            aliases.iter().position(|alias| self.kernel.admit_definitions(std::slice::from_ref(alias)).is_ok())
        {
            aliases.remove(ready);
        }
        self.submit(&aliases.iter().map(|source| source.id).collect::<Vec<_>>(), || {
            self.kernel.admit_definitions(&aliases)
        });
    }

    /// Has the kernel check a group. If it refuses, the definitions among them become stubs.
    pub(super) fn submit(&self, group: &[GlobalId], admit: impl FnOnce() -> Result<(), Error>) {
        let Err(error) = admit() else { return };
        self.report(self.slots.get(&error.item).copied().unwrap_or(self.slots[&group[0]]), &error);
        for slot in group.iter().map(|id| self.slots[id]) {
            self.fail(slot);
            if !matches!(self.item(slot).kind, ItemKind::Data(_) | ItemKind::Struct(_)) {
                self.admit_stub(slot);
            }
        }
    }

    /// If even the type is refused, the item has no stub, and its users fail quietly.
    fn admit_stub(&self, slot: Slot) {
        let Some((id, announced)) =
            self.items[slot.0].id.and_then(|id| Some((id, self.provisional.borrow().get(&id)?.clone())))
        else {
            return;
        };
        self.kernel.admit_stub(id, announced.name.clone(), &announced.ty, announced.availability).ok();
    }
}

fn mutual_with_data(data: &str, other: &str) -> String {
    format!(
        "`{data}` and `{other}` depend on each other; the types and functions in a data type cannot be defined by it"
    )
}
