//! The Rust bodies of `extern` items, each emitted once, with the user's own tokens.
//!
//! They are associated functions in an `impl` that stands where the block does. So they see the scope around it, even
//! that of a function body, while generated code anywhere can reach them through the struct.

use std::rc::Rc;

use datatt_checker::kernel::{Body, GlobalId, Opaque, UnitId};
use datatt_checker::module::{Form, Meaning, NamespaceId, entries_named};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::closures::{Edge, Side, numbered};
use super::modules::Output;
use crate::emit::Emitter;
use crate::ir::{Head, Mode, Threads};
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

/// `threads` is what the bodies may ask of their type parameters.
pub fn emit(bodies: &[Prepared], lowering: &Lowering, emitter: &Emitter, threads: Threads, output: &mut Output) {
    if bodies.is_empty() {
        return;
    }
    let externs = lowering.site.externs(UnitId::LOCAL);
    let (name, path, visibility) = (externs.name, externs.path, lowering.site.nested.then(|| quote!(pub)));
    output.root.extend(quote!(#[allow(dead_code, non_camel_case_types)] #visibility struct #name;));
    let functions = bodies.iter().map(|prepared| {
        let writer = Writer {
            lowering,
            threads,
            edge: Edge { emitter, runtime: &lowering.site.runtime, generics: &prepared.generics },
        };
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
    threads: Threads,
    edge: Edge<'w>,
}

impl Writer<'_> {
    fn body(&self, prepared: &Prepared) -> TokenStream {
        let RustBody { id, role, code, .. } = prepared.body;
        let header = self.header(&rust_body_name(id), id, &prepared.signature, &prepared.parameters, Side::Body);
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
        let header = Writer { edge: Edge { generics: &generics, ..self.edge }, ..*self }.header(
            name,
            id,
            signature,
            &parameters,
            Side::Body,
        );
        let (externs, body) = (self.lowering.site.externs(id.unit).path, rust_body_name(id));
        quote!(#header { #externs::#body::<#(#generics),*>(#(#parameters),*) })
    }

    fn adaptor(&self, Prepared { body, signature, .. }: &Prepared) -> Option<TokenStream> {
        let (shapes, parameters) = (self.lowering.shapes(body.id, signature), numbered(signature.parameters.len()));
        let header =
            self.header(&rust_adaptor_name(body.id, &shapes)?, body.id, signature, &parameters, Side::Generated);
        let given = signature.parameters.iter().zip(&shapes.parameters).zip(&parameters);
        let arguments = given.map(|((parameter, shape), name)| {
            if parameter.mode != Mode::Borrowed || shape.parts.is_empty() {
                return self.edge.outer_value(&quote!(#name), shape, Side::Body);
            }
            let converted = self.edge.outer_value(&quote!(::core::clone::Clone::clone(#name)), shape, Side::Body);
            quote!(&#converted)
        });
        let (inner, generics) = (rust_body_name(body.id), self.edge.generics);
        let call = quote!(Self::#inner::<#(#generics),*>(#(#arguments),*));
        let result = self.edge.outer_value(&call, &shapes.result, Side::Generated);
        Some(quote! { #[inline] pub #header { #result } })
    }

    fn header(
        &self,
        name: &Ident,
        id: GlobalId,
        signature: &Signature,
        parameters: &[Ident],
        side: Side,
    ) -> TokenStream {
        let shapes = self.lowering.shapes(id, signature);
        let types = signature.parameters.iter().zip(&shapes.parameters).map(|(parameter, shape)| {
            let ty = self.edge.outer_type(shape, side);
            if parameter.mode == Mode::Borrowed { quote!(&#ty) } else { ty }
        });
        let (generics, bounds) = (self.edge.generics, Emitter::bounds_for(self.threads));
        let result = self.edge.outer_type(&shapes.result, side);
        quote!(fn #name<#(#generics: #bounds),*>(#(#parameters: #types),*) -> #result)
    }
}

fn first_mention(name: &Ident, code: TokenStream) -> Option<Ident> {
    code.into_iter().find_map(|token| match token {
        TokenTree::Ident(found) if found == *name => Some(found),
        TokenTree::Group(group) => first_mention(name, group.stream()),
        _ => None,
    })
}
