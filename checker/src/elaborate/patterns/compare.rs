//! Patterns that are comparisons and not constructors: words, characters, text, ranges and large numbers.

use super::row::{Goal, Row, Test};
use super::{Compilation, Step};
use crate::diagnostic::Location;
use crate::elaborate::Outcome;
use crate::elaborate::items::Equating;
use crate::elaborate::terms::{self, Argument, Call, Context, Elaborator, SMALL_NUMBER, Typed};
use crate::kernel::*;
use crate::syntax::{Integer, Literal, Pattern, PatternKind};
use num_bigint::{BigInt, BigUint};
use std::rc::Rc;

/// A literal of the user's own type of numbers is matched one successor at a time, up to this size.
const LONGEST_CHAIN: u32 = 256;

/// Each failed comparison is assumed in all that follows, so a long run of them is slow to check.
const MOST_IN_A_ROW: usize = 24;

fn number(magnitude: &BigUint) -> Literal {
    Literal::Integer(Integer { negative: false, magnitude: magnitude.clone(), suffix: None })
}

/// Without a body, the equation is impossible.
fn on_refl(proof: Term, body: Option<Term>) -> Term {
    body.into_iter()
        .fold(Match::on(Subject::Equation, proof).erased(), |cases, body| cases.with_branch(0, 0, body))
        .into()
}

/// The number or character that a row compares the variable with.
fn literal_of<'e>(row: &Row<'e>, variable: &Value) -> Option<&'e Literal> {
    match row.goals.iter().find(|goal| goal.variable.is(variable))?.test {
        Test::Written(Pattern {
            kind: PatternKind::Literal(literal @ (Literal::Integer(_) | Literal::Char(_))),
            ..
        }) => Some(literal),
        _ => None,
    }
}

fn ordinal(literal: &Literal) -> BigInt {
    match literal {
        Literal::Integer(Integer { negative: true, magnitude, .. }) => -BigInt::from(magnitude.clone()),
        Literal::Integer(integer) => integer.magnitude.clone().into(),
        Literal::Char(character) => u32::from(*character).into(),
        _ => BigInt::ZERO,
    }
}

/// The middle literal, if there are too many to try one after another.
fn pivot<'e>(variable: &Value, rows: &[Row<'e>]) -> Option<&'e Literal> {
    let mut literals: Vec<&Literal> = rows.iter().filter_map(|row| literal_of(row, variable)).collect();
    literals.sort_by_cached_key(|literal| ordinal(literal));
    literals.dedup_by_key(|literal| ordinal(literal));
    (literals.len() > MOST_IN_A_ROW).then(|| literals[literals.len() / 2])
}

/// The rows for each outcome of a comparison.
struct Outcomes<'e> {
    /// The first row, without its goal, and where that was.
    passed: (Row<'e>, usize),
    others: Vec<Row<'e>>,
}

impl<'s, 'e> Elaborator<'s, 'e> {
    pub(super) fn is_comparison(&self, goal: &Goal, split: &Split) -> bool {
        let Some(ty) = &split.data else { return false };
        let is_large = |count: &BigUint, names: &[&str]| {
            *count > SMALL_NUMBER.into() && names.iter().any(|name| self.is_prelude_type(ty, name))
        };
        match &goal.test {
            Test::Number(count, Some(_)) => is_large(count, &["Nat"]),
            Test::Written(pattern) => match &pattern.kind {
                PatternKind::Literal(Literal::Integer(integer)) => {
                    let is_huge = integer.magnitude > LONGEST_CHAIN.into() && ty.data().successor.is_some();
                    self.word(ty).is_some() || is_huge || is_large(&integer.magnitude, &["Nat", "Fin"])
                }
                PatternKind::Literal(Literal::Bool(_)) => false,
                PatternKind::Literal(_) | PatternKind::Range { .. } => true,
                _ => false,
            },
            _ => false,
        }
    }

    pub(super) fn compare(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal<'e>,
        mut rows: Vec<Row<'e>>,
    ) -> Outcome<Term> {
        let is_ordered = self.machine.data_type(&goal.ty()).is_some_and(|ty| self.agenda.names.is_prelude(ty.id));
        if let Some(pivot) = pivot(&goal.variable, &rows).filter(|_| is_ordered) {
            return self.halve(compilation, context, goal, pivot, &rows);
        }
        let mut first = rows.remove(0);
        let position = first.take_goal(&goal.variable).map_or(0, |(position, _)| position);
        let outcomes = Outcomes { passed: (first, position), others: rows };
        match &goal.test {
            Test::Number(count, Some(base)) => self.at_least(
                compilation,
                context,
                goal,
                count,
                Goal::written(&goal.variable, base, goal.lenient),
                &outcomes,
            ),
            Test::Written(pattern) => match &pattern.kind {
                PatternKind::Literal(literal) => self.equal_to(compilation, context, goal, literal, &outcomes),
                PatternKind::Range { low, high, inclusive } => {
                    let upper = if *inclusive { "le" } else { "lt" };
                    let bounds =
                        low.iter().map(|low| ("le", low, false)).chain(high.iter().map(|high| (upper, high, true)));
                    self.within(compilation, context, goal, &bounds.collect::<Vec<_>>(), &outcomes)
                }
                _ => Err(self.fail_quietly()),
            },
            _ => Err(self.fail_quietly()),
        }
    }

    /// Compares with the middle one of many literals, and leaves on each side only the rows that can match there.
    fn halve(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal,
        pivot: &Literal,
        rows: &[Row<'e>],
    ) -> Outcome<Term> {
        let (sides, middle) = (self.sides(context, goal, pivot)?, ordinal(pivot));
        let test = self.comparison(context, goal, "lt", sides)?;
        let cases = self.branch_on(context, test, &mut |this, is_below| {
            let can_match =
                |row: &&Row| literal_of(row, &goal.variable).is_none_or(|it| (ordinal(it) < middle) == is_below);
            this.compile(compilation, context, rows.iter().filter(can_match).cloned().collect())
        })?;
        Ok(cases.into())
    }

    fn comparison(&mut self, context: &Context, goal: &Goal, name: &str, sides: [Typed; 2]) -> Outcome<terms::Test> {
        let erased = goal.variable.as_variable().is_some_and(|variable| variable.mode.is_ghost());
        Ok(terms::Test {
            term: self.operate(context, name, sides, goal.location)?.term,
            erased,
            location: goal.location,
        })
    }

    /// A user's own `eq` may mean anything, so a pattern does not go by it.
    fn exact_equality(&mut self, ty: &Value, equating: Equating, location: Location) -> Outcome<Option<GlobalId>> {
        match self.machine.data_type(ty).is_some_and(|ty| self.agenda.names.is_prelude(ty.id)) {
            true => self.equality(ty, equating, location),
            false => Ok(self.derived_equality(ty, equating, location)),
        }
    }

    /// The variable and a literal of its type.
    fn sides(&mut self, context: &Context, goal: &Goal, literal: &Literal) -> Outcome<[Typed; 2]> {
        let (ty, location) = (goal.ty(), goal.location);
        let variable =
            context.mention(&goal.variable, self.agenda.origin(location)).ok_or_else(|| self.fail_quietly())?;
        let literal = self.elaborate_literal(context, literal, Some(&ty), location)?;
        Ok([variable, Typed { term: self.coerce(context, literal, &ty, location)?, ty }])
    }

    fn operate(&mut self, context: &Context, name: &str, sides: [Typed; 2], location: Location) -> Outcome<Typed> {
        let found = match name {
            "eq" => self.exact_equality(&sides[0].ty, Equating::Test, location)?,
            _ => self.find_method(&sides[0].ty, name, true, location)?,
        };
        let Some(function) = found else {
            return Err(self.wrong_pattern(context, &sides[0].ty, location));
        };
        let (head, explicit) =
            (self.global(function, location)?, sides.map(|side| Argument::Done(side, location, 0)).into());
        self.call(context, head, Call { implicit: &[], explicit, expected: None, location })
    }

    /// Branches on `name(sides)`. Where it does not hold, the first row is out of the running.
    fn test_sides(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal,
        (name, sides): (&str, [Typed; 2]),
        outcomes: &Outcomes<'e>,
        passed: &mut dyn FnMut(&mut Self, &mut Compilation<'_, 's, 'e>) -> Outcome<Term>,
    ) -> Outcome<Term> {
        let test = self.comparison(context, goal, name, sides)?;
        let cases = self.branch_on(context, test, &mut |this, holds| match holds {
            true => passed(this, compilation),
            false => this.compile(compilation, context, outcomes.others.clone()),
        })?;
        Ok(cases.into())
    }

    fn go_on(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        outcomes: &Outcomes<'e>,
        further: Option<Goal<'e>>,
    ) -> Outcome<Term> {
        let first = self.refine_row(outcomes.passed.0.clone(), outcomes.passed.1, further);
        // Nothing gets past a row that has no more to ask.
        let is_certain = first.goals.is_empty() && compilation.guards[first.arm].is_none();
        let others = if is_certain { &[] } else { &outcomes.others[..] };
        self.compile(compilation, context, [first].into_iter().chain(others.iter().cloned()).collect())
    }

    /// Goes on knowing that the variable equals `pattern`, by matching on the proof of that.
    fn go_on_knowing(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        (proof, step): (Term, Step),
        go_on: impl FnOnce(&mut Self, &mut Compilation<'_, 's, 'e>) -> Outcome<Term>,
    ) -> Outcome<Term> {
        let Some(learned) = self
            .machine
            .assume(&[Equality { left: step.variable.clone(), right: step.pattern.clone() }], Effort::Brief)
        else {
            return Ok(on_refl(proof, None));
        };
        let outer = self.machine.enter(learned);
        compilation.path.push(step);
        let body = go_on(self, compilation);
        compilation.path.pop();
        self.machine.enter(outer);
        Ok(on_refl(proof, Some(body?)))
    }

    fn equal_to(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal<'e>,
        literal: &Literal,
        outcomes: &Outcomes<'e>,
    ) -> Outcome<Term> {
        let (ty, location, sides) = (goal.ty(), goal.location, self.sides(context, goal, literal)?);
        let values = [goal.variable.clone(), self.evaluate(context, &sides[1].term)];
        let lemma = self.exact_equality(&ty, Equating::Sound, location)?;
        self.test_sides(compilation, context, goal, ("eq", sides), outcomes, &mut |this, compilation| {
            let Some(lemma) = lemma else { return this.go_on(compilation, context, outcomes, None) };
            let proof = this.apply_lemma(context, lemma, &ty, &values, Term::new(TermKind::Refl), location)?.term;
            let step = Step { variable: values[0].clone(), pattern: values[1].clone(), fields: Rc::new([]) };
            this.go_on_knowing(compilation, (proof, step), |this, compilation| {
                this.go_on(compilation, context, outcomes, None)
            })
        })
    }

    /// Each bound is a comparison, its literal, and whether the literal is on the right.
    fn within(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal<'e>,
        bounds: &[(&str, &Literal, bool)],
        outcomes: &Outcomes<'e>,
    ) -> Outcome<Term> {
        let Some(((name, literal, is_upper), rest)) = bounds.split_first() else {
            return self.go_on(compilation, context, outcomes, None);
        };
        let mut sides = self.sides(context, goal, literal)?;
        if !is_upper {
            sides.reverse();
        }
        self.test_sides(compilation, context, goal, (name, sides), outcomes, &mut |this, compilation| {
            this.within(compilation, context, goal, rest, outcomes)
        })
    }

    /// `base + count`: if the number is at least `count`, then `base` is matched against what is left.
    fn at_least(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        goal: &Goal<'e>,
        count: &BigUint,
        base: Goal<'e>,
        outcomes: &Outcomes<'e>,
    ) -> Outcome<Term> {
        let (location, [variable, bound]) = (goal.location, self.sides(context, goal, &number(count))?);
        let erased = goal.variable.as_variable().is_some_and(|variable| variable.mode.is_ghost());
        let (data, split_off) =
            (self.prelude(None, "Nat", location)?, self.prelude(Some("nat"), "split_off", location)?);
        let scrutinee =
            Term::global(split_off).apply(vec![variable.term.clone(), bound.term.clone(), Term::new(TermKind::Refl)]);
        self.test_sides(compilation, context, goal, ("le", [bound, variable]), outcomes, &mut |this, compilation| {
            // `split_off` gives what is left, with a proof that the number is that much more than `count`.
            let value = this.evaluate(context, &scrutinee);
            let split = this
                .machine
                .type_of(&value)
                .and_then(|ty| this.machine.split(value, &ty))
                .ok_or_else(|| this.fail_quietly())?;
            let names: Vec<Name> =
                vec![super::compile::suggested_name(&base.test).unwrap_or_else(|| "rest".into()), "_".into()];
            let opened = this.machine.open(&split, 0, &names, erased, context.depth());
            let (inner, rest) = (context.extend(opened.fields.clone()), opened.fields[0].clone());
            let pattern = Value::numeral(data, count.clone(), Some(rest.clone()));
            let step = Step { variable: goal.variable.clone(), pattern, fields: opened.fields };
            let further = Goal { variable: rest, ..base.clone() };
            let body = this.go_on_knowing(compilation, (Term::variable(0), step), |this, compilation| {
                this.go_on(compilation, &inner, outcomes, Some(further))
            })?;
            let branches = vec![Branch { constructor: 0, names, body }];
            Ok(Match { erased, branches, ..Match::on(Subject::Tuple, scrutinee.clone()) }.into())
        })
    }
}
