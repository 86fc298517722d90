//! A prelude function that takes anything first is chosen by the type expected of it.
datatt::datatt! {
    fn zeros(n: Nat) -> Vect<u8, n> { repeat(0, n) }

    pub fn both() -> (List<u8>, List<u8>) { (zeros(2).to_list(), repeat(7, 3)) }
}

#[test]
fn the_expected_type_chooses() {
    let (vector, list) = both();
    assert_eq!((&vector[..], &list[..]), (&[0, 0][..], &[7, 7, 7][..]));
}
