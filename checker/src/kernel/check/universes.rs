//! Universe levels: giving each occurrence a variable, and deciding whether the constraints on them can be met.

use super::{Checked, Checker, Problem};
use crate::kernel::compute::Resource;
use crate::kernel::core::*;
use std::collections::{BTreeMap, VecDeque};

/// A definition with more levels than this is refused, as their constraints could be too many.
const MOST_PARAMETERS: u32 = 4_096;

/// Each use of a definition adds its levels to the user's, so they could double with every definition in a chain.
/// One that carries more than this is used with a single level for all those of one height.
const MOST_INDEPENDENT: u32 = 16;

/// Rewrites the terms of one group so that each occurrence has levels of its own.
pub struct Assignment<'a> {
    environment: &'a Environment,
    group: &'a [GlobalId],
    /// The levels on which the values of the group depend.
    pub relevant: u32,
    pub parameters: u32,
    pub locals: u32,
    pub mentions: Vec<GlobalId>,
    pub met_hole: bool,
    forgets_locals: bool,
}

/// The two forms of a group's terms. They differ only in their annotations.
pub struct Assigned<T> {
    pub checked: T,
    /// A local level means nothing to another definition, which could mistake it for one of its own.
    pub stored: T,
}

impl<'a> Assignment<'a> {
    /// `assign` must rewrite the group's values first, call [`Assignment::end_values`], and then rewrite its types.
    /// The group's uses of itself carry all its relevant levels, so it runs again if there are any.
    pub fn run<T: Clone>(
        environment: &'a Environment,
        group: &'a [GlobalId],
        mut assign: impl FnMut(&mut Assignment) -> T,
    ) -> (Assigned<T>, Assignment<'a>) {
        let mut attempt = |relevant, forgets_locals| {
            let mut assignment = Assignment {
                environment,
                group,
                relevant,
                parameters: 0,
                locals: 0,
                mentions: Vec::new(),
                met_hole: false,
                forgets_locals,
            };
            (assign(&mut assignment), assignment)
        };
        let (checked, assignment) = match attempt(0, false) {
            (_, Assignment { relevant: relevant @ 1..=MOST_PARAMETERS, .. }) => attempt(relevant, false),
            first => first,
        };
        let stored = match assignment {
            Assignment { locals: 1.., relevant: relevant @ ..=MOST_PARAMETERS, .. } => attempt(relevant, true).0,
            _ => checked.clone(),
        };
        (Assigned { checked, stored }, assignment)
    }

    pub fn end_values(&mut self) {
        self.relevant = self.parameters;
    }

    /// The names met since the last call, in order.
    pub fn take_mentions(&mut self) -> Vec<GlobalId> {
        let mut mentions = std::mem::take(&mut self.mentions);
        mentions.sort_unstable();
        mentions.dedup();
        mentions
    }

    fn fresh(&mut self, annotation: bool) -> Level {
        if annotation && self.forgets_locals {
            return Level::Unknown;
        }
        let counter = if annotation { &mut self.locals } else { &mut self.parameters };
        *counter += 1;
        if annotation { Level::Local(*counter - 1) } else { Level::Parameter(*counter - 1) }
    }

    /// The levels that one use of a declaration carries. Sharing one among several can refuse, but never admit.
    fn instance(&mut self, universes: &Universes, annotation: bool) -> Vec<Level> {
        let Universes { parameters, relevant, constraints } = universes;
        let graph = (*relevant > MOST_INDEPENDENT).then(|| Graph::new(constraints, *parameters)).flatten();
        let Some(heights) = graph.and_then(|graph| graph.heights()) else {
            return (0..*relevant).map(|_| self.fresh(annotation)).collect();
        };
        let mut shared = BTreeMap::new();
        let carried = heights[..*relevant as usize].iter();
        carried.map(|height| *shared.entry(height).or_insert_with(|| self.fresh(annotation))).collect()
    }

    /// A level in an annotation cannot affect a value, so it need not be a parameter.
    pub fn term(&mut self, term: &Term, annotation: bool) -> Term {
        if let Some(id) = term.named_global() {
            self.mentions.push(id);
        }
        match term.kind() {
            TermKind::Universe(_) => Term::new(TermKind::Universe(self.fresh(annotation))),
            TermKind::Global(id, given, origin) => {
                let levels: Vec<Level> = if self.group.contains(id) {
                    (0..self.relevant).map(Level::Parameter).collect()
                } else {
                    match self.environment.get(*id).filter(|declaration| declaration.universes.relevant > 0) {
                        Some(declaration) => self.instance(&declaration.universes, annotation),
                        None if given.is_empty() => return term.clone(),
                        None => Vec::new(),
                    }
                };
                Term::new(TermKind::Global(*id, Levels::new(levels), *origin))
            }
            TermKind::Hole(..) => {
                self.met_hole = true;
                term.clone()
            }
            _ => term.map(&mut |child, position| self.term(child, annotation || position.annotation)),
        }
    }

    pub fn telescope(&mut self, telescope: &[Binder]) -> Telescope {
        telescope.iter().map(|binder| binder.with_type(self.term(&binder.ty, false))).collect()
    }
}

impl Checker<'_> {
    pub fn fresh_level(&mut self) -> Level {
        self.locals += 1;
        Level::Local(self.locals - 1)
    }

    /// All the levels for one use of a declaration: those that the term carries, then fresh ones.
    pub fn instantiate(&mut self, id: GlobalId, universes: &Universes, given: &Levels) -> Levels {
        if universes.parameters == 0 || self.group.contains(&id) {
            return Levels::NONE;
        }
        let levels = given.padded(universes.parameters, || self.fresh_level());
        for constraint in &universes.constraints {
            let (lower, upper) = (levels.substitute(constraint.lower), levels.substitute(constraint.upper));
            self.machine.constrain(lower, constraint.gap, upper);
        }
        self.machine.spend(universes.constraints.len() as u64 / 8);
        levels
    }

    /// Ends the check. Returns what the constraints ask of the parameters, if they can be met at all.
    pub fn generalise(&self, parameters: u32, relevant: u32) -> Checked<Universes> {
        if let Some((first, others)) = self.refusals.split_first() {
            return Err(super::Error { others: others.to_vec(), ..first.clone() });
        }
        if parameters > MOST_PARAMETERS {
            return Err(self.error(Problem::Limit(Resource::Steps)));
        }
        match project(&self.machine.constraints.borrow(), parameters) {
            Some(constraints) if self.machine.exhausted().is_none() => {
                Ok(Universes { parameters, relevant, constraints })
            }
            _ => Err(super::Error { origin: Origin::NONE, ..self.error(Problem::Universe) }),
        }
    }
}

/// Constraints as edges from lower levels to upper ones. Parameters are numbered first.
struct Graph {
    edges: Vec<Vec<(usize, u32)>>,
    parameters: usize,
    /// No path without a cycle is longer.
    total_gap: u32,
}

impl Graph {
    /// `None` if a constraint is on an unknown level.
    fn new(constraints: &[Constraint], parameters: u32) -> Option<Graph> {
        let mut graph =
            Graph { edges: vec![Vec::new(); parameters as usize], parameters: parameters as usize, total_gap: 0 };
        for constraint in constraints {
            let (lower, upper) = (graph.node(constraint.lower)?, graph.node(constraint.upper)?);
            graph.edges[lower].push((upper, constraint.gap));
            graph.total_gap += constraint.gap;
        }
        Some(graph)
    }

    fn node(&mut self, level: Level) -> Option<usize> {
        let node = match level {
            Level::Parameter(index) if (index as usize) < self.parameters => index as usize,
            Level::Local(index) => self.parameters + index as usize,
            Level::Parameter(_) | Level::Unknown => return None,
        };
        if self.edges.len() <= node {
            self.edges.resize(node + 1, Vec::new());
        }
        Some(node)
    }

    /// The least solution, if there is one.
    fn heights(&self) -> Option<Vec<Option<u32>>> {
        self.longest(&(0..self.edges.len()).collect::<Vec<_>>(), |_| true)
    }

    /// The longest path to each node from the given ones, going on only from nodes that `passes`.
    /// `None` if there is a cycle with a gap in it.
    fn longest(&self, sources: &[usize], passes: impl Fn(usize) -> bool) -> Option<Vec<Option<u32>>> {
        let mut lengths = vec![None; self.edges.len()];
        for source in sources {
            lengths[*source] = Some(0);
        }
        let mut pending: VecDeque<usize> = sources.iter().copied().collect();
        while let Some(node) = pending.pop_front() {
            for (next, gap) in &self.edges[node] {
                let length = lengths[node].map(|length| length + gap);
                if length > Some(self.total_gap) {
                    return None;
                }
                if length > lengths[*next] {
                    lengths[*next] = length;
                    pending.extend(passes(*next).then_some(*next));
                }
            }
        }
        Some(lengths)
    }
}

/// The same demands on the parameters with the local levels eliminated, or `None` if they cannot be met.
fn project(constraints: &[Constraint], parameters: u32) -> Option<Vec<Constraint>> {
    let graph = Graph::new(constraints, parameters)?;
    if graph.total_gap > 0 {
        graph.heights()?;
    }
    let mut projected = Vec::new();
    for lower in (0..parameters).filter(|lower| !graph.edges[*lower as usize].is_empty()) {
        let lengths = graph.longest(&[lower as usize], |node| node >= graph.parameters)?;
        for upper in (0..parameters).filter(|upper| *upper != lower) {
            let constraint = |gap| Constraint { lower: Level::Parameter(lower), gap, upper: Level::Parameter(upper) };
            projected.extend(lengths[upper as usize].map(constraint));
        }
    }
    Some(projected)
}

/// Whether every assignment that meets `known` meets `wanted`.
pub fn implies(known: &[Constraint], wanted: Constraint, parameters: u32) -> bool {
    let longest = Graph::new(known, parameters).and_then(|mut graph| {
        let (lower, upper) = (graph.node(wanted.lower)?, graph.node(wanted.upper)?);
        graph.longest(&[lower], |_| true)?[upper]
    });
    longest >= Some(wanted.gap)
}

pub fn levels_forced_equal(known: &[Constraint], first: Level, second: Level, parameters: u32) -> bool {
    implies(known, Constraint { lower: first, gap: 0, upper: second }, parameters)
        && implies(known, Constraint { lower: second, gap: 0, upper: first }, parameters)
}
