//! Brings a recursive call and what is done to its result into one block, where later passes look for them.
//! Both rewrites copy a little code into branches of which only one runs, so neither repeats work.

use std::mem::take;

use crate::ir::Head;
use crate::ir::flat::{Block, Exit, Module, Names, Operation, Routine, Statement};
use crate::ir::graph::Components;

/// The most statements that are copied to each jump.
const SMALL_REST: usize = 3;

/// The most branches that a call is copied into, over all the tests that it passes.
const MOST_COPIES: usize = 16;

pub fn run(module: &mut Module) {
    let reachable = module.reachable();
    let recursion = Components::of(&module.calls(&reachable));
    for id in reachable.into_iter().filter(|id| recursion.cyclic[id.0]) {
        let is_recursive_call =
            |operation: &Operation| matches!(operation, Operation::Call(to) if recursion.together(id.0, to.0));
        if !module[id].partial {
            sink_calls(module.edit(id), &is_recursive_call);
        }
        copy_endings(module.edit(id), &is_recursive_call);
    }
}

/// Moves a call into the branches after it, as in `let rest = f(tail); if c { Cons(x, rest) } else { rest }`.
/// The call must be total, or it might be what guards the test.
fn sink_calls(routine: &mut Routine, is_recursive_call: &dyn Fn(&Operation) -> bool) {
    let mut copies = MOST_COPIES;
    routine.body.each_block_mut(&mut |block| {
        sink_call(block, &mut routine.names, is_recursive_call, &mut copies);
    });
}

fn sink_call(
    block: &mut Block,
    names: &mut Names,
    is_recursive_call: &dyn Fn(&Operation) -> bool,
    copies: &mut usize,
) -> Option<()> {
    let Exit::Match(scrutinee, branches) = &mut block.exit else { return None };
    let is_call =
        |statement: &Statement| matches!(statement, Statement::Step(step) if is_recursive_call(&step.operation));
    let position = block.statements.iter().rposition(is_call)?;
    let (Statement::Step(call), later) = block.statements[position..].split_first()? else { return None };
    let (result, touched) = (call.results[0], [&call.results[..], &call.operands].concat());

    // A later use of an argument may change it in place, which the call would then prevent.
    let shared: Vec<_> = touched
        .into_iter()
        .filter(|&it| it == result || names[it].is_sequence() || matches!(names[it].head, Head::Data(_)))
        .collect();
    (*scrutinee != result && !later.iter().any(|statement| statement.uses_any(&shared))).then_some(())?;
    *copies = copies.checked_sub(branches.len())?;

    let call = block.statements.remove(position);
    for branch in branches {
        let mut is_used = false;
        branch.body.each_use(&mut |used| is_used |= used == result);
        if is_used {
            branch.body.statements.insert(0, call.clone());
            branch.body.substitute(&[(result, names.variable(names[result].clone()))]);
        }
    }
    Some(())
}

/// Copies a short ending into the scope before it when a jump passes the result of a call, as in
/// `1 + if c { f(a) } else { f(b) }`.
fn copy_endings(routine: &mut Routine, is_recursive_call: &dyn Fn(&Operation) -> bool) {
    routine.body.each_block_mut(&mut |block| while copy_ending(block, &mut routine.names, is_recursive_call) {});
}

fn copy_ending(block: &mut Block, names: &mut Names, is_recursive_call: &dyn Fn(&Operation) -> bool) -> bool {
    let Exit::Return(returned) = block.exit else { return false };
    let last = block.statements.iter().rposition(|statement| matches!(statement, Statement::Scope(_)));
    let Some((Statement::Scope(scope), ending)) = last.and_then(|at| block.statements[at..].split_first_mut()) else {
        return false;
    };
    // With no ending there is nothing to copy, and the call may be in a scope further in.
    let mut pays = ending.is_empty() && scope.results == [returned];
    scope.body.each_block(&mut |inner| {
        pays |= inner.exit.leaves(Some(scope.label)) && inner.steps().any(|step| is_recursive_call(&step.operation));
    });
    let ending =
        Block { statements: ending.iter().take(SMALL_REST + 1).cloned().collect(), exit: Exit::Return(returned) };
    if !pays || ending.statements.len() > SMALL_REST || ending.steps().any(|step| is_recursive_call(&step.operation)) {
        return false;
    }
    let (body, label, results) = (take(&mut scope.body), scope.label, take(&mut scope.results));
    block.statements.truncate(block.statements.len() - ending.statements.len() - 1);
    block.end_with(body, Some(label), &results, &ending, names);
    true
}
