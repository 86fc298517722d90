//! A prelude function that takes anything first, or is given `_` first, is chosen by the type expected of it.
datatt::datatt! {
    fn zeros(n: Nat) -> Vect<u8, n> { repeat(0, n) }

    fn regroups(a: List<u8>, b: List<u8>) -> a.append(b.append(a)) == a.append(b).append(a) {
        sym(append_assoc(_, _, _))
    }
    fn returns(s: Stack<u8>) -> s.reverse().reverse() == s { reverse_reverse(_) }

    pub fn both() -> (List<u8>, List<u8>) { (zeros(2).to_list(), repeat(7, 3)) }
}

#[test]
fn the_expected_type_chooses() {
    let (vector, list) = both();
    assert_eq!((&vector[..], &list[..]), (&[0, 0][..], &[7, 7, 7][..]));
}
