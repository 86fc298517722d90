//! Expressions as text, with the parentheses that reading them back needs.

use super::item::signature;
use super::pattern::single;
use super::{angled, commas, optional, with_rest};
use crate::syntax::grammar::Stops;
use crate::syntax::{
    Arm, BinaryOperator, ClosureParameter, Expression, ExpressionKind as Kind, Let, Literal, Member, Name, Precedence,
    UnaryOperator, opens_arguments,
};
use std::fmt::{self, Display, Formatter};

/// An expression in a position that takes forms of precedence `least` or more, and ends at `stops`.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    expression: &'a Expression,
    least: Precedence,
    stops: Stops,
}

pub(super) fn until(expression: &Expression, stops: Stops) -> Placed<'_> {
    Placed { expression, least: Precedence::Open, stops }
}

fn angle_arguments<'a>(open: &'a str, arguments: &'a [Expression]) -> impl Display {
    angled(open, arguments.iter().map(|argument| until(argument, Stops::ANGLE)))
}

fn precedence(expression: &Expression) -> Precedence {
    match &expression.kind {
        Kind::Closure { .. } | Kind::FunctionType(_) => Precedence::Open,
        Kind::Binary { operator, .. } => operator.precedence(),
        Kind::Cast { .. } => Precedence::Cast,
        // A statement that starts with one of the last four may end at its brace.
        Kind::Unary { .. } | Kind::If { .. } | Kind::Match { .. } | Kind::Block { .. } | Kind::Subset { .. } => {
            Precedence::Prefix
        }
        Kind::Literal(Literal::Integer(integer)) if integer.negative => Precedence::Prefix,
        _ => Precedence::Postfix,
    }
}

/// Whether a `<` after the expression would open arguments.
fn ends_in_family(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Path(path) => opens_arguments(&path.last().text),
        Kind::Binary { right: last, .. } | Kind::Unary { operand: last, .. } | Kind::Cast { target: last, .. } => {
            ends_in_family(last)
        }
        _ => false,
    }
}

impl Display for Expression {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        until(self, Stops::NONE).fmt(formatter)
    }
}

impl Display for Placed<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Placed { expression, least, stops } = *self;
        let cut_short = match &expression.kind {
            Kind::Binary { operator, .. } => stops.at_operator(*operator),
            Kind::Struct { .. } => stops.brace,
            _ => false,
        };
        if cut_short || precedence(expression) < least {
            return write!(formatter, "({expression})");
        }
        let operand = |expression, least| Placed { expression, least, stops };
        let base = |expression| operand(expression, Precedence::Postfix);
        match &expression.kind {
            Kind::Path(path) => write!(formatter, "{path}"),
            Kind::Universe => write!(formatter, "Type"),
            Kind::Literal(literal) => write!(formatter, "{literal}"),
            Kind::Infer | Kind::Error => write!(formatter, "_"),
            Kind::Hole(name) => write!(formatter, "?{name}"),
            Kind::Instantiate { head, arguments } => {
                let open = if ends_in_family(head) { "<" } else { "::<" };
                write!(formatter, "{}{}", base(head), angle_arguments(open, arguments))
            }
            Kind::Call { function, arguments } => match function.kind {
                Kind::Field { member: Member::Named(_), .. } => {
                    write!(formatter, "({function})({})", commas(arguments))
                }
                _ => write!(formatter, "{}({})", base(function), commas(arguments)),
            },
            Kind::MethodCall { receiver, method, implicit, arguments } => {
                let implicit = angle_arguments("::<", implicit);
                write!(formatter, "{}.{method}{implicit}({})", base(receiver), commas(arguments))
            }
            Kind::Field { base: record, member: Member::Named(name) } => write!(formatter, "{}.{name}", base(record)),
            // `1.0` would be one token.
            Kind::Field { base, member: Member::Position(index) } if matches!(base.kind, Kind::Literal(_)) => {
                write!(formatter, "({base}).{index}")
            }
            Kind::Field { base: tuple, member: Member::Position(index) } => {
                write!(formatter, "{}.{index}", base(tuple))
            }
            Kind::Index { base: sequence, index } => write!(formatter, "{}[{index}]", base(sequence)),
            Kind::Unary { operator, operand: inner } => {
                let symbol = if *operator == UnaryOperator::Not { "!" } else { "-" };
                write!(formatter, "{symbol}{}", operand(inner, Precedence::Prefix))
            }
            Kind::Binary { operator, left, right } => binary(formatter, *operator, left, right, stops),
            Kind::Cast { value, target } => match target.kind {
                Kind::Path(_) | Kind::Infer => write!(formatter, "{} as {target}", operand(value, Precedence::Cast)),
                _ => write!(formatter, "{} as ({target})", operand(value, Precedence::Cast)),
            },
            Kind::Annotated { .. } => write!(formatter, "({})", component(expression)),
            Kind::Tuple(components) => {
                let comma = if components.len() == 1 { "," } else { "" };
                write!(formatter, "({}{comma})", commas(components.iter().map(component)))
            }
            Kind::Subset { name, base, predicate } => {
                write!(formatter, "{{ {name}: {} | {predicate} }}", until(base, Stops::BAR))
            }
            Kind::FunctionType(function) => write!(formatter, "fn{}", signature(function, "", stops)),
            Kind::Closure { parameters, result: None, body } => {
                write!(formatter, "|{}| {}", commas(parameters), until(body, stops))
            }
            Kind::Closure { parameters, result: Some(result), body } => {
                write!(formatter, "|{}| -> {} {}", commas(parameters), until(result, Stops::BRACE), braced(body))
            }
            Kind::List { elements, rest } => write!(formatter, "[{}]", with_rest(elements.iter(), rest.as_ref())),
            Kind::Struct { path, implicit, fields, base } => {
                let fields = with_rest(fields.iter().map(field), base.as_ref());
                write!(formatter, "{path}{} {{ {fields} }}", angle_arguments("::<", implicit))
            }
            Kind::Block { bindings, result } => {
                write!(formatter, "{{ ")?;
                bindings.iter().try_for_each(|binding| write!(formatter, "{binding} "))?;
                write!(formatter, "{result} }}")
            }
            Kind::If { hypothesis, condition, then, otherwise } => {
                write!(formatter, "if {} {} else ", examined(hypothesis.as_ref(), condition), braced(then))?;
                match otherwise.kind {
                    Kind::If { .. } => write!(formatter, "{otherwise}"),
                    _ => write!(formatter, "{}", braced(otherwise)),
                }
            }
            Kind::Match { hypothesis, scrutinee, arms } => {
                let space = if arms.is_empty() { "" } else { " " };
                let scrutinee = examined(hypothesis.as_ref(), scrutinee);
                write!(formatter, "match {scrutinee} {{{space}{}{space}}}", commas(arms))
            }
        }
    }
}

fn binary(
    formatter: &mut Formatter<'_>,
    operator: BinaryOperator,
    left: &Expression,
    right: &Expression,
    stops: Stops,
) -> fmt::Result {
    let own = operator.precedence();
    let side = |expression, associates: bool| {
        let level = precedence(expression);
        let fits = level > own || (associates && level == own);
        Placed { expression, least: if fits { Precedence::Open } else { Precedence::Postfix }, stops }
    };
    let to_the_right = own == Precedence::And;
    let right = side(right, to_the_right);
    let starts_like_statement =
        matches!(left.kind, Kind::If { .. } | Kind::Match { .. } | Kind::Block { .. } | Kind::Subset { .. })
            && own > Precedence::Comparison;
    if starts_like_statement || (operator == BinaryOperator::Less && ends_in_family(left)) {
        return write!(formatter, "({left}) {} {right}", operator.symbol());
    }
    write!(formatter, "{} {} {right}", side(left, !to_the_right && own != Precedence::Comparison), operator.symbol())
}

fn component(expression: &Expression) -> impl Display {
    fmt::from_fn(move |formatter| match &expression.kind {
        Kind::Annotated { ghost, value, annotation } => {
            write!(formatter, "{}{value}: {annotation}", if *ghost { "ghost " } else { "" })
        }
        _ => write!(formatter, "{expression}"),
    })
}

fn field((name, value): &(Name, Expression)) -> impl Display {
    fmt::from_fn(move |formatter| match value.as_name() {
        Some(variable) if variable.text == name.text => write!(formatter, "{name}"),
        _ => write!(formatter, "{name}: {value}"),
    })
}

fn braced(body: &Expression) -> impl Display {
    fmt::from_fn(move |formatter| match body.kind {
        Kind::Block { .. } => write!(formatter, "{body}"),
        _ => write!(formatter, "{{ {body} }}"),
    })
}

/// What an `if` or a `match` looks at.
fn examined(hypothesis: Option<&Name>, value: &Expression) -> impl Display {
    fmt::from_fn(move |formatter| match hypothesis {
        Some(name) => write!(formatter, "{name}: {}", until(value, Stops::BRACE)),
        None => write!(formatter, "{}", until(value, Stops::BRACE)),
    })
}

impl Display for ClosureParameter {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let annotation = self.annotation.as_ref().map(|annotation| until(annotation, Stops::BAR));
        write!(formatter, "{}{}{}", self.marker, single(&self.pattern), optional(": ", annotation))
    }
}

impl Display for Let {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let ghost = if self.ghost { "ghost " } else { "" };
        write!(formatter, "let {ghost}{}{} = {};", self.pattern, optional(": ", self.annotation.as_ref()), self.value)
    }
}

impl Display for Arm {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{} => {}", self.pattern, optional(" if ", self.guard.as_ref()), self.body)
    }
}
