//! What all eight machine integers have in common.

/// A prelude block with the module of one machine integer. `$Pattern` is Rust's unsigned type of the same width.
///
/// The items that it is given define `MIN`, `MAX`, `lt`, `le`, `div`, `rem`, `shr` and the checked operations.
macro_rules! word {
    ($Word:ident as $Pattern:ident, $bits:tt bits, modulo $modulus:tt; use $import:path; $($items:tt)*) => {
        datatt_macros::prelude! {
            use $import::*;

            #[doc = concat!("The operations of `", stringify!($Word), "`. All of them wrap.")]
            pub mod $Word {
                /// A machine integer, known to the checker by its bits read as a number.
                pub struct $Word { pub value: Nat, pub ghost fits: value < $modulus }

                extern type RustWord = std::primitive::$Word;

                extern repr $Word as RustWord {
                    $Word(value, _) as crate::number::low_word(value) as _,
                    view(a) as $Word((a as std::primitive::$Pattern).into()),
                }

                pub const BITS: Nat = $bits;

                /// The bits, read as a number without a sign.
                pub fn to_nat(a: $Word) -> Nat { a.value }

                /// The low bits of a number.
                pub fn from_nat(n: Nat) -> $Word { $Word(n % $modulus, n.rem_lt($modulus, refl)) }

                pub fn add(a: $Word, b: $Word) -> $Word { from_nat(a.value + b.value) }
                pub fn sub(a: $Word, b: $Word) -> $Word { from_nat(a.value + ($modulus - b.value)) }
                pub fn mul(a: $Word, b: $Word) -> $Word { from_nat(a.value * b.value) }
                pub fn bitand(a: $Word, b: $Word) -> $Word { from_nat(a.value & b.value) }
                pub fn bitor(a: $Word, b: $Word) -> $Word { from_nat(a.value | b.value) }
                pub fn bitxor(a: $Word, b: $Word) -> $Word { from_nat(a.value ^ b.value) }
                pub fn eq(a: $Word, b: $Word) -> bool { a.value == b.value }

                /// The distance is taken modulo the width, as by `wrapping_shl`.
                pub fn shl(a: $Word, distance: $Word) -> $Word { from_nat(a.value << distance.value % $bits) }

                pub fn rotate_left(a: $Word, distance: Nat) -> $Word {
                    from_nat((a.value << distance % $bits) + (a.value >> $bits - distance % $bits))
                }

                pub fn count_ones(a: $Word) -> Nat { a.value.count_ones() }
                pub fn leading_zeros(a: $Word) -> Nat { $bits - a.value.bit_length() }

                extern repr fn from_nat(n) as crate::number::low_word(n) as _;
                extern repr fn add(a, b) as a.wrapping_add(b);
                extern repr fn sub(a, b) as a.wrapping_sub(b);
                extern repr fn mul(a, b) as a.wrapping_mul(b);
                extern repr fn div(a, b) as if b == 0 { 0 } else { a.wrapping_div(b) };
                extern repr fn rem(a, b) as if b == 0 { a } else { a.wrapping_rem(b) };
                extern repr fn bitand(a, b) as a & b;
                extern repr fn bitor(a, b) as a | b;
                extern repr fn bitxor(a, b) as a ^ b;
                extern repr fn eq(a, b) as a == b;
                extern repr fn lt(a, b) as a < b;
                extern repr fn le(a, b) as a <= b;
                extern repr fn shl(a, distance) as a.wrapping_shl(distance as _);
                extern repr fn shr(a, distance) as a.wrapping_shr(distance as _);
                extern repr fn rotate_left(a, distance) as a.rotate_left(crate::number::low_word(distance) as _);
                extern repr fn count_ones(a) as a.count_ones().into();
                extern repr fn leading_zeros(a) as a.leading_zeros().into();

                pub fn neg(a: $Word) -> $Word { sub(0, a) }
                pub fn not(a: $Word) -> $Word { sub(neg(1), a) }
                pub fn rotate_right(a: $Word, distance: Nat) -> $Word { rotate_left(a, $bits - distance % $bits) }
                pub fn trailing_zeros(a: $Word) -> Nat { count_ones(not(a) & (a - 1)) }

                pub fn pow(a: $Word, exponent: Nat) -> $Word decreases exponent {
                    if exponent == 0 { 1 } else { pow(a * a, exponent / 2) * if exponent % 2 == 0 { 1 } else { a } }
                }

                pub fn cmp(a: $Word, b: $Word) -> Ordering {
                    if a < b { Less } else if a == b { Equal } else { Greater }
                }

                pub fn min(a: $Word, b: $Word) -> $Word { if a <= b { a } else { b } }
                pub fn max(a: $Word, b: $Word) -> $Word { if a <= b { b } else { a } }
                pub fn clamp(a: $Word, low: $Word, high: $Word) -> $Word { min(max(a, low), high) }

                pub fn wrapping_add(a: $Word, b: $Word) -> $Word { a + b }
                pub fn wrapping_sub(a: $Word, b: $Word) -> $Word { a - b }
                pub fn wrapping_mul(a: $Word, b: $Word) -> $Word { a * b }

                pub fn eq_complete(a: $Word, b: $Word, same: a == b) -> eq(a, b) {
                    match same { refl => a.value.eq_complete(a.value, refl) }
                }

                pub fn eq_sound(a: $Word, b: $Word, ghost equal: eq(a, b)) -> a == b {
                    match (a, b) { ($Word(x, _), $Word(y, _)) => match x.eq_sound(y, equal) { refl => refl } }
                }

                pub fn dec_eq(a: $Word, b: $Word) -> Dec<a == b> { if same: a == b { Yes(same) } else { No(same) } }

                pub fn from_nat_to_nat(a: $Word) -> from_nat(to_nat(a)) == a {
                    eq_sound(from_nat(a.value), a, arith)
                }

                $($items)*
            }
        }
    };
}

/// A [`word`] without a sign.
macro_rules! unsigned {
    ($Word:ident, $bits:tt bits, modulo $modulus:tt; use $import:path; $($items:tt)*) => {
        crate::prelude::integers::word::word! {
            $Word as $Word, $bits bits, modulo $modulus;
            use $import;

            pub const MIN: $Word = 0;
            pub const MAX: $Word = not(0);

            pub fn lt(a: $Word, b: $Word) -> bool { a.value < b.value }
            pub fn le(a: $Word, b: $Word) -> bool { a.value <= b.value }
            pub fn div(a: $Word, b: $Word) -> $Word { from_nat(a.value / b.value) }
            pub fn rem(a: $Word, b: $Word) -> $Word { from_nat(a.value % b.value) }

            /// The distance is taken modulo the width, as by `wrapping_shr`.
            pub fn shr(a: $Word, distance: $Word) -> $Word { from_nat(a.value >> distance.value % $bits) }

            pub fn try_from_nat(n: Nat) -> Option<$Word> { if n < $modulus { Some(from_nat(n)) } else { None } }
            pub fn checked_add(a: $Word, b: $Word) -> Option<$Word> { if a + b < a { None } else { Some(a + b) } }
            pub fn checked_sub(a: $Word, b: $Word) -> Option<$Word> { if a < b { None } else { Some(a - b) } }
            pub fn checked_mul(a: $Word, b: $Word) -> Option<$Word> { try_from_nat(a.value * b.value) }
            pub fn checked_div(a: $Word, b: $Word) -> Option<$Word> { if b == 0 { None } else { Some(a / b) } }
            pub fn saturating_add(a: $Word, b: $Word) -> $Word { if a + b < a { MAX } else { a + b } }
            pub fn saturating_sub(a: $Word, b: $Word) -> $Word { if a < b { 0 } else { a - b } }
            pub fn saturating_mul(a: $Word, b: $Word) -> $Word { checked_mul(a, b).unwrap_or(MAX) }
            pub fn abs_diff(a: $Word, b: $Word) -> $Word { if a < b { b - a } else { a - b } }

            pub fn to_string(a: $Word) -> Str { a.value.to_string() }
            pub fn from_str(s: Str) -> Option<$Word> { s.parse().and_then(try_from_nat) }

            $($items)*
        }
    };
}

/// A [`word`] in two's complement. Its bits read as `$half` or more exactly when it is negative.
macro_rules! signed {
    ($Word:ident as $Pattern:ident, $bits:tt bits, modulo $modulus:tt, $half:tt; use $import:path; $($items:tt)*) => {
        crate::prelude::integers::word::word! {
            $Word as $Pattern, $bits bits, modulo $modulus;
            use $import;

            pub const MIN: $Word = from_nat($half);
            pub const MAX: $Word = not(MIN);

            /// How far the number is above `MIN`.
            fn rank(a: $Word) -> Nat { ($half + a.value) % $modulus }

            pub fn lt(a: $Word, b: $Word) -> bool { rank(a) < rank(b) }
            pub fn le(a: $Word, b: $Word) -> bool { rank(a) <= rank(b) }

            pub fn is_negative(a: $Word) -> bool { a < 0 }
            pub fn is_positive(a: $Word) -> bool { lt(0, a) }
            pub fn signum(a: $Word) -> $Word { clamp(a, -1, 1) }

            /// It wraps, so `MIN` stays as it is.
            pub fn abs(a: $Word) -> $Word { if a < 0 { -a } else { a } }

            /// The distance from 0.
            pub fn magnitude(a: $Word) -> Nat { abs(a).value }

            fn with_sign(negative: bool, n: Nat) -> $Word { if negative { -from_nat(n) } else { from_nat(n) } }

            fn try_with_sign(negative: bool, n: Nat) -> Option<$Word> {
                if n < $half || negative && n == $half { Some(with_sign(negative, n)) } else { None }
            }

            /// It rounds towards 0.
            pub fn div(a: $Word, b: $Word) -> $Word { with_sign((a ^ b) < 0, magnitude(a) / magnitude(b)) }

            /// It has the sign of `a`.
            pub fn rem(a: $Word, b: $Word) -> $Word { with_sign(a < 0, magnitude(a) % magnitude(b)) }

            /// It keeps the sign. The distance is taken modulo the width, as by `wrapping_shr`.
            pub fn shr(a: $Word, distance: $Word) -> $Word {
                let bits = distance.value % $bits;
                if a < 0 { not(from_nat(not(a).value >> bits)) } else { from_nat(a.value >> bits) }
            }

            pub fn rem_euclid(a: $Word, b: $Word) -> $Word { if a % b < 0 { a % b + abs(b) } else { a % b } }

            pub fn try_from_nat(n: Nat) -> Option<$Word> { try_with_sign(false, n) }

            pub fn checked_add(a: $Word, b: $Word) -> Option<$Word> {
                if (a + b < a) == (b < 0) { Some(a + b) } else { None }
            }

            pub fn checked_sub(a: $Word, b: $Word) -> Option<$Word> {
                if (a < a - b) == (b < 0) { Some(a - b) } else { None }
            }

            pub fn checked_mul(a: $Word, b: $Word) -> Option<$Word> {
                try_with_sign((a ^ b) < 0, magnitude(a) * magnitude(b))
            }

            pub fn checked_div(a: $Word, b: $Word) -> Option<$Word> {
                if b == 0 || a == MIN && b == -1 { None } else { Some(a / b) }
            }

            fn extreme(negative: bool) -> $Word { if negative { MIN } else { MAX } }

            pub fn saturating_add(a: $Word, b: $Word) -> $Word { checked_add(a, b).unwrap_or(extreme(a < 0)) }
            pub fn saturating_sub(a: $Word, b: $Word) -> $Word { checked_sub(a, b).unwrap_or(extreme(a < 0)) }
            pub fn saturating_mul(a: $Word, b: $Word) -> $Word { checked_mul(a, b).unwrap_or(extreme((a ^ b) < 0)) }

            pub fn to_string(a: $Word) -> Str {
                if a < 0 { Cons('-', magnitude(a).to_string()) } else { a.value.to_string() }
            }

            pub fn from_str(s: Str) -> Option<$Word> {
                match s.strip_prefix("-") {
                    Some(digits) => digits.parse_digits(10).and_then(|n| try_with_sign(true, n)),
                    None => s.parse().and_then(try_from_nat),
                }
            }

            $($items)*
        }
    };
}

/// A word of `$width` bytes, which comes after `Bytes` and so can be converted to and from them.
macro_rules! with_bytes {
    ($width:tt bytes, $kind:ident! { $Word:ident $($header:tt)* }) => {
        $kind! {
            $Word $($header)*;
            use crate::prelude::buffer::bytes;

            pub fn to_le_bytes(a: $Word) -> Bytes { a.value.to_bytes_le($width) }
            pub fn to_be_bytes(a: $Word) -> Bytes { a.value.to_bytes_be($width) }

            /// Reads a word from the front of the bytes, if there are enough.
            pub fn from_le_bytes(b: &Bytes) -> Option<$Word> {
                if b.len() < $width { None } else { Some(from_nat(b.take($width).to_nat_le())) }
            }

            /// Reads a word from the front of the bytes, if there are enough.
            pub fn from_be_bytes(b: &Bytes) -> Option<$Word> {
                if b.len() < $width { None } else { Some(from_nat(b.take($width).to_nat_be())) }
            }

            pub fn swap_bytes(a: $Word) -> $Word { from_nat(to_le_bytes(a).to_nat_be()) }

            pub fn from_le_bytes_to_le_bytes(a: $Word) -> from_le_bytes(to_le_bytes(a)) == Some(a) {
                let read = trans(cong(from_nat, a.value.to_nat_to_bytes_le($width, a.fits)), from_nat_to_nat(a));
                cong(Option::Some, read)
            }

            pub fn from_be_bytes_to_be_bytes(a: $Word) -> from_be_bytes(to_be_bytes(a)) == Some(a) {
                from_le_bytes_to_le_bytes(a)
            }

            extern repr fn to_le_bytes(a) as crate::Bytes::copy_from_slice(&a.to_le_bytes());
            extern repr fn to_be_bytes(a) as crate::Bytes::copy_from_slice(&a.to_be_bytes());
            extern repr fn from_le_bytes(b) as b.first_chunk().copied().map(std::primitive::$Word::from_le_bytes);
            extern repr fn from_be_bytes(b) as b.first_chunk().copied().map(std::primitive::$Word::from_be_bytes);
            extern repr fn swap_bytes(a) as a.swap_bytes();
        }
    };
}

pub(super) use {signed, unsigned, with_bytes, word};
