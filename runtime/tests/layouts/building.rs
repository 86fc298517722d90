//! What building allocates: one buffer for a value, and memory in proportion to its size.

use datatt::{Array, Bytes, Str, datatt};

use crate::counting::{allocated_bytes, allocations};
use crate::nat;

const DEEP: u64 = 50_000;

datatt! {
    pub struct Point { x: i16, y: u32 }
    repr Point by flat;

    pub struct Line { from: Point, to: Point }
    repr Line by flat;

    pub struct Record { id: u64, name: Str, at: Point, pair: (bool, char), triple: Vect<u16, 3>, marks: List<u8> }
    #[datatt(big_endian)]
    repr Record by flat;

    pub data Tree { Leaf(u8), Fork(Tree, Tree) }
    repr Tree by flat;

    pub data Plain { Tip(u8), Branch(Plain, Plain) }

    pub struct Holder { plain: Plain, last: u8 }
    repr Holder by flat;

    pub fn full(depth: Nat) -> Tree { match depth { 0 => Leaf(7), d + 1 => Fork(full(d), full(d)) } }
    pub fn mirror(tree: &Tree) -> Tree { match tree { Leaf(x) => Leaf(x), Fork(l, r) => Fork(mirror(r), mirror(l)) } }
    pub fn plain(tree: &Tree) -> Plain { match tree { Leaf(x) => Tip(x), Fork(l, r) => Branch(plain(l), plain(r)) } }
    pub fn flat(tree: &Plain) -> Tree { match tree { Tip(x) => Leaf(x), Branch(l, r) => Fork(flat(l), flat(r)) } }

    pub fn even(depth: Nat) -> Tree { match depth { 0 => Leaf(7), d + 1 => Fork(odd(d), odd(d)) } }
    fn odd(depth: Nat) -> Tree {
        match depth { 0 => Leaf(7), d + 1 => Fork(even(d), if d < 99 { even(d) } else { odd(d) }) }
    }

    pub partial fn halved(leaves: u32) -> Tree {
        if leaves == 1 { Leaf(7) } else { Fork(halved(leaves / 2), halved(leaves - leaves / 2)) }
    }

    pub fn to_the_left(n: Nat) -> Tree { match n { 0 => Leaf(7), m + 1 => Fork(to_the_left(m), Leaf(7)) } }
    pub fn to_the_right(n: Nat) -> Tree { match n { 0 => Leaf(7), m + 1 => Fork(Leaf(7), to_the_right(m)) } }
    pub fn grown(n: Nat, tree: Tree) -> Tree { match n { 0 => tree, m + 1 => grown(m, Fork(tree, Leaf(7))) } }

    pub fn around(a: Bytes, b: Bytes, c: Bytes) -> Tree {
        Fork(Fork(chain(a), Leaf(1)), Fork(Fork(chain(b), chain(c)), Leaf(2)))
    }
    fn chain(b: Bytes) -> Tree { b.fold(Leaf(0), |tree, x| Fork(Leaf(x), tree)) }

    pub fn shown(tree: &Tree) -> Str { match tree { Leaf(_) => "x", Fork(l, r) => "(" + shown(l) + shown(r) + ")" } }
    pub fn listed(tree: &Tree) -> List<u8> {
        match tree { Leaf(x) => [x], Fork(l, r) => listed(l).append([0]).append(listed(r)) }
    }

    /// Each call returns the text that it was given, with a little on both sides.
    fn padded(depth: Nat, text: Str) -> Str {
        match depth { 0 => text, d + 1 => padded(0, "<") + padded(d, text) + padded(0, ">") }
    }
    pub fn wrapped(n: Nat, text: Str) -> Str { match n { 0 => text, m + 1 => wrapped(m, padded(1 + m % 2, text)) } }
}

fn fork(left: &[u8], right: &[u8]) -> Vec<u8> {
    [&[1][..], &(left.len() as u32).to_le_bytes(), left, right].concat()
}

#[test]
fn a_record_takes_one_allocation_of_its_size() {
    let (name, at) = (Str::from(String::from("name")), Point::new(-2, 3));
    let (triple, marks) = (Array::from([4, 5, 6]).into(), Array::from([7, 8]));
    let ((record, size), count) =
        allocations(|| allocated_bytes(|| Record::new(1, name, at, (true, 'a'), triple, marks)));
    let wire = b"\0\0\0\0\0\0\0\x01\0\0\0\x04name\xFE\xFF\x03\0\0\0\x01\0\0\0a\0\x04\0\x05\0\x06\0\0\0\x02\x07\x08";
    assert_eq!((&record.unwrap().into_repr()[..], size, count), (&wire[..], wire.len(), 1));

    let (from, to) = (Point::new(1, 2), Point::new(3, 4));
    assert_eq!(allocations(|| allocated_bytes(|| Line::new(from, to)).1), (12, 1));
}

#[test]
fn a_balanced_tree_is_written_to_one_buffer() {
    let wire = (0..14).fold(vec![0, 7], |half, _| fork(&half, &half));
    let tree = Tree::try_from(Bytes::from(wire.clone())).unwrap();
    let boxed = plain(&tree);
    let builders: [&dyn Fn() -> Bytes; 6] = [
        &|| full(nat(14)).into(),
        &|| even(nat(14)).into(),
        &|| halved(1 << 14).into(),
        &|| mirror(&tree).into(),
        &|| flat(&boxed).into(),
        &|| Holder::new(boxed.clone(), 0).into_repr().slice(4..4 + wire.len()),
    ];
    for (position, build) in builders.into_iter().enumerate() {
        let ((built, size), count) = allocations(|| allocated_bytes(build));
        assert!(built == wire && count < 20 && size < 4 * wire.len(), "{position}: {size} bytes in {count} parts");
    }
}

/// Copying the deep side at each level would take 9 GB.
#[test]
fn a_tree_that_leans_takes_linear_memory() {
    let left = to_the_left(nat(DEEP));
    assert!(Tree::try_from(left.as_repr().clone()).is_ok());
    let builders: [&dyn Fn() -> Tree; 4] = [
        &|| to_the_left(nat(DEEP)),
        &|| mirror(&to_the_right(nat(DEEP))),
        &|| grown(nat(DEEP), Tree::Leaf(7)),
        &|| (0..DEEP).fold(Tree::Leaf(7), |deep, _| Tree::Fork(deep, Tree::Leaf(7))),
    ];
    for (position, build) in builders.into_iter().enumerate() {
        let (built, size) = allocated_bytes(build);
        assert!(built == left && size < 300 * DEEP as usize, "{position}: {size} bytes");
    }
}

/// A long piece is left where it is until the end, unless a much longer one comes.
#[test]
fn long_pieces_get_the_right_lengths_around_them() {
    let chain = |size| (0..size).fold(vec![0, 0], |tree, _| fork(&[0, 9], &tree));
    let sizes = [0, 300, 1500];
    for (a, b, c) in sizes.into_iter().flat_map(|a| sizes.into_iter().flat_map(move |b| sizes.map(|c| (a, b, c)))) {
        let wire = fork(&fork(&chain(a), &[0, 1]), &fork(&fork(&chain(b), &chain(c)), &[0, 2]));
        let [a, b, c] = [a, b, c].map(|size| Bytes::from(vec![9; size]));
        assert!(around(a, b, c).into_repr() == wire);
    }
}

#[test]
fn text_and_lists_are_written_to_one_buffer_too() {
    let tree = full(nat(14));
    let (text, count) = allocations(|| shown(&tree));
    assert!(text == (0..14).fold("x".to_owned(), |half, _| format!("({half}{half})")) && count < 20, "{count}");
    let (list, count) = allocations(|| listed(&tree));
    assert!(list.iter().eq([7, 0].iter().cycle().take((1 << 15) - 1)) && count < 20, "{count}");

    let (text, size) = allocated_bytes(|| wrapped(nat(DEEP), "x".into()));
    let side = 3 * DEEP as usize / 2;
    assert!(text == format!("{}x{}", "<".repeat(side), ">".repeat(side)) && size < 300 * DEEP as usize, "{size}");
}

datatt! {
    fn marks(depth: Nat) -> List<()> { match depth { 0 => [()], less + 1 => marks(less).append(marks(less)) } }

    pub fn tally(turns: Nat, so_far: List<()>) -> Nat {
        match turns { 0 => so_far.len(), less + 1 => tally(less, so_far.append(marks(less % 2))) }
    }
}

/// Copying the list in each turn would take thirty billion steps.
#[test]
fn a_long_list_grows_where_it_lies_even_if_its_elements_take_no_memory() {
    assert_eq!(tally(200_000_u32.into(), [].into()), 300_000_u32.into());
}
