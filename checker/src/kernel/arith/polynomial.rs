//! Polynomials with integer coefficients, in variables that stand for natural numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeMap;

/// A product that would pass one of these is not formed.
const MOST_TERMS: usize = 1_024;
const HIGHEST_DEGREE: usize = 64;
const MOST_BITS: u64 = 1 << 18;

/// The variables that are multiplied, in order. The empty one is the number 1.
pub type Monomial = Vec<usize>;

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(BTreeMap<Monomial, BigInt>);

impl Polynomial {
    pub fn constant(value: impl Into<BigInt>) -> Polynomial {
        Polynomial::default().plus_term(Vec::new(), value.into())
    }

    pub fn monomial(mut variables: Vec<usize>) -> Polynomial {
        variables.sort_unstable();
        Polynomial::default().plus_term(variables, 1.into())
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &BigInt)> {
        self.0.iter()
    }

    pub fn constant_term(&self) -> BigInt {
        self.0.get(&Vec::new()).cloned().unwrap_or_default()
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        self.0.keys().all(Vec::is_empty).then(|| self.constant_term())
    }

    fn plus_term(mut self, monomial: Monomial, coefficient: BigInt) -> Polynomial {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if sum != BigInt::ZERO {
            self.0.insert(monomial, sum);
        }
        self
    }

    pub fn plus(self, constant: impl Into<BigInt>) -> Polynomial {
        self.plus_term(Vec::new(), constant.into())
    }

    /// `self + factor * other`.
    pub fn plus_multiple(self, factor: impl Into<BigInt>, other: &Polynomial) -> Polynomial {
        let factor = factor.into();
        other.terms().fold(self, |sum, (monomial, coefficient)| sum.plus_term(monomial.clone(), coefficient * &factor))
    }

    pub fn minus(&self, other: &Polynomial) -> Polynomial {
        self.clone().plus_multiple(-1, other)
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial::default().minus(self)
    }

    pub fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for (these, a) in self.terms() {
            for (those, b) in other.terms() {
                let mut monomial = [&these[..], those].concat();
                if product.0.len() > MOST_TERMS || monomial.len() > HIGHEST_DEGREE || a.bits() + b.bits() > MOST_BITS {
                    return None;
                }
                monomial.sort_unstable();
                product = product.plus_term(monomial, a * b);
            }
        }
        Some(product)
    }

    pub fn power(&self, exponent: &BigInt) -> Option<Polynomial> {
        (0..exponent.bits()).rev().try_fold(Polynomial::constant(1), |power, bit| {
            let square = power.times(&power)?;
            if exponent.bit(bit) { square.times(self) } else { Some(square) }
        })
    }

    /// Divides by the greatest common divisor of the variables' coefficients, and rounds the constant down. Over the
    /// integers, the result is at least 0 exactly where the polynomial is.
    pub fn tightened(self) -> Polynomial {
        let variable_terms = self.terms().filter(|(monomial, _)| !monomial.is_empty());
        let divisor = variable_terms.fold(BigInt::ZERO, |divisor, (_, coefficient)| divisor.gcd(coefficient));
        if divisor.bits() <= 1 {
            return self;
        }
        let divide = |sum: Polynomial, (monomial, term): (_, BigInt)| sum.plus_term(monomial, term.div_floor(&divisor));
        self.0.into_iter().fold(Polynomial::default(), divide)
    }
}
