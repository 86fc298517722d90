//! Arrays, bytes and text are walked with no copy, and arrays are changed where they lie.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use datatt::{Array, Bytes, Str};

use crate::counting::{Heavy, allocations, ticks};
use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes)]

    pub fn total(l: &List<u32>) -> Nat { match l { Nil => 0, Cons(x, rest) => x as Nat + total(rest) } }
    pub fn checksum(b: &Bytes) -> u8 { match b { Nil => 0, Cons(x, rest) => x ^ checksum(rest) } }
    pub fn spaces(s: &Str) -> Nat {
        match s { Nil => 0, Cons(' ', rest) => spaces(rest) + 1, Cons(_, rest) => spaces(rest) }
    }
    pub fn trim(s: &Str) -> Str { match s { Cons(' ', rest) => trim(rest), _ => s } }

    pub fn tripled_evens(l: List<u32>) -> List<u32> { l.filter(|x| x % 2 == 0).map(|x| x * 3) }
    pub fn count(n: Nat) -> List<Nat> { match n { 0 => Nil, m + 1 => Cons(n, count(m)) } }
    pub fn table(i: Nat) -> Option<u32> { let squares: List<u32> = [0, 1, 4, 9]; squares.get(i) }
    pub fn cleared(l: List<u32>, n: Nat) -> List<u32> { match n { 0 => l, m + 1 => cleared(l.set(m, 0), m) } }

    pub fn odds(l: List<u32>) -> List<u32> {
        match l {
            Nil => Nil,
            Cons(x, rest) => {
                let later = odds(rest);
                if x % 2 == 1 { Cons(x, later) } else { later }
            }
        }
    }

    pub fn every_other<T>(l: List<T>) -> List<T> {
        match l { Nil => Nil, Cons(x, Nil) => [x], Cons(x, Cons(_, rest)) => Cons(x, every_other(rest)) }
    }

    pub fn apply_all<T>(l: List<T>, f: fn(T) -> T) -> List<T> {
        match l { Nil => Nil, Cons(x, rest) => Cons(f(x), apply_all(rest, f)) }
    }

    pub fn until<T>(l: List<T>, stop: fn(T) -> bool) -> List<T> {
        match l { Nil => Nil, Cons(x, rest) => if stop(x) { Nil } else { Cons(x, until(rest, stop)) } }
    }

    pub fn exchange(l: List<u32>, i: Nat, j: Nat) -> List<u32> {
        if i < l.len() && j < l.len() { l.set(i, l[j]).set(j, l[i]) } else { l }
    }

    pub struct Log { entries: List<u32>, total: Nat }

    pub fn record(log: Log, x: u32) -> Log {
        Log { entries: if x > 0 { log.entries.set(0, x) } else { log.entries }, total: log.total + log.entries.len() }
    }
}

fn upto(end: u32) -> Array<u32> {
    (0..end).collect()
}

#[test]
fn walking_allocates_nothing() {
    let (list, bytes, text) = (upto(1_000), Bytes::from(vec![1, 2, 4, 4]), Str::from("  é 漢"));
    let results = allocations(|| (total(&list), checksum(&bytes), spaces(&text), trim(&text), table(nat(3))));
    assert_eq!(results, ((nat(499_500), 3, nat(3), Str::from("é 漢"), Some(9)), 0));
}

#[test]
fn an_unshared_array_is_mapped_filtered_and_set_in_place() {
    type Change = fn(Array<u32>) -> Array<u32>;
    let changes: [(Change, &[u32]); 3] =
        [(tripled_evens, &[0, 6, 12]), (odds, &[1, 3, 5]), (|l| cleared(l, nat(4)), &[0, 0, 0, 0, 4, 5])];
    for (change, expected) in changes {
        let list = upto(6);
        assert_eq!(change(list.clone())[..], *expected);
        assert_eq!(list, upto(6), "a shared array stays as it was");
        let (changed, count) = allocations(|| change(list));
        assert_eq!((&changed[..], count), (expected, 0));
    }
}

#[test]
fn a_read_after_a_change_forces_no_copy() {
    let list = upto(3);
    let (list, count) = allocations(|| exchange(list, nat(0), nat(2)));
    assert_eq!((&list[..], count), (&[2, 1, 0][..], 0));
    let (log, count) = allocations(|| record(Log { entries: list, total: nat(1) }, 7));
    assert_eq!((&log.entries[..], log.total, count), (&[7, 1, 0][..], nat(4), 0));
}

#[test]
fn a_list_of_known_length_is_allocated_once() {
    let (list, count) = allocations(|| count(nat(1_000)));
    assert_eq!((list.len(), &list[0], count), (1_000, &nat(1_000), 2), "the elements, and their count");
}

#[test]
fn elements_of_an_unshared_array_are_moved() {
    let list: Array<_> = (0..5).map(Heavy).collect();
    assert_eq!(ticks(|| every_other(list)), ([0, 2, 4].map(Heavy).into(), 0));
}

#[test]
fn a_pass_that_stops_or_panics_drops_each_element_once() {
    let token = Rc::new(());
    for is_shared in [false, true] {
        let list = || (0..8).map(|position| (position, token.clone())).collect::<Array<_>>().slice(1..);
        let (first, second) = (list(), list());
        let others = is_shared.then(|| (first.clone(), second.clone()));
        assert_eq!(until(first, |x| x.0 == 4).len(), 3);
        let failing = |x: (u8, Rc<()>)| if x.0 == 4 { panic!("on purpose") } else { x };
        assert!(catch_unwind(AssertUnwindSafe(|| apply_all(second, failing))).is_err());
        drop(others);
        assert_eq!(Rc::strong_count(&token), 1);
    }
}
