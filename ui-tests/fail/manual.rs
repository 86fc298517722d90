//! The examples of `docs/errors.md`, in its order.

datatt::datatt! {
    enum Colour { Red, Green }
}

datatt::datatt! {
    fn misspelt(colour: u8) -> u8 { color }
}

datatt::datatt! {
    fn shorter<n: Nat>(v: Vect<u8, n + 1>) -> Vect<u8, n> { v }
}

datatt::datatt! {
    fn unfinished<n: Nat>(v: Vect<u8, n>) -> Vect<u8, n> {
        match v { Nil => Nil, Cons(x, rest) => ?longer }
    }
}

datatt::datatt! {
    fn second(l: List<u8>) -> u8 { match l { [] => 0, [_, x, ..] => x } }
}

datatt::datatt! {
    fn halvings(n: Nat) -> Nat { if n == 0 { 0 } else { halvings(n / 2) + 1 } }
}

datatt::datatt! {
    data Machine { Step(fn(Machine) -> u8) }
}

datatt::datatt! {
    data Hidden { Hide<A>(A) }
    fn hide_itself(h: Hidden) -> List<Hidden> { [h, Hide(h)] }
}

datatt::datatt! {
    fn length<n: Nat>(v: Vect<u8, n>) -> Nat { n }
}

datatt::datatt! {
    fn both(once l: List<u8>) -> (List<u8>, List<u8>) { (l, l) }
}

datatt::datatt! {
    data Switch { Off, On }
    repr Switch as bool { Off as false, On as true }
}

datatt::datatt! {
    data Small { Small(Nat) }
    repr Small as () { Small(n) as (), elim(P, small, unit) as small(0) }
}

datatt::datatt! {
    #[datatt(zero_cost)]
    fn next(n: Nat) -> Nat { n + 1 }
}

datatt::datatt! {
    pub fn apply(f: fn(Nat) -> Nat, ghost grows: fn(n: Nat) -> n < f(n)) -> Nat { f(0) }
}

datatt::datatt! {
    #![datatt(deny_postulates)]
    axiom anything() -> Empty;
}

datatt::datatt! {
    fn last(l: List<u8>) -> u8 { l[l.len() - 1] }
}

datatt::datatt! {
    const _: pow(10, pow(10, 12)) == 0 = refl;
}

fn main() {}
