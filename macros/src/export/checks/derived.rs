//! The goal that a value is valid, for a type whose representation was derived.

use datatt_checker::derivation::{Derivation, Layout, Medium};
use datatt_checker::kernel::{ConstructorId, DataType, Value, ValueKind};

use super::scope::{Goal, Origin, Task, Wording};
use super::{Planner, Scope, name_of};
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
                vec![origin.goal(self.layout_task(&layout, data, raw)?)]
            }
            // The constructors say more than the erased evidence could. A match on them needs a valid plain value.
            Derivation::Refinement(_) => {
                let plain = self.machine.data_type(&base)?;
                let is_refined = plain.declaration.representation.as_ref().is_some_and(|it| it.induction.is_some());
                let first = if is_refined { self.validate_as(scope, origin, variable, base, None) } else { Vec::new() };
                let built = Task::Built { variable: variable.clone(), given: given.cloned() };
                first.into_iter().chain([origin.goal(built)]).collect()
            }
        })
    }

    /// The layout's own validator runs, and its report only if that fails.
    fn layout_task(&self, layout: &Layout, data: &DataType, raw: Value) -> Option<Task> {
        let call = |function, last: Value| Value::global(function).family([&data.arguments[..], &[last]].concat());
        let number = if layout.medium == Medium::Packed { self.machine.project(&raw, 0) } else { raw.clone() };
        let test = call(layout.codec.valid, number);
        let ty = self.machine.type_of(&test)?;
        let yes = ConstructorId { data: self.machine.data_type(&ty)?.id, index: true.into() };
        let right = Value::new(ValueKind::Construct(yes, [].into()));
        Some(Task::Equal { ty, left: test, right, wording: Wording::Reported(call(layout.report, raw)) })
    }
}
