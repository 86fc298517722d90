//! Types, and the paths of constructors.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::ir::flat::Holding;
use crate::ir::{Constructor, Cursor, DataId, Head, Layouts, Threads, Type, Word};

pub(super) struct Types<'a> {
    pub layouts: &'a Layouts<'a>,
    /// A module with the runtime's types in it.
    pub runtime: TokenStream,
    pub generics: &'a [Ident],
}

pub(super) fn word_name(word: Word) -> Ident {
    format_ident!("{}{}", if word.signed { "i" } else { "u" }, word.bits)
}

impl Types<'_> {
    /// The type of a field or an element, which is also what Rust sees.
    pub fn stored(&self, ty: &Type) -> TokenStream {
        let runtime = &self.runtime;
        let path = match ty.head {
            Head::Parameter(index) => {
                let name = &self.generics[index];
                quote!(#name)
            }
            Head::Dynamic => quote!(#runtime::Dynamic),
            Head::Nat => quote!(#runtime::BigUint),
            Head::Word(word) => {
                let name = word_name(word);
                quote!(::core::primitive::#name)
            }
            Head::Char => quote!(::core::primitive::char),
            Head::Bytes => quote!(#runtime::Bytes),
            Head::Str => quote!(#runtime::Str),
            Head::Array => quote!(#runtime::Array),
            Head::Tuple => {
                let components = self.all(ty.arguments());
                return quote!((#(#components,)*));
            }
            Head::Function(threads) => {
                let mut parameters = self.all(ty.arguments());
                let result = parameters.pop();
                let signature = quote!(dyn ::core::ops::Fn(#(#parameters),*) -> #result);
                return match threads {
                    Threads::One => quote!(#runtime::Closure<#signature>),
                    Threads::Many => {
                        quote!(#runtime::SyncClosure<#signature + ::core::marker::Send + ::core::marker::Sync>)
                    }
                };
            }
            Head::Data(id) => self.layouts.data(id).path.clone(),
            Head::Extern(id) => self.layouts.program.extern_types[id.0].path.clone(),
            Head::Cursor(Cursor::Hole) => quote!(#runtime::Hole),
            Head::Cursor(Cursor::Place) => quote!(#runtime::Place),
            Head::Cursor(Cursor::Prefix) => quote!(#runtime::Prefix),
            Head::Cursor(Cursor::Rewrite) => {
                let element = self.all(ty.arguments()[0].arguments());
                return quote!(#runtime::Rewrite<#(#element)*>);
            }
            Head::Slot => quote!(#runtime::Slot),
        };
        let arguments = self.all(ty.arguments());
        if arguments.is_empty() { path } else { quote!(#path<#(#arguments),*>) }
    }

    pub fn all(&self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|ty| self.stored(ty)).collect()
    }

    /// The type of a parameter of a routine or a label.
    pub fn held(&self, ty: &Type, holding: Holding) -> TokenStream {
        let runtime = &self.runtime;
        match (holding.owns(), ty.head) {
            _ if holding == Holding::Boxed => {
                let stored = self.stored(ty);
                quote!(#runtime::Shared<#stored>)
            }
            (_, Head::Cursor(Cursor::Prefix)) => {
                let stored = self.stored(ty);
                quote!(&mut #stored)
            }
            (true, Head::Nat) => quote!(#runtime::Number),
            (true, _) => self.stored(ty),
            (false, Head::Nat) => quote!(#runtime::NumberRef<'_>),
            (false, Head::Bytes) => quote!(#runtime::BytesView<'_>),
            (false, Head::Str) => quote!(#runtime::StrView<'_>),
            (false, Head::Array) => {
                let element = self.stored(&ty.arguments()[0]);
                quote!(#runtime::Slice<'_, #element>)
            }
            (false, _) => {
                let stored = self.stored(ty);
                quote!(&#stored)
            }
        }
    }

    pub fn closure(&self, ty: &Type, rust_closure: &TokenStream) -> TokenStream {
        let (runtime, stored) = (&self.layouts.program.runtime, self.stored(ty));
        let pointer = if ty.head == Head::Function(Threads::Many) { quote!(Arc) } else { quote!(Rc) };
        quote!(<#stored>::new(#runtime::__private::local::#pointer::new(#rust_closure)))
    }

    /// A tuple or a variant with these fields, as an expression or a pattern.
    pub fn compound(&self, constructor: Constructor, fields: &[TokenStream]) -> TokenStream {
        let Constructor::Variant(id, position) = constructor else { return quote!((#(#fields,)*)) };
        let (path, declared) = (self.variant(id, position), &self.layouts.data(id).variants[position].fields);
        let names = declared.iter().map(|field| &field.name);
        match declared.first() {
            None => path,
            Some(field) if field.name.is_none() => quote!(#path(#(#fields),*)),
            Some(_) => quote!(#path { #(#names: #fields),* }),
        }
    }

    /// The pattern that tests for a variant and binds nothing.
    pub fn test(&self, id: DataId, position: usize) -> TokenStream {
        let path = self.variant(id, position);
        if self.layouts.data(id).variants[position].fields.is_empty() { path } else { quote!(#path { .. }) }
    }

    fn variant(&self, id: DataId, position: usize) -> TokenStream {
        let data = self.layouts.data(id);
        let (path, name) = (&data.path, &data.variants[position].name);
        match id {
            DataId::BOOL => quote!(#name),
            _ if data.is_struct => path.clone(),
            _ => quote!(#path::#name),
        }
    }

    /// The name or the position of a field.
    pub fn member(&self, id: DataId, position: usize, field: usize) -> TokenStream {
        let (name, index) =
            (&self.layouts.data(id).variants[position].fields[field].name, Literal::usize_unsuffixed(field));
        if name.is_some() { quote!(#name) } else { quote!(#index) }
    }
}
