//! Machine integers have their range, and wrap.

datatt::datatt! {
    fn byte(b: u8) -> (b as Nat) < 256 { arith }
    fn below_top(b: u8, p: b < 255) -> b < b + 1 { arith }
    fn wraps(b: u8, p: b + 1 < b) -> b == 255 { arith }
    fn commutes(a: u64, b: u64, c: u64) -> a + b + c == c + (b + a) && a - b + b == a { arith }
    fn differs(a: u32) -> a + 1 != a { arith }
    fn midpoint(low: u32, high: u32, p: low < high) -> low <= low + (high - low) / 2 && low + (high - low) / 2 < high {
        arith
    }

    fn midpoint_wide(low: u64, high: u64, p: low < high) -> low + (high - low) / 2 < high { arith }
    fn scales(a: u32, p: a < 1000) -> a * 1000 / 1000 == a { arith }
    fn scales_wide(a: u64, p: a < 1_000_000) -> (a * 86_400 + 86_399) / 86_400 == a { arith }
    fn clock(d: u32, h: u32, m: u32, p: d < 1000 && h < 24 && m < 60) -> ((d * 24 + h) * 60 + m) / 60 % 24 == h {
        arith
    }

    fn widens(a: u8, b: u8) -> (a as u16) + (b as u16) <= 510 && ((a as u32) as u8) == a { arith }
    fn joins(high: u8, low: u8) -> (((high as u16) << 8) + (low as u16)) >> 8 == high as u16 { arith }
    fn halves(a: u64) -> ((a >> 32) << 32) + (a & 0xFFFF_FFFF) == a { arith }
    fn nibble(b: u8) -> b >> 4 < 16 && (b & 15) < 16 { arith }
    fn remainder(a: u32, b: u32, p: b != 0) -> a % b < b && a / b <= a { arith }
    fn aligns(a: u32, p: a < 0xFFFF_0000) -> ((a + 7) & !7) % 8 == 0 && a <= (a + 7) & !7 { arith }
    fn saturates(a: u16, b: u16) -> a <= a.saturating_add(b) && a.saturating_sub(b) <= a && a.min(b) <= b { arith }
    fn added(a: u32, b: u32) -> { n: Nat | n <= (a as Nat) + (b as Nat) } {
        match a.checked_add(b) { Some(sum) => sum as Nat, None => 0xFFFF_FFFF }
    }

    fn ordered(a: i32, b: i32, c: i32, p: a < b, q: b <= c) -> a < c && a + 1 <= c { arith }
    fn absolute(a: i64, p: a != i64::MIN) -> 0 <= a.abs() { arith }
    fn negates(a: i8) -> -(-a) == a { arith }
    fn digit(c: char, p: '0' <= c && c <= '9') -> (c as u32) - 48 < 10 { arith }

    pub fn count_up(i: u32, end: u32, sum: u32) -> u32 decreases (end - i) as Nat {
        if i < end { count_up(i + 1, end, sum + i) } else { sum }
    }

    pub fn count_down(i: u64) -> u64 decreases i as Nat { if i == 0 { 0 } else { count_down(i - 1) + 2 } }
    pub fn bits(n: u64) -> u8 decreases n as Nat { if n > 0 { bits(n >> 1) + 1 } else { 0 } }
    pub fn gcd(a: u64, b: u64) -> u64 decreases b as Nat { if b != 0 { gcd(b, a % b) } else { a } }
    pub fn hex(b: u8) -> (char, char) {
        let digits: Vect<char, 16> = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', 'a', 'b', 'c', 'd', 'e', 'f'];
        (digits[(b >> 4) as Nat], digits[(b & 15) as Nat])
    }
}

#[test]
fn loops_over_words_run() {
    assert_eq!((count_up(0, 5, 0), count_down(21), bits(u64::MAX), gcd(1071, 462)), (10, 42, 64, 21));
    assert_eq!(hex(0xC3), ('c', '3'));
}
