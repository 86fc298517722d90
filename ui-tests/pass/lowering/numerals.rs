//! Numerals of every type that is shaped like `Nat`, in every representation.
use crate::nat;
use datatt::{BigUint, datatt};

datatt! {
    pub data Unary { Nought, Next(Unary) }
    fn count(u: Unary) -> Nat { match u { Nought => 0, Next(v) => count(v) + 1 } }
    pub fn unary() -> Nat { count(5000) }

    pub data Steps { Further(Steps), Home }
    repr Steps as Nat {
        Further(n) as n + 1,
        Home as 0,
        elim(P, further, home, n) as match n { 0 => home(), m + 1 => further(m, || elim(P, further, home, m)) },
    }
    pub fn steps() -> Steps { 1_000_000_000_000_000_000_000_000_000_000 }
    pub fn is_far(s: Steps) -> bool { match s { 0 | 1 | 2 => false, _ => true } }

    extern type Big = BigUint;
    pub data Count { Zero, Succ(Count) }
    extern repr Count as Big {
        Zero as BigUint::ZERO,
        Succ(n) as n + 1u32,
        view(n) as if n == BigUint::ZERO { Zero } else { Succ(n - 1u32) },
    }
    pub fn counted() -> Count { 1_000_000_000_000_000_000_000_000_000_000 }

    extern type Marks = Vec<()>;
    pub data Strokes { Blank, Stroke(Strokes) }
    extern repr Strokes as Marks {
        Blank as Vec::new(),
        Stroke(marks) as [marks, vec![()]].concat(),
        view(marks) as match marks.split_last() { Some(((), rest)) => Strokes::Stroke(rest.to_vec()), None => Blank },
    }
    pub fn strokes() -> Strokes { 12 }
    pub fn one_fewer(s: Strokes) -> Strokes { match s { Blank => Blank, Stroke(rest) => rest } }
}

#[test]
fn an_enum_is_counted_up() {
    assert_eq!(unary(), nat(5000));
}

#[test]
fn a_representation_by_numbers_takes_one_step() {
    assert_eq!((steps(), counted()), (nat(10).pow(30), nat(10).pow(30)));
    assert!(is_far(steps()) && !is_far(nat(2)));
}

#[test]
fn any_other_representation_is_counted_up() {
    assert_eq!(one_fewer(strokes()), [(); 11]);
}
