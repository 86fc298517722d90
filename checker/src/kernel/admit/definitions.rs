//! Functions, constants and postulates.

use super::{Algebra, Kernel};
use crate::kernel::arith::{Certificate, read_statement};
use crate::kernel::check::{Assigned, Assignment, Checked, Checker, Error, Member, Problem};
use crate::kernel::compute::Machine;
use crate::kernel::core::*;

#[derive(Clone)]
pub struct DefinitionSource {
    pub id: GlobalId,
    pub name: Name,
    pub ty: Term,
    /// If `is_function`, then `ty` is written as a function type, and this and `measure` are under its binders.
    pub term: Term,
    pub is_function: bool,
    pub availability: Availability,
    pub measure: Option<Term>,
    /// Only the prelude has any.
    pub primitive: Option<Shortcut>,
}

/// A definition's parameters, bound, and the type of its body among them.
struct Opening {
    scope: Frames,
    result: Value,
}

impl Kernel<'_> {
    /// Admits definitions that may call one another. None may appear in the type or the measure of any.
    pub fn admit_definitions(&self, sources: &[DefinitionSource]) -> Result<(), Error> {
        self.admit_in_role(sources, Role::Plain)
    }

    /// Admits `D::elim` for a data type.
    pub fn admit_eliminator(&self, id: GlobalId, data: GlobalId) -> Result<(), Error> {
        let machine = Machine::new(self.environment, self.limits);
        let parts = Algebra::initial(&machine, data)
            .and_then(|algebra| algebra.eliminator_type(Level::UNASSIGNED).zip(algebra.eliminator_body(id)));
        let (ty, term) = parts.ok_or_else(|| Error::new(id, Problem::Malformed("an eliminator of no data type")))?;
        let (name, availability) = ("elim".into(), Availability::Runtime);
        let source =
            DefinitionSource { id, name, ty, term, is_function: true, availability, measure: None, primitive: None };
        self.admit_in_role(&[source], Role::Eliminator(data))
    }

    fn admit_in_role(&self, sources: &[DefinitionSource], role: Role) -> Result<(), Error> {
        let group: Vec<GlobalId> = sources.iter().map(|source| source.id).collect();
        if group.is_empty() {
            return Ok(());
        }
        let (Assigned { checked: sources, stored }, mut assignment) =
            Assignment::run(self.environment, &group, |assignment| {
                let mut sources = sources.to_vec();
                for source in &mut sources {
                    source.term = assignment.term(&source.term, false);
                }
                assignment.end_values();
                for source in &mut sources {
                    source.ty = assignment.term(&source.ty, false);
                    source.measure = source.measure.as_ref().map(|measure| assignment.term(measure, true));
                }
                sources
            });
        let mentions = assignment.take_mentions();
        self.transaction(&group, || {
            let mut checker = self.checker(&group, &assignment)?;
            let recursive = group.iter().any(|id| mentions.contains(id));
            let openings = sources.iter().map(|source| check_signature(&mut checker, source, recursive));
            let openings = openings.collect::<Checked<Vec<Opening>>>()?;
            let mut declarations = Vec::new();
            for (source, opening) in stored.iter().zip(&openings) {
                let mut declaration =
                    Declaration::unfinished(source.name.clone(), source.ty.clone(), source.availability);
                declaration.is_proof = source.is_function && is_equation(&checker.machine, &opening.result);
                self.environment.set(source.id, Some(declaration.clone()));
                declarations.push(declaration);
            }
            for (position, source) in sources.iter().enumerate() {
                checker.focus(source.id);
                checker.recursion.caller =
                    (recursive && source.availability != Availability::Partial).then_some(position);
                let Opening { scope, result } = &openings[position];
                checker.track_parameters(scope);
                checker.check(&source.term, result, scope)?;
                let role = primitive_role(&checker, source, &openings[position])?.unwrap_or(role);
                let (term, is_function) = (stored[position].term.clone(), source.is_function);
                declarations[position].body = Body::Definition(Definition { term, is_function, recursive, role });
                declarations[position].runtime_uses = checker.settle(source.availability);
            }
            checker.check_termination()?;
            group.iter().zip(&declarations).for_each(|(id, it)| self.environment.set(*id, Some(it.clone())));
            checker.check_moves();
            let universes = checker.generalise(assignment.parameters, assignment.relevant)?;
            for (id, declaration) in group.iter().zip(declarations) {
                let (universes, mentions) = (universes.clone(), mentions.clone());
                self.environment.set(*id, Some(Declaration { universes, mentions, ..declaration }));
            }
            Ok(())
        })
    }

    /// Admits a name that the user vouches for: an axiom, or a Rust type or function.
    pub fn admit_postulate(&self, id: GlobalId, name: Name, ty: &Term, opaque: Opaque) -> Result<(), Error> {
        match opaque {
            Opaque::Axiom | Opaque::Extern => self.admit_opaque(id, name, ty, opaque),
            _ => Err(Error::new(id, Problem::Malformed("a postulate that is not marked as one"))),
        }
    }

    /// Admits a law of arithmetic, if the certificate refutes its being false.
    pub fn admit_arithmetic(&self, id: GlobalId, statement: &Term, certificate: &Certificate) -> Result<(), Error> {
        if !read_statement(self.environment, statement).is_some_and(|mut facts| certificate.refutes(&mut facts)) {
            return Err(Error::new(id, Problem::Malformed("a law of arithmetic that its certificate does not prove")));
        }
        self.admit_opaque(id, "arith".into(), statement, Opaque::Law)
    }

    /// Stands in for a definition that was refused, so that its users can still be checked. A block that has one fails.
    pub fn admit_stub(&self, id: GlobalId, name: Name, ty: &Term, availability: Availability) -> Result<(), Error> {
        self.admit_opaque(id, name, ty, Opaque::Unfinished)?;
        self.environment.set(id, self.environment.get(id).map(|stub| Declaration { availability, ..(*stub).clone() }));
        Ok(())
    }

    pub(super) fn admit_opaque(&self, id: GlobalId, name: Name, ty: &Term, opaque: Opaque) -> Result<(), Error> {
        let group = [id];
        let (Assigned { checked: ty, stored }, mut assignment) =
            Assignment::run(self.environment, &group, |assignment| assignment.term(ty, false));
        self.transaction(&group, || {
            let mut checker = self.checker(&group, &assignment)?;
            checker.check_type(&ty, &Frames::default())?;
            let Opening { scope, result } = open(&checker.machine, &ty, true);
            // A Rust type may hold values of its arguments, so it is no smaller than they are.
            if let ValueKind::Universe(upper) = checker.machine.whnf(&result).kind() {
                for parameter in scope.values().iter().filter_map(Value::as_variable) {
                    if let ValueKind::Universe(lower) = checker.machine.whnf(&parameter.ty).kind() {
                        checker.machine.constrain(*lower, 0, *upper);
                    }
                }
            }
            let is_erased = opaque != Opaque::Extern || checker.machine.is_irrelevant(&result);
            let availability = if is_erased { Availability::Ghost } else { Availability::Runtime };
            // An axiom may hold at each level and yet be absurd if its instances were one and the same.
            let is_one_value = opaque != Opaque::Axiom || checker.machine.is_proposition(&result);
            let relevant = if is_one_value { 0 } else { assignment.parameters };
            let declaration = Declaration {
                body: Body::Opaque(opaque),
                is_proof: matches!(ty.kind(), TermKind::FunctionType(..)) && is_equation(&checker.machine, &result),
                universes: checker.generalise(assignment.parameters, relevant)?,
                mentions: assignment.take_mentions(),
                ..Declaration::unfinished(name, stored, availability)
            };
            self.environment.set(id, Some(declaration));
            Ok(())
        })
    }
}

fn open(machine: &Machine, ty: &Term, is_function: bool) -> Opening {
    match ty.kind() {
        TermKind::FunctionType(telescope, result) if is_function => {
            let mut binders = Binders::new(telescope.clone(), Frames::default());
            binders.open(machine, 0);
            Opening { result: machine.evaluate(result, &binders.frames), scope: binders.frames }
        }
        _ => Opening { scope: Frames::default(), result: machine.evaluate(ty, &Frames::default()) },
    }
}

fn is_equation(machine: &Machine, ty: &Value) -> bool {
    matches!(machine.whnf(ty).kind(), ValueKind::Equation { .. })
}

fn check_signature(checker: &mut Checker, source: &DefinitionSource, recursive: bool) -> Checked<Opening> {
    checker.focus(source.id);
    if source.is_function && !matches!(source.ty.kind(), TermKind::FunctionType(..)) {
        return Err(checker.malformed("a function whose type lists no parameters"));
    }
    checker.check_type(&source.ty, &Frames::default())?;
    let opening = open(&checker.machine, &source.ty, source.is_function);
    if source.availability == Availability::Partial
        && (!source.is_function || checker.machine.is_irrelevant(&opening.result))
    {
        checker.focus(source.id);
        return Err(checker.error(Problem::PartialErasedResult));
    }
    let measure = match &source.measure {
        Some(measure) => Some((measure.clone(), checker.infer(measure, &opening.scope)?)),
        None => None,
    };
    checker.erase(0);
    if recursive {
        let member = Member::new(&checker.machine, source.id, opening.scope.values(), measure);
        checker.recursion.members.push(member);
    }
    Ok(opening)
}

fn primitive_role(checker: &Checker, source: &DefinitionSource, opening: &Opening) -> Checked<Option<Role>> {
    let operation = match source.primitive {
        None => return Ok(None),
        Some(Shortcut::FromNumber) => return Ok(Some(Role::FromNumber)),
        Some(Shortcut::ToNumber) => return Ok(Some(Role::ToNumber)),
        Some(Shortcut::Arithmetic(operation)) => operation,
    };
    match checker.machine.data_type(&opening.result) {
        Some(result) if opening.scope.size() == 2 => Ok(Some(Role::Primitive { operation, result: result.id })),
        _ => Err(checker.malformed("a primitive that does not take two numbers")),
    }
}
