//! The way back from a plain value: `D::decide`, and where the indices are folds, each of those and `D::remember`.
//!
//! All rest on one function, which is given some of the indices and finds the others, with the evidence.

use super::pairing::{Case, Refinement, Role};
use super::schedule::{Task, Wrapping, schedule};
use crate::derivation::Member;
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Arm, Code, Local, Parameter, codes};
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::kit::{Function, Kit};
use crate::elaborate::derive::template::{Slots, type_of};
use crate::kernel::*;

/// With more indices, only all or none of them are given.
const MOST_CHOICES: usize = 4;

/// The function `(parameters.., given indices.., plain) -> (found indices.., evidence)`, in an `Option` if it can fail.
struct Search<'a, 's> {
    kit: &'a Kit<'s>,
    refinement: &'a Refinement,
    id: GlobalId,
    is_given: Vec<bool>,
    can_fail: bool,
}

impl Refinement {
    pub fn members(&self, kit: &Kit) -> Derived<Vec<Member>> {
        let count = self.family.indices().len();
        let mut choices: Vec<Vec<bool>> = match count <= MOST_CHOICES {
            true => {
                (0..1usize << count).map(|choice| (0..count).map(|index| choice >> index & 1 == 1).collect()).collect()
            }
            false => vec![vec![false; count], vec![true; count]],
        };
        choices.sort_by_key(|choice| choice.iter().filter(|is_given| **is_given).count());
        for is_given in choices {
            let tasks: Option<Vec<_>> = self.cases.iter().map(|case| schedule(kit, self, case, &is_given)).collect();
            let Some(tasks) = tasks else { continue };
            let can_fail = is_given.contains(&true) || tasks.iter().flatten().any(Task::can_fail);
            let search = Search { kit, refinement: self, id: kit.reserve(), is_given, can_fail };
            // The kernel has the last word on whether all that the search needs exists at run time.
            if kit.define(search.id, "search", &search.function(&tasks)).is_ok() {
                return Ok(search.members());
            }
        }
        Ok(Vec::new())
    }
}

impl Search<'_, '_> {
    /// The header, the plain value, and the positions in the header of what the search finds.
    fn signature(&self) -> (Vec<Parameter>, Parameter, Vec<usize>) {
        let mut header = Parameter::open(&self.refinement.family.data().header, &[]);
        for (parameter, variable) in header.iter_mut().zip(&self.refinement.family.arguments) {
            parameter.implicit = self.kit.machine.is_irrelevant(&type_of(variable));
            parameter.mode = if parameter.implicit { Mode::Ghost } else { Mode::Runtime };
        }
        let plain = Parameter::new("plain", &Slots::new(&codes(&header)).fill(&self.refinement.plain_type));
        let found =
            (self.refinement.parameters()..).zip(&self.is_given).filter(|(_, given)| !**given).map(|it| it.0).collect();
        (header, plain, found)
    }

    /// What the search finds, at these arguments.
    fn found_type(&self, arguments: &[Code], plain: &Code) -> Code {
        let (mut arguments, mut header, mut found) = (arguments.iter().cloned(), Vec::new(), Vec::new());
        let is_given = std::iter::repeat_n(&true, self.refinement.parameters()).chain(&self.is_given);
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

    fn function(&self, tasks: &[Vec<Task>]) -> Function {
        let (header, plain, found) = self.signature();
        let given: Vec<Parameter> =
            header.iter().enumerate().filter(|(it, _)| !found.contains(it)).map(|it| it.1.clone()).collect();
        let ty = self.found_type(&codes(&given), &plain.code());
        let arm = |(constructor, (case, tasks)): (usize, (&Case, &Vec<Task>))| {
            self.arm(constructor, case, tasks, &codes(&header), &ty)
        };
        let arms = self.refinement.cases.iter().zip(tasks).enumerate().map(arm).collect();
        let body = plain.code().cases(Subject::Data(self.refinement.plain), arms, None);
        Function::new([given, vec![plain]].concat(), if self.can_fail { self.kit.option(&ty) } else { ty }, body)
    }

    /// Goes on only if the condition holds, and returns its proof. `ty` is in the block's `Option`.
    fn require(&self, block: &mut Block, condition: &Condition, slots: &Slots, ty: &Code) -> Code {
        let passed =
            block.require(self.kit, &self.kit.option(ty), condition.test(self.kit, slots), self.option(ty, None));
        block.ghost(condition.sound(self.kit, slots, &passed))
    }

    /// Calls the search, and goes on only if it succeeds. Returns the indices that it found, and then the evidence.
    fn call(&self, block: &mut Block, arguments: &[Code], plain: &Code, ty: &Code) -> Vec<Code> {
        let (mut result, fields) = (
            Code::call(self.id, arguments, [plain]),
            Local::several(self.is_given.iter().filter(|it| !**it).count() + 1),
        );
        if self.can_fail {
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

    fn arm(&self, constructor: usize, case: &Case, tasks: &[Task], header: &[Code], ty: &Code) -> Arm {
        let (mut block, mut slots, parameters) =
            (Block::default(), Slots::new(header), &header[..self.refinement.parameters()]);
        let (plain, mut evidence) = (Local::several(case.slots.end), Slots::default());
        for task in tasks {
            match task {
                Task::Match(finding) => finding.test(&mut block, &mut slots, &self.option(ty, None)),
                Task::Compare(condition) => {
                    let same = self.require(&mut block, condition, &slots, ty);
                    block.rewrite(same);
                }
                Task::Prove { slot, condition } => slots.set(*slot, self.require(&mut block, condition, &slots, ty)),
                Task::Keep { slot, plain: first, layers } => {
                    let mut value = plain[*slot].code();
                    for (layer, inner) in layers.iter().zip(*first..) {
                        slots.set(inner, value.clone());
                        value = match layer {
                            Wrapping::Represented(outer) => Code::cross(Direction::Unrepr, &slots.fill(outer), &value),
                            Wrapping::Subset(outer, condition) => {
                                Code::pair(&value, &self.require(&mut block, condition, &slots, ty))
                                    .typed(&slots.fill(outer))
                            }
                        };
                    }
                    slots.set(*slot, value);
                }
                Task::Recurse { slot, given, found } => {
                    let mut results =
                        self.call(&mut block, &[parameters, &slots.fill_all(given)].concat(), &plain[*slot].code(), ty);
                    results.pop().into_iter().for_each(|proof| evidence.set(*slot, proof));
                    results.into_iter().zip(*found..).for_each(|(index, slot)| slots.set(slot, index));
                }
            }
        }
        let (mut arguments, mut fields) = (parameters.to_vec(), Vec::new());
        for (slot, field) in case.slots.clone().zip(&case.fields) {
            match field.role {
                Role::Recursive(_) => arguments.extend([plain[slot].code(), evidence.get(slot)]),
                _ => arguments.push(slots.get(slot)),
            }
            fields.extend((!matches!(field.role, Role::Erased)).then(|| plain[slot].clone()));
        }
        let indices = case
            .indices
            .iter()
            .zip(&self.is_given)
            .filter(|(_, given)| !**given)
            .map(|(index, _)| case.fill(self.kit, &slots, index));
        let found =
            Code::tuple(indices.chain([Code::construct(self.refinement.evidence, constructor, arguments)]).collect());
        Arm {
            constructor,
            fields,
            body: block.finish(if self.can_fail { self.option(ty, Some(found)) } else { found }),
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
        if self.can_fail {
            return members;
        }
        let (header, plain, found) = self.signature();
        let parameters = [&header[..self.refinement.parameters()], std::slice::from_ref(&plain)].concat();
        let (search, mut arguments) =
            (Code::call(self.id, &codes(&parameters), []), codes(&header[..self.refinement.parameters()]));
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
        let (mut results, mut slots) = (self.call(&mut block, &given, &plain.code(), &ty), Slots::new(&all));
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
