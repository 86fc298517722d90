//! Linear inequalities over the integers, each with its proof, and sets of them.

use super::proof::{Proof, Refutation};
use crate::kernel::arith::Inference;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Coefficients of this size are everyday ones: the products of two words.
const FREE_BITS: u64 = 130;

/// An unknown of the linear problem.
pub type Column = usize;

/// In the order of the columns. No coefficient is 0.
pub type Terms = Vec<(Column, BigInt)>;

/// A column that is left out is 0.
#[derive(Clone, Default)]
pub struct Model(BTreeMap<Column, BigInt>);

impl Model {
    pub fn get(&self, column: Column) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.get(&column).unwrap_or(&ZERO)
    }

    pub fn set(&mut self, column: Column, value: BigInt) {
        self.0.insert(column, value);
    }

    pub fn sum(&self, terms: &[(Column, BigInt)]) -> BigInt {
        terms.iter().filter_map(|(column, factor)| Some(self.0.get(column)? * factor)).sum()
    }
}

/// `terms + constant >= 0`. It is tightened, as the kernel tightens the fact that `proof` derives.
#[derive(Clone)]
pub struct Row {
    pub terms: Rc<Terms>,
    pub constant: BigInt,
    pub proof: Proof,
    pub ancestry: Ancestry,
}

/// The rows that a row is a sum of, and their columns, as sets of bits.
/// It only guides the search, so two may share a bit.
#[derive(Clone, Copy, Default)]
pub struct Ancestry {
    rows: u128,
    columns: u128,
}

fn column_bits(terms: &Terms) -> u128 {
    terms.iter().fold(0, |bits, (column, _)| bits | 1 << (column % 128))
}

impl Row {
    pub fn new(terms: Terms, constant: BigInt, proof: Proof) -> Row {
        Row { terms: Rc::new(terms), constant, proof, ancestry: Ancestry::default() }
    }

    /// The row in the place of one that it was made from by substitution.
    pub fn replacing(self, old: &Row) -> Row {
        let columns = old.ancestry.columns & !column_bits(&old.terms) | column_bits(&self.terms);
        Row { ancestry: Ancestry { columns, ..old.ancestry }, ..self }
    }

    /// Imbert's test: over the rationals, a sum of more rows than it takes to cancel its lost columns is implied by
    /// other sums.
    pub fn seems_redundant(&self) -> bool {
        let Ancestry { rows, columns } = self.ancestry;
        !self.terms.is_empty() && rows.count_ones() > 1 + (columns & !column_bits(&self.terms)).count_ones()
    }

    /// The further steps that work on the row takes if its coefficients are large. Each elimination can double their
    /// length, and the greatest common divisor takes quadratic time.
    pub fn surcharge(&self) -> usize {
        let bits = self.terms.iter().map(|term| term.1.bits()).max().unwrap_or(0);
        (bits.saturating_sub(FREE_BITS) as usize / 16).pow(2) / 4
    }

    pub fn coefficient(&self, column: Column) -> Option<&BigInt> {
        self.terms.iter().find(|term| term.0 == column).map(|term| &term.1)
    }

    pub fn value(&self, model: &Model) -> BigInt {
        model.sum(&self.terms) + &self.constant
    }

    /// The sum of multiples in which `column` cancels. The two rows have it with opposite signs.
    pub fn cancel(&self, other: &Row, column: Column) -> Row {
        let size = |row: &Row| row.coefficient(column).map(BigInt::magnitude).cloned().unwrap_or_default();
        let factors = [size(other), size(self)];
        let [a, b] = factors.clone().map(BigInt::from);
        let mut terms = combination(&a, &self.terms, &b, &other.terms);
        let mut constant = a * &self.constant + b * &other.constant;
        if terms.iter().all(|(_, coefficient)| coefficient.bits() > 1)
            && let Some(divisor) = terms.iter().map(|term| term.1.magnitude().clone()).reduce(euclid).map(BigInt::from)
        {
            terms.iter_mut().for_each(|(_, coefficient)| *coefficient /= &divisor);
            constant = constant.div_floor(&divisor);
        }
        let [a, b] = factors;
        let proof = Proof::inferred(Inference::Sum([(a, self.proof.clone()), (b, other.proof.clone())]));
        let (this, that) = (self.ancestry, other.ancestry);
        let ancestry = Ancestry { rows: this.rows | that.rows, columns: this.columns | that.columns };
        Row { terms: Rc::new(terms), constant, proof, ancestry }
    }
}

/// The greatest common divisor. `BigUint::gcd` goes bit by bit, which is very slow unoptimised.
fn euclid(mut a: BigUint, mut b: BigUint) -> BigUint {
    while b.bits() > 0 {
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a
}

pub fn negated(terms: &Terms) -> Terms {
    terms.iter().map(|(column, coefficient)| (*column, -coefficient)).collect()
}

/// `a * these + b * those`.
pub fn combination(a: &BigInt, these: &Terms, b: &BigInt, those: &Terms) -> Terms {
    let mut sum = Terms::with_capacity(these.len() + those.len());
    let mut those = those.iter().map(|(column, coefficient)| (*column, b * coefficient)).peekable();
    for (column, coefficient) in these {
        while let Some(earlier) = those.next_if(|term| term.0 < *column) {
            sum.push(earlier);
        }
        let total = a * coefficient + those.next_if(|term| term.0 == *column).map_or(BigInt::ZERO, |term| term.1);
        if total.sign() != Sign::NoSign {
            sum.push((*column, total));
        }
    }
    sum.extend(those);
    sum
}

/// The best bounds known on one sum of columns, from below and from above.
#[derive(Clone, Default)]
pub struct Band(pub [Option<Row>; 2]);

impl Band {
    /// How far apart the bounds are, if there are two, and the bounds.
    pub fn closed(&self) -> Option<(BigInt, [&Row; 2])> {
        let [Some(lower), Some(upper)] = &self.0 else { return None };
        Some((&lower.constant + &upper.constant, [lower, upper]))
    }
}

/// Rows that all hold, filed by their terms with the first coefficient made positive.
#[derive(Clone, Default)]
pub struct System(BTreeMap<Rc<Terms>, Band>);

impl System {
    pub fn bands(&self) -> impl Iterator<Item = &Band> {
        self.0.values()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.bands().flat_map(|band| band.0.iter().flatten())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// A copy in which each row is its own only ancestor.
    pub fn afresh(&self) -> System {
        let mut system = self.clone();
        for (position, row) in system.0.values_mut().flat_map(|band| band.0.iter_mut().flatten()).enumerate() {
            row.ancestry = Ancestry { rows: 1 << (position % 128), columns: column_bits(&row.terms) };
        }
        system
    }

    /// Fails if the row is false, or contradicts the bound opposite to it.
    pub fn insert(&mut self, row: Row) -> Result<(), Refutation> {
        let (column, side, key) = match row.terms.first() {
            None if row.constant.sign() == Sign::Minus => return Err(Refutation::contradiction(row.proof)),
            None => return Ok(()),
            Some((column, first)) if first.sign() == Sign::Plus => (*column, 0, row.terms.clone()),
            Some((column, _)) => (*column, 1, Rc::new(negated(&row.terms))),
        };
        let band = self.0.entry(key).or_default();
        if band.0[side].as_ref().is_none_or(|known| row.constant < known.constant) {
            band.0[side] = Some(row);
        }
        match band.closed() {
            Some((width, [lower, upper])) if width.sign() == Sign::Minus => {
                Err(Refutation::contradiction(lower.cancel(upper, column).proof))
            }
            _ => Ok(()),
        }
    }

    /// Takes out the rows that mention the column.
    pub fn take(&mut self, column: Column) -> Vec<Row> {
        let bands = self.0.extract_if(.., |terms, _| terms.iter().any(|term| term.0 == column));
        bands.flat_map(|(_, band)| band.0).flatten().collect()
    }
}
