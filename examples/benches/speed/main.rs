//! Times datatt against hand-written Rust, against itself with no `repr`, and against Coq and Agda.
//!
//! ```text
//! cargo bench --bench speed -- [--peers] [--write] [--scale N] [WORKLOAD...]
//! ```
//!
//! `--peers` needs Coq with Zarith and Agda with GHC. `--write` updates `docs/performance.md` and its chart.

mod by_hand;
mod measure;
mod peers;
mod plain;
mod programs;
mod report;
mod workloads;

use std::num::NonZero;

use report::Report;
use workloads::{WORKLOADS, Workload};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn workload(name: &str) -> Outcome<&'static Workload> {
    Ok(WORKLOADS
        .iter()
        .find(|workload| workload.name == name)
        .ok_or_else(|| format!("no workload or option `{name}`"))?)
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let ["--child", version, name, size] = arguments[..] {
        let workload = workload(name)?;
        measure::run_as_child(if version == "datatt" { workload.datatt } else { workload.by_hand }, size.parse()?);
        return Ok(());
    }

    let (mut peers, mut write, mut scale, mut chosen) = (Vec::new(), false, 1, Vec::new());
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        match argument {
            "--bench" => {}
            "--peers" => peers = peers::build()?,
            "--write" => write = true,
            "--scale" => scale = arguments.next().ok_or("--scale needs a number")?.parse::<NonZero<u8>>()?.get().into(),
            name => chosen.push(workload(name)?),
        }
    }
    if chosen.is_empty() {
        chosen.extend(&WORKLOADS);
    }

    let mut report =
        Report { peers: peers.iter().map(|peer| peer.name).collect(), rows: Vec::new(), comparisons: Vec::new() };
    for workload in chosen {
        eprintln!("timing {}", workload.name);
        report.rows.push(measure::side_by_side(workload, workload.scaled(scale), &peers)?);
        if let Some(comparison) = &workload.comparison {
            report.comparisons.push(measure::with_and_without(workload.name, comparison)?);
        }
    }
    println!("{}\n{}", report.against_rust(), report.against_no_repr());
    if write { report.write() } else { Ok(()) }
}
