//! The Rust bodies of `extern` items, each emitted once, with the user's own tokens.
//!
//! They are associated functions in an `impl` that stands where the block does. So they see the scope around it, even
//! that of a function body, while generated code anywhere can reach them through the struct.

use std::rc::Rc;

use datatt_checker::kernel::{Body, GlobalId, Opaque, UnitId};
use datatt_checker::module::{Form, Meaning, NamespaceId, entries_named};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::modules::Output;
use crate::emit::Emitter;
use crate::ir::{Head, Mode, Parameter, Type};
use crate::lower::{Lowering, Signature, Slot, parameter_names, rust_adaptor_name, rust_body_name};
use crate::source::{RustBody, RustRole, Source, carrier_head, enclosing, identifier, mentioned_names, written};

pub struct Prepared<'b> {
    body: RustBody<'b>,
    signature: Rc<Signature>,
    generics: Vec<Ident>,
    parameters: Vec<Ident>,
    /// The block's items that the code names.
    neighbours: Vec<(Ident, Neighbour)>,
}

enum Neighbour {
    /// An enum or a struct, by its path.
    Data(TokenStream),
    Function(GlobalId, Rc<Signature>),
}

/// Works out each body's signature, which may add data types to the program.
pub fn prepare<'b>(source: &Source<'b>, lowering: &mut Lowering) -> Vec<Prepared<'b>> {
    source.rust_bodies(lowering.library).into_iter().map(|body| Prepared::new(body, lowering)).collect()
}

impl<'b> Prepared<'b> {
    fn new(body: RustBody<'b>, lowering: &mut Lowering) -> Prepared<'b> {
        let is_view = body.role == RustRole::View;
        let signature = if is_view { lowering.view_signature(body.id) } else { lowering.own_signature(body.id) };
        let binders = lowering.library.environment.get(body.id).and_then(|it| it.parameters().cloned());
        let binders = binders.as_deref().unwrap_or_default();
        let mut names = body.names_of(binders);
        let mut generics = signature.generics.clone();
        // A `repr` may give the type's header other names than its `data` did.
        for (slot, name) in signature.slots.iter().zip(body.header) {
            if let Slot::Generic(index) = slot {
                generics[*index] = name.text.clone();
            }
        }
        let mut slots = signature.slots.iter();
        names.retain(|_| matches!(slots.next(), Some(Slot::Value(_))));
        if is_view || body.parameters.len() == signature.parameters.len() {
            names.clone_from(&body.parameters);
        }
        let name = |position: usize| match names.get(position).copied().flatten() {
            Some(name) if &*name.text != "_" => written(name),
            _ => format_ident!("_{position}"),
        };
        let parameters: Vec<Ident> = (0..signature.parameters.len()).map(name).collect();
        let mut neighbours = Vec::new();
        for text in mentioned_names(&body.code.tokens) {
            let name = identifier(&text, Span::call_site());
            if !parameters.contains(&name) && !generics.iter().any(|generic| **generic == text) {
                neighbours.extend(neighbour(&text, body.namespace, lowering).map(|found| (name, found)));
            }
        }
        Prepared { body, signature, generics: parameter_names(&generics), parameters, neighbours }
    }
}

/// What a name means in a namespace or one around it, if Rust code can use that.
fn neighbour(name: &str, namespace: u32, lowering: &mut Lowering) -> Option<Neighbour> {
    let library = lowering.library;
    let id = enclosing(library, NamespaceId { unit: UnitId::LOCAL, index: namespace }).find_map(|scope| {
        entries_named(&library.namespace(scope)?.entries, name).iter().find_map(|entry| match entry.meaning {
            Meaning::Global(id) => Some(id),
            _ => None,
        })
    })?;
    let declaration = library.environment.get(id)?;
    let is_function = library.notes(id).is_some_and(|notes| notes.form == Form::Function);
    if is_function && matches!(declaration.body, Body::Opaque(Opaque::Extern)) {
        return Some(Neighbour::Function(id, lowering.own_signature(id)));
    }
    let is_in_scope = !lowering.site.nested && lowering.site.public_names.contains_key(&id);
    (declaration.data().is_some() && declaration.representation.is_none() && !is_in_scope).then(|| {
        let data = lowering.data(id).id;
        Neighbour::Data(lowering.program.data[data.0].path.clone())
    })
}

pub fn emit(bodies: &[Prepared], lowering: &Lowering, emitter: &Emitter, output: &mut Output) {
    if bodies.is_empty() {
        return;
    }
    let externs = lowering.site.externs(UnitId::LOCAL);
    let (name, path, visibility) = (externs.name, externs.path, lowering.site.nested.then(|| quote!(pub)));
    output.root.extend(quote!(#[allow(dead_code, non_camel_case_types)] #visibility struct #name;));
    let functions = bodies.iter().map(|prepared| {
        let writer = Writer { lowering, emitter, generics: &prepared.generics };
        let (body, adaptor) = (writer.body(prepared), writer.adaptor(prepared));
        quote!(#body #adaptor)
    });
    output.outside.extend(quote! {
        #[allow(
            dead_code, unused_variables, unused_imports, unused_braces, unused_parens, unreachable_pub, missing_docs,
            non_snake_case, non_camel_case_types, private_interfaces, clippy::all, clippy::pedantic
        )]
        impl #path { #(#functions)* }
    });
}

/// Writes the functions for one set of type parameters.
struct Writer<'w> {
    lowering: &'w Lowering<'w>,
    emitter: &'w Emitter<'w>,
    generics: &'w [Ident],
}

/// How the closures among a closure's parameters and result are written. The closure itself is always an `Rc`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    /// As `Rc`s too.
    User,
    /// As generated code has them.
    Generated,
}

impl Writer<'_> {
    fn body(&self, prepared: &Prepared) -> TokenStream {
        let RustBody { id, role, code, .. } = prepared.body;
        let header = self.header(&rust_body_name(id), &prepared.signature, &prepared.parameters, Side::User);
        let neighbours = prepared.neighbours.iter().map(|(name, neighbour)| match neighbour {
            Neighbour::Data(path) => quote!(use #path as #name;),
            Neighbour::Function(id, signature) => self.forwarder(name, *id, signature),
        });
        let constructors = (role == RustRole::View).then(|| self.constructors(prepared));
        let code = &code.tokens;
        quote! { #[inline] pub #header { #(#neighbours)* #constructors #code } }
    }

    /// Lets a `view` name the constructors, with their type's name or without.
    fn constructors(&self, view: &Prepared) -> TokenStream {
        let Head::Data(data) = view.signature.result.head else { return TokenStream::new() };
        let data = &self.lowering.program.data[data.0];
        let family = self.lowering.library.environment.get(view.body.id).map(|it| it.name.clone()).unwrap_or_default();
        let (path, family) = (&data.path, identifier(&family, Span::call_site()));
        let variants = data.variants.iter().map(|variant| &variant.name).map(|name| {
            // An import would hide Rust's type of that name too.
            let is_primitive =
                name.to_string().starts_with(char::is_lowercase) && carrier_head(&name.to_string()).is_some();
            // A variable is hygienic, so it is declared with the very token that the code names it by.
            let variable = if is_primitive { first_mention(name, view.body.code.tokens.clone()) } else { None };
            variable.map_or_else(|| quote!(use #path::#name;), |variable| quote!(let #variable = #path::#name;))
        });
        let alias = data.variants.iter().all(|variant| variant.name != family).then(|| quote!(use #path as #family;));
        let is_mentioned = mentioned_names(&view.body.code.tokens).contains(&family.to_string());
        let alias = alias.filter(|_| is_mentioned);
        quote!(#alias #(#variants)*)
    }

    /// An extern function under its own name.
    fn forwarder(&self, name: &Ident, id: GlobalId, signature: &Signature) -> TokenStream {
        let (generics, parameters) = (parameter_names(&signature.generics), numbered(signature.parameters.len()));
        let header = Writer { generics: &generics, ..*self }.header(name, signature, &parameters, Side::User);
        let (externs, body) = (self.lowering.site.externs(id.unit).path, rust_body_name(id));
        quote!(#header { #externs::#body::<#(#generics),*>(#(#parameters),*) })
    }

    fn adaptor(&self, Prepared { body, signature, .. }: &Prepared) -> Option<TokenStream> {
        let (name, parameters) = (rust_adaptor_name(body.id, signature)?, numbered(signature.parameters.len()));
        let header = self.header(&name, signature, &parameters, Side::Generated);
        let arguments = signature.parameters.iter().zip(&parameters).map(|(Parameter { ty, mode, .. }, name)| {
            match (ty.signature(), mode) {
                (None, _) => quote!(#name),
                (Some(_), Mode::Borrowed) => {
                    let converted = self.converted(&quote!(::core::clone::Clone::clone(#name)), ty, Side::User);
                    quote!(&#converted)
                }
                (Some(_), _) => self.converted(&quote!(#name), ty, Side::User),
            }
        });
        let (inner, generics) = (rust_body_name(body.id), self.generics);
        let call = quote!(Self::#inner::<#(#generics),*>(#(#arguments),*));
        let result = self.converted(&call, &signature.result, Side::Generated);
        Some(quote! { #[inline] pub #header { #result } })
    }

    fn header(&self, name: &Ident, signature: &Signature, parameters: &[Ident], side: Side) -> TokenStream {
        let types = signature.parameters.iter().map(|parameter| {
            let ty = self.outermost_type(&parameter.ty, side);
            if parameter.mode == Mode::Borrowed { quote!(&#ty) } else { ty }
        });
        let (generics, bounds) = (self.generics, self.emitter.bounds());
        let result = self.outermost_type(&signature.result, side);
        quote!(fn #name<#(#generics: #bounds),*>(#(#parameters: #types),*) -> #result)
    }

    fn outermost_type(&self, ty: &Type, side: Side) -> TokenStream {
        let Some((parameters, result)) = ty.signature() else { return self.emitter.extern_type(ty, self.generics) };
        let (parameters, result) =
            (parameters.iter().map(|ty| self.inner_type(ty, side)), self.inner_type(result, side));
        let runtime = &self.lowering.site.runtime;
        quote!(#runtime::__private::local::Rc<dyn ::core::ops::Fn(#(#parameters),*) -> #result>)
    }

    fn inner_type(&self, ty: &Type, side: Side) -> TokenStream {
        if side == Side::User { self.outermost_type(ty, side) } else { self.emitter.extern_type(ty, self.generics) }
    }

    /// A closure from the other side as an `Rc` for `side`. Any other value stays as it is.
    fn converted(&self, value: &TokenStream, ty: &Type, side: Side) -> TokenStream {
        let Some((parameters, result)) = ty.signature() else { return value.clone() };
        let other = if side == Side::User { Side::Generated } else { Side::User };
        let (names, types) = (numbered(parameters.len()), parameters.iter().map(|ty| self.inner_type(ty, side)));
        let arguments = names.iter().zip(parameters).map(|(name, ty)| self.converted_inside(&quote!(#name), ty, other));
        let call = self.converted_inside(&quote!((*function)(#(#arguments),*)), result, side);
        let (runtime, target) = (&self.lowering.site.runtime, self.outermost_type(ty, side));
        quote!({
            let function = #value;
            #runtime::__private::local::Rc::new(move |#(#names: #types),*| #call) as #target
        })
    }

    fn converted_inside(&self, value: &TokenStream, ty: &Type, side: Side) -> TokenStream {
        let converted = self.converted(value, ty, side);
        if side == Side::User || ty.signature().is_none() {
            return converted;
        }
        let target = self.inner_type(ty, side);
        quote!(<#target>::new(#converted))
    }
}

fn first_mention(name: &Ident, code: TokenStream) -> Option<Ident> {
    code.into_iter().find_map(|token| match token {
        TokenTree::Ident(found) if found == *name => Some(found),
        TokenTree::Group(group) => first_mention(name, group.stream()),
        _ => None,
    })
}

fn numbered(count: usize) -> Vec<Ident> {
    (0..count).map(|position| format_ident!("__argument{position}")).collect()
}
