//! Version 1 of `packed`. These words are stored by users, so none of them may ever change.

use datatt::datatt;
use fastrand::Rng;

use crate::counting::allocations;
use crate::fin;

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Piece { Blank, Pawn(bool), Knight(bool, Fin<5>) }
    repr Piece by packed;

    pub fn black_knight() -> Piece { Knight(true, 4) }
    pub fn is_black(p: Piece) -> bool { match p { Blank => false, Pawn(black) | Knight(black, _) => black } }

    pub struct Move { piece: Piece, capture: Option<bool>, nothing: Fin<1>, step: (bool, Fin<3>) }
    repr Move by packed;

    pub fn rebuild(it: Move) -> Move {
        let piece = match it.piece {
            Blank => Piece::Blank,
            Pawn(black) => Pawn(black),
            Knight(black, n) => Knight(black, n),
        };
        Move(piece, it.capture, it.nothing, it.step)
    }
    pub fn opening() -> Move { Move(Pawn(true), Some(true), 0, (false, 2)) }

    pub struct Full { low: i8, middle: u16, top: u8, rest: i32 }
    repr Full by packed;

    pub struct Whole { all: u64 }
    repr Whole by packed;

    pub struct Wide { flag: bool, first: u64, letter: char, second: i32, last: u8 }
    repr Wide by packed;

    pub struct Span { start: u8, end: u8, ghost ordered: start <= end }
    repr Span by packed;
}

#[test]
fn a_tag_comes_before_its_fields() {
    assert_eq!((size_of::<Piece>(), black_knight().into_repr()), (1, 0b0010_0110));
    assert!(is_black(Piece::try_from(0b101u8).unwrap()));
    assert_eq!((0..=u8::MAX).filter(|&bits| Piece::try_from(bits).is_ok()).count(), 1 + 2 + 10);
}

#[test]
fn a_nested_type_takes_the_bits_of_its_widest_constructor() {
    assert_eq!(opening().into_repr(), 0b101u16 | 0b11 << 6 | 2 << 9);
}

#[test]
fn each_value_has_exactly_one_word() {
    let valid: Vec<Move> = (0..1u16 << 12).filter_map(|bits| Move::try_from(bits).ok()).collect();
    assert_eq!(valid.len(), 13 * 3 * 2 * 3);
    assert!(valid.iter().all(|it| rebuild(*it) == *it));
}

#[test]
fn fields_fill_a_word_to_the_last_bit() {
    assert_eq!(Full::new(-1, 0x0203, 4, i32::MIN).into_repr(), 0x8000_0000_0402_03FF_u64);
    assert_eq!(Whole::try_from(u64::MAX).unwrap().all(), u64::MAX);
}

#[test]
fn the_widest_word_round_trips_without_allocating() {
    let mut random = Rng::with_seed(1);
    for _ in 0..1_000 {
        let fields = (random.bool(), random.u64(..), random.char(..), random.i32(..), random.u8(..));
        let (flag, first, letter, second, last) = fields;
        let expected = u128::from(flag)
            | u128::from(first) << 1
            | u128::from(letter) << 65
            | u128::from(second.cast_unsigned()) << 86
            | u128::from(last) << 118;
        let (read, count) = allocations(|| {
            assert_eq!(Wide::new(flag, first, letter, second, last).into_repr(), expected);
            let wide = Wide::try_from(expected).unwrap();
            (wide.flag(), wide.first(), wide.letter(), wide.second(), wide.last())
        });
        assert_eq!((read, count), (fields, 0));
        assert!(Wide::try_from(expected | 1 << 126).is_err());
    }
}

#[test]
fn a_fault_is_placed_in_bits() {
    let violation = Move::try_from(3u16 << 9).unwrap_err();
    assert_eq!(violation.to_string(), "at `step.1`, offset 9: expected `a number below 3`, but found 3");
    assert_eq!(Wide::try_from(0xD800u128 << 65).unwrap_err().path(), "letter");
    assert!(Piece::Knight(true, fin(5)).is_err());
}

#[test]
fn a_proof_is_decided_and_takes_no_bits() {
    assert_eq!(Span::new(1, 2).unwrap().into_repr(), 0x0201u16);
    let message = Span::try_from(0x0102u16).unwrap_err().to_string();
    assert_eq!(message, "at `ordered`, offset 16: expected `start <= end`, but start = 2, end = 1");
}

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Mark { Blank, Cross, Nought }
    pub struct Grid { rows: Vect<Vect<Mark, 2>, 2>, none: Vect<u8, 0>, turn: bool }
    repr Grid by packed;

    pub fn two_marks() -> Grid { Grid([[Blank, Cross], [Nought, Blank]], [], true) }
}

#[test]
fn a_vector_of_constant_length_is_its_elements() {
    assert_eq!(two_marks().into_repr(), 0b1_0010_0100);
    assert_eq!(two_marks().rows()[1][..], [Mark::Nought, Mark::Blank]);
    let violation = Grid::try_from(0b11_0000).unwrap_err();
    assert_eq!(violation.to_string(), "at `rows[1][0]`, offset 4: expected `a tag below 3`, but found 3");
}
