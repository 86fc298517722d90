//! What the language promises even with the optional passes off: eliminators unfold and constants specialise.

use crate::counting::allocations;
use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes, __no_optional_passes, show_as = GENERATED)]

    data Coin { Heads, Tails }

    fn choose(P: fn(bool) -> Type, yes: fn() -> P(true), no: fn() -> P(false), b: bool) -> P(b) {
        match b { true => yes(), false => no() }
    }

    // This eliminator hands its methods on.
    repr Coin as bool {
        Heads as true,
        Tails as false,
        elim(P, heads, tails, b) as choose(P, heads, tails, b),
    }

    data Tosses { Done, Then(Coin, Tosses) }

    // This one uses a method twice, over a carrier whose elements are represented in turn.
    repr Tosses as List<Coin> {
        Done as List::Nil,
        Then(c, rest) as List::Cons(c, rest),
        elim(P, done, then, l) as match l {
            Nil => done(),
            Cons(Heads, rest) => then(Heads, rest, || elim(P, done, then, rest)),
            Cons(Tails, rest) => then(Tails, rest, || elim(P, done, then, rest)),
        } by _, |P, done, then, c, rest| match c { Heads => refl, Tails => refl },
    }

    fn score(t: Tosses, bonus: Nat) -> Nat {
        match t {
            Done => bonus,
            Then(Heads, rest) => score(rest, bonus) + bonus,
            Then(Tails, rest) => score(rest, bonus),
        }
    }

    pub fn play(l: List<Coin>, bonus: Nat) -> Nat { score(unrepr(l), bonus) }
}

mod constants {
    datatt::datatt! {
        #![datatt(__check_passes, __no_optional_passes, show_as = GENERATED)]

        data Plan { Stop, Double(Plan), Add(u32, Plan) }

        fn run(const plan: Plan, x: u32) -> u32 {
            match plan { Stop => x, Double(rest) => run(rest, x * 2), Add(n, rest) => run(rest, x + n) }
        }

        fn doubling(n: Nat) -> Plan { match n { 0 => Stop, m + 1 => Double(doubling(m)) } }
        pub fn planned(x: u32) -> u32 { run(Add(5, doubling(3)), x) }
    }

    #[test]
    fn a_constant_argument_leaves_no_value() {
        assert_eq!(super::allocations(|| planned(1)), (48, 0));
        assert!(!GENERATED.contains("Plan::"), "{GENERATED}");
    }
}

#[test]
fn a_match_on_a_represented_type_leaves_no_closure() {
    let tosses = vec![true, false, true].into();
    assert_eq!(allocations(|| play(tosses, nat(10))), (nat(30), 0));
    assert!(!GENERATED.contains("Closure") && !GENERATED.contains("Dynamic"), "{GENERATED}");
}
