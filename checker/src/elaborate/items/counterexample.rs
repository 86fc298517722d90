//! Small values that break a law, for the message about it.

use super::parts::Part;
use crate::elaborate::terms::{Context, Elaborator};
use crate::kernel::*;

const SAMPLE_DEPTH: u32 = 3;
const SAMPLES_PER_TYPE: usize = 8;
const MOST_TRIALS: usize = 400;
const STEPS_PER_TRIAL: u64 = 3_000;

impl Elaborator<'_, '_> {
    /// A line naming values of the law's data parameters at which its sides are different constructions.
    pub(super) fn counterexample(&self, context: &Context, part: &Part, sides: [&Value; 2]) -> Option<String> {
        let columns: Vec<(&Value, Vec<Value>)> = (part.having(false, 0).iter())
            .filter_map(|parameter| {
                let samples = self.samples(&parameter.as_variable()?.ty, SAMPLE_DEPTH);
                (!samples.is_empty()).then(|| (part.parameters.iter().find(|it| it.is(parameter)), samples))
            })
            .filter_map(|(parameter, samples)| Some((parameter?, samples)))
            .collect();
        let total = columns.iter().try_fold(1usize, |total, (_, samples)| total.checked_mul(samples.len()));
        (0..total.unwrap_or(MOST_TRIALS).min(MOST_TRIALS)).filter(|_| !columns.is_empty()).find_map(|mut trial| {
            let choose = |(parameter, samples): &(&Value, Vec<Value>)| {
                let sample = samples[trial % samples.len()].clone();
                trial /= samples.len();
                Equality { left: (*parameter).clone(), right: sample }
            };
            let choice: Vec<Equality> = columns.iter().map(choose).collect();
            let results = self.machine.assuming(self.machine.assume(&choice, Effort::Brief)?, || {
                self.machine.probe(STEPS_PER_TRIAL, || {
                    let results = sides.map(|side| self.normalise(side));
                    self.are_apart(&results[0], &results[1]).then_some(results)
                })
            });
            let [left, right] = results??.map(|result| self.show(&context.frames, &result));
            let show = |value| self.show(&context.frames, value);
            let values: Vec<String> =
                choice.iter().map(|chosen| format!("{} is {}", show(&chosen.left), show(&chosen.right))).collect();
            Some(format!("\ncounterexample: when {}, they are {left} and {right}", values.join(" and ")))
        })
    }

    /// Whether two normal forms cannot be equal, whatever the methods are.
    fn are_apart(&self, left: &Value, right: &Value) -> bool {
        match (left.kind(), right.kind()) {
            (ValueKind::Apply(f, these), ValueKind::Apply(g, those))
                if f.as_variable().is_some() && g.as_variable().is_some() =>
            {
                !f.is(g) || these.iter().zip(those.iter()).any(|(this, that)| self.are_apart(this, that))
            }
            _ => self.machine.assume(&[Equality { left: left.clone(), right: right.clone() }], Effort::Brief).is_none(),
        }
    }

    /// The smallest values of a data type that has no indices and no dependent fields.
    fn samples(&self, ty: &Value, depth: u32) -> Vec<Value> {
        let Some(ty) = self.machine.data_type(ty).filter(|ty| ty.indices().is_empty() && depth > 0) else {
            return Vec::new();
        };
        if ty.data().successor.is_some() {
            return (0..=depth).map(|count| Value::numeral(ty.id, count.into(), None)).collect();
        }
        let mut samples = Vec::new();
        for constructor in 0..ty.data().constructors.len().min(SAMPLES_PER_TYPE) {
            let mut rows = vec![Vec::new()];
            for field in ty.fields(constructor).open_anywhere(&self.machine).iter().filter_map(Value::as_variable) {
                let values = if rows.is_empty() { Vec::new() } else { self.samples(&field.ty, depth - 1) };
                let longer = values
                    .iter()
                    .flat_map(|value| rows.iter().map(|row| [&row[..], std::slice::from_ref(value)].concat()));
                rows = longer.take(SAMPLES_PER_TYPE).collect();
            }
            samples.extend(rows.iter().map(|fields| ty.construct(constructor, fields)));
        }
        samples.truncate(SAMPLES_PER_TYPE);
        samples
    }
}
