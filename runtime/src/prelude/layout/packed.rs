//! Fields as the digits of a number, each in a base of its own, and the simplest types as such digits.
//!
//! `__packed` and `__flat` have the same members. Here a field's `size` is its base: 2 to the power of its width.

datatt_macros::prelude! {
    use crate::prelude::fin::fin::*;
    use crate::prelude::layout::faults::__faults::*;

    pub mod __packed {
        /// The widest carrier, which has no arithmetic of its own.
        pub struct u128 { pub value: Nat, pub ghost fits: value < 0x1_0000_0000_0000_0000_0000_0000_0000_0000 }

        extern type RustWord = std::primitive::u128;

        extern repr u128 as RustWord {
            u128(value, _) as value.try_into().expect("a number of 128 bits"),
            view(a) as u128(a.into()),
        }

        pub fn head(raw: Nat, size: Nat) -> Nat { raw % size }
        pub fn tail(raw: Nat, size: Nat) -> Nat { raw / size }
        pub fn join(piece: Nat, size: Nat, rest: Nat) -> Nat { piece + rest * size }
        pub fn within(piece: Nat, size: Nat, ghost exact: bool) -> bool { piece < size }

        pub fn head_is(
            raw: Nat, size: Nat, piece: Nat, rest: Nat, at: raw == join(piece, size, rest), fits: piece < size,
        ) -> head(raw, size) == piece {
            let same = cong(|quotient: Nat| quotient * size, tail_is(raw, size, piece, rest, at, fits));
            arith
        }

        pub fn tail_is(
            raw: Nat, size: Nat, piece: Nat, rest: Nat, at: raw == join(piece, size, rest), fits: piece < size,
        ) -> tail(raw, size) == rest {
            if raw / size < rest {
                let product = nat::mul_le_mul(raw / size + 1, rest, size, arith);
                arith
            } else if rest < raw / size {
                let product = nat::mul_le_mul(rest + 1, raw / size, size, arith);
                arith
            } else {
                arith
            }
        }

        pub fn glue(
            raw: Nat, size: Nat, piece: Nat, rest: Nat, front: piece == head(raw, size),
            back: rest == tail(raw, size),
        ) -> join(piece, size, rest) == raw {
            match (front, back) { (refl, refl) => arith }
        }

        pub fn join_within(
            piece: Nat, size: Nat, ghost exact: bool, rest: Nat, other: Nat, ghost also: bool,
            front: piece < size, back: rest < other,
        ) -> join(piece, size, rest) < other * size {
            let product = nat::mul_le_mul(rest + 1, other, size, arith);
            arith
        }

        pub fn loosen(piece: Nat, size: Nat, ghost exact: bool, other: Nat, fits: piece < size, wider: size <= other)
            -> piece < other
        {
            arith
        }
    }

    pub mod __bool {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(raw: Nat) -> bool { raw < 2 }
        pub fn encode(x: bool) -> Nat { if x { 1 } else { 0 } }

        pub fn parse(raw: Nat, ok: valid(raw)) -> { x: bool | encode(x) == raw } {
            match raw { 0 => (false, refl), more + 1 => (true, arith) }
        }

        pub fn accepts(x: bool, raw: Nat, at: raw == encode(x)) -> valid(raw) { match at { refl => bound(x) } }

        pub fn inverts(x: bool, raw: Nat, at: raw == encode(x), ok: valid(raw)) -> parse(raw, ok).0 == x {
            match (at, x) { (refl, true) | (refl, false) => refl }
        }

        pub fn bound(x: bool) -> encode(x) < 2 { match x { true | false => refl } }
        pub fn explain(raw: Nat, place: Place) -> Option<Fault> { expected(place, "0 or 1", raw) }
    }

    pub mod __fin {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(n: Nat, raw: Nat) -> bool { raw < n }
        pub fn encode(ghost n: Nat, x: Fin<n>) -> Nat { x.to_nat() }

        pub fn parse(ghost n: Nat, raw: Nat, ok: valid(n, raw)) -> { x: Fin<n> | encode(n, x) == raw } {
            (fin::from_nat(raw, ok), fin::from_nat_bound::<n>(raw, ok))
        }

        pub fn accepts(n: Nat, x: Fin<n>, raw: Nat, at: raw == encode(n, x)) -> valid(n, raw) {
            match at { refl => bound(n, x) }
        }

        pub fn inverts(
            n: Nat, x: Fin<n>, raw: Nat, at: raw == encode(n, x), ok: valid(n, raw),
        ) -> parse(n, raw, ok).0 == x {
            fin::to_nat_injective(parse(n, raw, ok).0, x, trans(parse(n, raw, ok).1, at))
        }

        pub fn bound(n: Nat, x: Fin<n>) -> encode(n, x) < n { fin::to_nat_bound(x) }
        pub fn explain(n: Nat, raw: Nat, place: Place) -> Option<Fault> { exceeded(place, "a number below", n, raw) }
    }

    /// The tag of one constructor among `count`.
    pub mod __tag {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(tag: Nat, ghost count: Nat, ghost listed: tag < count, raw: Nat) -> bool { raw == tag }
        pub fn encode(tag: Nat, ghost count: Nat, ghost listed: tag < count, x: ()) -> Nat { tag }

        pub fn parse(ghost tag: Nat, ghost count: Nat, ghost listed: tag < count, raw: Nat, ok: raw.eq(tag))
            -> { x: () | tag == raw }
        {
            ((), arith)
        }

        pub fn accepts(tag: Nat, count: Nat, listed: tag < count, x: (), raw: Nat, at: raw == tag) -> raw.eq(tag) {
            arith
        }

        pub fn inverts(tag: Nat, count: Nat, listed: tag < count, x: (), raw: Nat, at: raw == tag, ok: raw.eq(tag))
            -> parse(tag, count, listed, raw, ok).0 == x
        {
            refl
        }

        pub fn bound(tag: Nat, count: Nat, listed: tag < count, x: ()) -> tag < count { listed }

        pub fn explain(ghost tag: Nat, count: Nat, ghost listed: tag < count, raw: Nat, place: Place) -> Option<Fault> {
            wrong_tag(place, count, raw)
        }
    }

    /// The bits above the last field.
    pub mod __padding {
        use crate::prelude::layout::faults::__faults::*;

        pub fn valid(raw: Nat) -> bool { raw == 0 }
        pub fn encode(x: ()) -> Nat { 0 }
        pub fn parse(raw: Nat, ok: valid(raw)) -> { x: () | 0 == raw } { ((), arith) }
        pub fn accepts(x: (), raw: Nat, at: raw == 0) -> valid(raw) { match at { refl => refl } }
        pub fn inverts(x: (), raw: Nat, at: raw == 0, ok: valid(raw)) -> parse(raw, ok).0 == x { refl }
        pub fn bound(x: ()) -> 0 < 1 { refl }
        pub fn explain(raw: Nat, place: Place) -> Option<Fault> { too_wide(place, raw) }
    }

    /// What a `char` needs beyond a machine integer.
    pub mod __char {
        pub fn bound(c: char) -> c.value < 0x11_0000 { let valid = c.valid; arith }
    }
}
