//! What `Bytes` and `Str` have in common beyond being sequences, because their elements can be compared.

/// A [`sequence`](super::sequence::sequence) of elements that have `eq`, `cmp` and their lemmas.
macro_rules! string_like {
    (
        imports $imports:tt
        $(#[$doc:meta])*
        mod $module:ident for $Sequence:ty, of $Element:ty;
        $($items:tt)*
    ) => {
        crate::prelude::sequence::sequence! {
            imports $imports
            $(#[$doc])*
            mod $module for $Sequence, of $Element, mapped to $Sequence, of $Element;
            $($items)*

            pub fn eq(a: &$Sequence, b: &$Sequence) -> bool {
                match (a, b) {
                    (Nil, Nil) => true,
                    (Cons(x, xs), Cons(y, ys)) => x == y && eq(xs, ys),
                    _ => false,
                }
            }
            extern repr fn eq(a, b) as a == b;

            pub fn cmp(a: &$Sequence, b: &$Sequence) -> Ordering {
                match (a, b) {
                    (Nil, Nil) => Equal,
                    (Nil, Cons(_, _)) => Less,
                    (Cons(_, _), Nil) => Greater,
                    (Cons(x, xs), Cons(y, ys)) => if x == y { cmp(xs, ys) } else { x.cmp(y) },
                }
            }
            extern repr fn cmp(a, b) as Ord::cmp(a, b);

            pub fn lt(a: $Sequence, b: $Sequence) -> bool { cmp(a, b).is_lt() }
            pub fn le(a: $Sequence, b: $Sequence) -> bool { cmp(a, b).is_le() }

            /// `a + b`.
            pub fn add(a: $Sequence, b: $Sequence) -> $Sequence { append(a, b) }

            pub fn contains(l: $Sequence, wanted: $Element) -> bool { any(l, |x| x == wanted) }
            pub fn starts_with(l: &$Sequence, prefix: &$Sequence) -> bool { take(l, len(prefix)) == prefix }
            pub fn ends_with(l: &$Sequence, suffix: &$Sequence) -> bool { drop(l, len(l) - len(suffix)) == suffix }
            extern repr fn starts_with(l, prefix) as l.starts_with(&prefix[..]);
            extern repr fn ends_with(l, suffix) as l.ends_with(&suffix[..]);

            pub fn strip_prefix(l: $Sequence, prefix: $Sequence) -> Option<$Sequence> {
                if starts_with(l, prefix) { Some(drop(l, len(prefix))) } else { None }
            }

            /// What comes before and after the first separator.
            pub fn split_once(l: $Sequence, separator: $Element) -> Option<($Sequence, $Sequence)> {
                position(l, |x| x == separator).map(|i| (take(l, i), drop(l, i + 1)))
            }

            /// The pieces between separators, which share the elements of `l`.
            pub fn split(l: $Sequence, separator: $Element) -> List<$Sequence> { split_from(l, separator, l, 0) }

            /// `piece` begins `seen` elements before `l`.
            fn split_from(l: $Sequence, separator: $Element, piece: $Sequence, seen: Nat) -> List<$Sequence> {
                match l {
                    Nil => [piece],
                    Cons(x, rest) => if x == separator {
                        Cons(take(piece, seen), split_from(rest, separator, rest, 0))
                    } else {
                        split_from(rest, separator, piece, seen + 1)
                    },
                }
            }

            /// The pieces with a separator between each two.
            pub fn intersperse(separator: $Sequence, pieces: List<$Sequence>) -> $Sequence {
                match pieces {
                    Nil => Nil,
                    Cons(head, rest) => rest.fold(head, |joined, piece| append(append(joined, separator), piece)),
                }
            }

            pub fn to_list(l: $Sequence) -> List<$Element> {
                match l { Nil => Nil, Cons(x, rest) => Cons(x, to_list(rest)) }
            }

            pub fn from_list(l: List<$Element>) -> $Sequence {
                match l { Nil => Nil, Cons(x, rest) => Cons(x, from_list(rest)) }
            }

            pub fn zip(a: $Sequence, b: $Sequence) -> List<($Element, $Element)> { to_list(a).zip(to_list(b)) }

            pub fn sort_by(l: $Sequence, compare: fn($Element, $Element) -> Ordering) -> $Sequence {
                from_list(to_list(l).sort_by(compare))
            }

            pub fn to_list_bound(l: $Sequence) -> to_list(l).len() == len(l) {
                match l { Nil => refl, Cons(_, rest) => cong(Nat::Succ, to_list_bound(rest)) }
            }

            pub fn from_list_bound(l: List<$Element>) -> len(from_list(l)) == l.len() {
                match l { Nil => refl, Cons(_, rest) => cong(Nat::Succ, from_list_bound(rest)) }
            }

            pub fn eq_complete(a: $Sequence, b: $Sequence, same: a == b) -> eq(a, b) {
                match (same, a) {
                    (refl, Nil) => refl,
                    (refl, Cons(x, rest)) => match x.eq_complete(x, refl) { refl => eq_complete(rest, rest, refl) },
                }
            }

            pub fn eq_sound(a: $Sequence, b: $Sequence, ghost equal: eq(a, b)) -> a == b {
                match (a, b) {
                    (Nil, Nil) => refl,
                    (Nil, Cons(_, _)) | (Cons(_, _), Nil) => match equal {},
                    (Cons(x, xs), Cons(y, ys)) => match heads: x.eq(y) {
                        true => match (eq_sound(xs, ys, equal), x.eq_sound(y, heads)) { (refl, refl) => refl },
                        false => match equal {},
                    },
                }
            }

            pub fn dec_eq(a: $Sequence, b: $Sequence) -> Dec<a == b> { if same: a == b { Yes(same) } else { No(same) } }
        }
    };
}

pub(super) use string_like;
