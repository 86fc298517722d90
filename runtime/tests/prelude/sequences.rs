//! `List`, `SnocList`, `Stack` and `Vect`.

agree!(lists: List<Nat> {
    (range(1, 4).append([7]).push(8)) => [1, 2, 3, 7, 8], (range(4, 1)) => [], (List::repeat(7, 2)) => [7, 7],
    (range(0, 5).take(2)) => [0, 1], (range(0, 2).take(9)) => [0, 1], (range(0, 5).drop(3)) => [3, 4],
    (range(0, 2).drop(9)) => [], (range(0, 9).slice(2, 4)) => [2, 3], (range(0, 3).reverse()) => [2, 1, 0],
    (range(0, 5).filter(|n| n % 2 == 0).map(|n| n * 10)) => [0, 20, 40],
    (range(0, 5).filter_map(|n| n.checked_sub(3))) => [0, 1],
    (range(1, 4).flat_map(|n| range(0, n))) => [0, 0, 1, 0, 1, 2],
    (range(0, 5).take_while(|n| n != 2)) => [0, 1], (range(0, 5).skip_while(|n| n != 2)) => [2, 3, 4],
    (range(0, 3).set(1, 9).set(3, 9)) => [0, 9, 2], (range(0, 3).swap(0, 2).swap(0, 3)) => [2, 1, 0],
    (range(0, 3).insert(1, 9).remove(2)) => [0, 9, 2], (range(5, 8).enumerate().unzip().0) => [0, 1, 2],
    (range(0, 9).zip(range(5, 7)).map(|(a, b)| a + b)) => [5, 7], (range(0, 4).partition(|n| n < 1).1) => [1, 2, 3],
    (([31, 12, 30, 11, 20]: List<Nat>).sort_by(|a, b| cmp(a / 10, b / 10))) => [12, 11, 20, 31, 30],
    (range(0, 3).to_stack().reverse().append([7]).to_list()) => [2, 1, 0, 7],
    (range(0, 3).to_snoc_list().push(7).map(|n| n + 1).drop(1).to_list()) => [2, 3, 8],
    (range(0, 2).to_snoc_list().append(range(5, 7).to_snoc_list()).filter(|n| n > 0).to_list()) => [1, 5, 6],
    (range(0, 3).to_stack().zip([5, 4]).map(|pair| pair.1).sort_by(cmp).to_list()) => [4, 5],
    (range(0, 3).to_vect().append(Vect::repeat(7, 1)).push(8).reverse().to_list()) => [8, 7, 2, 1, 0],
    (Vect::from_fn(4, |i| i.to_nat() * 2).set(1, 9).swap(0, 3).to_list()) => [6, 9, 4, 0],
    (Vect::repeat(1, 3).zip_with([4, 2, 3], |a, b| a + b).sort_by(cmp).take(2, refl).to_list()) => [3, 4],
});

agree!(elements: Option<Nat> {
    (range(5, 8).get(2)) => (Some(7)), (range(5, 8).get(3)) => None, (range(5, 8).get(pow(2, 64))) => None,
    (range(5, 8).last()) => (Some(7)), (range(5, 5).last()) => None, (range(5, 8).first()) => (Some(5)),
    (range(5, 8).find(|n| n > 5)) => (Some(6)), (range(5, 8).position(|n| n > 5)) => (Some(1)),
    (range(5, 8).position(|n| n > 7)) => None, (range(1, 4).reduce(|a, b| a * 10 + b)) => (Some(123)),
    (Some(range(1, 4).rfold(0, |a, b| a * 10 + b))) => (Some(321)), (Some(range(1, 5).product())) => (Some(24)),
    (range(5, 8).to_snoc_list().last()) => (Some(7)), (Some(range(5, 8).to_snoc_list().len())) => (Some(3)),
    (Some(range(5, 8).to_vect().get(1))) => (Some(6)), (Some(range(5, 8).to_vect().last())) => (Some(7)),
    (Vect::try_from_list(2, range(5, 8)).map(|v| v.sum())) => None,
    (Vect::try_from_list(3, range(5, 8)).map(|v| v[2])) => (Some(7)),
});

agree!(tests: bool {
    (range(0, 0).all(|_| false)) => true, (range(0, 3).any(|n| n == 2)) => true,
    (range(0, 3).eq_by(range(0, 4), |a, b| a == b)) => false, (range(0, 3).cmp_by(range(0, 4), cmp) == Less) => true,
    (range(0, 3).is_sorted_by(cmp)) => true, (range(0, 3).reverse().is_sorted_by(cmp)) => false,
    (range(0, 3).dec_eq_by([0, 1, 2], dec_eq).is_yes()) => true,
    (range(0, 3).dec_eq_by([0, 1], dec_eq).is_yes()) => false,
});

#[test]
fn every_view_of_a_list_is_the_same_array() {
    datatt::datatt! {
        #[datatt(zero_cost)]
        pub fn all_the_way_round<T>(l: List<T>) -> List<T> { l.to_snoc_list().to_list().to_vect().to_list() }

        #[datatt(zero_cost)]
        fn weaken<n: Nat>(i: Fin<n>) -> Fin<n + 1> { i.weaken() }

        pub fn update(l: List<u8>) -> List<u8> { l.reverse().set(0, 9) }
    }
    let list = datatt::List::from([1, 2, 3]);
    let address = list.as_ptr();
    let updated = update(all_the_way_round(list));
    assert_eq!((updated.as_ptr(), &updated[..]), (address, &[9, 2, 1][..]));
}

datatt::datatt! {
    pub fn is_origin(v: Vect<u8, 2>) -> bool { if v != [0, 0] { false } else { v == v.reverse() } }
}

#[test]
fn vectors_compare_by_their_elements() {
    assert_eq!((is_origin(vec![0, 0].into()), is_origin(vec![0, 1].into())), (Ok(true), Ok(false)));
}
