//! All that one block needs at run time, imported and prelude definitions included.

use proc_macro2::TokenStream;

use super::flat::Role;
use super::{Data, Expression, Local, Threads, Type};

/// The position of a function in [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

/// The position of an extern type in [`Program::extern_types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExternTypeId(pub usize);

#[derive(Debug)]
pub struct Program {
    /// The path of the `datatt` crate.
    pub runtime: TokenStream,
    /// With `Many`, the block's closures are `Send + Sync` and its type parameters must be.
    pub threads: Threads,
    /// It starts with Rust's own enums; see [`DataId`](super::DataId).
    pub data: Vec<Data>,
    pub extern_types: Vec<ExternType>,
    pub functions: Vec<Function>,
}

impl Program {
    pub fn new(runtime: TokenStream, threads: Threads) -> Program {
        Program { runtime, threads, data: Data::standard(), extern_types: Vec::new(), functions: Vec::new() }
    }
}

/// An opaque Rust type. It must be `'static`, and `Clone` unless its values are only ever moved.
#[derive(Clone, Debug)]
pub struct ExternType {
    /// Type arguments are put after this.
    pub path: TokenStream,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// Any text. It only serves to make generated names and printed IR readable.
    pub name: String,
    /// How many type parameters it has.
    pub generics: usize,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: Body,
    /// It may not return, so a call of it is never dropped or moved.
    pub partial: bool,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub enum Body {
    Expression(Expression),
    /// The path of a pure, total Rust function, called as `path::<generics>(arguments)`.
    ///
    /// It takes a [`Mode::Borrowed`] parameter by reference and any other by value. A parameter or result that is
    /// itself a closure is an `Rc<dyn Fn>`; all other types are as the emitter names them.
    Extern(TokenStream),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub local: Local,
    pub ty: Type,
    pub mode: Mode,
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// By value from Rust. Between generated functions, whichever way costs less.
    Plain,
    /// By reference.
    Borrowed,
    /// Moved, and never cloned.
    Once,
    /// Each call gets a copy of the function for its argument, which may be any closed expression.
    Const,
}
