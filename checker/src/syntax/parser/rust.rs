//! Fragments of Rust: cut out of the buffer, checked by syn, and kept as tokens.

use super::Result;
use super::cursor::{Parser, syntax_error};
use super::tokens::TokenKind;
use crate::syntax::RustCode;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser as _};

/// An upper bound on how deep syn recurses within one group.
#[derive(Clone, Copy, Default)]
struct Pending {
    /// Levels that the enclosing groups account for.
    outer: usize,
    /// Operators and keywords since the last comma.
    operators: usize,
    /// `<` and `|` since the last semicolon, as a comma need not close them.
    brackets: usize,
}

impl Pending {
    fn depth(self) -> usize {
        self.outer + self.operators + self.brackets
    }
}

impl Parser<'_> {
    pub fn rust_block(&mut self) -> Result<RustCode> {
        Ok(self.rust(self.after(self.position), "Rust", syn::Block::parse)?.1)
    }

    pub fn rust_type(&mut self) -> Result<RustCode> {
        Ok(self.rust(self.statement_end(), "Rust type", syn::Type::parse)?.1)
    }

    pub fn rust_expression(&mut self, end: usize) -> Result<RustCode> {
        Ok(self.rust(end, "Rust expression", syn::Expr::parse)?.1)
    }

    /// The next `;`, or the next item if the `;` is missing.
    pub fn statement_end(&self) -> usize {
        let mut index = self.position;
        while index < self.end && self.token(index).text() != ";" && !self.starts_item(index) {
            index = self.after(index);
        }
        index
    }

    /// Takes the tokens up to `end`, even on failure, and reads them as the Rust `what`.
    pub fn rust<T>(
        &mut self,
        end: usize,
        what: &str,
        grammar: fn(ParseStream) -> syn::Result<T>,
    ) -> Result<(T, RustCode)> {
        let start = self.position;
        if start == end {
            return Err(self.unexpected(&format!("a {what}")));
        }
        self.position = end;
        self.bound_rust_nesting(start, end)?;
        let code = RustCode { tokens: self.original_tokens(start, end), location: self.since(start) };
        match grammar.parse2(code.tokens.clone()) {
            Ok(value) => Ok((value, code)),
            Err(error) => {
                // At the end of its input syn has no token to point at, and points at the whole macro call.
                let ran_out = error.to_string().starts_with("unexpected end of input");
                let location = if ran_out { code.location } else { error.span().into() };
                Err(syntax_error(location, format!("in this {what}: {error}")))
            }
        }
    }

    fn original_tokens(&self, start: usize, end: usize) -> TokenStream {
        let mut trees = Vec::new();
        let mut index = start;
        while index < end {
            let token = &self.tokens[index];
            if let Some(invisible) = token.invisible.iter().rev().find(|invisible| invisible.end <= end) {
                trees.push(TokenTree::Group(invisible.group.clone()));
                index = invisible.end;
            } else {
                trees.extend(token.tree.clone());
                index = if let TokenKind::Open { close, .. } = token.kind { close + 1 } else { index + 1 };
            }
        }
        trees.into_iter().collect()
    }

    fn bound_rust_nesting(&self, start: usize, end: usize) -> Result<()> {
        let mut enclosing = Vec::new();
        let mut pending = Pending::default();
        for token in &self.tokens[start..end] {
            match token.kind {
                TokenKind::Open { .. } => {
                    enclosing.push(Pending { operators: pending.operators + 1, ..pending });
                    pending = Pending { outer: pending.depth() + 1, ..Pending::default() };
                }
                TokenKind::Close(_) => pending = enclosing.pop().unwrap_or_default(),
                TokenKind::Symbol(";" | "=>") => pending = Pending { outer: pending.outer, ..Pending::default() },
                TokenKind::Symbol(",") => pending.operators = 0,
                TokenKind::Symbol("<" | "|") => pending.brackets += 1,
                TokenKind::Symbol(_) | TokenKind::Keyword(_) => pending.operators += 1,
                TokenKind::Name { .. } | TokenKind::Literal | TokenKind::End => {}
            }
            if pending.depth() > self.nesting {
                return Err(self.too_deep(token.span.into()));
            }
        }
        Ok(())
    }
}
