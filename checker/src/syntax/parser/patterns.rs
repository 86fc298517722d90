//! Patterns.

use super::Result;
use super::cursor::{Parser, syntax_error};
use super::literals::negate;
use crate::syntax::{Integer, Literal, Name, Pattern, PatternKind, Positional};

impl Parser<'_> {
    /// A pattern, with its alternatives.
    pub fn pattern(&mut self) -> Result<Pattern> {
        self.eat("|");
        let start = self.position;
        let first = self.single_pattern()?;
        if !self.at("|") {
            return Ok(first);
        }
        let mut alternatives = vec![first];
        while self.eat("|") {
            alternatives.push(self.single_pattern()?);
        }
        Ok(Pattern::new(PatternKind::Or(alternatives), self.since(start)))
    }

    /// A pattern that stops at a `|`.
    pub fn single_pattern(&mut self) -> Result<Pattern> {
        self.nested(|parser| {
            let start = parser.position;
            let mut pattern = match parser.invisible_end() {
                Some(end) => parser.invisible_group(end, Self::pattern)?,
                None => Pattern::new(parser.pattern_atom()?, parser.since(start)),
            };
            while parser.eat("+") {
                parser.lengthen()?;
                let kind = parser.offset(pattern)?;
                pattern = Pattern::new(kind, parser.since(start));
            }
            Ok(pattern)
        })
    }

    fn offset(&mut self, base: Pattern) -> Result<PatternKind> {
        let location = self.here();
        if self.at_literal()
            && let Literal::Integer(Integer { negative: false, magnitude, suffix: None }) = self.literal()?
        {
            return Ok(PatternKind::Offset { base: Box::new(base), amount: magnitude });
        }
        Err(syntax_error(location, "in a pattern, `+` takes a plain number on its right, as in `n + 1`"))
    }

    fn pattern_atom(&mut self) -> Result<PatternKind> {
        // A reference is the same thing as its value.
        while self.eat_character(b'&') {}
        if self.at_path() {
            return self.named_pattern();
        }
        match self.text().as_bytes() {
            b"_" => {
                self.advance();
                Ok(PatternKind::Wildcard)
            }
            b"(" => {
                let mut components = self.positional()?;
                let trailing_comma = self.text_before(self.position - 1) == ",";
                if components.patterns.len() == 1 && components.gap.is_none() && !trailing_comma {
                    return Ok(components.patterns.swap_remove(0).kind);
                }
                Ok(PatternKind::Tuple(components))
            }
            b"[" => self.group("[", Self::list_pattern),
            b"..=" => self.range(None),
            b".." if self.peek_second().is_literal() || self.peek_second().text() == "-" => self.range(None),
            _ if self.at_signed_literal() => {
                let literal = self.signed_literal()?;
                if self.at("..") || self.at("..=") {
                    self.range(Some(literal))
                } else {
                    Ok(PatternKind::Literal(literal))
                }
            }
            _ => Err(self.unexpected("a pattern")),
        }
    }

    fn named_pattern(&mut self) -> Result<PatternKind> {
        let mut path = self.path()?;
        let implicit = self.turbofish(Self::single_pattern)?;
        let fields = match self.text().as_bytes() {
            b"(" => self.positional()?,
            b"{" => {
                let (fields, open) = self.group("{", Self::field_patterns)?;
                return Ok(PatternKind::Struct { path, implicit, fields, open });
            }
            b"::" => return Err(self.error("implicit arguments go after the constructor, as in `D::C::<m>(x)`")),
            _ if implicit.is_empty() && path.as_name().is_some() => {
                let name = path.segments.swap_remove(0);
                return Ok(match self.introduced_by("@", Self::single_pattern)? {
                    Some(pattern) => PatternKind::Alias { name, pattern: Box::new(pattern) },
                    None => PatternKind::Name(name),
                });
            }
            _ => Positional::default(),
        };
        Ok(PatternKind::Constructor { path, implicit, fields })
    }

    fn positional(&mut self) -> Result<Positional> {
        let mut positional = Positional::default();
        self.list("(", |parser| {
            if !parser.at("..") {
                positional.patterns.push(parser.pattern()?);
            } else if positional.gap.replace(positional.patterns.len()).is_some() {
                return Err(parser.error("`..` can stand only once between a pair of parentheses"));
            } else {
                parser.advance();
            }
            Ok(())
        })?;
        Ok(positional)
    }

    /// The fields, and whether they end in `..`.
    fn field_patterns(&mut self) -> Result<(Vec<(Name, Pattern)>, bool)> {
        let mut fields = Vec::new();
        while !self.at_end() && !self.at("..") {
            let name = self.name()?;
            let pattern = self.introduced_by(":", Self::pattern)?.unwrap_or_else(|| name.clone().into());
            fields.push((name, pattern));
            self.separator()?;
        }
        Ok((fields, self.eat("..")))
    }

    fn list_pattern(&mut self) -> Result<PatternKind> {
        let mut elements = Vec::new();
        let mut rest = None;
        while !self.at_end() {
            if rest.is_some() {
                return Err(self.error("`..rest` must come last; to take a list apart from its end, use a `SnocList`"));
            }
            let location = self.here();
            if self.eat("..") {
                let bare = self.at_end() || self.at(",");
                rest = Some(if bare { Pattern::new(PatternKind::Wildcard, location) } else { self.single_pattern()? });
            } else if self.peek_second().text() == "@" && self.token(self.position + 2).text() == ".." {
                rest = Some(self.name()?.into());
                self.advance();
                self.advance();
            } else {
                elements.push(self.pattern()?);
            }
            self.separator()?;
        }
        Ok(PatternKind::List { elements, rest: rest.map(Box::new) })
    }

    fn at_signed_literal(&self) -> bool {
        self.at_literal() || self.at("-")
    }

    fn signed_literal(&mut self) -> Result<Literal> {
        let start = self.position;
        let negative = self.eat("-");
        let mut literal = self.literal()?;
        if negative && !negate(&mut literal) {
            return Err(syntax_error(self.since(start), "only a number can be negative"));
        }
        Ok(literal)
    }

    /// From the `..` or `..=` on.
    fn range(&mut self, low: Option<Literal>) -> Result<PatternKind> {
        let location = self.here();
        let inclusive = self.at("..=");
        self.advance();
        let high = if inclusive || self.at_signed_literal() { Some(self.signed_literal()?) } else { None };
        if !low.iter().chain(&high).all(|bound| matches!(bound, Literal::Integer(_) | Literal::Char(_))) {
            return Err(syntax_error(location, "the ends of a range are numbers or characters"));
        }
        Ok(PatternKind::Range { low, high, inclusive })
    }
}
