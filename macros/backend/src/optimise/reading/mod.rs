//! Puts code that takes bytes apart into the shape that it would have by hand.
//!
//! Cuts are total, so each one clamps its count. The Rust compiler drops a clamp only where a branch has already
//! settled it, and each rewrite here brings such a branch before the cuts.

mod differences;
mod frames;
mod sizes;
mod tests_first;

use std::rc::Rc;

use super::sweep;
use crate::ir::flat::{Module, Operation, Role};
use crate::ir::graph::Components;
use crate::ir::{Head, Intrinsic, Layouts};

pub fn run(module: &mut Module, layouts: &Layouts) {
    let reachable = module.reachable();
    let recursion = Components::of(&module.calls(&reachable));
    let mut is_hot = vec![false; module.routines.len()];
    let mut pending: Vec<_> = module.entries.iter().map(|&(_, id)| id).collect();
    while let Some(id) = pending.pop() {
        if module[id].role == Role::Cold || std::mem::replace(&mut is_hot[id.0], true) {
            continue;
        }
        let mut cuts = false;
        module[id].body.each_step(&mut |step| {
            cuts |= matches!(step.operation, Operation::Intrinsic(Intrinsic::Take | Intrinsic::Drop))
                && module[id].names[step.results[0]].head == Head::Bytes;
            pending.extend(step.operation.routine());
        });
        if cuts {
            let mut routine = module[id].clone();
            if (recursion.cyclic[id.0] && sizes::run(&mut routine, module)) | frames::run(&mut routine) {
                sweep::run(&mut routine, module);
            }
            tests_first::run(&mut routine, module, layouts);
            differences::run(&mut routine);
            module.routines[id.0] = Rc::new(routine);
        }
    }
}
