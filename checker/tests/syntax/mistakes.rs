//! Each mistake is one error, at its own token, and leaves a stub.

use crate::{body, parse, text};
use datatt_checker::diagnostic::Kind;
use datatt_checker::syntax::{ExpressionKind, Failed, FailedKind, ItemKind, Visibility};

/// Also checks that the items on both sides survive.
fn assert_mistake(source: &str, at: &str, advice: &str) {
    let parsed = parse(&format!("fn before() {{}} {source} fn after() {{}}"));
    let [diagnostic] = &parsed.diagnostics[..] else { panic!("{source}: {:#?}", parsed.diagnostics) };
    assert_eq!((diagnostic.kind, text(diagnostic.location).as_str()), (Kind::Syntax, at), "{source}: {diagnostic}");
    assert!(diagnostic.message.contains(advice), "{source}: {diagnostic}");
    assert_eq!(parsed.block.items.last().unwrap().signature().unwrap(), "fn after() -> ()", "{source}");
}

#[test]
fn mistakes_in_items() {
    for (source, at, advice) in [
        ("enum E { A, B }", "enum", "`data`"),
        ("impl E { fn f(&self) {} }", "impl", "`x.f(..)`"),
        ("pub trait T {}", "trait", "pass the functions"),
        ("static N: u8 = 1;", "static", "`const`"),
        ("async fn f() {}", "async", "pure"),
        ("const fn f() {}", "const", "leave out"),
        ("println!(\"x\");", "println", "`println!`"),
        ("def double (n : Nat) : Nat := n + n", "def", "`fn double"),
        ("theorem t : 1 = 1 := rfl", "theorem", "returns its statement"),
        ("inductive N where | Z : N | S : N -> N", "inductive", "`data"),
        ("plus : Nat -> Nat", "plus", "`fn plus("),
        ("data N = Z | S N", "=", "in braces"),
        ("data N { Z: N }", ":", "`C(A, B) -> D<..>`"),
        ("data N { Z = 1 }", "=", "discriminant"),
        ("struct S { Nat }", "Nat", "`name: Type`"),
        ("fn f<T>(x: T) -> T where T: Clone { x }", "where", "no bounds"),
        ("fn f<'a>(x: &'a Nat) {}", "'", "lifetimes"),
        ("fn f(mut x: Nat) {}", "mut", "never change"),
        ("fn f(x: &mut Nat) {}", "mut", "never change"),
        ("fn f(&self) {}", "self", "name the parameter"),
        ("fn f(x) {}", ")", "parameter's type"),
        ("fn f(type: Nat) {}", "type", "`r#type`"),
        ("fn f(g: Nat -> Nat) {}", "->", "`fn(A) -> B`"),
        ("fn f(g: impl Fn(Nat)) {}", "impl", "`fn(A) -> B`"),
        ("fn f<const n: Nat>(): Nat { n }", ":", "`->`"),
        ("fn f() -> Nat;", ";", "`axiom`"),
        ("fn f(v: V<n>) {}", ">", "`V::<..>`"),
        ("fn f() -> BST<a, b> {}", ",", "`BST::<..>`"),
        ("type T = forall n, P(n);", "forall", "function type"),
        ("type T = forall (n: Nat), P(n);", "forall", "function type"),
        ("const N: Nat = 1", "1", "`;`"),
        ("mod m;", ";", "in place"),
        ("use a::;", ";", "a name"),
        ("#![datatt(x)]", "#![datatt(x)]", "before the first item"),
        ("#[1] fn f() {}", "1", "attribute"),
        ("repr D by magic;", "magic", "`packed`"),
        ("repr D<n: Nat> by flat;", ":", "only the name"),
        ("repr fn f as g;", ";", "a proof"),
        ("repr D as X { elim as f, elim as g }", "elim", "only one"),
        ("extern repr D as X { view as 1 }", "view", "`view(x)"),
        ("extern repr fn f(a) as a +;", "a +", "Rust expression"),
        ("extern type T = 1;", "1", "Rust type"),
        ("extern fn f() { let = 1; }", "=", "Rust"),
    ] {
        assert_mistake(source, at, advice);
    }
}

#[test]
fn mistakes_in_bodies() {
    for (source, at, advice) in [
        ("n +", "}", "an expression"),
        ("let mut x = 1; x", "mut", "another `let`"),
        ("x = 1; x", "=", "no assignment"),
        ("x += 1; x", "+=", "no assignment"),
        ("return 1;", "return", "last expression"),
        ("for i in l { }", "for", "recursive"),
        ("f(x)?", "?", "`match`"),
        ("vec![1]", "vec", "`[a, b]`"),
        ("todo!()", "todo", "`?name`"),
        ("if a { 1 }", "if", "`else`"),
        ("if a then 1 else 2", "then", "`if condition {"),
        ("if let A = a && b { 1 } else { 2 }", "a && b", "guard"),
        ("let A = a else { 1 }; 2", "else", "`if let"),
        ("let x := 1; x", ":=", "`=`"),
        ("fun x => x", "fun", "closure"),
        ("case n of Z => 1", "case", "`match e {"),
        ("match a, b { _ => 1 }", ",", "tuple"),
        ("match n with | Z => 1", "with", "`match e {"),
        ("match n { 1 + m => m }", "m", "`n + 1`"),
        ("match l { [..init, last] => 1 }", "last", "`SnocList`"),
        ("match n { A => 1 B => 2 }", "B", "`,`"),
        ("Succ n", "n", "`f(x)`"),
        ("a < b < c", "<", "chained"),
        ("[..a, b]", "b", "come last"),
        ("v[0..2]", "..", "ranges"),
        ("1.5", "1.5", "floating"),
        ("1px", "1px", "suffix"),
        ("fn g() {} 1", "fn", "move it out"),
    ] {
        assert_mistake(&format!("fn f() -> Nat {{ {source} }}"), at, advice);
    }
}

#[test]
fn a_failed_body_keeps_its_signature() {
    let parsed = parse("pub fn f(n: Nat) -> Nat { n + } const N: u8 = 1 1; mod m { fn g() { + } fn h() {} }");
    assert_eq!(parsed.diagnostics.len(), 3);
    let [function, constant, module] = &parsed.block.items[..] else { panic!("{:#?}", parsed.block.items) };
    assert_eq!(function.signature().unwrap(), "fn f(n: Nat) -> Nat");
    assert_eq!(constant.signature().unwrap(), "const N: u8");
    assert!([function, constant].iter().all(|item| matches!(body(item).unwrap().kind, ExpressionKind::Error)));
    assert!(matches!(&module.kind, ItemKind::Module(module) if module.block.items.len() == 2));
}

#[test]
fn a_failed_item_keeps_its_names() {
    let source = "pub enum E { #[a] A(u8), B -> Pair<X, Y>, C } extern fn f(,) {} extern repr fn g as; use 1;";
    let items = parse(source).block.items;
    assert!(matches!(items[0].visibility, Visibility::Public));
    let stubs: Vec<_> = items
        .iter()
        .map(|item| match &item.kind {
            ItemKind::Failed(Failed { kind: FailedKind::Data { constructors }, name: Some(name) }) => {
                constructors.iter().fold(name.to_string(), |text, constructor| format!("{text} {constructor}"))
            }
            ItemKind::Failed(Failed { kind: FailedKind::Function, name: Some(name) }) => format!("fn {name}"),
            ItemKind::Failed(Failed { kind: FailedKind::Repr { subject: Some(name) }, .. }) => format!("repr {name}"),
            ItemKind::Failed(Failed { kind: FailedKind::Use, .. }) => "use".to_owned(),
            other => panic!("{other:?}"),
        })
        .collect();
    assert_eq!(stubs, ["E A B C", "fn f", "repr g", "use"]);
}
