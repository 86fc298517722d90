//! A layout as a representation: the valid encodings are the carrier, and the two round trips give the laws.

use super::carrier::Carrier;
use super::forward::Encoded;
use super::pieces::Writer;
use super::plan::Variant;
use crate::elaborate::derive::block::Block;
use crate::elaborate::derive::code::{Code, Parameter, codes};
use crate::elaborate::derive::kit::Function;
use crate::elaborate::derive::template::Slots;
use crate::elaborate::derive::{Derived, Refusal};
use crate::kernel::*;

/// Writes the parts of a representation. The writer's own codec is that of the carrier.
pub struct Representer<'a, 'w, 's> {
    pub writer: Writer<'w, 's>,
    pub carrier: &'a Carrier<'w, 's>,
    pub data: GlobalId,
}

impl Representer<'_, '_, '_> {
    pub fn represent(&self) -> Derived<()> {
        let (kit, variants) = (self.writer.kit, &self.writer.plan.variants);
        let algebra = Algebra::over(&kit.machine, self.data, Value::global(self.carrier.family));
        let mut algebra = algebra.ok_or_else(|| Refusal::because("it is too large"))?;
        let operation =
            |(constructor, variant)| self.operation(constructor, variant, algebra.operation_type(constructor));
        let operations: Vec<GlobalId> = variants.iter().enumerate().map(operation).collect::<Derived<_>>()?;
        algebra.operations = operations.iter().copied().map(Value::global).collect();
        let eliminator = self.eliminator(&operations, algebra.eliminator_type(Level::UNASSIGNED))?;
        let law = |(constructor, variant): (usize, &Variant)| {
            let ty = algebra.coherence_type(constructor, &Value::global(eliminator), Level::UNASSIGNED);
            let law = Function::of_type(ty, |all| {
                self.law((constructor, variant), [operations[constructor], eliminator], all)
            })?;
            Ok(kit.add("law", &law)?)
        };
        let coherence = variants.iter().enumerate().map(law).collect::<Derived<_>>()?;
        kit.represent(self.data, self.carrier.family, operations, Induction { eliminator, coherence })
    }

    fn parameters(&self) -> usize {
        self.writer.plan.parameters.len()
    }

    fn operation(&self, constructor: usize, variant: &Variant, ty: Option<Term>) -> Derived<GlobalId> {
        let (writer, kit) = (&self.writer, self.writer.kit);
        let known = |all: &[Code]| writer.with_fields(variant, &all[..self.parameters()], &all[self.parameters()..]);
        let mut accepts = Function::of_type(ty.clone(), |_| Code::refl())?;
        let (slots, raw) = (known(&codes(&accepts.parameters)), Parameter::new("raw", &writer.raw.ty()));
        let at = Parameter::new("at", &writer.raw.same(&raw.code(), &writer.encoded(variant, &slots)));
        accepts.result = kit.holds(&Code::call(writer.own.valid, &slots.range(0..variant.fields.start), [&raw.code()]));
        let goal = accepts.result.clone();
        accepts.body =
            writer.accepted(&Encoded { constructor, variant, slots: &slots, raw: &raw.code(), at: &at.code(), goal });
        accepts.parameters.extend([raw, at]);
        let accepts = kit.add("accepts", &accepts)?;

        let operation = Function::of_type(ty, |all| {
            let (mut block, slots) = (Block::default(), known(all));
            let chain = writer.chain(&mut block, Mode::Runtime, variant, &slots);
            let stored = self.carrier.store(&chain.whole, |limit| {
                let known = writer.bounds(&mut block, variant, &slots, &chain, false);
                writer.loosened(&chain.whole, &known, limit)
            });
            block.finish(Code::pair(&stored, &Code::call(accepts, all, [&chain.whole, &Code::refl()])))
        })?;
        Ok(kit.add(&variant.name, &operation)?)
    }

    /// A method at its fields and its hypotheses. `all` is the parameters, the motive and the methods.
    fn step(
        &self,
        (constructor, variant): (usize, &Variant),
        all: &[Code],
        slots: &Slots,
        recurse: impl Fn(usize, Vec<Code>) -> Code,
    ) -> Code {
        let (parameters, methods) = all.split_at(self.parameters());
        let mut arguments = slots.range(variant.fields.clone());
        for (position, stored) in variant.stored().filter(|(_, stored)| stored.usage.codec.is_none()) {
            let (header, value) =
                (slots.fill_all(&stored.usage.arguments), self.writer.value(&variant.steps[position], slots));
            arguments.push(
                recurse(position, [parameters, &header[parameters.len()..], methods, &[value]].concat()).delayed(),
            );
        }
        methods[1 + constructor].apply(arguments)
    }

    /// `value`, whose type is the motive at `from`, with the type of the motive at `to`.
    fn carried(&self, motive: &Code, header: &[Code], [from, to, same]: [&Code; 3], value: &Code) -> Code {
        let ty = Code::family(self.carrier.family, header);
        let at = Code::closure(&ty, |value| {
            motive.apply([&header[self.parameters()..], std::slice::from_ref(value)].concat())
        });
        self.writer.kit.call("logic", "subst", [&ty, from, to, &at, same, value])
    }

    fn eliminator(&self, operations: &[GlobalId], ty: Option<Term>) -> Derived<GlobalId> {
        let (writer, id, mut measure) = (&self.writer, self.writer.kit.reserve(), None);
        let function = Function::of_type(ty, |all| {
            let (header, rest) = all.split_at(writer.plan.header.len());
            let (methods, value) = (&rest[..rest.len() - 1], &rest[rest.len() - 1]);
            let (parameters, ok, mut outer) = (&header[..self.parameters()], value.part(1), Block::default());
            let raw = outer.bind(Mode::Runtime, self.carrier.raw(value));
            measure = writer.plan.descends_by_length().then(|| writer.raw.length(&self.carrier.raw(value)));
            outer.finish(writer.dispatch(
                header,
                writer.select(header, &raw),
                ok.absurd(),
                |constructor, variant, _| {
                    let mut block = Block::default();
                    let decoded = writer.backward(&mut block, variant, header, |_| true, [&raw, &ok]);
                    let fields = decoded.slots.range(variant.fields.clone());
                    let rebuilt = block.ghost(Code::call(operations[constructor], &[parameters, &fields].concat(), []));
                    let same = Code::call(self.carrier.same, header, [&rebuilt, value, &decoded.same]);
                    let step = self.step(
                        (constructor, variant),
                        &[parameters, methods].concat(),
                        &decoded.slots,
                        |step, arguments| {
                            let shorter = decoded
                                .children
                                .iter()
                                .find(|child| child.step == step)
                                .and_then(|child| child.shorter.as_ref());
                            writer.recurse(Code::call(id, &arguments, []), shorter)
                        },
                    );
                    block.finish(self.carried(&methods[0], header, [&rebuilt, value, &same], &step))
                },
            ))
        })?;
        writer.kit.define(id, "elim", &Function { measure, ..function })?;
        Ok(id)
    }

    /// The law is proved of any value that equals the operation's, so that nothing computes on the fields' encodings.
    fn law(
        &self,
        (constructor, variant): (usize, &Variant),
        [operation, eliminator]: [GlobalId; 2],
        all: &[Code],
    ) -> Code {
        let (writer, kit) = (&self.writer, self.writer.kit);
        let (leading, fields) = all.split_at(all.len() - variant.fields.len());
        let (parameters, methods) = leading.split_at(self.parameters());
        let (slots, mut block) = (writer.with_fields(variant, parameters, fields), Block::default());
        let header = slots.range(0..variant.fields.start);
        let (ty, built) = (
            Code::family(self.carrier.family, &header),
            block.ghost(Code::call(operation, &[parameters, fields].concat(), [])),
        );
        let any = Parameter::new("value", &ty);
        let (value, same) = (any.code(), Parameter::new("same", &Code::equation(&ty, &built, &any.code())));
        let step =
            self.step((constructor, variant), leading, &slots, |_, arguments| Code::call(eliminator, &arguments, []));
        let goal = Code::equation(
            &methods[0].apply([&header[parameters.len()..], std::slice::from_ref(&value)].concat()),
            &Code::call(eliminator, &[&header, methods].concat(), [&value]),
            &self.carried(&methods[0], &header, [&built, &value, &same.code()], &step),
        );
        // The goal lists every method, so it is written and checked only once.
        let goal =
            block.ghost(Code::lambda(vec![any.clone(), same.clone()], goal)).apply(vec![any.code(), same.code()]);
        let raw_of = Code::closure(&ty, |value| self.carrier.raw(value));
        let back = kit.call("logic", "sym", [&ty, &built, &value, &same.code()]);
        let mut inner = Block::default();
        let at = inner.ghost(kit.call("logic", "cong", [&ty, &writer.raw.ty(), &value, &built, &raw_of, &back]));
        let proof = writer.inverted(&Encoded {
            constructor,
            variant,
            slots: &slots,
            raw: &self.carrier.raw(&value),
            at: &at,
            goal: goal.clone(),
        });
        let general = Code::lambda(vec![any.clone(), same.clone()], inner.finish(proof))
            .typed(&Code::function_type(vec![any, same], goal));
        block.finish(general.apply(vec![built, Code::refl()]))
    }
}
