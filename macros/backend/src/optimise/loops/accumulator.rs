//! The code that keeps an accumulator in place of the frames of a recursion.

use crate::ir::flat::{Motion, Names, Operation, Statement, Step, Variable};
use crate::ir::{Constructor, Cursor, Head, Intrinsic, Layouts, Literal, Type};

/// What stands for the work that is left to do after a call, once the call is a jump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The other operands of an associative and commutative operator.
    Operator(Intrinsic),
    /// The elements that go before the result.
    Front,
    /// The elements that go after the result.
    Back,
    /// The outer layers of the result, with a hole for the rest.
    Hole,
}

pub struct Accumulator {
    kind: Kind,
    pub ty: Type,
    /// The operation that makes the value with which the accumulator starts.
    neutral: Operation,
    /// That first value. With a hole in it, it grows into the result.
    root: Variable,
}

type Out = Vec<Statement>;

impl Accumulator {
    /// Gives the accumulator for a loop that returns a `result`, and its first state.
    pub fn start(
        kind: Kind,
        layouts: &Layouts,
        result: &Type,
        names: &mut Names,
        out: &mut Out,
    ) -> (Accumulator, Variable) {
        let neutral = match (kind, result.head) {
            (Kind::Operator(operator), Head::Word(word)) => {
                let bits =
                    if operator == Intrinsic::BitAnd { word.mask() } else { (operator == Intrinsic::Multiply).into() };
                Operation::Literal(Literal::Word(word, bits))
            }
            (Kind::Operator(operator), _) => Operation::Literal(Literal::Nat((operator == Intrinsic::Multiply).into())),
            (Kind::Front, _) => Operation::Literal(Literal::Nat(0u8.into())),
            (Kind::Back, _) => Operation::Construct(Constructor::Empty),
            (Kind::Hole, _) => Operation::Construct(layouts.constants(result)[0]),
        };
        let root =
            names.step(out, neutral.clone(), Vec::new(), if kind == Kind::Front { Type::NAT } else { result.clone() });
        let start = match kind {
            Kind::Hole => names.step(out, Operation::Cursor(Motion::Root), vec![root], Cursor::Hole.to(result)),
            Kind::Front => names.step(out, Operation::Cursor(Motion::Begin), vec![root], Cursor::Prefix.to(result)),
            _ => root,
        };
        (Accumulator { kind, ty: names[start].clone(), neutral, root }, start)
    }

    /// Takes in a step whose operand at `wrapped` is the result still to come.
    pub fn add(&self, so_far: Variable, mut step: Step, wrapped: usize, names: &mut Names, out: &mut Out) -> Variable {
        let (operation, operands) = match (self.kind, step.operation.clone()) {
            (_, Operation::Construct(Constructor::Succ)) => (step.operation, vec![so_far]),
            (Kind::Hole, Operation::Construct(constructor)) => {
                let value = step.results[0];
                step.operands[wrapped] = names.step(out, self.neutral.clone(), Vec::new(), names[value].clone());
                out.push(Statement::Step(step));
                (Operation::Cursor(Motion::Descend(constructor, wrapped)), vec![so_far, value])
            }
            (Kind::Front, Operation::Construct(_)) => (Operation::Cursor(Motion::Push), vec![so_far, step.operands[0]]),
            (Kind::Front, _) => (Operation::Cursor(Motion::Extend), vec![so_far, step.operands[0]]),
            (Kind::Back, Operation::Construct(_)) => {
                (Operation::Construct(Constructor::Cons), vec![step.operands[1], so_far])
            }
            (Kind::Back, operation) => (operation, vec![step.operands[1], so_far]),
            (_, operation) => (operation, vec![so_far, step.operands[1 - wrapped]]),
        };
        names.step(out, operation, operands, self.ty.clone())
    }

    /// The result of the whole loop, given the value that its last turn returns.
    pub fn finish(&self, so_far: Variable, value: Variable, names: &mut Names, out: &mut Out) -> Variable {
        let (operation, operands) = match self.kind {
            Kind::Operator(operator) => (Operation::Intrinsic(operator), vec![so_far, value]),
            Kind::Front => (Operation::Cursor(Motion::Finish), vec![so_far, value]),
            Kind::Back => (Operation::Intrinsic(Intrinsic::Append), vec![value, so_far]),
            Kind::Hole => {
                out.push(Statement::step(Vec::new(), Operation::Cursor(Motion::Fill), vec![so_far, value]));
                return self.root;
            }
        };
        names.step(out, operation, operands, names[value].clone())
    }
}
