//! A type checker that turns untyped lambda terms into well-typed ones without building a new tree.
//!
//! A well-typed term is represented by the untyped one, together with a typing derivation that is erased. Checking
//! walks the tree once; the evaluator then runs on that same tree, and has no case for a type error.

use datatt::{BigUint, Shared, datatt};

datatt! {
    #![datatt(deny_postulates)]

    pub data Ty { Number, Arrow(Ty, Ty) }
    pub data Raw { Literal(Nat), Variable(Nat), Add(Raw, Raw), Lambda(Ty, Raw), Apply(Raw, Raw) }

    /// The types of the variables in scope, the innermost first.
    type Scope = Stack<Ty>;

    /// Variable `i` has type `t`.
    data Bound<scope: Scope, i: Nat, t: Ty> {
        Here -> Bound<Cons(t, scope), 0, t>,
        There<other: Ty>(Bound<scope, i, t>) -> Bound<Cons(other, scope), i + 1, t>,
    }

    /// The typing rules.
    data Has<scope: Scope, e: Raw, t: Ty> {
        Literal<n: Nat> -> Has<scope, Literal(n), Number>,
        Variable<i: Nat>(Bound<scope, i, t>) -> Has<scope, Variable(i), t>,
        Add<a: Raw, b: Raw>(Has<scope, a, Number>, Has<scope, b, Number>) -> Has<scope, Add(a, b), Number>,
        Lambda<from: Ty>(Has<Cons(from, scope), e, t>) -> Has<scope, Lambda(from, e), Arrow(from, t)>,
        Apply<from: Ty, f: Raw>(Has<scope, f, Arrow(from, t)>, Has<scope, e, from>) -> Has<scope, Apply(f, e), t>,
    }

    data Term<scope: Scope, t: Ty> {
        Literal(Nat) -> Term<scope, Number>,
        Variable(i: Nat, ghost Bound<scope, i, t>),
        Add(Term<scope, Number>, Term<scope, Number>) -> Term<scope, Number>,
        Lambda(from: Ty, Term<Cons(from, scope), t>) -> Term<scope, Arrow(from, t)>,
        Apply<from: Ty>(Term<scope, Arrow(from, t)>, Term<scope, from>),
    }

    // Each kind of untyped term has just one rule, so running code may match on the erased derivation.
    repr Term<scope, t> as { e: Raw | Has<scope, e, t> } {
        Literal(n) as (Literal(n), Literal),
        Variable(i, bound) as (Variable(i), Variable(bound)),
        Add(a, b) as (Add(a.0, b.0), Add(a.1, b.1)),
        Lambda(from, body) as (Lambda(from, body.0), Lambda(body.1)),
        Apply(f, a) as (Apply(f.0, a.0), Apply(f.1, a.1)),
        elim(P, literal, variable, add, lambda, apply, term) as match term {
            (Literal(n), Literal) => literal(n),
            (Variable(i), Variable(bound)) => variable(i, bound),
            (Add(a, b), Add(p, q)) => add(
                (a, p),
                (b, q),
                || elim(P, literal, variable, add, lambda, apply, (a, p)),
                || elim(P, literal, variable, add, lambda, apply, (b, q)),
            ),
            (Lambda(from, body), Lambda(p)) =>
                lambda(from, (body, p), || elim(P, literal, variable, add, lambda, apply, (body, p))),
            (Apply(f, a), Apply(p, q)) => apply(
                (f, p),
                (a, q),
                || elim(P, literal, variable, add, lambda, apply, (f, p)),
                || elim(P, literal, variable, add, lambda, apply, (a, q)),
            ),
        },
    }

    fn look_up(scope: Scope, i: Nat) -> Option<{ t: Ty | Bound<scope, i, t> }> {
        match (scope, i) {
            (Nil, _) => None,
            (Cons(t, _), 0) => Some((t, Here)),
            (Cons(_, outer), j + 1) => look_up(outer, j).map(|(t, bound)| (t, There(bound))),
        }
    }

    /// At run time this returns a type and nothing else.
    fn infer(scope: Scope, e: Raw) -> Option<{ t: Ty | Has<scope, e, t> }> {
        match e {
            Literal(_) => Some((Number, Literal)),
            Variable(i) => look_up(scope, i).map(|(t, bound)| (t, Variable(bound))),
            Add(a, b) => match (infer(scope, a), infer(scope, b)) {
                (Some((Number, p)), Some((Number, q))) => Some((Number, Add(p, q))),
                _ => None,
            },
            Lambda(from, body) => infer(Cons(from, scope), body).map(|(to, p)| (Arrow(from, to), Lambda(p))),
            Apply(f, a) => match (infer(scope, f), infer(scope, a)) {
                (Some((Arrow(from, to), p)), Some((given, q))) =>
                    if same: given == from { let refl = same; Some((to, Apply(p, q))) } else { None },
                _ => None,
            },
        }
    }

    #[datatt(zero_cost)]
    fn typed<scope: Scope, t: Ty>(e: Raw, ghost derivation: Has<scope, e, t>) -> Term<scope, t> {
        unrepr((e, derivation))
    }

    fn Value(t: Ty) -> Type {
        match t {
            Number => Nat,
            Arrow(from, to) => fn(Value(from)) -> Value(to),
        }
    }

    data Values<scope: Scope> {
        Empty -> Values<Nil>,
        Push<t: Ty>(Value(t), Values<scope>) -> Values<Cons(t, scope)>,
    }

    fn fetch<scope: Scope, t: Ty>(values: Values<scope>, i: Nat, ghost bound: Bound<scope, i, t>) -> Value(t) {
        match (values, i, bound) {
            (Push(value, _), 0, Here) => value,
            (Push(_, outer), j + 1, There(further)) => fetch(outer, j, further),
        }
    }

    fn evaluate<scope: Scope, t: Ty>(term: Term<scope, t>, values: Values<scope>) -> Value(t) {
        match term {
            Literal(n) => n,
            Variable(i, bound) => fetch(values, i, bound),
            Add(a, b) => evaluate(a, values) + evaluate(b, values),
            Lambda(_, body) => |argument| evaluate(body, Push(argument, values)),
            Apply(f, a) => evaluate(f, values)(evaluate(a, values)),
        }
    }

    /// The value of a closed term, if it is well typed and a number.
    pub fn run(e: Raw) -> Option<Nat> {
        match infer(Nil, e) {
            Some((Number, derivation)) => Some(evaluate(typed(e, derivation), Empty)),
            _ => None,
        }
    }
}

fn main() {
    let number = |n: u32| Shared::new(Raw::Literal(n.into()));
    let x = || Shared::new(Raw::Variable(BigUint::ZERO));
    let double = Shared::new(Raw::Lambda(Ty::Number, Shared::new(Raw::Add(x(), x()))));

    let result = run(Raw::Apply(double.clone(), number(21)));
    println!("(|x| x + x)(21) = {result:?}");
    assert_eq!(result, Some(42u32.into()));
    assert_eq!(run(Raw::Apply(number(21), double)), None, "a number is not a function");
    assert_eq!(run(Raw::Variable(BigUint::ZERO)), None, "no variable is in scope");
}
