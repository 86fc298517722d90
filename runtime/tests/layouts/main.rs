//! The derived representations: their stored formats, their round trips, and what hostile input does to them.

#[path = "../speed/counting.rs"]
#[allow(dead_code, reason = "only allocations are counted here")]
mod counting;

mod building;
mod computed;
mod conditions;
mod costs;
mod decisions;
mod families;
mod faults;
mod flat;
mod fuzz;
mod imports;
mod in_place;
mod iterators;
mod packed;
mod refinement;
mod samples;

use datatt::{BigUint, Bytes, Fin, Violation};

fn nat(value: u64) -> BigUint {
    value.into()
}

fn fin(value: u64) -> Fin {
    nat(value).into()
}

fn bytes(bytes: &[u8]) -> Bytes {
    Bytes::copy_from_slice(bytes)
}

/// Why the bytes are no `T`, unless they are one.
fn fault<T: TryFrom<Bytes, Error = Violation>>(wire: &[u8]) -> Option<String> {
    T::try_from(bytes(wire)).err().map(|violation| violation.to_string())
}
