//! Subsets, proofs and erased fields.

use crate::nat;
use datatt::{List, Str, datatt};
use std::cell::Cell;

thread_local!(static TESTS_RUN: Cell<u32> = const { Cell::new(0) });

datatt! {
    pub type Percent = { n: u8 | n <= 100 };
    pub struct Span { start: Nat, end: Nat, ghost ordered: start <= end }
    pub data Slice { Nothing, Pie { share: Percent, label: Str } }

    pub fn between(low: u8, x: u8, high: u8, ghost inside: low <= x && x < high) -> u8 { x }
    pub fn outside(x: u8, ghost away: x < 3 || 7 < x) -> u8 { x }
    pub fn divide(a: Nat, b: Nat, ghost nonzero: b != 0) -> Nat { a / b }
    pub fn implied(a: u8, b: u8, ghost rule: fn(a == 1) -> b == 2) -> u8 { b }
    pub fn same(a: List<(u8, Str)>, b: List<(u8, Str)>, ghost equal: a == b) -> Nat { a.len() }
    pub fn never(x: u8, ghost impossible: Empty) -> u8 { match impossible {} }
    pub fn nonzero_at(l: List<u8>, i: Nat, ghost inside: i < l.len(), ghost set: l.index(i, inside) != 0) -> u8 { l[i] }

    pub fn deep(all: List<(Option<Result<Percent, Span>>, Slice)>) -> Nat { all.len() }
    pub fn shallow(p: &(Percent, Option<Result<Percent, Span>>)) -> (Option<Percent>, u8) { (Some(p.0), p.0.0) }
    pub fn large(p: { p: Percent | 50 < p.0 }) -> Percent { p.0 }

    type Private = { n: u8 | n < 3 };
    pub fn private(p: Private) -> Private { p }

    extern fn is_odd(n: u8) -> bool { TESTS_RUN.set(TESTS_RUN.get() + 1); n % 2 == 1 }
    pub type Odd = { n: u8 | is_odd(n) };
    fn inner(n: Odd) -> Odd { n }
    pub fn outer(n: Odd, m: Option<Odd>) -> Odd { inner(inner(n)) }

    pub data Even<n: Nat> { Nought -> Even<0>, Skip(ghost Even<n>) -> Even<n + 2> }
    #[datatt(unchecked)]
    pub fn half(n: Nat, limit: Nat, ghost small: n < limit, ghost fixed: fn(m: Nat) -> m + n != m + 1) -> Nat {
        if one: n == 1 { absurd(fixed(0)(arith)) } else { n / 2 }
    }
}

fn panic_message<T>(call: fn() -> T) -> String {
    *std::panic::catch_unwind(call).err().unwrap().downcast::<String>().unwrap()
}

#[test]
fn a_violation_names_the_parameter_the_condition_and_the_values() {
    let violation = between(1, 9, 5).unwrap_err();
    assert_eq!((violation.parameter(), violation.condition()), (Some("inside"), "x < high"));
    assert_eq!(violation.values().collect::<Vec<_>>(), [("x", "9"), ("high", "5")]);
    assert_eq!(Percent::try_from(101).unwrap_err().to_string(), "expected `n <= 100`, but n = 101");
}

#[test]
fn connectives_are_decided() {
    assert!(between(1, 1, 5).is_ok() && between(2, 1, 5).is_err());
    assert!(outside(2).is_ok() && outside(8).is_ok() && outside(5).is_err());
    assert!(divide(nat(6), nat(2)).is_ok() && divide(nat(6), nat(0)).is_err());
    assert!(implied(0, 0).is_ok() && implied(1, 2).is_ok() && implied(1, 3).is_err());
    assert!(never(0).is_err());
}

#[test]
fn equations_compare_whole_values() {
    let list = |text: &str| List::from([(1, Str::from(text))]);
    assert!(same(list("a"), list("a")).is_ok() && same(list("a"), list("b")).is_err());
}

#[test]
fn a_condition_is_tried_only_after_those_that_it_rests_on() {
    assert_eq!(nonzero_at(List::from([0, 4]), nat(1)), Ok(4));
    assert_eq!(nonzero_at(List::from([0, 4]), nat(0)).unwrap_err().parameter(), Some("set"));
    assert_eq!(nonzero_at(List::from([0, 4]), nat(2)).unwrap_err().parameter(), Some("inside"));
}

#[test]
fn bare_values_are_validated_at_any_depth() {
    let path = |second| deep(List::from([(None, SliceRepr::Nothing), second])).err().map(|violation| violation.path());
    let (backwards, label) = (SpanRepr { start: nat(2), end: nat(1) }, Str::from("x"));
    assert_eq!(path((Some(Ok(100)), SliceRepr::Pie { share: 3, label: label.clone() })), None);
    assert_eq!(path((Some(Ok(101)), SliceRepr::Nothing)).unwrap(), "[1].0.Some.0.Ok.0");
    assert_eq!(path((Some(Err(backwards)), SliceRepr::Nothing)).unwrap(), "[1].0.Some.0.Err.0");
    assert_eq!(path((None, SliceRepr::Pie { share: 200, label })).unwrap(), "[1].1.Pie.share");
    assert!(private(2) == Ok(2) && private(3).is_err());
}

#[test]
fn wrappers_stand_in_tuples_options_and_subsets() {
    let [half, all] = [50, 100].map(|share| Percent::try_from(share).unwrap());
    assert_eq!(shallow(&(half, Some(Ok(all)))), (Some(half), 50));
    assert!(large(all) == Ok(all) && large(half).is_err());
    let pie = Slice::Pie(half, "half".into());
    assert!(matches!(SliceView::from(pie), SliceView::Pie { share, .. } if share == half));
    assert_eq!(format!("{half:?} {:?}", Span::new(nat(1), nat(2)).unwrap()), "Percent(50) Span { start: 1, end: 2 }");
}

#[test]
fn a_wrapper_is_checked_once() {
    let odd = Odd::try_from(3).unwrap();
    assert_eq!((outer(odd, Some(odd)).into_repr(), TESTS_RUN.get()), (3, 1));
}

#[test]
fn an_unchecked_export_says_which_condition_was_false() {
    assert_eq!(half_unchecked(nat(4), nat(5)), nat(2));
    let checked = panic_message(|| half_unchecked(nat(6), nat(5)));
    assert!(checked.contains("`half_unchecked`") && checked.contains("n = 6, limit = 5"), "{checked}");
    let assumed = panic_message(|| half_unchecked(nat(1), nat(5)));
    assert!(assumed.contains("`half_unchecked` assumes `fixed:"), "{assumed}");
}
