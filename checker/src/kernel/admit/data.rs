//! Inductive families.

use super::Kernel;
use super::positivity::Positivity;
use super::variance::rigid_levels;
use crate::kernel::check::{Assignment, Checked, Checker, Error};
use crate::kernel::core::*;

#[derive(Clone)]
pub struct DataSource {
    pub id: GlobalId,
    pub name: Name,
    pub header: Telescope,
    pub parameters: usize,
    pub constructors: Vec<ConstructorSource>,
}

#[derive(Clone)]
pub struct ConstructorSource {
    pub name: Name,
    /// Under the parameters.
    pub fields: Telescope,
    /// Under the parameters and the fields.
    pub indices: Vec<Term>,
}

impl DataSource {
    /// The type of a family with this header, whose members are in `universe`.
    pub fn family_type(header: &Telescope, universe: Term) -> Term {
        if header.is_empty() { universe } else { Term::new(TermKind::FunctionType(header.clone(), universe)) }
    }
}

impl Kernel<'_> {
    /// Admits data types whose constructors may mention one another. None may appear in the header of any.
    pub fn admit_data(&self, sources: &[DataSource]) -> Result<(), Error> {
        let group: Vec<GlobalId> = sources.iter().map(|source| source.id).collect();
        if group.is_empty() {
            return Ok(());
        }
        let (assigned, mut assignment) = Assignment::run(self.environment, &group, |assignment| {
            let mut sources = sources.to_vec();
            for constructor in sources.iter_mut().flat_map(|source| &mut source.constructors) {
                constructor.fields = assignment.telescope(&constructor.fields);
                constructor.indices = constructor.indices.iter().map(|index| assignment.term(index, false)).collect();
            }
            assignment.end_values();
            for source in &mut sources {
                source.header = assignment.telescope(&source.header);
            }
            let sorts: Vec<Term> = sources.iter().map(|_| assignment.term(&Term::universe(), false)).collect();
            (sources, sorts)
        });
        let ((sources, sorts), (stored, _)) = (assigned.checked, assigned.stored);
        let mentions = assignment.take_mentions();
        let mut rigid = Vec::new();
        for constructor in sources.iter().flat_map(|source| &source.constructors) {
            constructor.fields.iter().for_each(|field| rigid_levels(self.environment, &field.ty, true, &mut rigid));
            constructor.indices.iter().for_each(|index| rigid_levels(self.environment, index, false, &mut rigid));
        }
        self.transaction(&group, || {
            let mut checker = self.checker(&group, &assignment)?;
            let scopes =
                sources.iter().map(|source| check_header(&mut checker, source)).collect::<Checked<Vec<_>>>()?;
            let unfinished = |source: &DataSource, sort: &Term| {
                let ty = DataSource::family_type(&source.header, sort.clone());
                Declaration::unfinished(source.name.clone(), ty, Availability::Ghost)
            };
            for (source, sort) in sources.iter().zip(&sorts) {
                self.environment.set(source.id, Some(unfinished(source, sort)));
            }
            for ((source, scope), sort) in sources.iter().zip(&scopes).zip(&sorts) {
                check_constructors(&mut checker, source, scope, sort)?;
            }
            let data = Positivity::check(&mut checker, &stored, &scopes)?;
            let universes = checker.generalise(assignment.parameters, assignment.relevant)?;
            for ((source, sort), data) in stored.iter().zip(&sorts).zip(data) {
                let (universes, mentions) = (universes.clone(), mentions.clone());
                let body = Body::Data(Data { cumulative: rigid.is_empty(), ..data });
                self.environment
                    .set(source.id, Some(Declaration { body, universes, mentions, ..unfinished(source, sort) }));
            }
            Ok(())
        })
    }
}

/// Returns the scope of the parameters.
fn check_header(checker: &mut Checker, source: &DataSource) -> Checked<Frames> {
    checker.focus(source.id);
    if source.parameters > source.header.len() {
        return Err(checker.malformed("more parameters than the header has"));
    }
    Ok(checker.check_telescope(&source.header, None, &Frames::default())?.truncate(source.parameters))
}

/// Every field fits in the data type's universe, even one that an index determines.
fn check_constructors(checker: &mut Checker, source: &DataSource, parameters: &Frames, sort: &Term) -> Checked<()> {
    checker.focus(source.id);
    let TermKind::Universe(level) = sort.kind() else { return Err(checker.malformed("data in no universe")) };
    for constructor in &source.constructors {
        let scope = checker.check_telescope(&constructor.fields, Some(*level), parameters)?;
        let mut indices =
            Binders { position: source.parameters, ..Binders::new(source.header.clone(), parameters.clone()) };
        checker.check_arguments(&constructor.indices, &mut indices, &scope)?;
        checker.erase(0);
    }
    Ok(())
}
