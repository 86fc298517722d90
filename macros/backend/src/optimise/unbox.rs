//! Reads a layout's field whose type is computed, without the box that a value of such a type has.
//!
//! Where the result of a [decoder](Role::Decoder) is coerced to the type that a branch has learned, a copy of the
//! decoder that returns this type is called instead. In the copy the two coercions meet, and cancel.

use std::collections::HashMap;

use super::narrow::returning;
use crate::ir::Type;
use crate::ir::flat::{Module, Operation, Role, Routine, RoutineId};

/// Returns the routines that it wrote or changed.
pub fn run(module: &mut Module) -> Vec<RoutineId> {
    let is_boxing =
        |module: &Module, id: RoutineId| module[id].role == Role::Decoder && module[id].result == Type::DYNAMIC;
    let (reachable, mut copies, mut written) = (module.reachable(), HashMap::new(), Vec::new());
    if !reachable.iter().any(|id| is_boxing(module, *id)) {
        return written;
    }
    for id in reachable {
        let mut calls = HashMap::new();
        module[id].body.each_step(&mut |step| match step.operation {
            Operation::Call(callee) if is_boxing(module, callee) => {
                calls.insert(step.results[0].0, (callee, step.operands.clone()));
            }
            _ => {}
        });
        if calls.is_empty() {
            continue;
        }
        let mut routine = module[id].clone();
        routine.body.each_step_mut(&mut |step| {
            if step.operation == Operation::Coerce
                && let Some((decoder, arguments)) = calls.get(&step.operands[0].0)
            {
                let key = (*decoder, routine.names[step.results[0]].clone());
                let copy = *copies.entry(key).or_insert_with_key(|(decoder, ty)| {
                    let copy = module.add(Routine { role: Role::Ordinary, ..returning(&module[*decoder], ty) });
                    written.push(copy);
                    copy
                });
                (step.operation, step.operands) = (Operation::Call(copy), arguments.clone());
            }
        });
        *module.edit(id) = routine;
        written.push(id);
    }
    written
}
