//! Families over plain types: forgetting, remembering and deciding.

use datatt::{Shared, datatt};

use crate::counting::allocations;
use crate::nat;

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Expr { Lit(Nat), Neg(Expr), Add(Expr, Expr) }

    pub data Counted<leaves: Nat> {
        Lit(Nat) -> Counted<1>,
        Neg(Counted<leaves>),
        Add<a: Nat, b: Nat>(Counted<a>, Counted<b>) -> Counted<a + b>,
    }
    repr Counted<leaves> by refinement(Expr);

    #[datatt(zero_cost)]
    pub fn forget<n: Nat>(e: Counted<n>) -> Expr { repr(e).0 }

    #[datatt(zero_cost)]
    pub fn remember(e: Expr) -> Counted<Counted::leaves(e)> { Counted::remember(e) }

    pub fn leaves(e: Expr) -> Nat { Counted::leaves(e) }
    pub fn sample() -> Counted<3> { Add(Add(Lit(3), Lit(5)), Neg(Lit(4))) }

    data Vector<T, n: Nat> { Nil -> Vector<T, 0>, Cons(T, Vector<T, n>) -> Vector<T, n + 1> }
    repr Vector<T, n> by refinement(List<T>);

    fn head<T, n: Nat>(v: Vector<T, n + 1>) -> T { match v { Cons(x, _) => x } }
    pub fn first_of_three(l: List<u8>) -> Option<u8> { Vector::decide(3, l).map(|v| head(v)) }

    pub data Colour { Red, Black }
    pub data Tree { Leaf, Red(Tree, u8, Tree), Black(Tree, u8, Tree) }

    pub data RedBlack<colour: Colour, height: Nat> {
        Leaf -> RedBlack<Colour::Black, 0>,
        Red(RedBlack<Colour::Black, height>, u8, RedBlack<Colour::Black, height>) -> RedBlack<Colour::Red, height>,
        Black<l: Colour, r: Colour>(RedBlack<l, height>, u8, RedBlack<r, height>)
            -> RedBlack<Colour::Black, height + 1>,
    }
    repr RedBlack<colour, height> by refinement(Tree);

    pub fn is_black(tree: Tree, height: Nat) -> bool { RedBlack::decide(Colour::Black, height, tree).is_some() }

    pub data Ty { Base, Arrow(Ty, Ty) }
    pub data Raw { Unit, Var(Nat), Lam(Ty, Raw), App(Raw, Raw) }

    fn lookup(context: List<Ty>, i: Nat) -> Ty { context.get(i).unwrap_or(Base) }

    data Term<context: List<Ty>, ty: Ty> {
        Unit -> Term<context, Base>,
        Var(i: Fin<context.len()>) -> Term<context, lookup(context, i as Nat)>,
        Lam<b: Ty>(a: Ty, Term<Cons(a, context), b>) -> Term<context, Arrow(a, b)>,
        App<a: Ty>(Term<context, Arrow(a, ty)>, Term<context, a>),
    }
    repr Term<context, ty> by refinement(Raw);

    pub fn has_type(raw: Raw, ty: Ty) -> bool { Term::decide([], ty, raw).is_some() }
    pub fn identity() -> Raw { Raw::Lam(Base, Raw::Var(0)) }
    pub fn applied(argument: Raw) -> Raw { Raw::App(identity(), argument) }

    pub data Sorted<least: u8> {
        End(last: u8) -> Sorted<last>,
        More<next: u8>(x: u8, Sorted<next>, ghost below: x <= next) -> Sorted<x>,
    }
    pub data Chain { End(u8), More(u8, Chain) }
    repr Sorted<least> by refinement(Chain);
}

#[test]
fn a_fold_is_remembered_and_forgotten_for_nothing() {
    let plain = forget(sample());
    assert_eq!(leaves(plain.clone()), nat(3));
    assert_eq!(allocations(|| forget(remember(plain))).1, 0);
    assert!(matches!(CountedView::from(Counted::from(Expr::Lit(nat(1)))), CountedView::Lit(_)));
}

#[test]
fn a_fold_can_be_decided_too() {
    assert_eq!((first_of_three([7, 8, 9].into()), first_of_three([7, 8].into())), (Some(7), None));
}

#[test]
fn indices_that_constrain_one_another_are_decided() {
    let node = |make: fn(Shared<Tree>, u8, Shared<Tree>) -> Tree, left: &Tree, right: &Tree| {
        make(left.clone().into(), 0, right.clone().into())
    };
    let red = node(Tree::Red, &Tree::Leaf, &Tree::Leaf);
    let (balanced, two_reds) = (node(Tree::Black, &red, &Tree::Leaf), node(Tree::Red, &red, &red));
    let uneven = node(Tree::Black, &balanced, &red);
    assert!(is_black(balanced.clone(), nat(1)) && !is_black(balanced.clone(), nat(2)) && !is_black(red, nat(0)));
    assert!(!is_black(uneven.clone(), nat(2)));
    assert_eq!([balanced, two_reds, uneven].map(|tree| RedBlack::try_from(tree).is_ok()), [true, false, false]);
}

#[test]
fn deciding_a_well_typed_term_is_type_checking() {
    assert!(
        has_type(identity(), Ty::Arrow(Ty::Base.into(), Ty::Base.into())) && has_type(applied(Raw::Unit), Ty::Base)
    );
    assert!(!has_type(applied(identity()), Ty::Base) && !has_type(applied(Raw::Var(nat(0))), Ty::Base));
}

#[test]
fn a_proof_about_an_index_is_decided() {
    let chain = |first, last| Sorted::try_from(Chain::More(first, Chain::End(last).into()));
    assert!(chain(1, 2).is_ok() && chain(2, 1).is_err());
}
