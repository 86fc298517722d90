//! Terms whose variables are de Bruijn levels can move into a larger scope without being touched.

use datatt::datatt;

datatt! {
    /// An expression that uses at most `n` variables, counted from the outermost.
    data Expr<n: Nat> {
        Variable(Fin<n>),
        Number(Nat),
        Add(Expr<n>, Expr<n>),
        Let(Expr<n>, Expr<n + 1>),
    }

    /// Written as a traversal, since the type of every node changes. It rebuilds each node as it was, so it is
    /// compiled as the identity.
    #[datatt(zero_cost)]
    fn weaken<n: Nat>(e: Expr<n>) -> Expr<n + 1> {
        match e {
            Variable(level) => Variable(level.weaken()),
            Number(value) => Number(value),
            Add(a, b) => Add(weaken(a), weaken(b)),
            Let(value, body) => Let(weaken(value), weaken(body)),
        }
    }

    /// A variable is always in range, so there is no failure to report.
    fn evaluate<n: Nat>(e: Expr<n>, values: Vect<Nat, n>) -> Nat {
        match e {
            Variable(level) => values[level],
            Number(value) => value,
            Add(a, b) => evaluate(a, values) + evaluate(b, values),
            Let(value, body) => evaluate(body, values.push(evaluate(value, values))),
        }
    }

    /// With `x` given: `let y = x + 1; (x + 1) + y`. The second `x + 1` is the first, under one more binder.
    pub fn example(x: Nat) -> Nat {
        let next: Expr<1> = Add(Variable(0), Number(1));
        evaluate(Let(next, Add(weaken(next), Variable(1))), [x])
    }
}

fn main() {
    let result = example(20u32.into());
    println!("{result}");
    assert_eq!(result, 42u32.into());
}
