//! Iterating over a list field.

use bytes::{Buf, Bytes};

/// The elements that `start` finds in `whole`, until it gives their bytes, and then those that `resume` finds there.
#[inline]
pub fn elements<Whole, T>(
    whole: &Whole,
    start: impl Fn(&Whole, u64) -> Option<(T, Option<Bytes>)> + Clone,
    resume: impl Fn(&Whole, u64, &Bytes) -> Option<(T, u64)> + Clone,
) -> impl Iterator<Item = T> + Clone {
    let (mut position, mut later) = (0, None::<Bytes>);
    std::iter::from_fn(move || {
        let item;
        if let Some(bytes) = &mut later {
            let left;
            (item, left) = resume(whole, position, bytes)?;
            bytes.advance(bytes.len() - left as usize);
        } else {
            (item, later) = start(whole, position)?;
        }
        position += 1;
        Some(item)
    })
}
