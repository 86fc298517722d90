//! The shared string slice that carries `Str`.

use crate::Array;
use bytes::{Buf, Bytes};
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, RangeBounds};
use std::str::Utf8Error;

/// A shared string slice. It costs what an [`Array`] of its UTF-8 bytes costs.
///
/// ```
/// use datatt::Str;
///
/// let mut text = Str::from("grüß");
/// assert_eq!(text.pop_back(), Some('ß'));
/// text.push_back('n');
/// assert_eq!(text, "grün");
/// ```
#[derive(Clone)]
pub struct Str(Storage);

/// Always valid UTF-8.
#[derive(Clone)]
enum Storage {
    Array(Array<u8>),
    /// Text that was read from a buffer stays there until it grows.
    Buffer(Bytes),
}

/// How many bytes at the front are UTF-8. Most text is ASCII, which takes far less to recognise.
#[inline]
pub(crate) fn valid_up_to(bytes: &[u8]) -> usize {
    if bytes.is_ascii() {
        bytes.len()
    } else {
        str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
    }
}

impl Str {
    /// The empty string. It allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Self::from_static("")
    }

    /// A static string. It allocates nothing.
    #[inline]
    pub const fn from_static(text: &'static str) -> Self {
        Self(Storage::Array(Array::from_static(text.as_bytes())))
    }

    /// As much of the front of `buffer` as is UTF-8, which stays in that buffer.
    #[inline]
    pub(crate) fn from_utf8_prefix(mut buffer: Bytes) -> Self {
        buffer.truncate(valid_up_to(&buffer));
        Self(Storage::Buffer(buffer))
    }

    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        let bytes: &[u8] = match &self.0 {
            Storage::Array(array) => array,
            Storage::Buffer(buffer) => buffer,
        };
        // SAFETY: the bytes come from strings, and are added and removed only as whole characters.
        unsafe { std::str::from_utf8_unchecked(bytes) }
    }

    /// The bytes as an array that can grow.
    #[inline]
    fn array(&mut self) -> &mut Array<u8> {
        if let Storage::Buffer(buffer) = &mut self.0 {
            self.0 = Storage::Array(Vec::from(std::mem::take(buffer)).into());
        }
        match &mut self.0 {
            Storage::Array(array) => array,
            Storage::Buffer(_) => unreachable!("the buffer was just replaced"),
        }
    }

    /// A part of the string that shares its bytes. O(1).
    ///
    /// # Panics
    /// If the range, counted in bytes, is out of bounds or splits a character.
    #[must_use]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let range = (range.start_bound().cloned(), range.end_bound().cloned());
        assert!(self.get(range).is_some(), "the range is out of bounds or splits a character");
        Self(match &self.0 {
            Storage::Array(array) => Storage::Array(array.slice(range)),
            Storage::Buffer(buffer) => Storage::Buffer(buffer.slice(range)),
        })
    }

    /// Removes the first character. O(1).
    #[inline]
    pub fn pop_front(&mut self) -> Option<char> {
        let first = self.chars().next()?;
        match &mut self.0 {
            Storage::Array(array) => array.advance(first.len_utf8()),
            Storage::Buffer(buffer) => buffer.advance(first.len_utf8()),
        }
        Some(first)
    }

    /// Removes the last character. O(1).
    #[inline]
    pub fn pop_back(&mut self) -> Option<char> {
        let last = self.chars().next_back()?;
        let len = self.len() - last.len_utf8();
        match &mut self.0 {
            Storage::Array(array) => array.truncate(len),
            Storage::Buffer(buffer) => buffer.truncate(len),
        }
        Some(last)
    }

    /// Adds a character at the front. Amortised O(1), after one copy if the string is shared.
    #[inline]
    pub fn push_front(&mut self, character: char) {
        let array = self.array();
        // Reserving first means that nothing can fail in the middle of the character.
        array.reserve_front(character.len_utf8());
        character.encode_utf8(&mut [0; 4]).bytes().rev().for_each(|byte| array.push_front(byte));
    }

    /// Adds a character at the back. Amortised O(1), after one copy if the string is shared.
    #[inline]
    pub fn push_back(&mut self, character: char) {
        self.push_str(character.encode_utf8(&mut [0; 4]));
    }

    /// Adds text at the back.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.array().extend(text.bytes());
    }

    /// Joins two strings, as [`Array::append`] does.
    #[must_use]
    pub fn append(mut self, mut other: Self) -> Self {
        if self.is_empty() {
            other
        } else if other.is_empty() {
            self
        } else {
            Self(Storage::Array(std::mem::take(self.array()).append(std::mem::take(other.array()))))
        }
    }
}

impl Default for Str {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        self
    }
}

impl From<&str> for Str {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// Takes the string's allocation over: no byte is copied.
impl From<String> for Str {
    fn from(text: String) -> Self {
        Self(Storage::Array(text.into_bytes().into()))
    }
}

/// Keeps the allocation if the string is its only owner.
impl From<Str> for String {
    fn from(mut text: Str) -> Self {
        // SAFETY: the bytes are valid UTF-8.
        unsafe { Self::from_utf8_unchecked(std::mem::take(text.array()).into_vec()) }
    }
}

/// Checks the bytes and shares them: nothing is copied or allocated.
impl TryFrom<Bytes> for Str {
    type Error = Utf8Error;

    #[inline]
    fn try_from(buffer: Bytes) -> Result<Self, Utf8Error> {
        std::str::from_utf8(&buffer)?;
        Ok(Self(Storage::Buffer(buffer)))
    }
}

/// Shares the string's UTF-8 bytes: none is copied.
impl From<Str> for Bytes {
    #[inline]
    fn from(text: Str) -> Self {
        match text.0 {
            Storage::Array(array) => array.into(),
            Storage::Buffer(buffer) => buffer,
        }
    }
}

impl FromIterator<char> for Str {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        String::from_iter(characters).into()
    }
}

macro_rules! equal_as_text {
    ($($other:ty),*) => {$(
        impl PartialEq<$other> for Str {
            fn eq(&self, other: &$other) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

equal_as_text!(Str, str, &str, String);

impl Eq for Str {}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), formatter)
    }
}

impl fmt::Display for Str {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), formatter)
    }
}
