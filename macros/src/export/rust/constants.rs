//! Constants of the types that Rust's own constants can have. Any other is exported as a function.

use datatt_checker::kernel::{Value, ValueKind};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{Writer, allow_lints};
use crate::export::context::Context;
use crate::ir::{DataId, Head, Type};
use crate::source::{Item, written};

/// A constant that takes the checker longer than this is computed when the program runs.
const MOST_STEPS: u64 = 200_000;

pub struct Constant<'s> {
    item: &'s Item<'s>,
    ty: Type,
    value: TokenStream,
}

impl<'s> Constant<'s> {
    pub fn plan(context: &mut Context, item: &'s Item<'s>) -> Option<Self> {
        let (id, machine) = (item.id?, context.lowering.machine());
        let declared = machine.declared_type(&*machine.declaration(id)?, &Default::default());
        let data = machine
            .data_type(&declared)
            .filter(|data| context.is_prelude(data.id.unit) && data.arguments.is_empty())?;
        let ty = context.lowering.layout(&machine, &declared, &Default::default());
        if !matches!(ty.head, Head::Word(_) | Head::Char | Head::Data(DataId::BOOL)) {
            return None;
        }
        let bits = machine.probe(MOST_STEPS, || {
            let value = machine.whnf(&Value::global(id));
            match (value.kind(), data.data().is_record()) {
                (ValueKind::Construct(constructor, _), false) => Some(constructor.index as u128),
                (ValueKind::Construct(_, fields), true) => {
                    let number = machine.offset(fields.first()?);
                    u128::try_from(number.count).ok().filter(|_| number.base.is_none())
                }
                _ => None,
            }
        })??;
        let value = match ty.head {
            Head::Word(word) if word.signed => {
                let unused = 128 - u32::from(word.bits);
                let number = (bits << unused).cast_signed() >> unused;
                let (sign, magnitude) =
                    ((number < 0).then(|| quote!(-)), Literal::u128_unsuffixed(number.unsigned_abs()));
                quote!(#sign #magnitude)
            }
            Head::Word(_) => Literal::u128_unsuffixed(bits).into_token_stream(),
            Head::Char => char::from_u32(u32::try_from(bits).ok()?)?.into_token_stream(),
            _ => (bits == 1).into_token_stream(),
        };
        Some(Constant { item, ty, value })
    }

    pub fn write(&self, writer: &Writer) -> TokenStream {
        let Constant { item, ty, value } = self;
        let (attributes, signature, allow) = (&item.attributes, writer.description(item), allow_lints());
        let (visibility, name) =
            (writer.lowering.site.visibility(&item.syntax.visibility), item.syntax.name().map(written));
        let ty = writer.ty(ty, &[]);
        quote!(#(#attributes)* #signature #allow #visibility const #name: #ty = #value;)
    }
}
