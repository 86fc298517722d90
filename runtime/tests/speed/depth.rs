//! Deep values and deep recursion on a small stack, with the optional passes and without.

const DEPTH: u64 = 300_000;

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

macro_rules! deep {
    ($name:ident: $($option:ident),*) => {
        mod $name {
            use std::hash::{BuildHasher, RandomState};

            use super::{DEPTH, on_a_small_stack};
            use crate::nat;

            datatt::datatt! {
                #![datatt($($option),*)]

                pub data Spine { Tip, Fork(Spine, Nat, Spine) }
                pub data Rose { Branch(List<Rose>) }

                pub fn grow(n: Nat) -> Spine { match n { 0 => Tip, m + 1 => Fork(grow(m), n, Tip) } }
                pub fn total(s: &Spine) -> Nat { match s { Tip => 0, Fork(l, n, r) => total(l) + n + total(r) } }
                pub fn nest(n: Nat) -> Rose { match n { 0 => Branch([]), m + 1 => Branch([nest(m)]) } }

                pub fn even(n: Nat) -> bool { match n { 0 => true, m + 1 => odd(m) } }
                pub fn odd(n: Nat) -> bool { match n { 0 => false, m + 1 => even(m) } }

                fn chain(n: Nat, f: fn(Nat) -> Nat) -> fn(Nat) -> Nat {
                    match n { 0 => f, m + 1 => chain(m, |x| f(x) + 1) }
                }
                pub fn closures(n: Nat) -> Nat { chain(n, |x| x)(0) }

                pub fn eliminated(n: Nat) -> Nat { Nat::elim(|_| Nat, || 0, |_, below| below() + 2, n) }
            }

            fn is_at_home<T: Clone + Eq + std::fmt::Debug + std::hash::Hash>(first: &T, second: &T) -> bool {
                let hasher = RandomState::new();
                first.clone() == *second
                    && hasher.hash_one(first) == hasher.hash_one(second)
                    && format!("{first:?}").len() > DEPTH as usize
            }

            #[test]
            fn recursion() {
                on_a_small_stack(|| {
                    assert_eq!(total(&grow(nat(DEPTH))), nat(DEPTH * (DEPTH + 1) / 2));
                    assert!(even(nat(DEPTH)) && !odd(nat(DEPTH)));
                    assert_eq!((closures(nat(DEPTH)), eliminated(nat(DEPTH))), (nat(DEPTH), nat(2 * DEPTH)));
                });
            }

            #[test]
            fn standard_traits() {
                on_a_small_stack(|| {
                    assert!(is_at_home(&grow(nat(DEPTH)), &grow(nat(DEPTH))));
                    assert!(is_at_home(&nest(nat(DEPTH)), &nest(nat(DEPTH))));
                });
            }
        }
    };
}

deep!(optimised: __check_passes);
deep!(plain: __check_passes, __no_optional_passes);

datatt::datatt! {
    #![datatt(__check_passes)]

    type Eight<T> = (T, T, T, T, T, T, T, T);
    struct Row { cells: Eight<Eight<u64>> }
    struct Page { rows: Eight<Eight<Row>> }

    fn eight<T>(x: T) -> Eight<T> { (x, x, x, x, x, x, x, x) }
    fn page(x: u64) -> Page { Page(eight(eight(Row(eight(eight(x)))))) }
    fn pages(n: Nat) -> Page { match n { 0 => page(0), m + 1 => page(pages(m).rows.7.7.cells.7.7 + 1) } }
    pub fn wide_frames(n: Nat) -> u64 { pages(n).rows.0.0.cells.0.0 }
}

#[test]
fn frames_may_be_larger_than_the_usual_margin() {
    on_a_small_stack(|| assert_eq!(wide_frames(crate::nat(200)), 200));
}

/// The address of a local of this function, which tells how deep the stack is.
#[inline(never)]
fn stack_address() -> u64 {
    let marker = 0u8;
    std::hint::black_box(&raw const marker).addr() as u64
}

datatt::datatt! {
    #![datatt(__check_passes)]

    extern fn here(seed: u64) -> u64 { std::hint::black_box(seed); stack_address() }

    pub fn ping(n: Nat) -> u64 { match n { 0 => here(0), m + 1 => pong(m) } }
    pub fn pong(n: Nat) -> u64 { match n { 0 => here(1), m + 1 => ping(m) } }
    pub fn under_operator(n: Nat) -> u64 { match n { 0 => here(2), m + 1 => (n as u64 & 0) + under_operator(m) } }

    fn cells(n: Nat) -> Stack<u64> { match n { 0 => [here(3)], m + 1 => Cons(0, cells(m)) } }
    pub fn under_constructor(n: Nat) -> u64 { cells(n).fold(0, |sum, x| sum + x) }

    fn elements(n: Nat) -> List<u64> { match n { 0 => [here(4)], m + 1 => Cons(0, elements(m)) } }
    pub fn under_cons(n: Nat) -> u64 { elements(n).fold(0, |sum, x| sum + x) }
}

#[test]
fn loops_take_no_frames() {
    for recursion in [ping, pong, under_operator, under_constructor, under_cons] {
        assert_eq!(recursion(crate::nat(10)), recursion(crate::nat(1_000)));
    }
}
