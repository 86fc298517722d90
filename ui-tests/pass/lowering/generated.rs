//! The generated Rust is read: a represented type leaves no constructor, index, proof or thunk behind.
use crate::nat;
use datatt::{BigUint, datatt};

/// The program is expanded with the optional passes and without, as the guarantee does not rest on them.
macro_rules! expansions {
    ($($name:ident { $($item:tt)* })*) => {$(
        mod $name {
            use super::*;
            datatt! { #![datatt(show_as = OPTIMISED)] $($item)* }
            pub const CODE: [&str; 2] = [OPTIMISED, plain::CODE];

            mod plain {
                use super::*;
                datatt! { #![datatt(show_as = PLAIN, __no_optional_passes)] $($item)* }
                pub const CODE: &str = PLAIN;
            }
        }
    )*};
}

expansions! {
    vectors {
        data Chain<T> { End, Link(T, Chain<T>) }
        fn size<T>(c: Chain<T>) -> Nat { match c { End => 0, Link(_, rest) => size(rest) + 1 } }

        data Vector<T, n: Nat> { Bare -> Vector<T, 0>, Prepend(T, Vector<T, n>) -> Vector<T, n + 1> }
        repr Vector<T, n> as { c: Chain<T> | size(c) == n } {
            Bare as (Chain::End, refl),
            Prepend(x, xs) as (Chain::Link(x, xs.0), cong(Nat::Succ, xs.1)),
            elim(P, bare, prepend, v) as match v {
                (Chain::End, refl) => bare(),
                (Chain::Link(x, c), refl) => prepend(x, (c, refl), || elim(P, bare, prepend, (c, refl))),
            },
        }

        fn append<T, n: Nat, m: Nat>(a: Vector<T, n>, b: Vector<T, m>) -> Vector<T, m + n> {
            match a { Bare => b, Prepend(x, rest) => Prepend(x, append(rest, b)) }
        }
        fn parity<n: Nat>(v: Vector<bool, n>) -> bool {
            match v { Bare => false, Prepend(x, rest) => if parity(rest) { !x } else { x } }
        }
        pub fn run(x: bool) -> bool {
            let v: Vector<bool, 2> = Prepend(x, Prepend(true, Bare));
            parity(append(append(v, v), v))
        }
    }

    counts {
        extern type Big = BigUint;
        data Count { Nought, Next(Count) }
        extern repr Count as Big {
            Nought as BigUint::ZERO,
            Next(n) as n + 1u32,
            view(n) as if n == BigUint::ZERO { Nought } else { Next(n - 1u32) },
        }
        pub fn half(n: Count) -> Count { match n { Next(Next(m)) => Next(half(m)), _ => Nought } }
    }

    naturals {
        pub fn half(n: Nat) -> Nat { match n { Succ(Succ(m)) => Succ(half(m)), _ => Zero } }
    }

    erased {
        data Side<left: bool> { Left -> Side<true>, Right -> Side<false> }
        fn only_left(ghost side: Side<true>, x: u8) -> u8 { match side { Left => x } }
        fn unreached(x: u8) -> u8 { x + 99 }
        pub fn run(x: u8) -> u8 { only_left(Left, x) }
    }

    nested_patterns {
        data Tree { Tip, Fork(Tree, Tree) }
        data Mirrored { Bud, Split(Mirrored, Mirrored) }
        repr Mirrored as Tree {
            Bud as Tip,
            Split(l, r) as Fork(r, l),
            elim(P, bud, split, t) as match t {
                Tip => bud(),
                Fork(r, l) => split(l, r, || elim(P, bud, split, l), || elim(P, bud, split, r)),
            },
        }

        fn full(n: Nat) -> Mirrored { match n { 0 => Bud, m + 1 => Split(full(m), full(m)) } }
        fn size(t: Mirrored) -> Nat { match t { Bud => 0, Split(l, r) => size(l) + size(r) + 1 } }
        fn comb(t: Mirrored, onto: Mirrored) -> Mirrored {
            match t { Bud => onto, Split(Bud, Bud) => Split(t, onto), Split(l, r) => comb(l, comb(r, onto)) }
        }
        pub fn run(n: Nat) -> Nat { size(comb(full(n), Bud)) }
    }

    wrappers {
        pub fn wrap(n: Nat, f: fn(Nat) -> Nat) -> Nat {
            match (n, n % 4) {
                (0, _) => f(0),
                (m + 1, 0) => wrap(m, |x| f(x) + 1),
                (m + 1, 1) => wrap(m, |x| f(x) * 2),
                (m + 1, 2) => wrap(m, |x| f(x + 3)),
                (m + 1, _) => wrap(m, |x| f(x * 4)),
            }
        }
    }
}

fn assert_absent(code: &[&str], words: &[&str]) {
    for code in code {
        for word in words {
            assert!(!code.contains(word), "`{word}` is in:\n{code}");
        }
    }
}

/// The compiled function that is named after `name`, without the numbers in its names.
fn routine(code: &str, name: &str) -> String {
    let start = code.lines().skip_while(|line| !(line.contains("fn f") && line.contains(&format!("_{name}("))));
    let lines: Vec<&str> = start.take_while(|line| *line != "        }").collect();
    assert!(!lines.is_empty(), "`{name}` is not in:\n{code}");
    lines.join("\n").replace(|character: char| character.is_ascii_digit(), "")
}

#[test]
fn a_represented_type_leaves_nothing_of_itself() {
    assert!(vectors::run(false) && !vectors::run(true));
    assert!(vectors::CODE.iter().all(|code| code.contains("Link")));
    // Without the optional passes, a constructor's operation is still a function with its name.
    assert_absent(&vectors::CODE[..1], &["Bare", "Prepend"]);
    let (constructors, index) = (["Vector", "::Bare", "::Prepend"], ["BigUint", "Number", "_size"]);
    assert_absent(&vectors::CODE, &[constructors, index, ["refl", "cong", "()>"]].concat());
    assert_absent(&vectors::CODE, &["Closure", "Rc", "dyn ", "Dynamic"]);
}

#[test]
fn a_type_represented_like_nat_gets_the_code_of_nat() {
    assert_eq!((counts::half(nat(9)), naturals::half(nat(9))), (nat(4), nat(4)));
    for (counts, naturals) in counts::CODE.iter().zip(naturals::CODE) {
        assert_eq!(routine(counts, "half"), routine(naturals, "half"));
    }
}

#[test]
fn recursion_is_not_unrolled_through_its_own_closures() {
    assert_eq!((nested_patterns::run(nat(3)), wrappers::wrap(nat(4), |x| x)), (nat(8), nat(26)));
    assert_absent(&nested_patterns::CODE, &["_elim", "Closure"]);
    for [optimised, plain] in [nested_patterns::CODE, wrappers::CODE] {
        assert!(optimised.len() < 2 * plain.len(), "{optimised}");
    }
}

#[test]
fn erased_data_is_not_tested_and_unreached_functions_are_not_emitted() {
    assert_eq!(erased::run(3), 3);
    assert_absent(&erased::CODE, &["Side", "match", "if ", "unreached", "add"]);
}
