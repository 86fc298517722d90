//! What is left of a function's type at run time.

use std::rc::Rc;

use datatt_checker::kernel::{self, Binders, Declaration, Frames, GlobalId, Name, Telescope, Term, TermKind, Value};

use super::data::shape;
use super::{Generics, Lowering, is_sort};
use crate::ir::{Head, Local, Mode, Parameter, Type};

/// What becomes of a binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// It is ghost or irrelevant, or a type that no run-time type mentions.
    Erased,
    Generic(usize),
    Value(usize),
}

pub struct Signature {
    /// One for each binder. A constant has none.
    pub slots: Vec<Slot>,
    pub generics: Vec<Name>,
    /// The parameter at position `n` is `Local(n)`.
    pub parameters: Vec<Parameter>,
    pub result: Type,
}

/// A declaration's binders, and its result type under them.
pub(super) fn split_type(declaration: &Declaration) -> (Telescope, Term) {
    match declaration.ty.kind() {
        TermKind::FunctionType(binders, result) if is_function(declaration) => (binders.clone(), result.clone()),
        _ => (Rc::new([]), declaration.ty.clone()),
    }
}

/// Whether it is called with its arguments, unlike a constant that holds a closure.
pub(super) fn is_function(declaration: &Declaration) -> bool {
    declaration.parameters().is_some() && declaration.definition().is_none_or(|definition| definition.is_function)
}

impl Lowering<'_> {
    /// The signature of [`Lowering::function`].
    pub fn signature(&mut self, id: GlobalId) -> Rc<Signature> {
        self.own_signature(self.replaced(id))
    }

    /// The signature of the declaration itself, whatever replaces it.
    pub fn own_signature(&mut self, id: GlobalId) -> Rc<Signature> {
        if let Some(known) = self.signatures.get(&id) {
            return known.clone();
        }
        let (binders, result) = split_type(&self.declaration(id));
        let signature = self.signature_of(&binders, &result);
        self.signatures.insert(id, signature.clone());
        signature
    }

    pub(super) fn signature_of(&mut self, telescope: &Telescope, result: &Term) -> Rc<Signature> {
        let machine = self.machine();
        let mut binders = Binders::new(telescope.clone(), Frames::default());
        let (mut signature, mut generics) = (Signature::empty(), Generics::default());
        for (binder, value) in telescope.iter().zip(binders.open(&machine, 0).iter()) {
            let Some(variable) = value.as_variable() else { continue };
            if is_sort(&machine, &variable.ty) {
                signature.add_generic(value, &mut generics);
            } else if binder.mode.is_ghost() || machine.is_irrelevant(&variable.ty) {
                signature.slots.push(Slot::Erased);
            } else {
                signature.slots.push(Slot::Value(signature.parameters.len()));
                signature.add_parameter(self.layout(&machine, &variable.ty, &generics), passing(binder));
            }
        }
        signature.result = self.layout(&machine, &machine.evaluate(result, &binders.frames), &generics);
        signature.pruned()
    }

    /// The signature of an `extern repr`'s view. Its slots are for the data type's header.
    pub fn view_signature(&mut self, id: GlobalId) -> Rc<Signature> {
        if let Some(known) = self.signatures.get(&id) {
            return known.clone();
        }
        let (machine, declaration, view) = (self.machine(), self.declaration(id), self.data(id));
        let header = Binders::new(shape(&declaration).header.clone(), Frames::default()).open(&machine, 0);
        let (mut signature, mut generics) = (Signature::empty(), Generics::default());
        for value in header.iter() {
            match value.as_variable() {
                Some(variable) if is_sort(&machine, &variable.ty) => signature.add_generic(value, &mut generics),
                _ => signature.slots.push(Slot::Erased),
            }
        }
        let ty = Value::global(id).family(header.to_vec());
        signature.add_parameter(self.layout(&machine, &ty, &generics), Mode::Plain);
        let arguments = view.generics.iter().map(|position| self.layout(&machine, &header[*position], &generics));
        signature.result = Type::new(Head::Data(view.id), arguments.collect());
        let signature = signature.pruned();
        self.signatures.insert(id, signature.clone());
        signature
    }
}

fn passing(binder: &kernel::Binder) -> Mode {
    match binder.mode {
        kernel::Mode::Const => Mode::Const,
        _ if binder.borrowed => Mode::Borrowed,
        kernel::Mode::Once => Mode::Once,
        kernel::Mode::Runtime | kernel::Mode::Ghost => Mode::Plain,
    }
}

impl Signature {
    pub(super) fn empty() -> Signature {
        Signature { slots: Vec::new(), generics: Vec::new(), parameters: Vec::new(), result: Type::UNIT }
    }

    fn add_generic(&mut self, variable: &Value, generics: &mut Generics) {
        self.slots.push(Slot::Generic(generics.bind(variable.clone())));
        self.generics.extend(variable.as_variable().map(|variable| variable.name.clone()));
    }

    pub(super) fn add_parameter(&mut self, ty: Type, mode: Mode) {
        self.parameters.push(Parameter { local: Local(self.parameters.len()), ty, mode });
    }

    /// Erases the type parameters that Rust could not infer, as no value has anything to do with them.
    fn pruned(mut self) -> Rc<Signature> {
        let candidates = std::mem::take(&mut self.generics);
        let mut renaming = Vec::new();
        for slot in &mut self.slots {
            let Slot::Generic(index) = *slot else { continue };
            let mut types = self.parameters.iter().map(|parameter| &parameter.ty).chain([&self.result]);
            renaming.push(Type::simple(Head::Parameter(self.generics.len())));
            *slot = Slot::Erased;
            if types.any(|ty| ty.mentions(&mut |head| head == Head::Parameter(index))) {
                *slot = Slot::Generic(self.generics.len());
                self.generics.push(candidates[index].clone());
            }
        }
        if self.generics.len() < candidates.len() {
            for ty in self.parameters.iter_mut().map(|parameter| &mut parameter.ty).chain([&mut self.result]) {
                *ty = ty.instantiate(&renaming, Default::default());
            }
        }
        Rc::new(self)
    }
}
