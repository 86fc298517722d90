//! The functions behind an iterator over a list field, which leaves a flat value's list where it lies.

use datatt_checker::kernel::{Binders, Frames, GlobalId, Value, ValueKind};

use super::checks::{Planner, Policy, Scope};
use super::code::{self, NONE, SOME, arm};
use super::context::Context;
use super::entries::Callee;
use super::results::Results;
use crate::ir::{Constructor, Expression, FunctionId, Head, Intrinsic, Local, Mode, Parameter, Type};
use crate::lower::sole_component;

/// Each takes the borrowed representation and a position, and gives the element there if there is one.
pub struct Steps {
    /// It also gives the bytes of the later elements, if the list is read in place.
    pub start: FunctionId,
    /// It also takes those bytes, and says how many of them are left.
    pub resume: FunctionId,
    pub item: Type,
}

impl Context<'_, '_> {
    /// `None` unless the field is a `List` or a `Vect` that Rust may get.
    pub fn steps(&mut self, id: GlobalId, field: usize) -> Option<Steps> {
        let ((start, item), (resume, _)) = (self.step(id, field, false)?, self.step(id, field, true)?);
        Some(Steps { start, resume, item })
    }

    /// A getter of its own is sure to be inlined, so a step that resumes has no need to find the field.
    fn step(&mut self, id: GlobalId, field: usize, resumes: bool) -> Option<(FunctionId, Type)> {
        let getter = self.projection(id, field).filter(|getter| getter.signature.generics.is_empty())?;
        Planner::new(self).step(&getter, resumes)
    }
}

impl Planner<'_, '_, '_> {
    fn element_type(&mut self, list: &Value) -> Option<Value> {
        if let ValueKind::TupleType(subset) = self.machine.whnf(list).kind() {
            (sole_component(&subset.telescope) == Some(0)).then_some(())?;
            return self.element_type(&subset.next_type(&self.machine)?);
        }
        let data = self.machine.data_type(list).filter(|data| self.context.is_prelude(data.id.unit))?;
        data.arguments.first().filter(|_| matches!(&*data.declaration.name, "List" | "Vect")).cloned()
    }

    fn step(mut self, getter: &Callee, resumes: bool) -> Option<(FunctionId, Type)> {
        let mut binders = Binders::new(getter.binders.clone(), Frames::default());
        while self.open_next(&mut binders).is_some() {}
        let (list, array) = (self.machine.evaluate(&getter.result, &binders.frames), &getter.signature.result);
        let element = self.element_type(&list).filter(|_| array.head == Head::Array)?;
        let [whole, position, bytes, first, rest] = [(); 5].map(|()| self.locals.fresh());
        let mut scope = Scope::outermost(Policy::Strict);
        let (item, item_type) = self.outgoing(&mut scope, (first, &element), Results::Proved, 0).ok()?;

        let borrowed = |local, ty: &Type| Parameter { local, ty: ty.clone(), mode: Mode::Borrowed };
        let mut parameters =
            vec![borrowed(whole, &getter.signature.parameters.first()?.ty), code::parameter(position, code::COUNTER)];
        let count = operation(Intrinsic::ToNat, &code::COUNTER, code::read(&[position]));
        let mut operands = vec![code::call(getter.function, Vec::new(), code::read(&[whole])), count];
        let (mut skip, mut later) = (Intrinsic::Drop, operation(Intrinsic::Encoding, array, code::read(&[rest])));
        let mut later_type = code::option_of(Type::BYTES);
        if resumes {
            parameters.push(borrowed(bytes, &Type::BYTES));
            operands.push(Expression::Local(bytes));
            (skip, later, later_type) = (Intrinsic::Resume, length_of(later, self.locals.fresh()), code::COUNTER);
        }
        let result = code::option_of(code::tuple_of(vec![item_type.clone(), later_type]));
        let found = code::construct(SOME, &result, vec![Expression::Tuple(vec![item, later])]);
        let arms = vec![
            arm(Constructor::Empty, Vec::new(), code::construct(NONE, &result, Vec::new())),
            arm(Constructor::Cons, vec![first, rest], found),
        ];
        let body = code::matching(operation(skip, array, operands), array, arms, &result);
        Some((self.context.lowering.add_function(code::function("step", 0, parameters, result, body)), item_type))
    }
}

fn operation(intrinsic: Intrinsic, ty: &Type, arguments: Vec<Expression>) -> Expression {
    Expression::Intrinsic { intrinsic, ty: ty.clone(), arguments }
}

/// The length of some bytes that may be absent.
fn length_of(encoding: Expression, bytes: Local) -> Expression {
    let length = operation(Intrinsic::Length, &Type::BYTES, code::read(&[bytes]));
    let arms = vec![
        arm(NONE, Vec::new(), code::counter(0)),
        arm(SOME, vec![bytes], operation(Intrinsic::FromNat, &code::COUNTER, vec![length])),
    ];
    code::matching(encoding, &code::option_of(Type::BYTES), arms, &code::COUNTER)
}
