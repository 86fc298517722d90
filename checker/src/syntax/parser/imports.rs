//! `use`, with its groups multiplied out.

use super::Result;
use super::cursor::Parser;
use super::tokens::{Token, TokenKind};
use crate::syntax::{Import, ImportKind, Path};
use proc_macro2::TokenTree;
use std::collections::HashSet;
use std::rc::Rc;

impl Parser<'_> {
    /// What follows `use`.
    pub fn imports(&mut self) -> Result<Vec<Import>> {
        let path = Path { global: false, segments: Vec::new() };
        let mut imports = Vec::new();
        self.import_tree(
            Import { path, identifiers: Vec::new(), kind: ImportKind::Glob, is_qualifier: false },
            &mut imports,
        )?;
        self.expect(";")?;
        Ok(imports)
    }

    /// `import` holds the segments so far.
    fn import_tree(&mut self, mut import: Import, imports: &mut Vec<Import>) -> Result<()> {
        if import.path.segments.is_empty() && self.eat("::") {
            import.path.global = true;
        }
        loop {
            let has_prefix = !import.path.segments.is_empty();
            if self.at("{") {
                self.list("{", |parser| parser.nested(|parser| parser.import_tree(import.clone(), imports)))?;
                return Ok(());
            }
            if has_prefix && self.eat("*") {
                break;
            }
            import.is_qualifier = has_prefix && self.eat("self");
            if !import.is_qualifier {
                if let Some(TokenTree::Ident(identifier)) = &self.peek().tree {
                    import.identifiers.push(identifier.clone());
                }
                import.path.segments.push(self.segment()?);
                if self.eat("::") {
                    continue;
                }
            }
            let rename = self.introduced_by("as", Self::name_or_underscore)?;
            let name = rename.unwrap_or_else(|| import.path.last().clone());
            import.is_qualifier |= self.qualifiers.get_or_init(|| qualifiers(self.tokens)).contains(&name.text);
            import.kind = ImportKind::Single(name);
            break;
        }
        imports.push(import);
        Ok(())
    }
}

/// The names that start a path outside a `use`, and are neither called nor written as a type.
///
/// To load `use a::b`, the block must ask a module, and nothing can tell it beforehand whether `b` is one.
fn qualifiers(tokens: &[Token]) -> HashSet<Rc<str>> {
    let text = |position: Option<usize>| position.and_then(|position| tokens.get(position)).map_or("", Token::text);
    let (mut starters, mut items) = (HashSet::new(), HashSet::new());
    let mut is_in_use = false;
    for (position, token) in tokens.iter().enumerate() {
        is_in_use = token.text() == "use" || is_in_use && token.text() != ";";
        let (TokenKind::Name { text: name, .. }, false) = (&token.kind, is_in_use) else { continue };
        // An operator of two characters is two tokens.
        let before = [2, 1].map(|distance| text(position.checked_sub(distance)));
        match (before, [1, 3].map(|distance| text(Some(position + distance)))) {
            (["::", _] | [_, "fn"], _) => false,
            (_, ["::", next]) if next != "<" => starters.insert(name.clone()),
            (_, ["(" | "::", _]) | (["->", _] | [_, ":" | "<"], _) => items.insert(name.clone()),
            _ => false,
        };
    }
    &starters - &items
}
