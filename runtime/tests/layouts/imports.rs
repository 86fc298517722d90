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
    }
}

datatt! {
    use self::parts::*;

    pub struct Entry { name: Name, bits: Bits, port: u16 }
    repr Entry by flat;

    pub fn two() -> Nat { Counted::n(Digits::More(Digits::More(Digits::Zero))) }
}

#[test]
fn layouts_and_refinements_are_imported() {
    let entry = Entry::try_from(bytes(&[0, 2, b'h', b'i', 0b111, 80, 0])).unwrap();
    assert_eq!((entry.name().length(), entry.bits().low(), entry.port(), two()), (2, true, 80, nat(2)));
    assert_eq!(Entry::try_from(bytes(&[0, 0, 8, 80, 0])).unwrap_err().path(), "bits");
}
