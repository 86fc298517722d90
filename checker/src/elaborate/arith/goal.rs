//! Taking a goal apart until it is an equation of arithmetic or `Empty`, and matching on data where that helps.

use super::gather::gather;
use super::law::matching;
use super::read::Reader;
use super::report::Failure;
use super::site::{Comparison, Site};
use crate::kernel::*;
use std::rc::Rc;

/// How many matches a proof may nest, and how many cases it may have in all.
const DEEPEST_MATCH: usize = 6;
const MOST_CASES: usize = 100;

/// The matches made so far.
#[derive(Default)]
struct Matches {
    around: Vec<Value>,
    cases: usize,
}

impl Site<'_, '_> {
    pub fn prove(&self, scope: &Frames, goal: &Value) -> Result<Term, Failure> {
        if !self.machine.descend() {
            return Err(Failure::Limit);
        }
        let proof = self.prove_by_form(scope, goal);
        self.machine.ascend();
        proof
    }

    fn prove_by_form(&self, scope: &Frames, goal: &Value) -> Result<Term, Failure> {
        let (machine, normal) = (self.machine, self.machine.whnf(goal));
        let outside = || Failure::not_arithmetic(self.show(scope, goal));
        match normal.kind() {
            ValueKind::TupleType(binders) if machine.is_proposition(&normal) => {
                let (mut binders, mut proofs) = (binders.clone(), Vec::new());
                while let Some(part) = binders.next_type(machine) {
                    let proof = self.prove(scope, &part)?;
                    binders.push(machine, machine.delay(&proof, scope));
                    proofs.push(proof);
                }
                Ok(Term::new(TermKind::Tuple(proofs)))
            }
            ValueKind::FunctionType(binders, result) if machine.is_proposition(&normal) => {
                let (mut binders, mut inner) = (binders.clone(), scope.clone());
                let telescope = machine.quote_binders(&mut binders, &mut inner).map_err(|_| outside())?;
                let body = self.prove(&inner, &machine.evaluate(result, &binders.frames));
                let body = body.map_err(|failure| failure.within(|| self.show(scope, goal)))?;
                Ok(Term::new(TermKind::Lambda(telescope, body)))
            }
            ValueKind::Equation { left, right, .. } if self.are_equal(left, right) => Ok(Term::new(TermKind::Refl)),
            ValueKind::Equation { ty, left, right } if self.sort(ty).is_some() => {
                let alike = |left: &Value, right: &Value| self.by_congruence(scope, ty, left, right)?.ok();
                // A call may take a step to another call of the same function, as one with an accumulator does.
                let normal_form = |side| machine.whnf_with(side, Effort::Brief);
                let once_reduced = || alike(&normal_form(left)?, &normal_form(right)?);
                let by_congruence = |failure| alike(left, right).or_else(once_reduced).ok_or(failure);
                self.decide(scope, &normal, &mut Matches::default()).or_else(by_congruence)
            }
            ValueKind::Equation { ty, left, right } => {
                let proof = self.by_comparison(scope, ty, left, right);
                match proof.or_else(|| self.by_congruence(scope, ty, left, right)).unwrap_or_else(|| Err(outside())) {
                    Err(failure) => self.by_contradiction(scope, goal).map_err(|_| failure),
                    proof => proof,
                }
            }
            _ if self.empty_type(&normal) == Some(self.empty) => self.by_contradiction(scope, goal),
            _ => self.by_contradiction(scope, goal).map_err(|_| outside()),
        }
    }

    /// Anything follows from hypotheses that cannot all hold.
    fn by_contradiction(&self, scope: &Frames, goal: &Value) -> Result<Term, Failure> {
        let mut proof = self.decide(scope, &Value::global(self.empty), &mut Matches::default())?;
        if let TermKind::Match(_) = proof.kind() {
            // A term of an empty type would be run, matches and all, but a function into one never is.
            proof = Term::new(TermKind::Lambda(Rc::new([]), proof)).apply(Vec::new());
        }
        Ok(matching(Subject::Data(self.empty), proof, Vec::new(), self.write(goal, scope)))
    }

    /// Two values of a type such as `Fin<n>` are equal if its `eq` says so.
    fn by_comparison(&self, scope: &Frames, ty: &Value, left: &Value, right: &Value) -> Option<Result<Term, Failure>> {
        let Comparison { sound, arguments, holds } = self.comparison(ty, left, right)?;
        let mut arguments = arguments.iter().map(|value| self.write(value, scope)).collect::<Option<Vec<_>>>()?;
        Some(self.prove(scope, &holds).map(|proof| {
            arguments.push(proof);
            Term::global(sound).apply(arguments)
        }))
    }

    /// The goal is an equation of arithmetic, or empty.
    fn decide(&self, scope: &Frames, goal: &Value, matches: &mut Matches) -> Result<Term, Failure> {
        let mut reader = Reader::new(self, scope);
        let claim = reader.claim(goal).ok_or_else(|| Failure::unreadable(self.show(scope, goal)))?;
        let obstacles = gather(&mut reader);
        let unproved = match reader.prove(&claim, goal) {
            Ok(proof) => return Ok(proof),
            Err(unproved) => unproved,
        };
        let is_new = |obstacle: &&Value| !matches.around.iter().any(|done| self.machine.identical(done, obstacle));
        let obstacles: Vec<_> = obstacles.iter().filter(is_new).collect();
        let mut attempts = obstacles.into_iter().filter_map(|obstacle| self.by_cases(scope, goal, obstacle, matches));
        attempts.next().and_then(Result::ok).ok_or_else(|| reader.explain(&claim, goal, unproved))
    }

    /// `None` if there can be no match on this value.
    fn by_cases(
        &self,
        scope: &Frames,
        goal: &Value,
        obstacle: &Value,
        matches: &mut Matches,
    ) -> Option<Result<Term, Failure>> {
        let machine = self.machine;
        let split = machine.split(obstacle.clone(), &machine.type_of(obstacle)?)?;
        if matches.around.len() == DEEPEST_MATCH || matches.cases + split.constructors() > MOST_CASES {
            return None;
        }
        let scrutinee = self.write(obstacle, scope)?;
        matches.cases += split.constructors();
        matches.around.push(obstacle.clone());
        let branches = (0..split.constructors()).filter_map(|constructor| {
            let opened = machine.open(&split, constructor, &[], false, scope.size());
            let learned = machine.learn(&split, &opened, Effort::Brief)?;
            let names = opened.fields.iter().filter_map(|field| Some(field.as_variable()?.name.clone())).collect();
            let body = machine.assuming(learned, || self.decide(&scope.extend(opened.fields), goal, matches));
            Some(body.map(|body| Branch { constructor, names, body }))
        });
        let branches = branches.collect::<Result<Vec<_>, _>>();
        matches.around.pop();
        Some(branches.map(|branches| matching(split.subject(), scrutinee, branches, self.write(goal, scope))))
    }
}
