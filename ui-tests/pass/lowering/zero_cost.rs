//! Functions that are the identity once a proof has said that two types are laid out alike.
use datatt::{Bytes, List, datatt};

datatt! {
    #[datatt(zero_cost)]
    fn convert<A, B>(same: Repr<A> == Repr<B>, x: A) -> B { unrepr(coe(same, repr(x))) }

    #[datatt(zero_cost)]
    fn convert_all<A, B>(same: A == B, l: List<A>) -> List<B> {
        match l { [] => [], [x, ..rest] => List::Cons(coe(same, x), convert_all(same, rest)) }
    }

    data ReprBuf<T> {
        Buf -> ReprBuf<Bytes>,
        From(ReprBuf<Repr<T>>),
        Refined<P: fn(T) -> Type>(ReprBuf<T>) -> ReprBuf<{ t: T | P(t) }>,
    }

    #[datatt(zero_cost)]
    fn as_buf<T>(const r: ReprBuf<T>, x: T) -> Bytes {
        match r { Buf => x, From(inner) => as_buf(inner, repr(x)), Refined(inner) => as_buf(inner, x.0) }
    }

    fn Value(wide: bool) -> Type { if wide { Nat } else { bool } }

    #[datatt(zero_cost)]
    fn told<wide: bool>(ghost is_wide: wide == true, x: Value(wide)) -> Nat { match is_wide { refl => x } }

    #[datatt(zero_cost)]
    pub fn same_list(l: List<u8>) -> List<u8> { convert::<List<u8>, List<u8>>(refl, convert_all(refl, l)) }

    #[datatt(zero_cost)]
    pub fn same_bytes(b: Bytes) -> Bytes { as_buf(Buf, b) }
}

#[test]
fn nothing_is_copied() {
    let (list, bytes) = (List::from(vec![1, 2]), Bytes::from(vec![3, 4]));
    assert_eq!(same_list(list.clone()).as_ptr(), list.as_ptr());
    assert_eq!(same_bytes(bytes.clone()).as_ptr(), bytes.as_ptr());
}
