//! Prefix, infix and postfix operators, by precedence climbing.

use super::Result;
use super::cursor::Parser;
use super::literals::negate;
use super::tokens::TokenKind;
use crate::syntax::grammar::Stops;
use crate::syntax::{BinaryOperator, Expression, ExpressionKind, Member, Precedence, UnaryOperator, opens_arguments};

fn binary_operator(symbol: &str) -> Option<BinaryOperator> {
    Some(match symbol.as_bytes() {
        b"||" => BinaryOperator::Or,
        b"&&" => BinaryOperator::And,
        b"==" => BinaryOperator::Equal,
        b"!=" => BinaryOperator::NotEqual,
        b"<" => BinaryOperator::Less,
        b"<=" => BinaryOperator::LessOrEqual,
        b">" => BinaryOperator::Greater,
        b">=" => BinaryOperator::GreaterOrEqual,
        b"|" => BinaryOperator::BitOr,
        b"^" => BinaryOperator::BitXor,
        b"&" => BinaryOperator::BitAnd,
        b"<<" => BinaryOperator::ShiftLeft,
        b">>" => BinaryOperator::ShiftRight,
        b"+" => BinaryOperator::Add,
        b"-" => BinaryOperator::Subtract,
        b"*" => BinaryOperator::Multiply,
        b"/" => BinaryOperator::Divide,
        b"%" => BinaryOperator::Remainder,
        _ => return None,
    })
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.operand(Precedence::Open, Stops::NONE)
    }

    pub fn expression_until(&mut self, stops: Stops) -> Result<Expression> {
        self.operand(Precedence::Open, stops)
    }

    pub fn angle_argument(&mut self) -> Result<Expression> {
        self.operand(Precedence::Open, Stops::ANGLE)
    }

    /// The node that was read from `start` up to here.
    pub fn node(&self, start: usize, kind: ExpressionKind) -> Expression {
        Expression { kind, location: self.since(start) }
    }

    /// An expression whose operators all hold more tightly than `above`.
    fn operand(&mut self, above: Precedence, stops: Stops) -> Result<Expression> {
        self.nested(|parser| {
            let start = parser.position;
            let first = parser.prefixed(stops)?;
            parser.infix(start, first, above, stops)
        })
    }

    /// Continues an expression whose first atom, from `start`, has been read.
    pub fn expression_after(&mut self, start: usize, atom: Expression) -> Result<Expression> {
        let first = self.postfix(start, atom)?;
        self.infix(start, first, Precedence::Open, Stops::NONE)
    }

    fn infix(&mut self, start: usize, mut left: Expression, above: Precedence, stops: Stops) -> Result<Expression> {
        let mut compared = false;
        loop {
            let kind = match &self.peek().kind {
                TokenKind::Keyword(word) if word == "as" && Precedence::Cast > above => {
                    self.lengthen()?;
                    self.advance();
                    ExpressionKind::Cast { value: Box::new(left), target: Box::new(self.cast_target()?) }
                }
                TokenKind::Symbol(symbol) => {
                    let Some(operator) = binary_operator(symbol) else { return self.end_of_operand(left, symbol) };
                    let precedence = operator.precedence();
                    if precedence <= above || stops.at_operator(operator) {
                        return Ok(left);
                    }
                    if precedence == Precedence::Comparison && std::mem::replace(&mut compared, true) {
                        return Err(
                            self.error("comparisons cannot be chained: join them with `&&`, or add parentheses")
                        );
                    }
                    self.binary(left, operator, stops)?
                }
                _ => return Ok(left),
            };
            left = self.node(start, kind);
        }
    }

    fn end_of_operand(&self, operand: Expression, symbol: &str) -> Result<Expression> {
        match symbol.as_bytes() {
            b"->" => Err(self.error("in place of `A -> B`, write the function type as `fn(A) -> B`")),
            b".." | b"..=" => Err(self.error("there are no ranges: use recursion, or `take` and `drop` for a slice")),
            _ => Ok(operand),
        }
    }

    fn binary(&mut self, left: Expression, operator: BinaryOperator, stops: Stops) -> Result<ExpressionKind> {
        self.lengthen()?;
        self.advance();
        let above = if matches!(operator, BinaryOperator::And) { Precedence::Or } else { operator.precedence() };
        let right = self.operand(above, stops)?;
        if let (BinaryOperator::Less, ExpressionKind::Path(path)) = (operator, &left.kind)
            && path.last().text.starts_with(char::is_uppercase)
            && !opens_arguments(&path.last().text)
            && self.text().starts_with([',', '>'])
        {
            self.compared_name = Some(path.last().clone());
        }
        Ok(ExpressionKind::Binary { operator, left: Box::new(left), right: Box::new(right) })
    }

    /// `Nat` takes no arguments, so `x as Nat < n` compares.
    fn cast_target(&mut self) -> Result<Expression> {
        if self.at("Nat") && self.peek_second().text() != "::" {
            return self.path().map(Expression::from);
        }
        self.nested(|parser| parser.atom(Stops::BRACE))
    }

    fn prefixed(&mut self, stops: Stops) -> Result<Expression> {
        let start = self.position;
        let atom = if let Some(end) = self.invisible_end() {
            self.invisible_group(end, Self::expression)?
        } else if let TokenKind::Symbol(symbol @ ("!" | "-" | "&" | "&&" | "*")) = self.peek().kind {
            self.advance();
            let mut operand = self.operand(Precedence::Prefix, stops)?;
            let operator = match symbol {
                "!" => UnaryOperator::Not,
                "-" => UnaryOperator::Negate,
                // A reference is the same thing as its value.
                _ => return Ok(operand),
            };
            if let (UnaryOperator::Negate, ExpressionKind::Literal(literal)) = (operator, &mut operand.kind)
                && negate(literal)
            {
                return Ok(self.node(start, operand.kind));
            }
            return Ok(self.node(start, ExpressionKind::Unary { operator, operand: Box::new(operand) }));
        } else {
            self.atom(stops)?
        };
        self.postfix(start, atom)
    }

    fn postfix(&mut self, start: usize, mut base: Expression) -> Result<Expression> {
        loop {
            let kind = match self.text().as_bytes() {
                b"(" => {
                    self.lengthen()?;
                    ExpressionKind::Call { function: Box::new(base), arguments: self.list("(", Self::expression)? }
                }
                b"[" => {
                    self.lengthen()?;
                    ExpressionKind::Index { base: Box::new(base), index: Box::new(self.group("[", Self::expression)?) }
                }
                b"." => {
                    self.advance();
                    base = self.member(start, base)?;
                    continue;
                }
                _ => return Ok(base),
            };
            base = self.node(start, kind);
        }
    }

    /// What follows a dot.
    fn member(&mut self, start: usize, mut base: Expression) -> Result<Expression> {
        if !self.peek().is_name() {
            for position in self.positions()? {
                self.lengthen()?;
                let member = Member::Position(position);
                base = self.node(start, ExpressionKind::Field { base: Box::new(base), member });
            }
            return Ok(base);
        }
        self.lengthen()?;
        let name = self.name()?;
        let kind = if self.at("(") || self.at("::") {
            let implicit = self.turbofish(Self::angle_argument)?;
            let arguments = self.list("(", Self::expression)?;
            ExpressionKind::MethodCall { receiver: Box::new(base), method: name, implicit, arguments }
        } else {
            ExpressionKind::Field { base: Box::new(base), member: Member::Named(name) }
        };
        Ok(self.node(start, kind))
    }
}
