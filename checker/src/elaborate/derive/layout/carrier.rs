//! The carrier of a layout, and the codecs that store it and the represented type as they are.

use super::members::{Bodies, Members, Raw};
use super::pieces::Writer;
use super::usage::bytes_below;
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::code::{Arm, Code, Local, Parameter, codes};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::Slots;
use crate::kernel::*;
use num_bigint::BigUint;

/// `{ raw: Bytes | valid(raw) }`, or `{ word: u32 | valid(word.value) }` and the like.
pub struct Carrier<'k, 's> {
    raw: Raw<'k, 's>,
    /// A packed layout's machine integer, and the number of its values.
    word: Option<(GlobalId, BigUint)>,
    valid: GlobalId,
    pub family: GlobalId,
    /// Proves that two values with one encoding are equal.
    pub same: GlobalId,
}

impl<'k, 's> Carrier<'k, 's> {
    /// `limit` is above every number of a packed layout.
    pub fn new(members: &Members<'k, 's>, limit: &BigUint) -> Derived<Carrier<'k, 's>> {
        let (raw, kit, bits) = (members.raw, members.raw.kit, bytes_below(limit) * 8);
        let word = (!raw.is_flat()).then(|| {
            let name = format!("u{bits}");
            (kit.item(if bits == 128 { "__packed" } else { &name }, &name), BigUint::from(1u8) << bits)
        });
        let mut carrier = Carrier { raw, word, valid: members.codec.valid, family: kit.nat, same: kit.reserve() };
        carrier.family = kit.add_family(&format!("Repr<{}>", members.name), &members.header, |header| {
            Code::subset("raw", &carrier.stored_type(), |stored| members.is_valid(header, &carrier.load(stored)))
        })?;
        members.define(carrier.same, "same", |header| {
            let [a, b] = ["a", "b"].map(|name| Parameter::new(name, &Code::family(carrier.family, header)));
            let given = Parameter::new("given", &raw.same(&carrier.raw(&a.code()), &carrier.raw(&b.code())));
            let (pair, mut body) = (Local::several(2), given.code().rewrites(Code::refl()));
            if let Some((word, _)) = carrier.word {
                body = pair[0].code().cases(
                    Subject::Data(word),
                    vec![Arm { constructor: 0, fields: Local::several(2), body }],
                    None,
                );
            }
            let body = a.code().cases(Subject::Tuple, vec![Arm { constructor: 0, fields: pair, body }], None);
            let result = Code::equation(&a.ty, &a.code(), &b.code());
            Function::new(vec![a, b, given], result, body)
        })?;
        Ok(carrier)
    }

    pub fn stored_type(&self) -> Code {
        self.word.as_ref().map_or_else(|| self.raw.ty(), |(word, _)| Code::global(*word))
    }

    /// The encoding in a word or in bytes.
    pub fn load(&self, stored: &Code) -> Code {
        if self.word.is_some() { stored.part(0) } else { stored.clone() }
    }

    /// An encoding as a word or as bytes. `fits` proves that it is below a number.
    pub fn store(&self, raw: &Code, fits: impl FnOnce(&BigUint) -> Code) -> Code {
        self.word
            .as_ref()
            .map_or(raw.clone(), |(word, limit)| Code::construct(*word, 0, vec![raw.clone(), fits(limit)]))
    }

    /// The encoding of a value of the carrier.
    pub fn raw(&self, value: &Code) -> Code {
        self.load(&value.part(0))
    }

    /// The two tests of a number that is to be a packed value.
    fn word_tests(&self, header: &[Code], raw: &Code) -> Option<[Code; 2]> {
        let fits = self.raw.kit.call("nat", "lt", [raw, &self.raw.kit.number(self.word.as_ref()?.1.clone())]);
        Some([fits, Code::call(self.valid, header, [raw])])
    }

    /// The value of the carrier that a valid encoding is.
    fn value(&self, header: &[Code], raw: &Code, ok: &Code) -> Code {
        let Some([fits, valid]) = self.word_tests(header, raw) else { return Code::pair(raw, ok) };
        let [fits, valid] = ["and_left", "and_right"].map(|half| self.raw.kit.connective(half, [&fits, &valid, ok]));
        Code::pair(&self.store(raw, |_| fits), &valid)
    }
}

/// The codec that takes a value's own encoding. The value is of the carrier or, with `data`, of the represented type.
pub struct AsItIs<'a, 'w, 's> {
    pub carrier: &'a Carrier<'w, 's>,
    pub writer: Writer<'w, 's>,
    pub data: Option<GlobalId>,
}

impl AsItIs<'_, '_, '_> {
    fn cross(&self, direction: Direction, header: &[Code], value: &Code) -> Code {
        self.data.map_or(value.clone(), |data| Code::cross(direction, &Code::family(data, header), value))
    }

    /// Gives a proof about one constructor the equation `repr_ctor`, by which its encoding computes.
    pub fn unfolded(&self, constructor: usize, slots: &Slots, proof: Code) -> Code {
        let (kit, plan) = (self.writer.kit, self.writer.plan);
        let declaration = self.data.and_then(|data| kit.machine.declaration(data));
        let Some(law) = declaration.and_then(|it| Some(it.representation.as_ref()?.constructor_laws[constructor]))
        else {
            return proof;
        };
        let arguments = [slots.range(0..plan.parameters.len()), slots.range(plan.variants[constructor].fields.clone())];
        Code::call(law, &arguments.concat(), []).rewrites(proof)
    }
}

impl Bodies for AsItIs<'_, '_, '_> {
    fn valid(&self, header: &[Code], raw: &Code) -> Code {
        match self.carrier.word_tests(header, raw) {
            Some(tests) => self.writer.kit.connective("and", tests.each_ref()),
            None => Code::call(self.carrier.valid, header, [raw]),
        }
    }

    fn encode(&self, header: &[Code], x: &Code) -> Code {
        self.carrier.raw(&self.cross(Direction::Repr, header, x))
    }

    fn parse(&self, header: &[Parameter], raw: &Code, ok: &Code) -> Code {
        let header = codes(header);
        Code::pair(&self.cross(Direction::Unrepr, &header, &self.carrier.value(&header, raw, ok)), &Code::refl())
    }

    /// Of the carrier, before there is an eliminator, nothing is known.
    fn bound(&self, header: &[Code], x: &Code) -> Code {
        match self.data {
            None => Code::refl(),
            Some(_) => self.writer.each_variant(header, x, |constructor, variant, slots| {
                self.unfolded(constructor, slots, self.writer.bound(variant, slots))
            }),
        }
    }

    fn accepts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code) -> Code {
        let value = self.cross(Direction::Repr, header, x);
        at.rewrites(match self.carrier.word_tests(header, raw) {
            Some([fits, valid]) => {
                self.writer.kit.connective("and_holds", [&fits, &valid, &value.part(0).part(1), &value.part(1)])
            }
            None => value.part(1),
        })
    }

    fn inverts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code, ok: &Code) -> Code {
        let (carrier, own) = (Code::family(self.carrier.family, header), self.cross(Direction::Repr, header, x));
        let ty = self.data.map_or(carrier.clone(), |data| Code::family(data, header));
        let (read, back) = (
            self.carrier.value(header, raw, ok),
            Code::closure(&carrier, |value| self.cross(Direction::Unrepr, header, value)),
        );
        self.writer.kit.call(
            "logic",
            "cong",
            [&carrier, &ty, &read, &own, &back, &Code::call(self.carrier.same, header, [&read, &own, at])],
        )
    }

    fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code {
        self.writer.explain(header, raw, place)
    }
}
