//! Mutants of valid programs get clean errors, or compile.
//!
//! Every mutant goes through the checker in this process. Those that it accepts, and a sample of the rest, then go
//! through the whole macro and rustc. One that still has its entry is run too, and compared with the checker.

mod tokens;

use std::ops::Range;

use fastrand::Rng;
use proc_macro2::{TokenStream, TokenTree};

use crate::case::{Case, Setting};
use crate::compare::{Verdict, compare};
use crate::program::{ENTRY, Program};
use crate::rustc::{Complaint, Module, Workshop};
use crate::{checker, files};

const BATCH: usize = 300;

/// One in so many refused mutants goes on to rustc.
const SAMPLE: u64 = 16;

/// What the Rust in the originals expects to find in scope.
const IMPORTS: &str = "#[allow(unused_imports)] use {datatt::BigUint, std::collections::*};\n";

#[derive(Debug, Default)]
pub struct Tally {
    pub mutants: usize,
    /// By the checker.
    pub refused: usize,
    /// How many went through rustc.
    pub compiled: usize,
    /// How many were also run, and agreed with the checker.
    pub agreed: usize,
    pub failures: usize,
}

/// The contents of each `datatt!` in Rust source.
fn blocks(source: TokenStream, found: &mut Vec<String>) {
    let trees: Vec<TokenTree> = source.into_iter().collect();
    for (position, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..position] {
            [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "datatt" => {
                found.push(group.stream().to_string())
            }
            _ => blocks(group.stream(), found),
        }
    }
}

/// The written programs, entry by entry. With `is_wide`, also every block that the other tests have.
fn originals(is_wide: bool) -> Vec<String> {
    let programs = files("differential/programs", "datatt").into_iter().map(|(_, text)| Program::verbatim(text));
    let mut found: Vec<String> = programs.flat_map(|program| program.by_entry()).map(|it| it.text()).collect();
    if is_wide {
        for (_, source) in ["pass", "fail", "../examples"].into_iter().flat_map(|folder| files(folder, "rs")) {
            blocks(source.parse().unwrap(), &mut found);
        }
    }
    // Templates, and blocks that import or use serde, need their surroundings. Long ones and those at a limit are slow.
    let is_unfit = |text: &str| text.len() > 6_000 || ["$", "serde", "steps ="].iter().any(|it| text.contains(it));
    found.retain(|text| !is_unfit(text) && !checker::has_imports(text.parse().unwrap()));
    found
}

/// rustc is the judge of the Rust that a user writes in a block, and may refuse it.
fn has_rust(text: &str) -> bool {
    ["extern", "derive", "cfg", "doc", "allow"].iter().any(|word| text.contains(word))
}

pub fn campaign(seeds: Range<u64>, is_wide: bool, workshop: &Workshop) -> Tally {
    let (originals, mut tally) = (checker::on_large_stack(|| originals(is_wide)), Tally::default());
    for batch in seeds.collect::<Vec<_>>().chunks(BATCH) {
        checker::on_large_stack(|| {
            let (mut modules, mut cases) = (Vec::new(), Vec::new());
            for (seed, text) in batch.iter().filter_map(|&seed| Some((seed, mutant(seed, &originals)?))) {
                let name = format!("mutant_{seed}");
                let module =
                    Module { name: name.clone(), source: format!("{IMPORTS}datatt::datatt! {{\n{text}\n}}\n") };
                workshop.remember(&text);
                match is_accepted(&text) {
                    Ok(true) if can_be_compared(&text) => {
                        cases.push(Case { name, program: Program::verbatim(text), setting: Setting::Private });
                    }
                    Ok(true) => modules.push(module),
                    Ok(false) => {
                        tally.refused += 1;
                        modules.extend(seed.is_multiple_of(SAMPLE).then_some(module));
                    }
                    Err(fault) => report(&module, &fault, workshop, &mut tally),
                }
                tally.mutants += 1;
            }
            tally.compiled += modules.len() + cases.len();
            compile(&modules.iter().collect::<Vec<_>>(), workshop, &mut tally);
            for (case, verdict) in cases.iter().zip(compare(&cases, workshop)) {
                match verdict {
                    Verdict::Agreed(_) => tally.agreed += 1,
                    // The back end has errors of its own, such as for a `const` argument that is not constant.
                    Verdict::Failed { symptom, details }
                        if !symptom.starts_with("datatt[") || checker::is_internal(&details) =>
                    {
                        report(&case.module(), &format!("{symptom}\n{details}"), workshop, &mut tally);
                    }
                    Verdict::Failed { .. } | Verdict::Skipped(_) => {}
                }
            }
        });
        println!("to seed {}: {tally:?}", batch[batch.len() - 1]);
    }
    tally
}

fn mutant(seed: u64, originals: &[String]) -> Option<String> {
    let mut random = Rng::with_seed(seed);
    let original: TokenStream = random.choice(originals)?.parse().unwrap();
    let mutant = (0..=random.u8(..5) / 3).fold(original.clone(), |block, _| tokens::mutate(block, &mut random));
    let text = mutant.to_string();
    // Tokens that were moved may print as ones that Rust refuses before any macro sees them.
    let is_readable = text.parse::<TokenStream>().is_ok() && !text.contains("##") && !text.contains("#\"");
    (is_readable && text != original.to_string()).then_some(text)
}

/// The error is a fault of the checker's.
fn is_accepted(block: &str) -> Result<bool, String> {
    let check = || checker::check(block.parse().unwrap()).diagnostics.iter().map(ToString::to_string).collect();
    let messages: Vec<String> = std::panic::catch_unwind(check).map_err(|_| "the checker panicked")?;
    messages.iter().find(|message| checker::is_internal(message)).cloned().map_or(Ok(messages.is_empty()), Err)
}

/// Whether it still has an entry as it was, and a meaning that the checker can compute.
fn can_be_compared(block: &str) -> bool {
    let is_intact =
        |entry: &str| entry.split_once(' ').is_some_and(|it| it.1.starts_with("(a : Nat , b : Nat) -> Nat {"));
    block.split(ENTRY).nth(1).is_some_and(is_intact) && !block.contains('#') && !has_rust(block)
}

/// An error in one module can keep rustc from its later checks of the others, so those are compiled again.
fn compile(modules: &[&Module], workshop: &Workshop, tally: &mut Tally) {
    let complaints = workshop.compile(modules, None);
    if modules.len() > 1 && complaints.iter().any(|complaint| complaint.module.is_none()) {
        return modules.chunks(modules.len().div_ceil(2)).for_each(|half| compile(half, workshop, tally));
    }
    let mut quiet = Vec::new();
    for &module in modules {
        let own: Vec<_> =
            complaints.iter().filter(|it| it.module.as_ref().is_none_or(|name| *name == module.name)).collect();
        let (ours, others): (Vec<&Complaint>, Vec<_>) = own.iter().partition(|it| it.message.starts_with("datatt["));
        let is_users_rust = has_rust(&module.source) && others.iter().any(|it| it.source_line.is_some());
        let fault = ours.iter().find(|it| checker::is_internal(&it.message));
        let fault = fault.or(others.iter().find(|it| !is_users_rust || it.module.is_none()));
        match fault {
            Some(fault) => report(module, &fault.rendered, workshop, tally),
            None if own.is_empty() => quiet.push(module),
            None => {}
        }
    }
    if quiet.len() < modules.len() {
        compile(&quiet, workshop, tally);
    }
}

fn report(module: &Module, what: &str, workshop: &Workshop, tally: &mut Tally) {
    let path = workshop.folder.join(format!("{}.rs", module.name));
    std::fs::write(&path, &module.source).unwrap();
    println!("FAILED {}: {what:.600}", path.display());
    tally.failures += 1;
}
