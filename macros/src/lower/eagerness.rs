//! Whether an eliminator calls no method but the one whose result it returns.
//!
//! A lawful eliminator may compute a hypothesis in advance, or call a method and drop the result. The arms of a `match`
//! cannot be its methods then, since each assumes that the scrutinee is its pattern. But the result has the motive's
//! type at the value eliminated, and the motive is arbitrary, so a method called in tail position is the right one.

use std::collections::HashSet;

use datatt_checker::kernel::{GlobalId, Term, TermKind};

use super::{Lowering, Slot};

/// A walk over an eliminator and over the functions to which it hands its methods.
///
/// A variable is marked if its value or its type has anything to do with the motive or the methods.
struct Walk<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// Each function met, with the marks of its parameters.
    seen: HashSet<(GlobalId, Vec<bool>)>,
}

impl Lowering<'_> {
    /// `header` is the number of the data type's parameters and indices. "No" is always a safe answer.
    pub(super) fn calls_methods_last(&mut self, eliminator: GlobalId, header: usize) -> bool {
        if let Some(known) = self.tail_calling.get(&eliminator) {
            return *known;
        }
        let value = self.signature(eliminator).slots.len() - 1;
        let marks = (0..=value).map(|position| (header..value).contains(&position)).collect();
        let answer = Walk { lowering: self, seen: HashSet::new() }.function(eliminator, marks);
        self.tail_calling.insert(eliminator, answer);
        answer
    }
}

impl Walk<'_, '_> {
    fn function(&mut self, id: GlobalId, mut marks: Vec<bool>) -> bool {
        let id = self.lowering.replaced(id);
        if !self.seen.insert((id, marks.clone())) {
            return true;
        }
        let declaration = self.lowering.declaration(id);
        declaration.definition().is_some_and(|body| body.is_function && self.term(&body.term, true, &mut marks))
    }

    /// Whether every call that involves something marked is a tail call, here or of a closure.
    fn term(&mut self, term: &Term, is_tail: bool, marks: &mut Vec<bool>) -> bool {
        let outer = marks.len();
        let holds = match term.kind() {
            TermKind::Apply(function, arguments) => self.call(function, arguments, is_tail, marks),
            TermKind::Lambda(binders, body) => {
                for binder in binders.iter() {
                    marks.push(is_marked(&binder.ty, 0, marks));
                }
                self.term(body, true, marks)
            }
            TermKind::Let { mode, value, body, .. } => {
                let holds = mode.is_ghost() || self.term(value, false, marks);
                marks.push(is_marked(value, 0, marks));
                holds && self.term(body, is_tail, marks)
            }
            TermKind::Match(cases) => {
                let mark = is_marked(&cases.scrutinee, 0, marks);
                let branches = cases.branches.iter().map(|branch| (&branch.body, branch.names.len()));
                (cases.erased || self.term(&cases.scrutinee, false, marks))
                    && branches.chain(cases.default.iter().map(|default| (default, 0))).all(|(body, fields)| {
                        marks.truncate(outer);
                        marks.resize(outer + fields, mark);
                        self.term(body, is_tail, marks)
                    })
            }
            TermKind::Annotated { term, .. } | TermKind::Cross { term, .. } | TermKind::Descent { call: term, .. } => {
                self.term(term, is_tail, marks)
            }
            TermKind::Tuple(parts) | TermKind::Construct(_, parts) => {
                parts.iter().all(|part| self.term(part, false, marks))
            }
            TermKind::Project(part, ..) | TermKind::Numeral { base: Some(part), .. } => self.term(part, false, marks),
            _ => true,
        };
        marks.truncate(outer);
        holds
    }

    fn call(&mut self, function: &Term, arguments: &[Term], is_tail: bool, marks: &mut Vec<bool>) -> bool {
        let given: Vec<bool> = arguments.iter().map(|argument| is_marked(argument, 0, marks)).collect();
        let TermKind::Global(id, ..) = function.kind() else {
            // No method returns a function, so what is called in tail position may itself be a call.
            return match is_marked(function, 0, marks) {
                true => {
                    is_tail
                        && self.term(function, true, marks)
                        && arguments.iter().all(|argument| self.term(argument, false, marks))
                }
                false => !given.contains(&true),
            };
        };
        if !given.contains(&true) {
            return true;
        }
        let (signature, is_cast) = (self.lowering.signature(*id), self.lowering.is_cast(*id));
        let runs =
            |position: &usize| given[*position] && matches!(signature.slots.get(*position), Some(Slot::Value(_)));
        let running: Vec<usize> = (0..arguments.len()).filter(runs).collect();
        running.iter().all(|position| self.term(&arguments[*position], is_tail && is_cast, marks))
            && (is_cast || running.is_empty() || is_tail && self.function(*id, given))
    }
}

/// Whether a term, under `bound` binders of its own, mentions a marked variable.
fn is_marked(term: &Term, bound: usize, marks: &[bool]) -> bool {
    if let TermKind::Variable(index, _) = term.kind() {
        return index.0.checked_sub(bound).is_some_and(|index| marks.iter().rev().nth(index) == Some(&true));
    }
    let mut found = false;
    term.visit(&mut |child, position| found = found || is_marked(child, bound + position.binders, marks));
    found
}
