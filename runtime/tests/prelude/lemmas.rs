//! Proofs that a user would write with the prelude's lemmas. Building this file checks them.

datatt::datatt! {
    #![datatt(deny_postulates)]

    fn lengths<T>(a: List<T>, b: List<T>, n: Nat) -> a.append(b).reverse().take(n).len() <= a.len() + b.len() { arith }
    fn framed(b: Bytes, x: u32) -> x.to_le_bytes().append(b).len() == b.len() + 4 { arith }
    fn counted(n: Nat) -> range(0, n).enumerate().insert(3, (0, 0)).len() == n + 1 { arith }
    fn sorted(l: List<Nat>) -> l.sort_by(cmp).len() == l.len() { l.sort_by_bound(cmp) }
    fn twice<T>(l: List<T>) -> l.reverse().reverse() == l { reverse_reverse(l) }
    fn commutes(a: Nat, b: Nat) -> a * b == b * a { mul_comm(a, b) }
    fn in_range<n: Nat>(i: Fin<n>) -> i.to_nat() < n + 1 { arith }
    fn literal_fin<n: Nat>(i: Nat, ghost below: i < n) -> Fin::from_nat::<n>(i, below).to_nat() == i { arith }
    fn no_wrap(a: u8, ghost small: a < 100) -> a < a + 1 { arith }
    fn signed_order(a: i32, b: i32, ghost less: a < b) -> a < i32::MAX { arith }
    fn widens(a: u8) -> (a as u32) < 256 { arith }
    fn masks(a: u32) -> (a & 15) < 16 { arith }
    fn shifts(a: u8) -> a >> 4 < 16 { arith }
    fn round_trip(x: u32) -> u32::from_le_bytes(x.to_le_bytes()) == Some(x) { x.from_le_bytes_to_le_bytes() }
    fn by_length<T>(l: List<T>, ghost filled: !l.is_empty()) -> 0 < l.len() { arith }

    pub fn middle(l: List<u8>) -> Option<u8> { if 0 < l.len() { Some(l.reverse()[l.len() / 2]) } else { None } }
}

#[test]
fn a_proved_index_is_read() {
    assert_eq!((middle([1, 2, 3, 4].into()), middle([].into())), (Some(2), None));
}
