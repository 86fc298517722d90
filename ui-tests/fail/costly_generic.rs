datatt::datatt! {
    #[datatt(zero_cost)]
    fn swap<A, B>(pair: (A, B)) -> (B, A) { (pair.1, pair.0) }

    #[datatt(zero_cost)]
    fn apply<A, B>(f: fn(A) -> B, x: A) -> B { f(x) }

    #[datatt(zero_cost)]
    fn nothing() -> Nat { 0 }

    #[datatt(zero_cost)]
    fn proof(n: Nat) -> n == n { refl }
}

fn main() {}
