//! What the environment knows about a name.

use super::{GlobalId, Name, Telescope, Term, TermKind, Universes};

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    /// Closed, like every term of a declaration but for the binders that its documentation names.
    pub ty: Term,
    pub body: Body,
    pub availability: Availability,
    pub universes: Universes,
    /// Every call of it proves an equation, so conversion never needs to unfold one.
    pub is_proof: bool,
    /// The declarations that it names anywhere, in order.
    pub mentions: Vec<GlobalId>,
    /// The functions that it calls and the data that it builds or takes apart at run time, in order.
    pub runtime_uses: Vec<GlobalId>,
    pub representation: Option<Representation>,
    pub replacement: Option<Replacement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    Runtime,
    Ghost,
    /// At run time only, and only from other partial functions.
    Partial,
}

#[derive(Clone, Debug)]
pub enum Body {
    Data(Data),
    Definition(Definition),
    Opaque(Opaque),
}

/// Why a declaration has no definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opaque {
    /// The user's postulate.
    Axiom,
    /// A Rust type or function.
    Extern,
    /// True by a rule of the kernel's own.
    Law,
    /// It is being checked, or its check failed and the block with it.
    Unfinished,
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// Under the binders of the declaration's type if `is_function`.
    pub term: Term,
    pub is_function: bool,
    pub recursive: bool,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// `D::elim`, as the kernel wrote it for this data type.
    Eliminator(GlobalId),
    /// Arithmetic that the machine does on numerals directly. `result` is the data type that it returns.
    Primitive {
        operation: Primitive,
        result: GlobalId,
    },
    /// `fn<n>(i: Nat, i < n) -> Fin<n>`, which applies the successor `i` times. A large literal is a call of it.
    FromNumber,
    /// `fn<n>(Fin<n>) -> Nat`, which counts them again.
    ToNumber,
}

/// What a definition of the prelude is trusted to compute. Tests compare the two.
#[derive(Clone, Copy, Debug)]
pub enum Shortcut {
    Arithmetic(Primitive),
    FromNumber,
    ToNumber,
}

/// Each takes two natural numbers. A comparison returns its result type's second constructor for "yes".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    And,
    Or,
    Xor,
    Less,
    LessEqual,
    Equal,
}

#[derive(Clone, Debug)]
pub struct Data {
    /// The parameters, then the indices.
    pub header: Telescope,
    pub parameters: usize,
    pub constructors: Vec<Constructor>,
    /// The data types declared together with it, itself included.
    pub group: Vec<GlobalId>,
    /// For each parameter, whether it occurs only strictly positively.
    pub positive: Vec<bool>,
    /// Raising the levels that it carries only adds values.
    pub cumulative: bool,
    /// Present if it is shaped like `Nat`: the position of its successor among its two constructors.
    pub successor: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    /// Under the parameters.
    pub fields: Telescope,
    /// Under the parameters and the fields.
    pub indices: Vec<Term>,
    /// One for each field.
    pub recursion: Vec<Recursion>,
}

/// How a field's type mentions the data being declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    None,
    /// It is the data type itself, with the same parameters.
    Direct,
    /// Through another data type, a tuple or other parameters.
    Nested,
    /// As another member of the group.
    Mutual,
    /// It is a function whose result is the data type itself, with the same parameters.
    Infinitary,
}

/// An inductive algebra. The types of its parts are those that [`Algebra`](crate::kernel::Algebra) computes.
#[derive(Clone, Debug)]
pub struct Representation {
    pub carrier: GlobalId,
    /// For each level on which the carrier depends, the data type's level parameter that it equals.
    pub carrier_levels: Vec<u32>,
    /// One for each constructor: a function of the parameters and the fields.
    pub operations: Vec<GlobalId>,
    /// `None` for an `extern repr`, whose operations are extern functions and whose laws are postulated.
    pub induction: Option<Induction>,
    /// For each constructor, the law that `repr_ctor` names.
    pub constructor_laws: Vec<GlobalId>,
}

#[derive(Clone, Debug)]
pub struct Induction {
    pub eliminator: GlobalId,
    /// The proof of each constructor's computation rule.
    pub coherence: Vec<GlobalId>,
}

/// What runs wherever a function is named.
#[derive(Clone, Copy, Debug)]
pub struct Replacement {
    pub function: GlobalId,
    /// `None` for an `extern repr fn`, whose agreement is postulated.
    pub proof: Option<GlobalId>,
}

impl Declaration {
    /// A name with a type and nothing more.
    pub fn unfinished(name: Name, ty: Term, availability: Availability) -> Declaration {
        Declaration {
            name,
            ty,
            body: Body::Opaque(Opaque::Unfinished),
            availability,
            universes: Universes::default(),
            is_proof: false,
            mentions: Vec::new(),
            runtime_uses: Vec::new(),
            representation: None,
            replacement: None,
        }
    }

    pub fn data(&self) -> Option<&Data> {
        match &self.body {
            Body::Data(data) => Some(data),
            _ => None,
        }
    }

    pub fn definition(&self) -> Option<&Definition> {
        match &self.body {
            Body::Definition(definition) => Some(definition),
            _ => None,
        }
    }

    pub fn role(&self) -> Role {
        self.definition().map_or(Role::Plain, |definition| definition.role)
    }

    /// The binders of its type, if that is written as a function type.
    pub fn parameters(&self) -> Option<&Telescope> {
        match self.ty.kind() {
            TermKind::FunctionType(binders, _) => Some(binders),
            _ => None,
        }
    }

    /// The parts of its representation and its replacement: what comes with it without its naming them.
    pub fn attachments(&self) -> Vec<GlobalId> {
        let mut parts = Vec::new();
        if let Some(representation) = &self.representation {
            parts.push(representation.carrier);
            parts.extend(&representation.operations);
            if let Some(induction) = &representation.induction {
                parts.push(induction.eliminator);
                parts.extend(&induction.coherence);
            }
        }
        if let Some(replacement) = self.replacement {
            parts.push(replacement.function);
            parts.extend(replacement.proof);
        }
        parts
    }
}

impl Data {
    /// One constructor and no indices, so that its fields can be projected.
    pub fn is_record(&self) -> bool {
        self.constructors.len() == 1 && self.header.len() == self.parameters
    }

    pub fn is_recursive(&self) -> bool {
        self.constructors.iter().any(|constructor| constructor.recursion.iter().any(|field| *field != Recursion::None))
    }
}
