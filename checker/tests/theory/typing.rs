//! Core terms that break one typing rule each. The elaborator would have stopped most of them first.

use crate::fixture::*;
use datatt_checker::kernel::*;
use std::rc::Rc;

const BLOCK: &str = "
    data Row<T, n: Nat> { End -> Row<T, 0>, Cell(T, Row<T, n>) -> Row<T, n + 1> }
    struct Sealed { ghost inside: Nat }
    data Coin { Heads, Tails }
    repr Coin as bool { Heads as true, Tails as false, elim(P, h, t, b) as match b { true => h(), false => t() } }
    fn same(n: Nat) -> Nat { n }
    ghost fn unseen() -> Nat { 0 }
    partial fn forever() -> Nat { forever() }
";

/// The test is given the fixture, `Nat` and `bool`.
fn with_types(test: impl FnOnce(&Fixture, &dyn Fn() -> Term, &dyn Fn() -> Term) + Send) {
    with_block(BLOCK, |block| test(block, &|| block.global("Nat"), &|| block.global("bool")));
}

#[test]
fn names_are_in_scope() {
    with_types(|block, nat, bool| {
        block.define(function([nat()], nat()), variable(0)).unwrap();
        malformed(block.define(function([nat()], nat()), variable(1)), "not in scope");
        refused!(block.define(function([nat()], bool()), variable(0)), Problem::Mismatch { .. });
        malformed(block.define(nat(), Term::global(block.reserve())), "not declared");
        malformed(block.define(nat(), Term::new(TermKind::Hole(HoleId(0), None))), "hole");
    });
}

#[test]
fn types_are_formed_of_types() {
    with_types(|block, nat, _| {
        let repr_type = Term::new(TermKind::ReprType(block.number(0)));
        for ill_formed in [
            function([block.number(0)], nat()),
            function([nat()], variable(0)),
            tuple_type([nat(), variable(0)]),
            equation(block.number(0), block.number(0), block.number(0)),
            repr_type,
        ] {
            malformed(block.define(Term::universe(), ill_formed), "where a type is expected");
        }
        malformed(block.define(block.number(0), block.number(0)), "where a type is expected");
    });
}

#[test]
fn no_universe_is_in_itself() {
    with_types(|block, _, _| {
        // `let U = Type; (U : U)`
        let bind =
            |body| Term::new(TermKind::Let { name: "U".into(), mode: Mode::Ghost, value: Term::universe(), body });
        block.define(Term::universe(), bind(variable(0).annotated(Term::universe()))).unwrap();
        refused!(block.define(Term::universe(), bind(variable(0).annotated(variable(0)))), Problem::Universe);
        let quantified = function([variable(0)], variable(0)).annotated(variable(0));
        refused!(block.define(Term::universe(), bind(quantified)), Problem::Universe);
        let paired = tuple_type([variable(0)]).annotated(variable(0));
        refused!(block.define(Term::universe(), bind(paired)), Problem::Universe);
    });
}

#[test]
fn closures_fit_their_types() {
    with_types(|block, nat, bool| {
        let returning = |closure| block.define(function([], function([nat()], nat())), closure);
        returning(lambda([nat()], variable(0))).unwrap();
        refused!(returning(lambda([bool()], block.number(0))), Problem::Mismatch { .. });
        refused!(returning(lambda([nat()], block.truth(true))), Problem::Mismatch { .. });
        malformed(returning(lambda([nat(), nat()], variable(0))), "as many parameters");
        let erased = Term::new(TermKind::Lambda(Rc::new([binder(Mode::Ghost, nat())]), block.number(0)));
        malformed(returning(erased), "erased on one side");
        let forgetful = function([], function_of(Mode::Ghost, nat(), nat()));
        refused!(block.define(forgetful, block.global("same")), Problem::Mismatch { .. });
    });
}

#[test]
fn calls_fit_their_functions() {
    with_types(|block, nat, _| {
        let call = |arguments| block.define(nat(), block.global("same").apply(arguments));
        call(vec![block.number(1)]).unwrap();
        refused!(call(vec![block.truth(true)]), Problem::Mismatch { .. });
        malformed(call(Vec::new()), "number of arguments");
        malformed(call(vec![block.number(1), block.number(1)]), "number of arguments");
        malformed(block.define(nat(), block.number(1).apply(Vec::new())), "not a function");
    });
}

#[test]
fn tuples_fit_their_types() {
    with_types(|block, nat, _| {
        let packed = || tuple_type([Term::universe(), variable(0)]);
        block.define(packed(), tuple([nat(), block.number(0)])).unwrap();
        refused!(block.define(packed(), tuple([nat(), block.truth(true)])), Problem::Mismatch { .. });
        malformed(block.define(packed(), tuple([nat()])), "number of arguments");
        malformed(block.define(nat(), tuple([])), "tuple where none");
        refused!(block.define(function([packed()], nat()), project(variable(0), 1)), Problem::Mismatch { .. });
        malformed(block.define(function([packed()], nat()), project(variable(0), 2)), "not there");
        malformed(block.define(function([nat()], nat()), project(variable(0), 0)), "not there");
    });
}

#[test]
fn equations_have_equal_sides() {
    with_types(|block, nat, _| {
        let one = || block.number(1);
        block.define(equation(nat(), one(), one()), refl()).unwrap();
        refused!(block.define(equation(nat(), one(), block.number(2)), refl()), Problem::Mismatch { .. });
        refused!(block.define(Term::universe(), equation(nat(), one(), block.truth(true))), Problem::Mismatch { .. });
        refused!(block.define(Term::universe(), equation(nat(), block.truth(true), one())), Problem::Mismatch { .. });
        malformed(block.define(nat(), refl()), "no equation");
        malformed(block.define(nat(), project(refl(), 0)), "without a type");
    });
}

#[test]
fn constructors_fit_their_data() {
    with_types(|block, nat, bool| {
        let row = |length| block.global("Row").apply(vec![nat(), block.number(length)]);
        let end = || block.construct("Row", 0, vec![nat()]);
        let cell = |length, head| block.construct("Row", 1, vec![nat(), block.number(length), head, end()]);
        block.define(row(1), cell(0, block.number(7))).unwrap();
        refused!(block.define(row(2), cell(0, block.number(7))), Problem::Mismatch { .. });
        refused!(block.define(row(2), cell(1, block.number(7))), Problem::Mismatch { .. });
        refused!(block.define(row(1), cell(0, block.truth(true))), Problem::Mismatch { .. });
        refused!(block.define(row(0), block.construct("Row", 0, vec![bool()])), Problem::Mismatch { .. });
        malformed(block.define(row(0), block.construct("Row", 2, vec![nat()])), "not declared");
        malformed(block.define(row(0), block.construct("Row", 0, Vec::new())), "not declared");
        malformed(block.define(row(1), block.construct("Row", 1, vec![nat()])), "number of arguments");
        malformed(block.define(nat(), block.construct("same", 0, Vec::new())), "not declared");
    });
}

#[test]
fn numerals_are_of_types_shaped_like_nat() {
    with_types(|block, nat, bool| {
        let numeral = |data, base| Term::new(TermKind::Numeral { data: block.id(data), count: 1u32.into(), base });
        malformed(block.define(bool(), numeral("bool", None)), "shaped like");
        refused!(block.define(nat(), numeral("Nat", Some(block.truth(true)))), Problem::Mismatch { .. });
        malformed(block.define(nat(), block.construct("Nat", 0, Vec::new())), "not declared");
    });
}

#[test]
fn lets_and_annotations_are_checked() {
    with_types(|block, nat, bool| {
        let bind = |value, body| Term::new(TermKind::Let { name: "x".into(), mode: Mode::Runtime, value, body });
        block.define(nat(), bind(block.number(0), variable(0))).unwrap();
        refused!(block.define(bool(), bind(block.number(0), variable(0))), Problem::Mismatch { .. });
        let unused = bind(block.truth(true).annotated(nat()), block.number(0));
        refused!(block.define(nat(), unused), Problem::Mismatch { .. });
    });
}

#[test]
fn repr_and_unrepr_go_one_way_each() {
    with_types(|block, _, bool| {
        let coin = || block.global("Coin");
        let cross = |direction| Term::new(TermKind::Cross { direction, ty: coin(), term: variable(0) });
        block.define(function([coin()], bool()), cross(Direction::Repr)).unwrap();
        block.define(function([bool()], coin()), cross(Direction::Unrepr)).unwrap();
        refused!(block.define(function([bool()], bool()), cross(Direction::Repr)), Problem::Mismatch { .. });
        refused!(block.define(function([coin()], coin()), cross(Direction::Repr)), Problem::Mismatch { .. });
        refused!(block.define(function([coin()], coin()), cross(Direction::Unrepr)), Problem::Mismatch { .. });
        refused!(block.define(function([bool()], bool()), cross(Direction::Unrepr)), Problem::Mismatch { .. });
    });
}

#[test]
fn matches_cover_their_subjects() {
    with_types(|block, nat, bool| {
        let (subject, zero) = (Subject::Data(block.id("bool")), || block.number(0));
        let on_bool = |cases| block.define(function([bool()], nat()), matching(cases));
        on_bool(cases(subject, variable(0), [(0, 0, zero()), (1, 0, zero())])).unwrap();
        let partial = on_bool(cases(subject, variable(0), [(0, 0, zero())]));
        refused!(partial, Problem::MissingBranch(name) if **name == *"True");
        refused!(on_bool(cases(subject, variable(0), [(0, 0, zero()), (1, 0, variable(0))])), Problem::Mismatch { .. });
        refused!(
            on_bool(Match { default: Some(variable(0)), ..cases(subject, variable(0), []) }),
            Problem::Mismatch { .. }
        );
        malformed(on_bool(cases(subject, variable(0), [(1, 0, zero()), (0, 0, zero())])), "in order");
        malformed(on_bool(cases(subject, variable(0), [(0, 0, zero()), (0, 0, zero())])), "in order");
        malformed(on_bool(cases(subject, variable(0), [(0, 0, zero()), (1, 0, zero()), (2, 0, zero())])), "in order");
        malformed(on_bool(cases(subject, variable(0), [(0, 0, zero()), (1, 1, zero())])), "number of fields");
        malformed(on_bool(cases(Subject::Data(block.id("Empty")), variable(0), [])), "wrong type");
        malformed(on_bool(cases(Subject::Equation, variable(0), [(0, 0, zero())])), "wrong type");
        malformed(block.define(nat(), project(matching(cases(subject, block.truth(true), [])), 0)), "without a type");
    });
}

#[test]
fn only_constructors_clash() {
    with_types(|block, nat, bool| {
        let absurd = || matching(cases(Subject::Equation, variable(0), []));
        let refute = |equation| block.define(function([nat(), equation], block.global("Empty")), absurd());
        refute(equation(nat(), block.number(0), block.number(1))).unwrap();
        refused!(refute(equation(nat(), variable(0), block.number(1))), Problem::MissingBranch(_));
        let stuck = block.global("mul").apply(vec![variable(0), variable(0)]);
        refused!(refute(equation(nat(), stuck, block.number(1))), Problem::MissingBranch(_));
        refused!(refute(equation(Term::universe(), nat(), bool())), Problem::MissingBranch(_));
    });
}

#[test]
fn erased_values_do_not_run() {
    with_types(|block, nat, bool| {
        refused!(block.define(function_of(Mode::Ghost, nat(), nat()), variable(0)), Problem::Erased(_));
        refused!(block.define(function([block.global("Sealed")], nat()), project(variable(0), 0)), Problem::Erased(_));
        refused!(block.define(nat(), block.global("unseen").apply(Vec::new())), Problem::Erased(_));
        let both =
            || cases(Subject::Data(block.id("bool")), variable(0), [(0, 0, block.number(0)), (1, 0, block.number(1))]);
        let on_ghost = |cases| block.define(function_of(Mode::Ghost, bool(), nat()), matching(cases));
        refused!(on_ghost(both()), Problem::Erased(_));
        refused!(on_ghost(Match { erased: true, ..both() }), Problem::BranchOnErased(_));
        let opened = Match { erased: true, ..cases(Subject::Tuple, variable(0), [(0, 1, variable(0))]) };
        refused!(block.define(function([tuple_type([nat()])], nat()), matching(opened)), Problem::Erased(_));
    });
}

#[test]
fn once_means_once() {
    with_types(|block, nat, _| {
        let once = |result| function_of(Mode::Once, nat(), result);
        let twice = tuple([variable(0), variable(0)]);
        refused!(block.define(once(tuple_type([nat(), nat()])), twice), Problem::UsedTwice(_));
        refused!(block.define(once(function([], nat())), lambda([], variable(0))), Problem::Captured(_));
    });
}

#[test]
fn partial_functions_only_run() {
    with_types(|block, nat, _| {
        let call = || block.global("forever").apply(Vec::new());
        let partial = |result, body| {
            block.admit(DefinitionSource {
                availability: Availability::Partial,
                ..block.source(function([], result), body)
            })
        };
        partial(nat(), call()).unwrap();
        refused!(block.define(nat(), call()), Problem::PartialUse(_));
        refused!(block.define(equation(nat(), call(), call()), refl()), Problem::PartialUse(_));
        refused!(partial(function([], nat()), block.global("forever")), Problem::PartialUse(_));
        refused!(partial(function([], nat()), lambda([], call())), Problem::PartialUse(_));
        refused!(partial(Term::universe(), nat()), Problem::PartialErasedResult);
    });
}

#[test]
fn recursion_descends() {
    with_types(|block, nat, _| {
        let recursing = |measure, call: &dyn Fn(Term) -> Term| {
            let source = block.source(function([nat()], nat()), refl());
            let branches = [(0, 0, block.number(0)), (1, 1, call(Term::global(source.id)))];
            let term = matching(cases(Subject::Data(block.id("Nat")), variable(0), branches));
            block.admit(DefinitionSource { term, measure, ..source })
        };
        recursing(None, &|itself| itself.apply(vec![variable(0)])).unwrap();
        refused!(recursing(None, &|itself| itself.apply(vec![variable(1)])), Problem::Termination { .. });

        let comparison = |operation| {
            block.find(|it| matches!(it.role(), Role::Primitive { operation: own, .. } if own == operation))
        };
        let descending = |measure, comparison| {
            let call = |itself: Term| itself.apply(vec![block.number(3)]);
            recursing(measure, &|itself| Term::new(TermKind::Descent { call: call(itself), comparison, proof: refl() }))
        };
        refused!(descending(Some(variable(0)), comparison(Primitive::Less)), Problem::Mismatch { .. });
        refused!(descending(Some(block.number(1)), comparison(Primitive::LessEqual)), Problem::Termination { .. });
        malformed(descending(Some(variable(0)), comparison(Primitive::Equal)), "other than a comparison");
        malformed(descending(None, comparison(Primitive::Less)), "two measures");
        malformed(descending(Some(block.truth(true)), comparison(Primitive::Less)), "two measures");
    });
}
