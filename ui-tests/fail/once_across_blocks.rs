datatt::datatt! {
    use shapes::diamond::{base::*, left::grow};

    fn measured(once t: Tree<Nat>) -> Nat { size(t) }
    fn sorted(once l: List<Nat>) -> List<Nat> { l.sort_by(|a, b| a.cmp(b)) }
    fn doubled(once t: Tree<Nat>) -> Tree<Nat> { grow(t) } //~ usage grow
}

fn main() {}
