//! `D::elim_equiv`: the data type's eliminator agrees with its carrier's. The kernel checks the proof built here.
//!
//! ```text
//! D::elim(P, methods.., x) == elim(|c| P(unrepr(c)), methods on the carrier.., repr(x))
//! ```
//!
//! A method on the carrier calls the given one with `unrepr` on the recursive fields, and moves the result along
//! `repr_ctor`. The proof is by induction on `x`, and each case is the coherence law for its constructor.

use super::Agenda;
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::terms::Elaborator;
use crate::kernel::*;
use std::rc::Rc;

/// The declarations that the statement and the proof are made of.
struct Ingredients<'d> {
    id: GlobalId,
    data: &'d Data,
    representation: &'d Representation,
    induction: &'d Induction,
    eliminator: GlobalId,
    equivalence: GlobalId,
    subst: GlobalId,
    sym: GlobalId,
}

/// The ingredients, with the arguments of one call.
struct Equivalence<'d> {
    machine: &'d Machine<'d>,
    with: Ingredients<'d>,
    parameters: Vec<Value>,
    /// The motive, then the methods.
    own: Vec<Value>,
    /// The same for the carrier.
    carried: Vec<Value>,
}

/// A value of the data type.
struct Target {
    indices: Vec<Value>,
    value: Value,
}

/// A constructor applied to its fields.
struct Case {
    built: Target,
    fields: Vec<Value>,
    recursive: Vec<Target>,
    /// The fields, with `repr` on the recursive ones.
    operands: Vec<Value>,
}

impl Elaborator<'_, '_> {
    /// `D::elim_equiv`, which is declared when a block first names it.
    pub fn equivalence(&mut self, id: GlobalId, location: Location) -> Outcome<GlobalId> {
        if let Some(known) = self.agenda.equivalences.borrow().get(&id) {
            return Ok(*known);
        }
        let declaration = self.require(id, location)?;
        let parts = declaration.representation.as_ref().and_then(|it| Some((it, it.induction.as_ref()?)));
        let (Some(data), Some((representation, induction))) = (declaration.data(), parts) else {
            let reason = match declaration.representation {
                Some(_) => "has an `extern repr`, which has no eliminator",
                None if self.agenda.has_failed_representation(id) => return Err(self.fail_quietly()),
                None => "has no `repr`",
            };
            let message =
                format!("`elim_equiv` relates `elim` to a representation's, but `{}` {reason}", declaration.name);
            return Err(self.error(Kind::Repr, location, message));
        };
        let (subst, sym) =
            (self.prelude(Some("logic"), "subst", location)?, self.prelude(Some("logic"), "sym", location)?);
        let equivalence = self.agenda.library.environment.reserve();
        let admitted = self.agenda.eliminator(id).and_then(|eliminator| {
            let with = Ingredients { id, data, representation, induction, eliminator, equivalence, subst, sym };
            self.agenda.admit_equivalence(with)
        });
        if admitted.is_none() {
            let message = format!("`{}::elim_equiv` cannot be derived within the limits", declaration.name);
            return Err(self.error(Kind::Limit, location, message));
        }
        self.agenda.equivalences.borrow_mut().insert(id, equivalence);
        Ok(equivalence)
    }
}

impl Agenda<'_> {
    fn admit_equivalence(&self, with: Ingredients) -> Option<()> {
        let (id, machine) = (with.equivalence, Machine::new(&self.library.environment, self.kernel.limits));
        let (ty, term) = Equivalence::derive(&machine, with)?;
        let (name, availability) = ("elim_equiv".into(), Availability::Ghost);
        let source =
            DefinitionSource { id, name, ty, term, is_function: true, availability, measure: None, primitive: None };
        self.kernel.admit_definitions(&[source]).ok()
    }
}

fn parameters_of(ty: &Value) -> Option<Binders> {
    match ty.kind() {
        ValueKind::FunctionType(binders, _) => Some(binders.clone()),
        _ => None,
    }
}

fn bind_all(builder: &mut Builder, ty: &Value) -> Option<Vec<Value>> {
    let mut binders = parameters_of(ty)?;
    let count = binders.telescope.len();
    builder.bind_next(&mut binders, count, |binder| binder)
}

/// A closure of one parameter.
fn closure(outer: &Builder, ty: &Value, body: impl FnOnce(&Builder, Value) -> Option<Value>) -> Option<Value> {
    outer.nested(|mut inner| {
        let parameter = inner.bind("x", Mode::Runtime, ty.clone())?;
        let body = body(&inner, parameter)?;
        inner.lambda(&body)
    })
}

impl<'d> Equivalence<'d> {
    /// The statement, and the proof under its binders.
    fn derive(machine: &'d Machine<'d>, with: Ingredients<'d>) -> Option<(Term, Term)> {
        let mut builder = Builder::new(machine, &Frames::default());
        let bound = bind_all(&mut builder, &machine.type_of(&Value::global(with.eliminator))?)?;
        let (header, rest) = bound.split_at(with.data.header.len());
        let ((parameters, indices), (value, own)) = (header.split_at(with.data.parameters), rest.split_last()?);
        let (parameters, own) = (parameters.to_vec(), own.to_vec());
        let mut this = Equivalence { machine, with, parameters, own, carried: Vec::new() };
        this.carry(&builder, header)?;
        let target = Target { indices: indices.to_vec(), value: value.clone() };
        let proof = this.induction(&builder, &target)?;
        let statement = Value::equation(this.motive(&target), this.on_data(&target), this.on_carrier(&target));
        Some((builder.function_type(&statement)?, proof))
    }

    fn call(&self, function: GlobalId, arguments: &[&[Value]]) -> Value {
        self.machine.apply(&Value::global(function), arguments.concat().into())
    }

    fn data_type(&self, indices: &[Value]) -> Value {
        Value::global(self.with.id).family([&self.parameters, indices].concat())
    }

    fn represented(&self, target: &Target) -> Value {
        Value::cross(Direction::Repr, self.data_type(&target.indices), target.value.clone())
    }

    fn motive(&self, target: &Target) -> Value {
        self.machine.apply(&self.own[0], target.indices.iter().chain([&target.value]).cloned().collect())
    }

    /// The motive, at a value of the carrier.
    fn carried_motive(&self, indices: &[Value], value: Value) -> Value {
        let value = Value::cross(Direction::Unrepr, self.data_type(indices), value);
        self.motive(&Target { indices: indices.to_vec(), value })
    }

    fn on_data(&self, target: &Target) -> Value {
        self.eliminate(self.with.eliminator, &self.own, &target.indices, target.value.clone())
    }

    fn on_carrier(&self, target: &Target) -> Value {
        self.eliminate(self.with.induction.eliminator, &self.carried, &target.indices, self.represented(target))
    }

    fn eliminate(&self, eliminator: GlobalId, methods: &[Value], indices: &[Value], value: Value) -> Value {
        self.call(eliminator, &[&self.parameters, indices, methods, &[value]])
    }

    /// Makes the carrier's motive and methods, each with the parameters that its eliminator asks for.
    fn carry(&mut self, builder: &Builder, header: &[Value]) -> Option<()> {
        let mut binders = parameters_of(&self.machine.type_of(&Value::global(self.with.induction.eliminator))?)?;
        header.iter().for_each(|argument| binders.push(self.machine, argument.clone()));
        for position in 0..self.own.len() {
            let ty = binders.next_type(self.machine)?;
            let carried = builder.nested(|mut inner| {
                let bound = bind_all(&mut inner, &ty)?;
                let body = match position.checked_sub(1) {
                    None => bound.split_last().map(|(value, indices)| self.carried_motive(indices, value.clone()))?,
                    Some(constructor) => self.carried_method(&inner, constructor, &bound)?,
                };
                inner.lambda(&body)
            })?;
            binders.push(self.machine, carried.clone());
            self.carried.push(carried);
        }
        Some(())
    }

    fn carried_method(&self, builder: &Builder, constructor: usize, bound: &[Value]) -> Option<Value> {
        let (operands, hypotheses) = bound.split_at(self.with.data.constructors[constructor].fields.len());
        let case = self.case(constructor, operands, Direction::Unrepr)?;
        let result = self.machine.apply(&self.own[1 + constructor], [&case.fields, hypotheses].concat().into());
        let (law, operated) = self.constructor_law(constructor, &case);
        self.transport(builder, &case.built, operated, law, result)
    }

    /// `given` are the fields, or if `direction` is `Unrepr` the operands.
    fn case(&self, constructor: usize, given: &[Value], direction: Direction) -> Option<Case> {
        let declared = &self.with.data.constructors[constructor];
        let family = DataType {
            id: self.with.id,
            declaration: self.machine.declaration(self.with.id)?,
            levels: Levels::NONE,
            arguments: self.parameters.clone(),
        };
        let mut binders = family.fields(constructor);
        let (mut fields, mut operands, mut recursive) = (Vec::new(), Vec::new(), Vec::new());
        for (given, recursion) in given.iter().zip(&declared.recursion) {
            let (mut field, mut operand) = (given.clone(), given.clone());
            if *recursion == Recursion::Direct {
                let ty = binders.next_type(self.machine)?;
                let indices = self.machine.data_type(&ty)?.indices().to_vec();
                let crossed = if direction == Direction::Repr { &mut operand } else { &mut field };
                *crossed = Value::cross(direction, ty, given.clone());
                recursive.push(Target { indices, value: field.clone() });
            }
            binders.push(self.machine, field.clone());
            fields.push(field);
            operands.push(operand);
        }
        let indices = self.machine.evaluate_all(&declared.indices, &binders.frames).to_vec();
        Some(Case {
            built: Target { indices, value: family.construct(constructor, &fields) },
            fields,
            recursive,
            operands,
        })
    }

    /// `repr_ctor` for the case, and its right side.
    fn constructor_law(&self, constructor: usize, case: &Case) -> (Value, Value) {
        let Representation { constructor_laws, operations, .. } = self.with.representation;
        (
            self.call(constructor_laws[constructor], &[&self.parameters, &case.fields]),
            self.call(operations[constructor], &[&self.parameters, &case.operands]),
        )
    }

    /// Moves a result from `from` to the carrier's value `to`, given `proof: repr(from) == to`.
    fn transport(&self, builder: &Builder, from: &Target, to: Value, proof: Value, result: Value) -> Option<Value> {
        let carrier = self.data_type(&from.indices).repr_type();
        let motive = closure(builder, &carrier, |_, value| Some(self.carried_motive(&from.indices, value)))?;
        Some(self.call(self.with.subst, &[&[carrier, self.represented(from), to, motive, proof, result]]))
    }

    /// Turns a proof of `motive(right)` into one of `motive(left)`, given `proof: left == right`.
    fn rewrite(&self, [ty, left, right]: [Value; 3], proof: Value, motive: Value, known: Value) -> Value {
        let backwards = self.call(self.with.sym, &[&[ty.clone(), left.clone(), right.clone(), proof]]);
        self.call(self.with.subst, &[&[ty, right, left, motive, backwards, known]])
    }

    fn induction(&self, builder: &Builder, target: &Target) -> Option<Term> {
        let split = self.machine.split(target.value.clone(), &self.data_type(&target.indices))?;
        let branch = |constructor| {
            let fields = self.machine.open(&split, constructor, &[], false, builder.scope.size()).fields;
            let inner = Builder::new(self.machine, &builder.scope.extend(fields.clone()));
            let proof = self.prove_case(&inner, constructor, &self.case(constructor, &fields, Direction::Repr)?)?;
            Some(Branch { constructor, names: fields.iter().map(|_| "_".into()).collect(), body: inner.quote(&proof)? })
        };
        let cases = Match::on(split.subject(), builder.quote(&target.value)?);
        Some(Match { branches: (0..split.constructors()).map(branch).collect::<Option<_>>()?, ..cases }.into())
    }

    /// The constructor's method, given its fields and these results for the recursive ones.
    fn step(&self, builder: &Builder, constructor: usize, case: &Case, below: &[Value]) -> Option<Value> {
        let hypotheses = below.iter().map(|result| builder.nested(|lazy| lazy.lambda(result)));
        let arguments = case.fields.iter().cloned().map(Some).chain(hypotheses).collect::<Option<_>>()?;
        Some(self.machine.apply(&self.own[1 + constructor], arguments))
    }

    /// Starts with the carrier's eliminator in every hypothesis, and exchanges them one by one, by induction.
    fn prove_case(&self, builder: &Builder, constructor: usize, case: &Case) -> Option<Value> {
        let mut below: Vec<Value> = case.recursive.iter().map(|field| self.on_carrier(field)).collect();
        let mut proof = self.cohere(builder, constructor, case, &self.step(builder, constructor, case, &below)?)?;
        for (position, field) in case.recursive.iter().enumerate() {
            let motive = closure(builder, &self.motive(field), |inner, result| {
                below[position] = result;
                let left = self.step(inner, constructor, case, &below)?;
                Some(Value::equation(self.motive(&case.built), left, self.on_carrier(&case.built)))
            })?;
            let hypothesis = self.eliminate(self.with.equivalence, &self.own, &field.indices, field.value.clone());
            below[position] = self.on_data(field);
            let sides = [self.motive(field), self.on_data(field), self.on_carrier(field)];
            proof = self.rewrite(sides, hypothesis, motive, proof);
        }
        Some(proof)
    }

    /// Proves `step == elim(.., repr(C(..)))`. The coherence law says so of the operation, where the result has another
    /// type, so the claim is made of any `c` with a proof of `repr(C(..)) == c`.
    fn cohere(&self, builder: &Builder, constructor: usize, case: &Case, step: &Value) -> Option<Value> {
        let (indices, represented) = (&case.built.indices, self.represented(&case.built));
        let carrier = self.data_type(indices).repr_type();
        let premise = |value: &Value| Value::equation(carrier.clone(), represented.clone(), value.clone());
        let sides = |builder: &Builder, value: &Value, proof: Value| {
            Some([
                self.carried_motive(indices, value.clone()),
                self.transport(builder, &case.built, value.clone(), proof, step.clone())?,
                self.eliminate(self.with.induction.eliminator, &self.carried, indices, value.clone()),
            ])
        };
        let claim = closure(builder, &carrier, |outer, value| {
            outer.nested(|mut inner| {
                let proof = inner.bind("same", Mode::Runtime, premise(&value))?;
                let [ty, moved, eliminated] = sides(&inner, &value, proof)?;
                inner.function_type(&Value::equation(ty, moved, eliminated))
            })
        })?;
        let (law, operated) = self.constructor_law(constructor, case);
        let at_operation = closure(builder, &premise(&operated), |inner, proof| {
            let [ty, moved, eliminated] = sides(inner, &operated, proof)?;
            let coherence = self.with.induction.coherence[constructor];
            let coherence = self.call(coherence, &[&self.parameters, &self.carried, &case.operands]);
            Some(self.call(self.with.sym, &[&[ty, eliminated, moved, coherence]]))
        })?;
        let general = self.rewrite([carrier.clone(), represented.clone(), operated], law, claim, at_operation);
        Some(self.machine.apply(&general, Rc::new([Value::new(ValueKind::Refl)])))
    }
}
