//! `Fin`, a proved refinement of `Nat`.

datatt_macros::prelude! {
    use crate::prelude::nat::nat::*;

    /// Numbers below a bound.
    pub mod fin {
        /// A number below `n`.
        pub data Fin<n: Nat> { Zero -> Fin<n + 1>, Succ(Fin<n>) -> Fin<n + 1> }

        // Matching the proof rules out `n == 0`, which leaves one case for the erased `n`.
        repr Fin<n> as { i: Nat | i < n } {
            Zero as (0, refl),
            Succ(i) as (i.0 + 1, i.1),
            elim(P, zero, succ, i) as match i {
                (0, refl) => match n { _ + 1 => zero() },
                (j + 1, refl) => match n { _ + 1 => succ((j, refl), || elim(P, zero, succ, (j, refl))) },
            },
        }

        pub fn to_nat<n: Nat>(i: Fin<n>) -> Nat { match i { Zero => 0, Succ(j) => to_nat(j) + 1 } }

        fn forget<n: Nat>(i: Fin<n>) -> Nat { repr(i).0 }
        repr fn to_nat as forget by to_nat_repr;

        pub fn to_nat_repr<n: Nat>(i: Fin<n>) -> i.to_nat() == repr(i).0 {
            match i {
                Zero::<m> => match repr_ctor(Fin::Zero::<m>) { refl => refl },
                Succ(j) => match repr_ctor(Fin::Succ(j)) { refl => cong(Nat::Succ, to_nat_repr(j)) },
            }
        }

        pub fn to_nat_bound<n: Nat>(i: Fin<n>) -> i.to_nat() < n {
            match i { Zero => refl, Succ(j) => to_nat_bound(j) }
        }

        pub fn to_nat_injective<n: Nat>(i: Fin<n>, j: Fin<n>, same: i.to_nat() == j.to_nat()) -> i == j {
            match (i, j, same) {
                (Zero, Zero, refl) => refl,
                (Succ(a), Succ(b), refl) => match to_nat_injective(a, b, refl) { refl => refl },
            }
        }

        pub fn from_nat<n: Nat>(i: Nat, ghost below: i < n) -> Fin<n> {
            match (i, below) {
                (0, refl) => match n { _ + 1 => Zero },
                (j + 1, refl) => match n { _ + 1 => Succ(from_nat(j, refl)) },
            }
        }

        pub fn from_nat_bound<n: Nat>(i: Nat, ghost below: i < n) -> from_nat::<n>(i, below).to_nat() == i {
            match (i, below) {
                (0, refl) => match n { _ + 1 => refl },
                (j + 1, refl) => match n { m + 1 => cong(Nat::Succ, from_nat_bound::<m>(j, refl)) },
            }
        }

        fn remember<n: Nat>(i: Nat, ghost below: i < n) -> Fin<n> { unrepr((i, below)) }
        repr fn from_nat as remember by from_nat_repr;

        fn from_nat_repr<n: Nat>(i: Nat, ghost below: i < n) -> from_nat::<n>(i, below) == remember::<n>(i, below) {
            let same = trans(from_nat_bound::<n>(i, below), sym(to_nat_repr(remember::<n>(i, below))));
            to_nat_injective(from_nat::<n>(i, below), remember::<n>(i, below), same)
        }

        /// The number, if it is below `n`.
        pub fn try_from_nat(n: Nat, i: Nat) -> Option<Fin<n>> {
            if below: i < n { Some(from_nat(i, below)) } else { None }
        }

        /// The greatest number below `n + 1`.
        pub fn last(n: Nat) -> Fin<n + 1> { from_nat(n, arith) }

        /// The same number under a bound that is no lower. It costs nothing.
        pub fn widen<n: Nat, m: Nat>(i: Fin<n>, ghost wider: n <= m) -> Fin<m> { from_nat(i.to_nat(), arith) }

        /// The same number under the next bound. It costs nothing.
        pub fn weaken<n: Nat>(i: Fin<n>) -> Fin<n + 1> { widen(i, arith) }

        pub fn eq<n: Nat>(i: Fin<n>, j: Fin<n>) -> bool { i.to_nat() == j.to_nat() }
        pub fn lt<n: Nat>(i: Fin<n>, j: Fin<n>) -> bool { i.to_nat() < j.to_nat() }
        pub fn le<n: Nat>(i: Fin<n>, j: Fin<n>) -> bool { i.to_nat() <= j.to_nat() }
        pub fn cmp<n: Nat>(i: Fin<n>, j: Fin<n>) -> Ordering { i.to_nat().cmp(j.to_nat()) }
        pub fn min<n: Nat>(i: Fin<n>, j: Fin<n>) -> Fin<n> { if i <= j { i } else { j } }
        pub fn max<n: Nat>(i: Fin<n>, j: Fin<n>) -> Fin<n> { if i <= j { j } else { i } }

        pub fn eq_complete<n: Nat>(i: Fin<n>, j: Fin<n>, same: i == j) -> eq(i, j) {
            match same { refl => i.to_nat().eq_complete(i.to_nat(), refl) }
        }

        pub fn eq_sound<n: Nat>(i: Fin<n>, j: Fin<n>, ghost equal: eq(i, j)) -> i == j {
            to_nat_injective(i, j, i.to_nat().eq_sound(j.to_nat(), equal))
        }

        pub fn dec_eq<n: Nat>(i: Fin<n>, j: Fin<n>) -> Dec<i == j> {
            if same: i == j { Yes(same) } else { No(same) }
        }
    }
}
