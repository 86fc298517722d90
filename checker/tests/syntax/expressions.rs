//! Expressions and patterns: how they group, and what they are read as.

use crate::{body, expression, text, tokens, valid};
use datatt_checker::syntax::{self, DEFAULT_NESTING, Expression, ExpressionKind, Literal};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The expression with every operator in parentheses, so that a mistake in the printer cannot hide one in the parser.
fn grouped(expression: &Expression) -> String {
    match &expression.kind {
        ExpressionKind::Binary { operator, left, right } => {
            format!("({} {} {})", grouped(left), operator.symbol(), grouped(right))
        }
        ExpressionKind::Unary { operator, operand } => format!("{operator:?}({})", grouped(operand)),
        ExpressionKind::Cast { value, target } => format!("({} as {target})", grouped(value)),
        ExpressionKind::Instantiate { head, arguments } => {
            format!("{head}[{}]", arguments.iter().map(grouped).collect::<Vec<_>>().join("; "))
        }
        _ => expression.to_string(),
    }
}

#[test]
fn operators_group_as_in_rust() {
    for (source, expected) in [
        ("a - b - c * d % e", "((a - b) - ((c * d) % e))"),
        ("a | b ^ c & d << e + f", "(a | (b ^ (c & (d << (e + f)))))"),
        ("a >> 1 & 1 == 0 || !b && c", "((((a >> 1) & 1) == 0) || (Not(b) && c))"),
        ("p && q && r || s || t", "(((p && (q && r)) || s) || t)"),
        ("(p && q) && r", "((p && q) && r)"),
        ("-a as u8 as Nat * 2", "(((Negate(a) as u8) as Nat) * 2)"),
        ("b as Nat < 256", "((b as Nat) < 256)"),
        ("-5.abs() - -128i8", "(Negate(5.abs()) - -128i8)"),
        ("a<-b", "(a < Negate(b))"),
        ("&a + *b & &&c", "((a + b) & c)"),
    ] {
        assert_eq!(grouped(&expression(source)), expected);
    }
}

#[test]
fn the_name_decides_what_an_angle_means() {
    for (source, expected) in [
        ("MAX < n", "(MAX < n)"),
        ("Fin<8>", "Fin[8]"),
        ("Größe<n>", "Größe[n]"),
        ("Zero <= n", "(Zero <= n)"),
        ("List<List<Fin<n + 1>>>== X", "(List[List[Fin[(n + 1)]]] == X)"),
        ("Dec<a < b>", "Dec[(a < b)]"),
        ("Pair<(a > b), 1 << k,>", "Pair[(a > b); (1 << k)]"),
        ("Repr<fn(A) -> B> == C", "(Repr[fn(A) -> B] == C)"),
        ("V::<n>", "V[n]"),
        ("Option::<T>::None", "Option::None[T]"),
    ] {
        assert_eq!(grouped(&expression(source)), expected);
    }
}

#[test]
fn each_form_prints_as_it_was_written() {
    for source in [
        "x.0.1.2.name.f::<A, 3>(a)(b)[i + 1]",
        "(s.run)(1)",
        "crate::a::b(::c::D, self::e, super::super::f, r#type, _, ?goal)",
        "(1: u8)",
        "((), (a,), (x: A, ghost p: P(x), B))",
        "{ x: List<T> | x.len() == n || x.len() | 1 > 2 }",
        "fn<A, n: Nat>(ghost x: A, once B, const y: &C, ghost !P) -> fn() -> a == b",
        "(fn(A) -> B) == C",
        "|| |x, (a, b): (A, B), ghost _, ghost| x | a",
        "|x: Fin<8>| -> Nat { x }",
        "[a, [], [..r], ..rest]",
        "S::<A> { a, b: T { c: 1 }, ..base }",
        "{ let ghost (a, _): P = p; let once = 1; a }",
        "if h: (S { a }) == s { 1 } else if b { 2 } else { 3 }",
        "match h: (a, b) { (0, n + 2) | (_, ..) if n > 1 => 1, x @ (A | B) => match x {} }",
        "match l { [] => 0, [x, ..rest] => 1, D::C::<m, _>(.., y) => 2, S { a, b: (c,), .. } => 3 }",
        "match c { 'a'..='z' => 0, -1 => 1, 5.. => 2, ..=3u8 => 3, \"é\\n\" => 4, true => b\"\\xff\" }",
        "(b as Nat) < 256",
        "forall(case, fun, data, by, view, repr(decreases))",
    ] {
        assert_eq!(expression(source).to_string(), source);
    }
}

#[test]
fn sugar_is_read_as_its_meaning() {
    for (source, meaning) in [
        ("if let Some(x) = o { x } else { 0 }", "match o { Some(x) => x, _ => 0 }"),
        ("{ lemma(n); refl }", "{ let _ = lemma(n); refl }"),
        ("{ match u { () => () } (a, b) }", "{ let _: () = match u { () => () }; (a, b) }"),
        ("{ let x = 1; }", "{ let x = 1; () }"),
        ("match p { | A => { 1 } (b, c) => { 2 } + 3 }", "match p { A => 1, (b, c) => 2 + 3 }"),
        ("match l { [&x, r @ ..] => 1, [_, ..] => 2 }", "match l { [x, ..r] => 1, [_, .._] => 2 }"),
        ("move |x| r#x", "|x| x"),
        ("fn(A)", "fn(A) -> ()"),
        ("(0xff_u8, 0b1_01, 0o17, 1_000, b'a', -0, r#\"\"\"#)", "(255u8, 5, 15, 1000, 97u8, 0, \"\\\"\")"),
    ] {
        assert_eq!(expression(source).to_string(), meaning);
    }
}

#[test]
fn a_number_may_have_any_size() {
    let source = format!("0x1{}", "0".repeat(5_000));
    let ExpressionKind::Literal(Literal::Integer(integer)) = expression(&source).kind else { panic!("not a number") };
    assert_eq!(integer.magnitude, num_bigint::BigUint::from(1_u8) << 20_000);
}

#[test]
fn nodes_cover_their_own_tokens() {
    let ExpressionKind::Binary { left, right, .. } = expression("(a + b).f(c) *\r\n Vect<T, 3>").kind else {
        panic!("not a product")
    };
    assert_eq!((text(left.location), text(right.location)), ("(a + b).f(c)".into(), "Vect<T, 3>".into()));
}

/// As `macro_rules!` would give it: `@(..)` stands for an invisible group.
fn with_invisible_groups(stream: TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = Vec::new();
    for tree in stream {
        let TokenTree::Group(group) = tree else {
            trees.push(tree);
            continue;
        };
        let marked = trees.pop_if(|last| matches!(last, TokenTree::Punct(punct) if punct.as_char() == '@'));
        let delimiter = if marked.is_some() { Delimiter::None } else { group.delimiter() };
        trees.push(Group::new(delimiter, with_invisible_groups(group.stream())).into());
    }
    trees.into_iter().collect()
}

#[test]
fn fragments_from_macro_rules_keep_their_grouping() {
    let source = "
        @(@() fn f(x: @(List<u8>)) -> @(Nat) @({ @(@(a + b) * @(c - d)) * @(@(e + 1)) }))
        @(pub) fn g() { match @(x) { @(A | B) => @(S) { a: @(-1) }, _ => if @(S { a } == s) @({ 1 }) else { 2 } } }
        extern repr fn h(a) as @(a + 1) * 2;";
    let items = valid(syntax::parse(with_invisible_groups(tokens(source)), DEFAULT_NESTING));
    assert_eq!(items[0].signature().unwrap(), "fn f(x: List<u8>) -> Nat");
    assert_eq!(grouped(body(&items[0]).unwrap()), "(((a + b) * (c - d)) * (e + 1))");
    let printed = body(&items[1]).unwrap().to_string();
    assert_eq!(printed, "match x { A | B => S { a: -1 }, _ => if (S { a }) == s { 1 } else { 2 } }");
    let syntax::ItemKind::ExternReprFunction(function) = &items[2].kind else { panic!("not an extern repr fn") };
    assert!(matches!(function.body.tokens.clone().into_iter().next(), Some(TokenTree::Group(_))));
}
