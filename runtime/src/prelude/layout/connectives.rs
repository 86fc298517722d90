//! The connectives from which validators are made, each with the lemmas that take it apart and put it together.

datatt_macros::prelude! {
    use crate::prelude::nat::nat::*;

    pub mod __connectives {
        /// Both sides are computed, which leaves a run of cheap tests without a branch.
        pub fn and(a: bool, b: bool) -> bool { a && b }

        pub fn and_left(a: bool, b: bool, both: and(a, b)) -> a == true { if a { refl } else { both } }
        pub fn and_right(a: bool, b: bool, both: and(a, b)) -> b == true { if a { both } else { match both {} } }
        pub fn and_holds(a: bool, b: bool, left: a == true, right: b == true) -> and(a, b) {
            match left { refl => right }
        }

        pub fn implies(a: bool, b: bool) -> bool { !a || b }

        pub fn implies_then(a: bool, b: bool, rule: implies(a, b), given: a == true) -> b == true {
            match given { refl => rule }
        }

        pub fn implies_holds(a: bool, b: bool, rule: fn(a == true) -> b == true) -> implies(a, b) {
            if a { rule(refl) } else { refl }
        }

        pub fn when<R>(a: bool, yes: fn(a == true) -> R, no: fn() -> R) -> R { if a { yes(refl) } else { no() } }

        pub fn when_is<R>(
            a: bool, yes: fn(a == true) -> R, no: fn() -> R, result: R, given: a == true,
            same: yes(given) == result,
        ) -> when(a, yes, no) == result {
            if a { same } else { match given {} }
        }

        /// A test that may rely on an earlier one.
        pub fn then(a: bool, rest: fn(a == true) -> bool) -> bool { if a { rest(refl) } else { false } }

        pub fn then_parts(
            a: bool, rest: fn(a == true) -> bool, both: then(a, rest),
        ) -> (first: a == true, rest(first) == true) {
            if a { (refl, both) } else { match both {} }
        }

        pub fn then_holds(
            a: bool, rest: fn(a == true) -> bool, first: a == true, second: rest(first),
        ) -> then(a, rest) {
            if a { second } else { first }
        }

        /// Makes a proof a variable, so that terms which use it do not mention what it was made from.
        pub ghost fn assuming<Goal>(a: bool, given: a == true, rest: fn(a == true) -> Goal) -> Goal { rest(given) }

        /// A short piece cannot nest deeply, and taking those in their order spares the processor a guess.
        fn goes_first(weight: Nat, other: Nat) -> bool { weight < 512 || weight <= other }

        /// Both tests, with the one on more bytes as a tail call. So the stack grows with the logarithm of the size.
        pub fn lighter_first(weight: Nat, a: fn() -> bool, other: Nat, b: fn() -> bool) -> bool {
            if goes_first(weight, other) { a() && b() } else { b() && a() }
        }

        pub fn lighter_first_parts(
            weight: Nat, a: fn() -> bool, other: Nat, b: fn() -> bool, both: lighter_first(weight, a, other, b),
        ) -> (a() == true, b() == true) {
            if goes_first(weight, other) {
                (and_left(a(), b(), both), and_right(a(), b(), both))
            } else {
                (and_right(b(), a(), both), and_left(b(), a(), both))
            }
        }

        pub fn lighter_first_holds(weight: Nat, a: fn() -> bool, other: Nat, b: fn() -> bool, left: a(), right: b())
            -> lighter_first(weight, a, other, b)
        {
            if goes_first(weight, other) { and_holds(a(), b(), left, right) } else { and_holds(b(), a(), right, left) }
        }

        /// One row of a table from numbers to numbers.
        pub fn pick(n: Nat, key: Nat, value: Nat, otherwise: Nat) -> Nat { if n == key { value } else { otherwise } }
    }
}
