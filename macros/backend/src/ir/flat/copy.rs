//! Copies of blocks, with variables and labels of their own. There must be no loops yet.

use std::collections::HashMap;

use super::{Block, Label, Names, Routine, Statement, Variable};

impl Names {
    /// The body and the parameters of another routine, under new names in this one.
    pub fn import(&mut self, routine: &Routine) -> (Block, Vec<Variable>) {
        let (body, renamed) = self.import_body(routine);
        (body, routine.parameter_variables().into_iter().map(renamed).collect())
    }

    /// The same body, and the new name of each of its variables.
    pub fn import_body(&mut self, routine: &Routine) -> (Block, impl Fn(Variable) -> Variable + Copy + use<>) {
        let (variables, labels) = (self.types.len(), self.labels);
        self.types.extend_from_slice(&routine.names.types);
        self.labels += routine.names.labels;
        let (mut body, renamed) = (routine.body.clone(), move |variable: Variable| Variable(variable.0 + variables));
        body.rename(&renamed, &|label| Label(label.0 + labels));
        (body, renamed)
    }
}

impl Block {
    /// A copy for the same routine, which uses the second variable of each pair for the first.
    pub fn fresh(&self, pairs: &[(Variable, Variable)], names: &mut Names) -> Block {
        let mut variables: HashMap<_, _> = pairs.iter().map(|&(old, new)| (old.0, new)).collect();
        let mut labels = HashMap::new();
        self.each_block(&mut |block| {
            for statement in &block.statements {
                variables.extend(statement.results().iter().map(|&old| (old.0, names.variable(names[old].clone()))));
                if let Statement::Scope(scope) = statement {
                    labels.insert(scope.label.0, names.label());
                }
            }
        });
        let mut copy = self.clone();
        copy.rename(&|old| *variables.get(&old.0).unwrap_or(&old), &|old| *labels.get(&old.0).unwrap_or(&old));
        copy
    }

    /// Ends this block with `body`. Wherever that leaves for `target`, a copy of `rest` takes the values as `results`.
    pub fn end_with(
        &mut self,
        mut body: Block,
        target: Option<Label>,
        results: &[Variable],
        rest: &Block,
        names: &mut Names,
    ) {
        body.continue_at(target, results, rest, names);
        self.statements.append(&mut body.statements);
        self.exit = body.exit;
    }

    fn continue_at(&mut self, target: Option<Label>, results: &[Variable], rest: &Block, names: &mut Names) {
        for statement in &mut self.statements {
            if let Statement::Scope(scope) = statement {
                scope.body.continue_at(target, results, rest, names);
            }
        }
        self.exit.blocks_mut().into_iter().for_each(|inner| inner.continue_at(target, results, rest, names));
        if self.exit.leaves(target) {
            let pairs: Vec<_> = results.iter().copied().zip(self.exit.operands().iter().copied()).collect();
            let mut copy = rest.fresh(&pairs, names);
            self.statements.append(&mut copy.statements);
            self.exit = copy.exit;
        }
    }
}
