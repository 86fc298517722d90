//! Chooses the routines that check for room on the stack: enough that every cycle of calls has one.

use crate::ir::Head;
use crate::ir::flat::{Module, Operation, Routine, Step};
use crate::ir::graph::Components;

pub fn run(module: &mut Module) {
    let reachable = module.reachable();
    let calls = module.calls(&reachable);
    let components = Components::of(&calls);

    // A cycle through an unknown closure passes through the body of a closure that leads to such a call.
    let mut applies = vec![false; calls.len()];
    let mut is_closure = vec![false; calls.len()];
    for &id in &reachable {
        module[id].body.each_step(&mut |step| {
            applies[id.0] |= may_apply(step, &module[id]);
            if let Operation::Closure(target) = step.operation {
                is_closure[target.0] = true;
            }
        });
    }
    for members in &components.members {
        let any = members.iter().any(|&member| applies[member] || calls[member].iter().any(|&next| applies[next]));
        members.iter().for_each(|&member| applies[member] = any);
    }

    for id in reachable {
        module.edit(id).guarded = components.cyclic[id.0] || (is_closure[id.0] && applies[id.0]);
    }
}

fn may_apply(step: &Step, routine: &Routine) -> bool {
    let mut may_hold_closure =
        |head| matches!(head, Head::Function(_) | Head::Data(_) | Head::Extern(_) | Head::Dynamic);
    match step.operation {
        Operation::Apply => true,
        Operation::Extern(..) => step.operands.iter().any(|&it| routine.names[it].mentions(&mut may_hold_closure)),
        _ => false,
    }
}
