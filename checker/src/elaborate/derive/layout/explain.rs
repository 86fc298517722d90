//! The search for what is wrong with an encoding that is not valid.

use super::pieces::Writer;
use super::plan::{Action, Cut, Decided, Form, Selector, Step, Variant};
use super::usage::bits_below;
use super::validate::{Child, Progress};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::Code;
use crate::elaborate::derive::template::Slots;
use crate::kernel::Mode;

impl Writer<'_, '_> {
    /// The index is asked first, as it tells what the bytes should have been.
    pub fn explain(&self, header: &[Code], raw: &Code, place: &Code) -> Code {
        let number = self.select_by_index(header).or_else(|| self.select(header, raw));
        let nothing = self.kit.fault("no_value", [place]);
        self.dispatch(header, number, nothing.clone(), |constructor, variant, header| {
            let (mut block, mut slots) = (Block::default(), Slots::new(header));
            let misfit = match self.chooser {
                Some(_) => nothing.clone(),
                None => self.misfit(constructor, variant, header, [raw, place]),
            };
            variant.findings.iter().for_each(|finding| finding.test(&mut block, &mut slots, &misfit));
            block.finish(self.explain_variant(variant, Progress::new(slots, raw), place))
        })
    }

    /// The fault of a constructor that the index rules out. The last one is also chosen by a tag that is no tag.
    fn misfit(&self, constructor: usize, variant: &Variant, header: &[Code], [raw, place]: [&Code; 2]) -> Code {
        let mut block = Block::default();
        if let (Selector::Tag(_), Some(tag)) = (self.plan.selector, variant.steps.first()) {
            self.explain_step(&mut block, (0, tag), place.clone(), &mut Progress::new(Slots::new(header), raw));
        }
        block.finish(self.kit.fault("wrong_constructor", [place, &self.kit.number(constructor)]))
    }

    fn explain_variant(&self, variant: &Variant, mut progress: Progress, place: &Code) -> Code {
        let (kit, mut block, mut places, mut bits) = (self.kit, Block::default(), Vec::new(), 0);
        let here = |progress: &Progress, bits: u64| {
            let bytes = self.raw.call("size_before", [&progress.whole, &self.raw.length(&progress.rest)]);
            match self.raw.is_flat() {
                true => kit.fault("after_bytes", [place, &bytes]),
                false => kit.fault("after_bits", [place, &kit.number(bits)]),
            }
        };
        for (position, step) in variant.steps.iter().enumerate() {
            let start = self.enter(variant, step, here(&progress, bits));
            places.extend(self.explain_step(&mut block, (position, step), start, &mut progress));
            bits += step.stored().map_or(0, |stored| bits_below(&stored.usage.size.bounds().least));
        }
        block.finish(match self.raw.is_flat() {
            true => self.explain_children(&progress.children, &places),
            false => kit.fault("too_wide", [&here(&progress, bits), &progress.rest]),
        })
    }

    /// The place of a step that starts at `place`.
    fn enter(&self, variant: &Variant, step: &Step, mut place: Code) -> Code {
        if self.plan.is_list && step.is_recursive() {
            return self.kit.fault("next_element", [&place]);
        }
        if let (Form::Unrolled, Some(slot)) = (&self.plan.form, step.field) {
            return self.kit.fault("element_at", [&place, &self.kit.number(slot - variant.fields.start)]);
        }
        let mut label = &*step.label;
        if self.plan.is_list && (variant.is_recursive() || step.field.is_none() && self.chooser.is_none()) {
            place = self.kit.fault("element", [&place]);
            let is_alone = variant.steps.iter().filter(|step| step.field.is_some()).count() <= 2;
            label = label.split_once('.').filter(|_| !is_alone).map_or("", |(_, field)| field);
        }
        if label.is_empty() { place } else { self.kit.fault("field", [&place, &self.kit.text(label)]) }
    }

    fn require(&self, block: &mut Block, test: Code, fault: Code) -> Code {
        block.require(self.kit, &self.raw.fault_type(), test, fault)
    }

    /// Returns the place of a recursive field, which is searched last.
    fn explain_step(
        &self,
        block: &mut Block,
        (position, step): (usize, &Step),
        mut place: Code,
        progress: &mut Progress,
    ) -> Option<Code> {
        let (piece, fault) = match &step.action {
            Action::Decide(decided) => (None, self.broken(decided, &step.text, &progress.slots, &place)),
            Action::Store(stored) => {
                // The bits above the last packed field are no fault of that field.
                let cut = if self.raw.is_flat() || step.field.is_none() { stored.cut } else { Cut::Sized };
                let piece = self.cut(block, Mode::Runtime, (stored, cut), &progress.slots, &mut progress.rest);
                if let Some(test) = piece.frame.clone() {
                    let [fault, inside] =
                        ["explain", "inside"].map(|name| self.raw.frame(name, [&piece.from, &piece.cut, &place]));
                    self.require(block, test, fault);
                    place = inside;
                }
                if step.is_recursive() {
                    let test =
                        self.plan.descends_by_length().then(|| self.raw.call("shorter", [&piece.raw, &progress.whole]));
                    let shorter = test.map(|test| self.require(block, test, self.kit.fault("sound", [])));
                    progress.children.push(Child { step: position, piece, shorter });
                    return Some(place);
                }
                let fault = Code::call(self.codec(stored).explain, &piece.arguments, [&piece.raw, &place]);
                (Some(piece), fault)
            }
        };
        let ok = self.require(block, self.test(step, piece.as_ref(), &progress.slots), fault);
        if step.is_needed {
            self.read(block, step, piece.as_ref(), &ok, &mut progress.slots);
        }
        None
    }

    fn broken(&self, decided: &Decided, text: &str, slots: &Slots, place: &Code) -> Code {
        let broken = self.kit.fault("broken", [place, &self.kit.text(text)]);
        decided.operands.iter().fold(broken, |fault, operand| operand.add_to(self.kit, &fault, slots))
    }

    fn explain_children(&self, children: &[Child], places: &[Code]) -> Code {
        let Some((Child { piece, shorter, .. }, others)) = children.split_first() else {
            return self.kit.fault("sound", []);
        };
        let first =
            self.recurse(Code::call(self.own.explain, &piece.arguments, [&piece.raw, &places[0]]), shorter.as_ref());
        if others.is_empty() {
            return first;
        }
        let [weight, other] = self.weights(children);
        self.kit.fault(
            "either",
            [&weight, &first.delayed(), &other, &self.explain_children(others, &places[1..]).delayed()],
        )
    }
}
