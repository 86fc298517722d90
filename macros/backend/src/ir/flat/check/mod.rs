//! Checks that a module is well scoped and well typed. Tests run this after every pass.

use std::fmt;

use super::{Block, Branch, Exit, Label, Module, Operation, Routine, Statement, Step, Variable};
use crate::ir::{Head, Layouts, Threads, Type};

/// A fault in the IR, which is always a bug in datatt.
#[derive(Debug)]
pub struct Malformed {
    pub pass: &'static str,
    pub routine: String,
    pub problem: String,
}

impl fmt::Display for Malformed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the pass `{}` left `{}` malformed: {}", self.pass, self.routine, self.problem)
    }
}

/// Checks every reachable routine, and blames `pass` for a fault.
pub fn check(module: &Module, layouts: &Layouts, pass: &'static str) -> Result<(), Malformed> {
    module.reachable().into_iter().try_for_each(|id| {
        let routine = &module[id];
        let states = vec![State::Unseen; routine.names.types.len()];
        let mut checker = Checker { module, layouts, routine, states, labels: Vec::new() };
        let outcome = checker.block(&routine.parameter_variables(), &routine.body);
        outcome.map_err(|problem| Malformed { pass, routine: routine.name.to_string(), problem })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    InScope,
    Gone,
}

struct Checker<'a> {
    module: &'a Module,
    layouts: &'a Layouts<'a>,
    routine: &'a Routine,
    states: Vec<State>,
    labels: Vec<(Label, Vec<Type>)>,
}

impl Checker<'_> {
    fn types(&self, variables: &[Variable]) -> Vec<Type> {
        variables.iter().map(|&variable| self.routine.names[variable].clone()).collect()
    }

    fn used(&self, variables: &[Variable]) -> Result<Vec<Type>, String> {
        match variables.iter().find(|variable| self.states.get(variable.0) != Some(&State::InScope)) {
            Some(variable) => Err(format!("{variable:?} is not in scope")),
            None => Ok(self.types(variables)),
        }
    }

    fn define(&mut self, variables: &[Variable]) -> Result<(), String> {
        variables.iter().try_for_each(|variable| {
            match std::mem::replace(&mut self.states[variable.0], State::InScope) {
                State::Unseen => Ok(()),
                _ => Err(format!("{variable:?} is defined twice")),
            }
        })
    }

    fn block(&mut self, parameters: &[Variable], block: &Block) -> Result<(), String> {
        self.define(parameters)?;
        for statement in &block.statements {
            match statement {
                Statement::Step(step) => {
                    let (operands, results) = (self.used(&step.operands)?, self.types(&step.results));
                    if self.fits(step, &operands, &results) != Some(true) {
                        return Err(format!("{:?} cannot take {operands:?} to {results:?}", step.operation));
                    }
                }
                Statement::Scope(scope) => {
                    self.labels.push((scope.label, self.types(&scope.results)));
                    self.block(&[], &scope.body)?;
                    self.labels.pop();
                }
            }
            self.define(statement.results())?;
        }
        self.exit(&block.exit)?;
        for variable in block.statements.iter().flat_map(Statement::results).chain(parameters) {
            self.states[variable.0] = State::Gone;
        }
        Ok(())
    }

    fn exit(&mut self, exit: &Exit) -> Result<(), String> {
        let given = self.used(exit.operands())?;
        let expected = match exit {
            Exit::Return(_) => vec![self.routine.result.clone()],
            Exit::Jump(label, _) => match self.labels.iter().find(|(own, _)| own == label) {
                Some((_, types)) => types.clone(),
                None => return Err(format!("{label:?} is not in scope")),
            },
            Exit::Match(_, branches) => return self.branches(&given[0], branches),
            Exit::Loop(cases, _) => {
                let outer = self.labels.len();
                for case in cases {
                    self.labels.push((case.label, self.types(&case.parameters)));
                }
                cases.iter().try_for_each(|case| self.block(&case.parameters, &case.body))?;
                self.labels.split_off(outer).swap_remove(0).1
            }
            Exit::Unreachable => Vec::new(),
        };
        if given == expected { Ok(()) } else { Err(format!("an exit gives {given:?} for {expected:?}")) }
    }

    fn branches(&mut self, ty: &Type, branches: &[Branch]) -> Result<(), String> {
        let mut missing = self.layouts.constructors(ty);
        for branch in branches {
            let before = missing.len();
            missing.retain(|&own| branch.constructor.is_some_and(|constructor| constructor != own));
            if missing.len() == before {
                return Err(format!("the branch {:?} on {ty:?} cannot be taken", branch.constructor));
            }
            self.block(&[], &branch.body)?;
        }
        if missing.is_empty() { Ok(()) } else { Err(format!("no branch takes {missing:?}")) }
    }

    fn fits(&self, step: &Step, operands: &[Type], results: &[Type]) -> Option<bool> {
        let is_call = |parameters: &[Type], result: &Type| parameters == operands && [result.clone()] == results;
        let of = |head, ty: &Type| Type::new(head, vec![ty.clone()]);
        // The operations that box a value may be handed a slot for it as well.
        let with_slot = |fixed: &[Type], ty: &Type| match operands.strip_prefix(fixed) {
            Some(rest) => rest.is_empty() || rest == [of(Head::Slot, ty)],
            None => false,
        };
        Some(match &step.operation {
            Operation::Alias | Operation::Clone | Operation::Lend => operands.len() == 1 && operands == results,
            Operation::Literal(literal) => is_call(&[], &literal.ty()),
            Operation::Call(id) => is_call(&self.module[*id].parameter_types(), &self.module[*id].result),
            Operation::Extern(id, arguments) => {
                let function = &self.layouts.program.functions[id.0];
                let instance = |ty: &Type| ty.instantiate(arguments, Threads::One);
                let parameters: Vec<_> = function.parameters.iter().map(|parameter| instance(&parameter.ty)).collect();
                is_call(&parameters, &instance(&function.result))
            }
            Operation::Closure(id) => {
                let (parameters, result) = results.first()?.signature()?;
                [operands, parameters].concat() == self.module[*id].parameter_types()
                    && *result == self.module[*id].result
            }
            Operation::Apply => {
                let (parameters, result) = operands.first()?.signature()?;
                is_call(&[&operands[..1], parameters].concat(), result)
            }
            Operation::Construct(constructor) => self.layouts.fields(*constructor, results.first()?)? == operands,
            Operation::Unpack(constructor) => self.layouts.fields(*constructor, operands.first()?)? == results,
            Operation::Sequence => is_call(&vec![results.first()?.element()?; operands.len()], &results[0]),
            Operation::Intrinsic(intrinsic) => [operands.first()?, results.first()?].into_iter().any(|carrier| {
                intrinsic.signature(carrier).is_some_and(|(parameters, result)| is_call(&parameters, &result))
            }),
            Operation::Split => operands == [Type::BYTES, Type::BOOL] && results == Operation::SPLIT,
            Operation::Coerce => operands.len() == 1 && results.len() == 1,
            Operation::Cursor(motion) => {
                let cursor = operands.iter().chain(results).find(|ty| matches!(ty.head, Head::Cursor(_)))?;
                let (taken, given) = motion.signature(cursor, self.layouts)?;
                with_slot(&taken, &cursor.arguments()[0]) && given == results
            }
            Operation::Drop => operands.len() == 1 && results.is_empty(),
            Operation::Box => with_slot(results, results.first()?),
            Operation::Unbox => results == [operands.first()?.clone(), of(Head::Slot, &operands[0])],
        })
    }
}

#[cfg(test)]
mod tests;
