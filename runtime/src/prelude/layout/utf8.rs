//! UTF-8, with both of its round trips.

use crate::__private::local::{self, BytesView};

datatt_macros::prelude! {
    use crate::prelude::layout::numbers::__numbers::*;

    pub mod __utf8 {
        use crate::prelude::layout::numbers::__numbers::{drop_front, take_front};

        fn byte(b: Bytes, i: Nat) -> Nat { match b.get(i) { None => 0, Some(x) => x.value } }

        /// The code point that a sequence with these first bytes has, if it is well formed.
        fn combine(a: Nat, b: Nat, c: Nat, d: Nat) -> Nat {
            if a < 0x80 {
                a
            } else if a < 0xE0 {
                a % 32 * 64 + b % 64
            } else if a < 0xF0 {
                a % 16 * 4096 + b % 64 * 64 + c % 64
            } else {
                a % 8 * 262144 + b % 64 * 4096 + c % 64 * 64 + d % 64
            }
        }

        fn code(b: Bytes) -> Nat { combine(byte(b, 0), byte(b, 1), byte(b, 2), byte(b, 3)) }

        fn code_is_read(c: char, rest: Bytes) -> code(c.encode_utf8().append(rest)) == c.value {
            let valid = c.valid;
            match (c.value < 0x80, c.value < 0x800, c.value < 0x1_0000) {
                (true, _, _) | (false, true, _) | (false, false, true) | (false, false, false) => arith,
            }
        }

        fn is_filled(c: char) -> 0 < c.encode_utf8().len() {
            match (c.value < 0x80, c.value < 0x800, c.value < 0x1_0000) {
                (true, _, _) | (false, true, _) | (false, false, true) | (false, false, false) => refl,
            }
        }

        /// The only character that can come first.
        fn candidate(b: Bytes) -> char { char::try_from_nat(code(b)).unwrap_or('\0') }

        fn candidate_is(c: char, rest: Bytes) -> candidate(c.encode_utf8().append(rest)) == c {
            let own: char::try_from_nat(c.value).unwrap_or('\0') == c = match c.valid { refl => refl };
            trans(cong(|n: Nat| char::try_from_nat(n).unwrap_or('\0'), code_is_read(c, rest)), own)
        }

        fn starts(b: Bytes, c: char) -> bool { b.take(c.encode_utf8().len()).eq(c.encode_utf8()) }
        fn after(b: Bytes, c: char) -> Bytes { b.drop(c.encode_utf8().len()) }

        fn after_bound(b: Bytes, c: char) -> after(b, c).len() <= b.len() - 1 { let filled = is_filled(c); arith }

        /// The characters before the first fault.
        fn decode(b: Bytes) -> Str decreases b.len() {
            let shrinks = after_bound(b, candidate(b));
            if b.len() < 1 {
                []
            } else if starts(b, candidate(b)) {
                Cons(candidate(b), decode(after(b, candidate(b))))
            } else {
                []
            }
        }

        fn decode_step(b: Bytes, c: char, rest: Bytes, first: c == candidate(b), at: b == c.encode_utf8().append(rest))
            -> decode(b) == Str::Cons(c, decode(rest))
        {
            let (front, filled, size) = (c.encode_utf8(), is_filled(c), cong(|x: Bytes| x.len(), at));
            let taken = trans(cong(|x: Bytes| x.take(front.len()), at), bytes::take_append(front, rest));
            let dropped: rest == after(b, c) =
                sym(trans(cong(|x: Bytes| x.drop(front.len()), at), bytes::drop_append(front, rest)));
            let begins: starts(b, c) = bytes::eq_complete(b.take(front.len()), front, taken);
            if b.len() < 1 { arith } else { match (first, dropped) { (refl, refl) => match begins { refl => refl } } }
        }

        pub fn decode_encoded(s: Str) -> decode(s.as_bytes()) == s {
            match s {
                Nil => refl,
                Cons(c, rest) => trans(
                    decode_step(s.as_bytes(), c, rest.as_bytes(), sym(candidate_is(c, rest.as_bytes())), refl),
                    cong(|t: Str| Str::Cons(c, t), decode_encoded(rest)),
                ),
            }
        }

        /// How many bytes at the front are UTF-8.
        pub fn valid_up_to(b: Bytes) -> Nat { decode(b).as_bytes().len() }
        extern repr fn valid_up_to(b) as crate::text::valid_up_to(&b).into();

        pub fn is_utf8(b: &Bytes) -> bool { decode(b).as_bytes().eq(b) }
        extern repr fn is_utf8(b) as local::is_utf8(BytesView::new(b));

        /// The text at the front, which shares the buffer.
        pub fn text(b: Bytes) -> Str { decode(b) }
        extern repr fn text(b) as crate::Str::from_utf8_prefix(b);
    }
}
