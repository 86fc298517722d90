//! Functions that validate a value of a data type, constructor by constructor.
//!
//! A validator is made for the type's type arguments, and for what its caller knows of each index. It checks an index
//! that it is given, and returns one that it is not.

use datatt_checker::kernel::{Binders, DataType, GlobalId, Recursion, TermKind, Value};

use super::super::cases::Analysis;
use super::super::code::{self, COUNTER, NONE, SOME};
use super::super::invariants::{family, sorts};
use super::schedule::{Effort, Progress};
use super::scope::{Origin, Segment, Task, Wording};
use super::steps::{Attempt, summary};
use super::values::Part;
use super::{Knowledge, Place, Planner, Reason, Scope, Step, name_of, type_of};
use crate::ir::{Body, Expression, FunctionId, Intrinsic, Local, Type};

/// A type that needs more validators than this, one inside another, has ever new type arguments.
const DEEPEST: usize = 64;
const MOST_VALIDATORS: usize = 2_000;
/// Each of this many open indices may be passed in either of two ways.
const MOST_ALTERNATIVES: usize = 4;

/// How a validator and its caller share an index.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Given,
    Returned,
    /// An `Option` goes in, and comes back filled if the value says anything about it.
    Threaded,
    Large,
    Withheld,
}

#[derive(Clone)]
enum Argument {
    /// A type, and whether the value is known to be valid at it.
    Type(Value, bool),
    Index(Passing),
}

#[derive(Clone)]
struct Key {
    data: GlobalId,
    arguments: Vec<Argument>,
    /// The variables that the type arguments mention.
    captured: Vec<(Value, Passing)>,
    /// Whether the value is known to be valid at some arguments.
    is_trusted: bool,
}

struct Validator {
    key: Key,
    function: FunctionId,
    fails: bool,
    calls: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Validators {
    made: Vec<Validator>,
    refused: Vec<(Key, Reason)>,
    depth: usize,
    attempts: usize,
}

impl Validators {
    pub fn can_fail(&self, mut pending: Vec<usize>) -> bool {
        let mut seen = vec![false; self.made.len()];
        while let Some(next) = pending.pop() {
            if self.made[next].fails {
                return true;
            }
            if !std::mem::replace(&mut seen[next], true) {
                pending.extend(&self.made[next].calls);
            }
        }
        false
    }
}

/// An index or a captured variable, at a call or inside a validator.
struct Shared {
    value: Value,
    ty: Value,
    passing: Passing,
    /// Its code, if it is given.
    code: Option<Expression>,
}

impl Planner<'_, '_, '_> {
    pub fn analyse(&mut self, data: &DataType, result: &Type) -> Option<Analysis> {
        let cases = self.context.cases(data.id)?;
        let is_type = sorts(&self.machine, &data.data().header);
        let types: Vec<Type> = data
            .arguments
            .iter()
            .zip(is_type)
            .map(|(it, is_type)| if is_type { self.layout(it) } else { Type::UNIT })
            .collect();
        Some(cases.analyse(|position| types[position].clone(), result, &mut self.locals))
    }

    pub(super) fn call_validator(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        variable: &Value,
        given: Option<&Value>,
        effort: Effort,
    ) -> Progress {
        let data = self.machine.data_type(&type_of(variable)).ok_or(Reason::TooLarge)?;
        let (Some(subject), true) = (scope.local(variable), scope.is_validated(variable)) else {
            return Err(Reason::Waiting(name_of(variable)));
        };
        let given = given.and_then(|given| self.machine.data_type(given));
        let (mut arguments, mut indices, mut mentioned) = (Vec::new(), Vec::new(), Vec::new());
        let mut header = Binders::new(data.data().header.clone(), Default::default());
        for (position, (argument, is_type)) in
            data.arguments.iter().zip(sorts(&self.machine, &header.telescope)).enumerate()
        {
            let ty = header.next_type(&self.machine).ok_or(Reason::TooLarge)?;
            header.push(&self.machine, argument.clone());
            if is_type {
                let is_given = self.is_given(argument, given.as_ref().map(|given| &given.arguments[position]));
                arguments.push(Some(Argument::Type(argument.clone(), is_given)));
                mentioned.extend(
                    self.variables_in(argument).into_iter().filter(|it| !self.machine.is_irrelevant(&type_of(it))),
                );
            } else {
                arguments.push(None);
                indices.push(self.share(scope, argument, ty)?);
            }
        }
        let mut captured: Vec<Shared> = Vec::new();
        for variable in mentioned {
            if !captured.iter().any(|other| other.value.is(&variable)) {
                let mut shared = self.share(scope, &variable, type_of(&variable))?;
                match (shared.passing, effort) {
                    (Passing::Returned, Effort::Certain) => return Err(Reason::Undetermined(name_of(&variable))),
                    (Passing::Returned, Effort::Tentative) => shared.passing = Passing::Threaded,
                    _ => {}
                }
                captured.push(shared);
            }
        }

        let is_open = |index: &Shared| index.passing == Passing::Returned && index.value.as_variable().is_some();
        let open: Vec<usize> = (0..indices.len()).filter(|it| is_open(&indices[*it])).take(MOST_ALTERNATIVES).collect();
        let mut refusal = None;
        for choice in 0..if effort == Effort::Certain { 1 } else { 1 << open.len() } {
            for (bit, position) in open.iter().enumerate() {
                indices[*position].passing = if choice >> bit & 1 == 1 { Passing::Threaded } else { Passing::Returned };
            }
            let threaded: Vec<&Shared> =
                indices.iter().chain(&captured).filter(|it| it.passing == Passing::Threaded).collect();
            if (0..threaded.len()).any(|last| threaded[..last].iter().any(|it| it.value.is(&threaded[last].value))) {
                continue;
            }
            let mut passings = indices.iter().map(|index| Argument::Index(index.passing));
            let key = Key {
                data: data.id,
                arguments: arguments
                    .iter()
                    .filter_map(|argument| argument.clone().or_else(|| passings.next()))
                    .collect(),
                captured: captured.iter().map(|shared| (shared.value.clone(), shared.passing)).collect(),
                is_trusted: given.is_some(),
            };
            match self.validator(key) {
                Ok(validator) => {
                    indices.extend(captured);
                    return Ok(self.call(scope, origin, validator, (&data, subject), indices));
                }
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        Err(refusal.unwrap_or(Reason::TooLarge))
    }

    fn share(&mut self, scope: &Scope, value: &Value, ty: Value) -> Result<Shared, Reason> {
        let value = self.machine.resolve(value);
        let base = self.machine.briefly(|| self.machine.offset(&value).base).flatten();
        let is_open =
            |variable: &Value| matches!(scope.knowledge(variable), Knowledge::Unknown | Knowledge::Perhaps(_));
        let (passing, code) = match () {
            () if self.machine.is_irrelevant(&ty) => (Passing::Withheld, None),
            () if base.is_some_and(|base| scope.knowledge(&base) == Knowledge::Large) => (Passing::Large, None),
            () => match self.compute(scope, &value, &ty) {
                Ok(code) => (Passing::Given, Some(code)),
                Err(reason @ Reason::Waiting(_)) => return Err(reason),
                Err(_) if self.variables_in(&value).iter().any(is_open) => (Passing::Returned, None),
                Err(_) => (Passing::Withheld, None),
            },
        };
        Ok(Shared { value, ty, passing, code })
    }

    fn call(
        &mut self,
        scope: &mut Scope,
        origin: &Origin,
        validator: usize,
        (data, subject): (&DataType, Local),
        shared: Vec<Shared>,
    ) -> Vec<super::scope::Goal> {
        let position = origin.position.map_or_else(|| code::counter(0), Expression::Local);
        let (mut arguments, mut outputs, mut goals) =
            (vec![Expression::Local(subject), position], Vec::new(), Vec::new());
        for Shared { value, ty, passing, code } in shared {
            let (layout, output) = (self.layout(&ty), self.locals.fresh());
            match passing {
                Passing::Given => arguments.extend(code),
                Passing::Threaded => {
                    let slot = code::option_of(layout);
                    arguments.push(match scope.knowledge(&value) {
                        Knowledge::Perhaps(local) => Expression::Local(local),
                        _ => code::construct(NONE, &slot, Vec::new()),
                    });
                    scope.learn(&value, Knowledge::Perhaps(output));
                    outputs.push((output, slot));
                }
                Passing::Returned => {
                    let found = self.variable("index".into(), ty.clone());
                    scope.learn(&found, Knowledge::Known(output));
                    let wording = Wording::About(family(data), vec![found.clone()]);
                    goals.push(origin.goal(Task::Equal { ty, left: found, right: value, wording }));
                    outputs.push((output, layout));
                }
                Passing::Large | Passing::Withheld => {}
            }
        }
        let attempt =
            code::call(self.validators.made[validator].function, Type::parameters(self.generic_count), arguments);
        let error = self.locals.fresh();
        let violation = self.placed(Expression::Local(error), &origin.place);
        scope.steps.push(Step::Try(Box::new(Attempt {
            attempt,
            outputs,
            error,
            violation,
            validator: Some(validator),
        })));
        goals
    }

    fn is_same_key(&self, first: &Key, second: &Key) -> bool {
        let same_argument = |pair| match pair {
            (&Argument::Type(ref first, given), &Argument::Type(ref second, also)) => {
                given == also && self.machine.equal(first, second)
            }
            (Argument::Index(first), Argument::Index(second)) => first == second,
            _ => false,
        };
        (first.data, first.is_trusted, first.captured.len()) == (second.data, second.is_trusted, second.captured.len())
            && first
                .captured
                .iter()
                .zip(&second.captured)
                .all(|(first, second)| first.0.is(&second.0) && first.1 == second.1)
            && first.arguments.iter().zip(&second.arguments).all(same_argument)
    }

    /// While a validator is being made, its own recursive calls take it that it can be.
    fn validator(&mut self, key: Key) -> Result<usize, Reason> {
        if let Some(known) = self.validators.made.iter().position(|made| self.is_same_key(&made.key, &key)) {
            return Ok(known);
        }
        if let Some((_, reason)) = self.validators.refused.iter().find(|(refused, _)| self.is_same_key(refused, &key)) {
            return Err(reason.clone());
        }
        if self.validators.depth == DEEPEST || self.validators.attempts == MOST_VALIDATORS {
            return Err(Reason::TooLarge);
        }
        let index = self.validators.made.len();
        self.validators.attempts += 1;
        self.validators.depth += 1;
        let outcome = self.make_validator(&key);
        self.validators.depth -= 1;
        outcome.map(|()| index).inspect_err(|reason| {
            self.validators.made.truncate(index);
            self.validators.refused.push((key, reason.clone()));
        })
    }

    fn make_validator(&mut self, key: &Key) -> Result<(), Reason> {
        let declaration = self.machine.declaration(key.data).ok_or(Reason::TooLarge)?;
        let mut header = Binders::new(declaration.data().ok_or(Reason::TooLarge)?.header.clone(), Default::default());
        let mut shared = Vec::new();
        for argument in &key.arguments {
            match argument {
                Argument::Type(ty, _) => header.push(&self.machine, ty.clone()),
                Argument::Index(passing) => shared.extend(self.open_next(&mut header).map(|(it, _)| (it, *passing))),
            }
        }
        shared.extend(key.captured.iter().cloned());
        let ty = Value::global(key.data).family(header.frames.values());
        let data = self.machine.data_type(&ty).ok_or(Reason::TooLarge)?;
        let given = key
            .is_trusted
            .then(|| self.forgetting(&ty, |_, at, _| matches!(key.arguments[at], Argument::Type(_, true))));
        let given = given.and_then(|given| self.machine.data_type(&given));

        let (subject, position) = (self.variable("value".into(), ty.clone()), self.locals.fresh());
        let (mut scope, mut outputs, whole) = (Scope::default(), Vec::new(), self.locals.fresh());
        let mut parameters = vec![code::parameter(whole, self.layout(&ty)), code::parameter(position, COUNTER)];
        scope.learn(&subject, Knowledge::Known(whole));
        for (variable, passing) in &shared {
            let (layout, local) = (self.layout(&type_of(variable)), self.locals.fresh());
            let (knowledge, input, output) = match passing {
                Passing::Given => (Knowledge::Known(local), Some(layout), None),
                Passing::Returned => (Knowledge::Unknown, None, Some(layout)),
                Passing::Threaded => {
                    (Knowledge::Perhaps(local), Some(code::option_of(layout.clone())), Some(code::option_of(layout)))
                }
                Passing::Large => (Knowledge::Large, None, None),
                Passing::Withheld => (Knowledge::Hidden, None, None),
            };
            scope.learn(variable, knowledge);
            parameters.extend(input.map(|ty| code::parameter(local, ty)));
            outputs.extend(output.map(|ty| Output {
                variable: variable.clone(),
                is_optional: *passing == Passing::Threaded,
                ty,
            }));
        }
        let result = self.context.support.checked(code::tuple_of(outputs.iter().map(|it| it.ty.clone()).collect()));
        let function =
            code::function(&declaration.name, self.generic_count, parameters, result.clone(), Expression::Unreachable);
        let (function, index) = (self.context.lowering.add_function(function), self.validators.made.len());
        self.validators.made.push(Validator { key: key.clone(), function, fails: false, calls: Vec::new() });

        let analysis = self.analyse(&data, &result).ok_or(Reason::TooLarge)?;
        let mut arms = Vec::new();
        for (constructor, fields) in analysis.fields.iter().enumerate() {
            let mut scope = scope.clone();
            let locals = fields.iter().map(|field| Some(field.as_ref()?.0)).collect();
            let given = given.as_ref().map(|given| given.fields(constructor));
            self.open_constructor(&mut scope, (&subject, &data), constructor, locals, given, position);
            self.discharge(&mut scope).map_err(|obstacle| obstacle.reason)?;
            let (fails, calls) = summary(&scope.steps);
            self.validators.made[index].fails |= fails;
            self.validators.made[index].calls.extend(calls);
            arms.push(self.conclude(scope, &outputs, &result)?);
        }
        let body = analysis.finish(Expression::Local(whole), arms);
        self.context.lowering.program.functions[function.0].body = Body::Expression(body);
        Ok(())
    }

    /// Adds the goals for one constructor: its indices first, then its fields.
    fn open_constructor(
        &mut self,
        scope: &mut Scope,
        (subject, data): (&Value, &DataType),
        index: usize,
        locals: Vec<Option<Local>>,
        mut given: Option<Binders>,
        position: Local,
    ) {
        let (constructor, mut fields) = (&data.data().constructors[index], data.fields(index));
        let (is_list, mut present, mut goals) = (is_list_shaped(data), 0, Vec::new());
        for (at, local) in locals.into_iter().enumerate() {
            let own = constructor.fields.len() - 1 - at;
            let is_it =
                |term: &datatt_checker::kernel::Term| matches!(term.kind(), TermKind::Variable(it, _) if it.0 == own);
            // An erased field that is an index as it stands needs no variable of its own.
            if let (None, Some(same)) = (local, constructor.indices.iter().position(is_it)) {
                fields.push(&self.machine, data.indices()[same].clone());
                given.as_mut().and_then(|given| self.open_next(given));
                continue;
            }
            let Some((variable, _)) = self.open_next(&mut fields) else { break };
            let mut origin = Origin::default();
            match (local, is_list, constructor.recursion[at]) {
                (None, false, _) => {}
                (Some(_), true, Recursion::Direct) => {
                    let (next, arguments) = (self.locals.fresh(), vec![Expression::Local(position), code::counter(1)]);
                    scope.steps.push(Step::Let(
                        next,
                        Expression::Intrinsic { intrinsic: Intrinsic::Add, ty: COUNTER, arguments },
                    ));
                    origin.position = Some(next);
                }
                (_, true, _) => origin.place = Place::default().then([Segment::Position(position)]),
                (Some(_), false, _) => origin.place = self.field_place(data, index, &name_of(&variable), present),
            }
            present += usize::from(local.is_some());
            goals.extend(self.validate_part(scope, Part { variable, local, origin }, given.as_mut()));
        }
        let place = Place::default().then(is_list.then_some(Segment::Position(position)));
        let mut header = Binders::new(data.data().header.clone(), Default::default());
        let built = self.machine.evaluate_all(&constructor.indices, &fields.frames);
        for (at, argument) in data.arguments.iter().enumerate() {
            if let (Some(at), Some(ty)) = (at.checked_sub(data.parameters().len()), header.next_type(&self.machine)) {
                let (left, right, wording) =
                    (argument.clone(), built[at].clone(), Wording::About(family(data), vec![subject.clone()]));
                scope.goals.push(Origin::at(place.clone()).goal(Task::Equal { ty, left, right, wording }));
            }
            header.push(&self.machine, argument.clone());
        }
        scope.goals.extend(goals);
    }

    fn field_place(&self, data: &DataType, constructor: usize, name: &str, position: usize) -> Place {
        let notes = self.context.lowering.library.notes(data.id);
        let is_named = notes.is_some_and(|notes| notes.braced.get(constructor) == Some(&true));
        let field = if is_named { name.to_owned() } else { position.to_string() };
        let constructors = &data.data().constructors;
        let variant = (constructors.len() > 1).then(|| constructors[constructor].name.to_string());
        Place::default().then(variant.into_iter().chain([field]).map(Segment::Field))
    }

    /// The arm of a constructor whose goals are done.
    fn conclude(&mut self, mut scope: Scope, outputs: &[Output], result: &Type) -> Result<Expression, Reason> {
        let (mut returned, mut locals) = (Vec::new(), Vec::new());
        for output in outputs {
            let (local, is_wrapped) = match (scope.knowledge(&output.variable), output.is_optional) {
                (Knowledge::Known(local), is_optional) => (local, is_optional),
                (Knowledge::Perhaps(local), true) => (local, false),
                _ => return Err(Reason::Undetermined(name_of(&output.variable))),
            };
            let value = Expression::Local(local);
            returned.push(if is_wrapped { code::construct(SOME, &output.ty, vec![value]) } else { value });
            locals.push(Some(local).filter(|_| !is_wrapped));
        }
        // A last call whose outcome is passed on as it is becomes a tail call, so that a list is checked in a loop.
        let is_passed_on = |step: &mut Step| {
            matches!(step, Step::Try(last) if matches!(last.violation, Expression::Local(_))
                && last.outputs.iter().map(|(local, _)| Some(*local)).eq(locals.iter().copied()))
        };
        let last = match scope.steps.pop_if(is_passed_on) {
            Some(Step::Try(last)) => last.attempt,
            _ => code::construct(code::OK, result, vec![Expression::Tuple(returned)]),
        };
        Ok(self.sequence(scope.steps, last, result, &|violation| code::construct(code::ERR, result, vec![violation])))
    }
}

/// An index that a validator returns.
struct Output {
    variable: Value,
    is_optional: bool,
    ty: Type,
}

/// Whether the type is an end, or an element and the rest. A place in it is then given by position.
fn is_list_shaped(data: &DataType) -> bool {
    let shape = |index: usize| {
        let constructor = &data.data().constructors[index];
        let kept = constructor.fields.iter().zip(&constructor.recursion).filter(|(field, _)| !field.mode.is_ghost());
        kept.map(|(_, recursion)| *recursion).collect::<Vec<_>>()
    };
    let is_list = |end, link| shape(end).is_empty() && shape(link) == [Recursion::None, Recursion::Direct];
    data.data().constructors.len() == 2 && (is_list(0, 1) || is_list(1, 0))
}
