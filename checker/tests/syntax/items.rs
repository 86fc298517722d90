//! Items, and their signatures as text.

use crate::{PROGRAMS, body, expression, item, parse, text, tokens, valid};
use datatt_checker::syntax::{ImportKind, ItemKind, ReprDefinition, Visibility, leading_attributes};

fn repr(source: &str) -> ReprDefinition {
    let ItemKind::Repr(repr) = item(source).kind else { panic!("not a repr") };
    repr.definition
}

#[test]
fn whole_programs_parse_and_print_back() {
    for source in [PROGRAMS.to_owned(), PROGRAMS.replace('\n', "\r\n")] {
        let items = valid(parse(&source));
        assert!(items.len() > 100);
        for printed in items.iter().filter_map(body).map(ToString::to_string) {
            assert_eq!(expression(&printed).to_string(), printed);
        }
    }
}

#[test]
fn signatures_are_laid_out_as_written() {
    for (signature, rest) in [
        ("fn head<T, n: Nat>(v: &Vect<T, n + 1>, _: Nat, ghost p: n > 0) -> T", "{ x }"),
        ("partial fn r#loop(once größe: Nat) -> { n: Nat | n <= 100 }", "{ x }"),
        ("ghost fn f<const n: Nat>() -> a == b", "decreases a - b by p { x }"),
        ("extern fn f(x: u8) -> u8", "{ let mut y = x; y += 1; return y; }"),
        ("axiom never(_: Nat) -> Empty", ";"),
        ("data Never {}", ""),
        ("data Row<T> { Done -> Row<End>, Cell<A>(A, ghost y: B), Named { a: Nat } -> Row<T> }", ""),
        ("struct Span { start: Nat, end: Nat, ghost ordered: start <= end }", ""),
        ("struct Pair<T>(T, (T, T))", ";"),
        ("struct Unit", ";"),
        ("type Sized<T, n: Nat> = { c: Chain<T> | size(c) == n }", ";"),
        ("const LAST: Fin<8>", "= 7;"),
        ("extern type Map<K, V>", "= std::collections::BTreeMap<K, fn(V) -> *const u8>;"),
        ("mod inner", "{}"),
    ] {
        let printed = item(&format!("/// Documented.\npub {signature} {rest}")).signature();
        assert_eq!(printed.as_deref(), Some(signature));
    }
}

#[test]
fn a_parameter_may_be_a_pattern() {
    let function = item("fn swap((a, b): (A, B)) -> (B, A) { (b, a) }");
    assert_eq!(body(&function).unwrap().to_string(), "{ let (a, b) = __pattern1; (b, a) }");
}

#[test]
fn imports_are_multiplied_out() {
    let ItemKind::Use(imports) = item("pub use ::a::{self, b::*, c::{D as E, self as f}, {g},};").kind else {
        panic!("not a use")
    };
    let leaves = imports.iter().map(|import| {
        assert_eq!(import.identifiers.len(), import.path.segments.len());
        match &import.kind {
            ImportKind::Glob => format!("{}::*", import.path),
            ImportKind::Single(name) => format!("{} as {name}", import.path),
        }
    });
    assert_eq!(leaves.collect::<Vec<_>>(), ["::a as a", "::a::b::*", "::a::c::D as E", "::a::c as f", "::a::g as g"]);
}

#[test]
fn attributes_and_visibility_stay_with_their_owners() {
    let source = "#![datatt(nesting = 9)]\n//! Block.\n#[a] #[b] pub(in crate::x) mod m { #![c] pub(super) struct S; }";
    assert_eq!(leading_attributes(&tokens(source)).len(), 2);
    let parsed = parse(source);
    assert_eq!(parsed.block.attributes.len(), 2);
    let outer = valid(parsed).remove(0);
    assert_eq!(outer.attributes.len(), 2);
    assert!(matches!(&outer.visibility, Visibility::Restricted(path) if path.to_string() == "crate::x"));
    let ItemKind::Module(module) = outer.kind else { panic!("not a module") };
    assert!(module.block.attributes[0].path().is_ident("c"));
    assert_eq!(text(module.block.items[0].location), "pub(super) struct S;");
}

#[test]
fn laws_end_at_the_next_clause() {
    let source = "repr D<T, _> as Xs<T> { elim as f by a, _, |P, m| refl, D::C::<k>((x, y)) as g(x), E as e, }";
    let ReprDefinition::Algebra { operations, eliminator: Some(eliminator), .. } = repr(source) else {
        panic!("not an algebra")
    };
    assert!(eliminator.parameters.is_none());
    assert_eq!(eliminator.laws.iter().map(ToString::to_string).collect::<Vec<_>>(), ["a", "_", "|P, m| refl"]);
    assert_eq!(operations.iter().map(|operation| &*operation.constructor.text).collect::<Vec<_>>(), ["C", "E"]);
}

#[test]
fn a_rust_clause_may_hold_commas() {
    let bodies = ["f::<A, B>(x) as u8", "|a, b| a < b", "x as Map<K, V>"];
    let [first, second, third] = bodies;
    let source = format!("extern repr D as X {{ A(x) as {first}, view(x) as A(x), B as {second}, C(_) as {third} }}");
    let ReprDefinition::Extern { operations, view: Some(_), .. } = repr(&source) else { panic!("not an extern repr") };
    assert_eq!(operations.iter().map(|clause| text(clause.body.location)).collect::<Vec<_>>(), bodies);
}
