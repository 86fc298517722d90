//! Version 1 of `flat`. These bytes are stored by users, so none of them may ever change.

use datatt::{Array, Bytes, datatt};

use crate::samples::*;
use crate::{bytes, fin, nat};

#[test]
fn scalars_are_little_endian_and_unpadded() {
    let flags = Flags::new(true, fin(4), Colour::Blue, 0xA5).unwrap();
    let scalars = Scalars::new(1, -2, 0x0304_0506, i64::MIN + 7, true, fin(299), '€', flags).unwrap();
    let parts: [&[u8]; 8] = [
        &[1],
        &[0xFE, 0xFF],
        &[6, 5, 4, 3],
        &[7, 0, 0, 0, 0, 0, 0, 0x80],
        &[1],
        &[43, 1],
        &[0xAC, 0x20, 0, 0],
        &[0x69, 0x29],
    ];
    assert_eq!(scalars.as_repr(), &parts.concat());
    assert_eq!((scalars.b(), scalars.d(), scalars.small(), scalars.letter()), (-2, i64::MIN + 7, fin(299), '€'));
    assert_eq!(scalars.flags(), flags);
}

#[test]
fn a_message_has_these_bytes() {
    let tree = Tree::Node(Tree::Wrap(Tree::Leaf(7), true), "é".into(), Tree::Leaf(8));
    let shapes = Array::from([Shape::Circle { radius: 0x0102 }, Shape::Label("a".into(), false)]);
    let (header, names) = (Header::new(Colour::Green, 0x0A0B), Array::from(["x".into(), "".into()]));
    let built = message(header, Shape::Circle { radius: 9 }, shapes, tree, names, Some((true, bytes(&[5])))).unwrap();
    let parts: [&[u8]; 9] = [
        &[1, 0x0A, 0x0B],                                      // the header keeps its own byte order
        &[1, 9],                                               // the colour decides the body: no tag
        &[2],                                                  // the count; its proof takes nothing
        &[1, 2, 1, 2, 1, 0, 0, 0, b'a', 0],                    // a vector is its elements
        &[2, 2],                                               // so are counted bytes
        &[21, 0, 0, 0, 1, 8, 0, 0, 0, 2, 2, 0, 0, 0, 0, 7, 1], // the tree's length, its tag, its left
        &[2, 0, 0, 0, 0xC3, 0xA9, 0, 8],                       // its name, and its right with no length
        &[9, 0, 0, 0, 1, 0, 0, 0, b'x', 0, 0, 0, 0],           // a list's length is in bytes
        &[1, 1, 1, 0, 0, 0, 5],
    ];
    assert_eq!(built.into_repr(), parts.concat());
}

datatt! {
    #![datatt(__check_passes)]

    pub struct Network { port: u16, text: Str, words: List<u32> }
    #[datatt(big_endian)]
    repr Network by flat;

    pub struct Pick { count: u32, chosen: Fin<count as Nat> }
    repr Pick by flat;

    pub struct Image { width: u8, height: u64, pixels: Vect<Vect<u8, width as Nat>, height as Nat> }
    repr Image by flat;

    pub struct Board { width: u8, height: u8, cells: Vect<Vect<Option<bool>, width as Nat>, height as Nat>, turn: bool }
    repr Board by flat;

    pub data Perfect<depth: Nat> { Tip(u8) -> Perfect<0>, Fork(Perfect<depth>, Perfect<depth>) -> Perfect<depth + 1> }
    repr Perfect<depth> by flat;

    pub struct Levels { depth: u8, tree: Perfect<depth as Nat> }
    repr Levels by flat;

    fn total<depth: Nat>(tree: Perfect<depth>) -> Nat {
        match tree { Tip(byte) => byte as Nat, Fork(left, right) => total(left) + total(right) }
    }
    pub fn levels_total(levels: Levels) -> Nat { total(levels.tree) }

    pub data Sort { Number, Truth }
    pub data Term<sort: Sort> {
        Literal(u8) -> Term<Number>,
        Less(Term<Number>, Term<Number>) -> Term<Truth>,
        If(Term<Truth>, Term<sort>, Term<sort>),
    }
    repr Term<sort> by flat;

    pub struct Program { term: Term<Number> }
    repr Program by flat;

    fn Meaning(sort: Sort) -> Type { match sort { Number => u8, Truth => bool } }

    fn evaluate<sort: Sort>(term: Term<sort>) -> Meaning(sort) {
        match term {
            Literal(byte) => byte,
            Less(a, b) => (evaluate(a): u8) < evaluate(b),
            If(test, yes, no) => if evaluate(test) { evaluate(yes) } else { evaluate(no) },
        }
    }
    pub fn run(program: Program) -> u8 { evaluate(program.term) }
    pub fn least() -> Program { Program(If(Less(Literal(3), Literal(4)), Literal(3), Literal(4))) }

    pub struct Nothing;
    repr Nothing by flat;
}

#[test]
fn big_endian_reaches_lengths_and_elements() {
    let network = Network::new(0x1F90, "hi".into(), Array::from([1, 2]));
    assert_eq!(network.as_repr()[..], [0x1F, 0x90, 0, 0, 0, 2, b'h', b'i', 0, 0, 0, 8, 0, 0, 0, 1, 0, 0, 0, 2]);
    assert_eq!(network.words()[..], [1, 2]);
}

#[test]
fn a_bound_known_at_run_time_chooses_the_width() {
    let pick = |count, chosen| Pick::new(count, fin(chosen)).unwrap().into_repr();
    assert_eq!(pick(256, 255)[4..], [255]);
    assert_eq!(pick(257, 256)[4..], [0, 1]);
    assert_eq!(pick(70_000, 69_999)[4..], [0x6F, 0x11, 1, 0]);
    assert!(Pick::try_from(bytes(&[3, 0, 0, 0, 3])).is_err());
}

#[test]
fn rows_of_no_width_are_not_counted_one_by_one() {
    let image = Image::try_from(bytes(&[2, 2, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4])).unwrap();
    assert_eq!(image.pixels().as_repr()[1][..], [3, 4]);
    let empty_rows = [&[0][..], &u64::MAX.to_le_bytes()].concat();
    assert_eq!(Image::try_from(bytes(&empty_rows)).unwrap().height(), u64::MAX);
    assert!(Image::try_from(bytes(&[&empty_rows[..], &[0]].concat())).is_err());
}

#[test]
fn a_field_follows_rows_of_uneven_cells() {
    let board = Board::try_from(bytes(&[2, 2, 0, 1, 1, 1, 0, 0, 1])).unwrap();
    assert_eq!((&board.cells().as_repr()[1][..], board.turn()), (&[Some(false), None][..], true));
    assert!(!Board::try_from(bytes(&[0, 255, 0])).unwrap().turn());
}

#[test]
fn an_index_stands_in_for_the_tags_of_a_tree() {
    let levels = Levels::try_from(bytes(&[2, 16, 0, 0, 0, 6, 0, 0, 0, 1, 0, 0, 0, 1, 2, 1, 0, 0, 0, 3, 4])).unwrap();
    assert_eq!(levels_total(levels), nat(10));
    assert!(Levels::try_from(bytes(&[2, 6, 0, 0, 0, 1, 0, 0, 0, 1, 2])).is_err());
}

#[test]
fn only_a_well_typed_term_is_valid() {
    assert_eq!(run(Program::try_from(least().into_repr()).unwrap()), 3);
    let comparison = bytes(&[9, 0, 0, 0, 1, 2, 0, 0, 0, 0, 3, 0, 4]);
    assert_eq!(Program::try_from(comparison).unwrap_err().value_found(), Some("1"));
}

#[test]
fn no_fields_take_no_bytes() {
    assert_eq!(Nothing::new().into_repr(), Bytes::new());
    assert!(Nothing::try_from(bytes(&[0])).is_err());
}

datatt! {
    pub struct Pairs { pairs: List<Vect<Str, 2>>, count: u32, rows: Vect<Vect<Option<u8>, 2>, count as Nat> }
    repr Pairs by flat;
}

#[test]
fn a_vector_of_constant_length_can_be_an_element() {
    let wire = bytes(&[9, 0, 0, 0, 1, 0, 0, 0, b'a', 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 7]);
    let pairs = Pairs::try_from(wire.clone()).unwrap();
    assert_eq!((&pairs.pairs()[0][..], &pairs.rows()[0][..]), (&["a".into(), "".into()][..], &[None, Some(7)][..]));
    assert_eq!(Pairs::new(pairs.pairs(), 1, pairs.rows()).unwrap().into_repr(), wire);
    assert_eq!(Pairs::try_from(bytes(&[0, 0, 0, 0, 255, 255, 255, 255, 0, 0])).unwrap_err().path(), "rows[1][0]");
}
