//! `Stack`, a linked list.

super::sequence::sequence! {
    imports { use crate::prelude::list::list::*; }

    /// Linked lists.
    mod stack<T> for Stack<T>, of T, mapped<U> to Stack<U>, of U;

    /// A linked list: `Cons` takes O(1) however many others share the tail.
    pub data Stack<T> { Nil, Cons(T, Stack<T>) }

    fn reverse_in_one_pass<T>(l: Stack<T>) -> Stack<T> { reverse_onto(l, Nil) }
    repr fn reverse as reverse_in_one_pass by reverse_onto_nil;

    pub fn to_list<T>(l: Stack<T>) -> List<T> { match l { Nil => Nil, Cons(x, rest) => Cons(x, to_list(rest)) } }
    pub fn to_stack<T>(l: List<T>) -> Stack<T> { match l { Nil => Nil, Cons(x, rest) => Cons(x, to_stack(rest)) } }

    pub fn zip<T, U>(a: Stack<T>, b: Stack<U>) -> Stack<(T, U)> { to_stack(to_list(a).zip(to_list(b))) }

    pub fn sort_by<T>(l: Stack<T>, compare: fn(T, T) -> Ordering) -> Stack<T> {
        to_stack(to_list(l).sort_by(compare))
    }

    pub fn to_list_bound<T>(l: Stack<T>) -> to_list(l).len() == len(l) {
        match l { Nil => refl, Cons(_, rest) => cong(Nat::Succ, to_list_bound(rest)) }
    }

    pub fn to_stack_bound<T>(l: List<T>) -> len(to_stack(l)) == l.len() {
        match l { Nil => refl, Cons(_, rest) => cong(Nat::Succ, to_stack_bound(rest)) }
    }
}
