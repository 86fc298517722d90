//! Moving through the tokens: looking ahead, groups, lists, names, and the bound on nesting.

use super::Result;
use super::tokens::{Token, TokenKind};
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::syntax::grammar::is_path_keyword;
use crate::syntax::{Name, Path};
use std::cell::OnceCell;
use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

pub struct Parser<'t> {
    pub tokens: &'t [Token],
    pub position: usize,
    /// Where the current group ends. From there on, the parser sees only [`TokenKind::End`].
    pub end: usize,
    /// The invisible group being read, so that it is entered only once.
    entered: Range<usize>,
    pub nesting: usize,
    /// How far the current node is from the root.
    depth: usize,
    /// How far from the root the deepest leaf under the current node is.
    deepest: usize,
    /// A name in the current item after which `<` compared, though it looked like the start of arguments.
    pub compared_name: Option<Name>,
    /// The names that the block uses as modules, found at its first `use`.
    pub qualifiers: OnceCell<HashSet<Rc<str>>>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn syntax_error(location: impl Into<Location>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Syntax, location, message)
}

impl<'t> Parser<'t> {
    pub fn new(tokens: &'t [Token], nesting: usize) -> Parser<'t> {
        Parser {
            tokens,
            position: 0,
            end: tokens.len() - 1,
            entered: 0..0,
            nesting,
            depth: 0,
            deepest: 0,
            compared_name: None,
            qualifiers: OnceCell::new(),
            diagnostics: Vec::new(),
        }
    }

    pub fn token(&self, index: usize) -> &'t Token {
        &self.tokens[if index < self.end { index } else { self.tokens.len() - 1 }]
    }

    pub fn peek(&self) -> &'t Token {
        self.token(self.position)
    }

    pub fn text(&self) -> &'t str {
        self.token(self.position).text()
    }

    /// The index after the word, whole operator or whole group at `index`.
    pub fn after(&self, index: usize) -> usize {
        match self.token(index).kind {
            TokenKind::Open { close, .. } => close + 1,
            TokenKind::Symbol(symbol) => index + symbol.len(),
            TokenKind::End => self.end,
            _ => index + 1,
        }
    }

    pub fn peek_second(&self) -> &'t Token {
        self.token(self.after(self.position))
    }

    pub fn text_before(&self, index: usize) -> &'t str {
        index.checked_sub(1).map_or("", |index| self.tokens[index].text())
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.end
    }

    pub fn at(&self, text: &str) -> bool {
        let found = self.token(self.position).text();
        // The lengths settle most cases, far sooner than an unoptimised comparison would.
        found.len() == text.len() && found == text
    }

    /// Whether `name:` or `_:` is next.
    pub fn at_label(&self) -> bool {
        self.token(self.position + 1).text() == ":" && (self.peek().is_name() || self.at("_"))
    }

    pub fn advance(&mut self) {
        self.position = self.after(self.position);
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// Takes one character, even from the front of a longer operator.
    pub fn eat_character(&mut self, character: u8) -> bool {
        let found = matches!(self.peek().kind, TokenKind::Symbol(symbol) if symbol.as_bytes()[0] == character);
        self.position += usize::from(found);
        found
    }

    /// The next token, or the delimiter that ends the group.
    pub fn here(&self) -> Location {
        self.tokens[self.position].span.into()
    }

    /// From the token at `start` to the last one taken.
    pub fn since(&self, start: usize) -> Location {
        let last = if self.position > start { self.position - 1 } else { start };
        Location { first: self.tokens[start].span, last: self.tokens[last].span }
    }

    /// Reads the whole of the group that opens with `open`. Afterwards the parser is past it, even on failure.
    pub fn group<T>(&mut self, open: &str, contents: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        match self.peek().kind {
            TokenKind::Open { symbol, close } if symbol == open => {
                self.position += 1;
                let result = self.up_to(close, contents);
                self.position = close + 1;
                result
            }
            _ => Err(self.unexpected(&format!("`{open}`"))),
        }
    }

    /// The end of the outermost invisible group that starts here and has not been entered.
    pub fn invisible_end(&self) -> Option<usize> {
        let groups = &self.peek().invisible;
        if groups.is_empty() {
            return None;
        }
        let bound = if self.entered.start == self.position && !self.entered.is_empty() {
            self.entered.end - 1
        } else {
            self.end
        };
        groups.iter().rev().map(|group| group.end).find(|&end| end <= bound)
    }

    pub fn invisible_group<T>(&mut self, end: usize, contents: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.entered, self.position..end);
        let result = self.up_to(end, contents);
        self.entered = outer;
        result
    }

    fn up_to<T>(&mut self, end: usize, contents: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.end;
        self.end = end;
        let mut result = contents(self);
        if result.is_ok() && !self.at_end() {
            result = Err(self.unexpected(&self.closing()));
        }
        self.end = outer;
        result
    }

    /// What ends the current group, for a message.
    fn closing(&self) -> String {
        match self.tokens[self.end].kind {
            TokenKind::Close(symbol) => format!("`{symbol}`"),
            _ => "nothing more".to_owned(),
        }
    }

    /// Takes the comma after an element, which the last one may leave out.
    pub fn separator(&mut self) -> Result<()> {
        if self.at_end() || self.eat(",") {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`,` or {}", self.closing())))
        }
    }

    /// Elements with commas between them, in the group that opens with `open`.
    pub fn list<T>(&mut self, open: &str, mut element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.group(open, |parser| {
            let mut elements = Vec::new();
            while !parser.at_end() {
                elements.push(element(parser)?);
                parser.separator()?;
            }
            Ok(elements)
        })
    }

    /// As [`Self::list`] between parentheses, which may be left out.
    pub fn optional_list<T>(&mut self, element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.at("(") { self.list("(", element) } else { Ok(Vec::new()) }
    }

    /// Elements with commas between them, up to and including the character `close`.
    pub fn list_until<T>(&mut self, close: u8, mut element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat_character(close) {
            elements.push(element(self)?);
            if self.eat_character(close) {
                break;
            }
            if !self.eat(",") {
                return Err(self.unexpected(&format!("`,` or `{}`", char::from(close))));
            }
        }
        Ok(elements)
    }

    /// `<..>`, which may be left out.
    pub fn angle_list<T>(&mut self, element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat("<") { self.list_until(b'>', element) } else { Ok(Vec::new()) }
    }

    /// `::<..>` or `<..>`, which may be left out.
    pub fn turbofish<T>(&mut self, element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat("::") && !self.at("<") {
            return Err(self.unexpected("`<`"));
        }
        self.angle_list(element)
    }

    /// What follows `text`, if `text` is next.
    pub fn introduced_by<T>(&mut self, text: &str, rest: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.eat(text) { rest(self).map(Some) } else { Ok(None) }
    }

    /// Reads a child node, one level further from the root.
    pub fn nested<T>(&mut self, child: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= self.nesting {
            return Err(self.too_deep(self.here()));
        }
        let outer = self.deepest;
        self.depth += 1;
        self.deepest = self.depth;
        let result = child(self);
        self.depth -= 1;
        if outer > self.deepest {
            self.deepest = outer;
        }
        result
    }

    /// Adds a link to a chain, which moves all that the current node has read one level down.
    pub fn lengthen(&mut self) -> Result<()> {
        self.deepest += 1;
        if self.deepest > self.nesting { Err(self.too_deep(self.here())) } else { Ok(()) }
    }

    pub fn too_deep(&self, location: Location) -> Diagnostic {
        let message = format!(
            "this is nested more than {} levels deep, counting each operator, call and `let` in a chain; \
             split it into smaller definitions, or raise the limit with `#![datatt(nesting = ..)]`",
            self.nesting
        );
        Diagnostic::new(Kind::Limit, location, message)
    }

    pub fn name_at(&self, index: usize) -> Option<Name> {
        let token = self.token(index);
        match &token.kind {
            TokenKind::Name { text, .. } => Some(Name { text: text.clone(), location: token.span.into() }),
            _ => None,
        }
    }

    pub fn name(&mut self) -> Result<Name> {
        let Some(name) = self.name_at(self.position) else { return Err(self.not_a_name()) };
        self.position += 1;
        Ok(name)
    }

    /// A name, or nothing for `_`.
    pub fn optional_name(&mut self) -> Result<Option<Name>> {
        if self.eat("_") { Ok(None) } else { self.name().map(Some) }
    }

    /// A name, which may be `_`.
    pub fn name_or_underscore(&mut self) -> Result<Name> {
        let location = self.here();
        Ok(self.optional_name()?.unwrap_or_else(|| Name::new("_", location)))
    }

    pub fn segment(&mut self) -> Result<Name> {
        match &self.peek().kind {
            TokenKind::Keyword(word) if is_path_keyword(word) => {
                let name = Name::new(word.as_str(), self.here());
                self.position += 1;
                Ok(name)
            }
            _ => self.name(),
        }
    }

    pub fn at_path(&self) -> bool {
        self.peek().is_name() || self.at("::") || (is_path_keyword(self.text()) && self.peek_second().text() == "::")
    }

    /// Stops before a `::<`.
    pub fn path(&mut self) -> Result<Path> {
        let global = self.eat("::");
        let mut segments = vec![self.segment()?];
        while self.at("::") && self.peek_second().text() != "<" {
            self.advance();
            segments.push(self.segment()?);
        }
        Ok(Path { global, segments })
    }
}
