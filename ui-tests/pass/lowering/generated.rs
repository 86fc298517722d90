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
fn erased_data_is_not_tested_and_unreached_functions_are_not_emitted() {
    assert_eq!(erased::run(3), 3);
    assert_absent(&erased::CODE, &["Side", "match", "if ", "unreached", "add"]);
}
