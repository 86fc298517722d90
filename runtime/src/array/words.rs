//! Arrays of machine integers that are read from bytes.

use super::Array;
use crate::Shared;
use bytes::Bytes;
use std::ptr::NonNull;

/// A machine integer.
///
/// # Safety
/// Every pattern of its bytes must be a value, and it must need no drop.
pub unsafe trait Word: Copy {
    /// The words that fill `bytes`.
    fn decode(bytes: &[u8], big_endian: bool) -> Vec<Self>;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        // SAFETY: it is a primitive integer.
        unsafe impl Word for $word {
            #[inline]
            fn decode(bytes: &[u8], big_endian: bool) -> Vec<Self> {
                let read = |chunk| if big_endian { Self::from_be_bytes(chunk) } else { Self::from_le_bytes(chunk) };
                bytes.as_chunks().0.iter().copied().map(read).collect()
            }
        }
    )*};
}

words!(u8, u16, u32, u64, i8, i16, i32, i64);

impl<T: Word> Array<T> {
    /// The words that fill `part`, which lies in `whole`. They stay there if the machine can read them as they are.
    #[inline]
    pub(crate) fn from_encoded(part: &[u8], whole: &Bytes, big_endian: bool) -> Self {
        let is_native = size_of::<T>() == 1 || big_endian == cfg!(target_endian = "big");
        if part.is_empty() || !is_native || !part.as_ptr().cast::<T>().is_aligned() {
            return T::decode(part, big_endian).into();
        }
        let bytes = whole.slice_ref(part);
        let (start, len) = (NonNull::from_ref(&bytes[..]).cast::<T>(), bytes.len() / size_of::<T>());
        // Cloning a `Bytes` shares its memory, so this is the address that was just tested.
        assert!(start.is_aligned());
        // SAFETY: an array looks into its buffer only when it is unique. The loan keeps the elements as they are.
        Self { start, len, buffer: Some(unsafe { Shared::holding(bytes) }) }
    }
}
