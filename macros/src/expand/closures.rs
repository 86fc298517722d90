//! Closures at the edge of an extern body.
//!
//! The body has an `Rc<dyn Fn>` at every order, without the parameters that are types or proofs. Generated code has an
//! `Rc` only outermost, and keeps those parameters.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::Emitter;
use crate::ir::{Head, Type};
use crate::lower::Shape;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Body,
    Generated,
}

/// Writes types and conversions for one set of type parameters.
#[derive(Clone, Copy)]
pub struct Edge<'e> {
    pub emitter: &'e Emitter<'e>,
    pub runtime: &'e TokenStream,
    pub generics: &'e [Ident],
}

impl Side {
    fn other(self) -> Side {
        if self == Side::Body { Side::Generated } else { Side::Body }
    }

    fn has(self, parameter: &Shape) -> bool {
        self == Side::Generated || !parameter.is_erased
    }
}

impl Edge<'_> {
    /// The type of a parameter or the result of the extern function itself.
    pub fn outer_type(&self, shape: &Shape, side: Side) -> TokenStream {
        let Some((result, parameters)) = shape.parts.split_last() else { return self.stored(&shape.ty) };
        let parameters = parameters.iter().filter(|it| side.has(it)).map(|it| self.inner_type(it, side));
        let (runtime, result) = (self.runtime, self.inner_type(result, side));
        quote!(#runtime::__private::local::Rc<dyn ::core::ops::Fn(#(#parameters),*) -> #result>)
    }

    fn inner_type(&self, shape: &Shape, side: Side) -> TokenStream {
        if side == Side::Body { self.outer_type(shape, side) } else { self.stored(&shape.ty) }
    }

    fn stored(&self, ty: &Type) -> TokenStream {
        self.emitter.extern_type(ty, self.generics)
    }

    /// A value from the other side, at its [`Edge::outer_type`] for `side`.
    pub fn outer_value(&self, value: &TokenStream, shape: &Shape, side: Side) -> TokenStream {
        let Some((result, parameters)) = shape.parts.split_last() else { return value.clone() };
        let (mut received, mut passed) = (Vec::new(), Vec::new());
        for (parameter, name) in parameters.iter().zip(numbered(parameters.len())) {
            let ty = self.inner_type(parameter, side);
            match (side.has(parameter), side.other().has(parameter)) {
                (true, true) => passed.push(self.inner_value(&quote!(#name), parameter, side.other())),
                (false, _) => passed.push(self.trivial(&parameter.ty)),
                (_, false) => {}
            }
            received.extend(side.has(parameter).then(|| quote!(#name: #ty)));
        }
        let call = self.inner_value(&quote!((*__function)(#(#passed),*)), result, side);
        let (runtime, target) = (self.runtime, self.outer_type(shape, side));
        quote!({
            let __function = #value;
            #runtime::__private::local::Rc::new(move |#(#received),*| #call) as #target
        })
    }

    fn inner_value(&self, value: &TokenStream, shape: &Shape, side: Side) -> TokenStream {
        let (converted, target) = (self.outer_value(value, shape, side), self.inner_type(shape, side));
        if side == Side::Body || shape.parts.is_empty() { converted } else { quote!(<#target>::new(#converted)) }
    }

    /// A value for the layout of a type or a proof.
    fn trivial(&self, ty: &Type) -> TokenStream {
        let (local, stored) = (self.runtime, self.stored(ty));
        let local = quote!(#local::__private::local);
        match ty.signature() {
            Some((parameters, result)) => {
                let (parameters, result) = (parameters.iter().map(|ty| self.stored(ty)), self.trivial(result));
                quote!(<#stored>::new(#local::Rc::new(|#(_: #parameters),*| #result)))
            }
            None if ty.head == Head::Tuple => {
                let components = ty.arguments().iter().map(|ty| self.trivial(ty));
                quote!((#(#components,)*))
            }
            None => quote!(#local::impossible()),
        }
    }
}

pub fn numbered(count: usize) -> Vec<Ident> {
    (0..count).map(|position| format_ident!("__argument{position}")).collect()
}
