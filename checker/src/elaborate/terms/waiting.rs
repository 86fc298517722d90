//! What has to wait: expressions that need to know their type, and equations that a hole blocks.

use super::{Context, Elaborator, Typed};
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::elaborate::holes::{Postponed, Purpose, Site};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;
use crate::syntax::Expression;
use std::rc::Rc;

#[derive(Clone)]
enum Task<'e> {
    Check(&'e Expression),
    /// The term's type has an index that may turn out equal to the one expected by arithmetic alone.
    Fit(Typed, Location),
}

#[derive(Clone)]
pub(super) struct Deferred<'e> {
    task: Task<'e>,
    context: Context,
    assumptions: Rc<Assumptions>,
    hole: HoleId,
}

impl<'e> Elaborator<'_, 'e> {
    pub(super) fn defer(&mut self, context: &Context, expression: &'e Expression, ty: &Value) -> Term {
        self.defer_task(context, Task::Check(expression), ty, expression.location)
    }

    pub(super) fn defer_fitting(&mut self, context: &Context, typed: Typed, ty: &Value, location: Location) -> Term {
        self.defer_task(context, Task::Fit(typed, location), ty, location)
    }

    fn defer_task(&mut self, context: &Context, task: Task<'e>, ty: &Value, location: Location) -> Term {
        let hole = self.holes.fresh(&context.frames, ty.clone(), Purpose::Deferred, location);
        let deferred = Deferred { task, context: context.clone(), assumptions: self.machine.assumptions(), hole };
        let is_ready = self.is_ready(&deferred);
        self.holes.has_news.update(|before| before || is_ready);
        self.deferred.push(deferred);
        Term::new(TermKind::Hole(hole, None))
    }

    fn resume(&mut self, deferred: Deferred<'e>) {
        let ty = self.holes.get(deferred.hole).ty.clone();
        let outer = self.machine.enter(deferred.assumptions);
        let mut term = match deferred.task {
            Task::Check(expression) => self.check_now(&deferred.context, expression, &ty),
            Task::Fit(typed, location) => {
                self.fit_now(&deferred.context, typed, &ty, location).unwrap_or_else(|_| self.mistake(location).term)
            }
        };
        if let TermKind::Tuple(_) | TermKind::Refl | TermKind::Lambda(..) = term.kind()
            && let Some(annotation) = self.holes.quote_narrowing(&self.machine, &ty, &deferred.context.frames)
        {
            term = term.annotated(annotation);
        }
        self.machine.enter(outer);
        self.holes.fill(&self.machine, deferred.hole, term);
    }

    /// Goes on with whatever has become possible.
    pub fn progress(&mut self) {
        loop {
            let changes = self.holes.changes.get();
            self.retry_equations();
            let is_fitting = |deferred: &Deferred| matches!(deferred.task, Task::Fit(..));
            if self.holes.has_news.take() || self.deferred.iter().any(is_fitting) {
                let (ready, waiting): (Vec<_>, _) =
                    std::mem::take(&mut self.deferred).into_iter().partition(|deferred| self.is_ready(deferred));
                self.deferred = waiting;
                ready.into_iter().for_each(|deferred| self.resume(deferred));
            }
            if changes == self.holes.changes.get() || self.machine.exhausted().is_some() {
                return;
            }
        }
    }

    fn is_ready(&self, deferred: &Deferred) -> bool {
        let ty = self.holes.get(deferred.hole).ty.clone();
        let must_wait = || match &deferred.task {
            Task::Check(expression) => self.holes.watching(|| self.must_wait(&deferred.context, expression, &ty)),
            Task::Fit(typed, _) => self.has_holes(&typed.ty) || self.has_holes(&ty),
        };
        self.machine.spend(1) && !self.machine.assuming(deferred.assumptions.clone(), must_wait)
    }

    fn retry_equations(&mut self) {
        if self.holes.postponed.borrow().is_empty() {
            return;
        }
        for equation in self.holes.postponed.take() {
            if equation.tried == self.holes.changes.get() {
                self.holes.postponed.borrow_mut().push(equation);
            } else if !self.retry(&equation, |machine| machine.equal(&equation.left, &equation.right)) {
                self.report_unequal(&equation);
            }
        }
    }

    fn retry(&self, equation: &Postponed, compare: impl Fn(&Machine) -> bool) -> bool {
        let start = self.holes.postponed.borrow().len();
        let holds =
            self.machine.assuming(equation.assumptions.clone(), || self.machine.tentatively(|| compare(&self.machine)));
        for later in self.holes.postponed.borrow_mut().iter_mut().skip(start) {
            later.site = equation.site.clone();
        }
        holds
    }

    fn report_unequal(&mut self, equation: &Postponed) {
        // Without a site it was only a hint, and the types are compared again later.
        if let Some(site) = &equation.site {
            let outer = self.machine.enter(equation.assumptions.clone());
            self.mismatch(&site.scope, &site.found, &site.expected, site.location);
            self.machine.enter(outer);
        }
    }

    /// Makes `found` fit `expected`, now or later, or changes nothing.
    pub fn unify(&self, context: &Context, found: &Value, expected: &Value, location: Location) -> bool {
        let start = self.holes.postponed.borrow().len();
        let fits = self.machine.tentatively(|| self.machine.subtype(found, expected));
        for equation in self.holes.postponed.borrow_mut().iter_mut().skip(start) {
            let (scope, found, expected) = (context.frames.clone(), found.clone(), expected.clone());
            equation.site = Some(Rc::new(Site { location, scope, found, expected }));
        }
        fits
    }

    /// Takes one step that is only a guess: a waiting expression gets its default type, or two sides that are written
    /// alike are taken to be alike. `prefer` picks the expression. Returns whether there was any such step.
    fn guess(&mut self, prefer: impl Fn(&Self, HoleId) -> bool) -> bool {
        if self.machine.exhausted().is_some() {
            return false;
        }
        let preferred = self.deferred.iter().position(|deferred| prefer(self, deferred.hole));
        let expression = || self.deferred.iter().position(|deferred| matches!(deferred.task, Task::Check(_)));
        let is_told = |deferred: &Deferred| matches!(&deferred.task, Task::Fit(typed, _) if !self.has_holes(&typed.ty));
        let told = || self.deferred.iter().position(is_told);
        if let Some(position) = preferred.or_else(expression).or_else(told).or((!self.deferred.is_empty()).then_some(0))
        {
            let deferred = self.deferred.remove(position);
            self.resume(deferred);
            self.progress();
            return true;
        }
        let equations = self.holes.postponed.borrow().clone();
        let guessed = equations.iter().any(|equation| {
            let changes = self.holes.changes.get();
            self.retry(equation, |machine| {
                match_heads(machine, &equation.left, &equation.right) && changes != self.holes.changes.get()
            })
        });
        self.progress();
        guessed
    }

    /// The normal form of a type whose head has to be known now.
    pub fn expose(&mut self, ty: &Value, what: &str, location: Location) -> Outcome<Value> {
        self.expose_if_possible(ty).ok_or(Failed).and_then(|(normal, blocked)| match blocked {
            false => Ok(normal),
            true if self.failed => Err(Failed),
            true => Err(self.error(Kind::Type, location, format!("cannot infer the type of {what}; write it out"))),
        })
    }

    /// `None` if the type is a mistake. Otherwise its normal form, and whether a hole still blocks that.
    pub fn expose_if_possible(&mut self, ty: &Value) -> Option<(Value, bool)> {
        let mut is_first = true;
        loop {
            let (normal, blocked) = self.machine.whnf_or_blocked(ty);
            if self.holes.is_error(&normal) {
                self.failed = true;
                return None;
            }
            let decides = |this: &Self, hole| this.machine.identical(&this.holes.get(hole).ty, &normal);
            if blocked && std::mem::take(&mut is_first) {
                self.progress();
            } else if !blocked || !self.guess(decides) {
                return Some((normal, blocked));
            }
        }
    }

    /// Elaborates whatever waits inside these values, before something is concluded from them.
    pub fn settle(&mut self, values: &[&Value]) {
        if self.deferred.is_empty() && self.holes.postponed.borrow().is_empty() {
            return;
        }
        self.progress();
        let occurs = |this: &Self, hole: HoleId| {
            let is_it = |part: &Value| matches!(part.kind(), ValueKind::Hole(found, _) if *found == hole);
            values.iter().any(|value| this.machine.contains(value, &is_it))
        };
        while self.deferred.iter().any(|deferred| occurs(self, deferred.hole)) && self.guess(occurs) {}
    }

    /// Runs `work`, and takes back everything that it did if it finds a mistake. Those mistakes are returned.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Result<T, Vec<Diagnostic>> {
        let (mark, postponed, deferred) =
            (self.holes.mark(), self.holes.postponed.borrow().clone(), self.deferred.clone());
        let (errors, failed) = (std::mem::take(&mut self.errors), std::mem::take(&mut self.failed));
        let assumptions = self.machine.assumptions();
        let outcome = work(self);
        let found = std::mem::replace(&mut self.errors, errors);
        if let (Ok(result), false) = (outcome, std::mem::replace(&mut self.failed, failed)) {
            return Ok(result);
        }
        self.holes.undo(&self.machine, &mark);
        self.machine.enter(assumptions);
        self.holes.has_news.set(!deferred.is_empty());
        (*self.holes.postponed.borrow_mut(), self.deferred) = (postponed, deferred);
        Err(found)
    }

    /// Leaves nothing waiting.
    pub fn conclude(&mut self) {
        self.progress();
        while self.guess(|_, _| false) {}
    }

    /// The term with every hole filled. `depth` is the number of variables in its scope. Only a body, which is in tail
    /// position, may have its shape changed by naming large solutions.
    pub fn finish(&mut self, term: &Term, depth: usize) -> Outcome<Term> {
        self.conclude();
        let (term, unsolved) = self.holes.zonk(&self.machine, term, depth, self.tail.is_some());
        if self.failed || self.machine.exhausted().is_some() {
            return Err(self.fail_quietly());
        }
        if let Some(hole) = unsolved.first().map(|hole| self.holes.get(*hole)) {
            return Err(self.error(
                Kind::Type,
                hole.location,
                match &hole.purpose {
                    Purpose::Argument(name) => {
                        format!("cannot infer the implicit argument `{name}`; give it with `::<..>`")
                    }
                    _ => "cannot infer this; write it out, or give its type".to_string(),
                },
            ));
        }
        for equation in self.holes.postponed.take() {
            self.report_unequal(&equation);
        }
        if self.failed { Err(Failed) } else { Ok(term) }
    }
}

/// First-order matching of `Repr<?A>` or `?F(a)` against something of the same shape.
pub(super) fn match_heads(machine: &Machine, left: &Value, right: &Value) -> bool {
    let (left, right) = (machine.resolve(left), machine.resolve(right));
    match (left.kind(), right.kind()) {
        (ValueKind::ReprType(first), ValueKind::ReprType(second)) => machine.equal(first, second),
        (ValueKind::Apply(f, xs), ValueKind::Apply(g, ys)) if xs.len() == ys.len() => {
            machine.equal(f, g) && xs.iter().zip(ys.iter()).all(|(x, y)| machine.equal(x, y))
        }
        _ => false,
    }
}
