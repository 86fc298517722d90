//! The way back from a plain value: `D::decide`, and where the indices are folds, each of those and `D::remember`.
//!
//! All rest on one function, which is given some of the indices and finds the others, with the evidence.

use super::pairing::{Case, Refinement, Role};
use super::schedule::{Schedule, Task, schedule};
use crate::derivation::{Derivation, Member, Search};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Arm, Code, Local, Parameter, codes};
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::kit::{Function, Kit};
use crate::elaborate::derive::template::{Slots, type_of};
use crate::kernel::*;

/// With more indices, only all or none of them are given.
const MOST_CHOICES: usize = 4;

/// Writes a search, and the functions that rest on it.
struct Searcher<'a, 's> {
    kit: &'a Kit<'s>,
    refinement: &'a Refinement,
    own: Search,
}

impl Refinement {
    pub fn way_back(&self, kit: &Kit) -> Derivation {
        let count = self.family.indices().len();
        let mut choices: Vec<Vec<bool>> = match count <= MOST_CHOICES {
            true => {
                (0..1usize << count).map(|choice| (0..count).map(|index| choice >> index & 1 == 1).collect()).collect()
            }
            false => vec![vec![false; count], vec![true; count]],
        };
        choices.sort_by_key(|choice| choice.iter().filter(|is_given| **is_given).count());
        for is_given in choices {
            // Its own calls fail only if something else does.
            let mut own = Search { function: kit.reserve(), can_fail: is_given.contains(&true), is_given };
            let schedules: Option<Vec<_>> = self.cases.iter().map(|case| schedule(kit, self, case, &own)).collect();
            let Some(schedules) = schedules else { continue };
            own.can_fail |= schedules.iter().flat_map(|schedule| &schedule.tasks).any(|task| task.can_fail());
            let searcher = Searcher { kit, refinement: self, own };
            // The kernel has the last word on whether all that the search needs exists at run time.
            if kit.define(searcher.own.function, "search", &searcher.function(&schedules)).is_ok() {
                return Derivation::Refinement { members: searcher.members(), search: Some(searcher.own) };
            }
        }
        Derivation::Refinement { members: Vec::new(), search: None }
    }
}

impl Searcher<'_, '_> {
    /// The header, the plain value, and the positions in the header of what the search finds.
    fn signature(&self) -> (Vec<Parameter>, Parameter, Vec<usize>) {
        let mut header = Parameter::open(&self.refinement.family.data().header, &[]);
        for (parameter, variable) in header.iter_mut().zip(&self.refinement.family.arguments) {
            parameter.implicit = self.kit.machine.is_irrelevant(&type_of(variable));
            parameter.mode = if parameter.implicit { Mode::Ghost } else { Mode::Runtime };
        }
        let plain = Parameter::new("plain", &Slots::new(&codes(&header)).fill(&self.refinement.plain_type));
        let found = (self.refinement.parameters()..)
            .zip(&self.own.is_given)
            .filter(|(_, given)| !**given)
            .map(|it| it.0)
            .collect();
        (header, plain, found)
    }

    /// What the search finds, at these arguments.
    fn found_type(&self, arguments: &[Code], plain: &Code) -> Code {
        let (mut arguments, mut header, mut found) = (arguments.iter().cloned(), Vec::new(), Vec::new());
        let is_given = std::iter::repeat_n(&true, self.refinement.parameters()).chain(&self.own.is_given);
        for (binder, is_given) in self.refinement.family.data().header.iter().zip(is_given) {
            let index = Parameter::new(binder.name.clone(), &Code::under(&binder.ty, &header));
            header.extend(if *is_given { arguments.next() } else { Some(index.code()) });
            found.extend((!is_given).then_some(index));
        }
        found.push(Parameter::ghost("_", &self.refinement.evidence_type(&header, &[], plain)));
        Code::tuple_type(found)
    }

    fn option(&self, ty: &Code, value: Option<Code>) -> Code {
        Code::construct(
            self.kit.item("option", "Option"),
            value.is_some().into(),
            [ty.clone()].into_iter().chain(value).collect(),
        )
    }

    fn function(&self, schedules: &[Schedule]) -> Function {
        let (header, plain, found) = self.signature();
        let given: Vec<Parameter> =
            header.iter().enumerate().filter(|(it, _)| !found.contains(it)).map(|it| it.1.clone()).collect();
        let ty = self.found_type(&codes(&given), &plain.code());
        let arm = |(constructor, (case, schedule)): (usize, (&Case, &Schedule))| {
            self.arm(constructor, case, schedule, &codes(&header), &ty)
        };
        let arms = self.refinement.cases.iter().zip(schedules).enumerate().map(arm).collect();
        let body = plain.code().cases(Subject::Data(self.refinement.plain), arms, None);
        Function::new([given, vec![plain]].concat(), if self.own.can_fail { self.kit.option(&ty) } else { ty }, body)
    }

    /// Goes on only if the condition holds, and returns its proof. `ty` is in the block's `Option`.
    fn require(&self, block: &mut Block, condition: &Condition, slots: &Slots, ty: &Code) -> Code {
        let passed =
            block.require(self.kit, &self.kit.option(ty), condition.test(self.kit, slots), self.option(ty, None));
        block.ghost(condition.sound(self.kit, slots, &passed))
    }

    /// Calls a search, and goes on only if it succeeds. Returns the indices that it found, and then the evidence.
    fn call(&self, block: &mut Block, search: &Search, arguments: &[Code], plain: &Code, ty: &Code) -> Vec<Code> {
        let search = if search.function == self.own.function { &self.own } else { search };
        let mut result = Code::call(search.function, arguments, [plain]);
        let fields = Local::several(search.is_given.iter().filter(|it| !**it).count() + 1);
        if search.can_fail {
            let (some, subject, none) =
                (Local::new("_"), Subject::Data(self.kit.item("option", "Option")), self.option(ty, None));
            let call = std::mem::replace(&mut result, some.code());
            block.around(move |body| {
                call.cases(subject, vec![Arm { constructor: 1, fields: vec![some], body }], Some(none))
            });
        }
        let found = fields.iter().map(Local::code).collect();
        block.around(move |body| result.cases(Subject::Tuple, vec![Arm { constructor: 0, fields, body }], None));
        found
    }

    /// `plain` has the plain type's fields, by the slots of their counterparts.
    fn perform(&self, task: &Task, block: &mut Block, slots: &mut Slots, plain: &[Local], ty: &Code) {
        match task {
            Task::Match(finding) => finding.test(block, slots, &self.option(ty, None)),
            Task::Compare(condition) => {
                let same = self.require(block, condition, slots, ty);
                block.rewrite(same);
            }
            Task::Prove { slot, condition } => slots.set(*slot, self.require(block, condition, slots, ty)),
            Task::Compute { slot, value } => slots.set(*slot, block.bind(Mode::Runtime, slots.fill(value))),
            Task::Evident { slot, equation } => slots.set(*slot, Code::refl().typed(&slots.fill(equation))),
            Task::Plain { slot, field } => slots.set(*slot, plain[*field].code()),
            Task::Wrap { slot, inner, outer, proof } => {
                let (inner, outer) = (slots.get(*inner), slots.fill(outer));
                let wrapped = match proof {
                    Some(proof) => Code::pair(&inner, &slots.get(*proof)).typed(&outer),
                    None => Code::cross(Direction::Unrepr, &outer, &inner),
                };
                slots.set(*slot, wrapped);
            }
            Task::Ask { search, given, plain, found } => {
                let results = self.call(block, search, &slots.fill_all(given), &slots.get(*plain), ty);
                results.into_iter().zip(*found..).for_each(|(result, slot)| slots.set(slot, result));
            }
        }
    }

    fn arm(&self, constructor: usize, case: &Case, schedule: &Schedule, header: &[Code], ty: &Code) -> Arm {
        let (mut block, mut slots, parameters) =
            (Block::default(), Slots::new(header), &header[..self.refinement.parameters()]);
        let plain = Local::several(case.slots.end);
        schedule.tasks.iter().for_each(|task| self.perform(task, &mut block, &mut slots, &plain, ty));
        let (mut arguments, mut fields) = (parameters.to_vec(), Vec::new());
        for (slot, field) in case.slots.clone().zip(&case.fields) {
            match field.role {
                Role::Recursive(_) => arguments.extend([plain[slot].code(), slots.get(schedule.evidence[&slot])]),
                _ => arguments.push(slots.get(slot)),
            }
            fields.extend((!matches!(field.role, Role::Erased)).then(|| plain[slot].clone()));
        }
        let indices = case
            .indices
            .iter()
            .zip(&self.own.is_given)
            .filter(|(_, given)| !**given)
            .map(|(index, _)| case.fill(self.kit, &slots, index));
        let found =
            Code::tuple(indices.chain([Code::construct(self.refinement.evidence, constructor, arguments)]).collect());
        Arm {
            constructor,
            fields,
            body: block.finish(if self.own.can_fail { self.option(ty, Some(found)) } else { found }),
        }
    }

    /// One that the kernel refuses, because an index cannot be compared at run time, is left out.
    fn members(&self) -> Vec<Member> {
        let (kit, family) = (self.kit, &self.refinement.family);
        let mut members = Vec::new();
        let mut add = |name: &str, function: &Function| {
            let function = kit.add(&format!("{}::{name}", family.declaration.name), function).ok()?;
            members.push(Member { name: name.into(), function });
            Some(function)
        };
        self.decide().and_then(|decide| add("decide", &decide));
        if self.own.can_fail {
            return members;
        }
        let (header, plain, found) = self.signature();
        let parameters = [&header[..self.refinement.parameters()], std::slice::from_ref(&plain)].concat();
        let (search, mut arguments) =
            (Code::call(self.own.function, &codes(&parameters), []), codes(&header[..self.refinement.parameters()]));
        for (position, binder) in found.iter().map(|slot| &family.data().header[*slot]).enumerate() {
            let fold = add(
                &binder.name,
                &Function::new(parameters.clone(), Code::under(&binder.ty, &arguments), search.part(position)),
            );
            arguments.extend(fold.map(|fold| Code::call(fold, &codes(&parameters), [])));
        }
        let ty = Code::family(family.id, &arguments);
        let body = Code::cross(Direction::Unrepr, &ty, &Code::pair(&plain.code(), &search.part(found.len())));
        let erased = |parameter: &Parameter| Parameter { mode: Mode::Ghost, ..parameter.clone() };
        add(
            "remember",
            &Function::new(
                header[..self.refinement.parameters()].iter().map(erased).chain([plain]).collect(),
                ty,
                body,
            ),
        );
        members
    }

    /// `(header.., plain) -> Option<D<header..>>`
    fn decide(&self) -> Option<Function> {
        let ((header, plain, found), family) = (self.signature(), &self.refinement.family);
        let (all, mut block) = (codes(&header), Block::default());
        let given: Vec<Code> =
            all.iter().enumerate().filter(|(it, _)| !found.contains(it)).map(|it| it.1.clone()).collect();
        let ty = Code::family(family.id, &all);
        let (mut results, mut slots) = (self.call(&mut block, &self.own, &given, &plain.code(), &ty), Slots::new(&all));
        let evidence = results.pop()?;
        for (slot, result) in found.iter().zip(results) {
            let (wanted, index) = (&family.arguments[*slot], type_of(&family.arguments[*slot]));
            let own = Value::variable("_".into(), Mode::Runtime, index.clone(), all.len());
            let scope = Frames::default().extend(family.arguments[..].into()).push(own.clone());
            slots.set(all.len(), result);
            let condition = Condition::new(self.kit, &Value::equation(index, own, wanted.clone()), &scope).ok()?;
            let same = self.require(&mut block, &condition, &slots, &ty);
            block.rewrite(same);
        }
        let refined = Code::cross(Direction::Unrepr, &ty, &Code::pair(&plain.code(), &evidence));
        Some(Function::new(
            [header, vec![plain]].concat(),
            self.kit.option(&ty),
            block.finish(self.option(&ty, Some(refined))),
        ))
    }
}
