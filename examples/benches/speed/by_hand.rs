//! The workloads as a Rust programmer would write them over `BigUint`.

use std::rc::Rc;

use datatt::BigUint;

pub fn divisors(size: u32) -> BigUint {
    fn of_one(n: &BigUint) -> BigUint {
        let (mut i, mut sum) = (n / 2u32, BigUint::ZERO);
        while i != BigUint::ZERO {
            if n % &i == BigUint::ZERO {
                sum += &i;
            }
            i -= 1u32;
        }
        sum
    }
    (1..=size).map(|n| of_one(&n.into())).sum()
}

pub fn fibonacci(size: u32) -> BigUint {
    let (mut a, mut b) = (BigUint::ZERO, BigUint::ONE);
    for _ in 0..size {
        a += &b;
        std::mem::swap(&mut a, &mut b);
    }
    a % 1_000_000_007u32
}

pub fn vectors(size: u32) -> BigUint {
    let mut sum = BigUint::ZERO;
    for round in (1..=100u64).rev() {
        let v: Vec<BigUint> = (round..round + u64::from(size)).map(BigUint::from).collect();
        let k = BigUint::from(round);
        let scaled: Vec<BigUint> = v.iter().map(|x| &k * x).collect();
        sum += v.iter().zip(&scaled).map(|(x, y)| x * y).sum::<BigUint>();
    }
    sum
}

type Tree = Option<Box<Node>>;
struct Node(Tree, BigUint, Tree);

pub fn tree(size: u32) -> BigUint {
    fn insert(mut tree: &mut Tree, key: BigUint) {
        while let Some(node) = tree {
            tree = if key < node.1 { &mut node.0 } else { &mut node.2 };
        }
        *tree = Some(Box::new(Node(None, key, None)));
    }

    fn depths(tree: &Tree, depth: &BigUint) -> BigUint {
        let Some(node) = tree else { return BigUint::ZERO };
        let below = depth + 1u32;
        depths(&node.0, &below) + depth + depths(&node.2, &below)
    }

    let (mut tree, mut key) = (None, BigUint::from(42u32));
    for _ in 0..size {
        insert(&mut tree, key.clone());
        key = (key * 1_103_515_245u32 + 12_345u32) % 2_147_483_648u32;
    }
    depths(&tree, &BigUint::ZERO)
}

enum Expr {
    Input,
    Lit(BigUint),
    Add(Rc<Expr>, Rc<Expr>),
    Less(Rc<Expr>, Rc<Expr>),
    If(Rc<Expr>, Rc<Expr>, Rc<Expr>),
}

enum Value {
    Num(BigUint),
    Flag(bool),
}

pub fn interpreter(size: u32) -> BigUint {
    fn number(e: &Expr, x: &BigUint) -> BigUint {
        let Value::Num(n) = eval(e, x) else { panic!("ill-typed") };
        n
    }

    fn eval(e: &Expr, x: &BigUint) -> Value {
        match e {
            Expr::Input => Value::Num(x.clone()),
            Expr::Lit(n) => Value::Num(n.clone()),
            Expr::Add(a, b) => Value::Num(number(a, x) + number(b, x)),
            Expr::Less(a, b) => Value::Flag(number(a, x) < number(b, x)),
            Expr::If(c, yes, no) => eval(if matches!(eval(c, x), Value::Flag(true)) { yes } else { no }, x),
        }
    }

    let lit = |n: u32| Rc::new(Expr::Lit(n.into()));
    let mut e = Rc::new(Expr::Input);
    for d in 0..16 {
        let test = Rc::new(Expr::Less(e.clone(), lit(d * 5)));
        let yes = Rc::new(Expr::Add(e.clone(), Rc::new(Expr::Input)));
        e = Rc::new(Expr::If(test, yes, Rc::new(Expr::Add(e, lit(1)))));
    }
    (1..=size).map(|x| number(&e, &x.into())).sum()
}

pub fn is_palindrome(mut items: &[u32]) -> bool {
    while let [first, middle @ .., last] = items {
        if first != last {
            return false;
        }
        items = middle;
    }
    true
}

pub fn calls(n: u64) -> u64 {
    if n < 2 { n } else { calls(n - 1).wrapping_add(calls(n - 2)) }
}
