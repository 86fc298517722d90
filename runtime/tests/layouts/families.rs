//! A family with a layout of its own is validated at the index that its encoding shows.

use datatt::{Bytes, datatt};

use crate::counting::allocations;
use crate::flat::{Perfect, Term};
use crate::{bytes, fault, fin};

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Item { Sword, Potion(u8) }
    pub data Inventory<n: Nat> { Bare -> Inventory<0>, Add(Item, Inventory<n>) -> Inventory<n + 1> }
    repr Inventory<n> by flat;

    /// The index is the depth of the stack before it runs.
    pub data Code<depth: Nat> {
        Halt -> Code<1>,
        Push(u8, Code<depth + 1>) -> Code<depth>,
        Sum(Code<depth + 1>) -> Code<depth + 2>,
    }
    repr Code<depth> by flat;

    pub type Program = Code<0>;

    pub struct Packet<n: Nat> { skipped: u8, padding: Vect<u8, skipped as Nat>, items: Vect<Item, n + 1> }
    repr Packet<n> by flat;

    pub data Ty { Byte, Both(Ty, Ty) }
    pub data Datum<ty: Ty> {
        Byte(u8) -> Datum<Byte>,
        Boxed(Datum<ty>),
        Pair<a: Ty, b: Ty>(Datum<a>, Datum<b>) -> Datum<Both(a, b)>,
    }
    repr Datum<ty> by flat;

    /// `Hole` has either index, so both are tried.
    pub data Draft<wide: bool> {
        Hole,
        Short(bool) -> Draft<false>,
        Long(u16) -> Draft<true>,
        Two(Draft<wide>, Draft<wide>),
    }
    repr Draft<wide> by flat;

    pub data Step<far: bool> { Stay, Hop(Fin<3>) -> Step<false>, Leap(u8) -> Step<true> }
    repr Step<far> by packed;

    pub fn has_slot<n: Nat>(inventory: Inventory<n>, slot: Fin<n>) -> bool { true }
}

#[test]
fn a_count_is_found() {
    assert_eq!(Inventory::try_from(bytes(&[1, 9, 0])), Ok(Inventory::Add(Item::Potion(9), one_sword())));
    assert_eq!(fault::<Inventory>(&[]), None);
    assert_eq!(fault::<Inventory>(&[0, 7, 0]).unwrap(), "at `[1]`, offset 1: expected `a tag below 2`, but found 7");
    assert_eq!(fault::<Inventory>(&[1]).unwrap(), "at `[0].Potion.0`, offset 1: expected `1 byte`, but found 0");
    assert_eq!(fault::<Packet>(&[1, 0xFF, 0, 1, 3]), None);
    assert_eq!(Packet::try_from(bytes(&[1, 0xFF])).unwrap_err().path(), "items[0]");
}

fn one_sword() -> Inventory {
    Inventory::Add(Item::Sword, Inventory::Bare())
}

#[test]
fn an_index_may_rise_and_fall() {
    assert_eq!([&[0][..], &[2, 2, 0], &[1, 5, 1, 6, 2, 0]].map(fault::<Code>), [None, None, None]);
    assert_eq!([&[2, 2, 0][..], &[1, 5, 1, 6, 2, 0]].map(|wire| fault::<Program>(wire).is_none()), [false, true]);
    assert_eq!(Code::try_from(bytes(&[1, 5, 1, 6, 0])).unwrap_err().offset(), Some(4));
}

#[test]
fn the_index_of_a_tree_is_found_along_one_path() {
    let pair = Perfect::Fork(Perfect::Tip(1), Perfect::Tip(2)).unwrap();
    assert_eq!(Perfect::try_from(bytes(&[1, 0, 0, 0, 1, 2])), Ok(pair.clone()));
    assert!(Perfect::Fork(pair, Perfect::Tip(3)).is_err());
    assert_eq!(Perfect::try_from(bytes(&[6, 0, 0, 0, 1, 0, 0, 0, 1, 2, 3])).unwrap_err().offset(), Some(10));
    assert_eq!([&[0, 1][..], &[1, 2, 0, 0, 0, 0, 3, 0, 4]].map(fault::<Term>), [None, None]);
    assert_eq!(fault::<Datum>(&[2, 3, 0, 0, 0, 1, 0, 1, 0, 2]), None);
}

#[test]
fn a_tag_that_is_no_tag_is_reported_as_it_is() {
    assert_eq!(
        fault::<Datum>(&[2, 2, 0, 0, 0, 0, 1, 9, 2]).unwrap(),
        "at `Pair.1`, offset 7: expected `a tag below 3`, but found 9"
    );
}

#[test]
fn each_value_of_a_small_index_is_tried() {
    assert_eq!([&[0][..], &[1, 1], &[2, 5, 5], &[3, 1, 0, 0, 0, 0, 2, 5, 5]].map(fault::<Draft>), [const { None }; 4]);
    assert_eq!(fault::<Draft>(&[1, 2]).unwrap(), "at `Short.0`, offset 1: expected `0 or 1`, but found 2");
    assert_eq!(Draft::try_from(bytes(&[3, 2, 0, 0, 0, 1, 1, 2, 5, 5])).unwrap_err().offset(), Some(7));
    assert_eq!((0..=u16::MAX).filter(|word| Step::try_from(*word).is_ok()).count(), 1 + 3 + 256);
}

#[test]
fn an_index_that_is_found_meets_other_conditions() {
    assert_eq!((has_slot(one_sword(), fin(0)), has_slot(one_sword(), fin(1)).is_err()), (Ok(true), true));
}

#[test]
fn long_values_take_no_allocation_and_no_stack() {
    const LONG: usize = 100_000;
    let [swords, sums] = [vec![0; LONG], [vec![2; LONG], vec![0]].concat()].map(Bytes::from);
    assert_eq!(allocations(|| Inventory::try_from(swords).is_ok() && Code::try_from(sums).is_ok()), (true, 0));
}
