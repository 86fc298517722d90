//! Building a record, and a balanced tree. Each contender ends with a `Bytes`.

use std::hint::black_box;

use datatt::{Bytes, datatt};

use crate::{Run, Workload, numbers};

const RECORDS: usize = 2_000;
const DEPTH: u8 = 14;

datatt! {
    pub data Side { Buy, Sell }

    pub struct Trade { id: u64, price: u32, quantity: u32, venue: u16, port: u16, side: Side, firm: bool }
    repr Trade by flat;

    pub data Tree { Leaf(u32), Fork(Tree, Tree) }
    repr Tree by flat;

    pub fn full(depth: Nat, label: u32) -> Tree {
        match depth { 0 => Leaf(label), below + 1 => Fork(full(below, 2 * label), full(below, 2 * label + 1)) }
    }
}

/// Looks at the bytes, so that they must be there.
fn checksum(bytes: Bytes) -> u64 {
    let bytes = black_box(bytes);
    bytes.len() as u64 + u64::from(bytes[1]) + u64::from(bytes[bytes.len() - 2])
}

fn record_by_hand(seed: u64) -> Bytes {
    let mut bytes = Vec::with_capacity(22);
    bytes.extend_from_slice(&seed.to_le_bytes());
    bytes.extend_from_slice(&((seed >> 8) as u32).to_le_bytes());
    bytes.extend_from_slice(&((seed >> 16) as u32).to_le_bytes());
    bytes.extend_from_slice(&((seed >> 24) as u16).to_le_bytes());
    bytes.extend_from_slice(&((seed >> 32) as u16).to_le_bytes());
    bytes.push((seed & 1) as u8);
    bytes.push((seed & 2 == 2).into());
    bytes.into()
}

fn derived_record(seed: u64) -> Bytes {
    let (price, quantity, venue, port) = (seed >> 8, seed >> 16, seed >> 24, seed >> 32);
    let side = if seed & 1 == 0 { Side::Buy } else { Side::Sell };
    Trade::new(seed, price as u32, quantity as u32, venue as u16, port as u16, side, seed & 2 == 2).into_repr()
}

fn over_seeds(build: impl Fn(u64) -> Bytes + 'static) -> Option<Run> {
    let seeds: Vec<u64> = std::iter::repeat_with(numbers()).take(RECORDS).collect();
    Some(Box::new(move || black_box(&seeds).iter().map(|seed| checksum(build(*seed))).sum()))
}

pub fn record() -> Workload {
    Workload { items: RECORDS, contenders: [over_seeds(record_by_hand), over_seeds(derived_record), None, None, None] }
}

fn write_tree(depth: u8, label: u32, bytes: &mut Vec<u8>) {
    if depth == 0 {
        bytes.push(0);
        return bytes.extend_from_slice(&label.to_le_bytes());
    }
    bytes.extend_from_slice(&[1, 0, 0, 0, 0]);
    let start = bytes.len();
    write_tree(depth - 1, 2 * label, bytes);
    let length = (bytes.len() - start) as u32;
    bytes[start - 4..start].copy_from_slice(&length.to_le_bytes());
    write_tree(depth - 1, 2 * label + 1, bytes);
}

pub fn tree() -> Workload {
    let by_hand: Run = Box::new(|| {
        let mut bytes = Vec::new();
        write_tree(black_box(DEPTH), 1, &mut bytes);
        checksum(bytes.into())
    });
    let derived: Run = Box::new(|| checksum(full(black_box(DEPTH).into(), 1).into_repr()));
    Workload { items: 1 << DEPTH, contenders: [Some(by_hand), Some(derived), None, None, None] }
}
