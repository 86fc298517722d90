//! `Vect`, a proved refinement of `List`.
//!
//! A function that builds a vector is defined by recursion, and replaced by the list's own where that is faster. Each
//! proof shows that the two give the same list, which is enough by `is_from_list`.

datatt_macros::prelude! {
    use crate::prelude::fin::fin::*;
    use crate::prelude::list::list::*;

    /// Lists whose length is in their type.
    pub mod vect {
        /// A list of exactly `n` elements.
        pub data Vect<T, n: Nat> { Nil -> Vect<T, 0>, Cons(T, Vect<T, n>) -> Vect<T, n + 1> }

        repr Vect<T, n> as { l: List<T> | l.len() == n } {
            Nil as (List::Nil, refl),
            Cons(x, xs) as (List::Cons(x, xs.0), cong(Nat::Succ, xs.1)),
            elim(P, nil, cons, v) as match v {
                (List::Nil, refl) => nil(),
                (List::Cons(x, l), refl) => cons(x, (l, refl), || elim(P, nil, cons, (l, refl))),
            },
        }

        /// The same elements. It costs nothing.
        pub fn to_list<T, n: Nat>(v: Vect<T, n>) -> List<T> {
            match v { Nil => Nil, Cons(x, rest) => Cons(x, to_list(rest)) }
        }

        fn forget<T, n: Nat>(v: Vect<T, n>) -> List<T> { repr(v).0 }
        repr fn to_list as forget by to_list_repr;

        pub fn to_list_repr<T, n: Nat>(v: Vect<T, n>) -> to_list(v) == repr(v).0 {
            match v {
                Nil => match repr_ctor(Vect::Nil::<T>) { refl => refl },
                Cons(x, rest) => match (repr_ctor(Vect::Cons(x, rest)), to_list_repr(rest)) { (refl, refl) => refl },
            }
        }

        pub fn to_list_bound<T, n: Nat>(v: Vect<T, n>) -> to_list(v).len() == n {
            match v { Nil => refl, Cons(_, rest) => cong(Nat::Succ, to_list_bound(rest)) }
        }

        pub fn to_list_injective<T, n: Nat>(a: Vect<T, n>, b: Vect<T, n>, same: to_list(a) == to_list(b)) -> a == b {
            match (a, b, same) {
                (Nil, Nil, refl) => refl,
                (Cons(_, xs), Cons(_, ys), refl) => match to_list_injective(xs, ys, refl) { refl => refl },
            }
        }

        /// The same elements. It costs nothing.
        pub fn to_vect<T>(l: List<T>) -> Vect<T, l.len()> {
            match l { Nil => Nil, Cons(x, rest) => Cons(x, to_vect(rest)) }
        }

        fn remember<T>(l: List<T>) -> Vect<T, l.len()> { unrepr((l, refl)) }
        repr fn to_vect as remember by to_vect_repr;

        fn to_vect_repr<T>(l: List<T>) -> to_vect(l) == remember(l) {
            to_list_injective(to_vect(l), remember(l), trans(to_list_to_vect(l), sym(to_list_repr(remember(l)))))
        }

        pub fn to_list_to_vect<T>(l: List<T>) -> to_list(to_vect(l)) == l {
            match l { Nil => refl, Cons(_, rest) => match to_list_to_vect(rest) { refl => refl } }
        }

        /// A list whose length is known. It costs nothing.
        pub fn from_list<T, n: Nat>(l: List<T>, ghost length: l.len() == n) -> Vect<T, n> {
            match length { refl => to_vect(l) }
        }

        pub fn to_list_from_list<T, n: Nat>(l: List<T>, ghost length: l.len() == n)
            -> to_list(from_list::<T, n>(l, length)) == l
        {
            match length { refl => to_list_to_vect(l) }
        }

        pub fn try_from_list<T>(n: Nat, l: List<T>) -> Option<Vect<T, n>> {
            if length: l.len() == n { Some(from_list(l, length)) } else { None }
        }

        pub fn is_from_list<T, n: Nat>(v: Vect<T, n>, l: List<T>, ghost length: l.len() == n, same: to_list(v) == l)
            -> v == from_list(l, length)
        {
            match length { refl => to_list_injective(v, to_vect(l), trans(same, sym(to_list_to_vect(l)))) }
        }

        pub fn len<T, n: Nat>(v: Vect<T, n>) -> Nat { to_list(v).len() }
        pub fn len_bound<T, n: Nat>(v: Vect<T, n>) -> len(v) == n { to_list_bound(v) }
        pub fn is_empty<T, n: Nat>(v: Vect<T, n>) -> bool { to_list(v).is_empty() }

        /// `v[i]`.
        pub fn index<T, n: Nat>(v: Vect<T, n>, i: Nat, ghost inside: i < n) -> T {
            match to_list_bound(v) { refl => to_list(v).index(i, inside) }
        }

        pub fn get<T, n: Nat>(v: Vect<T, n>, i: Fin<n>) -> T { index(v, i.to_nat(), i.to_nat_bound()) }
        pub fn first<T, n: Nat>(v: Vect<T, n + 1>) -> T { match v { Cons(x, _) => x } }
        pub fn last<T, n: Nat>(v: Vect<T, n + 1>) -> T { index(v, len(v) - 1, arith) }
        pub fn tail<T, n: Nat>(v: Vect<T, n + 1>) -> Vect<T, n> { match v { Cons(_, rest) => rest } }

        pub fn fold<T, n: Nat, A>(v: Vect<T, n>, initial: A, step: fn(A, T) -> A) -> A {
            to_list(v).fold(initial, step)
        }

        pub fn any<T, n: Nat>(v: Vect<T, n>, test: fn(T) -> bool) -> bool { to_list(v).any(test) }
        pub fn all<T, n: Nat>(v: Vect<T, n>, test: fn(T) -> bool) -> bool { to_list(v).all(test) }
        pub fn filter<T, n: Nat>(v: Vect<T, n>, keep: fn(T) -> bool) -> List<T> { to_list(v).filter(keep) }
        pub fn sum<n: Nat>(v: Vect<Nat, n>) -> Nat { to_list(v).sum() }

        pub fn eq_by<T, n: Nat>(a: Vect<T, n>, b: Vect<T, n>, same: fn(T, T) -> bool) -> bool {
            to_list(a).eq_by(to_list(b), same)
        }

        pub fn cmp_by<T, n: Nat>(a: Vect<T, n>, b: Vect<T, n>, compare: fn(T, T) -> Ordering) -> Ordering {
            to_list(a).cmp_by(to_list(b), compare)
        }

        pub fn repeat<T>(x: T, n: Nat) -> Vect<T, n> { match n { 0 => Nil, m + 1 => Cons(x, repeat(x, m)) } }

        /// The value of `f` at each position.
        pub fn from_fn<T>(n: Nat, f: fn(Fin<n>) -> T) -> Vect<T, n> { last_values(n, n, arith, f) }

        fn last_values<T>(n: Nat, count: Nat, ghost within: count <= n, f: fn(Fin<n>) -> T) -> Vect<T, count> {
            match count {
                0 => Nil,
                fewer + 1 => Cons(f(Fin::from_nat(n - count, arith)), last_values(n, fewer, arith, f)),
            }
        }

        pub fn map<T, n: Nat, U>(v: Vect<T, n>, f: fn(T) -> U) -> Vect<U, n> {
            match v { Nil => Nil, Cons(x, rest) => Cons(f(x), map(rest, f)) }
        }

        pub fn zip<T, n: Nat, U>(a: Vect<T, n>, b: Vect<U, n>) -> Vect<(T, U), n> { zip_with(a, b, |x, y| (x, y)) }

        pub fn zip_with<T, n: Nat, U, V>(a: Vect<T, n>, b: Vect<U, n>, f: fn(T, U) -> V) -> Vect<V, n> {
            match (a, b) { (Nil, Nil) => Nil, (Cons(x, xs), Cons(y, ys)) => Cons(f(x, y), zip_with(xs, ys, f)) }
        }

        pub fn to_list_map<T, n: Nat, U>(v: Vect<T, n>, f: fn(T) -> U) -> to_list(map(v, f)) == to_list(v).map(f) {
            match v { Nil => refl, Cons(_, rest) => match to_list_map(rest, f) { refl => refl } }
        }

        pub fn get_map<T, n: Nat, U>(v: Vect<T, n>, f: fn(T) -> U, i: Fin<n>) -> get(map(v, f), i) == f(get(v, i)) {
            match (v, i) { (Cons(_, _), Zero) => refl, (Cons(_, rest), Succ(j)) => get_map(rest, f, j) }
        }

        pub fn append<T, n: Nat, m: Nat>(a: Vect<T, n>, b: Vect<T, m>) -> Vect<T, n + m> {
            match a { Nil => b, Cons(x, rest) => Cons(x, append(rest, b)) }
        }

        pub fn to_list_append<T, n: Nat, m: Nat>(a: Vect<T, n>, b: Vect<T, m>)
            -> to_list(append(a, b)) == to_list(a).append(to_list(b))
        {
            match a {
                Nil => match m.zero_add() { refl => refl },
                Cons(_, rest) => match to_list_append(rest, b) { refl => refl },
            }
        }

        fn append_lists<T, n: Nat, m: Nat>(a: Vect<T, n>, b: Vect<T, m>) -> Vect<T, n + m> {
            from_list(to_list(a).append(to_list(b)), arith)
        }
        repr fn append as append_lists by |a, b| is_from_list(append(a, b), _, arith, to_list_append(a, b));

        /// Adds an element at the back.
        pub fn push<T, n: Nat>(v: Vect<T, n>, new: T) -> Vect<T, n + 1> {
            match v { Nil => [new], Cons(x, rest) => Cons(x, push(rest, new)) }
        }

        pub fn to_list_push<T, n: Nat>(v: Vect<T, n>, new: T) -> to_list(push(v, new)) == to_list(v).push(new) {
            match v { Nil => refl, Cons(_, rest) => match to_list_push(rest, new) { refl => refl } }
        }

        fn push_list<T, n: Nat>(v: Vect<T, n>, new: T) -> Vect<T, n + 1> { from_list(to_list(v).push(new), arith) }
        repr fn push as push_list by |v, new| is_from_list(push(v, new), _, arith, to_list_push(v, new));

        pub fn reverse<T, n: Nat>(v: Vect<T, n>) -> Vect<T, n> {
            match v { Nil => Nil, Cons(x, rest) => push(reverse(rest), x) }
        }

        pub fn to_list_reverse<T, n: Nat>(v: Vect<T, n>) -> to_list(reverse(v)) == to_list(v).reverse() {
            match v {
                Nil => refl,
                Cons(x, rest) => match to_list_reverse(rest) { refl => to_list_push(reverse(rest), x) },
            }
        }

        fn reverse_list<T, n: Nat>(v: Vect<T, n>) -> Vect<T, n> { from_list(to_list(v).reverse(), arith) }
        repr fn reverse as reverse_list by |v| is_from_list(reverse(v), _, arith, to_list_reverse(v));

        pub fn set<T, n: Nat>(v: Vect<T, n>, i: Fin<n>, new: T) -> Vect<T, n> {
            match (v, i) {
                (Cons(_, rest), Zero) => Cons(new, rest),
                (Cons(x, rest), Succ(j)) => Cons(x, set(rest, j, new)),
            }
        }

        pub fn to_list_set<T, n: Nat>(v: Vect<T, n>, i: Fin<n>, new: T)
            -> to_list(set(v, i, new)) == to_list(v).set(i.to_nat(), new)
        {
            match (v, i) {
                (Cons(_, _), Zero) => refl,
                (Cons(_, rest), Succ(j)) => match to_list_set(rest, j, new) { refl => refl },
            }
        }

        pub fn get_set<T, n: Nat>(v: Vect<T, n>, i: Fin<n>, new: T) -> get(set(v, i, new), i) == new {
            match (v, i) { (Cons(_, _), Zero) => refl, (Cons(_, rest), Succ(j)) => get_set(rest, j, new) }
        }

        fn set_list<T, n: Nat>(v: Vect<T, n>, i: Fin<n>, new: T) -> Vect<T, n> {
            from_list(to_list(v).set(i.to_nat(), new), arith)
        }
        repr fn set as set_list by |v, i, new| is_from_list(set(v, i, new), _, arith, to_list_set(v, i, new));

        pub fn swap<T, n: Nat>(v: Vect<T, n>, i: Fin<n>, j: Fin<n>) -> Vect<T, n> {
            let (x, y) = (get(v, i), get(v, j));
            set(set(v, i, y), j, x)
        }

        pub fn take<T, n: Nat>(v: Vect<T, n>, count: Nat, ghost within: count <= n) -> Vect<T, count> {
            from_list(to_list(v).take(count), arith)
        }

        pub fn drop<T, n: Nat>(v: Vect<T, n>, count: Nat) -> Vect<T, n - count> {
            from_list(to_list(v).drop(count), arith)
        }

        pub fn sort_by<T, n: Nat>(v: Vect<T, n>, compare: fn(T, T) -> Ordering) -> Vect<T, n> {
            from_list(to_list(v).sort_by(compare), arith)
        }
    }
}
