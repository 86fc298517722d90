//! Checking what a caller's closure returns, each time that it does.

use datatt_checker::kernel::{Value, ValueKind};

use super::schedule::Progress;
use super::scope::Origin;
use super::{Knowledge, Place, Planner, Policy, Reason, Scope, Step, name_of, type_of};
use crate::export::code;
use crate::ir::Expression;

impl Planner<'_, '_, '_> {
    /// Replaces a closure of type `ty` by one that calls it and checks the result.
    pub(super) fn guard(&mut self, scope: &mut Scope, origin: &Origin, closure: &Value, ty: &Value) -> Progress {
        let (ValueKind::FunctionType(binders, result), Some(original)) = (ty.kind(), scope.local(closure)) else {
            return Err(Reason::TooLarge);
        };
        if !scope.replaces_closures || origin.owners.len() > 1 {
            return Err(Reason::BuriedClosure);
        }
        if let Some(pending) = self.variables_in(ty).iter().find(|variable| !scope.is_validated(variable)) {
            return Err(Reason::Waiting(name_of(pending)));
        }
        let (mut inner, mut binders) = (scope.enclosed(Policy::Recover), binders.clone());
        let (mut parameters, mut present, mut erased) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((variable, is_ghost)) = self.open_next(&mut binders) {
            if is_ghost {
                erased.push(variable);
                continue;
            }
            let local = self.locals.fresh();
            parameters.push((local, self.layout(&type_of(&variable))));
            if !self.machine.is_irrelevant(&type_of(&variable)) {
                inner.learn(&variable, Knowledge::Known(local));
                present.push(variable);
            }
        }
        let result = self.machine.evaluate(result, &binders.frames);

        // The erased parameters are the caller's choice. The arguments may tell what they are, and the result may not.
        if self.variables_in(&result).iter().any(|variable| erased.iter().any(|other| other.is(variable))) {
            erased.iter().for_each(|variable| inner.learn(variable, Knowledge::Unknown));
            present.iter().for_each(|variable| self.demand_valid(&mut inner, variable, None, Place::default()));
            self.discharge(&mut inner).map_err(|obstacle| obstacle.reason)?;
        }
        let mut inner = Scope { steps: inner.steps.clone(), ..inner.enclosed(Policy::Strict) };
        let (returned, local, recovery) =
            (self.variable("result".into(), result.clone()), self.locals.fresh(), inner.steps.len());
        let arguments = parameters.iter().map(|(local, _)| Expression::Local(*local)).collect();
        inner
            .steps
            .push(Step::Let(local, Expression::Apply { function: Box::new(Expression::Local(original)), arguments }));
        inner.learn(&returned, Knowledge::Known(local));
        self.demand_valid(&mut inner, &returned, None, origin.place.clone());
        self.discharge(&mut inner).map_err(|obstacle| obstacle.reason)?;

        let last = inner.local(&returned).ok_or(Reason::TooLarge)?;
        if last != local || self.can_fail(&inner.steps[recovery..]) {
            let (result, raise) = (self.layout(&result), self.context.support.raise);
            let fail = |violation| code::call(raise, vec![result.clone()], vec![violation]);
            let body = Box::new(self.sequence(inner.steps, Expression::Local(last), &result, &fail));
            let guarded = self.locals.fresh();
            scope.steps.push(Step::Let(guarded, Expression::Closure { parameters, result, body }));
            scope.learn(closure, Knowledge::Known(guarded));
            self.guards_closures = true;
        }
        Ok(Vec::new())
    }
}
