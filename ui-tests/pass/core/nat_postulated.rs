//! The paper's section 2.1 as written there: the eliminator is a primitive and its laws are postulates.
use datatt::{BigUint, datatt};
use std::rc::Rc;

datatt! {
    extern type UBig = BigUint;
    extern fn ubig_zero() -> UBig { BigUint::ZERO }
    extern fn ubig_succ(n: UBig) -> UBig { n + 1u32 }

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

    pub data Peano { Zero, Succ(Peano) }

    repr Peano as UBig {
        Zero as ubig_zero(),
        Succ(n) as ubig_succ(n),
        elim as ubig_elim by ubig_elim_zero, ubig_elim_succ,
    }

    pub fn plus(a: Peano, b: Peano) -> Peano {
        match b {
            Zero => a,
            Succ(c) => Succ(plus(a, c)),
        }
    }

    pub fn pred(n: Peano) -> Peano { match n { Zero => Zero, Succ(m) => m } }

    const _: plus(2, 2) == 4 = refl;
}

#[test]
fn runs() {
    let huge: Peano = BigUint::from(10u32).pow(40);
    assert_eq!(plus(huge.clone(), BigUint::from(7u32)), &huge + 7u32);
    assert_eq!(pred(huge.clone()), huge - 1u32);
}
