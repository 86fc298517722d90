//! Turning what a type says into code that checks it.
//!
//! A [`Scope`] holds variables and goals. A goal says that a value from Rust must be valid, or that a proposition must
//! hold. Working a goal off adds [`Step`]s, which are straight-line code that may fail, and may add smaller goals or
//! make an erased variable known: `l.len() == n` gives `n` the first time, and is a test from then on. A goal that
//! needs what is not known yet waits, and one that waits for ever is the [`Obstacle`] that the user is told about.
//!
//! Only the shape of a check is made here. Each condition in it is a core term that the kernel accepts as a run-time
//! function, so it is the kernel that decides what can be computed.

mod calls;
mod closures;
mod compute;
mod constructors;
mod derived;
mod equations;
mod obstacle;
mod propositions;
mod reports;
mod schedule;
mod scope;
mod steps;
mod validators;
mod values;

use datatt_checker::kernel::{Binders, GlobalId, Machine, Mode, Name, Value};

use super::code::Locals;
use super::context::Context;
use crate::ir::Type;
use crate::lower::Generics;

pub use obstacle::{Obstacle, Reason};
pub use scope::{Knowledge, Place, Policy, Scope};
pub use steps::Step;

/// Plans the checks of one function.
pub struct Planner<'p, 'c, 'a> {
    pub context: &'p mut Context<'c, 'a>,
    pub machine: Machine<'a>,
    pub locals: Locals,
    /// Whether some planned closure checks what a caller's closure returns.
    pub guards_closures: bool,
    generics: Generics,
    /// The variables that stand for Rust types, each with that type.
    type_arguments: Vec<(Value, Type)>,
    /// How many type parameters the planned functions have.
    pub generic_count: usize,
    /// Every variable made so far. Its depth is its position.
    variables: Vec<Value>,
    validators: validators::Validators,
    /// A name that was reserved for a condition and is still free.
    spare: Option<GlobalId>,
    /// How many more guesses may be taken back.
    guesses_left: u32,
}

const MOST_GUESSES: u32 = 200;

impl<'p, 'c, 'a> Planner<'p, 'c, 'a> {
    pub fn new(context: &'p mut Context<'c, 'a>) -> Self {
        Planner {
            machine: context.lowering.machine(),
            context,
            locals: Locals::default(),
            guards_closures: false,
            generics: Generics::default(),
            type_arguments: Vec::new(),
            generic_count: 0,
            variables: Vec::new(),
            validators: validators::Validators::default(),
            spare: None,
            guesses_left: MOST_GUESSES,
        }
    }

    pub fn variable(&mut self, name: Name, ty: Value) -> Value {
        self.variables.push(Value::variable(name, Mode::Runtime, ty, self.variables.len()));
        self.variables[self.variables.len() - 1].clone()
    }

    /// Gives the next binder a new variable, and returns that and whether the binder is ghost.
    pub fn open_next(&mut self, binders: &mut Binders) -> Option<(Value, bool)> {
        let (ty, binder) = (binders.next_type(&self.machine)?, binders.binder()?);
        let opened = (self.variable(binder.name.clone(), ty), binder.mode.is_ghost());
        binders.push(&self.machine, opened.0.clone());
        Some(opened)
    }

    /// Makes a variable the next type parameter of the planned functions.
    pub fn bind_generic(&mut self, variable: &Value) {
        self.bind_type(variable, Type::parameters(self.generic_count + 1).swap_remove(self.generic_count));
        self.generic_count += 1;
    }

    /// Lets a variable stand for the Rust type `ty`.
    pub fn bind_type(&mut self, variable: &Value, ty: Type) {
        self.generics.bind(variable.clone());
        self.type_arguments.push((variable.clone(), ty));
    }

    pub fn is_generic(&self, variable: &Value) -> bool {
        self.type_arguments.iter().any(|(generic, _)| generic.is(variable))
    }

    pub fn layout(&mut self, ty: &Value) -> Type {
        let arguments: Vec<Type> = self.type_arguments.iter().map(|(_, ty)| ty.clone()).collect();
        self.context.lowering.layout(&self.machine, ty, &self.generics).instantiate(&arguments, Default::default())
    }

    pub fn restricts(&self, ty: &Value) -> bool {
        self.context.invariants.restricts(&self.machine, ty, &|variable| self.is_generic(variable))
    }

    /// The planner's own variables in a value, oldest first.
    pub fn variables_in(&self, value: &Value) -> Vec<Value> {
        let found = std::cell::RefCell::new(Vec::new());
        self.machine.contains(value, &|part| {
            let own = part.as_variable().and_then(|variable| self.variables.get(variable.depth));
            found.borrow_mut().extend(own.filter(|own| own.is(part)).cloned());
            false
        });
        let mut found = found.into_inner();
        found.sort_by_key(number);
        found
    }
}

/// The number of one of the planner's variables.
fn number(variable: &Value) -> usize {
    variable.as_variable().map_or(usize::MAX, |variable| variable.depth)
}

/// The type of one of the planner's variables.
pub fn type_of(variable: &Value) -> Value {
    variable.as_variable().map_or_else(Value::universe, |variable| variable.ty.clone())
}

pub fn name_of(variable: &Value) -> Name {
    variable.as_variable().map_or_else(|| "_".into(), |variable| variable.name.clone())
}
