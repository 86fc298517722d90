//! Making a law's inputs, and the steps of its precondition and its claim.

use super::laws::{Law, Planned, given};
use super::sampling::Sampler;
use crate::export::Context;
use crate::export::checks::{Knowledge, Place, Planner, Policy, Scope, Step, name_of, type_of};
use crate::export::code::{self, COUNTER};
use crate::export::support::{declare, declare_type};
use crate::ir::{Expression, FunctionId, Local, Mode, Type};
use crate::lower::{Signature, Slot, is_sort};
use datatt_checker::kernel::{Binders, Frames, Name, Value};
use quote::quote;

/// A law in the making.
pub struct Trial<'p, 'c, 'a> {
    pub planner: Planner<'p, 'c, 'a>,
    sampler: Sampler,
    scope: Scope,
    /// The variables of the law's binders.
    pub frames: Frames,
    makes_erased: bool,
    case: (Local, Type),
    inputs: Vec<(Name, Expression, Type)>,
}

impl<'p, 'c, 'a> Trial<'p, 'c, 'a> {
    pub fn new(context: &'p mut Context<'c, 'a>, makes_erased: bool) -> Self {
        let (runtime, sampler) = (&context.lowering.site.runtime, Sampler::new(context));
        let case = Type::simple(declare_type(context.lowering, quote!(#runtime::__private::laws::Case)));
        let mut planner = Planner::new(context);
        let (scope, case) = (Scope::outermost(Policy::Strict), (planner.locals.fresh(), case));
        Trial { planner, sampler, scope, frames: Frames::default(), makes_erased, case, inputs: Vec::new() }
    }

    pub fn take(&mut self, binders: &mut Binders) -> Planned<()> {
        while let Some((variable, is_ghost)) = self.planner.open_next(binders) {
            let ty = type_of(&variable);
            if is_sort(&self.planner.machine, &ty) {
                self.planner.bind_type(&variable, Type::NAT);
            } else if self.planner.is_proof(&ty) || is_ghost && !self.makes_erased {
                self.planner.demand_existence(&mut self.scope, &variable, Place::default());
            } else {
                self.make(&variable)?;
            }
        }
        Ok(())
    }

    /// Gives a variable a random value, which must be valid.
    pub fn make(&mut self, variable: &Value) -> Planned<Local> {
        let (ty, local, context) =
            (self.planner.layout(&type_of(variable)), self.planner.locals.fresh(), &mut *self.planner.context);
        let (runtime, parameters) =
            (&context.lowering.site.runtime, [(&self.case.1, Mode::Borrowed), (&COUNTER, Mode::Plain)]);
        let input =
            declare(context.lowering, quote!(#runtime::__private::laws::input), 0, &parameters, &self.sampler.draw);
        let draw =
            code::call(input, Vec::new(), vec![Expression::Local(self.case.0), code::counter(self.inputs.len())]);
        let value = given(
            self.sampler.sample(context, &ty, draw),
            &format!("no values for `{}` can be made", name_of(variable)),
        )?;
        let name = if &*name_of(variable) == "_" {
            format!("argument {}", self.inputs.len() + 1).into()
        } else {
            name_of(variable)
        };
        self.inputs.push((name, value.clone(), ty));
        self.scope.steps.push(Step::Let(local, value));
        self.scope.learn(variable, Knowledge::Known(local));
        self.planner.demand_valid(&mut self.scope, variable, None, Place::default());
        Ok(local)
    }

    /// Ends the precondition, and returns the scope of the claim.
    pub fn assume(&mut self, policy: Policy) -> Planned<Scope> {
        self.planner.discharge(&mut self.scope)?;
        Ok(self.scope.enclosed(policy))
    }

    pub fn conclude(&mut self, mut claim: Scope) -> Planned<Expression> {
        self.planner.discharge(&mut claim)?;
        Ok(self.planner.sequence_checked(claim.steps, Expression::Tuple(Vec::new()), Type::UNIT))
    }

    /// Binds `value` in the claim.
    pub fn name(&mut self, claim: &mut Scope, value: Expression) -> Local {
        let local = self.planner.locals.fresh();
        claim.steps.push(Step::Let(local, value));
        local
    }

    /// Calls a function on the variables that stand for its binders.
    pub fn apply(
        &self,
        scope: &Scope,
        function: FunctionId,
        signature: &Signature,
        variables: &[Value],
    ) -> (Expression, Type) {
        let present = signature.slots.iter().zip(variables).filter(|(slot, _)| matches!(slot, Slot::Value(_)));
        let arguments = present.filter_map(|(_, variable)| scope.local(variable)).map(Expression::Local).collect();
        let types = vec![Type::NAT; signature.generics.len()];
        (code::call(function, types.clone(), arguments), signature.result.instantiate(&types, Default::default()))
    }

    pub fn require_equal(
        &mut self,
        claim: &mut Scope,
        condition: &str,
        ty: &Type,
        sides: [(&str, Expression); 2],
    ) -> Planned<()> {
        let sides = sides.map(|(label, value)| (label, Expression::Local(self.name(claim, value))));
        let context = &mut *self.planner.context;
        let test =
            given(context.equality(ty, sides[0].1.clone(), sides[1].1.clone()), "its results cannot be compared")?;
        let violation = sides.into_iter().fold(context.support.expected(condition), |violation, (label, value)| {
            context.support.with_value(context.lowering, violation, label, (value, ty))
        });
        claim.steps.push(Step::Require { test, violation });
        Ok(())
    }

    pub fn require_valid(&mut self, claim: &mut Scope, ty: Value, value: Local) {
        let result = self.planner.variable("result".into(), ty);
        claim.learn(&result, Knowledge::Known(value));
        self.planner.demand_valid(claim, &result, None, Place::default());
    }

    pub fn finish(mut self, part: Option<Name>, claim: Expression) -> Law {
        let outcome = self.planner.context.support.checked(Type::UNIT);
        let body = self.planner.sequence_checked(self.scope.steps, claim, outcome.clone());
        let (context, inputs) = (self.planner.context, self.inputs.len());
        let described = self.inputs.into_iter().fold(context.support.expected(""), |violation, (name, value, ty)| {
            context.support.with_value(context.lowering, violation, &name, (value, &ty))
        });
        let (verdict, violation) = (context.support.checked(outcome), context.support.violation.clone());
        let [check, describe] = [(verdict, body), (violation, described)].map(|(result, body)| {
            let parameters = vec![code::parameter(self.case.0, self.case.1.clone())];
            context.lowering.add_function(code::function("law", 0, parameters, result, body))
        });
        Law { part, inputs, check, describe }
    }
}
