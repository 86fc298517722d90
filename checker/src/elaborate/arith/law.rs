//! From a claim and its hypotheses to a law that the kernel has admitted, and the call of it that proves the goal.

use super::claim::{Claim, Layout};
use super::read::{Evidence, Reader};
use super::search::{Verdict, decide};
use crate::kernel::arith::{Certificate, read_statement};
use crate::kernel::*;
use num_bigint::BigUint;

/// A step of the search takes about as long as this many of the machine's.
const STEP_COST: u64 = 10;

pub enum Unproved {
    /// A value for each of the reader's unknowns, with which the hypotheses hold and the goal does not.
    Counterexample(Vec<BigUint>),
    NotLinear,
    Exhausted,
    /// There is a law, but conversion cannot tell that it is about this goal and these hypotheses.
    Unrecognised,
}

/// `fn(unknowns.., hypotheses..) -> goal`.
struct Statement {
    unknowns: Vec<usize>,
    hypotheses: Vec<usize>,
    term: Term,
}

/// A certificate, and the hypotheses that it uses.
struct Found {
    certificate: Certificate,
    hypotheses: Vec<usize>,
}

enum Misfit {
    Hypothesis(usize),
    Goal,
}

impl Reader<'_, '_> {
    /// The law has only the hypotheses that it needs.
    pub fn prove(&self, claim: &Claim, goal: &Value) -> Result<Term, Unproved> {
        let mut usable: Vec<usize> = (0..self.hypotheses.len()).collect();
        let mut has_misfit = false;
        loop {
            let whole = self.statement(claim, &usable);
            let Some(found) = self.search(&whole) else {
                // Some product is too large to multiply out.
                let is_readable = |hypotheses: &[usize]| {
                    read_statement(self.site.machine.environment, &self.statement(claim, hypotheses).term).is_some()
                };
                usable.retain(|hypothesis| is_readable(&[*hypothesis]));
                if is_readable(&usable) { continue } else { return Err(Unproved::Exhausted) }
            };
            let found = found.map_err(|unproved| if has_misfit { Unproved::Unrecognised } else { unproved })?;
            let needed = self.statement(claim, &found.hypotheses);
            let smaller = (needed.hypotheses.len() < usable.len()).then(|| self.search(&needed)).flatten();
            let (statement, found) = match smaller {
                Some(Ok(found)) => (needed, found),
                _ => (whole, found),
            };
            match self.arguments(&statement, goal) {
                Ok(arguments) => {
                    let law = self.site.machine.environment.reserve();
                    let admitted = self.site.kernel.admit_arithmetic(law, &statement.term, &found.certificate);
                    return admitted.map(|()| Term::global(law).apply(arguments)).map_err(|_| Unproved::Exhausted);
                }
                Err(Misfit::Hypothesis(misfit)) => {
                    usable.retain(|hypothesis| *hypothesis != misfit);
                    has_misfit = true;
                }
                Err(Misfit::Goal) => return Err(Unproved::Unrecognised),
            }
        }
    }

    fn statement(&self, goal: &Claim, hypotheses: &[usize]) -> Statement {
        let claims = || hypotheses.iter().map(|hypothesis| &self.hypotheses[*hypothesis].claim);
        let mut unknowns: Vec<usize> = claims().chain([goal]).flat_map(Claim::unknowns).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        let (name, at) = (Name::from("_"), |depth| Layout { unknowns: &unknowns, depth });
        let variables = unknowns.iter().map(|unknown| Term::global(self.unknowns[*unknown].ty));
        let types = variables.chain(claims().zip(unknowns.len()..).map(|(claim, depth)| claim.term(at(depth))));
        let binders: Telescope = types.map(|ty| Binder::new(name.clone(), Mode::Ghost, ty)).collect();
        let result = goal.term(at(binders.len()));
        Statement {
            unknowns,
            hypotheses: hypotheses.to_vec(),
            term: Term::new(TermKind::FunctionType(binders, result)),
        }
    }

    /// `None` if the kernel cannot read the statement.
    fn search(&self, statement: &Statement) -> Option<Result<Found, Unproved>> {
        let premises = read_statement(self.site.machine.environment, &statement.term)?;
        let first = statement.unknowns.len();
        Some(match decide(&premises, first + statement.hypotheses.len(), self.site.kernel.limits.steps / STEP_COST) {
            Verdict::Refuted { certificate, premises } => {
                let hypothesis = |premise: usize| statement.hypotheses.get(premise.checked_sub(first)?).copied();
                Ok(Found { certificate, hypotheses: premises.into_iter().filter_map(hypothesis).collect() })
            }
            Verdict::Satisfied(found) => {
                let mut values = vec![BigUint::ZERO; self.unknowns.len()];
                statement.unknowns.iter().zip(found).for_each(|(unknown, value)| values[*unknown] = value);
                Err(Unproved::Counterexample(values))
            }
            Verdict::Undecided => Err(Unproved::NotLinear),
            Verdict::Exhausted => Err(Unproved::Exhausted),
        })
    }

    /// Tries each conversion that the kernel will, since what a branch has learned is not always kept.
    fn arguments(&self, statement: &Statement, goal: &Value) -> Result<Vec<Term>, Misfit> {
        let machine = self.site.machine;
        let TermKind::FunctionType(binders, result) = statement.term.kind() else { return Err(Misfit::Goal) };
        let unknowns = statement.unknowns.iter().map(|unknown| &self.unknowns[*unknown]);
        let mut frames = Frames::default().extend(unknowns.clone().map(|unknown| unknown.value.clone()).collect());
        let mut arguments: Vec<Term> = unknowns.map(|unknown| unknown.term.clone()).collect();
        for (hypothesis, binder) in statement.hypotheses.iter().zip(&binders[arguments.len()..]) {
            let expected = machine.evaluate(&binder.ty, &frames);
            let argument = match &self.hypotheses[*hypothesis].evidence {
                Evidence::Computation => self.by_computation(&expected),
                Evidence::Proof { proof, ty } => {
                    self.site.write(proof, self.scope).filter(|_| self.site.fits(ty, &expected))
                }
            };
            arguments.push(argument.ok_or(Misfit::Hypothesis(*hypothesis))?);
            frames = frames.push(Value::new(ValueKind::Refl));
        }
        if self.site.fits(&machine.evaluate(result, &frames), goal) { Ok(arguments) } else { Err(Misfit::Goal) }
    }

    /// `refl`, or a function that matches on its conditions and then is `refl`.
    fn by_computation(&self, ty: &Value) -> Option<Term> {
        let machine = self.site.machine;
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return self.under_conditions(&[], ty) };
        let (mut binders, mut scope) = (binders.clone(), self.scope.clone());
        let telescope = machine.quote_binders(&mut binders, &mut scope).ok()?;
        let conditions = &scope.values()[self.scope.size()..];
        let body = self.under_conditions(conditions, &machine.evaluate(result, &binders.frames))?;
        Some(Term::new(TermKind::Lambda(telescope, body)))
    }

    /// The conditions are the innermost variables.
    fn under_conditions(&self, conditions: &[Value], equation: &Value) -> Option<Term> {
        let machine = self.site.machine;
        let Some((condition, rest)) = conditions.split_first() else {
            let ValueKind::Equation { left, right, .. } = equation.kind() else { return None };
            return self.site.fits(left, right).then(|| Term::new(TermKind::Refl));
        };
        let split = machine.split(condition.clone(), &condition.as_variable()?.ty)?;
        let mut branches = Vec::new();
        if let Some(learned) = machine.learn(&split, &machine.open(&split, 0, &[], true, 0), Effort::Brief) {
            let body = machine.assuming(learned, || self.under_conditions(rest, equation))?;
            branches.push(Branch { constructor: 0, names: Vec::new(), body });
        }
        Some(matching(Subject::Equation, Term::variable(rest.len()), branches, None))
    }
}

pub fn matching(subject: Subject, scrutinee: Term, branches: Vec<Branch>, result: Option<Term>) -> Term {
    let erased = branches.len() <= 1;
    Match { erased, result, branches, ..Match::on(subject, scrutinee) }.into()
}
