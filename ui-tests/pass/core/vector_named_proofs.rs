//! The paper's section 2.2: vectors as a refinement of lists, with the eliminator and its laws as definitions.
use datatt::{BigUint, datatt};

datatt! {
    data Chain<T> { End, Link(T, Chain<T>) }

    fn size<T>(c: Chain<T>) -> Nat { match c { End => 0, Link(_, rest) => size(rest) + 1 } }

    type Sized<T, n: Nat> = { c: Chain<T> | size(c) == n };

    fn sized_nil<T>() -> Sized<T, 0> { (End, refl) }
    fn sized_cons<T, n: Nat>(x: T, xs: Sized<T, n>) -> Sized<T, n + 1> { (Link(x, xs.0), cong(Nat::Succ, xs.1)) }

    type Motive<T> = fn(n: Nat, Sized<T, n>) -> Type;
    type OnNil<T, P: Motive<T>> = fn() -> P(0, sized_nil());
    type OnCons<T, P: Motive<T>> = fn<m: Nat>(x: T, xs: Sized<T, m>, below: fn() -> P(m, xs)) -> P(m + 1, sized_cons(x, xs));

    fn sized_elim<T, n: Nat>(P: Motive<T>, nil: OnNil<T, P>, cons: OnCons<T, P>, v: Sized<T, n>) -> P(n, v) {
        match v {
            (End, refl) => nil(),
            (Link(x, rest), refl) => cons(x, (rest, refl), || sized_elim(P, nil, cons, (rest, refl))),
        }
    }

    fn nil_law<T>(P: Motive<T>, nil: OnNil<T, P>, cons: OnCons<T, P>) -> sized_elim(P, nil, cons, sized_nil()) == nil() { refl }

    fn cons_law<T, m: Nat>(P: Motive<T>, nil: OnNil<T, P>, cons: OnCons<T, P>, x: T, xs: Sized<T, m>)
        -> sized_elim(P, nil, cons, sized_cons(x, xs)) == cons(x, xs, || sized_elim(P, nil, cons, xs))
    {
        match xs { (_, refl) => refl }
    }

    data Vector<T, n: Nat> {
        Nil -> Vector<T, 0>,
        Cons(T, Vector<T, n>) -> Vector<T, n + 1>,
    }

    repr Vector<T, n> as Sized<T, n> {
        Nil as sized_nil(),
        Cons(x, xs) as sized_cons(x, xs),
        elim as sized_elim by nil_law, cons_law,
    }

    #[datatt(zero_cost)]
    fn forget<T, n: Nat>(v: Vector<T, n>) -> Chain<T> { repr(v).0 }

    #[datatt(zero_cost)]
    fn remember<T>(c: Chain<T>) -> Vector<T, size(c)> { unrepr((c, refl)) }

    fn forget_remember<T>(c: Chain<T>) -> forget(remember(c)) == c { refl }

    fn head<T, n: Nat>(v: Vector<T, n + 1>) -> T { match v { Cons(x, _) => x } }

    fn append<T, n: Nat, m: Nat>(a: Vector<T, n>, b: Vector<T, m>) -> Vector<T, m + n> {
        match a {
            Nil => b,
            Cons(x, rest) => Cons(x, append(rest, b)),
        }
    }

    pub fn demo(x: Nat) -> (Nat, Nat) {
        let v = remember(Chain::Link(x, Link(7, End)));
        (head(append(v, v)), size(forget(append(v, v))))
    }
}

#[test]
fn runs() {
    assert_eq!(demo(BigUint::from(5u32)), (BigUint::from(5u32), BigUint::from(4u32)));
}
