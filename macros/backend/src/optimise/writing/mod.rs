//! Builds a tree of joins in one buffer, where each join would make a sequence of its own.
//!
//! The [`pieces`] of a tree are written in order to a prefix. A scope that gives a piece writes it in each branch. A
//! routine that gives one has a writing copy, which takes the prefix as its last parameter and returns it. So a
//! recursion writes all of its result to one buffer, and the call for its last piece is a tail call.

mod pieces;
mod rewrite;
mod survey;

use std::rc::Rc;

use survey::Output;

use crate::ir::flat::{Module, Routine, RoutineId};
use crate::ir::{Cursor, Layouts, Mode};

pub fn run(module: &mut Module, layouts: &Layouts) {
    let outputs = survey::outputs(module, layouts);
    let mut writers = Writers { copies: vec![None; outputs.len()], outputs, originals: module.routines.clone() };
    let mut pending: Vec<_> = module.entries.iter().map(|&(_, id)| id).collect();
    let mut seen = vec![false; 2 * writers.originals.len()];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id.0], true) {
            continue;
        }
        let (is_copy, mut has_joins) = (id.0 >= writers.originals.len(), false);
        module[id].body.each_step(&mut |step| has_joins |= pieces::is_join(step));
        if has_joins || is_copy {
            let mut routine = module[id].clone();
            let prefix = is_copy.then(|| {
                routine.result = Cursor::Prefix.to(&routine.result);
                routine.add_parameter(routine.result.clone(), Mode::Once)
            });
            rewrite::routine(&mut routine, prefix, module, layouts, &mut writers);
            module.routines[id.0] = Rc::new(routine);
        }
        module[id].body.each_step(&mut |step| pending.extend(step.operation.routine()));
    }
}

/// The writing copies, which are numbered after the other routines. Each list is by routine.
struct Writers {
    originals: Vec<Rc<Routine>>,
    outputs: Vec<Output>,
    copies: Vec<Option<RoutineId>>,
}

impl Writers {
    /// A new copy is the same as its original until its turn comes.
    fn copy(&mut self, original: RoutineId, module: &mut Module) -> RoutineId {
        *self.copies[original.0].get_or_insert_with(|| module.add(Routine::clone(&self.originals[original.0])))
    }
}
