//! What becomes of a call: it is evaluated, inlined, sent to a specialised copy, or left.

use super::Reason;
use super::rewrite::{Destination, Frame, Out, Rewriter};
use crate::ir::Mode;
use crate::ir::flat::{Exit, Operation, Role, RoutineId, Variable};

/// How much code the evaluation of `const` arguments may go through in one routine. What is left runs at run time.
pub(super) const EVALUATION_FUEL: usize = 100_000;

/// How deep inlined calls may nest, and how deep when they are evaluated.
const DEEPEST: usize = 200;
const DEEPEST_EVALUATION: usize = 4_000;

impl Rewriter<'_, '_> {
    pub(super) fn call(
        &mut self,
        frame: &Frame,
        callee: RoutineId,
        arguments: Vec<Variable>,
        forwarded: Option<Destination>,
        out: &mut Out,
    ) -> Result<Vec<Variable>, Exit> {
        let routine = self.simplifier.module.routines[callee.0].clone();
        let types = vec![routine.result.clone()];
        let Some(reason) = self.reason(frame, callee, &arguments) else {
            let (callee, arguments) = self.specialise(frame, callee, arguments);
            return Ok(self.emit(Operation::Call(callee), arguments, types, out));
        };
        self.progress = true;
        self.inlining.push(callee);
        let outcome = self.scoped(types, forwarded, out, &mut |this, destination, out| {
            let mut inner = Frame::new(routine.clone(), &arguments, destination);
            (inner.is_exclusive, inner.is_evaluating) = (reason == Reason::OnlyCall, reason == Reason::Constant);
            this.block(&mut inner, &routine.body, out)
        });
        self.inlining.pop();
        outcome
    }

    /// Decides whether to inline, and pays for it.
    fn reason(&mut self, frame: &Frame, callee: RoutineId, arguments: &[Variable]) -> Option<Reason> {
        let routine = &self.simplifier.module[callee];
        let cost = routine.names.types.len() + 1;
        if (frame.is_evaluating || routine.role == Role::Constant)
            && self.inlining.len() < DEEPEST_EVALUATION
            && self.evaluation_fuel >= cost
            && arguments.iter().all(|&argument| self.is_constant(argument))
        {
            self.evaluation_fuel -= cost;
            return Some(Reason::Constant);
        }
        // A call in a closure that plumbing was given is no recursion of that plumbing.
        let may_nest =
            routine.role == Role::Unfold && self.simplifier.records.get(callee.0).is_some_and(|it| it.is_leaf);
        if self.inlining.len() >= DEEPEST || self.inlining.contains(&callee) && !may_nest {
            return None;
        }
        let reason = self.simplifier.reason_to_inline(callee, frame.is_exclusive, self.size, self.fuel)?;
        let size = self.simplifier.records[callee.0].size;
        self.size += size.saturating_sub(1);
        if reason == Reason::Small {
            self.fuel -= size;
        }
        Some(reason)
    }

    /// The routine to call instead of `callee`, given what is known of the arguments, and what to pass to it.
    fn specialise(&mut self, frame: &Frame, callee: RoutineId, arguments: Vec<Variable>) -> (RoutineId, Vec<Variable>) {
        let routine = self.simplifier.module.routines[callee.0].clone();
        // An eliminator may hand its methods to a helper, which then has to unfold as well.
        let is_promised = routine.role == Role::Unfold || frame.routine.role == Role::Unfold;
        let (mut shapes, mut passed) = (Vec::new(), Vec::new());
        for (&(_, mode), &argument) in routine.parameters.iter().zip(&arguments) {
            let wanted = mode == Mode::Const || is_promised || self.simplifier.optional;
            shapes.push(self.shape(callee, argument, mode, wanted, &mut passed));
        }
        match self.simplifier.specialisations.copy(&mut self.simplifier.module, callee, shapes) {
            Some(copy) => {
                self.progress = true;
                (copy, passed)
            }
            None => (callee, arguments),
        }
    }
}
