//! Steps on cursors.

use proc_macro2::TokenStream;
use quote::quote;

use super::control::Body;
use super::value::Value;
use crate::ir::flat::{Holding, Motion};
use crate::ir::{Constructor, Cursor, Head, Type};

impl Body<'_> {
    pub(super) fn motion(&self, motion: Motion, operands: &[Value], results: &[Value]) -> TokenStream {
        let (first, value) = (&operands[0], operands.get(1).map(|value| value.moved(Holding::Stored)));
        let share = || self.printer.share(operands[1].ty);
        let expression = match motion {
            Motion::Root | Motion::Begin => {
                let argument = match results[0].ty.head {
                    Head::Cursor(Cursor::Prefix) => first.lent(),
                    Head::Cursor(Cursor::Rewrite) => quote!(#first),
                    _ => quote!(&mut #first),
                };
                let ty = self.types.stored(results[0].ty);
                quote!(<#ty>::new(#argument))
            }
            Motion::Descend(constructor, field) => {
                let slot = operands.get(2).map_or_else(|| quote!(__datatt::Slot::empty()), |slot| quote!(#slot));
                let field = self.field(quote!(#first.open(#value)), first.ty, constructor, field);
                quote!(__datatt::Hole::Field(#field, #slot))
            }
            Motion::Fill | Motion::Restock => {
                let (share, method) = (share(), if motion == Motion::Fill { quote!(fill) } else { quote!(restock) });
                quote!(#first.#method(#value, #share))
            }
            Motion::Peek => quote!(#first.peek()),
            Motion::Assign(constructor, field) => {
                let field = self.field(quote!(&mut *__whole), first.ty, constructor, field);
                quote!({ let __whole = #first.open(); *(#field) = #value; __datatt::Place::new(__whole) })
            }
            Motion::Enter(constructor, field) => {
                let field = self.field(quote!(#first.open()), first.ty, constructor, field);
                quote!(__datatt::Place::Field(#field))
            }
            Motion::Vacate => {
                let share = share();
                quote!(#first.vacate(#value, #share))
            }
            Motion::Finish => quote!(#first.finish(#value)),
            Motion::IsSpent => quote!(#first.is_spent()),
            Motion::Push | Motion::Extend | Motion::Pop => unreachable!("these work in place"),
        };
        quote!(let (#(mut #results),*) = #expression;)
    }

    /// A unique reference to a field, given one to the value at `cursor`.
    fn field(&self, whole: TokenStream, cursor: &Type, constructor: Constructor, field: usize) -> TokenStream {
        let count = self.types.layouts.fields(constructor, &cursor.arguments()[0]).map_or(0, |fields| fields.len());
        let mut fields = vec![quote!(_); count];
        fields[field] = quote!(__field);
        let pattern = self.types.compound(constructor, &fields);
        quote!(match #whole { #pattern => __field, _ => __datatt::impossible() })
    }
}
