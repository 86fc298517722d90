//! The codec of a type that is stored field by field.

use super::Planner;
use super::forward::Encoded;
use super::members::{Bodies, Members};
use super::pieces::Writer;
use super::plan::{Form, Plan, Size, Variant};
use super::unrolled;
use crate::derivation::{Codec, Extent};
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Parameter, codes};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::Slots;
use crate::kernel::{GlobalId, Mode, Subject};

impl<'k, 's> Planner<'k, 's> {
    pub fn members(&self, plan: &Plan) -> Members<'k, 's> {
        let parameters = Parameter::open(&plan.header, &[]);
        let (header, slots) = (Parameter::telescope(&parameters, 0), Slots::new(&codes(&parameters)));
        let extent = match plan.size.clone() {
            Size::Fixed { size, is_total } => self.fixed(size, is_total),
            Size::Computed { size, is_total, .. } => {
                Extent::Known { size: slots.fill(&size).close(header.len()), is_total }
            }
            Size::Measured { least, left, skips } => Extent::Measured { least, left, skips },
            Size::Open { least } => Extent::Open { least },
        };
        let ty = slots.fill(&plan.ty).close(header.len());
        let is_proof = matches!(plan.form, Form::Computed { is_proof: true, .. });
        Members { is_proof, ..Members::new(self.raw(), plan.name.clone(), header, ty, extent) }
    }

    /// Defines the function from the header to the constructor's number, if the index gives that.
    pub fn chooser(&self, plan: &Plan, members: &Members) -> Derived<Option<GlobalId>> {
        let (Some(decision), Some(variant)) = (&plan.by_index, plan.variants.first()) else { return Ok(None) };
        let id = self.kit.reserve();
        members.define_sparing(id, "choose", |header| {
            let indices: Vec<Code> = variant.indices.iter().map(|(slot, _)| header[*slot].code()).collect();
            Function::new(Vec::new(), self.kit.nat_type(), decision.code(self.kit, &indices))
        })?;
        Ok(Some(id))
    }

    pub fn structural(&self, plan: &Plan) -> Derived<Codec> {
        let members = self.members(plan);
        let chooser = self.chooser(plan, &members)?;
        let writer = Writer { kit: self.kit, raw: self.raw(), plan, own: &members.codec, chooser };
        let codec = members.define_all(&writer)?;
        writer.define_measuring(&members, |_, _, proof| proof)?;
        Ok(Codec { finders: self.finders(&writer), ..writer.shortcut(&members, codec)? })
    }
}

impl Writer<'_, '_> {
    /// Defines `left` and `skips`, if the codec has them. `unfold` wraps the proof for one constructor.
    pub fn define_measuring(&self, members: &Members, unfold: impl Fn(usize, &Slots, Code) -> Code) -> Derived<()> {
        let Extent::Measured { left, skips, .. } = members.codec.extent else { return Ok(()) };
        let (nat, raw) = (self.kit.nat_type(), members.encoding());
        members.define_sparing(left, "left", |header| {
            Function::new(vec![raw.clone()], nat.clone(), self.left(&codes(header), &raw.code(), left))
        })?;
        members.define(skips, "skips", |header| {
            let (x, beyond) = (members.value(header), members.encoding());
            let joined =
                self.raw.call("join", [&Code::call(members.codec.encode, header, [&x.code()]), &beyond.code()]);
            let at = Parameter::new("at", &self.raw.same(&raw.code(), &joined));
            let goal = Code::equation(&nat, &Code::call(left, header, [&raw.code()]), &self.raw.length(&beyond.code()));
            let body = self.each_variant(header, &x.code(), |constructor, variant, slots| {
                let encoded =
                    Encoded { constructor, variant, slots, raw: &raw.code(), at: &at.code(), goal: goal.clone() };
                unfold(constructor, slots, self.skipped(&encoded, &beyond.code(), [left, skips]))
            });
            Function::new(vec![x, beyond, raw.clone(), at], goal, body)
        })
    }

    pub fn encoded(&self, variant: &Variant, slots: &Slots) -> Code {
        let mut block = Block::default();
        let chain = self.chain(&mut block, Mode::Runtime, variant, slots);
        block.finish(chain.whole)
    }
}

impl Bodies for Writer<'_, '_> {
    fn valid(&self, header: &[Code], raw: &Code) -> Code {
        Writer::valid(self, header, raw)
    }

    fn encode(&self, header: &[Code], x: &Code) -> Code {
        self.each_variant(header, x, |_, variant, slots| self.encoded(variant, slots))
    }

    fn parse(&self, parameters: &[Parameter], raw: &Code, ok: &Code) -> Code {
        let header = codes(parameters);
        self.dispatch(&header, self.select(&header, raw), ok.absurd(), |constructor, variant, header| {
            let mut block = Block::default();
            let decoded =
                self.backward(&mut block, variant, header, |slot| parameters[slot].mode.is_ghost(), [raw, ok]);
            let fields = decoded.slots.range(variant.fields.clone());
            let value = match self.plan.form {
                Form::Built(Subject::Data(data)) => {
                    self.kit.construct(data, constructor, &decoded.slots.fill_all(&self.plan.parameters), &fields)
                }
                Form::Built(_) => Code::tuple(fields),
                Form::Unrolled => unrolled::build(self.kit, &decoded.slots.fill(&self.plan.parameters[0]), &fields),
                Form::Computed { .. } => decoded.slots.get(variant.fields.start),
            };
            block.finish(Code::pair(&value, &decoded.same))
        })
    }

    fn bound(&self, header: &[Code], x: &Code) -> Code {
        self.each_variant(header, x, |_, variant, slots| Writer::bound(self, variant, slots))
    }

    fn accepts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code) -> Code {
        let goal = self.kit.holds(&Code::call(self.own.valid, header, [raw]));
        self.each_variant(header, x, |constructor, variant, slots| {
            self.accepted(&Encoded { constructor, variant, slots, raw, at, goal: goal.clone() })
        })
    }

    fn inverts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code, ok: &Code) -> Code {
        let goal = Code::equation(
            &Slots::new(header).fill(&self.plan.ty),
            &Code::call(self.own.parse, header, [raw, ok]).part(0),
            x,
        );
        self.each_variant(header, x, |constructor, variant, slots| {
            self.inverted(&Encoded { constructor, variant, slots, raw, at, goal: goal.clone() })
        })
    }

    fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code {
        Writer::explain(self, header, raw, place)
    }

    fn measure(&self, raw: &Code) -> Option<Code> {
        self.plan.descends_by_length().then(|| self.raw.length(raw))
    }
}
