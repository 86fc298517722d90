//! Reads a length prefix and cuts on both sides of its piece in one step, which takes one test.

use std::mem::take;

use crate::ir::Intrinsic;
use crate::ir::flat::{Operation, Routine, Statement, Step, Variable};

/// The results of `PrefixWidth` and `PrefixLength` on the same bytes, and the cuts that are made with them.
struct Frame {
    width: Variable,
    length: Variable,
    cuts: Vec<(Variable, Intrinsic)>,
}

/// Leaves the steps that it made needless for a sweep to remove, and says whether there are any.
pub fn run(routine: &mut Routine) -> bool {
    let frames = find(routine);
    if frames.is_empty() {
        return false;
    }
    let count = routine.names.types.len();
    let mut renamed: Vec<_> = (0..count).map(Variable).collect();
    // For a width or a length: the position of its frame, and the word that the split gives for it.
    let (mut words, mut splits) = (vec![None; count], Vec::new());
    for (position, frame) in frames.iter().enumerate() {
        let results @ [width, length, piece, rest] = Operation::SPLIT.map(|ty| routine.names.variable(ty));
        (words[frame.width.0], words[frame.length.0]) = (Some((position, width)), Some((position, length)));
        frame.cuts.iter().for_each(|&(cut, kind)| renamed[cut.0] = if kind == Intrinsic::Take { piece } else { rest });
        splits.push(Some(results));
    }
    routine.body.each_block_mut(&mut |block| {
        for statement in take(&mut block.statements) {
            match (statement.results().first().map(|&result| (result, words[result.0])), statement) {
                (Some((result, _)), _) if renamed[result.0] != result => {}
                (Some((_, Some((position, word)))), Statement::Step(step)) => {
                    // The split takes the place of whichever comes first.
                    let split = splits[position].take();
                    block
                        .statements
                        .extend(split.map(|it| Statement::step(it.into(), Operation::Split, step.operands)));
                    block.statements.push(Statement::step(
                        step.results,
                        Operation::Intrinsic(Intrinsic::ToNat),
                        vec![word],
                    ));
                }
                (_, other) => block.statements.push(other),
            }
        }
    });
    routine.body.rename(&|variable| renamed.get(variable.0).copied().unwrap_or(variable), &|label| label);
    true
}

/// No two of the frames share a variable.
fn find(routine: &Routine) -> Vec<Frame> {
    let definitions = routine.definitions();
    let operands = |variable: Variable, intrinsic| {
        let step = definitions[variable.0].filter(|step| step.operation == Operation::Intrinsic(intrinsic))?;
        Some((step.operands[0], step.operands[1]))
    };
    let constant = |order: Variable| definitions[order.0].filter(|it| it.operands.is_empty()).map(|it| &it.operation);
    let mut frames: Vec<Frame> = Vec::new();
    let mut note = |step: &Step| {
        let Operation::Intrinsic(kind @ (Intrinsic::Take | Intrinsic::Drop)) = step.operation else { return None };
        let ((raw, width), length) = (operands(step.operands[0], Intrinsic::Drop)?, step.operands[1]);
        let (first, second) = (operands(width, Intrinsic::PrefixWidth)?, operands(length, Intrinsic::PrefixLength)?);
        (first.0 == raw && second.0 == raw && constant(first.1)? == constant(second.1)?).then_some(())?;
        let cut = (step.results[0], kind);
        match frames.iter_mut().rfind(|frame| frame.width == width || frame.length == length) {
            Some(frame) => (frame.width == width && frame.length == length).then(|| frame.cuts.push(cut))?,
            None => frames.push(Frame { width, length, cuts: vec![cut] }),
        }
        Some(())
    };
    routine.body.each_step(&mut |step| _ = note(step));
    frames
}
