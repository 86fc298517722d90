//! Machine integers: the cases where they differ from numbers, and each operation against Rust's own.

use datatt::{BigUint, Str};

agree!(unsigned_bytes: u8 {
    (200 + 100) => 44, (100 - 200) => 156, (16 * 17) => 16, (7 / 0) => 0, (7 % 0) => 7, (1u8.neg()) => 255,
    (!5u8) => 250,
    (0x81 << 1) => 2, (1 << 9) => 2, (0x80 >> 7) => 1, (0x80 >> 8) => 0x80, (1u8 << 3u64) => 8,
    (3u8.pow(5)) => 243, (3u8.pow(1_000_000_000_001)) => 3, (0x81u8.rotate_left(9)) => 3, (3u8.rotate_right(1)) => 0x81,
    (200u8.saturating_add(100)) => (u8::MAX), (3u8.saturating_sub(4)) => 0,
    (pow(2, 100) as u8) => 0, (0x1234u16 as u8) => 0x34, (-1i32 as u8) => 255, ('é' as u8) => 0xE9,
});

agree!(signed_bytes: i8 {
    (127 + 1) => (-128), (-128 - 1) => 127, (-7 / 2) => (-3), (7 / -2) => (-3), (-7 / -2) => 3, (-7 % 2) => (-1),
    (7 % -2) => 1, (-7 / 0) => 0, (-7 % 0) => (-7), (-128 / -1) => (-128), (-128 % -1) => 0, (-128 % 0) => (-128),
    (-7 >> 1) => (-4), (-1 >> 7) => (-1), (64 << 1) => (i8::MIN), (1 << -1) => (-128), (i8::MIN.abs()) => (-128),
    ((-7i8).rem_euclid(3)) => 2, ((-7i8).signum()) => (-1), ((-7i8).max(3)) => 3, (200u8 as i8) => (-56),
});

agree!(wide_words: u64 {
    (u64::MAX + 2) => 1, (u64::MAX * u64::MAX) => 1, (-1i8 as u64) => (u64::MAX), (-1i8 as u8 as u64) => 255,
    (-2i16 as u32 as u64) => 0xFFFF_FFFE, (i32::MIN as i64 as u64) => 0xFFFF_FFFF_8000_0000,
    (1u64.swap_bytes()) => 0x0100_0000_0000_0000, (0u32.trailing_zeros() as u64) => 32,
    (1u16.leading_zeros() as u64) => 15, ((-1i64).count_ones() as u64) => 64, ((-1i8 as Nat) as u64) => 255,
});

/// Compares a word's operations with Rust's on every pair of its boundary values.
macro_rules! against_rust {
    ($($name:ident: $Word:ident),*) => {$(
        #[test]
        fn $name() {
            datatt::datatt! {
                pub fn total(a: $Word, b: $Word) -> List<$Word> {
                    [
                        a + b, a - b, a * b, a / b, a % b, a & b, a | b, a ^ b, a << b, a >> b, -a, !a, a.min(b),
                        a.saturating_add(b), a.saturating_sub(b), a.saturating_mul(b), a.pow(b as u8 as Nat),
                        a.rotate_right(b as Nat), a.trailing_zeros() as $Word,
                    ]
                }

                pub fn checked(a: $Word, b: $Word) -> List<Option<$Word>> {
                    [a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)]
                }

                pub fn others(a: $Word, b: $Word) -> (Ordering, i64, u16, Str) {
                    (a.cmp(b), a as i64, a as u16, a.to_string())
                }

                pub fn read(s: Str) -> Option<$Word> { $Word::from_str(s) }
            }
            let seeds: [$Word; 7] = [0, 1, 2, 7, 100, $Word::MAX / 2, $Word::MAX];
            let samples = seeds.map(|seed| [seed, !seed]).concat();
            for (&a, &b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
                let (quotient, rest) = if b == 0 { (0, a) } else { (a.wrapping_div(b), a.wrapping_rem(b)) };
                let distance = b as u8 as u32;
                let expected = [
                    a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), quotient, rest, a & b, a | b, a ^ b,
                    a.wrapping_shl(distance), a.wrapping_shr(distance), a.wrapping_neg(), !a, a.min(b),
                    a.saturating_add(b), a.saturating_sub(b), a.saturating_mul(b), a.wrapping_pow(distance),
                    a.rotate_right(distance), a.trailing_zeros() as $Word,
                ];
                assert_eq!(total(a, b), expected, "{a}, {b}");
                let expected = [a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)];
                assert_eq!(checked(a, b), expected, "{a}, {b}");
                assert_eq!(others(a, b), (a.cmp(&b), a as i64, a as u16, a.to_string().into()));
                for text in [a.to_string(), format!("+{a}"), format!("-{a}"), (i128::from(a) + 1).to_string()] {
                    assert_eq!(read(Str::from(&*text)), text.parse().ok(), "{text}");
                }
            }
        }
    )*};
}

// The eight modules come from one macro, so the narrowest and the widest of each kind stand for the rest.
against_rust!(u8_is_rusts: u8, u64_is_rusts: u64, i8_is_rusts: i8, i64_is_rusts: i64);

#[test]
fn a_number_of_any_size_is_cut_to_a_word() {
    datatt::datatt! {
        pub fn narrow(n: Nat) -> (i32, Option<i32>, Option<u16>) {
            (n as i32, i32::try_from_nat(n), u16::try_from_nat(n))
        }
    }
    assert_eq!(narrow((BigUint::ONE << 200usize) - 2u8), (-2, None, None));
    assert_eq!(narrow(65_536u32.into()), (65_536, Some(65_536), None));
}
