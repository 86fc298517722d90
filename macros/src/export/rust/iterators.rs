//! `#[datatt(iterators)]`: a method `iter_name` for each list field of a wrapper.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, allow_lints};
use crate::emit::entry_name;
use crate::export::context::Context;
use crate::export::iterators::Steps;
use crate::export::members::constructors;
use crate::source::Item;

pub struct IteratorMethod {
    pub name: Ident,
    pub steps: Steps,
}

pub fn iterators(context: &mut Context, item: &Item) -> Option<Vec<IteratorMethod>> {
    let (id, source) = (item.id.filter(|_| item.options.iterators)?, *constructors(item).first()?);
    let count = context.lowering.library.environment.get(id)?.data()?.constructors.first()?.fields.len();
    let method = |position| {
        let binder = &source.field(position, count)?.binder;
        let field = binder.name.as_ref().map_or_else(|| position.to_string(), |name| name.text.to_string());
        let name = format_ident!("iter_{field}", span = binder.location.first);
        Some(IteratorMethod { name, steps: context.steps(id, position)? })
    };
    Some((0..count).filter_map(method).collect())
}

impl IteratorMethod {
    pub fn write(&self, writer: &Writer, own: &TokenStream, visibility: &TokenStream) -> TokenStream {
        let (IteratorMethod { name, steps }, boundary, allow) = (self, writer.boundary(), allow_lints());
        let (holder, [start, resume]) =
            (writer.lowering.site.holder().path, [steps.start, steps.resume].map(entry_name));
        let item = writer.ty(&steps.item, &[]);
        quote! {
            #allow
            impl #own {
                /// The elements of the field, each read when it is asked for.
                #[inline]
                #visibility fn #name(&self) -> impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + '_ {
                    #boundary::elements(#boundary::peek(self), #holder::#start, #holder::#resume)
                }
            }
        }
    }
}
