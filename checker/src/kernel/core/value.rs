//! Values: terms whose variables are replaced, and whose calls and matches wait until someone needs the result.
//!
//! A call stays as it was written and remembers what it reduced to, so that messages and inferred arguments stay
//! small and no work is done twice.

use super::release::{keeps_count, release};
use super::{
    Binder, ConstructorId, Direction, Frames, GlobalId, HoleId, Level, Levels, Match, Mode, Name, Telescope, Term,
};
use num_bigint::BigUint;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Clone)]
pub struct Value(Rc<Node>);

struct Node {
    kind: ValueKind,
    reduct: RefCell<Option<Reduct>>,
}

impl Drop for Node {
    fn drop(&mut self) {
        if keeps_count(self as *const Node as usize) {
            release((std::mem::replace(&mut self.kind, ValueKind::Invalid), self.reduct.take()));
        }
    }
}

pub enum ValueKind {
    Universe(Level),
    FunctionType(Binders, Term),
    Lambda(Binders, Term),
    TupleType(Binders),
    Tuple(Rc<[Value]>),
    Equation {
        ty: Value,
        left: Value,
        right: Value,
    },
    Refl,
    /// The data type's parameters, then the constructor's fields.
    Construct(ConstructorId, Rc<[Value]>),
    /// `count` successors of `base`, or of zero. With a base, `count` is not 0.
    Numeral {
        data: GlobalId,
        count: BigUint,
        base: Option<Value>,
    },
    Variable(Variable),
    Global(GlobalId, Levels),
    Apply(Value, Rc<[Value]>),
    Project(Value, usize),
    Match {
        scrutinee: Value,
        cases: Rc<Match>,
        frames: Frames,
    },
    ReprType(Value),
    Cross {
        direction: Direction,
        ty: Value,
        value: Value,
    },
    Descent {
        call: Value,
        comparison: GlobalId,
        proof: Value,
    },
    /// A term that is evaluated only if someone looks at it.
    Delayed(Term, Frames, OnceCell<Value>),
    /// A hole, with a value for each variable that it sees.
    Hole(HoleId, Frames),
    /// The result of an ill-formed term. It is equal to nothing, and the typing rules refuse the term.
    Invalid,
}

/// Two variables are the same only if they are the same allocation.
pub struct Variable {
    pub name: Name,
    pub mode: Mode,
    pub ty: Value,
    /// The number of variables outside it, in the scope that bound it.
    pub depth: usize,
    /// What a `let` bound it to.
    pub definition: Option<Value>,
}

/// A telescope in the course of being given its arguments.
#[derive(Clone)]
pub struct Binders {
    pub telescope: Telescope,
    /// The scope of the next binder.
    pub frames: Frames,
    pub position: usize,
    /// How many times `Repr` was applied to the tuple type that these belong to.
    pub represented: u32,
}

impl Binders {
    pub fn new(telescope: Telescope, frames: Frames) -> Binders {
        Binders { telescope, frames, position: 0, represented: 0 }
    }
}

/// What a value was last found to reduce to.
#[derive(Clone)]
pub struct Reduct {
    /// `None` if it is already normal, since a value that held itself would never be freed.
    pub value: Option<Value>,
    /// The state of the machine that this depends on, if it does.
    pub epoch: Option<u64>,
    /// A hole stood in the way.
    pub blocked: bool,
}

impl Value {
    pub fn new(kind: ValueKind) -> Value {
        Value(Rc::new(Node { kind, reduct: RefCell::new(None) }))
    }

    #[inline(always)]
    pub fn kind(&self) -> &ValueKind {
        &self.0.kind
    }

    /// Whether the two are one allocation.
    #[inline(always)]
    pub fn is(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Tells allocations apart, for as long as they live.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub(in crate::kernel) fn reduct(&self) -> &RefCell<Option<Reduct>> {
        &self.0.reduct
    }

    /// Whether it is an introduction form or a built-in type former, which nothing reduces further.
    pub fn is_canonical(&self) -> bool {
        use ValueKind::*;
        matches!(
            self.kind(),
            Universe(_)
                | FunctionType(..)
                | Lambda(..)
                | TupleType(_)
                | Tuple(_)
                | Equation { .. }
                | Refl
                | Construct(..)
                | Numeral { .. }
        )
    }

    pub fn as_variable(&self) -> Option<&Variable> {
        match self.kind() {
            ValueKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// The declaration at the head, its levels and its arguments.
    pub fn as_call(&self) -> Option<(GlobalId, &Levels, &[Value])> {
        match self.kind() {
            ValueKind::Global(id, levels) => Some((*id, levels, &[])),
            ValueKind::Apply(function, arguments) => match function.kind() {
                ValueKind::Global(id, levels) => Some((*id, levels, arguments)),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn universe() -> Value {
        Value::new(ValueKind::Universe(Level::UNASSIGNED))
    }

    pub fn global(id: GlobalId) -> Value {
        Value::new(ValueKind::Global(id, Levels::NONE))
    }

    pub fn variable(name: Name, mode: Mode, ty: Value, depth: usize) -> Value {
        Value::new(ValueKind::Variable(Variable { name, mode, ty, depth, definition: None }))
    }

    /// The variable of a `let`.
    pub fn defined(name: Name, mode: Mode, ty: Value, depth: usize, definition: Value) -> Value {
        Value::new(ValueKind::Variable(Variable { name, mode, ty, depth, definition: Some(definition) }))
    }

    pub fn equation(ty: Value, left: Value, right: Value) -> Value {
        Value::new(ValueKind::Equation { ty, left, right })
    }

    pub fn cross(direction: Direction, ty: Value, value: Value) -> Value {
        Value::new(ValueKind::Cross { direction, ty, value })
    }

    /// The type of tuples whose components do not depend on each other.
    pub fn plain_tuple_type(types: Rc<[Value]>) -> Value {
        // Each binder moves the types one further away, and its own type is one nearer than the last.
        let binder = |_| Binder::new("_".into(), Mode::Runtime, Term::variable(types.len() - 1));
        let telescope = (0..types.len()).map(binder).collect();
        Value::new(ValueKind::TupleType(Binders::new(telescope, Frames::default().extend(types))))
    }

    pub fn repr_type(self) -> Value {
        Value::new(ValueKind::ReprType(self))
    }

    /// A type family at its arguments. One without a header is not a function.
    pub fn family(self, arguments: Vec<Value>) -> Value {
        if arguments.is_empty() { self } else { Value::new(ValueKind::Apply(self, arguments.into())) }
    }

    /// `count` successors of `base`, or of zero.
    pub fn numeral(data: GlobalId, count: BigUint, base: Option<Value>) -> Value {
        match base {
            Some(base) if count == BigUint::ZERO => base,
            Some(base) => match base.kind() {
                ValueKind::Numeral { count: more, base, .. } => {
                    Value::new(ValueKind::Numeral { data, count: count + more, base: base.clone() })
                }
                _ => Value::new(ValueKind::Numeral { data, count, base: Some(base) }),
            },
            None => Value::new(ValueKind::Numeral { data, count, base: None }),
        }
    }
}
