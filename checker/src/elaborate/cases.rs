//! Writing a core `match` by hand.

use crate::kernel::{Branch, Match, Name, Origin, Subject, Term, TermKind};
use std::rc::Rc;

impl Match {
    /// A match with no branch yet, which is complete if no constructor is possible.
    pub fn on(subject: Subject, scrutinee: Term) -> Match {
        Match {
            subject,
            scrutinee,
            erased: false,
            result: None,
            branches: Vec::new(),
            default: None,
            origin: Origin::NONE,
        }
    }

    pub fn erased(self) -> Match {
        Match { erased: true, ..self }
    }

    /// Adds the next branch, under so many unnamed fields.
    pub fn with_branch(mut self, constructor: usize, fields: usize, body: Term) -> Match {
        self.branches.push(Branch { constructor, names: vec![Name::from("_"); fields], body });
        self
    }
}

impl From<Match> for Term {
    fn from(cases: Match) -> Term {
        Term::new(TermKind::Match(Rc::new(cases)))
    }
}
