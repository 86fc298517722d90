//! Removes the statements whose results are never used.

use crate::ir::flat::{Block, Exit, Module, Routine, Statement, Variable};

pub fn run(routine: &mut Routine, module: &Module) {
    let (used, kept) = (vec![false; routine.names.types.len()], vec![None; routine.names.labels]);
    Sweep { module, used, kept }.block(&mut routine.body);
}

/// It goes backwards, so every use of a variable is seen before its definition.
struct Sweep<'a> {
    module: &'a Module,
    used: Vec<bool>,
    /// For each scope, which of its results stay.
    kept: Vec<Option<Vec<bool>>>,
}

impl Sweep<'_> {
    fn mark(&mut self, variables: &[Variable]) {
        variables.iter().for_each(|variable| self.used[variable.0] = true);
    }

    fn block(&mut self, block: &mut Block) {
        if let Exit::Jump(label, arguments) = &mut block.exit
            && let Some(kept) = &self.kept[label.0]
        {
            let mut kept = kept.iter();
            arguments.retain(|_| kept.next() == Some(&true));
        }
        self.mark(block.exit.operands());
        block.exit.blocks_mut().into_iter().for_each(|inner| self.block(inner));

        let mut statements = Vec::with_capacity(block.statements.len());
        while let Some(mut statement) = block.statements.pop() {
            if !statement.results().iter().any(|result| self.used[result.0]) && statement.is_pure(self.module) {
                continue;
            }
            match &mut statement {
                Statement::Step(step) => self.mark(&step.operands),
                Statement::Scope(scope) => {
                    self.kept[scope.label.0] = Some(scope.results.iter().map(|result| self.used[result.0]).collect());
                    scope.results.retain(|result| self.used[result.0]);
                    self.block(&mut scope.body);
                }
            }
            statements.push(statement);
        }
        statements.reverse();
        block.statements = statements;
    }
}
