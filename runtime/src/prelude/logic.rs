//! Truth values, and reasoning with equations.

datatt_macros::prelude! {
    /// Truth values, and reasoning with equations.
    pub mod logic {
        /// The type with no values. `!P` is a function from `P` to it.
        pub data Empty {}

        /// A value of any type, in a branch that cannot be reached.
        pub fn absurd<A>(ghost impossible: Empty) -> A { match impossible {} }

        /// `false` or `true`.
        pub data bool { False, True }

        pub fn not(a: bool) -> bool { match a { true => false, false => true } }
        pub fn eq(a: bool, b: bool) -> bool { match a { true => b, false => !b } }
        pub fn bitand(a: bool, b: bool) -> bool { a && b }
        pub fn bitor(a: bool, b: bool) -> bool { a || b }
        pub fn bitxor(a: bool, b: bool) -> bool { a != b }
        pub fn lt(a: bool, b: bool) -> bool { !a && b }
        pub fn le(a: bool, b: bool) -> bool { !a || b }

        pub fn eq_sound(a: bool, b: bool, holds: eq(a, b) == true) -> a == b {
            match (a, b, holds) { (true, true, _) | (false, false, _) => refl }
        }

        pub fn eq_complete(a: bool, b: bool, same: a == b) -> eq(a, b) == true {
            match (same, a) { (refl, true) | (refl, false) => refl }
        }

        pub fn not_not(a: bool) -> not(not(a)) == a { match a { true | false => refl } }

        /// The answer to whether `P` holds, with the evidence for it.
        pub data Dec<P> { Yes(ghost P), No(ghost !P) }

        pub fn is_yes<P>(answer: Dec<P>) -> bool { match answer { Yes(_) => true, No(_) => false } }
        pub fn dec_eq(a: bool, b: bool) -> Dec<a == b> { if same: a == b { Yes(same) } else { No(same) } }

        pub fn sym<A, a: A, b: A>(p: a == b) -> b == a { match p { refl => refl } }

        pub fn trans<A, a: A, b: A, c: A>(p: a == b, q: b == c) -> a == c { match p { refl => q } }

        pub fn cong<A, B, a: A, b: A>(f: fn(A) -> B, p: a == b) -> f(a) == f(b) { match p { refl => refl } }

        pub fn cong2<A, B, C, a: A, b: A, x: B, y: B>(f: fn(A, B) -> C, p: a == b, q: x == y) -> f(a, x) == f(b, y) {
            match (p, q) { (refl, refl) => refl }
        }

        /// Carries a value from one index to an equal one.
        pub fn subst<A, a: A, b: A>(P: fn(A) -> Type, p: a == b, x: P(a)) -> P(b) { match p { refl => x } }

        /// Carries a value from one type to an equal one.
        pub fn coe<A, B>(p: A == B, x: A) -> B { match p { refl => x } }

        /// Carries a value between types that have the same representation.
        pub fn conv<A, B>(p: Repr<A> == Repr<B>, x: A) -> B { unrepr(coe(p, repr(x))) }
    }
}
