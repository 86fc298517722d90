//! Finding an order in which a constructor's erased fields become known, given some of the indices.

use super::pairing::{Case, Layer, Refinement, Role};
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::indices::{Finding, Leftover, Matched, Matcher};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::{Template, type_of};
use crate::kernel::*;

pub enum Task {
    /// Takes apart an index that was given, or found in a recursive field.
    Match(Finding),
    /// Compares such an index with what the constructor gives it.
    Compare(Condition),
    /// Decides the proof in a slot.
    Prove { slot: usize, condition: Condition },
    /// Gives the field in a slot its value from the plain one, with a proof for each subset around it, innermost first.
    Keep { slot: usize, plain: usize, layers: Vec<Wrapping> },
    /// Asks about the recursive field in a slot. The indices that it finds go in the slots from `found` on.
    Recurse { slot: usize, given: Vec<Template>, found: usize },
}

pub enum Wrapping {
    Subset(Template, Condition),
    Represented(Template),
}

struct Scheduler<'a, 's> {
    kit: &'a Kit<'s>,
    matcher: Matcher,
    /// The slots of the fields that are not erased indices, and still have no value.
    waiting: Vec<usize>,
    leftovers: Vec<Leftover>,
    tasks: Vec<Task>,
}

impl Scheduler<'_, '_> {
    fn template(&self, value: &Value) -> Option<Template> {
        Template::quote(&self.kit.machine, value, &self.matcher.scope).ok()
    }

    fn is_known(&self, value: &Value) -> bool {
        let is_open = |slot: &usize| self.waiting.contains(slot) || self.matcher.unknown.contains(slot);
        self.template(value).is_some_and(|template| !template.needs.iter().any(is_open))
    }

    fn take_apart(&mut self, slot: usize, pattern: &Value) -> Option<()> {
        let mut matched = Matched::default();
        self.matcher.take_apart(&self.kit.machine, slot, pattern, &mut matched).ok()?;
        self.tasks.extend(matched.findings.into_iter().map(Task::Match));
        self.leftovers.extend(matched.leftovers);
        Some(())
    }

    /// Compares as soon as it can, since a later step may need the two to be one.
    fn compare(&mut self) -> Option<()> {
        while let Some(position) = self.leftovers.iter().position(|leftover| self.is_known(&leftover.value)) {
            let Leftover { slot, value } = self.leftovers.remove(position);
            let index = self.matcher.variable(slot);
            let equation = Value::equation(type_of(&index), index, value);
            self.tasks.push(Task::Compare(Condition::new(self.kit, &equation, &self.matcher.scope).ok()?));
        }
        Some(())
    }

    fn keep(&mut self, slot: usize, layers: &[Layer]) -> Option<Task> {
        let machine = &self.kit.machine;
        let bare = match layers.last() {
            Some(Layer::Subset(ty)) => machine.components(ty)?.next_type(machine)?,
            Some(Layer::Represented(ty)) => machine.carrier(&machine.whnf(ty))?,
            None => type_of(&self.matcher.variable(slot)),
        };
        let (plain, mut wrappings) = (self.matcher.push("_".into(), bare), Vec::new());
        for layer in layers.iter().rev() {
            let inner = self.matcher.variable(self.matcher.scope.size() - 1);
            let (Layer::Subset(ty) | Layer::Represented(ty)) = layer;
            wrappings.push(match layer {
                Layer::Represented(_) => Wrapping::Represented(self.template(ty)?),
                Layer::Subset(_) => {
                    let mut binders = machine.components(ty)?;
                    binders.push(machine, inner);
                    let condition = Condition::new(self.kit, &binders.next_type(machine)?, &self.matcher.scope);
                    Wrapping::Subset(self.template(ty)?, condition.ok()?)
                }
            });
            self.matcher.push("_".into(), ty.clone());
        }
        Some(Task::Keep { slot, plain, layers: wrappings })
    }

    fn recurse(&mut self, refinement: &Refinement, slot: usize, indices: &[Value], is_given: &[bool]) -> Option<()> {
        let (machine, found, mut given) = (&self.kit.machine, self.matcher.scope.size(), Vec::new());
        let mut header = Binders::new(refinement.family.data().header.clone(), Frames::default());
        refinement.family.parameters().iter().for_each(|parameter| header.push(machine, parameter.clone()));
        let mut sought = Vec::new();
        for (index, is_given) in indices.iter().zip(is_given) {
            if *is_given {
                given.push(self.template(index)?);
                header.push(machine, index.clone());
            } else {
                let slot = self.matcher.push("_".into(), header.next_type(machine)?);
                header.push(machine, self.matcher.variable(slot));
                sought.push((slot, index));
            }
        }
        self.tasks.push(Task::Recurse { slot, given, found });
        sought.into_iter().try_for_each(|(slot, index)| self.take_apart(slot, index))
    }
}

/// The tasks for one constructor, if there is an order for them.
pub fn schedule(kit: &Kit, refinement: &Refinement, case: &Case, is_given: &[bool]) -> Option<Vec<Task>> {
    let field = |slot: usize| &case.fields[slot - case.slots.start];
    let ty = |slot: usize| case.scope.at_depth(slot).map_or_else(Value::universe, type_of);
    let is_index = |slot: &usize| matches!(field(*slot).role, Role::Erased) && !kit.machine.is_proposition(&ty(*slot));
    let (unknown, waiting) = case.slots.clone().partition(is_index);
    let matcher = Matcher { scope: case.scope.clone(), unknown };
    let mut scheduler = Scheduler { kit, matcher, waiting, leftovers: Vec::new(), tasks: Vec::new() };
    for (slot, index) in
        (refinement.parameters()..).zip(&case.indices).zip(is_given).filter_map(|(it, given)| given.then_some(it))
    {
        scheduler.take_apart(slot, index)?;
    }
    loop {
        scheduler.compare()?;
        let is_ready = |slot: &usize| match &field(*slot).role {
            Role::Recursive(indices) => {
                indices.iter().zip(is_given).all(|(index, given)| !given || scheduler.is_known(index))
            }
            _ => scheduler.is_known(&ty(*slot)),
        };
        let Some(position) = scheduler.waiting.iter().position(is_ready) else { break };
        let slot = scheduler.waiting.remove(position);
        match &field(slot).role {
            Role::Recursive(indices) => scheduler.recurse(refinement, slot, indices, is_given)?,
            Role::Kept(layers) => {
                let task = scheduler.keep(slot, layers)?;
                scheduler.tasks.push(task);
            }
            Role::Erased => {
                let condition = Condition::new(kit, &ty(slot), &scheduler.matcher.scope).ok()?;
                scheduler.tasks.push(Task::Prove { slot, condition });
            }
        }
    }
    (scheduler.waiting.is_empty() && scheduler.matcher.unknown.is_empty() && scheduler.leftovers.is_empty())
        .then_some(scheduler.tasks)
}

impl Task {
    pub fn can_fail(&self) -> bool {
        match self {
            Task::Match(finding) => matches!(finding, Finding::Constructor(_)),
            Task::Compare(_) | Task::Prove { .. } => true,
            Task::Keep { layers, .. } => layers.iter().any(|layer| matches!(layer, Wrapping::Subset(..))),
            Task::Recurse { .. } => false,
        }
    }
}
