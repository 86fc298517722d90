//! A vector may take no bytes, but one of two elements does not. Only then can it be the element of a list.

use super::Planner;
use super::members::Members;
use super::usage::Instance;
use crate::derivation::{Codec, Extent};
use crate::elaborate::derive::code::Code;
use crate::elaborate::derive::kit::Function;
use crate::kernel::{Frames, Value};

impl Planner<'_, '_> {
    /// The codec with a better `bound`, if its constant arguments make the validator refuse the empty buffer.
    pub fn never_empty(&self, Instance { codec, arguments }: &Instance) -> Option<Codec> {
        let Extent::Measured { least, left, skips } = &codec.extent else { return None };
        let (kit, machine, raw, outside) = (self.kit, &self.kit.machine, self.raw(), Frames::default());
        (least.bits() == 0).then_some(())?;
        let nothing = Code::construct(kit.item("bytes", "Bytes"), 0, Vec::new());
        let [no_bytes, no] = [&nothing, &kit.truth(false)].map(|code| machine.evaluate(&code.close(0), &outside));
        let verdict = Value::global(codec.valid).family([&arguments[..], &[no_bytes]].concat());
        machine.briefly(|| machine.equal(&verdict, &no)).filter(|refuses| *refuses)?;

        let (members, bound) = (Members::of(raw, codec).ok()?, kit.reserve());
        let lemma = |parameters: &[Code]| {
            let constant = |argument| machine.quote(argument, &outside).ok().map(Code::closed);
            let header: Vec<Code> =
                arguments.iter().zip(parameters).map(|(given, own)| constant(given).unwrap_or(own.clone())).collect();
            let value = members.value(&header);
            let encoded = Code::call(codec.encode, &header, [&value.code()]);
            let valid = Code::closure(&raw.ty(), |bytes| Code::call(codec.valid, &header, [bytes]));
            let accepted = Code::call(codec.accepts, &header, [&value.code(), &encoded, &Code::refl()]);
            let proof = raw.call("never_empty", [&valid, &encoded, &accepted, &Code::refl()]);
            Function::new(vec![value], kit.holds(&raw.within(&encoded, &kit.number(1u8), false)), proof)
        };
        members.define(bound, "bound", lemma).ok()?;
        Some(Codec {
            bound,
            extent: Extent::Measured { least: 1u8.into(), left: *left, skips: *skips },
            ..codec.clone()
        })
    }
}
