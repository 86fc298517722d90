//! The rule for `match`: every constructor has a branch, goes to the default, or is impossible.

use super::{Checked, Checker, Problem};
use crate::kernel::compute::{Effort, Split};
use crate::kernel::core::*;

impl Checker<'_> {
    pub(super) fn check_match(&mut self, cases: &Match, result: &Value, scope: &Frames) -> Checked<()> {
        let split = self.check_scrutinee(cases, scope)?;
        self.pass(cases.origin);
        let ascending = cases.branches.windows(2).all(|pair| pair[0].constructor < pair[1].constructor);
        if !ascending || cases.branches.last().is_some_and(|last| last.constructor >= split.constructors()) {
            return Err(self.malformed("branches that are not the constructors in order"));
        }
        if cases.erased && cases.branches.len() + usize::from(cases.default.is_some()) > 1 {
            self.defer(Problem::BranchOnErased(self.excerpt(&self.machine.evaluate(&cases.scrutinee, scope), scope)));
        }
        if cases.default.is_none() {
            self.check_coverage(cases, &split, scope)?;
        }
        // No branch sees what another moves.
        let (mark, mut effects) = (self.mark(), Vec::new());
        for branch in &cases.branches {
            self.check_branch(cases, &split, branch, result, scope)?;
            effects.extend(self.effects.drain(mark..));
        }
        if let Some(default) = &cases.default {
            self.check(default, result, scope)?;
        }
        self.effects.extend(effects);
        Ok(())
    }

    fn check_scrutinee(&mut self, cases: &Match, scope: &Frames) -> Checked<Split> {
        let mark = self.mark();
        let ty = self.infer_in_place(&cases.scrutinee, scope)?;
        self.touch(&cases.scrutinee, false, scope);
        if let Subject::Data(data) = cases.subject {
            self.use_data(data);
        }
        if cases.erased {
            self.erase(mark);
        }
        let split = self.machine.split(self.machine.delay(&cases.scrutinee, scope), &ty);
        split
            .filter(|split| split.subject() == cases.subject)
            .ok_or_else(|| self.malformed("a match on the wrong type"))
    }

    fn check_coverage(&self, cases: &Match, split: &Split, scope: &Frames) -> Checked<()> {
        for constructor in (0..split.constructors()).filter(|constructor| cases.branch(*constructor).is_none()) {
            let opened = self.machine.open(split, constructor, &[], true, scope.size());
            if self.machine.learn(split, &opened, Effort::Full).is_some() {
                let name = split.data.as_ref().map(|ty| ty.data().constructors[constructor].name.clone());
                return Err(self.error(Problem::MissingBranch(name.unwrap_or_else(|| "_".into()))));
            }
        }
        Ok(())
    }

    /// Substitution can make a branch impossible. It then never runs, and nothing is asked of it.
    fn check_branch(
        &mut self,
        cases: &Match,
        split: &Split,
        branch: &Branch,
        result: &Value,
        scope: &Frames,
    ) -> Checked<()> {
        let opened = self.machine.open(split, branch.constructor, &branch.names, cases.erased, scope.size());
        if opened.fields.len() != branch.names.len() {
            return Err(self.malformed("a branch with the wrong number of fields"));
        }
        let Some(learned) = self.machine.learn(split, &opened, Effort::Brief) else { return Ok(()) };
        if let Some(whole) = self.place_of(&cases.scrutinee, scope) {
            let recursion = split.data.as_ref().map(|ty| &ty.data().constructors[branch.constructor].recursion);
            for (position, field) in opened.fields.iter().enumerate() {
                let affine = recursion.is_none_or(|recursion| recursion[position] != Recursion::None);
                self.track(field, Some(whole.part(position, affine)));
            }
        }
        let outer = self.machine.enter(learned);
        let outcome = self.check(&branch.body, result, &scope.extend(opened.fields));
        self.machine.enter(outer);
        outcome
    }
}
