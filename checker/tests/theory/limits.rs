//! Computations that outgrow a limit end in an error, on a stack no larger than the limits ask for.

use crate::fixture::*;
use datatt_checker::kernel::*;

const LIMITS: Limits = Limits { steps: 100_000, depth: 2_000, numeral_bits: 1 << 18 };

/// Has the kernel check `holds() == true`, which must run into the given limit.
fn assert_exhausts(source: &str, resource: Resource) {
    with_block(source, |block| {
        let claim = equation(block.global("bool"), block.global("holds").apply(Vec::new()), block.truth(true));
        let verdict = Kernel { limits: LIMITS, ..block.kernel() }.admit_definitions(&[block.source(claim, refl())]);
        refused!(verdict, Problem::Limit(found) if *found == resource);
    });
}

fn wrapped(times: usize, before: &str, inner: &str) -> String {
    format!("{}{inner}{}", before.repeat(times), ")".repeat(times))
}

#[test]
fn each_resource_has_its_limit() {
    let counting = "fn count(n: Nat) -> bool { match n { 0 => true, m + 1 => count(m) } }";
    assert_exhausts(&format!("{counting} fn holds() -> bool {{ count(1000000) }}"), Resource::Steps);
    let nesting = "fn nest(n: Nat) -> bool { match n { 0 => true, m + 1 => !nest(m) } }";
    assert_exhausts(&format!("{nesting} fn holds() -> bool {{ nest(5000) }}"), Resource::Depth);
    assert_exhausts("fn holds() -> bool { 0 < pow(2, 1000000) }", Resource::NumeralBits);
}

#[test]
fn a_large_body_or_number_is_paid_for() {
    let growing = |ty: &str, start: &str, next: &str| {
        format!(
            "data Tower {{ Ground, Roof, Floor(Tower) }}
             fn grow(n: Nat, a: {ty}) -> bool {{ match n {{ 0 => true, m + 1 => {next} }} }}
             fn holds() -> bool {{ grow(5000, {start}) }}"
        )
    };
    assert_exhausts(&growing("Tower", "Ground", &format!("grow(m, {})", wrapped(100, "Floor(", "a"))), Resource::Steps);
    assert_exhausts(&growing("Nat", "pow(2, 100000)", "0 < a && grow(m, a + a)"), Resource::Steps);
}

#[test]
fn closures_that_call_closures_count_their_depth() {
    let source = format!(
        "data Tower {{ Ground, Roof, Floor(Tower) }}
         type Step = fn(Tower) -> Tower;
         fn holds() -> bool {{
             let raise = |f: Step| |x: Tower| {};
             let twice = |g: fn(Step) -> Step| |f: Step| g(g(f));
             match {}(|x| x)(Ground) {{ Ground => false, _ => true }}
         }}",
        wrapped(50, "Floor(", "f(x)"),
        wrapped(10, "twice(", "raise"),
    );
    assert_exhausts(&source, Resource::Depth);
}

#[test]
fn a_long_chain_of_values_is_freed_on_a_small_stack() {
    let free = || {
        let chain = (0..300_000).fold(Value::universe(), |inner, _| inner.repr_type());
        let kept = Value::universe();
        drop(Value::equation(chain, kept.clone(), kept.clone()));
        assert!(!kept.is_shared());
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(free).unwrap().join().unwrap();
}
