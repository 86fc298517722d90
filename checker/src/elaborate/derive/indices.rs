//! Finding a constructor's erased fields in an index, by matching the index against what the constructor gives it.

use super::Derived;
use super::block::Block;
use super::code::{Arm, Code, Local, Parameter};
use super::kit::Kit;
use super::template::{Slots, Template, type_of};
use crate::kernel::*;

/// A number with more successors than this is compared, and not taken apart.
const LONGEST_COUNT: u32 = 64;

/// One thing that is learned about an index.
pub enum Finding {
    Constructor(Node),
    /// The erased field in one slot is the value in another.
    Field {
        field: usize,
        source: usize,
    },
}

/// The value in a slot is built with this constructor.
pub struct Node {
    scrutinee: usize,
    data: GlobalId,
    constructor: usize,
    /// The number of fields of each constructor.
    arities: Vec<usize>,
    parameters: Vec<Template>,
    /// The slot of the first field.
    first: usize,
    /// Each field's type, and what the constructor being matched gives it.
    fields: Vec<(Template, Template)>,
    /// The slot in which the match began.
    pub root: usize,
    name: Name,
}

/// What is left over: the value in a slot must equal this.
#[derive(Clone)]
pub struct Leftover {
    pub slot: usize,
    pub value: Value,
}

#[derive(Clone)]
pub struct Matcher {
    pub scope: Frames,
    /// The slots of the erased fields that are still to be found.
    pub unknown: Vec<usize>,
}

#[derive(Default)]
pub struct Matched {
    pub findings: Vec<Finding>,
    pub leftovers: Vec<Leftover>,
}

impl Matcher {
    pub fn variable(&self, slot: usize) -> Value {
        self.scope.at_depth(slot).cloned().unwrap_or_else(Value::universe)
    }

    pub fn push(&mut self, name: Name, ty: Value) -> usize {
        self.scope = self.scope.push(Value::variable(name, Mode::Runtime, ty, self.scope.size()));
        self.scope.size() - 1
    }

    pub fn first_unknown(&self, machine: &Machine, value: &Value) -> Option<usize> {
        self.unknown.iter().copied().find(|slot| {
            let variable = self.variable(*slot);
            machine.contains(value, &|part| part.is(&variable))
        })
    }

    pub fn take_apart(
        &mut self,
        machine: &Machine,
        root: usize,
        pattern: &Value,
        matched: &mut Matched,
    ) -> Derived<()> {
        let mut pending = vec![(root, pattern.clone())];
        while let Some((slot, pattern)) = pending.pop() {
            let (ty, normal) = (type_of(&self.variable(slot)), machine.whnf(&pattern));
            if let Some(position) = self.unknown.iter().position(|field| self.variable(*field).is(&normal)) {
                matched.findings.push(Finding::Field { field: self.unknown.remove(position), source: slot });
                continue;
            }
            let data = machine.data_type(&ty).filter(|data| data.indices().is_empty());
            let is_open = self.first_unknown(machine, &normal).is_some();
            let Some((data, (constructor, parts))) = data.and_then(|data| {
                let built = split(machine, &data, &normal, is_open)?;
                Some((data, built))
            }) else {
                if !machine.is_proposition(&ty) {
                    matched.leftovers.push(Leftover { slot, value: pattern });
                }
                continue;
            };
            let name = self.variable(root).as_variable().map_or("_".into(), |root| root.name.clone());
            let (mut binders, first, mut fields) = (data.fields(constructor), self.scope.size(), Vec::new());
            for part in &parts {
                let ty = binders.next_type(machine).unwrap_or_else(Value::universe);
                fields
                    .push((Template::quote(machine, &ty, &self.scope)?, Template::quote(machine, part, &self.scope)?));
                let field = self.push(name.clone(), ty);
                binders.push(machine, self.variable(field));
            }
            pending.extend((first..self.scope.size()).zip(parts).rev());
            let arities = data.data().constructors.iter().map(|constructor| constructor.fields.len()).collect();
            let parameters = Template::quote_all(machine, data.parameters(), &self.scope)?;
            let node =
                Node { scrutinee: slot, data: data.id, constructor, arities, parameters, first, fields, root, name };
            matched.findings.push(Finding::Constructor(node));
        }
        Ok(())
    }
}

/// The constructor and the fields of a normal form. A closed number or machine integer is better compared whole.
fn split(machine: &Machine, ty: &DataType, normal: &Value, is_open: bool) -> Option<(usize, Vec<Value>)> {
    match normal.kind() {
        ValueKind::Construct(id, _) if is_open || ty.declaration.representation.is_none() || !ty.data().is_record() => {
            Some((id.index, machine.fields(normal)?.to_vec()))
        }
        ValueKind::Numeral { data, count, base } => {
            let successor = ty.data().successor?;
            if count.bits() == 0 {
                return Some((1 - successor, Vec::new()));
            }
            let longest = if is_open { LONGEST_COUNT } else { 1 };
            (*count <= longest.into()).then(|| (successor, vec![Value::numeral(*data, count - 1u32, base.clone())]))
        }
        _ => None,
    }
}

impl Node {
    fn bind(&self, slots: &mut Slots) -> Vec<Local> {
        let fields: Vec<Local> = self.fields.iter().map(|_| Local::new(self.name.clone())).collect();
        fields.iter().zip(self.first..).for_each(|(field, slot)| slots.set(slot, field.code()));
        fields
    }

    /// An arm for each constructor. `other` is the body of all but the one expected.
    fn arms(&self, fields: Vec<Local>, body: Code, other: &Code) -> Vec<Arm> {
        let arm = |(constructor, arity): (usize, &usize)| match constructor == self.constructor {
            true => Arm { constructor, fields: fields.clone(), body: body.clone() },
            false => Arm { constructor, fields: Local::several(*arity), body: other.clone() },
        };
        self.arities.iter().enumerate().map(arm).collect()
    }
}

impl Finding {
    /// For when the fields are known already, and the index was made from them.
    pub fn recall(&self, slots: &mut Slots) {
        if let Finding::Constructor(node) = self {
            node.fields.iter().zip(node.first..).for_each(|((_, value), slot)| slots.set(slot, slots.fill(value)));
        }
    }

    /// For when the one constructor in the pattern has been matched already, and has these fields.
    pub fn adopt(&self, slots: &mut Slots, fields: &[Code]) {
        match self {
            Finding::Field { field, source } => slots.set(*field, slots.get(*source)),
            Finding::Constructor(node) => {
                fields.iter().zip(node.first..).for_each(|(it, slot)| slots.set(slot, it.clone()))
            }
        }
    }

    /// Matches at run time. The block's result is `otherwise` if that fails.
    pub fn test(&self, block: &mut Block, slots: &mut Slots, otherwise: &Code) {
        match self {
            Finding::Field { field, source } => slots.set(*field, slots.get(*source)),
            Finding::Constructor(node) => {
                let (scrutinee, fields) = (slots.get(node.scrutinee), node.bind(slots));
                let (subject, constructor) = (Subject::Data(node.data), node.constructor);
                let default = (node.arities.len() > 1).then(|| otherwise.clone());
                block.around(move |body| scrutinee.cases(subject, vec![Arm { constructor, fields, body }], default));
            }
        }
    }

    /// Matches where `passed`, an equation, would be false for any other constructor.
    /// What an erased index gives is erased.
    pub fn assume(
        &self,
        kit: &Kit,
        block: &mut Block,
        slots: &mut Slots,
        passed: &Code,
        is_erased: impl Fn(usize) -> bool,
    ) {
        let node = match self {
            Finding::Field { field, source } => return slots.set(*field, slots.get(*source)),
            Finding::Constructor(node) => node,
        };
        let (scrutinee, subject) = (slots.get(node.scrutinee), Subject::Data(node.data));
        let (fields, mut arms) = (node.bind(slots), Vec::new());
        if !is_erased(node.root) {
            arms.extend(node.arms(fields, Code::refl(), &passed.absurd()));
            let constructor = node.constructor;
            return block.around(move |body| {
                arms[constructor].body = body;
                scrutinee.cases(subject, arms, None)
            });
        }
        let (parameters, values) =
            (slots.fill_all(&node.parameters), slots.range(node.first..node.first + fields.len()));
        let parameter = |(local, (ty, _)): (&Local, &(Template, Template))| Parameter {
            local: local.clone(),
            ..Parameter::new("_", &slots.fill(ty))
        };
        let built = kit.construct(node.data, node.constructor, &parameters, &values);
        let same = Parameter::new("_", &Code::equation(&Code::family(node.data, &parameters), &scrutinee, &built));
        let ty = Code::tuple_type(fields.iter().zip(&node.fields).map(parameter).chain([same]).collect());
        let found = Code::tuple(values.into_iter().chain([Code::refl()]).collect());
        let opening = scrutinee.cases(subject, node.arms(fields.clone(), found, &passed.absurd()), None).typed(&ty);
        let opened = block.unpack(opening, fields.into_iter().chain([Local::new("_")]).collect());
        opened.last().into_iter().for_each(|same| block.rewrite(same.clone()));
    }
}
