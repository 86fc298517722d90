//! What a `Violation` says of each way in which bytes can be wrong.

use datatt::{Bytes, datatt};

use crate::bytes;

datatt! {
    pub data Direction { North, East, South, West }
    pub data Item { Sword, Potion { fizzy: bool } }

    pub struct Hero { facing: Direction, name: Str, count: u8, ghost few: count < 3, items: Vect<Item, count as Nat> }
    repr Hero by flat;

    pub struct Party { id: u16, heroes: List<Hero> }
    repr Party by flat;
}

const PARTY: [u8; 23] = [7, 0, 17, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 2, 0, 0, 0, b'J', b'o', 2, 0, 1, 1];

fn message(wire: Bytes) -> String {
    Party::try_from(wire).unwrap_err().to_string()
}

fn with(offset: usize, byte: u8) -> String {
    let mut wire = PARTY;
    wire[offset] = byte;
    message(bytes(&wire))
}

#[test]
fn the_sample_is_valid() {
    assert_eq!(Party::try_from(bytes(&PARTY)).unwrap().heroes()[1].len(), 11);
}

#[test]
fn a_bad_tag() {
    assert_eq!(with(12, 4), "at `heroes[1].facing`, offset 12: expected `a tag below 4`, but found 4");
    assert_eq!(with(21, 2), "at `heroes[1].items[1]`, offset 21: expected `a tag below 2`, but found 2");
}

#[test]
fn a_bad_truth_value() {
    assert_eq!(with(22, 9), "at `heroes[1].items[1].Potion.fizzy`, offset 22: expected `0 or 1`, but found 9");
}

#[test]
fn text_that_is_not_utf8() {
    assert_eq!(with(18, 0xFF), "at `heroes[1].name`, offset 18: expected `UTF-8`, but found 255");
}

#[test]
fn a_length_that_lies() {
    assert_eq!(with(5, 0x7F), "at `heroes`, offset 2: expected `a length of at most 17`, but found 2130706449");
    assert_eq!(with(13, 7), "at `heroes[1].name`, offset 13: expected `a length of at most 6`, but found 7");
}

#[test]
fn a_false_proof() {
    assert_eq!(with(19, 3), "at `heroes[1].few`, offset 20: expected `count < 3`, but count = 3");
}

#[test]
fn too_few_bytes_or_too_many() {
    assert_eq!(message(bytes(&PARTY[..1])), "at `id`, offset 0: expected `2 bytes`, but found 1");
    assert_eq!(message(bytes(&PARTY[..4])), "at `heroes`, offset 2: expected `4 bytes`, but found 2");
    assert_eq!(message([&PARTY[..], &[0, 0]].concat().into()), "offset 23: expected `0 trailing bytes`, but found 2");
}
