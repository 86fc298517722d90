//! The encoding on its own: on terms that no kernel would admit, and on text that no checksum would let through.

use super::wire::{Codec, Reader, Writer};
use crate::kernel::*;
use num_bigint::BigUint;
use std::fmt::Debug;
use std::rc::Rc;

const UNITS: [UnitId; 1] = [UnitId::LOCAL];

fn encode(value: &impl Codec) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.with_terms(value);
    writer.finish_record()
}

fn assert_round_trip<T: Codec + Debug>(value: T) {
    let bytes = encode(&value);
    assert!(bytes.iter().all(|byte| matches!(byte, b' '..=b'~') && !b"\"'\\".contains(byte)), "{value:?}");
    let decoded: T = Reader::new(&bytes, &UNITS).with_terms().expect("it decodes");
    assert_eq!(format!("{decoded:?}"), format!("{value:?}"));
}

fn every_term() -> Vec<Term> {
    let id = |index| GlobalId { unit: UnitId::LOCAL, index };
    let [a, b, c] = [0, 1, 2_000].map(Term::variable);
    let binders: Telescope = Rc::new([
        Binder { implicit: true, ..Binder::new("größe".into(), Mode::Ghost, a.clone()) },
        Binder { borrowed: true, ..Binder::new("".into(), Mode::Const, b.clone()) },
    ]);
    let cases = Match {
        subject: Subject::Data(id(3)),
        scrutinee: a.clone(),
        erased: true,
        result: Some(b.clone()),
        branches: vec![Branch { constructor: 299, names: vec!["x".into()], body: c.clone() }],
        default: None,
        origin: Origin::NONE,
    };
    [
        TermKind::Global(id(u32::MAX), Levels::new(vec![Level::Parameter(1), Level::Local(2)]), Origin::NONE),
        TermKind::Universe(Level::Local(7)),
        TermKind::FunctionType(binders.clone(), c.clone()),
        TermKind::Lambda(binders.clone(), c.clone()),
        TermKind::Apply(a.clone(), vec![b.clone(), c.clone()]),
        TermKind::TupleType(binders),
        TermKind::Tuple(Vec::new()),
        TermKind::Project(a.clone(), 1, Origin::NONE),
        TermKind::Equation { ty: a.clone(), left: b.clone(), right: c.clone() },
        TermKind::Refl,
        TermKind::Construct(ConstructorId { data: id(1), index: 2 }, vec![a.clone()]),
        TermKind::Numeral { data: id(0), count: BigUint::from(3_u8).pow(500), base: Some(a.clone()) },
        TermKind::Numeral { data: id(0), count: BigUint::ZERO, base: None },
        TermKind::Match(Rc::new(cases)),
        TermKind::Let { name: "y".into(), mode: Mode::Once, value: a.clone(), body: b.clone() },
        TermKind::Annotated { term: a.clone(), ty: b.clone() },
        TermKind::ReprType(a.clone()),
        TermKind::Cross { direction: Direction::Unrepr, ty: a.clone(), term: b.clone() },
        TermKind::Descent { call: a, comparison: id(9), proof: b },
        TermKind::Hole(HoleId(4), Some(vec![c])),
    ]
    .map(Term::new)
    .into()
}

#[test]
fn numbers_and_text_come_back() {
    assert_round_trip((0..70_000).chain((0..64).map(|shift| u64::MAX >> shift)).collect::<Vec<u64>>());
    assert_round_trip(Rc::<str>::from(('\0'..'\u{200}').chain([char::MAX]).collect::<String>()));
}

#[test]
fn every_kind_of_term_comes_back() {
    assert_round_trip(every_term());
}

#[test]
fn equal_terms_are_written_once() {
    let once = encode(&Term::new(TermKind::Tuple(every_term())));
    let copies: Vec<_> = (0..10).map(|_| Term::new(TermKind::Tuple(every_term()))).collect();
    assert_eq!(encode(&copies).len(), once.len() + copies.len());
}

#[test]
fn malformed_records_are_read_without_a_panic() {
    let bytes = encode(&every_term());
    let read = |bytes: &[u8]| Reader::new(bytes, &UNITS).with_terms::<Vec<Term>>();
    for position in 0..bytes.len() {
        assert!(read(&bytes[..position]).is_none());
        let mut changed = bytes.clone();
        changed[position] = 0;
        assert!(read(&changed).is_none());
        for byte in *b"()+[]~#!\xff" {
            changed[position] = byte;
            read(&changed);
        }
    }
    // A length of a million million, and a number that never ends.
    assert!(read(b"(~~~~~~~~[").is_none());
    assert!(read(&[b'~'; 100]).is_none());
}
