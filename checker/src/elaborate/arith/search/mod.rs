//! The search for a certificate or a counterexample. It is complete for linear premises, as far as its steps last.
//!
//! It starts from the negated goal alone, and solves the rows that it has taken on. A premise is taken on only when
//! the solution breaks it, those that share an unknown with the rows first, so that unrelated ones cost little.

mod columns;
mod limits;
mod omega;
mod products;
mod proof;
mod row;
#[cfg(test)]
mod tests;

use crate::kernel::arith::{Certificate, Formula, Inference, Monomial};
use columns::{Cases, Columns, Known};
use num_bigint::{BigInt, BigUint};
use proof::{Given, Proof, Refutation};
use row::{Column, Model, Row, System, negated};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

/// A long chain of inequalities breaks one link at a time, so after this many rounds every row is taken on.
const PATIENT_ROUNDS: usize = 24;
/// What the Omega test gets before a range is halved instead, beyond what it takes to look at its rows.
const BRIEF_STEPS: u64 = 600;
/// A column whose range has more bits than this is not worth halving.
const HALVED_BITS: u64 = 20;

pub enum Verdict {
    Refuted {
        certificate: Certificate,
        /// The positions of the premises that it needs, in order.
        premises: Vec<usize>,
    },
    /// A value for each variable up to the goal's position, with which all the premises hold.
    Satisfied(Vec<BigUint>),
    /// Products of variables stood in the way.
    Undecided,
    Exhausted,
}

/// Decides whether natural numbers satisfy all the premises. The one at `goal` is the negated goal.
pub fn decide(premises: &[Formula], goal: usize, steps: u64) -> Verdict {
    let (mut columns, mut branch) = (Columns::default(), Branch::default());
    let mut of_goal = Vec::new();
    for (position, premise) in premises.iter().enumerate().cycle().skip(goal).take(premises.len()) {
        columns.learn(premise, Proof::given(position), &mut branch.known);
        if position == goal {
            columns.gather(premise, &mut of_goal);
        }
    }
    let limits = limits::limits(&branch.known, &columns);
    let products = columns.monomials().iter().filter(|monomial| monomial.len() > 1).cloned().collect();
    let work = Work { steps_left: Cell::new(steps), givens: Cell::new(premises.len()), is_brief: Cell::new(false) };
    let refinements_left = Cell::new(products::REFINEMENTS);
    let search = Search { premises, products, limits, refinements_left, columns: RefCell::new(columns), work };
    of_goal.into_iter().for_each(|column| search.mention(&mut branch, column));
    match search.explore(branch) {
        Ok(refutation) => Verdict::Refuted {
            certificate: refutation.certificate(premises.len()),
            premises: refutation.rests_on.into_iter().collect(),
        },
        Err(Open::Model(model)) => {
            let columns = search.columns.borrow();
            Verdict::Satisfied((0..goal).map(|variable| columns.value(&[variable], &model).into_parts().1).collect())
        }
        Err(Open::Exhausted) if search.refinements_left.get() == products::REFINEMENTS => Verdict::Exhausted,
        Err(Open::Undecided | Open::Exhausted) => Verdict::Undecided,
    }
}

/// Why there is no refutation.
enum Open {
    Model(Model),
    Undecided,
    Exhausted,
}

impl Open {
    fn then(self, with_model: impl FnOnce(Model) -> Open) -> Open {
        match self {
            Open::Model(model) => with_model(model),
            other => other,
        }
    }
}

type Outcome = Result<Refutation, Open>;

struct Work {
    steps_left: Cell<u64>,
    givens: Cell<Given>,
    is_brief: Cell<bool>,
}

impl Work {
    fn spend(&self, steps: usize) -> Result<(), Open> {
        self.steps_left.set(self.steps_left.get().checked_sub(1 + steps as u64).ok_or(Open::Exhausted)?);
        Ok(())
    }

    /// As [`Work::solve`], on a small share of the steps.
    fn solve_briefly(&self, system: System) -> Outcome {
        let held_back = self.steps_left.get().saturating_sub(BRIEF_STEPS + (system.size() as u64).pow(2));
        self.steps_left.update(|left| left - held_back);
        self.is_brief.set(true);
        let outcome = self.solve(system);
        self.is_brief.set(false);
        self.steps_left.update(|left| left + held_back);
        outcome
    }

    /// Refutes that the row is at most `middle`, and that it is above.
    fn split_at(&self, row: &Row, middle: BigUint, mut refute: impl FnMut(bool, Row) -> Outcome) -> Outcome {
        let constant = &row.constant - BigInt::from(middle.clone());
        self.by_cases(Proof::inferred(Inference::Split(row.proof.clone(), middle)), 2, |case, proof| match case {
            0 => refute(false, Row::new(negated(&row.terms), -&constant, proof)),
            _ => refute(true, Row { constant: &constant - 1, proof, ..row.clone() }),
        })
    }

    /// Refutes each case of a disjunction. A refutation that does not use its case serves for all of them.
    fn by_cases(&self, disjunction: Proof, count: usize, mut refute: impl FnMut(usize, Proof) -> Outcome) -> Outcome {
        let mut cases = Vec::with_capacity(count);
        for case in 0..count {
            let given = self.givens.replace(self.givens.get() + 1);
            let refutation = refute(case, Proof::given(given))?;
            if !refutation.rests_on.contains(&given) {
                return Ok(refutation);
            }
            cases.push((given, refutation));
        }
        Ok(Refutation::by_cases(disjunction, cases))
    }
}

struct Search<'a> {
    premises: &'a [Formula],
    /// The monomials of the premises that are not linear.
    products: Vec<Monomial>,
    limits: BTreeMap<Column, Row>,
    refinements_left: Cell<usize>,
    columns: RefCell<Columns>,
    work: Work,
}

/// What holds in one case of each disjunction that has been split.
#[derive(Clone, Default)]
struct Branch {
    known: Vec<Known>,
    /// The rows that have been taken on.
    system: System,
    /// The columns of those rows and of the goal.
    mentioned: BTreeSet<Column>,
    /// The factors whose order has been fixed.
    compared: Vec<(Monomial, Monomial)>,
}

impl Search<'_> {
    /// A column is bounded here before any other row has it, so there is nothing to contradict.
    fn mention(&self, branch: &mut Branch, column: Column) {
        if branch.mentioned.insert(column) {
            let _ = branch.system.insert(self.columns.borrow().natural(column));
            let _ = self.limits.get(&column).map(|limit| branch.system.insert(limit.clone()));
        }
    }

    fn activate(&self, branch: &mut Branch, row: Row) -> Result<(), Refutation> {
        row.terms.iter().for_each(|(column, _)| self.mention(branch, *column));
        branch.system.insert(row)
    }

    fn explore(&self, mut branch: Branch) -> Outcome {
        let mut rounds = 0;
        loop {
            rounds += 1;
            let narrowest = self.narrowest(&branch);
            let solve = if narrowest.is_some() { Work::solve_briefly } else { Work::solve };
            let model = match (solve(&self.work, branch.system.afresh()), narrowest) {
                (Err(Open::Model(model)), _) => model,
                (Err(Open::Exhausted), Some((width, lower))) => return self.halve(&branch, &lower, width / 2u32),
                (outcome, _) => return outcome,
            };
            self.work.spend(branch.known.len())?;
            let (mut rows, mut disjunctions) = (Vec::new(), Vec::new());
            for position in self.broken(&branch, &model) {
                match &branch.known[position] {
                    Known::Row(row) => rows.push(row.clone()),
                    Known::Cases(cases) => disjunctions.push((position, cases.clone())),
                }
            }
            if rows.is_empty() {
                let strangers =
                    |cases: &Cases| cases.columns.iter().filter(|it| !branch.mentioned.contains(it)).count();
                return match disjunctions.into_iter().min_by_key(|(_, cases)| (strangers(cases), cases.parts.len())) {
                    Some((position, cases)) => {
                        branch.known.remove(position);
                        self.split(&branch, &cases)
                    }
                    None => self.refine(branch, model),
                };
            }
            if rounds == PATIENT_ROUNDS {
                rows = branch.known.iter().filter_map(Known::as_row).cloned().collect();
            }
            if let Err(refutation) = rows.into_iter().try_for_each(|row| self.activate(&mut branch, row)) {
                return Ok(refutation);
            }
        }
    }

    /// Of the columns that have a limit and more than one value left: the least range, and its lower bound.
    fn narrowest(&self, branch: &Branch) -> Option<(BigUint, Row)> {
        let is_limited = |row: &Row| matches!(&row.terms[..], [(column, _)] if self.limits.contains_key(column));
        let ranges = branch.system.bands().filter_map(|band| band.closed());
        let ranges =
            ranges.filter(|(width, [lower, _])| (1..=HALVED_BITS).contains(&width.bits()) && is_limited(lower));
        ranges.min_by(|a, b| a.0.cmp(&b.0)).map(|(width, [lower, _])| (width.into_parts().1, lower.clone()))
    }

    fn halve(&self, branch: &Branch, lower: &Row, middle: BigUint) -> Outcome {
        self.work.spend(branch.known.len())?;
        self.work.split_at(lower, middle, |_, half| {
            let mut branch = branch.clone();
            branch.system.insert(half).map_or_else(Ok, |()| self.explore(branch))
        })
    }

    /// The positions of what the model breaks: of that which shares a column with the rows, if there is any.
    fn broken(&self, branch: &Branch, model: &Model) -> Vec<usize> {
        let columns = self.columns.borrow();
        let is_related = |known: &Known| {
            let own = known.columns();
            own.is_empty() || own.iter().any(|column| branch.mentioned.contains(column))
        };
        let among = |related: bool| -> Vec<usize> {
            let is_broken = |known: &Known| is_related(known) == related && !columns.holds(known, model);
            (0..branch.known.len()).filter(|position| is_broken(&branch.known[*position])).collect()
        };
        Some(among(true)).filter(|positions| !positions.is_empty()).unwrap_or_else(|| among(false))
    }

    fn split(&self, branch: &Branch, cases: &Cases) -> Outcome {
        self.work.by_cases(cases.proof.clone(), cases.parts.len(), |case, proof| {
            let (mut branch, mut learned) = (branch.clone(), Vec::new());
            self.columns.borrow_mut().learn(&cases.parts[case], proof, &mut learned);
            for known in learned {
                if let Known::Row(row) = &known
                    && let Err(refutation) = self.activate(&mut branch, row.clone())
                {
                    return Ok(refutation);
                }
                branch.known.push(known);
            }
            self.explore(branch)
        })
    }
}
