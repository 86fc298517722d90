//! `List`, carried by an array.

use crate::number;

super::sequence::sequence! {
    imports { use crate::prelude::nat::nat::*; }

    /// Lists, carried by a shared array.
    mod list<T> for List<T>, of T, mapped<U> to List<U>, of U;

    /// The carrier of `List` and `SnocList`.
    pub extern type Array<T> = crate::Array<T>;

    /// A list that is taken apart from the front.
    pub data List<T> { Nil, Cons(T, List<T>) }

    extern repr List<T> as Array<T> {
        Nil as crate::Array::new(),
        Cons(x, rest) as { let mut l = rest; l.push_front(x); l },
        view(l) as { let mut rest = l; match rest.pop_front() { None => Nil, Some(x) => Cons(x, rest) } },
    }

    extern repr fn len(l) as l.len().into();
    extern repr fn index(l, i, _) as l[number::index(i)].clone();
    extern repr fn take(l, n) as { let mut l = l; l.truncate(number::index(n)); l };
    extern repr fn drop(l, n) as { let mut l = l; l.advance(number::index(n)); l };
    extern repr fn append(a, b) as a.append(b);
    extern repr fn push(l, x) as { let mut l = l; l.push_back(x); l };
    extern repr fn reverse(l) as { let mut l = l; l.make_mut().reverse(); l };

    /// Replaces the element at `i`, if there is one.
    pub fn set<T>(l: List<T>, i: Nat, new: T) -> List<T> {
        match (l, i) {
            (Nil, _) => Nil,
            (Cons(_, rest), 0) => Cons(new, rest),
            (Cons(x, rest), j + 1) => Cons(x, set(rest, j, new)),
        }
    }
    extern repr fn set(l, i, new) as {
        let (mut l, i) = (l, number::index(i));
        if i < l.len() {
            l.make_mut()[i] = new;
        }
        l
    };

    /// Exchanges two elements, if both are there.
    pub fn swap<T>(l: List<T>, i: Nat, j: Nat) -> List<T> {
        match (get(l, i), get(l, j)) { (Some(x), Some(y)) => set(set(l, i, y), j, x), _ => l }
    }

    /// Inserts before position `i`, or at the back.
    pub fn insert<T>(l: List<T>, i: Nat, x: T) -> List<T> { append(take(l, i), Cons(x, drop(l, i))) }

    /// Leaves out the element at `i`, if there is one.
    pub fn remove<T>(l: List<T>, i: Nat) -> List<T> { append(take(l, i), drop(l, i + 1)) }

    pub fn split_last<T>(l: List<T>) -> Option<(T, List<T>)> { last(l).map(|x| (x, take(l, len(l) - 1))) }

    /// The numbers from `start` up to but not including `end`.
    pub fn range(start: Nat, end: Nat) -> List<Nat> { count_from(start, end - start) }

    fn count_from(start: Nat, n: Nat) -> List<Nat> {
        match n { 0 => Nil, m + 1 => Cons(start, count_from(start + 1, m)) }
    }

    pub fn zip<T, U>(a: List<T>, b: List<U>) -> List<(T, U)> {
        match (a, b) { (Cons(x, xs), Cons(y, ys)) => Cons((x, y), zip(xs, ys)), _ => Nil }
    }

    pub fn unzip<T, U>(l: List<(T, U)>) -> (List<T>, List<U>) { (map(l, |pair| pair.0), map(l, |pair| pair.1)) }
    pub fn enumerate<T>(l: List<T>) -> List<(Nat, T)> { zip(count_from(0, len(l)), l) }

    pub fn filter_map<T, U>(l: List<T>, f: fn(T) -> Option<U>) -> List<U> {
        match l {
            Nil => Nil,
            Cons(x, rest) => match f(x) { Some(y) => Cons(y, filter_map(rest, f)), None => filter_map(rest, f) },
        }
    }

    pub fn flat_map<T, U>(l: List<T>, f: fn(T) -> List<U>) -> List<U> {
        match l { Nil => Nil, Cons(x, rest) => append(f(x), flat_map(rest, f)) }
    }

    pub fn flatten<T>(l: List<List<T>>) -> List<T> { flat_map(l, |inner| inner) }

    /// The elements that pass the test, and those that do not.
    pub fn partition<T>(l: List<T>, test: fn(T) -> bool) -> (List<T>, List<T>) {
        (filter(l, test), filter(l, |x| !test(x)))
    }

    pub fn sum(l: List<Nat>) -> Nat { match l { Nil => 0, Cons(x, rest) => x + sum(rest) } }
    pub fn product(l: List<Nat>) -> Nat { match l { Nil => 1, Cons(x, rest) => x * product(rest) } }

    pub fn reduce<T>(l: List<T>, combine: fn(T, T) -> T) -> Option<T> {
        match l { Nil => None, Cons(x, rest) => Some(fold(rest, x, combine)) }
    }

    pub fn eq_by<T, U>(a: List<T>, b: List<U>, same: fn(T, U) -> bool) -> bool {
        match (a, b) {
            (Nil, Nil) => true,
            (Cons(x, xs), Cons(y, ys)) => same(x, y) && eq_by(xs, ys, same),
            _ => false,
        }
    }

    /// The lexicographic order.
    pub fn cmp_by<T>(a: List<T>, b: List<T>, compare: fn(T, T) -> Ordering) -> Ordering {
        match (a, b) {
            (Nil, Nil) => Equal,
            (Nil, Cons(_, _)) => Less,
            (Cons(_, _), Nil) => Greater,
            (Cons(x, xs), Cons(y, ys)) => match compare(x, y) { Equal => cmp_by(xs, ys, compare), order => order },
        }
    }

    /// Decides equality, given a way to decide it for the elements.
    pub fn dec_eq_by<T>(a: List<T>, b: List<T>, decide: fn(x: T, y: T) -> Dec<x == y>) -> Dec<a == b> {
        match (a, b) {
            (Nil, Nil) => Yes(refl),
            (Nil, Cons(_, _)) | (Cons(_, _), Nil) => No(|same| match same {}),
            (Cons(x, xs), Cons(y, ys)) => match decide(x, y) {
                No(differ) => No(|same| match same { refl => differ(refl) }),
                Yes(refl) => match dec_eq_by(xs, ys, decide) {
                    Yes(refl) => Yes(refl),
                    No(differ) => No(|same| match same { refl => differ(refl) }),
                },
            },
        }
    }

    /// Merges two sorted lists. Of two equal elements, the one from `a` comes first.
    pub fn merge_by<T>(a: List<T>, b: List<T>, compare: fn(T, T) -> Ordering) -> List<T> {
        match (a, b) {
            (Nil, _) => b,
            (_, Nil) => a,
            (Cons(x, xs), Cons(y, ys)) => if compare(x, y).is_le() {
                Cons(x, merge_by(xs, b, compare))
            } else {
                Cons(y, merge_by(a, ys, compare))
            },
        }
    }

    /// A stable merge sort.
    pub fn sort_by<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> List<T> decreases len(l) {
        let half = len(l) / 2;
        if half == 0 {
            l
        } else {
            merge_by(sort_by(take(l, half), compare), sort_by(drop(l, half), compare), compare)
        }
    }

    // Rust code merges faster, but clones what it compares. So it gets only the elements that own nothing.
    repr fn sort_by as |l, compare| if owns_nothing(l) { sort_in_rust(l, compare) } else { sort_here(l, compare) }
        by |l, compare| match owns_nothing(l) { true | false => sorts_alike(l, compare) };

    extern fn owns_nothing<T>(l: &List<T>) -> bool { !std::mem::needs_drop::<T>() }

    fn sort_in_rust<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> List<T> { sort_here(l, compare) }
    extern repr fn sort_in_rust(l, compare) as { let mut l = l; crate::array::merge_sort(l.make_mut(), &*compare); l };

    fn sort_here<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> List<T> decreases len(l) {
        let half = len(l) / 2;
        if half == 0 {
            l
        } else {
            merge_by(sort_here(take(l, half), compare), sort_here(drop(l, half), compare), compare)
        }
    }

    fn sorts_alike<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> sort_by(l, compare) == sort_here(l, compare)
        decreases len(l)
    {
        let half = len(l) / 2;
        if half == 0 {
            refl
        } else {
            match (sorts_alike(take(l, half), compare), sorts_alike(drop(l, half), compare)) { (refl, refl) => refl }
        }
    }

    pub fn is_sorted_by<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> bool {
        match l {
            Nil => true,
            Cons(x, rest) => first(rest).map_or(true, |y| compare(x, y).is_le()) && is_sorted_by(rest, compare),
        }
    }

    pub fn map_map<T, U, V>(l: List<T>, f: fn(T) -> U, g: fn(U) -> V) -> map(map(l, f), g) == map(l, |x| g(f(x))) {
        match l { Nil => refl, Cons(_, rest) => match map_map(rest, f, g) { refl => refl } }
    }

    pub fn sum_append(a: List<Nat>, b: List<Nat>) -> sum(append(a, b)) == sum(a) + sum(b) {
        match a { Nil => arith, Cons(_, rest) => { let below = sum_append(rest, b); arith } }
    }

    pub fn set_bound<T>(l: List<T>, i: Nat, new: T) -> len(set(l, i, new)) == len(l) {
        match (l, i) {
            (Nil, _) | (Cons(_, _), 0) => refl,
            (Cons(_, rest), j + 1) => cong(Nat::Succ, set_bound(rest, j, new)),
        }
    }

    pub fn swap_bound<T>(l: List<T>, i: Nat, j: Nat) -> len(swap(l, i, j)) == len(l) { arith }

    pub fn count_from_bound(start: Nat, n: Nat) -> len(count_from(start, n)) == n {
        match n { 0 => refl, m + 1 => cong(Nat::Succ, count_from_bound(start + 1, m)) }
    }

    pub fn zip_bound<T, U>(a: List<T>, b: List<U>) -> len(zip(a, b)) == len(a).min(len(b)) {
        match (a, b) {
            (Nil, _) | (Cons(_, _), Nil) => arith,
            (Cons(_, xs), Cons(_, ys)) => { let below = zip_bound(xs, ys); arith }
        }
    }

    pub fn merge_by_bound<T>(a: List<T>, b: List<T>, compare: fn(T, T) -> Ordering)
        -> len(merge_by(a, b, compare)) == len(a) + len(b)
    {
        match (a, b) {
            (Nil, _) | (Cons(_, _), Nil) => arith,
            (Cons(x, xs), Cons(y, ys)) => if compare(x, y).is_le() {
                let below = merge_by_bound(xs, b, compare);
                arith
            } else {
                let below = merge_by_bound(a, ys, compare);
                arith
            },
        }
    }

    pub fn sort_by_bound<T>(l: List<T>, compare: fn(T, T) -> Ordering) -> len(sort_by(l, compare)) == len(l)
        decreases len(l)
    {
        let half = len(l) / 2;
        if half == 0 {
            refl
        } else {
            let (front, back) = (take(l, half), drop(l, half));
            let sorted = (sort_by_bound(front, compare), sort_by_bound(back, compare));
            arith
        }
    }
}
