//! Halves the calls of a walk over a tree in bytes, whose turns are so short that the frames and their guards show.

use crate::ir::flat::{Module, Operation, Role, Routine};

/// The largest routine that is unrolled, times its calls of itself.
const LARGEST: usize = 400;

/// Sends a routine's calls of itself to a copy, which the Rust compiler inlines. The loops must have been made.
pub fn run(module: &mut Module) {
    for id in module.reachable() {
        let (mut splits, mut calls) = (false, 0);
        module[id].body.each_step(&mut |step| {
            splits |= step.operation == Operation::Split;
            calls += usize::from(step.operation == Operation::Call(id));
        });
        if splits && calls > 0 && calls * module[id].body.size() <= LARGEST {
            let copy = module.add(Routine { role: Role::Unrolled, ..module[id].clone() });
            module.edit(id).body.each_step_mut(&mut |step| {
                if step.operation == Operation::Call(id) {
                    step.operation = Operation::Call(copy);
                }
            });
        }
    }
}
