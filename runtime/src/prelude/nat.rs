//! The natural numbers.

use crate::number;

datatt_macros::prelude! {
    use crate::prelude::option::option::*;
    use crate::prelude::ordering::ordering::*;

    /// The natural numbers.
    pub mod nat {
        extern type BigUint = crate::BigUint;

        /// A natural number of any size.
        pub data Nat { Zero, Succ(Nat) }

        extern repr Nat as BigUint {
            Zero as crate::BigUint::ZERO,
            Succ(n) as number::succ(n),
            view(n) as if number::is_zero(&n) { Zero } else { Succ(number::pred(n)) },
        }

        // The checker computes these twelve directly on numerals, and knows them by their names.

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

        pub fn bitand(a: Nat, b: Nat) -> Nat decreases a {
            if a == 0 { 0 } else { 2 * bitand(a / 2, b / 2) + (a % 2 + b % 2) / 2 }
        }

        pub fn bitor(a: Nat, b: Nat) -> Nat decreases a {
            if a == 0 { b } else { 2 * bitor(a / 2, b / 2) + (a % 2 + b % 2 + 1) / 2 }
        }

        pub fn bitxor(a: Nat, b: Nat) -> Nat decreases a {
            if a == 0 { b } else { 2 * bitxor(a / 2, b / 2) + (a + b) % 2 }
        }

        extern repr fn add(a, b) as number::add(a, b);
        extern repr fn sub(a, b) as number::sub(a, b);
        extern repr fn mul(a, b) as number::mul(a, b);
        extern repr fn pow(a, b) as number::pow(a, b);
        extern repr fn div(a, b) as number::div(a, b);
        extern repr fn rem(a, b) as number::rem(a, b);
        extern repr fn eq(a, b) as number::eq(a, b);
        extern repr fn le(a, b) as number::le(a, b);
        extern repr fn lt(a, b) as number::lt(a, b);
        extern repr fn bitand(a, b) as number::bitand(a, b);
        extern repr fn bitor(a, b) as number::bitor(a, b);
        extern repr fn bitxor(a, b) as number::bitxor(a, b);

        pub fn shl(a: Nat, distance: Nat) -> Nat { a * pow(2, distance) }
        pub fn shr(a: Nat, distance: Nat) -> Nat { a / pow(2, distance) }
        extern repr fn shl(a, distance) as number::shl(a, distance);
        extern repr fn shr(a, distance) as number::shr(a, distance);

        /// The fewest bits that hold the number.
        pub fn bit_length(n: Nat) -> Nat decreases n { if n == 0 { 0 } else { bit_length(n / 2) + 1 } }
        pub fn count_ones(n: Nat) -> Nat decreases n { if n == 0 { 0 } else { count_ones(n / 2) + n % 2 } }
        extern repr fn bit_length(n) as n.bits().into();
        extern repr fn count_ones(n) as n.count_ones().into();

        pub fn min(a: Nat, b: Nat) -> Nat { if a <= b { a } else { b } }
        pub fn max(a: Nat, b: Nat) -> Nat { if a <= b { b } else { a } }
        pub fn clamp(n: Nat, low: Nat, high: Nat) -> Nat { min(max(n, low), high) }
        pub fn cmp(a: Nat, b: Nat) -> Ordering { if a < b { Less } else if a == b { Equal } else { Greater } }
        pub fn pred(n: Nat) -> Nat { n - 1 }
        pub fn abs_diff(a: Nat, b: Nat) -> Nat { if a < b { b - a } else { a - b } }
        pub fn checked_sub(a: Nat, b: Nat) -> Option<Nat> { if a < b { None } else { Some(a - b) } }
        pub fn checked_div(a: Nat, b: Nat) -> Option<Nat> { if b == 0 { None } else { Some(a / b) } }
        pub fn div_ceil(a: Nat, b: Nat) -> Nat { (a + b - 1) / b }
        pub fn is_multiple_of(a: Nat, b: Nat) -> bool { a % b == 0 }
        pub fn gcd(a: Nat, b: Nat) -> Nat decreases b { if b == 0 { a } else { gcd(b, a % b) } }

        /// The square root, rounded down.
        pub fn isqrt(n: Nat) -> Nat decreases n {
            if n == 0 { 0 } else { let low = 2 * isqrt(n / 4); if (low + 1) * (low + 1) <= n { low + 1 } else { low } }
        }
        extern repr fn isqrt(n) as n.sqrt();

        pub fn eq_sound(a: Nat, b: Nat, holds: eq(a, b) == true) -> a == b {
            match (a, b, holds) { (0, 0, _) => refl, (x + 1, y + 1, _) => cong(Nat::Succ, eq_sound(x, y, holds)) }
        }

        pub fn eq_complete(a: Nat, b: Nat, same: a == b) -> eq(a, b) == true {
            match (same, a) { (refl, 0) => refl, (refl, c + 1) => eq_complete(c, c, refl) }
        }

        pub fn dec_eq(a: Nat, b: Nat) -> Dec<a == b> { if same: a == b { Yes(same) } else { No(same) } }

        fn difference(n: Nat, count: Nat, fits: count <= n) -> { rest: Nat | n == rest + count } { n - count }

        /// What the pattern `rest + count` finds in a number. The test keeps it from computing until `n` is known,
        /// so that a branch learns `n` from `rest`, and not `rest` from `n`.
        pub fn split_off(n: Nat, count: Nat, fits: count <= n) -> { rest: Nat | n == rest + count } {
            if n < count { difference(n, count, fits) } else { difference(n, count, fits) }
        }

        repr fn split_off as difference by |n, count, fits| if n < count { refl } else { refl };

        // `arith` proves these in place too. A name helps where a proof is passed on or matched.

        pub fn zero_add(n: Nat) -> 0 + n == n { arith }
        pub fn succ_add(a: Nat, b: Nat) -> a + 1 + b == a + b + 1 { arith }
        pub fn add_comm(a: Nat, b: Nat) -> a + b == b + a { arith }
        pub fn add_assoc(a: Nat, b: Nat, c: Nat) -> a + b + c == a + (b + c) { arith }
        pub fn add_sub_cancel(a: Nat, b: Nat) -> a + b - b == a { arith }
        pub fn sub_add_cancel(a: Nat, b: Nat, fits: b <= a) -> a - b + b == a { arith }
        pub fn zero_mul(n: Nat) -> 0 * n == 0 { arith }
        pub fn one_mul(n: Nat) -> 1 * n == n { arith }
        pub fn mul_one(n: Nat) -> n * 1 == n { arith }
        pub fn mul_comm(a: Nat, b: Nat) -> a * b == b * a { arith }
        pub fn mul_assoc(a: Nat, b: Nat, c: Nat) -> a * b * c == a * (b * c) { arith }
        pub fn mul_add(a: Nat, b: Nat, c: Nat) -> a * (b + c) == a * b + a * c { arith }
        pub fn add_mul(a: Nat, b: Nat, c: Nat) -> (a + b) * c == a * c + b * c { arith }
        pub fn div_rem(a: Nat, b: Nat) -> a / b * b + a % b == a { arith }
        pub fn rem_lt(a: Nat, b: Nat, positive: 0 < b) -> a % b < b { arith }
        pub fn le_refl(n: Nat) -> n <= n { arith }
        pub fn le_trans(a: Nat, b: Nat, c: Nat, p: a <= b, q: b <= c) -> a <= c { arith }
        pub fn lt_trans(a: Nat, b: Nat, c: Nat, p: a < b, q: b < c) -> a < c { arith }
        pub fn le_antisymm(a: Nat, b: Nat, p: a <= b, q: b <= a) -> a == b { arith }
        pub fn mul_le_mul(a: Nat, b: Nat, factor: Nat, p: a <= b) -> a * factor <= b * factor { arith }

        // This one is beyond `arith` alone.
        pub fn pow_add(a: Nat, m: Nat, n: Nat) -> pow(a, m + n) == pow(a, m) * pow(a, n) {
            match n { 0 => arith, k + 1 => { let below = pow_add(a, m, k); arith } }
        }
    }
}
