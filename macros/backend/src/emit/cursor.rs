//! Steps on cursors.

use proc_macro2::TokenStream;
use quote::quote;

use super::control::Body;
use super::value::Value;
use crate::ir::flat::{Holding, Motion, Operation, Step};
use crate::ir::{Constructor, Type};

impl Body<'_> {
    /// Writes a step that adds to a prefix, if this is one. A prefix is a unique reference, which the step reborrows.
    pub(super) fn write(&mut self, step: &Step) -> Option<TokenStream> {
        let after = *step.results.last().filter(|&&result| self.routine.names[result].is_prefix())?;
        let before = *step.operands.iter().find(|&&operand| self.routine.names[operand].is_prefix())?;
        self.succeed(before, after);
        let operands = self.values(&step.operands);
        let (function, piece) = match step.operation {
            Operation::Call(callee) => {
                let call = self.printer.call(callee, &operands);
                return Some(quote!(#call;));
            }
            Operation::Cursor(Motion::Open) => {
                let mark = self.binding(step.results[0]);
                return Some(quote!(let #mark = __datatt::Prefix::open(#(#operands)*);));
            }
            Operation::Cursor(Motion::Push) => (quote!(push), operands[1].moved(Holding::Stored)),
            Operation::Cursor(Motion::Extend) => (quote!(extend), operands[1].moved(Holding::Stored)),
            Operation::Cursor(Motion::Close) => (quote!(close), operands[1].moved(Holding::Stored)),
            Operation::Cursor(Motion::Copy) => (quote!(copy), operands[1].lent()),
            Operation::Cursor(Motion::CopyText) => (quote!(copy_text), operands[1].lent()),
            Operation::Cursor(Motion::Digits) => (quote!(digits), operands[1].lent()),
            _ => unreachable!("nothing else passes a prefix on"),
        };
        let (prefix, others) = (&operands[0], &operands[2..]);
        Some(quote!(__datatt::Prefix::#function(#prefix, #piece, #(#others),*);))
    }

    pub(super) fn motion(&self, motion: Motion, operands: &[Value], results: &[Value]) -> TokenStream {
        let (first, value) = (&operands[0], operands.get(1).map(|value| value.moved(Holding::Stored)));
        let share = || self.printer.share(operands[1].ty);
        let expression = match motion {
            Motion::Begin if results[0].ty.is_prefix() => {
                let (ty, room) = (self.types.stored(results[0].ty), first.lent());
                quote!(&mut <#ty>::new(#room))
            }
            Motion::Root | Motion::Begin => {
                let argument = if motion == Motion::Begin { quote!(#first) } else { quote!(&mut #first) };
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
            Motion::End => quote!(#first.end()),
            Motion::IsSpent => quote!(#first.is_spent()),
            _ => unreachable!("the others work in place"),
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
