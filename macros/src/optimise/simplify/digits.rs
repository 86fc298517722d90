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
            (FromNat, _) => match self.source(first) {
                Some((word, _)) if self.names[word] == *ty => Some(word),
                // A number this wide would be on the heap.
                _ if matches!(ty.head, Head::Word(Word { bits: 128, .. })) => {
                    self.wrapping(first, ty, &mut { LONGEST_SUM }, out)
                }
                _ => None,
            },
            _ => None,
        }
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

    /// The low bits of a sum or a product, from those of its operands.
    fn wrapping(&mut self, number: Variable, ty: &Type, fuel: &mut usize, out: &mut Out) -> Option<Variable> {
        *fuel = fuel.checked_sub(1)?;
        let step = self.definition(number)?;
        let (intrinsic, mut operands) = match step.operation {
            Operation::Intrinsic(intrinsic @ (Intrinsic::Add | Intrinsic::Multiply)) => {
                (intrinsic, step.operands.clone())
            }
            Operation::Construct(Constructor::Succ) => {
                (Intrinsic::Add, vec![step.operands[0], self.constant(Literal::Nat(1u8.into()), out)])
            }
            _ => return None,
        };
        for operand in &mut operands {
            *operand = match self.wrapping(*operand, ty, fuel, out) {
                Some(word) => word,
                None if self.literal(*operand).is_some() => {
                    self.intrinsic(Intrinsic::FromNat, vec![*operand], ty.clone(), out)
                }
                None => self.single(Operation::Intrinsic(Intrinsic::FromNat), vec![*operand], ty.clone(), out),
            };
        }
        Some(self.intrinsic(intrinsic, operands, ty.clone(), out))
    }
}
