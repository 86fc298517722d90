//! One walk over a routine that writes it afresh, keeping track of what is known about each new variable.

use std::rc::Rc;

use super::Simplifier;
use crate::ir::flat::{
    Block, Branch, Exit, Label, Names, Operation, Routine, RoutineId, Scope, Statement, Step, Variable,
};
use crate::ir::{Constructor, Type};

pub(super) type Out = Vec<Statement>;

/// Returns the new routine, and whether a call in it was inlined or redirected.
pub(super) fn routine(simplifier: &mut Simplifier, id: RoutineId, fuel: &mut usize) -> (Routine, bool) {
    let old = simplifier.module.routines[id.0].clone();
    let mut new = Routine { partial: old.partial, ..Routine::new(old.name.clone(), old.role, old.result.clone()) };
    let mut rewriter = Rewriter {
        size: simplifier.records[id.0].size,
        simplifier,
        names: Names::default(),
        knowledge: Vec::new(),
        trail: Vec::new(),
        jumps: Vec::new(),
        inlining: vec![id],
        fuel: *fuel,
        evaluation_fuel: super::calls::EVALUATION_FUEL,
        progress: false,
    };
    new.parameters =
        old.parameters.iter().map(|&(it, mode)| (rewriter.variable(old.names[it].clone()), mode)).collect();
    let mut frame = Frame::new(old.clone(), &new.parameter_variables(), Destination::Return);
    new.body.exit = rewriter.block(&mut frame, &old.body, &mut new.body.statements);
    *fuel = rewriter.fuel;
    (Routine { names: rewriter.names, ..new }, rewriter.progress)
}

pub(super) struct Rewriter<'a, 'b> {
    pub simplifier: &'a mut Simplifier<'b>,
    pub names: Names,
    pub knowledge: Vec<Knowledge>,
    /// What to restore on leaving a branch.
    trail: Vec<(Variable, Option<Form>)>,
    /// How many jumps each new label has.
    jumps: Vec<usize>,
    /// The routine being written, and those being inlined into it.
    pub inlining: Vec<RoutineId>,
    /// An estimate of the size that the routine will have.
    pub size: usize,
    pub fuel: usize,
    pub evaluation_fuel: usize,
    pub progress: bool,
}

#[derive(Default)]
pub(super) struct Knowledge {
    pub definition: Option<Rc<Step>>,
    /// It is made of literals, constructors and closures alone.
    pub is_constant: bool,
    /// Holds only in the branch that is being written.
    pub form: Option<Form>,
}

/// The constructor of a value, and its fields if they have names.
#[derive(Clone)]
pub(super) struct Form {
    pub constructor: Constructor,
    pub fields: Option<Vec<Variable>>,
}

/// Where an old return or jump goes in the new routine.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Return,
    Label(Label),
}

/// An old routine that is being copied.
pub(super) struct Frame {
    pub routine: Rc<Routine>,
    variables: Vec<Variable>,
    labels: Vec<Destination>,
    returns: Destination,
    /// This is the only copy of the routine.
    pub is_exclusive: bool,
    /// It is part of the argument of a `const` parameter.
    pub is_evaluating: bool,
}

impl Frame {
    pub fn new(routine: Rc<Routine>, arguments: &[Variable], returns: Destination) -> Frame {
        let mut variables = vec![Variable(usize::MAX); routine.names.types.len()];
        routine.parameters.iter().zip(arguments).for_each(|((old, _), &new)| variables[old.0] = new);
        let labels = vec![returns; routine.names.labels];
        Frame { routine, variables, labels, returns, is_exclusive: true, is_evaluating: false }
    }

    fn all(&self, old: &[Variable]) -> Vec<Variable> {
        old.iter().map(|variable| self.variables[variable.0]).collect()
    }

    /// Where the results of a block's last statement go, if the exit only passes them on.
    fn forwarded(&self, results: &[Variable], exit: &Exit) -> Option<Destination> {
        let destination = match exit {
            Exit::Return(_) => self.returns,
            Exit::Jump(label, _) => self.labels[label.0],
            _ => return None,
        };
        (exit.operands() == results).then_some(destination)
    }
}

impl Rewriter<'_, '_> {
    pub fn variable(&mut self, ty: Type) -> Variable {
        self.knowledge.push(Knowledge::default());
        self.names.variable(ty)
    }

    pub fn definition(&self, variable: Variable) -> Option<&Step> {
        self.knowledge[variable.0].definition.as_deref()
    }

    /// Appends a step as it is.
    pub fn emit(
        &mut self,
        operation: Operation,
        operands: Vec<Variable>,
        types: Vec<Type>,
        out: &mut Out,
    ) -> Vec<Variable> {
        let results: Vec<_> = types.into_iter().map(|ty| self.variable(ty)).collect();
        let step = Step { results: results.clone(), operation, operands };
        if !matches!(step.operation, Operation::Call(_) | Operation::Extern(..) | Operation::Apply) {
            let is_constant = !matches!(step.operation, Operation::Unpack(_) | Operation::Intrinsic(_))
                && step.operands.iter().all(|operand| self.knowledge[operand.0].is_constant);
            let definition = Some(Rc::new(step.clone()));
            for result in &results {
                self.knowledge[result.0] = Knowledge { definition: definition.clone(), is_constant, form: None };
            }
        }
        out.push(Statement::Step(step));
        results
    }

    pub fn learn(&mut self, variable: Variable, form: Form) {
        let before = self.knowledge[variable.0].form.replace(form);
        self.trail.push((variable, before));
    }

    fn forget(&mut self, mark: usize) {
        for (variable, before) in self.trail.drain(mark..).rev() {
            self.knowledge[variable.0].form = before;
        }
    }

    pub fn block(&mut self, frame: &mut Frame, block: &Block, out: &mut Out) -> Exit {
        for (position, statement) in block.statements.iter().enumerate() {
            let results = statement.results();
            let is_last = position + 1 == block.statements.len();
            let forwarded = if is_last { frame.forwarded(results, &block.exit) } else { None };
            let types = results.iter().map(|&result| frame.routine.names[result].clone()).collect();
            let outcome = match statement {
                Statement::Step(step) => self.step(frame, step, frame.all(&step.operands), types, forwarded, out),
                Statement::Scope(scope) => self.scoped(types, forwarded, out, &mut |this, destination, out| {
                    frame.labels[scope.label.0] = destination;
                    this.block(frame, &scope.body, out)
                }),
            };
            match outcome {
                Ok(values) => results.iter().zip(values).for_each(|(old, new)| frame.variables[old.0] = new),
                Err(exit) => return exit,
            }
        }
        match &block.exit {
            Exit::Return(value) => self.leave(frame.returns, frame.all(&[*value])),
            Exit::Jump(label, values) => self.leave(frame.labels[label.0], frame.all(values)),
            Exit::Match(scrutinee, branches) => self.branches(frame, frame.variables[scrutinee.0], branches, out),
            Exit::Unreachable => Exit::Unreachable,
            Exit::Loop(..) => unreachable!("loops are made after simplification"),
        }
    }

    fn leave(&mut self, destination: Destination, values: Vec<Variable>) -> Exit {
        let Destination::Label(label) = destination else { return Exit::Return(values[0]) };
        self.jumps[label.0] += 1;
        Exit::Jump(label, values)
    }

    /// Writes code that ends by sending values of these types somewhere. Gives those values, or else the exit of the
    /// whole block. It takes a scope only if the code branches and its values are not `forwarded`.
    pub fn scoped(
        &mut self,
        types: Vec<Type>,
        forwarded: Option<Destination>,
        out: &mut Out,
        write: &mut dyn FnMut(&mut Self, Destination, &mut Out) -> Exit,
    ) -> Result<Vec<Variable>, Exit> {
        if let Some(destination) = forwarded {
            return Err(write(self, destination, out));
        }
        let (label, start, mark) = (self.names.label(), out.len(), self.trail.len());
        self.jumps.push(0);
        match (write(self, Destination::Label(label), out), self.jumps[label.0]) {
            (exit, 0) => Err(exit),
            (Exit::Jump(target, values), 1) if target == label => Ok(values),
            (exit, _) => {
                self.forget(mark);
                let results: Vec<_> = types.into_iter().map(|ty| self.variable(ty)).collect();
                let body = Block { statements: out.split_off(start), exit };
                out.push(Statement::Scope(Scope { label, results: results.clone(), body }));
                Ok(results)
            }
        }
    }

    fn branches(&mut self, frame: &mut Frame, scrutinee: Variable, branches: &[Branch], out: &mut Out) -> Exit {
        if let Some(known) = self.constructor(scrutinee)
            && let Some(taken) = branches.iter().find(|branch| branch.constructor.is_none_or(|own| own == known))
        {
            return self.block(frame, &taken.body, out);
        }
        let mut written = Vec::with_capacity(branches.len());
        for &Branch { constructor, ref body } in branches {
            let (mark, mut statements) = (self.trail.len(), Vec::new());
            if let Some(constructor) = constructor {
                self.learn(scrutinee, Form { constructor, fields: None });
            }
            let exit = self.block(frame, body, &mut statements);
            self.forget(mark);
            written.push(Branch { constructor, body: Block { statements, exit } });
        }
        Exit::Match(scrutinee, written)
    }

    fn step(
        &mut self,
        frame: &Frame,
        step: &Step,
        operands: Vec<Variable>,
        mut types: Vec<Type>,
        forwarded: Option<Destination>,
        out: &mut Out,
    ) -> Result<Vec<Variable>, Exit> {
        Ok(match step.operation {
            Operation::Alias => operands,
            Operation::Call(callee) => return self.call(frame, callee, operands, forwarded, out),
            Operation::Apply => match self.definition(operands[0]) {
                Some(Step { operation: Operation::Closure(target), operands: captured, .. }) => {
                    let (target, arguments) = (*target, [captured, &operands[1..]].concat());
                    self.progress = true;
                    return self.call(frame, target, arguments, forwarded, out);
                }
                _ => self.emit(Operation::Apply, operands, types, out),
            },
            Operation::Unpack(constructor) => return self.unpack(constructor, operands[0], types, out),
            Operation::Construct(constructor) => vec![self.construct(constructor, operands, types.remove(0), out)],
            Operation::Intrinsic(intrinsic) => vec![self.intrinsic(intrinsic, operands, types.remove(0), out)],
            Operation::Coerce => vec![self.coerce(operands[0], types.remove(0), out)],
            _ => self.emit(step.operation.clone(), operands, types, out),
        })
    }
}
