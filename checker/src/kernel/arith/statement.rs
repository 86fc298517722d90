//! From the statement of a law to formulas. The reading is right for a statement that is a well-formed type.
//!
//! ```text
//! statement    fn(x: sort, .., proposition, ..) -> proposition
//! proposition  number == number | truth == truth | (proposition, ..) | fn(proposition, ..) -> proposition | Empty
//! number       x | x.0 | 7 | number + 7 | primitive(number, number)
//! truth        x | false | true | comparison(number, number)
//! ```

use super::{Formula, Polynomial};
use crate::kernel::core::*;
use num_bigint::BigInt;
use std::collections::BTreeMap;

const WIDEST_MASK: u64 = 512;

/// A type whose values are each told by one natural number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    /// Two constructors without fields. Any number but 0 stands for the second.
    Truth,
    /// A record of a number and proofs of equations, so that two are equal if their numbers are.
    Word,
}

impl Sort {
    pub fn of(environment: &Environment, id: GlobalId) -> Option<Sort> {
        let is_number = |ty: &Term| match ty.kind() {
            TermKind::Global(id, ..) => environment.get(*id).and_then(|ty| ty.data()?.successor).is_some(),
            _ => false,
        };
        let declaration = environment.get(id)?;
        let data = declaration.data().filter(|data| data.header.is_empty())?;
        match &data.constructors[..] {
            _ if data.successor.is_some() => Some(Sort::Number),
            [no, yes] if no.fields.is_empty() && yes.fields.is_empty() => Some(Sort::Truth),
            [only] => {
                let (number, proofs) = only.fields.split_first()?;
                let are_proofs = proofs.iter().all(|proof| matches!(proof.ty.kind(), TermKind::Equation { .. }));
                (is_number(&number.ty) && are_proofs).then_some(Sort::Word)
            }
            _ => None,
        }
    }
}

/// Formulas that some natural numbers satisfy if the statement is false: one for each binder, then the negated
/// result, then what is known of the operations that are not polynomials. A variable's number is its binder's position.
pub fn read_statement(environment: &Environment, statement: &Term) -> Option<Vec<Formula>> {
    let TermKind::FunctionType(binders, result) = statement.kind() else { return None };
    let mut reader = Reader { environment, binders: binders.len(), results: BTreeMap::new(), definitions: Vec::new() };
    let mut premises = Vec::with_capacity(binders.len() + 1);
    for (depth, binder) in binders.iter().enumerate() {
        premises.push(match reader.sort(&binder.ty) {
            Some(_) => Formula::truth(true),
            None => reader.proposition(&binder.ty, depth)?,
        });
    }
    premises.push(reader.proposition(result, binders.len())?.negated());
    premises.append(&mut reader.definitions);
    Some(premises)
}

/// An operation whose result gets a variable of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Named {
    Difference,
    Quotient,
    Power,
    CommonBits,
}

struct Reader<'a> {
    environment: &'a Environment,
    binders: usize,
    results: BTreeMap<(Named, Polynomial, Polynomial), Polynomial>,
    definitions: Vec<Formula>,
}

impl Reader<'_> {
    fn sort(&self, ty: &Term) -> Option<Sort> {
        let TermKind::Global(id, ..) = ty.kind() else { return None };
        Sort::of(self.environment, *id)
    }

    /// The binders within a proposition are proofs, so no number or truth mentions one.
    fn proposition(&mut self, term: &Term, depth: usize) -> Option<Formula> {
        match term.kind() {
            TermKind::Equation { ty, left, right } if self.sort(ty)? == Sort::Truth => {
                let (left, right) = (self.truth(left, depth)?, self.truth(right, depth)?);
                Some(Formula::any([Formula::all([left.negated(), right.negated()]), Formula::all([left, right])]))
            }
            TermKind::Equation { left, right, .. } => {
                Some(Formula::equal(&self.number(left, depth)?, &self.number(right, depth)?))
            }
            TermKind::TupleType(parts) => self.conjunction(parts, depth),
            TermKind::FunctionType(conditions, result) => {
                let condition = self.conjunction(conditions, depth)?;
                Some(Formula::any([condition.negated(), self.proposition(result, depth + conditions.len())?]))
            }
            TermKind::Global(id, ..) => {
                self.environment.get(*id)?.data()?.constructors.is_empty().then(|| Formula::truth(false))
            }
            _ => None,
        }
    }

    fn conjunction(&mut self, binders: &[Binder], depth: usize) -> Option<Formula> {
        let parts = binders.iter().zip(depth..).map(|(binder, depth)| self.proposition(&binder.ty, depth));
        parts.collect::<Option<Vec<_>>>().map(Formula::all)
    }

    fn truth(&mut self, term: &Term, depth: usize) -> Option<Formula> {
        match term.kind() {
            TermKind::Variable(..) => Some(Formula::not_negative(self.number(term, depth)?.plus(-1))),
            TermKind::Construct(constructor, _) => Some(Formula::truth(constructor.index == 1)),
            _ => match self.call(term, depth)? {
                (Primitive::Less, left, right) => Some(Formula::below(&left, &right)),
                (Primitive::LessEqual, left, right) => Some(Formula::at_most(&left, &right)),
                (Primitive::Equal, left, right) => Some(Formula::equal(&left, &right)),
                _ => None,
            },
        }
    }

    fn call(&mut self, term: &Term, depth: usize) -> Option<(Primitive, Polynomial, Polynomial)> {
        let TermKind::Apply(function, arguments) = term.kind() else { return None };
        let (TermKind::Global(id, ..), [left, right]) = (function.kind(), &arguments[..]) else { return None };
        let Role::Primitive { operation, .. } = self.environment.get(*id)?.role() else { return None };
        Some((operation, self.number(left, depth)?, self.number(right, depth)?))
    }

    fn number(&mut self, term: &Term, depth: usize) -> Option<Polynomial> {
        match term.kind() {
            TermKind::Variable(Index(index), _) => Some(Polynomial::monomial(vec![depth.checked_sub(index + 1)?])),
            TermKind::Project(word, 0, _) if matches!(word.kind(), TermKind::Variable(..)) => self.number(word, depth),
            TermKind::Numeral { count, base: None, .. } => Some(Polynomial::constant(count.clone())),
            TermKind::Numeral { count, base: Some(base), .. } => Some(self.number(base, depth)?.plus(count.clone())),
            _ => {
                let (operation, left, right) = self.call(term, depth)?;
                self.operate(operation, left, right)
            }
        }
    }

    fn operate(&mut self, operation: Primitive, x: Polynomial, y: Polynomial) -> Option<Polynomial> {
        match operation {
            Primitive::Add => Some(x.plus_multiple(1, &y)),
            Primitive::Multiply => x.times(&y),
            Primitive::Subtract => self.name(Named::Difference, x, y),
            Primitive::Divide => self.name(Named::Quotient, x, y),
            Primitive::Remainder => Some(x.minus(&y.times(&self.name(Named::Quotient, x.clone(), y.clone())?)?)),
            // The exponent is split only where both halves are natural numbers.
            Primitive::Power if y.terms().any(|(_, factor)| *factor < BigInt::ZERO) => self.name(Named::Power, x, y),
            Primitive::Power => match y.as_constant() {
                Some(exponent) => x.power(&exponent),
                None => {
                    let known = y.constant_term();
                    x.power(&known)?.times(&self.name(Named::Power, x, y.plus(-known))?)
                }
            },
            Primitive::And => self.common_bits(x, y),
            Primitive::Or => Some(x.minus(&self.common_bits(x.clone(), y.clone())?).plus_multiple(1, &y)),
            Primitive::Xor => Some(x.clone().plus_multiple(1, &y).plus_multiple(-2, &self.common_bits(x, y)?)),
            Primitive::Less | Primitive::LessEqual | Primitive::Equal => None,
        }
    }

    /// `x & y`. Each run of ones in a constant takes the difference of two remainders.
    fn common_bits(&mut self, x: Polynomial, y: Polynomial) -> Option<Polynomial> {
        let (x, y) = if (x.as_constant().is_some(), &x) > (y.as_constant().is_some(), &y) { (y, x) } else { (x, y) };
        let Some(mask) = y.as_constant().filter(|mask| mask.bits() <= WIDEST_MASK) else {
            return self.name(Named::CommonBits, x, y);
        };
        let mut sum = Polynomial::default();
        for edge in (1..=mask.bits()).filter(|edge| mask.bit(*edge) != mask.bit(edge - 1)) {
            let low_bits = self.operate(Primitive::Remainder, x.clone(), Polynomial::constant(BigInt::ONE << edge))?;
            sum = sum.plus_multiple(if mask.bit(edge) { -1 } else { 1 }, &low_bits);
        }
        self.definitions.push(definition(Named::CommonBits, &x, &y, &sum)?);
        Some(sum)
    }

    fn name(&mut self, operation: Named, x: Polynomial, y: Polynomial) -> Option<Polynomial> {
        match (operation, x.as_constant(), y.as_constant()) {
            (Named::Difference, Some(x), Some(y)) => return Some(Polynomial::constant((x - y).max(BigInt::ZERO))),
            (Named::Quotient, Some(x), Some(y)) => {
                return Some(Polynomial::constant(x.checked_div(&y).unwrap_or_default()));
            }
            _ => {}
        }
        let key = (operation, x, y);
        if let Some(result) = self.results.get(&key) {
            return Some(result.clone());
        }
        let result = Polynomial::monomial(vec![self.binders + self.results.len()]);
        self.definitions.push(definition(operation, &key.1, &key.2, &result)?);
        self.results.insert(key, result.clone());
        Some(result)
    }
}

/// What holds of the result of an operation on `x` and `y`.
fn definition(operation: Named, x: &Polynomial, y: &Polynomial, result: &Polynomial) -> Option<Formula> {
    let is_zero = |number: &Polynomial| Formula::not_negative(number.negated());
    Some(match operation {
        Named::Difference => {
            let exact = x.minus(y);
            let is_tight = Formula::any([Formula::at_most(result, &exact), is_zero(result)]);
            Formula::all([Formula::at_most(&exact, result), Formula::at_most(result, x), is_tight])
        }
        Named::Quotient => {
            let whole = y.times(result)?;
            let by_zero = Formula::all([is_zero(y), is_zero(result), is_zero(&whole)]);
            Formula::all([Formula::at_most(&whole, x), Formula::any([Formula::below(&x.minus(&whole), y), by_zero])])
        }
        Named::Power => Formula::any([is_zero(result).negated(), is_zero(x)]),
        Named::CommonBits => Formula::all([Formula::at_most(result, x), Formula::at_most(result, y)]),
    })
}
