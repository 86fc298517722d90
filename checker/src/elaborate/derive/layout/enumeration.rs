//! A type whose constructors have no fields is nothing but its tag, which one comparison validates.

use super::members::{Bodies, Members, Raw};
use super::pieces::by_number;
use super::{Format, Planner};
use crate::derivation::Codec;
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::code::{Arm, Code, Parameter};
use crate::elaborate::derive::kit::Kit;
use crate::kernel::*;

struct Enumeration<'k, 's> {
    kit: &'k Kit<'s>,
    data: GlobalId,
    count: usize,
}

pub fn is_enumeration(ty: &DataType) -> bool {
    let constructors = &ty.data().constructors;
    ty.arguments.is_empty() && constructors.len() > 1 && constructors.iter().all(|it| it.fields.is_empty())
}

impl Enumeration<'_, '_> {
    fn each(&self, x: &Code, body: impl Fn(usize) -> Code) -> Code {
        let arm = |constructor| Arm { constructor, fields: Vec::new(), body: body(constructor) };
        x.cases(Subject::Data(self.data), (0..self.count).map(arm).collect(), None)
    }
}

impl Bodies for Enumeration<'_, '_> {
    fn valid(&self, _: &[Code], raw: &Code) -> Code {
        self.kit.call("nat", "lt", [raw, &self.kit.number(self.count)])
    }

    fn encode(&self, _: &[Code], x: &Code) -> Code {
        self.each(x, |constructor| self.kit.number(constructor))
    }

    /// The last constructor takes all larger numbers, which only its proof rules out.
    fn parse(&self, _: &[Parameter], raw: &Code, ok: &Code) -> Code {
        let value = |constructor, proof: Code| Code::pair(&Code::construct(self.data, constructor, Vec::new()), &proof);
        let bodies = (0..self.count - 1).map(|constructor| value(constructor, Code::refl())).collect();
        by_number(self.kit, raw, bodies, |excess| {
            value(self.count - 1, by_number(self.kit, excess, vec![Code::refl()], |_| ok.absurd()))
        })
    }

    fn bound(&self, _: &[Code], x: &Code) -> Code {
        self.each(x, |_| Code::refl())
    }

    fn accepts(&self, header: &[Code], x: &Code, _: &Code, at: &Code) -> Code {
        at.rewrites(self.bound(header, x))
    }

    fn inverts(&self, header: &[Code], x: &Code, _: &Code, at: &Code, _: &Code) -> Code {
        at.rewrites(self.bound(header, x))
    }

    fn explain(&self, _: &[Code], raw: &Code, place: &Code) -> Code {
        self.kit.fault("wrong_tag", [place, &self.kit.number(self.count), raw])
    }
}

impl Planner<'_, '_> {
    pub fn enumeration(&self, ty: &DataType) -> Derived<Codec> {
        let (raw, count) = (Raw { kit: self.kit, format: Format::PACKED }, ty.data().constructors.len());
        let members = Members::new(
            raw,
            ty.declaration.name.clone(),
            Telescope::default(),
            Term::global(ty.id),
            self.fixed(count, false),
        );
        members.define_all(&Enumeration { kit: self.kit, data: ty.id, count })
    }
}
