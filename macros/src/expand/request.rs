//! How a block gets the interfaces of the modules that it imports, with no state outside the tokens.
//!
//! Each module has a macro that appends its answer to a request and passes the request on:
//!
//! ```text
//! a::__datatt_module! { [{b::__datatt_module} {expand}] user {$crate} {block} }
//! b::__datatt_module! { [{expand}] user {$crate} {block} (a's answer) }
//! expand! { [] user {$crate} {block} (a's answer) (b's answer) }
//! ```
//!
//! An answer is the module's namespace and the interfaces of its block's imports and of that block, or nothing if the
//! block failed. `datatt!` starts by asking the prelude. Every version of datatt must keep to this form, so that
//! modules of two versions meet in an error that says so.

use datatt_checker::elaborate::ExternalModule;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

pub struct Request {
    pub is_prelude: bool,
    /// Whether the crate is being compiled for testing, which the word `test` after `user` says.
    pub is_test: bool,
    /// Whether each of the block's `cfg` conditions holds, as far as that is known. They follow as `true` or `false`.
    pub verdicts: Vec<bool>,
    /// The path of the `datatt` crate.
    pub runtime: TokenStream,
    pub block: TokenStream,
    /// The prelude's, unless this is a part of it, and then one for each import.
    pub answers: Vec<TokenStream>,
}

/// What a module's macro says.
pub struct Answer {
    pub namespace: u32,
    /// The module's own block comes last.
    pub interfaces: Vec<String>,
}

/// The name, in each module, of its macro and of its block's root.
pub fn module_handle(span: Span) -> Ident {
    Ident::new("__datatt_module", span)
}

impl Request {
    /// The requests for a block of the prelude. Only `cfg` can tell which one is meant.
    pub fn prelude(block: &TokenStream) -> TokenStream {
        quote! {
            #[cfg(not(test))]
            ::datatt_macros::expand! { [] prelude {crate} {#block} }
            #[cfg(test)]
            ::datatt_macros::expand! { [] prelude test {crate} {#block} }
        }
    }

    pub fn parse(tokens: TokenStream) -> Option<Request> {
        let mut tokens = tokens.into_iter().skip(1).peekable();
        let is_prelude = tokens.next()?.to_string() == "prelude";
        let mut word = |words: &[&str]| {
            tokens.next_if(|token| matches!(token, TokenTree::Ident(word) if words.iter().any(|it| word == it)))
        };
        let is_test = word(&["test"]).is_some();
        let verdicts = std::iter::from_fn(|| word(&["true", "false"])).map(|it| it.to_string() == "true").collect();
        let mut groups = tokens.map(|token| match token {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let (runtime, block) = (groups.next()??, groups.next()??);
        Some(Request { is_prelude, is_test, verdicts, runtime, block, answers: groups.collect::<Option<_>>()? })
    }

    /// Where to report what concerns the whole block.
    pub fn first_span(&self) -> Span {
        self.block.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span())
    }

    /// The call that comes back with the answers of `modules`, unless they are here.
    pub fn asking_for(&self, modules: &[ExternalModule]) -> Option<TokenStream> {
        if self.answers.len() > usize::from(!self.is_prelude) {
            return None;
        }
        let mut macros = modules.iter().map(|ExternalModule { tokens, location, .. }| {
            let handle = module_handle(location.last);
            quote!(#tokens::#handle)
        });
        let first = macros.next()?;
        let (back, request) = (self.own_macro(), self.tokens(None));
        Some(quote! { #first! { [#({#macros})* {#back}] #request } })
    }

    /// Two calls, of which rustc keeps the one with the right verdict.
    pub fn asking_whether(&self, condition: &TokenStream) -> TokenStream {
        let (back, holds, fails) = (self.own_macro(), self.tokens(Some(true)), self.tokens(Some(false)));
        quote! {
            #[cfg(#condition)]
            #back! { [] #holds }
            #[cfg(not(#condition))]
            #back! { [] #fails }
        }
    }

    fn own_macro(&self) -> TokenStream {
        let runtime = &self.runtime;
        if self.is_prelude { quote!(::datatt_macros::expand) } else { quote!(#runtime::__private::expand) }
    }

    fn tokens(&self, verdict: Option<bool>) -> TokenStream {
        let Request { is_prelude, is_test, verdicts, runtime, block, answers } = self;
        let kind = if *is_prelude { quote!(prelude) } else { quote!(user) };
        let test = is_test.then(|| quote!(test));
        quote!(#kind #test #(#verdicts)* #verdict {#runtime} {#block} #((#answers))*)
    }
}

pub fn answer(namespace: u32, interfaces: &[Literal]) -> TokenStream {
    let namespace = Literal::u32_unsuffixed(namespace);
    quote!(#namespace #(#interfaces)*)
}

/// The rule of a module's macro.
pub fn forwarding_rule(answer: &TokenStream) -> TokenStream {
    quote! {
        ([{$($next:tt)*} $($later:tt)*] $($request:tt)*) => { $($next)*! { [$($later)*] $($request)* (#answer) } };
    }
}

impl Answer {
    /// `None` if the module's block failed.
    pub fn parse(tokens: &TokenStream) -> Option<Answer> {
        let mut texts = tokens.clone().into_iter().map(|token| token.to_string());
        let namespace = texts.next()?.parse().ok()?;
        // An interface needs no escapes, and it is too long to be read character by character.
        Some(Answer { namespace, interfaces: texts.map(|text| text.trim_matches('"').to_owned()).collect() })
    }
}
