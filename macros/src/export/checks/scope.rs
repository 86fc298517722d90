//! What is known, and what is still to be shown, at one point of a check.

use std::collections::BTreeMap;

use datatt_checker::kernel::{Name, Value};

use super::{Obstacle, Step, number, type_of};
use crate::ir::{Expression, Local};

/// What a check has of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Knowledge {
    Known(Local),
    /// An `Option` of it. The length of a matrix's rows is known only if there is a row.
    Perhaps(Local),
    /// It is erased, and an equation may yet give it.
    Unknown,
    /// A number that may be taken as large as any bound needs.
    Large,
    /// A number that is only ever a lower bound, and so may be taken as 0.
    Least,
    /// It is a type or a proof, or else not ours to choose.
    Hidden,
}

/// How a scope may come by its variables, and what it does with a goal that it cannot check.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Policy {
    /// Any values that meet the goals will do.
    #[default]
    Strict,
    /// As `Strict`, but what cannot be checked is assumed.
    Lenient,
    /// As `Strict`, but a variable becomes known only if the goals leave it no choice.
    Exact,
    /// As `Exact`, for goals that hold already. Those that cannot be checked merely teach nothing.
    Recover,
}

impl Policy {
    pub(super) fn may_choose(self) -> bool {
        matches!(self, Policy::Strict | Policy::Lenient)
    }
}

#[derive(Clone)]
pub(super) enum Segment {
    Field(String),
    Position(Local),
}

/// Where a value stands, for a `Violation`.
#[derive(Clone, Default)]
pub struct Place {
    pub parameter: Option<Name>,
    pub(super) path: Vec<Segment>,
}

impl Place {
    pub fn parameter(name: &Name) -> Place {
        Place { parameter: Some(name.clone()).filter(|name| &**name != "_"), path: Vec::new() }
    }

    pub(super) fn then(&self, segments: impl IntoIterator<Item = Segment>) -> Place {
        Place { parameter: self.parameter.clone(), path: self.path.iter().cloned().chain(segments).collect() }
    }
}

/// What to say if an equation fails.
#[derive(Clone)]
pub(super) enum Wording {
    /// The condition is this type, and these values are shown.
    About(Value, Vec<Value>),
    /// A value is not of this family, at the indices that its validator was given.
    Family {
        family: Value,
        value: Value,
    },
    /// This value is a layout's report of what is wrong.
    Reported(Value),
    Made(Expression),
}

#[derive(Clone)]
pub(super) enum Task {
    /// A variable holds a valid value of its type. It is known to be one of the type `given`.
    Valid {
        variable: Value,
        given: Option<Value>,
    },
    /// As `Valid`, by the constructors of a data type whose carrier is seen to.
    Built {
        variable: Value,
        given: Option<Value>,
    },
    /// A word or bytes are a valid encoding of `ty`, which has a derived layout.
    Encodes {
        raw: Value,
        ty: Value,
    },
    Holds(Value),
    Equal {
        ty: Value,
        left: Value,
        right: Value,
        wording: Wording,
    },
}

/// Where a goal comes from.
#[derive(Clone, Default)]
pub(super) struct Origin {
    /// The variables that must not be computed with until the goal is done.
    pub owners: Vec<usize>,
    pub place: Place,
    /// The position of the next element, if the goal is about the rest of a list.
    pub position: Option<Local>,
}

#[derive(Clone)]
pub(super) struct Goal {
    pub task: Task,
    pub origin: Origin,
}

impl Origin {
    pub fn at(place: Place) -> Origin {
        Origin { place, ..Origin::default() }
    }

    pub fn owned_by(&self, variable: &Value) -> Origin {
        Origin { owners: [&self.owners[..], &[number(variable)]].concat(), ..self.clone() }
    }

    pub fn goal(&self, task: Task) -> Goal {
        Goal { task, origin: self.clone() }
    }
}

impl Goal {
    pub fn condition(&self) -> Value {
        match &self.task {
            Task::Valid { variable, .. } | Task::Built { variable, .. } => type_of(variable),
            Task::Encodes { ty: proposition, .. } | Task::Holds(proposition) => proposition.clone(),
            Task::Equal { ty, left, right, .. } => Value::equation(ty.clone(), left.clone(), right.clone()),
        }
    }
}

#[derive(Clone, Default)]
pub struct Scope {
    pub(super) knowledge: BTreeMap<usize, Knowledge>,
    pub(super) goals: Vec<Goal>,
    pub steps: Vec<Step>,
    /// The erased variables for which this scope must show that some value exists.
    pub(super) own: Vec<Value>,
    /// Those of them that something after the check needs.
    pub wanted: Vec<Value>,
    pub policy: Policy,
    /// Whether a variable with no owner but itself may be given another value: a closure that checks its results.
    pub(super) replaces_closures: bool,
    /// What the policy let pass unchecked.
    pub assumed: Vec<Obstacle>,
}

impl Scope {
    /// The scope of a function's parameters.
    pub fn outermost(policy: Policy) -> Scope {
        Scope { policy, replaces_closures: true, ..Scope::default() }
    }

    /// The scope of a closure made here. It sees what is known by now, and can learn nothing more of the rest.
    pub fn enclosed(&self, policy: Policy) -> Scope {
        let known = self.knowledge.iter().filter(|(_, knowledge)| matches!(knowledge, Knowledge::Known(_)));
        Scope {
            knowledge: known.map(|(number, knowledge)| (*number, *knowledge)).collect(),
            ..Scope::outermost(policy)
        }
    }

    pub fn knowledge(&self, variable: &Value) -> Knowledge {
        self.knowledge.get(&number(variable)).copied().unwrap_or(Knowledge::Hidden)
    }

    pub fn learn(&mut self, variable: &Value, knowledge: Knowledge) {
        self.knowledge.insert(number(variable), knowledge);
    }

    pub fn local(&self, variable: &Value) -> Option<Local> {
        match self.knowledge(variable) {
            Knowledge::Known(local) => Some(local),
            _ => None,
        }
    }

    pub(super) fn owns(&self, variable: &Value) -> bool {
        self.own.iter().any(|own| own.is(variable))
    }

    pub(super) fn is_validated(&self, variable: &Value) -> bool {
        !self.goals.iter().any(|goal| goal.origin.owners.contains(&number(variable)))
    }
}
