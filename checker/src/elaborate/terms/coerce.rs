//! Making a term of one type serve at another, and the proofs that the checker finds unasked.

use super::{Context, Elaborator, Head, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::kernel::*;

impl Elaborator<'_, '_> {
    pub fn coerce(&mut self, context: &Context, typed: Typed, expected: &Value, location: Location) -> Outcome<Term> {
        if self.differs_in_parameters(&typed.ty, expected) {
            return self.adapt_function(context, typed, expected, location);
        }
        let postponed = self.holes.postponed.borrow().len();
        if self.unify(context, &typed.ty, expected, location) {
            return Ok(self.await_indices(context, typed, expected, postponed, location));
        }
        let is_bool = self.machine.data_type(&typed.ty).is_some_and(|ty| self.is_prelude_type(&ty, "bool"));
        if is_bool && self.is_universe(expected) {
            let (ty, right) = (Term::global(self.prelude(None, "bool", location)?), self.truth(true, location)?);
            return Ok(Term::new(TermKind::Equation { ty, left: typed.term, right }));
        }
        let value = self.evaluate(context, &typed.term);
        if let Some(base) = self.subset_base(&typed.ty) {
            let inner = Typed { term: Term::new(TermKind::Project(typed.term.clone(), 0, Origin::NONE)), ty: base };
            match self.attempt(|this| this.coerce(context, inner, expected, location)) {
                Ok(term) => return Ok(term),
                Err(mut reasons) if reasons.first().is_some_and(|reason| reason.kind == Kind::Arith) => {
                    return Err(self.report(reasons.remove(0)));
                }
                Err(_) => {}
            }
        } else if let Some(base) = self.subset_base(expected)
            && let Ok(term) = self.attempt(|this| this.coerce(context, typed.clone(), &base, location))
            && let Some(predicate) = self.machine.components(expected).and_then(|mut binders| {
                binders.push(&self.machine, self.evaluate(context, &term));
                binders.next_type(&self.machine)
            })
        {
            return Ok(Term::new(TermKind::Tuple(vec![term, self.prove(context, &predicate, location)?])));
        }
        self.settle(&[&typed.ty, expected, &value]);
        match self.cast_by_arithmetic(context, &typed, expected, location) {
            Some(term) => Ok(term),
            None => Err(self.mismatch(&context.frames, &typed.ty, expected, location)),
        }
    }

    /// Whether one is a function type that takes other implicit or ghost parameters than the other does.
    fn differs_in_parameters(&self, found: &Value, expected: &Value) -> bool {
        let found = self.machine.resolve(found);
        let found = if found.as_call().is_some() || found.as_variable().is_some() {
            self.machine.whnf_with(&found, Effort::Brief).unwrap_or(found)
        } else {
            found
        };
        let ValueKind::FunctionType(found, _) = found.kind() else { return false };
        let (expected, blocked) = self.machine.whnf_or_blocked(expected);
        let ValueKind::FunctionType(wanted, _) = expected.kind() else {
            return blocked && !self.holes.is_error(&expected) && found.telescope.iter().any(|binder| binder.implicit);
        };
        let shape = |binders: &Binders| {
            binders.telescope.iter().map(|it| (it.implicit, it.mode.is_ghost())).collect::<Vec<_>>()
        };
        let explicit = |binders: &Binders| binders.telescope.iter().filter(|binder| !binder.implicit).count();
        explicit(found) == explicit(wanted)
            && (shape(found) != shape(wanted) || explicit(found) < found.telescope.len())
    }

    /// The function is computed once, outside the closure that calls it.
    fn adapt_function(
        &mut self,
        context: &Context,
        typed: Typed,
        expected: &Value,
        location: Location,
    ) -> Outcome<Term> {
        if self.has_implicit_parameters(expected) && self.unify(context, &typed.ty, expected, location) {
            return Ok(typed.term);
        }
        if !matches!(typed.term.kind(), TermKind::Global(..) | TermKind::Variable(..)) {
            let (inner, variable) = self.define(context, "function".into(), Mode::Runtime, &typed);
            let named = inner.mention(&variable, Origin::NONE).ok_or_else(|| self.fail_quietly())?;
            let body = self.adapt_function(&inner, named, expected, location)?;
            return Ok(Term::new(TermKind::Let {
                name: "function".into(),
                mode: Mode::Runtime,
                value: typed.term,
                body,
            }));
        }
        let expanded = self.eta_expand(context, Head::Term(typed), &[], Some(expected), location)?;
        match self.unify(context, &expanded.ty, expected, location) {
            true => Ok(expanded.term),
            false => Err(self.mismatch(&context.frames, &expanded.ty, expected, location)),
        }
    }

    pub fn truth(&mut self, holds: bool, location: Location) -> Outcome<Term> {
        let data = self.prelude(None, "bool", location)?;
        Ok(Term::new(TermKind::Construct(ConstructorId { data, index: holds.into() }, Vec::new())))
    }

    /// The type `condition == true`.
    pub fn is_true(&mut self, condition: Value, location: Location) -> Outcome<Value> {
        let truth = self.truth(true, location)?;
        Ok(Value::equation(self.prelude_type("bool", location)?, condition, self.evaluate(&Context::default(), &truth)))
    }

    pub fn check_refl(&mut self, context: &Context, expected: &Value, location: Location) -> Outcome<Term> {
        let goal = self.expose(expected, "this proof", location)?;
        let ValueKind::Equation { left, right, .. } = goal.kind() else {
            let ty = self.show(&context.frames, expected);
            return Err(self.error(Kind::Type, location, format!("`refl` proves an equation, but {ty} is expected")));
        };
        match self.unify(context, left, right, location) {
            true => Ok(Term::new(TermKind::Refl)),
            false => {
                let (reported, failed) =
                    (self.errors.len(), self.unequal_sides(&context.frames, left, right, location));
                let is_arithmetic = self.errors.len() > reported
                    && self.attempt(|this| this.check_arith(context, &goal, location)).is_ok();
                if let Some(error) = self.errors.last_mut().filter(|_| is_arithmetic) {
                    error.message += "\nthe equation does hold: write `arith` to prove it";
                }
                Err(failed)
            }
        }
    }

    /// Proves a goal by computation, or else by arithmetic.
    pub fn prove(&mut self, context: &Context, goal: &Value, location: Location) -> Outcome<Term> {
        self.settle(&[goal]);
        match self.machine.briefly(|| self.prove_by_computation(goal)).flatten() {
            Some(proof) => Ok(proof),
            None => self.check_arith(context, goal, location),
        }
    }

    fn prove_by_computation(&self, goal: &Value) -> Option<Term> {
        match self.machine.whnf(goal).kind() {
            ValueKind::Equation { left, right, .. } => {
                self.machine.passively(|| self.machine.equal(left, right)).then(|| Term::new(TermKind::Refl))
            }
            ValueKind::TupleType(binders) => {
                let (mut binders, mut proofs) = (binders.clone(), Vec::new());
                while let Some(part) = binders.next_type(&self.machine) {
                    let proof = self.prove_by_computation(&part)?;
                    binders.push(&self.machine, self.machine.evaluate(&proof, &Frames::default()));
                    proofs.push(proof);
                }
                Some(Term::new(TermKind::Tuple(proofs)))
            }
            _ => None,
        }
    }
}
