//! Functions that validate a value of a data type, constructor by constructor.
//!
//! A validator is made for the type's type arguments, and for what its caller knows of each index. It checks an index
//! that it is given, and returns one that it is not.

use datatt_checker::kernel::{Binders, GlobalId, Value};

use super::steps::summary;
use super::{Knowledge, Planner, Policy, Reason, Scope, Step, name_of, type_of};
use crate::export::code::{self, COUNTER, SOME};
use crate::ir::{Body, Expression, FunctionId, Type};

/// A type that needs more validators than this, one inside another, has ever new type arguments.
const DEEPEST: usize = 64;
const MOST_VALIDATORS: usize = 2_000;

/// How a validator and its caller share an index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    Given,
    Returned,
    /// An `Option` goes in, and comes back filled if the value says anything about it.
    Threaded,
    Large,
    Least,
    Withheld,
}

#[derive(Clone)]
pub(super) enum Argument {
    /// A type, and whether the value is known to be valid at it.
    Type(Value, bool),
    Index(Passing),
}

#[derive(Clone)]
pub(super) struct Key {
    pub data: GlobalId,
    pub arguments: Vec<Argument>,
    /// The variables that the type arguments mention.
    pub captured: Vec<(Value, Passing)>,
    /// Whether the value is known to be valid at some arguments.
    pub is_trusted: bool,
}

impl Key {
    /// Whether the value is valid already, and the validator is only asked for its indices.
    pub fn only_reads_indices(&self) -> bool {
        let is_settled =
            |argument: &Argument| matches!(argument, Argument::Type(_, true) | Argument::Index(Passing::Returned));
        self.is_trusted && self.captured.is_empty() && self.arguments.iter().all(is_settled)
    }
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
    pub fn function(&self, validator: usize) -> FunctionId {
        self.made[validator].function
    }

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

impl Planner<'_, '_, '_> {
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
    pub(super) fn validator(&mut self, key: Key) -> Result<usize, Reason> {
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
                Passing::Least => (Knowledge::Least, None, None),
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
        // An index that rested on a choice would be one of several, and its caller would refuse the others.
        scope.policy = if outputs.is_empty() { Policy::Strict } else { Policy::Exact };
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
            if key.only_reads_indices() {
                scope.steps = self.without_tests(scope.steps);
            }
            let (fails, calls) = summary(&scope.steps);
            self.validators.made[index].fails |= fails;
            self.validators.made[index].calls.extend(calls);
            arms.push(self.conclude(scope, &outputs, &result)?);
        }
        let body = analysis.finish(Expression::Local(whole), arms);
        self.context.lowering.program.functions[function.0].body = Body::Expression(body);
        Ok(())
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
