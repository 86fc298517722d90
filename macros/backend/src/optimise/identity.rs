//! Finds the routines that only rebuild an argument, and makes them return it.
//!
//! The argument is by induction on a run, which is why a partial routine never counts: assume that every candidate
//! returns its parameter, and strike out those whose bodies do not then bear that out.

use std::rc::Rc;

use crate::ir::flat::{Block, Exit, Module, Operation, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::{Constructor, Intrinsic, Layouts, Literal};

/// The comparisons allowed for each statement of a routine. Only joins can make one repeat.
const EFFORT: usize = 64;

/// How far to look into closures inside closures.
const DEEPEST_CLOSURE: usize = 4;

/// Returns the routines that it changed.
pub fn run(module: &mut Module, layouts: &Layouts) -> Vec<RoutineId> {
    let reachable = module.reachable();
    let mut candidates = vec![Vec::new(); module.routines.len()];
    let mut callers = vec![Vec::new(); module.routines.len()];
    for &id in reachable.iter().filter(|&&id| !module[id].partial) {
        let routine = &module[id];
        let has_result_type = |&at: &usize| routine.names[routine.parameters[at].0] == routine.result;
        candidates[id.0] = (0..routine.parameters.len()).filter(has_result_type).collect();
    }
    let mut pending: Vec<_> = reachable.into_iter().filter(|id| !candidates[id.0].is_empty()).collect();
    let examined = pending.clone();
    for &id in &examined {
        // What a routine returns may be a closure, so it also relies on what its closures call.
        let mut bodies = vec![id];
        let mut next = 0;
        while let Some(&body) = bodies.get(next) {
            module[body].body.each_step(&mut |step| match step.operation {
                Operation::Call(callee) => callers[callee.0].push(id),
                Operation::Closure(target) if !bodies.contains(&target) => bodies.push(target),
                _ => {}
            });
            next += 1;
        }
    }
    while let Some(id) = pending.pop() {
        if candidates[id.0].is_empty() {
            continue;
        }
        let mut prover = Prover::new(layouts, module, id, &candidates);
        let left: Vec<_> =
            candidates[id.0].iter().copied().filter(|&at| prover.returns(module[id].parameters[at].0)).collect();
        if left.len() < candidates[id.0].len() {
            candidates[id.0] = left;
            pending.extend(&callers[id.0]);
        }
    }
    let mut changed = Vec::new();
    for id in examined {
        if let Some(&at) = candidates[id.0].first()
            && !returns_a_parameter(&module[id])
        {
            module.edit(id).body = Block::exit(Exit::Return(module[id].parameters[at].0));
            changed.push(id);
        }
    }
    changed
}

/// Whether returning a parameter is all that the routine does.
pub fn returns_a_parameter(routine: &Routine) -> bool {
    routine.body.statements.is_empty() && matches!(routine.body.exit, Exit::Return(_))
}

/// The branches taken on the way to some point, innermost first.
type Path = Option<Rc<Taken>>;

struct Taken {
    scrutinee: Variable,
    constructor: Constructor,
    outer: Path,
}

struct Prover<'a> {
    layouts: &'a Layouts<'a>,
    module: &'a Module,
    routine: &'a Routine,
    /// The closures that are being shown to forward to a capture, which they are assumed to inside themselves.
    assumed: Vec<(RoutineId, usize)>,
    candidates: &'a [Vec<usize>],
    definitions: Vec<Option<&'a Step>>,
    /// For the result of a scope, what each jump gives it.
    sources: Vec<Vec<(Variable, Path)>>,
    returned: Vec<(Variable, Path)>,
    effort: usize,
}

/// A part of the parameter: the way to it from a variable, as constructors and field positions.
#[derive(Clone)]
struct Part {
    root: Variable,
    way: Vec<(Constructor, usize)>,
}

impl<'a> Prover<'a> {
    fn new(layouts: &'a Layouts<'a>, module: &'a Module, id: RoutineId, candidates: &'a [Vec<usize>]) -> Self {
        let routine = &module[id];
        let sources = vec![Vec::new(); routine.names.types.len()];
        let definitions = routine.definitions();
        let mut prover = Prover {
            layouts,
            module,
            assumed: Vec::new(),
            routine,
            candidates,
            definitions,
            sources,
            returned: Vec::new(),
            effort: 0,
        };
        prover.survey(&routine.body, &None, &mut vec![&[]; routine.names.labels]);
        prover
    }

    fn survey(&mut self, block: &'a Block, path: &Path, results: &mut Vec<&'a [Variable]>) {
        for statement in &block.statements {
            if let Statement::Scope(scope) = statement {
                results[scope.label.0] = &scope.results;
                self.survey(&scope.body, path, results);
            }
        }
        match &block.exit {
            Exit::Return(value) => self.returned.push((*value, path.clone())),
            Exit::Jump(label, values) => {
                for (result, &value) in results[label.0].iter().zip(values) {
                    self.sources[result.0].push((value, path.clone()));
                }
            }
            Exit::Match(scrutinee, branches) => {
                for branch in branches {
                    let taken =
                        |constructor| Rc::new(Taken { scrutinee: *scrutinee, constructor, outer: path.clone() });
                    self.survey(&branch.body, &branch.constructor.map(taken).or_else(|| path.clone()), results);
                }
            }
            Exit::Loop(..) | Exit::Unreachable => {}
        }
    }

    fn returns(&mut self, root: Variable) -> bool {
        self.effort = EFFORT * self.definitions.len();
        let whole = Part { root, way: Vec::new() };
        let returned = self.returned.clone();
        !returned.is_empty() && returned.iter().all(|(value, path)| self.equals(*value, &whole, path))
    }

    /// Whether `variable` was unpacked from the parameter along the way to `part`.
    fn names(&self, mut variable: Variable, part: &Part) -> bool {
        for &(constructor, field) in part.way.iter().rev() {
            match self.definitions[variable.0] {
                Some(step) if step.operation == Operation::Unpack(constructor) && step.results[field] == variable => {
                    variable = step.operands[0];
                }
                _ => return false,
            }
        }
        variable == part.root
    }

    /// Whether a branch on `path` found that `part` has this constructor.
    fn tested(&self, part: &Part, constructor: Constructor, path: &Path) -> bool {
        let mut taken = std::iter::successors(path.as_deref(), |taken| taken.outer.as_deref());
        taken.any(|taken| taken.constructor == constructor.test() && self.names(taken.scrutinee, part))
    }

    fn equals(&mut self, value: Variable, part: &Part, path: &Path) -> bool {
        let Some(effort) = self.effort.checked_sub(1) else { return false };
        self.effort = effort;
        if self.names(value, part) {
            return true;
        }
        let Some(step) = self.definitions[value.0] else {
            let sources = self.sources[value.0].clone();
            return !sources.is_empty() && sources.iter().all(|(source, inner)| self.equals(*source, part, inner));
        };
        match &step.operation {
            Operation::Call(callee) => {
                self.candidates[callee.0].iter().any(|&at| self.equals(step.operands[at], part, path))
            }
            Operation::Construct(constructor) => {
                let is_only = self.layouts.constructor_count(&self.routine.names[value]) == 1;
                let mut fields = step.operands.iter().enumerate();
                (is_only || self.tested(part, *constructor, path))
                    && fields.all(|(at, &field)| self.equals(field, &part.then(*constructor, at), path))
            }
            Operation::Literal(Literal::Str(text)) => text.is_empty() && self.tested(part, Constructor::Empty, path),
            Operation::Literal(Literal::Bytes(bytes)) => {
                bytes.is_empty() && self.tested(part, Constructor::Empty, path)
            }
            Operation::Literal(literal) => {
                self.below(part, literal, path).is_some_and(|zero| self.tested(&zero, Constructor::Zero, path))
                    || self.compared(part, literal, path)
            }
            Operation::Closure(target) => {
                let mut captured = step.operands.iter().enumerate();
                captured.any(|(at, &inner)| {
                    self.forwards(*target, step.operands.len(), at) && self.equals(inner, part, path)
                })
            }
            Operation::Intrinsic(Intrinsic::Add) => {
                let Some(Step { operation: Operation::Literal(offset), .. }) = self.definitions[step.operands[1].0]
                else {
                    return false;
                };
                self.below(part, offset, path).is_some_and(|base| self.equals(step.operands[0], &base, path))
            }
            _ => false,
        }
    }

    /// Whether a branch on `path` found `part` equal to the literal.
    fn compared(&self, part: &Part, literal: &Literal, path: &Path) -> bool {
        let wanted = Operation::Literal(literal.clone());
        let is_literal = |it: Variable| self.definitions[it.0].is_some_and(|step| step.operation == wanted);
        let mut taken = std::iter::successors(path.as_deref(), |taken| taken.outer.as_deref());
        taken.any(|taken| match self.definitions[taken.scrutinee.0] {
            Some(Step { operation: Operation::Intrinsic(Intrinsic::Equal), operands, .. }) => {
                taken.constructor == Constructor::boolean(true)
                    && self.names(operands[0], part)
                    && is_literal(operands[1])
            }
            _ => false,
        })
    }

    /// Whether the body of a closure with `count` captures just calls the one at `position` with its own arguments.
    fn forwards(&self, target: RoutineId, count: usize, position: usize) -> bool {
        let parameters = self.module[target].parameter_variables();
        let operands = [&parameters[position..=position], &parameters[count..]].concat();
        let call = self.module[target]
            .body
            .steps()
            .find(|step| step.operation == Operation::Apply && step.operands == operands);
        self.assumed.contains(&(target, position))
            || call.filter(|_| self.assumed.len() < DEEPEST_CLOSURE).is_some_and(|call| {
                let mut prover = Prover::new(self.layouts, self.module, target, self.candidates);
                prover.assumed = [&self.assumed[..], &[(target, position)]].concat();
                prover.returns(call.results[0])
            })
    }

    /// The part that is less than `part` by `offset`, if the branches taken went that far down.
    fn below(&self, part: &Part, offset: &Literal, path: &Path) -> Option<Part> {
        (0..offset.small_nat()?).try_fold(part.clone(), |part, _| {
            self.tested(&part, Constructor::Succ, path).then(|| part.then(Constructor::Succ, 0))
        })
    }
}

impl Part {
    fn then(&self, constructor: Constructor, field: usize) -> Part {
        Part { root: self.root, way: [&self.way[..], &[(constructor, field)]].concat() }
    }
}
