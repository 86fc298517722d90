datatt::datatt! {
    pub fn one() -> Nat { 1 }
    pub fn one() -> Nat { 2 }

    pub mod twin { pub fn two() -> Nat { 2 } }
    pub mod twin { pub fn three() -> Nat { 3 } }

    extern fn four() -> Nat { 4u32.into() }
    extern fn four() -> Nat { 4u32.into() }
}

datatt::datatt! {
    pub data Coin { Heads, Tails }
    pub data Coin { Edge }
}

fn main() {
    let _ = (one(), twin::two(), Coin::Heads);
}
