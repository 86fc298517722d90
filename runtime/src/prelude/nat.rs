//! The natural numbers.

use crate::__private::nat as fast;

datatt_macros::prelude! {
    use crate::prelude::logic::logic::*;

    pub mod nat {
        extern type BigUint = crate::BigUint;

        pub data Nat { Zero, Succ(Nat) }

        extern repr Nat as BigUint {
            Zero as crate::BigUint::ZERO,
            Succ(n) as fast::succ(n),
            view(n) as if fast::is_zero(&n) { Zero } else { Succ(fast::pred(n)) },
        }

        pub fn add(a: Nat, b: Nat) -> Nat { match b { 0 => a, c + 1 => Succ(add(a, c)) } }
        pub fn sub(a: Nat, b: Nat) -> Nat { match (b, a) { (0, _) => a, (_, 0) => 0, (y + 1, x + 1) => x - y } }
        pub fn mul(a: Nat, b: Nat) -> Nat { match b { 0 => 0, c + 1 => a * c + a } }
        pub fn pow(a: Nat, b: Nat) -> Nat { match b { 0 => 1, c + 1 => pow(a, c) * a } }

        pub fn rem(a: Nat, b: Nat) -> Nat {
            match a { 0 => 0, c + 1 => { let next = c % b + 1; if next == b { 0 } else { next } } }
        }

        pub fn div(a: Nat, b: Nat) -> Nat {
            match a { 0 => 0, c + 1 => if c % b + 1 == b { c / b + 1 } else { c / b } }
        }

        pub fn eq(a: Nat, b: Nat) -> bool { match (a, b) { (0, 0) => true, (x + 1, y + 1) => x == y, _ => false } }
        pub fn le(a: Nat, b: Nat) -> bool { match (a, b) { (0, _) => true, (_, 0) => false, (x + 1, y + 1) => x <= y } }
        pub fn lt(a: Nat, b: Nat) -> bool { match (b, a) { (0, _) => false, (_, 0) => true, (y + 1, x + 1) => x < y } }

        extern repr fn add(a, b) as fast::add(a, b);
        extern repr fn sub(a, b) as fast::sub(a, b);
        extern repr fn mul(a, b) as fast::mul(a, b);
        extern repr fn pow(a, b) as fast::pow(a, b);
        extern repr fn div(a, b) as fast::div(a, b);
        extern repr fn rem(a, b) as fast::rem(a, b);
        extern repr fn eq(a, b) as fast::eq(a, b);
        extern repr fn le(a, b) as fast::le(a, b);
        extern repr fn lt(a, b) as fast::lt(a, b);

        pub fn eq_sound(a: Nat, b: Nat, holds: eq(a, b) == true) -> a == b {
            match (a, b, holds) { (0, 0, _) => refl, (x + 1, y + 1, _) => cong(Nat::Succ, eq_sound(x, y, holds)) }
        }

        pub fn eq_complete(a: Nat, b: Nat, same: a == b) -> eq(a, b) == true {
            match (same, a) { (refl, 0) => refl, (refl, c + 1) => eq_complete(c, c, refl) }
        }

        fn sub_add(a: Nat, b: Nat, fits: b <= a) -> a == a - b + b {
            match (b, a, fits) { (0, _, _) => refl, (y + 1, x + 1, _) => cong(Nat::Succ, sub_add(x, y, fits)) }
        }

        fn difference(n: Nat, count: Nat, fits: count <= n) -> { rest: Nat | n == rest + count } {
            (n - count, sub_add(n, count, fits))
        }

        /// What the pattern `rest + count` finds in a number. The test keeps it from computing until `n` is known,
        /// so that a branch learns `n` from `rest`, and not `rest` from `n`.
        pub fn split_off(n: Nat, count: Nat, fits: count <= n) -> { rest: Nat | n == rest + count } {
            if n < count { difference(n, count, fits) } else { difference(n, count, fits) }
        }

        repr fn split_off as difference by |n, count, fits| if n < count { refl } else { refl };
    }
}
