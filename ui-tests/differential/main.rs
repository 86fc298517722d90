//! Generated code agrees with the definitions, and no input gets anything worse than a clean error.
//!
//! | variable | meaning |
//! |---|---|
//! | `DATATT_PROGRAMS=100..2000` | The seeds of the random programs. |
//! | `DATATT_SHRINK=1` | Shrinks each random program that fails. |
//! | `DATATT_MUTANTS=1000..50000` | The seeds of the mutants. It also adds the other tests' blocks as originals. |
//! | `DATATT_ONLY=sharing` | Of the programs in `programs/`, only those with this in their name. |

mod case;
mod checker;
mod compare;
mod generate;
mod mutate;
mod program;
mod rustc;

use std::ops::Range;
use std::path::Path;

use case::{Case, Setting};
use compare::{CALLS_PER_ENTRY, Verdict, compare};
use program::Program;
use rustc::Workshop;

const BATCH: usize = 8;

fn seeds(variable: &str, default: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var(variable) else { return default };
    let range = text.split_once("..").and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    range.unwrap_or_else(|| panic!("{variable} is a range, such as 100..2000"))
}

/// The name and the text of each such file under a folder of this package, in order.
fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|it| it == extension) {
            found.push((path.file_stem().unwrap().to_string_lossy().into(), std::fs::read_to_string(path).unwrap()));
        }
    }
    found.sort();
    found
}

fn random_case(seed: u64) -> Case {
    let setting = match seed % 7 {
        0 => Setting::Private,
        1 | 5 => Setting::Imported,
        2 | 4 | 6 => Setting::Exported { refused: Vec::new() },
        _ => Setting::ThreadSafe,
    };
    Case { name: format!("seed_{seed}"), program: generate::program(seed), setting }
}

fn shrunk(case: &Case, symptom: &str, workshop: &Workshop) -> Case {
    let with = |program| Case { program, ..case.clone() };
    with(case.program.clone().shrink(|program| {
        let verdicts = compare(&[with(program.clone())], workshop);
        matches!(&verdicts[0], Verdict::Failed { symptom: found, .. } if found == symptom)
    }))
}

#[test]
fn written_programs_agree_with_the_checker() {
    let only = std::env::var("DATATT_ONLY").unwrap_or_default();
    let case = |(name, text)| Case { name, program: Program::verbatim(text), setting: Setting::Private };
    let files = files("differential/programs", "datatt").into_iter();
    let cases: Vec<Case> = files.filter(|(name, _)| name.contains(&only)).map(case).collect();
    let verdicts = checker::on_large_stack(|| compare(&cases, &Workshop::new("written")));
    let mut failures = String::new();
    for (case, verdict) in cases.iter().zip(verdicts) {
        match verdict {
            Verdict::Agreed(calls) if calls == case.program.entries().len() * CALLS_PER_ENTRY => {}
            Verdict::Failed { symptom, details } => failures += &format!("{}: {symptom}\n{details}\n", case.name),
            verdict => failures += &format!("{}: not every call was compared: {verdict:?}\n", case.name),
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}

#[test]
fn mutants_get_clean_errors_or_compile() {
    let seeds = seeds("DATATT_MUTANTS", 0..200);
    let workshop = Workshop::new(&format!("mutants-{}", seeds.start));
    let tally = mutate::campaign(seeds, std::env::var_os("DATATT_MUTANTS").is_some(), &workshop);
    assert_eq!(tally.failures, 0);
    assert!(tally.refused * 2 > tally.mutants && tally.agreed > 0, "the mutants must be of both kinds: {tally:?}");
}

#[test]
fn random_programs_agree_with_the_checker() {
    let seeds: Vec<u64> = seeds("DATATT_PROGRAMS", 0..8).collect();
    let workshop = Workshop::new(&format!("random-{}", seeds[0]));
    let (mut agreed, mut calls, mut failures) = (0, 0, 0);
    for batch in seeds.chunks(BATCH) {
        // Source text is kept for as long as its thread lives.
        checker::on_large_stack(|| {
            let cases: Vec<Case> = batch.iter().copied().map(random_case).collect();
            for (case, verdict) in cases.iter().zip(compare(&cases, &workshop)) {
                match verdict {
                    Verdict::Agreed(count) => (agreed, calls) = (agreed + 1, calls + count),
                    Verdict::Skipped(reason) => println!("skipped {}: {reason:.100}", case.name),
                    Verdict::Failed { symptom, details } => {
                        failures += 1;
                        let path = workshop.folder.join(format!("{}.datatt", case.name));
                        println!("FAILED {} ({:?}): {symptom}\n{details:.1500}", path.display(), case.setting);
                        let shrinks = std::env::var_os("DATATT_SHRINK").is_some();
                        let case = if shrinks { shrunk(case, &symptom, &workshop) } else { case.clone() };
                        std::fs::write(path, case.program.text()).unwrap();
                    }
                }
            }
        });
        println!("to seed {}: {agreed} programs agree on {calls} calls, and {failures} fail", batch[batch.len() - 1]);
    }
    assert_eq!(failures, 0);
    assert!(agreed * 2 > seeds.len() && calls > agreed * 10, "most programs must run");
}
