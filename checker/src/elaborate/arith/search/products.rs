//! What to do about a solution in which some product is not the product of its factors.
//!
//! No method decides such problems. This one multiplies known inequalities by factors of the premises' products, and
//! compares factors with each other and with 1. That is enough for grids, chunks, and division by a variable.

use super::columns::{Cases, Known};
use super::proof::Proof;
use super::row::{Model, Row};
use super::{Branch, Open, Outcome, Search};
use crate::kernel::arith::{Formula, Inference, Monomial, Polynomial};
use std::collections::BTreeSet;

/// How many such solutions a search may meet. Trying harder rarely helps, and makes a false goal slow to refuse.
pub const REFINEMENTS: usize = 200;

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
        self.refinements_left.set(self.refinements_left.get().checked_sub(1).ok_or(Open::Undecided)?);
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
        let wrong: Vec<&Monomial> = self.products.iter().filter(is_wrong).collect();
        let pair = self.comparisons(&wrong).find(|pair| !branch.compared.contains(pair)).ok_or(Open::Undecided)?;
        let parts = Formula::orderings(&pair.0, &pair.1).into();
        let proof = Proof::inferred(Inference::Compare(pair.0.clone(), pair.1.clone()));
        branch.compared.push(pair);
        self.split(&branch, &Cases { proof, parts, columns: Vec::new() })
    }

    /// For each of the products `a * x`: `a` against `b` if `b * x` is a product too, and then `x` against 1.
    fn comparisons<'p>(&'p self, products: &'p [&Monomial]) -> impl Iterator<Item = (Monomial, Monomial)> + 'p {
        let factors = products.iter().flat_map(|product| product.iter().map(move |factor| (*product, *factor)));
        let rivals = factors.clone().flat_map(|(product, factor)| {
            self.products.iter().filter(move |other| *other != product).filter_map(move |other| {
                let (own, other) = (cofactor(product, &[factor])?, cofactor(other, &[factor])?);
                Some(if own < other { (own, other) } else { (other, own) })
            })
        });
        rivals.chain(factors.map(|(_, factor)| (vec![factor], Vec::new())))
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
        for row in branch.known.iter().filter_map(Known::as_row) {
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
