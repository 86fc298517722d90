datatt::datatt! {
    #![datatt(stpes = 10, depth = "deep", zero_cost)]

    #[datatt(zero_cost)]
    data Coin { Heads, Tails }

    #[datatt(nesting = 10, no_export, no_export)]
    fn one() -> Nat { 1 }

    #[datatt]
    fn two() -> Nat { 2 }
}

datatt::datatt! {
    #[datatt(iterators)]
    pub struct Ordinary { items: List<u8> }

    #[datatt(iterators)]
    pub data Choice { Items(List<u8>) }
}

fn main() {}
