//! A derive on a type with an invariant validates or is refused.
datatt::datatt! {
    #[derive(Default)]
    pub type Positive = { n: u8 | 0 < n };

    #[derive(serde::Deserialize)]
    pub type Root = { n: Nat | fn(m: Nat) -> m * m != n };

    #[cfg_attr(all(), derive(Arbitrary))]
    pub type Percent = { n: u8 | n <= 100 };
}

fn main() {}
