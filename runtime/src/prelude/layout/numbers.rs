//! Numbers as a fixed count of bytes, and lengths as the prefix of what they measure.

use crate::__private::local::{self, BytesView};

datatt_macros::prelude! {
    use crate::prelude::buffer::bytes::*;
    use crate::prelude::layout::faults::__faults::*;

    pub mod __numbers {
        use crate::prelude::layout::faults::__faults::*;

        fn value(raw: Bytes, big_endian: bool) -> Nat { if big_endian { raw.to_nat_be() } else { raw.to_nat_le() } }

        fn read_number(raw: &Bytes, width: Nat, big_endian: bool, enough: width <= raw.len()) -> Nat {
            value(raw.take(width), big_endian)
        }
        extern repr fn read_number(raw, width, big_endian, _) as {
            local::nat::store(local::read_number(BytesView::new(raw), local::nat::lend(&width), &big_endian))
        };

        /// The number in the first `width` bytes, if there are so many.
        pub fn number(raw: Bytes, width: Nat, big_endian: bool) -> Nat {
            if width <= raw.len() { read_number(raw, width, big_endian, refl) } else { 0 }
        }

        /// The same, with no test.
        pub fn exact_number(raw: Bytes, width: Nat, big_endian: bool, fits: raw.len().eq(width)) -> Nat {
            number(raw, width, big_endian)
        }
        repr fn exact_number as |raw, width, big_endian, fits| read_number(raw, width, big_endian, arith)
            by |raw, width, big_endian, fits| number_value(raw, width, big_endian, arith);

        fn number_value(raw: Bytes, width: Nat, big_endian: bool, enough: width <= raw.len())
            -> number(raw, width, big_endian) == value(raw.take(width), big_endian)
        {
            match enough { refl => refl }
        }

        pub fn digits(n: Nat, width: Nat, big_endian: bool) -> Bytes {
            if big_endian { n.to_bytes_be(width) } else { n.to_bytes_le(width) }
        }

        fn few_digits(n: Nat, width: u8, big_endian: bool) -> Bytes { digits(n, width.value, big_endian) }
        extern repr fn few_digits(n, width, big_endian) as local::few_digits(local::nat::lend(&n), width, big_endian);

        fn digits_at_once(n: Nat, width: Nat, big_endian: bool) -> Bytes {
            if few: width < 256 {
                few_digits(n, u8(width, few), big_endian)
            } else if big_endian {
                n.to_bytes_be(width)
            } else {
                n.to_bytes_le(width)
            }
        }
        repr fn digits as digits_at_once by |n, width, big_endian| if width < 256 { refl } else { refl };

        pub fn digits_bound(n: Nat, width: Nat, big_endian: bool) -> digits(n, width, big_endian).len() == width {
            let forwards = bytes::to_bytes_le_bound(n, width);
            if big_endian { trans(bytes::reverse_bound(n.to_bytes_le(width)), forwards) } else { forwards }
        }

        pub fn digits_length(n: Nat, width: Nat, big_endian: bool, raw: Bytes, at: raw == digits(n, width, big_endian))
            -> raw.len().eq(width)
        {
            match at { refl => nat::eq_complete(raw.len(), width, digits_bound(n, width, big_endian)) }
        }

        fn number_before(n: Nat, width: Nat, big_endian: bool, rest: Bytes, fits: n < pow(256, width))
            -> number(digits(n, width, big_endian).append(rest), width, big_endian) == n
        {
            let (written, size) = (digits(n, width, big_endian), digits_bound(n, width, big_endian));
            let taken = cong(|b: Bytes| value(b, big_endian), take_front(written, rest, width, size));
            let enough = covers(written, rest, width, size);
            let read = trans(number_value(written.append(rest), width, big_endian, enough), taken);
            if big_endian {
                trans(read, bytes::to_nat_to_bytes_be(n, width, fits))
            } else {
                trans(read, bytes::to_nat_to_bytes_le(n, width, fits))
            }
        }

        pub fn number_is(
            n: Nat, width: Nat, big_endian: bool, raw: Bytes, at: raw == digits(n, width, big_endian),
            limit: Nat, fits: n < limit, enough: limit <= pow(256, width),
        ) -> number(raw, width, big_endian) == n {
            let padded = trans(at, sym(bytes::append_nil(digits(n, width, big_endian))));
            trans(cong(|b: Bytes| number(b, width, big_endian), padded), number_before(n, width, big_endian, [], arith))
        }

        fn covers(front: Bytes, back: Bytes, size: Nat, fits: front.len() == size) -> size <= front.append(back).len() {
            arith
        }

        pub fn take_front(front: Bytes, back: Bytes, size: Nat, fits: front.len() == size)
            -> front.append(back).take(size) == front
        {
            match fits { refl => bytes::take_append(front, back) }
        }

        pub fn drop_front(front: Bytes, back: Bytes, size: Nat, fits: front.len() == size)
            -> front.append(back).drop(size) == back
        {
            match fits { refl => bytes::drop_append(front, back) }
        }

        fn rewritten(b: Bytes, n: Nat, width: Nat, same: n == b.to_nat_le(), fits: b.len() == width)
            -> n.to_bytes_le(width) == b
        {
            match (b, fits) {
                (Nil, refl) => refl,
                (Cons(byte, rest), refl) => cong2(
                    |x: u8, xs: Bytes| Bytes::Cons(x, xs),
                    u8::eq_sound(u8::from_nat(n), byte, arith),
                    rewritten(rest, n / 256, rest.len(), arith, refl),
                ),
            }
        }

        fn digits_of_number(raw: Bytes, width: Nat, big_endian: bool, enough: width <= raw.len())
            -> digits(number(raw, width, big_endian), width, big_endian) == raw.take(width)
        {
            let (front, n) = (raw.take(width), number(raw, width, big_endian));
            let same = number_value(raw, width, big_endian, enough);
            if big_endian {
                let backwards = rewritten(front.reverse(), n, width, same, arith);
                trans(cong(|b: Bytes| b.reverse(), backwards), bytes::reverse_reverse(front))
            } else {
                rewritten(front, n, width, same, arith)
            }
        }

        fn take_all(b: Bytes, size: Nat, fits: b.len() == size) -> b.take(size) == b {
            trans(cong(|c: Bytes| c.take(size), sym(bytes::append_nil(b))), take_front(b, [], size, fits))
        }

        pub fn digits_are(
            n: Nat, width: Nat, big_endian: bool, raw: Bytes, same: n == number(raw, width, big_endian),
            fits: raw.len().eq(width),
        ) -> digits(n, width, big_endian) == raw {
            match same { refl => trans(digits_of_number(raw, width, big_endian, arith), take_all(raw, width, arith)) }
        }

        pub fn number_fits(raw: Bytes, width: Nat, big_endian: bool, fits: width <= raw.len())
            -> number(raw, width, big_endian) < pow(256, width)
        {
            let front = if big_endian { raw.take(width).reverse() } else { raw.take(width) };
            let length: front.len() == width = if big_endian { arith } else { arith };
            let below = subst(|k: Nat| front.to_nat_le() < pow(256, k), length, bytes::to_nat_le_bound(front));
            let same = sym(number_value(raw, width, big_endian, fits));
            subst(|n: Nat| n < pow(256, width), same, if big_endian { below } else { below })
        }

        pub fn exact_number_fits(raw: Bytes, width: Nat, big_endian: bool, fits: raw.len().eq(width))
            -> number(raw, width, big_endian) < pow(256, width)
        {
            number_fits(raw, width, big_endian, arith)
        }

        /// The bytes of a `Fin<n>`. The last case only keeps the laws true of every `n`.
        pub fn width_below(n: Nat) -> Nat {
            if n <= 0x100 {
                1
            } else if n <= 0x1_0000 {
                2
            } else if n <= 0x1_0000_0000 {
                4
            } else if n <= 0x1_0000_0000_0000_0000 {
                8
            } else {
                n
            }
        }

        fn below_power(n: Nat) -> n <= pow(256, n) {
            match n { 0 => refl, m + 1 => { let below = below_power(m); arith } }
        }

        pub fn width_below_holds(n: Nat) -> n <= pow(256, width_below(n)) {
            if n <= 0x100 {
                refl
            } else if n <= 0x1_0000 {
                refl
            } else if n <= 0x1_0000_0000 {
                refl
            } else if n <= 0x1_0000_0000_0000_0000 {
                refl
            } else {
                below_power(n)
            }
        }

        /// A word with this value adds itself to the length that follows it, so that every length can be written.
        const ESCAPE: Nat = 0xFFFF_FFFF;

        pub fn prefix(n: Nat, big_endian: bool) -> Bytes decreases n {
            if n < ESCAPE {
                digits(n, 4, big_endian)
            } else {
                digits(ESCAPE, 4, big_endian).append(prefix(n - ESCAPE, big_endian))
            }
        }

        pub fn framed(piece: &Bytes, big_endian: bool) -> Bytes { prefix(piece.len(), big_endian).append(piece) }
        extern repr fn framed(piece, big_endian) as local::framed(BytesView::new(piece), big_endian);

        /// The length that a prefix gives.
        pub fn length(raw: Bytes, big_endian: bool) -> Nat decreases raw.len() {
            if raw.len() < 4 {
                0
            } else if number(raw, 4, big_endian) < ESCAPE {
                number(raw, 4, big_endian)
            } else {
                ESCAPE + length(raw.drop(4), big_endian)
            }
        }

        /// The bytes that a prefix takes.
        pub fn width(raw: Bytes, big_endian: bool) -> Nat decreases raw.len() {
            if raw.len() < 4 {
                4
            } else if number(raw, 4, big_endian) < ESCAPE {
                4
            } else {
                4 + width(raw.drop(4), big_endian)
            }
        }

        pub fn prefix_width(raw: &Bytes, big_endian: bool) -> Nat { width(raw, big_endian) }
        extern repr fn prefix_width(raw, big_endian) as {
            local::nat::store(local::prefix_width(BytesView::new(raw), &big_endian))
        };

        /// It fits a register, and is too long for the bytes just when `length` is.
        pub fn prefix_length(raw: &Bytes, big_endian: bool) -> Nat { length(raw, big_endian).min(raw.len()) }
        extern repr fn prefix_length(raw, big_endian) as {
            local::nat::store(local::prefix_length(BytesView::new(raw), &big_endian))
        };

        pub fn width_bound(raw: Bytes, big_endian: bool) -> 4 <= width(raw, big_endian) {
            if raw.len() < 4 { refl } else if number(raw, 4, big_endian) < ESCAPE { refl } else { arith }
        }

        pub fn prefix_bound(n: Nat, big_endian: bool) -> 4 <= prefix(n, big_endian).len() {
            if n < ESCAPE { arith } else { arith }
        }

        pub fn prefix_is_read(
            n: Nat, big_endian: bool, rest: Bytes, raw: Bytes, at: raw == prefix(n, big_endian).append(rest),
        ) -> length(raw, big_endian) == n && width(raw, big_endian) == prefix(n, big_endian).len()
            decreases n
        {
            let size = cong(|b: Bytes| b.len(), at);
            let read = |b: Bytes| number(b, 4, big_endian);
            if n < ESCAPE {
                let first = trans(cong(read, at), number_before(n, 4, big_endian, rest, arith));
                if raw.len() < 4 { arith } else if read(raw) < ESCAPE { (first, arith) } else { arith }
            } else {
                let (escape, more) = (digits(ESCAPE, 4, big_endian), prefix(n - ESCAPE, big_endian));
                let at = trans(at, bytes::append_assoc(escape, more, rest));
                let first = trans(cong(read, at), number_before(ESCAPE, 4, big_endian, more.append(rest), refl));
                let dropped = drop_front(escape, more.append(rest), 4, digits_bound(ESCAPE, 4, big_endian));
                let after = trans(cong(|b: Bytes| b.drop(4), at), dropped);
                let below = prefix_is_read(n - ESCAPE, big_endian, rest, raw.drop(4), after);
                if raw.len() < 4 { arith } else if read(raw) < ESCAPE { arith } else { arith }
            }
        }

        pub fn prefix_is_written(
            raw: Bytes, big_endian: bool, n: Nat, same: n == length(raw, big_endian),
            enough: width(raw, big_endian) <= raw.len(), rest: Bytes,
            after: rest == raw.drop(width(raw, big_endian)),
        ) -> prefix(n, big_endian).append(rest) == raw
            decreases raw.len()
        {
            if raw.len() < 4 {
                arith
            } else {
                let (first, whole) = (number(raw, 4, big_endian), bytes::append_take_drop(raw, 4));
                let front = digits_of_number(raw, 4, big_endian, arith);
                let write = |k: Nat| digits(k, 4, big_endian);
                let join = |a: Bytes, b: Bytes| a.append(b);
                if first < ESCAPE {
                    let short = subst(|k: Nat| k < ESCAPE, sym(same), refl);
                    match short { refl => trans(cong2(join, trans(cong(write, same), front), after), whole) }
                } else if n < ESCAPE {
                    arith
                } else {
                    let fits = number_fits(raw, 4, big_endian, arith);
                    let escape: ESCAPE == first = arith;
                    let after = trans(after, drop_twice(raw, 4, width(raw.drop(4), big_endian)));
                    let back = prefix_is_written(raw.drop(4), big_endian, n - ESCAPE, arith, arith, rest, after);
                    let regrouped = bytes::append_assoc(write(ESCAPE), prefix(n - ESCAPE, big_endian), rest);
                    trans(regrouped, trans(cong2(join, trans(cong(write, escape), front), back), whole))
                }
            }
        }

        fn drop_twice(b: Bytes, m: Nat, n: Nat) -> b.drop(m + n) == b.drop(m).drop(n) {
            match (m, b) {
                (0, _) => cong(|k: Nat| b.drop(k), nat::zero_add(n)),
                (k + 1, Nil) => match n { 0 | _ + 1 => refl },
                (k + 1, Cons(_, rest)) => trans(cong(|j: Nat| b.drop(j), nat::succ_add(k, n)), drop_twice(rest, k, n)),
            }
        }
    }
}
