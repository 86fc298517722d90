//! The struct that stands for a type with an invariant. Every way to make one goes through a check.

use std::rc::Rc;

use datatt_checker::diagnostic::{Diagnostic, Kind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::attributes::{self, Clause, Content};
use super::iterators::{IteratorMethod, iterators};
use super::methods::{Method, methods};
use super::types::accepts_foreign_impl;
use super::{Writer, allow_lints};
use crate::emit::entry_name;
use crate::export::code;
use crate::export::context::Context;
use crate::export::entries::Entry;
use crate::export::wrappers::Wrapper;
use crate::ir::{FunctionId, Head, Type};
use crate::lower::parameter_names;
use crate::source::{Item, written};

pub struct WrapperStruct<'s> {
    item: &'s Item<'s>,
    wrapper: Rc<Wrapper>,
    /// Whether the representation is the type's own enum or struct, which takes the attributes that do not suit this.
    has_definition: bool,
    conversion: Option<Rc<Entry>>,
    methods: Vec<Method<'s>>,
    pub iterators: Vec<IteratorMethod>,
    /// The user's attributes that stand on the struct.
    clauses: Vec<Clause>,
    /// The errors for attributes inside a `cfg_attr`, which count only if its condition holds.
    conditional_errors: TokenStream,
}

impl<'s> WrapperStruct<'s> {
    pub fn plan(
        context: &mut Context,
        item: &'s Item<'s>,
        wrapper: Rc<Wrapper>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let declaration = context.lowering.library.environment.get(wrapper.id);
        let has_definition = declaration.is_some_and(|it| it.data().is_some() && it.representation.is_none());
        // `TryFrom<T>` for any `T` would overlap with the standard library's own.
        let is_usable =
            |entry: &Rc<Entry>| !entry.is_fallible || !matches!(wrapper.named.bare.head, Head::Parameter(_));
        let (conversion, methods) = (context.conversion(&wrapper).filter(is_usable), methods(context, item, &wrapper));
        let mut planned = WrapperStruct {
            item,
            wrapper,
            has_definition,
            conversion,
            methods,
            iterators: iterators(context, item).unwrap_or_default(),
            clauses: Vec::new(),
            conditional_errors: TokenStream::new(),
        };
        for clause in attributes::clauses(item) {
            match planned.admits(&clause) {
                Ok(true) => planned.clauses.push(clause),
                Ok(false) => {}
                Err(reason) => {
                    let name = item.syntax.name().map_or("_", |name| &name.text);
                    let message = format!("`{name}` has an invariant, so it cannot take `{}`: {reason}", clause.word());
                    let diagnostic = Diagnostic::new(Kind::Export, clause.span(), message);
                    match (clause.gate(), diagnostic.to_string()) {
                        (Some(gate), text) => planned
                            .conditional_errors
                            .extend(quote_spanned!(clause.span()=> #gate ::core::compile_error! { #text })),
                        (None, _) => diagnostics.push(diagnostic),
                    }
                }
            }
        }
        planned
    }

    /// Whether an attribute stands on the struct, or why it can stand nowhere.
    fn admits(&self, clause: &Clause) -> Result<bool, &'static str> {
        const BY_HAND: &str =
            "it could make a value that nothing checks; implement it by hand, through `try_from` and `as_repr`";
        let is_total = self.conversion.as_ref().is_some_and(|conversion| !conversion.is_fallible);
        match (&clause.content, &*clause.word()) {
            (Content::Other(_), _) if clause.is_harmless() || self.has_definition => Ok(clause.is_harmless()),
            (Content::Other(_), _) => Err("Rust sees a struct with one private field, and nothing more"),
            (Content::Derive(_), "PartialOrd" | "Ord") => Ok(true),
            (Content::Derive(_), "Default") if is_total => Ok(true),
            (Content::Derive(_), "Default") => {
                Err("the default might not meet it; implement it by hand, from a checked value")
            }
            (Content::Derive(_), "Deserialize") if self.conversion.is_some() => Ok(true),
            (Content::Derive(_), "Deserialize") => Err("the invariant cannot be checked at run time"),
            (Content::Derive(_), "Serialize") if self.gives_representation() => Ok(true),
            (Content::Derive(_), _) => Err(BY_HAND),
        }
    }

    fn gives_representation(&self) -> bool {
        !self.wrapper.leaks && accepts_foreign_impl(&self.wrapper.named.bare)
    }

    pub fn generic_type(&self) -> Type {
        self.wrapper.generic_type()
    }

    pub fn roots(&self) -> Vec<FunctionId> {
        self.conversion
            .as_deref()
            .into_iter()
            .chain(self.methods.iter().map(|it| &it.entry))
            .map(|it| it.function)
            .chain(self.iterators.iter().flat_map(|it| [it.steps.start, it.steps.resume]))
            .collect()
    }

    pub fn write(&self, writer: &Writer) -> TokenStream {
        let Some(name) = self.item.syntax.name().map(written) else { return TokenStream::new() };
        let generics = parameter_names(&self.wrapper.named.identity.signature.generics);
        let printer = Printer {
            writer,
            own: quote!(#name<#(#generics),*>),
            bare: writer.ty(&self.wrapper.named.bare, &generics),
            has_standard_traits: code::has_standard_traits(&writer.lowering.program, &self.wrapper.named.bare),
            visibility: writer.lowering.site.visibility(&self.item.syntax.visibility),
            name,
            generics,
        };
        let (attributes, derived): (Vec<_>, Vec<_>) =
            self.clauses.iter().map(|clause| printer.clause(clause, self)).unzip();
        let Printer { own, bare, visibility, generics, .. } = &printer;
        let (boundary, signature, allow) = (writer.boundary(), writer.description(self.item), allow_lints());
        let (traits, conversions) = (printer.traits(self), printer.conversions(self));
        let (methods, errors) =
            (self.methods.iter().map(|method| method.write(writer, visibility)), &self.conditional_errors);
        let iterators = self.iterators.iter().map(|iterator| iterator.write(writer, own, visibility));
        quote! {
            #(#attributes)* #signature #allow
            #[repr(transparent)]
            #visibility struct #own { proved: #boundary::Proved<#own, #bare> }

            #[doc(hidden)] #allow
            impl<#(#generics),*> #boundary::Wrapper<#bare> for #own {
                #[inline]
                fn from_proved(__proved: #boundary::Proved<Self, #bare>) -> Self { Self { proved: __proved } }
                #[inline]
                fn into_proved(self) -> #boundary::Proved<Self, #bare> { self.proved }
                #[inline]
                fn as_proved(&self) -> &#boundary::Proved<Self, #bare> { &self.proved }
            }

            #traits #conversions #(#derived)* #(#methods)* #(#iterators)* #errors
        }
    }
}

struct Printer<'p> {
    writer: &'p Writer<'p>,
    name: Ident,
    generics: Vec<Ident>,
    own: TokenStream,
    bare: TokenStream,
    has_standard_traits: bool,
    visibility: TokenStream,
}

impl Printer<'_> {
    /// A trait that the struct has if its representation does. A bound with no parameter must stand under a binder.
    fn delegate(&self, path: TokenStream, body: TokenStream) -> TokenStream {
        let (Printer { own, bare, generics, .. }, allow) = (self, allow_lints());
        let condition = (!self.has_standard_traits).then(|| quote!(where for<'any> #bare: #path));
        quote! {
            #[automatically_derived] #allow
            impl<#(#generics),*> #path for #own #condition { #body }
        }
    }

    fn traits(&self, planned: &WrapperStruct) -> TokenStream {
        let (boundary, title) = (self.writer.boundary(), syn::ext::IdentExt::unraw(&self.name).to_string());
        let print = match planned.has_definition {
            true => quote!(::core::fmt::Debug::fmt(#boundary::peek(self), __formatter)),
            false => quote!(__formatter.debug_tuple(#title).field(#boundary::peek(self)).finish()),
        };
        let clone = quote! {
            #[inline]
            fn clone(&self) -> Self { Self { proved: ::core::clone::Clone::clone(&self.proved) } }
        };
        let debug =
            quote!(fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #print });
        let equal = quote! {
            #[inline]
            fn eq(&self, __other: &Self) -> ::core::primitive::bool { self.proved == __other.proved }
        };
        let hash = quote! {
            #[inline]
            fn hash<__Hasher: ::core::hash::Hasher>(&self, __state: &mut __Hasher) {
                ::core::hash::Hash::hash(&self.proved, __state)
            }
        };
        let (program, bare) = (&self.writer.lowering.program, &planned.wrapper.named.bare);
        let is_shared = |ty: &Type| {
            !matches!(
                ty.head,
                Head::Word(_) | Head::Char | Head::Tuple | Head::Data(_) | Head::Parameter(_) | Head::Extern(_)
            )
        };
        let may_copy = if self.has_standard_traits {
            self.writer.emitter.is_copy(bare)
        } else {
            !code::may_hold(program, bare, is_shared)
        };
        TokenStream::from_iter([
            self.delegate(quote!(::core::clone::Clone), clone),
            if may_copy { self.delegate(quote!(::core::marker::Copy), TokenStream::new()) } else { TokenStream::new() },
            self.delegate(quote!(::core::fmt::Debug), debug),
            self.delegate(quote!(::core::cmp::PartialEq), equal),
            self.delegate(quote!(::core::cmp::Eq), TokenStream::new()),
            self.delegate(quote!(::core::hash::Hash), hash),
        ])
    }

    fn conversions(&self, planned: &WrapperStruct) -> TokenStream {
        let Printer { writer, own, bare, visibility, generics, .. } = self;
        let (boundary, allow, value) = (writer.boundary(), allow_lints(), Ident::new("__value", Span::mixed_site()));
        let mut tokens = TokenStream::new();
        if let Some(entry) = &planned.conversion {
            let (holder, function) = (writer.lowering.site.holder().path, entry_name(entry.function));
            let body = quote!(#holder::#function::<#(#generics),*>(#value));
            tokens.extend(writer.conversion(&writer.bounded(generics), [bare, own], entry.is_fallible, &value, &body));
        }
        if planned.gives_representation() {
            tokens.extend(writer.conversion(
                &quote!(<#(#generics),*>),
                [own, bare],
                false,
                &value,
                &quote!(#boundary::unwrap(#value)),
            ));
        }
        if !planned.wrapper.leaks {
            tokens.extend(quote! {
                #allow
                impl<#(#generics),*> #own {
                    /// The representation.
                    #[inline]
                    #visibility fn as_repr(&self) -> &#bare { #boundary::peek(self) }

                    /// Gives up the invariant, and leaves the representation.
                    #[inline]
                    #visibility fn into_repr(self) -> #bare { #boundary::unwrap(self) }
                }
            });
        }
        tokens
    }

    /// What a user's attribute puts on the struct, and what beside it.
    fn clause(&self, clause: &Clause, planned: &WrapperStruct) -> (TokenStream, TokenStream) {
        let (Printer { name, own, bare, generics, writer, .. }, word) = (self, clause.word());
        let (gate, allow, bounded) = (clause.gate(), allow_lints(), writer.bounded(generics));
        let (key, direction, serde_trait) = match (&clause.content, &*word) {
            (Content::Derive(_), "Default") => {
                let default = quote! {
                    #gate #allow
                    impl #bounded ::core::default::Default for #own where #bare: ::core::default::Default {
                        fn default() -> Self {
                            ::core::convert::From::from(<#bare as ::core::default::Default>::default())
                        }
                    }
                };
                return (TokenStream::new(), default);
            }
            (Content::Derive(_), "Serialize") => (quote!(into), quote!(serialize), "::serde::Serialize"),
            (Content::Derive(_), "Deserialize") => {
                let is_fallible = planned.conversion.as_ref().is_some_and(|conversion| conversion.is_fallible);
                (
                    if is_fallible { quote!(try_from) } else { quote!(from) },
                    quote!(deserialize),
                    "::serde::Deserialize<'de>",
                )
            }
            _ => return (quote!(#clause), TokenStream::new()),
        };
        // Serde reads a type from a string, where the path of this crate would lose its meaning.
        let alias = format_ident!("__{}{word}", name);
        let (ty, bounds) = (quote!(#alias<#(#generics),*>).to_string(), writer.emitter.bounds());
        let bound: String = generics.iter().map(|generic| format!("{generic}: {bounds} + {serde_trait},")).collect();
        let through = clause.alongside(quote!(serde(#key = #ty, bound(#direction = #bound))));
        (quote!(#clause #through), quote!(#gate #allow type #alias<#(#generics),*> = #bare;))
    }
}
