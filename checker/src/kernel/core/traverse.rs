//! The children of a term, for passes that treat most kinds of term alike.

use super::{Binder, Branch, GlobalId, Match, Telescope, Term, TermKind};
use std::rc::Rc;

/// Where a child stands in its parent.
#[derive(Clone, Copy)]
pub struct Position {
    /// How many variables the parent binds around it.
    pub binders: usize,
    /// It serves type checking only, and the parent's value does not depend on it.
    pub annotation: bool,
}

const PLAIN: Position = Position { binders: 0, annotation: false };
const ANNOTATION: Position = Position { binders: 0, annotation: true };

fn under(binders: usize) -> Position {
    Position { binders, annotation: false }
}

type Rewrite<'a> = dyn FnMut(&Term, Position) -> Term + 'a;

fn map_all(terms: &[Term], rewrite: &mut Rewrite) -> Vec<Term> {
    let mut mapped = Vec::with_capacity(terms.len());
    for term in terms {
        mapped.push(rewrite(term, PLAIN));
    }
    mapped
}

fn map_binders(telescope: &[Binder], annotation: bool, rewrite: &mut Rewrite) -> Telescope {
    let mut mapped = Vec::with_capacity(telescope.len());
    for binder in telescope {
        mapped.push(binder.with_type(rewrite(&binder.ty, Position { binders: mapped.len(), annotation })));
    }
    mapped.into()
}

fn map_match(cases: &Match, rewrite: &mut Rewrite) -> Match {
    Match {
        scrutinee: rewrite(&cases.scrutinee, PLAIN),
        result: cases.result.as_ref().map(|result| rewrite(result, ANNOTATION)),
        branches: (cases.branches.iter())
            .map(|branch| Branch {
                constructor: branch.constructor,
                names: branch.names.clone(),
                body: rewrite(&branch.body, under(branch.names.len())),
            })
            .collect(),
        default: cases.default.as_ref().map(|default| rewrite(default, PLAIN)),
        ..*cases
    }
}

impl Term {
    /// The same term with each child rewritten, from left to right.
    pub fn map(&self, rewrite: &mut Rewrite) -> Term {
        use TermKind::*;
        Term::new(match self.kind() {
            Variable(..) | Global(..) | Universe(_) | Refl | Numeral { base: None, .. } | Hole(_, None) => {
                return self.clone();
            }
            FunctionType(binders, result) => {
                FunctionType(map_binders(binders, false, rewrite), rewrite(result, under(binders.len())))
            }
            Lambda(binders, body) => Lambda(map_binders(binders, true, rewrite), rewrite(body, under(binders.len()))),
            Apply(function, arguments) => Apply(rewrite(function, PLAIN), map_all(arguments, rewrite)),
            TupleType(binders) => TupleType(map_binders(binders, false, rewrite)),
            Tuple(components) => Tuple(map_all(components, rewrite)),
            Project(whole, field, origin) => Project(rewrite(whole, PLAIN), *field, *origin),
            Equation { ty, left, right } => {
                // Two types are equal or not, whichever universe they are compared in.
                let position = if matches!(ty.kind(), Universe(_)) { ANNOTATION } else { PLAIN };
                Equation { ty: rewrite(ty, position), left: rewrite(left, PLAIN), right: rewrite(right, PLAIN) }
            }
            Construct(constructor, arguments) => Construct(*constructor, map_all(arguments, rewrite)),
            Numeral { data, count, base: Some(base) } => {
                Numeral { data: *data, count: count.clone(), base: Some(rewrite(base, PLAIN)) }
            }
            Match(cases) => Match(Rc::new(map_match(cases, rewrite))),
            Let { name, mode, value, body } => {
                Let { name: name.clone(), mode: *mode, value: rewrite(value, PLAIN), body: rewrite(body, under(1)) }
            }
            Annotated { term, ty } => Annotated { term: rewrite(term, PLAIN), ty: rewrite(ty, ANNOTATION) },
            ReprType(ty) => ReprType(rewrite(ty, PLAIN)),
            Cross { direction, ty, term } => {
                Cross { direction: *direction, ty: rewrite(ty, PLAIN), term: rewrite(term, PLAIN) }
            }
            Descent { call, comparison, proof } => {
                Descent { call: rewrite(call, PLAIN), comparison: *comparison, proof: rewrite(proof, ANNOTATION) }
            }
            Hole(hole, Some(terms)) => Hole(*hole, Some(map_all(terms, rewrite))),
        })
    }

    /// Shows each child to `look`, from left to right.
    pub fn visit(&self, look: &mut dyn FnMut(&Term, Position)) {
        self.map(&mut |child, position| {
            look(child, position);
            child.clone()
        });
    }

    /// The declaration that this very node names.
    pub fn named_global(&self) -> Option<GlobalId> {
        match self.kind() {
            TermKind::Global(id, ..) | TermKind::Numeral { data: id, .. } => Some(*id),
            TermKind::Construct(constructor, _) => Some(constructor.data),
            _ => None,
        }
    }
}
