//! The generated tests pass for true postulates and fail for false ones. Every test here is a generated one.

/// Each of these is false, and its test must say so.
mod faults {
    use datatt::{BigUint, datatt};
    use std::collections::VecDeque;

    datatt! {
        fn minus(a: Nat, b: Nat) -> Nat { match (a, b) { (x + 1, y + 1) => minus(x, y), _ => a } }
        #[should_panic(expected = "definition = 0, Rust = 1\n    a = 0\n    b = 1")]
        extern repr fn minus(a, b) as if a < b { b - a } else { a - b };

        fn divide(a: Nat, b: Nat) -> Nat { a / b }
        #[should_panic(expected = "it panics (attempt to divide by zero)")]
        extern repr fn divide(a, b) as a / b;

        data Count { Nought, Next(Count) }
        #[should_panic(expected = "18446744073709551615")]
        extern repr Count as u64 {
            Nought as 0,
            Next(n) as n.wrapping_add(1),
            view(n) as if n == 0 { Nought } else { Next(n - 1) },
        }

        fn fold_right<T, A>(l: List<T>, last: A, step: fn(T, A) -> A) -> A {
            match l { [] => last, [x, ..rest] => step(x, fold_right(rest, last, step)) }
        }
        #[should_panic(expected = "`extern repr fn fold_right` is false")]
        extern repr fn fold_right(l, last, step) as l.into_iter().fold(last, |sum, x| step(x, sum));

        fn sum(a: Nat, b: Nat) -> Nat { match b { 0 => a, c + 1 => sum(a, c) + 1 } }
        #[should_panic(expected = "`extern repr fn sum` is false")]
        extern repr fn sum(a, b) as BigUint::from(u128::try_from(a + b).unwrap_or(u128::MAX));

        data Bit { Low, High }
        #[should_panic(expected = "in its clause `view`, is false")]
        extern repr Bit as u8 { Low as 0, High as 1, view(n) as if n == 0 { Low } else { High } }

        extern type Deque<T> = VecDeque<T>;
        data Queue<T> { Bare, Front(T, Queue<T>) }
        #[should_panic(expected = "`extern repr Queue`")]
        extern repr Queue<T> as Deque<T> {
            Bare as VecDeque::new(),
            Front(x, rest) as { let mut rest = rest; rest.push_back(x); rest },
            view(q) as { let mut q = q; match q.pop_front() { None => Bare, Some(x) => Front(x, q) } },
        }

        #[should_panic(expected = "expected `a - b + b == a`")]
        axiom cancels(a: Nat, b: Nat) -> a - b + b == a;

        #[should_panic(expected = "`axiom mirrored` is false")]
        axiom mirrored<T, n: Nat>(v: Vect<T, n + 2>) -> v.to_list().reverse() == v.to_list();

        #[should_panic(expected = "expected `d < 10`")]
        extern fn last_digit(n: u8) -> { d: u8 | d < 10 } { n % 11 }
    }
}

mod truths {
    use datatt::{BigUint, datatt};

    /// It has no trait but `Clone`, so the tests build and compare it through its constructors and its view.
    #[derive(Clone)]
    struct Notches(Vec<()>);

    datatt! {
        extern type Stick = Notches;
        data Tally { Blank, Notch(Tally) }
        extern repr Tally as Stick {
            Blank as Notches(Vec::new()),
            Notch(rest) as { let mut rest = rest; rest.0.push(()); rest },
            view(s) as { let mut s = s; if s.0.pop().is_some() { Notch(s) } else { Blank } },
        }

        fn fold_right<T, A>(l: List<T>, last: A, step: fn(T, A) -> A) -> A {
            match l { [] => last, [x, ..rest] => step(x, fold_right(rest, last, step)) }
        }
        extern repr fn fold_right(l, last, step) as l.into_iter().rev().fold(last, |sum, x| step(x, sum));

        // This must not be tried on a number of 64 bits.
        fn factorial(n: Nat) -> Nat { match n { 0 => 1, m + 1 => n * factorial(m) } }
        extern repr fn factorial(n) as (1..=u64::try_from(n).unwrap()).map(BigUint::from).product();

        data Tree { Leaf, Node(Tree, u8, Tree) }
        fn mirror(t: Tree) -> Tree { match t { Leaf => Leaf, Node(l, x, r) => Node(mirror(r), x, mirror(l)) } }
        axiom mirror_twice(t: Tree) -> mirror(mirror(t)) == t;
        axiom cancels(a: Nat, b: Nat, ghost fits: b <= a) -> a - b + b == a;
        axiom commutes<a: Nat, b: Nat>() -> a + b == b + a;
    }
}

/// It is false, so its test would fail if it were not ignored as one that cannot be run.
mod untested {
    datatt::datatt! {
        axiom all_alike(f: fn(Nat) -> Nat, g: fn(Nat) -> Nat) -> f == g;
    }
}
