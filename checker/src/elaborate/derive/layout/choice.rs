//! A type that is computed from values, such as `Body(kind)`. It is stored as whichever type those choose.
//!
//! Its plan has a variant for each outcome, whose one field is the whole value. Where other plans look at a tag or at
//! the value, its functions repeat the matches on which the type waits, and in each branch the type then computes.

use super::Planner;
use super::composite::Generic;
use super::plan::{Form, Plan, Selector, Size};
use super::variant::Planned;
use crate::elaborate::derive::code::{Arm, Code, Local};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::{Slots, Template};
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;

/// The matches that lead to each outcome. The fields that they bind are further slots.
pub enum Choice {
    Outcome(usize),
    Split { scrutinee: Template, ty: Template, subject: Subject, cases: Vec<Case> },
}

pub struct Case {
    constructor: usize,
    arity: usize,
    rest: Choice,
}

/// A type that the matches lead to, with the variables that they bound.
struct Outcome {
    scope: Frames,
    ty: Value,
}

/// The match that a type waits for, and whether a recursive function stands in the way.
fn wait(machine: &Machine, ty: &Value) -> Option<(Value, bool)> {
    let (mut stuck, mut recurses) = (machine.whnf(ty), false);
    while machine.spend(1) {
        if let ValueKind::Match { .. } = stuck.kind() {
            return Some((stuck, recurses));
        }
        recurses |= machine.declaration(stuck.as_call()?.0)?.definition()?.recursive;
        stuck = machine.whnf(&machine.unfold(&stuck)?);
    }
    None
}

/// Whether the type waits for a match.
pub fn is_computed(machine: &Machine, ty: &Value) -> bool {
    wait(machine, ty).is_some()
}

/// Whether the type waits for a match, and is a proposition whichever way that goes.
pub fn is_computed_proposition(kit: &Kit, ty: &Value, scope: &Frames) -> bool {
    let mut outcomes = Vec::new();
    is_computed(&kit.machine, ty)
        && Choice::new(kit, ty, scope, &mut outcomes).is_ok()
        && outcomes.iter().all(|outcome| kit.machine.is_proposition(&outcome.ty))
}

fn refusal(kit: &Kit, ty: &Value, scope: &Frames, reason: &str) -> Refusal {
    Refusal::because(format!("`{}` {reason}", kit.show(ty, scope)))
}

impl Choice {
    fn new(kit: &Kit, ty: &Value, scope: &Frames, outcomes: &mut Vec<Outcome>) -> Derived<Choice> {
        match wait(&kit.machine, ty) {
            Some((_, true)) => {
                Err(refusal(kit, ty, scope, "is computed by recursion; use a `Vect`, or another indexed family"))
            }
            Some((waiting, false)) => Choice::split(kit, &waiting, scope, outcomes),
            None => {
                outcomes.push(Outcome { scope: scope.clone(), ty: kit.machine.whnf(ty) });
                Ok(Choice::Outcome(outcomes.len() - 1))
            }
        }
    }

    /// Repeats the match `waiting`.
    fn split(kit: &Kit, waiting: &Value, scope: &Frames, outcomes: &mut Vec<Outcome>) -> Derived<Choice> {
        let (machine, unclear) = (&kit.machine, || refusal(kit, waiting, scope, "has cases that cannot be listed"));
        let ValueKind::Match { scrutinee, cases: own, frames } = waiting.kind() else { return Err(unclear()) };
        let plain = if let Subject::Data(data) = own.subject { Some(Value::global(data)) } else { None };
        let split = machine.type_of(scrutinee).or(plain).and_then(|ty| machine.split(scrutinee.clone(), &ty));
        let (split, mut cases) = (split.ok_or_else(unclear)?, Vec::new());
        for constructor in 0..split.constructors() {
            let opened = machine.open(&split, constructor, &[], false, scope.size());
            let Some(learned) = machine.learn(&split, &opened, Effort::Brief) else { continue };
            let scope = scope.extend(opened.fields.clone());
            let rest = machine.assuming(learned, || {
                let branch = machine.resolve(&machine.select(scrutinee, own, frames).ok_or_else(unclear)?);
                match branch.kind() {
                    // Computing would step over it, and miss what it teaches, such as that a number is the pattern's.
                    ValueKind::Match { cases, .. } if cases.subject == Subject::Equation => {
                        Choice::split(kit, &branch, &scope, outcomes)
                    }
                    _ => Choice::new(kit, &branch, &scope, outcomes),
                }
            })?;
            cases.push(Case { constructor, arity: opened.fields.len(), rest });
        }
        let [scrutinee, ty] = [scrutinee, &split.ty].map(|value| Template::quote(machine, value, scope));
        Ok(Choice::Split { scrutinee: scrutinee?, ty: ty?, subject: own.subject, cases })
    }

    /// The matches. `body` is given the number of an outcome, and the header with what the matches bound.
    pub fn code(&self, header: &[Code], body: &dyn Fn(usize, &[Code]) -> Code) -> Code {
        let (scrutinee, subject, cases) = match self {
            Choice::Outcome(number) => return body(*number, header),
            Choice::Split { scrutinee, ty, subject, cases } => {
                let slots = Slots::new(header);
                (slots.fill(scrutinee).typed(&slots.fill(ty)), subject, cases)
            }
        };
        let arm = |case: &Case| {
            let fields = Local::several(case.arity);
            let header: Vec<Code> = header.iter().cloned().chain(fields.iter().map(Local::code)).collect();
            Arm { constructor: case.constructor, body: case.rest.code(&header, body), fields }
        };
        match subject {
            Subject::Equation => scrutinee.erased_case(*subject, cases.first().map(arm)),
            _ => scrutinee.cases(*subject, cases.iter().map(arm).collect(), None),
        }
    }
}

impl Planner<'_, '_> {
    pub fn plan_choice(&self, generic: &Generic) -> Derived<Plan> {
        let (kit, mut outcomes) = (self.kit, Vec::new());
        let choice = Choice::new(kit, &generic.ty, &generic.scope, &mut outcomes)?;
        let is_proof = outcomes.iter().all(|outcome| kit.machine.is_proposition(&outcome.ty));
        let field = Binder::new("_".into(), if is_proof { Mode::Ghost } else { Mode::Runtime }, Term::variable(0));
        let plan = |Outcome { scope, ty }| {
            let binders = Binders::new([field.clone()].into(), Frames::default().push(ty));
            let alone =
                Generic { scope, ty: Value::new(ValueKind::TupleType(binders)), data: None, indices: Vec::new() };
            self.variant(&alone, self.open(&alone, 0), None)
        };
        let planned: Vec<Planned> = outcomes.into_iter().map(plan).collect::<Derived<_>>()?;
        let variants: Vec<_> = planned.into_iter().map(|planned| planned.variant).collect();
        let least = variants.iter().map(|variant| variant.size.least.clone()).min().unwrap_or_default();
        let size = if !self.raw().is_flat() {
            Size::Fixed { size: self.packed_size(&variants)?, is_total: false }
        } else if variants.iter().all(|variant| variant.size.is_exact && variant.size.least == least) {
            Size::Fixed { size: least, is_total: false }
        } else {
            Size::Measured { least, left: kit.reserve(), skips: kit.reserve() }
        };
        Ok(Plan {
            name: "choice".into(),
            header: generic.header(&kit.machine)?,
            ty: Template::quote(&kit.machine, &generic.ty, &generic.scope)?,
            form: Form::Computed { choice, is_proof },
            parameters: Vec::new(),
            variants,
            selector: Selector::Index,
            by_index: None,
            size,
            is_list: false,
        })
    }
}
