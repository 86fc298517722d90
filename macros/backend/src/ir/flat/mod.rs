//! The flat form of the IR: monomorphic routines in which every operand is a variable.
//!
//! Control is structured as in Rust. A [`Scope`] is a labelled block that jumps leave with its results, which makes
//! the statements after it a join point. Every block ends in an [`Exit`] and none falls through.
//!
//! The only type parameters left are those of the functions that Rust calls. They keep their numbers throughout, so a
//! call passes no type arguments and inlining substitutes none.

mod check;
mod copy;
mod cursor;
mod walk;

use std::ops::Index;
use std::rc::Rc;

pub use check::{Malformed, check};
pub use cursor::Motion;

use super::{Constructor, FunctionId, Intrinsic, Literal, Mode, Type};

/// The position of a routine in [`Module::routines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoutineId(pub usize);

/// Defined once in its routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub usize);

#[derive(Debug, Default)]
pub struct Module {
    /// Some may be out of reach of the entries. No pass changes a routine's signature.
    pub routines: Vec<Rc<Routine>>,
    /// The functions that Rust calls.
    pub entries: Vec<(FunctionId, RoutineId)>,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub name: Rc<str>,
    pub parameters: Vec<(Variable, Mode)>,
    pub result: Type,
    pub body: Block,
    pub names: Names,
    pub role: Role,
    /// It may not return.
    pub partial: bool,
    /// If it checks the stack before it starts, how many bytes it needs beyond the usual margin.
    pub guard: Option<usize>,
    /// How many bytes beyond that margin Rust must have to call it.
    pub entry_room: usize,
    /// How each variable holds its value. Empty until the ownership pass has run.
    pub holdings: Vec<Holding>,
}

/// What the simplifier owes a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Nothing: it is inlined and specialised only as an optimisation.
    Ordinary,
    /// An eliminator, the body of a closure, or other plumbing that must dissolve into its caller.
    Unfold,
    /// The argument of a `const` parameter, to be evaluated as soon as its own arguments are known.
    Constant,
    /// It runs only after a failure, and is never inlined.
    Cold,
    /// A copy of its only caller, into which the Rust compiler inlines it. That caller checks the stack for both.
    Unrolled,
    /// It reads one value from bytes that a derived layout has validated. It stays whole until fusion has seen it.
    Decoder,
}

/// The variables and labels of a routine.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub types: Vec<Type>,
    pub labels: usize,
}

/// How a variable holds its value in Rust. A value of a `Copy` type is always `Owned`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// By value. A `Nat` is a word or a pointer to a big number.
    Owned,
    /// By value, in the type that a field has. This differs from `Owned` only for `Nat`, which is a `BigUint`.
    Stored,
    /// In a `Shared` box.
    Boxed,
    /// The borrowed counterpart of `Owned`. A sequence is a view, which can shrink without counting references.
    Lent,
    /// A reference to `Stored`.
    Reference,
    /// A reference to `Boxed`.
    BoxReference,
    /// A field that is not bound.
    Ignored,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Step(Step),
    Scope(Scope),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub results: Vec<Variable>,
    pub operation: Operation,
    pub operands: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub label: Label,
    pub results: Vec<Variable>,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Another name for the operand.
    Alias,
    Literal(Literal),
    Call(RoutineId),
    /// A call of an extern function, with its type arguments.
    Extern(FunctionId, Vec<Type>),
    /// Makes a closure. The operands are the routine's first arguments.
    Closure(RoutineId),
    /// Calls the first operand with the others.
    Apply,
    Construct(Constructor),
    /// The fields of a value that is known to have this constructor.
    Unpack(Constructor),
    /// The sequence of the operands.
    Sequence,
    Intrinsic(Intrinsic),
    /// `(Bytes, bool)` to [`Operation::SPLIT`]: what `PrefixWidth` and `PrefixLength` give, the piece that they mark
    /// out, and the bytes after it.
    Split,
    /// Converts to the result's type. By the time of emission it only goes through a dynamic value unchanged.
    Coerce,
    Cursor(Motion),
    /// A copy of the operand that is owned. Only the ownership pass makes this and the operations below.
    Clone,
    /// A borrow of the operand.
    Lend,
    Drop,
    /// Puts a value in a box, which is the second operand if there is one.
    Box,
    /// The value in a box, and the box as a slot.
    Unbox,
}

#[derive(Clone, Debug, Default)]
pub enum Exit {
    Return(Variable),
    /// Leaves a scope, or goes round a loop.
    Jump(Label, Vec<Variable>),
    /// The branches cover every constructor.
    Match(Variable, Vec<Branch>),
    /// Runs the first case with these arguments. Each case may jump to any.
    Loop(Vec<Case>, Vec<Variable>),
    #[default]
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The last branch may have none, and takes what the others do not. Never `Snoc`; see [`Constructor::test`].
    pub constructor: Option<Constructor>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub label: Label,
    pub parameters: Vec<Variable>,
    pub body: Block,
}

impl Module {
    pub fn add(&mut self, routine: Routine) -> RoutineId {
        self.routines.push(Rc::new(routine));
        RoutineId(self.routines.len() - 1)
    }

    pub fn edit(&mut self, id: RoutineId) -> &mut Routine {
        Rc::make_mut(&mut self.routines[id.0])
    }

    /// The routines that the entries reach.
    pub fn reachable(&self) -> Vec<RoutineId> {
        let mut seen = vec![false; self.routines.len()];
        let mut pending: Vec<_> = self.entries.iter().rev().map(|&(_, id)| id).collect();
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id.0], true) {
                found.push(id);
                self[id].body.each_step(&mut |step| pending.extend(step.operation.routine()));
            }
        }
        found
    }

    /// For each routine among `routines`, those that it calls directly, once for each call.
    pub fn calls(&self, routines: &[RoutineId]) -> Vec<Vec<usize>> {
        let mut calls = vec![Vec::new(); self.routines.len()];
        for &id in routines {
            self[id].body.each_step(&mut |step| {
                if let Operation::Call(callee) = step.operation {
                    calls[id.0].push(callee.0);
                }
            });
        }
        calls
    }
}

impl Index<RoutineId> for Module {
    type Output = Routine;

    fn index(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0]
    }
}

impl Routine {
    /// A total routine with no parameters, whose body is yet to be written.
    pub fn new(name: Rc<str>, role: Role, result: Type) -> Routine {
        let (parameters, body, names, holdings) = Default::default();
        Routine { name, parameters, result, body, names, role, partial: false, guard: None, entry_room: 0, holdings }
    }

    pub fn add_parameter(&mut self, ty: Type, mode: Mode) -> Variable {
        let variable = self.names.variable(ty);
        self.parameters.push((variable, mode));
        variable
    }

    pub fn parameter_variables(&self) -> Vec<Variable> {
        self.parameters.iter().map(|&(variable, _)| variable).collect()
    }

    pub fn parameter_types(&self) -> Vec<Type> {
        self.parameters.iter().map(|&(variable, _)| self.names[variable].clone()).collect()
    }
}

impl Names {
    pub fn variable(&mut self, ty: Type) -> Variable {
        self.types.push(ty);
        Variable(self.types.len() - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// Appends a step with one result, of type `ty`.
    pub fn step(
        &mut self,
        out: &mut Vec<Statement>,
        operation: Operation,
        operands: Vec<Variable>,
        ty: Type,
    ) -> Variable {
        let result = self.variable(ty);
        out.push(Statement::step(vec![result], operation, operands));
        result
    }

    /// `value` as a `ty`, coerced if need be.
    pub fn coerce(&mut self, out: &mut Vec<Statement>, value: Variable, ty: &Type) -> Variable {
        if self[value] == *ty { value } else { self.step(out, Operation::Coerce, vec![value], ty.clone()) }
    }
}

impl Index<Variable> for Names {
    type Output = Type;

    fn index(&self, variable: Variable) -> &Type {
        &self.types[variable.0]
    }
}

impl Holding {
    pub fn owns(self) -> bool {
        matches!(self, Holding::Owned | Holding::Stored | Holding::Boxed)
    }

    pub fn is_box(self) -> bool {
        matches!(self, Holding::Boxed | Holding::BoxReference)
    }
}

impl Statement {
    pub fn step(results: Vec<Variable>, operation: Operation, operands: Vec<Variable>) -> Statement {
        Statement::Step(Step { results, operation, operands })
    }

    pub fn results(&self) -> &[Variable] {
        match self {
            Statement::Step(step) => &step.results,
            Statement::Scope(scope) => &scope.results,
        }
    }
}

impl Operation {
    pub const SPLIT: [Type; 4] = [Type::U64, Type::U64, Type::BYTES, Type::BYTES];

    /// The routine that this calls or makes a closure of.
    pub fn routine(&self) -> Option<RoutineId> {
        match *self {
            Operation::Call(id) | Operation::Closure(id) => Some(id),
            _ => None,
        }
    }
}
