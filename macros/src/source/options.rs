//! `#[datatt(..)]`, on a block, a module or an item.

use darling::ast::NestedMeta;
use darling::{FromMeta, util::Flag};
use datatt_checker::diagnostic::{Diagnostic, Kind, Location};
use datatt_checker::kernel::Limits;
use datatt_checker::syntax::{self, ItemKind, ReprDefinition};
use syn::Attribute;

use crate::ir::Threads;

/// What `#![datatt(..)]` says at the top of a block.
#[derive(Clone, Debug)]
pub struct BlockOptions {
    pub deny_postulates: bool,
    pub no_export: bool,
    pub threads: Threads,
    pub limits: Limits,
    pub nesting: usize,
    /// Whether to print the generated Rust.
    pub show: bool,
    /// The name of a constant to hold the generated Rust as text.
    pub show_as: Option<syn::Ident>,
    /// For the tests of the optimiser: whether the passes that are not guarantees run.
    pub optional_passes: bool,
    /// For the tests of the optimiser: whether the IR is checked after each pass.
    pub check_passes: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ItemOptions {
    pub zero_cost: bool,
    pub no_export: bool,
    pub unchecked: bool,
    pub iterators: bool,
    pub deny_postulates: bool,
}

#[derive(Default, FromMeta)]
struct OnBlock {
    deny_postulates: Flag,
    no_export: Flag,
    thread_safe: Flag,
    show: Flag,
    show_as: Option<syn::Ident>,
    steps: Option<u64>,
    depth: Option<u32>,
    numeral_bits: Option<u64>,
    nesting: Option<u32>,
    #[darling(rename = "__no_optional_passes")]
    no_optional_passes: Flag,
    #[darling(rename = "__check_passes")]
    check_passes: Flag,
}

#[derive(Default, FromMeta)]
struct OnItem {
    zero_cost: Flag,
    no_export: Flag,
    unchecked: Flag,
    big_endian: Flag,
    iterators: Flag,
    deny_postulates: Flag,
}

const BLOCK_ONLY: &[&str] = &["thread_safe", "show", "show_as", "steps", "depth", "numeral_bits", "nesting"];
const ITEM_ONLY: &[&str] = &["zero_cost", "unchecked", "big_endian", "iterators"];

impl BlockOptions {
    pub fn parse(attributes: &[Attribute], diagnostics: &mut Vec<Diagnostic>) -> BlockOptions {
        let advice = "stands on an item, as `#[datatt(..)]`";
        let given: OnBlock = parse(attributes, ITEM_ONLY, advice, diagnostics);
        let limits = Limits::default();
        BlockOptions {
            deny_postulates: given.deny_postulates.is_present(),
            no_export: given.no_export.is_present(),
            threads: if given.thread_safe.is_present() { Threads::Many } else { Threads::One },
            limits: Limits {
                steps: given.steps.unwrap_or(limits.steps),
                depth: given.depth.unwrap_or(limits.depth),
                numeral_bits: given.numeral_bits.unwrap_or(limits.numeral_bits),
            },
            nesting: given.nesting.map_or(syntax::DEFAULT_NESTING, |nesting| nesting as usize),
            show: given.show.is_present(),
            show_as: given.show_as,
            optional_passes: !given.no_optional_passes.is_present(),
            check_passes: given.check_passes.is_present(),
        }
    }

    pub(super) fn for_items(&self) -> ItemOptions {
        ItemOptions { no_export: self.no_export, deny_postulates: self.deny_postulates, ..ItemOptions::default() }
    }
}

impl ItemOptions {
    /// The options of an item that stands where these are in force.
    pub(super) fn extended(self, attributes: &[&Attribute], item: &ItemKind, errors: &mut Vec<Diagnostic>) -> Self {
        let advice = "stands at the top of the block, as `#![datatt(..)]`";
        let given: OnItem = parse(attributes.iter().copied(), BLOCK_ONLY, advice, errors);
        let is_function = matches!(item, ItemKind::Function(_));
        let is_flat = matches!(item, ItemKind::Repr(repr) if matches!(repr.definition, ReprDefinition::Flat));
        let mut placed = |flag: Flag, fits: bool, message: &str| {
            if flag.is_present() && !fits && !matches!(item, ItemKind::Failed(_)) {
                errors.push(Diagnostic::new(Kind::Syntax, flag.span(), message));
            }
            flag.is_present() && fits
        };
        // The elaborator reads this one for itself.
        placed(given.big_endian, is_flat, "`big_endian` stands on a `repr .. by flat`");
        let denies = placed(
            given.deny_postulates,
            matches!(item, ItemKind::Module(_)),
            "`deny_postulates` stands at the top of a block or module, as `#![datatt(deny_postulates)]`",
        );
        ItemOptions {
            zero_cost: placed(given.zero_cost, is_function, "`zero_cost` stands on a function"),
            unchecked: placed(given.unchecked, is_function, "`unchecked` stands on a function"),
            iterators: placed(given.iterators, matches!(item, ItemKind::Struct(_)), "`iterators` stands on a struct"),
            no_export: self.no_export || given.no_export.is_present(),
            deny_postulates: self.deny_postulates || denies,
        }
    }
}

/// The attributes that are meant for Rust.
pub fn foreign_attributes<'b>(all: impl IntoIterator<Item = &'b Attribute>) -> impl Iterator<Item = &'b Attribute> {
    all.into_iter().filter(|attribute| !is_ours(attribute))
}

fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("datatt")
}

/// Reads what it can. A word of `misplaced` is answered with `advice`.
fn parse<'b, T: FromMeta + Default>(
    attributes: impl IntoIterator<Item = &'b Attribute>,
    misplaced: &[&str],
    advice: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> T {
    let mut accepted = Vec::new();
    for attribute in attributes.into_iter().filter(|attribute| is_ours(attribute)) {
        let list = attribute.meta.require_list().map_err(darling::Error::from);
        match list.and_then(|list| Ok(NestedMeta::parse_meta_list(list.tokens.clone())?)) {
            Err(error) => diagnostics.push(mistake(error, attribute.bracket_token.span.join().into())),
            Ok(entries) => {
                for entry in entries {
                    let location = extent(&entry);
                    if let Some(word) = misplaced.iter().find(|word| is_named(&entry, word)) {
                        diagnostics.push(Diagnostic::new(Kind::Syntax, location, format!("`{word}` {advice}")));
                        continue;
                    }
                    accepted.push(entry);
                    if let Err(error) = T::from_list(&accepted) {
                        diagnostics.push(mistake(error, location));
                        accepted.pop();
                    }
                }
            }
        }
    }
    T::from_list(&accepted).unwrap_or_default()
}

fn is_named(entry: &NestedMeta, word: &str) -> bool {
    matches!(entry, NestedMeta::Meta(meta) if meta.path().is_ident(word))
}

fn extent(entry: &NestedMeta) -> Location {
    let mut spans = quote::ToTokens::to_token_stream(entry).into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(proc_macro2::Span::call_site);
    Location { first, last: spans.last().unwrap_or(first) }
}

fn mistake(error: darling::Error, location: Location) -> Diagnostic {
    let words = [("Unknown field:", "there is no option"), ("Duplicate field", "there is more than one")];
    let message = words.iter().fold(error.to_string(), |message, (theirs, ours)| message.replace(theirs, ours));
    Diagnostic::new(Kind::Syntax, location, format!("in `datatt(..)`: {message}"))
}

/// Whether an attribute on a postulate is meant for the test that is generated from it.
pub fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.path().is_ident("ignore") || attribute.path().is_ident("should_panic")
}
