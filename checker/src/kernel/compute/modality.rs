//! How `Repr`, `repr` and `unrepr` compute: the paper's section 3.5 and the compatibility rules of its appendix.
//!
//! ```text
//! Repr<Type> = Type                    Repr<fn(x: A) -> B> = fn(x: A) -> Repr<B>
//! Repr<D<..>> = D's carrier            Repr<(x: A, B(x))> = (x: Repr<A>, Repr<B(unrepr(x))>)
//! Repr<a == b> = repr(a) == repr(b)    unrepr(repr(a)) = a and repr(unrepr(a)) = a, at one type
//! ```

use super::Machine;
use super::reduce::Step;
use crate::kernel::core::*;
use std::rc::Rc;

impl Machine<'_> {
    pub(super) fn step_repr_type(&self, ty: &Value) -> Step {
        let ty = self.whnf(ty);
        Step::Reduced(match ty.kind() {
            ValueKind::Universe(_) => ty.clone(),
            ValueKind::FunctionType(binders, result) => {
                Value::new(ValueKind::FunctionType(binders.clone(), Term::new(TermKind::ReprType(result.clone()))))
            }
            ValueKind::TupleType(binders) => {
                Value::new(ValueKind::TupleType(Binders { represented: binders.represented + 1, ..binders.clone() }))
            }
            ValueKind::Equation { ty, left, right } => {
                let represent = |side: &Value| Value::cross(Direction::Repr, ty.clone(), side.clone());
                Value::equation(ty.clone().repr_type(), represent(left), represent(right))
            }
            _ => match self.carrier(&ty) {
                Some(carrier) => carrier,
                None => return Step::Stuck(Some(ty.repr_type())),
            },
        })
    }

    /// The immediate carrier of a data type in normal form, if it has a representation.
    pub fn carrier(&self, ty: &Value) -> Option<Value> {
        let (id, levels, arguments) = ty.as_call()?;
        let declaration = self.declaration(id)?;
        let representation = declaration.representation.as_ref()?;
        let levels = representation.carrier_levels.iter().map(|index| levels.substitute(Level::Parameter(*index)));
        let carrier = Value::new(ValueKind::Global(representation.carrier, Levels::new(levels.collect())));
        Some(carrier.family(arguments.to_vec()))
    }

    pub(super) fn step_cross(&self, direction: Direction, ty: &Value, value: &Value) -> Step {
        let ty = self.whnf(ty);
        match ty.kind() {
            ValueKind::Universe(_) => return Step::Reduced(value.clone()),
            ValueKind::Equation { .. } => return Step::Reduced(Value::new(ValueKind::Refl)),
            ValueKind::TupleType(binders) => return Step::Reduced(self.cross_tuple(direction, binders.clone(), value)),
            _ => {}
        }
        let value = self.whnf(value);
        // What `unrepr` makes has just one type, but many types may share the carrier that `repr` goes to.
        if let ValueKind::Cross { direction: inner, ty: inner_type, value: original } = value.kind()
            && *inner != direction
            && (direction == Direction::Repr || self.passively(|| self.equal(&ty, inner_type)))
        {
            // The comparison of the types may have asked for something of their levels.
            self.note_contingency();
            return Step::Reduced(original.clone());
        }
        Step::Stuck(Some(Value::cross(direction, ty, value)))
    }

    fn cross_tuple(&self, direction: Direction, mut binders: Binders, tuple: &Value) -> Value {
        let mut components = Vec::new();
        while let Some(ty) = binders.next_type(self) {
            let before = self.project(tuple, components.len());
            let after = Value::cross(direction, ty, before.clone());
            binders.push(self, if direction == Direction::Repr { before } else { after.clone() });
            components.push(after);
        }
        Value::new(ValueKind::Tuple(components.into()))
    }

    /// `repr(f)(a)` is `repr(f(a))`, and likewise for `unrepr`.
    pub(super) fn apply_crossed(&self, function: &Value, arguments: &Rc<[Value]>) -> Option<Value> {
        let ValueKind::Cross { direction, ty, value } = function.kind() else { return None };
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return None };
        let result = self.evaluate(result, &binders.frames.extend(arguments.clone()));
        Some(Value::cross(*direction, result, self.apply(value, arguments.clone())))
    }
}
