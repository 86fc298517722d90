//! Steps whose operands are known: case of a known constructor, arithmetic on literals, coercions that cancel.

use num_bigint::BigUint;

use super::rewrite::{Form, Out, Rewriter};
use crate::ir::flat::{Exit, Operation, Step, Variable};
use crate::ir::{Constructor, Head, Intrinsic, Literal, Type};

/// The widest number that is computed here. A wider one would make more code than the steps that compute it.
const WIDEST_LITERAL: u64 = 4_096;

impl Rewriter<'_, '_> {
    pub(super) fn literal(&self, variable: Variable) -> Option<&Literal> {
        match &self.definition(variable)?.operation {
            Operation::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub(super) fn single(
        &mut self,
        operation: Operation,
        operands: Vec<Variable>,
        ty: Type,
        out: &mut Out,
    ) -> Variable {
        self.emit(operation, operands, vec![ty], out)[0]
    }

    pub(super) fn constant(&mut self, literal: Literal, out: &mut Out) -> Variable {
        let ty = literal.ty();
        self.single(Operation::Literal(literal), Vec::new(), ty, out)
    }

    /// The branch that a match on `variable` would take.
    pub(super) fn constructor(&self, variable: Variable) -> Option<Constructor> {
        let sequence = |is_empty| if is_empty { Constructor::Empty } else { Constructor::Cons };
        match self.literal(variable) {
            Some(Literal::Nat(value)) => Some(if value.bits() == 0 { Constructor::Zero } else { Constructor::Succ }),
            Some(Literal::Str(text)) => Some(sequence(text.is_empty())),
            Some(Literal::Bytes(bytes)) => Some(sequence(bytes.is_empty())),
            _ => Some(self.knowledge[variable.0].form.as_ref()?.constructor.test()),
        }
    }

    fn fields(&self, variable: Variable, constructor: Constructor) -> Option<&Vec<Variable>> {
        self.knowledge[variable.0].form.as_ref().filter(|form| form.constructor == constructor)?.fields.as_ref()
    }

    pub(super) fn unpack(
        &mut self,
        constructor: Constructor,
        value: Variable,
        types: Vec<Type>,
        out: &mut Out,
    ) -> Result<Vec<Variable>, Exit> {
        if self.constructor(value).is_some_and(|known| known != constructor.test()) {
            return Err(Exit::Unreachable);
        }
        if let Some(fields) = self.fields(value, constructor) {
            return Ok(fields.clone());
        }
        if let Some(fields) = self.literal(value).and_then(|literal| literal_fields(literal, constructor)) {
            return Ok(fields.into_iter().map(|field| self.constant(field, out)).collect());
        }
        let fields = self.emit(Operation::Unpack(constructor), vec![value], types, out);
        self.learn(value, Form { constructor, fields: Some(fields.clone()) });
        Ok(fields)
    }

    pub(super) fn construct(
        &mut self,
        constructor: Constructor,
        fields: Vec<Variable>,
        ty: Type,
        out: &mut Out,
    ) -> Variable {
        if let (Constructor::Succ, Some(Literal::Nat(value))) =
            (constructor, fields.first().and_then(|&it| self.literal(it)))
        {
            return self.constant(Literal::Nat(value + 1u8), out);
        }
        // A value that was taken apart is used again rather than rebuilt.
        if let Some(step) = fields.first().and_then(|&first| self.definition(first))
            && step.operation == Operation::Unpack(constructor)
            && step.results == fields
            && self.names[step.operands[0]] == ty
        {
            return step.operands[0];
        }
        let value = self.single(Operation::Construct(constructor), fields.clone(), ty, out);
        self.knowledge[value.0].form = Some(Form { constructor, fields: Some(fields) });
        value
    }

    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: Vec<Variable>,
        ty: Type,
        out: &mut Out,
    ) -> Variable {
        let literals: Option<Vec<_>> = operands.iter().map(|&operand| self.literal(operand)).collect();
        if let Some(value) = literals.and_then(|literals| evaluate(intrinsic, &literals, &ty)) {
            return match ty.head {
                Head::Nat => self.constant(Literal::Nat(value), out),
                Head::Word(word) => {
                    let bits = u128::try_from(value & BigUint::from(word.mask())).unwrap_or_default();
                    self.constant(Literal::Word(word, bits), out)
                }
                _ => self.construct(Constructor::boolean(value.bits() > 0), Vec::new(), ty, out),
            };
        }
        if let Some(cheaper) = self.digits(intrinsic, &operands, &ty, out) {
            return cheaper;
        }
        let small = |position: usize| self.literal(*operands.get(position)?)?.small_nat();
        match (intrinsic, small(0), small(1)) {
            (Intrinsic::Add | Intrinsic::Subtract, _, Some(0))
            | (Intrinsic::Multiply | Intrinsic::Divide, _, Some(1)) => operands[0],
            (Intrinsic::Add, Some(0), _) | (Intrinsic::Multiply, Some(1), _) => operands[1],
            (Intrinsic::Add, _, Some(1)) => self.construct(Constructor::Succ, vec![operands[0]], ty, out),
            (Intrinsic::Add, Some(1), _) => self.construct(Constructor::Succ, vec![operands[1]], ty, out),
            _ => self.single(Operation::Intrinsic(intrinsic), operands, ty, out),
        }
    }

    pub(super) fn coerce(&mut self, mut value: Variable, ty: Type, out: &mut Out) -> Variable {
        // Going through the unit forgets the value, so that is not undone.
        while self.names[value] != ty
            && let Some(Step { operation: Operation::Coerce, operands, .. }) = self.definition(value)
            && self.names[value] != Type::UNIT
        {
            value = operands[0];
        }
        let from = self.names[value].clone();
        if from == ty {
            return value;
        }
        // A closure is adapted at once, so that a method stays known whatever types its eliminator has.
        let simplifier = &mut *self.simplifier;
        let adapted = from
            .signature()
            .and_then(|_| simplifier.conversions.operation(&mut simplifier.module, simplifier.layouts, &from, &ty));
        self.single(adapted.unwrap_or(Operation::Coerce), vec![value], ty, out)
    }
}

fn literal_fields(literal: &Literal, constructor: Constructor) -> Option<Vec<Literal>> {
    Some(match (literal, constructor) {
        (Literal::Nat(value), Constructor::Succ) => vec![Literal::Nat(value - 1u8)],
        (Literal::Str(text), Constructor::Cons) => {
            let mut characters = text.chars();
            vec![Literal::Char(characters.next()?), Literal::Str(characters.as_str().into())]
        }
        _ => return None,
    })
}

/// The value of an intrinsic on literals, before it is cut to the width of `result`. A truth is 1.
fn evaluate(intrinsic: Intrinsic, literals: &[&Literal], result: &Type) -> Option<BigUint> {
    let number = |literal: &Literal| match literal {
        Literal::Nat(value) => Some(value.clone()),
        // With its sign bit flipped, a signed word is ordered as an unsigned one.
        Literal::Word(word, bits) if word.signed && *result == Type::BOOL => Some((bits ^ 1 << (word.bits - 1)).into()),
        Literal::Word(_, bits) => Some((*bits).into()),
        Literal::Char(character) => Some(u32::from(*character).into()),
        Literal::Str(_) | Literal::Bytes(_) => None,
    };
    let left = number(literals[0])?;
    let Some(right) = literals.get(1) else { return Some(left) };
    let right = number(right)?;
    let value = match (intrinsic, result.head) {
        (Intrinsic::Add, _) => left + right,
        (Intrinsic::Subtract, Head::Word(word)) => left + word.mask() + 1u8 - right,
        (Intrinsic::Subtract, _) => left.max(right.clone()) - right,
        (Intrinsic::Multiply, _) => left * right,
        (Intrinsic::Divide, _) if right.bits() == 0 => right,
        (Intrinsic::Divide, _) => left / right,
        (Intrinsic::Remainder, _) if right.bits() == 0 => left,
        (Intrinsic::Remainder, _) => left % right,
        (Intrinsic::BitAnd, _) => left & right,
        (Intrinsic::BitOr, _) => left | right,
        (Intrinsic::BitXor, _) => left ^ right,
        (Intrinsic::Equal, _) => (left == right).into(),
        (Intrinsic::Less, _) => (left < right).into(),
        (Intrinsic::LessEqual, _) => (left <= right).into(),
        _ => return None,
    };
    (value.bits() <= WIDEST_LITERAL).then_some(value)
}
