//! Evidence that some formulas cannot all hold, and its check.

use super::{Formula, Monomial, Polynomial};
use num_bigint::BigUint;

/// Facts are named by their position: the premises come first, and each inference and each case adds one.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub inferences: Vec<Inference>,
    /// A fact of the form [`Formula::Any`]. A contradiction is the one with no cases.
    pub disjunction: usize,
    /// A refutation of each of its parts.
    pub cases: Vec<Certificate>,
}

/// `Fact` is how a fact is named.
#[derive(Clone, Debug)]
pub enum Inference<Fact = usize> {
    /// A product of natural numbers is not negative.
    Natural(Monomial),
    /// One part of a conjunction.
    Part(Fact, usize),
    /// From `p >= 0` and `q >= 0`, that `a * p + b * q >= 0`.
    Sum([(BigUint, Fact); 2]),
    /// From `p >= 0`, that `p * m >= 0`.
    Times(Fact, Monomial),
    /// Of the polynomial in `p >= 0`, that `p <= k` or `p > k`.
    Split(Fact, BigUint),
    /// The first is less than the second, or equal to it, or greater.
    Compare(Monomial, Monomial),
}

impl Inference {
    fn conclusion(&self, facts: &[Formula]) -> Option<Formula> {
        let inequality = |fact: &usize| match facts.get(*fact)? {
            Formula::NotNegative(polynomial) => Some(&**polynomial),
            _ => None,
        };
        Some(match self {
            Inference::Natural(monomial) => Formula::not_negative(Polynomial::monomial(monomial.clone())),
            Inference::Part(fact, part) => match facts.get(*fact)? {
                Formula::All(parts) => parts.get(*part)?.clone(),
                _ => return None,
            },
            Inference::Sum([(a, p), (b, q)]) => {
                let first = Polynomial::default().plus_multiple(a.clone(), inequality(p)?);
                Formula::not_negative(first.plus_multiple(b.clone(), inequality(q)?))
            }
            Inference::Times(fact, monomial) => {
                Formula::not_negative(inequality(fact)?.times(&Polynomial::monomial(monomial.clone()))?)
            }
            Inference::Split(fact, k) => {
                let at_most = Formula::not_negative(inequality(fact)?.negated().plus(k.clone()));
                let above = at_most.negated();
                Formula::Any([at_most, above].into())
            }
            Inference::Compare(first, second) => Formula::Any(Formula::orderings(first, second).into()),
        })
    }
}

impl Certificate {
    /// Whether it shows that no natural numbers satisfy all the facts. It may add to them what follows from them.
    pub fn refutes(&self, facts: &mut Vec<Formula>) -> bool {
        for inference in &self.inferences {
            let Some(conclusion) = inference.conclusion(facts) else { return false };
            facts.push(conclusion);
        }
        let Some(Formula::Any(parts)) = facts.get(self.disjunction).cloned() else { return false };
        let known = facts.len();
        parts.len() == self.cases.len()
            && parts.iter().zip(&self.cases).all(|(part, case)| {
                facts.push(part.clone());
                let refuted = case.refutes(facts);
                facts.truncate(known);
                refuted
            })
    }
}
