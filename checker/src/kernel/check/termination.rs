//! Termination by size change (Lee, Jones and Ben-Amram): along every cycle of calls, something gets smaller for ever.
//!
//! Every mention of a function in its own group counts as a call, wherever it stands. Sizes are compared on values,
//! under the assumptions of the branch, so a field is smaller than whatever was matched to reach it.

use super::{Checked, Checker, Error, Problem};
use crate::kernel::compute::{Machine, Offset, Resource};
use crate::kernel::core::*;
use std::collections::HashSet;
use std::rc::Rc;

/// Tuples are opened until a function has this many places to compare.
const MOST_PLACES: usize = 48;
const MOST_COMPOSITIONS: usize = 200_000;

/// How a callee's argument compares with a caller's parameter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Order {
    Unknown,
    NoLarger,
    Smaller,
}

impl Order {
    /// The order against something that holds the parameter, perhaps inside a constructor.
    fn beneath(self, constructor: bool) -> Order {
        if constructor && self == Order::NoLarger { Order::Smaller } else { self }
    }
}

/// A function of the group being checked.
pub struct Member {
    id: GlobalId,
    parameters: Vec<Value>,
    /// A parameter's position, then the components to take of it.
    places: Vec<Vec<usize>>,
    /// Under the parameters. It is compared after the places.
    measure: Option<(Term, Value)>,
}

/// A row for each place of the caller, and a column for each of the callee.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Change {
    caller: usize,
    callee: usize,
    orders: Vec<Vec<Order>>,
}

#[derive(Default)]
pub struct Recursion {
    pub members: Vec<Member>,
    /// The member whose body is being checked, unless it is partial.
    pub caller: Option<usize>,
    calls: Vec<(Change, Site)>,
}

/// Where a recursive call stands, in case it is to blame.
struct Site {
    call: Value,
    scope: Frames,
    origin: Origin,
}

impl Member {
    /// `measure` comes with its type.
    pub fn new(machine: &Machine, id: GlobalId, parameters: Vec<Value>, measure: Option<(Term, Value)>) -> Member {
        let mut pending: Vec<(Vec<usize>, Value)> = (0..).map(|index| vec![index]).zip(parameters.clone()).collect();
        let mut places = Vec::new();
        let mut next = 0;
        while let Some((path, value)) = pending.get(next).cloned() {
            next += 1;
            let Some(ty) = machine.type_of(&value).filter(|ty| !machine.is_irrelevant(ty)) else { continue };
            let is_recursive = machine.data_type(&ty).is_some_and(|ty| ty.data().is_recursive());
            let count = machine.components(&ty).filter(|_| !is_recursive).map_or(0, |binders| binders.telescope.len());
            if pending.len() + count <= MOST_PLACES {
                pending
                    .extend((0..count).map(|field| ([&path[..], &[field]].concat(), machine.project(&value, field))));
            }
            places.push(path);
        }
        Member { id, parameters, places, measure }
    }

    fn sizes(&self, machine: &Machine, arguments: &[Value]) -> Vec<Value> {
        let at = |path: &Vec<usize>| {
            path[1..].iter().fold(arguments[path[0]].clone(), |whole, field| machine.project(&whole, *field))
        };
        self.places.iter().map(at).chain(self.measured(machine, arguments)).collect()
    }

    fn measured(&self, machine: &Machine, arguments: &[Value]) -> Option<Value> {
        Some(machine.evaluate(&self.measure.as_ref()?.0, &Frames::default().extend(arguments.into())))
    }

    fn width(&self) -> usize {
        self.places.len() + usize::from(self.measure.is_some())
    }
}

impl Checker<'_> {
    fn call_within_group(&self, callee: GlobalId) -> Option<(usize, usize)> {
        Some((self.recursion.caller?, self.recursion.members.iter().position(|member| member.id == callee)?))
    }

    /// Checks the proof that comes with a recursive call, and returns how it orders the two measures.
    pub(super) fn check_descent(
        &mut self,
        callee: GlobalId,
        arguments: &[Value],
        descent: Option<(GlobalId, &Term)>,
        scope: &Frames,
    ) -> Checked<Option<Order>> {
        let (Some((comparison, proof)), Some((from, to))) = (descent, self.call_within_group(callee)) else {
            return Ok(None);
        };
        let (machine, caller, callee) = (&self.machine, &self.recursion.members[from], &self.recursion.members[to]);
        let declaration = self.declaration(comparison)?;
        let (order, truth) = match declaration.role() {
            Role::Primitive { operation: Primitive::Less, result } => (Order::Smaller, result),
            Role::Primitive { operation: Primitive::LessEqual, result } => (Order::NoLarger, result),
            _ => return Err(self.malformed("a descent by something other than a comparison")),
        };
        let number = declaration.parameters().map(|binders| machine.evaluate(&binders[0].ty, &Frames::default()));
        let is_number =
            |member: &Member| member.measure.iter().zip(&number).any(|((_, ty), number)| machine.equal(ty, number));
        let measures = callee.measured(machine, arguments).zip(caller.measured(machine, &caller.parameters));
        let (Some((after, before)), true) = (measures, is_number(caller) && is_number(callee)) else {
            return Err(self.malformed("a descent without two measures"));
        };
        let goal = Value::equation(
            Value::global(truth),
            machine.apply(&Value::global(comparison), Rc::new([after, before])),
            Value::new(ValueKind::Construct(ConstructorId { data: truth, index: 1 }, Rc::new([]))),
        );
        self.check(proof, &goal, scope).map(|()| Some(order))
    }

    /// Without `arguments` the function is passed on, and may be called with anything.
    pub(super) fn record_call(
        &mut self,
        id: GlobalId,
        arguments: Option<&[Value]>,
        descent: Option<Order>,
        scope: &Frames,
    ) {
        let Some((from, to)) = self.call_within_group(id) else { return };
        let (machine, caller, callee) = (&self.machine, &self.recursion.members[from], &self.recursion.members[to]);
        let mut orders = vec![vec![Order::Unknown; callee.width()]; caller.width()];
        let mut call = Value::global(id);
        if let Some(arguments) = arguments {
            call = machine.apply(&call, arguments.into());
        }
        if let Some(arguments) = arguments.filter(|arguments| arguments.len() == callee.parameters.len()) {
            let size = |value: Value| machine.briefly(|| machine.offset(&value));
            let after: Vec<_> = callee.sizes(machine, arguments).into_iter().map(size).collect();
            for (row, before) in orders.iter_mut().zip(caller.sizes(machine, &caller.parameters)) {
                for (order, after) in row.iter_mut().zip(&after) {
                    let found = after.as_ref().and_then(|after| machine.briefly(|| compare(machine, after, &before)));
                    *order = found.unwrap_or(Order::Unknown);
                }
            }
            if let Some((proved, order)) = descent.zip(orders.last_mut().and_then(|row| row.last_mut())) {
                *order = proved.max(*order);
            }
        }
        let site = Site { call, scope: scope.clone(), origin: self.origin };
        self.recursion.calls.push((Change { caller: from, callee: to, orders }, site));
    }

    /// Refuses one call in each function that is to blame.
    pub fn check_termination(&mut self) -> Checked<()> {
        while let Some((change, site)) = self.endless_call()? {
            let (caller, error) = (change.caller, self.blame(change, site));
            self.refusals.push(error);
            self.recursion.calls.retain(|(change, _)| change.caller != caller);
        }
        Ok(())
    }

    /// A cycle that can repeat unchanged must make some place smaller than that same place was.
    fn endless_call(&self) -> Checked<Option<&(Change, Site)>> {
        // Calls that change the sizes alike are one edge. An eliminator has such a call for each recursive field.
        let mut seen = HashSet::new();
        let calls: Vec<_> = self.recursion.calls.iter().filter(|(change, _)| seen.insert(change.clone())).collect();
        // Each path is blamed on the least promising call in it.
        let promise = |call: usize| calls[call].0.orders.iter().flatten().max().copied();
        let mut paths: Vec<(Change, usize)> = calls.iter().map(|(change, _)| change.clone()).zip(0..).collect();

        let (mut next, mut compositions) = (0, 0);
        while let Some((path, blamed)) = paths.get(next).cloned() {
            next += 1;
            let shrinks = (path.orders.iter().enumerate()).any(|(place, row)| row.get(place) == Some(&Order::Smaller));
            if path.caller == path.callee && !shrinks && self.compose(&path, &path) == path {
                return Ok(Some(calls[blamed]));
            }
            for (index, (call, _)) in calls.iter().enumerate().filter(|(_, (call, _))| call.caller == path.callee) {
                let longer = self.compose(&path, call);
                compositions += 1 + longer.orders.len().pow(3) / 256;
                if compositions > MOST_COMPOSITIONS {
                    return Err(self.error(Problem::Limit(Resource::Steps)));
                }
                if seen.insert(longer.clone()) {
                    paths.push((longer, if promise(index) < promise(blamed) { index } else { blamed }));
                }
            }
        }
        Ok(None)
    }

    fn blame(&self, change: &Change, site: &Site) -> Error {
        let [item, callee] = [change.caller, change.callee].map(|member| self.recursion.members[member].id);
        let problem = Problem::Termination { call: self.excerpt(&site.call, &site.scope), callee };
        Error { item, origin: site.origin, ..self.error(problem) }
    }

    fn compose(&self, first: &Change, second: &Change) -> Change {
        let width = self.recursion.members[second.callee].width();
        let mut orders = vec![vec![Order::Unknown; width]; first.orders.len()];
        for (row, steps) in orders.iter_mut().zip(&first.orders) {
            for (step, onward) in steps.iter().zip(&second.orders).filter(|(step, _)| **step != Order::Unknown) {
                for (order, next) in row.iter_mut().zip(onward).filter(|(_, next)| **next != Order::Unknown) {
                    *order = (*order).max(*step).max(*next);
                }
            }
        }
        Change { caller: first.caller, callee: second.callee, orders }
    }
}

/// A constructor is larger than its fields. A tuple is only as large as its largest component, and a function as its
/// largest result: conversion does not tell a proof from a tuple of proofs, so neither may size.
fn compare(machine: &Machine, argument: &Offset, parameter: &Value) -> Order {
    let parameter = machine.offset(parameter);
    let Some(whole) = &parameter.base else {
        let is_literal = argument.base.is_none() && argument.count <= parameter.count;
        return if is_literal { Order::NoLarger.beneath(argument.count < parameter.count) } else { Order::Unknown };
    };
    let bases = match &argument.base {
        _ if argument.count > parameter.count => Order::Unknown,
        None => Order::NoLarger,
        Some(part) => reaches(machine, part, whole),
    };
    let mut order = bases.beneath(argument.count < parameter.count);
    for field in machine.fields(whole).unwrap_or(&[]) {
        if order != Order::Smaller && machine.spend(1) {
            order =
                order.max(compare(machine, argument, field).beneath(matches!(whole.kind(), ValueKind::Construct(..))));
        }
    }
    order
}

/// Whether `part` is `whole`, a field of it, or a result of it.
fn reaches(machine: &Machine, part: &Value, whole: &Value) -> Order {
    match part.kind() {
        _ if machine.same_spine(part, whole) => Order::NoLarger,
        ValueKind::Project(record, _) if machine.spend(1) => match reaches(machine, record, whole) {
            Order::NoLarger if machine.type_of(record).is_some_and(|ty| machine.data_type(&ty).is_some()) => {
                Order::Smaller
            }
            order => order,
        },
        ValueKind::Apply(function, _) if part.as_call().is_none() && machine.spend(1) => {
            reaches(machine, function, whole)
        }
        _ => Order::Unknown,
    }
}
