//! The size of an encoding: what is proved of it beforehand, and finding where one ends among other bytes.

use super::forward::Encoded;
use super::pieces::{Chain, Link, Piece, Writer};
use super::plan::{Action, Cut, Selector, Size, Step, Stored, Variant};
use super::variant::{PREFIX, base};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::Code;
use crate::elaborate::derive::template::Slots;
use crate::kernel::{GlobalId, Mode};
use num_bigint::BigUint;

/// A proof of `within(raw, size, is_exact)`.
pub struct Within {
    pub proof: Code,
    size: Amount,
    is_exact: bool,
}

#[derive(Clone)]
enum Amount {
    Literal(BigUint),
    Computed(Code),
}

/// Where a piece that is not known to be the last is cut.
fn among_others(stored: &Stored) -> Cut {
    if stored.cut == Cut::Rest { Cut::Sized } else { stored.cut }
}

/// Whether the size of a later piece depends on this step's field.
fn gives_a_size(variant: &Variant, position: usize) -> bool {
    let needs =
        |later: usize| variant.steps[position].field.is_some_and(|slot| variant.steps[later].needs.contains(&slot));
    variant.steps[position].is_needed
        && (position + 1..variant.steps.len())
            .any(|later| needs(later) && (variant.steps[later].stored().is_some() || gives_a_size(variant, later)))
}

impl Writer<'_, '_> {
    fn amount(&self, amount: &Amount) -> Code {
        match amount {
            Amount::Literal(number) => self.kit.number(number.clone()),
            Amount::Computed(code) => code.clone(),
        }
    }

    /// `within(raw, size, false)`, or in a packed layout that the number is below `size`.
    pub fn loosened(&self, raw: &Code, known: &Within, size: &BigUint) -> Code {
        let (old, is_exact) = (self.amount(&known.size), self.kit.truth(known.is_exact));
        self.raw.call("loosen", [raw, &old, &is_exact, &self.kit.number(size.clone()), &known.proof, &Code::refl()])
    }

    /// That a field's encoding has the size at which it is cut, which its codec's arguments give.
    pub fn fits(&self, stored: &Stored, link: &Link) -> Code {
        let proof = Code::call(self.codec(stored).bound, &link.arguments, [&link.value]);
        match &stored.usage.size {
            Size::Fixed { size, .. } if !self.raw.is_flat() && base(size) != *size => self.loosened(
                &link.encoded,
                &Within { proof, size: Amount::Literal(size.clone()), is_exact: true },
                &base(size),
            ),
            _ => proof,
        }
    }

    /// What is known of the size of one field. Unless it is to be `symbolic`, that is in literals.
    pub fn piece_bounds(&self, stored: &Stored, slots: &Slots, link: &Link, symbolic: bool) -> Within {
        let (proof, literal) = (self.fits(stored, link), |size: &BigUint| Amount::Literal(size.clone()));
        match (&stored.usage.size, &self.plan.size) {
            (_, Size::Computed { size, .. }) if stored.usage.codec.is_none() && symbolic => {
                Within { proof, size: Amount::Computed(Slots::new(&link.arguments).fill(size)), is_exact: true }
            }
            _ if stored.usage.codec.is_none() => Within {
                proof: self.raw.call("any_length", [&link.encoded]),
                size: literal(&BigUint::ZERO),
                is_exact: false,
            },
            (Size::Fixed { size, .. }, _) if self.raw.is_flat() => {
                Within { proof, size: literal(size), is_exact: true }
            }
            (Size::Fixed { size, .. }, _) => Within { proof, size: literal(&base(size)), is_exact: true },
            (Size::Computed { size, least, .. }, _) => {
                let exact = Within { proof, size: Amount::Computed(slots.fill(size)), is_exact: true };
                if symbolic {
                    exact
                } else {
                    Within { proof: self.loosened(&link.encoded, &exact, least), size: literal(least), is_exact: false }
                }
            }
            (Size::Measured { least, .. } | Size::Open { least }, _) => {
                Within { proof, size: literal(least), is_exact: false }
            }
        }
    }

    /// What is known of the size of a variant's encoding.
    pub fn bounds(&self, block: &mut Block, variant: &Variant, slots: &Slots, chain: &Chain, symbolic: bool) -> Within {
        let mut back: Option<Within> = None;
        for (stored, link) in
            variant.stored().rev().filter_map(|(position, stored)| Some((stored, chain.links[position].as_ref()?)))
        {
            let front = self.piece_bounds(stored, slots, link, symbolic);
            let (Some(rest), Some(known)) = (&link.rest, &back) else {
                back = Some(front);
                continue;
            };
            let ([size, other], is_framed) =
                ([&front.size, &known.size].map(|it| self.amount(it)), stored.cut == Cut::Framed);
            let [exact, also] = [front.is_exact, known.is_exact].map(|it| self.kit.truth(it));
            let arguments =
                [&link.encoded, &size, &exact, rest, &other, &also, &front.proof, &known.proof].map(Code::clone);
            let proof = block.ghost(match is_framed {
                true => Code::call(self.kit.item("__frame", "join_within"), &arguments, [&self.raw.big_endian()]),
                false => self.raw.call("join_within", arguments.each_ref()),
            });
            let size = match (&known.size, &front.size) {
                (Amount::Literal(other), Amount::Literal(size)) if !self.raw.is_flat() => Amount::Literal(other * size),
                (Amount::Literal(other), Amount::Literal(size)) => {
                    Amount::Literal(other + size + if is_framed { PREFIX } else { 0 })
                }
                _ => Amount::Computed(block.ghost(self.kit.call("nat", "add", [&other, &size]))),
            };
            back = Some(Within { proof, size, is_exact: front.is_exact && known.is_exact && !is_framed });
        }
        back.unwrap_or(Within { proof: Code::refl(), size: Amount::Literal(BigUint::ZERO), is_exact: false })
    }

    /// The law `bound`, for one variant.
    pub fn bound(&self, variant: &Variant, slots: &Slots) -> Code {
        let mut block = Block::default();
        let chain = self.chain(&mut block, Mode::Ghost, variant, slots);
        let is_known = matches!(self.plan.size, Size::Fixed { .. } | Size::Computed { .. });
        let known = self.bounds(&mut block, variant, slots, &chain, is_known);
        let least = self.plan.size.bounds().least;
        block.finish(if is_known && self.raw.is_flat() {
            known.proof
        } else {
            self.loosened(&chain.whole, &known, &least)
        })
    }

    /// How many bytes follow the encoding at the front of `raw`. Of one that is not valid, it may be any number.
    pub fn left(&self, header: &[Code], raw: &Code, own: GlobalId) -> Code {
        let none = self.kit.number(0u8);
        let number = self.select_by_index(header).or_else(|| self.select(header, raw));
        self.dispatch(header, number, none.clone(), |_, variant, header| {
            let (mut block, mut slots) = (Block::default(), Slots::new(header));
            variant.findings.iter().for_each(|finding| finding.test(&mut block, &mut slots, &none));
            block.finish(self.left_from(variant, 0, slots, raw.clone(), own))
        })
    }

    fn left_from(&self, variant: &Variant, start: usize, slots: Slots, mut from: Code, own: GlobalId) -> Code {
        let mut block = Block::default();
        for (position, step) in variant.steps.iter().enumerate().skip(start) {
            if let Some(stored) = step.stored().filter(|_| step.is_recursive()) {
                let rest = Code::call(own, &slots.fill_all(&stored.usage.arguments), [&from]);
                return block.finish(self.raw.call("unless_empty", [&from, &rest.delayed()]));
            }
            let piece = step
                .stored()
                .map(|stored| self.cut(&mut block, Mode::Runtime, (stored, among_others(stored)), &slots, &mut from));
            if gives_a_size(variant, position) {
                let guarded = self.left_after(variant, (position, piece.as_ref()), &slots, &from, own);
                return block.finish(self.kit.connective("when", guarded.each_ref()));
            }
        }
        block.finish(self.raw.length(&from))
    }

    /// The arguments of the `when` under which a field is read for the sake of a later size.
    fn left_after(
        &self,
        variant: &Variant,
        (position, piece): (usize, Option<&Piece>),
        slots: &Slots,
        from: &Code,
        own: GlobalId,
    ) -> [Code; 4] {
        let step = &variant.steps[position];
        let test = self.test(step, piece, slots);
        let rest = Code::closure(&self.kit.holds(&test), |ok| {
            let (mut block, mut slots) = (Block::default(), slots.clone());
            self.read(&mut block, step, piece, ok, &mut slots);
            block.finish(self.left_from(variant, position + 1, slots, from.clone(), own))
        });
        [self.kit.nat_type(), test, rest, self.kit.number(0u8).delayed()]
    }

    pub fn test(&self, step: &Step, piece: Option<&Piece>, slots: &Slots) -> Code {
        match &step.action {
            Action::Decide(decided) => decided.condition.test(self.kit, slots),
            Action::Store(stored) => piece.map_or_else(Code::refl, |piece| self.is_valid(stored, piece)),
        }
    }

    /// The links of a variant with `beyond` after the last, and the proof that this is its encoding and then `beyond`.
    fn extended(&self, block: &mut Block, variant: &Variant, slots: &Slots, beyond: &Code) -> (Chain, Code, Code) {
        let mut chain = self.chain(block, Mode::Ghost, variant, slots);
        let (mut all, mut same) = (beyond.clone(), Code::refl());
        for (position, stored) in variant.stored().rev() {
            let Some(link) = &mut chain.links[position] else { continue };
            if let Some(rest) = link.rest.replace(all.clone()) {
                same = block.ghost(match stored.cut {
                    Cut::Framed => {
                        self.raw.frame("regroup", [&link.encoded, &rest, beyond, &all, &same, &self.raw.big_endian()])
                    }
                    _ => self.raw.call("regroup", [&link.encoded, &rest, beyond, &all, &same]),
                });
            }
            all = block.ghost(self.join(stored, slots, &link.encoded, &all));
        }
        (chain, all, same)
    }

    /// The law `skips`, for one variant. `own` has that law and `left`.
    pub fn skipped(&self, encoded: &Encoded, beyond: &Code, [left, skips]: [GlobalId; 2]) -> Code {
        let (kit, variant, slots, mut block) = (self.kit, encoded.variant, encoded.slots, Block::default());
        let (goal, (chain, all, same)) =
            (block.ghost(encoded.goal.clone()), self.extended(&mut block, variant, slots, beyond));
        let (bytes, nat, after) = (self.raw.ty(), kit.nat_type(), self.raw.length(beyond));
        let apart = self.raw.call("join", [&chain.whole, beyond]);
        let mut at = block.ghost(kit.call("logic", "trans", [&bytes, encoded.raw, &apart, &all, encoded.at, &same]));
        let (mut from, mut guards, mut selected, mut last) = (encoded.raw.clone(), Vec::new(), None, None);
        for (position, step) in variant.steps.iter().enumerate() {
            let (Some(stored), Some(link)) = (step.stored(), &chain.links[position]) else {
                if let (Action::Decide(decided), true) = (&step.action, gives_a_size(variant, position)) {
                    let ok = decided.condition.complete(kit, slots, &self.value(step, slots));
                    guards.push((self.left_after(variant, (position, None), slots, &from, left), ok));
                }
                continue;
            };
            if step.is_recursive() {
                let counted = Code::call(skips, &link.arguments, [&link.value, beyond, &from, &at]);
                let rest = Code::call(left, &link.arguments, [&from]).delayed();
                last = Some(self.raw.call("unless_empty_is", [&from, &rest, &link.encoded, beyond, &at, &counted]));
                break;
            }
            let piece = self.cut(&mut block, Mode::Ghost, (stored, among_others(stored)), slots, &mut from);
            let found = self.find(&mut block, stored, &piece, link, link.rest.as_ref(), &mut at);
            if let (Selector::Tag(width), 0) = (self.plan.selector, position) {
                selected = Some(self.tag_is(encoded.constructor, width, &piece, &found.at));
            }
            if gives_a_size(variant, position) {
                let (same, ok) = self.read_is(&mut block, &goal, (stored, &piece, link), &found.at);
                block.rewrite(same);
                guards.push((self.left_after(variant, (position, Some(&piece)), slots, &from, left), ok));
            }
        }
        let length = Code::closure(&bytes, |raw| self.raw.length(raw));
        let last = last.unwrap_or_else(|| kit.call("logic", "cong", [&bytes, &nat, &from, beyond, &length, &at]));
        let when_is = kit.item("__connectives", "when_is");
        let proof =
            block.ghost(guards.iter().rfold(last, |same, (guard, ok)| Code::call(when_is, guard, [&after, ok, &same])));
        selected.into_iter().for_each(|selected| block.rewrite(selected));
        block.finish(proof)
    }
}
