//! Attributes and visibility.

use super::Result;
use super::cursor::{Parser, syntax_error};
use crate::syntax::Visibility;
use syn::Attribute;

impl Parser<'_> {
    pub fn inner_attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.at("#") && self.peek_second().text() == "!" && self.token(self.position + 2).text() == "[" {
            attributes.extend(self.attribute(2, Attribute::parse_inner));
        }
        attributes
    }

    pub fn outer_attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.at("#") {
            if self.peek_second().text() == "[" {
                attributes.extend(self.attribute(1, Attribute::parse_outer));
                continue;
            }
            let start = self.position;
            self.inner_attributes();
            if self.position == start {
                break;
            }
            let message = "an inner attribute or `//!` comment must come before the first item of its block or module";
            self.diagnostics.push(syntax_error(self.since(start), message));
        }
        attributes
    }

    /// A malformed attribute is reported and dropped, as what it stands on can still be read.
    fn attribute(
        &mut self,
        sigils: usize,
        grammar: fn(syn::parse::ParseStream) -> syn::Result<Vec<Attribute>>,
    ) -> Vec<Attribute> {
        let end = self.after(self.position + sigils);
        match self.rust(end, "attribute", grammar) {
            Ok((attributes, _)) => attributes,
            Err(diagnostic) => {
                self.diagnostics.push(diagnostic);
                Vec::new()
            }
        }
    }

    /// Steps over doc comments where nothing is documented, as Rust does.
    pub fn skip_documentation(&mut self) -> Result<()> {
        while self.at("#") && self.peek_second().text() == "[" {
            if self.token(self.position + 2).text() != "doc" {
                return Err(self.error("an attribute can stand only on an item, a constructor or a field"));
            }
            self.position = self.after(self.position + 1);
        }
        Ok(())
    }

    pub fn visibility(&mut self) -> Result<Visibility> {
        if !self.eat("pub") {
            return Ok(Visibility::Private);
        }
        // In `struct S(pub (A, B));` the parentheses are the field's type.
        let first = self.token(self.position + 1).text();
        let alone = self.token(self.position + 2).text() == ")";
        if !self.at("(") || !(first == "in" || (alone && matches!(first, "crate" | "self" | "super"))) {
            return Ok(Visibility::Public);
        }
        self.group("(", |parser| {
            parser.eat("in");
            parser.path().map(Visibility::Restricted)
        })
    }
}
