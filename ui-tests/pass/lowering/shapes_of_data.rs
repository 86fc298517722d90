//! Data whose parameters and recursion do not map straight onto Rust's.
use crate::nat;
use datatt::datatt;

datatt! {
    #![datatt(__check_passes)]

    pub data Forest<T, Unused> { Bare, Grow(Tree<T, Unused>, Forest<T, Unused>) }
    pub data Tree<T, Unused> {
        Node(T, Forest<T, Unused>),
        Maybe(Option<Tree<T, Unused>>),
        Many(List<Tree<T, Unused>>),
    }
    fn in_forest<T, U>(f: Forest<T, U>) -> Nat { match f { Bare => 0, Grow(t, rest) => nodes(t) + in_forest(rest) } }
    fn in_list<T, U>(l: List<Tree<T, U>>) -> Nat { match l { [] => 0, [t, ..rest] => nodes(t) + in_list(rest) } }
    pub fn nodes<T, U>(t: Tree<T, U>) -> Nat {
        match t { Node(_, f) => in_forest(f) + 1, Maybe(None) => 0, Maybe(Some(u)) => nodes(u), Many(l) => in_list(l) }
    }
    pub fn sample() -> Tree<u8, bool> { Node(1, Grow(Maybe(Some(Many([Node(2, Bare), Node(3, Bare)]))), Bare)) }

    data Alternate<A, B> { Stop, Go(A, Alternate<B, A>) }
    fn weigh<A, B>(items: Alternate<A, B>, f: fn(A) -> Nat, g: fn(B) -> Nat) -> Nat {
        match items { Stop => 0, Go(x, rest) => f(x) + weigh(rest, g, f) }
    }
    pub fn alternating() -> Nat { weigh::<Nat, bool>(Go(3, Go(true, Go(4, Stop))), |n| n, |b| if b { 100 } else { 0 }) }

    data Ordinal { Nought, Next(Ordinal), Limit(fn(Nat) -> Ordinal) }
    fn finite(n: Nat) -> Ordinal { match n { 0 => Nought, m + 1 => Next(finite(m)) } }
    fn hardy(o: Ordinal, n: Nat) -> Nat {
        match o { Nought => n, Next(p) => hardy(p, n + 1), Limit(f) => hardy(f(n), n) }
    }
    pub fn infinitary() -> Nat { hardy(Next(Limit(finite)), 3) }

    data Term<T> {
        Number(Nat) -> Term<Nat>,
        Pair<A, B>(Term<A>, Term<B>) -> Term<(A, B)>,
        First<A, B>(Term<(A, B)>) -> Term<A>,
        Known(T),
    }
    fn value<T>(t: Term<T>) -> T {
        match t { Number(n) => n, Pair(a, b) => (value(a), value(b)), First(p) => value(p).0, Known(x) => x }
    }
    pub fn indexed_by_types<T>(x: T) -> (T, Nat) { value(Pair(First(Pair(Known(x), Number(1))), Number(2))) }

    data Plain { Holds<A>(fn(A) -> Nat, A) }
    data Hidden { Hide<A>(A, fn(A) -> Nat) }
    repr Hidden as Plain {
        Hide(a, f) as Holds(f, a),
        elim(P, hide, plain) as match plain { Holds(f, a) => hide(a, f) },
    }
    fn reveal(h: Hidden) -> Nat { match h { Hide(a, f) => f(a) } }
    pub fn represented_existential() -> Nat {
        reveal(Hide::<List<Nat>>([1, 2], |l| l.len())) + reveal(Hide::<(Nat, Str)>((4, "ab"), |p| p.0 + p.1.len()))
    }

    data One { It }
    repr One as (0 == 0) { It as refl, elim(P, it, proof) as it() }
    fn one(o: One) -> Nat { match o { It => 1 } }
    pub fn carried_by_a_proof() -> List<Nat> { let all: List<One> = [It, It]; all.map(one) }

    fn Evidence(b: bool) -> Type { if b { Nat } else { (1 == 1, fn(Nat) -> Type) } }
    fn evidence(b: bool) -> Evidence(b) { match b { true => 3, false => (refl, |_| Nat) } }
    fn read(b: bool, e: Evidence(b)) -> Nat { match b { true => e, false => 0 } }
    pub fn sometimes_a_proof(b: bool) -> Nat { read(b, evidence(b)) }
}

#[test]
fn a_parameter_that_no_field_uses_is_dropped() {
    let tree: Tree<u8> = sample();
    assert_eq!(nodes(tree), nat(3));
}

#[test]
fn recursion_swaps_parameters_or_goes_through_a_function() {
    assert_eq!((alternating(), infinitary()), (nat(107), nat(8)));
}

#[test]
fn a_rust_type_passes_through_a_family_of_types() {
    assert_eq!(indexed_by_types(vec![1]), (vec![1], nat(2)));
}

#[test]
fn a_represented_type_has_an_existential_field() {
    assert_eq!(represented_existential(), nat(8));
}

#[test]
fn a_proof_stands_where_a_value_would() {
    assert_eq!(carried_by_a_proof()[..], [nat(1), nat(1)]);
    assert_eq!((sometimes_a_proof(true), sometimes_a_proof(false)), (nat(3), nat(0)));
}
