//! The paper's section 3.7: conversions that the compiler confirms are the identity.

use datatt::{List, datatt};

datatt! {
    #![datatt(deny_postulates)]

    /// Theorem 3: types with equal representations convert for free. The prelude's `conv` is this function.
    #[datatt(zero_cost)]
    fn convert<A, B>(same: Repr<A> == Repr<B>, x: A) -> B { unrepr(coe(same, repr(x))) }

    /// Lists and snoc lists are both represented by one array, in the same order.
    #[datatt(zero_cost)]
    fn from_the_back<T>(l: List<T>) -> SnocList<T> { conv::<List<T>, SnocList<T>>(refl, l) }

    /// A family that refines a type by a function of its values: here, a list of bytes by its parity.
    data Checked<parity: u8> {
        Nil -> Checked<0>,
        Cons(byte: u8, Checked<parity>) -> Checked<parity ^ byte>,
    }

    fn checksum(l: List<u8>) -> u8 {
        match l {
            Nil => 0,
            Cons(byte, rest) => checksum(rest) ^ byte,
        }
    }

    repr Checked<parity> as { l: List<u8> | checksum(l) == parity } {
        Nil as ([], refl),
        Cons(byte, (rest, refl)) as ([byte, ..rest], refl),
        elim(P, nil, cons, v) as match v {
            ([], refl) => nil(),
            ([byte, ..rest], refl) => cons(byte, (rest, refl), || elim(P, nil, cons, (rest, refl))),
        },
    }

    #[datatt(zero_cost)]
    fn forget<parity: u8>(c: Checked<parity>) -> List<u8> { repr(c).0 }

    /// The checksum in the result's type is never computed.
    #[datatt(zero_cost)]
    fn remember(l: List<u8>) -> Checked<checksum(l)> { unrepr((l, refl)) }

    #[datatt(zero_cost)]
    pub fn all_the_way_round(l: List<u8>) -> List<u8> { convert(refl, from_the_back(forget(remember(l)))) }
}

fn main() {
    let list = List::from(vec![1, 2, 4]);
    let address = list.as_ptr();
    let list = all_the_way_round(list);
    println!("{list:?} went through four conversions, and is still at {address:p}");
    assert_eq!(list.as_ptr(), address);
}
