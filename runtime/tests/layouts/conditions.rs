//! Proof fields: what they may compare, and the values that a failure reports.

use datatt::{Bytes, datatt};

use crate::bytes;
use crate::counting::allocations;

datatt! {
    pub data Mode { Plain, Coded }
    pub struct Options { mode: Mode, strict: bool, mark: char }

    pub struct File {
        magic: Vect<u8, 2>,
        ghost known: magic == [0x42, 0x4D],
        width: i16,
        ghost positive: width > 0,
        options: Options,
        ghost marked: options.strict || options.mark == 'a',
        rows: List<u16>,
        ghost few: rows.len() <= 1,
    }
    repr File by flat;
}

const FILE: [u8; 16] = [0x42, 0x4D, 1, 0, 1, 0, b'a', 0, 0, 0, 2, 0, 0, 0, 7, 0];

fn with(changes: &[(usize, u8)], more: &[u8]) -> String {
    let mut wire = [&FILE, more].concat();
    changes.iter().for_each(|(offset, byte)| wire[*offset] = *byte);
    File::try_from(bytes(&wire)).unwrap_err().to_string()
}

#[test]
fn conditions_on_vectors_and_lists_allocate_nothing() {
    assert_eq!(allocations(|| File::try_from(Bytes::from_static(&FILE)).is_ok()), (true, 0));
}

#[test]
fn a_vector_is_compared() {
    assert_eq!(with(&[(1, 0)], &[]), "at `known`, offset 2: expected `magic == [66, 77]`");
}

#[test]
fn signed_numbers_nested_fields_and_lengths_are_reported() {
    assert_eq!(with(&[(3, 0xFF)], &[]), "at `positive`, offset 4: expected `0 < width`, but width = -255");
    assert!(with(&[(6, b'b')], &[]).ends_with("but options.mark = 'b', options.strict = false"));
    assert_eq!(with(&[(10, 4)], &[8, 0]), "at `few`, offset 18: expected `rows.len() <= 1`, but rows.len() = 2");
}
