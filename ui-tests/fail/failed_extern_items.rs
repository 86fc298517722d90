//! The code that uses a failed `extern` item adds no error.
use datatt::BigUint;

datatt::datatt! {
    extern type Big = BigUint;
    pub data Count { Nought, Next(Count) }

    extern repr Count as Big {
        Nought as BigUint::ZERO,
        view(n) as if n == BigUint::ZERO { Nought } else { Next(n - 1u32) },
    }

    pub fn double(n: Count) -> Count { match n { Nought => Nought, Next(m) => Next(Next(double(m))) } }
    extern repr fn double(a, b) as a * 2u32;

    extern fn unknown(n: Nat) -> Missing { n }
    pub fn user(n: Nat) -> Nat { let _ = unknown(n); n }
}

fn main() {
    let _ = (double(BigUint::ZERO), user(BigUint::ZERO));
}
