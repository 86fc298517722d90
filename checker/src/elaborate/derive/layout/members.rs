//! The types of a codec's functions, and defining them from their bodies.

use super::Format;
use crate::derivation::{Codec, DECODER, Extent, Medium};
use crate::elaborate::derive::code::{Code, Parameter, codes};
use crate::elaborate::derive::kit::{Function, Kit};
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;

/// The bodies of a codec's functions. `header` is the codec's own arguments; the rest are as [`Codec`] lists them.
pub trait Bodies {
    fn valid(&self, header: &[Code], raw: &Code) -> Code;
    fn encode(&self, header: &[Code], x: &Code) -> Code;
    fn parse(&self, header: &[Parameter], raw: &Code, ok: &Code) -> Code;
    fn bound(&self, header: &[Code], x: &Code) -> Code;
    fn accepts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code) -> Code;
    fn inverts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code, ok: &Code) -> Code;
    fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code;

    /// What gets smaller in the functions that recurse on `raw`, if nothing does structurally.
    fn measure(&self, _raw: &Code) -> Option<Code> {
        None
    }
}

/// The prelude's functions for one medium.
#[derive(Clone, Copy)]
pub struct Raw<'k, 's> {
    pub kit: &'k Kit<'s>,
    pub format: Format,
}

impl Raw<'_, '_> {
    pub fn is_flat(&self) -> bool {
        self.format.medium == Medium::Flat
    }

    pub fn ty(&self) -> Code {
        if self.is_flat() { Code::global(self.kit.item("bytes", "Bytes")) } else { self.kit.nat_type() }
    }

    pub fn call<const N: usize>(&self, name: &str, arguments: [&Code; N]) -> Code {
        self.kit.call(if self.is_flat() { "__flat" } else { "__packed" }, name, arguments)
    }

    pub fn frame<const N: usize>(&self, name: &str, arguments: [&Code; N]) -> Code {
        self.kit.call("__frame", name, arguments)
    }

    pub fn big_endian(&self) -> Code {
        self.kit.truth(self.format.big_endian)
    }

    pub fn same(&self, left: &Code, right: &Code) -> Code {
        Code::equation(&self.ty(), left, right)
    }

    pub fn length(&self, raw: &Code) -> Code {
        self.kit.call("bytes", "len", [raw])
    }

    pub fn within(&self, raw: &Code, size: &Code, is_exact: bool) -> Code {
        self.call("within", [raw, size, &self.kit.truth(is_exact)])
    }

    pub fn fault_type(&self) -> Code {
        self.kit.option(&Code::global(self.kit.item("__faults", "Fault")))
    }
}

/// A codec whose functions have names, and perhaps no definitions yet.
pub struct Members<'k, 's> {
    pub raw: Raw<'k, 's>,
    pub name: Name,
    pub header: Telescope,
    /// Under the header.
    pub ty: Term,
    pub codec: Codec,
    /// Whether `encode` does without the value, which may then be erased.
    pub is_proof: bool,
}

impl<'k, 's> Members<'k, 's> {
    pub fn new(raw: Raw<'k, 's>, name: Name, header: Telescope, ty: Term, extent: Extent) -> Members<'k, 's> {
        let [valid, encode, parse, accepts, inverts, bound, explain] = [(); 7].map(|()| raw.kit.reserve());
        Members {
            raw,
            name,
            header,
            ty,
            codec: Codec { valid, encode, parse, accepts, inverts, bound, explain, extent, finders: Vec::new() },
            is_proof: false,
        }
    }

    /// The header and the type of a codec that is defined.
    pub fn of(raw: Raw<'k, 's>, codec: &Codec) -> Derived<Members<'k, 's>> {
        let encode = raw.kit.machine.declaration(codec.encode);
        let binders = encode.as_ref().and_then(|encode| encode.parameters()?.split_last());
        let (value, header) = binders.ok_or_else(|| Refusal::because("that needs the prelude"))?;
        let header =
            header.iter().map(|binder| Binder::new(binder.name.clone(), Mode::Runtime, binder.ty.clone())).collect();
        Ok(Members { raw, name: "number".into(), header, ty: value.ty.clone(), codec: codec.clone(), is_proof: false })
    }

    pub fn title(&self, member: &str) -> String {
        format!("{member} {}", self.name)
    }

    pub fn value(&self, header: &[Code]) -> Parameter {
        Parameter::new("value", &Code::under(&self.ty, header))
    }

    pub fn encoding(&self) -> Parameter {
        Parameter::new("raw", &self.raw.ty())
    }

    pub fn is_valid(&self, header: &[Code], raw: &Code) -> Code {
        self.raw.kit.holds(&Code::call(self.codec.valid, header, [raw]))
    }

    /// Defines a function whose parameters are the header and then those that `rest` gives.
    pub fn define(&self, id: GlobalId, member: &str, rest: impl FnOnce(&[Code]) -> Function) -> Derived<()> {
        let header = Parameter::open(&self.header, &[]);
        let function = rest(&codes(&header));
        let function = Function { parameters: [header, function.parameters].concat(), ..function };
        Ok(self.raw.kit.define(id, &self.title(member), &function)?)
    }

    /// As [`Members::define`], with as much of the header erased as can be.
    pub fn define_sparing(&self, id: GlobalId, member: &str, rest: impl Fn(&[Parameter]) -> Function) -> Derived<()> {
        Ok(self.raw.kit.define_sparing(id, &self.title(member), &self.header, |header| {
            let function = rest(&header);
            Function { parameters: [header, function.parameters].concat(), ..function }
        })?)
    }

    pub fn define_valid(&self, bodies: &dyn Bodies) -> Derived<()> {
        let raw = self.encoding();
        self.define(self.codec.valid, "valid", |header| Function {
            measure: bodies.measure(&raw.code()),
            ..Function::new(vec![raw.clone()], Code::global(self.raw.kit.bool), bodies.valid(header, &raw.code()))
        })
    }

    pub fn define_explain(&self, bodies: &dyn Bodies) -> Derived<()> {
        let (raw, place) =
            (self.encoding(), Parameter::new("place", &Code::global(self.raw.kit.item("__faults", "Place"))));
        self.define(self.codec.explain, "explain", |header| Function {
            measure: bodies.measure(&raw.code()),
            body: bodies.explain(header, &raw.code(), &place.code()),
            parameters: vec![raw.clone(), place.clone()],
            result: self.raw.fault_type(),
        })
    }

    /// Defines all but `valid` and `explain`.
    pub fn define_bijection(&self, bodies: &dyn Bodies) -> Derived<()> {
        let (kit, codec, raw) = (self.raw.kit, &self.codec, self.encoding());
        let encode = |header: &[Code], x: &Code| Code::call(codec.encode, header, [x]);
        let located = |header: &[Code], x: &Parameter| {
            Parameter::new("at", &self.raw.same(&raw.code(), &encode(header, &x.code())))
        };
        let passed = |header: &[Code]| Parameter::new("ok", &self.is_valid(header, &raw.code()));
        self.define_sparing(codec.encode, "encode", |header| {
            let (header, mode) = (codes(header), if self.is_proof { Mode::Ghost } else { Mode::Runtime });
            let x = Parameter { mode, ..self.value(&header) };
            Function::new(vec![x.clone()], self.raw.ty(), bodies.encode(&header, &x.code()))
        })?;
        self.define_sparing(codec.parse, DECODER.trim_end(), |parameters| {
            let header = codes(parameters);
            let result =
                Code::subset("value", &self.value(&header).ty, |x| self.raw.same(&encode(&header, x), &raw.code()));
            let ok = passed(&header);
            let body = bodies.parse(parameters, &raw.code(), &ok.code());
            Function { parameters: vec![raw.clone(), ok], result, body, measure: bodies.measure(&raw.code()) }
        })?;
        self.define(codec.bound, "bound", |header| {
            let x = self.value(header);
            let result = match &codec.extent {
                Extent::Known { size, .. } => {
                    self.raw.within(&encode(header, &x.code()), &Code::under(size, header), true)
                }
                Extent::Measured { least, .. } | Extent::Open { least } => {
                    self.raw.within(&encode(header, &x.code()), &kit.number(least.clone()), false)
                }
            };
            Function::new(vec![x.clone()], kit.holds(&result), bodies.bound(header, &x.code()))
        })?;
        self.define(codec.accepts, "accepts", |header| {
            let x = self.value(header);
            let at = located(header, &x);
            let body = bodies.accepts(header, &x.code(), &raw.code(), &at.code());
            Function::new(vec![x, raw.clone(), at], self.is_valid(header, &raw.code()), body)
        })?;
        self.define(codec.inverts, "inverts", |header| {
            let x = self.value(header);
            let (at, ok) = (located(header, &x), passed(header));
            let result =
                Code::equation(&x.ty, &Code::call(codec.parse, header, [&raw.code(), &ok.code()]).part(0), &x.code());
            let body = bodies.inverts(header, &x.code(), &raw.code(), &at.code(), &ok.code());
            Function::new(vec![x, raw.clone(), at, ok], result, body)
        })
    }

    pub fn define_all(&self, bodies: &dyn Bodies) -> Derived<Codec> {
        self.define_valid(bodies)?;
        self.define_bijection(bodies)?;
        self.define_explain(bodies)?;
        Ok(self.codec.clone())
    }
}
