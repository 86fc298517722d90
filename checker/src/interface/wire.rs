//! Numbers, text and lists as characters, and the table through which equal terms are written once.

use crate::kernel::{Term, TermKind, UnitId};
use num_bigint::BigUint;
use std::collections::HashMap;
use std::rc::Rc;

/// A number is any count of leading digits, least significant first, and then a final digit.
/// The two ranges lie on either side of the backslash, and above both quotes.
const FINAL_ZERO: u8 = b'(';
const FINAL_LAST: u8 = b'[';
const FINAL_DIGITS: u64 = (FINAL_LAST - FINAL_ZERO + 1) as u64;
const LEADING_ZERO: u8 = b']';
const LEADING_LAST: u8 = b'~';
const LEADING_DIGITS: u64 = (LEADING_LAST - LEADING_ZERO + 1) as u64;

/// In text, it comes before the number of a character that cannot stand for itself.
const ESCAPE: u8 = b'#';
const END_OF_TEXT: u8 = b'!';

/// A type with an encoding. Reading malformed text gives `None`, and never panics.
pub trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader<'_>) -> Option<Self>;
}

#[derive(Default)]
pub struct Writer {
    bytes: Vec<u8>,
    terms: TermTable,
    /// The imported units named so far. One is written as its position here plus one, and the block itself as zero.
    pub units: Vec<UnitId>,
}

/// The distinct terms of one declaration, each after its parts.
#[derive(Default)]
struct TermTable {
    bytes: Vec<u8>,
    positions: HashMap<Vec<u8>, usize>,
}

impl Writer {
    pub fn number(&mut self, mut number: u64) {
        while number >= FINAL_DIGITS {
            number -= FINAL_DIGITS;
            self.bytes.push(LEADING_ZERO + (number % LEADING_DIGITS) as u8);
            number /= LEADING_DIGITS;
        }
        self.bytes.push(FINAL_ZERO + number as u8);
    }

    fn text(&mut self, text: &str) {
        for character in text.chars() {
            if matches!(character, ' ' | '$'..='&' | '('..='[' | ']'..='~') {
                self.bytes.push(character as u8);
            } else {
                self.bytes.push(ESCAPE);
                self.number(character.into());
            }
        }
        self.bytes.push(END_OF_TEXT);
    }

    fn list<T: Codec>(&mut self, elements: &[T]) {
        elements.len().write(self);
        for element in elements {
            element.write(self);
        }
    }

    /// Writes a value that holds terms: first the table of those, then the value with positions in the table.
    pub fn with_terms(&mut self, value: &impl Codec) {
        let start = self.bytes.len();
        value.write(self);
        let mut value = self.bytes.split_off(start);
        let mut table = std::mem::take(&mut self.terms);
        table.positions.len().write(self);
        self.bytes.append(&mut table.bytes);
        self.bytes.append(&mut value);
    }

    /// All that has been written since the last record.
    pub fn finish_record(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    terms: Vec<Term>,
    /// What each of the writer's units is called here, starting with the block itself.
    units: &'a [UnitId],
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], units: &'a [UnitId]) -> Reader<'a> {
        Reader { bytes, position: 0, terms: Vec::new(), units }
    }

    /// Zero past the end, which is neither a digit nor text.
    #[inline(always)]
    fn byte(&mut self) -> u8 {
        if self.position == self.bytes.len() {
            return 0;
        }
        self.position += 1;
        self.bytes[self.position - 1]
    }

    pub fn number(&mut self) -> Option<u64> {
        let (mut number, mut weight) = (0_u128, 1_u128);
        while weight <= u64::MAX as u128 {
            match self.byte() {
                digit @ FINAL_ZERO..=FINAL_LAST => {
                    number += weight * (digit - FINAL_ZERO) as u128;
                    return if number <= u64::MAX as u128 { Some(number as u64) } else { None };
                }
                digit @ LEADING_ZERO..=LEADING_LAST => {
                    number += weight * (FINAL_DIGITS + (digit - LEADING_ZERO) as u64) as u128
                }
                _ => break,
            }
            weight *= LEADING_DIGITS as u128;
        }
        None
    }

    fn text(&mut self) -> Option<String> {
        let mut text = String::new();
        let mut start = self.position;
        loop {
            match self.byte() {
                0 => return None,
                stop @ (ESCAPE | END_OF_TEXT) => {
                    text.push_str(str::from_utf8(&self.bytes[start..self.position - 1]).ok()?);
                    if stop == END_OF_TEXT {
                        return Some(text);
                    }
                    text.push(char::from_u32(u32::read(self)?)?);
                    start = self.position;
                }
                _ => {}
            }
        }
    }

    /// The length of a list. Each element takes a character at least, so a false length cannot exhaust memory.
    fn length(&mut self) -> Option<usize> {
        let length = usize::read(self)?;
        if length <= self.bytes.len() - self.position { Some(length) } else { None }
    }

    /// A term refers only to earlier ones, so this does not recurse however deep they are.
    pub fn with_terms<T: Codec>(&mut self) -> Option<T> {
        self.terms.clear();
        for _ in 0..self.length()? {
            let term = Term::new(TermKind::read(self)?);
            self.terms.push(term);
        }
        T::read(self)
    }
}

impl Codec for Term {
    fn write(&self, writer: &mut Writer) {
        let start = writer.bytes.len();
        self.kind().write(writer);
        let (node, table) = (&writer.bytes[start..], &mut writer.terms);
        let position = table.positions.get(node).copied().unwrap_or_else(|| {
            let position = table.positions.len();
            table.bytes.extend_from_slice(node);
            table.positions.insert(node.to_vec(), position);
            position
        });
        writer.bytes.truncate(start);
        position.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Term> {
        let position = usize::read(reader)?;
        reader.terms.get(position).cloned()
    }
}

impl Codec for UnitId {
    fn write(&self, writer: &mut Writer) {
        if *self == UnitId::LOCAL {
            return writer.number(0);
        }
        let position = writer.units.iter().position(|unit| unit == self).unwrap_or_else(|| {
            writer.units.push(*self);
            writer.units.len() - 1
        });
        (position + 1).write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<UnitId> {
        reader.units.get(usize::read(reader)?).copied()
    }
}

macro_rules! unsigned {
    ($($ty:ty),*) => {$(
        impl Codec for $ty {
            fn write(&self, writer: &mut Writer) {
                writer.number(*self as u64);
            }

            fn read(reader: &mut Reader<'_>) -> Option<$ty> {
                match reader.number() {
                    Some(number) if number <= <$ty>::MAX as u64 => Some(number as $ty),
                    _ => None,
                }
            }
        }
    )*};
}

unsigned!(u32, u64, usize);

impl Codec for bool {
    fn write(&self, writer: &mut Writer) {
        writer.number(u64::from(*self));
    }

    fn read(reader: &mut Reader<'_>) -> Option<bool> {
        match reader.number() {
            Some(0) => Some(false),
            Some(1) => Some(true),
            _ => None,
        }
    }
}

/// A power of two, so that conversion takes linear time.
const NUMERAL_RADIX: u32 = 32;

impl Codec for BigUint {
    fn write(&self, writer: &mut Writer) {
        writer.text(&self.to_str_radix(NUMERAL_RADIX));
    }

    fn read(reader: &mut Reader<'_>) -> Option<BigUint> {
        BigUint::parse_bytes(reader.text()?.as_bytes(), NUMERAL_RADIX)
    }
}

impl Codec for Rc<str> {
    fn write(&self, writer: &mut Writer) {
        writer.text(self);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Rc<str>> {
        reader.text().map(Rc::from)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        if let Some(value) = self {
            value.write(writer);
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Option<T>> {
        Some(if bool::read(reader)? { Some(T::read(reader)?) } else { None })
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        writer.list(self);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Vec<T>> {
        let mut remaining = reader.length()?;
        let mut elements = Vec::with_capacity(remaining);
        while remaining > 0 {
            elements.push(T::read(reader)?);
            remaining -= 1;
        }
        Some(elements)
    }
}

impl<T: Codec> Codec for Rc<[T]> {
    fn write(&self, writer: &mut Writer) {
        writer.list(self);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Rc<[T]>> {
        Vec::read(reader).map(Rc::from)
    }
}

impl<T: Codec> Codec for Rc<T> {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Rc<T>> {
        T::read(reader).map(Rc::new)
    }
}
