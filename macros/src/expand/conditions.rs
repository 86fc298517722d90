//! `#[cfg(..)]` on items, constructors and fields. What it leaves out is gone before anything is checked.

use datatt_checker::syntax::{Block, Fields, ItemKind};
use proc_macro2::TokenStream;
use syn::{Attribute, Meta};

/// Takes the `cfg` attributes out of the block, with all that they exclude. Only rustc knows whether a condition
/// holds: `verdicts` has its answers so far, in the order of first use, and the result is the next one to ask about.
pub fn apply(block: &mut Block, verdicts: &[bool]) -> Option<TokenStream> {
    let mut conditions = Conditions { verdicts, met: Vec::new(), undecided: None };
    conditions.block(block);
    conditions.undecided
}

struct Conditions<'v> {
    verdicts: &'v [bool],
    /// The text of each condition that has been met.
    met: Vec<String>,
    undecided: Option<TokenStream>,
}

impl Conditions<'_> {
    fn block(&mut self, block: &mut Block) {
        block.items.retain_mut(|item| {
            let is_kept = self.keeps(&mut item.attributes);
            match &mut item.kind {
                _ if !is_kept => {}
                ItemKind::Module(module) => self.block(&mut module.block),
                ItemKind::Struct(record) => self.fields(&mut record.fields),
                ItemKind::Data(data) => {
                    data.constructors.retain_mut(|constructor| self.keeps(&mut constructor.attributes));
                    data.constructors.iter_mut().for_each(|constructor| self.fields(&mut constructor.fields));
                }
                _ => {}
            }
            is_kept
        });
    }

    fn fields(&mut self, fields: &mut Fields) {
        fields.list.retain_mut(|field| self.keeps(&mut field.attributes));
    }

    fn keeps(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let mut is_kept = true;
        attributes.retain(|attribute| match &attribute.meta {
            Meta::List(list) if list.path.is_ident("cfg") => {
                is_kept = is_kept && self.holds(&list.tokens);
                false
            }
            _ => true,
        });
        is_kept
    }

    fn holds(&mut self, condition: &TokenStream) -> bool {
        let text = condition.to_string();
        let position = self.met.iter().position(|met| *met == text).unwrap_or_else(|| {
            self.met.push(text);
            self.met.len() - 1
        });
        self.verdicts.get(position).copied().unwrap_or_else(|| {
            self.undecided.get_or_insert_with(|| condition.clone());
            false
        })
    }
}
