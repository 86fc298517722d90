//! `decide` for refinements whose erased fields are given by other refinements, or by equations.

use datatt::{Array, datatt};

use crate::nat;

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Ty { Base, Arrow(Ty, Ty) }

    data Variable<context: List<Ty>, ty: Ty> {
        Here<rest: List<Ty>> -> Variable<Cons(ty, rest), ty>,
        There<rest: List<Ty>, other: Ty>(Variable<rest, ty>) -> Variable<Cons(other, rest), ty>,
    }
    repr Variable<context, ty> by refinement(Nat);

    pub data Raw { Var(Nat), Lambda(Ty, Raw), Apply(Raw, Raw) }

    data Typed<context: List<Ty>, ty: Ty> {
        Var(Variable<context, ty>),
        Lambda<b: Ty>(a: Ty, Typed<Cons(a, context), b>) -> Typed<context, Arrow(a, b)>,
        Apply<a: Ty>(Typed<context, Arrow(a, ty)>, Typed<context, a>),
    }
    repr Typed<context, ty> by refinement(Raw);

    pub fn has_type(context: List<Ty>, term: Raw, ty: Ty) -> bool { Typed::decide(context, ty, term).is_some() }

    pub data Lean { Left, Level, Right }
    pub data Shape { Tip, Fork(Lean, Shape, Shape) }

    data Balance<left: Nat, right: Nat, most: Nat> {
        Left -> Balance<most + 1, most, most + 1>,
        Level -> Balance<most, most, most>,
        Right -> Balance<most, most + 1, most + 1>,
    }
    repr Balance<left, right, most> by refinement(Lean);

    data Avl<height: Nat> {
        Tip -> Avl<0>,
        Fork<left: Nat, right: Nat>(Balance<left, right, height>, Avl<left>, Avl<right>) -> Avl<height + 1>,
    }
    repr Avl<height> by refinement(Shape);

    pub fn is_avl(shape: Shape, height: Nat) -> bool { Avl::decide(height, shape).is_some() }

    data Tall<height: Nat> {
        Tip -> Tall<0>,
        Fork<a: Nat, b: Nat>(Lean, Tall<a>, Tall<b>, ghost is: height == a.max(b) + 1),
    }
    repr Tall<height> by refinement(Shape);

    pub fn height(shape: Shape) -> Nat { Tall::height(shape) }

    data Rows<cells: Nat> { Nil -> Rows<0>, Cons<width: Nat>(Vect<u8, width>, Rows<cells>) -> Rows<cells + width> }
    repr Rows<cells> by refinement(List<List<u8>>);

    pub fn cells(rows: List<List<u8>>) -> Nat { Rows::cells(rows) }

    pub data Small { Nil, Cons(byte: u8, ghost small: byte < 3, Small) }
    repr Small by refinement(List<u8>);
}

fn arrow(from: Ty, to: Ty) -> Ty {
    Ty::Arrow(from.into(), to.into())
}

#[test]
fn variables_get_their_types_from_the_context() {
    let (step, variable) = (|| arrow(Ty::Base, Ty::Base), |index| Raw::Var(nat(index)));
    let applying = |function, argument| {
        Raw::Lambda(Ty::Base, Raw::Apply(variable(function).into(), variable(argument).into()).into())
    };
    assert!(has_type([step()].into(), applying(1, 0), step()));
    assert!(!has_type([step()].into(), applying(1, 0), Ty::Base));
    assert!(!has_type([step()].into(), applying(0, 1), step()));
    assert!(!has_type([step()].into(), applying(2, 0), step()));
}

fn leaning(lean: Lean) -> Shape {
    Shape::Fork(lean, Shape::Fork(Lean::Level, Shape::Tip.into(), Shape::Tip.into()).into(), Shape::Tip.into())
}

#[test]
fn a_field_waits_for_the_indices_that_later_ones_give() {
    assert_eq!([Lean::Left, Lean::Level, Lean::Right].map(|lean| is_avl(leaning(lean), nat(2))), [true, false, false]);
    assert!(!is_avl(leaning(Lean::Left), nat(1)));
}

#[test]
fn an_equation_gives_an_erased_field() {
    assert_eq!(height(leaning(Lean::Level)), nat(2));
    assert_eq!(cells([Array::from([1, 2]), Array::from([3])].into()), nat(3));
}

#[test]
fn a_list_with_proofs_reports_a_position() {
    assert_eq!(Small::try_from(Array::from([0, 1, 7])).unwrap_err().path(), "[2]");
}
