//! The shared string slice that carries `Str`.

use crate::Array;
use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, RangeBounds};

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
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Str {
    /// Always valid UTF-8.
    bytes: Array<u8>,
}

impl Str {
    /// The empty string. It allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Self { bytes: Array::new() }
    }

    /// A static string. It allocates nothing.
    #[inline]
    pub const fn from_static(text: &'static str) -> Self {
        Self { bytes: Array::from_static(text.as_bytes()) }
    }

    /// The text.
    #[inline]
    pub const fn as_str(&self) -> &str {
        // SAFETY: the bytes come from strings, and are added and removed only as whole characters.
        unsafe { std::str::from_utf8_unchecked(self.bytes.as_slice()) }
    }

    /// The UTF-8 bytes, with no copy.
    pub fn into_bytes(self) -> Array<u8> {
        self.bytes
    }

    /// A part of the string that shares its bytes. O(1).
    ///
    /// # Panics
    /// If the range, counted in bytes, is out of bounds or splits a character.
    #[must_use]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let range = (range.start_bound().cloned(), range.end_bound().cloned());
        assert!(self.get(range).is_some(), "the range is out of bounds or splits a character");
        Self { bytes: self.bytes.slice(range) }
    }

    /// Removes the first character. O(1).
    #[inline]
    pub fn pop_front(&mut self) -> Option<char> {
        let first = self.chars().next()?;
        self.bytes.advance(first.len_utf8());
        Some(first)
    }

    /// Removes the last character. O(1).
    #[inline]
    pub fn pop_back(&mut self) -> Option<char> {
        let last = self.chars().next_back()?;
        self.bytes.truncate(self.len() - last.len_utf8());
        Some(last)
    }

    /// Adds a character at the front. Amortised O(1), after one copy if the string is shared.
    #[inline]
    pub fn push_front(&mut self, character: char) {
        // Reserving first means that nothing can fail in the middle of the character.
        self.bytes.reserve_front(character.len_utf8());
        character.encode_utf8(&mut [0; 4]).bytes().rev().for_each(|byte| self.bytes.push_front(byte));
    }

    /// Adds a character at the back. Amortised O(1), after one copy if the string is shared.
    #[inline]
    pub fn push_back(&mut self, character: char) {
        self.push_str(character.encode_utf8(&mut [0; 4]));
    }

    /// Adds text at the back.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.bytes.extend(text.bytes());
    }

    /// Joins two strings, as [`Array::append`] does.
    #[must_use]
    pub fn append(self, other: Self) -> Self {
        Self { bytes: self.bytes.append(other.bytes) }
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
        Self { bytes: text.as_bytes().into() }
    }
}

/// Takes the string's allocation over: no byte is copied.
impl From<String> for Str {
    fn from(text: String) -> Self {
        Self { bytes: text.into_bytes().into() }
    }
}

/// Keeps the allocation if the string is its only owner.
impl From<Str> for String {
    fn from(text: Str) -> Self {
        // SAFETY: the bytes are valid UTF-8.
        unsafe { Self::from_utf8_unchecked(text.bytes.into_vec()) }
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

equal_as_text!(str, &str, String);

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
