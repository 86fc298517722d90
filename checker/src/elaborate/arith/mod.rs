//! Proofs of linear arithmetic.

use super::Outcome;
use super::terms::{Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::kernel::{Term, Value};

impl Elaborator<'_, '_> {
    /// Proves the goal from the hypotheses in scope, or reports why not.
    pub fn check_arith(&mut self, context: &Context, goal: &Value, location: Location) -> Outcome<Term> {
        let goal = self.show(&context.frames, goal);
        Err(self.error(Kind::Arith, location, format!("cannot prove {goal}")))
    }

    /// The term at the expected type, if the two types differ only in indices that are equal by arithmetic.
    pub fn cast_by_arithmetic(&mut self, _: &Context, _: &Typed, _: &Value, _: Location) -> Option<Term> {
        None
    }
}
