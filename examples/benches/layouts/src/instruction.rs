//! Validating packed words, reading their fields, and building others.

use std::hint::black_box;

use datatt::datatt;

use crate::{Run, Workload, numbers};

const WORDS: usize = 4_000;

datatt! {
    pub struct Instruction { opcode: Fin<48>, target: Fin<32>, source: Fin<32>, wide: bool, immediate: u16, lane: u8 }
    repr Instruction by packed;

    pub fn digest(it: Instruction) -> u64 {
        (it.opcode as u64 + it.target as u64 * it.immediate as u64) ^ it.lane as u64 ^ it.wide as u64
    }

    pub fn swapped(it: Instruction) -> Instruction {
        Instruction { target: it.source, source: it.target, immediate: it.immediate + 1, ..it }
    }
}

fn by_hand(word: u64) -> Option<u64> {
    (word & 63 < 48 && word >> 41 == 0).then_some(())?;
    let (opcode, target, source, wide) = (word & 63, word >> 6 & 31, word >> 11 & 31, word >> 16 & 1);
    let (immediate, lane) = (word >> 17 & 0xFFFF, word >> 33);
    let swapped = opcode | source << 6 | target << 11 | wide << 16 | ((immediate + 1) & 0xFFFF) << 17 | lane << 33;
    Some(((opcode + target * immediate) ^ lane ^ wide) + swapped)
}

fn derived(word: u64) -> Option<u64> {
    let instruction = Instruction::try_from(word).ok()?;
    Some(digest(instruction) + swapped(instruction).into_repr())
}

fn over_words(read: impl Fn(u64) -> Option<u64> + 'static) -> Option<Run> {
    let mut next = numbers();
    let words: Vec<u64> = (0..WORDS).map(|_| (next() >> 29 << 6) | (next() % 48)).collect();
    Some(Box::new(move || black_box(&words).iter().map(|word| read(*word).expect("a valid word")).sum()))
}

pub fn workload() -> Workload {
    Workload { items: WORDS, contenders: [over_words(by_hand), over_words(derived), None, None, None] }
}
