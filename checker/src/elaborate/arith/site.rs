//! What the other parts of `arith` ask of the elaborator and its machine.

use crate::elaborate::terms::Elaborator;
use crate::kernel::arith::Sort;
use crate::kernel::*;
use crate::module::Meaning;

/// For one conversion that is expected to succeed.
const CONVERSION_STEPS: u64 = 300_000;

/// The lemma that applies to every value of a type, if the type's module has it.
pub const LEMMA_OF_TYPE: &str = "to_nat_bound";

/// Two values are equal by `sound(arguments.., proof)`, given a proof of `holds`.
pub struct Comparison {
    pub sound: GlobalId,
    pub arguments: Vec<Value>,
    pub holds: Value,
}

pub struct Site<'s, 'a> {
    pub elaborator: &'s Elaborator<'a, 's>,
    pub machine: &'s Machine<'a>,
    pub kernel: Kernel<'a>,
    pub bool: GlobalId,
    pub empty: GlobalId,
}

impl Site<'_, '_> {
    pub fn sort(&self, ty: &Value) -> Option<(GlobalId, Sort)> {
        let ValueKind::Global(id, _) = *self.machine.whnf_with(ty, Effort::Brief)?.kind() else { return None };
        Some((id, Sort::of(self.machine.environment, id)?))
    }

    /// The type, if it is one with no arguments and no constructors.
    pub fn empty_type(&self, normal: &Value) -> Option<GlobalId> {
        let ValueKind::Global(id, _) = normal.kind() else { return None };
        let declaration = self.machine.environment.get(*id)?;
        declaration.data().is_some_and(|data| data.header.is_empty() && data.constructors.is_empty()).then_some(*id)
    }

    /// The value as a term that a proof may hold.
    pub fn write(&self, value: &Value, scope: &Frames) -> Option<Term> {
        let term = self.filled(&self.machine.quote(value, scope).ok()?, scope);
        (!self.calls_partial(&term)).then_some(term)
    }

    /// The term with its solved holes written out.
    pub fn filled(&self, term: &Term, scope: &Frames) -> Term {
        self.elaborator.holes.zonk(self.machine, term, scope.size(), false).0
    }

    fn calls_partial(&self, term: &Term) -> bool {
        let declaration = term.named_global().and_then(|id| self.machine.declaration(id));
        let mut found = declaration.is_some_and(|declaration| declaration.availability == Availability::Partial);
        term.visit(&mut |child, _| found = found || self.calls_partial(child));
        found
    }

    /// At little cost, and without solving a hole.
    pub fn are_equal(&self, left: &Value, right: &Value) -> bool {
        left.is(right)
            || self.machine.briefly(|| self.machine.passively(|| self.machine.equal(left, right))) == Some(true)
    }

    /// As [`Site::are_equal`], with more patience.
    pub fn fits(&self, found: &Value, expected: &Value) -> bool {
        let compare = || self.machine.passively(|| self.machine.equal(found, expected));
        self.machine.probe(CONVERSION_STEPS, compare) == Some(true)
    }

    /// The checked function of that name in the module of `beside`.
    pub fn lemma(&self, beside: GlobalId, name: &str) -> Option<GlobalId> {
        let agenda = self.elaborator.agenda;
        let found = agenda.names.in_module(agenda.library.home(beside)?, name, self.elaborator.namespace);
        let Some(Meaning::Global(id)) = found.first() else { return None };
        agenda.visit_if_above(*id);
        self.machine.environment.get(*id).filter(|lemma| lemma.availability != Availability::Partial).map(|_| *id)
    }

    /// The binders of a function that are left after these arguments, if it takes them, and its result.
    pub fn after_arguments(&self, function: GlobalId, arguments: &[Value]) -> Option<(Binders, Term)> {
        let ty = self.machine.type_of(&Value::global(function))?;
        let ValueKind::FunctionType(binders, result) = ty.kind() else { return None };
        let mut binders = binders.clone();
        for argument in arguments {
            let expected = binders.next_type(self.machine)?;
            // A closure or a tuple has no type of its own to compare.
            if self.machine.type_of(argument).is_some_and(|found| !self.fits(&found, &expected)) {
                return None;
            }
            binders.push(self.machine, argument.clone());
        }
        Some((binders, result.clone()))
    }

    /// For a type whose values are numbers with a bound.
    pub fn comparison(&self, ty: &Value, left: &Value, right: &Value) -> Option<Comparison> {
        let data = self.machine.data_type(ty)?;
        let sound = self.lemma(data.id, LEMMA_OF_TYPE).and_then(|_| self.lemma(data.id, "eq_sound"))?;
        let arguments = [data.arguments, vec![left.clone(), right.clone()]].concat();
        let (binders, _) = self.after_arguments(sound, &arguments)?;
        let holds = binders.next_type(self.machine).filter(|_| binders.telescope.len() == arguments.len() + 1)?;
        Some(Comparison { sound, arguments, holds })
    }

    pub fn show(&self, scope: &Frames, value: &Value) -> String {
        self.elaborator.show(scope, value)
    }
}
