//! Functions, constants, aliases and postulates.

use super::schedule::Draft;
use super::{Agenda, Slot};
use crate::elaborate::Outcome;
use crate::elaborate::terms::{Context, Elaborator, Measure};
use crate::kernel::*;
use crate::module::NamespaceId;
use crate::syntax::{self, Expression, Flavour, FunctionBody};

/// What the kernel needs to know of a definition, apart from its body.
struct Heading<'e> {
    name: Name,
    ty: Term,
    is_function: bool,
    flavour: Flavour,
    decreases: Option<&'e syntax::Decreases>,
}

impl Elaborator<'_, '_> {
    /// Binds the parameters of a closed type by their names, and returns the type of the body.
    pub(super) fn open_signature(&self, ty: &Term, is_function: bool) -> (Context, Value) {
        let mut context = Context::default();
        let (TermKind::FunctionType(telescope, result), true) = (ty.kind(), is_function) else {
            return (context, self.machine.evaluate(ty, &Frames::default()));
        };
        for binder in telescope.iter() {
            context =
                context.bind(binder.name.clone(), binder.mode, self.machine.evaluate(&binder.ty, &context.frames)).0;
        }
        let result = self.machine.evaluate(result, &context.frames);
        (context, result)
    }

    /// What only returns types or proofs is ghost without saying so.
    pub(super) fn availability(&self, ty: &Term, flavour: Flavour) -> Availability {
        match flavour {
            Flavour::Partial => Availability::Partial,
            Flavour::Total if !self.machine.is_irrelevant(&self.machine.evaluate(ty, &Frames::default())) => {
                Availability::Runtime
            }
            Flavour::Total | Flavour::Ghost => Availability::Ghost,
        }
    }
}

impl<'s> Agenda<'s> {
    /// Elaborates an item's type, which must not need the item.
    pub(super) fn signature<'e>(
        &'s self,
        slot: Slot,
        elaborate: impl FnOnce(&mut Elaborator<'s, 'e>) -> Term,
    ) -> Outcome<Term> {
        let mut elaborator = self.elaborator(slot);
        let ty = elaborate(&mut elaborator);
        let ty = elaborator.finish(&ty, 0);
        let ty = self.conclude(slot, &mut elaborator, ty)?;
        self.require_no_cycle(slot)?;
        Ok(ty)
    }

    pub(super) fn function(&'s self, slot: Slot, id: GlobalId, function: &syntax::Function) -> Outcome<Option<Draft>> {
        let name = function.name.text.clone();
        let ty =
            self.signature(slot, |elaborator| elaborator.function_type(&Context::default(), &function.signature).0)?;
        let opaque = match &function.body {
            FunctionBody::Expression(body) => {
                let heading = Heading {
                    name,
                    ty,
                    is_function: true,
                    flavour: function.flavour,
                    decreases: function.decreases.as_ref(),
                };
                return Ok(Some(self.definition(slot, id, heading, body)));
            }
            FunctionBody::Extern(_) => Opaque::Extern,
            FunctionBody::Axiom => Opaque::Axiom,
        };
        self.submit(&[id], || self.kernel.admit_postulate(id, name, &ty, opaque));
        Ok(None)
    }

    pub(super) fn constant(&'s self, slot: Slot, id: GlobalId, constant: &syntax::Const) -> Outcome<Draft> {
        let ty = self.signature(slot, |elaborator| elaborator.check_type(&Context::default(), &constant.annotation))?;
        let name = constant.name.as_ref().map_or("_".into(), |name| name.text.clone());
        let heading = Heading { name, ty, is_function: false, flavour: Flavour::Total, decreases: None };
        Ok(self.definition(slot, id, heading, &constant.value))
    }

    /// The type of something that takes these arguments in angle brackets.
    pub(super) fn family_signature(&'s self, slot: Slot, header: &[syntax::Binder]) -> Outcome<Term> {
        self.signature(slot, |elaborator| {
            let mut telescope = Vec::new();
            elaborator.bind_all(&Context::default(), header, false, &mut telescope);
            let plain = |binder| Binder { mode: Mode::Runtime, ..binder };
            DataSource::family_type(&telescope.into_iter().map(plain).collect(), Term::universe())
        })
    }

    pub(super) fn alias(&'s self, slot: Slot, id: GlobalId, alias: &syntax::Alias) -> Outcome<Draft> {
        let (name, ty) = (alias.name.text.clone(), self.family_signature(slot, &alias.header)?);
        let heading =
            Heading { name, ty, is_function: !alias.header.is_empty(), flavour: Flavour::Ghost, decreases: None };
        Ok(self.definition(slot, id, heading, &alias.value))
    }

    /// An alias as a closed term, and its type. Its mistakes are reported when its own turn comes.
    pub(super) fn expand_alias(&'s self, slot: Slot, alias: &syntax::Alias) -> Option<(Term, Term)> {
        let ty = self.provisional.borrow().get(&self.items[slot.0].id?)?.ty.clone();
        let mut elaborator = self.elaborator(slot);
        let context = elaborator.open_signature(&ty, true).0;
        let value = elaborator.check_type(&context, &alias.value);
        let value = elaborator.finish(&value, context.depth()).ok()?.annotated(Term::universe());
        Some(match ty.kind() {
            TermKind::FunctionType(header, _) => (Term::new(TermKind::Lambda(header.clone(), value)), ty.clone()),
            _ => (value, ty),
        })
    }

    pub(super) fn extern_type(&'s self, slot: Slot, id: GlobalId, foreign: &syntax::ExternType) -> Outcome<()> {
        let ty = self.family_signature(slot, &foreign.header)?;
        self.submit(&[id], || self.kernel.admit_postulate(id, foreign.name.text.clone(), &ty, Opaque::Extern));
        Ok(())
    }

    fn definition<'e>(&'s self, slot: Slot, id: GlobalId, heading: Heading<'e>, body: &'e Expression) -> Draft {
        let Heading { name, ty, is_function, flavour, decreases } = heading;
        let mut elaborator = self.elaborator(slot);
        let availability = elaborator.availability(&ty, flavour);
        let (context, result) = elaborator.open_signature(&ty, is_function);
        let measure = decreases.and_then(|decreases| {
            let number = elaborator.prelude_type("Nat", decreases.measure.location).ok()?;
            let measure = elaborator.check(&context, &decreases.measure, &number);
            let measure = elaborator.finish(&measure, context.depth()).ok()?;
            elaborator.measure =
                Some(Measure { value: elaborator.evaluate(&context, &measure), proof: decreases.proof.as_ref() });
            self.measures.borrow_mut().insert(id, measure.clone());
            Some(measure)
        });
        self.announce(id, name.clone(), ty.clone(), availability);
        elaborator.tail = Some(result.clone());
        let term = elaborator.check(&context, body, &result);
        let term = elaborator.finish(&term, context.depth());
        let Ok(term) = self.conclude(slot, &mut elaborator, term) else { return Draft::Stub };
        let primitive = self.primitive(slot, &name);
        Draft::Definition(DefinitionSource { id, name, ty, term, is_function, availability, measure, primitive })
    }

    /// The functions of the prelude's `nat` and `fin` that the kernel computes directly.
    fn primitive(&self, slot: Slot, name: &str) -> Option<Shortcut> {
        let module =
            self.library.namespace(NamespaceId { unit: UnitId::LOCAL, index: self.items[slot.0].namespace })?;
        Some(Shortcut::Arithmetic(match name {
            _ if !self.is_prelude => return None,
            "from_nat" if *module.name == *"fin" => return Some(Shortcut::FromNumber),
            "to_nat" if *module.name == *"fin" => return Some(Shortcut::ToNumber),
            _ if *module.name != *"nat" => return None,
            "add" => Primitive::Add,
            "sub" => Primitive::Subtract,
            "mul" => Primitive::Multiply,
            "div" => Primitive::Divide,
            "rem" => Primitive::Remainder,
            "pow" => Primitive::Power,
            "bitand" => Primitive::And,
            "bitor" => Primitive::Or,
            "bitxor" => Primitive::Xor,
            "lt" => Primitive::Less,
            "le" => Primitive::LessEqual,
            "eq" => Primitive::Equal,
            _ => return None,
        }))
    }
}
