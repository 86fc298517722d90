//! The Rust modules of a block, laid out as [`Site`] describes. They follow from the syntax alone, so a block that
//! fails has them too.

use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use datatt_checker::elaborate::ExternalModule;
use datatt_checker::syntax::{Block, Item, ItemKind, Module, Visibility};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::imports::import_alias;
use super::request::{Request, forwarding_rule, module_handle};
use crate::lower::Site;
use crate::source::{foreign_attributes, written};

/// Generated items, by where they belong.
#[derive(Clone, Default)]
pub struct Output {
    /// Those that stand where the block does, and so see its scope in any case.
    pub outside: TokenStream,
    pub root: TokenStream,
    /// The aliases of extern types.
    pub types: TokenStream,
    /// By namespace, the enums and structs.
    pub data: BTreeMap<u32, TokenStream>,
    /// By namespace, what Rust sees.
    pub items: BTreeMap<u32, TokenStream>,
    /// By namespace, attributes for its module.
    pub documentation: BTreeMap<u32, TokenStream>,
}

impl Output {
    pub fn add(&mut self, namespace: u32, item: TokenStream) {
        self.items.entry(namespace).or_default().extend(item);
    }
}

pub struct Namespace<'b> {
    block: &'b Block,
    /// The `mod` item, and the namespace that it stands in.
    opened_by: Option<(&'b Item, &'b Module, u32)>,
}

pub struct Outline<'b> {
    pub root: Ident,
    /// Tells the block from every other, in any crate.
    pub identity: String,
    /// Tells it from every other in its crate.
    serial: u64,
    /// In the order of the source, which is how the checker numbers them.
    pub namespaces: Vec<Namespace<'b>>,
    external: &'b [ExternalModule],
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl<'b> Outline<'b> {
    pub fn new(request: &Request, block: &'b Block, external: &'b [ExternalModule]) -> Outline<'b> {
        let mut namespaces = Vec::new();
        collect(Namespace { block, opened_by: None }, &mut namespaces);
        // Only the context of its span tells apart two blocks that one `macro_rules!` wrote.
        let serial = digest((request.block.to_string(), format!("{:?}", Span::call_site())));
        let variable = |name| std::env::var(name).unwrap_or_default();
        let (krate, version) = (variable("CARGO_CRATE_NAME"), variable("CARGO_PKG_VERSION"));
        let module = namespaces.iter().find_map(|it| it.opened_by).map_or("", |(_, module, _)| &module.name.text);
        let identity = format!("{krate}::{module} {version} #{serial:016x}");
        Outline { root: format_ident!("__datatt_{:08x}", serial >> 32), identity, serial, namespaces, external }
    }

    pub fn has_modules(&self) -> bool {
        self.namespaces.len() > 1
    }

    /// The path of each external module's root, valid in all generated code.
    pub fn import_paths(&self) -> impl Iterator<Item = TokenStream> {
        self.external.iter().enumerate().map(|(position, module)| {
            let (root, alias) = (&self.root, import_alias(position));
            if self.has_modules() { quote!(#root::#alias) } else { root_of(module) }
        })
    }

    /// Gives each module the macro that answers its importers, and the way to the root.
    pub fn publish(&self, output: &mut Output, answer: impl Fn(u32) -> TokenStream) {
        let handle = module_handle(Span::call_site());
        for namespace in 1..self.namespaces.len() as u32 {
            let name = format_ident!("__datatt_{:016x}_{namespace}", self.serial);
            let rule = forwarding_rule(&answer(namespace));
            let items = quote! {
                #[doc(hidden)]
                #[macro_export]
                #[allow(non_local_definitions)]
                macro_rules! #name { #rule }

                #[doc(hidden)]
                #[allow(unused_imports)]
                pub use {#name as #handle, super::__all as #handle};
            };
            output.add(namespace, items);
        }
    }

    pub fn assemble(&self, mut output: Output) -> TokenStream {
        if !self.has_modules() {
            let Output { outside, root, types, data, items, .. } = output;
            return [outside, root, types].into_iter().chain(data.into_values()).chain(items.into_values()).collect();
        }
        let root = &self.root;
        let has_top_level_items = output.items.contains_key(&0);
        self.link_modules(&mut output);
        let modules = self.namespaces.iter().zip(0..).map(|(namespace, index)| {
            let (name, items) = (Site::module(index), output.items.get(&index));
            let (attributes, documentation) = (namespace.attributes(), output.documentation.get(&index));
            quote! {
                #attributes
                #documentation
                pub mod #name {
                    #[allow(unused_imports)]
                    use super as #root;
                    #items
                }
            }
        });
        // Derives and extern types name things in the scope around the block.
        let data = output.data.iter().map(|(namespace, items)| (Site::data_module(*namespace), items));
        let scoped = data.chain([(Site::types_module(), &output.types)]).map(|(name, items)| {
            quote! {
                pub mod #name {
                    #[allow(unused_imports, clippy::wildcard_imports)]
                    use super::{self as #root, super::*};
                    #items
                }
            }
        });
        let imports = self.external.iter().enumerate().map(|(position, module)| {
            let (path, alias) = (from_within(root_of(module), 1), import_alias(position));
            quote!(pub use #path as #alias;)
        });
        let top_level = has_top_level_items.then(|| {
            let module = Site::module(0);
            quote!(#[allow(unused_imports, clippy::wildcard_imports)] pub use #root::#module::*;)
        });
        let (outside, inside) = (&output.outside, &output.root);
        quote! {
            #[allow(unreachable_pub, missing_docs)]
            mod #root {
                #[allow(unused_imports, clippy::wildcard_imports)]
                use {self as #root, super::*};
                #(#[allow(unused_imports)] #imports)*
                #inside
                #(#scoped)*
                #(#modules)*

                #[doc(hidden)]
                pub mod __all {
                    #[allow(unused_imports, clippy::wildcard_imports)]
                    pub use super::*;
                }
            }
            #top_level
            #outside
        }
    }

    /// Gives each module its name in the namespace that it was written in.
    fn link_modules(&self, output: &mut Output) {
        for (namespace, index) in self.namespaces.iter().zip(0..) {
            let Some((item, module, parent)) = namespace.opened_by else { continue };
            if !self.namespaces[parent as usize].first_definitions().any(|first| std::ptr::eq(first, item)) {
                continue;
            }
            let (root, own, name) = (&self.root, Site::module(index), written(&module.name));
            let visibility = self.visibility(&item.visibility, parent == 0);
            let link = quote!(#[allow(unused_imports)] #[doc(inline)] #visibility use #root::#own as #name;);
            if parent == 0 { output.outside.extend(link) } else { output.add(parent, link) }
        }
    }

    /// The visibility of an item, which may stand `outside` the root.
    pub fn visibility(&self, visibility: &Visibility, outside: bool) -> TokenStream {
        Site::visibility_at(visibility, self.has_modules() && !outside)
    }
}

fn collect<'b>(namespace: Namespace<'b>, all: &mut Vec<Namespace<'b>>) {
    let (block, index) = (namespace.block, all.len() as u32);
    all.push(namespace);
    for item in &block.items {
        if let ItemKind::Module(module) = &item.kind {
            collect(Namespace { block: &module.block, opened_by: Some((item, module, index)) }, all);
        }
    }
}

impl<'b> Namespace<'b> {
    /// The items that have a name, without those that repeat one.
    pub fn first_definitions(&self) -> impl Iterator<Item = &'b Item> {
        let mut taken = HashSet::new();
        let key = |item: &'b Item| Some((&item.name()?.text, matches!(item.kind, ItemKind::Module(_))));
        self.block.items.iter().filter(move |item| key(item).is_some_and(|key| taken.insert(key)))
    }

    /// Those of the `mod`, with its inner ones as outer ones.
    fn attributes(&self) -> TokenStream {
        let all =
            self.opened_by.into_iter().flat_map(|(item, ..)| item.attributes.iter().chain(&self.block.attributes));
        let contents = foreign_attributes(all).map(|attribute| &attribute.meta);
        quote!(#(#[#contents])*)
    }
}

fn root_of(module: &ExternalModule) -> TokenStream {
    let (path, handle) = (&module.tokens, module_handle(Span::call_site()));
    quote!(#path::#handle)
}

/// Rust code with its `self::` and `super::` paths changed to mean the same from `depth` modules further in.
pub fn from_within(code: TokenStream, depth: usize) -> TokenStream {
    let mut continues_path = false;
    let shift = |token: TokenTree| {
        let starts_path =
            !std::mem::replace(&mut continues_path, matches!(&token, TokenTree::Punct(it) if it.as_char() == ':'));
        let outward = std::iter::repeat_n(quote!(super), depth);
        match &token {
            TokenTree::Ident(name) if starts_path && name == "self" => quote!(#(#outward)::*),
            TokenTree::Ident(name) if starts_path && name == "super" => quote!(#(#outward::)* super),
            TokenTree::Group(group) => {
                let mut shifted = proc_macro2::Group::new(group.delimiter(), from_within(group.stream(), depth));
                shifted.set_span(group.span());
                shifted.into_token_stream()
            }
            _ => token.into(),
        }
    };
    code.into_iter().map(shift).collect()
}
