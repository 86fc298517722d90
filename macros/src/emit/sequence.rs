//! Steps on arrays, bytes and text. An operand that is owned is changed in place, and any other is viewed.

use proc_macro2::TokenStream;
use quote::quote;

use super::control::Body;
use super::operation::stored;
use super::value::{Value, name};
use crate::ir::flat::{Holding, Operation, Variable};
use crate::ir::{Constructor, Head, Intrinsic};

impl Body<'_> {
    pub(super) fn sequence(&self, operation: &Operation, operands: &[Value], result: &Value) -> TokenStream {
        let (moved, lent) = (stored(operands), operands.iter().map(Value::lent));
        let position = || operands[1].lent();
        match operation {
            Operation::Construct(Constructor::Cons) => quote!(__datatt::Sequence::cons(#(#moved),*)),
            Operation::Construct(Constructor::Snoc) => quote!(__datatt::Sequence::snoc(#(#moved),*)),
            Operation::Intrinsic(Intrinsic::Append) => quote!(__datatt::Sequence::append(#(#moved),*)),
            Operation::Intrinsic(Intrinsic::Length) => quote!(__datatt::length(#(#lent)*)),
            Operation::Intrinsic(Intrinsic::Index) if result.holding.owns() => quote!(*__datatt::index(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::Index) => quote!(__datatt::index(#(#lent),*)),
            Operation::Intrinsic(cut) => {
                let whole = if result.holding.owns() { moved[0].clone() } else { operands[0].lent() };
                let (function, count) = (if *cut == Intrinsic::Take { quote!(take) } else { quote!(skip) }, position());
                quote!(__datatt::Cut::#function(#whole, __datatt::nat::position(#count)))
            }
            Operation::Sequence => quote!(__datatt::Sequence::from_items([#(#moved),*])),
            _ => quote!(__datatt::Default::default()),
        }
    }

    /// Takes the first or the last element off a sequence.
    pub(super) fn split(&self, constructor: Constructor, whole: &Value, results: &[Variable]) -> TokenStream {
        let is_front = constructor == Constructor::Cons;
        let (element, rest) = (results[usize::from(!is_front)], name(results[usize::from(is_front)]));
        let (holding, element) = (self.routine.holdings[element.0], name(element));
        let (owned, viewed, skipped) = if is_front {
            (quote!(uncons), quote!(split_first), quote!(tail))
        } else {
            (quote!(unsnoc), quote!(split_last), quote!(init))
        };
        if holding == Holding::Ignored {
            quote!(let #rest = __datatt::Sequence::#skipped(#whole);)
        } else if whole.holding.owns() {
            quote!(let (#element, #rest) = __datatt::Sequence::#owned(#whole);)
        } else {
            // A view gives a reference to an element, except in text, whose characters are decoded.
            let (copy, view) = ((holding.owns() && whole.ty.head != Head::Str).then(|| quote!(&)), whole.lent());
            quote!(let (#copy #element, #rest) = __datatt::View::#viewed(#view);)
        }
    }
}
