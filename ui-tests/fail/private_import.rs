datatt::datatt! {
    use shapes::coins::*;

    fn peek(c: Coin) -> Coin { helper(c) } //~ scope helper
}

fn main() {}
