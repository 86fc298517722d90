//! Borrow inference. A parameter is borrowed unless the routine keeps it or can reuse its memory.
//!
//! One that is only ever put in a box is passed in that box, so a helper such as a smart constructor shares subtrees.

use super::{Usage, is_projection, usage};
use crate::ir::flat::{Block, Exit, Module, Operation, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::graph::Components;
use crate::ir::{Constructor, Head, Intrinsic, Layouts, Mode, Type};

pub(super) struct Plans {
    /// The parameters of each routine.
    pub calls: Vec<Vec<Need>>,
    routines: Vec<Vec<Need>>,
}

/// What is known of a variable. Each part only ever rises.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Need {
    demand: Demand,
    /// It does not come from a borrowed parameter alone, so it cannot be borrowed across a jump.
    is_local: bool,
    /// It is, or stands for, a parameter that is better borrowed whatever is done with it.
    stays_borrowed: bool,
    /// Something keeps it in a box.
    wants_box: bool,
    /// Something keeps it, or supplies it, with no box.
    wants_value: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    #[default]
    Read,
    /// A closure keeps it. That is no reason to take apart the value that it comes from.
    Captured,
    Kept,
}

impl Need {
    /// What an operation needs of an operand that it keeps.
    fn of(usage: Usage) -> Need {
        Need { wants_box: usage == Usage::Boxed, wants_value: usage != Usage::Boxed, ..Need::default() }
    }

    /// How a parameter of a routine or of a label takes its argument.
    pub fn usage(self) -> Usage {
        match self {
            Need { is_local: false, .. } => Usage::Read,
            Need { wants_box: true, wants_value: false, .. } => Usage::Boxed,
            _ => Usage::Owned,
        }
    }

    pub fn is_demanded(self) -> bool {
        self.demand > Demand::Read
    }
}

impl Plans {
    pub fn new(module: &Module, layouts: &Layouts) -> Plans {
        let reachable = module.reachable();
        let components = Components::of(&module.calls(&reachable));
        let mut plans = Plans { calls: vec![Vec::new(); module.routines.len()], routines: Vec::new() };
        plans.routines.resize(plans.calls.len(), Vec::new());
        // Rust calls these with values as they are.
        let mut exposed = vec![false; plans.calls.len()];
        module.entries.iter().for_each(|(_, id)| exposed[id.0] = true);
        for &id in &reachable {
            module[id].body.each_step(&mut |step| {
                if let Operation::Closure(target) = step.operation {
                    exposed[target.0] = true;
                }
            });
        }
        for id in reachable {
            let (routine, needs) = (&module[id], &mut plans.routines[id.0]);
            // A number that is lent is two words that need no drop, which is what a recursive call does best with.
            let is_lent = |ty: &Type| components.cyclic[id.0] && ty.head == Head::Nat;
            needs.extend(routine.names.types.iter().map(|ty| Need { stays_borrowed: is_lent(ty), ..Need::default() }));
            for &(parameter, mode) in &routine.parameters {
                needs[parameter.0].stays_borrowed |= mode == Mode::Borrowed;
                if mode == Mode::Once {
                    needs[parameter.0] = Need { demand: Demand::Kept, is_local: true, ..Need::default() };
                }
                needs[parameter.0].wants_value = exposed[id.0];
            }
            plans.calls[id.0] = vec![Need::default(); routine.parameters.len()];
        }
        for members in &components.members {
            let mut raise = |id: usize| plans.raise(&module.routines[id], id, components.cyclic[id], layouts);
            while members.iter().fold(false, |changed, &id| raise(id) | changed) {}
        }
        plans
    }

    pub fn need(&self, routine: RoutineId, variable: Variable) -> Need {
        self.routines[routine.0][variable.0]
    }

    /// One pass over a routine. Says whether it learned anything.
    fn raise(&mut self, routine: &Routine, id: usize, is_recursive: bool, layouts: &Layouts) -> bool {
        let needs = &mut self.routines[id];
        if needs.is_empty() {
            return false;
        }
        let (before, mut built, mut advanced) = (needs.clone(), Vec::new(), vec![false; needs.len()]);
        routine.body.each_step(&mut |step| {
            if matches!(step.operation, Operation::Construct(_)) && !step.operands.is_empty() {
                built.push(routine.names[step.results[0]].head);
            } else if step.operation == Operation::Intrinsic(Intrinsic::Drop) {
                advanced[step.operands[0].0] = routine.names[step.operands[0]].head == Head::Bytes;
            }
        });
        built.dedup();
        let labels = vec![&[][..]; routine.names.labels];
        Pass { is_recursive, routine, layouts, calls: &self.calls, needs, labels, built, advanced }
            .block(&routine.body);
        for (position, &(parameter, _)) in routine.parameters.iter().enumerate() {
            let need = &mut needs[parameter.0];
            need.is_local = need.is_demanded();
            self.calls[id][position] = *need;
        }
        before != *needs
    }
}

/// Whether the type has a Rust type in it, of which nothing says what a clone costs.
fn is_foreign(ty: &Type) -> bool {
    ty.mentions(&mut |head| matches!(head, Head::Parameter(_) | Head::Extern(_)))
}

struct Pass<'a> {
    is_recursive: bool,
    routine: &'a Routine,
    layouts: &'a Layouts<'a>,
    calls: &'a [Vec<Need>],
    needs: &'a mut [Need],
    labels: Vec<&'a [Variable]>,
    /// The heads of the values that the routine builds.
    built: Vec<Head>,
    /// For each variable, whether it is bytes whose front is dropped somewhere.
    advanced: Vec<bool>,
}

impl<'a> Pass<'a> {
    fn demand(&mut self, variable: Variable, demand: Demand) {
        let need = &mut self.needs[variable.0];
        if !need.stays_borrowed && !self.layouts.is_copy(&self.routine.names[variable]) {
            need.demand = need.demand.max(demand);
        }
    }

    /// Notes that the variable is kept as `taker` keeps its own value.
    fn keep(&mut self, variable: Variable, demand: Demand, taker: Need) {
        self.demand(variable, demand);
        self.needs[variable.0].wants_box |= taker.wants_box;
        self.needs[variable.0].wants_value |= taker.wants_value;
    }

    /// Supply flows forwards through a block, and demand flows back.
    fn block(&mut self, block: &'a Block) {
        for statement in &block.statements {
            match statement {
                Statement::Step(step) => self.supply(step),
                Statement::Scope(scope) => {
                    self.labels[scope.label.0] = &scope.results;
                    self.block(&scope.body);
                }
            }
        }
        match &block.exit {
            Exit::Return(value) => self.keep(*value, Demand::Kept, Need::of(Usage::Owned)),
            Exit::Jump(label, arguments) => self.pass(self.labels[label.0], arguments),
            Exit::Match(_, branches) => branches.iter().for_each(|branch| self.block(&branch.body)),
            Exit::Loop(cases, arguments) => {
                for (parameter, argument) in cases[0].parameters.iter().zip(arguments) {
                    self.needs[parameter.0].stays_borrowed = self.needs[argument.0].stays_borrowed;
                }
                for case in cases {
                    self.labels[case.label.0] = &case.parameters;
                    case.parameters.iter().for_each(|parameter| self.needs[parameter.0].wants_value = true);
                }
                cases.iter().for_each(|case| self.block(&case.body));
                self.pass(&cases[0].parameters, arguments);
            }
            Exit::Unreachable => {}
        }
        for step in block.steps().rev() {
            self.consume(step);
        }
    }

    fn supply(&mut self, step: &Step) {
        let is_local = match &step.operation {
            Operation::Literal(literal) => literal.small_nat().is_none(),
            operation => !is_projection(operation) || self.needs[step.operands[0].0].is_local,
        };
        step.results.iter().for_each(|result| self.needs[result.0].is_local |= is_local);
    }

    fn pass(&mut self, parameters: &[Variable], arguments: &[Variable]) {
        for (parameter, &argument) in parameters.iter().zip(arguments) {
            let need = self.needs[parameter.0];
            if need.is_demanded() || self.needs[argument.0].is_local || need.is_local {
                self.needs[parameter.0].is_local = true;
                self.keep(argument, need.demand.max(Demand::Captured), need);
            }
        }
    }

    fn consume(&mut self, step: &Step) {
        if is_projection(&step.operation) {
            if step.results.iter().enumerate().any(|(position, &part)| self.is_worth_owning(step, position, part)) {
                self.demand(step.operands[0], Demand::Kept);
            }
            return;
        }
        for (position, &operand) in step.operands.iter().enumerate() {
            let usage = usage(step, position, self.calls, self.layouts);
            match step.operation {
                _ if !usage.keeps() => {}
                // One clone for the closure costs less than one for every call on the way to it.
                Operation::Closure(_) if self.is_recursive && !is_foreign(&self.routine.names[operand]) => {
                    self.keep(operand, Demand::Read, Need::of(usage))
                }
                Operation::Closure(_) => self.keep(operand, Demand::Captured, Need::of(usage)),
                Operation::Call(callee) => self.keep(operand, Demand::Kept, self.calls[callee.0][position]),
                _ => self.keep(operand, Demand::Kept, Need::of(usage)),
            }
        }
    }

    /// Whether the use of this part is a reason to own the whole. Walking a shared structure by value counts a
    /// reference at every step, so one that is only searched stays borrowed and its find is cloned.
    fn is_worth_owning(&self, step: &Step, position: usize, part: Variable) -> bool {
        // A split cannot work in place.
        if step.operation == Operation::Split {
            return false;
        }
        let (whole, ty) = (&self.routine.names[step.operands[0]], &self.routine.names[part]);
        let is_kept = self.needs[part.0].demand == Demand::Kept;
        let Operation::Unpack(constructor) = step.operation else {
            // Of bytes that are cut in two, one half is cloned in any case.
            let is_half = step.operation == Operation::Intrinsic(Intrinsic::Take) && self.advanced[step.operands[0].0];
            return is_kept && ty == whole && !is_half;
        };
        if !self.layouts.has_spine(whole) {
            return is_kept && ty.head != Head::Nat;
        }
        let is_boxed = self.layouts.is_boxed(constructor, position);
        let is_spine = is_boxed || (matches!(constructor, Constructor::Cons | Constructor::Snoc) && ty == whole);
        let is_rebuilt = self.built.contains(&whole.head);
        (is_boxed && is_rebuilt) || (is_kept && (is_spine || is_foreign(ty) || (is_rebuilt && ty.head != Head::Nat)))
    }
}
