//! From a valid encoding to its fields, with the proof that they encode as it.

use super::pieces::{Piece, Writer};
use super::plan::{Cut, Variant};
use super::validate::{Child, Progress};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Local};
use crate::elaborate::derive::template::Slots;
use crate::kernel::Mode;

pub struct Decoded {
    pub slots: Slots,
    /// Each recursive field.
    pub children: Vec<Child>,
    /// That the fields, encoded, are the encoding.
    pub same: Code,
}

/// What a piece is known to be.
#[derive(Clone)]
struct Reading {
    piece: Piece,
    is_framed: Option<Code>,
    encodes: Code,
}

impl Writer<'_, '_> {
    /// `ok` says that `raw` is valid, and the block is within the variant's branch. `is_erased` is about the header.
    pub fn backward(
        &self,
        block: &mut Block,
        variant: &Variant,
        header: &[Code],
        is_erased: impl Fn(usize) -> bool,
        [raw, ok]: [&Code; 2],
    ) -> Decoded {
        let mut slots = Slots::new(header);
        variant.findings.iter().for_each(|finding| finding.assume(self.kit, block, &mut slots, ok, &is_erased));
        let (mut progress, mut ok) = (Progress::new(slots, raw), ok.clone());
        if let Some([test, rest]) = self.length_test(variant, &progress) {
            self.pass(block, &test, &rest, &mut ok);
        }
        let (mut readings, mut equations) = (vec![None; variant.steps.len()], Vec::new());
        for number in 0..variant.segments.len() {
            let segment = self.segment(block, Mode::Runtime, variant, number, &mut progress);
            let conjunction = self.conjunction(block, Mode::Ghost, &segment);
            let passed = match self.continuation(variant, &segment, &conjunction, &progress) {
                Some(rest) => self.pass(block, &self.outcome(&conjunction), &rest, &mut ok),
                None => ok.clone(),
            };
            let proofs = self.separate(block, &segment, &conjunction, &passed);
            self.adopt(variant, &segment, &proofs, &mut progress);
            for ((position, piece, _), proofs) in segment.steps.into_iter().zip(proofs) {
                let step = &variant.steps[position];
                let own = proofs.own.filter(|_| !step.is_recursive());
                let encodes =
                    own.map_or_else(Code::refl, |ok| self.read(block, step, piece.as_ref(), &ok, &mut progress.slots));
                match piece {
                    Some(piece) => readings[position] = Some(Reading { piece, is_framed: proofs.frame, encodes }),
                    None => equations.extend(step.field.is_none().then_some(encodes)),
                }
            }
        }
        let Progress { mut slots, children, .. } = progress;
        for (position, child) in children.iter().enumerate() {
            let mut own = ok.clone();
            if position + 1 < children.len() {
                let both = block.ghost(Code::call(
                    self.kit.item("__connectives", "lighter_first_parts"),
                    &self.weighed(&children[position..]),
                    [&ok],
                ));
                (own, ok) = (both.part(0), both.part(1));
            }
            let call = Code::call(self.own.parse, &child.piece.arguments, [&child.piece.raw, &own]);
            let parsed = block.bind(Mode::Runtime, self.recurse(call, child.shorter.as_ref()));
            variant.steps[child.step].field.into_iter().for_each(|slot| slots.set(slot, parsed.part(0)));
            readings[child.step].iter_mut().for_each(|reading| reading.encodes = parsed.part(1));
        }
        let same = self.glue(block, variant, &slots, &readings);
        equations.into_iter().for_each(|equation| block.rewrite(equation));
        Decoded { slots, children, same }
    }

    /// Goes past `then(test, rest)`, of which `ok` is the proof. Returns the proof of the test.
    fn pass(&self, block: &mut Block, test: &Code, rest: &Code, ok: &mut Code) -> Code {
        let halves = block.unpack(self.kit.connective("then_parts", [test, rest, ok]), Local::several(2));
        *ok = halves[1].clone();
        halves[0].clone()
    }

    fn glue(&self, block: &mut Block, variant: &Variant, slots: &Slots, readings: &[Option<Reading>]) -> Code {
        let chain = self.chain(block, Mode::Ghost, variant, slots);
        variant.stored().rfold(Code::refl(), |back, (position, stored)| {
            let (Some(link), Some(Reading { piece, is_framed, encodes })) =
                (&chain.links[position], &readings[position])
            else {
                return back;
            };
            let Some(rest) = link.rest.as_ref().filter(|_| stored.cut != Cut::Rest) else { return encodes.clone() };
            block.ghost(match is_framed {
                Some(ok) => self.raw.frame("glue", [&piece.from, &piece.cut, &link.encoded, rest, encodes, &back, ok]),
                None => self.raw.call("glue", [&piece.from, &piece.cut, &link.encoded, rest, encodes, &back]),
            })
        })
    }
}
