//! The definitional and propositional rules of Repr, and the paper's theorem 3.
datatt::datatt! {
    data Coin { Heads, Tails }
    repr Coin as bool {
        Heads as true,
        Tails as false,
        elim(P, heads, tails, b) as match b { true => heads(), false => tails() },
    }

    data Switch { Off, On }
    repr Switch as bool {
        Off as false,
        On as true,
        elim(P, off, on, b) as match b { true => on(), false => off() },
    }

    data Vote { Aye, Nay }
    repr Vote as Coin {
        Aye as Heads,
        Nay as Tails,
        elim(P, aye, nay, c) as match c { Heads => aye(), Tails => nay() },
    }

    const _: Repr<Vote> == Coin = refl;
    const _: Repr<Repr<Vote>> == bool = refl;
    const _: Repr<Type> == Type = refl;
    const _: Repr<()> == () = refl;
    const _: Repr<fn(Vote) -> Coin> == (fn(Vote) -> bool) = refl;
    const _: Repr<(Vote, Coin)> == (Coin, bool) = refl;
    const _: repr(Coin::Heads) == true = repr_ctor(Coin::Heads);

    fn one_unit(a: (), b: ()) -> a == b { refl }
    fn there_and_back<A>(a: A) -> unrepr(repr(a)) == a { refl }
    fn back_and_there<A>(a: Repr<A>) -> repr(unrepr::<A>(a)) == a { refl }
    fn on_calls<A, B>(f: fn(A) -> B, a: A) -> repr(f(a)) == repr(f)(a) { refl }
    fn on_pairs<A, B>(p: (A, B)) -> repr(p.0) == repr(p).0 { refl }
    fn on_equations<A>(a: A, b: A) -> Repr<(a == b)> == (repr(a) == repr(b)) { refl }
    fn on_eliminators(c: Coin) -> repr(Coin::elim(|_| Vote, || Aye, || Nay, c))
        == Coin::elim(|_| Coin, || repr(Vote::Aye), || repr(Vote::Nay), c) { refl }

    #[datatt(zero_cost)]
    fn to_switch(c: Coin) -> Switch { conv::<Coin, Switch>(refl, c) }

    pub fn carried(b: bool) -> bool {
        let v: Vote = if b { Aye } else { Nay };
        match to_switch(repr(v)) { On => true, Off => false }
    }
}

#[test]
fn runs() {
    assert!(carried(true) && !carried(false));
}
