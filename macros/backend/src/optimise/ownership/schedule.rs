//! Reads a value before the step that keeps it, so that this step is its last use and need not copy it.
//!
//! In `l.set(i, l[j]).set(j, l[i])` the second read comes after the first change, and here it moves before it.

use super::demand::Plans;
use super::usage;
use crate::ir::flat::{Module, Operation, Routine, Statement, Step, Variable};
use crate::ir::{Head, Layouts};

/// How far a read may move.
const WINDOW: usize = 32;

pub(super) fn run(routine: &mut Routine, module: &Module, plans: &Plans, layouts: &Layouts) {
    let mut wholes = vec![None; routine.names.types.len()];
    routine.body.each_step(&mut |step| {
        if matches!(step.operation, Operation::Unpack(_)) {
            step.results.iter().for_each(|part| wholes[part.0] = Some(step.operands[0]));
        }
    });
    let (uses, names) = (routine.use_counts(), &routine.names);
    let may_copy = |it: Variable| {
        (uses[it.0] > 1 || wholes[it.0].is_some_and(|whole| uses[whole.0] > 1))
            && !matches!(names[it].head, Head::Nat | Head::Cursor(_))
            && !layouts.is_copy(&names[it])
    };
    let kept_by = |step: &Step| -> Vec<Variable> {
        let is_kept = |&(at, &it): &(usize, &Variable)| may_copy(it) && usage(step, at, &plans.calls, layouts).keeps();
        step.operands.iter().enumerate().filter(is_kept).map(|(_, &operand)| operand).collect()
    };
    let kept = |statement: &Statement| match statement {
        Statement::Step(step) => kept_by(step),
        Statement::Scope(scope) => {
            let mut taken = Vec::new();
            scope.body.each_step(&mut |step| taken.extend(kept_by(step)));
            taken
        }
    };
    routine.body.each_block_mut(&mut |block| {
        for start in (0..block.statements.len()).rev() {
            let end = block.statements.len().min(start + WINDOW);
            reorder(&mut block.statements[start..end], &kept, &wholes, module);
        }
    });
}

/// Delays the first statement, and all that depends on it, until after the reads of what it keeps.
fn reorder(
    statements: &mut [Statement],
    kept: &dyn Fn(&Statement) -> Vec<Variable>,
    wholes: &[Option<Variable>],
    module: &Module,
) -> Option<()> {
    let with_wholes = |variable| std::iter::successors(Some(variable), |part: &Variable| wholes[part.0]);
    let watched: Vec<_> = kept(&statements[0]).into_iter().flat_map(with_wholes).collect();
    (!watched.is_empty()).then_some(())?;
    let last = statements.iter().rposition(|statement| statement.uses_any(&watched)).filter(|&last| last > 0)?;
    let statements = &mut statements[..=last];

    let (mut results, mut delayed, mut early) = (Vec::new(), Vec::new(), Vec::new());
    for (position, statement) in statements.iter().enumerate() {
        // The steps of a cursor have an order that their operands do not show.
        let is_cursor = matches!(statement, Statement::Step(Step { operation: Operation::Cursor(_), .. }));
        (statement.is_pure(module) && !is_cursor).then_some(())?;
        if position == 0 || statement.uses_any(&results) {
            (position == 0 || !statement.uses_any(&watched)).then_some(())?;
            results.extend(statement.results());
            delayed.push(statement.clone());
            continue;
        }
        // Nothing is gained if this keeps what a delayed statement needs.
        let taken = kept(statement);
        let clashes = taken.iter().any(|it| watched.contains(it)) || delayed.iter().any(|it| it.uses_any(&taken));
        (!clashes).then_some(())?;
        early.push(statement.clone());
    }
    statements.iter_mut().zip(early.into_iter().chain(delayed)).for_each(|(place, statement)| *place = statement);
    Some(())
}
