//! From a field's type to the codec that stores it.

use super::choice::is_computed;
use super::enumeration::is_enumeration;
use super::plan::{Size, Usage};
use super::scalar::Width;
use super::{Format, Known, Planner};
use crate::derivation::{Codec, Derivation, Extent, Medium};
use crate::elaborate::derive::template::{Template, type_of};
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;
use num_bigint::BigUint;

const WORDS: [&str; 8] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"];

/// A codec, and its arguments.
pub struct Instance {
    pub codec: Codec,
    pub arguments: Vec<Value>,
}

/// The fewest bits that hold every number below `limit`.
pub fn bits_below(limit: &BigUint) -> u64 {
    if limit.bits() == 0 { 0 } else { (limit - 1u32).bits() }
}

/// The bytes of the smallest machine integer that holds every number below `limit`.
pub fn bytes_below(limit: &BigUint) -> usize {
    (bits_below(limit).div_ceil(8) as usize).next_power_of_two()
}

fn proof() -> Value {
    Value::new(ValueKind::Refl)
}

impl Planner<'_, '_> {
    pub fn number(&self, value: impl Into<BigUint>) -> Value {
        Value::numeral(self.kit.nat, value.into(), None)
    }

    pub fn call(&self, module: &str, name: &str, arguments: Vec<Value>) -> Value {
        Value::global(self.kit.item(module, name)).family(arguments)
    }

    /// A codec that the prelude defines, as a module.
    pub fn leaf(&self, module: &str, extent: Extent) -> Codec {
        let [valid, encode, parse, accepts, inverts, bound, explain] =
            ["valid", "encode", "parse", "accepts", "inverts", "bound", "explain"]
                .map(|name| self.kit.item(module, name));
        Codec { valid, encode, parse, accepts, inverts, bound, explain, extent, finders: Vec::new() }
    }

    pub fn fixed(&self, size: impl Into<BigUint>, is_total: bool) -> Extent {
        Extent::Known { size: self.kit.number(size).close(0), is_total }
    }

    /// The size that the extent gives at the arguments, if it gives one.
    pub fn known_size(&self, instance: &Instance) -> Option<Value> {
        let Extent::Known { size, .. } = &instance.codec.extent else { return None };
        Some(self.kit.machine.evaluate(size, &Frames::default().extend(instance.arguments[..].into())))
    }

    pub fn size(&self, size: &Value, is_total: bool, scope: &Frames) -> Derived<Size> {
        Ok(match self.kit.machine.offset(size) {
            Offset { count, base: None } => Size::Fixed { size: count, is_total },
            Offset { count, .. } => {
                Size::Computed { size: Template::quote(&self.kit.machine, size, scope)?, least: count, is_total }
            }
        })
    }

    pub fn usage(&self, instance: &Instance, scope: &Frames) -> Derived<Usage> {
        let codec = self.never_empty(instance).unwrap_or_else(|| instance.codec.clone());
        let size = match codec.extent.clone() {
            Extent::Known { is_total, .. } => {
                self.size(&self.known_size(instance).unwrap_or_else(proof), is_total, scope)?
            }
            Extent::Measured { least, left, skips } => Size::Measured { least, left, skips },
            Extent::Open { least } => Size::Open { least },
        };
        let arguments = Template::quote_all(&self.kit.machine, &instance.arguments, scope)?;
        Ok(Usage { codec: Some(codec), arguments, size })
    }

    pub fn tag(&self, tag: usize, count: usize) -> Derived<Instance> {
        let codec = self.leaf("__tag", Extent::Known { size: Term::variable(1), is_total: false });
        self.as_number(Instance { codec, arguments: vec![self.number(tag), self.number(count), proof()] }, false)
    }

    /// What follows the last field.
    pub fn end(&self) -> Instance {
        let codec = match self.format.medium {
            Medium::Packed => self.leaf("__padding", self.fixed(1u8, false)),
            Medium::Flat => self.leaf("__end", self.fixed(0u8, true)),
        };
        Instance { codec, arguments: Vec::new() }
    }

    pub fn instance(&self, ty: &Value, scope: &Frames) -> Derived<Instance> {
        let (kit, normal) = (self.kit, self.kit.machine.whnf(ty));
        let refuse = |reason: &str| Err(Refusal::because(format!("`{}` {reason}", kit.show(ty, scope))));
        let is_flat = self.format.medium == Medium::Flat;
        if let Some((instance, is_total)) = self.scalar(&normal)? {
            return self.as_number(instance, is_total);
        }
        let Some(data) = kit.machine.data_type(&normal) else {
            return match (normal.kind(), self.counted(&normal).filter(|_| is_flat)) {
                (_, Some(count)) => {
                    let codec = self.leaf("__counted", Extent::Known { size: Term::variable(0), is_total: true });
                    let finders = vec![Some(kit.item("bytes", "len"))];
                    Ok(Instance { codec: Codec { finders, ..codec }, arguments: vec![count] })
                }
                (ValueKind::TupleType(_), _) => self.composite(&normal, scope),
                _ if is_computed(&kit.machine, &normal) => self.composite(&normal, scope),
                (ValueKind::FunctionType(..), _) => refuse("is a function, which cannot be stored"),
                (ValueKind::Variable(_), _) => refuse("can be any type; give the layout to a type that has chosen one"),
                _ => refuse("is not a data type or a tuple, so nothing says how to store it"),
            };
        };
        let open = |module| {
            Ok(Instance { codec: self.leaf(module, Extent::Open { least: BigUint::ZERO }), arguments: Vec::new() })
        };
        match kit.agenda.derivation(data.id) {
            _ if data.id == kit.nat => refuse("has no greatest value; use a machine integer or a `Fin`"),
            _ if !is_flat && data.id == kit.item("vect", "Vect") => self.unrolled(&data, scope),
            _ if !is_flat && data.data().is_recursive() => refuse("is recursive, so no number of bits holds it"),
            _ if data.id == kit.item("bytes", "Bytes") => open("__bytes"),
            _ if data.id == kit.item("text", "Str") => open("__text"),
            Some(Derivation::Layout(layout)) if is_flat && layout.medium == Medium::Flat => {
                Ok(Instance { codec: layout.codec, arguments: data.arguments })
            }
            _ => self.composite(&normal, scope),
        }
    }

    /// Whether it is one of the prelude's machine integers.
    pub fn is_word(&self, ty: &DataType) -> bool {
        let name = &*ty.declaration.name;
        WORDS.contains(&name) && ty.id == self.kit.item(name, name)
    }

    /// The codec of a type that is one number in either layout, and whether it takes every pattern of bits.
    pub fn scalar(&self, ty: &Value) -> Derived<Option<(Instance, bool)>> {
        let kit = self.kit;
        let Some(data) = kit.machine.data_type(ty) else { return Ok(None) };
        let is_word = self.is_word(&data);
        let codec = match kit.agenda.derivation(data.id) {
            Some(Derivation::Layout(layout)) if layout.medium == Medium::Packed => layout.codec,
            Some(Derivation::Layout(_)) if self.format.medium == Medium::Flat => return Ok(None),
            _ if data.id == kit.bool => self.leaf("__bool", self.fixed(2u8, false)),
            _ if data.id == kit.item("fin", "Fin") => {
                self.leaf("__fin", Extent::Known { size: Term::variable(0), is_total: false })
            }
            _ if is_word || data.id == kit.item("char", "char") => {
                self.remembered(Format::PACKED, data.id, &[], || self.word(&data))?
            }
            _ if is_enumeration(&data) => self.remembered(Format::PACKED, data.id, &[], || self.enumeration(&data))?,
            _ => return Ok(None),
        };
        Ok(Some((Instance { codec, arguments: data.arguments }, is_word)))
    }

    /// A codec into numbers, as one into this layout's medium.
    fn as_number(&self, inner: Instance, is_total: bool) -> Derived<Instance> {
        let limit = self.kit.machine.offset(&self.known_size(&inner).unwrap_or_else(proof));
        let (width, enough) = match (self.format.medium, limit.base) {
            (Medium::Packed, None) => return Ok(inner),
            (Medium::Packed, Some(_)) => return Err(Refusal::because("its number of bits is not a constant")),
            (Medium::Flat, None) => (Width::Fixed(bytes_below(&limit.count)), proof()),
            (Medium::Flat, Some(_)) => {
                (Width::OfLimit, self.call("__numbers", "width_below_holds", inner.arguments.clone()))
            }
        };
        let key = [self.kit.number(if let Width::Fixed(bytes) = width { bytes } else { 0 }).close(0)];
        let codec =
            self.remembered(self.format, inner.codec.valid, &key, || self.in_bytes(&inner.codec, width, is_total))?;
        Ok(Instance { codec, arguments: inner.arguments.into_iter().chain([enough]).collect() })
    }

    /// The `n` of `{ b: Bytes | b.len() == n }`.
    fn counted(&self, ty: &Value) -> Option<Value> {
        let machine = &self.kit.machine;
        let ValueKind::TupleType(binders) = ty.kind() else { return None };
        let parts = binders.clone().open_anywhere(machine);
        let [bytes, length] = &*parts else { return None };
        let is_subset = !binders.telescope[0].mode.is_ghost() && binders.telescope[1].mode.is_ghost();
        (is_subset && machine.data_type(&type_of(bytes))?.id == self.kit.item("bytes", "Bytes")).then_some(())?;
        let equation = machine.whnf(&type_of(length));
        let ValueKind::Equation { left, right, .. } = equation.kind() else { return None };
        let is_length = machine.equal(left, &self.call("bytes", "len", vec![bytes.clone()]));
        (is_length && !machine.contains(right, &|part| part.is(bytes))).then(|| right.clone())
    }

    /// The codec that the block has for this key, or else a new one.
    pub fn remembered(
        &self,
        format: Format,
        head: GlobalId,
        arguments: &[Term],
        make: impl FnOnce() -> Derived<Codec>,
    ) -> Derived<Codec> {
        let (machine, known) = (&self.kit.machine, &self.kit.agenda.codecs);
        let value = |term| machine.evaluate(term, &Frames::default());
        let is_it = |known: &&Known| {
            (known.format, known.head, known.arguments.len()) == (format, head, arguments.len())
                && known
                    .arguments
                    .iter()
                    .zip(arguments)
                    .all(|(this, that)| machine.equal(&machine.evaluate(this, &Frames::default()), &value(that)))
        };
        if let Some(known) = known.borrow().iter().find(is_it) {
            return Ok(known.codec.clone());
        }
        let codec = make()?;
        known.borrow_mut().push(Known { format, head, arguments: arguments.to_vec(), codec: codec.clone() });
        Ok(codec)
    }
}
