datatt::datatt! {
    fn power(const exponent: Nat, base: Nat) -> Nat { match exponent { 0 => 1, e + 1 => base * power(e, base) } }

    fn variable(n: Nat) -> Nat { power(n, 2) }

    fn through_a_let(n: Nat) -> Nat { let m = n + 1; power(m * 2, 2) }

    fn apply(f: fn(Nat, Nat) -> Nat) -> Nat { f(1, 2) }
    fn as_a_value() -> Nat { apply(power) }
}

fn main() {}
