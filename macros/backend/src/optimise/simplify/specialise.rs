//! Copies of a routine for arguments that are partly known: constants, closures, and values that were just boxed.

use std::collections::{HashMap, HashSet};

use super::rewrite::Rewriter;
use crate::ir::flat::{Module, Operation, Role, Routine, RoutineId, Statement, Step, Variable};
use crate::ir::{Head, Mode, Type};

/// The most steps that the shape of one argument may have.
const LARGEST_SHAPE: usize = 64;
const LARGEST_CONSTANT: usize = 10_000;

/// How much code the copies may add up to. Past its budget, a closure or a constant is passed at run time. Only a
/// recursion over a large constant gets that far, and rustc would choke on its copies.
const OPTIONAL_BUDGET: usize = 20_000;
const CONSTANT_BUDGET: usize = 12_000;
const UNFOLD_BUDGET: usize = 500_000;

/// The known part of an argument.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// It is passed at run time.
    Unknown(Type),
    /// The copy makes it again from its parts.
    Made(Operation, Vec<Shape>, Type),
}

#[derive(Default)]
pub(super) struct Specialisations {
    known: HashMap<(RoutineId, Vec<Shape>), RoutineId>,
    /// The closures built into each copy. None is built in twice, or a chain that grows would be copied for ever.
    absorbed: HashMap<RoutineId, Vec<RoutineId>>,
    optional_size: usize,
    constant_size: usize,
    unfold_size: usize,
}

/// The state of the search for one argument's shape.
struct Search<'a> {
    /// The callee, unless the copy is promised and must be made however it grows.
    optional_callee: Option<RoutineId>,
    takes_constants: bool,
    room: usize,
    enclosing: Vec<RoutineId>,
    passed: &'a mut Vec<Variable>,
}

impl Rewriter<'_, '_> {
    pub(super) fn is_constant(&self, variable: Variable) -> bool {
        self.knowledge[variable.0].is_constant
    }

    /// The shape of an argument of `callee`. The parts that stay unknown are added to `passed`.
    pub(super) fn shape(
        &self,
        callee: RoutineId,
        argument: Variable,
        mode: Mode,
        wanted: bool,
        passed: &mut Vec<Variable>,
    ) -> Shape {
        let takes_constants = mode == Mode::Const && self.is_constant(argument);
        let room = if takes_constants { LARGEST_CONSTANT } else { usize::from(wanted) * LARGEST_SHAPE };
        let is_promised = mode == Mode::Const || self.simplifier.module[callee].role == Role::Unfold;
        let optional_callee = (!is_promised).then_some(callee);
        let absorbed = &self.simplifier.specialisations.absorbed;
        let is_known = self.definition(argument).is_some();
        let enclosing = is_known.then(|| absorbed.get(&callee).cloned()).flatten().unwrap_or_default();
        self.search(argument, &mut Search { optional_callee, takes_constants, room, enclosing, passed })
    }

    /// Whether `closure` is one that `callee` itself wraps round another. A recursion that does so in several places
    /// would get a copy for every order of them.
    fn is_own_wrapper(&self, closure: &Step, callee: RoutineId) -> bool {
        let wraps = closure.operands.iter().any(|&operand| self.names[operand].signature().is_some());
        let (mut pending, mut seen) = (vec![callee], HashSet::new());
        while let Some(id) = pending.pop().filter(|_| wraps) {
            if Some(id) == closure.operation.routine() {
                return true;
            }
            if seen.insert(id) {
                self.simplifier.module[id].body.each_step(&mut |step| pending.extend(step.operation.routine()));
            }
        }
        false
    }

    fn search(&self, variable: Variable, search: &mut Search) -> Shape {
        let ty = self.names[variable].clone();
        let step = self.definition(variable).filter(|step| match step.operation {
            _ if search.room == 0 => false,
            _ if search.takes_constants => true,
            Operation::Closure(target) => {
                !search.enclosing.contains(&target)
                    && !search.optional_callee.is_some_and(|callee| self.is_own_wrapper(step, callee))
            }
            Operation::Coerce => ty.head == Head::Dynamic && self.names[step.operands[0]].size(LARGEST_SHAPE) < 8,
            _ => false,
        });
        let Some(step) = step else {
            search.passed.push(variable);
            return Shape::Unknown(ty);
        };
        search.room -= 1;
        let depth = search.enclosing.len();
        search.enclosing.extend(step.operation.routine());
        let parts = step.operands.iter().map(|&operand| self.search(operand, search)).collect();
        search.enclosing.truncate(depth);
        Shape::Made(step.operation.clone(), parts, ty)
    }
}

impl Specialisations {
    /// The copy of `original` for these shapes, unless they say nothing or the budget is spent.
    pub(super) fn copy(&mut self, module: &mut Module, original: RoutineId, shapes: Vec<Shape>) -> Option<RoutineId> {
        let is_made = |shape: &Shape| matches!(shape, Shape::Made(..));
        shapes.iter().any(is_made).then_some(())?;
        let key = (original, shapes);
        if let Some(&copy) = self.known.get(&key) {
            return Some(copy);
        }
        let routine = &module[original];
        let has_constant =
            routine.parameters.iter().zip(&key.1).any(|(it, shape)| it.1 == Mode::Const && is_made(shape));
        let (spent, budget) = if routine.role == Role::Unfold {
            (&mut self.unfold_size, UNFOLD_BUDGET)
        } else if has_constant {
            (&mut self.constant_size, CONSTANT_BUDGET)
        } else {
            (&mut self.optional_size, OPTIONAL_BUDGET)
        };
        (*spent < budget).then_some(())?;

        let mut copy = Routine { parameters: Vec::new(), ..routine.clone() };
        let mut absorbed = self.absorbed.get(&original).cloned().unwrap_or_default();
        let mut statements = Vec::new();
        for (&(parameter, mode), shape) in routine.parameters.iter().zip(&key.1) {
            let mode = if mode == Mode::Const && is_made(shape) { Mode::Plain } else { mode };
            let value = remake(shape, mode, &mut copy, &mut absorbed, &mut statements);
            statements.push(Statement::step(vec![parameter], Operation::Alias, vec![value]));
        }
        copy.body.statements.splice(0..0, statements);
        *spent += copy.body.size();
        let copy = module.add(copy);
        self.absorbed.insert(copy, absorbed);
        self.known.insert(key, copy);
        Some(copy)
    }
}

fn remake(
    shape: &Shape,
    mode: Mode,
    copy: &mut Routine,
    absorbed: &mut Vec<RoutineId>,
    out: &mut Vec<Statement>,
) -> Variable {
    match shape {
        Shape::Unknown(ty) => copy.add_parameter(ty.clone(), mode),
        Shape::Made(operation, parts, ty) => {
            absorbed.extend(operation.routine());
            let operands = parts.iter().map(|part| remake(part, mode, copy, absorbed, out)).collect();
            copy.names.step(out, operation.clone(), operands, ty.clone())
        }
    }
}
