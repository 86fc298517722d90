//! Conversions between the ways of holding a value.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::ir::flat::{Holding, Variable};
use crate::ir::{Head, Type};

pub(super) fn name(variable: Variable) -> Ident {
    format_ident!("__v{}", variable.0)
}

/// An expression that can stand before an operator, with what it is.
#[derive(Clone)]
pub(super) struct Value<'a> {
    pub tokens: TokenStream,
    pub ty: &'a Type,
    pub holding: Holding,
}

impl ToTokens for Value<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Value<'_> {
    /// The value as a place. It must not be a view or a lent number.
    pub fn place(&self) -> TokenStream {
        match self.holding {
            Holding::Owned | Holding::Stored | Holding::Ignored => quote!(#self),
            Holding::Boxed | Holding::Lent | Holding::Reference => quote!(*#self),
            Holding::BoxReference => quote!(**#self),
        }
    }

    fn reference(&self) -> TokenStream {
        let place = self.place();
        if matches!(self.holding, Holding::Lent | Holding::Reference) { quote!(#self) } else { quote!(&#place) }
    }

    pub fn lent(&self) -> TokenStream {
        let reference = self.reference();
        match self.ty.head {
            _ if self.holding == Holding::Lent => quote!(#self),
            Head::Nat => quote!(__datatt::nat::lend(#reference)),
            _ if self.ty.is_sequence() => quote!(__datatt::Sequence::view(#reference)),
            _ => reference,
        }
    }

    /// A reference to the value as a field would hold it, which lasts until the end of the statement.
    pub fn stored_reference(&self) -> TokenStream {
        let lent = self.lent();
        match (self.holding, self.ty.head) {
            (Holding::Owned | Holding::Lent, Head::Nat) => quote!(&*__datatt::nat::as_stored(#lent)),
            (Holding::Lent, _) if self.ty.is_sequence() => quote!(&*__datatt::View::as_sequence(#self)),
            _ => self.reference(),
        }
    }

    /// Moves a value that is owned and not boxed into `holding`.
    pub fn moved(&self, holding: Holding) -> TokenStream {
        match (self.ty.head, holding) {
            (Head::Nat, Holding::Owned) if self.holding != holding => quote!(__datatt::nat::own(#self)),
            (Head::Nat, Holding::Stored) if self.holding != holding => quote!(__datatt::nat::store(#self)),
            _ => quote!(#self),
        }
    }

    pub fn cloned(&self, holding: Holding) -> TokenStream {
        let source = match (holding, self.holding) {
            (Holding::Boxed, Holding::Boxed) => quote!(&#self),
            (Holding::Boxed, _) => quote!(#self),
            _ if self.ty.head == Head::Nat => {
                return Value { tokens: self.lent(), holding: Holding::Lent, ty: self.ty }.moved(holding);
            }
            (_, Holding::Lent) if self.ty.is_sequence() => return quote!(__datatt::View::to_sequence(#self)),
            _ => self.reference(),
        };
        quote!(__datatt::Clone::clone(#source))
    }

    /// The value as the argument of a parameter with this holding.
    pub fn passed(&self, holding: Holding) -> TokenStream {
        match (holding.owns(), self.holding.owns()) {
            (false, _) => self.lent(),
            (true, true) => self.moved(holding),
            (true, false) => self.cloned(holding),
        }
    }
}
