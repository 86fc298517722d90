//! A list of machine integers is decoded at once, and shares its bytes where the machine can read them as they are.

use super::decoder::Decoder;
use super::lists::Source;
use crate::ir::flat::{Block, Exit, Operation, Routine};
use crate::ir::{Constructor, Head, Intrinsic, Literal, Type};

/// A quicker routine than the decoder, if it returns such a list.
pub fn at_once(decoder: &Decoder) -> Option<Routine> {
    let (source, cons) = (Source::new(&decoder.routine), decoder.outcome(Constructor::Cons)?);
    let (&[raw], &[first], &[rest]) = (&source.parameters[..], cons.fields[0].variables(), cons.fields[1].variables())
    else {
        return None;
    };
    let (Head::Word(word), Some(_)) = (decoder.routine.names[first].head, &decoder.elements) else { return None };
    let read = source.intrinsic(source.intrinsic(first, Intrinsic::FromNat)?[0], Intrinsic::ReadNumber)?;
    let (cut, width) = (source.intrinsic(rest, Intrinsic::Drop)?, Literal::Nat((word.bits / 8).into()));
    let takes_a_word =
        |from: &[_]| from[0] == raw && source.operands(from[1], &Operation::Literal(width.clone())).is_some();
    (word.bits <= 64 && takes_a_word(read) && takes_a_word(cut)).then_some(())?;
    let mut orders = [false, true].into_iter().map(|big_endian| Operation::Construct(Constructor::boolean(big_endian)));
    let order = orders.find(|order| source.operands(read[2], order).is_some())?;

    let (mut routine, mut statements) = (Routine::clone(&decoder.routine), Vec::new());
    let operands = vec![raw, routine.names.step(&mut statements, order, Vec::new(), Type::BOOL)];
    let (operation, ty) = (Operation::Intrinsic(Intrinsic::ReadWords), routine.result.clone());
    let exit = Exit::Return(routine.names.step(&mut statements, operation, operands, ty));
    Some(Routine { body: Block { statements, exit }, ..routine })
}
