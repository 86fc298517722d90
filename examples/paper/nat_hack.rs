//! The paper's section 2.1: unary numbers that run as big integers, with no help from the compiler.
//!
//! The carrier is a Rust type, so its eliminator is a primitive and the two laws are postulates. They are the only
//! ones in these examples. `extern repr` says the same in fewer words, and is how the prelude declares `Nat`.

use datatt::{BigUint, datatt};
use std::rc::Rc;

datatt! {
    pub data Peano { Zero, Succ(Peano) }

    repr Peano as UBig {
        Zero as ubig_zero(),
        Succ(n) as ubig_succ(n),
        elim as ubig_elim by ubig_elim_zero, ubig_elim_succ,
    }

    extern type UBig = BigUint;
    extern fn ubig_zero() -> UBig { BigUint::ZERO }
    extern fn ubig_succ(n: UBig) -> UBig { n + 1u32 }

    // Induction: what is to be shown, and a method for each constructor. The hypothesis is lazy.
    type Motive = fn(UBig) -> Type;
    type Base<P: Motive> = fn() -> P(ubig_zero());
    type Step<P: Motive> = fn(n: UBig, below: fn() -> P(n)) -> P(ubig_succ(n));

    extern fn ubig_elim(P: Motive, base: Base<P>, step: Step<P>, n: UBig) -> P(n) {
        if n == BigUint::ZERO {
            return base();
        }
        let (m, this_step) = (n - 1u32, step.clone());
        this_step(m.clone(), Rc::new(move || ubig_elim(base.clone(), step.clone(), m.clone())))
    }

    axiom ubig_elim_zero(P: Motive, base: Base<P>, step: Step<P>)
        -> ubig_elim(P, base, step, ubig_zero()) == base();
    axiom ubig_elim_succ(P: Motive, base: Base<P>, step: Step<P>, n: UBig)
        -> ubig_elim(P, base, step, ubig_succ(n)) == step(n, || ubig_elim(P, base, step, n));

    // From here on, programs and proofs see only `Zero` and `Succ`.
    pub fn plus(a: Peano, b: Peano) -> Peano {
        match b {
            Zero => a,
            Succ(c) => Succ(plus(a, c)),
        }
    }

    fn zero_plus(n: Peano) -> plus(Zero, n) == n {
        match n {
            Zero => refl,
            Succ(m) => cong(Peano::Succ, zero_plus(m)),
        }
    }
}

fn main() {
    let huge: Peano = BigUint::from(10u32).pow(40);
    let sum = plus(huge.clone(), BigUint::from(7u32));
    println!("{huge} + 7 = {sum}");
    assert_eq!(sum, huge + 7u32);
}
