//! Evaluates programs in the checker, runs them as Rust with the optional passes on and off, and compares.

use datatt_checker::diagnostic::Kind;
use fastrand::Rng;

use crate::case::{Case, VARIANTS};
use crate::program::Program;
use crate::rustc::{Module, Workshop};
use crate::{checker, generate};

pub const CALLS_PER_ENTRY: usize = 6;
const STEPS_PER_CALL: u64 = 200_000;

#[derive(Debug)]
pub enum Verdict {
    /// So many calls gave the same value all three ways.
    Agreed(usize),
    /// It met a limit, has types too large for one another, or is too costly to run.
    Skipped(String),
    /// `symptom` stays the same while the program shrinks.
    Failed { symptom: String, details: String },
}

struct Call {
    /// The entry's position, and its arguments.
    arguments: [String; 3],
    expected: String,
}

/// The calls to make, until there is a verdict.
type Progress = Result<Vec<Call>, Verdict>;

fn failed(message: &str, details: &str) -> Verdict {
    let symptom = message.lines().next().unwrap_or_default().split('`').step_by(2).collect::<String>();
    Verdict::Failed { symptom: symptom.replace(char::is_numeric, ""), details: details.into() }
}

/// Call it within [`checker::on_large_stack`].
pub fn compare(cases: &[Case], workshop: &Workshop) -> Vec<Verdict> {
    let mut trials: Vec<(Case, Progress)> =
        cases.iter().map(|case| (case.clone(), evaluate(&case.program, workshop))).collect();
    loop {
        let living: Vec<_> = trials.iter_mut().filter(|(_, progress)| progress.is_ok()).collect();
        let modules: Vec<Module> = living.iter().map(|(case, _)| case.module()).collect();
        let table: String = living.iter().map(|(case, _)| case.rows()).collect();
        let main =
            format!("{}\n#[allow(unused_variables)]\nfn main() {{ run(&[{table}]) }}", include_str!("driver.rs"));
        let complaints = workshop.compile(&modules.iter().collect::<Vec<_>>(), Some(&main));
        if complaints.is_empty() {
            break;
        }
        let is_alone = living.len() == 1;
        if !is_alone && complaints.iter().all(|complaint| complaint.module.is_none()) {
            return cases.chunks(cases.len().div_ceil(2)).flat_map(|half| compare(half, workshop)).collect();
        }
        for (case, progress) in living {
            let name = Some(case.name.clone());
            let own: Vec<_> = complaints.iter().filter(|it| is_alone || it.module == name).collect();
            let conceded = own.iter().filter(|complaint| case.concede(complaint)).count();
            match own.first().filter(|_| conceded == 0) {
                Some(it) if it.message.contains("Rust cannot convert between the two") => {
                    *progress = Err(Verdict::Skipped(it.message.clone()));
                }
                Some(it) => *progress = Err(failed(&it.message, &it.rendered)),
                None => {}
            }
        }
    }
    let verdict = |(case, progress)| match progress {
        Ok::<Vec<Call>, _>(calls) => run(&case, &calls, workshop),
        Err(verdict) => verdict,
    };
    trials.into_iter().map(verdict).collect()
}

fn evaluate(program: &Program, workshop: &Workshop) -> Progress {
    let (mut text, mut calls) = (program.text(), Vec::new());
    for (position, entry) in program.entries().iter().enumerate() {
        // The inputs stay the same when other entries are shrunk away.
        let mut random = Rng::with_seed(entry.bytes().map(u64::from).sum());
        for call in 0..CALLS_PER_ENTRY {
            let mut input = || if call < 2 { generate::number(&mut random) } else { random.u128(..10_000) };
            let (a, b) = (input(), input());
            text += &format!("\nconst CALL{}: Nat = check_{entry}({a}, {b});", calls.len());
            calls.push([position.to_string(), a.to_string(), b.to_string()]);
        }
    }
    workshop.remember(&text);
    let attempt = std::panic::catch_unwind(|| {
        let checked = checker::check(text.parse().expect("the brackets are balanced"));
        if let Some(error) = checked.diagnostics.first() {
            let (message, place) = (error.to_string(), error.location.first.start());
            let line: String =
                text.lines().nth(place.line.max(1) - 1).unwrap_or_default().chars().skip(place.column).collect();
            return Err(match error.kind {
                Kind::Limit if !checker::is_internal(&message) => Verdict::Skipped(message),
                _ => failed(&message, &format!("{message}\n  at {}: {line:.200}", place.line)),
            });
        }
        let call = |(position, arguments)| {
            let expected = checked.number(&format!("CALL{position}"), STEPS_PER_CALL)?.to_string();
            Some(Call { arguments, expected })
        };
        Ok(calls.into_iter().enumerate().filter_map(call).collect())
    });
    attempt
        .unwrap_or_else(|panic| Err(failed("the checker panicked", &format!("{:?}", panic.downcast_ref::<String>()))))
}

fn run(case: &Case, calls: &[Call], workshop: &Workshop) -> Verdict {
    for (variant, _) in VARIANTS {
        let path = format!("{}::{variant}", case.name);
        let arguments = calls.iter().flat_map(|call| &call.arguments).map(String::as_str);
        let (status, output) = workshop.run(&[&*path].into_iter().chain(arguments).collect::<Vec<_>>());
        if variant == "plain" && output.contains("memory allocation of") {
            return Verdict::Skipped("it is too costly to run".into());
        }
        if !status.is_some_and(|status| status.success()) {
            let said = output.lines().filter(|line| line.contains(char::is_alphabetic)).collect::<Vec<_>>().join("\n");
            return failed(&format!("the {variant} program crashed"), &format!("{status:?}\n{said}"));
        }
        assert_eq!(output.lines().count(), calls.len());
        if let Some((call, found)) = calls.iter().zip(output.lines()).find(|(call, found)| call.expected != *found) {
            let [entry, a, b] = &call.arguments;
            let entry = &case.program.entries()[entry.parse::<usize>().unwrap()];
            let details = format!("check_{entry}({a}, {b}) is {} to the checker and {found} in Rust", call.expected);
            return failed(&format!("the {variant} program is wrong"), &details);
        }
    }
    Verdict::Agreed(calls.len())
}
