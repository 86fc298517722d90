//! `use`, with its groups multiplied out.

use super::Result;
use super::cursor::Parser;
use crate::syntax::{Import, ImportKind, Path};
use proc_macro2::TokenTree;

impl Parser<'_> {
    /// What follows `use`.
    pub fn imports(&mut self) -> Result<Vec<Import>> {
        let path = Path { global: false, segments: Vec::new() };
        let mut imports = Vec::new();
        self.import_tree(
            Import { path, identifiers: Vec::new(), kind: ImportKind::Glob, by_self: false },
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
            import.by_self = has_prefix && self.eat("self");
            if !import.by_self {
                if let Some(TokenTree::Ident(identifier)) = &self.peek().tree {
                    import.identifiers.push(identifier.clone());
                }
                import.path.segments.push(self.segment()?);
                if self.eat("::") {
                    continue;
                }
            }
            let rename = self.introduced_by("as", Self::name_or_underscore)?;
            import.kind = ImportKind::Single(rename.unwrap_or_else(|| import.path.last().clone()));
            break;
        }
        imports.push(import);
        Ok(())
    }
}
