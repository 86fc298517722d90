//! The table of workloads: each program at its size, in every version that it has.

use std::hint::black_box;

use crate::by_hand;
use crate::programs::{full, small, unrepresented};

/// Runs at a size, and gives the answer.
pub type Program = fn(u32) -> String;

pub struct Workload {
    pub name: &'static str,
    pub size: u32,
    pub growth: Growth,
    pub by_hand: Program,
    pub datatt: Program,
    /// Its number in the Coq and Agda programs.
    pub peer: Option<usize>,
    pub comparison: Option<Comparison>,
}

#[derive(Clone, Copy)]
pub enum Growth {
    Linear,
    Quadratic,
    Exponential,
}

/// The same program with and without representations, at a size that the latter can reach.
pub struct Comparison {
    pub size: u32,
    pub represented: Program,
    pub unrepresented: Program,
}

impl Workload {
    /// The size at which it does about `scale` times the work.
    pub fn scaled(&self, scale: u32) -> u32 {
        match self.growth {
            Growth::Linear => self.size * scale,
            Growth::Quadratic => self.size * scale.isqrt(),
            Growth::Exponential => self.size + scale.ilog2(),
        }
    }
}

macro_rules! on_numbers {
    ($name:ident, $size:expr, $growth:ident, peer $peer:expr, small $small:expr) => {
        Workload {
            name: stringify!($name),
            size: $size,
            growth: Growth::$growth,
            by_hand: |size| by_hand::$name(size).to_string(),
            datatt: |size| full::$name(size.into()).to_string(),
            peer: Some($peer),
            comparison: Some(Comparison {
                size: $small,
                represented: |size| small::$name(size.into()).to_string(),
                unrepresented: |size| unrepresented::$name(size.into()).to_string(),
            }),
        }
    };
}

/// Tests one palindrome of this length `times` times, and counts the successes.
fn palindromes<L: FromIterator<u32>>(length: u32, times: usize, test: impl Fn(&L) -> bool) -> String {
    let list: L = (0..length).map(|i| i.min(length - 1 - i)).collect();
    (0..times).filter(|_| test(black_box(&list))).count().to_string()
}

pub const WORKLOADS: [Workload; 7] = [
    on_numbers!(divisors, 20_000, Quadratic, peer 0, small 300),
    on_numbers!(fibonacci, 400_000, Quadratic, peer 1, small 30),
    on_numbers!(vectors, 100_000, Linear, peer 2, small 30),
    on_numbers!(tree, 500_000, Linear, peer 3, small 500),
    on_numbers!(interpreter, 100, Linear, peer 4, small 100),
    Workload {
        name: "palindrome",
        size: 1_000_000,
        growth: Growth::Linear,
        by_hand: |size| palindromes(size, 500, |list: &Vec<u32>| by_hand::is_palindrome(list)),
        datatt: |size| palindromes(size, 500, |list| full::is_palindrome(Clone::clone(list))),
        peer: None,
        comparison: Some(Comparison {
            size: 2_000,
            represented: |size| palindromes(size, 5, |list| small::is_palindrome(Clone::clone(list))),
            unrepresented: |size| palindromes(size, 5, |list| unrepresented::is_palindrome(Clone::clone(list))),
        }),
    },
    Workload {
        name: "calls",
        size: 40,
        growth: Growth::Exponential,
        by_hand: |size| by_hand::calls(size.into()).to_string(),
        datatt: |size| full::calls(size.into()).to_string(),
        peer: None,
        comparison: None,
    },
];
