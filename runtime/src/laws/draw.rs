//! Randomness as a value. Generated code is pure, so each part of a sample gets a draw of its own.

use crate::Violation;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The longest list, text or buffer that is made.
const LONGEST: u64 = 40;

/// A seed, and how large a value to make of it.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    seed: u64,
    /// No number has more bits than this.
    pub(super) bits: u32,
    /// Roughly how many constructors a value may have.
    size: u64,
    /// Whether every number is the largest that it may be.
    pub(super) is_extreme: bool,
}

/// The output function of SplitMix64, by Steele, Lea and Flood.
fn scramble(seed: u64) -> u64 {
    let mixed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}

impl Draw {
    pub(super) fn new(seed: u64, bits: u32, is_extreme: bool) -> Self {
        let (seed, largest) = (scramble(seed), LONGEST.min(u64::from(bits) * 2));
        Self { seed, bits, size: if is_extreme { largest } else { scramble(!seed) % (largest + 1) }, is_extreme }
    }

    /// The random word with this number.
    pub(super) fn word(self, number: u64) -> u64 {
        scramble(self.seed ^ scramble(number))
    }
}

/// The draw for one of `count` parts of a value, which share what is left of its size.
pub fn part(draw: Draw, position: u64, count: u64) -> Draw {
    Draw { seed: draw.word(!position), size: draw.size.saturating_sub(1) / count.max(1), ..draw }
}

/// How many elements a sequence gets.
pub fn length(draw: Draw) -> u64 {
    draw.size
}

/// The draw for an element of a sequence. It has a size of its own, which is smaller than the sequence's.
pub fn element(draw: Draw, position: u64) -> Draw {
    let seed = draw.word(!position);
    Draw { seed, size: scramble(seed) % (draw.size.isqrt() + 1).min(draw.size.max(1)), is_extreme: false, ..draw }
}

/// One of `count` constructors, of which the first `smallest` are those that end a recursion.
pub fn pick(draw: Draw, smallest: u64, count: u64) -> u64 {
    match draw.size {
        0 => draw.word(0) % smallest,
        _ if smallest == count || draw.word(1).is_multiple_of(4) => draw.word(0) % count,
        _ => smallest + draw.word(0) % (count - smallest),
    }
}

/// The draw for the result of a random function, after an argument that `argument` has recorded.
pub fn absorb(draw: Draw, argument: Violation) -> Draw {
    let mut hasher = DefaultHasher::new();
    argument.values().for_each(|value| value.hash(&mut hasher));
    Draw { seed: draw.word(hasher.finish()), is_extreme: false, ..draw }
}
