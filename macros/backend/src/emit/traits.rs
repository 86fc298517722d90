//! The standard traits of a data type.
//!
//! They are written out, as `derive` would fail on an extern field that lacks one. Each looks at one layer only: the
//! runtime's boxes and arrays guard the stack on the way down.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::types::Types;
use crate::ir::{Data, DataId, Head, Type};

/// Rust's traits cover tuples up to this length.
const LONGEST_TUPLE: usize = 12;

pub(super) struct Implementer<'a> {
    pub types: &'a Types<'a>,
    pub id: DataId,
}

/// What the values of a type are made of, at any depth.
#[derive(Default)]
struct Contents {
    seen: Vec<Type>,
    externs: Vec<Type>,
    /// There is a closure, a dynamic value or a long tuple, which cannot be compared.
    is_incomparable: bool,
    has_long_tuple: bool,
}

impl Implementer<'_> {
    fn data(&self) -> &Data {
        self.types.layouts.data(self.id)
    }

    fn collect(&self, ty: &Type, contents: &mut Contents) {
        if contents.seen.contains(ty) {
            return;
        }
        contents.seen.push(ty.clone());
        let layouts = self.types.layouts;
        match ty.head {
            Head::Function(_) | Head::Dynamic => return contents.is_incomparable = true,
            Head::Extern(_) => return contents.externs.push(ty.clone()),
            Head::Tuple if ty.arguments().len() > LONGEST_TUPLE => {
                (contents.is_incomparable, contents.has_long_tuple) = (true, true)
            }
            Head::Data(_) => {
                let fields = layouts.constructors(ty).into_iter().filter_map(|it| layouts.fields(it, ty));
                fields.flatten().for_each(|field| self.collect(&field, contents));
            }
            _ => {}
        }
        ty.arguments().iter().for_each(|argument| self.collect(argument, contents));
    }

    pub fn all(&self) -> TokenStream {
        let own = Type::new(Head::Data(self.id), Type::parameters(self.data().parameters.len()));
        let mut contents = Contents::default();
        self.collect(&own, &mut contents);
        let (name, parameters, externs) =
            (&self.data().name, &self.data().parameters, self.types.all(&contents.externs));
        let allow = super::allow_lints();
        // A bound on a type with no parameter must hold, unless it is under a binder.
        let implement = |path: TokenStream, body: TokenStream| {
            quote! {
                #[automatically_derived]
                impl<#(#parameters: #path),*> #path for #name<#(#parameters),*> where #(for<'any> #externs: #path),* {
                    #body
                }
            }
        };
        let mut tokens = implement(quote!(::core::clone::Clone), self.clone_method());
        if self.types.layouts.can_copy(self.id) {
            tokens.extend(implement(quote!(::core::marker::Copy), TokenStream::new()));
        }
        if !contents.has_long_tuple {
            tokens.extend(implement(quote!(::core::fmt::Debug), self.debug_method()));
        }
        if !contents.is_incomparable {
            tokens.extend(implement(quote!(::core::cmp::PartialEq), self.eq_method()));
            tokens.extend(implement(quote!(::core::cmp::Eq), TokenStream::new()));
            tokens.extend(implement(quote!(::core::hash::Hash), self.hash_method()));
        }
        quote!(#allow const _: () = { #tokens };)
    }

    /// The pattern of a variant that borrows its fields, and their names.
    fn pattern(&self, position: usize, prefix: &str) -> (TokenStream, Vec<Ident>) {
        let count = self.data().variants[position].fields.len();
        let names: Vec<_> = (0..count).map(|at| format_ident!("__{prefix}{at}")).collect();
        let fields: Vec<_> = names.iter().map(|name| quote!(ref #name)).collect();
        (self.compound(position, &fields), names)
    }

    fn compound(&self, position: usize, fields: &[TokenStream]) -> TokenStream {
        let (name, declared) = (&self.data().variants[position].name, &self.data().variants[position].fields);
        let path = if self.data().is_struct { quote!(Self) } else { quote!(Self::#name) };
        let members = (0..declared.len()).map(|field| self.types.member(self.id, position, field));
        quote!(#path { #(#members: #fields),* })
    }

    /// A match on `self` with the arm that `arm` writes for each variant.
    fn each_variant(&self, arm: impl Fn(usize, &[Ident]) -> TokenStream) -> TokenStream {
        let arms = (0..self.data().variants.len()).map(|position| {
            let (pattern, names) = self.pattern(position, "own");
            let body = arm(position, &names);
            quote!(#pattern => #body)
        });
        quote!(match *self { #(#arms),* })
    }

    fn clone_method(&self) -> TokenStream {
        let body = self.each_variant(|position, names| {
            self.compound(
                position,
                &names.iter().map(|name| quote!(::core::clone::Clone::clone(#name))).collect::<Vec<_>>(),
            )
        });
        quote!(#[inline] fn clone(&self) -> Self { #body })
    }

    fn debug_method(&self) -> TokenStream {
        let body = self.each_variant(|position, names| {
            let variant = &self.data().variants[position];
            let title = variant.name.unraw().to_string();
            let labels = variant.fields.iter().filter_map(|field| field.name.as_ref());
            let labels: Vec<_> = labels.map(|name| name.unraw().to_string()).collect();
            if labels.is_empty() {
                quote!({
                    let mut __fields = __formatter.debug_tuple(#title);
                    #(__fields.field(#names);)*
                    __fields.finish()
                })
            } else {
                quote!({
                    let mut __fields = __formatter.debug_struct(#title);
                    #(__fields.field(#labels, #names);)*
                    __fields.finish()
                })
            }
        });
        quote!(fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body })
    }

    fn eq_method(&self) -> TokenStream {
        let body = self.each_variant(|position, own| {
            let (pattern, other) = self.pattern(position, "other");
            quote!(match *__other { #pattern => { #(if #own != #other { return false; })* true } _ => false })
        });
        quote!(#[inline] fn eq(&self, __other: &Self) -> ::core::primitive::bool { #body })
    }

    fn hash_method(&self) -> TokenStream {
        let body = self.each_variant(|position, names| {
            let tag = (self.data().variants.len() > 1).then(|| quote!(::core::hash::Hash::hash(&#position, __state);));
            quote!({ #tag #(::core::hash::Hash::hash(#names, __state);)* })
        });
        quote!(#[inline] fn hash<__Hasher: ::core::hash::Hasher>(&self, __state: &mut __Hasher) { #body })
    }
}
