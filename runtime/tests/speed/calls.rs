//! Work is never repeated or lifted out of its branch, what is known is never boxed, and `once` never clones.

use crate::counting::{Heavy, allocations, tick, ticks};
use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes)]

    extern fn costly(x: u32) -> u32 { tick(); x }

    fn adder(x: u32) -> fn(u32) -> u32 { let y = costly(x); |z| y + z }
    fn repeat(n: Nat, f: fn(u32) -> u32, x: u32) -> u32 { match n { 0 => x, m + 1 => repeat(m, f, f(x)) } }
    pub fn closure(n: Nat, x: u32) -> u32 { repeat(n, adder(x), 0) }

    fn square(x: u32) -> u32 { x * x }
    pub fn argument(x: u32) -> u32 { square(square(costly(x))) }

    pub fn guarded(l: List<u32>) -> u32 {
        match l { Nil => 0, Cons(x, rest) => guarded(rest) + if x > 5 { costly(x) } else { 0 } }
    }

    data Ty { Num, Flag }
    fn Value(t: Ty) -> Type { match t { Num => Nat, Flag => bool } }

    data Expr<t: Ty> {
        Input -> Expr<Num>,
        Add(Expr<Num>, Expr<Num>) -> Expr<Num>,
        Less(Expr<Num>, Expr<Num>) -> Expr<Flag>,
        If(Expr<Flag>, Expr<t>, Expr<t>),
    }

    fn eval<t: Ty>(e: Expr<t>, x: Nat) -> Value(t) {
        match e {
            Input => x,
            Add(a, b) => eval(a, x) + eval(b, x),
            Less(a, b) => eval(a, x) < eval(b, x),
            If(c, yes, no) => if eval(c, x) { eval(yes, x) } else { eval(no, x) },
        }
    }

    fn each(n: Nat, e: Expr<Num>) -> Nat { match n { 0 => 0, m + 1 => eval(e, n) + each(m, e) } }
    pub fn interpret(n: Nat) -> Nat { each(n, If(Less(Input, Add(Input, Input)), Add(Input, Input), Input)) }

    pub data Row<T> { End, Cell(T, Row<T>) }

    pub fn swap<A, B>(once pair: (A, B)) -> (B, A) { match pair { (a, b) => (b, a) } }
    pub fn turn<T>(once row: Row<T>, once done: Row<T>) -> Row<T> {
        match row { End => done, Cell(x, rest) => turn(rest, Cell(x, done)) }
    }
    pub fn last<T>(once row: Row<T>, once so_far: T) -> T {
        match row { End => so_far, Cell(x, rest) => last(rest, x) }
    }
}

#[test]
fn work_is_done_once() {
    assert_eq!(ticks(|| closure(nat(10), 2)), (20, 1));
    assert_eq!(ticks(|| argument(2)), (16, 1));
}

#[test]
fn work_stays_behind_its_test() {
    assert_eq!(ticks(|| guarded((0..8).collect())), (13, 2));
}

#[test]
fn a_known_closure_is_not_allocated() {
    assert_eq!(allocations(|| closure(nat(10), 2)), (20, 0));
}

#[test]
fn a_value_whose_type_is_computed_is_not_boxed() {
    let building = allocations(|| interpret(nat(0))).1;
    assert_eq!(allocations(|| interpret(nat(100))), (nat(10_100), building));
}

#[test]
fn once_parameters_are_moved() {
    assert_eq!(ticks(|| swap((Heavy(1), Heavy(2)))), ((Heavy(2), Heavy(1)), 0));
    let row = (0..4).fold(Row::End, |rest, x| Row::Cell(Heavy(x), rest.into()));
    assert_eq!(ticks(|| last(turn(row, Row::End), Heavy(9))), (Heavy(3), 0));
}
