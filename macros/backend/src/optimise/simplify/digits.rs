//! Arithmetic that takes a word apart or puts one together stays in words, and offsets into bytes add up.

use num_bigint::BigUint;

use super::rewrite::{Out, Rewriter};
use crate::ir::flat::{Operation, Variable};
use crate::ir::{Constructor, Head, Intrinsic, Literal, Type, Word};

/// The most sums and products that are redone in a word.
const LONGEST_SUM: usize = 400;

impl Rewriter<'_, '_> {
    /// The operands of the intrinsic that gave a variable, if that one did.
    fn operands_of(&self, variable: Variable, intrinsic: Intrinsic) -> Option<Vec<Variable>> {
        let step = self.definition(variable).filter(|step| step.operation == Operation::Intrinsic(intrinsic))?;
        Some(step.operands.clone())
    }

    fn number(&self, variable: Variable) -> Option<BigUint> {
        if let Literal::Nat(value) = self.literal(variable)? { Some(value.clone()) } else { None }
    }

    /// The unsigned word that a number was read from.
    fn source(&self, number: Variable) -> Option<(Variable, Word)> {
        let word = self.operands_of(number, Intrinsic::ToNat)?[0];
        if let Head::Word(kind @ Word { signed: false, .. }) = self.names[word].head {
            Some((word, kind))
        } else {
            None
        }
    }

    /// A cheaper way to the same result, if there is one.
    pub(super) fn digits(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[Variable],
        ty: &Type,
        out: &mut Out,
    ) -> Option<Variable> {
        use Intrinsic::*;
        let (first, literal) = (operands[0], operands.get(1).and_then(|&second| self.number(second)));
        match (intrinsic, literal) {
            (Drop, Some(count)) if count.bits() == 0 => Some(first),
            (Drop, Some(count)) if ty.head == Head::Bytes => {
                let inner = self.operands_of(first, Drop)?;
                let total = self.constant(Literal::Nat(self.number(inner[1])? + count), out);
                Some(self.intrinsic(Drop, vec![inner[0], total], ty.clone(), out))
            }
            (ReadNumber, Some(width)) => {
                let taken = self.operands_of(first, Take)?;
                (width <= self.number(taken[1])?)
                    .then(|| self.intrinsic(intrinsic, vec![taken[0], operands[1], operands[2]], ty.clone(), out))
            }
            (Divide | Remainder | Equal | Less | LessEqual, Some(literal)) => {
                self.in_word(intrinsic, first, literal, out)
            }
            (Less, None) if self.is_proper_part(first, operands[1]) == Some(true) => {
                let zero = self.constant(Literal::Nat(BigUint::ZERO), out);
                Some(self.intrinsic(Less, vec![zero, operands[1]], Type::BOOL, out))
            }
            // LLVM turns a test of `k * n` into one of `n`, and only then sees that such a difference cannot stop at 0.
            (Subtract, Some(less)) => {
                let factors = self.operands_of(first, Multiply)?;
                let literal = usize::from(self.number(factors[0]).is_none());
                let factor = self.number(factors[literal]).filter(|it| it.bits() > 0 && (&less % it).bits() == 0)?;
                let less = self.constant(Literal::Nat(less / factor), out);
                let fewer = self.intrinsic(Subtract, vec![factors[1 - literal], less], Type::NAT, out);
                Some(self.intrinsic(Multiply, vec![factors[literal], fewer], Type::NAT, out))
            }
            (FromNat, _) => match self.source(first) {
                Some((word, _)) if self.names[word] == *ty => Some(word),
                // A number this wide would be on the heap.
                _ if matches!(ty.head, Head::Word(Word { bits: 128, .. })) || self.is_shifted_sum(first) => {
                    self.wrapping(first, &1u8.into(), ty, &mut { LONGEST_SUM }, out)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Given the lengths of a part and of its whole, whether the part lacks the first element, if there is one.
    fn is_proper_part(&self, part: Variable, whole: Variable) -> Option<bool> {
        let [part, whole] = [part, whole].map(|length| Some(self.operands_of(length, Intrinsic::Length)?[0]));
        let (mut part, whole, mut is_proper) = (part?, whole?, false);
        while part != whole {
            let dropped = self.operands_of(part, Intrinsic::Drop);
            is_proper |= dropped.as_ref().is_some_and(|cut| self.constructor(cut[1]) == Some(Constructor::Succ));
            part = dropped.or_else(|| self.operands_of(part, Intrinsic::Take))?[0];
        }
        Some(is_proper)
    }

    /// An operation on a number and a literal, done on the word that the number was read from.
    fn in_word(&mut self, intrinsic: Intrinsic, number: Variable, literal: BigUint, out: &mut Out) -> Option<Variable> {
        let Some((word, kind)) = self.source(number) else {
            // This literal is the first that does not fit a register.
            (intrinsic == Intrinsic::Less && literal == BigUint::from(u64::MAX) + 1u8).then_some(())?;
            let greatest = self.constant(Literal::Nat(u64::MAX.into()), out);
            return Some(self.intrinsic(Intrinsic::LessEqual, vec![number, greatest], Type::BOOL, out));
        };
        let is_test = !matches!(intrinsic, Intrinsic::Divide | Intrinsic::Remainder);
        let Some(bits) = u128::try_from(literal).ok().filter(|bits| *bits <= kind.mask()) else {
            return Some(match intrinsic {
                Intrinsic::Remainder => number,
                Intrinsic::Divide => self.constant(Literal::Nat(BigUint::ZERO), out),
                _ => self.construct(Constructor::boolean(intrinsic != Intrinsic::Equal), Vec::new(), Type::BOOL, out),
            });
        };
        let operands = vec![word, self.constant(Literal::Word(kind, bits), out)];
        let result =
            self.intrinsic(intrinsic, operands, if is_test { Type::BOOL } else { self.names[word].clone() }, out);
        Some(if is_test { result } else { self.intrinsic(Intrinsic::ToNat, vec![result], Type::NAT, out) })
    }

    /// Whether a number is `a + b * literal`, as fields are that share a word.
    fn is_shifted_sum(&self, number: Variable) -> bool {
        let product =
            self.operands_of(number, Intrinsic::Add).and_then(|it| self.operands_of(it[1], Intrinsic::Multiply));
        product.is_some_and(|factors| self.literal(factors[1]).is_some())
    }

    /// The low bits of `scale` times a sum or a product, from those of its operands. Each term is scaled once, so none
    /// waits for another, and a field that goes back where it came from is a mask.
    fn wrapping(
        &mut self,
        number: Variable,
        scale: &BigUint,
        ty: &Type,
        fuel: &mut usize,
        out: &mut Out,
    ) -> Option<Variable> {
        *fuel = fuel.checked_sub(1)?;
        let step = self.definition(number)?;
        let (intrinsic, operands) = match step.operation {
            Operation::Intrinsic(intrinsic @ (Intrinsic::Add | Intrinsic::Multiply)) => {
                (intrinsic, step.operands.clone())
            }
            Operation::Construct(Constructor::Succ) => {
                (Intrinsic::Add, vec![step.operands[0], self.constant(Literal::Nat(1u8.into()), out)])
            }
            _ => return None,
        };
        let second = match (intrinsic, self.number(operands[1])) {
            (Intrinsic::Multiply, Some(factor)) => {
                return Some(self.term(operands[0], &((scale * factor) & BigUint::from(u128::MAX)), ty, fuel, out));
            }
            (Intrinsic::Multiply, None) => self.term(operands[1], &1u8.into(), ty, fuel, out),
            _ => self.term(operands[1], scale, ty, fuel, out),
        };
        let first = self.term(operands[0], scale, ty, fuel, out);
        Some(self.intrinsic(intrinsic, vec![first, second], ty.clone(), out))
    }

    /// The same for any number.
    fn term(&mut self, number: Variable, scale: &BigUint, ty: &Type, fuel: &mut usize, out: &mut Out) -> Variable {
        if let Some(word) = self.wrapping(number, scale, ty, fuel, out) {
            return word;
        }
        let factors = [number, self.constant(Literal::Nat(scale.clone()), out)].map(|it| match self.literal(it) {
            Some(_) => self.intrinsic(Intrinsic::FromNat, vec![it], ty.clone(), out),
            None => self.single(Operation::Intrinsic(Intrinsic::FromNat), vec![it], ty.clone(), out),
        });
        if scale.bits() == 1 {
            factors[0]
        } else {
            self.intrinsic(Intrinsic::Multiply, factors.into(), ty.clone(), out)
        }
    }
}
