//! The search for a certificate or a counterexample. It is complete for linear premises, as far as its steps last.
//!
//! It starts from the negated goal alone, and solves the rows that it has taken on. A premise is taken on only when
//! the solution breaks it, those that share an unknown with the rows first, so that unrelated ones cost next to nothing.

mod columns;
mod omega;
mod products;
mod proof;
mod row;
#[cfg(test)]
mod tests;

use crate::kernel::arith::{Certificate, Formula, Monomial};
use columns::{Cases, Columns, Known};
use num_bigint::BigUint;
use proof::{Given, Proof, Refutation};
use row::{Column, Model, Row, System};
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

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
    of_goal.into_iter().for_each(|column| branch.mention(column, &columns));
    let products = columns.monomials().iter().filter(|monomial| monomial.len() > 1).cloned().collect();
    let work = Work { steps_left: Cell::new(steps), givens: Cell::new(premises.len()) };
    let search = Search { premises, products, columns: RefCell::new(columns), work };
    match search.explore(branch) {
        Ok(refutation) => Verdict::Refuted {
            certificate: refutation.certificate(premises.len()),
            premises: refutation.rests_on.into_iter().collect(),
        },
        Err(Open::Model(model)) => {
            let columns = search.columns.borrow();
            Verdict::Satisfied((0..goal).map(|variable| columns.value(&[variable], &model).into_parts().1).collect())
        }
        Err(Open::Undecided) => Verdict::Undecided,
        Err(Open::Exhausted) => Verdict::Exhausted,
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
}

impl Work {
    fn spend(&self, steps: usize) -> Result<(), Open> {
        self.steps_left.set(self.steps_left.get().checked_sub(1 + steps as u64).ok_or(Open::Exhausted)?);
        Ok(())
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
    tested_for_zero: Vec<usize>,
}

impl Branch {
    fn mention(&mut self, column: Column, columns: &Columns) {
        // A column is bounded here before any other row has it, so there is nothing to contradict.
        if self.mentioned.insert(column) {
            let _ = self.system.insert(columns.natural(column));
        }
    }
}

impl Search<'_> {
    fn activate(&self, branch: &mut Branch, row: Row) -> Result<(), Refutation> {
        row.terms.iter().for_each(|(column, _)| branch.mention(*column, &self.columns.borrow()));
        branch.system.insert(row)
    }

    fn explore(&self, mut branch: Branch) -> Outcome {
        loop {
            let model = match self.work.solve(branch.system.clone()) {
                Err(Open::Model(model)) => model,
                outcome => return outcome,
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
            if let Err(refutation) = rows.into_iter().try_for_each(|row| self.activate(&mut branch, row)) {
                return Ok(refutation);
            }
        }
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
