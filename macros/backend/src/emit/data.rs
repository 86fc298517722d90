//! The definition of a data type.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::traits::Implementer;
use crate::ir::{DataId, Type};

impl Emitter<'_> {
    /// The enum or struct, with `Clone`, `Copy`, `Debug`, `PartialEq`, `Eq` and `Hash` wherever its fields have them.
    /// The fields of a struct get its visibility.
    pub fn data(&self, id: DataId, visibility: &TokenStream, attributes: &TokenStream) -> TokenStream {
        let data = self.layouts.data(id);
        let (name, parameters, types) = (&data.name, &data.parameters, self.public(&data.parameters));
        let (runtime, field_visibility) = (&types.runtime, data.is_struct.then_some(visibility));

        let fields = |position: usize| {
            let declared = &data.variants[position].fields;
            let fields = declared.iter().enumerate().map(|(at, field)| {
                let ty = types.stored(&field.ty.instantiate(&Type::parameters(parameters.len()), data.threads));
                let ty = if self.is_boxed(id, position, at) { quote!(#runtime::Shared<#ty>) } else { ty };
                let (attributes, name) = (&field.attributes, field.name.iter());
                quote!(#attributes #field_visibility #(#name:)* #ty)
            });
            match declared.first() {
                Some(field) if field.name.is_some() => quote!({ #(#fields),* }),
                Some(_) if data.is_struct => quote!((#(#fields),*);),
                Some(_) => quote!((#(#fields),*)),
                None if data.is_struct => quote!(;),
                None => TokenStream::new(),
            }
        };
        let (keyword, body) = if data.is_struct {
            (quote!(struct), fields(0))
        } else {
            let variants = data.variants.iter().enumerate().map(|(position, variant)| {
                let (attributes, name, fields) = (&variant.attributes, &variant.name, fields(position));
                quote!(#attributes #name #fields)
            });
            (quote!(enum), quote!({ #(#variants),* }))
        };
        let generics = (!parameters.is_empty()).then(|| quote!(<#(#parameters),*>));
        let traits = Implementer { types: &types, id }.all();
        quote! {
            #attributes
            #[allow(dead_code, missing_docs, non_snake_case, non_camel_case_types, clippy::all, clippy::pedantic)]
            #visibility #keyword #name #generics #body

            #traits
        }
    }
}
