//! Specialises on the index that decides a type, without knowing the index.
//!
//! When the result of a call or of a scope is coerced at once, the coercion moves to where that result is made. There
//! it cancels against the coercion that boxed it, so an interpreter that returns `Value(t)` becomes one routine for
//! each type of value, and boxes nothing.

use std::collections::HashMap;

use crate::ir::flat::{Block, Label, Module, Names, Operation, Routine, RoutineId, Statement, Variable};
use crate::ir::{Head, Type};

/// The most result types that one routine is copied for.
const MOST_COPIES: usize = 16;

#[derive(Default)]
pub struct Narrowings {
    copies: HashMap<RoutineId, Vec<RoutineId>>,
}

impl Narrowings {
    /// Says whether the routine changed.
    pub fn run(&mut self, routine: &mut Routine, module: &mut Module) -> bool {
        if !routine.body.has_step(&|step| step.operation == Operation::Coerce) {
            return false;
        }
        let (uses, mut changed) = (routine.use_counts(), false);
        routine.body.each_block_mut(&mut |block| {
            for at in 0..block.statements.len() {
                changed |= self.statement(&mut block.statements[at..], &uses, &mut routine.names, module).is_some();
            }
        });
        changed
    }

    /// Narrows the first of `statements`.
    fn statement(
        &mut self,
        statements: &mut [Statement],
        uses: &[usize],
        names: &mut Names,
        module: &mut Module,
    ) -> Option<()> {
        let (first, rest) = statements.split_first_mut()?;
        let &[result] = first.results() else { return None };
        let is_candidate = !matches!(first, Statement::Step(step) if !matches!(step.operation, Operation::Call(_)));
        (is_candidate && uses.get(result.0) == Some(&1) && dynamism(&names[result]) > 0).then_some(())?;

        // A branch or a partial call in between may be what proves the coercion right.
        let stops = |next: &&mut Statement| {
            matches!(next, Statement::Scope(_)) || next.uses_any(&[result]) || !next.is_pure(module)
        };
        let Statement::Step(coercion) = rest.iter_mut().find(stops)? else { return None };
        (coercion.operation == Operation::Coerce && coercion.operands == [result]).then_some(())?;
        let ty = names[coercion.results[0]].clone();
        (names[result] == Type::DYNAMIC || dynamism(&ty) < dynamism(&names[result])).then_some(())?;

        match first {
            Statement::Step(call) => {
                call.operation = Operation::Call(self.copy(call.operation.routine()?, &ty, module)?)
            }
            Statement::Scope(scope) => coerce_exits(&mut scope.body, names, &ty, Some(scope.label)),
        }
        names.types[result.0] = ty;
        coercion.operation = Operation::Alias;
        Some(())
    }

    fn copy(&mut self, original: RoutineId, ty: &Type, module: &mut Module) -> Option<RoutineId> {
        let copies = self.copies.entry(original).or_default();
        if let Some(&copy) = copies.iter().find(|&&copy| module[copy].result == *ty) {
            return Some(copy);
        }
        (copies.len() < MOST_COPIES && ty.size(MOST_COPIES) < MOST_COPIES).then_some(())?;
        copies.push(module.add(returning(&module[original], ty)));
        copies.last().copied()
    }
}

/// A copy of the routine that coerces its result to `ty`.
pub fn returning(routine: &Routine, ty: &Type) -> Routine {
    let mut copy = Routine { result: ty.clone(), ..routine.clone() };
    coerce_exits(&mut copy.body, &mut copy.names, ty, None);
    copy
}

/// How many parts of the type are dynamic.
fn dynamism(ty: &Type) -> usize {
    usize::from(ty.head == Head::Dynamic) + ty.arguments().iter().map(dynamism).sum::<usize>()
}

fn coerce_exits(body: &mut Block, names: &mut Names, ty: &Type, target: Option<Label>) {
    body.each_block_mut(&mut |block| {
        if block.exit.leaves(target) {
            let value: &mut Variable = &mut block.exit.operands_mut()[0];
            *value = names.coerce(&mut block.statements, *value, ty);
        }
    });
}
