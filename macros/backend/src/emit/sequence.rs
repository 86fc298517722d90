//! Steps on arrays, bytes and text. An operand that is owned is changed in place, and any other is viewed.

use proc_macro2::TokenStream;
use quote::quote;

use super::control::Body;
use super::operation::stored;
use super::value::{Value, name};
use crate::ir::flat::{Holding, Motion, Operation, Step, Variable};
use crate::ir::{Constructor, Head, Intrinsic};

impl Body<'_> {
    pub(super) fn sequence(&self, operation: &Operation, operands: &[Value], result: &Value) -> TokenStream {
        let (moved, lent) = (stored(operands), operands.iter().map(Value::lent));
        let position = || operands[1].lent();
        match operation {
            Operation::Intrinsic(Intrinsic::Append) => quote!(__datatt::Sequence::append(#(#moved),*)),
            Operation::Intrinsic(Intrinsic::Length) => quote!(__datatt::length(#(#lent)*)),
            Operation::Intrinsic(Intrinsic::Index) if result.holding.owns() => quote!(*__datatt::index(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::Index) => quote!(__datatt::index(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::ReadNumber) => quote!(__datatt::read_number(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::ReadWords) => {
                let word = self.types.held(&result.ty.arguments()[0], Holding::Owned);
                quote!(__datatt::read_words::<#word>(#(#lent),*))
            }
            Operation::Intrinsic(Intrinsic::PrefixWidth) => quote!(__datatt::prefix_width(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::PrefixLength) => quote!(__datatt::prefix_length(#(#lent),*)),
            Operation::Intrinsic(Intrinsic::IsUtf8) => quote!(__datatt::is_utf8(#(#lent)*)),
            Operation::Intrinsic(Intrinsic::Room) => quote!(__datatt::room(#(#lent)*)),
            Operation::Intrinsic(Intrinsic::AsBytes) => quote!(__datatt::Bytes::from(#(#moved)*)),
            Operation::Intrinsic(Intrinsic::Framed) => {
                let (piece, big_endian) = (operands[0].lent(), &operands[1]);
                quote!(__datatt::framed(#piece, #big_endian))
            }
            Operation::Intrinsic(cut) => {
                let whole = if result.holding.owns() { moved[0].clone() } else { operands[0].lent() };
                let (function, count) = (if *cut == Intrinsic::Take { quote!(take) } else { quote!(skip) }, position());
                quote!(__datatt::Cut::#function(#whole, __datatt::nat::position(#count)))
            }
            Operation::Sequence => quote!(__datatt::Sequence::from_items([#(#moved),*])),
            _ => quote!(__datatt::Default::default()),
        }
    }

    /// An array or bytes whose elements are all literal words is static, so a table in a loop allocates nothing.
    pub(super) fn table(&self, step: &Step) -> Option<TokenStream> {
        (step.operation == Operation::Sequence && self.types.layouts.is_copy(self.value(step.operands[0]).ty))
            .then_some(())?;
        let elements: Vec<_> =
            step.operands.iter().map(|element| self.literals[element.0].as_ref()).collect::<Option<_>>()?;
        match self.value(step.results[0]).ty.head {
            Head::Array => Some(quote!(__datatt::Array::from_static(&[#(#elements),*]))),
            Head::Bytes => Some(quote!(__datatt::Bytes::from_static(&[#(#elements),*]))),
            _ => None,
        }
    }

    /// Writes a step that changes a sequence or a cursor that it owns, if this is one.
    pub(super) fn in_place(&mut self, step: &Step) -> Option<TokenStream> {
        let owns = || self.routine.holdings[step.operands[0].0].owns();
        // The function, and the positions of the changed value among the operands and among the results.
        let (function, operand, result) = match step.operation {
            Operation::Construct(Constructor::Cons) => (quote!(Sequence::cons), 1, 0),
            Operation::Construct(Constructor::Snoc) => (quote!(Sequence::snoc), 0, 0),
            Operation::Unpack(Constructor::Cons) if owns() => (quote!(Sequence::uncons), 0, 1),
            Operation::Unpack(Constructor::Snoc) if owns() => (quote!(Sequence::unsnoc), 0, 0),
            Operation::Cursor(Motion::Push) => (quote!(Rewrite::push), 0, 0),
            Operation::Intrinsic(Intrinsic::Set) => (quote!(set), 0, 0),
            Operation::Cursor(Motion::Pop) => (quote!(Rewrite::pop), 0, 1),
            _ => return None,
        };
        let whole = self.value(step.operands[operand]);
        self.succeed(step.operands[operand], step.results[result]);
        let Some(&element) = step.results.get(1 - result) else {
            let others =
                self.values(&step.operands).into_iter().enumerate().filter(|&(position, _)| position != operand);
            let is_position = |at| step.operation == Operation::Intrinsic(Intrinsic::Set) && at == 1;
            let others =
                others.map(|(at, value)| if is_position(at) { value.lent() } else { value.moved(Holding::Stored) });
            return Some(quote!(__datatt::#function(&mut #whole, #(#others),*);));
        };
        if self.routine.holdings[element.0] == Holding::Ignored {
            let function = if result == 1 { quote!(discard_first) } else { quote!(discard_last) };
            return Some(quote!(__datatt::Sequence::#function(&mut #whole);));
        }
        let element = self.binding(element);
        Some(quote!(let #element = __datatt::#function(&mut #whole);))
    }

    /// Borrows the first or the last element of a sequence, and the rest.
    pub(super) fn split(&self, constructor: Constructor, whole: &Value, results: &[Variable]) -> TokenStream {
        let (function, element, rest) = match constructor {
            Constructor::Cons => (quote!(split_first), results[0], results[1]),
            _ => (quote!(split_last), results[1], results[0]),
        };
        // A view gives a reference to an element, except in text, whose characters are decoded.
        let copy = (self.routine.holdings[element.0].owns() && whole.ty.head != Head::Str).then(|| quote!(&));
        let (element, rest, view) = (name(element), name(rest), whole.lent());
        quote!(let (#copy #element, #rest) = __datatt::View::#function(#view);)
    }
}
