//! The validator of a variant, which the proofs about it write out again.
//!
//! It is a segment's tests, all computed, and then under `then` the next segment, which may read the fields that have
//! passed. Before the first comes a test of the length, and after the last come the recursive fields.

use super::pieces::{Piece, Writer};
use super::plan::{Action, Form, Step, Stored, Variant};
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::Code;
use crate::elaborate::derive::template::Slots;
use crate::kernel::Mode;

/// How far the validator has come.
#[derive(Clone)]
pub struct Progress {
    pub slots: Slots,
    pub whole: Code,
    /// What has not been cut yet.
    pub rest: Code,
    /// The recursive fields so far.
    pub children: Vec<Child>,
}

#[derive(Clone)]
pub struct Child {
    pub step: usize,
    pub piece: Piece,
    pub shorter: Option<Code>,
}

/// What a step tests, or the proofs that those tests pass.
#[derive(Clone, Default)]
pub struct Tests {
    pub frame: Option<Code>,
    /// That the piece is valid or the condition holds. For a recursive field, that the piece is shorter, if need be.
    pub own: Option<Code>,
}

/// A segment whose pieces are cut.
pub struct Segment {
    pub number: usize,
    /// For each step, its number, its piece and its tests.
    pub steps: Vec<(usize, Option<Piece>, Tests)>,
}

/// Each of a segment's tests, and the conjunction that ends with it.
pub struct Conjunction(Vec<(Code, Code)>);

impl Tests {
    fn each(&self) -> impl Iterator<Item = &Code> {
        self.frame.iter().chain(&self.own)
    }
}

impl Progress {
    pub fn new(slots: Slots, raw: &Code) -> Progress {
        Progress { slots, whole: raw.clone(), rest: raw.clone(), children: Vec::new() }
    }
}

impl Writer<'_, '_> {
    pub fn valid(&self, header: &[Code], raw: &Code) -> Code {
        let no = self.kit.truth(false);
        self.dispatch(header, self.select(header, raw), no.clone(), |_, variant, header| {
            let (mut block, mut slots) = (Block::default(), Slots::new(header));
            variant.findings.iter().for_each(|finding| finding.test(&mut block, &mut slots, &no));
            let progress = Progress::new(slots, raw);
            block.finish(match self.length_test(variant, &progress) {
                Some([test, rest]) => self.kit.connective("then", [&test, &rest]),
                None => self.validate_from(variant, 0, progress),
            })
        })
    }

    /// The two halves of the outermost `then`. With the length known, the Rust compiler drops most later tests of it.
    pub fn length_test(&self, variant: &Variant, progress: &Progress) -> Option<[Code; 2]> {
        (self.raw.is_flat() && variant.stored().nth(1).is_some() && variant.size.least.bits() > 0).then(|| {
            let test =
                self.raw.within(&progress.whole, &self.kit.number(variant.size.least.clone()), variant.size.is_exact);
            let rest = Code::closure(&self.kit.holds(&test), |_| self.validate_from(variant, 0, progress.clone()));
            [test, rest]
        })
    }

    fn validate_from(&self, variant: &Variant, number: usize, mut progress: Progress) -> Code {
        if number == variant.segments.len() {
            return self.validate_children(&progress.children);
        }
        let mut block = Block::default();
        let segment = self.segment(&mut block, Mode::Runtime, variant, number, &mut progress);
        let conjunction = self.conjunction(&mut block, Mode::Runtime, &segment);
        let test = self.outcome(&conjunction);
        block.finish(match self.continuation(variant, &segment, &conjunction, &progress) {
            Some(rest) => self.kit.connective("then", [&test, &rest]),
            None => test,
        })
    }

    pub fn segment(
        &self,
        block: &mut Block,
        mode: Mode,
        variant: &Variant,
        number: usize,
        progress: &mut Progress,
    ) -> Segment {
        let step = |position: usize| match &variant.steps[position].action {
            Action::Decide(decided) => {
                (position, None, Tests { frame: None, own: Some(decided.condition.test(self.kit, &progress.slots)) })
            }
            Action::Store(stored) => {
                let piece = self.cut(block, mode, (stored, stored.cut), &progress.slots, &mut progress.rest);
                let frame = piece.frame.clone();
                let own = match stored.usage.codec {
                    Some(_) => Some(self.is_valid(stored, &piece)),
                    None => {
                        self.plan.descends_by_length().then(|| self.raw.call("shorter", [&piece.raw, &progress.whole]))
                    }
                };
                (position, Some(piece), Tests { frame, own })
            }
        };
        Segment { number, steps: variant.segments[number].clone().map(step).collect() }
    }

    pub fn conjunction(&self, block: &mut Block, mode: Mode, segment: &Segment) -> Conjunction {
        let mut all: Vec<(Code, Code)> = Vec::new();
        for test in segment.steps.iter().flat_map(|(.., tests)| tests.each()) {
            let test = block.bind(mode, test.clone());
            let both = all
                .last()
                .map_or(test.clone(), |(_, earlier)| block.bind(mode, self.kit.connective("and", [earlier, &test])));
            all.push((test, both));
        }
        Conjunction(all)
    }

    pub fn outcome(&self, conjunction: &Conjunction) -> Code {
        conjunction.0.last().map_or_else(|| self.kit.truth(true), |(_, all)| all.clone())
    }

    /// The proofs for each step, from that of the conjunction.
    pub fn separate(
        &self,
        block: &mut Block,
        segment: &Segment,
        conjunction: &Conjunction,
        passed: &Code,
    ) -> Vec<Tests> {
        let (mut passed, mut proofs) = (passed.clone(), Vec::new());
        for pair in conjunction.0.windows(2).rev() {
            let [left, right] =
                ["and_left", "and_right"].map(|half| self.kit.connective(half, [&pair[0].1, &pair[1].0, &passed]));
            proofs.push(block.ghost(right));
            passed = block.ghost(left);
        }
        proofs.push(passed);
        let mut next = |test: &Option<Code>| test.as_ref().and_then(|_| proofs.pop());
        segment.steps.iter().map(|(.., tests)| Tests { frame: next(&tests.frame), own: next(&tests.own) }).collect()
    }

    /// The proof of the conjunction, from those for each step.
    pub fn combine(&self, conjunction: &Conjunction, proofs: &[Tests]) -> Code {
        let mut proofs = proofs.iter().flat_map(Tests::each);
        let first = proofs.next().cloned().unwrap_or_else(Code::refl);
        let add = |earlier: Code, (pair, proof): (&[(Code, Code)], &Code)| {
            self.kit.connective("and_holds", [&pair[0].1, &pair[1].0, &earlier, proof])
        };
        conjunction.0.windows(2).zip(proofs).fold(first, add)
    }

    /// What the validator does once a segment has passed, if anything is left.
    pub fn continuation(
        &self,
        variant: &Variant,
        segment: &Segment,
        conjunction: &Conjunction,
        progress: &Progress,
    ) -> Option<Code> {
        (segment.number + 1 < variant.segments.len() || variant.is_recursive()).then(|| {
            Code::closure(&self.kit.holds(&self.outcome(conjunction)), |passed| {
                let (mut block, mut progress) = (Block::default(), progress.clone());
                let proofs = self.separate(&mut block, segment, conjunction, passed);
                self.adopt(variant, segment, &proofs, &mut progress);
                for ((position, piece, _), proofs) in segment.steps.iter().zip(&proofs) {
                    let step = &variant.steps[*position];
                    if let Some(ok) = proofs.own.as_ref().filter(|_| step.is_needed) {
                        self.read(&mut block, step, piece.as_ref(), ok, &mut progress.slots);
                    }
                }
                block.finish(self.validate_from(variant, segment.number + 1, progress))
            })
        })
    }

    /// Notes a segment's recursive fields.
    pub fn adopt(&self, variant: &Variant, segment: &Segment, proofs: &[Tests], progress: &mut Progress) {
        for ((step, piece, _), proofs) in segment.steps.iter().zip(proofs) {
            let piece = piece.clone().filter(|_| variant.steps[*step].is_recursive());
            progress.children.extend(piece.map(|piece| Child { step: *step, piece, shorter: proofs.own.clone() }));
        }
    }

    /// Gives a step's field its value. Returns the proof that this encodes as the piece, or that of the condition.
    pub fn read(&self, block: &mut Block, step: &Step, piece: Option<&Piece>, ok: &Code, slots: &mut Slots) -> Code {
        let (value, proof) = match (&step.action, piece) {
            (Action::Decide(decided), _) => {
                // A proof that is chosen is returned, and `()` is one that exists at run time.
                let mode = if matches!(self.plan.form, Form::Computed { .. }) { Mode::Runtime } else { Mode::Ghost };
                let proof = block.bind(mode, decided.condition.sound(self.kit, slots, ok));
                (proof.clone(), proof)
            }
            (Action::Store(stored), piece) => {
                let mode = if step.field.is_some() { Mode::Runtime } else { Mode::Ghost };
                let parsed = block.bind(mode, piece.map_or_else(Code::refl, |piece| self.parse(stored, piece, ok)));
                (block.bind(mode, parsed.part(0)), parsed.part(1))
            }
        };
        step.field.into_iter().for_each(|slot| slots.set(slot, value.clone()));
        proof
    }

    pub fn parse(&self, stored: &Stored, piece: &Piece, ok: &Code) -> Code {
        Code::call(self.codec(stored).parse, &piece.arguments, [&piece.raw, ok])
    }

    fn validate_child(&self, child: &Child) -> Code {
        self.recurse(Code::call(self.own.valid, &child.piece.arguments, [&child.piece.raw]), child.shorter.as_ref())
    }

    fn validate_children(&self, children: &[Child]) -> Code {
        match children {
            [] => self.kit.truth(true),
            [only] => self.validate_child(only),
            _ => self.kit.connective("lighter_first", self.weighed(children).each_ref()),
        }
    }

    pub fn weights(&self, children: &[Child]) -> [Code; 2] {
        let lengths = children[1..].iter().map(|child| self.raw.length(&child.piece.raw));
        let others = lengths.reduce(|sum, length| self.kit.call("nat", "add", [&sum, &length]));
        [self.raw.length(&children[0].piece.raw), others.unwrap_or_else(Code::refl)]
    }

    /// The arguments of `lighter_first`, for two or more children.
    pub fn weighed(&self, children: &[Child]) -> [Code; 4] {
        let [first, others] = self.weights(children);
        [first, self.validate_child(&children[0]).delayed(), others, self.validate_children(&children[1..]).delayed()]
    }
}
