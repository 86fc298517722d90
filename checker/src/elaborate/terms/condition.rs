//! Branching on a `bool`: `if`, `&&` and `||`, and the hypothesis that `if h: c` binds.

use super::{Argument, Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::items::Equating;
use crate::kernel::*;
use crate::syntax::{self, BinaryOperator, Expression, ExpressionKind, UnaryOperator};

/// A `bool` expression, with as much of its structure as its reading as a type needs.
struct Condition {
    test: Value,
    reading: Reading,
}

enum Reading {
    IsTrue,
    /// The two sides, their type, and the lemmas that relate its `eq` to the identity type.
    Equal {
        ty: Value,
        sides: [Value; 2],
        sound: GlobalId,
        complete: GlobalId,
    },
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
}

/// The scrutinee of a two-way branch.
pub(in crate::elaborate) struct Test {
    pub term: Term,
    pub erased: bool,
    pub location: Location,
}

/// A match whose constructors have no fields.
fn matching(subject: Subject, scrutinee: Term, bodies: Vec<Term>) -> Match {
    (0..).zip(bodies).fold(Match::on(subject, scrutinee), |cases, (index, body)| cases.with_branch(index, 0, body))
}

impl<'e> Elaborator<'_, 'e> {
    pub fn test(&mut self, context: &Context, condition: &'e Expression) -> Outcome<Test> {
        let (ty, ghost_uses) = (self.prelude_type("bool", condition.location)?, self.ghost_uses);
        let term = self.check_inferable(context, condition, &ty);
        Ok(Test { term, erased: self.ghost_uses != ghost_uses, location: condition.location })
    }

    /// Checks a term whose type the kernel will have to infer.
    fn check_inferable(&mut self, context: &Context, expression: &'e Expression, ty: &Value) -> Term {
        let tail = self.tail.take();
        let term = self.check(context, expression, ty);
        self.tail = tail;
        term
    }

    /// A match on a `bool`. `arm` is asked for each outcome that is possible, under the assumption that it holds.
    pub fn branch_on(
        &mut self,
        context: &Context,
        test: Test,
        arm: &mut dyn FnMut(&mut Self, bool) -> Outcome<Term>,
    ) -> Outcome<Match> {
        let (data, value) = (self.prelude(None, "bool", test.location)?, self.evaluate(context, &test.term));
        self.settle(&[&value]);
        let split = self.machine.split(value, &Value::global(data)).ok_or_else(|| self.fail_quietly())?;
        let mut cases = Match {
            erased: test.erased,
            origin: self.agenda.origin(test.location),
            ..Match::on(split.subject(), test.term)
        };
        for holds in [true, false] {
            let opened = self.machine.open(&split, holds.into(), &[], false, context.depth());
            let Some(learned) = self.machine.learn(&split, &opened, Effort::Brief) else { continue };
            let outer = self.machine.enter(learned);
            let body = arm(self, holds);
            self.machine.enter(outer);
            let body = body.unwrap_or_else(|_| self.mistake(test.location).term);
            cases.branches.insert(0, Branch { constructor: holds.into(), names: Vec::new(), body });
        }
        Ok(cases)
    }

    pub(super) fn short_circuit(
        &mut self,
        context: &Context,
        is_and: bool,
        left: &'e Expression,
        right: &'e Expression,
        location: Location,
    ) -> Outcome<Typed> {
        let (ty, test) = (self.prelude_type("bool", location)?, self.test(context, left)?);
        self.join(context, is_and, test, &mut |this| Ok(this.check(context, right, &ty)))
    }

    /// `test && right` or `test || right`. The right side is checked knowing how the left came out, if it can.
    fn join(
        &mut self,
        context: &Context,
        is_and: bool,
        test: Test,
        right: &mut dyn FnMut(&mut Self) -> Outcome<Term>,
    ) -> Outcome<Typed> {
        let (location, data) = (test.location, self.prelude(None, "bool", test.location)?);
        let cases = self.branch_on(context, test, &mut |this, holds| {
            if holds == is_and { right(this) } else { this.truth(holds, location) }
        })?;
        if cases.branch(is_and.into()).is_none() {
            self.check_dead_code(false, right);
        }
        Ok(Typed { term: Match { result: Some(Term::global(data)), ..cases }.into(), ty: Value::global(data) })
    }

    pub fn check_if(
        &mut self,
        context: &Context,
        hypothesis: Option<&syntax::Name>,
        condition: &'e Expression,
        [then, otherwise]: [&'e Expression; 2],
        expected: &Value,
    ) -> Outcome<Term> {
        let (location, ghost_uses) = (condition.location, self.ghost_uses);
        let (test, reading) = match hypothesis {
            None => (self.test(context, condition)?, None),
            Some(name) => {
                let (term, reading) = self.condition(context, condition)?;
                (Test { term, erased: self.ghost_uses != ghost_uses, location }, Some((name, reading)))
            }
        };
        let value = self.evaluate(context, &test.term);
        let mut arm = |this: &mut Self, holds: bool| {
            let body = if holds { then } else { otherwise };
            let Some((name, condition)) = &reading else { return Ok(this.check(context, body, expected)) };
            let (ty, proof) = match holds {
                true => (this.proposition(context, condition, location)?, this.affirm(context, condition, location)?),
                false => {
                    (this.refutation_type(context, condition, location)?, this.refute(context, condition, location)?)
                }
            };
            let value = Typed { ty: this.evaluate(context, &ty), term: proof.annotated(ty) };
            let (inner, variable) = this.define(context, name.text.clone(), Mode::Ghost, &value);
            let body = this.check(&inner.name(name.text.clone(), variable), body, expected);
            Ok(Term::new(TermKind::Let { name: name.text.clone(), mode: Mode::Ghost, value: value.term, body }))
        };
        let cases = self.branch_on(context, test, &mut arm)?;
        for holds in [true, false].into_iter().filter(|holds| cases.branch((*holds).into()).is_none()) {
            let is_constant = hypothesis.is_none() && self.is_constant(&value);
            self.check_dead_code(is_constant, &mut |this| arm(this, holds));
        }
        Ok(cases.into())
    }

    fn condition(&mut self, context: &Context, expression: &'e Expression) -> Outcome<(Term, Condition)> {
        let location = expression.location;
        let (test, reading) = match &expression.kind {
            ExpressionKind::Unary { operator: UnaryOperator::Not, operand } => {
                let inner = self.condition(context, operand)?;
                return self.negated_condition(context, inner, location);
            }
            ExpressionKind::Binary { operator: BinaryOperator::NotEqual, left, right } => {
                let inner = self.equality_condition(context, left, right, location)?;
                return self.negated_condition(context, inner, location);
            }
            ExpressionKind::Binary { operator: BinaryOperator::Equal, left, right } => {
                return self.equality_condition(context, left, right, location);
            }
            ExpressionKind::Binary { operator: BinaryOperator::And, left, right } => {
                let ghost_uses = self.ghost_uses;
                let ((term, first), mut second) = (self.condition(context, left)?, None);
                let test = Test { term, erased: self.ghost_uses != ghost_uses, location };
                let both = self.join(context, true, test, &mut |this| {
                    let (term, condition) = this.condition(context, right)?;
                    second = Some(condition);
                    Ok(term)
                })?;
                (both.term, Reading::And(first.into(), second.ok_or_else(|| self.fail_quietly())?.into()))
            }
            _ => (self.test(context, expression)?.term, Reading::IsTrue),
        };
        Ok((test.clone(), Condition { test: self.evaluate(context, &test), reading }))
    }

    fn negated_condition(
        &mut self,
        context: &Context,
        (test, inner): (Term, Condition),
        location: Location,
    ) -> Outcome<(Term, Condition)> {
        let ty = self.prelude_type("bool", location)?;
        let test = Term::global(self.find_method(&ty, "not", true, location)?.ok_or_else(|| self.fail_quietly())?)
            .apply(vec![test]);
        Ok((test.clone(), Condition { test: self.evaluate(context, &test), reading: Reading::Not(inner.into()) }))
    }

    fn equality_condition(
        &mut self,
        context: &Context,
        left: &'e Expression,
        right: &'e Expression,
        location: Location,
    ) -> Outcome<(Term, Condition)> {
        let mut operands = self.operands(context, BinaryOperator::Equal, left, right, None)?;
        let ty = self.subset_base(&operands.ty).unwrap_or(operands.ty.clone());
        let mut side = |position: usize| {
            let term = self.argument(context, &operands.arguments[position], &ty, location);
            operands.arguments[position] = Argument::Done(Typed { term: term.clone(), ty: ty.clone() }, location, 0);
            self.evaluate(context, &term)
        };
        let sides = [side(0), side(1)];
        let test = self.apply_operator(context, BinaryOperator::Equal, operands, None, location)?.term;
        let lemmas =
            self.equality(&ty, Equating::Sound, location)?.zip(self.equality(&ty, Equating::Complete, location)?);
        let Some((sound, complete)) = lemmas else {
            let message = format!(
                "a hypothesis from `==` on {} needs the lemmas `eq_sound` and `eq_complete` beside its `eq`",
                self.show(&context.frames, &ty)
            );
            return Err(self.error(Kind::Type, location, message));
        };
        Ok((
            test.clone(),
            Condition { test: self.evaluate(context, &test), reading: Reading::Equal { ty, sides, sound, complete } },
        ))
    }

    /// The condition, read as a type.
    fn proposition(&mut self, context: &Context, condition: &Condition, location: Location) -> Outcome<Term> {
        let ty = match &condition.reading {
            Reading::IsTrue => self.is_true(condition.test.clone(), location)?,
            Reading::Equal { ty, sides: [left, right], .. } => Value::equation(ty.clone(), left.clone(), right.clone()),
            Reading::Not(inner) => return self.refutation_type(context, inner, location),
            Reading::And(first, second) => {
                let left = self.proposition(context, first, location)?;
                let inner = context.bind("_".into(), Mode::Runtime, self.evaluate(context, &left)).0;
                let mut right = self.proposition(&inner, second, location)?;
                // A proof in the right side, such as the bound of an index, may rest on the left side's being true.
                if self.machine.contains(&second.test, &|part| matches!(part.kind(), ValueKind::Refl)) {
                    let cases = matching(
                        Subject::Equation,
                        self.confirm(&inner, first, Term::variable(0), location)?,
                        vec![right],
                    );
                    right = Match { result: Some(Term::universe()), ..cases }.into();
                }
                return Ok(Term::new(TermKind::TupleType(
                    [left, right].map(|ty| Binder::new("_".into(), Mode::Runtime, ty)).into(),
                )));
            }
        };
        self.quote(context, &ty, location)
    }

    fn refutation_type(&mut self, context: &Context, condition: &Condition, location: Location) -> Outcome<Term> {
        let proposition = self.proposition(context, condition, location)?;
        Ok(self.negated_type(proposition, location)?.term)
    }

    /// Calls `eq_sound` or `eq_complete`, which may have implicit parameters.
    pub fn apply_lemma(
        &mut self,
        context: &Context,
        lemma: GlobalId,
        ty: &Value,
        sides: &[Value; 2],
        proof: Term,
        location: Location,
    ) -> Outcome<Typed> {
        let mut explicit = Vec::new();
        for side in sides {
            explicit.push(Argument::Done(
                Typed { term: self.quote(context, side, location)?, ty: ty.clone() },
                location,
                0,
            ));
        }
        // The kernel checks the proof, in a branch that may not have been entered here.
        explicit.push(Argument::Done(Typed { term: proof, ty: self.unknown_type(context, location) }, location, 0));
        let ghost_uses = self.ghost_uses;
        let head = self.global(lemma, location)?;
        self.ghost_uses = ghost_uses;
        self.call(context, head, super::Call { implicit: &[], explicit, expected: None, location })
    }

    /// Proves the proposition, where its test is known to be true.
    fn affirm(&mut self, context: &Context, condition: &Condition, location: Location) -> Outcome<Term> {
        let refl = Term::new(TermKind::Refl);
        match &condition.reading {
            Reading::IsTrue => Ok(refl),
            Reading::Equal { ty, sides, sound, .. } => {
                Ok(self.apply_lemma(context, *sound, ty, sides, refl, location)?.term)
            }
            Reading::Not(inner) => self.refute(context, inner, location),
            Reading::And(first, second) => Ok(Term::new(TermKind::Tuple(vec![
                self.affirm(context, first, location)?,
                self.affirm(context, second, location)?,
            ]))),
        }
    }

    /// Proves the negation, where the test is known to be false: a proof would make it true, which cannot be.
    fn refute(&mut self, context: &Context, condition: &Condition, location: Location) -> Outcome<Term> {
        let proposition = self.proposition(context, condition, location)?;
        let inner = context.bind("_".into(), Mode::Runtime, self.evaluate(context, &proposition)).0;
        let absurd =
            matching(Subject::Equation, self.confirm(&inner, condition, Term::variable(0), location)?, Vec::new());
        Ok(Term::new(TermKind::Lambda([Binder::new("_".into(), Mode::Runtime, proposition)].into(), absurd.into())))
    }

    /// From a proof of the proposition to one that its test is true.
    fn confirm(&mut self, context: &Context, condition: &Condition, proof: Term, location: Location) -> Outcome<Term> {
        let refl = || Term::new(TermKind::Refl);
        let confirmed = match &condition.reading {
            Reading::IsTrue => return Ok(proof),
            Reading::Equal { ty, sides, complete, .. } => {
                return Ok(self.apply_lemma(context, *complete, ty, sides, proof, location)?.term);
            }
            Reading::Not(inner) => {
                let (truth, empty) = (self.prelude(None, "bool", location)?, self.prelude(None, "Empty", location)?);
                let absurd = matching(
                    Subject::Data(empty),
                    proof.apply(vec![self.affirm(context, inner, location)?]),
                    Vec::new(),
                );
                matching(Subject::Data(truth), self.quote(context, &inner.test, location)?, vec![refl(), absurd.into()])
            }
            Reading::And(first, second) => {
                let half = |field| Term::new(TermKind::Project(proof.clone(), field, Origin::NONE));
                let rest = matching(Subject::Equation, self.confirm(context, second, half(1), location)?, vec![refl()]);
                matching(Subject::Equation, self.confirm(context, first, half(0), location)?, vec![rest.into()])
            }
        };
        let goal = self.is_true(condition.test.clone(), location)?;
        Ok(Match { result: Some(self.quote(context, &goal, location)?), ..confirmed }.into())
    }
}
