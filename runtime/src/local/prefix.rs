//! The front of a sequence that is being built, by a loop or by routines that pass it down.

use std::mem::{forget, take};

use bytes::Bytes;

use super::Sequence;
use super::decode::ESCAPE;
use super::nat::{self, Number, NumberRef};
use super::view::{BytesView, Part, StrView, View};
use crate::{Array, Str};

/// A piece of fewer bytes than this is cheaper to copy than to grow where it lies.
const LONG: usize = 2048;

/// A long piece stays where it lies if it is more than this many times as long as all the rest.
const DOMINANCE: usize = 3;

/// A sequence that is built in a plain vector, which needs no check that it is unshared.
pub trait Growable: Sequence {
    /// The vector.
    type Buffer: Default + Into<Self>;

    /// An empty vector with room, if that much memory is to be had.
    fn with_room(count: usize) -> Self::Buffer;
    /// Adds an element.
    fn push(buffer: &mut Self::Buffer, item: Self::Item);
    /// Adds the elements of a sequence.
    fn extend(buffer: &mut Self::Buffer, items: Self);
    /// How many bytes the elements take. An element that takes none counts as one, since copying it takes a step.
    fn size(&self) -> usize;
    /// The same for a vector.
    fn filled(buffer: &Self::Buffer) -> usize;
}

/// The elements so far.
///
/// One piece that dwarfs the others is not copied: they are joined to it at the end. So a value that grows by a little
/// at a time, each time through a new prefix, takes linear time in all.
pub struct Prefix<S: Growable> {
    /// The elements before that piece, and the piece. In a box, the compiler sees when there are none.
    earlier: Option<Box<(S::Buffer, S)>>,
    /// The size of `earlier`.
    offset: usize,
    latest: S::Buffer,
}

impl<S: Growable> Prefix<S> {
    /// No element yet, and room for `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(count: NumberRef<'_>) -> Self {
        Self { earlier: None, offset: 0, latest: S::with_room(nat::position(count)) }
    }

    /// Adds an element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: S::Item) {
        S::push(&mut self.latest, item);
    }

    /// Adds elements.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend(&mut self, items: S) {
        if self.would_keep(items.size()) { self.keep(items) } else { S::extend(&mut self.latest, items) }
    }

    /// Takes the elements out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&mut self) -> S {
        let whole = if self.earlier.is_none() { take(&mut self.latest).into() } else { self.end_around_piece() };
        // Nothing is left to drop, and this tells the compiler so.
        forget((self.earlier.take(), take(&mut self.latest)));
        whole
    }

    /// Takes the elements out, and adds `rest`.
    #[inline]
    pub fn finish(&mut self, rest: S) -> S {
        self.end().append(rest)
    }

    #[inline]
    fn size(&self) -> usize {
        self.offset + S::filled(&self.latest)
    }

    #[inline]
    fn would_keep(&self, size: usize) -> bool {
        size >= LONG && size / DOMINANCE > self.size()
    }

    #[inline(never)]
    fn keep(&mut self, piece: S) {
        self.consolidate();
        self.offset = self.size() + piece.size();
        // With nothing before the piece, the room is for what comes after it.
        let front = if S::filled(&self.latest) == 0 { S::Buffer::default() } else { take(&mut self.latest) };
        self.earlier = Some(Box::new((front, piece)));
    }

    /// Brings all the elements into `latest`.
    fn consolidate(&mut self) {
        if let Some((mut all, piece)) = self.earlier.take().map(|both| *both) {
            S::extend(&mut all, piece);
            S::extend(&mut all, take(&mut self.latest).into());
            (self.offset, self.latest) = (0, all);
        }
    }

    #[inline(never)]
    fn end_around_piece(&mut self) -> S {
        let size = self.size();
        match self.earlier.take_if(|both| both.1.size() / DOMINANCE > size - both.1.size()).map(|both| *both) {
            Some((front, piece)) => front.into().append(piece).append(take(&mut self.latest).into()),
            None => {
                self.consolidate();
                take(&mut self.latest).into()
            }
        }
    }
}

/// How many bytes of room a prefix is sure to need for a piece.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn room<Owner: std::ops::Deref>(piece: Part<'_, Owner>) -> Number {
    let size = size_of_val(piece.items());
    nat::from_bits(if size < LONG { size as u64 } else { 0 })
}

impl Prefix<Bytes> {
    /// Adds borrowed bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy(&mut self, bytes: BytesView<'_>) {
        if self.would_keep(bytes.items().len()) {
            self.keep(bytes.to_sequence());
        } else {
            self.latest.extend_from_slice(bytes.items());
        }
    }

    /// Adds the UTF-8 of borrowed text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_text(&mut self, text: StrView<'_>) {
        if self.would_keep(text.items().len()) {
            self.keep(text.to_sequence().into());
        } else {
            self.latest.extend_from_slice(text.items().as_bytes());
        }
    }

    /// Adds the low `width` bytes of a number. With a constant width, that is a test for room and a store.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn digits(&mut self, number: NumberRef<'_>, width: u8, big_endian: bool) {
        #[inline(never)]
        fn wide(buffer: &mut Vec<u8>, number: NumberRef<'_>, width: usize, big_endian: bool) {
            let (start, number) = (buffer.len(), nat::as_stored(number));
            buffer.extend(number.iter_u64_digits().flat_map(u64::to_le_bytes).take(width));
            buffer.resize(start + width, 0);
            if big_endian {
                buffer[start..].reverse();
            }
        }

        let (word, width) = (nat::low_bits(number) as u64, usize::from(width));
        match size_of::<u64>().checked_sub(width) {
            Some(unused) if big_endian => self.latest.extend_from_slice(&word.to_be_bytes()[unused..]),
            Some(_) => self.latest.extend_from_slice(&word.to_le_bytes()[..width]),
            None => wide(&mut self.latest, number, width, big_endian),
        }
    }

    /// Leaves room for the length of what comes next, and says where that begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&mut self) -> u64 {
        self.latest.extend_from_slice(&ESCAPE);
        self.size() as u64
    }

    /// Writes the length of all that was added since [`open`](Self::open) gave `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, start: u64, big_endian: bool) {
        let (start, length) = (start as usize, self.size() as u64 - start);
        let word = start.checked_sub(self.offset).and_then(|end| self.latest.get_mut(..end)?.last_chunk_mut());
        match word {
            Some(word) if length < u32::MAX.into() => *word = length_word(length as u32, big_endian),
            _ => self.close_unusual(start, length, big_endian),
        }
    }

    /// The length is before the piece that was kept, or it needs escapes.
    #[inline(never)]
    fn close_unusual(&mut self, start: usize, length: u64, big_endian: bool) {
        let escapes = ESCAPE.repeat((length / u64::from(u32::MAX)) as usize);
        let words = escapes.iter().copied().chain(length_word((length % u64::from(u32::MAX)) as u32, big_endian));
        let (buffer, end) = match self.earlier.as_deref_mut() {
            Some((front, _)) if start <= front.len() => {
                self.offset += escapes.len();
                (front, start)
            }
            _ => (&mut self.latest, start - self.offset),
        };
        buffer.splice(end - ESCAPE.len()..end, words);
    }
}

#[inline(always)]
fn length_word(length: u32, big_endian: bool) -> [u8; 4] {
    if big_endian { length.to_be_bytes() } else { length.to_le_bytes() }
}

/// The low `width` bytes of a number.
#[inline]
pub fn few_digits(number: NumberRef<'_>, width: u8, big_endian: bool) -> Bytes {
    let mut prefix = Prefix::new(nat::word(width.into()));
    prefix.digits(number, width, big_endian);
    prefix.end()
}

/// A piece after its length.
pub fn framed(piece: BytesView<'_>, big_endian: bool) -> Bytes {
    let mut prefix = Prefix::new(nat::lend(&nat::add(room(piece), nat::word(ESCAPE.len() as u64))));
    let start = prefix.open();
    prefix.copy(piece);
    prefix.close(start, big_endian);
    prefix.end()
}

macro_rules! growable {
    ($(impl$(<$element:ident>)? for $sequence:ty as $buffer:ty, $extend:expr;)*) => {$(
        impl$(<$element: Clone + 'static>)? Growable for $sequence {
            type Buffer = $buffer;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn with_room(count: usize) -> $buffer {
                // Only in this form does the compiler know the capacity, and drop the tests for room.
                if count < LONG {
                    return <$buffer>::with_capacity(count);
                }
                // Without the room, pushing fails at the point where it would have with no hint.
                let mut buffer = <$buffer>::new();
                let _ = buffer.try_reserve_exact(count);
                buffer
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn push(buffer: &mut $buffer, item: Self::Item) {
                buffer.push(item);
            }

            #[inline]
            fn extend(buffer: &mut $buffer, items: Self) {
                ($extend)(buffer, items);
            }

            #[inline]
            fn size(&self) -> usize {
                size_of_val(&self[..]).max(self.len())
            }

            #[inline]
            fn filled(buffer: &$buffer) -> usize {
                size_of_val(&buffer[..]).max(buffer.len())
            }
        }
    )*};
}

growable! {
    impl<T> for Array<T> as Vec<T>, Extend::extend;
    impl for Bytes as Vec<u8>, |buffer: &mut Vec<u8>, bytes: Bytes| buffer.extend_from_slice(&bytes);
    impl for Str as String, |buffer: &mut String, text: Str| buffer.push_str(&text);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pages of the long piece are never touched, so it takes no memory.
    #[test]
    #[cfg(all(target_pointer_width = "64", target_os = "linux"))]
    fn a_length_that_fills_its_word_is_escaped() {
        let zeros = Bytes::from(vec![0; u32::MAX as usize + 2]);
        let cases: [(usize, &[u8]); 3] = [
            (3, b"\xFF\xFF\xFF\xFF\0\0\0\x03\xFF\xFF\xFF\xFE"),
            (2, b"\xFF\xFF\xFF\xFF\0\0\0\x08\xFF\xFF\xFF\xFF\0\0\0\0"),
            (0, b"\xFF\xFF\xFF\xFF\0\0\0\x0A\xFF\xFF\xFF\xFF\0\0\0\x02"),
        ];
        for (fewer, lengths) in cases {
            let mut prefix = Prefix::new(nat::word(0));
            let (outer, inner) = (prefix.open(), prefix.open());
            prefix.extend(zeros.slice(fewer..));
            prefix.close(inner, true);
            prefix.close(outer, true);
            assert_eq!(prefix.earlier.unwrap().0, lengths);
        }
    }
}
