//! `const` items. The checker computes a number. Any other value that takes work is computed on its first use, and
//! remembered. The rest are functions of no arguments, which the optimiser can see into.

use datatt_checker::kernel::{Body, GlobalId, Value};
use proc_macro2::Ident;
use quote::{format_ident, quote};

use super::Lowering;
use crate::ir::{self, Expression, FunctionId, Head, Intrinsic, Literal, Type};

/// The checker's budget for computing a number.
const MOST_STEPS: u64 = 20_000;

/// The associated function of [`Site::constants`](super::Site::constants) that remembers what `function` returns.
pub fn remembered_name(function: FunctionId) -> Ident {
    format_ident!("constant{}", function.0)
}

impl Lowering<'_> {
    /// A use of a constant. The optimiser must see the value of one that is given for a `const` parameter.
    pub(super) fn constant(&mut self, id: GlobalId, must_be_seen: bool) -> Expression {
        if let Some(known) = self.constants.get(&(id, must_be_seen)) {
            return known.clone();
        }
        let ty = self.own_signature(id).result.clone();
        let value = self.evaluated(id, &ty).map_or_else(
            || {
                let is_plain = must_be_seen || self.is_cheap(id) || !self.is_shareable(&ty);
                let function = if is_plain { self.function(id) } else { self.remembered(id) };
                Expression::Call { function, type_arguments: Vec::new(), arguments: Vec::new() }
            },
            Expression::Literal,
        );
        self.constants.insert((id, must_be_seen), value.clone());
        value
    }

    /// The functions whose results are remembered. They must be roots.
    pub fn remembered_constants(&self) -> &[FunctionId] {
        &self.remembered
    }

    fn remembered(&mut self, id: GlobalId) -> FunctionId {
        let (value, signature) = (self.function(id), self.own_signature(id));
        let (holder, name) = (self.site.constants().path, remembered_name(value));
        self.remembered.push(value);
        self.declare(&self.declaration(id).name, &signature, ir::Body::Extern(quote!(#holder::#name)))
    }

    /// The value of a constant of the prelude's `Nat`.
    fn evaluated(&self, id: GlobalId, layout: &Type) -> Option<Literal> {
        if *layout != Type::NAT {
            return None;
        }
        let (machine, constant) = (self.machine(), Value::global(id));
        let (ty, number) = machine.probe(MOST_STEPS, || {
            (machine.type_of(&constant).and_then(|ty| machine.data_type(&ty)), machine.offset(&constant))
        })?;
        (self.site.is_prelude(ty?.id.unit) && number.base.is_none()).then_some(Literal::Nat(number.count))
    }

    /// Whether using the declaration neither loops, nor calls Rust, nor builds anything on the heap.
    fn is_cheap(&mut self, id: GlobalId) -> bool {
        let id = self.replaced(id);
        if let Some(known) = self.cheap.get(&id) {
            return *known;
        }
        let declaration = self.declaration(id);
        let is_cheap = match &declaration.body {
            Body::Data(data) if data.is_recursive() && data.header.is_empty() => {
                let layout = self.layout(&self.machine(), &Value::global(id), &Default::default());
                matches!(layout.head, Head::Nat | Head::Str | Head::Bytes)
            }
            Body::Data(data) => !data.is_recursive(),
            Body::Definition(definition) => {
                !definition.recursive && declaration.runtime_uses.iter().all(|used| self.is_cheap(*used))
            }
            Body::Opaque(_) => self.intrinsic(id).is_some_and(|(intrinsic, _)| intrinsic != Intrinsic::Append),
        };
        self.cheap.insert(id, is_cheap);
        is_cheap
    }

    /// Whether a value can be kept in a `static` and cloned from there.
    fn is_shareable(&self, ty: &Type) -> bool {
        let (mut pending, mut seen) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            match ty.head {
                Head::Function(_) | Head::Dynamic | Head::Extern(_) => return false,
                Head::Data(id) if !seen.contains(&id) => {
                    seen.push(id);
                    let fields = self.program.data[id.0].variants.iter().flat_map(|variant| &variant.fields);
                    pending.extend(fields.map(|field| &field.ty));
                }
                _ => {}
            }
            pending.extend(ty.arguments());
        }
        true
    }
}
