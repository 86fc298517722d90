//! The surface tree of terms. Types are terms, so this is the tree of types too.

use super::{Name, Path, Pattern};
use crate::diagnostic::Location;
use num_bigint::BigUint;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub location: Location,
}

/// Parentheses leave no node, `&e` is `e`, and `if let` is a `match` whose second arm is `_`.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// Any name, built-in ones too: `Type`, `refl`, `arith`, `Repr`, `repr`, `unrepr` and `elim` can be shadowed.
    Path(Path),
    /// The type of a bare `<T>` binder: the universe, whatever the name `Type` means here.
    Universe,
    Literal(Literal),
    /// `_`
    Infer,
    /// `?name`
    Hole(Name),
    /// `Vect<T, n>` and `f::<A>` alike. `Option::<T>::None` is read as `Option::None::<T>`.
    Instantiate {
        head: Box<Expression>,
        arguments: Vec<Expression>,
    },
    /// `f(a, b)`
    Call {
        function: Box<Expression>,
        arguments: Vec<Expression>,
    },
    /// `x.f::<A>(a)`
    MethodCall {
        receiver: Box<Expression>,
        method: Name,
        implicit: Vec<Expression>,
        arguments: Vec<Expression>,
    },
    /// `x.0` or `x.name`
    Field {
        base: Box<Expression>,
        member: Member,
    },
    /// `v[i]`
    Index {
        base: Box<Expression>,
        index: Box<Expression>,
    },
    Unary {
        operator: UnaryOperator,
        operand: Box<Expression>,
    },
    /// `&&` nests to the right, as its reading as a pair needs. The others nest to the left.
    Binary {
        operator: BinaryOperator,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    /// `e as T`
    Cast {
        value: Box<Expression>,
        target: Box<Expression>,
    },
    /// `(e: T)`. As a component of a tuple type, with a name for `e`, it binds that name in the later components.
    Annotated {
        /// `(ghost x: A, ..)`, which means something only in a tuple type.
        ghost: bool,
        value: Box<Expression>,
        annotation: Box<Expression>,
    },
    /// `()`, `(a,)` or `(a, b)`: a value or a type.
    Tuple(Vec<Expression>),
    /// `{ x: A | P }`
    Subset {
        name: Name,
        base: Box<Expression>,
        predicate: Box<Expression>,
    },
    /// `fn<n: Nat>(x: A, B) -> C`
    FunctionType(Box<Signature>),
    /// `|x, (a, b): P| -> R { body }`
    Closure {
        parameters: Vec<ClosureParameter>,
        result: Option<Box<Expression>>,
        body: Box<Expression>,
    },
    /// `[a, b, ..rest]`
    List {
        elements: Vec<Expression>,
        rest: Option<Box<Expression>>,
    },
    /// `S::<A> { a, b: e, ..base }`. The shorthand `a` is read as `a: a`.
    Struct {
        path: Path,
        implicit: Vec<Expression>,
        fields: Vec<(Name, Expression)>,
        base: Option<Box<Expression>>,
    },
    /// `{ let ..; let ..; result }`, with at least one `let`. The statement `e;` is read as `let _ = e;`.
    Block {
        bindings: Vec<Let>,
        result: Box<Expression>,
    },
    /// `if h: c { .. } else { .. }`
    If {
        hypothesis: Option<Name>,
        condition: Box<Expression>,
        then: Box<Expression>,
        otherwise: Box<Expression>,
    },
    /// `match h: e { .. }`
    Match {
        hypothesis: Option<Name>,
        scrutinee: Box<Expression>,
        arms: Vec<Arm>,
    },
    /// A whole body that did not parse. The mistake has been reported.
    Error,
}

impl Expression {
    pub fn new(kind: ExpressionKind, location: Location) -> Expression {
        Expression { kind, location }
    }

    pub fn unit(location: Location) -> Expression {
        Expression::new(ExpressionKind::Tuple(Vec::new()), location)
    }

    /// The name, if the expression is nothing more than that.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExpressionKind::Path(path) => path.as_name(),
            _ => None,
        }
    }
}

impl From<Path> for Expression {
    fn from(path: Path) -> Expression {
        Expression { location: path.location(), kind: ExpressionKind::Path(path) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Integer(Integer),
    Bool(bool),
    Char(char),
    String(Rc<str>),
    ByteString(Rc<[u8]>),
}

/// A minus sign directly before a number is part of it, so that `-128i8` fits. `b'a'` is read as `97u8`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer {
    pub negative: bool,
    pub magnitude: BigUint,
    /// The name of a machine integer type.
    pub suffix: Option<Rc<str>>,
}

#[derive(Clone, Debug)]
pub enum Member {
    Position(usize),
    Named(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Not,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// How tightly a form holds its operands, loosest first. The order is Rust's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// Closures and function types, which reach as far to the right as they can.
    Open,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

impl BinaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::BitOr => "|",
            Self::BitXor => "^",
            Self::BitAnd => "&",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::Equal | Self::NotEqual | Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => {
                Precedence::Comparison
            }
            Self::BitOr => Precedence::BitOr,
            Self::BitXor => Precedence::BitXor,
            Self::BitAnd => Precedence::BitAnd,
            Self::ShiftLeft | Self::ShiftRight => Precedence::Shift,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide | Self::Remainder => Precedence::Product,
        }
    }
}

/// The word before a binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    None,
    Ghost,
    Once,
    Const,
}

/// `ghost x: &A`, or a type alone.
#[derive(Clone, Debug)]
pub struct Binder {
    pub marker: Marker,
    /// Absent for `_: A` and for a type alone.
    pub name: Option<Name>,
    pub borrowed: bool,
    pub annotation: Expression,
    pub location: Location,
}

/// `<implicit>(explicit) -> result`. A missing result is read as `()`.
#[derive(Clone, Debug)]
pub struct Signature {
    pub implicit: Vec<Binder>,
    pub explicit: Vec<Binder>,
    pub result: Expression,
}

#[derive(Clone, Debug)]
pub struct ClosureParameter {
    pub marker: Marker,
    pub pattern: Pattern,
    pub annotation: Option<Expression>,
}

/// `let ghost pattern: annotation = value;`
#[derive(Clone, Debug)]
pub struct Let {
    pub ghost: bool,
    pub pattern: Pattern,
    pub annotation: Option<Expression>,
    pub value: Expression,
    pub location: Location,
}

/// `pattern if guard => body`
#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expression>,
    pub body: Expression,
}
