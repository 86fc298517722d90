//! Finds the calls that can become jumps: those whose result is returned, perhaps under constructors or an operator.

use super::accumulator::Kind;
use crate::ir::flat::{Block, Exit, Module, Operation, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::{Constructor, Head, Intrinsic, Layouts};

/// A step that wraps the result of the call, or of the step before.
pub struct Layer {
    pub statement: usize,
    /// Which operand is being wrapped.
    pub operand: usize,
}

pub struct Site {
    /// The position of the call in its block.
    pub statement: usize,
    pub callee: RoutineId,
    /// Innermost first.
    pub layers: Vec<Layer>,
    /// `None` for a plain tail call.
    pub accumulator: Option<Kind>,
}

pub struct Finder<'a> {
    pub module: &'a Module,
    pub layouts: &'a Layouts<'a>,
    pub is_member: &'a dyn Fn(RoutineId) -> bool,
}

impl Finder<'_> {
    pub fn sites(&self, routine: &Routine) -> Vec<Site> {
        let mut sites = Vec::new();
        routine.body.each_block(&mut |block| sites.extend(self.site(routine, block)));
        sites
    }

    /// Looks at the last call of a member in a block that returns.
    pub fn site(&self, routine: &Routine, block: &Block) -> Option<Site> {
        let Exit::Return(returned) = block.exit else { return None };
        let (statement, callee) =
            block.statements.iter().enumerate().rev().find_map(|(at, statement)| match statement {
                Statement::Step(Step { operation: Operation::Call(id), .. }) if (self.is_member)(*id) => {
                    Some((at, *id))
                }
                _ => None,
            })?;
        let mut site = Site { statement, callee, layers: Vec::new(), accumulator: None };
        let mut chain: Vec<Variable> = block.statements[statement].results().to_vec();
        for (at, later) in block.statements.iter().enumerate().skip(statement + 1) {
            if !later.uses_any(&chain) {
                // It will run before the call, which may be all that guards it if the call is partial.
                let is_harmless = matches!(
                    later,
                    Statement::Step(Step { operation: Operation::Literal(_) | Operation::Construct(_), .. })
                );
                (is_harmless || (!self.module[callee].partial && later.is_pure(self.module))).then_some(())?;
                continue;
            }
            let Statement::Step(step) = later else { return None };
            let mut wrapped = (0..step.operands.len()).filter(|&operand| chain.contains(&step.operands[operand]));
            let operand =
                wrapped.next().filter(|&it| wrapped.next().is_none() && chain.ends_with(&[step.operands[it]]))?;
            let accumulator = self.accumulator(routine, step, operand)?;
            (*site.accumulator.get_or_insert(accumulator) == accumulator).then_some(())?;
            site.layers.push(Layer { statement: at, operand });
            chain.push(step.results[0]);
        }
        let has_one_type = chain.iter().all(|&link| routine.names[link] == routine.result);
        (chain.ends_with(&[returned]) && has_one_type).then_some(site)
    }

    fn accumulator(&self, routine: &Routine, step: &Step, operand: usize) -> Option<Kind> {
        use Intrinsic::{Add, Append, BitAnd, BitOr, BitXor, Multiply};
        Some(match (&step.operation, operand) {
            (Operation::Construct(Constructor::Succ), _) => Kind::Operator(Add),
            (Operation::Intrinsic(operator @ (Add | Multiply | BitOr | BitXor)), _) => Kind::Operator(*operator),
            (Operation::Intrinsic(BitAnd), _) if routine.result.head != Head::Nat => Kind::Operator(BitAnd),
            (Operation::Construct(Constructor::Cons) | Operation::Intrinsic(Append), 1) => Kind::Front,
            (Operation::Construct(Constructor::Snoc) | Operation::Intrinsic(Append), 0) => Kind::Back,
            // Safe Rust cannot leave a field unset, so a constant stands in the hole until it is filled.
            (Operation::Construct(constructor), _)
                if self.layouts.is_boxed(*constructor, operand)
                    && !self.layouts.constants(&routine.result).is_empty() =>
            {
                Kind::Hole
            }
            _ => return None,
        })
    }
}
