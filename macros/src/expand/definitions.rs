//! The Rust items of a block other than its functions: enums, structs, extern types, constants and re-exports.

use std::collections::HashMap;

use datatt_checker::kernel::{GlobalId, UnitId};
use datatt_checker::module::{Library, Meaning, NamespaceId};
use datatt_checker::syntax::{ExternType, ItemKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::modules::{Output, from_within};
use super::request::module_handle;
use crate::emit::{Emitter, entry_name};
use crate::export::{self, Plan};
use crate::ir::{Head, Type};
use crate::lower::{Lowering, remembered_name};
use crate::source::{Source, identifier, written};

/// The block's data types that have no representation.
fn unrepresented(library: &Library) -> impl Iterator<Item = GlobalId> {
    let all = (0..library.environment.reserved()).map(|index| GlobalId { unit: UnitId::LOCAL, index });
    all.filter(|id| library.environment.get(*id).is_some_and(|it| it.data().is_some() && it.representation.is_none()))
}

pub fn public_names(library: &Library, source: &Source) -> HashMap<GlobalId, Ident> {
    let invariants = export::Invariants::default();
    unrepresented(library)
        .filter_map(|id| Some((id, export::data_name(library, &invariants, source.item(id)?)?)))
        .collect()
}

/// Asks for the types that are needed even if no function here uses them. An importer may need any.
pub fn prepare(lowering: &mut Lowering) {
    for id in unrepresented(lowering.library) {
        if lowering.site.nested || lowering.site.public_names.contains_key(&id) {
            lowering.data(id);
        }
    }
}

pub fn emit(source: &Source, lowering: &Lowering, emitter: &Emitter, plan: &Plan, output: &mut Output) {
    let (site, library) = (lowering.site, lowering.library);
    for (id, data) in lowering.local_data() {
        let namespace = library.home(*id).map_or(0, |home| home.index);
        let public = site.public_names.get(id).zip(source.item(*id));
        let (visibility, mut attributes) = (quote!(pub), plan.data_attributes(*id));
        if public.is_none() {
            attributes.extend(quote!(#[doc(hidden)] #[allow(unreachable_pub, private_interfaces)]));
        }
        let visibility = match public.map(|(name, item)| (name, site.visibility(&item.syntax.visibility))) {
            Some((_, own)) if !site.nested => own,
            Some((name, own)) => {
                let path = library.environment.get(*id).map(|it| site.data(library, *id, &it.name).path);
                output.add(namespace, quote!(#[allow(unused_imports)] #[doc(inline)] #own use #path as #name;));
                visibility
            }
            None => visibility,
        };
        output.data.entry(namespace).or_default().extend(emitter.data(*data, &visibility, &attributes));
    }
    for item in &source.items {
        if let (ItemKind::ExternType(ty), Some(id)) = (&item.syntax.kind, item.id) {
            extern_type(ty, id, lowering, emitter, output);
        }
    }
}

fn extern_type(ty: &ExternType, id: GlobalId, lowering: &Lowering, emitter: &Emitter, output: &mut Output) {
    let names = lowering.extern_generics(id).into_iter().filter_map(|position| ty.header[position].name.as_ref());
    let (generics, rust): (Vec<Ident>, _) = (names.map(written).collect(), &ty.rust.tokens);
    if let Some(head) = lowering.carrier_head(id) {
        // Generated code names the runtime's type, so that must be what the user's name means.
        let arguments = if head == Head::Array { Type::parameters(1) } else { Vec::new() };
        let known = emitter.rust_type(&Type::new(head, arguments), &generics);
        let marker = quote_spanned!(ty.rust.location.first=> ::core::marker::PhantomData::<#rust>);
        return output.outside.extend(quote! {
            #[allow(dead_code)]
            const _: () = { fn same<#(#generics),*>() -> ::core::marker::PhantomData<#known> { #marker } };
        });
    }
    let (name, nested) = (lowering.site.extern_type(id).name, lowering.site.nested);
    let rust = if nested { from_within(rust.clone(), 2) } else { rust.clone() };
    let visibility = nested.then(|| quote!(pub));
    output.types.extend(quote! {
        #[allow(dead_code, non_camel_case_types, private_interfaces)]
        #visibility type #name<#(#generics),*> = #rust;
    });
}

/// The functions that compute a constant on its first use, and clone it from then on.
pub fn constants(lowering: &Lowering, emitter: &Emitter) -> Option<TokenStream> {
    let (site, runtime) = (lowering.site, &lowering.site.runtime);
    let (holder, code) = (site.constants().name, site.holder().path);
    let functions = lowering.remembered_constants().iter().map(|function| {
        let (name, entry) = (remembered_name(*function), entry_name(*function));
        let ty = emitter.rust_type(&lowering.program.functions[function.0].result, &[]);
        quote! {
            #[inline]
            fn #name() -> #ty {
                static VALUE: #runtime::__private::LazyLock<#ty> = #runtime::__private::LazyLock::new(#code::#entry);
                ::core::clone::Clone::clone(&*VALUE)
            }
        }
    });
    (functions.len() > 0).then(|| {
        quote! {
            #[allow(dead_code, non_camel_case_types)]
            struct #holder;

            #[allow(dead_code, clippy::all, clippy::pedantic)]
            impl #holder { #(#functions)* }
        }
    })
}

/// Gives Rust what each `pub use` names, as far as Rust sees that at all. `exported` is what it sees of this block.
pub fn reexport(lowering: &Lowering, exported: &[GlobalId], output: &mut Output) {
    let (site, library) = (lowering.site, lowering.library);
    let is_exported =
        |id: GlobalId| site.import(id.unit).map_or(exported.contains(&id), |it| it.exported.contains(&id.index));
    // Where it was written, its name there, and its path.
    let original = |meaning: Meaning| match meaning {
        Meaning::Namespace(id) => {
            let module = library.namespace(id)?;
            Some((NamespaceId { index: module.parent?, ..id }, module.name.clone(), site.module_path(id)?))
        }
        Meaning::Global(id) => {
            let (home, name) = (library.home(id)?, library.environment.get(id)?.name.clone());
            let path = site.item_path(home, &identifier(&name, Span::call_site()));
            is_exported(id).then_some((home, name, path))
        }
        Meaning::Constructor(_) => None,
    };
    for (namespace, index) in library.local.namespaces.iter().zip(0..) {
        let here = NamespaceId { unit: UnitId::LOCAL, index };
        let mut globs: Vec<_> =
            namespace.globs.iter().filter_map(|glob| site.module_path(*glob)).map(|path| quote!(#path::*)).collect();
        // A glob would bring the other module's handle, which rustc finds ambiguous. A private import hides it.
        if index > 0 && !globs.is_empty() {
            let (root, handle) = (&site.root, module_handle(Span::call_site()));
            let filter = quote! {
                #[allow(unused_imports, ambiguous_glob_reexports, hidden_glob_reexports, clippy::wildcard_imports)]
                mod __globs {
                    use super::{#root, #handle};
                    #(pub use #globs;)*
                }
            };
            output.add(index, filter);
            globs = vec![quote!(self::__globs::*)];
        }
        let names = namespace.entries.iter().filter(|entry| entry.public).filter_map(|entry| {
            let (_, _, path) =
                original(entry.meaning).filter(|(home, name, _)| (*home, name) != (here, &entry.name))?;
            let name = identifier(&entry.name, Span::call_site());
            Some(quote!(#path as #name))
        });
        for path in globs.into_iter().chain(names) {
            let lints = quote! { #[allow(unused_imports, ambiguous_glob_reexports, clippy::wildcard_imports)] };
            output.add(index, quote!(#lints pub use #path;));
        }
    }
}
