//! What kind of thing a value or a type is. The answers assume that it is well typed.

use super::Machine;
use crate::kernel::core::*;
use std::collections::HashMap;
use std::rc::Rc;

/// A data type at its arguments.
#[derive(Clone)]
pub struct DataType {
    pub id: GlobalId,
    pub declaration: Rc<Declaration>,
    pub levels: Levels,
    /// The parameters, then the indices.
    pub arguments: Vec<Value>,
}

impl DataType {
    pub fn data(&self) -> &Data {
        self.declaration.data().expect("only a data declaration is classified as a data type")
    }

    pub fn parameters(&self) -> &[Value] {
        &self.arguments[..self.data().parameters]
    }

    pub fn indices(&self) -> &[Value] {
        &self.arguments[self.data().parameters..]
    }

    pub fn fields(&self, constructor: usize) -> Binders {
        let frames = Frames::with_levels(self.levels.clone()).extend(self.parameters().into());
        Binders::new(self.data().constructors[constructor].fields.clone(), frames)
    }

    pub fn construct(&self, constructor: usize, fields: &[Value]) -> Value {
        if self.data().successor.is_some() {
            return Value::numeral(self.id, fields.len().into(), fields.first().cloned());
        }
        let arguments = self.parameters().iter().chain(fields).cloned().collect();
        Value::new(ValueKind::Construct(ConstructorId { data: self.id, index: constructor }, arguments))
    }
}

impl Machine<'_> {
    pub fn data_type(&self, ty: &Value) -> Option<DataType> {
        let ty = self.whnf(ty);
        let (id, levels, arguments) = ty.as_call()?;
        let declaration = self.declaration(id)?;
        (declaration.data()?.header.len() == arguments.len()).then(|| DataType {
            id,
            declaration,
            levels: levels.clone(),
            arguments: arguments.to_vec(),
        })
    }

    /// The components of a tuple type, or the fields of a record type.
    pub fn components(&self, ty: &Value) -> Option<Binders> {
        match self.whnf(ty).kind() {
            ValueKind::TupleType(binders) => Some(binders.clone()),
            _ => self.data_type(ty).filter(|ty| ty.data().is_record()).map(|ty| ty.fields(0)),
        }
    }

    /// The binders of `whole`'s type, advanced to the given field.
    pub fn component(&self, whole: &Value, ty: &Value, field: usize) -> Option<Binders> {
        let mut binders = self.components(ty).filter(|binders| field < binders.telescope.len())?;
        for earlier in 0..field {
            binders.push(self, self.project(whole, earlier));
        }
        Some(binders)
    }

    /// The type of a value, in which levels may be unknown.
    /// Tuples, closures, `refl` and matches without an annotation have none.
    pub fn type_of(&self, value: &Value) -> Option<Value> {
        match self.resolve(value).kind() {
            ValueKind::Variable(variable) => Some(variable.ty.clone()),
            ValueKind::Global(id, levels) => {
                let declaration = self.declaration(*id)?;
                Some(self.declared_type(&declaration, &self.completed(&declaration, levels)))
            }
            ValueKind::Apply(function, arguments) => match self.whnf(&self.deeper(|| self.type_of(function))?).kind() {
                ValueKind::FunctionType(binders, result) if binders.telescope.len() == arguments.len() => {
                    Some(self.evaluate(result, &binders.frames.extend(arguments.clone())))
                }
                _ => None,
            },
            ValueKind::Project(whole, field) => {
                self.component(whole, &self.deeper(|| self.type_of(whole))?, *field)?.next_type(self)
            }
            ValueKind::Match { cases, frames, .. } => Some(self.evaluate(cases.result.as_ref()?, frames)),
            ValueKind::Cross { direction: Direction::Repr, ty, .. } => Some(ty.clone().repr_type()),
            ValueKind::Cross { direction: Direction::Unrepr, ty, .. } => Some(ty.clone()),
            ValueKind::Numeral { data, .. } => Some(Value::global(*data)),
            ValueKind::Construct(constructor, arguments) => {
                let levels = self.completed(&*self.declaration(constructor.data)?, &Levels::NONE);
                self.constructed_type(*constructor, arguments, levels)
            }
            ValueKind::Hole(hole, frames) => self.sketch.as_ref()?.hole_type(self, *hole, frames),
            ValueKind::Universe(_)
            | ValueKind::FunctionType(..)
            | ValueKind::TupleType(_)
            | ValueKind::Equation { .. }
            | ValueKind::ReprType(_) => Some(Value::universe()),
            _ => None,
        }
    }

    /// A value carries only the levels that it depends on. Its type must not take the others for levels in scope.
    fn completed(&self, declaration: &Declaration, carried: &Levels) -> Levels {
        match declaration.universes.parameters {
            count if count == 0 || self.sketch.is_some() => carried.clone(),
            count => carried.padded(count, || Level::Unknown),
        }
    }

    /// The type of a constructor applied to the parameters and its fields.
    pub fn constructed_type(&self, id: ConstructorId, arguments: &Rc<[Value]>, levels: Levels) -> Option<Value> {
        let declaration = self.declaration(id.data)?;
        let data = declaration.data()?;
        let frames = Frames::with_levels(levels.clone()).extend(arguments.clone());
        let mut header = arguments.get(..data.parameters)?.to_vec();
        header.extend(data.constructors.get(id.index)?.indices.iter().map(|index| self.evaluate(index, &frames)));
        let relevant = levels.as_slice().iter().take(declaration.universes.relevant as usize).copied();
        Some(Value::new(ValueKind::Global(id.data, Levels::new(relevant.collect()))).family(header))
    }

    fn is_empty_type(&self, ty: &Value) -> bool {
        self.data_type(ty).is_some_and(|ty| ty.data().constructors.is_empty())
    }

    fn all_components(&self, binders: &Binders, test: impl Fn(&Value, Mode) -> bool) -> bool {
        let mut binders = binders.clone();
        while let Some(ty) = binders.next_type(self) {
            let binder = &binders.telescope[binders.position];
            if !self.deeper(|| test(&ty, binder.mode)) {
                return false;
            }
            binders.push(self, Value::variable(binder.name.clone(), binder.mode, ty, usize::MAX));
        }
        true
    }

    /// The result of a function type, for arguments of which nothing is known.
    pub fn open_result(&self, binders: &Binders, result: &Term) -> Value {
        let mut binders = binders.clone();
        binders.open_anywhere(self);
        self.evaluate(result, &binders.frames)
    }

    /// Whether all values of the type are definitionally equal.
    pub fn is_proposition(&self, ty: &Value) -> bool {
        let ty = self.whnf(ty);
        match ty.kind() {
            ValueKind::Equation { .. } => true,
            ValueKind::TupleType(binders) => self.all_components(binders, |ty, _| self.is_proposition(ty)),
            ValueKind::FunctionType(binders, result) => {
                self.deeper(|| self.is_proposition(&self.open_result(binders, result)))
            }
            _ => self.is_empty_type(&ty),
        }
    }

    /// Whether a term of this type is never evaluated: a type, an equation, a function into one of those or into an
    /// empty type, or a tuple of nothing else.
    pub fn is_irrelevant(&self, ty: &Value) -> bool {
        match self.whnf(ty).kind() {
            ValueKind::Universe(_) | ValueKind::Equation { .. } => true,
            ValueKind::TupleType(binders) => {
                !binders.telescope.is_empty()
                    && self.all_components(binders, |ty, mode| mode.is_ghost() || self.is_irrelevant(ty))
            }
            ValueKind::FunctionType(binders, result) => {
                let result = self.open_result(binders, result);
                self.deeper(|| self.is_irrelevant(&result)) || self.is_empty_type(&result)
            }
            _ => false,
        }
    }

    /// Whether `test` holds of some part of the value, as it is written. An exhausted machine says yes.
    pub fn contains(&self, value: &Value, test: &dyn Fn(&Value) -> bool) -> bool {
        // The map keeps each value alive, so that its address is not used again.
        let mut seen = HashMap::new();
        let mut pending = vec![value.clone()];
        while let Some(value) = pending.pop() {
            let value = self.resolve(&value);
            if seen.insert(value.address(), value.clone()).is_some() {
                continue;
            }
            if !self.spend(1) || test(&value) {
                return true;
            }
            self.push_parts(&value, &mut pending);
        }
        false
    }

    fn push_parts(&self, value: &Value, parts: &mut Vec<Value>) {
        let open = |binders: &Binders, parts: &mut Vec<Value>| {
            let mut binders = binders.clone();
            let variables = binders.open_anywhere(self);
            parts.extend(variables.iter().filter_map(|variable| Some(variable.as_variable()?.ty.clone())));
            binders.frames
        };
        match value.kind() {
            ValueKind::FunctionType(binders, body) | ValueKind::Lambda(binders, body) => {
                let frames = open(binders, parts);
                parts.push(self.evaluate(body, &frames));
            }
            ValueKind::TupleType(binders) => drop(open(binders, parts)),
            ValueKind::Tuple(values) | ValueKind::Construct(_, values) => parts.extend(values.iter().cloned()),
            ValueKind::Equation { ty, left, right } => parts.extend([ty.clone(), left.clone(), right.clone()]),
            ValueKind::Numeral { base, .. } => parts.extend(base.clone()),
            ValueKind::Variable(variable) => parts.extend(variable.definition.clone().or_else(|| self.assumed(value))),
            ValueKind::Apply(function, arguments) => parts.extend([function].into_iter().chain(&**arguments).cloned()),
            ValueKind::Project(part, _) | ValueKind::ReprType(part) => parts.push(part.clone()),
            ValueKind::Cross { ty, value, .. } => parts.extend([ty.clone(), value.clone()]),
            ValueKind::Match { scrutinee, cases, frames } => {
                parts.push(scrutinee.clone());
                parts.extend(cases.default.iter().map(|default| self.evaluate(default, frames)));
                for branch in &cases.branches {
                    parts.push(self.evaluate(&branch.body, &frames.extend(untyped_variables(&branch.names, 0))));
                }
            }
            _ => {}
        }
    }
}

/// Stand-ins for a branch's fields, where their types do not matter.
pub(super) fn untyped_variables(names: &[Name], depth: usize) -> Rc<[Value]> {
    let variable = |(offset, name): (usize, &Name)| {
        Value::variable(name.clone(), Mode::Runtime, Value::new(ValueKind::Invalid), depth + offset)
    };
    names.iter().enumerate().map(variable).collect()
}
