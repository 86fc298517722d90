//! Finding closures that Rust could get hold of and call with arguments that nothing checks.

use std::rc::Rc;

use datatt_checker::kernel::{Binders, GlobalId, Machine, Mode, Value, ValueKind};

use super::invariants::{Invariants, IsGeneric};
use crate::lower::is_sort;

/// A type that grows at each level of its recursion is given up on at this depth.
const DEEPEST: usize = 200;

/// Which way a value travels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    FromRust,
    ToRust,
}

impl Flow {
    fn reversed(self) -> Flow {
        if self == Flow::ToRust { Flow::FromRust } else { Flow::ToRust }
    }
}

/// Whether a value of the type, travelling that way, may give Rust a closure that has a precondition.
pub fn leaks(machine: &Machine, invariants: &Invariants, is_generic: IsGeneric, ty: &Value, flow: Flow) -> bool {
    Search { machine, invariants, is_generic, visited: Vec::new() }.within(ty, flow, 0)
}

struct Visit {
    id: GlobalId,
    flow: Flow,
    types: Vec<Value>,
}

struct Search<'s, 'a> {
    machine: &'s Machine<'a>,
    invariants: &'s Invariants,
    is_generic: IsGeneric<'s>,
    visited: Vec<Visit>,
}

impl Search<'_, '_> {
    fn within(&mut self, ty: &Value, flow: Flow, depth: usize) -> bool {
        let machine = self.machine;
        if depth > DEEPEST || !machine.spend(1) {
            return true;
        }
        let ty = machine.whnf(ty);
        match ty.kind() {
            _ if machine.is_irrelevant(&ty) => false,
            ValueKind::TupleType(binders) => self.within_binders(&mut binders.clone(), flow, depth),
            ValueKind::FunctionType(binders, result) => {
                let mut inner = binders.clone();
                flow == Flow::ToRust && self.has_precondition(binders)
                    || self.within_binders(&mut inner, flow.reversed(), depth)
                    || self.within(&machine.evaluate(result, &inner.frames), flow, depth + 1)
            }
            ValueKind::ReprType(inner) => self.within(inner, flow, depth + 1),
            ValueKind::Match { cases, frames, .. } => {
                let unknown =
                    |name: &Rc<str>| Value::variable(name.clone(), Mode::Ghost, Value::universe(), usize::MAX);
                let branches = cases.branches.iter().map(|branch| {
                    machine.evaluate(&branch.body, &frames.extend(branch.names.iter().map(unknown).collect()))
                });
                let mut all = branches.chain(cases.default.iter().map(|default| machine.evaluate(default, frames)));
                all.any(|branch| self.within(&branch, flow, depth + 1))
            }
            _ => self.within_named(&ty, flow, depth),
        }
    }

    fn within_named(&mut self, ty: &Value, flow: Flow, depth: usize) -> bool {
        let machine = self.machine;
        let Some((id, _, arguments)) = ty.as_call() else { return false };
        let is_type = |argument: &&Value| machine.type_of(argument).is_none_or(|ty| is_sort(machine, &ty));
        let data = machine.data_type(ty);
        let types: Vec<Value> = arguments.iter().filter(is_type).cloned().collect();
        let same = |visit: &Visit| {
            (visit.id, visit.flow) == (id, flow)
                && (data.is_none() || visit.types.iter().zip(&types).all(|(old, new)| machine.equal(old, new)))
        };
        if self.visited.iter().any(same) {
            return false;
        }
        let body = machine.unfold(ty);
        if data.is_some() || body.is_some() {
            self.visited.push(Visit { id, flow, types: types.clone() });
        }
        match (machine.carrier(ty).or(body), data) {
            (Some(inner), _) => self.within(&inner, flow, depth + 1),
            (None, Some(data)) => (0..data.data().constructors.len())
                .any(|constructor| self.within_binders(&mut data.fields(constructor), flow, depth)),
            (None, None) => types.iter().any(|argument| self.within(argument, flow, depth + 1)),
        }
    }

    fn within_binders(&mut self, binders: &mut Binders, flow: Flow, depth: usize) -> bool {
        let variables = binders.open_anywhere(self.machine);
        (variables.iter().filter_map(Value::as_variable))
            .any(|variable| !variable.mode.is_ghost() && self.within(&variable.ty, flow, depth + 1))
    }

    fn has_precondition(&self, binders: &Binders) -> bool {
        let variables = binders.clone().open_anywhere(self.machine);
        variables.iter().filter_map(Value::as_variable).any(|variable| {
            variable.mode.is_ghost() || self.invariants.restricts(self.machine, &variable.ty, self.is_generic)
        })
    }
}
