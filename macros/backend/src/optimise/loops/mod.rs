//! Turns recursion into loops: tail calls, mutual ones too, and calls under a constructor or an associative operator.
//!
//! Routines that reach one another through such calls form a group. Each that is also called in another way becomes a
//! loop with a case for every member.

mod accumulator;
mod rewrite;
mod site;
mod update;

use std::mem::take;
use std::rc::Rc;

use accumulator::{Accumulator, Kind};
use site::{Finder, Site};

use crate::ir::Layouts;
use crate::ir::flat::{Block, Case, Exit, Label, Module, Names, Routine, RoutineId, Statement, Variable};
use crate::ir::graph::Components;

/// The most code that the copies of one group may add up to. Beyond it, a member only loops on its own calls.
const GROUP_BUDGET: usize = 20_000;

pub fn run(module: &mut Module, layouts: &Layouts) {
    let reachable = module.reachable();
    let recursion = Components::of(&module.calls(&reachable));
    let mut jumps = vec![Vec::new(); module.routines.len()];
    for id in reachable.into_iter().filter(|id| recursion.cyclic[id.0]) {
        let is_member = |other: RoutineId| recursion.together(id.0, other.0);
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

/// A loop with one case, whose last parameter is an accumulator.
struct Simple<'a> {
    names: &'a mut Names,
    /// The steps that start the accumulator.
    prologue: &'a mut Vec<Statement>,
    case: &'a mut Case,
    arguments: &'a mut Vec<Variable>,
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
    let kind = sites.iter().find_map(|site| site.accumulator);
    let accumulator = kind.map(|kind| {
        let (accumulator, start) = Accumulator::start(kind, layouts, &first.result, &mut merged.names, &mut statements);
        arguments.push(start);
        accumulator
    });

    let mut cases = Vec::new();
    for (position, &member) in members.iter().enumerate() {
        let (mut body, mut parameters) = merged.names.import(&module[member]);
        let so_far =
            accumulator.as_ref().map(|accumulator| (accumulator, merged.names.variable(accumulator.ty.clone())));
        parameters.extend(so_far.map(|(_, variable)| variable));

        body.each_block_mut(&mut |block| {
            let site = finder.site(&merged, block).filter(|site| [None, kind].contains(&site.accumulator));
            if let Some(site) = site {
                let target = Label(members.iter().take_while(|&&member| member != site.callee).count());
                jump(block, &site, target, so_far, &mut merged.names);
            } else if let (Exit::Return(value), Some((accumulator, so_far))) = (&mut block.exit, so_far) {
                *value = accumulator.finish(so_far, *value, &mut merged.names, &mut block.statements);
            }
        });
        cases.push(Case { label: Label(position), parameters, body });
    }
    if let [case] = &mut cases[..] {
        let simple = Simple { names: &mut merged.names, prologue: &mut statements, case, arguments: &mut arguments };
        match kind {
            Some(Kind::Hole) => update::run(simple, module, layouts).unwrap_or_default(),
            Some(Kind::Front) => rewrite::run(simple),
            _ => {}
        }
    }
    Routine { body: Block { statements, exit: Exit::Loop(cases, arguments) }, ..merged }
}

/// Replaces the call at `site` with a jump, and its layers with updates of the accumulator.
fn jump(block: &mut Block, site: &Site, target: Label, so_far: Option<(&Accumulator, Variable)>, names: &mut Names) {
    let (mut arguments, mut layers) = (Vec::new(), Vec::new());
    for (at, statement) in take(&mut block.statements).into_iter().enumerate() {
        match (statement, site.layers.get(layers.len())) {
            (Statement::Step(call), _) if at == site.statement => arguments = call.operands,
            (Statement::Step(step), Some(layer)) if at == layer.statement => layers.push((step, layer.operand)),
            (other, _) => block.statements.push(other),
        }
    }
    if let Some((accumulator, so_far)) = so_far {
        let add = |so_far, (step, operand)| accumulator.add(so_far, step, operand, names, &mut block.statements);
        arguments.push(layers.into_iter().rev().fold(so_far, add));
    }
    block.exit = Exit::Jump(target, arguments);
}
