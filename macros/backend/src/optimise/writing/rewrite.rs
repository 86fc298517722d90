//! Replaces trees of joins with the steps that write their pieces.

use std::collections::HashSet;
use std::mem::take;

use super::Writers;
use super::pieces::{Context, Piece, Reader, Tree, is_join};
use super::survey::{self, Measurer, Stride};
use crate::ir::flat::{Block, Label, Module, Motion, Names, Operation, Routine, Statement, Step, Variable};
use crate::ir::{Cursor, Head, Intrinsic, Layouts, Literal, Type};

/// With a `prefix`, the routine writes its result there.
pub(super) fn routine(
    routine: &mut Routine,
    prefix: Option<Variable>,
    module: &mut Module,
    layouts: &Layouts,
    writers: &mut Writers,
) {
    let (uses, widths) = (routine.use_counts(), survey::widths(routine));
    let mut rewriter = Rewriter { module, layouts, uses, widths, names: &mut routine.names, writers };
    if let Some(prefix) = prefix {
        rewriter.exits(&mut routine.body, None, prefix);
    }
    routine.body.each_block_mut(&mut |block| rewriter.roots(block));
}

struct Rewriter<'a> {
    module: &'a mut Module,
    layouts: &'a Layouts<'a>,
    /// Statements only move, so these two stay true of the old variables.
    uses: Vec<usize>,
    widths: Vec<usize>,
    names: &'a mut Names,
    writers: &'a mut Writers,
}

type Out = Vec<Statement>;

/// The statements of a block, of which those that have moved are gone.
type Stock = [Option<Statement>];

impl Rewriter<'_> {
    fn measure<R>(&self, work: impl FnOnce(&Measurer) -> R) -> R {
        let (outputs, is_recursive) = (&self.writers.outputs, &|_| false);
        let Rewriter { module, layouts, names, uses, widths, .. } = self;
        let context = Context { module, layouts, names, uses, writes: &|id| outputs[id.0].writes };
        work(&Measurer { context, outputs, widths, is_recursive })
    }

    /// Makes `body` write the value with which it leaves for `target`, and leave with the prefix.
    fn exits(&mut self, body: &mut Block, target: Option<Label>, prefix: Variable) {
        body.each_block_mut(&mut |block| {
            if !block.exit.leaves(target) {
                return;
            }
            let (value, end) = (block.exit.operands()[0], block.statements.len());
            let tree = self.measure(|measurer| Reader::new(measurer.context, block).tree(value, end));
            let mut stock: Vec<_> = take(&mut block.statements).into_iter().map(Some).collect();
            block.statements.extend((0..end).filter(|at| !tree.replaced.contains(at)).flat_map(|at| stock[at].take()));
            block.exit.operands_mut()[0] = self.write(&tree.pieces, prefix, &mut stock, &mut block.statements);
        });
    }

    /// Gives a prefix of its own to each tree of the block that gains by one.
    fn roots(&mut self, block: &mut Block) {
        if !block.steps().any(is_join) {
            return;
        }
        // The last comes first, with the fewest elements that it has.
        let mut roots: Vec<(usize, Variable, Tree, usize)> = Vec::new();
        let (mut seen, mut replaced) = (HashSet::new(), HashSet::<usize>::new());
        self.measure(|measurer| {
            let reader = Reader::new(measurer.context, block);
            for (position, statement) in block.statements.iter().enumerate().rev() {
                if matches!(statement, Statement::Step(step) if is_join(step)) && !seen.contains(&position) {
                    let tree = reader.tree(statement.results()[0], position);
                    let measure = measurer.tree(block, &tree);
                    seen.extend(tree.replaced.iter().copied());
                    if measure.is_wasteful || !measure.callees.is_empty() {
                        replaced.extend(&tree.replaced);
                        roots.push((position, statement.results()[0], tree, measure.least));
                    }
                }
            }
        });
        let mut stock: Vec<_> = take(&mut block.statements).into_iter().map(Some).collect();
        for position in 0..stock.len() {
            if let Some((_, result, tree, least)) = roots.pop_if(|root| root.0 == position) {
                self.root(result, &tree.pieces, least, &mut stock, &mut block.statements);
            } else if !replaced.contains(&position) {
                block.statements.extend(stock[position].take());
            }
        }
    }

    fn root(&mut self, result: Variable, mut pieces: &[Piece], least: usize, stock: &mut Stock, out: &mut Out) {
        let (ty, room) = (Cursor::Prefix.to(&self.names[result]), self.room(result, pieces, least, stock, out));
        let mut prefix = self.names.step(out, Operation::Cursor(Motion::Begin), vec![room], ty);
        // The first piece may be an accumulator, which grows in place only if it is owned.
        if let [Piece::Value(first), others @ ..] = pieces {
            (prefix, pieces) = (self.motion(Motion::Extend, prefix, &[*first], out), others);
        }
        let prefix = self.write(pieces, prefix, stock, out);
        out.push(Statement::step(vec![result], Operation::Cursor(Motion::End), vec![prefix]));
    }

    /// How many elements the pieces are sure to have, as far as that takes constant time to find.
    fn room(&mut self, result: Variable, pieces: &[Piece], least: usize, stock: &Stock, out: &mut Out) -> Variable {
        let is_bytes = self.names[result].head == Head::Bytes;
        let mut number = |operation, operands| self.names.step(out, operation, operands, Type::NAT);
        let literal = |value: usize| Operation::Literal(Literal::Nat(value.into()));
        let mut room = number(literal(least), Vec::new());
        for piece in pieces {
            let more = match *piece {
                Piece::Value(value) | Piece::Text(value) if is_bytes => {
                    number(Operation::Intrinsic(Intrinsic::Room), vec![value])
                }
                Piece::Made(position) => {
                    let Some(Statement::Step(Step { operation: Operation::Call(id), operands, .. })) = &stock[position]
                    else {
                        continue;
                    };
                    let Some(Stride { position, size }) = self.writers.outputs[id.0].stride else { continue };
                    let mut count = operands[position];
                    if self.module[*id].parameter_types()[position] != Type::NAT {
                        count = number(Operation::Intrinsic(Intrinsic::Length), vec![count]);
                    }
                    let size = number(literal(size), Vec::new());
                    number(Operation::Intrinsic(Intrinsic::Multiply), vec![count, size])
                }
                _ => continue,
            };
            room = number(Operation::Intrinsic(Intrinsic::Add), vec![room, more]);
        }
        room
    }

    fn motion(&mut self, motion: Motion, prefix: Variable, others: &[Variable], out: &mut Out) -> Variable {
        self.names.step(out, Operation::Cursor(motion), [&[prefix], others].concat(), self.names[prefix].clone())
    }

    fn write(&mut self, pieces: &[Piece], mut prefix: Variable, stock: &mut Stock, out: &mut Out) -> Variable {
        let mut marks = Vec::new();
        for piece in pieces {
            prefix = match *piece {
                Piece::Value(value) if self.names[value].head == Head::Bytes => {
                    self.motion(Motion::Copy, prefix, &[value], out)
                }
                Piece::Value(value) => self.motion(Motion::Extend, prefix, &[value], out),
                Piece::Text(text) => self.motion(Motion::CopyText, prefix, &[text], out),
                Piece::Element(element) => self.motion(Motion::Push, prefix, &[element], out),
                Piece::Digits(operands) => self.motion(Motion::Digits, prefix, &operands, out),
                Piece::Open => {
                    let [mark, after] = [Type::U64, self.names[prefix].clone()].map(|ty| self.names.variable(ty));
                    out.push(Statement::step(vec![mark, after], Operation::Cursor(Motion::Open), vec![prefix]));
                    marks.push(mark);
                    after
                }
                Piece::Close(big_endian) => {
                    let mark = marks.pop().expect("each length is opened before it is closed");
                    self.motion(Motion::Close, prefix, &[mark, big_endian], out)
                }
                Piece::Made(position) => {
                    self.made(stock[position].take().expect("a statement is in one tree"), prefix, out)
                }
            };
        }
        prefix
    }

    /// Makes a call or a scope write its result.
    fn made(&mut self, mut statement: Statement, prefix: Variable, out: &mut Out) -> Variable {
        let after = self.names.variable(self.names[prefix].clone());
        match &mut statement {
            Statement::Scope(scope) => {
                self.exits(&mut scope.body, Some(scope.label), prefix);
                scope.results = vec![after];
            }
            Statement::Step(call) => {
                if let Operation::Call(callee) = &mut call.operation {
                    *callee = self.writers.copy(*callee, self.module);
                }
                call.operands.push(prefix);
                call.results = vec![after];
            }
        }
        out.push(statement);
        after
    }
}
