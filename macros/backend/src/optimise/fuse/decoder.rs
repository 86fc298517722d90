//! What a decoder returns: for each constructor, which fields it computes and which it leaves to other decoders.

use std::collections::HashMap;
use std::rc::Rc;

use super::lists::Elements;
use crate::ir::Constructor;
use crate::ir::flat::{Exit, Module, Operation, Role, Routine, RoutineId, Step, Variable};

pub struct Decoders(HashMap<RoutineId, Decoder>);

/// A decoder in which each constructor is built in one place, and returned.
pub struct Decoder {
    pub routine: Rc<Routine>,
    pub outcomes: Vec<Outcome>,
    /// Present if it is known how to step over the elements of the list that it returns.
    pub elements: Option<Elements>,
}

pub struct Outcome {
    /// The variable that is returned.
    pub value: Variable,
    pub constructor: Constructor,
    pub fields: Vec<Value>,
    /// The results of the calls that the encoded fields stand for.
    pub put_off: Vec<Variable>,
}

/// A value as some variables hold it.
#[derive(Clone)]
pub enum Value {
    Plain(Variable),
    Encoded(Encoded),
}

/// The result of a call that has not been made.
#[derive(Clone)]
pub struct Encoded {
    pub decoder: RoutineId,
    pub arguments: Vec<Variable>,
}

impl Decoders {
    pub fn find(module: &Module) -> Decoders {
        let marked = module.reachable().into_iter().filter(|id| module[*id].role == Role::Decoder);
        let fit: Vec<_> = marked.filter_map(|id| Some((id, returned(&module[id])?))).collect();
        let describe = |(id, steps): &(RoutineId, Vec<(Constructor, &Step)>)| {
            let (routine, definitions) = (module.routines[id.0].clone(), module[*id].definitions());
            let field = |&field: &Variable| match definitions[field.0] {
                Some(&Step { operation: Operation::Call(decoder), ref operands, .. })
                    if fit.iter().any(|(other, _)| *other == decoder) =>
                {
                    Value::Encoded(Encoded { decoder, arguments: operands.clone() })
                }
                _ => Value::Plain(field),
            };
            let outcome = |&(constructor, step): &(Constructor, &Step)| Outcome {
                value: step.results[0],
                constructor,
                fields: step.operands.iter().map(field).collect(),
                put_off: step.operands.iter().copied().filter(|it| field(it).decoder().is_some()).collect(),
            };
            let outcomes: Vec<_> = steps.iter().map(outcome).collect();
            (*id, Decoder { elements: Elements::of(*id, &routine, &outcomes), routine, outcomes })
        };
        Decoders(fit.iter().map(describe).collect())
    }

    pub fn get(&self, id: RoutineId) -> Option<&Decoder> {
        self.0.get(&id)
    }

    /// The decoder that the step calls, if it calls one.
    pub fn called_by(&self, step: &Step) -> Option<RoutineId> {
        let Operation::Call(callee) = step.operation else { return None };
        self.0.contains_key(&callee).then_some(callee)
    }
}

impl std::ops::Index<RoutineId> for Decoders {
    type Output = Decoder;

    fn index(&self, id: RoutineId) -> &Decoder {
        &self.0[&id]
    }
}

impl Decoder {
    pub fn outcome(&self, constructor: Constructor) -> Option<&Outcome> {
        self.outcomes.iter().find(|outcome| outcome.constructor == constructor)
    }
}

impl Value {
    pub fn variables(&self) -> &[Variable] {
        match self {
            Value::Plain(variable) => std::slice::from_ref(variable),
            Value::Encoded(encoded) => &encoded.arguments,
        }
    }

    pub fn decoder(&self) -> Option<RoutineId> {
        if let Value::Encoded(encoded) = self { Some(encoded.decoder) } else { None }
    }

    /// The same kind of value in other variables.
    pub fn map(&self, change: &mut dyn FnMut(Variable) -> Variable) -> Value {
        let arguments: Vec<_> = self.variables().iter().map(|variable| change(*variable)).collect();
        match self.decoder() {
            Some(decoder) => Value::Encoded(Encoded { decoder, arguments }),
            None => Value::Plain(arguments[0]),
        }
    }
}

/// The steps that build what a routine returns, if there is one for each constructor and nothing else is returned.
fn returned(routine: &Routine) -> Option<Vec<(Constructor, &Step)>> {
    let (definitions, mut values) = (routine.definitions(), Vec::new());
    routine.body.each_block(&mut |block| {
        if let Exit::Return(value) = block.exit {
            values.push(value);
        }
    });
    let mut steps: Vec<(Constructor, &Step)> = Vec::new();
    for value in values {
        let step = definitions[value.0]?;
        let Operation::Construct(constructor) = step.operation else { return None };
        match steps.iter().find(|(own, _)| *own == constructor) {
            _ if constructor == Constructor::Snoc => return None,
            Some((_, other)) => (other.results == step.results).then_some(())?,
            None => steps.push((constructor, step)),
        }
    }
    Some(steps)
}
