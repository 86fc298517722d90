//! Statements and certificates handed to the kernel directly.

use crate::check;
use datatt_checker::kernel::arith::{Certificate, Inference};
use datatt_checker::kernel::{GlobalId, Kernel, Limits, UnitId};

/// Whether the kernel admits the type of the axiom `law`, and the name stays free if it does not.
fn is_admitted(items: &str, certificate: &Certificate) -> bool {
    check(items, |library, diagnostics| {
        assert!(diagnostics.is_empty(), "{}", diagnostics[0]);
        let environment = &library.environment;
        let ids = (0..environment.reserved()).map(|index| GlobalId { unit: UnitId::LOCAL, index });
        let law = ids.filter_map(|id| environment.get(id)).find(|declaration| *declaration.name == *"law").unwrap();
        let id = environment.reserve();
        let outcome = Kernel { environment, limits: Limits::default() }.admit_arithmetic(id, &law.ty, certificate);
        assert_eq!(outcome.is_ok(), environment.get(id).is_some());
        outcome.is_ok()
    })
}

fn contradiction(inferences: Vec<Inference>, disjunction: usize) -> Certificate {
    Certificate { inferences, disjunction, cases: Vec::new() }
}

/// Adds a multiple of the hypothesis to the negated goal, in a statement with two variables.
fn sum(factor: u32, hypothesis: usize) -> Certificate {
    contradiction(vec![Inference::Sum([(factor.into(), hypothesis), (1u32.into(), 3)])], 4)
}

const TRUE: &str = "axiom law(a: Nat, b: Nat, p: a < b) -> a <= b;";

#[test]
fn a_law_with_its_certificate_is_admitted() {
    assert!(is_admitted(TRUE, &sum(1, 2)));
}

#[test]
fn a_tampered_certificate_is_refused() {
    for certificate in [sum(0, 2), sum(2, 2), sum(1, 3), sum(1, 0), sum(1, 4), contradiction(Vec::new(), 3)] {
        assert!(!is_admitted(TRUE, &certificate), "{certificate:?}");
    }
}

#[test]
fn a_certificate_does_not_prove_a_stronger_statement() {
    assert!(!is_admitted("axiom law(a: Nat, b: Nat, p: a <= b) -> a < b;", &sum(1, 2)));
}

#[test]
fn a_case_may_not_be_left_out_or_use_another() {
    // The negated goal is `a < b || b < a`, and the hypothesis refutes only its first case.
    let statement = "axiom law(a: Nat, b: Nat, p: b <= a) -> a == b;";
    let against = |case| contradiction(vec![Inference::Sum([(1u32.into(), 2), (1u32.into(), case)])], 5);
    for cases in [vec![], vec![against(4)], vec![against(4), against(4)], vec![against(4), against(5)]] {
        assert!(!is_admitted(statement, &Certificate { inferences: Vec::new(), disjunction: 3, cases }));
    }
}

#[test]
fn only_arithmetic_is_read() {
    // With the other term taken for a variable or for addition, each negated goal would be false as it stands.
    let evident = contradiction(Vec::new(), 2);
    assert!(is_admitted("axiom law(a: Nat) -> a + 0 * a == a;", &contradiction(Vec::new(), 1)));
    for items in [
        "fn plus(a: Nat, b: Nat) -> Nat { a } axiom law(a: Nat, b: Nat) -> plus(a, b) == a + b;",
        "struct Two { a: Nat, b: Nat } axiom law(p: Two, q: Nat) -> p.a == p.b;",
        "data Three { A, B, C } axiom law(p: Nat, q: Nat) -> Three::A == Three::C;",
        "axiom law(a: Nat, b: Nat) -> fn(c: Nat) -> c + 0 * a == c;",
    ] {
        assert!(!is_admitted(items, &evident), "{items}");
    }
}
