//! Recognising what the elaborator made of operators, literals, subsets and `if`.

use super::{Printer, Shown, atom, mentions};
use crate::elaborate::terms::function_name;
use crate::kernel::*;
use crate::syntax::{BinaryOperator, Precedence};
use num_bigint::BigUint;

const MOST_DIGITS: usize = 60;

pub(super) fn digits(number: &BigUint) -> String {
    match number.bits() {
        ..10_000 => match number.to_string() {
            text if text.len() > MOST_DIGITS => format!("{}..{}", &text[..20], &text[text.len() - 20..]),
            text => text,
        },
        bits => format!("(a number of {bits} bits)"),
    }
}

fn operator(name: &str) -> Option<BinaryOperator> {
    use BinaryOperator::*;
    let all = [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        Equal,
        Less,
        LessOrEqual,
        BitOr,
        BitXor,
        BitAnd,
        ShiftLeft,
        ShiftRight,
    ];
    all.into_iter().find(|operator| function_name(*operator) == name)
}

impl Printer<'_> {
    pub(super) fn is_prelude(&self, id: GlobalId) -> bool {
        self.library.home(id).and_then(|home| self.library.namespace(home)).is_some_and(|home| home.is_prelude)
    }

    fn prelude_name(&self, id: GlobalId) -> Option<Name> {
        self.is_prelude(id).then(|| self.name(id))
    }

    fn is_named(&self, id: GlobalId, name: &str) -> bool {
        self.prelude_name(id).is_some_and(|own| *own == *name)
    }

    fn truth(&self, term: &Term) -> Option<bool> {
        let TermKind::Construct(id, _) = term.kind() else { return None };
        self.is_named(id.data, "bool").then_some(id.index == 1)
    }

    pub(super) fn sugar(&mut self, term: &Term) -> Option<Shown> {
        match term.kind() {
            TermKind::Apply(function, arguments) => {
                self.operation(&self.prelude_name(function.named_global()?)?, arguments)
            }
            TermKind::Construct(id, arguments) => self.literal(term, &self.prelude_name(id.data)?, arguments),
            TermKind::Equation { left, right, .. } if self.truth(right) == Some(true) => {
                let is_equality = match left.kind() {
                    TermKind::Apply(function, _) => function.named_global().is_some_and(|id| self.is_named(id, "eq")),
                    _ => false,
                };
                self.sugar(left).filter(|Shown(_, precedence)| {
                    !is_equality && matches!(precedence, Precedence::Comparison | Precedence::Or)
                })
            }
            TermKind::FunctionType(binders, result) => match (&**binders, result.kind()) {
                ([refuted], TermKind::Global(id, ..)) if *refuted.name == *"_" && self.is_named(*id, "Empty") => {
                    Some(match refuted.ty.kind() {
                        TermKind::Equation { left, right, .. } if self.truth(right).is_none() => {
                            self.infix(left, BinaryOperator::NotEqual, right)
                        }
                        _ => Shown(format!("!{}", self.term(&refuted.ty, Precedence::Prefix)), Precedence::Prefix),
                    })
                }
                _ => None,
            },
            TermKind::TupleType(binders) => self.pair_type(binders),
            TermKind::Match(cases) => match (cases.subject, &cases.branches[..]) {
                // A match on a proof only changes a type.
                (Subject::Equation, [only]) => Some(self.shown(&only.body)),
                _ => self.conditional(cases),
            },
            _ => None,
        }
    }

    fn infix(&mut self, left: &Term, operator: BinaryOperator, right: &Term) -> Shown {
        let precedence = operator.precedence();
        let tighter = match precedence {
            Precedence::Product => Precedence::Cast,
            Precedence::Sum => Precedence::Product,
            Precedence::Or | Precedence::And => precedence,
            _ => Precedence::Sum,
        };
        let left = self.term(left, if precedence == Precedence::Comparison { tighter } else { precedence });
        Shown(format!("{left} {} {}", operator.symbol(), self.term(right, tighter)), precedence)
    }

    fn operation(&mut self, name: &str, arguments: &[Term]) -> Option<Shown> {
        match (name, arguments) {
            ("not", [operand]) => {
                Some(Shown(format!("!{}", self.term(operand, Precedence::Prefix)), Precedence::Prefix))
            }
            ("neg", [operand]) => {
                Some(Shown(format!("-{}", self.term(operand, Precedence::Prefix)), Precedence::Prefix))
            }
            ("to_u8" | "to_u16" | "to_u32" | "to_u64" | "to_i8" | "to_i16" | "to_i32" | "to_i64", [.., value]) => {
                Some(Shown(format!("{} as {}", self.term(value, Precedence::Cast), &name[3..]), Precedence::Cast))
            }
            (_, [.., left, right]) => Some(self.infix(left, operator(name)?, right)),
            _ => None,
        }
    }

    fn pair_type(&mut self, binders: &[Binder]) -> Option<Shown> {
        let [first, second] = binders else { return None };
        let is_proof = |binder: &Binder| matches!(binder.ty.kind(), TermKind::Equation { .. });
        if second.mode.is_ghost() && !first.mode.is_ghost() {
            let base = self.term(&first.ty, Precedence::Shift);
            let predicate = self.under([first.name.clone()], |this| this.term(&second.ty, Precedence::Open));
            return Some(atom(format!("{{ {}: {base} | {predicate} }}", first.name)));
        }
        (is_proof(first)
            && !mentions(&second.ty, 0)
            && (is_proof(second) || matches!(second.ty.kind(), TermKind::TupleType(_))))
        .then(|| {
            let left = self.term(&first.ty, Precedence::Comparison);
            Shown(
                format!(
                    "{left} && {}",
                    self.under([first.name.clone()], |this| this.term(&second.ty, Precedence::And))
                ),
                Precedence::And,
            )
        })
    }

    fn conditional(&mut self, cases: &Match) -> Option<Shown> {
        let (Subject::Data(data), [otherwise, then]) = (cases.subject, &cases.branches[..]) else { return None };
        self.is_named(data, "bool").then(|| match (self.truth(&then.body), self.truth(&otherwise.body)) {
            (_, Some(false)) => self.infix(&cases.scrutinee, BinaryOperator::And, &then.body),
            (Some(true), _) => self.infix(&cases.scrutinee, BinaryOperator::Or, &otherwise.body),
            _ => {
                let [condition, then, otherwise] =
                    [&cases.scrutinee, &then.body, &otherwise.body].map(|part| self.term(part, Precedence::Open));
                Shown(format!("if {condition} {{ {then} }} else {{ {otherwise} }}"), Precedence::Open)
            }
        })
    }

    fn literal(&mut self, term: &Term, ty: &str, arguments: &[Term]) -> Option<Shown> {
        match (ty, arguments.first().map(Term::kind)) {
            ("bool", _) => Some(atom(self.truth(term)?.to_string())),
            ("char", _) => Some(atom(format!("{:?}", character(term)?))),
            ("u8" | "u16" | "u32" | "u64", Some(TermKind::Numeral { count, base: None, .. })) => {
                Some(atom(count.to_string()))
            }
            ("i8" | "i16" | "i32" | "i64", Some(TermKind::Numeral { count, base: None, .. })) => {
                let (bits, pattern) = (ty[1..].parse::<u32>().ok()?, i128::from(u64::try_from(count).ok()?));
                Some(atom((if pattern >> (bits - 1) == 0 { pattern } else { pattern - (1 << bits) }).to_string()))
            }
            ("List" | "Vect" | "Stack" | "Bytes" | "Str", _) => {
                let (mut elements, mut rest): (Vec<&Term>, _) = (Vec::new(), term);
                while let TermKind::Construct(_, arguments) = rest.kind() {
                    let [.., element, tail] = &arguments[..] else {
                        let text = elements
                            .iter()
                            .map(|element| character(element))
                            .collect::<Option<String>>()
                            .filter(|_| ty == "Str");
                        return Some(atom(text.map_or_else(
                            || format!("[{}]", self.list(elements, Precedence::Open)),
                            |text| format!("{text:.200?}"),
                        )));
                    };
                    elements.push(element);
                    rest = tail;
                }
                None
            }
            _ => None,
        }
    }
}

fn character(term: &Term) -> Option<char> {
    let TermKind::Construct(_, arguments) = term.kind() else { return None };
    let TermKind::Numeral { count, base: None, .. } = arguments.first()?.kind() else { return None };
    char::from_u32(u32::try_from(count).ok()?)
}
