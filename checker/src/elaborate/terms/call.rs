//! Calls: inserting implicit arguments, and letting the expected type inform the explicit ones.

use super::head::{Resolved, split_instantiation};
use super::{Context, Elaborator, Typed};
use crate::diagnostic::{Kind, Location};
use crate::elaborate::Outcome;
use crate::elaborate::holes::Purpose;
use crate::kernel::*;
use crate::module::Form;
use crate::syntax::{Expression, ExpressionKind};
use num_bigint::BigUint;
use std::rc::Rc;

/// Something that can be called.
#[derive(Clone)]
pub(in crate::elaborate) enum Head {
    Term(Typed),
    Constructor(ConstructorId),
    Cross(Direction),
}

#[derive(Clone)]
pub(in crate::elaborate) enum Argument<'e> {
    Written(&'e Expression),
    /// Elaborated already, with the number of erased things that it needs.
    Done(Typed, Location, u32),
    /// The rest of a list literal.
    List(&'e [Expression], Option<&'e Expression>),
    /// The rest of an integer literal.
    Number(BigUint),
    /// A proof for the checker to find.
    Proved,
}

pub(in crate::elaborate) struct Call<'e, 'c> {
    pub implicit: &'e [Expression],
    pub explicit: Vec<Argument<'e>>,
    pub expected: Option<&'c Value>,
    pub location: Location,
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl<'e> Elaborator<'_, 'e> {
    /// Infers an argument ahead of its call.
    pub fn operand(&mut self, context: &Context, expression: &'e Expression) -> (Typed, Argument<'e>) {
        let before = self.ghost_uses;
        let typed = self.infer(context, expression);
        let ghost_uses = std::mem::replace(&mut self.ghost_uses, before) - before;
        (typed.clone(), Argument::Done(typed, expression.location, ghost_uses))
    }

    pub(super) fn elaborate_call(
        &mut self,
        context: &Context,
        function: &'e Expression,
        arguments: &'e [Expression],
        expected: Option<&Value>,
        location: Location,
    ) -> Outcome<Typed> {
        let explicit = arguments.iter().map(Argument::Written).collect();
        if let Some(word) = self.built_in_function(context, function) {
            return self.built_in(context, word, arguments, expected, location);
        }
        self.call_expression(context, function, Call { implicit: &[], explicit, expected, location })
    }

    /// A call whose implicit arguments, if any, are written on the function.
    pub fn call_expression(
        &mut self,
        context: &Context,
        function: &'e Expression,
        call: Call<'e, '_>,
    ) -> Outcome<Typed> {
        let (Call { mut explicit, expected, location, .. }, (bare, implicit)) = (call, split_instantiation(function));
        let resolved = match &bare.kind {
            ExpressionKind::Path(path) => self.resolve(context, path, expected, true),
            _ => Ok(Resolved::Head(Head::Term(self.infer(context, bare)))),
        };
        let head = match resolved.inspect_err(|_| self.skim_all(context, &explicit))? {
            Resolved::Head(Head::Term(typed)) => match typed.term.kind() {
                TermKind::Global(data, ..) if self.form(*data) == Some(Form::Struct) => {
                    self.constructor(ConstructorId { data: *data, index: 0 }, location)?
                }
                _ => Head::Term(typed),
            },
            Resolved::Head(head) => head,
            Resolved::Overloaded(candidates) => {
                self.choose_by_argument(context, &candidates, &mut explicit, expected, location)?
            }
            Resolved::BuiltIn("repr") => Head::Cross(Direction::Repr),
            Resolved::BuiltIn("unrepr") => Head::Cross(Direction::Unrepr),
            Resolved::BuiltIn(word) => {
                return Err(self.error(Kind::Type, location, format!("`{word}` is not a function")));
            }
        };
        self.call(context, head, Call { implicit, explicit, expected, location })
    }

    pub(super) fn skim_all(&mut self, context: &Context, arguments: &[Argument<'e>]) {
        for argument in arguments {
            if let Argument::Written(expression) = argument {
                self.skim(context, expression);
            }
        }
    }

    pub fn explicit_fields(&self, id: ConstructorId) -> Vec<Binder> {
        let declaration = self.machine.declaration(id.data);
        let fields = declaration.as_ref().and_then(|it| Some(&it.data()?.constructors.get(id.index)?.fields));
        fields.into_iter().flat_map(|fields| fields.iter()).filter(|field| !field.implicit).cloned().collect()
    }

    pub(super) fn has_implicit_parameters(&self, ty: &Value) -> bool {
        match self.machine.whnf(ty).kind() {
            ValueKind::FunctionType(binders, _) => binders.telescope.iter().any(|binder| binder.implicit),
            _ => false,
        }
    }

    /// A constructor's type has the data's parameters as its first implicit binders.
    pub(super) fn head_type(&self, head: &Head) -> Value {
        let implicit = |binder: &Binder| Binder { mode: Mode::Ghost, implicit: true, ..binder.clone() };
        let (binders, result): (Vec<Binder>, Term) = match head {
            Head::Term(typed) => return typed.ty.clone(),
            Head::Cross(direction) => {
                let represented = |index| Term::new(TermKind::ReprType(Term::variable(index)));
                let (from, to) = match direction {
                    Direction::Repr => (Term::variable(0), represented(1)),
                    Direction::Unrepr => (represented(0), Term::variable(1)),
                };
                let ty = implicit(&Binder::new("A".into(), Mode::Ghost, Term::universe()));
                (vec![ty, Binder::new("value".into(), Mode::Runtime, from)], to)
            }
            Head::Constructor(id) => {
                let declaration = self.machine.declaration(id.data);
                let Some(data) = declaration.as_ref().and_then(|it| it.data()) else {
                    return Value::new(ValueKind::Invalid);
                };
                let constructor = &data.constructors[id.index];
                let count = data.parameters + constructor.fields.len();
                let parameters = (0..data.parameters).map(|position| Term::variable(count - 1 - position));
                let header: Vec<Term> = parameters.chain(constructor.indices.iter().cloned()).collect();
                let family = Term::global(id.data);
                let binders =
                    data.header[..data.parameters].iter().map(implicit).chain(constructor.fields.iter().cloned());
                (binders.collect(), if header.is_empty() { family } else { family.apply(header) })
            }
        };
        Value::new(ValueKind::FunctionType(Binders::new(binders.into(), Frames::default()), result))
    }

    fn describe(&self, context: &Context, head: &Head) -> String {
        match head {
            Head::Term(typed) => self.show(&context.frames, &self.evaluate(context, &typed.term)),
            Head::Cross(Direction::Repr) => "`repr`".into(),
            Head::Cross(Direction::Unrepr) => "`unrepr`".into(),
            Head::Constructor(id) => {
                let name = self
                    .machine
                    .declaration(id.data)
                    .and_then(|it| Some(it.data()?.constructors[id.index].name.clone()));
                format!("`{}`", name.unwrap_or_default())
            }
        }
    }

    pub fn call(&mut self, context: &Context, head: Head, call: Call<'e, '_>) -> Outcome<Typed> {
        let ty = self.expose(&self.head_type(&head), "this function", call.location);
        let ty = ty.inspect_err(|_| self.skim_all(context, &call.explicit))?;
        let ValueKind::FunctionType(binders, result) = ty.kind() else {
            let (name, ty) = (self.describe(context, &head), self.show(&context.frames, &ty));
            return Err(self.error(
                Kind::Type,
                call.location,
                format!("{name} has type {ty}, so it takes no arguments"),
            ));
        };
        let implicit = binders.telescope.iter().filter(|binder| binder.implicit).count();
        let explicit = binders.telescope.len() - implicit;
        let miscount = match () {
            _ if explicit != call.explicit.len() => Some((explicit, call.explicit.len(), "argument")),
            _ => (implicit < call.implicit.len()).then_some((implicit, call.implicit.len(), "implicit argument")),
        };
        if let Some((takes, given, noun)) = miscount {
            let message =
                format!("{} takes {}, but is given {given}", self.describe(context, &head), counted(takes, noun));
            let missing = binders.telescope.iter().filter(|binder| !binder.implicit).skip(call.explicit.len());
            let missing: Vec<String> =
                missing.filter(|binder| *binder.name != *"_").map(|binder| format!("`{}`", binder.name)).collect();
            let message =
                if missing.is_empty() { message } else { format!("{message}; it lacks {}", missing.join(", ")) };
            self.skim_all(context, &call.explicit);
            return Err(self.error(Kind::Type, call.location, message));
        }
        let skipped = self.implicit_arguments_skipped(context, &head, binders, call.implicit);
        let (arguments, frames) = self.arguments(context, &head, binders.clone(), result, skipped, &call)?;
        let ty = self.machine.evaluate(result, &frames);
        Ok(Typed { term: self.assemble(context, head, arguments, call.location), ty })
    }

    /// `Cons::<T>(..)` starts with the data's parameters, and `Cons::<n>(..)` with the constructor's own.
    fn implicit_arguments_skipped(
        &mut self,
        context: &Context,
        head: &Head,
        binders: &Binders,
        given: &'e [Expression],
    ) -> usize {
        let (Head::Constructor(id), [first, ..]) = (head, given) else { return 0 };
        let parameters = self.machine.declaration(id.data).and_then(|it| Some(it.data()?.parameters)).unwrap_or(0);
        let own = binders.telescope.iter().filter(|binder| binder.implicit).count() - parameters;
        let Some(ty) = binders.next_type(&self.machine).filter(|_| parameters > 0 && given.len() <= own) else {
            return 0;
        };
        let fits_parameter = given.len() < own && given.len() == parameters
            || self.attempt(|this| Ok(this.check_now(context, first, &ty))).is_ok() && {
                let own_type = &binders.telescope[parameters].ty;
                given.len() != own || !(self.is_universe(&ty) && matches!(own_type.kind(), TermKind::Universe(_)))
            };
        if fits_parameter { 0 } else { parameters }
    }

    fn arguments(
        &mut self,
        context: &Context,
        head: &Head,
        mut binders: Binders,
        result: &Term,
        mut skipped: usize,
        call: &Call<'e, '_>,
    ) -> Outcome<(Vec<Term>, Frames)> {
        let (mut implicit, mut explicit) = (call.implicit.iter(), call.explicit.iter());
        let (mut terms, mut expected) = (Vec::new(), call.expected);
        while let Some(ty) = binders.next_type(&self.machine) {
            let (binder, ghost_uses) = (binders.telescope[binders.position].clone(), self.ghost_uses);
            let term = if binder.implicit {
                let is_skipped = skipped > 0;
                skipped = skipped.saturating_sub(1);
                match if is_skipped { None } else { implicit.next() } {
                    Some(given) => self.check(context, given, &ty),
                    None => self.hole(context, ty, Purpose::Argument(binder.name.clone()), call.location),
                }
            } else {
                if let Some(expected) = expected.take().filter(|_| !terms.is_empty()) {
                    self.hint_result(&binders, result, expected, matches!(head, Head::Cross(_)));
                }
                let argument = explicit.next().ok_or_else(|| self.fail_quietly())?;
                self.argument(context, argument, &ty, call.location)
            };
            if binder.mode.is_ghost() {
                self.ghost_uses = ghost_uses;
            }
            binders.push(&self.machine, self.evaluate(context, &term));
            terms.push(term);
            if !binder.implicit {
                self.progress();
            }
        }
        Ok((terms, binders.frames))
    }

    pub fn argument(&mut self, context: &Context, argument: &Argument<'e>, ty: &Value, location: Location) -> Term {
        let typed = match argument {
            Argument::Written(expression) => return self.check(context, expression, ty),
            Argument::Proved => self.prove(context, ty, location).map(|term| Typed { term, ty: ty.clone() }),
            Argument::List(elements, rest) => self.elaborate_list(context, elements, *rest, Some(ty), location),
            Argument::Number(number) => self.count_up(context, number, ty, location),
            Argument::Done(typed, _, ghost_uses) => {
                self.ghost_uses += ghost_uses;
                Ok(typed.clone())
            }
        };
        let location = if let Argument::Done(_, location, _) = argument { *location } else { location };
        typed
            .and_then(|typed| self.coerce(context, typed, ty, location))
            .unwrap_or_else(|_| self.mistake(location).term)
    }

    /// Learns what it safely can of the implicit arguments from the type expected of the call.
    fn hint_result(&self, binders: &Binders, result: &Term, expected: &Value, is_exact: bool) {
        let unknown = Value::new(ValueKind::Invalid);
        let rest: Rc<[Value]> = binders.telescope[binders.position..].iter().map(|_| unknown.clone()).collect();
        let found = self.machine.evaluate(result, &binders.frames.extend(rest));
        // Where a subset or a type is expected, the call may give a plain value or a `bool`.
        let may_coerce = self.subset_base(expected).is_some() || self.is_universe(expected);
        if is_exact || !may_coerce || self.holes.head(&self.machine.resolve(&found)).is_none() {
            self.hint(&found, expected);
        }
    }

    /// Solves the holes of `found` that stand beneath constructors and type formers alone, so that nothing is guessed.
    pub(super) fn hint(&self, found: &Value, expected: &Value) {
        let machine = &self.machine;
        if let ValueKind::Hole(..) = machine.resolve(found).kind() {
            let postponed = self.holes.postponed.borrow().len();
            machine.tentatively(|| machine.equal(found, expected) && self.holes.postponed.borrow().len() == postponed);
            return;
        }
        let normal = |value| machine.whnf_with(value, Effort::Brief);
        let Some((found, expected)) = normal(found).zip(normal(expected)) else { return };
        let pair =
            |these: &[Value], those: &[Value]| these.iter().zip(those).for_each(|(this, that)| self.hint(this, that));
        match (found.kind(), expected.kind()) {
            (ValueKind::Apply(_, these), ValueKind::Apply(_, those)) => {
                let family = |ty: &Value| machine.declaration(ty.as_call()?.0).filter(|it| it.definition().is_none());
                if family(&found).zip(family(&expected)).is_some_and(|(this, that)| Rc::ptr_eq(&this, &that)) {
                    pair(these, those);
                }
            }
            (ValueKind::Construct(first, these), ValueKind::Construct(second, those)) if first == second => {
                pair(these, those)
            }
            (ValueKind::Numeral { count: few, base: Some(this), .. }, ValueKind::Numeral { data, count, base })
                if few <= count =>
            {
                self.hint(this, &Value::numeral(*data, count - few, base.clone()));
            }
            (ValueKind::Equation { ty: a, left: b, right: c }, ValueKind::Equation { ty: x, left: y, right: z }) => {
                pair(&[a.clone(), b.clone(), c.clone()], &[x.clone(), y.clone(), z.clone()]);
            }
            (ValueKind::TupleType(these), ValueKind::TupleType(those))
                if these.telescope.len() == those.telescope.len() =>
            {
                let (mut these, mut those) = (these.clone(), those.clone());
                while let Some((this, that)) = these.next_type(machine).zip(those.next_type(machine)) {
                    self.hint(&this, &that);
                    these.push(machine, Value::new(ValueKind::Invalid));
                    those.push(machine, Value::new(ValueKind::Invalid));
                }
            }
            _ => {}
        }
    }

    fn assemble(&mut self, context: &Context, head: Head, mut arguments: Vec<Term>, location: Location) -> Term {
        Term::new(match head {
            Head::Term(typed) => return self.with_descent(context, typed.term, arguments, location),
            Head::Cross(direction) => {
                TermKind::Cross { direction, ty: arguments[0].clone(), term: arguments[1].clone() }
            }
            Head::Constructor(id) => match self.machine.declaration(id.data).and_then(|it| it.data()?.successor) {
                Some(_) => TermKind::Numeral { data: id.data, count: arguments.len().into(), base: arguments.pop() },
                None => TermKind::Construct(id, arguments),
            },
        })
    }

    /// A recursive call under `decreases` carries a proof that the measure falls, if one is found.
    fn with_descent(&mut self, context: &Context, function: Term, arguments: Vec<Term>, location: Location) -> Term {
        let call = function.clone().apply(arguments.clone());
        let (TermKind::Global(callee, _, origin), Some(own)) = (function.kind(), self.measure.clone()) else {
            return call;
        };
        let Some(measure) = self.agenda.unfinished_measure(*callee) else { return call };
        let arguments = self.machine.evaluate_all(&arguments, &context.frames);
        let after = self.machine.evaluate(&measure, &Frames::default().extend(arguments));
        self.settle(&[&after]);
        // A written proof may mention recursive calls of its own, which must not ask for it again.
        self.measure = Some(super::Measure { proof: None, ..own.clone() });
        let ghost_uses = self.ghost_uses;
        let descent = ["lt", "le"].into_iter().find_map(|name| {
            let found = self.attempt(|this| {
                let comparison = this.prelude(Some("nat"), name, location)?;
                let falls = this.machine.apply(&Value::global(comparison), Rc::new([after.clone(), own.value.clone()]));
                let goal = this.is_true(falls, location)?;
                let proof = match own.proof {
                    Some(proof) => this.check(context, proof, &goal),
                    None => this.prove(context, &goal, location)?,
                };
                Ok(Term::new(TermKind::Descent { call: call.clone(), comparison, proof }))
            });
            found.map_err(|reasons| self.agenda.note_failed_descent(*origin, reasons)).ok()
        });
        (self.measure, self.ghost_uses) = (Some(own), ghost_uses);
        descent.unwrap_or(call)
    }
}
