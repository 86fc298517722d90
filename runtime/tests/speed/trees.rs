//! Data in the default representation is updated in place when it is unshared, and shared when it is not.

use crate::counting::allocations;
use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes)]

    pub data Tree { Leaf, Node(Tree, u32, Tree) }

    pub fn full(depth: Nat) -> Tree { match depth { 0 => Leaf, d + 1 => Node(full(d), depth as u32, full(d)) } }
    pub fn size(t: &Tree) -> Nat { match t { Leaf => 0, Node(l, _, r) => size(l) + 1 + size(r) } }
    pub fn bump(t: Tree) -> Tree { match t { Leaf => Leaf, Node(l, x, r) => Node(bump(l), x + 1, bump(r)) } }
    pub fn mirror(t: Tree) -> Tree { match t { Leaf => Leaf, Node(l, x, r) => Node(mirror(r), x, mirror(l)) } }

    pub fn leftmost(t: Tree, new: u32) -> Tree {
        match t { Leaf => Node(Leaf, new, Leaf), Node(l, x, r) => Node(leftmost(l, new), x + 1, r) }
    }

    pub fn rotate(t: Tree) -> Tree {
        match t { Node(Node(a, x, b), y, c) => Node(a, x, Node(b, y, c)), _ => t }
    }

    pub data Colour { Red, Black }
    pub data Balanced { Tip, Fork(Colour, Balanced, u32, Balanced) }

    fn balance(colour: Colour, l: Balanced, key: u32, r: Balanced) -> Balanced {
        match (colour, l, r) {
            (Black, Fork(Red, Fork(Red, a, x, b), y, c), d) | (Black, Fork(Red, a, x, Fork(Red, b, y, c)), d) =>
                Fork(Red, Fork(Black, a, x, b), y, Fork(Black, c, key, d)),
            (Black, a, Fork(Red, Fork(Red, b, y, c), z, d)) | (Black, a, Fork(Red, b, y, Fork(Red, c, z, d))) =>
                Fork(Red, Fork(Black, a, key, b), y, Fork(Black, c, z, d)),
            _ => Fork(colour, l, key, r),
        }
    }

    fn descend(t: Balanced, new: u32) -> Balanced {
        match t {
            Tip => Fork(Red, Tip, new, Tip),
            Fork(colour, l, key, r) => match new < key {
                true => balance(colour, descend(l, new), key, r),
                false => balance(colour, l, key, descend(r, new)),
            },
        }
    }

    pub fn insert(t: Balanced, new: u32) -> Balanced {
        match descend(t, new) { Tip => Tip, Fork(_, l, key, r) => Fork(Black, l, key, r) }
    }

    pub fn keys(t: &Balanced) -> List<u32> {
        match t { Tip => [], Fork(_, l, key, r) => keys(l).append(Cons(key, keys(r))) }
    }

    pub data Chain { End, Link(u32, Chain) }

    pub fn upto(n: Nat) -> Chain { match n { 0 => End, m + 1 => Link(n as u32, upto(m)) } }
    pub fn reverse(c: Chain, done: Chain) -> Chain {
        match c { End => done, Link(x, rest) => reverse(rest, Link(x, done)) }
    }

    pub fn odds(c: Chain) -> Chain {
        match c { End => End, Link(x, rest) => if x % 2 == 1 { Link(x, odds(rest)) } else { odds(rest) } }
    }
}

#[test]
fn leaves_take_no_memory_and_reading_takes_none() {
    let (tree, count) = allocations(|| full(nat(6)));
    assert_eq!(count, 62, "every node but the root");
    assert_eq!(allocations(|| size(&tree)), (nat(63), 0));
}

#[test]
fn an_unshared_tree_is_changed_in_place() {
    for change in [bump, mirror, rotate] {
        let tree = leftmost(full(nat(6)), 0);
        let expected = change(tree.clone());
        assert_ne!(expected, tree, "a shared tree stays as it was");
        let tree = leftmost(full(nat(6)), 0);
        assert_eq!(allocations(|| change(tree)), (expected, 0));
    }
}

#[test]
fn a_shared_tree_has_only_its_path_copied() {
    let tree = full(nat(10));
    let (grown, count) = allocations(|| leftmost(tree.clone(), 7));
    assert_eq!((count, &tree), (10, &full(nat(10))));
    assert_eq!(allocations(|| leftmost(tree, 7)).0, grown);
    assert_eq!(allocations(|| leftmost(grown, 8)).1, 1);
}

#[test]
fn a_balanced_insertion_allocates_one_node() {
    let (tree, count) = allocations(|| (0..500).map(|i| i * 313 % 500).fold(Balanced::Tip, insert));
    assert_eq!((keys(&tree).to_vec(), count), ((0..500).collect(), 499));
}

#[test]
fn a_linked_list_is_reversed_and_filtered_in_its_own_cells() {
    let chain = upto(nat(100));
    let (reversed, count) = allocations(|| reverse(chain, Chain::End));
    assert!(count <= 1 && matches!(reversed, Chain::Link(1, _)));
    let chain = upto(nat(5));
    let (odd, count) = allocations(|| odds(chain));
    assert_eq!((format!("{odd:?}"), count), ("Link(5, Link(3, Link(1, End)))".into(), 0));
}
