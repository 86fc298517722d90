//! A lawful eliminator may call methods for other values than the one it is given. No arm of a `match` runs for those.
use crate::nat;
use datatt::datatt;

datatt! {
    data Coin { Heads, Tails }
    repr Coin as bool {
        Heads as true,
        Tails as false,
        elim(P, heads, tails, b) as { let both = (heads(), tails()); match b { true => both.0, false => both.1 } },
    }
    partial fn forever(n: Nat) -> Nat { forever(n) }
    partial fn pick(c: Coin) -> Nat { match c { Heads => 1, Tails => forever(0) } }
    pub partial fn picked(b: bool) -> Nat { pick(unrepr(b)) }

    data Pile<T> { Bottom, Top(T, Pile<T>) }
    fn strictly<T>(
        P: fn(List<T>) -> Type,
        bottom: fn() -> P([]),
        top: fn(x: T, l: List<T>, fn() -> P(l)) -> P(List::Cons(x, l)),
        l: List<T>,
    ) -> P(l) {
        match l {
            [] => bottom(),
            [x, ..rest] => { let below = strictly(P, bottom, top, rest); top(x, rest, || below) },
        }
    }
    repr Pile<T> as List<T> { Bottom as [], Top(x, l) as List::Cons(x, l), elim as strictly }

    fn height<T>(p: Pile<T>) -> Nat { match p { Bottom => 0, Top(_, rest) => height(rest) + 1 } }
    fn uppermost<T>(p: Pile<T>, ghost high: 0 < height(p)) -> T { match (p, high) { (Top(x, _), _) => x } }
    fn is_bottom<T>(p: Pile<T>) -> bool { match p { Bottom => true, _ => false } }

    pub fn measured(x: Nat, rest: List<Nat>) -> (Nat, Nat, bool) {
        let p: Pile<Nat> = Top(x, unrepr(rest));
        (uppermost(p, refl), height(p), is_bottom(p))
    }
}

#[test]
fn an_unused_method_does_not_run_its_arm() {
    assert_eq!(picked(true), nat(1));
}

#[test]
fn a_strict_hypothesis_runs_no_arm_for_the_tail() {
    assert_eq!(measured(nat(7), vec![nat(1); 99].into()), (nat(7), nat(100), false));
}
