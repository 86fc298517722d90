//! Finding an order in which a constructor's erased fields become known, given some of the indices.

use super::pairing::{Case, Layer, Refinement, Role};
use crate::derivation::{Derivation, Search};
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::indices::{Finding, Leftover, Matched, Matcher};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::{Template, type_of};
use crate::kernel::*;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Each gives values to some slots.
pub enum Task {
    /// Takes apart an index that was given or found.
    Match(Finding),
    /// Compares such an index with what the constructor gives it.
    Compare(Condition),
    Prove {
        slot: usize,
        condition: Condition,
    },
    /// Computes one side of an equation, for the sake of the other.
    Compute {
        slot: usize,
        value: Template,
    },
    /// Proves an equation whose sides have been made one.
    Evident {
        slot: usize,
        equation: Template,
    },
    /// Takes the plain type's counterpart of a field.
    Plain {
        slot: usize,
        field: usize,
    },
    /// Gives the value in the slot `inner` the type `outer`, which is a subset if there is a proof.
    Wrap {
        slot: usize,
        inner: usize,
        outer: Template,
        proof: Option<usize>,
    },
    /// Asks a search about a plain value. The indices that it finds and then the evidence go from the slot `found` on.
    Ask {
        search: Search,
        given: Vec<Template>,
        plain: usize,
        found: usize,
    },
}

/// The tasks for one constructor.
#[derive(Clone, Default)]
pub struct Schedule {
    pub tasks: Vec<Rc<Task>>,
    /// The slot of each recursive field's evidence, by the field's own slot.
    pub evidence: BTreeMap<usize, usize>,
}

#[derive(Clone)]
struct Scheduler<'a, 's> {
    kit: &'a Kit<'s>,
    matcher: Matcher,
    /// The slots of the fields that are not erased indices, and still have no value.
    waiting: Vec<usize>,
    leftovers: Vec<Leftover>,
    schedule: Schedule,
}

impl Scheduler<'_, '_> {
    fn add(&mut self, task: Task) {
        self.schedule.tasks.push(Rc::new(task));
    }

    /// `None` if the value needs something that is not known yet.
    fn known(&self, value: &Value) -> Option<Template> {
        let is_open = |slot: &usize| self.waiting.contains(slot) || self.matcher.unknown.contains(slot);
        let template = Template::quote(&self.kit.machine, value, &self.matcher.scope).ok();
        template.filter(|template| !template.needs.iter().any(is_open))
    }

    fn take_apart(&mut self, slot: usize, pattern: &Value) -> Option<()> {
        let mut matched = Matched::default();
        self.matcher.take_apart(&self.kit.machine, slot, pattern, &mut matched).ok()?;
        matched.findings.into_iter().for_each(|finding| self.add(Task::Match(finding)));
        self.leftovers.extend(matched.leftovers);
        self.compare()
    }

    /// Compares as soon as it can, since a later step may need the two to be one.
    fn compare(&mut self) -> Option<()> {
        while let Some(position) = self.leftovers.iter().position(|leftover| self.known(&leftover.value).is_some()) {
            let Leftover { slot, value } = self.leftovers.remove(position);
            let index = self.matcher.variable(slot);
            let equation = Value::equation(type_of(&index), index, value);
            self.add(Task::Compare(Condition::new(self.kit, &equation, &self.matcher.scope).ok()?));
        }
        Some(())
    }

    /// Decides the proposition of a slot. An equation with one side known gives the erased fields in the other.
    fn prove(&mut self, slot: usize) -> Option<()> {
        let proposition = type_of(&self.matcher.variable(slot));
        if self.known(&proposition).is_some() {
            let condition = Condition::new(self.kit, &proposition, &self.matcher.scope).ok()?;
            self.add(Task::Prove { slot, condition });
            return Some(());
        }
        let normal = self.kit.machine.whnf(&proposition);
        let ValueKind::Equation { ty, left, right } = normal.kind() else { return None };
        let (value, pattern) = self.known(left).zip(Some(right)).or_else(|| self.known(right).zip(Some(left)))?;
        let side = self.matcher.push("_".into(), ty.clone());
        self.add(Task::Compute { slot: side, value });
        self.take_apart(side, pattern)?;
        self.add(Task::Evident { slot, equation: self.known(&proposition)? });
        Some(())
    }

    fn plain(&mut self, field: usize, ty: Value) -> usize {
        let slot = self.matcher.push("_".into(), ty);
        self.add(Task::Plain { slot, field });
        slot
    }

    /// Builds a field from the plain type's, from the innermost layer out.
    fn keep(&mut self, field: usize, layers: &[Layer]) -> Option<()> {
        let machine = &self.kit.machine;
        let bare = match layers.last() {
            Some(Layer::Subset(ty)) => machine.components(ty)?.next_type(machine)?,
            Some(Layer::Represented(ty)) => machine.carrier(&machine.whnf(ty))?,
            None => {
                self.known(&type_of(&self.matcher.variable(field)))?;
                self.add(Task::Plain { slot: field, field });
                return Some(());
            }
        };
        let mut inner = self.plain(field, bare);
        for (position, layer) in layers.iter().enumerate().rev() {
            let (outer, proof) = match layer {
                Layer::Represented(ty) => (ty, None),
                Layer::Subset(ty) => (ty, Some(self.predicate(ty, layers[..position].last(), inner)?)),
            };
            let slot = if position == 0 { field } else { self.matcher.push("_".into(), outer.clone()) };
            self.add(Task::Wrap { slot, inner, outer: self.known(outer)?, proof });
            inner = slot;
        }
        Some(())
    }

    /// The slot of the proof that the value in `inner` is in a subset, which may be the carrier of a refinement.
    fn predicate(&mut self, subset: &Value, around: Option<&Layer>, inner: usize) -> Option<usize> {
        let machine = &self.kit.machine;
        if let Some(Layer::Represented(ty)) = around
            && let Some(family) = machine.data_type(ty)
            && let Some(Derivation::Refinement { search, .. }) = self.kit.agenda.derivation(family.id)
        {
            return self.ask(&search?, &family, inner);
        }
        let mut binders = machine.components(subset)?;
        binders.push(machine, self.matcher.variable(inner));
        let slot = self.matcher.push("_".into(), binders.next_type(machine)?);
        self.prove(slot).map(|()| slot)
    }

    /// Returns the slot of the evidence that the value in `plain` is one of the family.
    fn ask(&mut self, search: &Search, family: &DataType, plain: usize) -> Option<usize> {
        let (machine, found) = (&self.kit.machine, self.matcher.scope.size());
        let mut header = Binders::new(family.data().header.clone(), Frames::default());
        let (mut given, mut sought) = (Vec::new(), Vec::new());
        let is_given = std::iter::repeat_n(&true, family.parameters().len()).chain(&search.is_given);
        for (argument, is_given) in family.arguments.iter().zip(is_given) {
            if *is_given {
                given.push(self.known(argument)?);
                header.push(machine, argument.clone());
            } else {
                let slot = self.matcher.push("_".into(), header.next_type(machine)?);
                header.push(machine, self.matcher.variable(slot));
                sought.push((slot, argument));
            }
        }
        // No other term mentions the evidence, so its type plays no part.
        let evidence = self.matcher.push("_".into(), Value::universe());
        self.add(Task::Ask { search: search.clone(), given, plain, found });
        sought.into_iter().try_for_each(|(slot, index)| self.take_apart(slot, index))?;
        Some(evidence)
    }

    /// The scheduler once a waiting field has its value, if it can have one yet.
    fn with_field(&self, (refinement, own): (&Refinement, &Search), role: &Role, slot: usize) -> Option<Self> {
        let (machine, mut next) = (&self.kit.machine, self.clone());
        match role {
            Role::Recursive(_) => {
                let plain = next.plain(slot, refinement.plain_type.value(machine, &self.matcher.scope));
                let evidence = next.ask(own, &machine.data_type(&type_of(&self.matcher.variable(slot)))?, plain)?;
                next.schedule.evidence.insert(slot, evidence);
            }
            Role::Kept(layers) => next.keep(slot, layers)?,
            Role::Erased => next.prove(slot)?,
        }
        next.waiting.retain(|waiting| *waiting != slot);
        next.compare().map(|()| next)
    }
}

/// `None` if there is no order for the tasks. `own` is the search that they are for.
pub fn schedule(kit: &Kit, refinement: &Refinement, case: &Case, own: &Search) -> Option<Schedule> {
    let role = |slot: usize| &case.fields[slot - case.slots.start].role;
    let ty = |slot: usize| case.scope.at_depth(slot).map_or_else(Value::universe, type_of);
    let is_index = |slot: &usize| matches!(role(*slot), Role::Erased) && !kit.machine.is_proposition(&ty(*slot));
    let (unknown, waiting) = case.slots.clone().partition(is_index);
    let matcher = Matcher { scope: case.scope.clone(), unknown };
    let mut scheduler = Scheduler { kit, matcher, waiting, leftovers: Vec::new(), schedule: Schedule::default() };
    for (slot, index) in
        (refinement.parameters()..).zip(&case.indices).zip(&own.is_given).filter_map(|(it, given)| given.then_some(it))
    {
        scheduler.take_apart(slot, index)?;
    }
    while !scheduler.waiting.is_empty() {
        scheduler =
            scheduler.waiting.iter().find_map(|slot| scheduler.with_field((refinement, own), role(*slot), *slot))?;
    }
    (scheduler.matcher.unknown.is_empty() && scheduler.leftovers.is_empty()).then_some(scheduler.schedule)
}

impl Task {
    pub fn can_fail(&self) -> bool {
        match self {
            Task::Match(finding) => matches!(finding, Finding::Constructor(_)),
            Task::Compare(_) | Task::Prove { .. } => true,
            Task::Ask { search, .. } => search.can_fail,
            Task::Compute { .. } | Task::Evident { .. } | Task::Plain { .. } | Task::Wrap { .. } => false,
        }
    }
}
