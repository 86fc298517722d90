//! Planning one constructor: a step for its tag, for each field, and for what its indices leave to be tested.

use super::Planner;
use super::choice::is_computed_proposition;
use super::composite::Generic;
use super::plan::{Action, Bounds, Cut, Decided, Size, Step, Stored, Usage, Variant};
use super::usage::{Instance, bits_below};
use crate::derivation::Medium;
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::indices::{Finding, Matched, Matcher};
use crate::elaborate::derive::template::{Template, type_of};
use crate::elaborate::derive::{Derived, Refusal, label};
use crate::kernel::*;
use num_bigint::BigUint;
use std::ops::Range;
use std::rc::Rc;

/// The bytes of the shortest length prefix.
pub const PREFIX: u8 = 4;

/// A constructor with a variable for each field.
pub struct Opened {
    constructor: usize,
    fields: Rc<[Value]>,
    pub indices: Vec<Value>,
}

pub struct Planned {
    pub variant: Variant,
    /// The size of all but its recursive fields, if their codecs' arguments give that.
    pub size: Option<Value>,
    /// Whether every pattern of bytes is valid in those fields.
    pub is_total: bool,
    /// Whether its one index is 0.
    pub counts_from_zero: bool,
    /// Whether its one index is one more than that of its last field.
    pub counts_up: bool,
}

/// The base of a packed field whose numbers are below `limit`.
pub fn base(limit: &BigUint) -> BigUint {
    BigUint::from(1u8) << bits_below(limit)
}

impl Planner<'_, '_> {
    pub fn open(&self, generic: &Generic, constructor: usize) -> Opened {
        let machine = &self.kit.machine;
        let split = Split { scrutinee: generic.ty.clone(), ty: generic.ty.clone(), data: generic.data.clone() };
        let opened = machine.open(&split, constructor, &[], false, generic.scope.size());
        Opened { constructor, fields: opened.fields, indices: opened.indices.into_iter().map(|it| it.right).collect() }
    }

    /// `tags` is the number of constructors, if a tag tells them apart.
    pub fn variant(&self, generic: &Generic, opened: Opened, tags: Option<usize>) -> Derived<Planned> {
        let (kit, machine, Opened { constructor, fields, indices }) = (self.kit, &self.kit.machine, opened);
        let slots = generic.scope.size()..generic.scope.size() + fields.len();
        let scope = generic.scope.extend(fields.clone());
        // A proposition that the fields choose has a codec, which stores nothing.
        let is_ghost = |field: &Value| {
            field.as_variable().is_some_and(|it| it.mode.is_ghost() && !is_computed_proposition(kit, &it.ty, &scope))
        };
        let is_proof = |field: &Value| {
            let ty = type_of(field);
            machine.is_proposition(&ty) && (is_ghost(field) || machine.is_irrelevant(&ty))
        };
        let label = |slot: usize| match &generic.data {
            Some(data) => label(kit, data.id, constructor, slot - slots.start),
            None if fields.iter().filter(|field| !is_ghost(field)).count() == 1 || fields.len() == 1 => String::new(),
            None => (slot - slots.start).to_string(),
        };
        let unknown = slots.clone().zip(&*fields).filter(|(_, field)| is_ghost(field) && !is_proof(field));
        let mut matcher = Matcher { scope: scope.clone(), unknown: unknown.map(|it| it.0).collect() };
        let (mut matched, mut given) = (Matched::default(), Vec::new());
        for (slot, index) in generic.indices.iter().zip(&indices) {
            let slot =
                slot.ok_or_else(|| Refusal::because("one of its indices is a type, which no test can compare"))?;
            given.push((slot, Template::quote(machine, index, &matcher.scope)?));
            matcher.take_apart(machine, slot, index, &mut matched)?;
        }
        if let Some(slot) = matcher.unknown.first() {
            return Err(
                Refusal::because("it is erased, and cannot be read off the type's index").in_field(&label(*slot))
            );
        }

        let (scope, mut steps, mut sizes) = (&matcher.scope, Vec::new(), Vec::new());
        let mut store = |instance: Instance, field, label| {
            sizes.push(self.known_size(&instance));
            Ok::<_, Refusal>(stored(self.usage(&instance, scope)?, field, label))
        };
        if let Some(count) = tags {
            steps.push(store(self.tag(constructor, count)?, None, String::new())?);
        }
        let mut last_index = None;
        for (slot, field) in slots.clone().zip(&*fields).filter(|(_, field)| is_proof(field) || !is_ghost(field)) {
            let recursion =
                generic.data.as_ref().map(|data| data.data().constructors[constructor].recursion[slot - slots.start]);
            let step = match recursion.unwrap_or(Recursion::None) {
                _ if is_proof(field) => self.decided(&type_of(field), scope, Some(slot), label(slot)),
                Recursion::None => {
                    self.instance(&type_of(field), scope).and_then(|it| store(it, Some(slot), label(slot)))
                }
                Recursion::Direct if self.format.medium == Medium::Flat => {
                    let own = machine.data_type(&type_of(field)).map(|ty| ty.indices().to_vec()).unwrap_or_default();
                    let mut arguments = generic.scope.values();
                    generic
                        .indices
                        .iter()
                        .flatten()
                        .zip(&own)
                        .for_each(|(slot, index)| arguments[*slot] = index.clone());
                    last_index = own.first().cloned();
                    let arguments = Template::quote_all(machine, &arguments, scope)?;
                    Ok(stored(
                        Usage { codec: None, arguments, size: Size::Open { least: BigUint::ZERO } },
                        Some(slot),
                        label(slot),
                    ))
                }
                Recursion::Direct => Err(Refusal::because("it is recursive, so no number of bits holds it")),
                _ => Err(Refusal::because("it holds its own type inside another type or a function")),
            };
            let mut step = step.map_err(|refusal| refusal.in_field(&label(slot)))?;
            if step.text.is_empty() && !step.needs.is_empty() && !step.is_recursive() {
                step.text = kit.show(&type_of(field), scope);
            }
            steps.push(step);
        }
        // The last field is all that is left, unless its length is written down.
        let last = steps.iter().rfind(|step| step.stored().is_some());
        if !last.is_some_and(|last| {
            last.is_recursive() || last.field.is_some() && last.stored().is_some_and(|it| it.cut == Cut::Sized)
        }) {
            steps.push(stored(self.usage(&self.end(), scope)?, None, String::new()));
        }
        if let Some(Action::Store(last)) =
            steps.iter_mut().map(|step| &mut step.action).rfind(|it| matches!(it, Action::Store(_)))
        {
            last.cut = Cut::Rest;
        }
        for leftover in &matched.leftovers {
            let index = matcher.variable(leftover.slot);
            steps.push(self.decided(
                &Value::equation(type_of(&index), index, leftover.value.clone()),
                scope,
                None,
                String::new(),
            )?);
        }

        let count = |index: &Value| {
            machine.data_type(&machine.type_of(index)?).filter(|ty| ty.id == kit.nat).map(|_| machine.offset(index))
        };
        let count = indices.first().and_then(count);
        let size = sizes.into_iter().rev().reduce(|rest, size| Some(self.call("nat", "add", vec![rest?, size?])));
        let name =
            generic.data.as_ref().map_or("tuple".into(), |data| data.data().constructors[constructor].name.clone());
        Ok(Planned {
            size: size.unwrap_or_else(|| Some(self.number(0u8))),
            is_total: steps
                .iter()
                .all(|step| step.is_recursive() || step.stored().is_some_and(|it| it.usage.size.is_total())),
            counts_from_zero: count.as_ref().is_some_and(|count| count.base.is_none() && count.count.bits() == 0),
            counts_up: count.zip(last_index).is_some_and(|(count, last)| {
                count.count == 1u8.into()
                    && count.base.is_some_and(|base| base.as_variable().is_some() && machine.equal(&base, &last))
            }),
            variant: self.finish(name, (scope.clone(), slots), given, matched.findings, steps),
        })
    }

    fn finish(
        &self,
        name: Name,
        (scope, fields): (Frames, Range<usize>),
        indices: Vec<(usize, Template)>,
        findings: Vec<Finding>,
        mut steps: Vec<Step>,
    ) -> Variant {
        let (mut segments, mut start) = (Vec::new(), 0);
        let mut step_of = vec![None; fields.end];
        for position in 0..steps.len() {
            let earlier: Vec<usize> = steps[position].needs.iter().filter_map(|slot| *step_of.get(*slot)?).collect();
            earlier.iter().for_each(|needed| steps[*needed].is_needed = true);
            if earlier.iter().any(|needed| *needed >= start) {
                segments.push(std::mem::replace(&mut start, position)..position);
            }
            steps[position].field.into_iter().for_each(|slot| step_of[slot] = Some(position));
        }
        segments.push(start..steps.len());
        let pieces =
            steps.iter().filter_map(Step::stored).map(|stored| (stored.cut == Cut::Framed, stored.usage.size.bounds()));
        let size = match self.format.medium {
            Medium::Packed => Bounds { least: pieces.map(|(_, size)| base(&size.least)).product(), is_exact: true },
            Medium::Flat => {
                pieces.fold(Bounds { least: BigUint::ZERO, is_exact: true }, |sum, (is_framed, size)| Bounds {
                    least: sum.least + size.least + if is_framed { PREFIX } else { 0 },
                    is_exact: sum.is_exact && size.is_exact && !is_framed,
                })
            }
        };
        Variant { name, scope, fields, indices, findings, steps, segments, size }
    }

    fn decided(&self, proposition: &Value, scope: &Frames, field: Option<usize>, label: String) -> Derived<Step> {
        let condition = Condition::new(self.kit, proposition, scope)?;
        let operands = self.operands(proposition, scope);
        let (needs, text) = (condition.ty.needs.clone(), self.kit.show(proposition, scope));
        Ok(Step {
            field,
            label,
            text,
            needs,
            is_needed: false,
            action: Action::Decide(Decided { condition, operands }),
        })
    }
}

fn stored(usage: Usage, field: Option<usize>, label: String) -> Step {
    let needs = usage.arguments.iter().flat_map(|argument| argument.needs.clone()).collect();
    let cut = if matches!(usage.size, Size::Open { .. }) { Cut::Framed } else { Cut::Sized };
    Step { field, label, text: String::new(), needs, is_needed: false, action: Action::Store(Stored { usage, cut }) }
}
