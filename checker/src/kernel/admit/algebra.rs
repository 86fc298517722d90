//! The paper's section 3.3: from a signature to the types of its algebra, its eliminator and its coherence laws.
//!
//! ```text
//! carrier    : fn(header..) -> Type
//! operation  : fn<parameters..>(fields..) -> carrier(parameters.., indices..)
//! method     : fn(fields.., fn() -> P(.., recursive field)..) -> P(indices.., operation(fields..))
//! eliminator : fn<header..>(P, methods.., x: carrier(header..)) -> P(indices.., x)
//! law        : fn<parameters..>(P, methods.., fields..)
//!                  -> eliminator(P, methods.., operation(fields..)) == method(fields.., || eliminator(.., field)..)
//! ```
//!
//! A recursive field that is a function has a hypothesis with the same parameters.

use super::Builder;
use crate::kernel::compute::{DataType, Machine};
use crate::kernel::core::*;
use std::rc::Rc;

/// A signature with a carrier and operations. Each method returns `None` only if the machine is exhausted or a part
/// that it needs was not given.
pub struct Algebra<'m, 'a> {
    machine: &'m Machine<'a>,
    family: DataType,
    /// `None` for the data type itself and its constructors.
    carrier: Option<Value>,
    pub operations: Vec<Value>,
}

/// A constructor's fields, bound.
struct Inputs {
    fields: Vec<Value>,
    /// Each field that has a hypothesis, and its type as it was declared.
    recursive: Vec<(Value, Value)>,
    indices: Vec<Value>,
}

fn implicit(binder: Binder) -> Binder {
    Binder { mode: Mode::Ghost, implicit: true, ..binder }
}

fn explicit(binder: Binder) -> Binder {
    Binder { mode: Mode::Runtime, implicit: false, ..binder }
}

fn unrestricted(binder: Binder) -> Binder {
    if binder.mode.is_ghost() { binder } else { Binder { mode: Mode::Runtime, ..binder } }
}

impl<'m, 'a> Algebra<'m, 'a> {
    pub fn initial(machine: &'m Machine<'a>, id: GlobalId) -> Option<Algebra<'m, 'a>> {
        let declaration = machine.declaration(id).filter(|declaration| declaration.data().is_some())?;
        let levels = Levels::new((0..declaration.universes.relevant).map(Level::Parameter).collect());
        let family = DataType { id, declaration, levels, arguments: Vec::new() };
        Some(Algebra { machine, family, carrier: None, operations: Vec::new() })
    }

    pub fn over(machine: &'m Machine<'a>, id: GlobalId, carrier: Value) -> Option<Algebra<'m, 'a>> {
        Some(Algebra { carrier: Some(carrier), ..Algebra::initial(machine, id)? })
    }

    fn data(&self) -> &Data {
        self.family.data()
    }

    fn start(&self) -> (Builder<'m, 'a>, Binders) {
        (Builder::new(self.machine, &Frames::default()), Binders::new(self.data().header.clone(), Frames::default()))
    }

    fn own_type(&self, parameters: &[Value], indices: &[Value]) -> Value {
        Value::new(ValueKind::Global(self.family.id, self.family.levels.clone())).family([parameters, indices].concat())
    }

    fn carrier(&self, parameters: &[Value], indices: &[Value]) -> Value {
        match &self.carrier {
            Some(carrier) => carrier.clone().family([parameters, indices].concat()),
            None => self.own_type(parameters, indices),
        }
    }

    fn construct(&self, constructor: usize, parameters: &[Value], fields: &[Value]) -> Value {
        DataType { arguments: parameters.to_vec(), ..self.family.clone() }.construct(constructor, fields)
    }

    fn operate(&self, constructor: usize, parameters: &[Value], fields: &[Value]) -> Option<Value> {
        Some(match self.carrier {
            Some(_) => self.machine.apply(self.operations.get(constructor)?, [parameters, fields].concat().into()),
            None => self.construct(constructor, parameters, fields),
        })
    }

    /// The paper's `O^in X`.
    fn bind_inputs(&self, builder: &mut Builder, constructor: usize, parameters: &[Value]) -> Option<Inputs> {
        let constructor = self.data().constructors.get(constructor)?;
        let mut binders = Binders::new(constructor.fields.clone(), Frames::default().extend(parameters.into()));
        let (mut fields, mut recursive) = (Vec::new(), Vec::new());
        for recursion in &constructor.recursion {
            let ty = binders.next_type(self.machine)?;
            let carried = match recursion {
                Recursion::Direct => self.carrier(parameters, self.machine.data_type(&ty)?.indices()),
                _ => ty.clone(),
            };
            let field = builder.bind_like(binders.binder()?, carried)?;
            if matches!(recursion, Recursion::Direct | Recursion::Infinitary) {
                recursive.push((field.clone(), ty));
            }
            binders.push(self.machine, field.clone());
            fields.push(field);
        }
        Some(Inputs {
            fields,
            recursive,
            indices: self.machine.evaluate_all(&constructor.indices, &binders.frames).to_vec(),
        })
    }

    /// Binds the parameters of a recursive field's hypothesis. Returns the value that it is about, after its indices.
    fn bind_below(&self, builder: &mut Builder, (field, ty): &(Value, Value)) -> Option<Vec<Value>> {
        let (mut value, mut ty) = (field.clone(), self.machine.whnf(ty));
        while let ValueKind::FunctionType(binders, result) = ty.kind() {
            let (count, mut binders) = (binders.telescope.len(), binders.clone());
            value = self.machine.apply(&value, builder.bind_next(&mut binders, count, unrestricted)?.into());
            ty = self.machine.whnf(&self.machine.evaluate(result, &binders.frames));
        }
        Some([self.machine.data_type(&ty)?.indices(), &[value]].concat())
    }

    pub fn carrier_type(&self) -> Term {
        self.family.declaration.ty.clone()
    }

    pub fn operation_type(&self, constructor: usize) -> Option<Term> {
        let (mut builder, mut header) = self.start();
        let parameters = builder.bind_next(&mut header, self.data().parameters, implicit)?;
        let inputs = self.bind_inputs(&mut builder, constructor, &parameters)?;
        builder.function_type(&self.carrier(&parameters, &inputs.indices))
    }

    /// Binds the motive, then the paper's displayed algebra over it. `indices` is the header after the parameters.
    fn bind_methods(
        &self,
        builder: &mut Builder,
        parameters: &[Value],
        indices: &Binders,
        level: Level,
    ) -> Option<Vec<Value>> {
        let motive_type = builder.nested(|mut inner| {
            let count = self.data().header.len() - parameters.len();
            let indices = inner.bind_next(&mut indices.clone(), count, explicit)?;
            inner.bind("_", Mode::Runtime, self.carrier(parameters, &indices))?;
            inner.function_type(&Value::new(ValueKind::Universe(level)))
        })?;
        let motive = builder.bind("P", Mode::Runtime, motive_type)?;
        let mut bound = vec![motive.clone()];
        for (index, constructor) in self.data().constructors.iter().enumerate() {
            let method_type = builder.nested(|mut inner| {
                let inputs = self.bind_inputs(&mut inner, index, parameters)?;
                for field in &inputs.recursive {
                    let mode = if field.0.as_variable()?.mode.is_ghost() { Mode::Ghost } else { Mode::Runtime };
                    let hypothesis = inner.nested(|mut lazy| {
                        let target = self.bind_below(&mut lazy, field)?;
                        lazy.function_type(&self.machine.apply(&motive, target.into()))
                    })?;
                    inner.bind("below", mode, hypothesis)?;
                }
                let built = self.operate(index, parameters, &inputs.fields)?;
                inner.function_type(&self.machine.apply(&motive, [inputs.indices, vec![built]].concat().into()))
            })?;
            bound.push(builder.bind(&constructor.name.to_lowercase(), Mode::Runtime, method_type)?);
        }
        Some(bound)
    }

    /// Binds everything that the eliminator takes, and returns its result type.
    fn bind_elimination(&self, builder: &mut Builder, mut header: Binders, level: Level) -> Option<Value> {
        let parameters = builder.bind_next(&mut header, self.data().parameters, implicit)?;
        let indices = builder.bind_next(&mut header.clone(), self.data().header.len() - parameters.len(), implicit)?;
        let methods = self.bind_methods(builder, &parameters, &header, level)?;
        let value = builder.bind("value", Mode::Runtime, self.carrier(&parameters, &indices))?;
        Some(self.machine.apply(&methods[0], [indices, vec![value]].concat().into()))
    }

    /// `level` is that of the motive.
    pub fn eliminator_type(&self, level: Level) -> Option<Term> {
        let (mut builder, header) = self.start();
        let result = self.bind_elimination(&mut builder, header, level)?;
        builder.function_type(&result)
    }

    /// `target` is a value after its indices, and `methods` starts with the motive.
    fn eliminate(&self, eliminator: &Value, parameters: &[Value], methods: &[Value], target: &[Value]) -> Value {
        let (indices, value) = target.split_at(target.len() - 1);
        self.machine.apply(eliminator, [parameters, indices, methods, value].concat().into())
    }

    /// The paper's `β (σ $ ν)`: a constructor's method, given its fields and the eliminator at the recursive ones.
    fn step(
        &self,
        builder: &Builder,
        eliminator: &Value,
        parameters: &[Value],
        methods: &[Value],
        constructor: usize,
        inputs: &Inputs,
    ) -> Option<Value> {
        let mut arguments = inputs.fields.clone();
        for field in &inputs.recursive {
            arguments.push(builder.nested(|mut lazy| {
                let target = self.bind_below(&mut lazy, field)?;
                lazy.lambda(&self.eliminate(eliminator, parameters, methods, &target))
            })?);
        }
        Some(self.machine.apply(&methods[1 + constructor], arguments.into()))
    }

    pub fn coherence_type(&self, constructor: usize, eliminator: &Value, level: Level) -> Option<Term> {
        let (mut builder, mut header) = self.start();
        let parameters = builder.bind_next(&mut header, self.data().parameters, implicit)?;
        let methods = self.bind_methods(&mut builder, &parameters, &header, level)?;
        let inputs = self.bind_inputs(&mut builder, constructor, &parameters)?;
        let target = [inputs.indices.clone(), vec![self.operate(constructor, &parameters, &inputs.fields)?]].concat();
        let left = self.eliminate(eliminator, &parameters, &methods, &target);
        let right = self.step(&builder, eliminator, &parameters, &methods, constructor, &inputs)?;
        builder.function_type(&Value::equation(self.machine.apply(&methods[0], target.into()), left, right))
    }

    /// The initial algebra's eliminator as a match, which calls itself as `id`.
    pub(super) fn eliminator_body(&self, id: GlobalId) -> Option<Term> {
        let (mut builder, header) = self.start();
        self.bind_elimination(&mut builder, header, Level::UNASSIGNED)?;
        let bound = builder.scope.values();
        let (parameters, methods) =
            (&bound[..self.data().parameters], &bound[self.data().header.len()..bound.len() - 1]);
        let branch = |constructor| {
            let mut inner = Builder::new(self.machine, &builder.scope);
            let inputs = self.bind_inputs(&mut inner, constructor, parameters)?;
            let body =
                inner.quote(&self.step(&inner, &Value::global(id), parameters, methods, constructor, &inputs)?)?;
            Some(Branch {
                constructor,
                names: self.data().constructors[constructor].fields.iter().map(|field| field.name.clone()).collect(),
                body,
            })
        };
        Some(Term::new(TermKind::Match(Rc::new(Match {
            subject: Subject::Data(self.family.id),
            scrutinee: Term::variable(0),
            erased: false,
            result: None,
            branches: (0..self.data().constructors.len()).map(branch).collect::<Option<_>>()?,
            default: None,
            origin: Origin::NONE,
        }))))
    }

    /// The appendix's `repr-ctor`: `repr(C(fields..)) == operation(fields..)`, with `repr` on the recursive fields.
    pub(super) fn constructor_law_type(&self, constructor: usize) -> Option<Term> {
        let (mut builder, mut header) = self.start();
        let parameters = builder.bind_next(&mut header, self.data().parameters, implicit)?;
        let inputs =
            Algebra::initial(self.machine, self.family.id)?.bind_inputs(&mut builder, constructor, &parameters)?;
        let represented = |(field, recursion): (&Value, &Recursion)| match (recursion, field.as_variable()) {
            (Recursion::Direct, Some(variable)) => Value::cross(Direction::Repr, variable.ty.clone(), field.clone()),
            _ => field.clone(),
        };
        let recursion = &self.data().constructors[constructor].recursion;
        let operands: Vec<Value> = inputs.fields.iter().zip(recursion).map(represented).collect();
        let ty = self.own_type(&parameters, &inputs.indices);
        let left = Value::cross(Direction::Repr, ty.clone(), self.construct(constructor, &parameters, &inputs.fields));
        builder.function_type(&Value::equation(
            ty.repr_type(),
            left,
            self.operate(constructor, &parameters, &operands)?,
        ))
    }

    /// What a replacement must prove: that the two functions agree on all arguments of the first's type.
    pub fn agreement_type(machine: &Machine, ty: &Term, original: &Value, replacement: &Value) -> Option<Term> {
        let TermKind::FunctionType(telescope, result) = ty.kind() else { return None };
        let mut builder = Builder::new(machine, &Frames::default());
        let mut binders = Binders::new(telescope.clone(), Frames::default());
        let arguments: Rc<[Value]> = builder.bind_next(&mut binders, telescope.len(), unrestricted)?.into();
        let sides = (machine.apply(original, arguments.clone()), machine.apply(replacement, arguments));
        builder.function_type(&Value::equation(machine.evaluate(result, &binders.frames), sides.0, sides.1))
    }
}
