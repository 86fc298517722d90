//! Types that Rust cannot name, inside containers and behind generics.
use crate::nat;
use datatt::{List, datatt};

datatt! {
    data Ty { Num, Flag, Pair(Ty, Ty), Many(Ty), Fun(Ty, Ty) }
    fn Value(t: Ty) -> Type {
        match t {
            Num => Nat,
            Flag => bool,
            Pair(a, b) => (Value(a), Value(b)),
            Many(a) => List<Value(a)>,
            Fun(a, b) => fn(Value(a)) -> Value(b),
        }
    }

    fn sample(t: Ty) -> Value(t) {
        match t {
            Num => 2,
            Flag => true,
            Pair(a, b) => (sample(a), sample(b)),
            Many(a) => [sample(a), sample(a)],
            Fun(_, b) => |_| sample(b),
        }
    }
    fn add_up<T>(weigh: fn(T) -> Nat, l: List<T>) -> Nat {
        match l { [] => 0, [x, ..rest] => weigh(x) + add_up(weigh, rest) }
    }
    fn weight(t: Ty, v: Value(t)) -> Nat {
        match t {
            Num => v,
            Flag => if v { 1 } else { 0 },
            Pair(a, b) => weight(a, v.0) + weight(b, v.1),
            Many(a) => add_up(|x| weight(a, x), v),
            Fun(a, b) => weight(b, v(sample(a))),
        }
    }

    pub fn computed() -> (List<(Nat, bool)>, Nat) {
        let given = weight(Many(Fun(Num, Pair(Num, Flag))), [|n| (n * 10, false), |n| (n, true)]);
        (sample(Many(Pair(Num, Flag))), given)
    }

    fn packed(items: List<(t: Ty, Value(t))>) -> Nat { add_up(|item| weight(item.0, item.1), items) }
    pub fn dependent_pairs() -> Nat { packed([(Num, 5), (Many(Flag), [true, false, true])]) }

    data Tag<T> { IsNat -> Tag<Nat>, IsList<A>(Tag<A>) -> Tag<List<A>> }
    fn measure<T>(tag: Tag<T>, x: T) -> Nat {
        match tag { IsNat => x, IsList(inner) => add_up(|y| measure(inner, y), x) }
    }
    pub fn refined() -> Nat { measure(IsList(IsList(IsNat)), [[1, 2], [], [30]]) }

    fn nest<T>(depth: Nat, x: T, count: fn(T) -> Nat) -> Nat {
        match depth { 0 => count(x), d + 1 => nest::<(T, T)>(d, (x, x), |p| count(p.0) + count(p.1)) }
    }
    pub fn polymorphic_recursion(depth: Nat) -> Nat { nest::<Nat>(depth, 1, |n| n) }

    struct Counter { State: Type, start: State, next: fn(State) -> State, read: fn(State) -> Nat }
    fn twice(c: Counter) -> Nat { let (next, read) = (c.next, c.read); read(next(next(c.start))) }
    pub fn type_field() -> Nat { twice(Counter(List<bool>, [], |l| List::Cons(true, l), |l| add_up(|_| 3, l))) }

    fn same<A>(a: A) -> A { a }
    fn on_both(f: fn<A>(List<A>) -> List<A>) -> (List<Nat>, List<bool>) { (f([1, 2]), f([true])) }
    fn rest<A>(l: List<A>) -> List<A> { match l { [] => [], [_, ..rest] => same(rest) } }
    pub fn higher_rank() -> (List<Nat>, List<bool>) { on_both(rest) }

    data Fix<F: fn(Type) -> Type> { Once(F(Nat)), Twice(F(F(Nat))) }
    fn flatten(f: Fix<|T| List<T>>) -> Nat {
        match f { Once(l) => add_up(|n| n, l), Twice(ls) => add_up(|l| add_up(|n| n, l), ls) }
    }
    pub fn type_function() -> Nat { flatten(Once([1, 2])) + flatten(Twice([[10], [20, 30]])) }

    pub data Counted<n: Nat, T> { Start -> Counted<0, T>, More(T, Counted<n, T>) -> Counted<n + 1, T> }
    pub fn singleton<T>(x: T) -> Counted<1, T> { More(x, Start) }
    fn newest<n: Nat, T>(c: Counted<n + 1, T>) -> T { match c { More(x, _) => x } }
    pub fn index_that_never_varies<T>(x: T) -> T { newest(singleton(x)) }

    pub fn doubled(n: Nat) -> Nat {
        let a = (n, n); let a = (a, a); let a = (a, a); let a = (a, a); let a = (a, a); let a = (a, a);
        let a = (a, a); let a = (a, a); let a = (a, a); let a = (a, a); let a = (a, a); let a = (a, a);
        a.0.1.0.1.0.1.0.1.0.1.0.1
    }
}

#[test]
fn computed_types_stand_inside_containers() {
    assert_eq!(computed(), (List::from(vec![(nat(2), true); 2]), nat(23)));
    assert_eq!(dependent_pairs(), nat(7));
}

#[test]
fn a_branch_refines_a_type_parameter() {
    assert_eq!(refined(), nat(33));
}

#[test]
fn a_type_argument_grows_in_recursion() {
    assert_eq!(polymorphic_recursion(nat(10)), nat(1024));
}

#[test]
fn types_are_fields_and_arguments() {
    assert_eq!((type_field(), type_function()), (nat(6), nat(63)));
    assert_eq!(higher_rank(), (List::from(vec![nat(2)]), List::new()));
}

#[test]
fn a_type_index_that_never_varies_is_generic() {
    let _: Counted<char> = singleton('x');
    assert_eq!(index_that_never_varies('x'), 'x');
}

#[test]
fn a_huge_type_does_not_reach_rust() {
    assert_eq!(doubled(nat(4)), nat(4));
}
