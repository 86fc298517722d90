//! The layouts of bytes, of text, and of nothing at all.

datatt_macros::prelude! {
    use crate::prelude::layout::flat::__flat::*;
    use crate::prelude::layout::utf8::__utf8::*;

    /// What comes after the last field.
    pub mod __end {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(raw: Bytes) -> bool { raw.len() == 0 }
        pub fn encode(x: ()) -> Bytes { [] }

        pub fn parse(raw: Bytes, ok: valid(raw)) -> { x: () | encode(x) == raw } {
            ((), match (raw, ok) { (Nil, _) => refl })
        }

        pub fn accepts(x: (), raw: Bytes, at: raw == encode(x)) -> valid(raw) { match at { refl => refl } }
        pub fn inverts(x: (), raw: Bytes, at: raw == encode(x), ok: valid(raw)) -> parse(raw, ok).0 == x { refl }
        pub fn bound(x: ()) -> valid(encode(x)) { refl }
        pub fn explain(raw: Bytes, place: Place) -> Option<Fault> { wrong_length(place, 0, raw.len()) }
    }

    pub mod __bytes {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(raw: Bytes) -> bool { true }
        pub fn encode(x: Bytes) -> Bytes { x }
        pub fn parse(raw: Bytes, ok: valid(raw)) -> { x: Bytes | x == raw } { (raw, refl) }
        pub fn accepts(x: Bytes, raw: Bytes, at: raw == x) -> valid(raw) { refl }
        pub fn inverts(x: Bytes, raw: Bytes, at: raw == x, ok: valid(raw)) -> raw == x { at }
        pub fn bound(x: Bytes) -> 0 <= x.len() { refl }
        pub fn explain(raw: Bytes, place: Place) -> Option<Fault> { None }
    }

    /// Bytes whose length is known from elsewhere.
    pub mod __counted {
        use crate::prelude::layout::faults::__faults::*;

        type Counted<n: Nat> = { b: Bytes | b.len() == n };

        pub fn valid(n: Nat, raw: Bytes) -> bool { raw.len() == n }
        pub fn encode(ghost n: Nat, x: Counted<n>) -> Bytes { x.0 }

        pub fn parse(ghost n: Nat, raw: Bytes, ok: valid(n, raw)) -> {
            x: Counted<n> | x.0 == raw } { ((raw, arith), refl)
        }
        pub fn accepts(n: Nat, x: Counted<n>, raw: Bytes, at: raw == x.0) -> valid(n, raw) {
            match at { refl => bound(n, x) }
        }

        pub fn inverts(
            n: Nat, x: Counted<n>, raw: Bytes, at: raw == x.0, ok: valid(n, raw),
        ) -> parse(n, raw, ok).0 == x {
            match at { refl => refl }
        }

        pub fn bound(n: Nat, x: Counted<n>) -> valid(n, x.0) { nat::eq_complete(x.0.len(), n, x.1) }
        pub fn explain(n: Nat, raw: Bytes, place: Place) -> Option<Fault> { wrong_length(place, n, raw.len()) }
    }

    pub mod __text {
        use crate::prelude::layout::faults::__faults::*;
        use crate::prelude::layout::utf8::__utf8::*;

        pub fn valid(raw: Bytes) -> bool { is_utf8(raw) }
        pub fn encode(x: Str) -> Bytes { x.as_bytes() }

        pub fn parse(raw: Bytes, ok: valid(raw)) -> { x: Str | encode(x) == raw } {
            (text(raw), bytes::eq_sound(text(raw).as_bytes(), raw, ok))
        }

        pub fn accepts(x: Str, raw: Bytes, at: raw == encode(x)) -> valid(raw) {
            match at { refl => bytes::eq_complete(encode(text(raw)), raw, cong(encode, decode_encoded(x))) }
        }

        pub fn inverts(x: Str, raw: Bytes, at: raw == encode(x), ok: valid(raw)) -> text(raw) == x {
            match at { refl => decode_encoded(x) }
        }

        pub fn bound(x: Str) -> 0 <= encode(x).len() { refl }

        pub fn explain(raw: Bytes, place: Place) -> Option<Fault> {
            let sound = valid_up_to(raw);
            expected(after_bytes(place, sound), "UTF-8", raw.get(sound).map_or(0, |byte| byte.value))
        }
    }
}
