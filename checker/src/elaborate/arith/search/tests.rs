//! The search against brute force, and the kernel's check against certificates that were tampered with.

use super::{Verdict, decide};
use crate::kernel::arith::{Certificate, Formula, Inference, Polynomial};
use num_bigint::BigInt;

const STEPS: u64 = 300_000;
const VARIABLES: usize = 3;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn around_zero(&mut self, size: usize) -> i64 {
        self.below(2 * size + 1) as i64 - size as i64
    }

    fn polynomial(&mut self, size: usize) -> Polynomial {
        let coefficients = [(); VARIABLES].map(|()| self.around_zero(size));
        linear(&coefficients, self.around_zero(3 * size))
    }

    /// Thin bands often have rational solutions and no integer one, which is the hard case.
    fn formula(&mut self, depth: u32) -> Formula {
        let polynomial = self.polynomial(9);
        match self.below(if depth == 0 { 3 } else { 5 }) {
            0 => Formula::not_negative(polynomial),
            1 | 2 => between(polynomial, 0, self.below(7) as i64),
            3 => Formula::any([self.formula(depth - 1), self.formula(depth - 1)]),
            _ => self.formula(depth - 1).negated(),
        }
    }

    /// `limit` bounds every variable, if it is given.
    fn premises(&mut self, limit: Option<i64>) -> Vec<Formula> {
        let bound = |variable| match limit {
            Some(limit) => between(Polynomial::monomial(vec![variable]), 0, limit),
            None => Formula::truth(true),
        };
        (0..VARIABLES).map(bound).chain((0..2 + self.below(2)).map(|_| self.formula(2))).collect()
    }
}

fn linear(coefficients: &[i64], constant: i64) -> Polynomial {
    coefficients.iter().enumerate().fold(Polynomial::constant(constant), |sum, (variable, coefficient)| {
        sum.plus_multiple(*coefficient, &Polynomial::monomial(vec![variable]))
    })
}

fn between(polynomial: Polynomial, low: i64, high: i64) -> Formula {
    let (low, high) = (Polynomial::constant(low), Polynomial::constant(high));
    Formula::all([Formula::at_most(&low, &polynomial), Formula::at_most(&polynomial, &high)])
}

fn holds(formula: &Formula, values: &[i128]) -> bool {
    let term = |(monomial, factor): (&Vec<usize>, &BigInt)| {
        monomial.iter().map(|variable| values[*variable]).product::<i128>() * i128::try_from(factor).unwrap()
    };
    match formula {
        Formula::NotNegative(polynomial) => polynomial.terms().map(term).sum::<i128>() >= 0,
        Formula::All(parts) => parts.iter().all(|part| holds(part, values)),
        Formula::Any(parts) => parts.iter().any(|part| holds(part, values)),
    }
}

fn has_small_solution(premises: &[Formula], limit: i128) -> bool {
    let side = limit + 1;
    let mut points = (0..side.pow(3)).map(|point| [point % side, point / side % side, point / side / side]);
    points.any(|values| premises.iter().rev().all(|premise| holds(premise, &values)))
}

/// The checked certificate, or `None` once the solution has been checked.
fn refutation(premises: &[Formula]) -> Option<Certificate> {
    match decide(premises, VARIABLES, STEPS) {
        Verdict::Refuted { certificate, .. } => {
            assert!(certificate.refutes(&mut premises.to_vec()), "{premises:?}");
            Some(certificate)
        }
        Verdict::Satisfied(values) => {
            let values: Vec<i128> = values.iter().map(|value| value.try_into().unwrap()).collect();
            assert!(premises.iter().all(|premise| holds(premise, &values)), "{premises:?} at {values:?}");
            None
        }
        Verdict::Undecided | Verdict::Exhausted => panic!("no answer for {premises:?}"),
    }
}

#[test]
fn bounded_problems_agree_with_brute_force() {
    let mut random = Random(1);
    let mut refuted = 0;
    for _ in 0..300 {
        let premises = random.premises(Some(6));
        let is_refuted = refutation(&premises).is_some();
        assert_ne!(is_refuted, has_small_solution(&premises, 6), "{premises:?}");
        refuted += usize::from(is_refuted);
    }
    assert!((60..240).contains(&refuted), "{refuted}");
}

#[test]
fn unbounded_problems_are_all_answered() {
    let mut random = Random(2);
    for _ in 0..300 {
        let premises = random.premises(None);
        assert!(refutation(&premises).is_none() || !has_small_solution(&premises, 5), "{premises:?}");
    }
}

/// Coefficients like those of machine integers give far more splinters than the variables have values.
#[test]
fn problems_with_large_coefficients_agree_with_brute_force() {
    let mut random = Random(5);
    let mut refuted = 0;
    for _ in 0..150 {
        let mut premises = random.premises(Some(9));
        premises.truncate(VARIABLES);
        premises.extend([(); 2].map(|()| between(random.polynomial(100_000), 0, 30_000)));
        let is_refuted = refutation(&premises).is_some();
        assert_ne!(is_refuted, has_small_solution(&premises, 9), "{premises:?}");
        refuted += usize::from(is_refuted);
    }
    assert!((15..135).contains(&refuted), "{refuted}");
}

/// The example of Pugh's paper, moved so that its rational solutions are positive.
#[test]
fn a_region_with_no_integer_point_is_refuted() {
    let mut premises = vec![Formula::truth(true); VARIABLES];
    premises.extend([between(linear(&[11, 13], -240), 27, 45), between(linear(&[7, -9], 20), -10, 4)]);
    assert!(refutation(&premises).is_some());
}

fn tamper(certificate: &mut Certificate, random: &mut Random) {
    let (cases, inferences) = (certificate.cases.len(), certificate.inferences.len());
    match random.below(5) {
        0 if cases > 0 => drop(certificate.cases.remove(random.below(cases))),
        1 | 2 if cases > 0 => tamper(&mut certificate.cases[random.below(cases)], random),
        0..=3 if inferences > 0 => match &mut certificate.inferences[random.below(inferences)] {
            Inference::Sum([(factor, _), _]) if random.below(2) == 0 => *factor += 1u32,
            Inference::Natural(monomial) | Inference::Compare(monomial, _) => monomial.clear(),
            Inference::Sum([_, (_, fact)])
            | Inference::Part(fact, _)
            | Inference::Times(fact, _)
            | Inference::Split(fact, _) => *fact = random.below(*fact + 3),
        },
        _ => certificate.disjunction = random.below(certificate.disjunction + 3),
    }
}

#[test]
fn no_certificate_refutes_premises_that_have_a_solution() {
    let mut random = Random(3);
    let mut tried = 0;
    while tried < 100 {
        let mut premises = random.premises(Some(6));
        let Some(certificate) = refutation(&premises) else { continue };
        *premises.last_mut().unwrap() = random.formula(2);
        if has_small_solution(&premises, 6) {
            tried += 1;
            let mut certificate = certificate;
            for _ in 0..5 {
                assert!(!certificate.refutes(&mut premises.clone()), "{premises:?} {certificate:?}");
                tamper(&mut certificate, &mut random);
            }
        }
    }
}

#[test]
fn a_tampered_certificate_is_refused() {
    // 2x = 2y + 1 + z, and z is 0 or 2.
    let z = || linear(&[0, 0, 1], 0);
    let mut premises = vec![Formula::truth(true); VARIABLES];
    premises.extend([between(linear(&[2, -2, -1], 0), 1, 1), Formula::any([between(z(), 0, 0), between(z(), 2, 2)])]);
    let certificate = refutation(&premises).unwrap();
    let is_refused = |change: &dyn Fn(&mut Certificate)| {
        let mut changed = certificate.clone();
        change(&mut changed);
        !changed.refutes(&mut premises.clone())
    };
    assert!(!is_refused(&|_| {}));
    assert!(is_refused(&|changed| drop(changed.cases.pop())));
    assert!(is_refused(&|changed| changed.cases.clear()));
    assert!(is_refused(&|changed| changed.disjunction = 0));
    assert!(is_refused(&|changed| changed.disjunction = usize::MAX));
    assert!(is_refused(&|changed| drop(changed.cases[0].inferences.pop())));
    assert!(is_refused(&|changed| {
        let Some(Inference::Sum([(factor, _), _])) = changed.cases[1].inferences.last_mut() else { panic!() };
        *factor += 1u32;
    }));
}

#[test]
fn the_search_stops_when_its_steps_run_out() {
    let premises = Random(4).premises(Some(6));
    assert!(matches!(decide(&premises, VARIABLES, 1), Verdict::Exhausted));
}
