//! Arrays that point into a `Bytes`, more of them than there are static places and on several threads.

use std::sync::Arc;

use datatt::__private::local::{Sequence, read_words};
use datatt::{Array, Bytes};

#[test]
fn the_bytes_live_for_just_as_long_as_some_array_does() {
    let owner: Arc<[u8]> = (0..=255).collect();
    let whole = Bytes::from_owner(owner.clone());
    let read = |start: usize| read_words::<u8>(whole.slice(start..).view(), &false);
    let arrays: Vec<Array<u8>> = std::thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(|| (0..200).map(read).step_by(2).collect::<Vec<_>>()));
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    drop(whole);
    let parts: Vec<_> = arrays.iter().map(|array| array.slice(1..)).collect();
    drop(arrays);
    assert!(parts.iter().zip((1..200).step_by(2).cycle()).all(|(part, start)| part[..] == owner[start..]));
    assert_eq!(Arc::strong_count(&owner), 2);
    drop(parts);
    assert_eq!(Arc::strong_count(&owner), 1);
}

#[test]
fn words_are_the_same_at_every_alignment() {
    let whole: Bytes = (0..40).collect();
    for start in 0..8 {
        let part = whole.slice(start..start + 24);
        let expected = |read: fn([u8; 8]) -> u64| part.as_chunks().0.iter().copied().map(read).collect::<Vec<_>>();
        assert_eq!(read_words::<u64>(part.view(), &false).into_vec(), expected(u64::from_le_bytes));
        assert_eq!(read_words::<u64>(part.view(), &true).into_vec(), expected(u64::from_be_bytes));
    }
}
