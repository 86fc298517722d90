//! Proofs of arithmetic, found by search. Nothing here is trusted.
//!
//! `goal` takes a goal apart. `read` turns what is left, and the hypotheses that `gather` finds, into claims about
//! unknowns. `law` states those as a closed function type, has `search` find a certificate for it, and has the kernel
//! admit it. The proof is then an ordinary call of that law.

mod cast;
mod claim;
mod gather;
mod goal;
mod law;
mod read;
mod report;
mod search;
mod shape;
mod site;

use super::terms::{Context, Elaborator, Typed};
use super::{Failed, Outcome};
use crate::diagnostic::{Kind, Location};
use crate::kernel::{Term, Value};
use report::Failure;
use site::Site;

impl<'s> Elaborator<'s, '_> {
    fn site(&mut self, location: Location) -> Outcome<Site<'_, 's>> {
        let (bool, empty) = (self.prelude(None, "bool", location)?, self.prelude(None, "Empty", location)?);
        Ok(Site { elaborator: self, machine: &self.machine, kernel: self.agenda.kernel, bool, empty })
    }

    /// Proves the goal from the hypotheses in scope, or reports why not.
    pub fn check_arith(&mut self, context: &Context, goal: &Value, location: Location) -> Outcome<Term> {
        let failure = match self.site(location)?.prove(&context.frames, goal) {
            Ok(proof) => return Ok(proof),
            Err(failure) => failure,
        };
        // A hypothesis that failed to check may be the one that is missing.
        let variables = context.frames.values();
        let types = variables.iter().filter_map(|variable| Some(&variable.as_variable()?.ty));
        if self.follows_from_mistake(&types.chain([goal]).collect::<Vec<_>>()) {
            return Err(self.fail_quietly());
        }
        Err(match failure {
            Failure::Unproved { goal, reason } => {
                let goal = goal.unwrap_or_else(|| "that the hypotheses contradict each other".into());
                self.error(Kind::Arith, location, format!("cannot prove {goal}\n{reason}"))
            }
            Failure::Limit => {
                let goal = self.show(&context.frames, goal);
                let advice = "prove it in smaller parts, or raise `steps` in `#![datatt(..)]`";
                self.error(Kind::Limit, location, format!("`arith` ran out of steps on {goal}; {advice}"))
            }
        })
    }

    /// The term at the expected type, if the two types differ only in indices that are equal by arithmetic.
    pub fn cast_by_arithmetic(
        &mut self,
        context: &Context,
        typed: &Typed,
        expected: &Value,
        location: Location,
    ) -> Option<Term> {
        if self.ignores_mismatches {
            return None;
        }
        let cast = |this: &mut Self| {
            let cast = this.site(location)?.cast(&context.frames, typed.term.clone(), &typed.ty, expected);
            cast.and_then(Result::ok).ok_or(Failed)
        };
        self.attempt(cast).ok()
    }
}
