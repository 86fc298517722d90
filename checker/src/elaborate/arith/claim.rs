//! Arithmetic with its other parts replaced by unknowns, and how it is written in the statement of a law.

use crate::kernel::*;
use num_bigint::BigUint;
use std::rc::Rc;

/// A number, a truth or a word.
#[derive(Clone)]
pub struct Expression(Rc<Node>);

struct Node {
    form: Form,
    /// The number of nodes, counted as in a tree.
    size: usize,
    is_constant: bool,
}

pub enum Form {
    Unknown(usize),
    /// The number in an unknown word.
    Content(usize),
    Numeral {
        data: GlobalId,
        count: BigUint,
        base: Option<Expression>,
    },
    Truth(ConstructorId),
    Operation {
        function: GlobalId,
        operands: [Expression; 2],
    },
}

#[derive(Clone)]
pub enum Claim {
    Equal { ty: GlobalId, sides: [Expression; 2] },
    Absurd(GlobalId),
    All(Vec<(Mode, Claim)>),
    Implies(Vec<(Mode, Claim)>, Box<Claim>),
}

/// Where a statement binds each unknown, and how many binders there are around the part being written.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// The unknowns that the statement has, in order.
    pub unknowns: &'a [usize],
    pub depth: usize,
}

impl Layout<'_> {
    fn variable(self, unknown: usize) -> Term {
        Term::variable(self.depth - 1 - self.unknowns.partition_point(|earlier| *earlier < unknown))
    }

    fn under(self, binders: usize) -> Self {
        Layout { depth: self.depth + binders, ..self }
    }
}

impl Form {
    fn children(&self) -> &[Expression] {
        match self {
            Form::Numeral { base, .. } => base.as_slice(),
            Form::Operation { operands, .. } => operands,
            _ => &[],
        }
    }
}

impl Expression {
    pub fn new(form: Form) -> Expression {
        let size = form.children().iter().fold(1, |size: usize, child| size.saturating_add(child.size()));
        let is_unknown = matches!(form, Form::Unknown(_) | Form::Content(_));
        let is_constant = !is_unknown && form.children().iter().all(Expression::is_constant);
        Expression(Rc::new(Node { form, size, is_constant }))
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn is_constant(&self) -> bool {
        self.0.is_constant
    }

    fn add_unknowns(&self, unknowns: &mut Vec<usize>) {
        match &self.0.form {
            Form::Unknown(unknown) | Form::Content(unknown) => unknowns.push(*unknown),
            form => form.children().iter().for_each(|child| child.add_unknowns(unknowns)),
        }
    }

    /// With repeats.
    pub fn unknowns(&self) -> Vec<usize> {
        let mut unknowns = Vec::new();
        self.add_unknowns(&mut unknowns);
        unknowns
    }

    fn term(&self, layout: Layout) -> Term {
        Term::new(match &self.0.form {
            Form::Unknown(unknown) => return layout.variable(*unknown),
            Form::Content(word) => TermKind::Project(layout.variable(*word), 0, Origin::NONE),
            Form::Numeral { data, count, base } => {
                let base = base.as_ref().map(|base| base.term(layout));
                TermKind::Numeral { data: *data, count: count.clone(), base }
            }
            Form::Truth(constructor) => TermKind::Construct(*constructor, Vec::new()),
            Form::Operation { function, operands } => {
                TermKind::Apply(Term::global(*function), operands.iter().map(|it| it.term(layout)).collect())
            }
        })
    }
}

impl Claim {
    /// With repeats.
    pub fn unknowns(&self) -> Vec<usize> {
        let of_all = |parts: &[(Mode, Claim)]| parts.iter().flat_map(|(_, part)| part.unknowns()).collect();
        match self {
            Claim::Equal { sides, .. } => sides.iter().flat_map(Expression::unknowns).collect(),
            Claim::Absurd(_) => Vec::new(),
            Claim::All(parts) => of_all(parts),
            Claim::Implies(conditions, result) => [of_all(conditions), result.unknowns()].concat(),
        }
    }

    pub fn term(&self, layout: Layout) -> Term {
        let telescope = |parts: &[(Mode, Claim)]| {
            let binder = |(position, (mode, part)): (usize, &(Mode, Claim))| {
                Binder::new("_".into(), *mode, part.term(layout.under(position)))
            };
            parts.iter().enumerate().map(binder).collect()
        };
        Term::new(match self {
            Claim::Equal { ty, sides: [left, right] } => {
                TermKind::Equation { ty: Term::global(*ty), left: left.term(layout), right: right.term(layout) }
            }
            Claim::Absurd(empty) => return Term::global(*empty),
            Claim::All(parts) => TermKind::TupleType(telescope(parts)),
            Claim::Implies(conditions, result) => {
                TermKind::FunctionType(telescope(conditions), result.term(layout.under(conditions.len())))
            }
        })
    }
}
