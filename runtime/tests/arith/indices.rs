//! A value is accepted at an index that is equal to its own by arithmetic, at no cost.

use datatt::List;

datatt::datatt! {
    fn join<T, n: Nat, m: Nat>(a: Vect<T, n>, b: Vect<T, m>) -> Vect<T, n + m> {
        match a { Nil => b, Cons(x, rest) => Cons(x, join(rest, b)) }
    }

    fn reverse_onto<T, n: Nat, m: Nat>(a: Vect<T, n>, onto: Vect<T, m>) -> Vect<T, n + m> {
        match a { Nil => onto, Cons(x, rest) => reverse_onto(rest, Cons(x, onto)) }
    }

    fn fibonacci(n: Nat) -> Nat { match n { 0 => 0, 1 => 1, k + 2 => fibonacci(k + 1) + fibonacci(k) } }
    fn climb(n: Nat, a: Nat, b: Nat) -> Nat { match n { 0 => a, k + 1 => climb(k, b, a + b) } }
    fn climbs(n: Nat, i: Nat) -> climb(n, fibonacci(i), fibonacci(i + 1)) == fibonacci(n + i) {
        match n { 0 => arith, k + 1 => climbs(k, i + 1) }
    }

    fn interleave<T, n: Nat, m: Nat>(a: Vect<T, n>, b: Vect<T, m>) -> Vect<T, n + m> {
        match a { Nil => b, Cons(x, rest) => Cons(x, interleave(b, rest)) }
    }

    fn stutter<T, n: Nat>(v: Vect<T, n>) -> Vect<T, 2 * n> {
        match v { Nil => Nil, Cons(x, rest) => Cons(x, Cons(x, stutter(rest))) }
    }

    fn pairs<T>(n: Nat, v: Vect<T, 2 * n>) -> Vect<(T, T), n> {
        match n {
            0 => Nil,
            k + 1 => match v { Cons(x, Cons(y, rest)) => Cons((x, y), pairs(k, rest)) },
        }
    }

    fn cut<T, m: Nat>(n: Nat, v: Vect<T, n + m>) -> (Vect<T, n>, Vect<T, m>) {
        match (n, v) {
            (0, _) => (Nil, v),
            (k + 1, Cons(x, rest)) => { let (front, back) = cut::<T, m>(k, rest); (Cons(x, front), back) }
        }
    }

    fn front<T, n: Nat>(count: Nat, v: Vect<T, n>, ghost fits: count <= n) -> Vect<T, count> {
        match (count, v) { (0, _) => Nil, (k + 1, Cons(x, rest)) => Cons(x, front(k, rest, arith)) }
    }

    fn flat<T, n: Nat, m: Nat>(rows: Vect<Vect<T, m>, n>) -> Vect<T, n * m> {
        match rows { Nil => Nil, Cons(row, rest) => row.append(flat(rest)) }
    }

    fn rotate<T, n: Nat>(v: Vect<T, n>, by: Nat, ghost fits: by <= n) -> Vect<T, n> {
        v.drop(by).append(v.take(by, fits))
    }

    fn head<T, n: Nat>(v: Vect<T, n>, ghost some: 0 < n) -> T { v.first() }

    fn merge<n: Nat, m: Nat>(a: Vect<u8, n>, b: Vect<u8, m>) -> Vect<u8, n + m> {
        match (a, b) {
            (Nil, _) => b,
            (_, Nil) => a,
            (Cons(x, xs), Cons(y, ys)) => if x <= y { Cons(x, merge(xs, b)) } else { Cons(y, merge(a, ys)) },
        }
    }

    fn sort<n: Nat>(v: Vect<u8, n>) -> Vect<u8, n> decreases n {
        let half = v.len() / 2;
        if half == 0 { v } else { merge(sort(v.take(half, arith)), sort(v.drop(half))) }
    }

    data Tree<size: Nat> { Leaf -> Tree<0>, Node<l: Nat, r: Nat>(Tree<l>, u8, Tree<r>) -> Tree<l + r + 1> }

    fn mirror<n: Nat>(t: Tree<n>) -> Tree<n> {
        match t { Leaf => Leaf, Node(left, x, right) => Node(mirror(right), x, mirror(left)) }
    }

    fn turn<n: Nat>(t: Tree<n>) -> Tree<n> {
        match t { Node(Node(a, x, b), y, c) => Node(a, x, Node(b, y, c)), _ => t }
    }

    fn in_order<n: Nat>(t: Tree<n>) -> Vect<u8, n> {
        match t { Leaf => Nil, Node(left, x, right) => in_order(left).append(Cons(x, in_order(right))) }
    }

    data Perfect<height: Nat> { Tip(u8) -> Perfect<0>, Fork(Perfect<height>, Perfect<height>) -> Perfect<height + 1> }

    fn leaves<h: Nat>(t: Perfect<h>) -> Vect<u8, pow(2, h)> {
        match t { Tip(x) => [x], Fork(left, right) => leaves(left).append(leaves(right)) }
    }

    #[datatt(zero_cost)]
    fn commute<T, n: Nat, m: Nat>(v: Vect<T, n + m>) -> Vect<T, m + n> { v }

    #[datatt(zero_cost)]
    fn within<n: Nat, m: Nat>(v: Option<(List<Fin<n + m>>, Vect<u8, 2 * n>)>)
        -> Option<(List<Fin<m + n>>, Vect<u8, n + n>)>
    {
        v
    }

    fn callback<n: Nat, m: Nat>(f: fn(Fin<n + m>) -> u8) -> fn(Fin<m + n>) -> u8 { f }

    pub fn sorted(l: List<u8>) -> List<u8> { sort(l.to_vect()).to_list() }
    pub fn reversed(l: List<u8>) -> List<u8> { reverse_onto(l.to_vect(), []).to_list() }
    pub fn paired(l: List<u8>) -> List<(u8, u8)> { pairs(l.len(), stutter(l.to_vect())).to_list() }
    pub fn swapped(a: List<u8>, b: List<u8>) -> List<u8> {
        let both = commute::<u8, a.len(), b.len()>(join(a.to_vect(), b.to_vect()));
        rotate(both, a.len(), arith).to_list()
    }
}

#[test]
fn the_values_are_unchanged() {
    let list = |items: &[u8]| List::from(items.to_vec());
    assert_eq!(*sorted(list(&[5, 1, 4, 1, 3])), [1, 1, 3, 4, 5]);
    assert_eq!(*reversed(list(&[1, 2, 3])), [3, 2, 1]);
    assert_eq!(*paired(list(&[1, 2])), [(1, 1), (2, 2)]);
    assert_eq!(*swapped(list(&[1, 2]), list(&[3])), [3, 1, 2]);
}

datatt::datatt! {
    fn front<T, n: Nat>(v: Vect<T, 1 + n>) -> T { match v { Cons(x, _) => x } }
    fn twice_as_long<n: Nat>(long: Vect<u8, 2 * n>, short: Vect<u8, n>) -> Nat { long.len() }

    fn cut<T, m: Nat>(n: Nat, v: Vect<T, n + m>) -> (Vect<T, n>, Vect<T, m>) {
        match (n, v) {
            (0, _) => (Nil, v),
            (k + 1, Cons(x, rest)) => { let (left, right) = cut(k, rest); (Cons(x, left), right) }
        }
    }

    fn doubled_length<n: Nat>(v: Vect<u8, n>) -> Nat { twice_as_long(v.append(v), v) }
    fn never(n: Nat, ghost large: n > 5) -> Nat { if n < 3 { match arith {} } else { n } }
    pub fn inferred() -> (u8, Nat) { let v: Vect<u8, 4> = [1, 2, 3, 4]; (front(cut(2, v).1), doubled_length(v)) }
}

#[test]
fn an_implicit_argument_is_found_inside_a_sum() {
    assert_eq!(inferred(), (3, 8u8.into()));
}
