//! `deny_postulates` follows imports, replacements and representations, and spares the prelude.
datatt::datatt! {
    pub mod fast {
        pub fn double(n: Nat) -> Nat { n + n }
        extern repr fn double(n) as n * 2u8;
        pub fn quadruple(n: Nat) -> Nat { double(double(n)) }

        axiom hidden(n: Nat) -> n * 1 == n;
        pub fn lemma(n: Nat) -> n * 1 == n { hidden(n) }

        pub fn honest(n: Nat) -> Nat { n * 4 }
    }
}

datatt::datatt! {
    #![datatt(deny_postulates)]
    use self::fast::*;

    fn allowed(n: Nat) -> Nat { honest(n) }
    fn through_a_replacement(n: Nat) -> Nat { quadruple(n) }
    fn through_a_proof() -> 2 * 1 == 2 { lemma(2) }

    extern fn own(n: u8) -> u8 { n }
    data Bit { Low, High }
    extern repr Bit as bool { Low as false, High as true, view(b) as if b { High } else { Low } }
}

fn main() {}
