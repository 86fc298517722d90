//! Amicable numbers, found at run time and confirmed by the checker with one and the same definition.

use datatt::{BigUint, datatt};

datatt! {
    /// The sum of the divisors of `n` up to `candidate`.
    fn divisors_up_to(n: Nat, candidate: Nat) -> Nat {
        match candidate {
            0 => 0,
            smaller + 1 => divisors_up_to(n, smaller) + if n % candidate == 0 { candidate } else { 0 },
        }
    }

    fn divisor_sum(n: Nat) -> Nat { divisors_up_to(n, n / 2) }

    type Amicable<a: Nat, b: Nat> = divisor_sum(a) == b && divisor_sum(b) == a;

    // The checker computes with numerals, so `refl` is a proof.
    const _: Amicable<220, 284> = (refl, refl);
    const _: Amicable<17_296, 18_416> = (refl, refl);

    /// The result comes with its proof, which costs nothing at run time.
    fn partner(a: Nat) -> Option<{ b: Nat | Amicable<a, b> }> {
        let b = divisor_sum(a);
        if back: divisor_sum(b) == a { Some((b, (refl, back))) } else { None }
    }

    pub fn pairs_below(limit: Nat) -> List<(Nat, Nat)> {
        List::range(1, limit).filter_map(|a| partner(a).map(|b| (a, b.0))).filter(|(a, b)| a < b)
    }
}

fn main() {
    let pairs = pairs_below(BigUint::from(1_300u32));
    println!("{pairs:?}");
    assert_eq!(pairs[..], [(220u32, 284u32), (1_184, 1_210)].map(|(a, b)| (a.into(), b.into())));
}
