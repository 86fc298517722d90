//! A postulate as functions that try it on one case.
//!
//! A law makes its inputs, rejects them unless they meet the same checks as arguments from Rust would, and then checks
//! its claim. Every type parameter is `Nat`.

use datatt_checker::kernel::{Binders, ConstructorId, Frames, GlobalId, Name, Telescope, Term, Value, ValueKind};
use quote::quote;

use super::sampling::{Sampler, untestable};
use super::{Kind, Postulate};
use crate::export::Context;
use crate::export::checks::{Knowledge, Obstacle, Place, Planner, Policy, Scope, Step, name_of, type_of};
use crate::export::code::{self, COUNTER, arm};
use crate::export::support::{declare, declare_type};
use crate::ir::{Constructor, Expression, FunctionId, Local, Mode, Type};
use crate::lower::{Signature, Slot, is_sort};

pub struct Law {
    /// What tells it from the postulate's other laws.
    pub part: Option<Name>,
    pub inputs: usize,
    pub check: FunctionId,
    pub describe: FunctionId,
}

/// Why a postulate cannot be run.
pub struct Untestable(pub String);

impl From<Obstacle> for Untestable {
    fn from(obstacle: Obstacle) -> Untestable {
        Untestable(format!("{obstacle} cannot be checked: {}", obstacle.reason))
    }
}

type Planned<T> = Result<T, Untestable>;

fn given<T>(value: Option<T>, reason: &str) -> Planned<T> {
    value.ok_or_else(|| Untestable(reason.to_owned()))
}

/// The laws of a postulate. An `extern fn` has one only if its result's type says something.
pub fn plan(context: &mut Context, postulate: Postulate) -> Planned<Vec<Law>> {
    let verdict = untestable(context, &Type::BOOL, "an extern type in it has no `PartialEq`");
    context.compare_all_externs(verdict);
    let id = postulate.subject;
    let declaration = given(context.lowering.library.environment.get(id), "it failed to check")?;
    let (none, header) = (Telescope::default(), declaration.parameters().cloned().unwrap_or_default());
    let laws = match (postulate.kind, declaration.data()) {
        (Kind::Representation, Some(data)) => {
            let mut laws = vec![law(context, Some("view".into()), &header, &|trial| trial.carrier_round_trip(id))?];
            for (index, constructor) in data.constructors.iter().enumerate() {
                let binders = [&data.header[..data.parameters], &constructor.fields].concat().into();
                laws.push(law(context, Some(constructor.name.clone()), &binders, &|it| {
                    it.constructor_round_trip(id, index)
                })?);
            }
            laws
        }
        (Kind::Axiom, _) => vec![law(context, None, &none, &|trial| trial.axiom(&declaration.ty))?],
        (Kind::Replacement, _) => vec![law(context, None, &header, &|trial| trial.agreement(id))?],
        _ => law(context, None, &header, &|trial| trial.valid_result(id)).ok().into_iter().collect(),
    };
    Ok(laws)
}

/// An erased input is best learned from the others. If that fails, it is made like them.
fn law(
    context: &mut Context,
    part: Option<Name>,
    binders: &Telescope,
    claim: &dyn Fn(&mut Trial) -> Planned<Expression>,
) -> Planned<Law> {
    let mut attempt = |makes_erased| {
        let mut trial = Trial::new(context, makes_erased);
        let mut opened = Binders::new(binders.clone(), Frames::default());
        trial.take(&mut opened)?;
        trial.frames = opened.frames;
        let claim = claim(&mut trial)?;
        Ok(trial.finish(part.clone(), claim))
    };
    attempt(false).or_else(|_: Untestable| attempt(true))
}

/// A law in the making.
struct Trial<'p, 'c, 'a> {
    planner: Planner<'p, 'c, 'a>,
    sampler: Sampler,
    scope: Scope,
    /// The variables of the law's binders.
    frames: Frames,
    makes_erased: bool,
    case: (Local, Type),
    inputs: Vec<(Name, Expression, Type)>,
}

impl<'p, 'c, 'a> Trial<'p, 'c, 'a> {
    fn new(context: &'p mut Context<'c, 'a>, makes_erased: bool) -> Self {
        let (runtime, sampler) = (&context.lowering.site.runtime, Sampler::new(context));
        let case = Type::simple(declare_type(context.lowering, quote!(#runtime::__private::laws::Case)));
        let mut planner = Planner::new(context);
        let (scope, case) = (Scope::outermost(Policy::Strict), (planner.locals.fresh(), case));
        Trial { planner, sampler, scope, frames: Frames::default(), makes_erased, case, inputs: Vec::new() }
    }

    fn take(&mut self, binders: &mut Binders) -> Planned<()> {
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
    fn make(&mut self, variable: &Value) -> Planned<Local> {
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
    fn assume(&mut self, policy: Policy) -> Planned<Scope> {
        self.planner.discharge(&mut self.scope)?;
        Ok(self.scope.enclosed(policy))
    }

    fn conclude(&mut self, mut claim: Scope) -> Planned<Expression> {
        self.planner.discharge(&mut claim)?;
        Ok(self.planner.sequence_checked(claim.steps, Expression::Tuple(Vec::new()), Type::UNIT))
    }

    /// Binds `value` in the claim.
    fn name(&mut self, claim: &mut Scope, value: Expression) -> Local {
        let local = self.planner.locals.fresh();
        claim.steps.push(Step::Let(local, value));
        local
    }

    /// Calls a function on the variables that stand for its binders.
    fn apply(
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

    fn require_equal(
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

    fn require_valid(&mut self, claim: &mut Scope, ty: Value, value: Local) {
        let result = self.planner.variable("result".into(), ty);
        claim.learn(&result, Knowledge::Known(value));
        self.planner.demand_valid(claim, &result, None, Place::default());
    }

    fn axiom(&mut self, statement: &Term) -> Planned<Expression> {
        let mut statement = self.planner.machine.evaluate(statement, &Frames::default());
        while let ValueKind::FunctionType(binders, result) = self.planner.machine.whnf(&statement).kind() {
            let mut binders = binders.clone();
            self.take(&mut binders)?;
            statement = self.planner.machine.evaluate(result, &binders.frames);
        }
        let (mut claim, proof) = (self.assume(Policy::Strict)?, self.planner.variable("_".into(), statement));
        self.planner.demand_existence(&mut claim, &proof, Place::default());
        self.conclude(claim)
    }

    /// The definition runs for one step only, as the calls in it go to the Rust body.
    fn agreement(&mut self, id: GlobalId) -> Planned<Expression> {
        let (mut claim, variables, lowering) =
            (self.assume(Policy::Strict)?, self.frames.values(), &mut *self.planner.context.lowering);
        let declaration = lowering.library.environment.get(id);
        let replacement = given(declaration.and_then(|it| it.replacement), "it failed to check")?.function;
        let (defined, signature) = (lowering.definition(id), lowering.own_signature(id));
        let (replaced, own_signature) = (lowering.rust_body(replacement), lowering.own_signature(replacement));
        let (definition, ty) = self.apply(&claim, defined, &signature, &variables);
        let (rust, _) = self.apply(&claim, replaced, &own_signature, &variables);
        self.require_equal(&mut claim, "definition == Rust", &ty, [("definition", definition), ("Rust", rust)])?;
        self.conclude(claim)
    }

    fn valid_result(&mut self, id: GlobalId) -> Planned<Expression> {
        let (mut claim, variables) = (self.assume(Policy::Strict)?, self.frames.values());
        let call = self.planner.machine.apply(&Value::global(id), variables.clone().into());
        let ty =
            given(self.planner.machine.type_of(&call).filter(|ty| self.planner.restricts(ty)), "it claims nothing")?;
        if self.planner.is_proof(&ty) {
            let proof = self.planner.variable("_".into(), ty);
            self.planner.demand_existence(&mut claim, &proof, Place::default());
        } else {
            let lowering = &mut *self.planner.context.lowering;
            let (function, signature) = (lowering.rust_body(id), lowering.own_signature(id));
            let call = self.apply(&claim, function, &signature, &variables).0;
            let result = self.name(&mut claim, call);
            self.require_valid(&mut claim, ty, result);
        }
        self.conclude(claim)
    }

    /// The view of a value of the carrier, and the enum that it is of.
    fn view(&mut self, data: GlobalId, value: Local) -> (Expression, Type) {
        let lowering = &mut *self.planner.context.lowering;
        let signature = lowering.view_signature(data);
        let types = vec![Type::NAT; signature.generics.len()];
        let layer = signature.result.instantiate(&types, Default::default());
        (code::call(lowering.rust_view(data), types, code::read(&[value])), layer)
    }

    /// What a constructor's clause makes of the variables for the parameters and the fields, and the carrier's type.
    fn operate(
        &mut self,
        scope: &Scope,
        data: GlobalId,
        index: usize,
        variables: &[Value],
    ) -> Planned<(Expression, Type)> {
        let lowering = &mut *self.planner.context.lowering;
        let declaration = lowering.library.environment.get(data);
        let operation = given(
            declaration.and_then(|it| it.representation.as_ref()?.operations.get(index).copied()),
            "it failed to check",
        )?;
        let (function, signature) = (lowering.rust_body(operation), lowering.own_signature(operation));
        Ok(self.apply(scope, function, &signature, variables))
    }

    /// `view(C(fields)) == C(fields)`, and what `C` builds is in the carrier.
    fn constructor_round_trip(&mut self, data: GlobalId, index: usize) -> Planned<Expression> {
        let (mut claim, variables) = (self.assume(Policy::Lenient)?, self.frames.values());
        let built = self.operate(&claim, data, index, &variables)?.0;
        let built = self.name(&mut claim, built);
        let constructor = ConstructorId { data, index };
        let ty = self.planner.machine.constructed_type(constructor, &variables.clone().into(), Default::default());
        if let Some(carrier) = ty.and_then(|ty| self.planner.machine.carrier(&ty)) {
            self.require_valid(&mut claim, carrier, built);
            self.planner.discharge(&mut claim)?;
        }
        let (layout, (viewed, layer)) = (self.planner.context.lowering.data(data), self.view(data, built));
        let fields = &variables[variables.len() - layout.fields[index].len()..];
        let kept = fields.iter().zip(&layout.fields[index]).filter(|(_, position)| position.is_some());
        let fields = kept.filter_map(|(field, _)| claim.local(field)).map(Expression::Local).collect();
        let expected = code::construct(Constructor::Variant(layout.id, index), &layer, fields);
        self.require_equal(&mut claim, "view(built) == given", &layer, [("view(built)", viewed), ("given", expected)])?;
        self.conclude(claim)
    }

    /// Any value of the carrier is what its view's constructor builds, from fields that meet their types.
    fn carrier_round_trip(&mut self, data: GlobalId) -> Planned<Expression> {
        let family = Value::global(data).family(self.frames.values());
        let ty = given(self.planner.machine.data_type(&family), "it failed to check")?;
        let variable = self.planner.variable("value".into(), family);
        let (value, outer) = (self.make(&variable)?, self.assume(Policy::Lenient)?);
        let (layout, (viewed, layer)) = (self.planner.context.lowering.data(data), self.view(data, value));
        let mut arms = Vec::new();
        for (index, positions) in layout.fields.iter().enumerate() {
            let (mut claim, mut binders, mut locals) = (outer.clone(), ty.fields(index), Vec::new());
            for position in positions {
                let (field, _) = given(self.planner.open_next(&mut binders), "it failed to check")?;
                if position.is_some() {
                    locals.push(self.planner.locals.fresh());
                    claim.learn(&field, Knowledge::Known(locals[locals.len() - 1]));
                    self.planner.demand_valid(&mut claim, &field, None, Place::default());
                } else {
                    self.planner.demand_existence(&mut claim, &field, Place::default());
                }
            }
            self.planner.discharge(&mut claim)?;
            let (rebuilt, carrier) = self.operate(&claim, data, index, &binders.frames.values())?;
            let sides = [("rebuilt from its view", rebuilt), ("value", Expression::Local(value))];
            self.require_equal(&mut claim, "rebuilt from its view == value", &carrier, sides)?;
            arms.push(arm(Constructor::Variant(layout.id, index), locals, self.conclude(claim)?));
        }
        Ok(code::matching(viewed, &layer, arms, &self.planner.context.support.checked(Type::UNIT)))
    }

    fn finish(mut self, part: Option<Name>, claim: Expression) -> Law {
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
