//! The goal that a value is valid, for a type whose representation was derived.

use datatt_checker::derivation::{Derivation, Layout, Medium};
use datatt_checker::kernel::{DataType, Value, ValueKind};

use super::schedule::{Effort, Progress};
use super::scope::{Goal, Origin, Task, Wording};
use super::{Knowledge, Planner, Reason, Scope, name_of};
use crate::ir::flat::Role;

impl Planner<'_, '_, '_> {
    /// `None` if the representation was written by hand.
    pub(super) fn validate_derived(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        (variable, data): (&Value, &DataType),
        carrier: &Value,
        given: Option<&Value>,
    ) -> Option<Vec<Goal>> {
        let derivation = self.context.lowering.library.notes(data.id)?.derivation.clone()?;
        let base = self.machine.components(carrier)?.next_type(&self.machine)?;
        Some(match derivation {
            Derivation::Layout(layout) => {
                for id in [layout.report, layout.codec.explain] {
                    let function = self.context.lowering.function(id);
                    self.context.lowering.program.functions[function.0].role = Role::Cold;
                }
                let raw = self.variable(name_of(variable), base);
                scope.learn(&raw, scope.knowledge(variable));
                vec![origin.goal(Task::Encodes { raw, ty: Value::global(data.id).family(data.arguments.clone()) })]
            }
            // The constructors say more than the erased evidence could. A match on them needs a valid plain value.
            Derivation::Refinement { .. } => {
                let plain = self.machine.data_type(&base)?;
                let is_refined = plain.declaration.representation.as_ref().is_some_and(|it| it.induction.is_some());
                let first = if is_refined { self.validate_as(scope, origin, variable, base, None) } else { Vec::new() };
                let built = Task::Built { variable: variable.clone(), given: given.cloned() };
                first.into_iter().chain([origin.goal(built)]).collect()
            }
        })
    }

    /// The layout's own validator runs, and its report only if that fails. What nothing else tells of the type's
    /// arguments is looked for in the encoding first.
    pub(super) fn validate_encoding(
        &mut self,
        scope: &Scope,
        origin: &Origin,
        (raw, ty): (&Value, &Value),
        effort: Effort,
    ) -> Progress {
        let data = self.machine.data_type(ty).ok_or(Reason::TooLarge)?;
        let derivation = self.context.lowering.library.notes(data.id).and_then(|notes| notes.derivation.clone());
        let Some(Derivation::Layout(layout)) = derivation else { return Err(Reason::Opaque(self.text(ty))) };
        let number = if layout.medium == Medium::Packed { self.machine.project(raw, 0) } else { raw.clone() };
        let mut equations = Vec::new();
        if let Some(open) = self.open_variable(scope, ty) {
            let found = (effort == Effort::Tentative).then(|| self.found(scope, &layout, &data, &number));
            let found = found.flatten().ok_or_else(|| Reason::Undetermined(name_of(&open)))?;
            equations.extend(found.into_iter().map(|sides| (sides, Wording::About(ty.clone(), Vec::new()))));
        }
        let call = |function, last: &Value| {
            Value::global(function).family(data.arguments.iter().chain([last]).cloned().collect())
        };
        let test = call(layout.codec.valid, &number);
        let truth = self.machine.type_of(&test).and_then(|ty| self.machine.data_type(&ty)).ok_or(Reason::TooLarge)?;
        equations.push(([test, truth.construct(true.into(), &[])], Wording::Reported(call(layout.report, raw))));
        let goal = |([left, right], wording): ([Value; 2], Wording)| {
            let ty = self.machine.type_of(&left).ok_or(Reason::TooLarge)?;
            Ok(origin.goal(Task::Equal { ty, left, right, wording }))
        };
        equations.into_iter().map(goal).collect()
    }

    fn open_variable(&self, scope: &Scope, value: &Value) -> Option<Value> {
        let is_open = |it: &Value| matches!(scope.knowledge(it), Knowledge::Unknown | Knowledge::Perhaps(_));
        self.variables_in(value).into_iter().find(is_open)
    }

    /// The equations between what an encoding shows and the type's arguments, if they give all that is open.
    fn found(&self, scope: &Scope, layout: &Layout, data: &DataType, raw: &Value) -> Option<Vec<[Value; 2]>> {
        let ask = |function| Value::global(function).family(vec![raw.clone()]);
        let arguments = data.arguments.iter().zip(&layout.codec.finders);
        let open = arguments.filter(|(argument, _)| self.open_variable(scope, argument).is_some());
        if let Some(equations) = open.map(|(argument, finder)| Some([ask((*finder)?), argument.clone()])).collect() {
            return Some(equations);
        }
        // Other arguments may be valid too, so the search must be free to choose.
        let arguments: Vec<Value> = data.arguments.iter().map(|argument| self.machine.resolve(argument)).collect();
        let is_free = |(position, argument): (usize, &Value)| {
            self.is_free(scope, argument) && !arguments[..position].iter().any(|earlier| earlier.is(argument))
        };
        (scope.policy.may_choose() && arguments.iter().enumerate().all(is_free)).then_some(())?;
        Some(vec![[ask(layout.search?), Value::new(ValueKind::Tuple(arguments.into()))]])
    }
}
