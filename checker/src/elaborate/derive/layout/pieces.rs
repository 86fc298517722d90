//! One field at a time: cutting its piece off an encoding, and joining it to the rest.

use super::members::Raw;
use super::plan::{Cut, Form, Plan, Selector, Size, Step, Stored, Variant};
use super::unrolled;
use super::variant::base;
use crate::derivation::Codec;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Arm, Code, Local};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::Slots;
use crate::kernel::{GlobalId, Mode, Subject};

/// Writes the functions of one plan.
#[derive(Clone, Copy)]
pub struct Writer<'w, 's> {
    pub kit: &'w Kit<'s>,
    pub raw: Raw<'w, 's>,
    pub plan: &'w Plan,
    /// The codec of the recursive fields.
    pub own: &'w Codec,
    /// Takes the header to the number of the constructor, if the index gives it.
    pub chooser: Option<GlobalId>,
}

/// A field's piece of an encoding.
#[derive(Clone)]
pub struct Piece {
    /// The field's codec's.
    pub arguments: Vec<Code>,
    /// The encoding from this piece on.
    pub from: Code,
    /// What the cut takes: a size, or the byte order of a prefix.
    pub cut: Code,
    /// The test that a prefix does not lie.
    pub frame: Option<Code>,
    pub raw: Code,
}

/// A field's encoding, among those of the fields after it.
#[derive(Clone)]
pub struct Link {
    pub arguments: Vec<Code>,
    pub value: Code,
    pub encoded: Code,
    /// Absent for the last.
    pub rest: Option<Code>,
}

/// The links of a variant, by step.
pub struct Chain {
    pub links: Vec<Option<Link>>,
    pub whole: Code,
}

/// The body with that number. If there is none, `otherwise` is given the excess.
pub fn by_number(kit: &Kit, number: &Code, bodies: Vec<Code>, otherwise: impl FnOnce(&Code) -> Code) -> Code {
    let fewer = Local::several(bodies.len());
    let scrutinees: Vec<Code> = [number.clone()].into_iter().chain(fewer.iter().map(Local::code)).collect();
    let last = otherwise(&scrutinees[bodies.len()]);
    bodies.into_iter().zip(fewer).zip(scrutinees).rfold(last, |rest, ((body, fewer), scrutinee)| {
        let arms = vec![
            Arm { constructor: 0, fields: Vec::new(), body },
            Arm { constructor: 1, fields: vec![fewer], body: rest },
        ];
        scrutinee.cases(Subject::Data(kit.nat), arms, None)
    })
}

impl Writer<'_, '_> {
    pub fn codec<'a>(&'a self, stored: &'a Stored) -> &'a Codec {
        stored.usage.codec.as_ref().unwrap_or(self.own)
    }

    pub fn value(&self, step: &Step, slots: &Slots) -> Code {
        step.field.map_or_else(|| Code::tuple(Vec::new()), |slot| slots.get(slot))
    }

    /// The size of the piece at the front of `from`.
    pub fn size(&self, stored: &Stored, slots: &Slots, arguments: &[Code], from: &Code) -> Code {
        match &stored.usage.size {
            Size::Fixed { size, .. } => self.kit.number(if self.raw.is_flat() { size.clone() } else { base(size) }),
            Size::Computed { size, .. } => slots.fill(size),
            Size::Measured { left, .. } => self.raw.call("size_before", [from, &Code::call(*left, arguments, [from])]),
            Size::Open { .. } => self.raw.length(from),
        }
    }

    /// Takes a piece off `from`, which is left with what follows.
    pub fn cut(
        &self,
        block: &mut Block,
        mode: Mode,
        (stored, cut): (&Stored, Cut),
        slots: &Slots,
        from: &mut Code,
    ) -> Piece {
        let (arguments, before) = (slots.fill_all(&stored.usage.arguments), from.clone());
        let (cut, size, frame) = match (cut, &stored.usage.size) {
            (Cut::Rest, _) => {
                return Piece { arguments, from: before.clone(), cut: Code::refl(), frame: None, raw: before };
            }
            (Cut::Framed, _) => {
                let order = self.raw.big_endian();
                let [start, size] =
                    ["start", "size"].map(|name| block.bind(mode, self.raw.frame(name, [from, &order])));
                *from = block.bind(mode, self.raw.call("tail", [from, &start]));
                (order, size.clone(), Some(self.raw.frame("fits", [&before, &start, &size])))
            }
            (Cut::Sized, size) => {
                let code = self.size(stored, slots, &arguments, from);
                let code = if matches!(size, Size::Fixed { .. }) { code } else { block.bind(mode, code) };
                (code.clone(), code, None)
            }
        };
        let [raw, tail] = ["head", "tail"].map(|half| block.bind(mode, self.raw.call(half, [from, &size])));
        *from = tail;
        Piece { arguments, from: before, cut, frame, raw }
    }

    pub fn is_valid(&self, stored: &Stored, piece: &Piece) -> Code {
        Code::call(self.codec(stored).valid, &piece.arguments, [&piece.raw])
    }

    /// A recursive call on a piece that `shorter` proves shorter than the whole, if that is why it ends.
    pub fn recurse(&self, call: Code, shorter: Option<&Code>) -> Code {
        shorter.map_or(call.clone(), |shorter| call.descending(self.kit.item("nat", "lt"), shorter))
    }

    /// Encodes the fields, from the last to the first.
    pub fn chain(&self, block: &mut Block, mode: Mode, variant: &Variant, slots: &Slots) -> Chain {
        let (mut links, mut rest) = (vec![None; variant.steps.len()], None::<Code>);
        for (position, stored) in variant.stored().rev() {
            let (arguments, value) =
                (slots.fill_all(&stored.usage.arguments), self.value(&variant.steps[position], slots));
            let encoded = block.bind(mode, Code::call(self.codec(stored).encode, &arguments, [&value]));
            let joined = rest
                .as_ref()
                .map_or(encoded.clone(), |rest| block.bind(mode, self.join(stored, slots, &encoded, rest)));
            links[position] = Some(Link { arguments, value, encoded, rest: rest.replace(joined) });
        }
        Chain { links, whole: rest.unwrap_or_else(Code::refl) }
    }

    pub fn join(&self, stored: &Stored, slots: &Slots, encoded: &Code, rest: &Code) -> Code {
        match stored.cut {
            Cut::Framed => self.raw.frame("join", [encoded, &self.raw.big_endian(), rest]),
            _ if self.raw.is_flat() => self.raw.call("join", [encoded, rest]),
            _ => self.raw.call("join", [encoded, &self.size(stored, slots, &[], rest), rest]),
        }
    }

    /// The number of the constructor that the index gives, if it gives one.
    pub fn select_by_index(&self, header: &[Code]) -> Option<Code> {
        Some(Code::call(self.chooser?, header, []))
    }

    /// The number of the constructor of an encoding with this length.
    pub fn select_by_length(&self, length: &Code) -> Code {
        let mut order: Vec<usize> = (0..self.plan.variants.len()).collect();
        order.sort_by_key(|constructor| &self.plan.variants[*constructor].size.least);
        let longest = self.kit.number(order.pop().unwrap_or_default());
        order.into_iter().rfold(longest, |otherwise, constructor| {
            let size = self.kit.number(self.plan.variants[constructor].size.least.clone());
            self.kit.connective("pick", [length, &size, &self.kit.number(constructor), &otherwise])
        })
    }

    /// The number of the constructor. It is absent if there is no choice.
    pub fn select(&self, header: &[Code], raw: &Code) -> Option<Code> {
        match self.plan.selector {
            Selector::Only => None,
            Selector::Index => self.select_by_index(header),
            Selector::Length => Some(self.select_by_length(&self.raw.length(raw))),
            Selector::Tag(_) if !self.raw.is_flat() => {
                Some(self.raw.call("head", [raw, &self.kit.number(base(&self.plan.variants.len().into()))]))
            }
            Selector::Tag(bytes) => {
                let (bytes, order) = (self.kit.number(bytes), self.raw.big_endian());
                Some(self.kit.call("__numbers", "number", [&self.raw.call("head", [raw, &bytes]), &bytes, &order]))
            }
        }
    }

    /// The body for the variant with that number. The last also takes every larger one, and refuses it by its tag.
    /// `body` is also given the header, with whatever was bound on the way.
    pub fn dispatch(
        &self,
        header: &[Code],
        number: Option<Code>,
        none: Code,
        body: impl Fn(usize, &Variant, &[Code]) -> Code,
    ) -> Code {
        let body = |index: usize, header: &[Code]| body(index, &self.plan.variants[index], header);
        if let Form::Computed { choice, .. } = &self.plan.form {
            return choice.code(header, &body);
        }
        let mut bodies: Vec<Code> = (0..self.plan.variants.len()).map(|index| body(index, header)).collect();
        let last = bodies.pop().unwrap_or(none);
        match number {
            Some(number) => by_number(self.kit, &number, bodies, |_| last),
            None => last,
        }
    }

    /// The slots of a variant whose fields are known.
    pub fn with_fields(&self, variant: &Variant, header: &[Code], fields: &[Code]) -> Slots {
        let mut slots = Slots::new(header);
        variant.fields.clone().zip(fields).for_each(|(slot, field)| slots.set(slot, field.clone()));
        for (slot, index) in variant.indices.iter().filter(|(slot, _)| *slot >= header.len()) {
            slots.set(*slot, slots.fill(index));
        }
        variant.findings.iter().for_each(|finding| finding.recall(&mut slots));
        slots
    }

    /// A match on a value of the type.
    pub fn each_variant(&self, header: &[Code], x: &Code, body: impl Fn(usize, &Variant, &Slots) -> Code) -> Code {
        let arm = |(constructor, variant): (usize, &Variant)| {
            let fields = Local::several(variant.fields.len());
            let slots = self.with_fields(variant, header, &fields.iter().map(Local::code).collect::<Vec<_>>());
            Arm { constructor, body: body(constructor, variant, &slots), fields }
        };
        match self.plan.form {
            Form::Built(subject) => x.cases(subject, self.plan.variants.iter().enumerate().map(arm).collect(), None),
            Form::Unrolled => {
                let Arm { fields, body, .. } = arm((0, &self.plan.variants[0]));
                unrolled::take_apart(self.kit, x, &fields, body)
            }
            Form::Computed { .. } => self.dispatch(header, None, Code::refl(), |outcome, variant, header| {
                body(outcome, variant, &self.with_fields(variant, header, std::slice::from_ref(x)))
            }),
        }
    }
}
