//! Bidirectional elaboration of one item's expressions.

mod binders;
mod call;
mod closure;
mod coerce;
mod condition;
mod context;
mod expression;
mod head;
mod indices;
mod literal;
mod method;
mod mismatch;
mod operator;
mod record;
mod waiting;

pub(super) use call::{Argument, Call, Head};
pub(super) use condition::Test;
pub(super) use context::Context;
pub(super) use literal::SMALL_NUMBER;
pub(super) use operator::function_name;

use super::holes::{Holes, Purpose};
use super::items::Agenda;
use super::{Failed, Outcome, print};
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::kernel::*;
use crate::module::Meaning;
use crate::syntax::Expression;
use std::rc::Rc;
use waiting::Deferred;

#[derive(Clone)]
pub(super) struct Typed {
    pub term: Term,
    pub ty: Value,
}

/// The `decreases` clause of the function being elaborated.
#[derive(Clone)]
pub(super) struct Measure<'e> {
    pub value: Value,
    pub proof: Option<&'e Expression>,
}

pub(super) struct Elaborator<'s, 'e> {
    pub agenda: &'s Agenda<'s>,
    pub machine: Rc<Machine<'s>>,
    pub holes: Rc<Holes>,
    pub namespace: u32,
    pub errors: Vec<Diagnostic>,
    /// Something went wrong, though perhaps only because of a mistake elsewhere.
    pub failed: bool,
    /// Grows whenever the term being elaborated needs something erased, which tells that a match on it is erased.
    pub ghost_uses: u32,
    /// The code being checked is dead, and a mismatch in it does not count, so none is worth a search to repair.
    pub ignores_mismatches: bool,
    /// A match whose expected type is this very value is in tail position, and needs no annotation.
    pub tail: Option<Value>,
    pub measure: Option<Measure<'e>>,
    /// What `elim` means inside an eliminator's own clause.
    pub own_eliminator: Option<GlobalId>,
    deferred: Vec<Deferred<'e>>,
}

impl<'s, 'e> Elaborator<'s, 'e> {
    pub fn new(agenda: &'s Agenda<'s>, namespace: u32) -> Elaborator<'s, 'e> {
        let holes = Rc::new(Holes::new(agenda.provisional.clone()));
        Elaborator {
            agenda,
            machine: Rc::new(Machine::sketching(&agenda.library.environment, agenda.kernel.limits, holes.clone())),
            holes,
            namespace,
            errors: Vec::new(),
            failed: false,
            ghost_uses: 0,
            ignores_mismatches: false,
            tail: None,
            measure: None,
            own_eliminator: None,
            deferred: Vec::new(),
        }
    }

    pub fn error(&mut self, kind: Kind, location: Location, message: impl Into<String>) -> Failed {
        self.report(Diagnostic::new(kind, location, message))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Failed {
        if self.machine.exhausted().is_none() {
            self.errors.push(diagnostic);
        }
        self.fail_quietly()
    }

    pub fn fail_quietly(&mut self) -> Failed {
        self.failed = true;
        Failed
    }

    pub fn evaluate(&self, context: &Context, term: &Term) -> Value {
        self.machine.delay(term, &context.frames)
    }

    pub fn quote(&mut self, context: &Context, value: &Value, location: Location) -> Outcome<Term> {
        match self.holes.quote_narrowing(&self.machine, value, &context.frames) {
            Some(term) => Ok(term),
            None if self.failed => Err(Failed),
            None => Err(self.error(
                Kind::Type,
                location,
                "the type of this mentions a variable that is out of scope here; write the type out",
            )),
        }
    }

    pub fn hole(&self, context: &Context, ty: Value, purpose: Purpose, location: Location) -> Term {
        Term::new(TermKind::Hole(self.holes.fresh(&context.frames, ty, purpose, location), None))
    }

    pub fn unknown_type(&self, context: &Context, location: Location) -> Value {
        self.evaluate(context, &self.hole(context, Value::universe(), Purpose::Omitted, location))
    }

    /// What stands in for a failed expression. It fits anywhere, and serves as its own type.
    pub fn mistake(&mut self, location: Location) -> Typed {
        self.failed = true;
        let term = self.hole(&Context::default(), Value::universe(), Purpose::Error, location);
        Typed { ty: self.evaluate(&Context::default(), &term), term }
    }

    /// A value in the user's notation, between backquotes.
    pub fn show(&self, scope: &Frames, value: &Value) -> String {
        let term = self.machine.probe(20_000, || {
            let term = self.machine.quote(value, scope).ok()?;
            Some(self.holes.zonk(&self.machine, &term, scope.size(), false).0)
        });
        let shown = term.flatten().map(|term| print::show_in(self.agenda.library, &self.machine, scope, &term));
        format!("`{}`", shown.as_deref().unwrap_or(".."))
    }

    /// An item of the prelude that the language itself relies on.
    pub fn prelude(&mut self, module: Option<&str>, name: &str, location: Location) -> Outcome<GlobalId> {
        let names = &self.agenda.names;
        let found = match module {
            Some(module) => names.prelude_module(module).map(|module| names.in_module(module, name, self.namespace)),
            None => Some(names.in_prelude(name)),
        };
        match found.unwrap_or_default().first() {
            Some(Meaning::Global(id)) => self.require(*id, location).map(|_| *id),
            _ => Err(self.error(Kind::Scope, location, format!("this needs the prelude's `{name}`"))),
        }
    }

    pub fn prelude_type(&mut self, name: &str, location: Location) -> Outcome<Value> {
        self.prelude(None, name, location).map(Value::global)
    }

    /// Whether this is the prelude's data type of that name.
    pub fn is_prelude_type(&self, ty: &DataType, name: &str) -> bool {
        *ty.declaration.name == *name && self.agenda.names.is_prelude(ty.id)
    }

    /// Elaborates the item first, if nothing has yet.
    pub fn require(&mut self, id: GlobalId, location: Location) -> Outcome<Rc<Declaration>> {
        match self.agenda.require(id) {
            Ok(declaration) => Ok(declaration),
            Err(None) => Err(self.fail_quietly()),
            Err(Some((kind, message))) => Err(self.error(kind, location, message)),
        }
    }
}
