//! Handing a value to Rust: wrappers go on, and a closure with a precondition gets a check of its own.

use super::checks::name_of;
use super::checks::{Knowledge, Obstacle, Place, Planner, Policy, Reason, Scope, type_of};
use super::code::{self, ERR, OK, arm};
use super::faces::{DEEPEST, Shape, rebuild, type_arguments};
use super::leaks::Flow;
use super::wrappers::Wrapper;
use crate::ir::{Expression, Local, Type};
use crate::lower::{is_sort, sole_component};
use datatt_checker::kernel::{Binders, Term, Value, ValueKind};

/// How much a result can be relied on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Results {
    Proved,
    /// A closure from Rust had a part in them. The proof took it to be pure, which Rust cannot promise.
    Doubtful,
}

impl Planner<'_, '_, '_> {
    /// The value of `local`, which has type `ty`, as Rust gets it, and the type that it has then.
    pub fn outgoing(
        &mut self,
        scope: &mut Scope,
        (local, ty): (Local, &Value),
        results: Results,
        depth: usize,
    ) -> Result<(Expression, Type), Obstacle> {
        let layout = self.layout(ty);
        let unchanged = match self.shape(ty, depth) {
            Shape::Wrapper(wrapper, ty) => match self.wrapped(local, &wrapper, &ty, results) {
                Some(wrapped) => return Ok(wrapped),
                None => layout,
            },
            Shape::Choice(_, _, arguments) => {
                let mut parts = Vec::new();
                for argument in &arguments {
                    let part = self.locals.fresh();
                    let (code, ty) = self.outgoing(scope, (part, argument), results, depth + 1)?;
                    parts.push((part, code, ty));
                }
                return Ok(rebuild(local, &layout, parts));
            }
            Shape::Tuple(mut binders) => {
                let (is_sole, mut parts) = (sole_component(&binders.telescope).is_some(), Vec::new());
                while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
                    if !is_ghost {
                        let part = if is_sole { local } else { self.locals.fresh() };
                        scope.learn(&variable, Knowledge::Known(part));
                        let (code, ty) = self.outgoing(scope, (part, &type_of(&variable)), results, depth + 1)?;
                        parts.push((part, code, ty));
                    }
                }
                return Ok(match parts.pop_if(|_| is_sole) {
                    Some((_, code, ty)) => (code, ty),
                    None => rebuild(local, &layout, parts),
                });
            }
            Shape::Function(binders, result) if self.leaks(ty, Flow::ToRust) => {
                match self.checking_closure(scope, local, binders, &result) {
                    Ok(closure) => return Ok(closure),
                    Err(obstacle) => self.give_up(scope, obstacle)?,
                }
                return Ok((Expression::Local(local), layout));
            }
            Shape::Function(..) | Shape::Other => layout,
        };
        self.refuse_leak(scope, ty, Flow::ToRust, &Place::default())?;
        Ok((Expression::Local(local), unchanged))
    }

    pub fn refuse_leak(&mut self, scope: &mut Scope, ty: &Value, flow: Flow, place: &Place) -> Result<(), Obstacle> {
        if !self.leaks(ty, flow) {
            return Ok(());
        }
        let (parameter, condition) = (place.parameter.clone(), self.text(ty));
        self.give_up(scope, Obstacle { parameter, condition, reason: Reason::LeakedClosure })
    }

    /// `None` if the wrapper would promise more than is true: Rust's type arguments have lost their invariants.
    fn wrapped(&mut self, local: Local, wrapper: &Wrapper, ty: &Value, results: Results) -> Option<(Expression, Type)> {
        if type_arguments(wrapper, ty).any(|argument| self.restricts(argument)) {
            let survives = wrapper.is_covariant || self.context.conversion(wrapper).is_some();
            if !survives || !wrapper.leaks && self.leaks(ty, Flow::ToRust) || wrapper.leaks && !wrapper.is_covariant {
                return None;
            }
        }
        let (outer, bare) = self.wrapper_types(wrapper, ty);
        let check = (results == Results::Doubtful).then(|| self.context.conversion(wrapper)).flatten();
        let Some(check) = check.filter(|check| check.is_fallible && !check.guards_closures) else {
            return Some((
                code::call(self.context.support.wrap, vec![outer.clone(), bare], code::read(&[local])),
                outer,
            ));
        };
        let (support, valid, violation) = (&self.context.support, self.locals.fresh(), self.locals.fresh());
        let failure = code::call(support.inconsistent, vec![outer.clone()], code::read(&[violation]));
        let arms = vec![arm(OK, vec![valid], Expression::Local(valid)), arm(ERR, vec![violation], failure)];
        let attempt = code::call(check.function, outer.arguments().to_vec(), code::read(&[local]));
        Some((code::matching(attempt, &support.checked(outer.clone()), arms, &outer), outer))
    }

    /// A closure for Rust, which checks its arguments and then calls `closure`.
    fn checking_closure(
        &mut self,
        scope: &Scope,
        closure: Local,
        mut binders: Binders,
        result: &Term,
    ) -> Result<(Expression, Type), Obstacle> {
        let (mut inner, mut parameters, mut proofs) = (scope.enclosed(Policy::Strict), Vec::new(), Vec::new());
        while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
            let (ty, place) = (type_of(&variable), Place::parameter(&name_of(&variable)));
            let local = (!is_ghost).then(|| self.locals.fresh());
            parameters.extend(local.map(|local| (variable.clone(), local, self.layout(&ty))));
            proofs.extend(local.filter(|_| self.machine.is_irrelevant(&ty)));
            match local.filter(|_| !self.machine.is_irrelevant(&ty)) {
                Some(local) => {
                    inner.learn(&variable, Knowledge::Known(local));
                    self.refuse_leak(&mut inner, &ty, Flow::FromRust, &place)?;
                    self.demand_valid(&mut inner, &variable, None, place);
                }
                None if is_sort(&self.machine, &ty) => self.bind_type(&variable, Type::DYNAMIC),
                None => self.demand_existence(&mut inner, &variable, place),
            }
        }
        let result = self.machine.evaluate(result, &binders.frames);
        inner.wanted = self.variables_in(&result);
        self.discharge(&mut inner)?;
        let argument = |(variable, local, layout): &(Value, Local, Type)| match proofs.contains(local) {
            true => self.locals.proof(layout),
            false => Expression::Local(inner.local(variable).unwrap_or(*local)),
        };
        let arguments = parameters.iter().map(argument).collect();
        parameters.retain(|(_, local, _)| !proofs.contains(local));
        let (returned, function) = (self.locals.fresh(), Box::new(Expression::Local(closure)));
        // What a closure returns is bare, but it may be one more closure to check.
        let depth =
            if matches!(self.machine.whnf(&result).kind(), ValueKind::FunctionType(..)) { 0 } else { DEEPEST + 1 };
        let (last, success) = self.outgoing(&mut inner, (returned, &result), Results::Proved, depth)?;
        let last = code::bind(returned, Expression::Apply { function, arguments }, last);
        let (body, result) = self.conclude_entry(inner.steps, last, success, false);
        let parameters: Vec<(Local, Type)> = parameters.into_iter().map(|(_, local, ty)| (local, ty)).collect();
        let ty = Type::function(parameters.iter().map(|(_, ty)| ty.clone()).collect(), result.clone());
        Ok((Expression::Closure { parameters, result, body: Box::new(body) }, ty))
    }
}
