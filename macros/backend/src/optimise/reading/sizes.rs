//! In a loop, cuts a piece in the branch that decided its size.
//!
//! The size of a tagged element is found by a test of its tag, and then the element is read by another. With the rest
//! of the turn copied into each branch of the first test, the size is a constant there and the second test folds.

use crate::ir::flat::{Block, Module, Names, Operation, Routine, Statement, Variable};
use crate::ir::{Head, Intrinsic};

/// How much the copies may add to a routine.
const BUDGET: usize = 400;

/// Leaves the steps that it made needless for a sweep to remove, and says whether there are any.
pub fn run(routine: &mut Routine, module: &Module) -> bool {
    let (names, mut budget) = (&mut routine.names, BUDGET);
    routine.body.each_block_mut(&mut |block| {
        if let Some(position) = (0..block.statements.len()).find(|&at| is_measure(&block.statements[at..], names)) {
            distribute(block, position, names, module, &mut budget);
        }
    });
    if budget < BUDGET {
        cut_directly(routine);
    }
    budget < BUDGET
}

/// A cut at `len(b) - len(drop(b, n))` is a cut at `n`.
fn cut_directly(routine: &mut Routine) {
    let definitions = routine.definitions();
    let operands = |variable: Variable, intrinsic| {
        definitions[variable.0].filter(|it| it.operation == Operation::Intrinsic(intrinsic)).map(|it| &it.operands)
    };
    let count = |size: Variable| {
        let lengths = operands(size, Intrinsic::Subtract)?;
        let whole = operands(lengths[0], Intrinsic::Length)?[0];
        let rest = operands(operands(lengths[1], Intrinsic::Length)?[0], Intrinsic::Drop)?;
        (rest[0] == whole).then_some((whole, rest[1]))
    };
    let counts: Vec<_> = (0..definitions.len()).map(Variable).map(count).collect();
    routine.body.each_step_mut(&mut |step| {
        if let (Operation::Intrinsic(Intrinsic::Take | Intrinsic::Drop), [bytes, size]) =
            (&step.operation, &mut step.operands[..])
        {
            *size = counts[size.0].filter(|(whole, _)| whole == bytes).map_or(*size, |(_, count)| count);
        }
    });
}

/// Whether the first statement gives the number of bytes that are left after a piece, which the next ones cut off.
fn is_measure(statements: &[Statement], names: &Names) -> bool {
    let [measure, Statement::Step(whole), Statement::Step(size), Statement::Step(cut), ..] = statements else {
        return false;
    };
    matches!((measure.results(), &whole.results[..]), (&[left], &[length]) if size.operands == [length, left])
        && whole.operation == Operation::Intrinsic(Intrinsic::Length)
        && size.operation == Operation::Intrinsic(Intrinsic::Subtract)
        && cut.operands == [whole.operands[0], size.results[0]]
        && names[whole.operands[0]].head == Head::Bytes
}

fn distribute(block: &mut Block, at: usize, names: &mut Names, module: &Module, budget: &mut usize) -> Option<()> {
    let (body, label) = match &block.statements[at] {
        Statement::Scope(scope) => (&scope.body, Some(scope.label)),
        Statement::Step(step) => (&module[step.operation.routine()?].body, None),
    };
    let mut ways = 0;
    body.each_block(&mut |inner| ways += usize::from(inner.exit.leaves(label)));
    (ways > 1 && !body.has_step(&|step| step.operation.routine().is_some())).then_some(())?;
    let rest = Block { statements: block.statements[at + 1..].to_vec(), exit: block.exit.clone() };
    *budget = budget.checked_sub((ways - 1) * rest.size() + body.size())?;

    let measure = block.statements.split_off(at).swap_remove(0);
    let left = measure.results()[0];
    let body = match measure {
        Statement::Scope(scope) => scope.body,
        Statement::Step(call) => {
            let callee = &module[call.operation.routine()?];
            let (mut body, parameters) = names.import(callee);
            body.substitute(&parameters.into_iter().zip(call.operands).collect::<Vec<_>>());
            body
        }
    };
    block.end_with(body, label, &[left], &rest, names);
    Some(())
}
