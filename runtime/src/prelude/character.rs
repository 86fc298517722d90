//! `char`, which is Rust's own.

use crate::number;

datatt_macros::prelude! {
    use crate::prelude::nat::nat::*;

    /// Unicode scalar values.
    pub mod char {
        fn is_scalar_value(n: Nat) -> bool { n < 0xD800 || 0xE000 <= n && n < 0x11_0000 }

        /// A Unicode scalar value.
        pub struct char { pub value: Nat, pub ghost valid: is_scalar_value(value) }

        extern type RustChar = std::primitive::char;

        extern repr char as RustChar {
            char(value, _) as std::char::from_u32(number::low_word(value) as u32).expect("a scalar value"),
            view(c) as char(u32::from(c).into()),
        }

        pub fn to_nat(c: char) -> Nat { c.value }
        pub fn to_char(c: char) -> char { c }

        pub fn try_from_nat(n: Nat) -> Option<char> {
            if valid: is_scalar_value(n) { Some(char(n, valid)) } else { None }
        }

        pub fn eq(a: char, b: char) -> bool { a.value == b.value }
        pub fn lt(a: char, b: char) -> bool { a.value < b.value }
        pub fn le(a: char, b: char) -> bool { a.value <= b.value }
        extern repr fn eq(a, b) as a == b;
        extern repr fn lt(a, b) as a < b;
        extern repr fn le(a, b) as a <= b;

        pub fn cmp(a: char, b: char) -> Ordering { if a < b { Less } else if a == b { Equal } else { Greater } }
        pub fn min(a: char, b: char) -> char { if a <= b { a } else { b } }
        pub fn max(a: char, b: char) -> char { if a <= b { b } else { a } }

        pub fn is_ascii(c: char) -> bool { c <= '\x7F' }
        pub fn is_ascii_digit(c: char) -> bool { '0' <= c && c <= '9' }
        pub fn is_ascii_lowercase(c: char) -> bool { 'a' <= c && c <= 'z' }
        pub fn is_ascii_uppercase(c: char) -> bool { 'A' <= c && c <= 'Z' }
        pub fn is_ascii_alphabetic(c: char) -> bool { is_ascii_lowercase(c) || is_ascii_uppercase(c) }
        pub fn is_ascii_alphanumeric(c: char) -> bool { is_ascii_alphabetic(c) || is_ascii_digit(c) }
        pub fn is_ascii_whitespace(c: char) -> bool { c == ' ' || c == '\t' || c == '\n' || c == '\x0C' || c == '\r' }

        /// Unicode's `White_Space`.
        pub fn is_whitespace(c: char) -> bool {
            c == ' ' || '\t' <= c && c <= '\r' || !is_ascii(c) && (
                c == '\u{85}' || c == '\u{A0}' || c == '\u{1680}' || '\u{2000}' <= c && c <= '\u{200A}'
                    || c == '\u{2028}' || c == '\u{2029}' || c == '\u{202F}' || c == '\u{205F}' || c == '\u{3000}'
            )
        }

        /// The character with the low eight bits of `n`.
        pub fn from_latin1(n: Nat) -> char { char(n % 256, arith) }

        pub fn to_ascii_lowercase(c: char) -> char { if is_ascii_uppercase(c) { from_latin1(c.value + 32) } else { c } }
        pub fn to_ascii_uppercase(c: char) -> char { if is_ascii_lowercase(c) { from_latin1(c.value - 32) } else { c } }

        /// The value of a digit. Letters stand for 10 to 35.
        pub fn to_digit(c: char, radix: Nat) -> Option<Nat> {
            let digit = if is_ascii_digit(c) {
                c.value - '0'.value
            } else if is_ascii_alphabetic(c) {
                to_ascii_lowercase(c).value - 'a'.value + 10
            } else {
                radix
            };
            if digit < radix { Some(digit) } else { None }
        }

        pub fn from_digit(digit: Nat, radix: Nat) -> Option<char> {
            if radix.min(36) <= digit {
                None
            } else {
                Some(from_latin1(if digit < 10 { '0'.value + digit } else { 'a'.value + (digit - 10) }))
            }
        }

        pub fn len_utf8(c: char) -> Nat {
            if c.value < 0x80 { 1 } else if c.value < 0x800 { 2 } else if c.value < 0x1_0000 { 3 } else { 4 }
        }

        pub fn to_nat_bound(c: char) -> is_scalar_value(to_nat(c)) { c.valid }

        pub fn eq_complete(a: char, b: char, same: a == b) -> eq(a, b) {
            match same { refl => a.value.eq_complete(a.value, refl) }
        }

        pub fn eq_sound(a: char, b: char, ghost equal: eq(a, b)) -> a == b {
            match (a, b) { (char(x, _), char(y, _)) => match x.eq_sound(y, equal) { refl => refl } }
        }

        pub fn dec_eq(a: char, b: char) -> Dec<a == b> { if same: a == b { Yes(same) } else { No(same) } }
    }
}
