//! What to do about a solution in which some product is not the product of its factors.
//!
//! No method decides such problems. This one multiplies known inequalities by factors of the premises' products, and
//! asks of each factor whether it is 0. That is enough for rows of a grid, chunks, and division by a variable.

use super::columns::Known;
use super::proof::Proof;
use super::row::{Model, Row};
use super::{Branch, Open, Outcome, Search};
use crate::kernel::arith::{Formula, Inference, Monomial, Polynomial};
use std::collections::BTreeSet;

/// The monomial that `part` must be multiplied by to give `whole`, unless that is 1.
fn cofactor(whole: &[usize], part: &[usize]) -> Option<Monomial> {
    let mut rest = whole.to_vec();
    for variable in part {
        rest.remove(rest.iter().position(|other| other == variable)?);
    }
    (!rest.is_empty()).then_some(rest)
}

impl Search<'_> {
    /// The model satisfies all that the branch knows.
    pub(super) fn refine(&self, mut branch: Branch, model: Model) -> Outcome {
        let exact = self.with_exact_products(&model);
        if self.premises.iter().all(|premise| self.columns.borrow().satisfies(&exact, premise)) {
            return Err(Open::Model(exact));
        }
        let broken = self.broken_products(&branch, &model)?;
        if !broken.is_empty() {
            return match broken.into_iter().try_for_each(|row| self.activate(&mut branch, row)) {
                Ok(()) => self.explore(branch),
                Err(refutation) => Ok(refutation),
            };
        }
        let is_wrong = |product: &&Monomial| {
            let columns = self.columns.borrow();
            columns.value(product, &model) != columns.value(product, &exact)
        };
        let mut factors = self.products.iter().filter(is_wrong).flatten();
        let factor = *factors.find(|factor| !branch.tested_for_zero.contains(factor)).ok_or(Open::Undecided)?;
        branch.tested_for_zero.push(factor);
        let column = self.columns.borrow_mut().column(&vec![factor]);
        let natural = self.columns.borrow().natural(column);
        self.work.by_cases(Proof::inferred(Inference::Split(natural.proof.clone())), 2, |case, proof| {
            let mut branch = branch.clone();
            branch.known.push(Known::Row(natural.split_case(case, proof)));
            self.explore(branch)
        })
    }

    fn with_exact_products(&self, model: &Model) -> Model {
        let (columns, mut exact) = (self.columns.borrow(), model.clone());
        for (column, monomial) in columns.monomials().iter().enumerate().filter(|(_, monomial)| monomial.len() > 1) {
            exact.set(column, monomial.iter().map(|variable| columns.value(&[*variable], model)).product());
        }
        exact
    }

    /// The multiples of known rows that mention one of the premises' products, and that the model does not satisfy.
    fn broken_products(&self, branch: &Branch, model: &Model) -> Result<Vec<Row>, Open> {
        let mut columns = self.columns.borrow_mut();
        let mut broken = Vec::new();
        for known in &branch.known {
            let Known::Row(row) = known else { continue };
            self.work.spend(self.products.len())?;
            let parts = row.terms.iter().map(|(column, _)| &columns.monomials()[*column]);
            let factors: BTreeSet<Monomial> =
                parts.flat_map(|part| self.products.iter().filter_map(|whole| cofactor(whole, part))).collect();
            for factor in factors {
                self.work.spend(2 * row.terms.len())?;
                let product = columns.polynomial(row).times(&Polynomial::monomial(factor.clone()));
                if let Some(formula @ Formula::NotNegative(product)) = &product.map(Formula::not_negative)
                    && !columns.satisfies(model, formula)
                {
                    broken.push(columns.row(product, Proof::inferred(Inference::Times(row.proof.clone(), factor))));
                }
            }
        }
        Ok(broken)
    }
}
