//! The evidence of a refinement, and the representation that it gives. Every law holds by computation.

use super::pairing::{Case, Refinement, Role};
use crate::elaborate::derive::code::{Arm, Code, Local, Parameter, codes};
use crate::elaborate::derive::kit::{Function, Kit};
use crate::elaborate::derive::template::Slots;
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;

impl Refinement {
    pub fn parameters(&self) -> usize {
        self.family.parameters().len()
    }

    pub fn evidence_type(&self, parameters: &[Code], indices: &[Code], plain: &Code) -> Code {
        Code::call(self.evidence, &[parameters, indices].concat(), [plain])
    }

    /// The evidence's constructor has the family's fields, but a plain value and its evidence for each recursive one.
    fn evidence_constructor(&self, kit: &Kit, constructor: usize, parameters: &[Code]) -> ConstructorSource {
        let (case, mut slots) = (&self.cases[constructor], Slots::new(parameters));
        let (mut fields, mut plain) = (Vec::new(), Vec::new());
        for (slot, field) in case.slots.clone().zip(&case.fields) {
            let ty = if let Role::Recursive(_) = field.role { &self.plain_type } else { &field.ty };
            let own = Parameter::ghost(field.name.clone(), &slots.fill(ty));
            let value = own.code();
            fields.push(own);
            match &field.role {
                Role::Erased => {}
                Role::Kept(layers) => plain.push(case.forget(kit, &slots, layers, &value)),
                Role::Recursive(indices) => {
                    fields.push(Parameter::ghost(
                        "_",
                        &self.evidence_type(parameters, &case.fill_all(kit, &slots, indices), &value),
                    ));
                    plain.push(value.clone());
                }
            }
            slots.set(slot, value);
        }
        let built = kit.construct(self.plain, constructor, &slots.fill_all(&self.plain_parameters), &plain);
        let (telescope, depth) = (Parameter::telescope(&fields, parameters.len()), parameters.len() + fields.len());
        let indices =
            case.fill_all(kit, &slots, &case.indices).iter().chain([&built]).map(|index| index.close(depth)).collect();
        ConstructorSource {
            name: self.family.data().constructors[constructor].name.clone(),
            fields: telescope,
            indices,
        }
    }

    fn admit_evidence(&self, kit: &Kit) -> Derived<()> {
        let mut header = Parameter::open(&self.family.data().header, &[]);
        header.push(Parameter::new("plain", &Slots::new(&codes(&header)).fill(&self.plain_type)));
        let (telescope, parameters) = (Parameter::telescope(&header, 0), codes(&header[..self.parameters()]));
        let constructors = (0..self.cases.len()).map(|it| self.evidence_constructor(kit, it, &parameters)).collect();
        let name = format!("Is{}", self.family.declaration.name).into();
        let source =
            DataSource { id: self.evidence, name, header: telescope, parameters: parameters.len(), constructors };
        Ok(kit.agenda.kernel.admit_data(&[source])?)
    }

    pub fn represent(&self, kit: &Kit) -> Derived<()> {
        self.admit_evidence(kit)?;
        let carrier =
            kit.add_family(&format!("Repr<{}>", self.family.declaration.name), &self.family.data().header, |header| {
                Code::subset("plain", &Slots::new(header).fill(&self.plain_type), |plain| {
                    self.evidence_type(header, &[], plain)
                })
            })?;
        let algebra = Algebra::over(&kit.machine, self.family.id, Value::global(carrier));
        let mut algebra = algebra.ok_or_else(|| Refusal::because("it is too large"))?;
        let mut operations = Vec::new();
        for (constructor, own) in self.family.data().constructors.iter().enumerate() {
            let operation =
                Function::of_type(algebra.operation_type(constructor), |all| self.operation(kit, constructor, all))?;
            operations.push(kit.add(&own.name, &operation)?);
        }
        algebra.operations = operations.iter().copied().map(Value::global).collect();
        let eliminator = kit.reserve();
        let ty = algebra.eliminator_type(Level::UNASSIGNED);
        kit.define(eliminator, "elim", &Function::of_type(ty, |all| self.eliminator(kit, eliminator, all))?)?;
        let law = |constructor| {
            let ty = algebra.coherence_type(constructor, &Value::global(eliminator), Level::UNASSIGNED);
            Ok(kit.add("law", &Function::of_type(ty, |_| Code::refl())?)?)
        };
        let coherence = (0..self.cases.len()).map(law).collect::<Derived<_>>()?;
        kit.represent(self.family.id, carrier, operations, Induction { eliminator, coherence })
    }

    fn operation(&self, kit: &Kit, constructor: usize, all: &[Code]) -> Code {
        let (case, (parameters, fields)) = (&self.cases[constructor], all.split_at(self.parameters()));
        let (mut slots, mut plain, mut evidence) = (Slots::new(parameters), Vec::new(), parameters.to_vec());
        for ((slot, field), value) in case.slots.clone().zip(&case.fields).zip(fields) {
            slots.set(slot, value.clone());
            match &field.role {
                Role::Erased => evidence.push(value.clone()),
                Role::Kept(layers) => {
                    plain.push(case.forget(kit, &slots, layers, value));
                    evidence.push(value.clone());
                }
                Role::Recursive(_) => {
                    plain.push(value.part(0));
                    evidence.extend([value.part(0), value.part(1)]);
                }
            }
        }
        let plain = kit.construct(self.plain, constructor, &slots.fill_all(&self.plain_parameters), &plain);
        Code::pair(&plain, &Code::construct(self.evidence, constructor, evidence))
    }

    /// A match on the plain value, within each arm of which the evidence has only one possible constructor.
    fn eliminator(&self, kit: &Kit, id: GlobalId, all: &[Code]) -> Code {
        let (parameters, methods) = (&all[..self.parameters()], &all[self.family.arguments.len()..all.len() - 1]);
        let pair = Local::several(2);
        let arm = |(constructor, case): (usize, &Case)| {
            let (mut slots, mut plain, mut erased, mut hypotheses) =
                (Slots::new(parameters), Vec::new(), Vec::new(), Vec::new());
            let mut arguments = Vec::new();
            for (slot, field) in case.slots.clone().zip(&case.fields) {
                let (own, counterpart) = (Local::new(field.name.clone()), Local::new(field.name.clone()));
                slots.set(slot, own.code());
                erased.push(own.clone());
                arguments.push(match &field.role {
                    Role::Erased => own.code(),
                    Role::Kept(layers) => case.restore(kit, &slots, layers, &own.code(), &counterpart.code()),
                    Role::Recursive(indices) => {
                        erased.push(Local::new("_"));
                        let value = Code::pair(&counterpart.code(), &erased[erased.len() - 1].code());
                        let leading = [parameters, &case.fill_all(kit, &slots, indices), methods].concat();
                        hypotheses.push(Code::call(id, &leading, [&value]).delayed());
                        value
                    }
                });
                plain.extend((!matches!(field.role, Role::Erased)).then_some(counterpart));
            }
            let step = Arm {
                constructor,
                fields: erased,
                body: methods[1 + constructor].apply([arguments, hypotheses].concat()),
            };
            Arm {
                constructor,
                fields: plain,
                body: pair[1].code().erased_case(Subject::Data(self.evidence), Some(step)),
            }
        };
        let body =
            pair[0].code().cases(Subject::Data(self.plain), self.cases.iter().enumerate().map(arm).collect(), None);
        all[all.len() - 1].cases(Subject::Tuple, vec![Arm { constructor: 0, fields: pair, body }], None)
    }
}
