//! What a goal that is not proved is answered with.

use crate::messages_by_line;

fn message(item: &str) -> String {
    messages_by_line(&[item.into()]).remove(0).expect("the item checks")
}

#[test]
fn a_counterexample_has_the_related_variables_only() {
    assert_eq!(
        message("fn f(i: Nat, n: Nat, m: Nat, other: Nat, p: i <= m, q: m <= n, r: 5 < other) -> i < n { arith }"),
        "datatt[arith]: cannot prove `i < n`\ncounterexample: i = 0, n = 0, m = 0"
    );
}

#[test]
fn a_counterexample_has_truths_and_fields() {
    let item = "struct S { on: bool, size: Nat } fn f(s: S) -> (if s.on { s.size } else { 0 }) < 3 { arith }";
    assert!(message(item).ends_with("counterexample: s.on = true, s.size = 3"), "{}", message(item));
}

#[test]
fn a_negation_is_named_whole() {
    assert_eq!(
        message("fn f(a: Nat) -> 3 * a != 12 { arith }"),
        "datatt[arith]: cannot prove `3 * a != 12`\ncounterexample: a = 4"
    );
}

#[test]
fn unrelated_hypotheses_are_not_split() {
    // Taken case by case, these would be millions of problems.
    let noise = |index| format!("x{index}: Nat, h{index}: x{index} - n == 3 || x{index} % 5 == n % 5");
    let noise = (0..20).map(noise).collect::<Vec<_>>().join(", ");
    let item = |goal| format!("fn f(i: Nat, n: Nat, p: i < n, {noise}) -> {goal} {{ arith }}");
    assert_eq!(messages_by_line(&[item("min(i + 1, n) - 1 == i")]), [None]);
    assert!(message(&item("i + 1 < n")).contains("counterexample: i = 0, n = 1"));
}

#[test]
fn a_long_chain_is_followed() {
    let links = (1..=200).map(|index| format!("x{index}: Nat, h{index}: x{} < x{index}", index - 1));
    let item = format!("fn f(x0: Nat, {}) -> x0 + 200 <= x200 {{ arith }}", links.collect::<Vec<_>>().join(", "));
    assert_eq!(messages_by_line(&[item]), [None]);
}

#[test]
fn a_subterm_that_is_not_linear_is_named() {
    let beyond = message("fn f(k: Nat) -> k < pow(2, k) { arith }");
    assert!(beyond.contains("`pow(2, k)` is not linear") && !beyond.contains("counterexample"), "{beyond}");
    let wrong = message("fn f(a: Nat, b: Nat) -> a <= a * b { arith }");
    assert!(wrong.ends_with("counterexample: a = 1, b = 0\n`a * b` is not linear"), "{wrong}");
    let opaque = message("fn f(g: fn(Nat) -> Nat) -> 0 < g(1) { arith }");
    assert!(opaque.contains("g(1) = 0\n`g(1)` is not linear"), "{opaque}");
}

#[test]
fn a_goal_of_another_kind_says_so() {
    assert!(message("fn f(a: Option<Nat>, b: Option<Nat>) -> a == b { arith }").contains("not linear arithmetic"));
    assert!(message("fn f(a: Nat) -> Nat { arith }").contains("not linear arithmetic"));
}

#[test]
fn unequal_indices_are_a_mismatch() {
    let item = "data Row<n: Nat> { E } fn f<a: Nat, b: Nat>(v: Row<a - b + b>) -> Row<a> { v }";
    assert!(message(item).starts_with("datatt[type]"));
}

#[test]
fn a_search_that_is_too_long_ends() {
    // Eleven different numbers below ten.
    let names: Vec<String> = (0..11).map(|index| format!("x{index}")).collect();
    let mut binders: Vec<String> = names.iter().map(|name| format!("{name}: Nat, {name}_small: {name} < 10")).collect();
    for (position, first) in names.iter().enumerate() {
        binders.extend(names[..position].iter().map(|second| format!("{first}_{second}: {first} != {second}")));
    }
    assert!(message(&format!("fn f({}) -> Empty {{ arith }}", binders.join(", "))).starts_with("datatt[limit]"));
}
