//! The prelude's items by name, and the way to the kernel.

use super::code::{Code, Parameter, codes};
use super::{Derived, Refusal};
use crate::diagnostic::Location;
use crate::elaborate::items::Agenda;
use crate::elaborate::print;
use crate::kernel::*;
use crate::module::{Entry, Meaning, Namespace, entries_named};
use num_bigint::BigUint;
use std::collections::HashMap;
use std::rc::Rc;

pub struct Kit<'s> {
    pub agenda: &'s Agenda<'s>,
    pub machine: Machine<'s>,
    pub namespace: u32,
    pub location: Location,
    modules: HashMap<Name, Rc<Namespace>>,
    pub bool: GlobalId,
    pub nat: GlobalId,
}

/// A definition, before it has a name.
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub result: Code,
    pub body: Code,
    pub measure: Option<Code>,
}

impl Function {
    pub fn new(parameters: Vec<Parameter>, result: Code, body: Code) -> Function {
        Function { parameters, result, body, measure: None }
    }

    /// A function with a type that the kernel computed.
    pub fn of_type(ty: Option<Term>, body: impl FnOnce(&[Code]) -> Code) -> Derived<Function> {
        let Some(TermKind::FunctionType(binders, result)) = ty.as_ref().map(Term::kind) else {
            return Err(Refusal::because("it is too large"));
        };
        let parameters = Parameter::open(binders, &[]);
        let arguments = codes(&parameters);
        Ok(Function::new(parameters, Code::under(result, &arguments), body(&arguments)))
    }
}

/// No declaration has this name, so the kernel refuses a term that needed a missing item.
const MISSING: GlobalId = GlobalId { unit: UnitId::LOCAL, index: u32::MAX };

impl<'s> Kit<'s> {
    pub fn new(agenda: &'s Agenda<'s>, namespace: u32, location: Location) -> Kit<'s> {
        let machine = Machine::new(&agenda.library.environment, agenda.kernel.limits);
        let modules = agenda.library.prelude().into_iter().map(|(_, module)| (module.name.clone(), module)).collect();
        let kit = Kit { agenda, machine, namespace, location, modules, bool: MISSING, nat: MISSING };
        Kit { bool: kit.item("logic", "bool"), nat: kit.item("nat", "Nat"), ..kit }
    }

    pub fn item(&self, module: &str, name: &str) -> GlobalId {
        let entries = self.modules.get(module).map(|module| entries_named(&module.entries, name));
        let global = |entry: &Entry| if let Meaning::Global(id) = entry.meaning { Some(id) } else { None };
        entries.unwrap_or_default().iter().find_map(global).unwrap_or(MISSING)
    }

    pub fn call<const N: usize>(&self, module: &str, name: &str, arguments: [&Code; N]) -> Code {
        Code::call(self.item(module, name), &[], arguments)
    }

    pub fn connective<const N: usize>(&self, name: &str, arguments: [&Code; N]) -> Code {
        self.call("__connectives", name, arguments)
    }

    pub fn fault<const N: usize>(&self, name: &str, arguments: [&Code; N]) -> Code {
        self.call("__faults", name, arguments)
    }

    pub fn nat_type(&self) -> Code {
        Code::global(self.nat)
    }

    pub fn number(&self, value: impl Into<BigUint>) -> Code {
        Code::numeral(self.nat, value.into(), None)
    }

    pub fn truth(&self, value: bool) -> Code {
        Code::construct(self.bool, value.into(), Vec::new())
    }

    pub fn is_true(&self, value: &Value) -> bool {
        let normal = self.machine.whnf_with(value, Effort::Brief);
        normal
            .is_some_and(|it| matches!(it.kind(), ValueKind::Construct(id, _) if id.data == self.bool && id.index == 1))
    }

    /// `test == true`
    pub fn holds(&self, test: &Code) -> Code {
        Code::equation(&Code::global(self.bool), test, &self.truth(true))
    }

    pub fn option(&self, ty: &Code) -> Code {
        self.call("option", "Option", [ty])
    }

    pub fn text(&self, text: &str) -> Code {
        let (string, character) = (self.item("text", "Str"), self.item("char", "char"));
        text.chars().rev().fold(Code::construct(string, 0, Vec::new()), |rest, first| {
            let first = Code::construct(character, 0, vec![self.number(u32::from(first)), Code::refl()]);
            Code::construct(string, 1, vec![first, rest])
        })
    }

    /// `if h: test { yes(h) } else { no }`, of type `result`.
    pub fn when(&self, result: &Code, test: &Code, yes: impl FnOnce(&Code) -> Code, no: &Code) -> Code {
        self.connective("when", [result, test, &Code::closure(&self.holds(test), yes), &no.delayed()])
    }

    /// A constructor of the data type, which may be shaped like `Nat`.
    pub fn construct(&self, data: GlobalId, constructor: usize, parameters: &[Code], fields: &[Code]) -> Code {
        match self.machine.declaration(data).and_then(|declaration| declaration.data()?.successor) {
            Some(_) => Code::numeral(data, fields.len().into(), fields.first().cloned()),
            None => Code::construct(data, constructor, [parameters, fields].concat()),
        }
    }

    pub fn show(&self, value: &Value, scope: &Frames) -> String {
        let term = self.machine.quote(value, scope).ok();
        term.map_or("..".into(), |term| print::show_in(self.agenda.library, &self.machine, scope, &term))
    }

    /// The data type, with a variable for each name in its header.
    pub fn header(&self, data: GlobalId) -> Derived<DataType> {
        let header = self.machine.declaration(data).and_then(|it| Some(it.data()?.header.clone())).unwrap_or_default();
        let variables = Binders::new(header, Frames::default()).open(&self.machine, 0);
        self.machine
            .data_type(&Value::global(data).family(variables.to_vec()))
            .ok_or_else(|| Refusal::because("it is too large"))
    }

    pub fn reserve(&self) -> GlobalId {
        self.agenda.library.environment.reserve()
    }

    pub fn define(&self, id: GlobalId, name: &str, function: &Function) -> Result<(), Error> {
        let Function { parameters, result, body, measure } = function;
        let (binders, depth) = (Parameter::telescope(parameters, 0), parameters.len());
        let ty = Term::new(TermKind::FunctionType(binders, result.close(depth)));
        let is_erased = self.machine.is_irrelevant(&self.machine.evaluate(&ty, &Frames::default()));
        self.agenda.kernel.admit_definitions(&[DefinitionSource {
            id,
            name: name.into(),
            ty,
            term: body.close(depth),
            is_function: true,
            availability: if is_erased { Availability::Ghost } else { Availability::Runtime },
            measure: measure.as_ref().map(|measure| measure.close(depth)),
            primitive: None,
        }])
    }

    pub fn add(&self, name: &str, function: &Function) -> Result<GlobalId, Error> {
        let id = self.reserve();
        self.define(id, name, function).map(|()| id)
    }

    /// Defines a family of types over the header.
    pub fn add_family(&self, name: &str, header: &[Binder], body: impl FnOnce(&[Code]) -> Code) -> Derived<GlobalId> {
        let parameters = Parameter::open(header, &[]);
        let body = body(&codes(&parameters));
        let (id, binders) = (self.reserve(), Parameter::telescope(&parameters, 0));
        self.agenda.kernel.admit_definitions(&[DefinitionSource {
            id,
            name: name.into(),
            ty: DataSource::family_type(&binders, Term::universe()),
            term: body.close(header.len()),
            is_function: !header.is_empty(),
            availability: Availability::Ghost,
            measure: None,
            primitive: None,
        }])?;
        Ok(id)
    }

    /// Defines a function that starts with the header, of which only what the kernel misses exists at run time.
    pub fn define_sparing(
        &self,
        id: GlobalId,
        name: &str,
        header: &[Binder],
        function: impl Fn(Vec<Parameter>) -> Function,
    ) -> Result<(), Error> {
        let mut header: Vec<Binder> = header.iter().map(|it| Binder { mode: Mode::Ghost, ..it.clone() }).collect();
        loop {
            let Err(error) = self.define(id, name, &function(Parameter::open(&header, &[]))) else { return Ok(()) };
            let Problem::Erased(missed) = &*error.problem else { return Err(error) };
            match header.iter_mut().find(|binder| binder.mode.is_ghost() && binder.name == *missed) {
                Some(binder) => binder.mode = Mode::Runtime,
                None => return Err(error),
            }
        }
    }

    pub fn represent(
        &self,
        data: GlobalId,
        carrier: GlobalId,
        operations: Vec<GlobalId>,
        induction: Induction,
    ) -> Derived<()> {
        let constructor_laws = operations.iter().map(|_| self.reserve()).collect();
        let source = RepresentationSource { data, carrier, operations, induction: Some(induction), constructor_laws };
        Ok(self.agenda.kernel.admit_representation(source)?)
    }
}
