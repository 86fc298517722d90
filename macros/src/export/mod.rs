//! What Rust sees of a block's public items.

use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::kernel::{Availability, GlobalId, Value};
use datatt_checker::module::Library;
use datatt_checker::syntax::{ItemKind, Visibility};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::{Emitter, entry_name};
use crate::ir::{FunctionId, Mode, Type};
use crate::lower::{Generics, Lowering, parameter_names};
use crate::source::{Item, Source, written};

pub fn data_name(_: &Library, item: &Item) -> Option<Ident> {
    item.syntax.name().filter(|_| !matches!(item.syntax.visibility, Visibility::Private)).map(written)
}

enum Exported {
    Function(FunctionId, Vec<Ident>),
    Alias(Type),
}

#[derive(Default)]
pub struct Plan<'s> {
    pub roots: Vec<FunctionId>,
    pub diagnostics: Vec<Diagnostic>,
    items: Vec<(&'s Item<'s>, Ident, Exported)>,
}

pub fn plan<'s>(source: &'s Source, lowering: &mut Lowering) -> Plan<'s> {
    let mut plan = Plan::default();
    for item in &source.items {
        let (Some(id), Some(name)) = (item.id, data_name(lowering.library, item)) else { continue };
        let Some(declaration) = lowering.library.environment.get(id) else { continue };
        if declaration.representation.is_some() && declaration.parameters().is_none() {
            let layout = lowering.layout(&lowering.machine(), &Value::global(id), &Generics::default());
            plan.items.push((item, name, Exported::Alias(layout)));
        } else if matches!(item.syntax.kind, ItemKind::Function(_))
            && declaration.availability != Availability::Ghost
            && !item.options.no_export
        {
            let (function, generics) = (lowering.function(id), parameter_names(&lowering.signature(id).generics));
            plan.roots.push(function);
            plan.items.push((item, name, Exported::Function(function, generics)));
        }
    }
    plan
}

impl Plan<'_> {
    pub fn data_attributes(&self, _: GlobalId) -> TokenStream {
        TokenStream::new()
    }

    pub fn module_documentation(&self, _: u32) -> TokenStream {
        TokenStream::new()
    }

    pub fn emit(&self, emitter: &Emitter, lowering: &Lowering) -> Vec<(u32, TokenStream)> {
        let (holder, bounds) = (lowering.site.holder().path, emitter.bounds());
        let emit = |(item, name, exported): &(&Item, Ident, Exported)| {
            let (attributes, visibility) = (&item.attributes, lowering.site.visibility(&item.syntax.visibility));
            let tokens = match exported {
                Exported::Alias(ty) => {
                    let ty = emitter.rust_type(ty, &[]);
                    quote!(#(#attributes)* #visibility type #name = #ty;)
                }
                Exported::Function(id, generics) => {
                    let (function, entry) = (&lowering.program.functions[id.0], entry_name(*id));
                    let names: Vec<_> = (0..function.parameters.len()).map(|it| format_ident!("x{it}")).collect();
                    let types = function.parameters.iter().map(|parameter| {
                        let ty = emitter.rust_type(&parameter.ty, generics);
                        if parameter.mode == Mode::Borrowed { quote!(&#ty) } else { ty }
                    });
                    let result = emitter.rust_type(&function.result, generics);
                    quote! {
                        #(#attributes)*
                        #visibility fn #name<#(#generics: #bounds),*>(#(#names: #types),*) -> #result {
                            #holder::#entry::<#(#generics),*>(#(#names),*)
                        }
                    }
                }
            };
            (item.namespace, tokens)
        };
        self.items.iter().map(emit).collect()
    }
}
