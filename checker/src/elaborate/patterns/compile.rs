//! The tree itself: choosing the next test, sorting the rows among its outcomes, and the leaves.

use super::case::Case;
use super::row::{Goal, Row, Test};
use super::{Compilation, Step};
use crate::diagnostic::Kind;
use crate::elaborate::terms::{Context, Elaborator, Typed};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::syntax::{Pattern, PatternKind};

/// When more constructors than this go to the same arms, one default branch is tried for all of them first.
const FEW_CONSTRUCTORS: usize = 3;
/// What a node of the tree costs, so that the step limit also bounds a tree that explodes.
const STEPS_PER_NODE: u64 = 30;
const MOST_MISSING_SHOWN: usize = 6;

/// A row, and what it asks of the variable being matched.
type Sorted<'e> = (Row<'e>, Option<(usize, bool, Case<'e>)>);

impl<'s, 'e> Elaborator<'s, 'e> {
    pub(super) fn compile_all(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        rows: Vec<Row<'e>>,
    ) -> Outcome<Term> {
        let term = self.compile(compilation, context, rows);
        let missing = &compilation.missing;
        if missing.is_empty() {
            return term;
        }
        let arms: String =
            missing.iter().take(MOST_MISSING_SHOWN).map(|pattern| format!("\n    {pattern} => ..,")).collect();
        let more = missing.len().saturating_sub(MOST_MISSING_SHOWN);
        let more = if more > 0 { format!("\nand {more} more") } else { String::new() };
        Err(self.error(
            Kind::Coverage,
            compilation.location,
            format!("not every case is covered; these are missing:{arms}{more}"),
        ))
    }

    pub(super) fn compile(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        rows: Vec<Row<'e>>,
    ) -> Outcome<Term> {
        if !self.machine.spend(STEPS_PER_NODE + rows.len() as u64) {
            return Err(self.fail_quietly());
        }
        let Some(first) = rows.first() else { return self.no_arm(compilation, context) };
        if first.goals.is_empty() {
            return self.leaf(compilation, context, rows);
        }
        let (goal, split) = self.choose_goal(context, first)?;
        let mut expanded = Vec::with_capacity(rows.len());
        for row in rows {
            self.expand_alternatives(row, &goal.variable, &mut expanded);
        }
        if goal.alternatives().is_some() {
            self.compile(compilation, context, expanded)
        } else if self.is_comparison(&goal, &split) {
            self.compare(compilation, context, &goal, expanded)
        } else {
            self.split_rows(compilation, context, &split, expanded)
        }
    }

    /// The leftmost test that can be made. Erased data comes last, since the others may leave it only one case.
    fn choose_goal(&mut self, context: &Context, row: &Row<'e>) -> Outcome<(Goal<'e>, Split)> {
        let is_ghost = |goal: &&Goal| goal.variable.as_variable().is_some_and(|variable| variable.mode.is_ghost());
        let is_proof = |goal: &&Goal| matches!(self.machine.whnf(&goal.ty()).kind(), ValueKind::Equation { .. });
        let mut goals: Vec<&Goal> = row.goals.iter().collect();
        goals.sort_by_key(|goal| is_ghost(goal) && !is_proof(goal));
        for goal in &goals {
            if let Some(split) = self.machine.split(goal.variable.clone(), &goal.ty()) {
                return Ok(((*goal).clone(), split));
            }
        }
        let goal = goals[0];
        let ty = self.expose(&goal.ty(), "the value that this pattern takes apart", goal.location)?;
        if let Some(split) = self.machine.split(goal.variable.clone(), &ty) {
            return Ok((goal.clone(), split));
        }
        match goal.test {
            Test::Written(Pattern { kind: PatternKind::Name(name), .. })
                if *name.text != *"refl" && self.agenda.names.constructors(&name.text, self.namespace).is_empty() =>
            {
                let message =
                    format!("`{}` is not a constructor; a variable's name starts with a lower-case letter", name.text);
                Err(self.error(Kind::Scope, name.location, message))
            }
            _ => Err(self.wrong_pattern(context, &ty, goal.location)),
        }
    }

    fn split_rows(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        split: &Split,
        rows: Vec<Row<'e>>,
    ) -> Outcome<Term> {
        let (mut sorted, mut mentioned, mut has_failed): (Vec<Sorted>, _, _) =
            (Vec::new(), vec![false; split.constructors()], false);
        for mut row in rows {
            let Some((position, goal)) = row.take_goal(&split.scrutinee) else {
                sorted.push((row, None));
                continue;
            };
            // A comparison further down waits until it is first in line.
            if self.is_comparison(&goal, split) {
                row.goals.insert(position, goal);
                sorted.push((row, None));
            } else if let Ok(case) = self.case(context, split, &goal) {
                mentioned[case.constructor] = true;
                sorted.push((row, Some((position, goal.lenient, case))));
            } else {
                has_failed = true;
            }
        }
        if has_failed {
            return Err(Failed);
        }
        let mut cases = self.empty_match(context, split, compilation)?;
        if mentioned.iter().filter(|mentioned| !**mentioned).count() > FEW_CONSTRUCTORS && !cases.erased {
            cases.default = self.try_default(compilation, context, &sorted);
        }
        for constructor in
            (0..split.constructors()).filter(|constructor| mentioned[*constructor] || cases.default.is_none())
        {
            let relevant: Vec<&Sorted> = sorted
                .iter()
                .filter(|(_, asked)| asked.as_ref().is_none_or(|it| it.2.constructor == constructor))
                .collect();
            let branch = self.branch(compilation, context, split, constructor, cases.erased, &relevant);
            cases.branches.extend(branch);
        }
        self.ghost_uses += u32::from(cases.erased && cases.branches.len() > 1);
        Ok(cases.into())
    }

    /// A match on the split's variable, with no branch yet.
    pub(super) fn empty_match(
        &mut self,
        context: &Context,
        split: &Split,
        compilation: &Compilation,
    ) -> Outcome<Match> {
        let origin = self.agenda.origin(compilation.location);
        let scrutinee = context.mention(&split.scrutinee, origin).ok_or_else(|| self.fail_quietly())?.term;
        let erased = split.scrutinee.as_variable().is_some_and(|variable| variable.mode.is_ghost());
        Ok(Match { erased, origin, ..Match::on(split.subject(), scrutinee) })
    }

    /// The arms that do not look at the variable, checked once without knowing which constructor it is.
    fn try_default(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        sorted: &[Sorted<'e>],
    ) -> Option<Term> {
        let rows: Vec<Row> = sorted.iter().filter(|(_, asked)| asked.is_none()).map(|(row, _)| row.clone()).collect();
        let missing = compilation.missing.len();
        let default = (!rows.is_empty()).then(|| {
            self.attempt(|this| {
                this.compile(compilation, context, rows)
                    .ok()
                    .filter(|_| compilation.missing.len() == missing)
                    .ok_or(Failed)
            })
        });
        compilation.missing.truncate(missing);
        default?.ok()
    }

    /// `None` if the constructor is impossible.
    fn branch(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        split: &Split,
        constructor: usize,
        erased: bool,
        rows: &[&Sorted<'e>],
    ) -> Option<Branch> {
        let declared = split.fields(constructor).telescope;
        let mut names: Vec<Name> = declared.iter().map(|field| context.unused_name(&field.name)).collect();
        for field in rows.iter().rev().filter_map(|(_, asked)| asked.as_ref()).flat_map(|asked| &asked.2.fields) {
            if let Some(name) = suggested_name(&field.test) {
                names[field.position] = name;
            }
        }
        let opened = self.machine.open(split, constructor, &names, erased, context.depth());
        let effort = if rows.is_empty() { Effort::Full } else { Effort::Brief };
        let outer = self.machine.enter(self.machine.learn(split, &opened, effort)?);
        let specialise = |(row, asked): &&Sorted<'e>| match asked {
            None => row.clone(),
            Some((position, lenient, case)) => self.refine_row(
                row.clone(),
                *position,
                case.fields.iter().map(|field| Goal {
                    variable: opened.fields[field.position].clone(),
                    test: field.test.clone(),
                    location: field.location,
                    lenient: *lenient || field.is_implicit,
                }),
            ),
        };
        let rows = rows.iter().map(specialise).collect();
        compilation.path.push(Step {
            variable: split.scrutinee.clone(),
            pattern: opened.pattern,
            fields: opened.fields.clone(),
        });
        let body = self.compile(compilation, &context.extend(opened.fields), rows);
        compilation.path.pop();
        self.machine.enter(outer);
        Some(Branch { constructor, names, body: body.unwrap_or_else(|_| self.mistake(compilation.location).term) })
    }

    fn leaf(
        &mut self,
        compilation: &mut Compilation<'_, 's, 'e>,
        context: &Context,
        mut rows: Vec<Row<'e>>,
    ) -> Outcome<Term> {
        let row = rows.remove(0);
        self.check_names(compilation, &row)?;
        let inner =
            row.names.iter().fold(context.clone(), |inner, (name, value)| inner.name(name.text.clone(), value.clone()));
        let Some(guard) = compilation.guards[row.arm] else { return self.arm_body(compilation, &inner, row.arm) };
        let test = self.test(&inner, guard)?;
        let cases = self.branch_on(&inner, test, &mut |this, holds| match holds {
            true => this.arm_body(compilation, &inner, row.arm),
            false => this.compile(compilation, context, std::mem::take(&mut rows)),
        })?;
        Ok(cases.into())
    }

    /// A pattern binds each name once, and all its alternatives bind the same names.
    fn check_names(&mut self, compilation: &mut Compilation, row: &Row) -> Outcome<()> {
        let mut names: Vec<Name> = Vec::new();
        let earlier =
            compilation.reached[row.arm].replace(row.names.iter().map(|(name, _)| name.text.clone()).collect());
        for (name, _) in &row.names {
            if names.contains(&name.text) {
                return Err(self.error(
                    Kind::Scope,
                    name.location,
                    format!("`{}` is bound more than once in this pattern", name.text),
                ));
            }
            names.push(name.text.clone());
        }
        let Some(earlier) = earlier else { return Ok(()) };
        match names.iter().chain(&earlier).find(|name| !names.contains(name) || !earlier.contains(name)) {
            Some(name) => Err(self.error(
                Kind::Scope,
                compilation.location,
                format!("`{name}` is not bound in every alternative of its pattern"),
            )),
            None => Ok(()),
        }
    }

    fn arm_body(&mut self, compilation: &mut Compilation<'_, 's, 'e>, context: &Context, arm: usize) -> Outcome<Term> {
        let (Some(name), [root]) = (compilation.hypothesis.clone(), &compilation.roots[..]) else {
            return (compilation.body)(self, context, arm);
        };
        let variable = root.as_variable().ok_or_else(|| self.fail_quietly())?;
        let scrutinee =
            variable.definition.clone().filter(|_| variable.name.is_empty()).unwrap_or_else(|| root.clone());
        let ty = Value::equation(variable.ty.clone(), scrutinee, compilation.shape(root));
        let proof =
            Typed { term: Term::new(TermKind::Refl).annotated(self.quote(context, &ty, compilation.location)?), ty };
        let (inner, hypothesis) = self.define(context, name.clone(), Mode::Ghost, &proof);
        let body = (compilation.body)(self, &inner.name(name.clone(), hypothesis), arm)?;
        Ok(Term::new(TermKind::Let { name, mode: Mode::Ghost, value: proof.term, body }))
    }
}

pub(super) fn suggested_name(test: &Test) -> Option<Name> {
    let pattern = match test {
        Test::Written(pattern) | Test::List([], Some(pattern)) => pattern,
        Test::Number(count, Some(pattern)) if count.bits() == 0 => pattern,
        _ => return None,
    };
    match &pattern.kind {
        PatternKind::Name(name) | PatternKind::Alias { name, .. }
            if !name.text.starts_with(char::is_uppercase) && *name.text != *"refl" =>
        {
            Some(name.text.clone())
        }
        _ => None,
    }
}

impl Compilation<'_, '_, '_> {
    /// A variable with what the matches so far have revealed of it.
    pub(super) fn shape(&self, variable: &Value) -> Value {
        let Some(step) = self.path.iter().find(|step| step.variable.is(variable)) else { return variable.clone() };
        let shapes = |parts: &[Value]| {
            parts
                .iter()
                .map(
                    |part| if step.fields.iter().any(|field| field.is(part)) { self.shape(part) } else { part.clone() },
                )
                .collect()
        };
        match step.pattern.kind() {
            ValueKind::Construct(id, arguments) => Value::new(ValueKind::Construct(*id, shapes(arguments))),
            ValueKind::Tuple(components) => Value::new(ValueKind::Tuple(shapes(components))),
            ValueKind::Numeral { data, count, base } => {
                Value::numeral(*data, count.clone(), base.as_ref().map(|base| self.shape(base)))
            }
            _ => step.pattern.clone(),
        }
    }
}
