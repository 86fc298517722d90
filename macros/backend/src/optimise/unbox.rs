//! Reads a layout's field whose type is computed, without the box that a value of such a type has.
//!
//! Where the result of a [decoder](Role::Decoder) is coerced to the type that a branch has learned, a copy of the
//! decoder that returns this type is called instead. In the copy the two coercions meet, and cancel.

use std::collections::HashMap;

use crate::ir::Type;
use crate::ir::flat::{Exit, Module, Operation, Role, RoutineId, Statement};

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
        routine.body.each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Step(step) = statement
                    && step.operation == Operation::Coerce
                    && let Some((decoder, arguments)) = calls.get(&step.operands[0].0)
                {
                    let key = (*decoder, routine.names[step.results[0]].clone());
                    let copy = *copies.entry(key).or_insert_with_key(|(decoder, ty)| {
                        written.push(returning(module, *decoder, ty));
                        written[written.len() - 1]
                    });
                    (step.operation, step.operands) = (Operation::Call(copy), arguments.clone());
                }
            }
        });
        *module.edit(id) = routine;
        written.push(id);
    }
    written
}

fn returning(module: &mut Module, decoder: RoutineId, ty: &Type) -> RoutineId {
    let mut copy = module[decoder].clone();
    (copy.role, copy.result) = (Role::Ordinary, ty.clone());
    copy.body.each_block_mut(&mut |block| {
        if let Exit::Return(value) = &mut block.exit {
            *value = copy.names.coerce(&mut block.statements, *value, ty);
        }
    });
    module.add(copy)
}
