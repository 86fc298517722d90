//! Rewrites a routine so that each variable has one holding, and every clone, box and early drop is a step.

use std::mem::{replace, take};

use super::demand::Plans;
use super::liveness::{Liveness, Set};
use super::{Usage, is_projection, usage};
use crate::ir::flat::{
    Block, Branch, Case, Exit, Holding, Motion, Names, Operation, Routine, RoutineId, Scope, Statement, Step, Variable,
};
use crate::ir::{Constructor, Head, Intrinsic, Layouts, Type};

/// How many statements ahead to look for a box that is about to be emptied.
const LOOKAHEAD: usize = 16;

pub(super) fn routine(old: &Routine, id: RoutineId, plans: &Plans, layouts: &Layouts) -> Routine {
    let (count, liveness) = (old.names.types.len(), Liveness::of(old));
    let mut parts = vec![Vec::new(); count];
    old.body.each_step(&mut |step| {
        if is_projection(&step.operation) {
            parts[step.operands[0].0].extend(&step.results);
        }
    });
    let mut inserter = Inserter {
        old,
        id,
        plans,
        layouts,
        definitions: old.definitions(),
        parts,
        names: Names { types: Vec::new(), labels: old.names.labels },
        holdings: Vec::new(),
        out: Vec::new(),
        labels: vec![Vec::new(); old.names.labels],
        bindings: vec![None; count],
        trail: Vec::new(),
        owners: Vec::new(),
        slots: Vec::new(),
        spent: Vec::new(),
        live: &liveness.entry,
        pending: vec![0; count],
        after_scopes: Vec::new(),
        ahead: (&[], &old.body.exit),
    };
    let parameters = inserter.parameters(&old.parameter_variables());
    inserter.bind_all(&old.parameter_variables(), &parameters);
    let body = inserter.block(&old.body, &liveness);
    let parameters = parameters.into_iter().zip(&old.parameters).map(|(new, &(_, mode))| (new, mode)).collect();
    let blank = Routine::new(old.name.clone(), old.role, old.result.clone());
    let Inserter { names, holdings, .. } = inserter;
    Routine { parameters, body, names, holdings, partial: old.partial, ..blank }
}

/// The new variable that stands for an old one at some point.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub variable: Variable,
    /// The old variable that it borrows from.
    pub lender: Option<Variable>,
}

pub(super) struct Inserter<'a> {
    pub old: &'a Routine,
    id: RoutineId,
    plans: &'a Plans,
    pub layouts: &'a Layouts<'a>,
    pub definitions: Vec<Option<&'a Step>>,
    /// For each old variable, all that are ever projected from it.
    pub parts: Vec<Vec<Variable>>,

    pub names: Names,
    pub holdings: Vec<Holding>,
    pub out: Vec<Statement>,
    /// The new parameters of each label.
    labels: Vec<Vec<Variable>>,

    pub bindings: Vec<Option<Binding>>,
    /// The bindings to restore on leaving a block.
    trail: Vec<(Variable, Option<Binding>)>,
    /// The old variables that own something which others may share.
    pub owners: Vec<Variable>,
    pub slots: Vec<Variable>,
    /// The slots that have been filled on any path.
    pub spent: Vec<Variable>,

    /// What is live after the current step.
    pub live: &'a Set,
    /// How often each variable is among the current step's operands that have not been acquired.
    pub pending: Vec<usize>,
    pub after_scopes: Vec<&'a Set>,
    /// The rest of the current block.
    ahead: (&'a [Statement], &'a Exit),
}

impl<'a> Inserter<'a> {
    pub fn variable(&mut self, ty: Type, holding: Holding) -> Variable {
        let is_plain = (holding == Holding::Stored && ty.head != Head::Nat) || self.layouts.is_copy(&ty);
        self.holdings.push(if is_plain && holding != Holding::Ignored { Holding::Owned } else { holding });
        self.names.variable(ty)
    }

    pub fn emit(&mut self, operation: Operation, operands: Vec<Variable>, ty: Type, holding: Holding) -> Variable {
        let result = self.variable(ty, holding);
        self.out.push(Statement::step(vec![result], operation, operands));
        result
    }

    pub fn binding(&self, old: Variable) -> Binding {
        self.bindings[old.0].expect("a variable is defined before it is used")
    }

    pub fn current(&self, old: Variable) -> Variable {
        self.binding(old).variable
    }

    pub fn holding(&self, old: Variable) -> Holding {
        self.holdings[self.current(old).0]
    }

    pub fn bind(&mut self, old: Variable, binding: Binding) {
        self.trail.push((old, self.bindings[old.0].replace(binding)));
        let ty = &self.old.names[old];
        let may_share = !matches!(ty.head, Head::Nat | Head::Cursor(_)) && !self.layouts.is_copy(ty);
        if may_share && self.holdings[binding.variable.0].owns() {
            self.owners.retain(|&owner| owner != old);
            self.owners.push(old);
        }
    }

    fn bind_all(&mut self, old: &[Variable], new: &[Variable]) {
        old.iter().zip(new).for_each(|(&old, &variable)| self.bind(old, Binding { variable, lender: None }));
    }

    /// New variables for the parameters of the routine or of a label.
    fn parameters(&mut self, old: &[Variable]) -> Vec<Variable> {
        let (plans, id) = (self.plans, self.id);
        let holding = |it| match plans.need(id, it).usage() {
            Usage::Read => Holding::Lent,
            Usage::Boxed => Holding::Boxed,
            _ => Holding::Owned,
        };
        old.iter().map(|&it| self.variable(self.old.names[it].clone(), holding(it))).collect()
    }

    /// Writes a block, and leaves the state as it found it.
    fn block(&mut self, block: &'a Block, liveness: &'a Liveness) -> Block {
        let (outer, mark, owners, slots) =
            (take(&mut self.out), self.trail.len(), self.owners.clone(), self.slots.clone());
        self.live = &liveness.entry;
        for (position, (statement, (after, inside))) in block.statements.iter().zip(&liveness.statements).enumerate() {
            self.ahead = (&block.statements[position + 1..], &block.exit);
            match (statement, inside) {
                (Statement::Scope(scope), Some(inside)) => self.scope(scope, inside, after),
                (Statement::Step(step), _) => self.step(step, after),
                (Statement::Scope(_), None) => unreachable!("liveness has the shape of its block"),
            }
        }
        let exit = self.exit(&block.exit, liveness);
        for (old, binding) in self.trail.drain(mark..).rev() {
            self.bindings[old.0] = binding;
        }
        (self.owners, self.slots) = (owners, slots);
        Block { statements: replace(&mut self.out, outer), exit }
    }

    fn scope(&mut self, scope: &'a Scope, inside: &'a Liveness, after: &'a Set) {
        // What is live after the scope cannot be opened inside it, so that is done now.
        let borrowed = self.owners.iter().flat_map(|owner| &self.parts[owner.0]).copied();
        let mut borrowed: Vec<_> = borrowed.filter(|part| self.bindings[part.0].is_some()).collect();
        while let Some(part) = borrowed.pop() {
            if self.live.contains(part) && self.plans.need(self.id, part).is_demanded() {
                self.upgrade(part);
            }
            borrowed.extend(self.parts[part.0].iter().filter(|inner| self.bindings[inner.0].is_some()));
        }
        self.drop_unneeded();

        let (results, spent) = (self.parameters(&scope.results), self.spent.len());
        self.labels[scope.label.0] = results.clone();
        self.after_scopes.push(after);
        let body = self.block(&scope.body, inside);
        self.after_scopes.pop();
        self.live = after;
        self.slots.retain(|slot| !self.spent[spent..].contains(slot));
        self.owners = take(&mut self.owners).into_iter().filter(|&owner| self.is_needed(owner)).collect();
        self.bind_all(&scope.results, &results);
        self.out.push(Statement::Scope(Scope { label: scope.label, results, body }));
    }

    /// Drops what is dead, so that it does not make a value look shared to the code that comes next.
    fn drop_unneeded(&mut self) {
        let (needed, dead): (Vec<_>, Vec<_>) = take(&mut self.owners).into_iter().partition(|&it| self.is_needed(it));
        self.owners = needed;
        for owner in dead {
            self.out.push(Statement::step(Vec::new(), Operation::Drop, vec![self.current(owner)]));
        }
    }

    /// The variables that the code just ahead takes out of their boxes, if they are in any.
    pub fn wanted_soon(&self) -> Vec<Variable> {
        let (statements, exit) = self.ahead;
        let mut wanted = Vec::new();
        for statement in statements.iter().take(LOOKAHEAD) {
            if let Statement::Step(step) = statement {
                let is_kept = |&(at, _): &(usize, _)| matches!(self.usage(step, at), Usage::Owned | Usage::Stored);
                wanted.extend(step.operands.iter().enumerate().filter(is_kept).map(|(_, &operand)| operand));
            }
        }
        if let Exit::Jump(label, arguments) = exit {
            let passed = arguments.iter().zip(&self.labels[label.0]);
            wanted.extend(
                passed
                    .filter(|(_, parameter)| self.holdings[parameter.0] == Holding::Owned)
                    .map(|(&argument, _)| argument),
            );
        }
        wanted
    }

    fn usage(&self, step: &Step, position: usize) -> Usage {
        usage(step, position, &self.plans.calls, self.layouts)
    }

    /// The new operands. Those that are kept come first, as getting them can move what the others borrow from.
    fn operands(&mut self, old: &[Variable], usages: &[Usage], meanwhile: &mut dyn FnMut(&mut Self)) -> Vec<Variable> {
        old.iter().for_each(|operand| self.pending[operand.0] += 1);
        let mut acquired = Vec::new();
        for (&operand, &usage) in old.iter().zip(usages) {
            let before = self.pending[operand.0];
            let value = (usage != Usage::Read).then(|| self.acquire(operand, usage));
            acquired.push(value.filter(|_| self.pending[operand.0] < before));
        }
        meanwhile(self);
        let mut operands = Vec::new();
        for ((&operand, &usage), acquired) in old.iter().zip(usages).zip(acquired) {
            self.pending[operand.0] = 0;
            operands.push(acquired.unwrap_or_else(|| match self.current(operand) {
                value if usage == Usage::Reuse && self.holding(operand).owns() => {
                    self.emit(Operation::Lend, vec![value], Type::NAT, Holding::Lent)
                }
                value => value,
            }));
        }
        operands
    }

    fn step(&mut self, step: &'a Step, after: &'a Set) {
        self.live = after;
        if is_projection(&step.operation) {
            return self.projection(step);
        }
        let usages: Vec<_> = (0..step.operands.len()).map(|position| self.usage(step, position)).collect();
        let mut slot = None;
        let mut operands = self.operands(&step.operands, &usages, &mut |this| match step.operation {
            Operation::Cursor(Motion::Descend(..)) => slot = this.slot(&this.old.names[step.operands[1]]),
            Operation::Call(_)
            | Operation::Extern(..)
            | Operation::Apply
            | Operation::Construct(Constructor::Cons | Constructor::Snoc)
            | Operation::Intrinsic(Intrinsic::Append | Intrinsic::Set) => this.drop_unneeded(),
            _ => {}
        });
        operands.extend(slot);
        let holding = match &step.operation {
            Operation::Literal(literal) if literal.small_nat().is_some() => Holding::Lent,
            Operation::Extern(..) | Operation::Apply | Operation::Coerce | Operation::Cursor(Motion::Pop) => {
                Holding::Stored
            }
            _ => Holding::Owned,
        };
        let results: Vec<_> =
            step.results.iter().map(|&it| self.variable(self.old.names[it].clone(), holding)).collect();
        self.bind_all(&step.results, &results);
        self.out.push(Statement::step(results, step.operation.clone(), operands));
    }

    fn projection(&mut self, step: &'a Step) {
        let whole = step.operands[0];
        step.operands.iter().for_each(|operand| self.pending[operand.0] += 1);
        let is_cut = matches!(step.operation, Operation::Intrinsic(Intrinsic::Take | Intrinsic::Drop));
        let moved = if is_cut { self.take_if_last(whole) } else { None };
        step.operands.iter().for_each(|operand| self.pending[operand.0] = 0);
        if let Some(moved) = moved {
            let (operands, ty) = (vec![moved, self.current(step.operands[1])], self.old.names[whole].clone());
            let result = self.emit(step.operation.clone(), operands, ty, Holding::Owned);
            return self.bind_all(&step.results, &[result]);
        }
        let results = self.project(step, step.operands.iter().map(|&operand| self.current(operand)).collect());
        for (&part, variable) in step.results.iter().zip(results) {
            self.bind(part, Binding { variable, lender: (!self.holdings[variable.0].owns()).then_some(whole) });
        }
    }

    /// Writes a projection whose results borrow from its first operand.
    pub fn project(&mut self, step: &Step, mut operands: Vec<Variable>) -> Vec<Variable> {
        let result = |(at, &part)| self.variable(self.old.names[part].clone(), self.field_holding(step, at));
        let results: Vec<_> = step.results.iter().enumerate().map(result).collect();
        let ty = self.names[operands[0]].clone();
        let is_whole = matches!(step.operation, Operation::Unpack(_)) && !self.layouts.is_copy(&ty);
        if is_whole && self.holdings[operands[0].0] == Holding::Owned {
            operands[0] = self.emit(Operation::Lend, vec![operands[0]], ty, Holding::Lent);
        }
        self.out.push(Statement::step(results.clone(), step.operation.clone(), operands));
        results
    }

    /// How a result of a projection is held while it is borrowed.
    pub fn field_holding(&self, step: &Step, position: usize) -> Holding {
        let (whole, part) = (&self.old.names[step.operands[0]], &self.old.names[step.results[position]]);
        match step.operation {
            Operation::Unpack(constructor) if self.layouts.is_boxed(constructor, position) => Holding::BoxReference,
            _ if whole.is_sequence() && part == whole => Holding::Lent,
            _ => Holding::Reference,
        }
    }

    fn arguments(&mut self, old: &[Variable], parameters: &[Variable]) -> Vec<Variable> {
        let usage = |parameter: &Variable| match self.holdings[parameter.0] {
            Holding::Lent => Usage::Read,
            Holding::Boxed => Usage::Boxed,
            _ => Usage::Owned,
        };
        let usages: Vec<_> = parameters.iter().map(usage).collect();
        self.operands(old, &usages, &mut |_| {})
    }

    fn exit(&mut self, exit: &'a Exit, liveness: &'a Liveness) -> Exit {
        self.live = &liveness.exit;
        match exit {
            Exit::Return(value) => Exit::Return(self.operands(&[*value], &[Usage::Owned], &mut |_| {})[0]),
            Exit::Jump(label, arguments) => {
                Exit::Jump(*label, self.arguments(arguments, &self.labels[label.0].clone()))
            }
            Exit::Match(scrutinee, branches) => {
                let branch = |(branch, liveness): (&'a Branch, _)| Branch {
                    body: self.block(&branch.body, liveness),
                    ..*branch
                };
                let branches = branches.iter().zip(&liveness.branches).map(branch).collect();
                Exit::Match(self.current(*scrutinee), branches)
            }
            Exit::Loop(cases, arguments) => {
                for case in cases {
                    self.labels[case.label.0] = self.parameters(&case.parameters);
                }
                let arguments = self.arguments(arguments, &self.labels[cases[0].label.0].clone());
                let case = |(case, liveness): (&'a Case, _)| {
                    // What is from outside the loop must outlast every turn.
                    self.owners.clear();
                    self.slots.clear();
                    let parameters = self.labels[case.label.0].clone();
                    self.bind_all(&case.parameters, &parameters);
                    Case { label: case.label, parameters, body: self.block(&case.body, liveness) }
                };
                Exit::Loop(cases.iter().zip(&liveness.branches).map(case).collect(), arguments)
            }
            Exit::Unreachable => Exit::Unreachable,
        }
    }
}
