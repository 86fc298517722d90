//! A generic extern type meets a type that only the running program knows.
use std::collections::VecDeque;

macro_rules! block {
    ($($options:tt)*) => {
        datatt::datatt! {
            $($options)*

            extern type Row<T> = Vec<T>;
            extern fn single<T>(x: T) -> Row<T> { vec![x] }
            extern fn joined<T>(a: Row<T>, b: Row<T>) -> Row<T> { [a, b].concat() }
            extern fn listed<T>(row: Row<T>) -> List<T> { row.into() }
            extern fn bytes(row: Row<u8>) -> Nat { row.len().into() }

            extern type Ring<T> = VecDeque<T>;
            data Queue<T> { Nil, Cons(T, Queue<T>) }
            extern repr Queue<T> as Ring<T> {
                Nil as VecDeque::new(),
                Cons(x, rest) as { let mut ring = rest; ring.push_front(x); ring },
                view(ring) as { let mut rest = ring; match rest.pop_front() { None => Nil, Some(x) => Cons(x, rest) } },
            }

            struct Rows<T> { first: Row<T>, more: fn() -> Row<Row<T>> }
            data Hidden { Hide<A>(Rows<A>, Queue<A>, fn(A) -> Nat) }

            fn rows<T>(x: T, y: T) -> Rows<T> { Rows(joined(single(x), single(y)), || single(single(y))) }
            fn pick(b: bool) -> Hidden {
                if b { Hide(rows(b, !b), [b], |x| x as Nat) } else { Hide::<Nat>(rows(10, 20), [300, 4000], |n| n) }
            }
            fn total<T>(queue: Queue<T>, size: fn(T) -> Nat) -> Nat {
                match queue { Nil => 0, Cons(x, rest) => size(x) + total(rest, size) }
            }
            fn look(times: Nat, hidden: Hidden) -> Nat {
                match (times, hidden) {
                    (0, Hide(rows, queue, size)) => {
                        let all = listed((rows.more)()).fold(rows.first, joined);
                        listed(all).map(size).sum() + total(queue, size)
                    }
                    (t + 1, _) => look(t, hidden),
                }
            }

            pub fn run(times: Nat, b: bool) -> Nat { look(times, pick(b)) + bytes(single(7)) }
        }
    };
}

block!();

mod threaded {
    use super::VecDeque;
    block!(#![datatt(thread_safe)]);
}

#[test]
fn they_are_made_with_dynamic_arguments_from_the_start() {
    for run in [run, threaded::run] {
        assert_eq!([true, false].map(|b| run(crate::nat(3), b)), [3, 4351].map(crate::nat));
    }
}
