//! Whether a value can stay encoded without making the program slower by more than a constant factor.
//!
//! Decoding, walking a list whose elements differ in size, and reading a field such as a text take time in proportion
//! to the value. That is no worse than decoding it at the start, as long as a recursion does it to each part at most
//! once.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::decoder::{Decoder, Decoders};
use crate::ir::flat::{Block, Exit, Module, Operation, Role, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::graph::Components;
use crate::ir::{Constructor, Head, Intrinsic, Mode};

/// The worst that any one path does with an encoded value and its parts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    #[default]
    Looks,
    /// It goes to a routine, which may pass it on any number of times.
    Passes,
    Walks,
    Decodes,
    /// It is better decoded where it is defined.
    Repeats,
}

/// A parameter that comes encoded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parameter {
    routine: RoutineId,
    position: usize,
    decoder: RoutineId,
}

pub struct Costs<'a> {
    decoders: &'a Decoders,
    routines: &'a [Rc<Routine>],
    /// These take no encoded argument.
    refused: &'a [RoutineId],
    is_recursive: Vec<bool>,
    /// By routine: whether a call can take longer the more bytes it is given.
    is_slow: Vec<bool>,
    known: HashMap<Parameter, Cost>,
    /// Those whose cost may still rise.
    unsettled: Vec<Parameter>,
}

impl<'a> Costs<'a> {
    pub fn new(module: &Module, decoders: &'a Decoders, routines: &'a [Rc<Routine>], refused: &'a [RoutineId]) -> Self {
        let Components { members, cyclic: is_recursive, .. } = Components::of(&module.calls(&module.reachable()));
        let mut is_slow = is_recursive.clone();
        for id in members.into_iter().flatten() {
            is_slow[id] = is_slow[id] || routines[id].body.has_step(&|step| takes_long(step, &routines[id], &is_slow));
        }
        Costs { decoders, routines, refused, is_recursive, is_slow, known: HashMap::new(), unsettled: Vec::new() }
    }

    /// The cost of one layer of a decoder, without the fields that it leaves encoded.
    fn layer(&self, decoder: RoutineId) -> Cost {
        let Decoder { routine, outcomes, .. } = &self.decoders[decoder];
        let is_put_off = |step: &Step| outcomes.iter().any(|outcome| outcome.put_off.contains(&step.results[0]));
        let is_slow = |step: &Step| takes_long(step, routine, &self.is_slow) && !is_put_off(step);
        if routine.body.has_step(&is_slow) { Cost::Walks } else { Cost::Looks }
    }

    /// Which of `root` and its parts can stay encoded.
    pub fn staying(&mut self, routine: RoutineId, root: Variable, decoder: RoutineId) -> Vec<Variable> {
        let mut all = self.measure(routine, root, decoder);
        if !self.unsettled.is_empty() {
            self.settle();
            all = self.measure(routine, root, decoder);
        }
        all.into_iter().filter(|(_, cost)| *cost < Cost::Repeats).map(|(variable, _)| variable).collect()
    }

    pub fn accepts(&mut self, routine: RoutineId, position: usize, decoder: RoutineId) -> bool {
        let parameter = Parameter { routine, position, decoder };
        self.of(parameter);
        self.settle();
        self.of(parameter) < Cost::Repeats
    }

    /// As far as it is known.
    fn of(&mut self, parameter: Parameter) -> Cost {
        let routine = &self.routines[parameter.routine.0];
        let is_plain = matches!(routine.parameters[parameter.position].1, Mode::Plain | Mode::Borrowed);
        let is_copyable = matches!(routine.role, Role::Ordinary | Role::Unfold);
        if !is_plain || !is_copyable || self.refused.contains(&parameter.routine) {
            return Cost::Repeats;
        }
        *self.known.entry(parameter).or_insert_with(|| {
            self.unsettled.push(parameter);
            Cost::Looks
        })
    }

    fn settle(&mut self) {
        let (mut next, mut has_risen) = (0, false);
        while let Some(&parameter) = self.unsettled.get(next) {
            let root = self.routines[parameter.routine.0].parameters[parameter.position].0;
            let cost = self.measure(parameter.routine, root, parameter.decoder)[0].1;
            has_risen |= self.known.insert(parameter, cost) != Some(cost);
            next += 1;
            if next == self.unsettled.len() && std::mem::take(&mut has_risen) {
                next = 0;
            }
        }
        self.unsettled.clear();
    }

    /// The cost of `root`, and then those of its parts.
    fn measure(&mut self, id: RoutineId, root: Variable, decoder: RoutineId) -> Vec<(Variable, Cost)> {
        let (routine, decoders) = (&self.routines[id.0], self.decoders);
        let mut family = HashMap::from([(root.0, decoder)]);
        routine.body.each_step(&mut |step| {
            if let Some(&whole) = step.operands.first().and_then(|first| family.get(&first.0)) {
                family.extend(parts(decoders, whole, step).into_iter().flatten().map(|(part, own)| (part.0, own)));
            }
        });
        // A value that the routine reads for itself is a new one in each call.
        let recurs = self.is_recursive[id.0] && routine.parameter_variables().contains(&root);
        let (after, parts) = (HashMap::new(), Vec::new());
        let mut walk = Walk { costs: self, family, recurs, after, parts };
        let own = walk.block(&routine.body).remove(&root.0).unwrap_or_default();
        [(root, own)].into_iter().chain(walk.parts).collect()
    }
}

/// In a decoder, the Rust code that gives a text is that which checks its UTF-8.
fn takes_long(step: &Step, routine: &Routine, is_slow: &[bool]) -> bool {
    match step.operation {
        Operation::Call(callee) => is_slow[callee.0],
        Operation::Extern(..) => routine.names[step.results[0]].head == Head::Str,
        _ => false,
    }
}

/// The encoded results of a step on an encoded first operand, with their decoders. `None` if the step needs it decoded.
pub fn parts(decoders: &Decoders, whole: RoutineId, step: &Step) -> Option<Vec<(Variable, RoutineId)>> {
    let constructor = match step.operation {
        Operation::Unpack(constructor) if constructor != Constructor::Snoc => constructor,
        _ if decoders[whole].elements.is_none() => return None,
        Operation::Intrinsic(Intrinsic::Length | Intrinsic::Encoding) => return Some(Vec::new()),
        Operation::Intrinsic(Intrinsic::Take | Intrinsic::Drop | Intrinsic::Resume) => {
            return Some(vec![(step.results[0], whole)]);
        }
        Operation::Intrinsic(Intrinsic::Index) => Constructor::Cons,
        _ => return None,
    };
    let fields = step.results.iter().zip(&decoders[whole].outcome(constructor)?.fields);
    Some(fields.filter_map(|(result, field)| Some((*result, field.decoder()?))).collect())
}

/// What is still to be done with each variable.
type Uses = BTreeMap<usize, Cost>;

/// It goes backwards.
struct Walk<'w, 'a> {
    costs: &'w mut Costs<'a>,
    /// The decoder of the root and of each of its parts.
    family: HashMap<usize, RoutineId>,
    recurs: bool,
    /// By label.
    after: HashMap<usize, Uses>,
    parts: Vec<(Variable, Cost)>,
}

impl Walk<'_, '_> {
    fn both(&self, first: Cost, second: Cost) -> Cost {
        let costly = if self.recurs { Cost::Walks } else { Cost::Decodes };
        if first.min(second) > Cost::Looks && first.max(second) >= costly { Cost::Repeats } else { first.max(second) }
    }

    fn add(&self, uses: &mut Uses, variable: Variable, cost: Cost) {
        if self.family.contains_key(&variable.0) {
            let later = uses.entry(variable.0).or_default();
            *later = self.both(*later, cost);
        }
    }

    fn block(&mut self, block: &Block) -> Uses {
        let mut uses = match &block.exit {
            Exit::Jump(label, _) => self.after[&label.0].clone(),
            _ => Uses::new(),
        };
        if let Exit::Match(_, branches) = &block.exit {
            for (variable, cost) in branches.iter().flat_map(|branch| self.block(&branch.body)) {
                uses.entry(variable).and_modify(|worst| *worst = cost.max(*worst)).or_insert(cost);
            }
        } else {
            block.exit.operands().iter().for_each(|operand| self.add(&mut uses, *operand, Cost::Decodes));
        }
        for statement in block.statements.iter().rev() {
            match statement {
                Statement::Step(step) => self.step(step, &mut uses),
                Statement::Scope(scope) => {
                    self.after.insert(scope.label.0, uses);
                    uses = self.block(&scope.body);
                }
            }
        }
        uses
    }

    fn step(&mut self, step: &Step, uses: &mut Uses) {
        for (position, &operand) in step.operands.iter().enumerate() {
            let Some(&decoder) = self.family.get(&operand.0) else { continue };
            let cost = match (&step.operation, parts(self.costs.decoders, decoder, step)) {
                (&Operation::Call(routine), _) => {
                    self.costs.of(Parameter { routine, position, decoder }).max(Cost::Passes)
                }
                (_, Some(parts)) => self.projection(step, decoder, parts, uses),
                (_, None) => Cost::Decodes,
            };
            // What cannot stay encoded further on is decoded here.
            self.add(uses, operand, cost.min(Cost::Decodes));
        }
    }

    /// The parts do not overlap, so the worst of them counts.
    fn projection(
        &mut self,
        step: &Step,
        whole: RoutineId,
        parts: Vec<(Variable, RoutineId)>,
        uses: &mut Uses,
    ) -> Cost {
        let start = self.parts.len();
        self.parts.extend(parts.iter().map(|(part, _)| (*part, uses.remove(&part.0).unwrap_or_default())));
        let worst = self.parts[start..].iter().map(|(_, cost)| *cost).max().unwrap_or_default();
        match (&step.operation, &self.costs.decoders[whole].elements) {
            (&Operation::Intrinsic(intrinsic), Some(elements)) if elements.must_walk(intrinsic) => {
                // Its result is the part that it has walked, so that is what must be decoded.
                if intrinsic == Intrinsic::Take && self.both(worst, Cost::Walks) == Cost::Repeats {
                    self.parts[start].1 = Cost::Repeats;
                    return Cost::Decodes;
                }
                worst.max(Cost::Walks)
            }
            (Operation::Unpack(_) | Operation::Intrinsic(Intrinsic::Index), _) => worst.max(self.costs.layer(whole)),
            _ => worst,
        }
    }
}
