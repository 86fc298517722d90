//! Where every pattern of bytes is valid, a test of the length stands in for the whole validator.

use super::members::{Bodies, Members};
use super::pieces::Writer;
use super::plan::{Selector, Size, Variant};
use super::validate::{Progress, Tests};
use crate::derivation::{Codec, Extent};
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Arm, Code, Local, Parameter, codes};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::Slots;
use crate::kernel::{GlobalId, Mode, Subject, Term};

/// A codec with the test of the length for its validator.
struct Shortcut<'a, 'w, 's> {
    writer: &'a Writer<'w, 's>,
    inner: &'a Codec,
    /// Under the header.
    size: &'a Term,
    /// Proves the inner validator from the length.
    fills: GlobalId,
}

impl Bodies for Shortcut<'_, '_, '_> {
    fn valid(&self, header: &[Code], raw: &Code) -> Code {
        self.writer.raw.within(raw, &Code::under(self.size, header), true)
    }

    fn encode(&self, header: &[Code], x: &Code) -> Code {
        Code::call(self.inner.encode, header, [x])
    }

    fn parse(&self, header: &[Parameter], raw: &Code, ok: &Code) -> Code {
        let header = codes(header);
        Code::call(self.inner.parse, &header, [raw, &Code::call(self.fills, &header, [raw, ok])])
    }

    fn bound(&self, header: &[Code], x: &Code) -> Code {
        Code::call(self.inner.bound, header, [x])
    }

    fn accepts(&self, header: &[Code], x: &Code, _: &Code, at: &Code) -> Code {
        at.rewrites(self.bound(header, x))
    }

    fn inverts(&self, header: &[Code], x: &Code, raw: &Code, at: &Code, ok: &Code) -> Code {
        Code::call(self.inner.inverts, header, [x, raw, at, &Code::call(self.fills, header, [raw, ok])])
    }

    fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code {
        match self.writer.plan.is_recursive() {
            true => self
                .writer
                .kit
                .fault("wrong_length", [place, &Code::under(self.size, header), &self.writer.raw.length(raw)]),
            false => Code::call(self.inner.explain, header, [raw, place]),
        }
    }
}

impl Writer<'_, '_> {
    /// The codec with the quickest validator.
    pub fn shortcut(&self, members: &Members, inner: Codec) -> Derived<Codec> {
        let Extent::Known { size, is_total: true } = &inner.extent else { return Ok(inner) };
        let (fills, raw) = (self.kit.reserve(), members.encoding());
        members.define(fills, "fills", |header| {
            let fits = Parameter::new(
                "fits",
                &self.kit.holds(&self.raw.within(&raw.code(), &Code::under(size, header), true)),
            );
            let body = self.filled(header, &raw.code(), &fits.code(), fills);
            Function::new(vec![raw.clone(), fits], members.is_valid(header, &raw.code()), body)
        })?;
        let outer = Members::new(
            self.raw,
            members.name.clone(),
            members.header.clone(),
            members.ty.clone(),
            inner.extent.clone(),
        );
        outer.define_all(&Shortcut { writer: self, inner: &inner, size, fills })
    }

    /// There is one variant, or else they are those of a vector, whose index is 0 or a successor.
    fn filled(&self, header: &[Code], raw: &Code, fits: &Code, fills: GlobalId) -> Code {
        let mut variants: Vec<&Variant> = self.plan.variants.iter().collect();
        variants.sort_by_key(|variant| variant.is_recursive());
        let Some((index, _)) = variants[0].indices.first() else {
            return self.variant_filled(variants[0], Slots::new(header), [raw, fits], fills);
        };
        let arm = |(successors, variant): (usize, &Variant)| {
            let (fields, mut slots) = (Local::several(successors), Slots::new(header));
            for field in &fields {
                variant.findings.iter().for_each(|finding| finding.adopt(&mut slots, &[field.code()]));
            }
            Arm { constructor: successors, fields, body: self.variant_filled(variant, slots, [raw, fits], fills) }
        };
        header[*index].cases(Subject::Data(self.kit.nat), variants.into_iter().enumerate().map(arm).collect(), None)
    }

    fn variant_filled(&self, variant: &Variant, slots: Slots, [raw, fits]: [&Code; 2], fills: GlobalId) -> Code {
        let (kit, mut block, mut progress) = (self.kit, Block::default(), Progress::new(slots, raw));
        let length_test = self.length_test(variant, &progress);
        let segment = self.segment(&mut block, Mode::Ghost, variant, 0, &mut progress);
        let pieces: Vec<_> = variant
            .stored()
            .zip(&segment.steps)
            .filter_map(|((_, stored), (_, piece, _))| Some((stored, piece.as_ref()?)))
            .collect();
        // The size of each piece and all that follow it, from the last to the first.
        let mut sizes: Vec<Code> = Vec::new();
        for (stored, piece) in pieces.iter().rev() {
            let own = match (&stored.usage.codec, &self.plan.size) {
                (None, Size::Computed { size, .. }) => Slots::new(&piece.arguments).fill(size),
                (None, size) => kit.number(size.bounds().least),
                _ => self.size(stored, &progress.slots, &piece.arguments, &piece.from),
            };
            sizes.push(block.ghost(sizes.last().map_or(own.clone(), |rest| kit.call("nat", "add", [rest, &own]))));
        }
        let (whole, mut rest, mut proofs, mut child) =
            (sizes.pop().unwrap_or_else(Code::refl), fits.clone(), Vec::new(), None);
        for (stored, piece) in pieces {
            let mut own = rest.clone();
            if let Some(other) = sizes.pop() {
                let parts = block.ghost(self.raw.call("parts_fit", [&piece.from, &piece.cut, &other, &rest]));
                (own, rest) = (parts.part(0), parts.part(1));
            }
            child = stored.usage.codec.is_none().then(|| Code::call(fills, &piece.arguments, [&piece.raw, &own]));
            proofs.push(Tests { frame: None, own: child.is_none().then_some(own) });
        }
        let conjunction = self.conjunction(&mut block, Mode::Ghost, &segment);
        let mut proof = self.combine(&conjunction, &proofs);
        if let Some((rest, child)) = self.continuation(variant, &segment, &conjunction, &progress).zip(child) {
            proof = kit.connective("then_holds", [&self.outcome(&conjunction), &rest, &proof, &child]);
        }
        let least = kit.number(variant.size.least.clone());
        let long_enough = match variant.size.is_exact {
            true => fits.clone(),
            false => self.raw.call("loosen", [raw, &whole, &kit.truth(true), &least, fits, &Code::refl()]),
        };
        if let Some([test, rest]) = length_test {
            proof = kit.connective("then_holds", [&test, &rest, &long_enough, &proof]);
        }
        if self.plan.selector == Selector::Length {
            let known = block.ghost(proof);
            proof = self.length_selects(variant, raw, &long_enough).rewrites(known);
        }
        block.finish(proof)
    }
}
