//! The paper's section 2.2: a vector is a list with a proof of its length, and at run time just the list.

use datatt::{List, datatt};

datatt! {
    #![datatt(deny_postulates)]

    data Vector<T, n: Nat> {
        Nil -> Vector<T, 0>,
        Cons(T, Vector<T, n>) -> Vector<T, n + 1>,
    }

    repr Vector<T, n> as { l: List<T> | l.len() == n } {
        // In a constructor's clause, a recursive field has the carrier's type: `xs` is a list and a proof.
        Nil as (List::Nil, refl),
        Cons(x, xs) as (List::Cons(x, xs.0), cong(Nat::Succ, xs.1)),

        // The eliminator takes a value of the carrier apart. The checker proves that it undoes the clauses above.
        elim(P, nil, cons, v) as match v {
            (List::Nil, refl) => nil(),
            (List::Cons(x, l), refl) => cons(x, (l, refl), || elim(P, nil, cons, (l, refl))),
        },
    }

    #[datatt(zero_cost)]
    fn forget_length<T, n: Nat>(v: Vector<T, n>) -> List<T> { repr(v).0 }

    #[datatt(zero_cost)]
    fn remember_length<T>(l: List<T>) -> Vector<T, l.len()> { unrepr((l, refl)) }

    fn round_trip<T>(l: List<T>) -> forget_length(remember_length(l)) == l { refl }

    /// The type says that no element is lost, and the pattern that there is one to move.
    fn rotate<T, n: Nat>(v: Vector<T, n>) -> Vector<T, n> {
        match v {
            Nil => Nil,
            Cons(first, rest) => push(rest, first),
        }
    }

    fn push<T, n: Nat>(v: Vector<T, n>, last: T) -> Vector<T, n + 1> {
        match v {
            Nil => [last],
            Cons(x, rest) => Cons(x, push(rest, last)),
        }
    }

    pub fn rotated<T>(l: List<T>) -> List<T> { forget_length(rotate(remember_length(l))) }
}

fn main() {
    let list = rotated(List::from(vec!['a', 'b', 'c']));
    println!("{list:?}");
    assert_eq!(list[..], ['b', 'c', 'a']);
}
