//! The functions and lemmas that `List`, `Stack`, `Bytes` and `Str` have in common.

/// A prelude block with a module for a type whose constructors are `Nil` and `Cons`.
///
/// `map` may change the element type to `$Image` where the sequence is generic.
macro_rules! sequence {
    (
        imports { $($imports:tt)* }
        $(#[$doc:meta])*
        mod $module:ident $(<$T:ident>)? for $Sequence:ty, of $Element:ty,
            mapped $(<$U:ident>)? to $Mapped:ty, of $Image:ty;
        $($items:tt)*
    ) => {
        datatt_macros::prelude! {
            $($imports)*

            $(#[$doc])*
            pub mod $module {
                pub fn len$(<$T>)?(l: &$Sequence) -> Nat { match l { Nil => 0, Cons(_, rest) => len(rest) + 1 } }
                pub fn is_empty$(<$T>)?(l: &$Sequence) -> bool { match l { Nil => true, Cons(_, _) => false } }

                pub fn first$(<$T>)?(l: $Sequence) -> Option<$Element> {
                    match l { Nil => None, Cons(x, _) => Some(x) }
                }

                pub fn split_first$(<$T>)?(l: $Sequence) -> Option<($Element, $Sequence)> {
                    match l { Nil => None, Cons(x, rest) => Some((x, rest)) }
                }

                pub fn get$(<$T>)?(l: $Sequence, i: Nat) -> Option<$Element> { first(drop(l, i)) }
                pub fn last$(<$T>)?(l: $Sequence) -> Option<$Element> { get(l, len(l) - 1) }

                /// `l[i]`.
                pub fn index$(<$T>)?(l: &$Sequence, i: Nat, ghost inside: i < len(l)) -> $Element {
                    match (l, i, inside) {
                        (Cons(x, _), 0, refl) => x,
                        (Cons(_, rest), j + 1, refl) => index(rest, j, refl),
                    }
                }

                /// The first `n` elements, or all if there are fewer.
                pub fn take$(<$T>)?(l: $Sequence, n: Nat) -> $Sequence {
                    match (n, l) { (m + 1, Cons(x, rest)) => Cons(x, take(rest, m)), _ => Nil }
                }

                /// What `take` leaves.
                pub fn drop$(<$T>)?(l: $Sequence, n: Nat) -> $Sequence {
                    match (n, l) { (0, _) => l, (_ + 1, Nil) => Nil, (m + 1, Cons(_, rest)) => drop(rest, m) }
                }

                pub fn skip$(<$T>)?(l: $Sequence, n: Nat) -> $Sequence { drop(l, n) }
                pub fn split_at$(<$T>)?(l: $Sequence, n: Nat) -> ($Sequence, $Sequence) { (take(l, n), drop(l, n)) }
                pub fn slice$(<$T>)?(l: $Sequence, start: Nat, end: Nat) -> $Sequence { drop(take(l, end), start) }

                pub fn append$(<$T>)?(a: $Sequence, b: $Sequence) -> $Sequence {
                    match a { Nil => b, Cons(x, rest) => Cons(x, append(rest, b)) }
                }

                /// Adds an element at the back.
                pub fn push$(<$T>)?(l: $Sequence, x: $Element) -> $Sequence { append(l, [x]) }

                pub fn repeat$(<$T>)?(x: $Element, n: Nat) -> $Sequence {
                    match n { 0 => Nil, m + 1 => Cons(x, repeat(x, m)) }
                }

                pub fn reverse$(<$T>)?(l: $Sequence) -> $Sequence {
                    match l { Nil => Nil, Cons(x, rest) => push(reverse(rest), x) }
                }

                /// `l.reverse().append(onto)`, in one pass.
                pub fn reverse_onto$(<$T>)?(l: $Sequence, onto: $Sequence) -> $Sequence {
                    match l { Nil => onto, Cons(x, rest) => reverse_onto(rest, Cons(x, onto)) }
                }

                pub fn map$(<$T, $U>)?(l: $Sequence, f: fn($Element) -> $Image) -> $Mapped {
                    match l { Nil => Nil, Cons(x, rest) => Cons(f(x), map(rest, f)) }
                }

                pub fn filter$(<$T>)?(l: $Sequence, keep: fn($Element) -> bool) -> $Sequence {
                    match l {
                        Nil => Nil,
                        Cons(x, rest) => if keep(x) { Cons(x, filter(rest, keep)) } else { filter(rest, keep) },
                    }
                }

                pub fn fold<$($T,)? A>(l: $Sequence, initial: A, step: fn(A, $Element) -> A) -> A {
                    match l { Nil => initial, Cons(x, rest) => fold(rest, step(initial, x), step) }
                }

                /// Folds from the back.
                pub fn rfold<$($T,)? A>(l: $Sequence, initial: A, step: fn(A, $Element) -> A) -> A {
                    match l { Nil => initial, Cons(x, rest) => step(rfold(rest, initial, step), x) }
                }

                pub fn any$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> bool {
                    match l { Nil => false, Cons(x, rest) => test(x) || any(rest, test) }
                }

                pub fn all$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> bool {
                    match l { Nil => true, Cons(x, rest) => test(x) && all(rest, test) }
                }

                pub fn find$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> Option<$Element> {
                    match l { Nil => None, Cons(x, rest) => if test(x) { Some(x) } else { find(rest, test) } }
                }

                pub fn position$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> Option<Nat> {
                    let i = count_while(l, |x| !test(x));
                    if is_empty(drop(l, i)) { None } else { Some(i) }
                }

                /// How many elements at the front pass the test.
                pub fn count_while$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> Nat {
                    match l { Nil => 0, Cons(x, rest) => if test(x) { count_while(rest, test) + 1 } else { 0 } }
                }

                pub fn take_while$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> $Sequence {
                    take(l, count_while(l, test))
                }

                pub fn skip_while$(<$T>)?(l: $Sequence, test: fn($Element) -> bool) -> $Sequence {
                    drop(l, count_while(l, test))
                }

                pub fn append_nil$(<$T>)?(l: $Sequence) -> append(l, Nil) == l {
                    match l { Nil => refl, Cons(_, rest) => match append_nil(rest) { refl => refl } }
                }

                pub fn append_assoc$(<$T>)?(a: $Sequence, b: $Sequence, c: $Sequence)
                    -> append(append(a, b), c) == append(a, append(b, c))
                {
                    match a { Nil => refl, Cons(_, rest) => match append_assoc(rest, b, c) { refl => refl } }
                }

                pub fn append_take_drop$(<$T>)?(l: $Sequence, n: Nat) -> append(take(l, n), drop(l, n)) == l {
                    match (n, l) {
                        (0, _) | (_ + 1, Nil) => refl,
                        (m + 1, Cons(_, rest)) => match append_take_drop(rest, m) { refl => refl },
                    }
                }

                pub fn get_index$(<$T>)?(l: $Sequence, i: Nat, ghost inside: i < len(l))
                    -> get(l, i) == Some(index(l, i, inside))
                {
                    match (l, i, inside) {
                        (Cons(_, _), 0, refl) => refl,
                        (Cons(_, rest), j + 1, refl) => get_index(rest, j, refl),
                    }
                }

                pub fn take_len$(<$T>)?(l: $Sequence) -> take(l, len(l)) == l {
                    match l { Nil => refl, Cons(_, rest) => match take_len(rest) { refl => refl } }
                }

                pub fn take_append$(<$T>)?(a: $Sequence, b: $Sequence) -> take(append(a, b), len(a)) == a {
                    match a { Nil => refl, Cons(_, rest) => match take_append(rest, b) { refl => refl } }
                }

                pub fn drop_append$(<$T>)?(a: $Sequence, b: $Sequence) -> drop(append(a, b), len(a)) == b {
                    match a { Nil => refl, Cons(_, rest) => drop_append(rest, b) }
                }

                pub fn reverse_append$(<$T>)?(a: $Sequence, b: $Sequence)
                    -> reverse(append(a, b)) == append(reverse(b), reverse(a))
                {
                    match a {
                        Nil => sym(append_nil(reverse(b))),
                        Cons(x, rest) => match reverse_append(rest, b) {
                            refl => append_assoc(reverse(b), reverse(rest), [x]),
                        },
                    }
                }

                pub fn reverse_reverse$(<$T>)?(l: $Sequence) -> reverse(reverse(l)) == l {
                    match l {
                        Nil => refl,
                        Cons(x, rest) => match reverse_reverse(rest) { refl => reverse_append(reverse(rest), [x]) },
                    }
                }

                pub fn reverse_onto_append$(<$T>)?(l: $Sequence, onto: $Sequence)
                    -> append(reverse(l), onto) == reverse_onto(l, onto)
                {
                    match l {
                        Nil => refl,
                        Cons(x, rest) => {
                            trans(append_assoc(reverse(rest), [x], onto), reverse_onto_append(rest, Cons(x, onto)))
                        }
                    }
                }

                pub fn reverse_onto_nil$(<$T>)?(l: $Sequence) -> reverse(l) == reverse_onto(l, Nil) {
                    trans(sym(append_nil(reverse(l))), reverse_onto_append(l, Nil))
                }

                pub fn map_append$(<$T, $U>)?(a: $Sequence, b: $Sequence, f: fn($Element) -> $Image)
                    -> map(append(a, b), f) == append(map(a, f), map(b, f))
                {
                    match a { Nil => refl, Cons(_, rest) => match map_append(rest, b, f) { refl => refl } }
                }

                pub fn fold_append<$($T,)? A>(a: $Sequence, b: $Sequence, initial: A, step: fn(A, $Element) -> A)
                    -> fold(append(a, b), initial, step) == fold(b, fold(a, initial, step), step)
                {
                    match a { Nil => refl, Cons(x, rest) => fold_append(rest, b, step(initial, x), step) }
                }

                // `arith` knows the lemma `f_bound` of each call of `f` that it meets.

                pub fn append_bound$(<$T>)?(a: $Sequence, b: $Sequence) -> len(append(a, b)) == len(a) + len(b) {
                    match a { Nil => arith, Cons(_, rest) => { let below = append_bound(rest, b); arith } }
                }

                pub fn is_empty_bound$(<$T>)?(l: $Sequence) -> is_empty(l) == len(l).eq(0) {
                    match l { Nil | Cons(_, _) => refl }
                }

                pub fn take_bound$(<$T>)?(l: $Sequence, n: Nat) -> len(take(l, n)) == n.min(len(l)) {
                    match (n, l) {
                        (0, _) | (_ + 1, Nil) => arith,
                        (m + 1, Cons(_, rest)) => { let below = take_bound(rest, m); arith }
                    }
                }

                pub fn drop_bound$(<$T>)?(l: $Sequence, n: Nat) -> len(drop(l, n)) == len(l) - n {
                    match (n, l) {
                        (0, _) | (_ + 1, Nil) => arith,
                        (m + 1, Cons(_, rest)) => drop_bound(rest, m),
                    }
                }

                pub fn repeat_bound$(<$T>)?(x: $Element, n: Nat) -> len(repeat(x, n)) == n {
                    match n { 0 => refl, m + 1 => cong(Nat::Succ, repeat_bound(x, m)) }
                }

                pub fn reverse_bound$(<$T>)?(l: $Sequence) -> len(reverse(l)) == len(l) {
                    match l { Nil => refl, Cons(_, rest) => { let below = reverse_bound(rest); arith } }
                }

                pub fn map_bound$(<$T, $U>)?(l: $Sequence, f: fn($Element) -> $Image) -> len(map(l, f)) == len(l) {
                    match l { Nil => refl, Cons(_, rest) => cong(Nat::Succ, map_bound(rest, f)) }
                }

                pub fn filter_bound$(<$T>)?(l: $Sequence, keep: fn($Element) -> bool)
                    -> len(filter(l, keep)) <= len(l)
                {
                    match l {
                        Nil => refl,
                        Cons(x, rest) => { let below = filter_bound(rest, keep); if keep(x) { below } else { arith } }
                    }
                }

                pub fn count_while_bound$(<$T>)?(l: $Sequence, test: fn($Element) -> bool)
                    -> count_while(l, test) <= len(l)
                {
                    match l {
                        Nil => refl,
                        Cons(x, rest) => if test(x) { count_while_bound(rest, test) } else { refl },
                    }
                }

                $($items)*
            }
        }
    };
}

pub(super) use sequence;
