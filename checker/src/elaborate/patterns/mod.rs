//! Nested patterns become a tree of one-level matches.
//!
//! The first arm that is still in the running decides what to test next. An arm's body is elaborated at each leaf
//! that reaches it, under everything that the tests on the way there have taught.

mod absurd;
mod case;
mod compare;
mod compile;
mod row;

use super::Outcome;
use super::terms::{Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::kernel::*;
use crate::syntax::{self, Arm, Expression, ExpressionKind, Pattern, PatternKind};
use row::{Goal, Row, bound_names};
use std::rc::Rc;

type ArmBody<'c, 's, 'e> = dyn FnMut(&mut Elaborator<'s, 'e>, &Context, usize) -> Outcome<Term> + 'c;
type Body<'c, 's, 'e> = dyn FnMut(&mut Elaborator<'s, 'e>, &Context) -> Outcome<Term> + 'c;

/// One `match` of the source, while its tree is built.
struct Compilation<'c, 's, 'e> {
    location: Location,
    /// The variables that hold the scrutinees.
    roots: Vec<Value>,
    hypothesis: Option<Name>,
    guards: Vec<Option<&'e Expression>>,
    body: &'c mut ArmBody<'c, 's, 'e>,
    /// The names that each arm bound when it was first reached.
    reached: Vec<Option<Vec<Name>>>,
    /// The matches on the way to the current leaf.
    path: Vec<Step>,
    /// Patterns for the cases that no arm covers.
    missing: Vec<String>,
}

struct Step {
    variable: Value,
    pattern: Value,
    fields: Rc<[Value]>,
}

/// Scrutinees that have been given variables, and the `let`s that did so.
struct Scrutinees {
    context: Context,
    roots: Vec<Value>,
    lets: Vec<(Mode, Term)>,
}

impl Scrutinees {
    fn around(self, body: Term) -> Term {
        let bind = |body, (mode, value)| Term::new(TermKind::Let { name: "scrutinee".into(), mode, value, body });
        self.lets.into_iter().rev().fold(body, bind)
    }
}

impl<'s, 'e> Elaborator<'s, 'e> {
    /// An `if` or a `match`.
    pub fn check_branching(
        &mut self,
        context: &Context,
        expression: &'e Expression,
        expected: &Value,
    ) -> Outcome<Term> {
        self.annotating(context, expected, expression.location, |this| match &expression.kind {
            ExpressionKind::If { hypothesis, condition, then, otherwise } => {
                this.check_if(context, hypothesis.as_ref(), condition, [then, otherwise], expected)
            }
            ExpressionKind::Match { hypothesis, scrutinee, arms } => {
                this.check_match(context, hypothesis.as_ref(), scrutinee, arms, expected)
            }
            _ => Ok(this.check(context, expression, expected)),
        })
    }

    /// Gives the outermost match its type, unless it is in tail position.
    fn annotating(
        &mut self,
        context: &Context,
        expected: &Value,
        location: Location,
        make: impl FnOnce(&mut Self) -> Outcome<Term>,
    ) -> Outcome<Term> {
        let outer = self.tail.replace(expected.clone());
        let term = make(self);
        let is_tail = outer.as_ref().is_some_and(|tail| tail.is(expected));
        self.tail = outer;
        if is_tail { term } else { self.annotate(context, term?, expected, location) }
    }

    fn annotate(&mut self, context: &Context, term: Term, ty: &Value, location: Location) -> Outcome<Term> {
        Ok(match term.kind() {
            TermKind::Match(cases) => {
                let result = Some(self.quote(context, ty, location)?);
                Match { result, ..(**cases).clone() }.into()
            }
            TermKind::Let { name, mode, value, body } => {
                let inner = context.bind(name.clone(), *mode, Value::universe()).0;
                let body = self.annotate(&inner, body.clone(), ty, location)?;
                Term::new(TermKind::Let { name: name.clone(), mode: *mode, value: value.clone(), body })
            }
            _ => term.annotated(self.quote(context, ty, location)?),
        })
    }

    fn add_scrutinee(&mut self, scrutinees: &mut Scrutinees, typed: Typed, is_erased: bool) {
        let value = self.evaluate(&scrutinees.context, &typed.term);
        self.settle(&[&value, &typed.ty]);
        let is_ghost = |variable: &Variable| variable.mode.is_ghost() || !is_erased;
        if matches!(typed.term.kind(), TermKind::Variable(..)) && value.as_variable().is_some_and(is_ghost) {
            return scrutinees.roots.push(value);
        }
        let mode = if is_erased { Mode::Ghost } else { Mode::Runtime };
        let (context, variable) = self.define(&scrutinees.context, "".into(), mode, &typed);
        scrutinees.context = context;
        scrutinees.roots.push(variable);
        scrutinees.lets.push((mode, typed.term));
    }

    fn check_match(
        &mut self,
        context: &Context,
        hypothesis: Option<&syntax::Name>,
        scrutinee: &'e Expression,
        arms: &'e [Arm],
        expected: &Value,
    ) -> Outcome<Term> {
        // A tuple that is written only to be matched is never built.
        let parts = match &scrutinee.kind {
            ExpressionKind::Tuple(parts)
                if hypothesis.is_none() && arms.iter().all(|arm| row::is_columns(&arm.pattern, parts.len())) =>
            {
                Some(parts)
            }
            _ => None,
        };
        let mut scrutinees = Scrutinees { context: context.clone(), roots: Vec::new(), lets: Vec::new() };
        for part in parts.map_or(std::slice::from_ref(scrutinee), Vec::as_slice) {
            let ghost_uses = self.ghost_uses;
            let typed = if arms.is_empty() && part.as_name().is_some_and(|name| *name.text == *"arith") {
                let ty = self.prelude_type("Empty", part.location)?;
                Typed { term: self.check(&scrutinees.context, part, &ty), ty }
            } else {
                self.infer(&scrutinees.context, part)
            };
            let is_erased = std::mem::replace(&mut self.ghost_uses, ghost_uses) != ghost_uses;
            self.add_scrutinee(&mut scrutinees, typed, is_erased);
        }
        let mut rows = Vec::new();
        for (arm, Arm { pattern, .. }) in arms.iter().enumerate() {
            let alternatives =
                if parts.is_some() { row::columns(pattern) } else { vec![std::slice::from_ref(pattern)] };
            for patterns in alternatives {
                let goals =
                    scrutinees.roots.iter().zip(patterns).map(|(root, pattern)| Goal::written(root, pattern, false));
                rows.push(self.extend_row(Row::new(arm), goals));
            }
        }
        let mut body = |this: &mut Self, inner: &Context, arm: usize| Ok(this.check(inner, &arms[arm].body, expected));
        let guards = arms.iter().map(|arm| arm.guard.as_ref()).collect();
        let mut compilation = Compilation::new(&scrutinees.roots, guards, scrutinee.location, &mut body);
        compilation.hypothesis = hypothesis.map(|name| name.text.clone());
        let term = self.compile_all(&mut compilation, &scrutinees.context, rows);
        let is_constant = hypothesis.is_none() && scrutinees.roots.iter().all(|root| self.is_constant(root));
        for (arm, _) in arms.iter().zip(&compilation.reached).filter(|(_, reached)| reached.is_none()) {
            self.check_dead_arm(context, hypothesis, arm, expected, is_constant);
        }
        Ok(scrutinees.around(term?))
    }

    /// `let pattern = value; body`.
    pub fn destructure(
        &mut self,
        context: &Context,
        value: Typed,
        is_erased: bool,
        pattern: &'e Pattern,
        expected: &Value,
        body: &mut Body<'_, 's, 'e>,
    ) -> Outcome<Term> {
        let mut scrutinees = Scrutinees { context: context.clone(), roots: Vec::new(), lets: Vec::new() };
        self.add_scrutinee(&mut scrutinees, value, is_erased);
        let bindings = [(scrutinees.roots[0].clone(), pattern)];
        let term = self.bind_patterns(&scrutinees.context, &bindings, expected, pattern.location, body)?;
        Ok(scrutinees.around(term))
    }

    /// Matches variables against patterns that must not fail. Here a capitalised name may be a variable.
    pub fn bind_patterns(
        &mut self,
        context: &Context,
        bindings: &[(Value, &'e Pattern)],
        expected: &Value,
        location: Location,
        body: &mut Body<'_, 's, 'e>,
    ) -> Outcome<Term> {
        let row =
            self.extend_row(Row::new(0), bindings.iter().map(|(value, pattern)| Goal::written(value, pattern, true)));
        let (roots, has_tests): (Vec<Value>, _) =
            (bindings.iter().map(|(value, _)| value.clone()).collect(), !row.goals.is_empty());
        let mut body = |this: &mut Self, inner: &Context, _| body(this, inner);
        let mut compilation = Compilation::new(&roots, vec![None], location, &mut body);
        let compile = |this: &mut Self| this.compile_all(&mut compilation, context, vec![row]);
        if has_tests { self.annotating(context, expected, location, compile) } else { compile(self) }
    }

    /// The name that a pattern binds, if that is all it does.
    pub fn irrefutable_name(&self, pattern: &Pattern, ty: &Value) -> Option<Name> {
        match &pattern.kind {
            PatternKind::Wildcard => Some("_".into()),
            PatternKind::Name(name) if !self.is_constructor_of(&name.text, ty) => Some(name.text.clone()),
            _ => None,
        }
    }

    /// Whether a value is known without any help from the enclosing branches, as a literal is.
    pub fn is_constant(&self, value: &Value) -> bool {
        self.machine.assuming(Rc::default(), || self.machine.whnf_with(value, Effort::Brief)).is_some_and(|normal| {
            match normal.kind() {
                ValueKind::Construct(..) => self.machine.fields(&normal).is_some_and(<[Value]>::is_empty),
                ValueKind::Numeral { base, .. } => base.is_none(),
                _ => false,
            }
        })
    }

    /// Code that can never run is left out, but its mistakes are still reported. Its types may rest on the very
    /// contradiction that makes it dead, so they count only if `strictly`.
    pub fn check_dead_code(&mut self, strictly: bool, code: &mut dyn FnMut(&mut Self) -> Outcome<Term>) {
        let (ghost_uses, ignores_mismatches) = (self.ghost_uses, self.ignores_mismatches);
        self.ignores_mismatches |= !strictly;
        let found = self.attempt(|this| code(this).and(Err::<(), _>(super::Failed))).err().unwrap_or_default();
        (self.ghost_uses, self.ignores_mismatches) = (ghost_uses, ignores_mismatches);
        for mistake in found {
            if matches!(mistake.kind, Kind::Scope | Kind::Hole) || strictly && mistake.kind == Kind::Type {
                self.report(mistake);
            }
        }
    }

    fn check_dead_arm(
        &mut self,
        context: &Context,
        hypothesis: Option<&syntax::Name>,
        arm: &'e Arm,
        expected: &Value,
        strictly: bool,
    ) {
        self.check_dead_code(strictly, &mut |this| {
            let (mut inner, mut names) = (context.clone(), Vec::from_iter(hypothesis));
            bound_names(&arm.pattern, &mut names);
            for name in names {
                let is_constructor = !this.agenda.names.constructors(&name.text, this.namespace).is_empty();
                if !is_constructor && *name.text != *"refl" {
                    inner = inner.name(name.text.clone(), this.mistake(name.location).ty);
                }
            }
            arm.guard.iter().for_each(|guard| this.skim(&inner, guard));
            Ok(this.check_now(&inner, &arm.body, expected))
        });
    }
}

impl<'c, 's, 'e> Compilation<'c, 's, 'e> {
    fn new(
        roots: &[Value],
        guards: Vec<Option<&'e Expression>>,
        location: Location,
        body: &'c mut ArmBody<'c, 's, 'e>,
    ) -> Compilation<'c, 's, 'e> {
        Compilation {
            location,
            roots: roots.to_vec(),
            hypothesis: None,
            reached: vec![None; guards.len()],
            guards,
            body,
            path: Vec::new(),
            missing: Vec::new(),
        }
    }
}
