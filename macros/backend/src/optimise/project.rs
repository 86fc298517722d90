//! Unpacks a tuple or a struct once, where it is defined, rather than at each use of a field.
//!
//! Otherwise a later `state.total` would keep all of `state` alive, and `state.items.push(x)` would have to copy.

use std::mem::take;

use crate::ir::Layouts;
use crate::ir::flat::{Block, Operation, Routine, Statement, Step, Variable};

pub fn run(routine: &mut Routine, layouts: &Layouts) {
    let (names, parameters) = (&routine.names, routine.parameter_variables());
    let is_projection = |step: &Step| {
        matches!(step.operation, Operation::Unpack(_))
            && layouts.constructor_count(&names[step.operands[0]]) == 1
            && !layouts.is_copy(&names[step.operands[0]])
    };
    let mut merger = Merger {
        unpacks: vec![None; names.types.len()],
        renamed: (0..names.types.len()).map(Variable).collect(),
        is_repeated: false,
    };
    merger.survey(&routine.body, &is_projection);
    if merger.is_repeated {
        routine.body.each_block_mut(&mut |block| {
            block.statements.retain(|statement| !matches!(statement, Statement::Step(step) if is_projection(step)));
        });
        routine.body.rename(&|variable| merger.renamed[variable.0], &|label| label);
        merger.place(&parameters, &mut routine.body);
    }
}

struct Merger {
    /// The one step that is left for each variable.
    unpacks: Vec<Option<Step>>,
    renamed: Vec<Variable>,
    is_repeated: bool,
}

impl Merger {
    /// A value is seen before its parts, so by then they have their final names.
    fn survey(&mut self, body: &Block, is_projection: &dyn Fn(&Step) -> bool) {
        body.each_step(&mut |step| {
            if !is_projection(step) {
                return;
            }
            let whole = self.renamed[step.operands[0].0];
            match &self.unpacks[whole.0] {
                Some(first) => {
                    step.results.iter().zip(&first.results).for_each(|(own, &shared)| self.renamed[own.0] = shared);
                    self.is_repeated = true;
                }
                None => self.unpacks[whole.0] = Some(Step { operands: vec![whole], ..step.clone() }),
            }
        });
    }

    fn place(&mut self, parameters: &[Variable], body: &mut Block) {
        body.each_block_mut(&mut |block| {
            for statement in take(&mut block.statements) {
                let results = statement.results().to_vec();
                block.statements.push(statement);
                self.unpack(&results, &mut block.statements);
            }
        });
        let mut start = Vec::new();
        self.unpack(parameters, &mut start);
        body.statements.splice(0..0, start);
    }

    fn unpack(&mut self, variables: &[Variable], out: &mut Vec<Statement>) {
        for variable in variables {
            if let Some(step) = self.unpacks[variable.0].take() {
                out.push(Statement::Step(step.clone()));
                self.unpack(&step.results, out);
            }
        }
    }
}
