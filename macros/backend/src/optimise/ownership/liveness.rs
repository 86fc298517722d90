//! Which variables are still to be used at each point of a routine.

use crate::ir::flat::{Block, Exit, Routine, Statement, Variable};

#[derive(Clone, Default)]
pub(super) struct Set(Vec<u64>);

impl Set {
    pub fn contains(&self, variable: Variable) -> bool {
        self.0.get(variable.0 / 64).is_some_and(|word| word >> (variable.0 % 64) & 1 == 1)
    }

    fn insert(&mut self, variable: Variable) {
        self.0.resize(self.0.len().max(variable.0 / 64 + 1), 0);
        self.0[variable.0 / 64] |= 1 << (variable.0 % 64);
    }

    fn remove(&mut self, variable: Variable) {
        if let Some(word) = self.0.get_mut(variable.0 / 64) {
            *word &= !(1 << (variable.0 % 64));
        }
    }

    fn extend(&mut self, other: &Set) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }
}

/// The live variables around a block. It has the block's shape.
#[derive(Default)]
pub(super) struct Liveness {
    pub entry: Set,
    /// What is live after each statement, and inside it if it is a scope.
    pub statements: Vec<(Set, Option<Liveness>)>,
    /// What is live once the exit has used its operands.
    pub exit: Set,
    pub branches: Vec<Liveness>,
}

impl Liveness {
    /// A loop takes all that it needs as parameters, so nothing else is live when it goes round.
    pub fn of(routine: &Routine) -> Liveness {
        Liveness::block(&routine.body, &mut vec![Set::default(); routine.names.labels])
    }

    fn block(block: &Block, labels: &mut [Set]) -> Liveness {
        let branches: Vec<_> = block.exit.blocks().into_iter().map(|inner| Liveness::block(inner, labels)).collect();
        let mut live = Set::default();
        branches.iter().for_each(|branch| live.extend(&branch.entry));
        if let Exit::Jump(label, _) = block.exit {
            live.extend(&labels[label.0]);
        }
        let exit = live.clone();
        block.exit.operands().iter().for_each(|&operand| live.insert(operand));

        let mut statements = Vec::with_capacity(block.statements.len());
        for statement in block.statements.iter().rev() {
            let after = live.clone();
            statement.results().iter().for_each(|&result| live.remove(result));
            let inside = match statement {
                Statement::Step(step) => {
                    step.operands.iter().for_each(|&operand| live.insert(operand));
                    None
                }
                Statement::Scope(scope) => {
                    labels[scope.label.0] = live;
                    let inside = Liveness::block(&scope.body, labels);
                    live = inside.entry.clone();
                    Some(inside)
                }
            };
            statements.push((after, inside));
        }
        statements.reverse();
        Liveness { entry: live, statements, exit, branches }
    }
}
