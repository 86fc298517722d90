//! Trying each value of an index that has few, where the encoding does not give it.

use super::members::Members;
use super::pieces::by_number;
use super::{Format, Planner};
use crate::derivation::Codec;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Parameter, free_variables};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::Template;
use crate::kernel::*;

/// The validator runs at most this often.
const MOST_CANDIDATES: usize = 32;

/// A type's values are looked for among the packed words below this.
const MOST_WORDS: usize = 256;

impl Planner<'_, '_> {
    /// The values of a closed type in the order of their packed words, and whether those will be all.
    fn values(&self, ty: &Value) -> Option<(impl Iterator<Item = Code>, bool)> {
        let (machine, scope) = (&self.kit.machine, Frames::default());
        let packed = Planner { kit: self.kit, format: Format::PACKED, repeats: 1.into() };
        let instance = packed.instance(ty, &scope).ok()?;
        let limit = usize::try_from(machine.offset(&packed.known_size(&instance)?).count).unwrap_or(usize::MAX);
        let value = move |word: usize| {
            let call = |function, rest: &[Value]| {
                Value::global(function).family([&instance.arguments[..], &[self.number(word)], rest].concat())
            };
            self.kit.is_true(&call(instance.codec.valid, &[])).then_some(())?;
            let parsed = Template::quote(machine, &call(instance.codec.parse, &[Value::new(ValueKind::Refl)]), &scope);
            Some(parsed.ok()?.closed().part(0))
        };
        Some(((0..limit.min(MOST_WORDS)).filter_map(value), limit <= MOST_WORDS))
    }

    /// Some value of a closed type, if one is easy to come by.
    pub fn any_value(&self, ty: &Value) -> Option<Code> {
        let machine = &self.kit.machine;
        let bare = machine.data_type(ty).filter(|data| data.indices().is_empty()).and_then(|data| {
            let constructor = data.data().constructors.iter().position(|it| it.fields.is_empty())?;
            Template::quote(machine, &data.construct(constructor, &[]), &Frames::default()).ok()
        });
        bare.map(|bare| bare.closed()).or_else(|| self.values(ty)?.0.next())
    }

    /// Defines [`Layout::search`](crate::derivation::Layout::search), if it is needed and the candidates are few.
    pub fn search(&self, members: &Members, codec: &Codec) -> Option<GlobalId> {
        codec.finders.contains(&None).then_some(())?;
        let (kit, raw, mut block) = (self.kit, members.encoding(), Block::default());
        let mut candidates = vec![Vec::new()];
        for (position, (binder, finder)) in members.header.iter().zip(&codec.finders).enumerate() {
            free_variables(&binder.ty, position).is_empty().then_some(())?;
            let values: Vec<Code> = match finder {
                Some(finder) => vec![block.bind(Mode::Runtime, Code::call(*finder, &[], [&raw.code()]))],
                None => {
                    let ty = kit.machine.evaluate(&binder.ty, &Frames::default());
                    self.values(&ty).filter(|(_, is_all)| *is_all)?.0.collect()
                }
            };
            (candidates.len() * values.len() <= MOST_CANDIDATES).then_some(())?;
            let extend = |earlier: &Vec<Code>| -> Vec<Vec<Code>> {
                values.iter().map(|value| earlier.iter().chain([value]).cloned().collect()).collect()
            };
            candidates = candidates.iter().flat_map(extend).collect();
        }
        let ty = Code::tuple_type(Parameter::open(&members.header, &[]));
        let body = candidates.iter().rfold(self.likeliest(codec, &candidates, &raw.code())?, |otherwise, header| {
            kit.when(&ty, &Code::call(codec.valid, header, [&raw.code()]), |_| Code::tuple(header.clone()), &otherwise)
        });
        kit.add("search", &Function::new(vec![raw], ty, block.finish(body))).ok()
    }

    /// Of candidates that all fail, the one whose fault comes latest, which is the one to report.
    fn likeliest(&self, codec: &Codec, candidates: &[Vec<Code>], raw: &Code) -> Option<Code> {
        let (kit, count) = (self.kit, self.kit.number(candidates.len()));
        let nat = |name, left: &Code, right: &Code| kit.call("nat", name, [left, right]);
        // The candidate's number is the last digit of its score.
        let score = |(number, header): (usize, &Vec<Code>)| {
            let reach = kit.fault("reach", [&Code::call(codec.explain, header, [raw, &kit.fault("start", [])])]);
            nat("add", &nat("mul", &reach, &count), &kit.number(number))
        };
        let best = candidates.iter().enumerate().map(score).reduce(|best, score| nat("max", &best, &score))?;
        let mut tuples: Vec<Code> = candidates.iter().cloned().map(Code::tuple).collect();
        let last = tuples.pop()?;
        Some(by_number(kit, &nat("rem", &best, &count), tuples, |_| last))
    }
}
