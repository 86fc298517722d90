//! Turns a conjunction whose tests are all computed into one that stops at the first to fail.
//!
//! Each statement moves down to the first test that needs it, or behind them all.

use std::collections::HashMap;
use std::mem::take;

use crate::ir::flat::{Block, Branch, Exit, Module, Names, Operation, Routine, Statement, Variable};
use crate::ir::{Constructor, Head, Intrinsic, Layouts};

pub fn run(routine: &mut Routine, module: &Module, layouts: &Layouts) {
    let uses = routine.use_counts();
    routine.body.each_block_mut(&mut |block| {
        let is_movable = |statement: &Statement| is_movable(statement, &routine.names, module, layouts);
        if outcomes(&block.exit).is_some_and(|(_, failure, _)| is_brief(failure)) {
            let start = block.statements.iter().rposition(|it| !is_movable(it)).map_or(0, |last| last + 1);
            reorder(block, start, &uses, &mut routine.names);
        }
    });
}

/// The condition of a test, and where it leads when that is false and when it is true.
fn outcomes(exit: &Exit) -> Option<(Variable, &Block, &Block)> {
    let Exit::Match(condition, branches) = exit else { return None };
    let [no, yes] = &branches[..] else { return None };
    (no.constructor == Some(Constructor::boolean(false))).then_some((*condition, &no.body, &yes.body))
}

/// Whether a block only leaves, with nothing or with `false`.
fn is_brief(block: &Block) -> bool {
    match (&block.statements[..], &block.exit) {
        ([], Exit::Jump(_, values)) => values.is_empty(),
        ([Statement::Step(only)], Exit::Jump(..) | Exit::Return(_)) => {
            only.operation == Operation::Construct(Constructor::boolean(false)) && block.exit.operands() == only.results
        }
        _ => false,
    }
}

/// Whether a statement only reads bytes and numbers, so that no order makes a value look shared.
fn is_movable(statement: &Statement, names: &Names, module: &Module, layouts: &Layouts) -> bool {
    let mut is_plain =
        !matches!(statement, Statement::Step(it) if it.operation == Operation::Intrinsic(Intrinsic::Append));
    statement.each_use(&mut |used| {
        is_plain &= matches!(names[used].head, Head::Nat | Head::Bytes) || layouts.is_copy(&names[used]);
    });
    is_plain && statement.is_pure(module)
}

/// The operands of `a && b`, if that is what a statement computes.
fn conjuncts(statement: &Statement) -> Option<[Variable; 2]> {
    let Statement::Scope(scope) = statement else { return None };
    let (first, no, yes) = outcomes(&scope.body.exit)?;
    let gives = |block: &Block| block.exit.leaves(Some(scope.label));
    let is_plain = scope.body.statements.is_empty() && yes.statements.is_empty() && scope.results.len() == 1;
    (is_plain && is_brief(no) && gives(no) && gives(yes)).then(|| [first, yes.exit.operands()[0]])
}

/// The statements from `start` on may move.
fn reorder(block: &mut Block, start: usize, uses: &[usize], names: &mut Names) -> Option<()> {
    let (condition, failure, _) = outcomes(&block.exit)?;
    let failure = failure.clone();
    let mut stock: Vec<_> = block.statements.drain(start..).map(Some).collect();
    let results = stock.iter().flatten().enumerate().flat_map(|(at, it)| it.results().iter().map(move |it| (it.0, at)));
    let positions: HashMap<usize, usize> = results.collect();

    // Each test, with the statements that it is the first to need.
    let (mut stages, mut tests) = (Vec::new(), vec![condition]);
    while let Some(test) = tests.pop() {
        let source = positions.get(&test.0).copied().filter(|_| uses[test.0] == 1);
        if let Some((at, [first, second])) = source.and_then(|at| Some((at, conjuncts(stock[at].as_ref()?)?))) {
            stock[at] = None;
            tests.extend([second, first]);
            continue;
        }
        let (mut needed, mut pending) = (Vec::new(), vec![test]);
        while let Some(variable) = pending.pop() {
            if let Some((at, statement)) = positions.get(&variable.0).and_then(|&at| Some((at, stock[at].take()?))) {
                statement.each_use(&mut |used| pending.push(used));
                needed.push((at, statement));
            }
        }
        needed.sort_by_key(|&(at, _)| at);
        stages.push((test, needed.into_iter().map(|(_, statement)| statement).collect()));
    }

    let mut inner = take(block.exit.blocks_mut().pop()?);
    inner.statements.splice(0..0, stock.into_iter().flatten());
    for (test, statements) in stages.into_iter().rev() {
        let bodies = [(false, failure.fresh(&[], names)), (true, inner)];
        let branches = bodies.map(|(truth, body)| Branch { constructor: Some(Constructor::boolean(truth)), body });
        inner = Block { statements, exit: Exit::Match(test, branches.into()) };
    }
    block.statements.append(&mut inner.statements);
    block.exit = inner.exit;
    Some(())
}
