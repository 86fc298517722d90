//! A recursive-descent parser over a flat buffer of tokens.
//!
//! It fails at the first mistake in an item and starts again at the next item, or after the body of a function.

mod atoms;
mod attributes;
mod binders;
mod control;
mod cursor;
mod habits;
mod imports;
mod items;
mod literals;
mod operators;
mod patterns;
mod recovery;
mod reprs;
mod rust;
mod tokens;

use super::Block;
use crate::diagnostic::Diagnostic;
use cursor::Parser;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Attribute;

/// How deep a tree may be, unless the block says otherwise.
pub const DEFAULT_NESTING: usize = 2_000;

type Result<T> = std::result::Result<T, Diagnostic>;

/// A block, with a stub for each item that has a mistake, and those mistakes.
#[derive(Debug)]
pub struct Parsed {
    pub block: Block,
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses the contents of a block.
///
/// `nesting` bounds the height of the tree, where each link in a chain of operators, calls or `let`s is a level.
/// So it bounds the recursion of the parser, and of whatever walks the tree.
pub fn parse(stream: TokenStream, nesting: usize) -> Parsed {
    let tokens = tokens::flatten(stream);
    let mut parser = Parser::new(&tokens, nesting);
    let block = parser.items();
    Parsed { block, diagnostics: parser.diagnostics }
}

/// The inner attributes that open a block, which may set its limits. Mistakes in them are left to [`parse`].
pub fn leading_attributes(stream: &TokenStream) -> Vec<Attribute> {
    let fits = |(position, tree): &(usize, TokenTree)| match (position % 3, tree) {
        (0, TokenTree::Punct(punct)) => punct.as_char() == '#',
        (1, TokenTree::Punct(punct)) => punct.as_char() == '!',
        (2, TokenTree::Group(group)) => group.delimiter() == Delimiter::Bracket,
        _ => false,
    };
    let leading = stream.clone().into_iter().enumerate().take_while(fits).map(|(_, tree)| tree);
    parse(leading.collect(), DEFAULT_NESTING).block.attributes
}
