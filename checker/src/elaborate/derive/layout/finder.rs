//! Reading a codec's arguments off an encoding, for bytes that come from Rust without their index.
//!
//! No proof rests on this, as the validator then runs at what was found. A finder exists only where each constructor
//! gives the argument from its fields, so a valid encoding has just one, and the finder cannot miss it.

use super::Planner;
use super::pieces::Writer;
use super::plan::{Cut, Selector, Step, Variant};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Parameter, free_variables};
use crate::elaborate::derive::indices::{Finding, Matched, Matcher};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::{Slots, Template, type_of};
use crate::kernel::*;
use num_bigint::BigUint;

/// How one constructor gives the argument.
struct Recipe {
    result: Template,
    sources: Vec<Source>,
    /// If the result is the argument of a recursive field, the successors to add to that and to take from it.
    shift: Option<[BigUint; 2]>,
}

/// A field that is asked for one of its own arguments.
struct Source {
    step: usize,
    /// Absent for a recursive field.
    finder: Option<GlobalId>,
    /// Where the answer goes, and how it is taken apart.
    slot: usize,
    findings: Vec<Finding>,
}

/// The function that follows the recipes. For a `Nat` it carries the shifts so far, which makes it a loop.
struct Finder<'a, 'w, 's> {
    writer: &'a Writer<'w, 's>,
    id: GlobalId,
    ty: Code,
    /// The result for an encoding that is not valid.
    fallback: Code,
    shifts: Vec<Code>,
}

impl Planner<'_, '_> {
    /// For each of the codec's arguments, the function that finds it, if there is one.
    pub fn finders(&self, writer: &Writer) -> Vec<Option<GlobalId>> {
        (0..writer.plan.header.len()).map(|argument| self.finder(writer, argument)).collect()
    }

    fn finder(&self, writer: &Writer, argument: usize) -> Option<GlobalId> {
        let (kit, plan, ty) = (self.kit, writer.plan, &writer.plan.header[argument].ty);
        (plan.selector != Selector::Index && free_variables(ty, argument).is_empty()).then_some(())?;
        let value = kit.machine.evaluate(ty, &Frames::default());
        let is_nat = kit.machine.data_type(&value).is_some_and(|ty| ty.id == kit.nat);
        let recipe = |variant| recipe(&kit.machine, variant, argument, is_nat);
        let recipes: Vec<Recipe> = plan.variants.iter().map(recipe).collect::<Option<_>>()?;
        let (ty, raw) = (Code::closed(ty.clone()), Parameter::new("raw", &writer.raw.ty()));
        let shifts = if is_nat { vec![Parameter::new("more", &ty), Parameter::new("fewer", &ty)] } else { Vec::new() };
        let finder = Finder {
            writer,
            id: kit.reserve(),
            ty: ty.clone(),
            fallback: self.any_value(&value)?,
            shifts: shifts.iter().map(Parameter::code).collect(),
        };
        let number = writer.select(&[], &raw.code());
        let body = writer.dispatch(&[], number, finder.fallback.clone(), |constructor, variant, _| {
            finder.follow(variant, &recipes[constructor], &raw.code())
        });
        let measure = plan.is_recursive().then(|| writer.raw.length(&raw.code()));
        // The kernel refuses it if a field cannot be reached without an argument.
        let parameters = [vec![raw.clone()], shifts].concat();
        kit.define(finder.id, "find", &Function { parameters, result: ty.clone(), body, measure }).ok()?;
        if !is_nat {
            return Some(finder.id);
        }
        let start = Code::call(finder.id, &[], [&raw.code(), &kit.number(0u8), &kit.number(0u8)]);
        kit.add("find", &Function::new(vec![raw], ty, start)).ok()
    }
}

fn recipe(machine: &Machine, variant: &Variant, argument: usize, is_nat: bool) -> Option<Recipe> {
    let scope = &variant.scope;
    let result = match variant.indices.iter().find(|(slot, _)| *slot == argument) {
        Some((_, index)) => index.clone(),
        None => Template::quote(machine, scope.at_depth(argument)?, scope).ok()?,
    };
    let is_unknown = |slot: &usize| variant.steps.iter().all(|step| step.field != Some(*slot));
    let mut matcher =
        Matcher { scope: scope.clone(), unknown: result.needs.iter().copied().filter(is_unknown).collect() };
    let (mut sources, mut shift) = (Vec::new(), None);
    for (step, stored) in variant.stored() {
        for (position, pattern) in stored.usage.arguments.iter().enumerate() {
            let finder = match &stored.usage.codec {
                None if position == argument => None,
                Some(codec) if let Some(Some(finder)) = codec.finders.get(position) => Some(*finder),
                _ => continue,
            };
            let (pattern, unknown, mut matched) =
                (pattern.value(machine, scope), matcher.unknown.len(), Matched::default());
            if matcher.first_unknown(machine, &pattern).is_none() {
                continue;
            }
            let ty = match finder {
                Some(finder) => machine.type_of(&Value::global(finder).family(vec![Value::universe()]))?,
                None => type_of(&matcher.variable(argument)),
            };
            let slot = matcher.push("_".into(), ty);
            matcher.take_apart(machine, slot, &pattern, &mut matched).ok()?;
            if matcher.unknown.len() < unknown {
                if finder.is_none() && sources.is_empty() {
                    shift = shift_between(machine, &result.value(machine, scope), &pattern, is_nat);
                }
                sources.push(Source { step, finder, slot, findings: matched.findings });
            }
        }
    }
    matcher.unknown.is_empty().then_some(Recipe { result, sources, shift })
}

fn shift_between(machine: &Machine, whole: &Value, part: &Value, is_nat: bool) -> Option<[BigUint; 2]> {
    if !is_nat {
        return machine.equal(whole, part).then(Default::default);
    }
    let [whole, part] = [whole, part].map(|number| machine.offset(number));
    machine.equal(&whole.base?, &part.base?).then_some([whole.count, part.count])
}

/// For each step that the recipe has to cut, whether it also has to read it.
fn readings(variant: &Variant, recipe: &Recipe) -> Vec<bool> {
    let (mut needed, mut readings) = (recipe.result.needs.clone(), Vec::new());
    for (position, step) in variant.steps.iter().enumerate().rev() {
        let is_read = step.field.is_some_and(|slot| needed.contains(&slot));
        if is_read || !readings.is_empty() || recipe.sources.iter().any(|source| source.step == position) {
            readings.push(is_read);
            needed.extend(step.needs.iter().filter(|_| is_read || is_sized(step)));
        }
    }
    readings.reverse();
    readings
}

fn is_sized(step: &Step) -> bool {
    step.stored().is_some_and(|stored| stored.cut == Cut::Sized)
}

impl Finder<'_, '_, '_> {
    fn follow(&self, variant: &Variant, recipe: &Recipe, raw: &Code) -> Code {
        let (writer, kit, mut block, mut slots) = (self.writer, self.writer.kit, Block::default(), Slots::default());
        let (mut from, fallback) = (raw.clone(), self.shifted(self.fallback.clone()));
        for (position, (step, is_read)) in variant.steps.iter().zip(readings(variant, recipe)).enumerate() {
            let piece = step
                .stored()
                .map(|stored| writer.cut(&mut block, Mode::Runtime, (stored, stored.cut), &slots, &mut from));
            for (source, piece) in recipe.sources.iter().filter(|it| it.step == position).zip(piece.iter().cycle()) {
                let found = match source.finder {
                    Some(finder) => Code::call(finder, &[], [&piece.raw]),
                    None => {
                        let test = writer.raw.call("shorter", [&piece.raw, raw]);
                        let shorter = block.require(kit, &self.ty, test, fallback.clone());
                        let call = Code::call(self.id, &[vec![piece.raw.clone()], self.next(recipe)].concat(), []);
                        let call = writer.recurse(call, Some(&shorter));
                        if recipe.shift.is_some() {
                            return block.finish(call);
                        }
                        call
                    }
                };
                slots.set(source.slot, block.bind(Mode::Runtime, found));
                source.findings.iter().for_each(|finding| finding.test(&mut block, &mut slots, &fallback));
            }
            if is_read {
                let ok = block.require(kit, &self.ty, writer.test(step, piece.as_ref(), &slots), fallback.clone());
                writer.read(&mut block, step, piece.as_ref(), &ok, &mut slots);
            }
        }
        block.finish(self.shifted(slots.fill(&recipe.result)))
    }

    /// The shifts with which a recursive field is asked.
    fn next(&self, recipe: &Recipe) -> Vec<Code> {
        let kit = self.writer.kit;
        let next = |(position, so_far): (usize, &Code)| match &recipe.shift {
            Some(shift) => kit.call("nat", "add", [so_far, &kit.number(shift[position].clone())]),
            None => kit.number(0u8),
        };
        self.shifts.iter().enumerate().map(next).collect()
    }

    fn shifted(&self, result: Code) -> Code {
        let ([more, fewer], kit) = (&self.shifts[..], self.writer.kit) else { return result };
        kit.call("nat", "sub", [&kit.call("nat", "add", [&result, more]), fewer])
    }
}
