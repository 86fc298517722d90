//! Calling a validator: what it is told of each index, and what is learned from it.

use super::schedule::{Effort, Progress};
use super::scope::Goal;
use super::scope::{Origin, Task, Wording};
use super::steps::Attempt;
use super::validators::{Argument, Key, Passing};
use super::{Knowledge, Planner, Reason, Scope, Step, name_of, type_of};
use crate::export::code::{self, NONE};
use crate::export::invariants::{family, sorts};
use crate::ir::{Expression, Local, Type};
use datatt_checker::kernel::{Binders, DataType, Value};

/// Each of this many open indices may be passed in either of two ways.
const MOST_ALTERNATIVES: usize = 4;

/// An index or a captured variable, at a call or inside a validator.
struct Shared {
    value: Value,
    ty: Value,
    passing: Passing,
    /// Its code, if it is given.
    code: Option<Expression>,
}

impl Planner<'_, '_, '_> {
    pub(super) fn call_validator(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        variable: &Value,
        given: Option<&Value>,
        effort: Effort,
    ) -> Progress {
        let data = self.machine.data_type(&type_of(variable)).ok_or(Reason::TooLarge)?;
        let (Some(subject), true) = (scope.local(variable), scope.is_validated(variable)) else {
            return Err(Reason::Waiting(name_of(variable)));
        };
        let given = given.and_then(|given| self.machine.data_type(given));
        let (mut arguments, mut indices, mut mentioned) = (Vec::new(), Vec::new(), Vec::new());
        let mut header = Binders::new(data.data().header.clone(), Default::default());
        for (position, (argument, is_type)) in
            data.arguments.iter().zip(sorts(&self.machine, &header.telescope)).enumerate()
        {
            let ty = header.next_type(&self.machine).ok_or(Reason::TooLarge)?;
            header.push(&self.machine, argument.clone());
            if is_type {
                let is_given = self.is_given(argument, given.as_ref().map(|given| &given.arguments[position]));
                arguments.push(Some(Argument::Type(argument.clone(), is_given)));
                mentioned.extend(
                    self.variables_in(argument).into_iter().filter(|it| !self.machine.is_irrelevant(&type_of(it))),
                );
            } else {
                arguments.push(None);
                indices.push(self.share(scope, argument, ty)?);
            }
        }
        let mut captured: Vec<Shared> = Vec::new();
        for variable in mentioned {
            if !captured.iter().any(|other| other.value.is(&variable)) {
                let mut shared = self.share(scope, &variable, type_of(&variable))?;
                match (shared.passing, effort) {
                    (Passing::Returned, Effort::Certain) => return Err(Reason::Undetermined(name_of(&variable))),
                    (Passing::Returned, Effort::Tentative) => shared.passing = Passing::Threaded,
                    _ => {}
                }
                captured.push(shared);
            }
        }

        let key = |passings: &mut dyn Iterator<Item = Passing>| Key {
            data: data.id,
            arguments: arguments
                .iter()
                .filter_map(|it| it.clone().or_else(|| passings.next().map(Argument::Index)))
                .collect(),
            captured: captured.iter().map(|shared| (shared.value.clone(), shared.passing)).collect(),
            is_trusted: given.is_some(),
        };
        // The indices of a value that is valid already can often be read off one path through it.
        let reading = key(&mut std::iter::repeat(Passing::Returned));
        if reading.only_reads_indices()
            && indices.iter().all(|index| matches!(index.passing, Passing::Given | Passing::Returned))
            && let Ok(validator) = self.validator(reading)
        {
            indices.iter_mut().for_each(|index| index.passing = Passing::Returned);
            return Ok(self.call(scope, origin, validator, (&data, subject), indices));
        }

        let is_open = |index: &Shared| index.passing == Passing::Returned && index.value.as_variable().is_some();
        let open: Vec<usize> = (0..indices.len()).filter(|it| is_open(&indices[*it])).take(MOST_ALTERNATIVES).collect();
        let mut refusal = None;
        for choice in 0..if effort == Effort::Certain { 1 } else { 1 << open.len() } {
            for (bit, position) in open.iter().enumerate() {
                indices[*position].passing = if choice >> bit & 1 == 1 { Passing::Threaded } else { Passing::Returned };
            }
            let threaded: Vec<&Shared> =
                indices.iter().chain(&captured).filter(|it| it.passing == Passing::Threaded).collect();
            if (0..threaded.len()).any(|last| threaded[..last].iter().any(|it| it.value.is(&threaded[last].value))) {
                continue;
            }
            match self.validator(key(&mut indices.iter().map(|index| index.passing))) {
                Ok(validator) => {
                    indices.extend(captured);
                    return Ok(self.call(scope, origin, validator, (&data, subject), indices));
                }
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        Err(refusal.unwrap_or(Reason::TooLarge))
    }

    fn share(&mut self, scope: &Scope, value: &Value, ty: Value) -> Result<Shared, Reason> {
        let value = self.machine.resolve(value);
        let base = self.machine.briefly(|| self.machine.offset(&value).base).flatten();
        let is_open =
            |variable: &Value| matches!(scope.knowledge(variable), Knowledge::Unknown | Knowledge::Perhaps(_));
        let (passing, code) = match () {
            () if self.machine.is_irrelevant(&ty) => (Passing::Withheld, None),
            () if base.is_some_and(|base| scope.knowledge(&base) == Knowledge::Large) => (Passing::Large, None),
            () if scope.knowledge(&value) == Knowledge::Least => (Passing::Least, None),
            () => match self.compute(scope, &value, &ty) {
                Ok(code) => (Passing::Given, Some(code)),
                Err(reason @ Reason::Waiting(_)) => return Err(reason),
                Err(_) if self.variables_in(&value).iter().any(is_open) => (Passing::Returned, None),
                Err(_) => (Passing::Withheld, None),
            },
        };
        Ok(Shared { value, ty, passing, code })
    }

    fn call(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        validator: usize,
        (data, subject): (&DataType, Local),
        shared: Vec<Shared>,
    ) -> Vec<Goal> {
        let position = origin.position.map_or_else(|| code::counter(0), Expression::Local);
        let (mut arguments, mut outputs, mut goals) =
            (vec![Expression::Local(subject), position], Vec::new(), Vec::new());
        for Shared { value, ty, passing, code } in shared {
            let (layout, output) = (self.layout(&ty), self.locals.fresh());
            match passing {
                Passing::Given => arguments.extend(code),
                Passing::Threaded => {
                    let slot = code::option_of(layout);
                    arguments.push(match scope.knowledge(&value) {
                        Knowledge::Perhaps(local) => Expression::Local(local),
                        _ => code::construct(NONE, &slot, Vec::new()),
                    });
                    scope.learn(&value, Knowledge::Perhaps(output));
                    outputs.push((output, slot));
                }
                Passing::Returned => {
                    let found = self.variable("index".into(), ty.clone());
                    scope.learn(&found, Knowledge::Known(output));
                    let wording = Wording::About(family(data), vec![found.clone()]);
                    goals.push(origin.goal(Task::Equal { ty, left: found, right: value, wording }));
                    outputs.push((output, layout));
                }
                Passing::Large | Passing::Least | Passing::Withheld => {}
            }
        }
        let attempt = code::call(self.validators.function(validator), Type::parameters(self.generic_count), arguments);
        let error = self.locals.fresh();
        let violation = self.placed(Expression::Local(error), &origin.place);
        scope.steps.push(Step::Try(Box::new(Attempt {
            attempt,
            outputs,
            error,
            violation,
            validator: Some(validator),
        })));
        goals
    }
}
