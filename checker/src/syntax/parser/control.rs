//! Blocks, subsets, `if` and `match`.

use super::Result;
use super::cursor::{Parser, syntax_error};
use super::habits::ASSIGNMENT;
use crate::syntax::grammar::Stops;
use crate::syntax::{Arm, BinaryOperator, Expression, ExpressionKind, Let, Marker, Name, Pattern, PatternKind};

impl Parser<'_> {
    /// Braces that the grammar demands.
    pub fn body(&mut self) -> Result<Expression> {
        self.nested(Self::braced)
    }

    /// A block or a subset. A block with no `let` is just its result, so that errors point there.
    pub fn braced(&mut self) -> Result<Expression> {
        let start = self.position;
        let mut expression =
            self.group("{", |parser| if parser.at_label() { parser.subset() } else { parser.block() })?;
        if matches!(expression.kind, ExpressionKind::Subset { .. } | ExpressionKind::Block { .. }) {
            expression.location = self.since(start);
        }
        Ok(expression)
    }

    fn subset(&mut self) -> Result<Expression> {
        let start = self.position;
        let name = self.name_or_underscore()?;
        self.advance();
        let base = Box::new(self.expression_until(Stops::BAR)?);
        if !self.eat("|") {
            return Err(self.unexpected("`|` and a predicate, as in the subset `{ x: A | P }`"));
        }
        let predicate = Box::new(self.expression()?);
        Ok(self.node(start, ExpressionKind::Subset { name, base, predicate }))
    }

    fn block(&mut self) -> Result<Expression> {
        let start = self.position;
        let mut bindings = Vec::new();
        let result = loop {
            while self.eat(";") {}
            self.skip_documentation()?;
            if self.at_end() {
                break Expression::unit(self.here());
            }
            if self.at("let") {
                bindings.push(self.binding()?);
            } else {
                if self.starts_item(self.position) {
                    return Err(self.error("an item cannot stand in a body: move it out, or use `let`"));
                }
                let value = self.statement_expression()?;
                if self.at_end() {
                    break value;
                }
                bindings.push(self.discard(value)?);
            }
            self.lengthen()?;
        };
        if bindings.is_empty() {
            return Ok(result);
        }
        Ok(self.node(start, ExpressionKind::Block { bindings, result: Box::new(result) }))
    }

    /// `value` as a statement. As in Rust, one that ends in a brace needs no `;` if its type is `()`.
    fn discard(&mut self, value: Expression) -> Result<Let> {
        let location = value.location;
        let annotation = if self.eat(";") {
            None
        } else if self.at("=") {
            return Err(self.error(ASSIGNMENT));
        } else if self.text_before(self.position) == "}" {
            Some(Expression::unit(location))
        } else if value.as_name().is_some() && (self.peek().is_name() || self.peek().is_literal()) {
            return Err(self.unexpected("`}`, or arguments in parentheses as in `f(x)`"));
        } else {
            return Err(self.unexpected("an operator, `;` or `}`"));
        };
        Ok(Let { ghost: false, pattern: Pattern::new(PatternKind::Wildcard, location), annotation, value, location })
    }

    fn binding(&mut self) -> Result<Let> {
        let start = self.position;
        self.advance();
        let ghost = match self.marker() {
            Marker::None => false,
            Marker::Ghost => true,
            Marker::Once | Marker::Const => {
                return Err(syntax_error(self.since(start), "`once` and `const` mark parameters, not a `let`"));
            }
        };
        let pattern = self.pattern()?;
        let annotation = self.introduced_by(":", Self::expression)?;
        self.expect("=")?;
        let value = self.expression()?;
        if self.at("else") {
            return Err(self.error("there is no `let .. else`: write `if let .. { .. } else { .. }` or a `match`"));
        }
        self.expect(";")?;
        Ok(Let { ghost, pattern, annotation, value, location: self.since(start) })
    }

    /// An expression that may be followed, with nothing between, by another statement or arm. As in Rust, if it
    /// starts with a block, an `if` or a `match`, then a token that can start the next one does so.
    fn statement_expression(&mut self) -> Result<Expression> {
        if !matches!(self.text().as_bytes(), b"{" | b"if" | b"match") || self.invisible_end().is_some() {
            return self.expression();
        }
        self.nested(|parser| {
            let start = parser.position;
            let atom = parser.atom(Stops::NONE)?;
            match parser.text().as_bytes() {
                b"(" | b"[" | b"-" | b"|" | b"&" | b".." | b"..=" => Ok(atom),
                _ => parser.expression_after(start, atom),
            }
        })
    }

    /// The `h:` of `if h: c` and `match h: e`.
    fn hypothesis(&mut self) -> Result<Option<Name>> {
        if !self.at_label() {
            return Ok(None);
        }
        let name = self.optional_name()?;
        self.advance();
        Ok(name)
    }

    pub fn conditional(&mut self) -> Result<Expression> {
        let start = self.position;
        self.advance();
        let hypothesis = self.hypothesis()?;
        let pattern = self.introduced_by("let", |parser| {
            let pattern = parser.pattern()?;
            parser.expect("=").map(|()| pattern)
        })?;
        let condition_start = self.position;
        let condition = self.expression_until(Stops::BRACE)?;
        if pattern.is_some()
            && matches!(condition.kind, ExpressionKind::Binary { operator: BinaryOperator::And, .. })
            && self.after(condition_start) != self.position
        {
            let message = "`if let` cannot be chained with `&&`: write a `match` with a guard, `pattern if c => ..`";
            return Err(syntax_error(condition.location, message));
        }
        let then = self.body()?;
        if !self.eat("else") {
            let message = "this `if` needs an `else`: it is an expression, and has a value either way";
            return Err(syntax_error(self.tokens[start].span, message));
        }
        let otherwise = if self.at("if") { self.nested(Self::conditional)? } else { self.body()? };
        let condition = Box::new(condition);
        let kind = match pattern {
            None => ExpressionKind::If { hypothesis, condition, then: Box::new(then), otherwise: Box::new(otherwise) },
            Some(pattern) => {
                let wildcard = Pattern::new(PatternKind::Wildcard, otherwise.location);
                let arms = [(pattern, then), (wildcard, otherwise)];
                let arms = arms.map(|(pattern, body)| Arm { pattern, guard: None, body }).into();
                ExpressionKind::Match { hypothesis, scrutinee: condition, arms }
            }
        };
        Ok(self.node(start, kind))
    }

    pub fn case_analysis(&mut self) -> Result<ExpressionKind> {
        self.advance();
        let hypothesis = self.hypothesis()?;
        let scrutinee = Box::new(self.expression_until(Stops::BRACE)?);
        if self.at(",") {
            return Err(self.error("to match on several values, put them in a tuple: `match (a, b) { .. }`"));
        }
        let arms = self.group("{", |parser| {
            let mut arms = Vec::new();
            while !parser.at_end() {
                arms.push(parser.arm()?);
                parser.separator_unless_braced()?;
            }
            Ok(arms)
        })?;
        Ok(ExpressionKind::Match { hypothesis, scrutinee, arms })
    }

    fn arm(&mut self) -> Result<Arm> {
        self.skip_documentation()?;
        let pattern = self.pattern()?;
        let guard = self.introduced_by("if", Self::expression)?;
        self.expect("=>")?;
        Ok(Arm { pattern, guard, body: self.statement_expression()? })
    }

    /// The comma after an arm or a clause, which may be left out after a brace.
    pub fn separator_unless_braced(&mut self) -> Result<()> {
        if self.eat(",") || self.text_before(self.position) == "}" { Ok(()) } else { self.separator() }
    }
}
