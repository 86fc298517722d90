//! A type keeps its layout inside a layout of another block.

use datatt::datatt;

use crate::{bytes, nat};

datatt! {
    pub mod parts {
        pub struct Bits { low: bool, high: Fin<4> }
        repr Bits by packed;

        pub struct Name { length: u16, text: Vect<u8, length as Nat> }
        #[datatt(big_endian)]
        repr Name by flat;

        pub data Digits { Zero, More(Digits) }
        pub data Counted<n: Nat> { Zero -> Counted<0>, More(Counted<n>) -> Counted<n + 1> }
        repr Counted<n> by refinement(Digits);

        pub data Flags<n: Nat> { Done -> Flags<0>, Flag(bool, Flags<n>) -> Flags<n + 1> }
        repr Flags<n> by flat;

        pub fn Payload(wide: bool) -> Type { if wide { u16 } else { u8 } }
    }
}

datatt! {
    use self::parts::*;

    pub struct Entry { name: Name, bits: Bits, port: u16 }
    repr Entry by flat;

    pub struct Frame<n: Nat> { bits: Bits, payload: Payload(bits.low), flags: Flags<n> }
    repr Frame<n> by flat;

    pub struct Twins { a: Digits, b: Digits }
    struct Alike<n: Nat> { a: Counted<n>, b: Counted<n> }
    repr Alike<n> by refinement(Twins);

    pub fn are_ones(twins: Twins) -> bool { Alike::decide(1, twins).is_some() }

    pub fn two() -> Nat { Counted::n(Digits::More(Digits::More(Digits::Zero))) }
}

#[test]
fn layouts_and_refinements_are_imported() {
    let entry = Entry::try_from(bytes(&[0, 2, b'h', b'i', 0b111, 80, 0])).unwrap();
    assert_eq!((entry.name().length(), entry.bits().low(), entry.port(), two()), (2, true, 80, nat(2)));
    assert_eq!(Entry::try_from(bytes(&[0, 0, 8, 80, 0])).unwrap_err().path(), "bits");
}

#[test]
fn indices_are_found_through_imported_types() {
    assert_eq!(Frame::try_from(bytes(&[1, 7, 7, 1, 0])).unwrap().flags().as_repr()[..], [1, 0]);
    assert_eq!(Frame::try_from(bytes(&[0, 7, 7, 1, 0])).unwrap_err().path(), "flags[0]");
    let one = || parts::Digits::More(parts::Digits::Zero.into());
    assert!(are_ones(Twins { a: one(), b: one() }) && !are_ones(Twins { a: one(), b: parts::Digits::Zero }));
}
