//! Closures that Rust passes in, and closures that it gets.

use crate::nat;
use datatt::{List, Vect, datatt};
use std::cell::Cell;

datatt! {
    pub type Percent = { n: u8 | n <= 100 };

    pub fn twice(f: fn(u32) -> u32, x: u32) -> u32 { f(f(x)) }
    pub fn adder(x: u32) -> fn(u32) -> u32 { |y| x + y }
    pub fn shares(f: fn(u8) -> Percent, l: List<u8>) -> List<Percent> { l.map(f) }
    pub fn curried(f: fn(u8) -> fn(u8) -> Percent) -> Percent { f(1)(2) }
    pub fn repeated(f: fn(n: Nat) -> Vect<u8, n>) -> u8 { f(3).get(2) }
    pub fn shuffled(f: fn<n: Nat>(Vect<u8, n>) -> Vect<u8, n>, v: Vect<u8, 2>) -> u8 { f(v).get(1) }
    pub fn chosen<n: Nat>(pick: fn() -> Fin<n>, v: Vect<u8, n>) -> u8 { v.get(pick()) }
    pub fn later(f: fn(u8) -> Percent) -> fn(u8) -> u8 { |x| f(x).0 }
    pub fn fixed(f: fn(u8) -> u8, ghost at_zero: f(0) == 0) -> u8 { f(1) }

    pub fn getter<n: Nat>(v: Vect<u8, n>) -> fn(Fin<n>) -> u8 { |i| v.get(i) }
    pub fn with_size(v: List<u8>) -> Option<(n: Nat, fn(Fin<n>) -> u8)> { Some((v.len(), |i| v.to_vect().get(i))) }

    pub struct Table { size: Nat, cell: fn(Fin<size>) -> u8 }
    pub fn table(l: List<u8>) -> Table { Table(l.len(), |i| l.to_vect().get(i)) }

    pub fn asked_twice(f: fn(u8) -> u8, x: u8) -> Option<Percent> {
        if small: f(x) <= 100 { Some((f(x), small)) } else { None }
    }
}

fn vect(items: &[u8]) -> Vect<u8> {
    List::from(items).into()
}

#[test]
fn plain_closures_go_in_and_out() {
    assert_eq!(twice(adder(3), 1), 7);
}

#[test]
fn a_bad_result_ends_the_call_with_a_violation() {
    assert_eq!(shares(|x| x * 2, List::from([1, 50])).unwrap()[..], [2, 100]);
    let violation = shares(|x| x * 2, List::from([1, 51])).unwrap_err();
    assert_eq!(violation.to_string(), "parameter `f`: expected `n <= 100`, but n = 102");
    assert!(curried(|_| datatt::Closure::new(std::rc::Rc::new(|_| 200))).is_err());
}

#[test]
fn a_result_may_depend_on_arguments_and_indices() {
    assert_eq!(repeated(|_| List::from([1, 2, 3])), Ok(3));
    assert!(repeated(|_| List::from([1, 2])).is_err());
    assert_eq!(shuffled(|v| v.into_iter().rev().collect(), vect(&[1, 2])), Ok(1));
    assert!(shuffled(|v| v.slice(1..), vect(&[1, 2])).is_err());
    assert!(chosen(|| nat(1), vect(&[1, 2])) == Ok(2) && chosen(|| nat(2), vect(&[1, 2])).is_err());
    assert!(fixed(|x| x * 2) == Ok(2) && fixed(|x| x + 1).is_err());
}

#[test]
fn the_callers_own_panic_passes_through() {
    let panic = std::panic::catch_unwind(|| shares(|_| panic!("mine"), List::from([1]))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"mine"));
}

#[test]
#[should_panic(expected = "a closure returned a value that breaks its type: parameter `f`")]
fn a_bad_result_after_the_call_is_a_panic() {
    later(|x| x).unwrap()(101);
}

#[test]
fn a_closure_for_rust_checks_its_arguments() {
    let get = getter(vect(&[7, 8]));
    assert!(get(nat(1)) == Ok(8) && get(nat(2)).is_err());
    let (size, get) = with_size(List::from([7])).unwrap();
    assert!(get(nat(0)) == Ok(7) && get(size).is_err());
    let cell = table(List::from([7])).cell();
    assert!(cell(nat(0)) == Ok(7) && cell(nat(1)).is_err());
}

#[test]
#[should_panic(expected = "is not a pure, total function")]
fn an_impure_closure_cannot_forge_a_wrapper() {
    let next = Cell::new(100);
    asked_twice(move |_| next.replace(200), 0);
}

datatt::datatt! {
    pub fn with_one(f: fn(x: u8, ghost positive: x > 0) -> u8) -> u8 { f(1, refl) }
    pub fn hundred_over() -> fn(x: u8, ghost nonzero: x != 0) -> u8 { |x, _| 100 / x }
}

#[test]
fn a_closure_takes_no_proofs() {
    assert_eq!((with_one(|x| x + 1), hundred_over()(4)), (2, Ok(25)));
    assert!(hundred_over()(0).is_err());
}
