//! Nested expressions, as lowering writes them.
//!
//! # Coercions are implicit
//!
//! Wherever a value of one type stands where another is needed (an argument, a field, an arm, a result, a scrutinee,
//! the function of an application), it is converted: into or out of [`Type::DYNAMIC`], and under tuples, arrays, data
//! and closures. So lowering only has to give each binder and each call the best type that it knows. A conversion
//! between types that can never agree compiles, and panics if it is reached.
//!
//! A value of type `Dynamic` is read at the shape that its user needs, so both sides must agree on the number of a
//! tuple's components and of a closure's parameters. Pass `()` for an erased value that a generic position keeps.
//!
//! # Matching on a represented type
//!
//! Call its eliminator, marked [`Role::Unfold`](super::flat::Role::Unfold), with an [`Expression::Closure`] for each
//! method, and leave the hypothesis parameters unused. Even with the optional passes off, no closure or thunk is left:
//! a method used once is put in place, and one used twice becomes a plain function. This holds through helpers that
//! the eliminator hands its methods to and through carriers that are represented in turn, up to an extern function.
//!
//! For an `extern repr`, match on the enum that its `view` returns. For the carriers that the runtime provides, use
//! their own [`Constructor`]s instead.
//!
//! To share code between arms, bind a closure with [`Expression::Let`] and apply it; it is never allocated either.

use std::rc::Rc;

use num_bigint::BigUint;

use super::{DataId, FunctionId, Head, Intrinsic, Type, Word};

/// A variable. Numbers are unique within a function, closures included, and should be small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Nat(BigUint),
    /// A bit pattern, zero above the word's width.
    Word(Word, u128),
    Char(char),
    Str(Rc<str>),
    Bytes(Rc<[u8]>),
}

impl Literal {
    pub fn ty(&self) -> Type {
        Type::simple(match self {
            Literal::Nat(_) => Head::Nat,
            Literal::Word(word, _) => Head::Word(*word),
            Literal::Char(_) => Head::Char,
            Literal::Str(_) => Head::Str,
            Literal::Bytes(_) => Head::Bytes,
        })
    }

    /// The value of a `Nat` that fits in a machine word.
    pub fn small_nat(&self) -> Option<u64> {
        let Literal::Nat(value) = self else { return None };
        u64::try_from(value).ok()
    }
}

/// A way to build a value and to take it apart. Taking apart never copies and, where it can, never counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Tuple,
    /// A variant, by position, of a data type.
    Variant(DataId, usize),
    /// The `Nat` 0.
    Zero,
    /// The `Nat` one above its field.
    Succ,
    /// An array, bytes or text with no elements.
    Empty,
    /// A sequence of a first element and the rest.
    Cons,
    /// A sequence of all but the last element, and the last. One match cannot have both `Cons` and `Snoc`.
    Snoc,
}

impl Constructor {
    pub fn boolean(value: bool) -> Constructor {
        Constructor::Variant(DataId::BOOL, usize::from(value))
    }

    /// The constructor whose test this one shares: a sequence with a last element also has a first.
    pub fn test(self) -> Constructor {
        if self == Constructor::Snoc { Constructor::Cons } else { self }
    }
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub constructor: Constructor,
    /// One for each field. They take their types from the scrutinee.
    pub fields: Vec<Local>,
    pub body: Expression,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Local(Local),
    Literal(Literal),
    /// The local has the type of its value. A value that is unused and calls nothing partial is not computed.
    Let {
        local: Local,
        value: Box<Expression>,
        body: Box<Expression>,
    },
    /// A saturated call. Polymorphic recursion is allowed: its growing type arguments become dynamic.
    Call {
        function: FunctionId,
        type_arguments: Vec<Type>,
        arguments: Vec<Expression>,
    },
    /// It captures the locals that its body uses. The body calls nothing partial.
    Closure {
        parameters: Vec<(Local, Type)>,
        result: Type,
        body: Box<Expression>,
    },
    /// A saturated call of a closure.
    Apply {
        function: Box<Expression>,
        arguments: Vec<Expression>,
    },
    /// A tuple with the types of its components.
    Tuple(Vec<Expression>),
    /// Builds a value of type `ty`.
    Construct {
        constructor: Constructor,
        ty: Type,
        fields: Vec<Expression>,
    },
    /// Looks at one layer of a value. A projection is a match with one arm, which emits no test.
    ///
    /// The scrutinee is first coerced to `ty`, and each arm to `result`. A constructor may have one arm at most. With
    /// no `default`, those that have none are impossible.
    Match {
        scrutinee: Box<Expression>,
        ty: Type,
        arms: Vec<Arm>,
        default: Option<Box<Expression>>,
        result: Type,
    },
    /// An operation of a carrier, which is the type `ty`.
    Intrinsic {
        intrinsic: Intrinsic,
        ty: Type,
        arguments: Vec<Expression>,
    },
    /// Asks for a type where nothing else does, as for the value of a `Let`.
    Coerce(Box<Expression>, Type),
    /// A branch that was proved impossible. It panics with a message if a false postulate or an unchecked export
    /// leads there.
    Unreachable,
}
