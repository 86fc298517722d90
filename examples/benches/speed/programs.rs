//! The workloads in datatt, written once and compiled over the prelude's types and over types with no `repr`.

/// Defines the programs over the `Nat`, `List`, `SnocList` and `Vect` that `$types` brings into scope. The constants
/// are parameters because a number in unary takes a node for each unit.
macro_rules! programs {
    (
        types { $($types:tt)* }
        prime = $prime:tt, rounds = $rounds:tt, depth = $depth:tt,
        multiplier = $multiplier:tt, increment = $increment:tt, modulus = $modulus:tt,
    ) => {
        // Small numbers in a tight loop: the sum of the proper divisors of every number up to the size.
        datatt::datatt! {
            $($types)*

            fn of_one(n: Nat, i: Nat, acc: Nat) -> Nat {
                match i {
                    0 => acc,
                    j + 1 => of_one(n, j, if n % i == 0 { acc + i } else { acc }),
                }
            }

            fn total(n: Nat, acc: Nat) -> Nat {
                match n {
                    0 => acc,
                    m + 1 => total(m, acc + of_one(n, n / 2, 0)),
                }
            }

            pub fn divisors(n: Nat) -> Nat { total(n, 0) }
        }

        // Large numbers: additions that should happen in place.
        datatt::datatt! {
            $($types)*

            fn step(n: Nat, a: Nat, b: Nat) -> Nat {
                match n {
                    0 => a,
                    m + 1 => step(m, b, a + b),
                }
            }

            pub fn fibonacci(n: Nat) -> Nat { step(n, 0, 1) % $prime }
        }

        // Structural recursion over length-indexed vectors, none of it in tail position.
        datatt::datatt! {
            $($types)*

            fn count(n: Nat, start: Nat) -> Vect<Nat, n> {
                match n {
                    0 => Nil,
                    m + 1 => Cons(start, count(m, start + 1)),
                }
            }

            fn scale<n: Nat>(k: Nat, v: Vect<Nat, n>) -> Vect<Nat, n> {
                match v {
                    Nil => Nil,
                    Cons(x, rest) => Cons(k * x, scale(k, rest)),
                }
            }

            fn dot<n: Nat>(a: Vect<Nat, n>, b: Vect<Nat, n>) -> Nat {
                match (a, b) {
                    (Nil, Nil) => 0,
                    (Cons(x, xs), Cons(y, ys)) => x * y + dot(xs, ys),
                }
            }

            fn rounds(r: Nat, n: Nat, acc: Nat) -> Nat {
                match r {
                    0 => acc,
                    q + 1 => {
                        let v = count(n, r);
                        rounds(q, n, acc + dot(v, scale(r, v)))
                    }
                }
            }

            pub fn vectors(n: Nat) -> Nat { rounds($rounds, n, 0) }
        }

        // A search tree in the default representation: inserts that should reuse unshared nodes.
        datatt::datatt! {
            $($types)*

            data Tree { Leaf, Node(Tree, Nat, Tree) }

            fn insert(t: Tree, key: Nat) -> Tree {
                match t {
                    Leaf => Node(Leaf, key, Leaf),
                    Node(l, k, r) => if key < k { Node(insert(l, key), k, r) } else { Node(l, k, insert(r, key)) },
                }
            }

            fn fill(n: Nat, key: Nat, t: Tree) -> Tree {
                match n {
                    0 => t,
                    m + 1 => fill(m, (key * $multiplier + $increment) % $modulus, insert(t, key)),
                }
            }

            fn depths(t: Tree, d: Nat) -> Nat {
                match t {
                    Leaf => 0,
                    Node(l, _, r) => depths(l, d + 1) + d + depths(r, d + 1),
                }
            }

            pub fn tree(n: Nat) -> Nat { depths(fill(n, 42, Leaf), 0) }
        }

        // A well-typed interpreter whose result type is computed from an index.
        datatt::datatt! {
            $($types)*

            data Ty { Num, Flag }

            fn Value(t: Ty) -> Type { match t { Num => Nat, Flag => bool } }

            data Expr<t: Ty> {
                Input -> Expr<Num>,
                Lit(Nat) -> Expr<Num>,
                Add(Expr<Num>, Expr<Num>) -> Expr<Num>,
                Less(Expr<Num>, Expr<Num>) -> Expr<Flag>,
                If(Expr<Flag>, Expr<t>, Expr<t>),
            }

            fn eval<t: Ty>(e: Expr<t>, x: Nat) -> Value(t) {
                match e {
                    Input => x,
                    Lit(n) => n,
                    Add(a, b) => eval(a, x) + eval(b, x),
                    Less(a, b) => eval(a, x) < eval(b, x),
                    If(c, yes, no) => if eval(c, x) { eval(yes, x) } else { eval(no, x) },
                }
            }

            fn build(depth: Nat) -> Expr<Num> {
                match depth {
                    0 => Input,
                    d + 1 => {
                        let e = build(d);
                        If(Less(e, Lit(d * 5)), Add(e, Input), Add(e, Lit(1)))
                    }
                }
            }

            fn each_input(x: Nat, e: Expr<Num>, acc: Nat) -> Nat {
                match x {
                    0 => acc,
                    y + 1 => each_input(y, e, acc + eval(e, x)),
                }
            }

            pub fn interpreter(n: Nat) -> Nat { each_input(n, build($depth), 0) }
        }

        // One sequence seen as a cons list and as a snoc list in turn.
        datatt::datatt! {
            $($types)*

            pub partial fn is_palindrome(l: List<u32>) -> bool {
                match l {
                    Nil => true,
                    Cons(first, rest) => match from_back(rest) {
                        Lin => true,
                        Snoc(middle, last) => first == last && is_palindrome(from_front(middle)),
                    },
                }
            }
        }
    };
}

/// The programs with constants that unary numbers can cope with.
macro_rules! small_programs {
    ($($types:tt)*) => {
        programs! {
            types { $($types)* }
            prime = 1_009, rounds = 10, depth = 10,
            multiplier = 37, increment = 11, modulus = 503,
        }
    };
}

datatt::datatt! {
    #[datatt(no_export)]
    pub mod views {
        pub fn from_back<T>(l: List<T>) -> SnocList<T> { unrepr(repr(l)) }
        pub fn from_front<T>(l: SnocList<T>) -> List<T> { unrepr(repr(l)) }
    }
}

pub mod full {
    programs! {
        types { use crate::programs::views::*; }
        prime = 1_000_000_007, rounds = 100, depth = 16,
        multiplier = 1_103_515_245, increment = 12_345, modulus = 2_147_483_648,
    }

    // Nothing but calls, to show what the stack guard costs.
    datatt::datatt! {
        pub partial fn calls(n: u64) -> u64 { if n < 2 { n } else { calls(n - 1) + calls(n - 2) } }
    }
}

pub mod small {
    small_programs! { use crate::programs::views::*; }
}

pub mod unrepresented {
    small_programs! { use crate::plain::types::*; }
}
