//! Core terms. Variables are de Bruijn indices; functions, calls and tuples take any number of arguments at once.

use super::{Level, Levels};
use num_bigint::BigUint;
use std::rc::Rc;

/// Kept for messages and generated code. No rule looks at one.
pub type Name = Rc<str>;

/// A variable, counted from the innermost binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index(pub usize);

/// A place in the user's source. Only the elaborator knows which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin(pub u32);

impl Origin {
    pub const NONE: Origin = Origin(0);
}

/// A block: the one being checked, or an imported one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitId(pub u32);

impl UnitId {
    pub const LOCAL: UnitId = UnitId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId {
    pub unit: UnitId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId {
    pub data: GlobalId,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HoleId(pub usize);

/// When a variable's value exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Ghost,
    Runtime,
    Once,
    Const,
}

impl Mode {
    pub fn is_ghost(self) -> bool {
        matches!(self, Mode::Ghost)
    }
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub mode: Mode,
    /// Whether callers leave the argument to inference. It has no part in conversion.
    pub implicit: bool,
    /// Whether Rust passes it by reference. It has no part in conversion.
    pub borrowed: bool,
    pub ty: Term,
}

impl Binder {
    pub fn new(name: Name, mode: Mode, ty: Term) -> Binder {
        Binder { name, mode, implicit: false, borrowed: false, ty }
    }

    pub fn with_type(&self, ty: Term) -> Binder {
        Binder { name: self.name.clone(), mode: self.mode, implicit: self.implicit, borrowed: self.borrowed, ty }
    }
}

/// Binders, each in the scope of those before it.
pub type Telescope = Rc<[Binder]>;

/// Which way a value crosses between `A` and `Repr<A>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Repr,
    Unrepr,
}

#[derive(Clone, Debug)]
pub struct Term(Rc<TermKind>);

#[derive(Debug)]
pub enum TermKind {
    Variable(Index, Origin),
    /// A declaration, with the levels on which its value depends.
    Global(GlobalId, Levels, Origin),
    Universe(Level),
    FunctionType(Telescope, Term),
    Lambda(Telescope, Term),
    /// Always with exactly the arguments that the function's type lists, the implicit ones included.
    Apply(Term, Vec<Term>),
    /// The unit type has no binders, and a subset has a ghost second one.
    TupleType(Telescope),
    Tuple(Vec<Term>),
    /// A component of a tuple, or a field of a record.
    Project(Term, usize, Origin),
    Equation {
        ty: Term,
        left: Term,
        right: Term,
    },
    Refl,
    /// The data type's parameters, then the constructor's fields. Data shaped like `Nat` uses `Numeral` instead.
    Construct(ConstructorId, Vec<Term>),
    /// `count` successors of `base`, or of zero.
    Numeral {
        data: GlobalId,
        count: BigUint,
        base: Option<Term>,
    },
    Match(Rc<Match>),
    /// The type of `value` must be inferable.
    Let {
        name: Name,
        mode: Mode,
        value: Term,
        body: Term,
    },
    Annotated {
        term: Term,
        ty: Term,
    },
    ReprType(Term),
    /// `repr` from `ty`, or `unrepr` into it.
    Cross {
        direction: Direction,
        ty: Term,
        term: Term,
    },
    /// A recursive call, and a proof of `comparison(callee's measure, caller's measure) == true`.
    Descent {
        call: Term,
        comparison: GlobalId,
        proof: Term,
    },
    /// Something that the elaborator has yet to infer. It sees the outermost variables in scope, or the given terms.
    Hole(HoleId, Option<Vec<Term>>),
}

/// What a `match` takes apart. A tuple and an equation have one constructor each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Data(GlobalId),
    Tuple,
    Equation,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Subject,
    /// Its type must be inferable.
    pub scrutinee: Term,
    /// The scrutinee is not evaluated: there is at most one branch, and what it binds is ghost.
    pub erased: bool,
    /// Needed only where the type of the whole is not already known.
    pub result: Option<Term>,
    /// In the order of the constructors. One that is left out is impossible, or goes to `default`.
    pub branches: Vec<Branch>,
    /// Binds nothing and learns nothing.
    pub default: Option<Term>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub constructor: usize,
    /// One for each field, the implicit ones included.
    pub names: Vec<Name>,
    pub body: Term,
}

impl Match {
    pub fn branch(&self, constructor: usize) -> Option<&Branch> {
        let position = self.branches.binary_search_by_key(&constructor, |branch| branch.constructor).ok()?;
        Some(&self.branches[position])
    }
}

impl Term {
    pub fn new(kind: TermKind) -> Term {
        Term(Rc::new(kind))
    }

    #[inline(always)]
    pub fn kind(&self) -> &TermKind {
        &self.0
    }

    pub fn variable(index: usize) -> Term {
        Term::new(TermKind::Variable(Index(index), Origin::NONE))
    }

    pub fn global(id: GlobalId) -> Term {
        Term::new(TermKind::Global(id, Levels::NONE, Origin::NONE))
    }

    pub fn universe() -> Term {
        Term::new(TermKind::Universe(Level::UNASSIGNED))
    }

    pub fn apply(self, arguments: Vec<Term>) -> Term {
        Term::new(TermKind::Apply(self, arguments))
    }

    pub fn annotated(self, ty: Term) -> Term {
        Term::new(TermKind::Annotated { term: self, ty })
    }
}
