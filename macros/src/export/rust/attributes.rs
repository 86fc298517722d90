//! Documentation, and the user's attributes on a type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Meta, Path, Token};

use crate::source::{Item, code_block};

/// Every type has these wherever its fields do, so deriving one adds nothing.
const AUTOMATIC: &[&str] = &["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];

/// These say nothing about how a value is made, so they suit any item.
const HARMLESS: &[&str] = &["doc", "allow", "warn", "deny", "must_use", "deprecated"];

/// One attribute or one derived trait, taken out of the `cfg_attr`s around it.
pub struct Clause {
    conditions: Vec<TokenStream>,
    pub content: Content,
}

pub enum Content {
    Derive(Path),
    Other(Box<Meta>),
}

impl Clause {
    /// The last word of the attribute's or the trait's path.
    pub fn word(&self) -> String {
        let path = match &self.content {
            Content::Derive(path) => path,
            Content::Other(meta) => meta.path(),
        };
        path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
    }

    pub fn span(&self) -> Span {
        match &self.content {
            Content::Derive(path) => path.span(),
            Content::Other(meta) => meta.span(),
        }
    }

    pub fn is_harmless(&self) -> bool {
        matches!(self.content, Content::Other(_)) && HARMLESS.contains(&&*self.word())
    }

    /// Another attribute, under the same conditions.
    pub fn alongside(&self, attribute: TokenStream) -> TokenStream {
        let conditions = &self.conditions;
        if conditions.is_empty() {
            quote!(#[#attribute])
        } else {
            quote!(#[cfg_attr(all(#(#conditions),*), #attribute)])
        }
    }

    /// The attribute that keeps an item only under the same conditions.
    pub fn gate(&self) -> Option<TokenStream> {
        let conditions = &self.conditions;
        (!conditions.is_empty()).then(|| quote!(#[cfg(all(#(#conditions),*))]))
    }
}

impl ToTokens for Clause {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.alongside(match &self.content {
            Content::Derive(path) => quote!(derive(#path)),
            Content::Other(meta) => meta.to_token_stream(),
        }));
    }
}

/// The item's attributes, without the derives that are automatic.
pub fn clauses(item: &Item) -> Vec<Clause> {
    let mut clauses = Vec::new();
    item.attributes.iter().for_each(|attribute| split(&attribute.meta, &[], &mut clauses));
    clauses.retain(|clause| !matches!(clause.content, Content::Derive(_)) || !AUTOMATIC.contains(&&*clause.word()));
    clauses
}

/// What does not parse is passed on as it is, for rustc to say why.
fn split(meta: &Meta, conditions: &[TokenStream], clauses: &mut Vec<Clause>) {
    let clause = |content| Clause { conditions: conditions.to_vec(), content };
    let conditional = |input: ParseStream| {
        let mut condition = TokenStream::new();
        while !input.peek(Token![,]) {
            condition.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        input.parse::<Token![,]>()?;
        Ok((condition, Punctuated::<Meta, Token![,]>::parse_terminated(input)?))
    };
    if let Meta::List(list) = meta {
        if list.path.is_ident("derive")
            && let Ok(paths) = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
        {
            return clauses.extend(paths.into_iter().map(|path| clause(Content::Derive(path))));
        }
        if list.path.is_ident("cfg_attr")
            && let Ok((condition, inner)) = list.parse_args_with(conditional)
        {
            let conditions = [conditions, &[condition]].concat();
            return inner.iter().for_each(|meta| split(meta, &conditions, clauses));
        }
    }
    clauses.push(clause(Content::Other(Box::new(meta.clone()))));
}

/// The item's signature in datatt, as a paragraph of its documentation.
pub fn signature(item: &Item) -> TokenStream {
    let Some(signature) = item.syntax.signature() else { return TokenStream::new() };
    let text = format!("\n{}", code_block(&signature));
    quote!(#[doc = #text])
}

/// The attributes of the enum or struct of a type with no `repr`. If Rust sees a wrapper, the documentation is that's.
pub fn for_definition(item: &Item, is_wrapped: bool) -> TokenStream {
    let mut clauses = clauses(item);
    let documentation = match item.syntax.name().filter(|_| is_wrapped) {
        Some(name) => {
            clauses.retain(|clause| !clause.is_harmless());
            let text = format!("The representation of `{name}`, with nothing checked: a value of it may be invalid.");
            quote!(#[doc = #text])
        }
        None => signature(item),
    };
    quote!(#(#clauses)* #documentation)
}
