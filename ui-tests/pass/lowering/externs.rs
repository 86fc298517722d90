//! What the Rust code in a block can see.
use crate::nat;
use datatt::datatt;
use std::collections::VecDeque;
use std::rc::Rc;

const OFFSET: u32 = 100;

datatt! {
    extern type Queue<T> = VecDeque<T>;
    pub data Line<T> { Done, Front(T, Line<T>) }
    extern repr Line<A> as Queue<A> {
        Done as VecDeque::<A>::new(),
        Front(x, rest) as { let mut rest = rest; rest.push_front(x); rest },
        view(line) as { let mut line = line; match line.pop_front() { Some(x) => Front(x, line), None => Done } },
    }
    pub fn swapped<T>(line: Line<T>) -> Line<T> {
        match line { Front(a, Front(b, rest)) => Front(b, Front(a, rest)), _ => line }
    }

    extern fn shifted<n: Nat>(ghost unseen: Nat, x: u32, same: x == x, y: &u32) -> u32 { x + *y + OFFSET }
    pub fn run_time_only(x: u32) -> u32 { shifted::<0>(0, x, refl, 1) }

    data Answer { No, Yes(u32) }
    extern fn halved(x: u32) -> Answer { if x % 2 == 0 { Answer::Yes(x / 2) } else { Answer::No } }
    extern fn quartered(x: u32) -> Answer { match halved(x) { Answer::Yes(half) => halved(half), no => no } }
    pub fn quarter(x: u32) -> u32 { match quartered(x) { Yes(q) => q, No => 0 } }

    extern fn at_one(f: fn(n: u32, n < 3, n != 0) -> u32) -> fn(m: u32, m == m) -> u32 {
        Rc::new(move |m| f(1) + m)
    }
    pub fn without_proofs(x: u32) -> u32 { at_one(|n, _, _| n * 10)(x, refl) }

    data Code { Externs }
    data Externs { Constants(Code) }
    extern fn any_name() -> Externs { Externs::Constants(Code::Externs) }
    pub fn named_freely() -> bool { match any_name() { Constants(_) => true } }

    extern fn compose<A, B>(f: fn(A) -> B, g: fn(B) -> B) -> fn(A) -> B { Rc::new(move |a: A| g(f(a))) }
    extern fn with_three(f: fn(fn(u32) -> u32) -> fn() -> u32) -> u32 { f(Rc::new(|x| x + 3))() }
    pub fn closures(x: u32) -> u32 { compose(|y: u32| y + 1, |y| y * 2)(with_three(|add| || add(x))) }
}

datatt! {
    pub mod outer {
        pub mod inner {
            extern type Counter = std::cell::Cell<u32>;
            extern fn counter() -> Counter { std::cell::Cell::new(OFFSET) }
            extern fn read(c: &Counter) -> u32 { c.get() }
            pub fn from_a_module() -> u32 { read(counter()) }
        }
    }
}

#[test]
fn a_generic_type_has_an_extern_representation() {
    assert_eq!(swapped(VecDeque::from(['a', 'b', 'c'])), ['b', 'a', 'c']);
}

#[test]
fn a_body_sees_the_run_time_parameters_and_the_scope() {
    assert_eq!((run_time_only(5), outer::inner::from_a_module()), (106, 100));
}

#[test]
fn a_body_names_private_data_and_other_extern_functions() {
    assert_eq!((quarter(20), quarter(6), named_freely()), (5, 0, true));
}

#[test]
fn functions_cross_as_rc_at_any_order() {
    assert_eq!((closures(1), without_proofs(2)), (10, 12));
}

#[test]
fn a_block_stands_in_a_function_body() {
    #[derive(Clone)]
    struct Local(u32);
    fn local(x: u32) -> Local {
        Local(x + 1)
    }
    datatt! {
        extern type Held = Local;
        extern fn hold(x: u32) -> Held { local(x) }
        extern fn release(h: Held) -> u32 { h.0 }
        data Holder { Holds(Held) }
        pub fn round_trip(x: u32) -> u32 { match Holder::Holds(hold(x)) { Holds(h) => release(h) } }
    }
    datatt! {
        pub data Top { Up(Nat) }
        pub mod first { use super::*; pub struct Wrapped { top: Top } }
        pub mod second {
            use super::{first::*, Top};
            extern fn one() -> Nat { local(0).0.into() }
            pub fn wrap() -> Wrapped { Wrapped(Up(one())) }
        }
    }
    assert_eq!(round_trip(1), 2);
    assert_eq!(second::wrap(), first::Wrapped { top: Top::Up(nat(1)) });
}
