//! The linear view of the premises, in which each product of variables is an unknown of its own.

use super::proof::Proof;
use super::row::{Column, Model, Row};
use crate::kernel::arith::{Formula, Inference, Monomial, Polynomial};
use num_bigint::{BigInt, Sign};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A formula over columns, and its proof.
#[derive(Clone)]
pub enum Known {
    Row(Row),
    Cases(Rc<Cases>),
}

/// A disjunction.
pub struct Cases {
    pub proof: Proof,
    pub parts: Rc<[Formula]>,
    /// Every column that it mentions.
    pub columns: Vec<Column>,
}

#[derive(Default)]
pub struct Columns {
    monomials: Vec<Monomial>,
    numbers: BTreeMap<Monomial, Column>,
}

impl Columns {
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    pub fn find(&self, monomial: &[usize]) -> Option<Column> {
        self.numbers.get(monomial).copied()
    }

    pub fn column(&mut self, monomial: &Monomial) -> Column {
        self.find(monomial).unwrap_or_else(|| {
            self.numbers.insert(monomial.clone(), self.monomials.len());
            self.monomials.push(monomial.clone());
            self.monomials.len() - 1
        })
    }

    /// That the column is not negative.
    pub fn natural(&self, column: Column) -> Row {
        let proof = Proof::inferred(Inference::Natural(self.monomials[column].clone()));
        Row::new(vec![(column, 1.into())], BigInt::ZERO, proof)
    }

    pub fn row(&mut self, polynomial: &Polynomial, proof: Proof) -> Row {
        let terms = polynomial.terms().filter(|(monomial, _)| !monomial.is_empty());
        let mut terms: Vec<_> = terms.map(|(monomial, factor)| (self.column(monomial), factor.clone())).collect();
        terms.sort_unstable_by_key(|term| term.0);
        Row::new(terms, polynomial.constant_term(), proof)
    }

    pub fn polynomial(&self, row: &Row) -> Polynomial {
        row.terms.iter().fold(Polynomial::constant(row.constant.clone()), |sum, (column, factor)| {
            sum.plus_multiple(factor.clone(), &Polynomial::monomial(self.monomials[*column].clone()))
        })
    }

    /// Adds a formula to `known`, with its conjunctions taken apart.
    pub fn learn(&mut self, formula: &Formula, proof: Proof, known: &mut Vec<Known>) {
        match formula {
            Formula::NotNegative(polynomial) => known.push(Known::Row(self.row(polynomial, proof))),
            Formula::All(parts) => {
                for (position, part) in parts.iter().enumerate() {
                    self.learn(part, Proof::inferred(Inference::Part(proof.clone(), position)), known);
                }
            }
            Formula::Any(parts) => {
                let mut columns = Vec::new();
                self.gather(formula, &mut columns);
                known.push(Known::Cases(Rc::new(Cases { proof, parts: parts.clone(), columns })));
            }
        }
    }

    /// Adds the formula's columns to `columns`.
    pub fn gather(&mut self, formula: &Formula, columns: &mut Vec<Column>) {
        match formula {
            Formula::NotNegative(polynomial) => {
                for (monomial, _) in polynomial.terms().filter(|(monomial, _)| !monomial.is_empty()) {
                    let column = self.column(monomial);
                    if !columns.contains(&column) {
                        columns.push(column);
                    }
                }
            }
            Formula::All(parts) | Formula::Any(parts) => parts.iter().for_each(|part| self.gather(part, columns)),
        }
    }

    /// What the model gives the monomial, which need not be the product of what it gives the variables.
    pub fn value(&self, monomial: &[usize], model: &Model) -> BigInt {
        self.find(monomial).map_or(BigInt::from(monomial.is_empty()), |column| model.get(column).clone())
    }

    pub fn satisfies(&self, model: &Model, formula: &Formula) -> bool {
        match formula {
            Formula::NotNegative(polynomial) => {
                let terms = polynomial.terms().map(|(monomial, factor)| self.value(monomial, model) * factor);
                terms.sum::<BigInt>().sign() != Sign::Minus
            }
            Formula::All(parts) => parts.iter().all(|part| self.satisfies(model, part)),
            Formula::Any(parts) => parts.iter().any(|part| self.satisfies(model, part)),
        }
    }

    pub fn holds(&self, known: &Known, model: &Model) -> bool {
        match known {
            Known::Row(row) => row.value(model).sign() != Sign::Minus,
            Known::Cases(cases) => cases.parts.iter().any(|part| self.satisfies(model, part)),
        }
    }
}

impl Known {
    pub fn as_row(&self) -> Option<&Row> {
        if let Known::Row(row) = self { Some(row) } else { None }
    }

    pub fn columns(&self) -> Vec<Column> {
        match self {
            Known::Row(row) => row.terms.iter().map(|term| term.0).collect(),
            Known::Cases(cases) => cases.columns.clone(),
        }
    }
}
