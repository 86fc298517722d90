//! Types that Rust cannot name: computed arity, existentials, higher rank, polymorphic recursion, a list of types.
use datatt::{BigUint, datatt};

datatt! {
    fn Adder(n: Nat) -> Type { match n { 0 => Nat, m + 1 => fn(Nat) -> Adder(m) } }
    fn adder(n: Nat, acc: Nat) -> Adder(n) { match n { 0 => acc, m + 1 => |x| adder(m, acc + x) } }
    pub fn arity() -> Nat { adder(3, 0)(1)(20)(300) }

    data Hidden { Hide<A>(A, fn(A) -> Nat) }
    fn reveal(h: Hidden) -> Nat { match h { Hide(a, measure) => measure(a) } }
    pub fn existential() -> Nat { reveal(Hide::<bool>(true, |b| if b { 1 } else { 0 })) + reveal(Hide::<Nat>(4, |n| n)) }

    fn both(f: fn<A>(A) -> A) -> (Nat, bool) { (f(9), f(true)) }
    pub fn higher_rank() -> (Nat, bool) { both(|x| x) }

    data Perfect<T> { Single(T), Deeper(Perfect<(T, T)>) }
    fn leftmost<T>(p: Perfect<T>) -> T { match p { Single(x) => x, Deeper(q) => leftmost(q).0 } }
    pub fn nested() -> Nat { leftmost(Deeper(Deeper(Single(((1, 2), (3, 4)))))) }

    data Chain<T> { End, Link(T, Chain<T>) }
    data Row<types: Chain<Type>> { Done -> Row<End>, Cell<A>(A, Row<types>) -> Row<Link(A, types)> }
    fn second<A, B, rest: Chain<Type>>(r: Row<Link(A, Link(B, rest))>) -> B { match r { Cell(_, Cell(b, _)) => b } }
    const SAMPLE: Row<Link(Nat, Link(bool, End))> = Cell(1, Cell(true, Done));
    const OF_LISTS: Chain<Type> = Link(Chain<Nat>, End);
    pub fn row() -> bool { second(SAMPLE) }
}

#[test]
fn runs() {
    assert_eq!(arity(), BigUint::from(321u32));
    assert_eq!(existential(), BigUint::from(5u32));
    assert_eq!(higher_rank(), (BigUint::from(9u32), true));
    assert_eq!(nested(), BigUint::from(1u32));
    assert!(row());
}
