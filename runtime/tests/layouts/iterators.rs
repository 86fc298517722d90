//! `#[datatt(iterators)]`, by which Rust reads a list field one element at a time.

use datatt::{Array, datatt};

datatt! {
    pub struct Entry { key: u8, value: Str }
    repr Entry by flat;

    #[datatt(iterators)]
    pub struct Table { count: u32, entries: Vect<Entry, count as Nat>, few: { l: List<bool> | l.len() < 3 } }
    repr Table by flat;

    pub fn table(count: u32) -> Table {
        Table(count, Vect::from_fn(count as Nat, |key| Entry(key as u8, "v")), ([true], refl))
    }
}

/// Finding the end of the vector again for each element would take a billion steps.
#[test]
fn an_iterator_finds_its_field_once_and_wraps_each_element() {
    let table = table(50_000);
    assert!(table.iter_entries().map(|entry| entry.key()).eq((0..50_000).map(|key| key as u8)));
    let mut few = table.iter_few();
    assert_eq!([few.clone().next(), few.next(), few.next(), few.next()], [Some(true), Some(true), None, None]);
}

datatt! {
    #![datatt(__no_optional_passes)]

    #[datatt(iterators)]
    pub struct Decoded { flags: List<Option<bool>> }
    repr Decoded by flat;

    #[datatt(iterators)]
    pub struct Sized(count: Nat, Vect<u8, count>);
}

#[test]
fn a_list_that_is_not_read_in_place_has_an_iterator_too() {
    let flags = [Some(true), None, Some(false)];
    assert!(Decoded::new(flags.into()).iter_flags().eq(flags));
    assert!(Sized::new(2u8.into(), Array::from([4, 5]).into()).unwrap().iter_1().eq([4, 5]));
}
