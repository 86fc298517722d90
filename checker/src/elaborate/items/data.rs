//! `data` and `struct`: elaborating the constructors, and telling parameters from indices.

use super::schedule::Draft;
use super::{Agenda, Slot};
use crate::diagnostic::Kind;
use crate::elaborate::terms::{Context, Elaborator};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::syntax::{self, Expression};

/// A constructor as it was written.
struct Written<'e> {
    name: &'e syntax::Name,
    implicit: &'e [syntax::Binder],
    fields: &'e syntax::Fields,
    result: Option<&'e Expression>,
}

/// A constructor with the whole header in scope.
struct Shape {
    name: Name,
    binders: Telescope,
    fields: Vec<Value>,
    /// The arguments of its result type.
    result: Vec<Value>,
}

fn type_of(variable: &Value) -> Value {
    variable.as_variable().map_or_else(|| variable.clone(), |variable| variable.ty.clone())
}

impl<'s> Agenda<'s> {
    pub(super) fn data(&'s self, slot: Slot, id: GlobalId, data: &syntax::Data) -> Outcome<Draft> {
        let constructors = data.constructors.iter().map(|constructor| Written {
            name: &constructor.name,
            implicit: &constructor.implicit,
            fields: &constructor.fields,
            result: constructor.result.as_ref(),
        });
        self.family(slot, id, &data.name, &data.header, constructors.collect(), false)
    }

    pub(super) fn record(&'s self, slot: Slot, id: GlobalId, record: &syntax::Struct) -> Outcome<Draft> {
        let constructor = Written { name: &record.name, implicit: &[], fields: &record.fields, result: None };
        self.family(slot, id, &record.name, &record.header, vec![constructor], true)
    }

    fn family(
        &'s self,
        slot: Slot,
        id: GlobalId,
        name: &syntax::Name,
        header: &[syntax::Binder],
        written: Vec<Written>,
        is_struct: bool,
    ) -> Outcome<Draft> {
        let ty = self.family_signature(slot, header)?;
        self.announce(id, name.text.clone(), ty.clone(), Availability::Ghost);
        let header =
            if let TermKind::FunctionType(header, _) = ty.kind() { header.clone() } else { Telescope::default() };
        let mut elaborator = self.elaborator(slot);
        let context = elaborator.open_signature(&ty, true).0;
        let shapes: Vec<Outcome<Shape>> =
            written.iter().map(|constructor| elaborator.shape(&context, id, constructor)).collect();
        let source = shapes.into_iter().collect::<Outcome<Vec<Shape>>>().and_then(|shapes| {
            let names = context.frames.values();
            let is_fixed = |position: &usize| {
                is_struct || shapes.iter().all(|shape| elaborator.keeps(shape, id, *position, &names[*position]))
            };
            let parameters = (0..names.len()).take_while(is_fixed).count();
            let constructors =
                shapes.iter().map(|shape| elaborator.constructor_source(shape, &header, &context, parameters));
            let constructors = constructors.collect::<Option<_>>().ok_or(Failed)?;
            Ok(DataSource { id, name: name.text.clone(), header, parameters, constructors })
        });
        self.conclude(slot, &mut elaborator, source)
            .map(Draft::Data)
            .inspect_err(|_| drop(self.provisional.borrow_mut().remove(&id)))
    }
}

impl<'e> Elaborator<'_, 'e> {
    fn shape(&mut self, context: &Context, data: GlobalId, written: &Written<'e>) -> Outcome<Shape> {
        let mut telescope = Vec::new();
        let inner = self.bind_all(context, written.implicit, true, &mut telescope);
        let inner = self.bind_all(&inner, written.fields.list.iter().map(|field| &field.binder), false, &mut telescope);
        let result = written.result.map_or_else(Term::universe, |result| self.check_type(&inner, result));
        let whole = self.finish(&Term::new(TermKind::FunctionType(telescope.into(), result)), context.depth())?;
        let TermKind::FunctionType(binders, result) = whole.kind() else { return Err(Failed) };
        let mut opened = Binders::new(binders.clone(), context.frames.clone());
        let fields = opened.open(&self.machine, context.depth()).to_vec();
        let result = match (written.result, self.machine.whnf(&self.machine.evaluate(result, &opened.frames)).as_call())
        {
            (None, _) => context.frames.values(),
            (Some(_), Some((family, _, arguments))) if family == data => arguments.to_vec(),
            (Some(result), _) => {
                let name = self.show(&context.frames, &Value::global(data));
                return Err(self.error(
                    Kind::Type,
                    result.location,
                    format!("a constructor of {name} must return {name}"),
                ));
            }
        };
        Ok(Shape { name: written.name.text.clone(), binders: binders.clone(), fields, result })
    }

    /// Whether every mention of the data type in a constructor has the header's own name at this position.
    fn keeps(&self, shape: &Shape, data: GlobalId, position: usize, name: &Value) -> bool {
        let varies = |arguments: &[Value]| {
            arguments.get(position).is_some_and(|argument| !self.machine.resolve(argument).is(name))
        };
        let is_varied = |part: &Value| part.as_call().is_some_and(|(id, _, arguments)| id == data && varies(arguments));
        !varies(&shape.result) && !shape.fields.iter().any(|field| self.machine.contains(&type_of(field), &is_varied))
    }

    /// The indices of the header that a constructor uses become its first fields, implicit and erased.
    fn constructor_source(
        &self,
        shape: &Shape,
        header: &[Binder],
        context: &Context,
        parameters: usize,
    ) -> Option<ConstructorSource> {
        let names = context.frames.values();
        let mut needed: Vec<Value> =
            shape.fields.iter().map(type_of).chain(shape.result[parameters..].iter().cloned()).collect();
        let mut fields: Vec<(Binder, Value)> =
            shape.binders.iter().cloned().zip(shape.fields.iter().cloned()).collect();
        for (binder, name) in header.iter().zip(&names).skip(parameters).rev() {
            if needed.iter().any(|value| self.machine.contains(value, &|part| part.is(name))) {
                needed.push(type_of(name));
                fields.insert(0, (Binder { mode: Mode::Ghost, implicit: true, ..binder.clone() }, name.clone()));
            }
        }
        // With nothing left out, the terms stand as they were written, and keep their places in the source.
        let is_unchanged = parameters + fields.len() == names.len() + shape.fields.len();
        let (mut scope, mut telescope) = (context.frames.truncate(parameters), Vec::new());
        for (binder, variable) in fields {
            telescope.push(if is_unchanged {
                binder
            } else {
                binder.with_type(self.machine.quote(&type_of(&variable), &scope).ok()?)
            });
            scope = scope.push(variable);
        }
        let indices = self.machine.quote_all(&shape.result[parameters..], &scope).ok()?;
        Some(ConstructorSource { name: shape.name.clone(), fields: telescope.into(), indices })
    }
}
