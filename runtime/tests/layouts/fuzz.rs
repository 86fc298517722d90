//! Seeded round trips, and validators fed damaged and arbitrary bytes. `DATATT_FUZZ_ROUNDS` makes the run longer.

use datatt::Bytes;
use fastrand::Rng;

use crate::samples::*;

fn rounds() -> usize {
    std::env::var("DATATT_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().expect("a number of rounds"))
}

#[test]
fn fields_come_back_from_their_bytes() {
    let mut random = Rng::with_seed(2);
    for _ in 0..rounds() {
        let (header, tree) = (Header::new(colour(&mut random), random.u16(..)), tree(&mut random, 4));
        let shapes: datatt::Array<Shape> = (0..random.u8(..4)).map(|_| shape(&mut random)).collect();
        let names: datatt::Array<_> = (0..random.u8(..5)).map(|_| text(&mut random)).collect();
        let built = message(header.clone(), shape(&mut random), shapes.clone(), tree.clone(), names.clone(), None);
        let read = Message::try_from(built.unwrap().into_repr()).unwrap();
        assert_eq!((read.header(), read.tree(), read.names(), read.extra()), (header, tree, names, None));
        assert_eq!(read.shapes().into_repr(), shapes);
        let flags = flags(&mut random);
        assert_eq!(Flags::try_from(flags.into_repr()), Ok(flags));
    }
}

#[test]
fn every_proper_prefix_and_extension_is_refused() {
    let mut random = Rng::with_seed(3);
    for _ in 0..rounds() / 10 {
        let wire = envelope(&mut random).into_repr();
        assert!((0..wire.len()).all(|length| Envelope::try_from(wire.slice(..length)).is_err()));
        assert!(Envelope::try_from(Bytes::from([&wire[..], &[random.u8(..)]].concat())).is_err());
    }
}

fn damage(random: &mut Rng, wire: &mut Vec<u8>) {
    let at = random.usize(..wire.len());
    match random.u8(..6) {
        0 => wire.insert(at, random.u8(..3)),
        1 => drop(wire.remove(at)),
        2 => wire[at..].iter_mut().take(4).for_each(|byte| *byte = 0xFF),
        3 => wire[at] = random.u8(..),
        _ => wire[at] = wire[at].wrapping_add(random.u8(..3)).wrapping_sub(1),
    }
}

#[test]
fn damaged_bytes_are_explained_or_are_the_one_encoding_of_another_value() {
    let (mut random, mut accepted, mut refused) = (Rng::with_seed(4), 0, 0);
    for _ in 0..rounds() {
        let original = envelope(&mut random).into_repr();
        for _ in 0..10 {
            let mut wire = original.to_vec();
            (0..random.u8(1..4)).for_each(|_| damage(&mut random, &mut wire));
            match Envelope::try_from(Bytes::from(wire.clone())) {
                Ok(envelope) => {
                    assert_eq!(rebuild(envelope).into_repr(), wire);
                    accepted += 1;
                }
                Err(violation) => {
                    assert_ne!(violation.condition(), "a valid layout", "no fault was found in {wire:?}");
                    assert!(violation.offset().is_some_and(|offset| offset <= wire.len()), "{violation} in {wire:?}");
                    refused += 1;
                }
            }
        }
    }
    assert!(accepted > rounds() / 2 && refused > rounds(), "{accepted} accepted and {refused} refused");
}

#[test]
fn arbitrary_bytes_are_a_tree_only_if_they_regrow() {
    let (mut random, mut accepted) = (Rng::with_seed(5), 0);
    for _ in 0..rounds() * 10 {
        let wire: Bytes = (0..random.usize(..10)).map(|_| random.choice([0, 0, 0, 1, 2, 2, 0xFF]).unwrap()).collect();
        if let Ok(tree) = Tree::try_from(wire.clone()) {
            assert_eq!(regrow(tree).into_repr(), wire);
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}
