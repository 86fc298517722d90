//! Machine integers as numbers, and numbers as bytes.

use super::members::{Bodies, Members, Raw};
use super::{Format, Planner};
use crate::derivation::{Codec, Extent};
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::code::{Code, Parameter, codes};
use crate::kernel::*;
use num_bigint::BigUint;

const CHARACTERS: u32 = char::MAX as u32 + 1;

#[derive(Clone, Copy)]
pub enum Width {
    Fixed(usize),
    /// That of a `Fin` whose bound is known only at run time.
    OfLimit,
}

/// A record of a number and a proof about it: a machine integer or a `char`.
struct Word<'k, 's> {
    raw: Raw<'k, 's>,
    data: GlobalId,
    /// Under the number.
    test: Term,
    is_character: bool,
}

impl Bodies for Word<'_, '_> {
    fn valid(&self, _: &[Code], raw: &Code) -> Code {
        Code::under(&self.test, std::slice::from_ref(raw))
    }

    fn encode(&self, _: &[Code], x: &Code) -> Code {
        x.part(0)
    }

    fn parse(&self, _: &[Parameter], raw: &Code, ok: &Code) -> Code {
        Code::pair(&Code::construct(self.data, 0, vec![raw.clone(), ok.clone()]), &Code::refl())
    }

    fn bound(&self, _: &[Code], x: &Code) -> Code {
        if self.is_character { self.raw.kit.call("__char", "bound", [x]) } else { x.part(1) }
    }

    fn accepts(&self, _: &[Code], x: &Code, _: &Code, at: &Code) -> Code {
        at.rewrites(x.part(1))
    }

    fn inverts(&self, _: &[Code], _: &Code, _: &Code, at: &Code, _: &Code) -> Code {
        at.rewrites(Code::refl())
    }

    fn explain(&self, _: &[Code], raw: &Code, place: &Code) -> Code {
        self.raw.kit.fault(if self.is_character { "no_character" } else { "too_wide" }, [place, raw])
    }
}

/// A codec into numbers, each written in so many bytes. Its last argument proves that they are enough.
struct InBytes<'k, 's> {
    raw: Raw<'k, 's>,
    inner: Codec,
    /// Under the inner codec's header, like `limit`.
    width: Term,
    limit: Term,
    /// Whether the inner codec takes every number of that width.
    is_total: bool,
}

/// The parts of [`InBytes`] at its arguments.
struct Site<'a> {
    header: &'a [Code],
    enough: Code,
    width: Code,
    order: Code,
}

impl InBytes<'_, '_> {
    fn site<'a>(&self, all: &'a [Code]) -> Site<'a> {
        let header = &all[..all.len() - 1];
        Site {
            header,
            enough: all[header.len()].clone(),
            width: Code::under(&self.width, header),
            order: self.raw.big_endian(),
        }
    }

    fn numbers<const N: usize>(&self, name: &str, arguments: [&Code; N]) -> Code {
        self.raw.kit.call("__numbers", name, arguments)
    }

    fn number(&self, site: &Site, raw: &Code) -> Code {
        self.numbers("number", [raw, &site.width, &site.order])
    }

    /// The test of the length, and that of the number.
    fn tests(&self, site: &Site, raw: &Code) -> [Code; 2] {
        [self.raw.within(raw, &site.width, true), Code::call(self.inner.valid, site.header, [&self.number(site, raw)])]
    }

    /// That each of the two tests passed.
    fn passed(&self, site: &Site, raw: &Code, ok: &Code) -> [Code; 2] {
        if self.is_total {
            return [ok.clone(), self.numbers("exact_number_fits", [raw, &site.width, &site.order, ok])];
        }
        let [length, number] = self.tests(site, raw);
        ["and_left", "and_right"].map(|half| self.raw.kit.connective(half, [&length, &number, ok]))
    }

    /// That the number in `raw` is the one that `x` has.
    fn number_is(&self, site: &Site, x: &Code, raw: &Code, at: &Code) -> Code {
        let (number, bound) =
            (Code::call(self.inner.encode, site.header, [x]), Code::call(self.inner.bound, site.header, [x]));
        let limit = Code::under(&self.limit, site.header);
        self.numbers("number_is", [&number, &site.width, &site.order, raw, at, &limit, &bound, &site.enough])
    }

    fn length_is(&self, site: &Site, x: &Code, raw: &Code, at: &Code) -> Code {
        self.numbers(
            "digits_length",
            [&Code::call(self.inner.encode, site.header, [x]), &site.width, &site.order, raw, at],
        )
    }
}

impl Bodies for InBytes<'_, '_> {
    fn valid(&self, header: &[Code], raw: &Code) -> Code {
        let [length, number] = self.tests(&self.site(header), raw);
        if self.is_total { length } else { self.raw.kit.connective("and", [&length, &number]) }
    }

    fn encode(&self, header: &[Code], x: &Code) -> Code {
        let site = self.site(header);
        self.numbers("digits", [&Code::call(self.inner.encode, site.header, [x]), &site.width, &site.order])
    }

    fn parse(&self, header: &[Parameter], raw: &Code, ok: &Code) -> Code {
        let header = codes(header);
        let site = self.site(&header);
        let [length, number] = self.passed(&site, raw, ok);
        let read = self.numbers("exact_number", [raw, &site.width, &site.order, &length]);
        let parsed = Code::call(self.inner.parse, site.header, [&read, &number]);
        let again = Code::call(self.inner.encode, site.header, [&parsed.part(0)]);
        Code::pair(
            &parsed.part(0),
            &self.numbers("digits_are", [&again, &site.width, &site.order, raw, &parsed.part(1), &length]),
        )
    }

    fn bound(&self, header: &[Code], x: &Code) -> Code {
        self.length_is(&self.site(header), x, &self.encode(header, x), &Code::refl())
    }

    fn accepts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code) -> Code {
        let site = self.site(header);
        let (fits, [length, number]) = (self.length_is(&site, x, raw, at), self.tests(&site, raw));
        let inner = Code::call(
            self.inner.accepts,
            site.header,
            [x, &self.number(&site, raw), &self.number_is(&site, x, raw, at)],
        );
        if self.is_total { fits } else { self.raw.kit.connective("and_holds", [&length, &number, &fits, &inner]) }
    }

    fn inverts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code, ok: &Code) -> Code {
        let site = self.site(header);
        let ([_, passed], same) = (self.passed(&site, raw, ok), self.number_is(&site, x, raw, at));
        Code::call(self.inner.inverts, site.header, [x, &self.number(&site, raw), &same, &passed])
    }

    fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code {
        let (kit, site) = (self.raw.kit, self.site(header));
        let misfit = kit.fault("wrong_length", [place, &site.width, &self.raw.length(raw)]);
        if self.is_total {
            return misfit;
        }
        let inner = Code::call(self.inner.explain, site.header, [&self.number(&site, raw), place]);
        kit.when(&self.raw.fault_type(), &self.raw.within(raw, &site.width, true), |_| inner, &misfit)
    }
}

impl Planner<'_, '_> {
    pub fn word(&self, ty: &DataType) -> Derived<Codec> {
        let raw = Raw { kit: self.kit, format: Format::PACKED };
        let test = match ty.data().constructors[0].fields[1].ty.kind() {
            TermKind::Equation { left, .. } => left.clone(),
            _ => Term::new(TermKind::Refl),
        };
        let bits = ty.declaration.name[1..].parse::<u32>().ok();
        let limit = bits.map_or(CHARACTERS.into(), |bits| BigUint::from(1u8) << bits);
        let members = Members::new(
            raw,
            ty.declaration.name.clone(),
            Telescope::default(),
            Term::global(ty.id),
            self.fixed(limit, false),
        );
        members.define_all(&Word { raw, data: ty.id, test, is_character: bits.is_none() })
    }

    pub fn in_bytes(&self, inner: &Codec, width: Width, is_total: bool) -> Derived<Codec> {
        let (kit, Members { raw, name, header, ty, .. }) = (self.kit, Members::of(self.raw(), inner)?);
        let limit =
            if let Extent::Known { size, .. } = &inner.extent { size.clone() } else { Term::new(TermKind::Refl) };
        let mut parameters = Parameter::open(&header, &[]);
        let arguments = codes(&parameters);
        let limit_there = Code::under(&limit, &arguments);
        let width = match width {
            Width::Fixed(bytes) => kit.number(bytes),
            Width::OfLimit => kit.call("__numbers", "width_below", [&limit_there]),
        };
        let room = kit.call("nat", "pow", [&kit.number(256u16), &width]);
        parameters.push(Parameter::new("enough", &kit.holds(&kit.call("nat", "le", [&limit_there, &room]))));
        let (wider, depth) = (Parameter::telescope(&parameters, 0), parameters.len());
        let extent = Extent::Known { size: width.close(depth), is_total };
        let members = Members::new(raw, name, wider, Code::under(&ty, &arguments).close(depth), extent);
        members.define_all(&InBytes { raw, inner: inner.clone(), width: width.close(depth - 1), limit, is_total })
    }
}
