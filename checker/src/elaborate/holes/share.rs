//! Large inferred arguments become erased `let`s. Written out at each use, they can double at every step.

use super::{Holes, Purpose};
use crate::kernel::*;
use std::collections::HashMap;

/// A solution of more nodes than this is given a name.
const LARGE: usize = 256;

/// Finds the solutions worth naming.
pub(super) struct Sizes<'h> {
    holes: &'h Holes,
    known: HashMap<HoleId, usize>,
}

impl<'h> Sizes<'h> {
    pub fn new(holes: &'h Holes) -> Sizes<'h> {
        Sizes { holes, known: HashMap::new() }
    }

    /// Only what is erased can be moved, and only what has an inferable type can be the value of a `let`.
    pub fn is_shared(&mut self, hole: HoleId, solution: &Term) -> bool {
        use TermKind::*;
        let is_movable = match solution.kind() {
            FunctionType(..) | TupleType(_) => true,
            Apply(..) | Construct(..) | Numeral { .. } => matches!(self.holes.get(hole).purpose, Purpose::Argument(_)),
            _ => false,
        };
        if is_movable && !self.known.contains_key(&hole) {
            let size = self.size(solution);
            self.known.insert(hole, size);
        }
        is_movable && self.known[&hole] > LARGE
    }

    fn size(&mut self, term: &Term) -> usize {
        if let TermKind::Hole(hole, _) = term.kind() {
            return match self.holes.solved_term(*hole) {
                Some(solution) if self.is_shared(*hole, &solution) => 1,
                Some(solution) => self.known.get(hole).copied().unwrap_or_else(|| self.size(&solution)),
                None => 1,
            };
        }
        let mut size = 1usize;
        term.visit(&mut |child, _| size = size.saturating_add(self.size(child)));
        size
    }
}

/// Puts each shared solution at the start of the scope that its hole was made in.
pub(super) struct Binding<'b> {
    holes: &'b Holes,
    /// In these, and in the term, only shared holes remain.
    solutions: &'b HashMap<HoleId, Term>,
    /// For each variable of the original term, how many the new one has outside it.
    variables: Vec<usize>,
    named: Vec<(HoleId, usize)>,
    depth: usize,
}

impl Binding<'_> {
    pub fn bind(holes: &Holes, solutions: &HashMap<HoleId, Term>, term: &Term, depth: usize) -> Term {
        Binding { holes, solutions, variables: (0..depth).collect(), named: Vec::new(), depth }.scope(term)
    }

    fn scope(&mut self, term: &Term) -> Term {
        let (mut wanted, named, depth) = (Vec::new(), self.named.len(), self.depth);
        self.collect(term, &mut Vec::new(), &mut wanted);
        let mut values = Vec::new();
        for hole in wanted {
            values.push(self.term(&self.solutions[&hole]));
            self.named.push((hole, self.depth));
            self.depth += 1;
        }
        let body = self.term(term);
        self.named.truncate(named);
        self.depth = depth;
        let name = |body, value| Term::new(TermKind::Let { name: "_".into(), mode: Mode::Ghost, value, body });
        values.into_iter().rev().fold(body, name)
    }

    /// The holes of the current scope that the term needs, each after those that it needs in turn.
    fn collect(&self, term: &Term, seen: &mut Vec<HoleId>, wanted: &mut Vec<HoleId>) {
        match term.kind() {
            TermKind::Hole(hole, _) if !seen.contains(hole) && self.named.iter().all(|(named, _)| named != hole) => {
                seen.push(*hole);
                self.collect(&self.solutions[hole], seen, wanted);
                wanted.extend((self.holes.hole_scope(*hole) == self.variables.len()).then_some(*hole));
            }
            // A branch that binds nothing still assumes something, on which a solution inside it may rest.
            TermKind::Match(cases) => {
                let binding =
                    cases.branches.iter().filter(|branch| !branch.names.is_empty()).map(|branch| &branch.body);
                binding
                    .chain(&cases.result)
                    .chain([&cases.scrutinee])
                    .for_each(|part| self.collect(part, seen, wanted));
            }
            _ => term.visit(&mut |child, _| self.collect(child, seen, wanted)),
        }
    }

    fn under(&mut self, binders: usize, rewrite: impl FnOnce(&mut Self) -> Term) -> Term {
        let count = self.variables.len();
        self.variables.extend(self.depth..self.depth + binders);
        self.depth += binders;
        let term = rewrite(self);
        self.variables.truncate(count);
        self.depth -= binders;
        term
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Variable(index, origin) => {
                let outside = self.variables[self.variables.len() - 1 - index.0];
                Term::new(TermKind::Variable(Index(self.depth - 1 - outside), *origin))
            }
            TermKind::Hole(hole, _) => match self.named.iter().find(|(named, _)| named == hole) {
                Some((_, outside)) => Term::variable(self.depth - 1 - outside),
                None => {
                    let inner = self.variables.split_off(self.holes.hole_scope(*hole));
                    let solution = self.scope(&self.solutions[hole]);
                    self.variables.extend(inner);
                    solution
                }
            },
            TermKind::Match(cases) => {
                let mut cases = (**cases).clone();
                cases.scrutinee = self.term(&cases.scrutinee);
                cases.result = cases.result.map(|result| self.term(&result));
                cases.default = cases.default.map(|default| self.scope(&default));
                for branch in &mut cases.branches {
                    branch.body = self.under(branch.names.len(), |this| this.scope(&branch.body));
                }
                cases.into()
            }
            _ => term.map(&mut |child, position| match position.binders {
                0 => self.term(child),
                binders => self.under(binders, |this| this.scope(child)),
            }),
        }
    }
}
