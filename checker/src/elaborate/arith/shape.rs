//! Reduction that stops at arithmetic.
//!
//! The machine's own would unfold `a / 2` into its definition, and inside `if a < b` would turn that very comparison
//! into `true`. This one takes the same steps, but leaves a primitive as it is written and shows both sides of an `if`.

use super::site::Site;
use crate::kernel::arith::Sort;
use crate::kernel::*;
use std::rc::Rc;

/// For one hypothesis or goal.
const STEPS: usize = 20_000;
const CLOSED_CALL_STEPS: u64 = 200_000;

pub enum Shape {
    /// A numeral, a constructor or a tuple.
    Built(Value),
    Operation {
        function: GlobalId,
        operation: Primitive,
        call: Value,
    },
    Conditional(Conditional),
    /// It is in normal form, if that was cheap to reach.
    Stuck(Value),
}

pub struct Conditional {
    pub condition: Value,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    pub when: ConstructorId,
    pub value: Value,
    /// It may hold proofs that check only where the condition is known.
    pub is_guarded: bool,
}

impl Arm {
    pub fn otherwise(&self) -> ConstructorId {
        ConstructorId { index: 1 - self.when.index, ..self.when }
    }
}

impl Conditional {
    fn map(mut self, change: impl Fn(Value) -> Value) -> Shape {
        self.arms.iter_mut().for_each(|arm| arm.value = change(arm.value.clone()));
        Shape::Conditional(self)
    }
}

/// Something met on the way, which may tell more.
pub enum Lead {
    /// A field of it was taken, and its other fields may be proofs.
    Whole(Value),
    /// Its function may have a lemma.
    Call(Value),
    /// Matching on it would let reduction go on.
    Obstacle(Value),
}

pub struct Stepper<'s, 'a> {
    site: &'s Site<'s, 'a>,
    steps_left: usize,
    pub leads: Vec<Lead>,
    /// Arithmetic on which a match went one way, perhaps only because a branch has learned its value.
    pub decided: Vec<Value>,
}

enum Step {
    Next(Value),
    Done(Shape),
    Stuck,
}

impl<'s, 'a> Stepper<'s, 'a> {
    pub fn new(site: &'s Site<'s, 'a>) -> Stepper<'s, 'a> {
        Stepper { site, steps_left: STEPS, leads: Vec::new(), decided: Vec::new() }
    }

    pub fn refill(&mut self) {
        self.steps_left = STEPS;
    }

    /// `None` if the steps run out.
    pub fn shape(&mut self, value: &Value) -> Option<Shape> {
        // The call of a recursive function whose body has yet to get past a match on data.
        let mut recursing = None;
        let mut current = value.clone();
        loop {
            self.steps_left = self.steps_left.checked_sub(1).filter(|_| self.site.machine.spend(1))?;
            match self.step(&current, &mut recursing)? {
                Step::Next(next) => current = next,
                Step::Done(shape) => return Some(shape),
                Step::Stuck => {
                    let normal = self.site.machine.whnf_with(value, Effort::Brief).unwrap_or(current);
                    return Some(if normal.is_canonical() { Shape::Built(normal) } else { Shape::Stuck(normal) });
                }
            }
        }
    }

    fn step(&mut self, written: &Value, recursing: &mut Option<Value>) -> Option<Step> {
        let machine = self.site.machine;
        let value = machine.resolve(written);
        let next = |value: Option<Value>| value.map_or(Step::Stuck, Step::Next);
        Some(match value.kind() {
            _ if value.is_canonical() => Step::Done(Shape::Built(value)),
            _ if value.as_call().is_some() => self.step_call(value, recursing),
            ValueKind::Variable(variable) => next(variable.definition.clone().or_else(|| machine.assumed(&value))),
            ValueKind::Apply(function, arguments) => {
                let head = machine.whnf_with(function, Effort::Brief);
                let head = head.filter(|head| matches!(head.kind(), ValueKind::Lambda(..) | ValueKind::Global(..)));
                next(head.map(|head| machine.apply(&head, arguments.clone())))
            }
            ValueKind::Project(whole, field) => self.step_projection(whole, *field)?,
            ValueKind::Match { scrutinee, cases, frames } => self.step_match(scrutinee, cases, frames, recursing)?,
            _ => Step::Stuck,
        })
    }

    fn step_call(&mut self, call: Value, recursing: &mut Option<Value>) -> Step {
        let machine = self.site.machine;
        let Some((function, ..)) = call.as_call() else { return Step::Stuck };
        let Some(declaration) = machine.declaration(function) else { return Step::Stuck };
        if let (Role::Primitive { operation, .. }, ValueKind::Apply(..)) = (declaration.role(), call.kind()) {
            return Step::Done(Shape::Operation { function, operation, call });
        }
        self.leads.push(Lead::Call(call.clone()));
        *recursing = declaration.definition().filter(|definition| definition.recursive).map(|_| call.clone());
        if recursing.is_some() && self.is_closed(&call) {
            let normal = machine.probe(CLOSED_CALL_STEPS, || machine.whnf(&call)).filter(Value::is_canonical);
            return normal.map_or(Step::Stuck, Step::Next);
        }
        machine.unfold(&call).map_or(Step::Stuck, Step::Next)
    }

    fn is_closed(&self, value: &Value) -> bool {
        let is_free = |part: &Value| part.as_variable().is_some_and(|variable| variable.definition.is_none());
        self.site.machine.briefly(|| self.site.machine.contains(value, &is_free)) == Some(false)
    }

    fn step_projection(&mut self, whole: &Value, field: usize) -> Option<Step> {
        let machine = self.site.machine;
        let shape = self.shape(whole)?;
        // A word that is built from a number tells no more than the number does.
        let is_word = |built: &Value| match built.kind() {
            ValueKind::Construct(id, _) => Sort::of(machine.environment, id.data) == Some(Sort::Word),
            _ => false,
        };
        if !matches!(&shape, Shape::Built(built) if is_word(built)) {
            self.leads.push(Lead::Whole(whole.clone()));
        }
        Some(match shape {
            Shape::Built(built) => Step::Next(machine.fields(&built)?.get(field)?.clone()),
            Shape::Conditional(conditional) => Step::Done(conditional.map(|arm| machine.project(&arm, field))),
            Shape::Operation { .. } | Shape::Stuck(_) => Step::Stuck,
        })
    }

    fn step_match(
        &mut self,
        scrutinee: &Value,
        cases: &Rc<Match>,
        frames: &Frames,
        recursing: &mut Option<Value>,
    ) -> Option<Step> {
        let machine = self.site.machine;
        let select = |scrutinee: &Value| machine.briefly(|| machine.select(scrutinee, cases, frames)).flatten();
        let Subject::Data(data) = cases.subject else { return Some(select(scrutinee).map_or(Step::Stuck, Step::Next)) };
        if Sort::of(machine.environment, data) == Some(Sort::Truth) {
            return Some(match select(scrutinee) {
                Some(body) => {
                    self.decided.push(scrutinee.clone());
                    Step::Next(body)
                }
                // Each `if` of a recursive function would reveal another.
                None if recursing.is_some() => Step::Stuck,
                None => Step::Done(Shape::Conditional(self.conditional(scrutinee, data, cases, frames))),
            });
        }
        let known = match self.shape(scrutinee)? {
            // The arms stay calls, so that they are recognised where they occur elsewhere.
            Shape::Conditional(conditional) if let Some(call) = recursing => {
                let ValueKind::Apply(function, arguments) = call.kind() else { return Some(Step::Stuck) };
                let Some(position) = arguments.iter().position(|it| it.is(scrutinee)) else { return Some(Step::Stuck) };
                let around = |arm| {
                    let mut arguments = arguments.to_vec();
                    arguments[position] = arm;
                    machine.apply(function, arguments.into())
                };
                return Some(Step::Done(conditional.map(around)));
            }
            Shape::Conditional(conditional) => {
                let around = |scrutinee| ValueKind::Match { scrutinee, cases: cases.clone(), frames: frames.clone() };
                return Some(Step::Done(conditional.map(|arm| Value::new(around(arm)))));
            }
            Shape::Built(built) => built,
            Shape::Operation { .. } | Shape::Stuck(_) => scrutinee.clone(),
        };
        let body = select(&known);
        match body {
            Some(_) if known.is_canonical() => {}
            Some(_) => self.decided.push(known),
            None if recursing.is_some() => {}
            None => self.leads.push(Lead::Obstacle(known)),
        }
        *recursing = None;
        Some(body.map_or(Step::Stuck, Step::Next))
    }

    fn conditional(&self, condition: &Value, data: GlobalId, cases: &Match, frames: &Frames) -> Conditional {
        let arm = |index| {
            let body = cases.branch(index).map(|branch| &branch.body).or(cases.default.as_ref())?;
            let value = self.site.machine.evaluate(body, frames);
            Some(Arm {
                when: ConstructorId { data, index },
                value,
                is_guarded: relies_on_context(&self.site.filled(body, frames)),
            })
        };
        Conditional { condition: condition.clone(), arms: (0..2).filter_map(arm).collect() }
    }
}

/// Whether the term has a `refl`, other than that of a literal, or a hole that may become one.
pub fn relies_on_context(term: &Term) -> bool {
    let is_literal = |number: &Term| matches!(number.kind(), TermKind::Numeral { base: None, .. });
    match term.kind() {
        TermKind::Refl | TermKind::Hole(..) => true,
        TermKind::Construct(_, fields) if fields.len() == 2 && is_literal(&fields[0]) => false,
        _ => {
            let mut found = false;
            term.visit(&mut |child, _| found = found || relies_on_context(child));
            found
        }
    }
}
