//! The order in which a type gets its layout: the validator, the carrier, the algebra, and last its own codec.

use super::Planner;
use super::algebra::Representer;
use super::carrier::{AsItIs, Carrier};
use super::members::Members;
use super::pieces::Writer;
use super::plan::Plan;
use crate::derivation::{Codec, Extent, Layout};
use crate::elaborate::derive::Derived;
use crate::elaborate::derive::code::{Code, Parameter, codes};
use crate::elaborate::derive::kit::Function;
use crate::kernel::{GlobalId, Mode};

impl Planner<'_, '_> {
    pub fn represent(&self, data: GlobalId, plan: &Plan) -> Derived<Layout> {
        let (kit, raw, mut members) = (self.kit, self.raw(), self.members(plan));
        let chooser = self.chooser(plan, &members)?;
        members.define_valid(&Writer { kit, raw, plan, own: &members.codec, chooser })?;
        let carrier = Carrier::new(&members, &plan.size.bounds().least)?;

        // While the representation is written, the recursive fields are values of the carrier.
        let parameters = Parameter::open(&plan.header, &[]);
        let header = Parameter::telescope(&parameters, 0);
        let ty = Code::family(carrier.family, &codes(&parameters)).close(header.len());
        let mut inner = Members::new(raw, plan.name.clone(), header, ty, Extent::Open { least: 0u8.into() });
        inner.codec.valid = members.codec.valid;
        let writer = Writer { kit, raw, plan, own: &inner.codec, chooser };
        if plan.is_recursive() {
            inner.define_bijection(&AsItIs { carrier: &carrier, writer, data: None })?;
        }
        Representer { writer, carrier: &carrier, data }.represent()?;

        // To be a packed value, a number must also fit the word.
        if !raw.is_flat() {
            members.codec.valid = kit.reserve();
            members.define_valid(&AsItIs { carrier: &carrier, writer, data: Some(data) })?;
        }
        let writer = Writer { own: &members.codec, ..writer };
        let as_it_is = AsItIs { carrier: &carrier, writer, data: Some(data) };
        members.define_bijection(&as_it_is)?;
        members.define_explain(&writer)?;
        writer.define_measuring(&members, |constructor, slots, proof| as_it_is.unfolded(constructor, slots, proof))?;
        let codec = Codec { finders: self.finders(&writer), ..writer.shortcut(&members, members.codec.clone())? };
        let (report, search) = (self.report(&members, &carrier, &codec)?, self.search(&members, &codec));
        Ok(Layout { medium: self.format.medium, codec, report, search })
    }

    /// It owns what it is given, so that a caller need not keep that in memory for its sake.
    fn report(&self, members: &Members, carrier: &Carrier, codec: &Codec) -> Derived<GlobalId> {
        let (kit, id) = (self.kit, self.kit.reserve());
        let stored = Parameter { mode: Mode::Once, ..Parameter::new("raw", &carrier.stored_type()) };
        members.define(id, "report", |header| {
            // Annotated, it is a value and no longer the `once` variable, so the explanation may share it.
            let raw = carrier.load(&stored.code().typed(&carrier.stored_type()));
            let fault = Code::call(codec.explain, header, [&raw, &kit.fault("start", [])]);
            let body = kit.fault("report", [&fault, &kit.truth(!self.raw().is_flat())]);
            Function::new(vec![stored], Code::global(kit.item("__faults", "Violation")), body)
        })?;
        Ok(id)
    }
}
