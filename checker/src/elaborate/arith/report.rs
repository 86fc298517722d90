//! The words for a goal that `arith` did not prove.

use super::claim::Claim;
use super::law::Unproved;
use super::read::{NotLinear, Reader, Unknown};
use crate::kernel::arith::Sort;
use crate::kernel::*;
use num_bigint::BigUint;

/// A counterexample lists no more values than this.
const MOST_VALUES: usize = 8;

pub enum Failure {
    Unproved {
        /// `None` for `Empty`.
        goal: Option<String>,
        reason: String,
    },
    Limit,
}

impl Failure {
    pub fn not_arithmetic(goal: String) -> Failure {
        let reason = "it is not linear arithmetic, and the hypotheses do not contradict each other".into();
        Failure::Unproved { goal: Some(goal), reason }
    }

    pub fn unreadable(goal: String) -> Failure {
        let reason = "it is too large, or calls a partial function; name its parts with `let`".into();
        Failure::Unproved { goal: Some(goal), reason }
    }

    /// A negation is named as a whole, and not by the `Empty` that it ends in.
    pub fn within(self, outer: impl FnOnce() -> String) -> Failure {
        match self {
            Failure::Unproved { goal: None, reason } => Failure::Unproved { goal: Some(outer()), reason },
            other => other,
        }
    }
}

impl Reader<'_, '_> {
    pub fn explain(&self, claim: &Claim, goal: &Value, unproved: Unproved) -> Failure {
        let show = |value| self.site.show(self.scope, value);
        let related = self.related(claim);
        let is_related = |call: &&NotLinear| call.unknowns.iter().any(|unknown| related.contains(unknown));
        let mut not_linear = self.not_linear.iter().filter(is_related);
        // Values that satisfy what is known of these need not be values that the operation has.
        let is_loose = |call: &&NotLinear| {
            matches!(call.operation, Primitive::Power | Primitive::And | Primitive::Or | Primitive::Xor)
        };
        let loose = not_linear.clone().find(is_loose);
        let reason = match (unproved, loose.or(not_linear.next())) {
            (Unproved::Exhausted, _) => return Failure::Limit,
            (Unproved::Counterexample(values), first) if loose.is_none() => {
                let opaque = related.iter().map(|unknown| &self.unknowns[*unknown]).find(|unknown| unknown.is_opaque);
                let note = match (first, opaque) {
                    (Some(first), _) => format!("\n{} is not linear", show(&first.call)),
                    (_, Some(opaque)) => {
                        format!("\n{} is not linear arithmetic, so it stands for an unknown", show(&opaque.value))
                    }
                    _ => String::new(),
                };
                format!("{}{note}", self.counterexample(&related, &values))
            }
            (Unproved::Counterexample(_) | Unproved::NotLinear, first) => {
                let call = first.or(self.not_linear.first()).map_or("a product".into(), |first| show(&first.call));
                format!("{call} is not linear; prove what is needed of it separately, and bind that with `let`")
            }
            (Unproved::Unrecognised, _) => {
                "it follows by arithmetic, but the hypotheses are too deeply nested to use; prove it in parts".into()
            }
        };
        Failure::Unproved { goal: (!matches!(claim, Claim::Absurd(_))).then(|| show(goal)), reason }
    }

    /// The unknowns of the goal, then those that hypotheses tie to them.
    fn related(&self, goal: &Claim) -> Vec<usize> {
        let mut groups: Vec<Vec<usize>> = self.hypotheses.iter().map(|it| it.claim.unknowns()).collect();
        let mut pending = match goal {
            Claim::Absurd(_) => groups.iter().find(|group| !group.is_empty()).cloned().unwrap_or_default(),
            _ => goal.unknowns(),
        };
        let (mut related, mut is_listed) = (Vec::new(), vec![false; self.unknowns.len()]);
        while !pending.is_empty() {
            related.extend(pending.drain(..).filter(|unknown| !std::mem::replace(&mut is_listed[*unknown], true)));
            pending.extend(groups.extract_if(.., |group| group.iter().any(|unknown| is_listed[*unknown])).flatten());
        }
        related
    }

    fn counterexample(&self, related: &[usize], values: &[BigUint]) -> String {
        let free = related.iter().filter(|unknown| !self.unknowns[**unknown].is_defined);
        let mut parts: Vec<String> = free
            .take(MOST_VALUES + 1)
            .map(|unknown| self.assignment(&self.unknowns[*unknown], &values[*unknown]))
            .collect();
        if let Some(last) = parts.get_mut(MOST_VALUES) {
            *last = "..".into();
        }
        match parts.is_empty() {
            true => "any values are a counterexample".into(),
            false => format!("counterexample: {}", parts.join(", ")),
        }
    }

    /// Without backquotes, and with the names of fields.
    fn plain(&self, value: &Value) -> String {
        let machine = self.site.machine;
        if let ValueKind::Project(whole, field) = machine.resolve(value).kind()
            && let Some(record) = machine.type_of(whole).and_then(|ty| machine.data_type(&ty))
            && let Some(field) = record.data().constructors.first().and_then(|only| only.fields.get(*field))
        {
            return format!("{}.{}", self.plain(whole), field.name);
        }
        self.site.show(self.scope, value).trim_matches('`').to_string()
    }

    fn assignment(&self, unknown: &Unknown, value: &BigUint) -> String {
        let machine = self.site.machine;
        let plain = |value: &Value| self.plain(value);
        if Sort::of(machine.environment, unknown.ty) == Some(Sort::Truth) {
            let constructor = ConstructorId { data: unknown.ty, index: usize::from(value.bits() > 0) };
            let truth = Value::new(ValueKind::Construct(constructor, [].into()));
            return format!("{} = {}", plain(&unknown.value), plain(&truth));
        }
        // The number in a word is shown as the word.
        if let ValueKind::Project(word, 0) = machine.resolve(&unknown.value).kind()
            && let Some((ty, Sort::Word)) = machine.type_of(word).and_then(|ty| self.site.sort(&ty))
        {
            let fields = [Value::numeral(unknown.ty, value.clone(), None), Value::new(ValueKind::Refl)];
            let literal = Value::new(ValueKind::Construct(ConstructorId { data: ty, index: 0 }, fields.into()));
            return format!("{} = {}", plain(word), plain(&literal));
        }
        format!("{} = {value}", plain(&unknown.value))
    }
}
