//! Data types in the default representation.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::{Head, Threads, Type};

/// The position of a data type in [`Program::data`](super::Program::data).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(pub usize);

/// Rust's own enums, which every program starts with.
impl DataId {
    /// `false`, `true`.
    pub const BOOL: DataId = DataId(0);
    /// `None`, `Some(T)`.
    pub const OPTION: DataId = DataId(1);
    /// `Ok(T)`, `Err(E)`.
    pub const RESULT: DataId = DataId(2);
    /// No variants.
    pub const INFALLIBLE: DataId = DataId(3);
}

/// A Rust enum or struct, of this block or of another.
///
/// Which fields are boxed follows from the definitions alone, so an imported type must be declared exactly as its
/// home block declared it, with every data type that its fields mention.
///
/// Rust cannot define a type like `Perfect<T>` with a field `Perfect<(T, T)>`. Where a field mentions a type of its
/// own recursive group, each argument of that type must be a bare parameter or have no parameter in it. Write
/// [`Type::DYNAMIC`] for any other; the coercions are implicit.
#[derive(Clone, Debug)]
pub struct Data {
    pub name: Ident,
    /// How to name the type, without arguments, from where the block's functions are put.
    pub path: TokenStream,
    /// Each must be used by some field, other than as an argument of the type's own recursive group.
    pub parameters: Vec<Ident>,
    pub variants: Vec<Variant>,
    /// A struct has exactly one variant.
    pub is_struct: bool,
    /// The choice of the block that defines it.
    pub threads: Threads,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Ident,
    /// Doc comments and other attributes for the definition.
    pub attributes: TokenStream,
    /// The fields that exist at run time. Either all have names or none has.
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<Ident>,
    /// Doc comments and other attributes for the definition.
    pub attributes: TokenStream,
    /// The type of the value, without the box that it may be kept in.
    pub ty: Type,
}

impl Data {
    /// The types that [`DataId`] has constants for, in that order.
    pub(super) fn standard() -> Vec<Data> {
        let ident = |name: &str| Ident::new(name, Span::call_site());
        let variant = |&(name, parameter): &(&str, Option<usize>)| {
            let ty = parameter.map(|index| Type::simple(Head::Parameter(index)));
            let field = ty.map(|ty| Field { name: None, attributes: TokenStream::new(), ty });
            Variant { name: ident(name), attributes: TokenStream::new(), fields: field.into_iter().collect() }
        };
        let data = |name, path, parameters: &[&str], variants: &[(&str, Option<usize>)]| Data {
            name: ident(name),
            path,
            parameters: parameters.iter().map(|name| ident(name)).collect(),
            variants: variants.iter().map(variant).collect(),
            is_struct: false,
            threads: Threads::One,
        };
        vec![
            data("bool", quote!(::core::primitive::bool), &[], &[("false", None), ("true", None)]),
            data("Option", quote!(::core::option::Option), &["T"], &[("None", None), ("Some", Some(0))]),
            data("Result", quote!(::core::result::Result), &["T", "E"], &[("Ok", Some(0)), ("Err", Some(1))]),
            data("Infallible", quote!(::core::convert::Infallible), &[], &[]),
        ]
    }
}
