//! The surface tree of items.

use super::{Binder, Expression, Name, Path, Pattern, Signature};
use crate::diagnostic::Location;
use proc_macro2::{Ident, TokenStream};
use syn::Attribute;

/// The contents of a `datatt!` block or of a `mod` in one.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The inner attributes, `#![..]` and `//!`.
    pub attributes: Vec<Attribute>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub kind: ItemKind,
    /// The whole item but for its attributes.
    pub location: Location,
}

#[derive(Clone, Debug)]
pub enum Visibility {
    Private,
    Public,
    /// `pub(crate)`, `pub(super)`, `pub(self)` or `pub(in path)`.
    Restricted(Path),
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Data(Data),
    Struct(Struct),
    Function(Function),
    Const(Const),
    Alias(Alias),
    ExternType(ExternType),
    Repr(Repr),
    ReprFunction(ReprFunction),
    ExternReprFunction(ExternReprFunction),
    Module(Module),
    /// One `use`, with its groups multiplied out.
    Use(Vec<Import>),
    Failed(Failed),
}

impl Item {
    /// The name that the item defines, if it defines one.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            ItemKind::Data(Data { name, .. })
            | ItemKind::Struct(Struct { name, .. })
            | ItemKind::Function(Function { name, .. })
            | ItemKind::Alias(Alias { name, .. })
            | ItemKind::ExternType(ExternType { name, .. })
            | ItemKind::Module(Module { name, .. }) => Some(name),
            ItemKind::Const(Const { name, .. }) | ItemKind::Failed(Failed { name, .. }) => name.as_ref(),
            ItemKind::Repr(_) | ItemKind::ReprFunction(_) | ItemKind::ExternReprFunction(_) | ItemKind::Use(_) => None,
        }
    }
}

/// `data D<header> { constructors }`
#[derive(Clone, Debug)]
pub struct Data {
    pub name: Name,
    pub header: Vec<Binder>,
    pub constructors: Vec<Constructor>,
}

/// `C<implicit>(fields) -> result`
#[derive(Clone, Debug)]
pub struct Constructor {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    pub implicit: Vec<Binder>,
    pub fields: Fields,
    pub result: Option<Expression>,
    pub location: Location,
}

/// `struct S<header> { fields }`, `struct S(A, B);` or `struct S;`
#[derive(Clone, Debug)]
pub struct Struct {
    pub name: Name,
    pub header: Vec<Binder>,
    pub fields: Fields,
}

#[derive(Clone, Debug, Default)]
pub struct Fields {
    /// Whether they stand between braces, in which case each has a name.
    pub braced: bool,
    pub list: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub binder: Binder,
}

/// `fn`, `ghost fn`, `partial fn`, `extern fn` or `axiom`.
#[derive(Clone, Debug)]
pub struct Function {
    pub flavour: Flavour,
    pub name: Name,
    pub signature: Signature,
    pub decreases: Option<Decreases>,
    pub body: FunctionBody,
}

/// The word before `fn`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Total,
    Ghost,
    Partial,
}

#[derive(Clone, Debug)]
pub enum FunctionBody {
    /// [`ExpressionKind::Error`](super::ExpressionKind::Error) if only the body failed to parse, in an `extern fn` too.
    Expression(Expression),
    /// A Rust block, with its braces.
    Extern(RustCode),
    Axiom,
}

/// `decreases measure by proof`
#[derive(Clone, Debug)]
pub struct Decreases {
    pub measure: Expression,
    pub proof: Option<Expression>,
}

/// `const N: annotation = value;`
#[derive(Clone, Debug)]
pub struct Const {
    /// Absent for `const _`.
    pub name: Option<Name>,
    pub annotation: Expression,
    pub value: Expression,
}

/// `type N<header> = value;`
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub header: Vec<Binder>,
    pub value: Expression,
}

/// `extern type T<header> = rust;`
#[derive(Clone, Debug)]
pub struct ExternType {
    pub name: Name,
    pub header: Vec<Binder>,
    pub rust: RustCode,
}

/// A Rust expression or type that is known to parse, with the user's spans.
#[derive(Clone, Debug)]
pub struct RustCode {
    pub tokens: TokenStream,
    pub location: Location,
}

/// `repr D<header> ..` or `extern repr D<header> ..`
#[derive(Clone, Debug)]
pub struct Repr {
    pub family: Path,
    /// The names given to the family's parameters and indices. One may be `_`.
    pub header: Vec<Name>,
    pub definition: ReprDefinition,
}

#[derive(Clone, Debug)]
pub enum ReprDefinition {
    /// `as carrier { C(x) as e, .., elim .. }`
    Algebra { carrier: Expression, operations: Vec<Operation>, eliminator: Option<Eliminator> },
    /// `as carrier { C(x) as rust, .., view(x) as rust }`, after `extern repr`.
    Extern { carrier: Expression, operations: Vec<RustClause>, view: Option<RustClause> },
    /// `by refinement(F)`
    Refinement(Expression),
    /// `by packed`
    Packed,
    /// `by flat`
    Flat,
}

/// `C::<implicit>(fields) as body`
#[derive(Clone, Debug)]
pub struct Operation {
    pub constructor: Name,
    pub implicit: Vec<Pattern>,
    pub fields: Vec<Pattern>,
    pub body: Expression,
}

/// `elim::<implicit>(parameters) as body by laws`
#[derive(Clone, Debug)]
pub struct Eliminator {
    /// The word `elim`.
    pub location: Location,
    pub implicit: Vec<Pattern>,
    /// Absent for `elim as f`.
    pub parameters: Option<Vec<Pattern>>,
    pub body: Expression,
    /// Empty when there is no `by`.
    pub laws: Vec<Expression>,
}

/// `name(parameters) as rust`. A parameter may be `_`.
#[derive(Clone, Debug)]
pub struct RustClause {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: RustCode,
}

/// `repr fn function as replacement by proof;`
#[derive(Clone, Debug)]
pub struct ReprFunction {
    pub function: Path,
    pub replacement: Expression,
    pub proof: Expression,
}

/// `extern repr fn function(parameters) as rust;`. A parameter may be `_`.
#[derive(Clone, Debug)]
pub struct ExternReprFunction {
    pub function: Path,
    pub parameters: Vec<Name>,
    pub body: RustCode,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: Name,
    pub block: Block,
}

/// One leaf of a `use`. `m::{self}` is read as `m`.
#[derive(Clone, Debug)]
pub struct Import {
    pub path: Path,
    /// The path's own tokens, one for each segment, since `$crate` cannot be made again from its text.
    pub identifiers: Vec<Ident>,
    pub kind: ImportKind,
    /// Its last name is not a function or a constant: it was written `path::{self}`, or the block only starts paths
    /// with it.
    pub is_qualifier: bool,
}

#[derive(Clone, Debug)]
pub enum ImportKind {
    /// `path::*`
    Glob,
    /// `path` or `path as name`, with the name that it brings into scope.
    Single(Name),
}

/// What could be made out of an item that did not parse, so that its users need not report it again.
#[derive(Clone, Debug)]
pub struct Failed {
    pub kind: FailedKind,
    /// The name that it would have defined.
    pub name: Option<Name>,
}

#[derive(Clone, Debug)]
pub enum FailedKind {
    Data {
        constructors: Vec<Name>,
    },
    Struct,
    Function,
    Const,
    /// `type` or `extern type`.
    Type,
    /// Any form of `repr`, with the type or function that it is about.
    Repr {
        subject: Option<Name>,
    },
    Module,
    Use,
    Unknown,
}
