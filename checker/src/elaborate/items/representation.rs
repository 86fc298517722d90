//! `repr` blocks: each clause becomes a definition of the type that the kernel computes for it.

use super::parts::Part;
use super::{Agenda, Slot};
use crate::derivation::Medium;
use crate::diagnostic::{Kind, Location};
use crate::elaborate::names::suggest;
use crate::elaborate::terms::{Context, Elaborator};
use crate::elaborate::{ElaboratedItem, Failed, Outcome};
use crate::kernel::*;
use crate::module::{Form, Meaning};
use crate::syntax::{self, Expression, ItemKind, ReprDefinition};
use std::rc::Rc;

/// The data type that a `repr` is about, and the names that the `repr` gives its header.
pub(super) struct Family<'e> {
    pub slot: Slot,
    pub id: GlobalId,
    pub declaration: Rc<Declaration>,
    pub names: &'e [syntax::Name],
}

impl Family<'_> {
    pub fn data(&self) -> &Data {
        self.declaration.data().expect("only admitted data is given a representation")
    }

    /// Names a part's implicit parameters: the header's as the `repr` does, and others as they were declared.
    fn name_implicits(&self, part: &Part) -> Context {
        let mut context = part.context.clone();
        for (binder, parameter) in part.binders.iter().zip(&part.parameters) {
            let in_header = self.data().header.iter().position(|own| own.name == binder.name);
            let name = in_header.and_then(|position| self.names.get(position)).map_or(&binder.name, |name| &name.text);
            if binder.implicit {
                context = context.name(name.clone(), parameter.clone());
            }
        }
        context
    }
}

impl<'s> Agenda<'s> {
    /// Finds the data type of a `repr`, so that the two can be elaborated one after the other.
    pub(super) fn register_representation(&'s self, slot: Slot, repr: &syntax::Repr) {
        let (location, name, mut elaborator) =
            (repr.family.location(), &repr.family.last().text, self.elaborator(slot));
        let found = match repr.family.as_name() {
            Some(_) => elaborator.resolve_item(&repr.family),
            None => Ok(Vec::new()),
        };
        let registered = self.conclude(slot, &mut elaborator, found).and_then(|found| {
            let own = found.iter().find_map(|meaning| match meaning {
                Meaning::Global(id) => Some((*id, *self.slots.get(id)?)),
                _ => None,
            });
            let Some((id, _)) = own.filter(|(_, data)| self.items[data.0].namespace == self.items[slot.0].namespace)
            else {
                return Err(self.error(
                    slot,
                    Kind::Repr,
                    location,
                    format!("a `repr` for `{name}` must stand in the module that defines it"),
                ));
            };
            if self.has_failed(id) {
                return Err(self.fail(slot));
            }
            if !matches!(self.library.notes(id).map(|notes| notes.form), Some(Form::Data | Form::Struct)) {
                let message = format!("`{name}` is not a `data` or a `struct`; for a function, write `repr fn`");
                return Err(self.error(slot, Kind::Repr, location, message));
            }
            if self.representations.borrow().contains_key(&id) {
                return Err(self.error(slot, Kind::Repr, location, format!("`{name}` has a representation already")));
            }
            self.representations.borrow_mut().insert(id, slot);
            // It counts as failed until the kernel admits it, which it never does if the data type fails.
            self.verdicts.borrow_mut()[slot.0] = super::Verdict { subject: Some(id), failed: true };
            Ok(())
        });
        if registered.is_err() {
            self.register_failed_representation(slot, Some(repr.family.last()));
        }
    }

    /// Keeps quiet those who count on a `repr` that cannot even be tried.
    pub(super) fn register_failed_representation(&self, slot: Slot, subject: Option<&syntax::Name>) {
        let is_subject = |item: &&ElaboratedItem| {
            item.syntax.name().zip(subject).is_some_and(|(name, subject)| name.text == subject.text)
        };
        let id = self.items.iter().filter(is_subject).find_map(|item| item.id);
        self.verdicts.borrow_mut()[slot.0].subject = id;
        self.unrepresented.borrow_mut().extend(id);
        self.has_stray_representation.update(|before| before || id.is_none());
    }

    pub(super) fn represent(&'s self, slot: Slot, id: GlobalId) {
        let (ItemKind::Repr(repr), Some(declaration)) = (&self.item(slot).kind, self.library.environment.get(id))
        else {
            return;
        };
        let family = Family { slot, id, declaration, names: &repr.header };
        self.within_visit(slot, || {
            self.verdicts.borrow_mut()[slot.0].failed = false;
            let outcome = self.representation(&family, &repr.definition);
            let failed = outcome.map_err(|_| self.fail(slot)).is_err() || self.verdicts.borrow()[slot.0].failed;
            self.unrepresented.borrow_mut().extend(failed.then_some(id));
        });
    }

    fn representation(&'s self, family: &Family, definition: &ReprDefinition) -> Outcome<()> {
        let (slot, location, header) = (family.slot, self.location(family.slot), &family.data().header);
        if !family.names.is_empty() && family.names.len() != header.len() {
            let names: Vec<&str> = header.iter().map(|binder| &*binder.name).collect();
            let wanted = if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) };
            return Err(self.error(
                slot,
                Kind::Repr,
                location,
                format!("write the type as it is declared: `{}{wanted}`", family.declaration.name),
            ));
        }
        self.kernel.require_representable(family.id).map_err(|error| self.report(slot, &error))?;
        match definition {
            ReprDefinition::Algebra { carrier, operations, eliminator } => {
                self.algebra(family, carrier, operations, eliminator.as_ref())
            }
            ReprDefinition::Extern { carrier, operations, view } => {
                self.extern_algebra(family, carrier, operations, view.as_ref())
            }
            ReprDefinition::Refinement(plain) => self.refinement(family, plain),
            ReprDefinition::Packed => self.layout(family, Medium::Packed),
            ReprDefinition::Flat => self.layout(family, Medium::Flat),
        }
    }

    pub(super) fn carrier(&'s self, family: &Family, carrier: &Expression) -> Outcome<GlobalId> {
        let name = format!("Repr<{}>", family.declaration.name);
        self.define(family.slot, &name, Some(family.declaration.ty.clone()), |elaborator, part| {
            let mut context = part.context.clone();
            for (position, (binder, parameter)) in part.binders.iter().zip(&part.parameters).enumerate() {
                context = context.name(
                    family.names.get(position).map_or(&binder.name, |name| &name.text).clone(),
                    parameter.clone(),
                );
            }
            Ok(elaborator.check_type(&context, carrier))
        })
    }

    /// The clause for each constructor, in the constructors' order.
    fn sort_clauses<'c, C>(
        &self,
        family: &Family,
        clauses: &'c [C],
        name: impl Fn(&C) -> &syntax::Name,
    ) -> Outcome<Vec<&'c C>> {
        let (slot, constructors) = (family.slot, &family.data().constructors);
        let mut sorted: Vec<Option<&C>> = vec![None; constructors.len()];
        for clause in clauses {
            let syntax::Name { text, location } = name(clause);
            let Some(index) = constructors.iter().position(|constructor| constructor.name == *text) else {
                let hint = suggest(text, constructors.iter().map(|constructor| constructor.name.clone()));
                return Err(self.error(
                    slot,
                    Kind::Repr,
                    *location,
                    format!("`{text}` is not a constructor of `{}`{hint}", family.declaration.name),
                ));
            };
            if sorted[index].replace(clause).is_some() {
                return Err(self.error(slot, Kind::Repr, *location, format!("`{text}` has a clause already")));
            }
        }
        let missing = constructors.iter().zip(&sorted).filter(|(_, clause)| clause.is_none());
        let missing: String =
            missing.map(|(constructor, _)| format!("\n    {} as ..,", clause_head(constructor))).collect();
        let sorted = sorted.into_iter().collect::<Option<_>>();
        sorted.ok_or_else(|| {
            self.error(
                slot,
                Kind::Repr,
                self.location(slot),
                format!("every constructor needs a clause; these are missing:{missing}"),
            )
        })
    }

    fn algebra(
        &'s self,
        family: &Family,
        carrier: &Expression,
        operations: &[syntax::Operation],
        eliminator: Option<&syntax::Eliminator>,
    ) -> Outcome<()> {
        let (slot, machine) = (family.slot, Machine::new(&self.library.environment, self.kernel.limits));
        let carrier = self.carrier(family, carrier)?;
        let clauses = self.sort_clauses(family, operations, |clause| &clause.constructor)?;
        let mut algebra = Algebra::over(&machine, family.id, Value::global(carrier)).ok_or(Failed)?;
        let operation = |(index, clause): (usize, &&syntax::Operation)| {
            self.define(slot, &clause.constructor.text, algebra.operation_type(index), |elaborator, part| {
                elaborator.operation(family, part, clause)
            })
        };
        let operations: Vec<Outcome<GlobalId>> = clauses.iter().enumerate().map(operation).collect();
        let operations = operations.into_iter().collect::<Outcome<Vec<_>>>()?;
        algebra.operations = operations.iter().copied().map(Value::global).collect();
        let ty = algebra.eliminator_type(Level::UNASSIGNED);
        let Some(clause) = eliminator else { return Err(self.missing_eliminator(slot, ty.as_ref())) };
        let ty = ty.map(|ty| name_parameters(ty, clause.parameters.as_deref().unwrap_or_default()));
        let eliminator =
            self.define(slot, "elim", ty, |elaborator, part| elaborator.eliminator(family, part, clause))?;
        if !clause.laws.is_empty() && clause.laws.len() != clauses.len() {
            let message = format!(
                "`by` takes one proof for each of the {} constructors, in order; write `_` for one that computes",
                clauses.len()
            );
            return Err(self.error(slot, Kind::Repr, clause.laws[0].location, message));
        }
        let law = |(index, operation): (usize, &&syntax::Operation)| {
            let syntax::Name { text, location } = &operation.constructor;
            self.define(
                slot,
                "law",
                algebra
                    .coherence_type(index, &Value::global(eliminator), Level::UNASSIGNED)
                    .map(|ty| name_fields(ty, &operation.fields)),
                |elaborator, part| {
                    elaborator.law(
                        &family.name_implicits(part),
                        part,
                        clause.laws.get(index),
                        &format!("the law for `{text}`"),
                        *location,
                    )
                },
            )
        };
        let coherence: Vec<Outcome<GlobalId>> = clauses.iter().enumerate().map(law).collect();
        let induction = Induction { eliminator, coherence: coherence.into_iter().collect::<Outcome<_>>()? };
        self.admit_algebra(family, carrier, operations, Some(induction))
    }

    fn missing_eliminator(&self, slot: Slot, ty: Option<&Term>) -> Failed {
        let (mut names, mut explicit, mut lines) = (Vec::new(), Vec::new(), String::new());
        if let Some(TermKind::FunctionType(binders, result)) = ty.map(Term::kind) {
            for binder in binders.iter() {
                if !binder.implicit {
                    lines += &format!(
                        "\n    {}: {}",
                        binder.name,
                        crate::elaborate::print::show(self.library, &binder.ty, &names)
                    );
                    explicit.push(binder.name.to_string());
                }
                names.push(binder.name.clone());
            }
            lines +=
                &format!("\nand the result is a `{}`", crate::elaborate::print::show(self.library, result, &names));
        }
        let message =
            format!("a representation needs an eliminator: add `elim({}) as ..`, where{lines}", explicit.join(", "));
        self.error(slot, Kind::Repr, self.location(slot), message)
    }

    fn extern_algebra(
        &'s self,
        family: &Family,
        carrier: &Expression,
        clauses: &[syntax::RustClause],
        view: Option<&syntax::RustClause>,
    ) -> Outcome<()> {
        let (slot, machine) = (family.slot, Machine::new(&self.library.environment, self.kernel.limits));
        let carrier = self.carrier(family, carrier)?;
        let clauses = self.sort_clauses(family, clauses, |clause| &clause.name)?;
        if view.is_none_or(|view| view.parameters.len() != 1) {
            let message =
                "an `extern repr` needs a clause `view(x) as ..`, which takes the carrier and returns a constructor";
            return Err(self.error(
                slot,
                Kind::Repr,
                view.map_or(self.location(slot), |view| view.name.location),
                message,
            ));
        }
        let algebra = Algebra::over(&machine, family.id, Value::global(carrier)).ok_or(Failed)?;
        let mut operations = Vec::new();
        for (index, (clause, constructor)) in clauses.iter().zip(&family.data().constructors).enumerate() {
            self.require_rust_parameters(slot, &constructor.fields, &clause.parameters, clause.name.location)?;
            let (id, ty) = (self.library.environment.reserve(), algebra.operation_type(index).ok_or(Failed)?);
            self.kernel
                .admit_postulate(id, constructor.name.clone(), &ty, Opaque::Extern)
                .map_err(|error| self.report(slot, &error))?;
            operations.push(id);
        }
        self.admit_algebra(family, carrier, operations, None)
    }

    /// A Rust clause names either all the explicit parameters, or just those that exist at run time.
    pub(super) fn require_rust_parameters(
        &self,
        slot: Slot,
        binders: &[Binder],
        given: &[syntax::Name],
        location: Location,
    ) -> Outcome<()> {
        let explicit = binders.iter().filter(|binder| !binder.implicit);
        let is_present = |binder: &&Binder| {
            !binder.mode.is_ghost() && !matches!(binder.ty.kind(), TermKind::Equation { .. } | TermKind::Universe(_))
        };
        if given.len() == explicit.clone().count() || given.len() == explicit.clone().filter(is_present).count() {
            return Ok(());
        }
        Err(self.error(
            slot,
            Kind::Repr,
            location,
            format!("this clause must name {} parameters, but names {}", explicit.count(), given.len()),
        ))
    }

    pub(super) fn admit_algebra(
        &self,
        family: &Family,
        carrier: GlobalId,
        operations: Vec<GlobalId>,
        induction: Option<Induction>,
    ) -> Outcome<()> {
        let constructor_laws = operations.iter().map(|_| self.library.environment.reserve()).collect();
        let source = RepresentationSource { data: family.id, carrier, operations, induction, constructor_laws };
        self.kernel.admit_representation(source).map_err(|error| self.report(family.slot, &error))
    }
}

/// Names all the explicit parameters as a clause does, unless it has the wrong number.
fn name_parameters(ty: Term, patterns: &[syntax::Pattern]) -> Term {
    let TermKind::FunctionType(binders, _) = ty.kind() else { return ty };
    if binders.iter().filter(|binder| !binder.implicit).count() == patterns.len() {
        name_fields(ty, patterns)
    } else {
        ty
    }
}

/// Gives a law's fields, which come last, the names that the constructor's clause gave them.
fn name_fields(law: Term, patterns: &[syntax::Pattern]) -> Term {
    let TermKind::FunctionType(binders, equation) = law.kind() else { return law };
    let mut binders = binders.to_vec();
    for (binder, pattern) in binders.iter_mut().filter(|binder| !binder.implicit).rev().zip(patterns.iter().rev()) {
        if let syntax::PatternKind::Name(name) = &pattern.kind {
            binder.name = name.text.clone();
        }
    }
    Term::new(TermKind::FunctionType(binders.into(), equation.clone()))
}

fn clause_head(constructor: &Constructor) -> String {
    let fields: Vec<&str> =
        constructor.fields.iter().filter(|field| !field.implicit).map(|field| &*field.name).collect();
    if fields.is_empty() {
        constructor.name.to_string()
    } else {
        format!("{}({})", constructor.name, fields.join(", "))
    }
}

impl<'e> Elaborator<'_, 'e> {
    /// `C as f` is short for calling `f` with the fields.
    fn operation(&mut self, family: &Family, part: &Part, clause: &'e syntax::Operation) -> Outcome<Term> {
        let (context, start) = (family.name_implicits(part), family.data().parameters);
        let explicit = part.having(false, start);
        if clause.fields.is_empty() && !explicit.is_empty() {
            return self.call_with(&context, &clause.body, &explicit, &part.result);
        }
        let name = &clause.constructor;
        self.require_count(clause.fields.len(), &explicit, &format!("the clause for `{}`", name.text), name.location)?;
        let bindings: Vec<_> = part
            .having(true, start)
            .into_iter()
            .zip(&clause.implicit)
            .chain(explicit.into_iter().zip(&clause.fields))
            .collect();
        self.clause(&context, &bindings, &clause.body, &part.result)
    }

    fn eliminator(&mut self, family: &Family, part: &Part, clause: &'e syntax::Eliminator) -> Outcome<Term> {
        let (context, explicit) = (family.name_implicits(part), part.having(false, 0));
        let Some(patterns) = &clause.parameters else {
            return self.call_with(&context, &clause.body, &explicit, &part.result);
        };
        self.require_count(patterns.len(), &explicit, "`elim`", clause.location)?;
        self.own_eliminator = Some(part.id);
        let bindings: Vec<_> =
            part.having(true, 0).into_iter().zip(&clause.implicit).chain(explicit.into_iter().zip(patterns)).collect();
        self.clause(&context, &bindings, &clause.body, &part.result)
    }
}
