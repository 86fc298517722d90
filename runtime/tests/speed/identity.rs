//! A function that only rebuilds its argument is the identity, and one that differs in any part is not.

use crate::counting::allocations;

datatt::datatt! {
    #![datatt(__check_passes)]

    data Deep<n: Nat> { Top -> Deep<0>, Down(Wide<n>) -> Deep<n + 1> }
    data Wide<n: Nat> { One(Nat, Deep<n>), Two(Deep<n>, Deep<n>), Any(fn(Nat) -> Deep<n>) }

    fn number(n: Nat) -> Nat { match n { 0 => 0, 1 => 1, m + 2 => number(m) + 2 } }

    #[datatt(zero_cost)]
    fn deep<n: Nat>(d: Deep<n>) -> Deep<n> { match d { Top => Top, Down(w) => Down(wide(w)) } }

    fn wide<n: Nat>(w: Wide<n>) -> Wide<n> {
        match w {
            One(k, d) => One(number(k), deep(d)),
            Two(a, b) => Two(deep(a), deep(b)),
            Any(f) => Any(|k| deep(f(k))),
        }
    }

    #[datatt(zero_cost)]
    fn list<T>(l: List<T>) -> List<T> { l.map(|x| x) }

    #[datatt(zero_cost)]
    fn bytes(b: Bytes) -> Bytes { match b { [] => [], [x] => [x], [x, y, ..rest] => Cons(x, Cons(y, bytes(rest))) } }

    #[datatt(zero_cost)]
    fn word(x: u8) -> u8 { match x { 7 => 7, other => other } }

    #[datatt(zero_cost)]
    fn ordering(o: Ordering) -> Ordering { match o { Less => Less, Equal => Equal, Greater => Greater } }

    pub data Tree { Leaf, Node(Tree, u8, Tree) }
    pub fn copy(t: Tree) -> Tree { match t { Leaf => Leaf, Node(l, x, r) => Node(copy(l), x, copy(r)) } }

    pub data Flat { Tip, Fork(Flat, u8, Flat) }
    repr Flat by flat;

    pub fn sample(x: u8, y: u8) -> Flat { Fork(Fork(Tip, x, Tip), 0, Fork(Tip, y, Tip)) }
    pub fn same(t: Flat) -> Flat { match t { Tip => Tip, Fork(l, x, r) => Fork(same(l), x, same(r)) } }
    pub fn mirror(t: Flat) -> Flat { match t { Tip => Tip, Fork(l, x, r) => Fork(mirror(r), x, mirror(l)) } }

    pub fn flipped(f: fn(u8, u8) -> u8) -> fn(u8, u8) -> u8 { |x, y| f(y, x) }
}

#[test]
fn rebuilding_a_shared_value_allocates_nothing() {
    let tree = (0..9).fold(Tree::Leaf, |below, x| Tree::Node(below.clone().into(), x, below.into()));
    assert_eq!(allocations(|| copy(tree.clone())), (tree, 0));
    let flat = sample(1, 2);
    assert_eq!(allocations(|| same(flat)), (sample(1, 2), 0));
}

#[test]
fn a_function_that_nearly_rebuilds_still_runs() {
    assert_eq!(mirror(sample(1, 2)), sample(2, 1));
    assert_eq!(flipped(|x, y| x - y)(1, 3), 2);
}
