//! Traversals of blocks.

use super::{Block, Exit, Label, Module, Operation, Routine, Statement, Step, Variable};

impl Exit {
    /// The variables that the exit itself uses.
    pub fn operands(&self) -> &[Variable] {
        match self {
            Exit::Return(value) | Exit::Match(value, _) => std::slice::from_ref(value),
            Exit::Jump(_, arguments) | Exit::Loop(_, arguments) => arguments,
            Exit::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Variable] {
        match self {
            Exit::Return(value) | Exit::Match(value, _) => std::slice::from_mut(value),
            Exit::Jump(_, arguments) | Exit::Loop(_, arguments) => arguments,
            Exit::Unreachable => &mut [],
        }
    }

    /// Whether it jumps to the label, or returns if there is none.
    pub fn leaves(&self, target: Option<Label>) -> bool {
        match self {
            Exit::Return(_) => target.is_none(),
            Exit::Jump(label, _) => target == Some(*label),
            _ => false,
        }
    }

    /// The blocks directly inside the exit.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Exit::Match(_, branches) => branches.iter().map(|branch| &branch.body).collect(),
            Exit::Loop(cases, _) => cases.iter().map(|case| &case.body).collect(),
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Exit::Match(_, branches) => branches.iter_mut().map(|branch| &mut branch.body).collect(),
            Exit::Loop(cases, _) => cases.iter_mut().map(|case| &mut case.body).collect(),
            _ => Vec::new(),
        }
    }
}

impl Block {
    pub fn exit(exit: Exit) -> Block {
        Block { statements: Vec::new(), exit }
    }

    /// Visits this block and then those inside it.
    pub fn each_block<'a>(&'a self, visit: &mut dyn FnMut(&'a Block)) {
        visit(self);
        for statement in &self.statements {
            if let Statement::Scope(scope) = statement {
                scope.body.each_block(visit);
            }
        }
        for block in self.exit.blocks() {
            block.each_block(visit);
        }
    }

    /// Changes this block, and then those that are inside it after the change.
    pub fn each_block_mut(&mut self, change: &mut dyn FnMut(&mut Block)) {
        change(self);
        for statement in &mut self.statements {
            if let Statement::Scope(scope) = statement {
                scope.body.each_block_mut(change);
            }
        }
        for block in self.exit.blocks_mut() {
            block.each_block_mut(change);
        }
    }

    /// The steps of this block alone.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Step(step) => Some(step),
            Statement::Scope(_) => None,
        })
    }

    pub fn each_step<'a>(&'a self, visit: &mut dyn FnMut(&'a Step)) {
        self.each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Step(step) = statement {
                    visit(step);
                }
            }
        });
    }

    pub fn has_step(&self, test: &dyn Fn(&Step) -> bool) -> bool {
        let mut found = false;
        self.each_step(&mut |step| found = found || test(step));
        found
    }

    pub fn each_step_mut(&mut self, change: &mut dyn FnMut(&mut Step)) {
        self.each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Step(step) = statement {
                    change(step);
                }
            }
        });
    }

    /// Visits each use of a variable.
    pub fn each_use(&self, visit: &mut dyn FnMut(Variable)) {
        self.each_block(&mut |block| {
            block.steps().flat_map(|step| &step.operands).chain(block.exit.operands()).for_each(|&used| visit(used));
        });
    }

    /// Changes every variable, where it is defined and where it is used, and every label. There must be no loops yet.
    pub fn rename(&mut self, variable: &dyn Fn(Variable) -> Variable, label: &dyn Fn(Label) -> Label) {
        let all = |variables: &mut [Variable]| variables.iter_mut().for_each(|own| *own = variable(*own));
        self.each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                match statement {
                    Statement::Step(step) => [&mut step.results, &mut step.operands].into_iter().for_each(|v| all(v)),
                    Statement::Scope(scope) => {
                        scope.label = label(scope.label);
                        all(&mut scope.results);
                    }
                }
            }
            all(block.exit.operands_mut());
            if let Exit::Jump(target, _) = &mut block.exit {
                *target = label(*target);
            }
        });
    }

    /// Renames the first variable of each pair to the second.
    pub fn substitute(&mut self, pairs: &[(Variable, Variable)]) {
        self.rename(&|old| pairs.iter().find(|pair| pair.0 == old).map_or(old, |pair| pair.1), &|label| label);
    }

    /// A measure of the code that the block becomes: its statements and branches.
    pub fn size(&self) -> usize {
        self.size_up_to(usize::MAX)
    }

    /// The size, or any number from `limit` up if it is that large.
    pub fn size_up_to(&self, limit: usize) -> usize {
        let scopes = self.statements.iter().filter_map(|statement| match statement {
            Statement::Scope(scope) => Some(&scope.body),
            Statement::Step(_) => None,
        });
        let add = |size: usize, inner: &Block| {
            if size < limit { size + 1 + inner.size_up_to(limit - size - 1) } else { size }
        };
        scopes.chain(self.exit.blocks()).fold(self.statements.len(), add)
    }
}

impl Statement {
    /// Whether all that the statement does is give values to its results, so that it may be dropped or moved.
    pub fn is_pure(&self, module: &Module) -> bool {
        let is_pure = |step: &Step| match step.operation {
            Operation::Call(callee) => !module[callee].partial,
            _ => !step.results.is_empty() || matches!(step.operation, Operation::Unpack(_)),
        };
        let scope = match self {
            Statement::Step(step) => return is_pure(step),
            Statement::Scope(scope) => scope,
        };
        let (mut inside, mut pure) = (vec![scope.label], true);
        scope.body.each_block(&mut |block| {
            for statement in &block.statements {
                match statement {
                    Statement::Step(step) => pure &= is_pure(step),
                    Statement::Scope(inner) => inside.push(inner.label),
                }
            }
            pure &= match &block.exit {
                Exit::Jump(label, _) => inside.contains(label),
                Exit::Return(_) | Exit::Loop(..) => false,
                Exit::Match(..) | Exit::Unreachable => true,
            };
        });
        pure
    }

    pub fn each_use(&self, visit: &mut dyn FnMut(Variable)) {
        match self {
            Statement::Step(step) => step.operands.iter().for_each(|&operand| visit(operand)),
            Statement::Scope(scope) => scope.body.each_use(visit),
        }
    }

    pub fn uses_any(&self, variables: &[Variable]) -> bool {
        let mut found = false;
        self.each_use(&mut |used| found |= variables.contains(&used));
        found
    }
}

impl Routine {
    /// How often each variable is used.
    pub fn use_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.types.len()];
        self.body.each_use(&mut |used| counts[used.0] += 1);
        counts
    }

    /// The step that defines each variable, if a step does.
    pub fn definitions(&self) -> Vec<Option<&Step>> {
        let mut definitions = vec![None; self.names.types.len()];
        self.body.each_step(&mut |step| step.results.iter().for_each(|result| definitions[result.0] = Some(step)));
        definitions
    }
}
