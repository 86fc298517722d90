//! Functions that take a value apart and put it together again with the same constructors.
//!
//! The optimiser finds those on its own types, but it cannot see through a representation's shifts, slices or Rust
//! code. So this looks before translation. A constructor's operation has only its run-time fields to go on, and
//! therefore makes the same value of the same fields at any index.

use datatt_checker::kernel::{Availability, ConstructorId, GlobalId, Match, Subject, Term, TermKind};

use super::Lowering;
use super::signature::Slot;

/// A numeral with a greater offset is not looked into.
const GREATEST_OFFSET: u32 = 16;

/// The fields that lead from the parameter to a part of it.
type Part = Vec<usize>;

struct Prover<'p, 'a> {
    lowering: &'p mut Lowering<'a>,
    /// The functions that the claim rests on, by induction on a run. Each is checked in its turn.
    assumed: Vec<GlobalId>,
    /// The part that each variable in scope stands for, the outermost first.
    variables: Vec<Option<Part>>,
    /// The data type that the parameter is written to have.
    family: Option<GlobalId>,
    /// What the branches on the way here have found.
    tested: Vec<(Part, ConstructorId)>,
}

impl Lowering<'_> {
    /// The run-time parameter that the function only rebuilds, if there is one.
    pub(super) fn rebuilt_parameter(&mut self, id: GlobalId) -> Option<usize> {
        let (_, parameter) = self.candidate(id)?;
        let mut prover =
            Prover { lowering: self, assumed: vec![id], variables: Vec::new(), family: None, tested: Vec::new() };
        let mut next = 0;
        while let Some(function) = prover.assumed.get(next).copied() {
            next += 1;
            let (position, _) = prover.lowering.candidate(function)?;
            let declaration = prover.lowering.declaration(function);
            prover.variables =
                (0..declaration.parameters()?.len()).map(|at| (at == position).then(Part::new)).collect();
            let ty = &declaration.parameters()?[position].ty;
            prover.family = if let TermKind::Apply(head, _) = ty.kind() { head } else { ty }.named_global();
            prover.rebuilds(&declaration.definition()?.term, &[]).then_some(())?;
        }
        Some(parameter)
    }

    /// A total function's first parameter that is laid out as its result: its place among all, and among those
    /// that run.
    fn candidate(&mut self, id: GlobalId) -> Option<(usize, usize)> {
        let declaration = self.declaration(id);
        declaration.definition().filter(|it| it.is_function && declaration.availability == Availability::Runtime)?;
        if self.passes_constants(&declaration) {
            return None;
        }
        let signature = self.own_signature(id);
        let parameter = signature.parameters.iter().position(|parameter| parameter.ty == signature.result)?;
        Some((signature.slots.iter().position(|slot| *slot == Slot::Value(parameter))?, parameter))
    }
}

impl Prover<'_, '_> {
    fn part(&self, term: &Term) -> Option<Part> {
        match term.kind() {
            TermKind::Variable(index, _) => self.variables.iter().rev().nth(index.0)?.clone(),
            TermKind::Annotated { term, .. } => self.part(term),
            TermKind::Project(whole, field, _) => Some(within(&self.part(whole)?, *field)),
            _ => None,
        }
    }

    fn has_tested(&self, part: &[usize], constructor: ConstructorId) -> bool {
        self.tested.iter().any(|(tested, found)| tested == part && *found == constructor)
    }

    fn under(&mut self, variables: impl IntoIterator<Item = Option<Part>>, body: &Term, part: &[usize]) -> bool {
        let depth = self.variables.len();
        self.variables.extend(variables);
        let rebuilds = self.rebuilds(body, part);
        self.variables.truncate(depth);
        rebuilds
    }

    fn rebuilds(&mut self, term: &Term, part: &[usize]) -> bool {
        match term.kind() {
            TermKind::Annotated { term, .. } | TermKind::Descent { call: term, .. } => self.rebuilds(term, part),
            TermKind::Let { value, body, .. } => self.under([self.part(value)], body, part),
            TermKind::Match(cases) => self.branches(cases, part),
            TermKind::Construct(id, arguments) => self.construction(*id, arguments, part),
            TermKind::Numeral { data, count, base } => u32::try_from(count)
                .is_ok_and(|count| count <= GREATEST_OFFSET && self.numeral(*data, count, base.as_ref(), part)),
            TermKind::Apply(function, arguments) => {
                let argument = function.named_global().and_then(|id| self.passed_through(id));
                argument.and_then(|at| arguments.get(at)).is_some_and(|argument| self.rebuilds(argument, part))
            }
            _ => self.part(term).is_some_and(|own| own == part),
        }
    }

    /// The position of the argument that a call gives back, if the callee bears that out.
    fn passed_through(&mut self, id: GlobalId) -> Option<usize> {
        if self.lowering.is_cast(id) {
            return self.lowering.signature(id).slots.iter().position(|slot| *slot == Slot::Value(0));
        }
        if !self.assumed.contains(&id) {
            self.assumed.push(id);
        }
        Some(self.lowering.candidate(id)?.0)
    }

    fn branches(&mut self, cases: &Match, part: &[usize]) -> bool {
        let (scrutinee, known) = (self.part(&cases.scrutinee), self.tested.len());
        cases.branches.iter().all(|branch| {
            if let (Some(scrutinee), Subject::Data(data)) = (&scrutinee, cases.subject) {
                self.tested.push((scrutinee.clone(), ConstructorId { data, index: branch.constructor }));
            }
            let fields = (0..branch.names.len()).map(|field| Some(within(scrutinee.as_ref()?, field)));
            let rebuilds = self.under(fields, &branch.body, part);
            self.tested.truncate(known);
            rebuilds
        }) && cases.default.as_ref().is_none_or(|default| self.rebuilds(default, part))
    }

    /// Another struct may have the same layout and other operations, so without a match the type must say which.
    fn construction(&mut self, id: ConstructorId, arguments: &[Term], part: &[usize]) -> bool {
        let declaration = self.lowering.declaration(id.data);
        let Some(data) = declaration.data() else { return false };
        let mut fields = data.constructors[id.index].fields.iter().zip(&arguments[data.parameters..]).enumerate();
        (self.has_tested(part, id) || data.is_record() && part.is_empty() && self.family == Some(id.data))
            && fields.all(|(at, (field, argument))| {
                let is_erased = field.mode.is_ghost() || matches!(field.ty.kind(), TermKind::Equation { .. });
                is_erased || self.rebuilds(argument, &within(part, at))
            })
    }

    fn numeral(&mut self, data: GlobalId, count: u32, base: Option<&Term>, part: &[usize]) -> bool {
        let Some(successor) = self.lowering.declaration(data).data().and_then(|it| it.successor) else { return false };
        let is = |part: &[usize], index| self.has_tested(part, ConstructorId { data, index });
        let below = (0..count).try_fold(part.to_vec(), |part, _| is(&part, successor).then(|| within(&part, 0)));
        match (below, base) {
            (Some(below), None) => is(&below, 1 - successor),
            (Some(below), Some(base)) => self.rebuilds(base, &below),
            (None, _) => false,
        }
    }
}

fn within(part: &[usize], field: usize) -> Part {
    [part, &[field]].concat()
}
