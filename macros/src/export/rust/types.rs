//! A public type that is not an ordinary enum or struct: an alias or a wrapper, and its view.

use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::kernel::UnitId;
use datatt_checker::module::{Library, NamespaceId, entries_named};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::wrappers::WrapperStruct;
use super::{Writer, allow_lints, attributes};
use crate::emit::entry_name;
use crate::export::context::Context;
use crate::export::entries::Entry;
use crate::export::members::{View, constructors};
use crate::export::wrappers::Named;
use crate::ir::{DataId, FunctionId, Head, Type};
use crate::lower::parameter_names;
use crate::source::{Item, identifier, written};

pub struct NamedType<'s> {
    item: &'s Item<'s>,
    generics: Vec<Ident>,
    bare: Type,
    form: Form<'s>,
    view: Option<View>,
}

enum Form<'s> {
    /// With the constructors, by which a view turns back into a value.
    Alias(Option<Vec<Entry>>),
    Wrapper(WrapperStruct<'s>),
}

/// The item's name with a suffix, unless the user has given that name to something public.
pub fn derived_name(library: &Library, item: &Item, suffix: &str) -> Option<Ident> {
    let name = item.syntax.name()?;
    let (text, home) = (format!("{}{suffix}", name.text), NamespaceId { unit: UnitId::LOCAL, index: item.namespace });
    let is_taken = entries_named(&library.namespace(home)?.entries, &text).iter().any(|entry| entry.public);
    (!is_taken).then(|| identifier(&text, name.location.first))
}

impl<'s> NamedType<'s> {
    pub fn plan(context: &mut Context, item: &'s Item<'s>, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let (id, library) = (item.id?, context.lowering.library);
        let (declaration, wrapper) = (library.environment.get(id)?, context.wrapper(id));
        let is_data = declaration.data().is_some();
        if wrapper.is_none() && is_data && declaration.representation.is_none() {
            return None;
        }
        let own: Option<Named> = if wrapper.is_none() { context.named(id) } else { None };
        let named = wrapper.as_ref().map(|wrapper| &wrapper.named).or(own.as_ref())?;
        // The prelude's machine integers are Rust's own, under the same names.
        if context.source.prelude && wrapper.is_none() && matches!(named.bare.head, Head::Word(_) | Head::Char) {
            return None;
        }
        let keeps: fn(&syn::Attribute) -> bool =
            if wrapper.is_some() { |it| it.path().is_ident("doc") } else { |_| true };
        let view = derived_name(library, item, "View")
            .filter(|_| is_data)
            .and_then(|name| context.view(item, named, name, keeps));
        let form = match &wrapper {
            Some(wrapper) => Form::Wrapper(WrapperStruct::plan(context, item, wrapper.clone(), diagnostics)),
            None if view.is_none() || context.source.prelude => Form::Alias(None),
            None => {
                let fits = |entry: &Entry| entry.result == named.bare && entry.generics.len() == named.generics.len();
                Form::Alias(
                    (0..constructors(item).len()).map(|index| context.constructor(id, index).filter(fits)).collect(),
                )
            }
        };
        let generics = parameter_names(&named.identity.signature.generics);
        Some(NamedType { item, generics, bare: named.bare.clone(), form, view })
    }

    pub fn has_iterators(&self) -> bool {
        matches!(&self.form, Form::Wrapper(wrapper) if !wrapper.iterators.is_empty())
    }

    pub fn roots(&self) -> Vec<FunctionId> {
        let own = match &self.form {
            Form::Alias(constructors) => constructors.iter().flatten().map(|entry| entry.function).collect(),
            Form::Wrapper(wrapper) => wrapper.roots(),
        };
        own.into_iter().chain(self.view.as_ref().map(|view| view.function)).collect()
    }

    pub fn write(&self, writer: &Writer) -> TokenStream {
        let (item, generics) = (self.item, &self.generics);
        let (name, visibility) =
            (item.syntax.name().map(written), writer.lowering.site.visibility(&item.syntax.visibility));
        let (harmless, others): (Vec<_>, Vec<_>) =
            attributes::clauses(item).into_iter().partition(|it| it.is_harmless());
        let (mut tokens, view_attributes) = match &self.form {
            Form::Wrapper(wrapper) => (wrapper.write(writer), TokenStream::new()),
            Form::Alias(_) => {
                let (signature, allow, bare) =
                    (writer.description(item), allow_lints(), writer.ty(&self.bare, generics));
                (
                    quote!(#(#harmless)* #signature #allow #visibility type #name<#(#generics),*> = #bare;),
                    quote!(#(#others)*),
                )
            }
        };
        if let (Some(view), Some(name)) = (&self.view, item.syntax.name()) {
            let summary = format!("One layer of a `{name}`, to `match` on. It is made by `From`.");
            let attributes = quote!(#[doc = #summary] #view_attributes #[allow(private_interfaces)]);
            tokens.extend(writer.emitter.data(view.data, &visibility, &attributes));
            tokens.extend(self.write_viewing(writer, view));
        }
        if let (Some(view), Form::Alias(Some(constructors))) = (&self.view, &self.form) {
            tokens.extend(self.write_building(writer, view.data, constructors));
        }
        tokens
    }

    fn view_type(&self, writer: &Writer, view: DataId) -> TokenStream {
        writer.ty(&Type::new(Head::Data(view), Type::parameters(self.generics.len())), &self.generics)
    }

    fn write_viewing(&self, writer: &Writer, view: &View) -> TokenStream {
        let (generics, boundary, value) =
            (&self.generics, writer.boundary(), Ident::new("__value", Span::mixed_site()));
        let (source, bare) = match &self.form {
            Form::Wrapper(wrapper) => (writer.ty(&wrapper.generic_type(), generics), quote!(#boundary::unwrap(#value))),
            Form::Alias(_) => (writer.ty(&self.bare, generics), quote!(#value)),
        };
        let (holder, function) = (writer.lowering.site.holder().path, entry_name(view.function));
        let (target, body) = (self.view_type(writer, view.data), quote!(#holder::#function::<#(#generics),*>(#bare)));
        writer.conversion(&writer.bounded(generics), [&source, &target], false, &value, &body)
    }

    /// An alias can have no methods, so a value of it is built from its view.
    fn write_building(&self, writer: &Writer, view: DataId, constructors: &[Entry]) -> Option<TokenStream> {
        let (data, is_fallible) = (&writer.lowering.program.data[view.0], constructors.iter().any(|it| it.is_fallible));
        let mut arms = Vec::new();
        for (variant, entry) in data.variants.iter().zip(constructors) {
            let types = entry.inputs.iter().map(|input| input.face.outer());
            if !types.eq(variant.fields.iter().map(|field| field.ty.clone()))
                || variant.fields.iter().any(|it| it.ty.signature().is_some())
            {
                return None;
            }
            let names: Vec<Ident> = (0..variant.fields.len()).map(|at| format_ident!("__field{at}")).collect();
            let members =
                variant.fields.iter().enumerate().map(|(at, it)| it.name.clone().map_or(at.into(), syn::Member::Named));
            let (path, name, call) = (&data.path, &variant.name, writer.call(entry, &names));
            let value =
                if is_fallible && !entry.is_fallible { quote!(::core::result::Result::Ok(#call)) } else { call };
            arms.push(quote!(#path::#name { #(#members: #names),* } => #value));
        }
        let (source, target) = (self.view_type(writer, view), writer.ty(&self.bare, &self.generics));
        let (bounded, view) = (writer.bounded(&self.generics), Ident::new("__view", Span::mixed_site()));
        let conversion =
            writer.conversion(&bounded, [&source, &target], is_fallible, &view, &quote!(match #view { #(#arms),* }));
        accepts_foreign_impl(&self.bare).then_some(conversion)
    }
}

/// Whether Rust's orphan rule surely lets a block implement `From<Local<T>>` for the type.
pub(super) fn accepts_foreign_impl(ty: &Type) -> bool {
    match ty.head {
        Head::Parameter(_) => false,
        Head::Extern(_) => ty.arguments().is_empty(),
        _ => true,
    }
}

impl Writer<'_> {
    /// `From` or `TryFrom`, with `body` in terms of `value`.
    pub(super) fn conversion(
        &self,
        generics: &TokenStream,
        [source, target]: [&TokenStream; 2],
        is_fallible: bool,
        value: &Ident,
        body: &TokenStream,
    ) -> TokenStream {
        let (runtime, allow) = (self.runtime(), allow_lints());
        match is_fallible {
            false => quote! {
                #allow
                impl #generics ::core::convert::From<#source> for #target {
                    #[inline]
                    fn from(#value: #source) -> Self { #body }
                }
            },
            true => quote! {
                #allow
                impl #generics ::core::convert::TryFrom<#source> for #target {
                    type Error = #runtime::Violation;

                    #[inline]
                    fn try_from(#value: #source) -> ::core::result::Result<Self, #runtime::Violation> { #body }
                }
            },
        }
    }
}
