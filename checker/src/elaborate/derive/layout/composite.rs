//! Planning the layout of a data type or a tuple.

use super::Planner;
use super::choice::is_computed;
use super::plan::{Bounds, Cut, Form, Plan, Selector, Size, Variant};
use super::selector::Decision;
use super::usage::{Instance, bits_below, bytes_below};
use super::variant::Planned;
use crate::derivation::Medium;
use crate::elaborate::derive::template::{Template, type_of};
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;
use num_bigint::BigUint;

/// Elements that may take no bytes are validated one by one all the same, so a type must bound their number by this.
const MOST_EMPTY_ELEMENTS: u64 = 1 << 16;

/// A type with a variable for each argument of its codec.
pub struct Generic {
    pub scope: Frames,
    pub ty: Value,
    /// Absent for a tuple, and for a computed type.
    pub data: Option<DataType>,
    /// The slot of each index. One that is a type has none.
    pub indices: Vec<Option<usize>>,
}

impl Generic {
    pub fn header(&self, machine: &Machine) -> Derived<Telescope> {
        let binder = |(slot, variable): (usize, Value)| {
            let ty = machine.quote(&type_of(&variable), &self.scope.truncate(slot));
            let name = variable.as_variable().map_or("_".into(), |variable| variable.name.clone());
            Ok(Binder::new(name, Mode::Runtime, ty.map_err(|_| Refusal::because("its type cannot be written out"))?))
        };
        self.scope.values().into_iter().enumerate().map(binder).collect()
    }
}

impl Planner<'_, '_> {
    /// The codec of a type that has no layout of its own. It is made for the type's type arguments, and takes the rest.
    pub fn composite(&self, ty: &Value, outer: &Frames) -> Derived<Instance> {
        let machine = &self.kit.machine;
        let data = machine.data_type(ty);
        let is_type = |argument: &Value| machine.type_of(argument).is_some_and(|ty| is_sort(machine, &ty));
        let types: Vec<Value> = match &data {
            Some(data) => data.arguments.iter().filter(|argument| is_type(argument)).cloned().collect(),
            None => vec![ty.clone()],
        };
        let mut arguments = captured(machine, &types, outer)?;
        let key: Option<Vec<Term>> = types.iter().map(|ty| machine.quote(ty, &Frames::default()).ok()).collect();
        let mut generic = Generic {
            scope: Frames::default().extend(arguments[..].into()),
            ty: ty.clone(),
            data: None,
            indices: Vec::new(),
        };
        if let Some(data) = &data {
            let mut header = Binders::new(data.data().header.clone(), Frames::default());
            for (position, argument) in data.arguments.iter().enumerate() {
                let (name, slot) = (&data.data().header[position].name, generic.scope.size());
                let mut value = argument.clone();
                if let Some(ty) = header.next_type(machine).filter(|_| !is_type(argument)) {
                    // The kernel tells by name which arguments are needed at run time.
                    value = Value::variable(format!("{name}{}", "'".repeat(slot)).into(), Mode::Runtime, ty, slot);
                    generic.scope = generic.scope.push(value.clone());
                    arguments.push(argument.clone());
                }
                if position >= data.data().parameters {
                    generic.indices.push((generic.scope.size() > slot).then_some(slot));
                }
                header.push(machine, value);
            }
            generic.ty = Value::global(data.id).family(header.frames.values());
            generic.data = machine.data_type(&generic.ty);
        }
        let repeats = match &data {
            Some(data) => self.most_repeats(data),
            None if is_computed(machine, ty) => self.repeats.get(),
            None => 1,
        };
        let outer_repeats = self.repeats.replace(repeats);
        let make =
            || self.plan(&generic).and_then(|plan| self.structural(&plan).map_err(|refusal| plan.blame(refusal)));
        let codec = match key {
            Some(mut key) => {
                key.push(self.kit.number(self.repeats.get() <= MOST_EMPTY_ELEMENTS).close(0));
                self.remembered(self.format, data.map_or(self.kit.nat, |data| data.id), &key, make)
            }
            None => make(),
        };
        self.repeats.set(outer_repeats);
        codec.map(|codec| Instance { codec, arguments })
    }

    /// The most elements that a vector has, together with the vectors right around it. For any other type it is 1.
    fn most_repeats(&self, ty: &DataType) -> u64 {
        let (kit, machine) = (self.kit, &self.kit.machine);
        let literal =
            |number: &Value| Some(machine.offset(number)).filter(|it| it.base.is_none())?.count.try_into().ok();
        let greatest = |count: &Value| match machine.whnf(count).kind() {
            ValueKind::Project(word, 0) => match machine.data_type(&machine.type_of(word)?)?.id {
                id if id == kit.item("u8", "u8") => Some(u8::MAX.into()),
                id => (id == kit.item("u16", "u16")).then_some(u16::MAX.into()),
            },
            ValueKind::Apply(function, arguments) if function.as_call()?.0 == kit.item("fin", "to_nat") => {
                literal(&arguments[0])
            }
            _ => literal(count),
        };
        match ty.indices() {
            _ if ty.indices().is_empty() || !ty.data().is_recursive() => 1,
            [count] => self.repeats.get().saturating_mul(greatest(count).unwrap_or(u64::MAX)),
            _ => u64::MAX,
        }
    }

    pub fn plan(&self, generic: &Generic) -> Derived<Plan> {
        let (kit, machine, scope) = (self.kit, &self.kit.machine, &generic.scope);
        if is_computed(machine, &generic.ty) {
            return self.plan_choice(generic);
        }
        let count = generic.data.as_ref().map_or(1, |data| data.data().constructors.len());
        let is_flat = self.format.medium == Medium::Flat;
        let opened: Vec<_> = (0..count).map(|constructor| self.open(generic, constructor)).collect();
        let indices: Vec<Vec<Value>> = opened.iter().map(|opened| opened.indices.clone()).collect();
        let by_index = Decision::new(kit, &indices).filter(|_| is_flat && count > 1);
        let is_plain_list = generic.data.as_ref().is_some_and(|data| data.id == kit.item("list", "List"));
        let is_tagged = count > 1 && by_index.is_none() && !is_plain_list;
        let plan = |opened| self.variant(generic, opened, is_tagged.then_some(count));
        let planned: Vec<Planned> = opened.into_iter().map(plan).collect::<Derived<_>>()?;
        let known = self.common_size(generic, &planned);
        let variants: Vec<Variant> = planned.into_iter().map(|planned| planned.variant).collect();
        let selector = match count {
            0 | 1 => Selector::Only,
            _ if is_tagged => Selector::Tag(bytes_below(&count.into())),
            _ if differ_in_length(&variants) => Selector::Length,
            _ => Selector::Index,
        };
        let is_list = matches!(&variants[..], [end, link] | [link, end] if is_end(end) && is_link(link));
        let is_recursive = variants.iter().any(Variant::is_recursive);
        let least = variants.iter().map(|variant| variant.size.least.clone()).min().unwrap_or_default();
        let size = match known {
            _ if !is_flat => Size::Fixed { size: self.packed_size(&variants)?, is_total: false },
            Some((size, is_total)) => self.size(&size, is_total, scope)?,
            None if is_recursive
                && (by_index.is_none() || !variants.iter().all(|it| is_link(it) || !it.is_recursive())) =>
            {
                Size::Open { least }
            }
            None => Size::Measured { least, left: kit.reserve(), skips: kit.reserve() },
        };
        if is_recursive && variants.iter().all(Variant::is_recursive) {
            return Err(Refusal::because(format!("no value of `{}` comes to an end", kit.show(&generic.ty, scope))));
        }
        let may_idle = variants.iter().any(|variant| variant.is_recursive() && variant.size.least.bits() == 0);
        if may_idle && !size.is_total() && (by_index.is_none() || self.repeats.get() > MOST_EMPTY_ELEMENTS) {
            return Err(Refusal::because(match by_index {
                Some(_) => {
                    "its elements may take no bytes, so only a count that is a `u8` or a `u16` can bound their number"
                }
                None => "its elements may take no bytes, so its length does not tell their number; use a `Vect`",
            }));
        }
        let parameters = generic.data.as_ref().map_or(&[][..], DataType::parameters);
        Ok(Plan {
            name: generic.data.as_ref().map_or("tuple".into(), |data| data.declaration.name.clone()),
            header: generic.header(machine)?,
            ty: Template::quote(machine, &generic.ty, scope)?,
            form: Form::Built(generic.data.as_ref().map_or(Subject::Tuple, |data| Subject::Data(data.id))),
            parameters: Template::quote_all(machine, parameters, scope)?,
            variants,
            selector,
            by_index,
            size,
            is_list,
        })
    }

    /// The base of the widest variant.
    pub fn packed_size(&self, variants: &[Variant]) -> Derived<BigUint> {
        let Some(widest) = variants.iter().max_by_key(|variant| &variant.size.least) else { return Ok(1u8.into()) };
        let bits = bits_below(&widest.size.least);
        if bits <= u128::BITS.into() {
            return Ok(widest.size.least.clone());
        }
        let mut taken = 0;
        let overflowing = widest.stored().find(|(_, stored)| {
            taken += bits_below(&stored.usage.size.bounds().least);
            taken > u128::BITS.into()
        });
        let refusal = Refusal::because(format!("the fields take {bits} bits, and the widest word has 128"));
        Err(refusal.in_field(overflowing.map_or("", |(position, _)| &widest.steps[position].label)))
    }

    /// The size that every value has, if the codec's arguments give it, and whether all bytes of that size are valid.
    fn common_size(&self, generic: &Generic, planned: &[Planned]) -> Option<(Value, bool)> {
        let machine = &self.kit.machine;
        let is_general = |size: &Value| machine.quote(size, &generic.scope).is_ok();
        let is_total = planned.iter().all(|planned| planned.is_total);
        let literal = |size: &Value| Some(machine.offset(size)).filter(|it| it.base.is_none()).map(|it| it.count);
        match planned {
            [] => Some((self.number(0u8), false)),
            [only] => {
                only.size.clone().filter(is_general).map(|size| (size, is_total && only.variant.indices.is_empty()))
            }
            _ if !planned.iter().any(|planned| planned.variant.is_recursive()) => {
                let first = literal(planned[0].size.as_ref()?)?;
                let is_same = |other: &Planned| other.size.as_ref().and_then(literal).as_ref() == Some(&first);
                planned.iter().all(is_same).then(|| (self.number(first.clone()), false))
            }
            // A vector: so many elements of one size, and then its end.
            [end, link] | [link, end] if is_link(&link.variant) && end.counts_from_zero && link.counts_up => {
                let [Some(index)] = generic.indices[..] else { return None };
                let (count, step, base) = (generic.scope.at_depth(index)?, link.size.clone()?, end.size.clone()?);
                let is_alone = link.variant.stored().count() == 2 && literal(&base)?.bits() == 0;
                (is_general(&step) && (literal(&step).is_some() || is_alone)).then_some(())?;
                let elements = self.call("nat", "mul", vec![step, count.clone()]);
                Some((self.call("nat", "add", vec![elements, self.number(literal(&base)?)]), is_total))
            }
            _ => None,
        }
    }
}

/// Whether its one recursive field comes last.
fn is_link(variant: &Variant) -> bool {
    let mut recursive = variant.stored().filter(|(_, stored)| stored.usage.codec.is_none());
    recursive.next().is_some_and(|(_, stored)| stored.cut == Cut::Rest)
}

fn is_end(variant: &Variant) -> bool {
    variant.steps.iter().all(|step| step.field.is_none() || step.stored().is_none())
}

fn differ_in_length(variants: &[Variant]) -> bool {
    let mut sizes: Vec<&Bounds> = variants.iter().map(|variant| &variant.size).collect();
    sizes.sort_by_key(|size| &size.least);
    sizes.windows(2).all(|pair| pair[0].is_exact && pair[0].least < pair[1].least)
}

fn is_sort(machine: &Machine, ty: &Value) -> bool {
    match machine.whnf(ty).kind() {
        ValueKind::FunctionType(binders, result) => {
            let mut binders = binders.clone();
            binders.open_anywhere(machine);
            is_sort(machine, &machine.evaluate(result, &binders.frames))
        }
        kind => matches!(kind, ValueKind::Universe(_)),
    }
}

/// The variables that the values mention, and those that their types do, in the order of the scope.
pub fn captured(machine: &Machine, values: &[Value], scope: &Frames) -> Derived<Vec<Value>> {
    let (variables, mut slots, mut pending) = (scope.values(), std::collections::BTreeSet::new(), values.to_vec());
    while let Some(value) = pending.pop() {
        let new = Template::quote(machine, &value, scope)?.needs.into_iter().filter(|slot| slots.insert(*slot));
        pending.extend(new.map(|slot| type_of(&variables[slot])));
    }
    Ok(slots.into_iter().map(|slot| variables[slot].clone()).collect())
}
