//! Mutants of valid programs get clean errors, or compile.
//!
//! Every mutant goes through the checker in this process. Those that it accepts, and a sample of the rest, then go
//! through the whole macro and rustc.

mod tokens;

use std::ops::Range;

use fastrand::Rng;
use proc_macro2::{TokenStream, TokenTree};

use crate::rustc::{Module, Workshop};
use crate::{checker, files, generate};

const BATCH: usize = 300;

/// One in so many refused mutants goes on to rustc.
const SAMPLE: u64 = 16;

#[derive(Debug, Default)]
pub struct Tally {
    pub accepted: usize,
    pub refused: usize,
    /// How many went through rustc.
    pub compiled: usize,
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

fn originals() -> Vec<String> {
    let mut found: Vec<String> = files("differential/programs", "datatt").into_iter().map(|(_, text)| text).collect();
    for (_, source) in ["pass", "fail"].into_iter().flat_map(|folder| files(folder, "rs")) {
        blocks(source.parse().unwrap(), &mut found);
    }
    found.extend((0..4).map(|seed| generate::program(seed).text()));
    // Blocks that are templates or that import need their surroundings, and those that test a limit are slow.
    let stands_alone = |text: &String| !text.contains('$') && !checker::has_imports(text.parse().unwrap());
    found.retain(|text| {
        text.len() < 8_000 && !text.contains("steps =") && !text.contains("serde") && stands_alone(text)
    });
    found
}

/// rustc is the judge of the Rust that a user writes in a block, and may refuse it.
fn has_rust(text: &str) -> bool {
    ["extern", "derive", "cfg", "doc", "allow"].iter().any(|word| text.contains(word))
}

pub fn campaign(seeds: Range<u64>, workshop: &Workshop) -> Tally {
    let (originals, mut tally) = (checker::on_large_stack(originals), Tally::default());
    for batch in seeds.collect::<Vec<_>>().chunks(BATCH) {
        checker::on_large_stack(|| {
            let survivors: Vec<Module> =
                batch.iter().filter_map(|&seed| check(seed, &originals, workshop, &mut tally)).collect();
            tally.compiled += survivors.len();
            compile(&survivors.iter().collect::<Vec<_>>(), workshop, &mut tally);
        });
        println!("to seed {}: {tally:?}", batch[batch.len() - 1]);
    }
    tally
}

/// The mutant, if rustc should see it.
fn check(seed: u64, originals: &[String], workshop: &Workshop, tally: &mut Tally) -> Option<Module> {
    let mut random = Rng::with_seed(seed);
    let original: TokenStream = random.choice(originals)?.parse().unwrap();
    let mutant = (0..=random.u8(..5) / 3).fold(original.clone(), |block, _| tokens::mutate(block, &mut random));
    let text = mutant.to_string();
    // Tokens that were moved may print as others, or as ones that Rust reserves.
    let is_new = text != original.to_string() && !text.contains("##") && !text.contains("#\"");
    let mutant: TokenStream = text.parse().ok().filter(|_| is_new)?;
    let module = Module { name: format!("mutant_{seed}"), source: format!("datatt::datatt! {{\n{text}\n}}\n") };
    workshop.remember(&text);
    let messages = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        checker::check(mutant).diagnostics.iter().map(ToString::to_string).collect::<Vec<_>>()
    }));
    let Ok(messages) = messages else { return report(&module, "the checker panicked", workshop, tally) };
    if let Some(message) = messages.iter().find(|message| checker::is_internal(message)) {
        return report(&module, message, workshop, tally);
    }
    *(if messages.is_empty() { &mut tally.accepted } else { &mut tally.refused }) += 1;
    (messages.is_empty() || seed.is_multiple_of(SAMPLE)).then_some(module)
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
        let fault = own.iter().find(|complaint| match complaint.message.starts_with("datatt[") {
            true => checker::is_internal(&complaint.message),
            false => complaint.source_line.is_none() || !has_rust(&module.source),
        });
        match fault {
            Some(fault) => drop(report(module, &fault.rendered, workshop, tally)),
            None if own.is_empty() => quiet.push(module),
            None => {}
        }
    }
    if quiet.len() < modules.len() {
        compile(&quiet, workshop, tally);
    }
}

fn report(module: &Module, what: &str, workshop: &Workshop, tally: &mut Tally) -> Option<Module> {
    let path = workshop.folder.join(format!("{}.rs", module.name));
    std::fs::write(&path, &module.source).unwrap();
    println!("FAILED {}: {what:.600}", path.display());
    tally.failures += 1;
    None
}
