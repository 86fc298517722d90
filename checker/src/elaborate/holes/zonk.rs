//! Replacing each hole by its solution.

use super::Holes;
use super::share::{Binding, Sizes};
use crate::kernel::*;
use std::collections::HashMap;

/// What the variables of a term become.
#[derive(Clone, Copy)]
struct Renaming<'r> {
    /// The term's outermost variables stand for these, which are written among `base` variables. If there are none,
    /// its outermost `base` variables are the target's own.
    given: Option<&'r [Term]>,
    base: usize,
    /// How many variables the target had where the term began.
    start: usize,
    /// How many the term has bound since.
    bound: usize,
}

struct Zonker<'z> {
    holes: &'z Holes,
    machine: &'z Machine<'z>,
    unsolved: Vec<HoleId>,
    /// Present if large solutions are to be named.
    sizes: Option<Sizes<'z>>,
    shared: HashMap<HoleId, Term>,
}

impl Holes {
    /// `depth` is the number of variables in the term's scope. Also returns the holes that remain. With `share`, the
    /// result may be wrapped in `let`s.
    pub fn zonk(&self, machine: &Machine, term: &Term, depth: usize, share: bool) -> (Term, Vec<HoleId>) {
        let sizes = share.then(|| Sizes::new(self));
        let mut zonker = Zonker { holes: self, machine, unsolved: Vec::new(), sizes, shared: HashMap::new() };
        let mut term = zonker.term(term, Renaming { given: None, base: depth, start: depth, bound: 0 });
        if !zonker.shared.is_empty() && zonker.unsolved.is_empty() && machine.exhausted().is_none() {
            term = Binding::bind(self, &zonker.shared, &term, depth);
        }
        (term, zonker.unsolved)
    }
}

impl Renaming<'_> {
    fn variable(self, index: usize, origin: Origin) -> Term {
        let Some(outer) = index.checked_sub(self.bound) else {
            return Term::new(TermKind::Variable(Index(index), origin));
        };
        let distance = self.start + self.bound - self.base;
        match self.given {
            Some(terms) if outer < terms.len() => shift(&terms[terms.len() - 1 - outer], distance, 0),
            _ => Term::new(TermKind::Variable(Index(outer + distance), origin)),
        }
    }
}

impl Zonker<'_> {
    fn term(&mut self, term: &Term, renaming: Renaming) -> Term {
        match term.kind() {
            TermKind::Variable(index, origin) => renaming.variable(index.0, *origin),
            TermKind::Hole(hole, given) if self.machine.descend() => {
                let term = self
                    .hole(*hole, given.as_deref(), renaming)
                    .unwrap_or_else(|| Term::new(TermKind::Hole(*hole, None)));
                self.machine.ascend();
                term
            }
            _ => term.map(&mut |child, position| {
                self.term(child, Renaming { bound: renaming.bound + position.binders, ..renaming })
            }),
        }
    }

    fn hole(&mut self, hole: HoleId, given: Option<&[Term]>, renaming: Renaming) -> Option<Term> {
        let Some(solution) = self.holes.solved_term(hole) else {
            self.unsolved.push(hole);
            return None;
        };
        let (sees, depth) = (self.holes.hole_scope(hole), renaming.start + renaming.bound);
        let outer = renaming.given.map_or(renaming.base, <[Term]>::len);
        let given: Vec<Term> = match (given, renaming.given) {
            (None, None) if sees <= outer || renaming.base == renaming.start => {
                return self.in_place(hole, &solution, depth);
            }
            (Some(terms), _) => terms.iter().map(|term| self.term(term, renaming)).collect(),
            (None, _) => {
                let in_scope = outer + renaming.bound;
                (0..sees.min(in_scope)).map(|level| renaming.variable(in_scope - 1 - level, Origin::NONE)).collect()
            }
        };
        let is_own = |(level, term): (usize, &Term)| match term.kind() {
            TermKind::Variable(index, _) => index.0 + level + 1 == depth,
            _ => false,
        };
        if given.iter().enumerate().all(is_own) {
            return self.in_place(hole, &solution, depth);
        }
        Some(self.term(&solution, Renaming { given: Some(&given), base: depth, start: depth, bound: 0 }))
    }

    /// A solution whose variables are the target's outermost ones. `None` if it is shared, and the hole stays for now.
    fn in_place(&mut self, hole: HoleId, solution: &Term, depth: usize) -> Option<Term> {
        let sees = self.holes.hole_scope(hole);
        if !self.sizes.as_mut().is_some_and(|sizes| sizes.is_shared(hole, solution)) {
            return Some(self.term(solution, Renaming { given: None, base: sees, start: depth, bound: 0 }));
        }
        if !self.shared.contains_key(&hole) {
            let shared = self.term(solution, Renaming { given: None, base: sees, start: sees, bound: 0 });
            self.shared.insert(hole, shared);
        }
        None
    }
}

/// The same term under `distance` more variables, of which `bound` are its own.
fn shift(term: &Term, distance: usize, bound: usize) -> Term {
    match term.kind() {
        _ if distance == 0 => term.clone(),
        TermKind::Variable(index, origin) if index.0 >= bound => {
            Term::new(TermKind::Variable(Index(index.0 + distance), *origin))
        }
        _ => term.map(&mut |child, position| shift(child, distance, bound + position.binders)),
    }
}
