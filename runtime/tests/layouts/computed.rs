//! Fields whose type is computed from earlier fields. Their bytes and words are part of version 1.

use datatt::{Bytes, datatt};
use fastrand::Rng;

use crate::counting::allocations;
use crate::{bytes, fault, nat};

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Kind { Ping, Level, Name, Log }

    fn Body(kind: Kind) -> Type { match kind { Ping => (), Level => (u16, bool), Name => Str, _ => List<u8> } }

    pub struct Message { kind: Kind, body: Body(kind), last: u8 }
    repr Message by flat;

    pub fn samples() -> (Message, Message, Message, Message) {
        (Message(Ping, (), 9), Message(Level, (258, true), 9), Message(Name, "a", 9), Message(Log, [5, 6], 9))
    }
    pub fn rebuild(message: Message) -> Message { Message(message.kind, message.body, message.last) }
    pub fn weight(message: &Message) -> Nat {
        match message { Message(Level, body, _) => body.0 as Nat, Message(Log, log, _) => List::len(log), _ => 0 }
    }

    pub struct Flags { checked: bool, wide: bool }
    repr Flags by packed;

    pub struct Tunnel {
        flags: Flags,
        checksum: if flags.checked { u16 } else { () },
        key: if flags.checked && flags.wide { u32 } else { u8 },
        version: u8,
        address: match version { 4 => u32, 6 => Vect<u8, 16>, _ => Empty },
    }
    #[datatt(big_endian)]
    repr Tunnel by flat;

    pub fn checksum(tunnel: &Tunnel) -> Option<u16> { if tunnel.flags.checked { Some(tunnel.checksum) } else { None } }

    pub struct Batch {
        count: Option<u8>,
        bits: match count { None => (), Some(count) => Vect<bool, count as Nat> },
        width: Fin<2>,
        number: match width { 0 => u8, 1 => u16 },
        pairs: List<(kind: Kind, Body(kind))>,
    }
    repr Batch by flat;

    pub struct Sized {
        kind: Kind,
        size: u8,
        ghost fits: match kind { Ping => size == 0, Level => size < 4, _ => true },
    }
    repr Sized by flat;

    /// Each inner test has only the branch that the pattern allows.
    pub struct Nested {
        n: u8,
        rest: match n { 0 => if n < 2 { u8 } else { u16 }, _ => () },
        ghost small: if n < 5 { () } else { Empty },
    }
    repr Nested by flat;

    pub struct Operand { wide: bool, value: if wide { u8 } else { Fin<3> }, last: bool }
    repr Operand by packed;

    pub fn operands() -> (Operand, Operand) { (Operand(true, 0xA5, false), Operand(false, 2, true)) }
}

#[test]
fn a_field_is_stored_as_the_type_that_is_chosen() {
    let (ping, level, name, log) = samples();
    assert_eq!(ping.into_repr()[..], [0, 9]);
    assert_eq!(level.into_repr()[..], [1, 2, 1, 1, 9]);
    assert_eq!(name.into_repr()[..], [2, 1, 0, 0, 0, b'a', 9]);
    assert_eq!(log.into_repr()[..], [3, 2, 0, 0, 0, 5, 6, 9]);
}

#[test]
fn conditions_numbers_and_nested_fields_choose() {
    let checksum_of = |wire: &[u8]| checksum(&Tunnel::try_from(bytes(wire)).unwrap());
    assert_eq!(checksum_of(&[2, 7, 4, 10, 0, 0, 1]), None);
    assert_eq!(checksum_of(&[1, 1, 2, 7, 4, 10, 0, 0, 1]), Some(258));
    assert_eq!(checksum_of(&[&[3, 0, 5, 0, 0, 0, 7, 6][..], &[0; 16]].concat()), Some(5));
    assert_eq!(fault::<Tunnel>(&[0, 7, 6, 1]).unwrap(), "at `address`, offset 3: expected `16 bytes`, but found 1");
    assert_eq!(fault::<Tunnel>(&[0, 7, 5]).unwrap(), "at `address`, offset 3: expected `a type that has a value`");
}

#[test]
fn patterns_bind_and_pairs_depend() {
    assert_eq!(fault::<Batch>(&[0, 0, 7, 0, 0, 0, 0]), None);
    assert_eq!(fault::<Batch>(&[1, 2, 1, 0, 1, 7, 7, 5, 0, 0, 0, 0, 1, 2, 1, 1]), None);
    assert_eq!(
        fault::<Batch>(&[0, 0, 7, 5, 0, 0, 0, 0, 1, 2, 1, 3]).unwrap(),
        "at `pairs[1].1.1`, offset 11: expected `0 or 1`, but found 3"
    );
}

#[test]
fn a_proposition_that_is_chosen_is_tested() {
    assert_eq!([[0, 0], [1, 3], [2, 200]].map(|wire| fault::<Sized>(&wire)), [None, None, None]);
    assert_eq!(fault::<Sized>(&[1, 4]).unwrap(), "at `fits`, offset 2: expected `size < 4`, but size = 4");
}

#[test]
fn a_branch_knows_the_number_of_its_pattern() {
    assert_eq!([&[0, 7][..], &[4], &[0], &[5]].map(|wire| fault::<Nested>(wire).is_none()), [true, true, false, false]);
}

#[test]
fn a_packed_field_takes_the_bits_of_its_widest_type() {
    let (wide, narrow) = operands();
    assert_eq!((wide.into_repr(), narrow.into_repr()), (0xA5 << 1 | 1, 1 << 9 | 2 << 1));
    assert_eq!((0..=u16::MAX).filter(|word| Operand::try_from(*word).is_ok()).count(), (256 + 3) * 2);
}

#[test]
fn validating_and_reading_allocate_nothing() {
    let read = |wire| allocations(|| weight(&Message::try_from(Bytes::from_static(wire)).unwrap()));
    assert_eq!([read(&[1, 2, 1, 1, 9]), read(&[3, 2, 0, 0, 0, 5, 6, 9])], [(nat(258), 0), (nat(2), 0)]);
}

#[test]
fn arbitrary_bytes_are_explained_or_are_the_one_encoding() {
    let (mut random, mut accepted) = (Rng::with_seed(7), 0);
    for _ in 0..5_000 {
        let wire: Bytes = (0..random.usize(..9)).map(|_| random.choice([0, 0, 0, 1, 2, 3, 0xFF]).unwrap()).collect();
        match Message::try_from(wire.clone()) {
            Ok(message) => {
                assert_eq!(rebuild(message).into_repr(), wire);
                accepted += 1;
            }
            Err(violation) => assert_ne!(violation.condition(), "a valid layout", "no fault was found in {wire:?}"),
        }
    }
    assert!(accepted > 100, "{accepted} accepted");
}
