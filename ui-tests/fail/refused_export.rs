//! A function that cannot be exported leaves a stub.
datatt::datatt! {
    pub mod points {
        pub fn at_zero(f: fn(Nat) -> Nat, ghost fixed: fn(n: Nat) -> f(n) == n) -> Nat { f(0) }
    }
}

fn main() {
    points::at_zero(|n| n);
}
