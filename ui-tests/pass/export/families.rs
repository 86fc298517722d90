//! Indexed families in the default representation.

use crate::nat;
use datatt::{List, Shared, datatt};

datatt! {
    pub data Chain<T, n: Nat> { End -> Chain<T, 0>, Link(T, Chain<T, n>) -> Chain<T, n + 1> }
    pub fn first<T, n: Nat>(c: Chain<T, n + 1>) -> T { match c { Link(x, _) => x } }
    pub fn alike<n: Nat>(a: Chain<u8, n>, b: Chain<char, n>) -> bool { true }
    pub fn small<n: Nat>(c: Chain<{ x: u8 | x < 10 }, n>) -> bool { true }

    pub data Perfect<depth: Nat> { Tip -> Perfect<0>, Fork(Perfect<depth>, Perfect<depth>) -> Perfect<depth + 1> }

    pub data Ty { Num, Flag, Both(Ty, Ty) }
    pub data Expr<t: Ty> {
        Lit(Nat) -> Expr<Num>,
        IsZero(Expr<Num>) -> Expr<Flag>,
        If(Expr<Flag>, Expr<t>, Expr<t>),
        Pair<a: Ty, b: Ty>(Expr<a>, Expr<b>) -> Expr<Both(a, b)>,
        First<b: Ty>(Expr<Both(t, b)>),
    }
    pub fn is_literal<t: Ty>(e: Option<Expr<t>>) -> bool { match e { Some(Lit(_)) => true, _ => false } }
    pub fn is_number(e: Expr<Num>) -> bool { true }
    pub fn twins<t: Ty>(e: Expr<Both(t, t)>) -> bool { true }

    pub data Term<n: Nat> { Var(Fin<n>), Lam(Term<n + 1>), App(Term<n>, Term<n>) }
    pub type Closed = Term<0>;
    pub fn is_function(t: Closed) -> bool { match t { Lam(_) => true, _ => false } }

    pub data Search<low: Nat, high: Nat> {
        Gap,
        Node(key: Nat, ghost above: low <= key, ghost below: key < high, Search<low, key>, Search<key + 1, high>),
    }

    pub data Rose<depth: Nat> { Bud -> Rose<0>, Branch(List<Rose<depth>>) -> Rose<depth + 1> }
    pub type TwoDeep = Rose<2>;
}

#[test]
fn constructors_build_and_views_take_apart() {
    let one = Chain::Link(7u8, Chain::End());
    assert_eq!(format!("{one:?}"), "Link(7, End)");
    assert!(matches!(ChainView::from(one.clone()), ChainView::Link(7, rest) if rest == Chain::End()));
    assert_eq!(first(one.clone()), Ok(7));
    assert!(first(Chain::<u8>::End()).is_err());
    assert!(alike(one.clone(), Chain::Link('a', Chain::End())).is_ok() && alike(one, Chain::End()).is_err());
}

#[test]
fn a_long_chain_is_checked_on_a_small_stack() {
    let check = || {
        let chain = (0..100_000).fold(Chain::Link(10u8, Chain::End()), |rest, _| Chain::Link(1, rest));
        assert_eq!(small(chain.clone()).unwrap_err().path(), "[100000]");
        assert!(alike(chain, Chain::End()).is_err());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn constructors_may_constrain_their_fields() {
    let fork = Perfect::Fork(Perfect::Tip(), Perfect::Tip()).unwrap();
    assert!(Perfect::Fork(fork.clone(), fork.clone()).is_ok() && Perfect::Fork(fork.clone(), Perfect::Tip()).is_err());
    let lopsided = PerfectRepr::Fork(Shared::new(fork.into_repr()), Shared::new(PerfectRepr::Tip));
    assert!(Perfect::try_from(lopsided).is_err());
}

#[test]
fn a_wrappers_index_is_read_without_validating_it_again() {
    let fork = |half: Perfect| Perfect::Fork(half.clone(), half).unwrap();
    let huge = (0..100).fold(Perfect::Tip(), |half, _| fork(half));
    assert!(Perfect::Fork(huge.clone(), fork(huge)).is_err());
}

#[test]
fn terms_are_type_checked() {
    let (number, flag) = (Expr::Lit(nat(1)), Expr::IsZero(Expr::Lit(nat(0))).unwrap());
    assert!(is_literal(Some(number.clone())));
    assert!(is_number(number.clone()).is_ok() && is_number(flag.clone()).is_err());
    let mistyped = is_number(flag.clone()).unwrap_err().to_string();
    assert_eq!(mistyped, "parameter `e`: expected `Expr<Num>`, but index = Flag");
    assert!(Expr::IsZero(flag.clone()).is_err() && Expr::First(number.clone()).is_err());
    assert!(Expr::If(flag.clone(), number.clone(), flag.clone()).is_err());

    let pair = Expr::Pair(number.clone(), flag.clone());
    assert!(is_number(Expr::First(pair.clone()).unwrap()).is_ok());
    assert!(twins(pair).is_err() && twins(Expr::Pair(flag.clone(), flag)).is_ok());
    let bare = Shared::new(number.into_repr());
    assert_eq!(Expr::try_from(ExprRepr::If(bare.clone(), bare.clone(), bare)).unwrap_err().path(), "If.0");
}

#[test]
fn variables_must_be_bound() {
    let function = |index| Term::Lam(Term::Var(nat(index).into()));
    assert!(is_function(Closed::try_from(function(0).into_repr()).unwrap()));
    assert_eq!(Closed::try_from(function(1).into_repr()).unwrap_err().path(), "Lam.0.Var.0");
    assert_eq!(Term::from(TermRepr::Var(nat(99))), Term::Var(nat(99).into()));
}

#[test]
fn bounds_pass_down_a_search_tree() {
    let node = |key, left, right| Search::Node(nat(key), left, right);
    let leaf = |key| node(key, Search::Gap(), Search::Gap()).unwrap();
    let tree = node(5, leaf(0), leaf(900)).unwrap();
    assert!(node(5, leaf(5), Search::Gap()).is_err() && node(901, tree.clone(), leaf(901)).is_err());
    assert_eq!(Search::try_from(tree.clone().into_repr()), Ok(tree));
}

#[test]
fn an_index_passes_through_a_list() {
    let branch = |children: Vec<RoseRepr>| RoseRepr::Branch(List::from(children));
    assert!(TwoDeep::try_from(branch(vec![branch(vec![RoseRepr::Bud]), branch(vec![])])).is_ok());
    assert!(TwoDeep::try_from(branch(vec![RoseRepr::Bud])).is_err());
}
