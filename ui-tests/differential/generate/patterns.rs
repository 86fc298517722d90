//! Random matches: a few nested and guarded arms, and then enough plain ones to cover every case.

use super::data::{Constructor, Level};
use super::scope::{Descent, Opened, Scope, Variable};
use super::types::{Bindings, Type, tuple};
use super::{Generator, scalars};
use crate::program::shrinkable;

impl Generator {
    pub(super) fn match_expression(&mut self, goal: &Type, scope: &Scope, size: usize) -> String {
        let mut subjects = vec![self.subject(scope, size)];
        if self.chance(25) {
            subjects.push(self.subject(scope, size));
        }
        format!("({})", self.match_on(&subjects, goal, scope, size * 2 / 3, false))
    }

    fn subject(&mut self, scope: &Scope, size: usize) -> Variable {
        let is_worth_matching = |it: &Variable| !matches!(it.ty, Type::Function(..) | Type::Variable(_));
        match self.variable(scope).filter(is_worth_matching) {
            Some(variable) if self.chance(60) => variable,
            _ => {
                let ty = self.inhabited_type(scope);
                Variable { name: self.inferred(&ty, scope, size / 3), ty, descent: Descent::Unrelated }
            }
        }
    }

    /// The cases of the first subject are covered. With `is_body`, each has an arm, and arms like to recurse.
    pub(super) fn match_on(
        &mut self,
        subjects: &[Variable],
        goal: &Type,
        scope: &Scope,
        size: usize,
        is_body: bool,
    ) -> String {
        let row = |patterns: &[String]| if let [only] = patterns { only.clone() } else { tuple(patterns) };
        let mut arms = String::new();
        for _ in 0..self.random.usize(..=if scope.is_copying { 1 } else { 2 }) {
            let mut scope = scope.clone();
            let patterns: Vec<_> = subjects.iter().map(|it| self.pattern(&it.ty, it.descent, 3, &mut scope)).collect();
            let guard = match self.chance(40) {
                true => format!(" if {}", self.inferred(&Type::named("bool"), &scope, 3)),
                false => String::new(),
            };
            let body = self.arm(goal, &scope, size / 2, is_body);
            arms += &shrinkable("", &format!("\n        {}{guard} => {body},", row(&patterns)));
        }
        for (pattern, scope, refinement) in self.cover(&subjects[0], scope, is_body) {
            let mut patterns = vec!["_".to_owned(); subjects.len()];
            patterns[0] = pattern;
            let body = self.arm(&goal.substitute(&refinement), &scope, size / 2, is_body);
            arms += &format!("\n        {} => {body},", row(&patterns));
        }
        format!("match {} {{{arms}\n    }}", row(&subjects.iter().map(|it| it.name.clone()).collect::<Vec<_>>()))
    }

    pub(super) fn arm(&mut self, goal: &Type, scope: &Scope, size: usize, is_body: bool) -> String {
        let simplest = self.expression(goal, scope, 0);
        let favoured = match self.random.u8(..10) {
            _ if is_body && scope.is_copying => self.rebuild(goal, scope, size),
            _ if is_body && !self.held.is_empty() && self.chance(30) => self.join(goal, scope, size),
            0..4 if is_body => self.rebuild(goal, scope, size),
            4..6 if is_body => self.recursive_call(goal, scope, size),
            6..8 if is_body => self.operate_on_recursion(goal, scope, size),
            _ => None,
        };
        favoured.map_or_else(|| self.expression(goal, scope, size), |code| shrinkable(&simplest, &code))
    }

    /// Patterns that leave no value out, each with its arm's scope and what it tells about the index.
    fn cover(&mut self, subject: &Variable, scope: &Scope, is_body: bool) -> Vec<(String, Scope, Bindings)> {
        let Variable { ty, descent, .. } = subject;
        let mut inner = scope.clone();
        match self.data_of(ty).cloned() {
            Some(data) if is_body || self.chance(60) => {
                let case = |constructor: &Constructor| {
                    let lower = (constructor.level == Level::Next).then(|| self.fresh("m"));
                    let refinement = match ty.open_index() {
                        Some(index) if constructor.level != Level::Same => {
                            vec![(index.to_owned(), Type::Index(lower.clone(), lower.is_some().into()))]
                        }
                        _ => Vec::new(),
                    };
                    let ty = ty.substitute(&refinement);
                    let bindings = data.result(constructor).matching(&ty, &data.variables, Vec::new())?;
                    let mut scope = scope.clone();
                    scope.refine(&refinement);
                    let lower = lower.filter(|_| !refinement.is_empty());
                    let pattern = self.open(&ty, (constructor, bindings), lower, *descent, 0, &mut scope);
                    Some((pattern, scope, refinement))
                };
                data.constructors.iter().filter_map(case).collect()
            }
            _ if ty.is("Nat") && (is_body || self.chance(50)) => {
                let less = self.name(ty, descent.of_a_part(), &mut inner);
                vec![("0".into(), scope.clone(), Vec::new()), (format!("{less} + 1"), inner, Vec::new())]
            }
            _ => {
                let pattern = match ty {
                    Type::Tuple(parts) => tuple(
                        &parts.iter().map(|it| self.name(it, descent.of_a_part(), &mut inner)).collect::<Vec<_>>(),
                    ),
                    _ => self.pattern(ty, *descent, 0, &mut inner),
                };
                vec![(pattern, inner, Vec::new())]
            }
        }
    }

    fn name(&mut self, ty: &Type, descent: Descent, scope: &mut Scope) -> String {
        let name = self.fresh("x");
        scope.bind(&name, ty, descent);
        name
    }

    /// At depth zero it cannot fail.
    fn pattern(&mut self, ty: &Type, descent: Descent, depth: usize, scope: &mut Scope) -> String {
        let attempt =
            if depth > 0 && self.chance(25 * depth as u8 + 15) { self.test(ty, descent, depth, scope) } else { None };
        match attempt {
            Some(pattern) if self.chance(10) => format!("{} @ ({pattern})", self.name(ty, descent, scope)),
            Some(pattern) => pattern,
            // A value of an abstract type may be the only one that there is.
            None if ty.variables().is_empty() && descent == Descent::Unrelated && self.chance(15) => "_".into(),
            None => self.name(ty, descent, scope),
        }
    }

    fn test(&mut self, ty: &Type, descent: Descent, depth: usize, scope: &mut Scope) -> Option<String> {
        if let Some(literal) = scalars::literal(ty, &mut self.random).filter(|_| !ty.is("Str") || self.chance(40)) {
            return Some(match self.random.u8(..6) {
                0 => format!("({literal} | {})", scalars::literal(ty, &mut self.random)?),
                1 | 2 if ty.is("Nat") => {
                    let count = scalars::number(&mut self.random).max(1);
                    format!("{} + {count}", self.name(ty, descent.of_a_part(), scope))
                }
                3 if ty.is("Nat") => format!("2..={}", scalars::number(&mut self.random).max(2)),
                _ => literal,
            });
        }
        if let Type::Tuple(parts) = ty {
            let parts = parts.iter().map(|part| self.pattern(part, descent.of_a_part(), depth, scope));
            return Some(tuple(&parts.collect::<Vec<_>>()));
        }
        let (constructor, bindings) = self.random_case(ty).filter(|_| ty.open_index().is_none())?;
        Some(self.open(ty, (&constructor, bindings), None, descent, depth - 1, scope))
    }

    /// The pattern of one constructor. `lower` names the index of its fields.
    fn open(
        &mut self,
        ty: &Type,
        (constructor, mut bindings): (&Constructor, Bindings),
        lower: Option<String>,
        descent: Descent,
        depth: usize,
        scope: &mut Scope,
    ) -> String {
        let hidden = constructor.is_existential.then(|| Type::Variable(self.fresh("Hidden")));
        bindings.extend(hidden.clone().map(|ty| ("X".into(), ty)));
        let (mut patterns, mut fields) = (Vec::new(), Vec::new());
        for (field, ty) in constructor.fields.iter().zip(constructor.types(&bindings)) {
            let pattern =
                if field.is_ghost { "_".into() } else { self.pattern(&ty, descent.of_a_part(), depth, scope) };
            fields.push((ty, scope.variables.last().map(|it| it.name.clone()).filter(|name| *name == pattern)));
            patterns.push(pattern);
        }
        if hidden.is_none() {
            scope.opened.push(Opened { ty: ty.clone(), constructor: constructor.clone(), fields });
        }
        let implicit = hidden.or(lower.map(|name| Type::variable(&name)));
        constructor.write(implicit.as_slice(), &patterns)
    }
}
