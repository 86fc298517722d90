//! `by packed` and `by flat`. Both join the encodings of the fields, one as digits and the other as bytes.
//!
//! Each type in a layout gets a [`Codec`]: functions both ways, a validator, and their laws. `usage`, `composite` and
//! `variant` make a [`plan::Plan`] of a type from the codecs of its fields. A [`pieces::Writer`] then writes its
//! functions, with one call of a lemma of the prelude for each field, so their size is linear in the number of fields.

mod algebra;
mod backward;
mod carrier;
mod composite;
mod enumeration;
mod explain;
mod forward;
mod measure;
mod members;
mod pieces;
mod plan;
mod scalar;
mod selector;
mod structural;
mod total;
mod usage;
mod validate;
mod variant;

use super::code::{Code, Parameter};
use super::kit::{Function, Kit};
use super::{Derived, Refusal};
use crate::derivation::{Codec, Extent, Layout, Medium};
use crate::kernel::*;
use algebra::Representer;
use carrier::{AsItIs, Carrier};
use composite::Generic;
use members::{Members, Raw};
use pieces::Writer;
use plan::Selector;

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
}

impl<'k, 's> Planner<'k, 's> {
    fn raw(&self) -> Raw<'k, 's> {
        Raw { kit: self.kit, format: self.format }
    }
}

pub fn derive(kit: &Kit, data: GlobalId, format: Format) -> Derived<Layout> {
    let (planner, header) = (Planner { kit, format }, kit.header(data)?);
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

    let mut members = planner.members(&plan);
    let chooser = planner.chooser(&plan, &members)?;
    let valid = members.codec.valid;
    members.define_valid(&Writer { kit, raw: planner.raw(), plan: &plan, own: &members.codec, chooser })?;
    let carrier = Carrier::new(&members, &plan.size.bounds().least)?;

    // While the representation is written, the recursive fields are values of the carrier.
    let ty = Code::family(
        carrier.family,
        &(0..plan.header.len()).rev().map(|index| Code::closed(Term::variable(index))).collect::<Vec<_>>(),
    );
    let mut inner = Members::new(
        planner.raw(),
        plan.name.clone(),
        plan.header.clone(),
        ty.close(0),
        Extent::Open { least: 0u8.into() },
    );
    inner.codec.valid = valid;
    let writer = Writer { kit, raw: planner.raw(), plan: &plan, own: &inner.codec, chooser };
    if plan.is_recursive() {
        inner.define_bijection(&AsItIs { carrier: &carrier, writer, data: None })?;
    }
    Representer { writer, carrier: &carrier, data }.represent()?;

    if format.medium == Medium::Packed {
        members.codec.valid = kit.reserve();
    }
    let writer = Writer { own: &members.codec, ..writer };
    let as_it_is = AsItIs { carrier: &carrier, writer, data: Some(data) };
    if format.medium == Medium::Packed {
        members.define_valid(&as_it_is)?;
    }
    members.define_bijection(&as_it_is)?;
    members.define_explain(&writer)?;
    writer.define_measuring(&members, |constructor, slots, proof| as_it_is.unfolded(constructor, slots, proof))?;
    let codec = writer.shortcut(&members, members.codec.clone())?;

    // It owns what it is given, so that a caller need not keep that in memory for its sake.
    let (report, stored) = (kit.reserve(), Parameter::new("raw", &carrier.stored_type()));
    members.define(report, "report", |header| {
        let start = kit.fault("start", []);
        // Annotated, it is a value and no longer the `once` variable, so the explanation may share it.
        let raw = carrier.load(&stored.code().typed(&carrier.stored_type()));
        let fault = Code::call(codec.explain, header, [&raw, &start]);
        let body = kit.fault("report", [&fault, &kit.truth(format.medium == Medium::Packed)]);
        Function::new(
            vec![Parameter { mode: Mode::Once, ..stored }],
            Code::global(kit.item("__faults", "Violation")),
            body,
        )
    })?;
    Ok(Layout { medium: format.medium, codec, report })
}
