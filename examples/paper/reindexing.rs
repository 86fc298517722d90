//! The paper's section 2.3: an index that can be computed from the data need not be stored with it.

use datatt::{BigUint, Shared, datatt};

datatt! {
    #![datatt(deny_postulates)]

    pub data Tree { Leaf, Node(Tree, u32, Tree) }

    pub fn height(t: Tree) -> Nat {
        match t {
            Leaf => 0,
            Node(left, _, right) => height(left).max(height(right)) + 1,
        }
    }

    data Tall<h: Nat> {
        Leaf -> Tall<0>,
        Node<a: Nat, b: Nat>(Tall<a>, u32, Tall<b>) -> Tall<a.max(b) + 1>,
    }

    // `repr Tall<h> by refinement(Tree);` derives a representation like this one.
    repr Tall<h> as { t: Tree | height(t) == h } {
        Leaf as (Tree::Leaf, refl),
        Node((left, refl), x, (right, refl)) as (Tree::Node(left, x, right), refl),
        elim(P, leaf, node, v) as match v {
            (Tree::Leaf, refl) => leaf(),
            (Tree::Node(left, x, right), refl) => node(
                (left, refl),
                x,
                (right, refl),
                || elim(P, leaf, node, (left, refl)),
                || elim(P, leaf, node, (right, refl)),
            ),
        },
    }

    #[datatt(zero_cost)]
    fn forget<h: Nat>(t: Tall<h>) -> Tree { repr(t).0 }

    #[datatt(zero_cost)]
    fn remember(t: Tree) -> Tall<height(t)> { unrepr((t, refl)) }

    /// A mirror image is as tall as the tree. The checker finds that `max` commutes.
    fn mirror<h: Nat>(t: Tall<h>) -> Tall<h> {
        match t {
            Leaf => Leaf,
            Node(left, x, right) => Node(mirror(right), x, mirror(left)),
        }
    }

    pub fn mirrored(t: Tree) -> { m: Tree | height(m) == height(t) } { repr(mirror(remember(t))) }
}

fn main() {
    let node = |left, x, right| Tree::Node(Shared::new(left), x, Shared::new(right));
    let image = mirrored(node(node(Tree::Leaf, 1, Tree::Leaf), 2, Tree::Leaf));
    println!("{image:?}");
    assert_eq!(image, node(Tree::Leaf, 2, node(Tree::Leaf, 1, Tree::Leaf)));
    assert_eq!(height(image), BigUint::from(2u32));
}
