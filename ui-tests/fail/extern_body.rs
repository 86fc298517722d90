datatt::datatt! {
    extern fn wrong(n: Nat, ghost unseen: Nat) -> bool { n }
}

fn main() {}
