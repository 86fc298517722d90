//! Fields as consecutive pieces of a buffer. `__flat` has the members of `__packed`, and a `size` counts bytes.

datatt_macros::prelude! {
    use crate::prelude::layout::numbers::__numbers::*;

    pub mod __flat {
        use crate::prelude::layout::numbers::__numbers::{drop_front, take_front};

        pub fn head(raw: Bytes, size: Nat) -> Bytes { raw.take(size) }
        pub fn tail(raw: Bytes, size: Nat) -> Bytes { raw.drop(size) }
        pub fn join(piece: Bytes, rest: Bytes) -> Bytes { piece.append(rest) }

        /// Whether there are `size` bytes: exactly, or at least.
        pub fn within(piece: Bytes, size: Nat, exact: bool) -> bool {
            if exact { piece.len() == size } else { size <= piece.len() }
        }

        pub fn head_is(
            raw: Bytes, size: Nat, piece: Bytes, rest: Bytes, at: raw == join(piece, rest),
            fits: within(piece, size, true),
        ) -> head(raw, size) == piece {
            match at { refl => take_front(piece, rest, size, arith) }
        }

        pub fn tail_is(
            raw: Bytes, size: Nat, piece: Bytes, rest: Bytes, at: raw == join(piece, rest),
            fits: within(piece, size, true),
        ) -> tail(raw, size) == rest {
            match at { refl => drop_front(piece, rest, size, arith) }
        }

        pub fn glue(
            raw: Bytes, size: Nat, piece: Bytes, rest: Bytes, front: piece == head(raw, size),
            back: rest == tail(raw, size),
        ) -> join(piece, rest) == raw {
            match (front, back) { (refl, refl) => bytes::append_take_drop(raw, size) }
        }

        pub fn join_within(
            piece: Bytes, size: Nat, exact: bool, rest: Bytes, other: Nat, also: bool,
            front: within(piece, size, exact), back: within(rest, other, also),
        ) -> within(join(piece, rest), other + size, exact && also) {
            match (exact, also) { (true, true) | (true, false) | (false, true) | (false, false) => arith }
        }

        pub fn loosen(
            piece: Bytes, size: Nat, exact: bool, other: Nat, fits: within(piece, size, exact),
            fewer: other <= size,
        ) -> within(piece, other, false) {
            if exact { arith } else { arith }
        }

        pub fn within_is(
            raw: Bytes, piece: Bytes, size: Nat, exact: bool, at: raw == piece, fits: within(piece, size, exact),
        ) -> within(raw, size, exact) {
            match at { refl => fits }
        }

        pub fn any_length(piece: Bytes) -> within(piece, 0, false) { refl }

        pub fn never_empty(valid: fn(Bytes) -> bool, piece: Bytes, ok: valid(piece), needs_some: valid([]) == false)
            -> within(piece, 1, false)
        {
            match piece { Nil => match trans(sym(ok), needs_some) {}, Cons(_, _) => refl }
        }

        pub fn length_is(piece: Bytes, size: Nat, fits: within(piece, size, true)) -> piece.len() == size { arith }

        pub fn length_exceeds(piece: Bytes, size: Nat, fits: within(piece, size, false))
            -> piece.len() == piece.len() - size + size
        {
            arith
        }

        // A piece of unknown size is measured by the number of bytes that are left after it.

        pub fn size_before(raw: Bytes, left: Nat) -> Nat { raw.len() - left }

        pub fn size_is(
            raw: Bytes, left: Nat, piece: Bytes, rest: Bytes, at: raw == join(piece, rest),
            counted: left == rest.len(),
        ) -> within(piece, size_before(raw, left), true) {
            match at { refl => arith }
        }

        pub fn regroup(piece: Bytes, rest: Bytes, beyond: Bytes, all: Bytes, same: join(rest, beyond) == all)
            -> join(join(piece, rest), beyond) == join(piece, all)
        {
            match same { refl => bytes::append_assoc(piece, rest, beyond) }
        }

        /// Ends a walk when the bytes do, whatever count it was given.
        pub fn unless_empty(raw: Bytes, left: fn() -> Nat) -> Nat { if raw.len() == 0 { 0 } else { left() } }

        pub fn unless_empty_is(
            raw: Bytes, left: fn() -> Nat, piece: Bytes, rest: Bytes, at: raw == join(piece, rest),
            counted: left() == rest.len(),
        ) -> unless_empty(raw, left) == rest.len() {
            let size = cong(|b: Bytes| b.len(), at);
            if raw.len() == 0 { arith } else { counted }
        }

        // Recursion ends because each part is shorter than the whole.

        pub fn shorter(part: Bytes, whole: Bytes) -> bool { part.len() < whole.len() }

        pub fn shorter_is(raw: Bytes, piece: Bytes, whole: Bytes, at: raw == piece, known: shorter(piece, whole))
            -> shorter(raw, whole)
        {
            match at { refl => known }
        }

        pub fn rest_is_shorter(
            raw: Bytes, piece: Bytes, rest: Bytes, at: raw == join(piece, rest), filled: within(piece, 1, false),
        ) -> shorter(rest, raw) {
            match at { refl => arith }
        }

        pub fn parts_are_shorter(whole: Bytes, piece: Bytes, rest: Bytes, joined: shorter(join(piece, rest), whole))
            -> (shorter(piece, whole), shorter(rest, whole))
        {
            (arith, arith)
        }

        // Where every pattern of bytes is valid, the length alone tells.

        pub fn parts_fit(raw: Bytes, size: Nat, other: Nat, fits: within(raw, other + size, true))
            -> (within(head(raw, size), size, true), within(tail(raw, size), other, true))
        {
            (arith, arith)
        }
    }

    /// A piece that comes after its length.
    pub mod __frame {
        use crate::prelude::layout::faults::__faults::*;
        use crate::prelude::layout::numbers::__numbers::*;
        use super::__flat::{join as then, shorter, within};

        pub fn start(raw: Bytes, big_endian: bool) -> Nat { prefix_width(raw, big_endian) }
        pub fn size(raw: Bytes, big_endian: bool) -> Nat { prefix_length(raw, big_endian) }

        fn body(raw: Bytes, big_endian: bool) -> Bytes { raw.drop(start(raw, big_endian)) }

        pub fn valid(raw: Bytes, big_endian: bool) -> bool { fits(raw, start(raw, big_endian), size(raw, big_endian)) }
        pub fn fits(raw: Bytes, start: Nat, size: Nat) -> bool { start <= raw.len() && size <= raw.len() - start }
        fn head(raw: Bytes, big_endian: bool) -> Bytes { body(raw, big_endian).take(size(raw, big_endian)) }
        fn tail(raw: Bytes, big_endian: bool) -> Bytes { body(raw, big_endian).drop(size(raw, big_endian)) }

        pub fn join(piece: Bytes, big_endian: bool, rest: Bytes) -> Bytes {
            prefix(piece.len(), big_endian).append(piece.append(rest))
        }
        repr fn join as |piece, big_endian, rest| framed(piece, big_endian).append(rest)
            by |piece, big_endian, rest| sym(bytes::append_assoc(prefix(piece.len(), big_endian), piece, rest));

        pub fn parts(raw: Bytes, big_endian: bool, piece: Bytes, rest: Bytes, at: raw == join(piece, big_endian, rest))
            -> (head(raw, big_endian) == piece, tail(raw, big_endian) == rest, valid(raw, big_endian))
        {
            let (front, back) = (prefix(piece.len(), big_endian), piece.append(rest));
            let read = prefix_is_read(piece.len(), big_endian, back, raw, at);
            let skipped = drop_front(front, back, width(raw, big_endian), sym(read.1));
            let inside = trans(cong(|b: Bytes| b.drop(width(raw, big_endian)), at), skipped);
            let total = cong(|b: Bytes| b.len(), at);
            let sized: size(raw, big_endian) == piece.len() = arith;
            (
                trans(cong2(|b: Bytes, n: Nat| b.take(n), inside, sized), bytes::take_append(piece, rest)),
                trans(cong2(|b: Bytes, n: Nat| b.drop(n), inside, sized), bytes::drop_append(piece, rest)),
                arith,
            )
        }

        pub fn glue(
            raw: Bytes, big_endian: bool, piece: Bytes, rest: Bytes,
            front: piece == head(raw, big_endian), back: rest == tail(raw, big_endian), ok: valid(raw, big_endian),
        ) -> join(piece, big_endian, rest) == raw {
            let whole = bytes::append_take_drop(body(raw, big_endian), size(raw, big_endian));
            match (front, back) {
                (refl, refl) => {
                    prefix_is_written(raw, big_endian, piece.len(), arith, arith, piece.append(rest), whole)
                }
            }
        }

        pub fn join_within(
            piece: Bytes, size: Nat, exact: bool, rest: Bytes, other: Nat, also: bool,
            front: within(piece, size, exact), back: within(rest, other, also), big_endian: bool,
        ) -> within(join(piece, big_endian, rest), other + (size + 4), false) {
            match (exact, also) { (true, true) | (true, false) | (false, true) | (false, false) => arith }
        }

        pub fn regroup(
            piece: Bytes, rest: Bytes, beyond: Bytes, all: Bytes, same: then(rest, beyond) == all, big_endian: bool,
        ) -> then(join(piece, big_endian, rest), beyond) == join(piece, big_endian, all) {
            let inner = super::__flat::regroup(piece, rest, beyond, all, same);
            let front = prefix(piece.len(), big_endian);
            super::__flat::regroup(front, piece.append(rest), beyond, piece.append(all), inner)
        }

        pub fn rest_is_shorter(
            raw: Bytes, big_endian: bool, piece: Bytes, rest: Bytes, at: raw == join(piece, big_endian, rest),
        ) -> shorter(rest, raw) {
            match at { refl => arith }
        }

        pub fn parts_are_shorter(
            whole: Bytes, big_endian: bool, piece: Bytes, rest: Bytes,
            joined: shorter(join(piece, big_endian, rest), whole),
        ) -> (shorter(piece, whole), shorter(rest, whole)) {
            (arith, arith)
        }

        /// Where the piece begins.
        pub fn inside(raw: Bytes, big_endian: bool, place: Place) -> Place {
            after_bytes(place, width(raw, big_endian))
        }

        pub fn explain(raw: Bytes, big_endian: bool, place: Place) -> Option<Fault> {
            if raw.len() < width(raw, big_endian) {
                wrong_length(place, width(raw, big_endian), raw.len())
            } else {
                exceeded(place, "a length of at most", body(raw, big_endian).len(), length(raw, big_endian))
            }
        }
    }
}
