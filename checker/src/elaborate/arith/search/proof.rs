//! Derivations as the search builds them, shared and unnumbered, and the certificate that they become.

use crate::kernel::arith::{Certificate, Inference};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// A premise, by its position, or the case of a disjunction, by a number that no premise has.
pub type Given = usize;

#[derive(Clone)]
pub struct Proof(Rc<Step>);

enum Step {
    Given(Given),
    Inferred(Inference<Proof>),
}

impl Proof {
    pub fn given(given: Given) -> Proof {
        Proof(Rc::new(Step::Given(given)))
    }

    pub fn inferred(inference: Inference<Proof>) -> Proof {
        Proof(Rc::new(Step::Inferred(inference)))
    }

    fn address(&self) -> *const Step {
        Rc::as_ptr(&self.0)
    }

    fn rests_on(&self) -> BTreeSet<Given> {
        let (mut givens, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), vec![self]);
        while let Some(proof) = pending.pop() {
            match &*proof.0 {
                Step::Given(given) => drop(givens.insert(*given)),
                Step::Inferred(_) if !seen.insert(proof.address()) => {}
                Step::Inferred(Inference::Natural(_) | Inference::Compare(..)) => {}
                Step::Inferred(Inference::Sum([(_, first), (_, second)])) => pending.extend([first, second]),
                Step::Inferred(Inference::Part(fact, _) | Inference::Times(fact, _) | Inference::Split(fact, _)) => {
                    pending.push(fact);
                }
            }
        }
        givens
    }
}

pub struct Refutation {
    disjunction: Proof,
    cases: Vec<(Given, Refutation)>,
    /// What it uses of the premises and of the cases around it.
    pub rests_on: BTreeSet<Given>,
}

impl Refutation {
    pub fn contradiction(proof: Proof) -> Refutation {
        Refutation::by_cases(proof, Vec::new())
    }

    pub fn by_cases(disjunction: Proof, cases: Vec<(Given, Refutation)>) -> Refutation {
        let mut rests_on = disjunction.rests_on();
        for (case, refutation) in &cases {
            rests_on.extend(refutation.rests_on.iter().filter(|given| *given != case));
        }
        Refutation { disjunction, cases, rests_on }
    }

    pub fn certificate(&self, premises: usize) -> Certificate {
        let givens = (0..premises).map(|premise| (premise, premise)).collect();
        Numbering { givens, inferred: HashMap::new(), facts: premises }.certificate(self)
    }
}

/// The positions of the facts that the kernel has at some point of its check.
struct Numbering {
    givens: HashMap<Given, usize>,
    inferred: HashMap<*const Step, usize>,
    facts: usize,
}

impl Numbering {
    fn certificate(&mut self, refutation: &Refutation) -> Certificate {
        let mut added = Vec::new();
        let disjunction = self.position(&refutation.disjunction, &mut added);
        let known = self.facts;
        let mut cases = Vec::with_capacity(refutation.cases.len());
        for (given, case) in &refutation.cases {
            self.givens.insert(*given, known);
            self.facts = known + 1;
            cases.push(self.certificate(case));
        }
        for (address, _) in &added {
            self.inferred.remove(address);
        }
        Certificate { inferences: added.into_iter().map(|(_, inference)| inference).collect(), disjunction, cases }
    }

    fn position(&mut self, proof: &Proof, added: &mut Vec<(*const Step, Inference)>) -> usize {
        let inference = match (&*proof.0, self.inferred.get(&proof.address())) {
            (Step::Given(given), _) => return self.givens[given],
            (_, Some(position)) => return *position,
            (Step::Inferred(inference), None) => inference,
        };
        let mut position = |fact| self.position(fact, added);
        let numbered = match inference {
            Inference::Natural(monomial) => Inference::Natural(monomial.clone()),
            Inference::Part(fact, part) => Inference::Part(position(fact), *part),
            Inference::Sum([(a, p), (b, q)]) => Inference::Sum([(a.clone(), position(p)), (b.clone(), position(q))]),
            Inference::Times(fact, monomial) => Inference::Times(position(fact), monomial.clone()),
            Inference::Split(fact, k) => Inference::Split(position(fact), k.clone()),
            Inference::Compare(first, second) => Inference::Compare(first.clone(), second.clone()),
        };
        added.push((proof.address(), numbered));
        self.inferred.insert(proof.address(), self.facts);
        self.facts += 1;
        self.facts - 1
    }
}
