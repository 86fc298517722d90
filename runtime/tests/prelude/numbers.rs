//! `Nat`, `Fin`, `bool`, `Option` and `Result`.

agree!(naturals: Nat {
    (3 - 5) => 0, (7 / 0) => 0, (7 % 0) => 7, (pow(0, 0)) => 1, (pow(2, 70) / pow(2, 68)) => 4,
    (12 & 10) => 8, (12 | 10) => 14, (12 ^ 10) => 6, ((1 << 100) >> 98) => 4,
    (min(2, 3) + max(2, 3)) => 5, (clamp(9, 1, 4)) => 4, (abs_diff(2, 9)) => 7, (pred(0)) => 0,
    (gcd(84, 36)) => 12, (div_ceil(7, 2)) => 4, (div_ceil(7, 0)) => 0, (isqrt(99)) => 9, (isqrt(100)) => 10,
    (bit_length(256)) => 9, (count_ones(0xF0F)) => 8,
    (true as Nat) => 1, ('a' as Nat) => 97, ((3: Fin<4>).weaken() as Nat) => 3, ((1000: Fin<2000>).to_nat()) => 1000,
    (Fin::last(9).to_nat()) => 9, ((2: Fin<9>).max(5).to_nat()) => 5,
});

agree!(options: Option<Nat> {
    (checked_sub(2, 3)) => None, (checked_div(6, 3)) => (Some(2)),
    (Fin::try_from_nat(3, 3).map(|i| i.to_nat())) => None,
    (Fin::try_from_nat(3, 2).map(|i| i.to_nat())) => (Some(2)),
    (checked_sub(5, 3).and_then(|n| n.checked_sub(1))) => (Some(1)),
    (checked_sub(5, 3).filter(|n| n > 2).or(Some(7))) => (Some(7)),
    (checked_sub(5, 3).zip(Some(true)).map(|pair| pair.0)) => (Some(2)),
    (Some(checked_sub(5, 3).unwrap(refl))) => (Some(2)),
    (checked_sub(3, 5).ok_or(false).map_err(|_| 4).err()) => (Some(4)),
    (checked_sub(5, 3).ok_or(false).map(|n| n * 5).ok()) => (Some(10)),
    (false.then_some(1)) => None,
});

agree!(truth: bool {
    (cmp(1, 2).is_lt()) => true, (cmp(2, 2).then(cmp(3, 1)).reverse() == Less) => true, (true ^ true) => false,
    (false < true) => true, ((1: Fin<3>) < 2) => true, (dec_eq(2, 3).is_yes()) => false,
    ((2: Fin<3>).dec_eq(2).is_yes()) => true, (is_multiple_of(0, 0)) => true,
});
