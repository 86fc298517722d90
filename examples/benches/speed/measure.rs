//! Times the versions of a workload side by side, and insists that they agree.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::Outcome;
use crate::peers::Peer;
use crate::workloads::{Comparison, Program, Workload};

const RUNS: usize = 5;

/// A program that takes less than this is repeated until it has.
const SHORTEST: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub struct Run {
    pub seconds: f64,
    /// Known for Rust programs on Linux.
    pub peak_mebibytes: Option<f64>,
}

pub struct Row {
    pub name: &'static str,
    pub size: u32,
    pub by_hand: Run,
    pub datatt: Run,
    /// One for each peer, if the workload has them.
    pub peers: Vec<Run>,
}

pub struct ComparisonRow {
    pub name: &'static str,
    pub size: u32,
    pub represented: f64,
    pub unrepresented: f64,
}

/// What a child process does: it prints the answer, and then its peak memory in KiB.
pub fn run_as_child(program: Program, size: u32) {
    println!("{}", program(size));
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{}", peak.unwrap_or_default());
}

fn run(command: &mut Command) -> Outcome<(String, Run)> {
    let start = Instant::now();
    let output = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    let text = String::from_utf8(output.stdout)?;
    let mut lines = text.lines();
    let answer = lines.next().unwrap_or_default().to_owned();
    let peak_mebibytes = lines.next().and_then(|peak| peak.parse::<f64>().ok()).map(|kibibytes| kibibytes / 1024.0);
    Ok((answer, Run { seconds, peak_mebibytes }))
}

/// The fastest of several runs of each version, as whole processes that take turns.
pub fn side_by_side(workload: &Workload, size: u32, peers: &[Peer]) -> Outcome<Row> {
    let mut commands = Vec::new();
    for version in ["by-hand", "datatt"] {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["--child", version, workload.name, &size.to_string()]);
        commands.push(command);
    }
    commands.extend(workload.peer.iter().flat_map(|&number| peers.iter().map(move |peer| peer.command(number, size))));

    let mut best = vec![Run { seconds: f64::INFINITY, peak_mebibytes: None }; commands.len()];
    let mut expected = None;
    for _ in 0..RUNS {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let (answer, run) = run(command)?;
            if *expected.get_or_insert_with(|| answer.clone()) != answer {
                return Err(format!("{command:?} gave a different answer: {answer}").into());
            }
            if run.seconds < best.seconds {
                *best = run;
            }
        }
    }
    Ok(Row { name: workload.name, size, by_hand: best[0], datatt: best[1], peers: best.split_off(2) })
}

/// These are timed inside this process, as the represented ones take less time than starting another does.
pub fn with_and_without(name: &'static str, comparison: &Comparison) -> Outcome<ComparisonRow> {
    let &Comparison { size, represented, unrepresented } = comparison;
    if represented(size) != unrepresented(size) {
        return Err(format!("{name} gives a different answer with no repr").into());
    }
    let once = |program: Program| {
        let (start, mut repeats) = (Instant::now(), 0);
        while start.elapsed() < SHORTEST {
            black_box(program(black_box(size)));
            repeats += 1;
        }
        start.elapsed().as_secs_f64() / f64::from(repeats)
    };
    let best = |program| (0..RUNS).map(|_| once(program)).fold(f64::INFINITY, f64::min);
    Ok(ComparisonRow { name, size, represented: best(represented), unrepresented: best(unrepresented) })
}
