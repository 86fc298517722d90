//! Taking apart and building a value of any data type, whatever its representation.

use std::rc::Rc;

use datatt_checker::kernel::{
    Binder, Binders, Branch, Builder, Frames, GlobalId, Machine, Match, Mode, Subject, Telescope, Term, TermKind, Value,
};

use super::code::Locals;
use crate::ir::flat::Role;
use crate::ir::{Expression, FunctionId, Local, Parameter, Type};
use crate::lower::{Lowering, Signature, Slot};

/// `fn<header.., R>(value: D<header..>, on_first: fn(fields..) -> R, ..) -> R`, which compiles to a plain match.
pub struct Cases {
    function: FunctionId,
    signature: Rc<Signature>,
    /// For each field of each constructor, whether it exists at run time.
    present: Vec<Vec<bool>>,
}

/// A match that is being written.
pub struct Analysis {
    function: FunctionId,
    type_arguments: Vec<Type>,
    result: Type,
    /// For each field of each constructor, the local that holds it and its type.
    pub fields: Vec<Vec<Option<(Local, Type)>>>,
}

pub fn implicit(binder: Binder) -> Binder {
    Binder { mode: Mode::Ghost, implicit: true, ..binder }
}

/// The binders and the result of what [`Builder::function_type`] made.
pub fn parts(function_type: &Term) -> Option<(Telescope, Term)> {
    let TermKind::FunctionType(binders, result) = function_type.kind() else { return None };
    Some((binders.clone(), result.clone()))
}

impl Cases {
    pub fn new(lowering: &mut Lowering, id: GlobalId) -> Option<Cases> {
        let machine = lowering.machine();
        let declaration = machine.declaration(id)?;
        let data = declaration.data()?;
        let mut builder = Builder::new(&machine, &Frames::default());
        let header = builder.bind_next(
            &mut Binders::new(data.header.clone(), Frames::default()),
            data.header.len(),
            implicit,
        )?;
        let result = builder.bind("R", Mode::Ghost, Value::universe())?;
        let ty = Value::global(id).family(header);
        builder.bind("value", Mode::Runtime, ty.clone())?;
        let ty = machine.data_type(&ty)?;

        let (mut present, mut branches) = (Vec::new(), Vec::new());
        for (index, constructor) in data.constructors.iter().enumerate() {
            let mut kept = Vec::new();
            let continuation = builder.nested(|mut inner| {
                kept = bind_fields(&machine, &mut inner, ty.fields(index))?;
                inner.function_type(&result)
            })?;
            builder.bind("case", Mode::Runtime, continuation)?;
            let count = kept.len();
            let body = Term::variable(count + data.constructors.len() - 1 - index)
                .apply((0..count).rev().map(Term::variable).collect());
            let names = constructor.fields.iter().map(|field| field.name.clone()).collect();
            branches.push(Branch { constructor: index, names, body });
            present.push(kept);
        }
        let cases = Match::on(Subject::Data(id), Term::variable(branches.len()));
        let body = Term::from(Match { branches, ..cases });
        let (binders, result) = parts(&builder.function_type(&result)?)?;
        let (function, signature) = lowering.term("cases", &binders, &result, &body);
        lowering.program.functions[function.0].role = Role::Unfold;
        Some(Cases { function, signature, present })
    }

    /// Starts a match whose arms have type `result`. `layout` gives the type for a position in the header.
    pub fn analyse(&self, mut layout: impl FnMut(usize) -> Type, result: &Type, locals: &mut Locals) -> Analysis {
        let result_position = self.signature.slots.len() - self.present.len() - 2;
        let generics = self.signature.slots.iter().enumerate().filter(|(_, slot)| matches!(slot, Slot::Generic(_)));
        let type_arguments: Vec<Type> = generics
            .map(|(position, _)| if position == result_position { result.clone() } else { layout(position) })
            .collect();
        let arm = |(present, continuation): (&Vec<bool>, &Parameter)| {
            let ty = continuation.ty.instantiate(&type_arguments, Default::default());
            let mut types = ty.arguments().iter().cloned();
            present.iter().map(|present| present.then(|| Some((locals.fresh(), types.next()?))).flatten()).collect()
        };
        let fields = self.present.iter().zip(&self.signature.parameters[1..]).map(arm).collect();
        Analysis { function: self.function, type_arguments, result: result.clone(), fields }
    }
}

/// Binds a constructor's fields, and returns for each whether it exists at run time.
fn bind_fields(machine: &Machine, builder: &mut Builder, mut fields: Binders) -> Option<Vec<bool>> {
    let mut present = Vec::new();
    while let Some(ty) = fields.next_type(machine) {
        let binder = fields.binder()?;
        let is_present = !binder.mode.is_ghost() && !machine.is_irrelevant(&ty);
        let field = builder.bind(&binder.name, if is_present { Mode::Runtime } else { Mode::Ghost }, ty)?;
        fields.push(machine, field);
        present.push(is_present);
    }
    Some(present)
}

impl Analysis {
    /// The match on `value`, given the body of each constructor's arm.
    pub fn finish(self, value: Expression, arms: Vec<Expression>) -> Expression {
        let closure = |(fields, body): (Vec<Option<(Local, Type)>>, Expression)| Expression::Closure {
            parameters: fields.into_iter().flatten().collect(),
            result: self.result.clone(),
            body: Box::new(body),
        };
        let arguments = [value].into_iter().chain(self.fields.into_iter().zip(arms).map(closure)).collect();
        Expression::Call { function: self.function, type_arguments: self.type_arguments, arguments }
    }
}
