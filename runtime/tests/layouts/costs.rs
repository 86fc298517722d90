//! What validating, reading and building allocate, and how much stack deep data takes.

use std::cell::Cell;

use datatt::{Bytes, datatt};
use fastrand::Rng;

use crate::counting::allocations;
use crate::samples::*;

const DEEP: usize = 50_000;

datatt! {
    pub data Chain { End, Link(bool, Chain) }
    repr Chain by flat;

    pub struct Counted { count: u64, flags: Vect<Option<bool>, count as Nat>, last: u8 }
    repr Counted by flat;

    extern fn note_stack(byte: u8) -> bool {
        let here = std::ptr::from_ref(&byte).addr();
        STACK.set((STACK.get().0.min(here), STACK.get().1.max(here)));
        true
    }

    pub data Probed { Leaf(byte: u8, ghost noted: note_stack(byte)), Fork(Probed, Probed) }
    repr Probed by flat;
}

thread_local! {
    /// The lowest and the highest address at which a leaf was validated.
    static STACK: Cell<(usize, usize)> = const { Cell::new((usize::MAX, 0)) };
}

#[test]
fn a_deep_tree_is_validated_on_a_shallow_stack() {
    let forks = (0..DEEP as u32).rev().flat_map(|below| [&[1][..], &(7 * below + 2).to_le_bytes()].concat());
    let to_the_left: Bytes = forks.chain([0, 7].repeat(DEEP + 1)).collect();
    let to_the_right: Bytes = [[1, 2, 0, 0, 0, 0, 7].repeat(DEEP), vec![0, 7]].concat().into();
    assert!(Probed::try_from(to_the_left).is_ok() && Probed::try_from(to_the_right).is_ok());
    let (lowest, highest) = STACK.get();
    assert!(highest - lowest < 512 << 10, "{} bytes of stack", highest - lowest);
}

/// A tree that leans to one side, with a leaf on the other at each level.
fn leaning(to_the_left: bool) -> Tree {
    (0..DEEP).fold(Tree::Leaf(0), |deep, _| match to_the_left {
        true => Tree::Node(deep, "".into(), Tree::Leaf(1)),
        false => Tree::Node(Tree::Leaf(1), "".into(), deep),
    })
}

#[test]
fn validating_allocates_nothing() {
    let mut random = Rng::with_seed(6);
    for _ in 0..50 {
        // Even a first clone of this buffer would allocate.
        let wire = Bytes::from(envelope(&mut random).as_repr().to_vec().into_boxed_slice());
        assert_eq!(allocations(|| Envelope::try_from(wire).is_ok()), (true, 0));
    }
}

#[test]
fn a_nested_value_is_a_slice_of_the_same_buffer() {
    let tree = Tree::Node(Tree::Leaf(1), "name".into(), Tree::Leaf(2));
    let first = message(Header::new(Colour::Red, 1), Shape::Dot, [Shape::Dot].into(), tree, [].into(), None).unwrap();
    let envelope = Envelope::new(first, 0);
    let whole = envelope.clone().into_repr().as_ptr_range();
    let (parts, count) = allocations(|| {
        let tree = envelope.first().tree();
        let TreeView::Node(left, name, _) = tree.clone().into() else { panic!("a node") };
        (leaves(&tree), [left.as_repr().as_ptr(), name.as_ptr(), envelope.first().header().as_repr().as_ptr()])
    });
    assert_eq!((parts.0, count), (2, 0));
    assert!(parts.1.iter().all(|part| whole.contains(part)));
}

/// Copying the deep side at each level would move 14 GB.
#[test]
fn deep_trees_are_built_in_linear_time_and_their_faults_are_found() {
    for to_the_left in [true, false] {
        let mut wire = leaning(to_the_left).into_repr().to_vec();
        let copy = Bytes::from(wire.clone());
        assert_eq!(allocations(|| Tree::try_from(copy).is_ok()), (true, 0));
        let deepest = if to_the_left { 5 * DEEP } else { wire.len() - 2 };
        wire[deepest] = 3;
        let violation = Tree::try_from(Bytes::from(wire)).unwrap_err();
        assert_eq!((violation.offset(), violation.value_found()), (Some(deepest), Some("3")));
        assert!(violation.path().len() < 200);
    }
}

#[test]
fn a_fault_at_the_end_of_a_long_list_has_its_position() {
    let wire = [[1, 0].repeat(DEEP), vec![1, 2, 0]].concat();
    let violation = Chain::try_from(Bytes::from(wire)).unwrap_err();
    assert_eq!((violation.path(), violation.offset()), (format!("[{DEEP}]"), Some(2 * DEEP + 1)));
}

#[test]
fn a_count_that_lies_stops_with_the_bytes() {
    let wire = [&u64::MAX.to_le_bytes()[..], &[0, 1, 1, 0]].concat();
    assert_eq!(Counted::try_from(Bytes::from(wire)).unwrap_err().path(), "flags[3]");
}

#[test]
fn a_length_of_many_words_is_read_to_its_end() {
    let wire = [vec![2], vec![0xFF; 4 * DEEP], vec![0; 8]].concat();
    let found = Tree::try_from(Bytes::from(wire)).unwrap_err().value_found().map(str::to_owned);
    assert_eq!(found, Some((DEEP as u64 * u64::from(u32::MAX)).to_string()));
}
