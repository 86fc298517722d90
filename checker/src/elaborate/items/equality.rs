//! `==` for a type that has no `eq` of its own: constructor by constructor, as Rust's derive does.
//!
//! The functions are written for one closed type at a time, such as `List<Shape>`, when a block first needs them.

use super::Agenda;
use crate::diagnostic::Location;
use crate::elaborate::terms::{Argument, Call, Context, Elaborator, Typed};
use crate::elaborate::{Failed, Outcome};
use crate::kernel::*;

/// A type that keeps leading to new types is not regular, and gets no equality.
const MOST_TYPES: usize = 200;

/// The test, and the two lemmas that relate it to the identity type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::elaborate) enum Equating {
    Test,
    Sound,
    Complete,
}

impl Equating {
    pub fn name(self) -> &'static str {
        match self {
            Equating::Test => "eq",
            Equating::Sound => "eq_sound",
            Equating::Complete => "eq_complete",
        }
    }
}

#[derive(Clone)]
pub(super) struct Derived {
    ty: Term,
    equating: Equating,
    id: GlobalId,
}

/// Writes one kind of function for a type and for all the types in it.
struct Deriver<'s, 'e> {
    elaborator: Elaborator<'s, 'e>,
    equating: Equating,
    location: Location,
    group: Vec<(Value, Derived, Term)>,
}

impl<'s> Elaborator<'s, '_> {
    /// The type's own function of that kind if it has an `eq`, or else a derived one.
    pub fn equality(&mut self, ty: &Value, equating: Equating, location: Location) -> Outcome<Option<GlobalId>> {
        match self.find_method(ty, "eq", true, location)? {
            Some(_) => self.find_method(ty, equating.name(), true, location),
            None => Ok(self.derived_equality(ty, equating, location)),
        }
    }

    pub fn derived_equality(&mut self, ty: &Value, equating: Equating, location: Location) -> Option<GlobalId> {
        self.settle(&[ty]);
        let ty = self.machine.quote(ty, &Frames::default()).ok().or_else(|| self.closed(ty))?;
        let (ty, unsolved) = self.holes.zonk(&self.machine, &ty, 0, false);
        unsolved.is_empty().then(|| self.agenda.derive_equality(self.namespace, &ty, equating, location))?
    }

    /// A type whose variables compute away.
    fn closed(&self, ty: &Value) -> Option<Term> {
        self.machine.quote(&self.normalise(ty), &Frames::default()).ok()
    }
}

impl<'s> Agenda<'s> {
    fn derive_equality(
        &'s self,
        namespace: u32,
        ty: &Term,
        equating: Equating,
        location: Location,
    ) -> Option<GlobalId> {
        let mut deriver =
            Deriver { elaborator: Elaborator::new(self, namespace), equating, location, group: Vec::new() };
        let id = deriver.function_for(&deriver.elaborator.machine.evaluate(ty, &Frames::default()));
        let sources = deriver.sources();
        for (_, derived, _) in &deriver.group {
            self.provisional.borrow_mut().remove(&derived.id);
        }
        self.kernel.admit_definitions(&sources.ok()?).ok()?;
        self.equalities.borrow_mut().extend(deriver.group.into_iter().map(|(_, derived, _)| derived));
        id.ok()
    }
}

impl Deriver<'_, '_> {
    /// The derived function for a type. A new one is announced now, and written later.
    fn function_for(&mut self, ty: &Value) -> Outcome<GlobalId> {
        let (agenda, machine) = (self.elaborator.agenda, self.elaborator.machine.clone());
        let is_it = |known: &Derived| {
            known.equating == self.equating && machine.equal(&machine.evaluate(&known.ty, &Frames::default()), ty)
        };
        let earlier = agenda.equalities.borrow().clone();
        if let Some(known) = earlier.iter().chain(self.group.iter().map(|(_, derived, _)| derived)).find(|it| is_it(it))
        {
            return Ok(known.id);
        }
        let term =
            machine.quote(ty, &Frames::default()).ok().filter(|_| self.group.len() < MOST_TYPES).ok_or(Failed)?;
        let (id, signature) = (agenda.library.environment.reserve(), self.signature(ty, &term)?);
        agenda.announce(id, self.equating.name().into(), signature.clone(), self.availability());
        self.group.push((ty.clone(), Derived { ty: term, equating: self.equating, id }, signature));
        Ok(id)
    }

    fn availability(&self) -> Availability {
        if self.equating == Equating::Test { Availability::Runtime } else { Availability::Ghost }
    }

    fn signature(&mut self, ty: &Value, term: &Term) -> Outcome<Term> {
        let (location, truth) = (self.location, Term::global(self.elaborator.prelude(None, "bool", self.location)?));
        let operand = |name: &str| Binder { borrowed: true, ..Binder::new(name.into(), Mode::Runtime, term.clone()) };
        let mut binders = vec![operand("a"), operand("b")];
        if self.equating == Equating::Test {
            return Ok(Term::new(TermKind::FunctionType(binders.into(), truth)));
        }
        let test = Term::global(self.elaborator.derived_equality(ty, Equating::Test, location).ok_or(Failed)?);
        let yes = self.elaborator.truth(true, location)?;
        // Each is written with `b` this many variables away.
        let passes = |b| {
            let left = test.clone().apply(vec![Term::variable(b + 1), Term::variable(b)]);
            Term::new(TermKind::Equation { ty: truth.clone(), left, right: yes.clone() })
        };
        let same = |b| {
            Term::new(TermKind::Equation { ty: term.clone(), left: Term::variable(b + 1), right: Term::variable(b) })
        };
        let (given, result) =
            if self.equating == Equating::Sound { (passes(0), same(1)) } else { (same(0), passes(1)) };
        binders.push(Binder::new("given".into(), Mode::Runtime, given));
        Ok(Term::new(TermKind::FunctionType(binders.into(), result)))
    }

    fn sources(&mut self) -> Outcome<Vec<DefinitionSource>> {
        let mut sources = Vec::new();
        while let Some((ty, Derived { id, .. }, signature)) = self.group.get(sources.len()).cloned() {
            let context = self.elaborator.open_signature(&signature, true).0;
            let term = self.body(&context, &ty)?;
            sources.push(DefinitionSource {
                id,
                name: self.equating.name().into(),
                ty: signature,
                term: self.elaborator.finish(&term, context.depth())?,
                is_function: true,
                availability: self.availability(),
                measure: None,
                primitive: None,
            });
        }
        Ok(sources)
    }

    fn body(&mut self, context: &Context, ty: &Value) -> Outcome<Term> {
        let (machine, bound) = (self.elaborator.machine.clone(), context.frames.values());
        let split = machine.split(bound[0].clone(), ty).filter(|split| split.subject() != Subject::Equation);
        let split = split.filter(|split| split.data.as_ref().is_none_or(|ty| ty.indices().is_empty())).ok_or(Failed)?;
        let mut outer = Match::on(split.subject(), mention(context, &bound[0])?);
        for constructor in 0..split.constructors() {
            let these = machine.open(&split, constructor, &[], false, context.depth()).fields;
            let inner = context.extend(these.clone());
            let body = match self.equating {
                Equating::Complete => self.fields(&inner, &these, &these)?,
                _ => self.against(&inner, &split, constructor, &these)?,
            };
            outer = outer.with_branch(constructor, these.len(), body);
        }
        Ok(match self.equating {
            Equating::Complete => {
                Match::on(Subject::Equation, mention(context, &bound[2])?).with_branch(0, 0, outer.into()).into()
            }
            _ => outer.into(),
        })
    }

    /// The match on `b`, once `a` is known to be this constructor.
    fn against(&mut self, context: &Context, split: &Split, constructor: usize, these: &[Value]) -> Outcome<Term> {
        let bound = context.frames.values();
        let mut cases = Match::on(split.subject(), mention(context, &bound[1])?);
        let is_proof = self.equating == Equating::Sound;
        for other in (0..split.constructors()).filter(|other| *other == constructor || is_proof) {
            let those = self.elaborator.machine.open(split, other, &[], false, context.depth()).fields;
            let inner = context.extend(those.clone());
            let mut body = if other == constructor { Some(self.fields(&inner, these, &those)?) } else { None };
            if is_proof {
                let given = Match::on(Subject::Equation, mention(&inner, &bound[2])?);
                body = Some(body.into_iter().fold(given, |given, body| given.with_branch(0, 0, body)).into());
            }
            cases = cases.with_branch(other, those.len(), body.ok_or(Failed)?);
        }
        if cases.branches.len() < split.constructors() {
            cases.default = Some(self.elaborator.truth(false, self.location)?);
        }
        Ok(cases.into())
    }

    /// The test or the proof for one constructor's fields, from the last to the first. Proofs need no comparing.
    fn fields(&mut self, context: &Context, these: &[Value], those: &[Value]) -> Outcome<Term> {
        let (location, mut rest) = (self.location, None);
        for (this, that) in these.iter().zip(those).rev() {
            let field = this.as_variable().ok_or(Failed)?;
            if self.elaborator.machine.is_proposition(&field.ty) {
                continue;
            }
            let step = self.compare(context, field, [this.clone(), that.clone()])?;
            rest = Some(match (self.equating, rest) {
                (Equating::Test, None) => step,
                (Equating::Test, Some(rest)) => {
                    let (truth, no) =
                        (self.elaborator.prelude(None, "bool", location)?, self.elaborator.truth(false, location)?);
                    Match::on(Subject::Data(truth), step).with_branch(0, 0, no).with_branch(1, 0, rest).into()
                }
                (_, rest) => Match::on(Subject::Equation, step)
                    .with_branch(0, 0, rest.unwrap_or(Term::new(TermKind::Refl)))
                    .into(),
            });
        }
        match (rest, self.equating) {
            (Some(term), _) => Ok(term),
            (None, Equating::Test) => self.elaborator.truth(true, location),
            (None, _) => Ok(Term::new(TermKind::Refl)),
        }
    }

    fn compare(&mut self, context: &Context, field: &Variable, sides: [Value; 2]) -> Outcome<Term> {
        let (ty, location) = (&field.ty, self.location);
        let function = match self.elaborator.find_method(ty, "eq", true, location)? {
            _ if field.mode.is_ghost() => return Err(Failed),
            Some(_) => self.elaborator.find_method(ty, self.equating.name(), true, location)?.ok_or(Failed)?,
            None => self.function_for(ty)?,
        };
        if self.equating != Equating::Test {
            return Ok(self
                .elaborator
                .apply_lemma(context, function, ty, &sides, Term::new(TermKind::Refl), location)?
                .term);
        }
        let operand = |side| Ok(Argument::Done(Typed { term: mention(context, side)?, ty: ty.clone() }, location, 0));
        let (head, explicit) =
            (self.elaborator.global(function, location)?, sides.iter().map(operand).collect::<Outcome<_>>()?);
        Ok(self.elaborator.call(context, head, Call { implicit: &[], explicit, expected: None, location })?.term)
    }
}

fn mention(context: &Context, variable: &Value) -> Outcome<Term> {
    context.mention(variable, Origin::NONE).map(|typed| typed.term).ok_or(Failed)
}
