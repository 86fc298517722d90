//! Marks the subtractions that give the size which some bytes must have. An earlier test usually rules out a stop at 0.

use crate::ir::flat::{Operation, Routine, Variable};
use crate::ir::{Head, Intrinsic};

pub fn run(routine: &mut Routine) {
    let (definitions, mut sizes) = (routine.definitions(), Vec::new());
    let is_length = |number: Variable| {
        definitions[number.0].is_some_and(|step| {
            step.operation == Operation::Intrinsic(Intrinsic::Length)
                && routine.names[step.operands[0]].head == Head::Bytes
        })
    };
    routine.body.each_step(&mut |step| {
        if step.operation == Operation::Intrinsic(Intrinsic::Equal) && is_length(step.operands[0]) {
            sizes.push(step.operands[1]);
        }
    });
    routine.body.each_step_mut(&mut |step| {
        if step.operation == Operation::Intrinsic(Intrinsic::Subtract) && sizes.contains(&step.results[0]) {
            step.operation = Operation::Intrinsic(Intrinsic::SubtractSize);
        }
    });
}
