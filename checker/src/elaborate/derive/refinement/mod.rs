//! `by refinement(F)`: the carrier is `{ f: F | Evidence<indices, f> }`.
//!
//! The evidence is a family with the same constructors as the refined one, indexed also by the plain value. It is
//! erased, so it can say anything that the constructors do, whether or not that can be decided.

mod algebra;
mod decide;
mod pairing;
mod schedule;

use super::Derived;
use super::kit::Kit;
use crate::derivation::Derivation;
use crate::kernel::{GlobalId, Term};

pub fn derive(kit: &Kit, data: GlobalId, plain: &Term) -> Derived<Derivation> {
    let refinement = pairing::pair(kit, data, plain)?;
    refinement.represent(kit)?;
    Ok(refinement.way_back(kit))
}
