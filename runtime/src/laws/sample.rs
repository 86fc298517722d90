//! Boundary and random values of the types that carriers usually are.

use super::{Draw, element, length, part};
use crate::boundary::Probe;
use crate::{Array, BigUint, Bytes, Str};
use std::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

/// A type of which any value can be made.
pub trait Sample {
    /// The value for a draw.
    fn sample(draw: Draw) -> Self;
}

/// The value for a draw.
pub fn sample<T: Sample>(draw: Draw) -> T {
    T::sample(draw)
}

/// A number of at most `bits` bits. Half of them are at an edge: near 0, near the top, or where the last bit turns on.
fn number(draw: Draw, bits: u32) -> BigUint {
    let (limit, small) = (BigUint::from(1u8) << bits, draw.word(1) % 3);
    let number = match draw.word(0) % 8 {
        _ if draw.is_extreme => &limit - 1u8,
        0 => BigUint::from(small),
        1 => &limit - 1u8,
        2 => &limit * 3u8 - 1u8 - small,
        3 => &limit + (&limit >> 1u8) + small - 1u8,
        _ => (0..=u64::from(bits / 64)).fold(BigUint::ZERO, |high, word| (high << 64u8) + draw.word(2 + word)),
    };
    number % limit
}

fn magnitude(draw: Draw, width: u32) -> u128 {
    u128::try_from(number(draw, draw.bits.min(width))).unwrap_or(u128::MAX)
}

impl Sample for BigUint {
    fn sample(draw: Draw) -> Self {
        number(draw, draw.bits)
    }
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident),*) => {$(
        impl Sample for $unsigned {
            fn sample(draw: Draw) -> Self {
                magnitude(draw, Self::BITS) as Self
            }
        }

        impl Sample for $signed {
            fn sample(draw: Draw) -> Self {
                let positive = magnitude(draw, Self::BITS - 1) as Self;
                if draw.word(9).is_multiple_of(2) { positive } else { !positive }
            }
        }
    )*};
}

integers!(u8 i8, u16 i16, u32 i32, u64 i64, u128 i128, usize isize);

impl Sample for bool {
    fn sample(draw: Draw) -> Self {
        draw.word(0).is_multiple_of(2)
    }
}

impl Sample for char {
    fn sample(draw: Draw) -> Self {
        const EDGES: &[char] = &[
            '\0',
            '\u{7f}',
            '\u{80}',
            '\u{7ff}',
            '\u{800}',
            '\u{d7ff}',
            '\u{e000}',
            '\u{ffff}',
            '\u{10000}',
            char::MAX,
        ];
        const COMMON: &[char] = &['a', 'b', 'z', 'A', 'Z', '0', '9', ' ', '\n', '-', 'é', '漢'];
        let among = |characters: &[char]| characters[draw.word(1) as usize % characters.len()];
        match draw.word(0) % 4 {
            0 if draw.bits > 2 => among(EDGES),
            1 if draw.bits > 2 => char::from_u32(magnitude(part(draw, 0, 1), 21) as u32).unwrap_or(char::MAX),
            _ => among(COMMON),
        }
    }
}

fn elements<T: Sample, Collection: FromIterator<T>>(draw: Draw) -> Collection {
    (0..length(draw)).map(|position| T::sample(element(draw, position))).collect()
}

impl Sample for String {
    fn sample(draw: Draw) -> Self {
        elements::<char, _>(draw)
    }
}

impl Sample for Str {
    fn sample(draw: Draw) -> Self {
        String::sample(draw).into()
    }
}

/// Random bytes are hardly ever text, so some are text, or text with one byte changed.
impl Sample for Bytes {
    fn sample(draw: Draw) -> Self {
        let mut bytes: Vec<u8> = if draw.word(0) % 4 < 2 { elements(draw) } else { String::sample(draw).into() };
        if draw.word(0) % 4 == 3 && !bytes.is_empty() {
            let position = draw.word(1) as usize % bytes.len();
            bytes[position] = draw.word(2) as u8;
        }
        bytes.into()
    }
}

macro_rules! sequences {
    ($($sequence:ty),*) => {$(
        impl<T: Sample> Sample for $sequence {
            fn sample(draw: Draw) -> Self {
                elements::<T, _>(draw)
            }
        }
    )*};
}

sequences!(Vec<T>, VecDeque<T>, LinkedList<T>, Array<T>, Box<[T]>, Rc<[T]>, Arc<[T]>);

impl<T: Sample + Ord> Sample for BTreeSet<T> {
    fn sample(draw: Draw) -> Self {
        elements(draw)
    }
}

impl<Key: Sample + Ord, T: Sample> Sample for BTreeMap<Key, T> {
    fn sample(draw: Draw) -> Self {
        elements(draw)
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<T: Sample> Sample for $pointer<T> {
            fn sample(draw: Draw) -> Self {
                Self::new(T::sample(draw))
            }
        }
    )*};
}

pointers!(Box, Rc, Arc);

impl<T: Sample> Sample for Option<T> {
    fn sample(draw: Draw) -> Self {
        (!draw.word(0).is_multiple_of(4)).then(|| T::sample(part(draw, 0, 1)))
    }
}

impl<First: Sample, Second: Sample> Sample for (First, Second) {
    fn sample(draw: Draw) -> Self {
        (First::sample(part(draw, 0, 2)), Second::sample(part(draw, 1, 2)))
    }
}

/// What to do for an extern type that is one of those above.
pub trait ViaSample<T> {
    /// The value for a draw.
    fn try_sample(&self, draw: Draw) -> Option<T>;
}

impl<T: Sample> ViaSample<T> for Probe<'_, Option<T>> {
    fn try_sample(&self, draw: Draw) -> Option<T> {
        Some(T::sample(draw))
    }
}

/// What to do for any other.
pub trait WithoutSample<T> {
    /// Makes nothing.
    fn try_sample(&self, _draw: Draw) -> Option<T> {
        None
    }
}

impl<T> WithoutSample<T> for &Probe<'_, Option<T>> {}

/// A value of the type in the `Option` that it is shown, if one can be made.
#[doc(hidden)]
#[macro_export]
macro_rules! __datatt_sample {
    ($witness:expr, $draw:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::laws::{ViaSample as _, WithoutSample as _};
        (&$crate::__private::boundary::Probe($witness)).try_sample($draw)
    }};
}

/// Names a type for `try_sample!`.
pub fn witness<T>() -> Option<T> {
    None
}
