//! Turns recursion into loops: tail calls, mutual ones too, and calls under a constructor or an associative operator.
//!
//! Routines that reach one another through such calls form a group. Each that is also called in another way becomes a
//! loop with a case for every member.

mod site;

use std::mem::take;
use std::rc::Rc;

use site::{Accumulator, Finder, Site};

use super::joins;
use crate::ir::flat::{
    Block, Case, Exit, Label, Module, Names, Operation, Routine, RoutineId, Statement, Step, Variable,
};
use crate::ir::graph::Components;
use crate::ir::{Constructor, Head, Intrinsic, Layouts, Literal, Type};

/// The most code that the copies of one group may add up to. Beyond it, a member only loops on its own calls.
const GROUP_BUDGET: usize = 20_000;

pub fn run(module: &mut Module, layouts: &Layouts) {
    let reachable = module.reachable();
    let recursion = Components::of(&module.calls(&reachable));
    let mut jumps = vec![Vec::new(); module.routines.len()];
    for id in reachable.into_iter().filter(|id| recursion.cyclic[id.0]) {
        let is_member = |other: RoutineId| recursion.together(id.0, other.0);
        joins::copy_endings(module.edit(id), &|operation| matches!(operation, Operation::Call(to) if is_member(*to)));
        let sites = Finder { module, layouts, is_member: &is_member }.sites(&module[id]);
        jumps[id.0] = sites.iter().map(|site| site.callee.0).collect();
    }
    let groups = Components::of(&jumps);

    // Only the members that are still called once their callers have become loops are worth a copy of the group.
    let original = Module { routines: module.routines.clone(), entries: Vec::new() };
    let mut budgets = vec![GROUP_BUDGET; groups.members.len()];
    let mut seen = vec![false; jumps.len()];
    let mut pending: Vec<_> = module.entries.iter().map(|&(_, id)| id).collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id.0], true) {
            continue;
        }
        if groups.cyclic[id.0] {
            let group = groups.component[id.0];
            let mut members = vec![id];
            if budgets[group] > 0 {
                members.extend(groups.members[group].iter().map(|&it| RoutineId(it)).filter(|&other| other != id));
            }
            let merged = merge(&original, layouts, &members);
            budgets[group] = budgets[group].saturating_sub(merged.body.size());
            module.routines[id.0] = Rc::new(merged);
        }
        module[id].body.each_step(&mut |step| pending.extend(step.operation.routine()));
    }
}

/// The first of `members` as a loop over them all.
fn merge(module: &Module, layouts: &Layouts, members: &[RoutineId]) -> Routine {
    let finder = Finder { module, layouts, is_member: &|id| members.contains(&id) };
    let first = &module[members[0]];
    let sites: Vec<Site> = members.iter().flat_map(|&member| finder.sites(&module[member])).collect();
    if sites.is_empty() {
        return first.clone();
    }
    let mut merged =
        Routine { partial: first.partial, ..Routine::new(first.name.clone(), first.role, first.result.clone()) };
    let mut arguments: Vec<_> =
        first.parameters.iter().map(|&(it, mode)| merged.add_parameter(first.names[it].clone(), mode)).collect();
    merged.names.labels = members.len();

    let mut statements = Vec::new();
    let accumulator = sites.iter().find_map(|site| site.accumulator);
    let rewriter = accumulator.map(|kind| {
        let (rewriter, start) = Rewriter::start(kind, layouts, &first.result, &mut merged.names, &mut statements);
        arguments.push(start);
        rewriter
    });

    let mut cases = Vec::new();
    for (position, &member) in members.iter().enumerate() {
        let (member, variables, labels) = (&module[member], merged.names.types.len(), merged.names.labels);
        merged.names.types.extend_from_slice(&member.names.types);
        merged.names.labels += member.names.labels;
        let mut body = member.body.clone();
        body.rename(&|variable| Variable(variable.0 + variables), &|label| Label(label.0 + labels));
        let mut parameters: Vec<_> = member.parameters.iter().map(|(it, _)| Variable(it.0 + variables)).collect();
        let so_far = rewriter.as_ref().map(|rewriter| (rewriter, merged.names.variable(rewriter.ty.clone())));
        parameters.extend(so_far.map(|(_, variable)| variable));

        body.each_block_mut(&mut |block| {
            let site = finder.site(&merged, block).filter(|site| [None, accumulator].contains(&site.accumulator));
            if let Some(site) = site {
                let target = Label(members.iter().take_while(|&&member| member != site.callee).count());
                jump(block, &site, target, so_far, &mut merged.names);
            } else if let (Exit::Return(value), Some((rewriter, so_far))) = (&mut block.exit, so_far) {
                *value = rewriter.finish(so_far, *value, &mut merged.names, &mut block.statements);
            }
        });
        cases.push(Case { label: Label(position), parameters, body });
    }
    Routine { body: Block { statements, exit: Exit::Loop(cases, arguments) }, ..merged }
}

/// Replaces the call at `site` with a jump, and its layers with updates of the accumulator.
fn jump(block: &mut Block, site: &Site, target: Label, so_far: Option<(&Rewriter, Variable)>, names: &mut Names) {
    let (mut arguments, mut layers) = (Vec::new(), Vec::new());
    for (at, statement) in take(&mut block.statements).into_iter().enumerate() {
        match (statement, site.layers.get(layers.len())) {
            (Statement::Step(call), _) if at == site.statement => arguments = call.operands,
            (Statement::Step(step), Some(layer)) if at == layer.statement => layers.push((step, layer.operand)),
            (other, _) => block.statements.push(other),
        }
    }
    if let Some((rewriter, so_far)) = so_far {
        let add = |so_far, (step, operand)| rewriter.add(so_far, step, operand, names, &mut block.statements);
        arguments.push(layers.into_iter().rev().fold(so_far, add));
    }
    block.exit = Exit::Jump(target, arguments);
}

/// Writes the code that keeps an accumulator.
struct Rewriter {
    kind: Accumulator,
    /// The type of the accumulator.
    ty: Type,
    /// The operation that makes the value with which a result starts.
    neutral: Operation,
    /// That first value. With a hole in it, it grows into the result.
    root: Variable,
}

impl Rewriter {
    fn start(
        kind: Accumulator,
        layouts: &Layouts,
        result: &Type,
        names: &mut Names,
        out: &mut Vec<Statement>,
    ) -> (Rewriter, Variable) {
        let neutral = match (kind, result.head) {
            (Accumulator::Operator(Intrinsic::BitAnd), Head::Word(word)) => {
                Operation::Literal(Literal::Word(word, word.mask()))
            }
            (Accumulator::Operator(operator), head) => {
                let value = u128::from(operator == Intrinsic::Multiply);
                Operation::Literal(if let Head::Word(word) = head {
                    Literal::Word(word, value)
                } else {
                    Literal::Nat(value.into())
                })
            }
            (Accumulator::Front | Accumulator::Back, _) => Operation::Construct(Constructor::Empty),
            (Accumulator::Hole, _) => Operation::Construct(layouts.constants(result)[0]),
        };
        let root = names.step(out, neutral.clone(), Vec::new(), result.clone());
        let start = match kind {
            Accumulator::Hole => {
                names.step(out, Operation::Hole, vec![root], Type::new(Head::Hole, vec![result.clone()]))
            }
            _ => root,
        };
        (Rewriter { kind, ty: names[start].clone(), neutral, root }, start)
    }

    /// Takes in a step whose operand at `wrapped` is the result still to come.
    fn add(
        &self,
        so_far: Variable,
        mut step: Step,
        wrapped: usize,
        names: &mut Names,
        out: &mut Vec<Statement>,
    ) -> Variable {
        let (operation, operands) = match (self.kind, step.operation.clone()) {
            (_, Operation::Construct(Constructor::Succ)) => (step.operation, vec![so_far]),
            (Accumulator::Hole, Operation::Construct(constructor)) => {
                let value = step.results[0];
                step.operands[wrapped] = names.step(out, self.neutral.clone(), Vec::new(), names[value].clone());
                out.push(Statement::Step(step));
                (Operation::Descend(constructor, wrapped), vec![so_far, value])
            }
            (_, Operation::Construct(Constructor::Cons)) => {
                (Operation::Construct(Constructor::Snoc), vec![so_far, step.operands[0]])
            }
            (_, Operation::Construct(_)) => (Operation::Construct(Constructor::Cons), vec![step.operands[1], so_far]),
            (Accumulator::Back, operation) => (operation, vec![step.operands[1], so_far]),
            (_, operation) => (operation, vec![so_far, step.operands[1 - wrapped]]),
        };
        names.step(out, operation, operands, self.ty.clone())
    }

    /// The result of the whole loop, given the value that its last turn returns.
    fn finish(&self, so_far: Variable, value: Variable, names: &mut Names, out: &mut Vec<Statement>) -> Variable {
        let (operator, operands) = match self.kind {
            Accumulator::Operator(operator) => (operator, vec![so_far, value]),
            Accumulator::Front => (Intrinsic::Append, vec![so_far, value]),
            Accumulator::Back => (Intrinsic::Append, vec![value, so_far]),
            Accumulator::Hole => {
                out.push(Statement::step(Vec::new(), Operation::Fill, vec![so_far, value]));
                return self.root;
            }
        };
        names.step(out, Operation::Intrinsic(operator), operands, self.ty.clone())
    }
}
