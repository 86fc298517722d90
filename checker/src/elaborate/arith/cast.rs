//! Moving between two types that differ only in numbers, by `subst` on a proof that each pair of them is equal.

use super::report::Failure;
use super::site::Site;
use crate::kernel::*;
use std::rc::Rc;

const MOST_DIFFERENCES: usize = 16;

/// Two numbers, truths or words at the same place in two types.
struct Difference {
    ty: Value,
    found: Value,
    expected: Value,
}

/// Writes the found type with a variable wherever the first difference occurs.
struct Motive<'m, 's, 'a> {
    site: &'m Site<'s, 'a>,
    /// The scope around that variable.
    outer: &'m Frames,
    difference: Option<Difference>,
    /// How many occurrences have been replaced.
    replaced: usize,
}

impl Site<'_, '_> {
    /// `None` if the types differ in some other way.
    pub fn cast(&self, scope: &Frames, term: Term, found: &Value, expected: &Value) -> Option<Result<Term, Failure>> {
        self.rewrite(scope, term, found, expected, |motive, found, scope| motive.write(found, expected, scope))
    }

    /// Proves `left == right` where the two sides are written alike but for numbers inside them.
    pub fn by_congruence(
        &self,
        scope: &Frames,
        ty: &Value,
        left: &Value,
        right: &Value,
    ) -> Option<Result<Term, Failure>> {
        let [found, expected] = [left, right].map(|side| Value::equation(ty.clone(), left.clone(), side.clone()));
        self.rewrite(scope, Term::new(TermKind::Refl), &found, &expected, |motive, found, scope| {
            let ValueKind::Equation { right: so_far, .. } = found.kind() else { return None };
            let (ty, left) = (self.write(ty, scope)?, self.write(left, scope)?);
            Some(Term::new(TermKind::Equation { ty, left, right: motive.write_parts(so_far, right, scope)? }))
        })
    }

    fn rewrite(
        &self,
        scope: &Frames,
        mut term: Term,
        found: &Value,
        expected: &Value,
        write: impl Fn(&mut Motive, &Value, &Frames) -> Option<Term>,
    ) -> Option<Result<Term, Failure>> {
        let machine = self.machine;
        let inner = scope.push(Value::variable("_".into(), Mode::Ghost, Value::new(ValueKind::Invalid), scope.size()));
        let mut found = found.clone();
        for _ in 0..MOST_DIFFERENCES {
            let mut motive = Motive { site: self, outer: scope, difference: None, replaced: 0 };
            let body = write(&mut motive, &found, &inner)?;
            let Difference { ty, found: from, expected: to } = motive.difference?;
            let proof = match self.prove(scope, &Value::equation(ty.clone(), from.clone(), to.clone())) {
                Ok(proof) => proof,
                Err(failure) => return Some(Err(failure)),
            };
            found = machine.evaluate(&body, &scope.push(to.clone()));
            term = self.substitute(scope, [ty, from, to], body, proof, term)?;
            if machine.tentatively(|| machine.subtype(&found, expected)) {
                return Some(Ok(term));
            }
        }
        None
    }

    /// `subst::<ty, from, to>(|x| motive, proof, term)`.
    fn substitute(&self, scope: &Frames, implicit: [Value; 3], motive: Term, proof: Term, term: Term) -> Option<Term> {
        let agenda = self.elaborator.agenda;
        let found = agenda.names.in_module(agenda.names.prelude_module("logic")?, "subst", self.elaborator.namespace);
        let crate::module::Meaning::Global(subst) = *found.first()? else { return None };
        agenda.require(subst).ok()?;
        let family = self.machine.whnf(&self.after_arguments(subst, &implicit)?.0.next_type(self.machine)?);
        let ValueKind::FunctionType(binders, _) = family.kind() else { return None };
        let telescope = self.machine.quote_binders(&mut binders.clone(), &mut scope.clone()).ok()?;
        let mut arguments = implicit.iter().map(|value| self.write(value, scope)).collect::<Option<Vec<_>>>()?;
        arguments.extend([Term::new(TermKind::Lambda(telescope, motive)), proof, term]);
        Some(Term::global(subst).apply(arguments))
    }
}

impl Motive<'_, '_, '_> {
    fn write(&mut self, found: &Value, expected: &Value, scope: &Frames) -> Option<Term> {
        let (site, machine) = (self.site, self.site.machine);
        if machine.tentatively(|| machine.equal(found, expected)) {
            return site.write(found, scope);
        }
        let ty = machine.type_of(found).or_else(|| machine.type_of(expected));
        let Some(ty) = ty.filter(|ty| site.sort(ty).is_some()) else { return self.write_parts(found, expected, scope) };
        if self.difference.is_none() {
            self.solve_predecessor(found, expected);
            site.write(found, self.outer).zip(site.write(expected, self.outer))?;
            self.difference = Some(Difference { ty, found: found.clone(), expected: expected.clone() });
        }
        let first = self.difference.as_ref()?;
        if !(site.are_equal(&first.found, found) && site.are_equal(&first.expected, expected)) {
            return site.write(found, scope);
        }
        self.replaced += 1;
        Some(Term::variable(scope.size() - 1 - self.outer.size()))
    }

    /// If `?n + k` is to be `found`, then `?n` can only be `found - k`.
    fn solve_predecessor(&self, found: &Value, expected: &Value) -> Option<bool> {
        let machine = self.site.machine;
        let normal = machine.whnf_with(expected, Effort::Brief)?;
        let ValueKind::Numeral { data, count, base: Some(base) } = normal.kind() else { return None };
        let ValueKind::Hole(..) = machine.resolve(base).kind() else { return None };
        let operands = Rc::new([found.clone(), Value::numeral(*data, count.clone(), None)]);
        let difference = machine.apply(&Value::global(self.site.lemma(*data, "sub")?), operands);
        Some(machine.tentatively(|| machine.equal(base, &difference)))
    }

    fn write_parts(&mut self, found: &Value, expected: &Value, scope: &Frames) -> Option<Term> {
        let machine = self.site.machine;
        if !machine.descend() {
            return None;
        }
        let [found, expected] = [found, expected].map(|value| machine.resolve(value));
        let head = |value: &Value| value.as_call().map(|(id, ..)| id);
        let term = match head(&found).is_some() && head(&found) == head(&expected) {
            true => self.write_alike(&found, &expected, scope),
            false => self.write_alike(&machine.whnf(&found), &machine.whnf(&expected), scope),
        };
        machine.ascend();
        term
    }

    fn write_alike(&mut self, found: &Value, expected: &Value, scope: &Frames) -> Option<Term> {
        use ValueKind::*;
        let machine = self.site.machine;
        Some(Term::new(match (found.kind(), expected.kind()) {
            (Apply(f, these), Apply(g, those)) if self.site.are_equal(f, g) => {
                TermKind::Apply(self.site.write(f, scope)?, self.write_all(these, those, scope)?)
            }
            (Construct(first, these), Construct(second, those)) if first == second => {
                TermKind::Construct(*first, self.write_all(these, those, scope)?)
            }
            (Tuple(these), Tuple(those)) => TermKind::Tuple(self.write_all(these, those, scope)?),
            (Equation { ty, left: a, right: b }, Equation { ty: other, left: x, right: y }) => TermKind::Equation {
                ty: self.site.write(ty, scope).filter(|_| self.site.are_equal(ty, other))?,
                left: self.write(a, x, scope)?,
                right: self.write(b, y, scope)?,
            },
            (ReprType(this), ReprType(that)) => TermKind::ReprType(self.write(this, that, scope)?),
            (TupleType(these), TupleType(those)) => {
                TermKind::TupleType(self.write_binders(&mut these.clone(), &mut those.clone(), &mut scope.clone())?)
            }
            (FunctionType(these, this), FunctionType(those, that)) => {
                let (mut these, mut those, mut scope) = (these.clone(), those.clone(), scope.clone());
                let telescope = self.write_binders(&mut these, &mut those, &mut scope)?;
                let (this, that) = (machine.evaluate(this, &these.frames), machine.evaluate(that, &those.frames));
                TermKind::FunctionType(telescope, self.write(&this, &that, &scope)?)
            }
            _ => return None,
        }))
    }

    /// A proof may be about an argument before it, and would not be one about the variable.
    fn write_all(&mut self, these: &[Value], those: &[Value], scope: &Frames) -> Option<Vec<Term>> {
        let before = self.replaced;
        let mut write = |(this, that): (&Value, &Value)| {
            let is_stale = self.replaced > before && self.site.machine.is_proof(this);
            if is_stale { None } else { self.write(this, that, scope) }
        };
        these.iter().zip(those).map(&mut write).collect::<Option<_>>().filter(|_| these.len() == those.len())
    }

    fn write_binders(&mut self, these: &mut Binders, those: &mut Binders, scope: &mut Frames) -> Option<Telescope> {
        let machine = self.site.machine;
        let mut telescope = Vec::new();
        while let Some((this, that)) = these.next_type(machine).zip(those.next_type(machine)) {
            let binder = these.binder()?.with_type(self.write(&this, &that, scope)?);
            let variable = Value::variable(binder.name.clone(), binder.mode, this, scope.size());
            these.push(machine, variable.clone());
            those.push(machine, variable.clone());
            *scope = scope.push(variable);
            telescope.push(binder);
        }
        (these.telescope.len() == those.telescope.len()).then(|| telescope.into())
    }
}
