//! The proofs that a representation or a replacement owes: written ones, and the checker's own attempt.

use super::parts::Part;
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::terms::{Context, Elaborator};
use crate::kernel::*;
use crate::syntax::{Expression, ExpressionKind};

impl<'e> Elaborator<'_, 'e> {
    /// Proves the part's equation. `subject` says what the law is about, for when that fails.
    pub(super) fn law(
        &mut self,
        context: &Context,
        part: &Part,
        proof: Option<&'e Expression>,
        subject: &str,
        location: Location,
    ) -> Outcome<Term> {
        let proof = proof.filter(|proof| !matches!(proof.kind, ExpressionKind::Infer));
        let attempt = self.attempt(|this| {
            let term = match proof {
                Some(proof) => this.call_with(context, proof, &part.having(false, 0), &part.result)?,
                None => this.split_and_compute(context, part.parameters.clone(), &part.result, location)?,
            };
            this.finish(&term, context.depth())
        });
        let reasons = match attempt {
            Ok(term) => return Ok(term),
            Err(reasons) => reasons,
        };
        let (wrong, others): (Vec<_>, Vec<_>) =
            reasons.into_iter().partition(|reason| matches!(reason.kind, Kind::Type | Kind::Repr));
        self.errors.extend(others);
        let (Some(reason), ValueKind::Equation { left, right, .. }) = (wrong.first(), part.result.kind()) else {
            return Err(self.fail_quietly());
        };
        let side = |side: &Value| self.show_refined(&context.frames, side);
        let mut message = format!("{subject} is not proved\n  left: {}\n right: {}", side(left), side(right));
        message += &self.counterexample(context, part, [left, right]).unwrap_or_default();
        message += &match proof {
            Some(_) => format!("\nin the proof given, {}", reason.message),
            None => "\nif it does hold, write a proof after `by`".to_string(),
        };
        Err(self.error(Kind::Coherence, proof.map_or(location, |_| reason.location), message))
    }

    /// Takes apart every pair and equation among the variables, and tries `refl`.
    fn split_and_compute(
        &mut self,
        context: &Context,
        mut variables: Vec<Value>,
        goal: &Value,
        location: Location,
    ) -> Outcome<Term> {
        let splits = |variable: &Value| {
            let split = self.machine.split(variable.clone(), &variable.as_variable()?.ty)?;
            split.data.is_none().then_some(split)
        };
        let Some((position, split)) =
            variables.iter().enumerate().find_map(|(position, variable)| Some((position, splits(variable)?)))
        else {
            return self.check_refl(context, goal, location);
        };
        let scrutinee =
            context.mention(&variables.remove(position), Origin::NONE).ok_or_else(|| self.fail_quietly())?.term;
        let opened = self.machine.open(&split, 0, &[], true, context.depth());
        let mut cases = Match::on(split.subject(), scrutinee).erased();
        if let Some(learned) = self.machine.learn(&split, &opened, Effort::Brief) {
            let outer = self.machine.enter(learned);
            variables.splice(position..position, opened.fields.iter().cloned());
            let body = self.split_and_compute(&context.extend(opened.fields.clone()), variables, goal, location);
            self.machine.enter(outer);
            cases = cases.with_branch(0, opened.fields.len(), body?);
        }
        Ok(cases.into())
    }
}
