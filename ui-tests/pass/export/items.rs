//! Constants, aliases, traits and derives, under every lint that a careful user turns on.
#![deny(missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]

use crate::nat;
use datatt::{List, datatt};
use serde::{Deserialize, Serialize};

datatt! {
    pub const LIMIT: u8 = 90 + 10;
    pub const LOWEST: i8 = -128;
    pub const MARK: char = 'é';
    pub const HUGE: Nat = pow(2, 70);
    pub type Pair<T> = (T, T);

    #[derive(Clone, Debug, Default, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    pub data Shape { #[default] Dot, Circle(u32), Group(List<Shape>) }

    #[derive(PartialOrd, Ord, Serialize, Deserialize)]
    pub type Percent = { n: u8 | n <= LIMIT };

    #[cfg_attr(all(), derive(Serialize, Deserialize), serde(rename_all = "UPPERCASE"))]
    #[cfg_attr(any(), derive(Missing))]
    pub struct Range { low: u8, high: u8, ghost ordered: low <= high }

    #[derive(Serialize, Deserialize)]
    pub type Several<T> = { l: List<T> | 0 < l.len() };

    #[derive(Default)]
    pub struct Tagged<T> { ghost tag: Nat, value: T }

    pub data Light { Red, Green }
    repr Light as bool {
        Red as false,
        Green as true,
        elim(P, red, green, b) as match b { false => red(), true => green() },
    }

    pub data Hidden { Hide<A>(A, fn(A) -> u8) }
    pub fn reveal(h: Hidden) -> u8 { match h { Hide(a, measure) => measure(a) } }

    pub data Nest<T> { Single(T), Deeper(Nest<(T, T)>) }
    pub fn leftmost<T>(n: Nest<T>) -> T { match n { Single(x) => x, Deeper(inner) => leftmost(inner).0 } }

    pub fn decide(a: Nat, b: Nat) -> Dec<a < b> { if h: a < b { Yes(h) } else { No(h) } }
    pub fn r#match(r#type: u8, Upper: u8, _: u8) -> u8 { r#type + Upper }
}

datatt! {
    #![datatt(thread_safe)]

    pub data Job { Done, Then(fn(u8) -> u8, List<Job>) }
    pub fn job(f: fn(u8) -> Digit) -> Job { Then(|x| f(x).0, [Done]) }
    pub type Digit = { n: u8 | n < 10 };
}

datatt! {
    pub mod units {
        pub type Small = { n: u8 | n < 10 };
        pub struct Gap { low: Small, high: Small, ghost ordered: low.0 < high.0 }
    }
}

datatt! {
    use self::units::*;

    pub fn top(gap: Gap) -> Small { gap.high }
    pub fn count(gaps: List<Gap>) -> Nat { gaps.len() }
}

#[test]
fn scalar_constants_are_constants() {
    const ALL: (u8, i8, char) = (LIMIT, LOWEST, MARK);
    let pair: Pair<u8> = (1, 2);
    assert_eq!((ALL, HUGE(), pair.1), ((100, i8::MIN, 'é'), nat(2).pow(70), 2));
}

#[test]
fn serde_passes_through_on_a_plain_type() {
    let shape = Shape::Group(List::from([Shape::default(), Shape::Circle(4)]));
    let json = serde_json::to_string(&shape).unwrap();
    assert_eq!(json, r#"{"group":["dot",{"circle":4}]}"#);
    assert_eq!(serde_json::from_str::<Shape>(&json).unwrap(), shape);
}

#[test]
fn serde_validates_a_refined_type() {
    let half: Percent = serde_json::from_str("50").unwrap();
    assert!(serde_json::to_string(&half).unwrap() == "50" && half < Percent::try_from(51).unwrap());
    assert!(serde_json::from_str::<Percent>("101").unwrap_err().to_string().contains("n <= LIMIT"));
    assert_eq!(serde_json::from_str::<Range>(r#"{"LOW":1,"HIGH":2}"#).unwrap().high(), 2);
    assert!(serde_json::from_str::<Range>(r#"{"LOW":3,"HIGH":2}"#).is_err());
    assert!(serde_json::from_str::<Several<u8>>("[1]").is_ok() && serde_json::from_str::<Several<u8>>("[]").is_err());
}

#[test]
fn an_invariant_that_always_holds_allows_default() {
    assert_eq!(Tagged::<u8>::default(), Tagged::new(0));
}

#[test]
fn an_alias_is_matched_and_built_through_its_view() {
    assert_eq!((LightView::from(true), Light::from(LightView::Red)), (LightView::Green, false));
    assert_eq!(datatt::NatView::from(nat(3)), datatt::NatView::Succ(nat(2)));
}

#[test]
fn what_rust_cannot_name_is_built_by_constructors() {
    assert_eq!(reveal(Hidden::Hide("four", |text| u8::try_from(text.len()).unwrap())), 4);
    assert_eq!(leftmost(Nest::Deeper(Nest::Single(('a', 'b')))), 'a');
    assert_eq!(datatt::DecView::from(decide(nat(1), nat(2))), datatt::DecView::Yes);
    assert_eq!(r#match(1, 2, 3), 3);
}

#[test]
fn values_are_copied_and_sent_when_their_fields_are() {
    fn is_copy<T: Copy + Send + Sync>() {}
    fn is_sent<T: Send + Sync>(_: T) {}
    is_copy::<(Percent, Range, Tagged<char>, LightView)>();
    is_sent((Shape::Dot, job(|x| x)));
    assert_eq!((size_of::<Percent>(), size_of::<Range>()), (1, 2));
}

#[test]
fn wrappers_of_another_block_are_trusted_and_its_bare_values_are_not() {
    let [one, two] = [1, 2].map(|number| units::Small::try_from(number).unwrap());
    assert_eq!(top(units::Gap::new(one, two).unwrap()), two);
    assert!(count(List::from([units::GapRepr { low: 1, high: 10 }])).is_err());
}

#[test]
fn a_block_works_in_a_function_body() {
    struct Local(u8);
    datatt! {
        pub struct Pin { digits: Vect<u8, 2> }
        extern fn secret() -> u8 { Local(7).0 }
        pub fn opens(pin: &Pin) -> bool { pin.digits.get(0) == secret() }
    }
    assert!(opens(&Pin::new(List::from([7, 1]).into()).unwrap()));
}
