//! The forms that an operand starts with: names, tuples, lists, structs, closures and function types.

use super::Result;
use super::cursor::Parser;
use super::habits::term_habit;
use crate::syntax::grammar::Stops;
use crate::syntax::{ClosureParameter, Expression, ExpressionKind, Name, Path, Signature, opens_arguments};

impl Parser<'_> {
    pub fn atom(&mut self, stops: Stops) -> Result<Expression> {
        if self.at_path() {
            return self.named(stops);
        }
        let start = self.position;
        let kind = match self.text().as_bytes() {
            b"(" => return self.parenthesised(),
            b"{" => return self.braced(),
            b"if" => return self.conditional(),
            b"match" => self.case_analysis()?,
            b"[" => self.list_literal()?,
            b"fn" => self.function_type(stops)?,
            b"|" | b"||" | b"move" => self.closure(stops)?,
            b"_" => {
                self.advance();
                ExpressionKind::Infer
            }
            b"?" if self.peek_second().is_name() => {
                self.advance();
                ExpressionKind::Hole(self.name()?)
            }
            b"let" => return Err(self.error("a `let` belongs in a block: write `{ let x = value; result }`")),
            _ if self.at_literal() => ExpressionKind::Literal(self.literal()?),
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.node(start, kind))
    }

    /// A path, with its angle arguments and its struct fields if it has them.
    fn named(&mut self, stops: Stops) -> Result<Expression> {
        let start = self.position;
        let mut path = self.path()?;
        let implicit = match self.text().as_bytes() {
            b"::" => self.path_arguments(&mut path)?,
            b"<" if opens_arguments(&path.last().text) => self.path_arguments(&mut path)?,
            b"!" if matches!(self.peek_second().text(), "(" | "[" | "{") => {
                self.position = start;
                return Err(self.macro_call(&path.last().text));
            }
            _ => {
                self.refuse_foreign_term(start)?;
                Vec::new()
            }
        };
        let kind = if !stops.brace && self.at("{") {
            self.struct_literal(path, implicit)?
        } else if implicit.is_empty() {
            ExpressionKind::Path(path)
        } else {
            ExpressionKind::Instantiate { head: Box::new(path.into()), arguments: implicit }
        };
        Ok(self.node(start, kind))
    }

    /// The arguments after `path`, and the segments after those, as in `Option::<T>::None`.
    fn path_arguments(&mut self, path: &mut Path) -> Result<Vec<Expression>> {
        let mut arguments = Vec::new();
        loop {
            arguments.append(&mut self.turbofish(Self::angle_argument)?);
            if !self.at("::") {
                return Ok(arguments);
            }
            self.advance();
            path.segments.push(self.name()?);
            if !self.at("::") {
                return Ok(arguments);
            }
        }
    }

    /// `forall` and the like are ordinary names, unless what follows could never follow a name.
    fn refuse_foreign_term(&mut self, start: usize) -> Result<()> {
        let binder_follows = (self.peek().is_name() && !matches!(self.text(), "by" | "decreases"))
            || (self.at("(") && self.token(self.position + 2).text() == ":");
        if binder_follows && let Some(advice) = term_habit(self.token(start).text()) {
            self.position = start;
            return Err(self.error(advice));
        }
        Ok(())
    }

    fn struct_literal(&mut self, path: Path, implicit: Vec<Expression>) -> Result<ExpressionKind> {
        let (fields, base) = self.list_with_rest("{", "the struct that gives the other fields", Self::field_value)?;
        Ok(ExpressionKind::Struct { path, implicit, fields, base })
    }

    fn field_value(&mut self) -> Result<(Name, Expression)> {
        let name = self.name()?;
        let value = self.introduced_by(":", Self::expression)?;
        let value = value.unwrap_or_else(|| Path::from(name.clone()).into());
        Ok((name, value))
    }

    fn list_literal(&mut self) -> Result<ExpressionKind> {
        let (elements, rest) = self.list_with_rest("[", "the rest of the list", |parser| {
            let element = parser.expression()?;
            if parser.at(";") {
                return Err(parser.error("there is no `[x; n]`: list the elements, or build the list with a function"));
            }
            Ok(element)
        })?;
        Ok(ExpressionKind::List { elements, rest })
    }

    /// Elements and then, perhaps, `..rest`.
    fn list_with_rest<T>(
        &mut self,
        open: &str,
        rest_meaning: &str,
        element: fn(&mut Self) -> Result<T>,
    ) -> Result<(Vec<T>, Option<Box<Expression>>)> {
        self.group(open, |parser| {
            let mut elements = Vec::new();
            while !parser.at_end() && !parser.at("..") {
                elements.push(element(parser)?);
                parser.separator()?;
            }
            let rest = parser.introduced_by("..", Self::expression)?;
            parser.separator()?;
            if !parser.at_end() {
                return Err(parser.error(format!("`..` and {rest_meaning} must come last")));
            }
            Ok((elements, rest.map(Box::new)))
        })
    }

    fn parenthesised(&mut self) -> Result<Expression> {
        let start = self.position;
        let mut components = self.list("(", Self::component)?;
        let trailing_comma = self.text_before(self.position - 1) == ",";
        let kind = match components.len() {
            1 if !trailing_comma => components.swap_remove(0).kind,
            _ => ExpressionKind::Tuple(components),
        };
        Ok(self.node(start, kind))
    }

    fn component(&mut self) -> Result<Expression> {
        let start = self.position;
        let ghost = self.at("ghost") && (self.peek_second().is_name() || self.peek_second().text() == "_");
        if ghost {
            self.advance();
            if !self.at_label() {
                return Err(self.error("a `ghost` component needs a name, as in `(n: Nat, ghost p: n < 8)`"));
            }
        }
        let value = self.expression()?;
        let Some(annotation) = self.introduced_by(":", Self::expression)? else { return Ok(value) };
        let kind = ExpressionKind::Annotated { ghost, value: Box::new(value), annotation: Box::new(annotation) };
        Ok(self.node(start, kind))
    }

    fn function_type(&mut self, stops: Stops) -> Result<ExpressionKind> {
        if self.peek_second().is_name() {
            return Err(self.error("a `fn` with a name is an item: define it beside the others, or use a closure"));
        }
        self.advance();
        let implicit = self.header()?;
        let explicit = self.list("(", Self::binder)?;
        let result = self.result_type(stops)?;
        Ok(ExpressionKind::FunctionType(Box::new(Signature { implicit, explicit, result })))
    }

    fn closure(&mut self, stops: Stops) -> Result<ExpressionKind> {
        self.eat("move");
        if !self.eat_character(b'|') {
            return Err(self.unexpected("a closure"));
        }
        let parameters = self.list_until(b'|', |parser| {
            let marker = parser.marker();
            let pattern = parser.single_pattern()?;
            let annotation = parser.introduced_by(":", |parser| parser.expression_until(Stops::BAR))?;
            Ok(ClosureParameter { marker, pattern, annotation })
        })?;
        let result = self.introduced_by("->", |parser| parser.expression_until(Stops::BRACE))?;
        let body = if result.is_some() { self.body()? } else { self.expression_until(stops)? };
        Ok(ExpressionKind::Closure { parameters, result: result.map(Box::new), body: Box::new(body) })
    }
}
