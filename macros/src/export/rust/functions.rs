//! Exported functions, and the parts that methods and conversions share with them.

use datatt_checker::diagnostic::{Diagnostic, Kind, Location};
use datatt_checker::syntax::{self, ItemKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, allow_lints};
use crate::emit::entry_name;
use crate::export::checks::Obstacle;
use crate::export::context::Context;
use crate::export::entries::{Callee, Entry, Input, Role};
use crate::export::faces::Face;
use crate::ir::{Threads, Type};
use crate::lower::parameter_names;
use crate::source::{Item, code_span, identifier, is_for_tests, written};

pub struct Function<'s> {
    item: &'s Item<'s>,
    pub entry: Entry,
}

/// An entry as the parts of a Rust function.
pub(super) struct Parts {
    pub generics: Vec<Ident>,
    pub parameters: Vec<TokenStream>,
    pub result: TokenStream,
    pub body: TokenStream,
}

impl<'s> Function<'s> {
    /// A function that cannot be exported safely is exported anyway, beside its error, so that its users stay quiet.
    pub fn plan(context: &mut Context, item: &'s Item<'s>, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let id = item.id?;
        let callee = Callee::of_global(context.lowering, id)?;
        let role = if item.options.unchecked { Role::Unchecked } else { Role::Function };
        let entry = context.entry(&callee, role).or_else(|obstacle| {
            if !item.failed && !context.source.rests_on_failed_layout(context.lowering.library, id) {
                diagnostics.push(refusal(item, &obstacle));
            }
            context.entry(&callee, Role::Unchecked)
        });
        Some(Function { item, entry: entry.ok()? })
    }

    pub fn write(&self, writer: &Writer) -> TokenStream {
        let (item, entry) = (self.item, &self.entry);
        let Some(own_name) = item.syntax.name() else { return TokenStream::new() };
        let names = input_names(entry, |input| binders(item).nth(input.position)?.name.as_ref());
        let (mut name, mut parts) = (written(own_name), writer.parts(entry, &names));
        let mut remarks = errors_section(entry);
        if item.options.unchecked {
            name = identifier(&format!("{}_unchecked", own_name.text), own_name.location.first);
            parts = writer.unchecked_parts(entry, &names, &name);
            let assumed =
                assumption(entry, &name).map(|text| format!("\n\nIt is for the caller to see to this: {text}."));
            let text = format!("\n# Panics\n\nIf a precondition turns out to be false.{}", assumed.unwrap_or_default());
            remarks = quote!(#[doc = #text] #[track_caller]);
        }
        let Parts { generics, parameters, result, body } = parts;
        let (attributes, signature, allow) =
            (item.attributes.iter().filter(|it| !is_for_tests(it)), writer.description(item), allow_lints());
        let (visibility, generics) =
            (writer.lowering.site.visibility(&item.syntax.visibility), writer.bounded(&generics));
        let is_inline = item.attributes.iter().any(|attribute| attribute.path().is_ident("inline"));
        let inline = (!is_inline).then(|| quote!(#[inline]));
        quote! {
            #(#attributes)* #signature #remarks #allow #inline
            #visibility fn #name #generics(#(#parameters),*) -> #result { #body }
        }
    }
}

fn binders<'s>(item: &Item<'s>) -> impl Iterator<Item = &'s syntax::Binder> {
    let signature = match &item.syntax.kind {
        ItemKind::Function(function) => Some(&function.signature),
        _ => None,
    };
    signature.into_iter().flat_map(|signature| signature.implicit.iter().chain(&signature.explicit))
}

fn refusal(item: &Item, obstacle: &Obstacle) -> Diagnostic {
    let is_it = |binder: &&syntax::Binder| binder.name.as_ref().map(|name| &name.text) == obstacle.parameter.as_ref();
    let binder = binders(item).find(is_it).filter(|_| obstacle.parameter.is_some());
    let name = item.syntax.name();
    let location: Location =
        binder.map(|it| it.location).or(name.map(|it| it.location)).unwrap_or(item.syntax.location);
    let (name, reason) = (name.map_or("_", |name| &name.text), &obstacle.reason);
    let unchecked = match item.syntax.kind {
        ItemKind::Function(_) => format!(", or `#[datatt(unchecked)]` to export it as `{name}_unchecked`"),
        _ => String::new(),
    };
    let message = format!(
        "`{name}` cannot be exported to Rust, because {obstacle} cannot be checked: {reason}\n\
         help: mark it `#[datatt(no_export)]` to keep it for other blocks{unchecked}"
    );
    Diagnostic::new(Kind::Export, location, message)
}

fn assumption(entry: &Entry, name: &Ident) -> Option<String> {
    let describe = |obstacle: &Obstacle| match &obstacle.parameter {
        Some(parameter) => code_span(&format!("{parameter}: {}", obstacle.condition)),
        None => code_span(&obstacle.condition),
    };
    let conditions: Vec<String> = entry.assumed.iter().map(describe).collect();
    (!conditions.is_empty()).then(|| format!("`{name}` assumes {}", conditions.join(" and ")))
}

pub(super) fn errors_section(entry: &Entry) -> TokenStream {
    let text = match (entry.is_fallible, entry.guards_closures) {
        (false, _) => return TokenStream::new(),
        (true, false) => "\n# Errors\n\nIf an argument does not meet the condition in its datatt type.",
        (true, true) => {
            "\n# Errors\n\nIf an argument, or a closure's result, does not meet the condition in its datatt type."
        }
    };
    quote!(#[doc = #text])
}

/// Names for the inputs: the user's, unless Rust could take one for a constant or it comes twice.
pub(super) fn input_names<'n>(entry: &Entry, source: impl Fn(&Input) -> Option<&'n syntax::Name>) -> Vec<Ident> {
    let mut names: Vec<Ident> = Vec::new();
    for input in &entry.inputs {
        let own = source(input).map_or_else(|| identifier(&input.name, Span::call_site()), written);
        let is_usable = &*input.name != "_" && !input.name.starts_with(char::is_uppercase) && !names.contains(&own);
        names.push(if is_usable { own } else { format_ident!("argument_{}", names.len(), span = Span::mixed_site()) });
    }
    names
}

impl Writer<'_> {
    pub(super) fn parts(&self, entry: &Entry, names: &[Ident]) -> Parts {
        let generics = parameter_names(&entry.generics);
        let (result, adapter) = self.output(&entry.result, &generics);
        let (runtime, call) = (self.runtime(), self.call(entry, names));
        let (result, body) = match (entry.is_fallible, adapter) {
            (false, None) => (result, call),
            (false, Some(adapter)) => (result, quote!((#adapter)(#call))),
            (true, adapter) => {
                let adapter = adapter.into_iter();
                (quote!(::core::result::Result<#result, #runtime::Violation>), quote!(#call #(.map(#adapter))*))
            }
        };
        Parts { parameters: self.parameters(entry, names, &generics), generics, result, body }
    }

    fn unchecked_parts(&self, entry: &Entry, names: &[Ident], name: &Ident) -> Parts {
        let generics = parameter_names(&entry.generics);
        let (result, adapter) = self.output(&entry.result, &generics);
        let (boundary, call, text) = (self.boundary(), self.call(entry, names), name.to_string());
        let call = if entry.is_fallible { call } else { quote!(::core::result::Result::Ok(#call)) };
        let assumption = match assumption(entry, name) {
            Some(text) => quote!(::core::option::Option::Some(#text)),
            None => quote!(::core::option::Option::None),
        };
        let body = quote!(#boundary::unchecked(#text, #assumption, move || #call));
        let body = adapter.map_or(body.clone(), |adapter| quote!((#adapter)(#body)));
        Parts { parameters: self.parameters(entry, names, &generics), generics, result, body }
    }

    /// The call of an entry, with arguments of the types that [`Writer::parameters`] gives.
    pub(super) fn call(&self, entry: &Entry, names: &[Ident]) -> TokenStream {
        let (generics, boundary) = (parameter_names(&entry.generics), self.boundary());
        let arguments = entry.inputs.iter().zip(names).map(|(input, name)| match (&input.face, input.is_borrowed) {
            (Face::Wrapper { .. }, true) => quote!(#boundary::peek(#name)),
            (Face::Bare(ty), _) if ty.signature().is_some() => self.emitter.closure(ty, &generics, quote!(#name)),
            _ => quote!(#name),
        });
        let (holder, function) = (self.lowering.site.holder().path, entry_name(entry.function));
        let call = quote!(#holder::#function::<#(#generics),*>(#(#arguments),*));
        if entry.guards_closures { quote!(#boundary::catching(move || #call)) } else { call }
    }

    fn parameters(&self, entry: &Entry, names: &[Ident], generics: &[Ident]) -> Vec<TokenStream> {
        let parameter = |(input, name): (&Input, &Ident)| {
            let (ty, reference) = (input.face.outer(), input.is_borrowed.then(|| quote!(&)));
            let is_bare = matches!(input.face, Face::Bare(_));
            let ty = self.closure_bounds(&ty, generics).filter(|_| is_bare).unwrap_or_else(|| self.ty(&ty, generics));
            quote!(#name: #reference #ty)
        };
        entry.inputs.iter().zip(names).map(parameter).collect()
    }

    /// `impl Fn(..) -> ..`, if `ty` is the type of a closure.
    fn closure_bounds(&self, ty: &Type, generics: &[Ident]) -> Option<TokenStream> {
        let (parameters, result) = ty.signature()?;
        let (parameters, result) = (parameters.iter().map(|ty| self.ty(ty, generics)), self.ty(result, generics));
        let threads = (self.lowering.program.threads == Threads::Many)
            .then(|| quote!(+ ::core::marker::Send + ::core::marker::Sync));
        Some(quote!(impl ::core::ops::Fn(#(#parameters),*) -> #result #threads + 'static))
    }

    /// The type that Rust gets. A closure becomes a real `Fn`, by the function that comes second.
    fn output(&self, ty: &Type, generics: &[Ident]) -> (TokenStream, Option<TokenStream>) {
        let stored = self.ty(ty, generics);
        let Some(bounds) = self.closure_bounds(ty, generics) else { return (stored, None) };
        let local = |name: &str| Ident::new(name, Span::mixed_site());
        let (closure, count) = (local("__closure"), ty.arguments().len() - 1);
        let names: Vec<Ident> = (0..count).map(|position| local(&format!("__argument{position}"))).collect();
        let types = ty.arguments().iter().map(|ty| self.ty(ty, generics));
        let adapter = quote!(|#closure: #stored| move |#(#names: #types),*| (*#closure)(#(#names),*));
        (quote!(#bounds + ::core::clone::Clone), Some(adapter))
    }
}
