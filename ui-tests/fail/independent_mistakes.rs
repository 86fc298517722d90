//! A mistake keeps quiet only what rests on it, and is reported in its own item.
datatt::datatt! {
    data Coin { Heads, Tails }
    repr Coin as bool { Heads as true }

    #[datatt(zero_cost)]
    fn quiet(c: Coin) -> bool { repr(c) }

    const _: 1 == 2 = refl;

    data Plain { Only }
    fn unrepresented(p: Plain) -> Repr<Plain> { p }

    #[datatt(zero_cost)]
    fn costly(n: Nat) -> Nat { n + 1 }

    pub fn unexportable(f: fn(Nat) -> Nat, ghost fixed: fn(n: Nat) -> f(n) == n) -> Nat { f(0) }

    const UNFINISHED: Nat = 3

    fn branches(ghost secret: bool) -> Nat { if secret { UNFINISHED } else { 0 } }
}

fn main() {}
