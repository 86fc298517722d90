//! Building, matching and projecting go through whatever represents a type.
use crate::nat;
use datatt::datatt;

datatt! {
    data Light { Red, Amber, Green }
    repr Light as Option<bool> {
        Red as None,
        Amber as Some(false),
        Green as Some(true),
        elim(P, red, amber, green, o) as match o { None => red(), Some(false) => amber(), Some(true) => green() },
    }
    fn light(n: Nat) -> Light { match n { 0 => Red, 1 => Amber, _ => Green } }
    pub fn shared_default(n: Nat) -> Nat { match light(n) { Amber => 0, _ => n + 10 } }

    struct Point<T> { x: T, y: T }
    repr Point<T> as (T, T) {
        Point(x, y) as (y, x),
        elim(P, point, p) as point(p.1, p.0),
    }
    pub fn projected(x: Nat) -> (Nat, Nat) { let p = Point { x, y: x + 1 }; (p.x, repr(p).0) }

    data Token { Only }
    repr Token as () { Only as (), elim(P, only, u) as only() }
    fn spend(t: Token) -> Nat { match t { Only => 4 } }
    pub fn unit_carrier() -> Nat { spend(Only) }

    data Outer<T> { Nothing, Both(T, T) }
    repr Outer<T> as Option<Point<T>> {
        Nothing as None,
        Both(a, b) as Some(Point(a, b)),
        elim(P, nothing, both, o) as match o { None => nothing(), Some(Point(a, b)) => both(a, b) },
    }
    fn difference(o: Outer<Nat>) -> Nat { match o { Nothing => 0, Both(a, b) => a - b } }
    fn build(make: fn(Nat, Nat) -> Outer<Nat>) -> Outer<Nat> { make(9, 2) }
    pub fn transitive() -> Nat { difference(build(Outer::Both)) + difference(Nothing) }

    pub partial fn cycle(n: Nat, rounds: Nat) -> Nat {
        match light(n) { Red => rounds, Amber => cycle(0, rounds + 1), Green => cycle(n - 1, rounds + 1) }
    }

    pub fn by_eliminator(n: Nat) -> Nat { Nat::elim(|_| Nat, || 1, |_, below| 2 * below(), n) }
}

#[test]
fn constructors_share_a_default_arm() {
    assert_eq!([0, 1, 2].map(nat).map(shared_default), [10, 0, 12].map(nat));
}

#[test]
fn a_field_is_read_through_the_eliminator() {
    assert_eq!((projected(nat(1)), unit_carrier()), ((nat(1), nat(2)), nat(4)));
}

#[test]
fn a_carrier_is_represented_in_turn() {
    assert_eq!(transitive(), nat(7));
}

#[test]
fn a_partial_function_loops_through_a_match() {
    assert_eq!(cycle(nat(300_000), nat(0)), nat(300_000));
}

#[test]
fn the_initial_eliminator_runs() {
    assert_eq!(by_eliminator(nat(10)), nat(1024));
}
