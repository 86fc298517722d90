//! `Bytes`, carried by `bytes::Bytes`, and numbers and text as bytes.

use crate::{byte_ops, number};

super::string_like::string_like! {
    imports { use crate::prelude::integers::byte::u8::*; }

    /// Byte buffers.
    mod bytes for Bytes, of u8;

    extern type SharedBytes = crate::Bytes;

    /// A list of bytes.
    pub data Bytes { Nil, Cons(u8, Bytes) }

    extern repr Bytes as SharedBytes {
        Nil as crate::Bytes::new(),
        Cons(byte, rest) as byte_ops::cons(byte, rest),
        view(b) as {
            let mut rest = b;
            match byte_ops::pop_front(&mut rest) { None => Nil, Some(byte) => Cons(byte, rest) }
        },
    }

    extern repr fn len(b) as b.len().into();
    extern repr fn index(b, i, _) as b[number::index(i)];
    extern repr fn take(b, n) as byte_ops::take(b, number::index(n));
    extern repr fn drop(b, n) as byte_ops::drop(b, number::index(n));
    extern repr fn append(a, b) as byte_ops::append(a, b);
    extern repr fn push(b, byte) as byte_ops::push(b, byte);
    extern repr fn reverse(b) as b.iter().rev().copied().collect();
    extern repr fn to_list(b) as Vec::from(b).into();
    extern repr fn from_list(l) as l.into();

    pub fn to_bytes(l: List<u8>) -> Bytes { from_list(l) }
    pub fn join(pieces: List<Bytes>, separator: Bytes) -> Bytes { intersperse(separator, pieces) }

    /// The number whose digits in base 256 these are, the least significant first.
    pub fn to_nat_le(b: Bytes) -> Nat { match b { Nil => 0, Cons(byte, rest) => to_nat_le(rest) * 256 + byte.value } }

    /// The number whose digits in base 256 these are, the most significant first.
    pub fn to_nat_be(b: Bytes) -> Nat { to_nat_le(reverse(b)) }

    /// The low `width` bytes of a number, the least significant first.
    pub fn to_bytes_le(n: Nat, width: Nat) -> Bytes {
        match width { 0 => Nil, rest + 1 => Cons(u8::from_nat(n), to_bytes_le(n / 256, rest)) }
    }

    /// The low `width` bytes of a number, the most significant first.
    pub fn to_bytes_be(n: Nat, width: Nat) -> Bytes { reverse(to_bytes_le(n, width)) }

    pub fn to_bytes_le_bound(n: Nat, width: Nat) -> len(to_bytes_le(n, width)) == width {
        match width { 0 => refl, rest + 1 => cong(Nat::Succ, to_bytes_le_bound(n / 256, rest)) }
    }

    pub fn to_nat_le_bound(b: Bytes) -> to_nat_le(b) < pow(256, len(b)) {
        match b { Nil => refl, Cons(_, rest) => { let below = to_nat_le_bound(rest); arith } }
    }

    pub fn to_nat_to_bytes_le(n: Nat, width: Nat, ghost fits: n < pow(256, width))
        -> to_nat_le(to_bytes_le(n, width)) == n
    {
        match width { 0 => arith, rest + 1 => { let below = to_nat_to_bytes_le(n / 256, rest, arith); arith } }
    }

    pub fn to_nat_to_bytes_be(n: Nat, width: Nat, ghost fits: n < pow(256, width))
        -> to_nat_be(to_bytes_be(n, width)) == n
    {
        trans(cong(to_nat_le, reverse_reverse(to_bytes_le(n, width))), to_nat_to_bytes_le(n, width, fits))
    }

    pub fn encode_utf8(c: char) -> Bytes {
        let lead = match c.len_utf8() { 1 => 0, 2 => 0xC0, 3 => 0xE0, _ => 0xF0 };
        encode_onto(c.value, c.len_utf8() - 1, lead, Nil)
    }

    fn encode_onto(code: Nat, continuations: Nat, lead: Nat, onto: Bytes) -> Bytes {
        match continuations {
            0 => Cons(u8::from_nat(lead + code), onto),
            fewer + 1 => encode_onto(code / 64, fewer, lead, Cons(u8::from_nat(code % 64 + 0x80), onto)),
        }
    }

    /// The UTF-8 encoding, which shares the string's memory.
    pub fn as_bytes(s: Str) -> Bytes { match s { Nil => Nil, Cons(c, rest) => append(encode_utf8(c), as_bytes(rest)) } }
    extern repr fn as_bytes(s) as s.into();

    /// The text that the bytes encode, if they are valid UTF-8. It shares their memory.
    pub fn from_utf8(b: Bytes) -> Option<Str> decreases len(b) {
        match b {
            Nil => Some(Nil),
            Cons(lead, rest) => {
                let (continuations, bits) = split_lead(lead.value);
                let code = fold(take(rest, continuations), bits, |code, byte| code * 64 + byte.value % 64);
                // Encoding the result again rules out every malformed and overlong sequence.
                match char::try_from_nat(code).filter(|c| encode_utf8(c) == take(b, continuations + 1)) {
                    None => None,
                    Some(c) => from_utf8(drop(rest, continuations)).map(|s| Str::Cons(c, s)),
                }
            }
        }
    }
    extern repr fn from_utf8(b) as b.try_into().ok();

    /// How many bytes follow a leading byte, and the bits that it carries itself.
    fn split_lead(lead: Nat) -> (Nat, Nat) {
        if lead < 0x80 {
            (0, lead)
        } else if lead < 0xE0 {
            (1, lead % 32)
        } else if lead < 0xF0 {
            (2, lead % 16)
        } else {
            (3, lead % 8)
        }
    }
}
