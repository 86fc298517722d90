//! Chooses the routines that are worth a writing copy, and finds how much each is sure to write.

use super::pieces::{Context, Piece, Reader, Tree};
use crate::ir::flat::{Block, Exit, Label, Module, Operation, Role, Routine, RoutineId, Statement};
use crate::ir::graph::Components;
use crate::ir::{Constructor, Head, Layouts, Literal};

/// What is known of a routine that returns a sequence.
#[derive(Clone, Copy, Default)]
pub struct Output {
    pub writes: bool,
    /// The fewest elements that it gives.
    pub least: usize,
    pub stride: Option<Stride>,
}

/// A routine gives at least `size` more elements for each unit of its parameter at `position`.
#[derive(Clone, Copy)]
pub struct Stride {
    pub position: usize,
    pub size: usize,
}

/// What one tree has in it, or any of several.
#[derive(Default)]
pub struct Measure {
    pub least: usize,
    pub is_wasteful: bool,
    /// The routines whose results are pieces, and those of them that are joined to something.
    pub callees: Vec<RoutineId>,
    joined: Vec<RoutineId>,
    /// The fewest and the most recursive calls on one path.
    recursions: (usize, usize),
}

pub struct Measurer<'a> {
    pub context: Context<'a>,
    pub outputs: &'a [Output],
    pub widths: &'a [usize],
    pub is_recursive: &'a dyn Fn(RoutineId) -> bool,
}

/// The value of each variable that is a literal word.
pub fn widths(routine: &Routine) -> Vec<usize> {
    let mut widths = vec![0; routine.names.types.len()];
    routine.body.each_step(&mut |step| {
        if let Operation::Literal(Literal::Word(_, bits)) = step.operation {
            widths[step.results[0].0] = bits as usize;
        }
    });
    widths
}

/// By routine.
pub fn outputs(module: &Module, layouts: &Layouts) -> Vec<Output> {
    let reachable = module.reachable();
    let recursion = Components::of(&module.calls(&reachable));
    let mut outputs = vec![Output::default(); module.routines.len()];
    let is_candidate = |id: RoutineId| module[id].result.is_sequence() && module[id].role != Role::Cold;
    let mut is_reachable = vec![false; outputs.len()];
    reachable.into_iter().for_each(|id| is_reachable[id.0] = true);
    for members in &recursion.members {
        let mut found = Vec::new();
        for id in members.iter().map(|&it| RoutineId(it)).filter(|&id| is_reachable[id.0] && is_candidate(id)) {
            let (routine, is_recursive) = (&module[id], &|other: RoutineId| recursion.together(id.0, other.0));
            let writes = &|other: RoutineId| outputs[other.0].writes || is_recursive(other) && is_candidate(other);
            let context = Context { module, layouts, names: &routine.names, uses: &routine.use_counts(), writes };
            let measurer = Measurer { context, outputs: &outputs, widths: &widths(routine), is_recursive };
            let measure = measurer.exits(&routine.body, None);
            // A plain loop is best left as it is, even if it ends in a call that writes.
            let helpers = if recursion.cyclic[id.0] { &measure.joined } else { &measure.callees };
            let writes = measure.is_wasteful || measure.recursions.1 > 1 || helpers.iter().any(|&it| !is_recursive(it));
            found.push((id, Output { writes, least: measure.least, stride: measurer.stride(id) }, measure.callees));
        }
        found.iter().for_each(|&(id, output, _)| outputs[id.0] = output);
        let follows = |outputs: &[Output], id: RoutineId, callees: &[RoutineId]| {
            !outputs[id.0].writes && callees.iter().any(|it| outputs[it.0].writes && recursion.together(id.0, it.0))
        };
        while let Some((id, ..)) = found.iter().find(|(id, _, callees)| follows(&outputs, *id, callees)) {
            outputs[id.0].writes = true;
        }
    }
    outputs
}

impl Measurer<'_> {
    pub fn tree(&self, block: &Block, tree: &Tree) -> Measure {
        let mut whole = Measure { is_wasteful: tree.is_wasteful, ..Measure::default() };
        for piece in &tree.pieces {
            let sized = |least| Measure { least, ..Measure::default() };
            let part = match *piece {
                Piece::Value(_) | Piece::Text(_) | Piece::Close(_) => continue,
                Piece::Element(_) => sized(1),
                Piece::Digits([_, width, _]) => sized(self.widths[width.0]),
                Piece::Open => sized(size_of::<u32>()),
                Piece::Made(position) => self.statement(&block.statements[position]),
            };
            whole.least = whole.least.saturating_add(part.least);
            whole.recursions = (whole.recursions.0 + part.recursions.0, whole.recursions.1 + part.recursions.1);
            whole.include(part);
        }
        if tree.pieces.len() > 1 {
            whole.joined.clone_from(&whole.callees);
        }
        whole
    }

    fn statement(&self, statement: &Statement) -> Measure {
        match statement {
            Statement::Scope(scope) => self.exits(&scope.body, Some(scope.label)),
            Statement::Step(call) => {
                let callees = Vec::from_iter(call.operation.routine());
                let least = callees.iter().map(|callee| self.outputs[callee.0].least).sum();
                let count = callees.iter().filter(|&&callee| (self.is_recursive)(callee)).count();
                Measure { least, callees, recursions: (count, count), ..Measure::default() }
            }
        }
    }

    /// What holds of the value with which `body` leaves for `target`, whichever way it goes.
    fn exits(&self, body: &Block, target: Option<Label>) -> Measure {
        let mut all = Vec::new();
        body.each_block(&mut |block| {
            if block.exit.leaves(target) {
                let tree = Reader::new(self.context, block).tree(block.exit.operands()[0], block.statements.len());
                all.push(self.tree(block, &tree));
            }
        });
        let either = |mut one: Measure, other: Measure| {
            one.least = one.least.min(other.least);
            one.recursions = (one.recursions.0.min(other.recursions.0), one.recursions.1.max(other.recursions.1));
            one.include(other);
            one
        };
        all.into_iter().reduce(either).unwrap_or_default()
    }

    /// The stride of a routine that always goes on with the rest of one parameter.
    fn stride(&self, id: RoutineId) -> Option<Stride> {
        let routine = &self.context.module[id];
        let Exit::Match(counter, branches) = &routine.body.exit else { return None };
        let position = routine.parameters.iter().position(|(parameter, _)| parameter == counter)?;
        let more = branches.iter().find(|it| matches!(it.constructor, Some(Constructor::Succ | Constructor::Cons)))?;
        let (mut rests, mut is_sure) = (Vec::new(), routine.names[*counter].head != Head::Str);
        more.body.each_step(&mut |step| match step.operation {
            Operation::Unpack(_) if step.operands == [*counter] => rests.extend(&step.results),
            Operation::Call(callee) if (self.is_recursive)(callee) => {
                is_sure &= callee == id && rests.contains(&step.operands[position]);
            }
            _ => {}
        });
        let turn = self.exits(&more.body, None);
        (is_sure && turn.recursions.0 > 0 && turn.least > 0).then_some(Stride { position, size: turn.least })
    }
}

impl Measure {
    fn include(&mut self, other: Measure) {
        self.is_wasteful |= other.is_wasteful;
        self.callees.extend(other.callees);
        self.joined.extend(other.joined);
    }
}
