//! The paper's sections 1 and 2.3: a tree indexed by its height, forgotten for free. The checker finds the laws itself.
use datatt::{BigUint, datatt};

datatt! {
    data Tree { Leaf, Node(Tree, Nat, Tree) }

    fn larger(a: Nat, b: Nat) -> Nat { if a < b { b } else { a } }
    fn height(t: Tree) -> Nat { match t { Leaf => 0, Node(l, _, r) => larger(height(l), height(r)) + 1 } }

    data Tall<h: Nat> {
        Leaf -> Tall<0>,
        Node<a: Nat, b: Nat>(Tall<a>, Nat, Tall<b>) -> Tall<larger(a, b) + 1>,
    }

    repr Tall<h> as { t: Tree | height(t) == h } {
        Leaf as (Tree::Leaf, refl),
        Node(l, x, r) as match (l, r) { ((left, refl), (right, refl)) => (Tree::Node(left, x, right), refl) },
        elim(P, leaf, node, v) as match v {
            (Tree::Leaf, refl) => leaf(),
            (Tree::Node(l, x, r), refl) =>
                node((l, refl), x, (r, refl), || elim(P, leaf, node, (l, refl)), || elim(P, leaf, node, (r, refl))),
        },
    }

    #[datatt(zero_cost)]
    fn forget<h: Nat>(t: Tall<h>) -> Tree { repr(t).0 }

    #[datatt(zero_cost)]
    fn remember(t: Tree) -> Tall<height(t)> { unrepr((t, refl)) }

    fn total<h: Nat>(t: Tall<h>) -> Nat { match t { Leaf => 0, Node(l, x, r) => total(l) + x + total(r) } }

    pub fn demo(x: Nat) -> (Nat, Nat) {
        let small = remember(Node(Leaf, x, Leaf));
        let big = Tall::Node(small, 1, Tall::Node(small, 2, Tall::Leaf));
        (total(big), height(forget(big)))
    }
}

#[test]
fn runs() {
    assert_eq!(demo(BigUint::from(10u32)), (BigUint::from(23u32), BigUint::from(3u32)));
}
