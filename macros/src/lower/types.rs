//! The type of a checked term. Only its spine is looked at, so proofs cost nothing to pass over.

use std::rc::Rc;

use datatt_checker::kernel::{Binders, Direction, Frames, Levels, Term, TermKind, Value, ValueKind};

use super::body::Translator;

impl Translator<'_, '_> {
    pub(super) fn type_of(&self, term: &Term, scope: &Frames) -> Option<Value> {
        let machine = &self.machine;
        Some(match term.kind() {
            TermKind::Variable(index, _) => scope.get(*index)?.as_variable()?.ty.clone(),
            TermKind::Global(id, ..) => machine.declared_type(&*machine.declaration(*id)?, &Levels::NONE),
            TermKind::Apply(function, arguments) => match machine.whnf(&self.type_of(function, scope)?).kind() {
                ValueKind::FunctionType(binders, result) => {
                    machine.evaluate(result, &binders.frames.extend(self.delay_all(arguments, scope)))
                }
                _ => return None,
            },
            TermKind::Construct(id, arguments) => {
                machine.constructed_type(*id, &self.delay_all(arguments, scope), Levels::NONE)?
            }
            TermKind::Project(whole, field, _) => {
                let ty = self.type_of(whole, scope)?;
                machine.component(&machine.delay(whole, scope), &ty, *field)?.next_type(machine)?
            }
            TermKind::Tuple(components) => {
                Value::plain_tuple_type(components.iter().map(|it| self.type_of(it, scope)).collect::<Option<_>>()?)
            }
            TermKind::Lambda(telescope, body) => {
                let binders = Binders::new(telescope.clone(), scope.clone());
                let inner = scope.extend(binders.clone().open(machine, scope.size()));
                let result = machine.quote(&self.type_of(body, &inner)?, &inner).ok()?;
                Value::new(ValueKind::FunctionType(binders, result))
            }
            TermKind::Let { name, mode, value, body } => {
                let (ty, value) = (self.type_of(value, scope)?, machine.delay(value, scope));
                self.type_of(body, &scope.push(Value::defined(name.clone(), *mode, ty, scope.size(), value)))?
            }
            TermKind::Numeral { data, .. } => Value::global(*data),
            TermKind::Match(cases) => machine.evaluate(cases.result.as_ref()?, scope),
            TermKind::Annotated { ty, .. } | TermKind::Cross { direction: Direction::Unrepr, ty, .. } => {
                machine.evaluate(ty, scope)
            }
            TermKind::Cross { direction: Direction::Repr, ty, .. } => machine.evaluate(ty, scope).repr_type(),
            TermKind::Descent { call, .. } => self.type_of(call, scope)?,
            TermKind::Universe(_)
            | TermKind::FunctionType(..)
            | TermKind::TupleType(_)
            | TermKind::Equation { .. }
            | TermKind::ReprType(_) => Value::universe(),
            TermKind::Refl | TermKind::Hole(..) => return None,
        })
    }

    pub(super) fn delay_all(&self, terms: &[Term], scope: &Frames) -> Rc<[Value]> {
        terms.iter().map(|term| self.machine.delay(term, scope)).collect()
    }
}
