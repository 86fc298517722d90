//! What is erased never runs, and what is stored is read from where it is stored.
use crate::nat;
use datatt::datatt;

datatt! {
    data Exactly<n: Nat> { Is(stored: Nat) -> Exactly<stored> }
    fn stored<n: Nat>(e: Exactly<n>) -> Nat { match e { Is(m) => m } }
    pub fn stored_index(n: Nat) -> Nat { stored(Is(n)) }

    data Side<left: bool> { Left -> Side<true>, Right -> Side<false> }
    fn only_left(ghost side: Side<true>, n: Nat) -> Nat { match side { Left => n + 1 } }
    pub fn one_constructor(n: Nat) -> Nat { only_left(Left, n) }

    fn Payload(wide: bool) -> Type { if wide { Nat } else { bool } }
    fn told_later<wide: bool>(x: Payload(wide), side: Side<wide>) -> Nat {
        match side { Left => x, Right => if x { 1 } else { 0 } }
    }
    pub fn later(n: Nat) -> (Nat, Nat) { (told_later::<true>(n, Left), told_later::<false>(true, Right)) }

    fn predecessor(n: Nat, ghost positive: n != 0) -> Nat { match n { 0 => match positive(refl) {}, m + 1 => m } }
    fn positive(m: Nat) -> m + 1 != 0 { |same| match same {} }
    pub fn guarded(n: Nat) -> Nat { match n { 0 => 7, m + 1 => predecessor(n, positive(m)) } }

    fn first<A, B>(pair: (A, B)) -> A { pair.0 }
    fn second<A, B>(pair: (A, B)) -> B { pair.1 }
    fn apply<A, B>(f: fn(A) -> B, a: A) -> B { f(a) }
    data Boxed<T> { Wrap(T) }
    fn unwrap<T>(b: Boxed<T>) -> T { match b { Wrap(x) => x } }

    pub fn proofs_as_values(n: Nat) -> Nat {
        let pair: (Nat, n == n) = (n, refl);
        let boxed: Boxed<(Nat, n == n)> = Wrap(pair);
        let by_proof = apply::<(n == n), Nat>(|_| first(unwrap(boxed)), second(pair));
        let refutation: (fn(n + 1 == 0) -> Empty, Nat) = (positive(n), 1);
        by_proof + second(refutation) + apply::<Type, Nat>(|_| 10, Nat)
    }

    fn identity(T: Type, x: T) -> T { x }
    pub fn explicit_type(n: Nat) -> Nat { identity(fn(Nat) -> Nat, |m| m + 1)(identity(Nat, n)) }

    struct Bounded { value: Nat, limit: Nat, below: value < limit, ghost unseen: Nat }
    pub fn record(n: Nat) -> Nat { if h: n < 10 { Bounded(n, 10, h, 0).limit } else { n } }

    partial fn forever(n: Nat) -> Nat { forever(n) }
    pub partial fn behind_its_branch(n: Nat) -> Nat { if n == 0 { forever(n) } else { n } }
}

#[test]
fn a_field_equal_to_an_erased_index_is_read() {
    assert_eq!(stored_index(nat(5)), nat(5));
}

#[test]
fn erased_data_with_one_possible_constructor_is_matched() {
    assert_eq!(one_constructor(nat(5)), nat(6));
}

#[test]
fn a_later_argument_tells_the_type_of_an_earlier_one() {
    assert_eq!(later(nat(5)), (nat(5), nat(1)));
}

#[test]
fn guarded_code_stays_behind_its_guard() {
    assert_eq!((guarded(nat(0)), guarded(nat(3))), (nat(7), nat(2)));
    assert_eq!(behind_its_branch(nat(3)), nat(3));
}

#[test]
fn types_and_proofs_pass_through_generic_code() {
    assert_eq!((proofs_as_values(nat(5)), explicit_type(nat(5))), (nat(16), nat(6)));
}

#[test]
fn a_struct_keeps_only_its_run_time_fields() {
    assert_eq!((record(nat(3)), record(nat(30))), (nat(10), nat(30)));
}
