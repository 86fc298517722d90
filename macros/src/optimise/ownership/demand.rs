//! Borrow inference. A parameter is borrowed unless the routine keeps it or can reuse its memory.

use super::{is_projection, usage};
use crate::ir::flat::{Block, Exit, Module, Operation, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::graph::Components;
use crate::ir::{Constructor, Head, Layouts, Mode, Type};

pub(super) struct Plans {
    /// For each routine, which parameters are owned.
    pub owned: Vec<Vec<bool>>,
    routines: Vec<Vec<Need>>,
}

/// What is known of a variable. Each part only ever rises.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Need {
    demand: Demand,
    /// It does not come from a borrowed parameter alone, so it cannot be borrowed across a jump.
    pub is_local: bool,
    /// It is, or stands for, a parameter that is better borrowed whatever is done with it.
    stays_borrowed: bool,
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
    pub fn is_demanded(self) -> bool {
        self.demand > Demand::Read
    }
}

impl Plans {
    pub fn new(module: &Module, layouts: &Layouts) -> Plans {
        let reachable = module.reachable();
        let components = Components::of(&module.calls(&reachable));
        let mut plans = Plans { owned: vec![Vec::new(); module.routines.len()], routines: Vec::new() };
        plans.routines.resize(plans.owned.len(), Vec::new());
        for id in reachable {
            let (routine, needs) = (&module[id], &mut plans.routines[id.0]);
            // A number that is lent is two words that need no drop, which is what a recursive call does best with.
            let is_lent = |ty: &Type| components.cyclic[id.0] && ty.head == Head::Nat;
            needs.extend(routine.names.types.iter().map(|ty| Need { stays_borrowed: is_lent(ty), ..Need::default() }));
            for &(parameter, mode) in &routine.parameters {
                needs[parameter.0].stays_borrowed |= mode == Mode::Borrowed;
                if mode == Mode::Once {
                    needs[parameter.0] = Need { demand: Demand::Kept, is_local: true, stays_borrowed: false };
                }
            }
            plans.owned[id.0] = vec![false; routine.parameters.len()];
        }
        for members in &components.members {
            while members.iter().fold(false, |changed, &id| plans.raise(&module.routines[id], id, layouts) | changed) {}
        }
        plans
    }

    pub fn need(&self, routine: RoutineId, variable: Variable) -> Need {
        self.routines[routine.0][variable.0]
    }

    /// One pass over a routine. Says whether it learned anything.
    fn raise(&mut self, routine: &Routine, id: usize, layouts: &Layouts) -> bool {
        let needs = &mut self.routines[id];
        if needs.is_empty() {
            return false;
        }
        let (before, mut built) = (needs.clone(), Vec::new());
        routine.body.each_step(&mut |step| {
            if matches!(step.operation, Operation::Construct(_)) && !step.operands.is_empty() {
                built.push(routine.names[step.results[0]].head);
            }
        });
        built.dedup();
        let labels = vec![&[][..]; routine.names.labels];
        Pass { routine, layouts, owned: &self.owned, needs, labels, built }.block(&routine.body);
        for (position, &(parameter, _)) in routine.parameters.iter().enumerate() {
            let need = &mut needs[parameter.0];
            need.is_local = need.is_demanded();
            self.owned[id][position] = need.is_local || layouts.is_copy(&routine.names[parameter]);
        }
        before != *needs
    }
}

struct Pass<'a> {
    routine: &'a Routine,
    layouts: &'a Layouts<'a>,
    owned: &'a [Vec<bool>],
    needs: &'a mut [Need],
    labels: Vec<&'a [Variable]>,
    /// The heads of the values that the routine builds.
    built: Vec<Head>,
}

impl<'a> Pass<'a> {
    fn demand(&mut self, variable: Variable, demand: Demand) {
        let need = &mut self.needs[variable.0];
        if !need.stays_borrowed && !self.layouts.is_copy(&self.routine.names[variable]) {
            need.demand = need.demand.max(demand);
        }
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
            Exit::Return(value) => self.demand(*value, Demand::Kept),
            Exit::Jump(label, arguments) => self.pass(self.labels[label.0], arguments),
            Exit::Match(_, branches) => branches.iter().for_each(|branch| self.block(&branch.body)),
            Exit::Loop(cases, arguments) => {
                for (parameter, argument) in cases[0].parameters.iter().zip(arguments) {
                    self.needs[parameter.0].stays_borrowed = self.needs[argument.0].stays_borrowed;
                }
                cases.iter().for_each(|case| self.labels[case.label.0] = &case.parameters);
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
                self.demand(argument, need.demand.max(Demand::Captured));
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
            match step.operation {
                Operation::Closure(_) => self.demand(operand, Demand::Captured),
                _ if usage(step, position, self.owned, self.layouts).keeps() => self.demand(operand, Demand::Kept),
                _ => {}
            }
        }
    }

    /// Whether the use of this part is a reason to own the whole. Walking a shared structure by value counts a
    /// reference at every step, so one that is only searched stays borrowed and its find is cloned.
    fn is_worth_owning(&self, step: &Step, position: usize, part: Variable) -> bool {
        let (whole, ty) = (&self.routine.names[step.operands[0]], &self.routine.names[part]);
        let is_kept = self.needs[part.0].demand == Demand::Kept;
        let Operation::Unpack(constructor) = step.operation else { return is_kept && ty == whole };
        if !self.layouts.has_spine(whole) {
            return is_kept && ty.head != Head::Nat;
        }
        let is_boxed = self.layouts.is_boxed(constructor, position);
        let is_spine = is_boxed || (matches!(constructor, Constructor::Cons | Constructor::Snoc) && ty == whole);
        // Nothing is known of what it costs to clone a Rust type.
        let is_foreign = || ty.mentions(&mut |head| matches!(head, Head::Parameter(_) | Head::Extern(_)));
        let is_rebuilt = self.built.contains(&whole.head);
        (is_boxed && is_rebuilt) || (is_kept && (is_spine || is_foreign() || (is_rebuilt && ty.head != Head::Nat)))
    }
}
