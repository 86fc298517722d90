//! What each kind of postulate claims of one case.

use super::laws::{Planned, given};
use super::trial::Trial;
use crate::export::checks::{Knowledge, Place, Policy, Scope};
use crate::export::code::{self, arm};
use crate::ir::{Constructor, Expression, Local, Type};
use datatt_checker::kernel::{ConstructorId, Frames, GlobalId, Term, Value, ValueKind};

impl Trial<'_, '_, '_> {
    pub(super) fn axiom(&mut self, statement: &Term) -> Planned<Expression> {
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
    pub(super) fn agreement(&mut self, id: GlobalId) -> Planned<Expression> {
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

    pub(super) fn valid_result(&mut self, id: GlobalId) -> Planned<Expression> {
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
    pub(super) fn constructor_round_trip(&mut self, data: GlobalId, index: usize) -> Planned<Expression> {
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
    pub(super) fn carrier_round_trip(&mut self, data: GlobalId) -> Planned<Expression> {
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
}
