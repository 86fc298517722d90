//! Removes join points: a scope that is left in only one place, and a test of what each jump already knows.

use std::mem::take;

use crate::ir::flat::{Block, Exit, Label, Names, Operation, Routine, Scope, Statement, Variable};
use crate::ir::{Constructor, Literal};

/// The most branches that a jump with an unknown constructor repeats the test for.
const SMALL_TEST: usize = 3;

/// Puts what follows a scope with one jump at that jump. Says whether there was any.
pub fn inline_single(routine: &mut Routine) -> bool {
    let mut jumps = vec![0; routine.names.labels];
    routine.body.each_block(&mut |block| {
        if let Exit::Jump(label, _) = block.exit {
            jumps[label.0] += 1;
        }
    });
    let mut waiting: Vec<Option<Rest>> = jumps.iter().map(|_| None).collect();
    let mut changed = false;
    routine.body.each_block_mut(&mut |block| {
        let (mut statements, mut exit) = (take(&mut block.statements).into_iter(), take(&mut block.exit));
        loop {
            match statements.next() {
                Some(Statement::Scope(Scope { label, results, body })) if jumps[label.0] <= 1 => {
                    changed = true;
                    waiting[label.0] = Some(Rest { results, statements, exit });
                    (statements, exit) = (body.statements.into_iter(), body.exit);
                }
                Some(statement) => block.statements.push(statement),
                None => {
                    let Exit::Jump(label, arguments) = &exit else { break };
                    let Some(rest) = waiting[label.0].take() else { break };
                    block.statements.extend(aliases(&rest.results, arguments));
                    (statements, exit) = (rest.statements, rest.exit);
                }
            }
        }
        block.exit = exit;
    });
    changed
}

struct Rest {
    results: Vec<Variable>,
    statements: std::vec::IntoIter<Statement>,
    exit: Exit,
}

fn aliases<'a>(results: &'a [Variable], values: &'a [Variable]) -> impl Iterator<Item = Statement> + 'a {
    results.iter().zip(values).map(|(&result, &value)| Statement::step(vec![result], Operation::Alias, vec![value]))
}

/// Case of case: when a scope's result is matched at once, each jump goes straight to its branch.
pub fn thread(routine: &mut Routine) -> bool {
    let mut built = vec![None; routine.names.types.len()];
    routine.body.each_step(&mut |step| {
        let constructor = match &step.operation {
            Operation::Construct(constructor) => constructor.test(),
            Operation::Literal(Literal::Nat(value)) if value.bits() == 0 => Constructor::Zero,
            Operation::Literal(Literal::Nat(_)) => Constructor::Succ,
            _ => return,
        };
        built[step.results[0].0] = Some(constructor);
    });
    let (uses, mut changed) = (routine.use_counts(), false);
    routine.body.each_block_mut(&mut |block| {
        approach(block, &uses);
        changed |= thread_block(block, &mut routine.names, &built).is_some();
    });
    changed
}

/// Moves each scope whose result is matched next up to that match: past what is only built, and into other scopes.
fn approach(block: &mut Block, uses: &[usize]) {
    for at in (0..block.statements.len()).rev() {
        let Statement::Scope(Scope { results, .. }) = &block.statements[at] else { continue };
        let &[result] = &results[..] else { continue };
        let Some(passed) = before_match(&block.statements[at + 1..], &block.exit, result) else { continue };
        block.statements[at..=at + passed].rotate_left(1);
        if let Some(Statement::Scope(next)) = block.statements.get(at + passed + 1) {
            let mut inside = 0;
            next.body.each_use(&mut |used| inside += usize::from(used == result));
            if uses.get(result.0) == Some(&inside) {
                let scope = block.statements.remove(at + passed);
                let Statement::Scope(next) = &mut block.statements[at + passed] else { unreachable!("it was a scope") };
                next.body.statements.insert(0, scope);
            }
        }
    }
}

/// How many steps come first, if they only build other values and the next thing done is to match on `value`.
fn before_match(statements: &[Statement], exit: &Exit, value: Variable) -> Option<usize> {
    let builds = |statement: &&Statement| {
        let Statement::Step(step) = statement else { return false };
        matches!(step.operation, Operation::Literal(_) | Operation::Construct(_) | Operation::Closure(_))
            && !step.operands.contains(&value)
    };
    let passed = statements.iter().take_while(builds).count();
    match statements.get(passed) {
        Some(Statement::Scope(next)) => before_match(&next.body.statements, &next.body.exit, value).map(|_| passed),
        Some(Statement::Step(_)) => None,
        None => matches!(exit, Exit::Match(scrutinee, _) if *scrutinee == value).then_some(passed),
    }
}

fn thread_block(block: &mut Block, names: &mut Names, built: &[Option<Constructor>]) -> Option<()> {
    let (Some(Statement::Scope(scope)), Exit::Match(scrutinee, branches)) =
        (block.statements.last_mut(), &mut block.exit)
    else {
        return None;
    };
    let (label, scrutinee) = (scope.label, *scrutinee);
    let known = |value: Variable| built.get(value.0).copied().flatten();
    let (mut sure, mut unsure) = (0, 0);
    (scope.results == [scrutinee]).then_some(())?;
    scope.body.each_block(&mut |inner| match &inner.exit {
        Exit::Jump(target, values) if *target == label => match known(values[0]) {
            Some(_) => sure += 1,
            None => unsure += 1,
        },
        _ => {}
    });
    (sure > 0 && (unsure == 0 || (unsure == 1 && branches.len() <= SMALL_TEST))).then_some(())?;

    // The test becomes a table of jumps, and each of its old branches follows a scope of its own.
    let labels: Vec<Label> = branches.iter().map(|_| names.label()).collect();
    let bodies: Vec<Block> = branches.iter_mut().map(|branch| take(&mut branch.body)).collect();
    let mut inner = take(&mut scope.body);
    inner.each_block_mut(&mut |leaving| {
        let Exit::Jump(target, values) = &leaving.exit else { return };
        if *target != label {
            return;
        }
        let (value, constructor) = (values[0], known(values[0]));
        let jump = |at: usize| Exit::Jump(labels[at], vec![value]);
        let taken =
            branches.iter().position(|branch| branch.constructor.is_none() || branch.constructor == constructor);
        leaving.exit = taken.filter(|_| constructor.is_some()).map(jump).unwrap_or_else(|| {
            let mut table = branches.clone();
            table.iter_mut().enumerate().for_each(|(at, branch)| branch.body.exit = jump(at));
            Exit::Match(value, table)
        });
    });
    for (label, mut body) in labels.into_iter().zip(bodies) {
        let result = names.variable(names[scrutinee].clone());
        body.substitute(&[(scrutinee, result)]);
        body.statements.insert(0, Statement::Scope(Scope { label, results: vec![result], body: inner }));
        inner = body;
    }
    block.statements.pop();
    block.statements.append(&mut inner.statements);
    block.exit = inner.exit;
    Some(())
}
