//! Builds a sequence that is written out in full with one allocation, rather than element by element.

use crate::ir::Constructor;
use crate::ir::flat::{Operation, Routine, Statement, Variable};

/// Leaves the steps that it made needless for a sweep to remove, and says whether there are any.
pub fn run(routine: &mut Routine) -> bool {
    if !routine.body.has_step(&|step| step.operation == Operation::Construct(Constructor::Empty)) {
        return false;
    }
    let uses = routine.use_counts();
    let mut changed = false;
    routine.body.each_block_mut(&mut |block| {
        // The sequences of this block whose elements are all known, and which no later step has extended.
        let mut open: Vec<Written> = Vec::new();
        for (position, statement) in block.statements.iter().enumerate() {
            let Statement::Step(step) = statement else { continue };
            let (rest, element) = match step.operation {
                Operation::Construct(Constructor::Empty) => {
                    open.push(Written { value: step.results[0], position, elements: Default::default() });
                    continue;
                }
                Operation::Construct(Constructor::Cons) => (step.operands[1], step.operands[0]),
                Operation::Construct(Constructor::Snoc) => (step.operands[0], step.operands[1]),
                _ => continue,
            };
            if let Some(written) = open.iter_mut().rfind(|written| written.value == rest && uses[rest.0] == 1) {
                (written.value, written.position) = (step.results[0], position);
                if rest == step.operands[1] {
                    written.elements.push_front(element);
                } else {
                    written.elements.push_back(element);
                }
            }
        }
        for Written { value, position, elements } in open.into_iter().filter(|written| written.elements.len() > 1) {
            block.statements[position] = Statement::step(vec![value], Operation::Sequence, elements.into());
            changed = true;
        }
    });
    changed
}

struct Written {
    value: Variable,
    position: usize,
    elements: std::collections::VecDeque<Variable>,
}
