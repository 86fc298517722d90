//! A list that is used at most once is never shared, so every update happens in place.

use datatt::{List, datatt};

datatt! {
    /// `once` has the checker refuse any second use of the list or of its tail.
    fn scale(once samples: List<u32>, factor: u32) -> List<u32> {
        match samples {
            Nil => Nil,
            Cons(sample, rest) => Cons(sample * factor, scale(rest, factor)),
        }
    }

    fn mute(once samples: List<u32>, position: Nat) -> List<u32> { samples.set(position, 0) }

    pub fn process(once samples: List<u32>) -> List<u32> { scale(mute(scale(samples, 2), 1), 5) }
}

fn main() {
    let samples = List::from(vec![1, 2, 3]);
    let address = samples.as_ptr();
    let processed = process(samples);
    println!("{processed:?}");
    assert_eq!(processed[..], [10, 0, 30]);
    assert_eq!(processed.as_ptr(), address, "three passes made no copy");
}
