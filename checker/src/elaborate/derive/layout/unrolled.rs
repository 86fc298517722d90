//! A `Vect` of constant length in a packed word, which is stored as the tuple of its elements.

use super::Planner;
use super::composite::{Generic, captured};
use super::plan::{Form, Plan};
use super::usage::Instance;
use crate::elaborate::derive::code::{Arm, Code, Local};
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::Template;
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;

const NIL: usize = 0;
const CONS: usize = 1;

impl Planner<'_, '_> {
    pub fn unrolled(&self, vector: &DataType, outer: &Frames) -> Derived<Instance> {
        let machine = &self.kit.machine;
        let (ty, element) = (Value::global(vector.id).family(vector.arguments.clone()), &vector.arguments[0]);
        let length = Some(machine.offset(&vector.arguments[1])).filter(|length| length.base.is_none());
        let length = length.ok_or_else(|| Refusal::because("its number of bits is not a constant"))?.count;
        let length = usize::try_from(length).ok().filter(|length| *length <= u128::BITS as usize);
        let length = length.ok_or_else(|| Refusal::because("it has more elements than the widest word has bits"))?;
        let arguments = captured(machine, std::slice::from_ref(&ty), outer)?;
        let scope = Frames::default().extend(arguments[..].into());
        let tuple = Value::plain_tuple_type(vec![element.clone(); length].into());
        let plan = self.plan(&Generic { scope: scope.clone(), ty: tuple, data: None, indices: Vec::new() })?;
        let [ty, element] = [&ty, element].map(|ty| Template::quote(machine, ty, &scope));
        let plan = Plan { ty: ty?, parameters: vec![element?], form: Form::Unrolled, name: "Vect".into(), ..plan };
        Ok(Instance { codec: self.structural(&plan)?, arguments })
    }
}

/// The vector of these elements.
pub fn build(kit: &Kit, element: &Code, elements: &[Code]) -> Code {
    let vector = kit.item("vect", "Vect");
    elements.iter().rev().enumerate().fold(
        Code::construct(vector, NIL, vec![element.clone()]),
        |rest, (length, first)| {
            Code::construct(vector, CONS, vec![element.clone(), kit.number(length), first.clone(), rest])
        },
    )
}

/// The matches that bind all the elements of a vector.
pub fn take_apart(kit: &Kit, vector: &Code, elements: &[Local], body: Code) -> Code {
    let arm = match elements.split_first() {
        None => Arm { constructor: NIL, fields: Vec::new(), body },
        Some((first, others)) => {
            let rest = Local::new("_");
            let body = take_apart(kit, &rest.code(), others, body);
            Arm { constructor: CONS, fields: vec![Local::new("_"), first.clone(), rest], body }
        }
    };
    vector.cases(Subject::Data(kit.item("vect", "Vect")), vec![arm], None)
}
