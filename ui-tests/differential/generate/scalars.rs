//! The types that are written as literals, with values at the edges of their ranges.

use fastrand::Rng;

use super::pick;
use super::types::Type;

pub const WORDS: [&str; 8] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"];

const LARGE: [u128; 8] =
    [255, 1 << 32, (1 << 63) - 1, 1 << 63, u64::MAX as u128 - 1, u64::MAX as u128, 1 << 64, u128::MAX];

pub struct Scalar {
    /// Makes one from the `Nat` `$0`.
    pub sample: String,
    /// Makes a `Nat` from `$0`.
    pub digest: &'static str,
}

pub fn scalar(ty: &Type) -> Option<Scalar> {
    let Type::Named(name, _) = ty else { return None };
    let (sample, digest) = match &**name {
        "Nat" => ("edge($0)".into(), "$0"),
        "char" => ("letter($0)".into(), "$0.to_nat()"),
        "Five" => ("five($0)".into(), "$0.to_nat()"),
        "Digit" => ("digit($0)".into(), "$0.0"),
        word if WORDS.contains(&word) => (format!("(edge($0) as {word})"), "$0.to_nat()"),
        _ => return None,
    };
    Some(Scalar { sample, digest })
}

pub fn random_scalar(random: &mut Rng) -> Type {
    let word = pick(random, &WORDS);
    Type::named(pick::<&str>(
        random,
        &["Nat", "Nat", "Nat", "Nat", "Nat", "bool", "bool", word, word, "char", "Five", "Digit"],
    ))
}

pub fn number(random: &mut Rng) -> u128 {
    if random.u8(..4) == 0 { pick(random, &LARGE) } else { random.u128(..6) }
}

/// Also a pattern. `None` if the type has no literals.
pub fn literal(ty: &Type, random: &mut Rng) -> Option<String> {
    let Type::Named(name, _) = ty else { return None };
    Some(match &**name {
        "Nat" => number(random).to_string(),
        "char" => format!("{:?}", pick(random, &['a', 'Z', '7', ' ', 'é', '€', '\u{10FFFF}', '\0'])),
        "Five" => random.u8(..5).to_string(),
        "Str" => format!("{:?}", pick(random, &["", "a", "12", " aZ ", "é€a", "a,b,,c"])),
        word if WORDS.contains(&word) => {
            let bits: u32 = word[1..].parse().expect("a word's name ends in its width");
            let (least, most) = match word.starts_with('i') {
                true => (-(1i128 << (bits - 1)), (1i128 << (bits - 1)) - 1),
                false => (0, (1i128 << bits) - 1),
            };
            format!("{}{word}", pick(random, &[0, 1, 2, 7, bits.into(), least.max(-1), least, most, most - 1]))
        }
        _ => return None,
    })
}
