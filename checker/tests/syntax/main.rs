//! The parser and the printer, seen through text.

mod expressions;
mod items;
mod mistakes;
mod robustness;

use datatt_checker::diagnostic::Location;
use datatt_checker::syntax::{self, DEFAULT_NESTING, Expression, FunctionBody, Item, ItemKind, Parsed};
use proc_macro2::TokenStream;

const PROGRAMS: &str = include_str!("programs.datatt");

fn tokens(source: &str) -> TokenStream {
    source.parse().expect("the source is made of Rust's tokens")
}

fn parse(source: &str) -> Parsed {
    syntax::parse(tokens(source), DEFAULT_NESTING)
}

fn valid(parsed: Parsed) -> Vec<Item> {
    let mistakes: Vec<_> = parsed.diagnostics.iter().map(|error| (error.to_string(), text(error.location))).collect();
    assert!(mistakes.is_empty(), "{mistakes:#?}");
    parsed.block.items
}

fn item(source: &str) -> Item {
    let mut items = valid(parse(source));
    assert_eq!(items.len(), 1, "{source}");
    items.remove(0)
}

fn body(item: &Item) -> Option<&Expression> {
    match &item.kind {
        ItemKind::Function(syntax::Function { body: FunctionBody::Expression(body), .. }) => Some(body),
        ItemKind::Const(constant) => Some(&constant.value),
        _ => None,
    }
}

fn expression(source: &str) -> Expression {
    body(&item(&format!("const _: _ = {source};"))).expect("a constant has a value").clone()
}

/// The source that a location covers.
fn text(location: Location) -> String {
    location.first.join(location.last).and_then(|span| span.source_text()).unwrap_or_default()
}
