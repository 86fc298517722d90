//! What a block with mistakes expands to: each error once, and stubs that keep its users from adding more.
//!
//! rustc says nothing about a name that is imported from a module in which a macro failed, nor about any use of that
//! name. So a stub is an import from the module that holds the errors, and it fits wherever the item would have.

use std::any::Any;

use datatt_checker::diagnostic::{Diagnostic, Kind};
use datatt_checker::syntax::{Failed, FailedKind, Item, ItemKind, Visibility};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::modules::{Outline, Output};
use crate::source::written;

pub enum Failure {
    Own(Vec<Diagnostic>),
    /// The block of the import at this position failed, and has said why.
    Imported(usize),
}

impl Failure {
    /// Completes `output`, which lacks the items that `is_missing` picks.
    pub fn assemble(self, outline: &Outline, mut output: Output, is_missing: &dyn Fn(&Item) -> bool) -> TokenStream {
        let root = &outline.root;
        let name = if outline.has_modules() { format_ident!("__failed") } else { format_ident!("{root}_failed") };
        let path = if outline.has_modules() { quote!(#root::#name) } else { quote!(#name) };
        let mut has_stubs = false;
        for (namespace, index) in outline.namespaces.iter().zip(0..) {
            for item in namespace.first_definitions().filter(|item| is_missing(item)) {
                let (names, visibility) = (rust_names(item), outline.visibility(&item.visibility, false));
                if !names.is_empty() {
                    has_stubs = true;
                    output.add(index, quote!(#[allow(unused_imports)] #visibility use #path::{#(#names),*};));
                }
            }
        }
        match self {
            Failure::Own(diagnostics) if has_stubs || outline.has_modules() => {
                let errors = errors(diagnostics);
                output.root.extend(quote!(pub mod #name { #errors }));
            }
            Failure::Own(diagnostics) => output.outside.extend(errors(diagnostics)),
            Failure::Imported(position) => {
                let import = outline.import_paths().nth(position);
                output.root.extend(quote!(#[allow(unused_imports)] pub use #import::__failed as #name;));
            }
        }
        outline.publish(&mut output, |_| TokenStream::new());
        outline.assemble(output)
    }
}

/// The names that Rust might know an item by.
fn rust_names(item: &Item) -> Vec<proc_macro2::Ident> {
    let Some(name) = item.name().filter(|_| !matches!(item.visibility, Visibility::Private)) else { return Vec::new() };
    let also = |suffix: &str| vec![written(name), format_ident!("{}{suffix}", &*name.text)];
    match &item.kind {
        ItemKind::Module(_) => Vec::new(),
        ItemKind::Data(_)
        | ItemKind::Struct(_)
        | ItemKind::Failed(Failed { kind: FailedKind::Data { .. } | FailedKind::Struct, .. }) => also("View"),
        ItemKind::Function(_) | ItemKind::Failed(Failed { kind: FailedKind::Function, .. }) => also("_unchecked"),
        _ => vec![written(name)],
    }
}

/// In the order of the source, and without repeats.
fn errors(diagnostics: Vec<Diagnostic>) -> TokenStream {
    let position = |span: Span| (span.unwrap().line(), span.unwrap().column());
    let mut placed: Vec<_> = diagnostics.into_iter().map(|it| (position(it.location.first), it)).collect();
    placed.sort_by_key(|(position, _)| *position);
    placed.dedup_by(|(here, this), (there, that)| here == there && this.message == that.message);
    placed.iter().map(|(_, diagnostic)| error(diagnostic)).collect()
}

/// rustc reports the span from the macro's path to its closing brace.
pub fn error(diagnostic: &Diagnostic) -> TokenStream {
    let (first, last) = (diagnostic.location.first, diagnostic.location.last);
    let mut text = Literal::string(&diagnostic.to_string());
    text.set_span(last);
    let mut message = Group::new(Delimiter::Brace, quote!(#text));
    message.set_span(last);
    quote_spanned!(first=> ::core::compile_error! #message)
}

pub fn internal(span: Span, what: impl std::fmt::Display) -> Diagnostic {
    let message = format!("internal error, which is a bug in datatt and not a mistake in this block: {what}");
    Diagnostic::new(Kind::Limit, span, message)
}

pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = || panic.downcast_ref::<String>().map(String::as_str);
    panic.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("a panic")
}
