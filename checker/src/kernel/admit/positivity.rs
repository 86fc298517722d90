//! Strict positivity: data may occur in its own fields only as a result, a component, or a positive parameter.

use super::DataSource;
use crate::kernel::check::{Checked, Checker, Problem};
use crate::kernel::compute::Machine;
use crate::kernel::core::*;

pub(super) struct Positivity<'a> {
    machine: &'a Machine<'a>,
    sources: &'a [DataSource],
    /// For each member of the group and each of its parameters. It starts hopeful, and shrinks until it holds.
    positive: Vec<Vec<bool>>,
}

/// What is being looked for.
#[derive(Clone, Copy)]
enum Target<'a> {
    Group,
    Parameter(&'a Value),
}

/// A constructor under the parameters.
struct Shape {
    field_types: Vec<Value>,
    indices: Vec<Value>,
    scope: Frames,
}

impl Positivity<'_> {
    pub(super) fn check(checker: &mut Checker, sources: &[DataSource], scopes: &[Frames]) -> Checked<Vec<Data>> {
        let machine = &checker.machine;
        let shapes: Vec<Vec<Shape>> =
            sources.iter().zip(scopes).map(|(source, scope)| shapes(machine, source, scope)).collect();
        let positive = sources.iter().map(|source| vec![true; source.parameters]).collect();
        let mut positivity = Positivity { machine, sources, positive };
        while positivity.refute_a_parameter(&shapes, scopes) {}
        let mut group = Vec::new();
        for (member, source) in sources.iter().enumerate() {
            let mut constructors = Vec::new();
            for (constructor, shape) in source.constructors.iter().zip(&shapes[member]) {
                if let Some(culprit) = positivity.offending(shape, Target::Group) {
                    let field = checker.excerpt(culprit, &shape.scope);
                    checker.focus(source.id);
                    return Err(checker.error(Problem::Positivity { constructor: constructor.name.clone(), field }));
                }
                constructors.push(Constructor {
                    name: constructor.name.clone(),
                    fields: constructor.fields.clone(),
                    indices: constructor.indices.clone(),
                    recursion: shape
                        .field_types
                        .iter()
                        .map(|ty| positivity.recursion(ty, source, &scopes[member]))
                        .collect(),
                });
            }
            group.push(Data {
                header: source.header.clone(),
                parameters: source.parameters,
                cumulative: false,
                successor: successor(source, &constructors),
                constructors,
                group: sources.iter().map(|source| source.id).collect(),
                positive: positivity.positive[member].clone(),
            });
        }
        Ok(group)
    }

    fn refute_a_parameter(&mut self, shapes: &[Vec<Shape>], scopes: &[Frames]) -> bool {
        let mut refuted = false;
        for (member, source) in self.sources.iter().enumerate() {
            let mut header = Binders::new(source.header.clone(), scopes[member].clone());
            header.position = source.parameters;
            let indices = header.open_anywhere(self.machine);
            let parameters = scopes[member].values();
            for (position, parameter) in parameters.iter().enumerate() {
                let target = Target::Parameter(parameter);
                let mut later = parameters[position + 1..].iter().chain(&*indices).filter_map(Value::as_variable);
                if self.positive[member][position]
                    && (later.any(|binder| self.occurs(&binder.ty, target))
                        || shapes[member].iter().any(|shape| self.offending(shape, target).is_some()))
                {
                    self.positive[member][position] = false;
                    refuted = true;
                }
            }
        }
        refuted
    }

    fn offending<'s>(&self, shape: &'s Shape, target: Target) -> Option<&'s Value> {
        let field = shape.field_types.iter().find(|ty| !self.is_positive(ty, target));
        field.or_else(|| shape.indices.iter().find(|index| self.occurs(index, target)))
    }

    fn member(&self, id: GlobalId) -> Option<usize> {
        self.sources.iter().position(|source| source.id == id)
    }

    fn is_target(&self, value: &Value, target: Target) -> bool {
        match (target, value.kind()) {
            (Target::Group, ValueKind::Global(id, _)) => self.member(*id).is_some(),
            (Target::Group, _) => false,
            (Target::Parameter(parameter), _) => value.is(parameter),
        }
    }

    fn occurs(&self, value: &Value, target: Target) -> bool {
        self.machine.contains(value, &|part| self.is_target(part, target))
    }

    fn is_positive(&self, ty: &Value, target: Target) -> bool {
        !self.occurs(ty, target) || self.machine.deeper(|| self.is_positive_normal(&self.machine.whnf(ty), target))
    }

    fn is_positive_normal(&self, ty: &Value, target: Target) -> bool {
        let types = |binders: &mut Binders| binders.open_anywhere(self.machine);
        match ty.kind() {
            _ if self.is_target(ty, target) || !self.occurs(ty, target) => true,
            // A closure is a family given as a parameter.
            ValueKind::FunctionType(binders, result) | ValueKind::Lambda(binders, result) => {
                let mut binders = binders.clone();
                types(&mut binders).iter().filter_map(Value::as_variable).all(|domain| !self.occurs(&domain.ty, target))
                    && self.is_positive(&self.machine.evaluate(result, &binders.frames), target)
            }
            ValueKind::TupleType(binders) => types(&mut binders.clone())
                .iter()
                .filter_map(Value::as_variable)
                .all(|part| self.is_positive(&part.ty, target)),
            ValueKind::Apply(head, arguments) => {
                let positive = self.positive_parameters(head);
                (self.is_target(head, target) || !self.occurs(head, target))
                    && arguments.iter().enumerate().all(|(position, argument)| {
                        // Data inside its own arguments would make its meaning depend on itself.
                        let is_own = matches!(target, Target::Group) && self.is_target(head, target);
                        match positive.get(position) {
                            Some(true) if !is_own => self.is_positive(argument, target),
                            _ => !self.occurs(argument, target),
                        }
                    })
            }
            _ => false,
        }
    }

    /// Nothing is known of a function, a variable or an extern type.
    fn positive_parameters(&self, head: &Value) -> Vec<bool> {
        let ValueKind::Global(id, _) = head.kind() else { return Vec::new() };
        match self.member(*id) {
            Some(member) => self.positive[member].clone(),
            None => self.machine.declaration(*id).and_then(|it| Some(it.data()?.positive.clone())).unwrap_or_default(),
        }
    }

    fn recursion(&self, ty: &Value, source: &DataSource, parameters: &Frames) -> Recursion {
        if !self.occurs(ty, Target::Group) {
            return Recursion::None;
        }
        let ty = self.machine.whnf(ty);
        if let ValueKind::FunctionType(binders, result) = ty.kind() {
            return match self.recursion(&self.machine.open_result(binders, result), source, parameters) {
                Recursion::Direct => Recursion::Infinitary,
                other => other,
            };
        }
        match ty.as_call() {
            _ if !self.occurs(&ty, Target::Group) => Recursion::None,
            Some((id, _, arguments)) if id == source.id => {
                let uniform =
                    parameters.values().iter().zip(arguments).all(|(own, given)| self.machine.equal(own, given));
                if uniform { Recursion::Direct } else { Recursion::Nested }
            }
            Some((id, ..)) if self.member(id).is_some() => Recursion::Mutual,
            _ => Recursion::Nested,
        }
    }
}

fn shapes(machine: &Machine, source: &DataSource, parameters: &Frames) -> Vec<Shape> {
    let shape = |constructor: &super::ConstructorSource| {
        let mut binders = Binders::new(constructor.fields.clone(), parameters.clone());
        let fields = binders.open(machine, parameters.size());
        Shape {
            field_types: fields.iter().filter_map(|field| Some(field.as_variable()?.ty.clone())).collect(),
            indices: machine.evaluate_all(&constructor.indices, &binders.frames).to_vec(),
            scope: binders.frames,
        }
    };
    source.constructors.iter().map(shape).collect()
}

fn successor(source: &DataSource, constructors: &[Constructor]) -> Option<usize> {
    let is_successor = |constructor: &Constructor| {
        constructor.recursion == [Recursion::Direct] && !constructor.fields[0].mode.is_ghost()
    };
    let position = constructors.iter().position(is_successor)?;
    (source.header.is_empty() && constructors.len() == 2 && constructors[1 - position].fields.is_empty())
        .then_some(position)
}
