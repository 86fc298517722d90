//! Lists, snoc lists and vectors are one array: converting moves nothing.
use datatt::{BigUint, List, datatt};

datatt! {
    #[datatt(zero_cost)]
    fn from_back<T>(l: List<T>) -> SnocList<T> { unrepr(repr(l)) }

    #[datatt(zero_cost)]
    pub fn round_trip<T>(l: List<T>) -> List<T> { l.to_vect().to_list() }

    pub fn last<T>(l: List<T>) -> Option<T> { match from_back(l) { Lin => None, Snoc(_, x) => Some(x) } }
    pub fn rest<T>(l: List<T>) -> List<T> { match l { [] => [], [_, ..rest] => rest } }

    pub fn at(l: List<u32>, i: Nat) -> Option<u32> {
        if inside: i < l.len() {
            let index: Fin<l.len()> = unrepr((i, inside));
            Some(l.to_vect().get(index))
        } else {
            None
        }
    }

    pub fn doubled(l: List<u32>) -> List<u32> { l.map(|x| x * 2).reverse() }
}

#[test]
fn runs() {
    let items = vec![1u32, 2, 3];
    let address = items.as_ptr();
    let list = List::from(items);
    assert_eq!(round_trip(list.clone()).as_ptr(), address);
    assert_eq!(rest(list.clone()).as_ptr(), address.wrapping_add(1));
    assert_eq!(last(list.clone()), Some(3));
    assert_eq!((at(list.clone(), BigUint::from(1u32)), at(list.clone(), BigUint::from(3u32))), (Some(2), None));
    assert_eq!(doubled(list.clone())[..], [6, 4, 2]);
    assert_eq!(list[..], [1, 2, 3]);
}
