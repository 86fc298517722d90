//! Times the derived layouts against hand-written code, and against other crates where they can express the format.
//!
//! ```text
//! cargo run --release --manifest-path examples/benches/layouts/Cargo.toml [WORKLOAD...]
//! ```

mod building;
mod header;
mod instruction;
mod packet;
mod player;
mod samples;
mod tree;

use std::hint::black_box;
use std::time::{Duration, Instant};

use datatt::Bytes;

const COLUMNS: [&str; 5] = ["by hand", "datatt", "zerocopy", "rkyv", "binrw"];
/// The contenders take turns, and each is given its best time, which other work on the machine spoils least.
const ROUNDS: usize = 400;

/// A contender goes through all the items, and returns a checksum.
type Run = Box<dyn FnMut() -> u64>;

/// Makes the inputs of a workload, if it is chosen.
type Setup = fn() -> Workload;

struct Workload {
    items: usize,
    /// By column.
    contenders: [Option<Run>; COLUMNS.len()],
}

/// Sums `read` over the buffers. It is given each one, and gives it back.
fn lending(mut buffers: Vec<Bytes>, read: impl Fn(Bytes) -> (u64, Bytes) + 'static) -> Option<Run> {
    Some(Box::new(move || {
        black_box(&mut buffers).iter_mut().fold(0, |sum: u64, slot| {
            let (value, buffer) = read(std::mem::take(slot));
            // What `take` left behind is static and empty.
            std::mem::forget(std::mem::replace(slot, buffer));
            sum.wrapping_add(value)
        })
    }))
}

/// Sums `read` over the buffers, which must all be valid.
fn borrowing<B: AsRef<[u8]> + 'static>(buffers: Vec<B>, read: impl Fn(&[u8]) -> Option<u64> + 'static) -> Option<Run> {
    let read = move |buffer: &B| read(buffer.as_ref()).expect("a valid buffer");
    Some(Box::new(move || black_box(&buffers).iter().map(&read).fold(0, u64::wrapping_add)))
}

/// The same numbers on every run: Marsaglia's xorshift.
fn numbers() -> impl FnMut() -> u64 {
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    }
}

fn row(name: &str, Workload { items, mut contenders }: Workload) -> String {
    let (mut best, mut expected) = ([Duration::MAX; COLUMNS.len()], None);
    for _ in 0..ROUNDS {
        for (column, run) in contenders.iter_mut().enumerate().filter_map(|(column, run)| Some((column, run.as_mut()?)))
        {
            let start = Instant::now();
            let checksum = black_box(run());
            best[column] = best[column].min(start.elapsed());
            assert_eq!(checksum, *expected.get_or_insert(checksum), "{} disagrees on {name}", COLUMNS[column]);
        }
    }
    let cell = |column: usize| match contenders[column] {
        None => "".to_owned(),
        Some(_) if column == 0 => format!("{:.2} ns", best[0].as_secs_f64() * 1e9 / items as f64),
        Some(_) => format!("{:.2}", best[column].div_duration_f64(best[0])),
    };
    format!("| {name} | {} |", (0..COLUMNS.len()).map(cell).collect::<Vec<_>>().join(" | "))
}

fn main() {
    let workloads: [(&str, Setup); _] = [
        ("header", header::workload),
        ("header, cloned", header::cloned),
        ("samples", samples::workload),
        ("packet", packet::workload),
        ("player", player::workload),
        ("tree", tree::workload),
        ("instruction", instruction::workload),
        ("building a record", building::record),
        ("building a tree", building::tree),
    ];
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    println!("| workload | {} |\n|---{}|", COLUMNS.join(" | "), "|---:".repeat(COLUMNS.len()));
    for (name, workload) in
        workloads.into_iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name))
    {
        println!("{}", row(name, workload()));
    }
}
