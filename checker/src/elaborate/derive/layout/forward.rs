//! From the fields to their encoding: each piece that is cut from it is the one that was joined to it.

use super::pieces::{Chain, Link, Piece, Writer};
use super::plan::{Action, Cut, Selector, Size, Stored, Variant};
use super::validate::{Progress, Tests};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Parameter};
use crate::elaborate::derive::template::Slots;
use crate::kernel::Mode;

/// A variant's fields, and an encoding that is equal to theirs.
pub struct Encoded<'a> {
    pub constructor: usize,
    pub variant: &'a Variant,
    pub slots: &'a Slots,
    pub raw: &'a Code,
    pub at: &'a Code,
    /// What is being proved.
    pub goal: Code,
}

/// What is known of a piece that was cut.
pub struct Found {
    /// That it is the field's encoding.
    pub at: Code,
    pub is_framed: Option<Code>,
}

impl Writer<'_, '_> {
    /// `at` says that `piece.from` is the link's encoding and then `rest`.
    /// It is left saying that what follows the piece is `rest`.
    pub fn find(
        &self,
        block: &mut Block,
        stored: &Stored,
        piece: &Piece,
        link: &Link,
        rest: Option<&Code>,
        at: &mut Code,
    ) -> Found {
        let Some(rest) = rest else { return Found { at: at.clone(), is_framed: None } };
        if stored.cut == Cut::Framed {
            let parts = block.ghost(self.raw.frame("parts", [&piece.from, &piece.cut, &link.encoded, rest, at]));
            *at = parts.part(1);
            return Found { at: parts.part(0), is_framed: Some(parts.part(2)) };
        }
        let fits = block.ghost(match &stored.usage.size {
            Size::Measured { left, skips, .. } => {
                let counted = Code::call(*skips, &link.arguments, [&link.value, rest, &piece.from, at]);
                let left = Code::call(*left, &link.arguments, [&piece.from]);
                self.raw.call("size_is", [&piece.from, &left, &link.encoded, rest, at, &counted])
            }
            _ => self.fits(stored, link),
        });
        let [head, tail] = ["head_is", "tail_is"]
            .map(|half| block.ghost(self.raw.call(half, [&piece.from, &piece.cut, &link.encoded, rest, at, &fits])));
        *at = tail;
        Found { at: head, is_framed: None }
    }

    /// The proof that what is read from a valid piece is the field. The proof of validity becomes a variable, as the
    /// field could not be replaced by a term that mentions it.
    pub fn read_is(
        &self,
        block: &mut Block,
        goal: &Code,
        (stored, piece, link): (&Stored, &Piece, &Link),
        at: &Code,
    ) -> (Code, Code) {
        let (codec, test) = (self.codec(stored), self.is_valid(stored, piece));
        let accepted = Code::call(codec.accepts, &link.arguments, [&link.value, &piece.raw, at]);
        let ok = Parameter::new("ok", &self.kit.holds(&test));
        let (variable, assuming, goal) = (ok.code(), self.kit.item("__connectives", "assuming"), goal.clone());
        block.around(move |rest| Code::call(assuming, &[], [&goal, &test, &accepted, &Code::lambda(vec![ok], rest)]));
        (block.ghost(Code::call(codec.inverts, &link.arguments, [&link.value, &piece.raw, at, &variable])), variable)
    }

    /// The equation that says which constructor the encoding has, unless that computes.
    fn selected(
        &self,
        block: &mut Block,
        encoded: &Encoded,
        chain: &Chain,
        tag: Option<(&Piece, &Code)>,
    ) -> Option<Code> {
        match (self.plan.selector, tag) {
            (Selector::Tag(bytes), Some((piece, at))) => Some(self.tag_is(encoded.constructor, bytes, piece, at)),
            (Selector::Length, _) => {
                Some(self.length_selects(encoded.variant, encoded.raw, &self.length_fits(block, encoded, chain)))
            }
            _ => None,
        }
    }

    /// The equation that gives the variant's number, from the proof that `raw` has its length.
    pub fn length_selects(&self, variant: &Variant, raw: &Code, fits: &Code) -> Code {
        let (kit, nat) = (self.kit, self.kit.nat_type());
        let (size, length) = (kit.number(variant.size.least.clone()), self.raw.length(raw));
        let (lemma, known) = match variant.size.is_exact {
            true => ("length_is", size.clone()),
            false => ("length_exceeds", kit.call("nat", "add", [&kit.call("nat", "sub", [&length, &size]), &size])),
        };
        let select = Code::closure(&nat, |length| self.select_by_length(length));
        kit.call("logic", "cong", [&nat, &nat, &length, &known, &select, &self.raw.call(lemma, [raw, &size, fits])])
    }

    pub fn tag_is(&self, constructor: usize, bytes: usize, piece: &Piece, at: &Code) -> Code {
        let [tag, bytes, count] = [constructor, bytes, self.plan.variants.len()].map(|number| self.kit.number(number));
        let arguments = [&tag, &bytes, &self.raw.big_endian(), &piece.raw, at, &count, &Code::refl(), &Code::refl()];
        if self.raw.is_flat() { self.kit.call("__numbers", "number_is", arguments) } else { at.clone() }
    }

    /// That the encoding has the length which every one of the variant has.
    fn length_fits(&self, block: &mut Block, encoded: &Encoded, chain: &Chain) -> Code {
        let (size, fits) =
            (&encoded.variant.size, self.bounds(block, encoded.variant, encoded.slots, chain, false).proof);
        let (least, is_exact) = (self.kit.number(size.least.clone()), self.kit.truth(size.is_exact));
        self.raw.call("within_is", [encoded.raw, &chain.whole, &least, &is_exact, encoded.at, &fits])
    }

    /// Proves that the encoding is valid.
    pub fn accepted(&self, encoded: &Encoded) -> Code {
        let (kit, Encoded { variant, slots, raw, .. }, mut block) = (self.kit, encoded, Block::default());
        let (goal, chain) = (block.ghost(encoded.goal.clone()), self.chain(&mut block, Mode::Ghost, variant, slots));
        let (mut progress, mut at) = (Progress::new((*slots).clone(), raw), encoded.at.clone());
        // Each test that has something after it, that something, and the proof of the test.
        let mut passed = Vec::new();
        if let Some([test, rest]) = self.length_test(variant, &progress) {
            passed.push([test, rest, self.length_fits(&mut block, encoded, &chain)]);
        }
        let (mut last, mut tag, mut shorter, mut children) = (Code::refl(), None, None, Vec::new());
        for number in 0..variant.segments.len() {
            let segment = self.segment(&mut block, Mode::Ghost, variant, number, &mut progress);
            let mut proofs = Vec::new();
            for (position, piece, _) in &segment.steps {
                let step = &variant.steps[*position];
                let (Action::Store(stored), Some(piece), Some(link)) = (&step.action, piece, &chain.links[*position])
                else {
                    let proof = step.field.map_or_else(Code::refl, |slot| slots.get(slot));
                    let own = if let Action::Decide(it) = &step.action {
                        Some(it.condition.complete(kit, slots, &proof))
                    } else {
                        None
                    };
                    proofs.push(Tests { frame: None, own });
                    continue;
                };
                let found = self.find(&mut block, stored, piece, link, link.rest.as_ref(), &mut at);
                let is_shorter = self.descend(&mut block, encoded, (stored, link), &mut shorter);
                let mut own =
                    Some(Code::call(self.codec(stored).accepts, &link.arguments, [&link.value, &piece.raw, &found.at]));
                if step.is_recursive() {
                    children.extend(own.take().map(|accepted| block.ghost(accepted)));
                    own = is_shorter
                        .map(|proof| self.raw.call("shorter_is", [&piece.raw, &link.encoded, raw, &found.at, &proof]));
                } else if step.is_needed {
                    let (same, ok) = self.read_is(&mut block, &goal, (stored, piece, link), &found.at);
                    block.rewrite(same);
                    own = Some(ok);
                }
                tag.get_or_insert((piece.clone(), found.at));
                proofs.push(Tests { frame: found.is_framed, own });
            }
            let conjunction = self.conjunction(&mut block, Mode::Ghost, &segment);
            let (test, proof) = (self.outcome(&conjunction), self.combine(&conjunction, &proofs));
            match self.continuation(variant, &segment, &conjunction, &progress) {
                Some(rest) => passed.push([test, rest, proof]),
                None => last = proof,
            }
            self.adopt(variant, &segment, &proofs, &mut progress);
        }
        let holds = kit.item("__connectives", "lighter_first_holds");
        let both = |(_, rest), (position, first)| {
            (position, Code::call(holds, &self.weighed(&progress.children[position..]), [&first, &rest]))
        };
        let last = children.into_iter().enumerate().rev().reduce(both).map_or(last, |(_, proof)| proof);
        let proof = passed
            .iter()
            .rfold(last, |second, [test, rest, first]| kit.connective("then_holds", [test, rest, first, &second]));
        match self.selected(&mut block, encoded, &chain, tag.as_ref().map(|(piece, at)| (piece, at))) {
            // Checking is slower under an equation, so the proof comes before it.
            Some(selected) => {
                let proof = block.ghost(proof);
                block.finish(selected.rewrites(proof))
            }
            None => block.finish(proof),
        }
    }

    /// The proof that a field's encoding is shorter than the whole. `rest` carries that of what is left.
    fn descend(
        &self,
        block: &mut Block,
        encoded: &Encoded,
        (stored, link): (&Stored, &Link),
        rest: &mut Option<Code>,
    ) -> Option<Code> {
        (self.plan.descends_by_length() && encoded.variant.is_recursive()).then_some(())?;
        let Some(after) = &link.rest else { return rest.clone() };
        let (whole, order, is_framed) = (encoded.raw, self.raw.big_endian(), stored.cut == Cut::Framed);
        let Some(before) = rest.take() else {
            *rest = Some(block.ghost(match is_framed {
                true => self.raw.frame("rest_is_shorter", [whole, &order, &link.encoded, after, encoded.at]),
                false => {
                    let filled = self.loosened(
                        &link.encoded,
                        &self.piece_bounds(stored, encoded.slots, link, false),
                        &1u8.into(),
                    );
                    self.raw.call("rest_is_shorter", [whole, &link.encoded, after, encoded.at, &filled])
                }
            }));
            return None;
        };
        let parts = block.ghost(match is_framed {
            true => self.raw.frame("parts_are_shorter", [whole, &order, &link.encoded, after, &before]),
            false => self.raw.call("parts_are_shorter", [whole, &link.encoded, after, &before]),
        });
        *rest = Some(parts.part(1));
        Some(parts.part(0))
    }

    /// Proves a goal that holds by computation once each field is what is read from the encoding.
    pub fn inverted(&self, encoded: &Encoded) -> Code {
        let (Encoded { variant, slots, .. }, mut block) = (encoded, Block::default());
        let (goal, chain) = (block.ghost(encoded.goal.clone()), self.chain(&mut block, Mode::Ghost, variant, slots));
        let (mut from, mut at, mut tag, mut later) = (encoded.raw.clone(), encoded.at.clone(), None, Vec::new());
        for (position, stored) in variant.stored() {
            let (step, Some(link)) = (&variant.steps[position], &chain.links[position]) else { continue };
            let piece = self.cut(&mut block, Mode::Ghost, (stored, stored.cut), slots, &mut from);
            let found = self.find(&mut block, stored, &piece, link, link.rest.as_ref(), &mut at);
            if step.field.is_some() {
                let (same, _) = self.read_is(&mut block, &goal, (stored, &piece, link), &found.at);
                if step.is_needed { block.rewrite(same) } else { later.push(same) }
            }
            tag.get_or_insert((piece, found.at));
        }
        let selected = self.selected(&mut block, encoded, &chain, tag.as_ref().map(|(piece, at)| (piece, at)));
        let selected = selected.map(|selected| block.ghost(selected));
        later.into_iter().chain(selected).for_each(|equation| block.rewrite(equation));
        block.finish(Code::refl())
    }
}
