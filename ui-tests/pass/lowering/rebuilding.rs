//! Rebuilding a value is free in any representation, and nothing else is taken for rebuilding.

use datatt::{BigUint, Bytes};

datatt::datatt! {
    extern type UBig = BigUint;
    data Level<n: Nat> { First -> Level<n + 1>, Later(Level<n>) -> Level<n + 1> }
    extern repr Level<n> as UBig {
        First as BigUint::ZERO,
        Later(k) as k + 1u32,
        view(k) as if k == BigUint::ZERO { First } else { Later(k - 1u32) },
    }

    #[datatt(zero_cost)]
    fn weaken<n: Nat>(i: Level<n>) -> Level<n + 1> { match i { First => First, Later(j) => Later(weaken(j)) } }

    #[datatt(zero_cost)]
    pub fn copy(b: Bytes) -> Bytes { match b { Nil => Nil, Cons(x, rest) => Cons(x, copy(rest)) } }

    pub struct Point { x: u8, y: u8 }
    repr Point by packed;

    #[datatt(zero_cost)]
    fn same(p: Point) -> Point { Point { x: p.x, y: p.y } }

    pub fn mirror(p: Point) -> Point { Point { x: p.y, y: p.x } }
    pub fn skip(b: Bytes) -> Bytes { match b { [x, _, ..rest] => Cons(x, skip(rest)), _ => b } }
    pub fn clear(b: Bytes) -> Bytes { match b { Nil => Nil, Cons(x, rest) => Cons(x, clear_first(rest)) } }
    fn clear_first(b: Bytes) -> Bytes { match b { Nil => Nil, Cons(_, rest) => Cons(0, clear(rest)) } }
}

#[test]
fn a_rebuilt_buffer_is_the_same_buffer() {
    let buffer = Bytes::from_static(&[1, 2, 3]);
    assert_eq!(copy(buffer.clone()).as_ptr(), buffer.as_ptr());
}

#[test]
fn a_changed_value_is_not() {
    let buffer = Bytes::from_static(&[1, 2, 3]);
    assert_eq!(mirror(Point::new(1, 2)), Point::new(2, 1));
    assert_eq!((&skip(buffer.clone())[..], &clear(buffer)[..]), (&[1, 3][..], &[1, 0, 3][..]));
}
