//! Binders: headers, parameters and fields.

use super::Result;
use super::cursor::{Parser, syntax_error};
use crate::syntax::grammar::Stops;
use crate::syntax::{Binder, Expression, ExpressionKind, Field, Fields, Let, Marker, Name, Path};

impl Parser<'_> {
    /// `ghost` and `once` are markers only if something follows for them to mark.
    pub fn marker(&mut self) -> Marker {
        let marker = match self.text().as_bytes() {
            b"const" => Marker::Const,
            b"ghost" => Marker::Ghost,
            b"once" => Marker::Once,
            _ => return Marker::None,
        };
        let next = self.position + 1;
        if next >= self.end || matches!(self.token(next).text(), ":" | "::" | "," | "=" | "|" | ">" | "@") {
            return Marker::None;
        }
        self.advance();
        marker
    }

    /// `<T, n: Nat>`, which may be left out.
    pub fn header(&mut self) -> Result<Vec<Binder>> {
        self.angle_list(|parser| {
            let start = parser.position;
            let marker = parser.marker();
            let name = parser.optional_name()?;
            let annotation = parser.introduced_by(":", Self::angle_argument)?;
            let location = parser.since(start);
            let annotation = annotation.unwrap_or(Expression::new(ExpressionKind::Universe, location));
            Ok(Binder { marker, name, borrowed: false, annotation, location })
        })
    }

    /// `x: A`, or a type alone.
    pub fn binder(&mut self) -> Result<Binder> {
        self.skip_documentation()?;
        let start = self.position;
        let marker = self.marker();
        if self.peek_second().text() != ":" {
            return self.binder_type(start, marker, None);
        }
        let name = self.optional_name()?;
        self.advance();
        self.binder_type(start, marker, name)
    }

    fn binder_type(&mut self, start: usize, marker: Marker, name: Option<Name>) -> Result<Binder> {
        let borrowed = self.eat("&");
        let annotation = self.expression()?;
        Ok(Binder { marker, name, borrowed, annotation, location: self.since(start) })
    }

    /// A parameter of a function with a body. One that is a pattern gets a name, and a `let` in `unpacked`.
    pub fn parameter(&mut self, unpacked: &mut Vec<Let>) -> Result<Binder> {
        self.skip_documentation()?;
        let start = self.position;
        let marker = self.marker();
        let name = if self.peek_second().text() == ":" && !matches!(self.text(), "(" | "[") {
            self.optional_name()?
        } else {
            let pattern = self.single_pattern()?;
            let location = pattern.location;
            let name = Name::new(format!("__pattern{}", unpacked.len() + 1), location);
            let value = Path::from(name.clone()).into();
            unpacked.push(Let { ghost: marker == Marker::Ghost, pattern, annotation: None, value, location });
            Some(name)
        };
        if !self.eat(":") {
            return Err(self.unexpected("`:` and the parameter's type"));
        }
        self.binder_type(start, marker, name)
    }

    /// `-> R`, or `()` if that is left out.
    pub fn result_type(&mut self, stops: Stops) -> Result<Expression> {
        let result = self.introduced_by("->", |parser| parser.expression_until(stops))?;
        Ok(result.unwrap_or_else(|| Expression::unit(self.since(self.position - 1))))
    }

    /// `(A, y: B)` or `{ x: A, y: B }`, which may be left out.
    pub fn fields(&mut self) -> Result<Fields> {
        let braced = self.at("{");
        let field = |parser: &mut Self| {
            let attributes = parser.outer_attributes();
            let visibility = parser.visibility()?;
            let binder = parser.binder()?;
            if braced && binder.name.is_none() {
                return Err(syntax_error(binder.location, "a field between braces is written `name: Type`"));
            }
            Ok(Field { attributes, visibility, binder })
        };
        let list = if braced { self.list("{", field)? } else { self.optional_list(field)? };
        Ok(Fields { braced, list })
    }
}
