//! Inequalities between polynomials, joined by "and" and "or".

use super::Polynomial;
use num_bigint::BigInt;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Formula {
    /// The polynomial is tightened, and not a constant.
    NotNegative(Rc<Polynomial>),
    /// With no parts it is true.
    All(Rc<[Formula]>),
    /// With no parts it is false.
    Any(Rc<[Formula]>),
}

impl Formula {
    pub fn truth(holds: bool) -> Formula {
        if holds { Formula::All(Rc::new([])) } else { Formula::Any(Rc::new([])) }
    }

    pub fn not_negative(polynomial: Polynomial) -> Formula {
        match polynomial.as_constant() {
            Some(constant) => Formula::truth(constant >= BigInt::ZERO),
            None => Formula::NotNegative(Rc::new(polynomial.tightened())),
        }
    }

    pub fn at_most(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::not_negative(right.minus(left))
    }

    pub fn below(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::not_negative(right.minus(left).plus(-1))
    }

    pub fn equal(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::all([Formula::at_most(left, right), Formula::at_most(right, left)])
    }

    /// The three ways in which two products can compare.
    pub fn orderings(first: &[usize], second: &[usize]) -> [Formula; 3] {
        let (a, b) = (Polynomial::monomial(first.to_vec()), Polynomial::monomial(second.to_vec()));
        [Formula::below(&a, &b), Formula::equal(&a, &b), Formula::below(&b, &a)]
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(false, parts)
    }

    /// Merges parts of the same kind, and lets a constant of the other kind decide.
    fn join(is_conjunction: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut merged = Vec::new();
        for part in parts {
            match (&part, is_conjunction) {
                (Formula::All(inner), true) | (Formula::Any(inner), false) => merged.extend_from_slice(inner),
                (Formula::All(inner) | Formula::Any(inner), _) if inner.is_empty() => return part,
                _ => merged.push(part),
            }
        }
        match (merged.len(), is_conjunction) {
            (1, _) => merged.remove(0),
            (_, true) => Formula::All(merged.into()),
            (_, false) => Formula::Any(merged.into()),
        }
    }

    pub fn negated(&self) -> Formula {
        match self {
            Formula::NotNegative(polynomial) => Formula::not_negative(polynomial.negated().plus(-1)),
            Formula::All(parts) => Formula::any(parts.iter().map(Formula::negated)),
            Formula::Any(parts) => Formula::all(parts.iter().map(Formula::negated)),
        }
    }
}
