//! The constructors and getters of a wrapper.

use super::functions::{Parts, errors_section, input_names};
use super::{Writer, allow_lints};
use crate::export::context::Context;
use crate::export::entries::Entry;
use crate::export::members::{Written, constructors};
use crate::export::wrappers::Wrapper;
use crate::ir::Head;
use crate::source::{Item, code_span, identifier, written};
use datatt_checker::syntax::ItemKind;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

pub struct Method<'s> {
    name: Ident,
    pub entry: Entry,
    attributes: &'s [syn::Attribute],
    summary: String,
    /// Present for a constructor, with the number of its binders.
    constructor: Option<(Written<'s>, usize)>,
}

pub fn methods<'s>(context: &mut Context, item: &'s Item<'s>, wrapper: &Wrapper) -> Vec<Method<'s>> {
    let Some(declaration) = context.lowering.library.environment.get(wrapper.id) else { return Vec::new() };
    let (Some(data), is_struct) = (declaration.data(), matches!(item.syntax.kind, ItemKind::Struct(_))) else {
        return Vec::new();
    };
    let mut methods: Vec<Method> = Vec::new();
    let mut add = |method: Method<'s>| {
        if method.name != "as_repr"
            && method.name != "into_repr"
            && methods.iter().all(|other| other.name != method.name)
        {
            methods.push(method);
        }
    };
    for (index, (source, constructor)) in constructors(item).into_iter().zip(&data.constructors).enumerate() {
        let count = constructor.fields.len();
        if let Some(entry) = context.constructor(wrapper.id, index).filter(|entry| entry.result.head == wrapper.head) {
            let name = if is_struct { identifier("new", source.name.location.first) } else { written(source.name) };
            let summary = format!("\nThe constructor `{}`.", source.name);
            add(Method {
                name,
                entry,
                attributes: source.attributes,
                summary,
                constructor: Some((source, data.parameters + count)),
            });
        }
        for position in (0..count).filter(|_| is_struct) {
            let (Some(field), Some(entry)) = (source.field(position, count), context.getter(wrapper.id, position))
            else {
                continue;
            };
            let name = field
                .binder
                .name
                .as_ref()
                .map_or_else(|| format_ident!("_{position}", span = field.binder.location.first), written);
            let summary = format!("\nA field of type {}.", code_span(&field.binder.annotation.to_string()));
            add(Method { name, entry, attributes: &field.attributes, summary, constructor: None });
        }
    }
    methods
}

impl Method<'_> {
    /// Each method has an `impl` of its own, as a constructor may build the type at particular arguments.
    pub fn write(&self, writer: &Writer, visibility: &TokenStream) -> TokenStream {
        let Method { name, entry, summary, constructor, .. } = self;
        let (names, own) = match (constructor, entry.inputs.first()) {
            (Some((source, count)), _) => (
                input_names(entry, |input| source.field(input.position, *count)?.binder.name.as_ref()),
                entry.result.clone(),
            ),
            (None, Some(input)) => (vec![Ident::new("self", Span::call_site())], input.face.outer()),
            (None, None) => return TokenStream::new(),
        };
        let Parts { generics, parameters, result, body } = writer.parts(entry, &names);
        let is_in_type = |index: &usize| own.mentions(&mut |head| head == Head::Parameter(*index));
        let (outer, inner): (Vec<usize>, Vec<usize>) = (0..generics.len()).partition(is_in_type);
        let [outer, inner] =
            [outer, inner].map(|indices| writer.bounded(indices.iter().map(|index| &generics[*index])));
        let parameters = if constructor.is_some() { quote!(#(#parameters),*) } else { quote!(&self) };
        let documentation = self.attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
        let (own, allow, errors) = (writer.ty(&own, &generics), allow_lints(), errors_section(entry));
        quote! {
            #allow
            impl #outer #own {
                #(#documentation)* #[doc = #summary] #errors
                #[inline]
                #visibility fn #name #inner(#parameters) -> #result { #body }
            }
        }
    }
}
