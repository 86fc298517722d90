//! After a mistake: what the item would have defined, and where the next one starts.

use super::cursor::Parser;
use super::habits::item_habit;
use super::tokens::TokenKind;
use crate::diagnostic::{Diagnostic, Kind};
use crate::syntax::{Failed, FailedKind, Name};

impl Parser<'_> {
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if let (Some(Name { text, .. }), Kind::Syntax) = (self.compared_name.take(), diagnostic.kind) {
            diagnostic.message += &format!(
                "\nnote: `{text}<` compares, as `{text}` has no lower-case letter; \
                 to give it arguments, write `{text}::<..>`"
            );
        }
        self.diagnostics.push(diagnostic);
    }

    /// Skips the item whose first word after its visibility is at `first`, and returns its stub.
    pub fn recover(&mut self, first: usize) -> Failed {
        let mut keyword = first;
        while matches!(
            (self.token(keyword).text(), self.token(keyword + 1).text()),
            ("extern" | "ghost" | "partial" | "async" | "unsafe" | "total", _) | ("const", "fn")
        ) || self.token(keyword).is_literal()
        {
            keyword += 1;
        }
        let word = self.token(keyword).text();
        let after_keyword = match (word, self.token(keyword + 1).text()) {
            ("repr", "fn") | ("static", "mut") => keyword + 2,
            _ => self.after(keyword),
        };
        self.position = self.next_item(after_keyword);
        let name = self.name_at(after_keyword).filter(|_| after_keyword < self.position);
        let kind = match word {
            "data" | "enum" | "inductive" | "Inductive" => {
                FailedKind::Data { constructors: self.constructor_names(after_keyword) }
            }
            "struct" | "structure" | "record" | "Record" | "union" => FailedKind::Struct,
            "fn" | "axiom" | "def" | "fun" | "theorem" | "lemma" | "postulate" => FailedKind::Function,
            "const" | "static" | "let" => FailedKind::Const,
            "type" | "abbrev" => FailedKind::Type,
            "mod" => FailedKind::Module,
            "repr" => return Failed { kind: FailedKind::Repr { subject: name }, name: None },
            "use" => return Failed { kind: FailedKind::Use, name: None },
            _ => return Failed { kind: FailedKind::Unknown, name: None },
        };
        Failed { kind, name }
    }

    /// The first start of an item at or after `index`, or else the end of the block.
    pub fn next_item(&self, mut index: usize) -> usize {
        while index < self.end && !self.starts_item(index) && !self.starts_foreign_item(index) {
            index = self.after(index);
        }
        index
    }

    /// Whether the tokens at `index` could only be the start of an item.
    pub fn starts_item(&self, index: usize) -> bool {
        let next = self.token(index + 1);
        match self.token(index).text().as_bytes() {
            b"#" => matches!(next.text(), "[" | "!"),
            b"pub" => true,
            b"use" => next.text() != "<",
            b"extern" => matches!(next.text(), "fn" | "type" | "repr") && self.token(index + 2).text() != "(",
            b"ghost" | b"partial" => next.text() == "fn" && self.token(index + 2).is_name(),
            b"fn" | b"struct" | b"type" | b"mod" => next.is_name(),
            b"data" | b"axiom" => next.is_name() && !matches!(next.text(), "by" | "decreases"),
            b"repr" => next.is_name() || next.text() == "fn",
            // `const` also marks a binder, and stands in Rust's `*const T`.
            b"const" => {
                (next.is_name() || matches!(next.text(), "_" | "fn"))
                    && !matches!(self.text_before(index), "<" | "," | "*")
            }
            _ => false,
        }
    }

    fn starts_foreign_item(&self, index: usize) -> bool {
        matches!(self.text_before(index), ";" | "}") && item_habit(self.token(index).text()).is_some()
    }

    /// The names that start an element in the braces of the data type that ends here, or follow `=` or `|` before them.
    fn constructor_names(&self, start: usize) -> Vec<Name> {
        let mut names = Vec::new();
        let mut index = start;
        while index < self.position {
            match self.token(index).kind {
                TokenKind::Open { symbol: "{", close } => self.element_names(index + 1, close, &mut names),
                TokenKind::Symbol("=" | "|") => names.extend(self.name_at(index + 1)),
                _ => {}
            }
            index = self.after(index);
        }
        names
    }

    fn element_names(&self, mut index: usize, end: usize, names: &mut Vec<Name>) {
        let mut first = true;
        let mut angles = 0_usize;
        while index < end {
            match self.token(index).text() {
                "#" | "[" if first => {}
                "," | ";" | "|" => first = angles == 0,
                "<" => angles += 1,
                closing @ (">" | ">>") => angles = angles.saturating_sub(closing.len()),
                _ if std::mem::take(&mut first) => names.extend(self.name_at(index)),
                _ => {}
            }
            index = self.after(index);
        }
    }
}
