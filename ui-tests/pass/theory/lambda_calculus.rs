//! A well-typed interpreter: values whose types are computed from an index, functions among them.
use datatt::{BigUint, datatt};

datatt! {
    data Ty { Num, Arrow(Ty, Ty) }
    data Context { Top, Bind(Context, Ty) }

    data Var<g: Context, t: Ty> {
        Here -> Var<Bind(g, t), t>,
        There<u: Ty>(Var<g, t>) -> Var<Bind(g, u), t>,
    }

    data Term<g: Context, t: Ty> {
        Lit(Nat) -> Term<g, Num>,
        Add(Term<g, Num>, Term<g, Num>) -> Term<g, Num>,
        Ref(Var<g, t>),
        Lam<a: Ty, b: Ty>(Term<Bind(g, a), b>) -> Term<g, Arrow(a, b)>,
        App<a: Ty>(Term<g, Arrow(a, t)>, Term<g, a>),
    }

    fn Value(t: Ty) -> Type { match t { Num => Nat, Arrow(a, b) => fn(Value(a)) -> Value(b) } }

    data Env<g: Context> { Start -> Env<Top>, Push<t: Ty>(Env<g>, Value(t)) -> Env<Bind(g, t)> }

    fn lookup<g: Context, t: Ty>(v: Var<g, t>, env: Env<g>) -> Value(t) {
        match (v, env) {
            (Here, Push(_, x)) => x,
            (There(w), Push(rest, _)) => lookup(w, rest),
        }
    }

    fn eval<g: Context, t: Ty>(e: Term<g, t>, env: Env<g>) -> Value(t) {
        match e {
            Lit(n) => n,
            Add(a, b) => eval(a, env) + eval(b, env),
            Ref(v) => lookup(v, env),
            Lam(body) => |x| eval(body, Push(env, x)),
            App(f, a) => eval(f, env)(eval(a, env)),
        }
    }

    const TWICE: Term<Top, Arrow(Arrow(Num, Num), Arrow(Num, Num))> =
        Lam(Lam(App(Ref(There(Here)), App(Ref(There(Here)), Ref(Here)))));
    const DOUBLE: Term<Top, Arrow(Num, Num)> = Lam(Add(Ref(Here), Ref(Here)));

    pub fn quadruple(n: Nat) -> Nat { eval(App(App(TWICE, DOUBLE), Lit(n)), Start) }

    const _: quadruple(3) == 12 = refl;
}

#[test]
fn runs() {
    assert_eq!(quadruple(BigUint::from(11u32)), BigUint::from(44u32));
}
