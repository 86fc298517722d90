//! The goals for one constructor of a value that is being validated.

use super::scope::{Origin, Segment, Task, Wording};
use super::values::Part;
use super::{Place, Planner, Scope, Step, name_of};
use crate::export::cases::Analysis;
use crate::export::code::{self, COUNTER};
use crate::export::invariants::{family, sorts};
use crate::ir::{Expression, Intrinsic, Local, Type};
use datatt_checker::kernel::Term;
use datatt_checker::kernel::{Binders, DataType, Machine, Recursion, TermKind, Value};

impl Planner<'_, '_, '_> {
    pub fn analyse(&mut self, data: &DataType, result: &Type) -> Option<Analysis> {
        let cases = self.context.cases(data.id)?;
        let is_type = sorts(&self.machine, &data.data().header);
        let types: Vec<Type> = data
            .arguments
            .iter()
            .zip(is_type)
            .map(|(it, is_type)| if is_type { self.layout(it) } else { Type::UNIT })
            .collect();
        Some(cases.analyse(|position| types[position].clone(), result, &mut self.locals))
    }

    /// Adds the goals for one constructor: its indices first, then its fields.
    pub(super) fn open_constructor(
        &mut self,
        scope: &mut Scope,
        (subject, data): (&Value, &DataType),
        index: usize,
        locals: Vec<Option<Local>>,
        mut given: Option<Binders>,
        position: Local,
    ) {
        let (constructor, mut fields) = (&data.data().constructors[index], data.fields(index));
        let (is_list, mut present, mut goals) = (is_list_shaped(&self.machine, data), 0, Vec::new());
        for (at, local) in locals.into_iter().enumerate() {
            let own = constructor.fields.len() - 1 - at;
            let is_it = |term: &Term| matches!(term.kind(), TermKind::Variable(it, _) if it.0 == own);
            // An erased field that is an index as it stands needs no variable of its own.
            if let (None, Some(same)) = (local, constructor.indices.iter().position(is_it)) {
                fields.push(&self.machine, data.indices()[same].clone());
                given.as_mut().and_then(|given| self.open_next(given));
                continue;
            }
            let Some((variable, _)) = self.open_next(&mut fields) else { break };
            let mut origin = Origin::default();
            match (local, is_list, constructor.recursion[at]) {
                (None, false, _) => {}
                (Some(_), true, Recursion::Direct) => {
                    let (next, arguments) = (self.locals.fresh(), vec![Expression::Local(position), code::counter(1)]);
                    scope.steps.push(Step::Let(
                        next,
                        Expression::Intrinsic { intrinsic: Intrinsic::Add, ty: COUNTER, arguments },
                    ));
                    origin.position = Some(next);
                }
                (_, true, _) => origin.place = Place::default().then([Segment::Position(position)]),
                (Some(_), false, _) => origin.place = self.field_place(data, index, &name_of(&variable), present),
            }
            present += usize::from(local.is_some());
            goals.extend(self.validate_part(scope, Part { variable, local, origin }, given.as_mut()));
        }
        let place = Place::default().then(is_list.then_some(Segment::Position(position)));
        let mut header = Binders::new(data.data().header.clone(), Default::default());
        let built = self.machine.evaluate_all(&constructor.indices, &fields.frames);
        for (at, argument) in data.arguments.iter().enumerate() {
            if let (Some(at), Some(ty)) = (at.checked_sub(data.parameters().len()), header.next_type(&self.machine)) {
                let (left, right, wording) = (
                    argument.clone(),
                    built[at].clone(),
                    Wording::Family { family: family(data), value: subject.clone() },
                );
                scope.goals.push(Origin::at(place.clone()).goal(Task::Equal { ty, left, right, wording }));
            }
            header.push(&self.machine, argument.clone());
        }
        scope.goals.extend(goals);
    }

    fn field_place(&self, data: &DataType, constructor: usize, name: &str, position: usize) -> Place {
        let notes = self.context.lowering.library.notes(data.id);
        let is_named = notes.is_some_and(|notes| notes.braced.get(constructor) == Some(&true));
        let field = if is_named { name.to_owned() } else { position.to_string() };
        let constructors = &data.data().constructors;
        let variant = (constructors.len() > 1).then(|| constructors[constructor].name.to_string());
        Place::default().then(variant.into_iter().chain([field]).map(Segment::Field))
    }
}

/// Whether the type is an end, or an element and the rest. A place in it is then given by position.
fn is_list_shaped(machine: &Machine, data: &DataType) -> bool {
    let shape = |index: usize| {
        let is_kept = |field: &Value| {
            field.as_variable().is_some_and(|field| !field.mode.is_ghost() && !machine.is_irrelevant(&field.ty))
        };
        let fields = data.fields(index).open_anywhere(machine);
        let kept = fields.iter().zip(&data.data().constructors[index].recursion).filter(|(field, _)| is_kept(field));
        kept.map(|(_, recursion)| *recursion).collect::<Vec<_>>()
    };
    let is_list = |end, link| shape(end).is_empty() && shape(link) == [Recursion::None, Recursion::Direct];
    data.data().constructors.len() == 2 && (is_list(0, 1) || is_list(1, 0))
}
