//! Decides what is borrowed, what is moved, what is cloned, and which boxes are used again.
//!
//! [`demand`] chooses for each parameter whether it is owned or borrowed. [`insert`] then walks each routine with the
//! facts of [`liveness`], so that the last use of an owned value moves it and any other use that keeps it clones it.
//! After this pass an operand that an operation keeps is always owned and always moved.

mod acquire;
mod demand;
mod insert;
mod liveness;
mod schedule;

use std::rc::Rc;

use demand::Need;

use crate::ir::flat::{Module, Motion, Operation, Step};
use crate::ir::{Constructor, Intrinsic, Layouts, Mode};

/// With `reorders`, statements may change places to spare a copy.
pub fn run(module: &mut Module, layouts: &Layouts, reorders: bool) {
    let plans = demand::Plans::new(module, layouts);
    for id in module.reachable() {
        let mut routine = module[id].clone();
        if reorders {
            schedule::run(&mut routine, module, &plans, layouts);
        }
        module.routines[id.0] = Rc::new(insert::routine(&routine, id, &plans, layouts));
    }
}

/// What an operation does with an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Read,
    /// The result can reuse its memory, but a borrow will do.
    Reuse,
    /// It keeps it, in the holding of the same name.
    Owned,
    Stored,
    Boxed,
}

impl Usage {
    fn keeps(self) -> bool {
        !matches!(self, Usage::Read | Usage::Reuse)
    }
}

/// `calls` says what each routine does with each argument.
fn usage(step: &Step, position: usize, calls: &[Vec<Need>], layouts: &Layouts) -> Usage {
    use Intrinsic::*;
    let kept_if = |is_kept, usage| if is_kept { usage } else { Usage::Read };
    match &step.operation {
        Operation::Call(callee) => calls[callee.0][position].usage(),
        Operation::Extern(id, _) => {
            kept_if(layouts.program.functions[id.0].parameters[position].mode != Mode::Borrowed, Usage::Stored)
        }
        Operation::Apply => kept_if(position > 0, Usage::Stored),
        Operation::Construct(Constructor::Succ) | Operation::Unpack(Constructor::Succ) => Usage::Reuse,
        Operation::Construct(constructor) if layouts.is_boxed(*constructor, position) => Usage::Boxed,
        Operation::Construct(_) | Operation::Sequence | Operation::Coerce => Usage::Stored,
        Operation::Intrinsic(Append | AsBytes) => Usage::Owned,
        Operation::Intrinsic(Set) => kept_if(position != 1, Usage::Stored),
        Operation::Intrinsic(
            Add | Subtract | SubtractSize | Multiply | Divide | Remainder | BitAnd | BitOr | BitXor,
        ) => Usage::Reuse,
        Operation::Intrinsic(_) | Operation::Unpack(_) | Operation::Split => Usage::Read,
        Operation::Cursor(motion) => match (*motion, position) {
            (Motion::Root | Motion::Peek | Motion::IsSpent, _)
            | (Motion::Copy | Motion::CopyText | Motion::Digits, 1) => Usage::Read,
            (Motion::Assign(constructor, field), 1) if layouts.is_boxed(constructor, field) => Usage::Boxed,
            (Motion::Assign(..) | Motion::Push, 1) => Usage::Stored,
            _ => Usage::Owned,
        },
        _ => Usage::Owned,
    }
}

/// Whether the results are parts of the first operand, which they can borrow.
fn is_projection(operation: &Operation) -> bool {
    match operation {
        Operation::Cursor(Motion::Peek) | Operation::Split => true,
        Operation::Unpack(constructor) => *constructor != Constructor::Succ,
        Operation::Intrinsic(intrinsic) => matches!(intrinsic, Intrinsic::Index | Intrinsic::Take | Intrinsic::Drop),
        _ => false,
    }
}
