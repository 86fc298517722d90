//! Pairing the constructors and the fields of a family with those of the plain type, by position.

use crate::elaborate::derive::code::Code;
use crate::elaborate::derive::kit::Kit;
use crate::elaborate::derive::template::{Slots, Template, type_of};
use crate::elaborate::derive::{Derived, Refusal, label};
use crate::kernel::*;
use std::ops::Range;

/// A type that is a refinement of a refinement of.. this many times is not looked into further.
const MOST_LAYERS: usize = 16;

/// The slots of a case are the family's header, and then the constructor's fields.
pub struct Refinement {
    pub family: DataType,
    pub plain: GlobalId,
    pub plain_type: Template,
    pub plain_parameters: Vec<Template>,
    pub evidence: GlobalId,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub scope: Frames,
    pub slots: Range<usize>,
    pub fields: Vec<Field>,
    pub indices: Vec<Value>,
}

pub struct Field {
    pub name: Name,
    pub ty: Template,
    pub role: Role,
}

pub enum Role {
    /// The plain type has nothing for it.
    Erased,
    /// It is the plain type's field within these layers, from the outermost in.
    Kept(Vec<Layer>),
    /// With its indices.
    Recursive(Vec<Value>),
}

/// What stands between a type and the next plainer one.
pub enum Layer {
    Subset(Value),
    Represented(Value),
}

pub fn pair(kit: &Kit, data: GlobalId, plain: &Term) -> Derived<Refinement> {
    let (machine, family) = (&kit.machine, kit.header(data)?);
    let scope = Frames::default().extend(family.arguments[..].into());
    let plain_type = machine.evaluate(plain, &scope);
    let refuse = |reason: &str| Err(Refusal::because(format!("`{}` {reason}", kit.show(&plain_type, &scope))));
    let Some(plain) = machine.data_type(&plain_type) else { return refuse("is not a data type") };
    let written = Template::quote(machine, &plain_type, &scope)?;
    if !plain.indices().is_empty() || written.needs.iter().any(|slot| *slot >= family.parameters().len()) {
        return refuse("is not plain: it has an index, or names one");
    }
    let [own, other] = [&family, &plain].map(|ty| ty.data().constructors.len());
    if own != other {
        return refuse(&format!("has {}, and `{}` has {own}", counted(other, "constructor"), family.declaration.name));
    }
    let cases = (0..own).map(|constructor| case(kit, &family, &plain, constructor)).collect::<Derived<_>>()?;
    let plain_parameters = Template::quote_all(machine, plain.parameters(), &scope)?;
    Ok(Refinement { plain: plain.id, plain_type: written, plain_parameters, evidence: kit.reserve(), cases, family })
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn case(kit: &Kit, family: &DataType, plain: &DataType, constructor: usize) -> Derived<Case> {
    let (machine, start) = (&kit.machine, family.arguments.len());
    let (own, other) = (&family.data().constructors[constructor], &plain.data().constructors[constructor]);
    let mut binders = family.fields(constructor);
    let variables = binders.open(machine, start);
    let scope = Frames::default().extend(family.arguments[..].into()).extend(variables.clone());
    let is_erased =
        |(binder, field): &(&Binder, &Value)| binder.mode.is_ghost() || machine.is_irrelevant(&type_of(field));
    let kept = own.fields.iter().zip(&*variables).filter(|field| !is_erased(field)).count();
    if kept != other.fields.len() {
        let (theirs, name) = (counted(other.fields.len(), "field"), &plain.declaration.name);
        return Err(Refusal::because(format!(
            "`{name}::{}` has {theirs}, and `{}` has {kept} that are not erased",
            other.name, own.name
        )));
    }
    let (mut counterparts, mut fields) = (plain.fields(constructor), Vec::new());
    for (position, field) in own.fields.iter().zip(&*variables).enumerate() {
        let (ty, is_recursive) = (type_of(field.1), own.recursion[position] != Recursion::None);
        let blame = |reason: String| Refusal::because(reason).in_field(&label(kit, family.id, constructor, position));
        let role = match counterparts.next_type(machine) {
            _ if is_erased(&field) && is_recursive => return Err(blame("it is both recursive and erased".into())),
            Some(wanted) if !is_erased(&field) => {
                let is_present = counterparts.binder().is_some_and(|binder| !binder.mode.is_ghost());
                let role = match machine.data_type(&ty).filter(|_| is_recursive) {
                    Some(ty) => machine
                        .equal(&wanted, &Value::global(plain.id).family(plain.arguments.clone()))
                        .then(|| Role::Recursive(ty.indices().to_vec())),
                    None => layers(machine, &ty, &wanted).map(Role::Kept),
                };
                let stands_in = Value::variable("_".into(), Mode::Runtime, wanted.clone(), usize::MAX);
                counterparts.push(
                    machine,
                    if matches!(&role, Some(Role::Kept(it)) if it.is_empty()) { field.1.clone() } else { stands_in },
                );
                role.filter(|_| is_present).ok_or_else(|| {
                    let [ty, wanted] = [&ty, &wanted].map(|ty| kit.show(ty, &scope));
                    blame(format!(
                        "it is a `{ty}`, where `{}::{}` has a `{wanted}`",
                        plain.declaration.name, other.name
                    ))
                })?
            }
            _ => Role::Erased,
        };
        fields.push(Field { name: field.0.name.clone(), ty: Template::quote(machine, &ty, &scope)?, role });
    }
    let indices = machine.evaluate_all(&own.indices, &binders.frames).to_vec();
    Ok(Case { slots: start..scope.size(), scope, fields, indices })
}

/// The way from a type down to `plain`, through subsets and representations.
fn layers(machine: &Machine, ty: &Value, plain: &Value) -> Option<Vec<Layer>> {
    let (mut ty, mut layers) = (ty.clone(), Vec::new());
    while !machine.equal(&ty, plain) {
        (layers.len() < MOST_LAYERS).then_some(())?;
        let normal = machine.whnf(&ty);
        ty = match normal.kind() {
            ValueKind::TupleType(binders) => {
                matches!(&*binders.telescope, [value, proof] if !value.mode.is_ghost() && proof.mode.is_ghost())
                    .then_some(())?;
                layers.push(Layer::Subset(ty));
                binders.next_type(machine)?
            }
            _ => {
                layers.push(Layer::Represented(ty));
                machine.carrier(&normal)?
            }
        };
    }
    Some(layers)
}

impl Case {
    /// A value in the scope of the case, with other variables.
    pub fn fill(&self, kit: &Kit, slots: &Slots, value: &Value) -> Code {
        Template::quote(&kit.machine, value, &self.scope)
            .map_or_else(|_| Code::refl(), |template| slots.fill(&template))
    }

    pub fn fill_all(&self, kit: &Kit, slots: &Slots, values: &[Value]) -> Vec<Code> {
        values.iter().map(|value| self.fill(kit, slots, value)).collect()
    }

    pub fn forget(&self, kit: &Kit, slots: &Slots, layers: &[Layer], value: &Code) -> Code {
        layers.iter().fold(value.clone(), |value, layer| match layer {
            Layer::Subset(_) => value.part(0),
            Layer::Represented(ty) => Code::cross(Direction::Repr, &self.fill(kit, slots, ty), &value),
        })
    }

    /// The erased `value` again, from what forgetting it gives.
    pub fn restore(&self, kit: &Kit, slots: &Slots, layers: &[Layer], value: &Code, plain: &Code) -> Code {
        let Some((outermost, inner)) = layers.split_first() else { return plain.clone() };
        let restored = self.restore(kit, slots, inner, &self.forget(kit, slots, &layers[..1], value), plain);
        match outermost {
            Layer::Subset(_) => Code::pair(&restored, &value.part(1)),
            Layer::Represented(ty) => Code::cross(Direction::Unrepr, &self.fill(kit, slots, ty), &restored),
        }
    }
}
