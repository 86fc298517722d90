//! An arm on its way down the tree: the tests that it has yet to pass, and the names that it has bound.

use crate::diagnostic::Location;
use crate::elaborate::terms::Elaborator;
use crate::kernel::*;
use crate::syntax::{self, Pattern, PatternKind};
use num_bigint::BigUint;

#[derive(Clone)]
pub(super) struct Row<'e> {
    pub goals: Vec<Goal<'e>>,
    pub names: Vec<(&'e syntax::Name, Value)>,
    pub arm: usize,
}

#[derive(Clone)]
pub(super) struct Goal<'e> {
    pub variable: Value,
    pub test: Test<'e>,
    pub location: Location,
    /// A capitalised name that is not a constructor is a variable here, and not a mistake.
    pub lenient: bool,
}

#[derive(Clone)]
pub(super) enum Test<'e> {
    Written(&'e Pattern),
    /// What is left of a list pattern.
    List(&'e [Pattern], Option<&'e Pattern>),
    /// So many successors of a pattern, or of zero.
    Number(BigUint, Option<&'e Pattern>),
}

impl<'e> Row<'e> {
    pub fn new(arm: usize) -> Row<'e> {
        Row { goals: Vec::new(), names: Vec::new(), arm }
    }

    /// Takes out the row's test of a variable, if it has one.
    pub fn take_goal(&mut self, variable: &Value) -> Option<(usize, Goal<'e>)> {
        let position = self.goals.iter().position(|goal| goal.variable.is(variable))?;
        Some((position, self.goals.remove(position)))
    }
}

impl<'e> Goal<'e> {
    pub fn written(variable: &Value, pattern: &'e Pattern, lenient: bool) -> Goal<'e> {
        Goal { variable: variable.clone(), test: Test::Written(pattern), location: pattern.location, lenient }
    }

    pub fn ty(&self) -> Value {
        self.variable.as_variable().map_or_else(|| self.variable.clone(), |variable| variable.ty.clone())
    }

    pub fn alternatives(&self) -> Option<&'e [Pattern]> {
        match self.test {
            Test::Written(Pattern { kind: PatternKind::Or(alternatives), .. }) => Some(alternatives),
            _ => None,
        }
    }
}

impl<'e> Elaborator<'_, 'e> {
    pub(super) fn is_constructor_of(&self, name: &str, ty: &Value) -> bool {
        if name == "refl" {
            return true;
        }
        // A lower-case constructor is rare, so the type is looked at only if the block has one of that name.
        (name.starts_with(char::is_uppercase) || !self.agenda.names.constructors(name, self.namespace).is_empty())
            && self.machine.data_type(ty).is_some_and(|ty| ty.data().constructors.iter().any(|it| *it.name == *name))
    }

    /// Adds goals to a row. Those that only bind a name are settled at once.
    pub(super) fn extend_row(&self, mut row: Row<'e>, goals: impl IntoIterator<Item = Goal<'e>>) -> Row<'e> {
        for goal in goals {
            self.add_goal(&mut row, goal);
        }
        row
    }

    fn add_goal(&self, row: &mut Row<'e>, goal: Goal<'e>) {
        let simpler = |test| Goal { test, ..goal.clone() };
        let pattern = match &goal.test {
            Test::Written(pattern) => *pattern,
            Test::List([], Some(rest)) => return self.add_goal(row, Goal::written(&goal.variable, rest, goal.lenient)),
            Test::Number(count, Some(base)) if count.bits() == 0 => {
                return self.add_goal(row, Goal::written(&goal.variable, base, goal.lenient));
            }
            _ => return row.goals.push(goal),
        };
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Name(name) => {
                let must_be_constructor = !goal.lenient && name.text.starts_with(char::is_uppercase);
                if must_be_constructor || self.is_constructor_of(&name.text, &goal.ty()) {
                    row.goals.push(goal);
                } else {
                    row.names.push((name, goal.variable));
                }
            }
            PatternKind::Alias { name, pattern } => {
                row.names.push((name, goal.variable.clone()));
                self.add_goal(row, simpler(Test::Written(pattern)));
            }
            PatternKind::List { elements, rest } => self.add_goal(row, simpler(Test::List(elements, rest.as_deref()))),
            PatternKind::Offset { base, amount } => {
                self.add_goal(row, simpler(Test::Number(amount.clone(), Some(base))))
            }
            _ => row.goals.push(goal),
        }
    }

    /// Replaces a row's goal by others in the same place, so that tests keep their order from left to right.
    pub(super) fn refine_row(
        &self,
        mut row: Row<'e>,
        position: usize,
        goals: impl IntoIterator<Item = Goal<'e>>,
    ) -> Row<'e> {
        let later = row.goals.split_off(position);
        let mut row = self.extend_row(row, goals);
        row.goals.extend(later);
        row
    }

    /// One row for each alternative that a row offers for the variable.
    pub(super) fn expand_alternatives(&self, mut row: Row<'e>, variable: &Value, rows: &mut Vec<Row<'e>>) {
        let alternatives = row.goals.iter().find(|goal| goal.variable.is(variable)).and_then(Goal::alternatives);
        let Some((alternatives, (position, goal))) = alternatives.and_then(|it| Some((it, row.take_goal(variable)?)))
        else {
            return rows.push(row);
        };
        for alternative in alternatives {
            let row = self.refine_row(row.clone(), position, [Goal::written(variable, alternative, goal.lenient)]);
            self.expand_alternatives(row, variable, rows);
        }
    }
}

/// Whether the pattern takes a tuple of this many components apart without naming the whole.
pub(super) fn is_columns(pattern: &Pattern, count: usize) -> bool {
    match &pattern.kind {
        PatternKind::Wildcard => true,
        PatternKind::Tuple(parts) => parts.gap.is_none() && parts.patterns.len() == count,
        PatternKind::Or(alternatives) => alternatives.iter().all(|alternative| is_columns(alternative, count)),
        _ => false,
    }
}

/// The components of each alternative of such a pattern. A wildcard has none.
pub(super) fn columns(pattern: &Pattern) -> Vec<&[Pattern]> {
    match &pattern.kind {
        PatternKind::Tuple(parts) => vec![&parts.patterns],
        PatternKind::Or(alternatives) => alternatives.iter().flat_map(columns).collect(),
        _ => vec![&[]],
    }
}

/// Every lone name in a pattern, be it a variable or a constructor.
pub(super) fn bound_names<'e>(pattern: &'e Pattern, names: &mut Vec<&'e syntax::Name>) {
    let parts: Vec<&Pattern> = match &pattern.kind {
        PatternKind::Name(name) => return names.push(name),
        PatternKind::Alias { name, pattern } => {
            names.push(name);
            vec![pattern]
        }
        PatternKind::Constructor { implicit, fields, .. } => implicit.iter().chain(&fields.patterns).collect(),
        PatternKind::Struct { implicit, fields, .. } => {
            implicit.iter().chain(fields.iter().map(|(_, field)| field)).collect()
        }
        PatternKind::Tuple(parts) => parts.patterns.iter().collect(),
        PatternKind::List { elements, rest } => elements.iter().chain(rest.as_deref()).collect(),
        PatternKind::Offset { base, .. } => vec![base],
        PatternKind::Or(alternatives) => alternatives.iter().collect(),
        PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::Range { .. } => Vec::new(),
    };
    parts.into_iter().for_each(|part| bound_names(part, names));
}
