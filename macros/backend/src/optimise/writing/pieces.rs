//! Reads a tree of joins in one block as the list of its pieces.

use std::collections::{HashMap, HashSet};

use crate::ir::flat::{Block, Module, Names, Operation, RoutineId, Statement, Step, Variable};
use crate::ir::{Constructor, Head, Intrinsic, Layouts, Literal};

/// A written-out sequence up to this length is added element by element.
const FEW_ELEMENTS: usize = 8;

#[derive(Clone, Copy)]
pub enum Piece {
    /// A sequence that exists anyway.
    Value(Variable),
    /// The UTF-8 of a text.
    Text(Variable),
    Element(Variable),
    /// The operands of the intrinsic.
    Digits([Variable; 3]),
    /// The length of the pieces up to the matching `Close`, which has the byte order.
    Open,
    Close(Variable),
    /// The result of the call or the scope at this position in the block, which can write it instead.
    Made(usize),
}

#[derive(Default)]
pub struct Tree {
    pub pieces: Vec<Piece>,
    /// The positions of the statements that the pieces replace.
    pub replaced: HashSet<usize>,
    /// As it stands, it makes bytes only to copy them.
    pub is_wasteful: bool,
}

/// What is needed to read the trees of one routine.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub module: &'a Module,
    pub layouts: &'a Layouts<'a>,
    pub names: &'a Names,
    pub uses: &'a [usize],
    /// Whether a routine can write its result.
    pub writes: &'a dyn Fn(RoutineId) -> bool,
}

pub struct Reader<'a> {
    context: Context<'a>,
    block: &'a Block,
    /// The position of each statement that has one result, by that variable.
    positions: HashMap<usize, usize>,
}

pub fn is_join(step: &Step) -> bool {
    matches!(
        step.operation,
        Operation::Intrinsic(Intrinsic::Append | Intrinsic::Framed)
            | Operation::Construct(Constructor::Cons | Constructor::Snoc)
    )
}

impl<'a> Reader<'a> {
    pub fn new(context: Context<'a>, block: &'a Block) -> Self {
        let defined = |(position, statement): (usize, &Statement)| match statement.results() {
            [result] if context.names[*result].is_sequence() => Some((result.0, position)),
            _ => None,
        };
        Reader { context, block, positions: block.statements.iter().enumerate().filter_map(defined).collect() }
    }

    /// The pieces of `root`, to be written at `end`: the position of its own step, or that after the last statement.
    pub fn tree(&self, root: Variable, end: usize) -> Tree {
        let (mut tree, mut pending) = (Tree::default(), vec![Piece::Value(root)]);
        // The last piece comes first, so that a statement may pass those that are written after it.
        while let Some(piece) = pending.pop() {
            let opened = match piece {
                Piece::Value(value) => self.position(value, end).and_then(|at| self.open(at, end, &mut tree)),
                _ => None,
            };
            match opened {
                Some(parts) => pending.extend(parts),
                None => tree.pieces.push(piece),
            }
        }
        tree.pieces.reverse();
        tree
    }

    /// Where a value is made, if that is here and for the tree alone.
    fn position(&self, value: Variable, end: usize) -> Option<usize> {
        self.positions.get(&value.0).copied().filter(|&at| at == end || self.context.uses[value.0] == 1)
    }

    /// The pieces that can replace a statement.
    fn open(&self, position: usize, end: usize, tree: &mut Tree) -> Option<Vec<Piece>> {
        let Context { module, names, writes, .. } = self.context;
        let statement = &self.block.statements[position];
        let made = |is_able: bool| (is_able && self.may_wait(position, end, tree)).then(|| vec![Piece::Made(position)]);
        let parts = match statement {
            Statement::Scope(_) => made(statement.is_pure(module))?,
            Statement::Step(Step { operation, operands, .. }) => match (operation, &operands[..]) {
                (Operation::Call(callee), _) => made(writes(*callee))?,
                (Operation::Intrinsic(Intrinsic::Append), &[front, back]) => {
                    let inner = self.position(back, end).map(|at| &self.block.statements[at]);
                    tree.is_wasteful |= names[back].head == Head::Bytes
                        && matches!(inner, Some(Statement::Step(inner)) if inner.operation == *operation);
                    vec![Piece::Value(front), Piece::Value(back)]
                }
                (Operation::Intrinsic(Intrinsic::Framed), &[piece, big_endian]) => {
                    tree.is_wasteful = true;
                    vec![Piece::Open, Piece::Value(piece), Piece::Close(big_endian)]
                }
                (Operation::Intrinsic(Intrinsic::Digits), &[number, width, big_endian]) => {
                    tree.is_wasteful = true;
                    vec![Piece::Digits([number, width, big_endian])]
                }
                (Operation::Intrinsic(Intrinsic::AsBytes), &[text]) => vec![Piece::Text(text)],
                (Operation::Construct(Constructor::Cons), &[first, rest]) => {
                    vec![Piece::Element(first), Piece::Value(rest)]
                }
                (Operation::Construct(Constructor::Snoc), &[rest, last]) => {
                    vec![Piece::Value(rest), Piece::Element(last)]
                }
                (Operation::Literal(Literal::Bytes(bytes)), _) if bytes.is_empty() => Vec::new(),
                (Operation::Sequence | Operation::Construct(Constructor::Empty), _)
                    if operands.len() <= FEW_ELEMENTS =>
                {
                    operands.iter().copied().map(Piece::Element).collect()
                }
                _ => return None,
            },
        };
        tree.replaced.insert(position);
        Some(parts)
    }

    /// Whether a call or a scope can run at `end`, after the statements that the tree does not replace so far.
    fn may_wait(&self, position: usize, end: usize, tree: &Tree) -> bool {
        let Context { module, layouts, names, .. } = self.context;
        let statement = &self.block.statements[position];
        let later = (position + 1..end).filter(|at| !tree.replaced.contains(at));
        let mut later = later.map(|at| &self.block.statements[at]).filter(|later| !is_harmless(later));
        // A partial call may be all that guards what follows it.
        if !statement.is_pure(module) {
            return later.next().is_none();
        }
        let mut shared = Vec::new();
        // The call for a last piece must become a tail call, or a loop would be lost.
        if !(matches!(statement, Statement::Step(_)) && tree.pieces.is_empty() && end == self.block.statements.len()) {
            statement.each_use(&mut |used| shared.push(used));
        }
        // A later use of an argument may change it in place, which the wait would prevent.
        shared.retain(|&it| matches!(names[it].head, Head::Array | Head::Str | Head::Data(_) | Head::Tuple));
        shared.retain(|&it| !layouts.is_copy(&names[it]));
        shared.is_empty() || !later.any(|later| later.uses_any(&shared))
    }
}

/// Whether a statement rests on no proof, and changes no array.
fn is_harmless(statement: &Statement) -> bool {
    let Statement::Step(step) = statement else { return false };
    match step.operation {
        Operation::Intrinsic(intrinsic) => {
            !matches!(intrinsic, Intrinsic::Index | Intrinsic::ReadNumber | Intrinsic::Set)
        }
        Operation::Literal(_) | Operation::Construct(_) | Operation::Sequence => true,
        _ => false,
    }
}
