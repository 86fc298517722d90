//! `by packed` and `by flat`. Both join the encodings of the fields, one as digits and the other as bytes.
//!
//! Each type in a layout gets a [`Codec`]: functions both ways, a validator, and their laws. `usage`, `composite`,
//! `choice` and `variant` make a [`plan::Plan`] of a type from the codecs of its fields. A [`pieces::Writer`] then
//! writes its functions, with one call of a lemma of the prelude for each field, so they grow with the fields.

mod algebra;
mod backward;
mod candidates;
mod carrier;
mod choice;
mod composite;
mod enumeration;
mod explain;
mod filled;
mod finder;
mod forward;
mod measure;
mod members;
mod operands;
mod pieces;
mod plan;
mod represent;
mod scalar;
mod selector;
mod structural;
mod total;
mod unrolled;
mod usage;
mod validate;
mod variant;

use super::kit::Kit;
use super::{Derived, Refusal};
use crate::derivation::{Codec, Layout, Medium};
use crate::kernel::*;
use composite::Generic;
use members::{Members, Raw};
use plan::Selector;
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Format {
    pub medium: Medium,
    pub big_endian: bool,
}

impl Format {
    pub const PACKED: Format = Format { medium: Medium::Packed, big_endian: false };
}

/// A codec that the block has defined, so that all its layouts share it.
pub struct Known {
    format: Format,
    head: GlobalId,
    arguments: Vec<Term>,
    codec: Codec,
}

struct Planner<'k, 's> {
    kit: &'k Kit<'s>,
    format: Format,
    /// How often, at most, the vectors right around the type being planned repeat it.
    repeats: Cell<u64>,
}

impl<'k, 's> Planner<'k, 's> {
    fn raw(&self) -> Raw<'k, 's> {
        Raw { kit: self.kit, format: self.format }
    }
}

pub fn derive(kit: &Kit, data: GlobalId, format: Format) -> Derived<Layout> {
    let (planner, header) = (Planner { kit, format, repeats: Cell::new(1) }, kit.header(data)?);
    Members::of(planner.raw(), &planner.end().codec)?;
    let indices = (header.parameters().len()..header.arguments.len()).map(Some).collect();
    let (scope, ty) =
        (Frames::default().extend(header.arguments[..].into()), Value::global(data).family(header.arguments.clone()));
    let plan = planner.plan(&Generic { scope, ty, data: Some(header), indices })?;
    if plan.selector == Selector::Index {
        return Err(Refusal::because(
            "its index decides the constructor, so no tag is stored, and the index is erased; \
             leave this `repr` out, and make the type a field of a `flat` record that stores the index",
        ));
    }

    planner.represent(data, &plan).map_err(|refusal| plan.blame(refusal))
}
