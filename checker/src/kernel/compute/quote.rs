//! From values back to terms, with every call left as it was written.

use super::Machine;
use super::classify::untyped_variables;
use crate::kernel::core::*;
use std::rc::Rc;

/// Why a value cannot be written in a scope.
pub enum Escape {
    Variable(Value),
    /// An unsolved hole that sees a variable which the scope lacks.
    Hole(Value),
    /// The value is invalid, or the machine is exhausted.
    Failed,
}

type Quoted<T> = Result<T, Escape>;

impl Machine<'_> {
    pub fn quote(&self, value: &Value, scope: &Frames) -> Quoted<Term> {
        if !self.descend() {
            return Err(Escape::Failed);
        }
        let term = self.quote_node(value, scope);
        self.ascend();
        term
    }

    fn quote_node(&self, value: &Value, scope: &Frames) -> Quoted<Term> {
        let quote = |value| self.quote(value, scope);
        Ok(Term::new(match value.kind() {
            ValueKind::Variable(variable) => return self.quote_variable(value, variable, scope),
            ValueKind::Global(id, levels) => TermKind::Global(*id, levels.clone(), Origin::NONE),
            ValueKind::Universe(level) => TermKind::Universe(*level),
            ValueKind::FunctionType(binders, result) => {
                let (telescope, result) = self.quote_abstraction(binders, result, scope)?;
                TermKind::FunctionType(telescope, result)
            }
            ValueKind::Lambda(binders, body) => {
                let (telescope, body) = self.quote_abstraction(binders, body, scope)?;
                TermKind::Lambda(telescope, body)
            }
            ValueKind::TupleType(binders) => {
                TermKind::TupleType(self.quote_binders(&mut binders.clone(), &mut scope.clone())?)
            }
            ValueKind::Tuple(components) => TermKind::Tuple(self.quote_all(components, scope)?),
            ValueKind::Equation { ty, left, right } => {
                TermKind::Equation { ty: quote(ty)?, left: quote(left)?, right: quote(right)? }
            }
            ValueKind::Refl => TermKind::Refl,
            ValueKind::Construct(id, arguments) => TermKind::Construct(*id, self.quote_all(arguments, scope)?),
            ValueKind::Numeral { data, count, base } => {
                TermKind::Numeral { data: *data, count: count.clone(), base: base.as_ref().map(quote).transpose()? }
            }
            ValueKind::Apply(function, arguments) => match self.resolve(value) {
                resolved if !resolved.is(value) => return self.quote(&resolved, scope),
                _ => TermKind::Apply(quote(function)?, self.quote_all(arguments, scope)?),
            },
            ValueKind::Project(whole, field) => TermKind::Project(quote(whole)?, *field, Origin::NONE),
            ValueKind::Match { scrutinee, cases, frames } => {
                TermKind::Match(Rc::new(self.quote_match(scrutinee, cases, frames, scope)?))
            }
            ValueKind::ReprType(ty) => TermKind::ReprType(quote(ty)?),
            ValueKind::Cross { direction, ty, value } => {
                TermKind::Cross { direction: *direction, ty: quote(ty)?, term: quote(value)? }
            }
            ValueKind::Descent { call, comparison, proof } => {
                TermKind::Descent { call: quote(call)?, comparison: *comparison, proof: quote(proof)? }
            }
            ValueKind::Delayed(..) => return self.quote(&self.undelay(value.clone()), scope),
            ValueKind::Hole(hole, frames) if frames.is_prefix_of(scope) => TermKind::Hole(*hole, None),
            ValueKind::Hole(hole, frames) => match self.solution(*hole, frames) {
                Some(solution) => return self.quote(&solution, scope),
                None => match self.quote_all(&frames.values(), scope) {
                    Ok(terms) => TermKind::Hole(*hole, Some(terms)),
                    Err(Escape::Variable(_)) => return Err(Escape::Hole(value.clone())),
                    Err(escape) => return Err(escape),
                },
            },
            ValueKind::Invalid => return Err(Escape::Failed),
        }))
    }

    pub fn quote_all(&self, values: &[Value], scope: &Frames) -> Quoted<Vec<Term>> {
        let mut terms = Vec::with_capacity(values.len());
        for value in values {
            terms.push(self.quote(value, scope)?);
        }
        Ok(terms)
    }

    /// A variable that has left its scope is replaced by what it is known to be.
    fn quote_variable(&self, value: &Value, variable: &Variable, scope: &Frames) -> Quoted<Term> {
        let depth = match scope.at_depth(variable.depth) {
            Some(bound) if bound.is(value) => Some(variable.depth),
            _ => scope.values().iter().rposition(|bound| self.resolve(bound).is(value)),
        };
        if let Some(depth) = depth {
            return Ok(Term::variable(scope.size() - 1 - depth));
        }
        let known = variable.definition.clone().or_else(|| self.assumed(value));
        let term = self.quote(&known.ok_or_else(|| Escape::Variable(value.clone()))?, scope)?;
        match term.kind() {
            TermKind::Tuple(_) | TermKind::Refl => Ok(term.annotated(self.quote(&variable.ty, scope)?)),
            _ => Ok(term),
        }
    }

    /// Opens the binders, and adds their variables to `scope`.
    pub fn quote_binders(&self, binders: &mut Binders, scope: &mut Frames) -> Quoted<Telescope> {
        let mut telescope = Vec::with_capacity(binders.telescope.len());
        while let Some(ty) = binders.next_type(self) {
            let binder = binders.telescope[binders.position].with_type(self.quote(&ty, scope)?);
            let variable = Value::variable(binder.name.clone(), binder.mode, ty, scope.size());
            *scope = scope.push(variable.clone());
            binders.push(self, variable);
            telescope.push(binder);
        }
        Ok(telescope.into())
    }

    fn quote_abstraction(&self, binders: &Binders, body: &Term, scope: &Frames) -> Quoted<(Telescope, Term)> {
        let (mut binders, mut scope) = (binders.clone(), scope.clone());
        let telescope = self.quote_binders(&mut binders, &mut scope)?;
        Ok((telescope, self.quote(&self.evaluate(body, &binders.frames), &scope)?))
    }

    fn quote_match(&self, scrutinee: &Value, cases: &Match, frames: &Frames, scope: &Frames) -> Quoted<Match> {
        let requote = |term: &Term| self.quote(&self.evaluate(term, frames), scope);
        let mut branches = Vec::with_capacity(cases.branches.len());
        for branch in &cases.branches {
            let fields = untyped_variables(&branch.names, scope.size());
            let body =
                self.quote(&self.evaluate(&branch.body, &frames.extend(fields.clone())), &scope.extend(fields))?;
            branches.push(Branch { constructor: branch.constructor, names: branch.names.clone(), body });
        }
        Ok(Match {
            scrutinee: self.quote(scrutinee, scope)?,
            result: cases.result.as_ref().map(requote).transpose()?,
            branches,
            default: cases.default.as_ref().map(requote).transpose()?,
            ..*cases
        })
    }
}
