//! The Rust items that stand for a block's public ones. Each is planned first, and written once the IR is compiled.

mod attributes;
mod constants;
mod functions;
mod iterators;
mod methods;
mod types;
mod wrappers;

use std::collections::HashMap;

use datatt_checker::kernel::GlobalId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::Emitter;
use crate::ir::Type;
use crate::lower::Lowering;
use crate::source::Item;

pub use attributes::for_definition;
pub use constants::Constant;
pub use functions::Function;
pub use types::{NamedType, derived_name};

/// What writing any item needs.
pub struct Writer<'w> {
    pub emitter: &'w Emitter<'w>,
    pub lowering: &'w Lowering<'w>,
    pub remarks: &'w HashMap<GlobalId, TokenStream>,
}

impl Writer<'_> {
    /// What follows the user's own documentation of an item.
    fn description(&self, item: &Item) -> TokenStream {
        let (signature, remarks) = (attributes::signature(item), item.id.and_then(|id| self.remarks.get(&id)));
        quote!(#signature #remarks)
    }

    fn runtime(&self) -> &TokenStream {
        &self.lowering.site.runtime
    }

    fn boundary(&self) -> TokenStream {
        let runtime = self.runtime();
        quote!(#runtime::__private::boundary)
    }

    fn ty(&self, ty: &Type, generics: &[Ident]) -> TokenStream {
        self.emitter.rust_type(ty, generics)
    }

    /// `<T: Clone + 'static, ..>`
    fn bounded<'i>(&self, generics: impl IntoIterator<Item = &'i Ident>) -> TokenStream {
        let (generics, bounds) = (generics.into_iter(), self.emitter.bounds());
        quote!(<#(#generics: #bounds),*>)
    }
}

/// The user chose the names and we chose the rest, so no lint on either helps anyone.
fn allow_lints() -> TokenStream {
    quote! {
        #[allow(
            dead_code, deprecated, non_snake_case, non_camel_case_types, non_upper_case_globals, private_bounds,
            private_interfaces, unreachable_code, unreachable_pub, unused_qualifications,
            clippy::all, clippy::pedantic, clippy::nursery
        )]
    }
}
