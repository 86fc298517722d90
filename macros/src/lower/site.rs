//! Where the Rust items of a block stand, and the paths that reach them.
//!
//! A block with no `mod` puts its items where it stands, so that they see a function's local names too. One with
//! modules puts everything into one private module, the root, and re-exports from there: a `mod` inside a function
//! cannot name its siblings in any other way.
//!
//! ```text
//! mod __datatt_1f {
//!     pub mod module1 { .. }     what Rust sees of namespace 1
//!     pub mod data1 { .. }       the enums and structs of namespace 1, the private ones too
//!     pub mod __types { .. }     extern types
//!     pub struct Externs;        extern bodies, in an `impl` that stands outside
//!     pub use .. as import0;     the root of each block that this one imports
//! }
//! ```

use std::collections::HashMap;

use datatt_checker::kernel::{GlobalId, UnitId};
use datatt_checker::module::{Library, NamespaceId};
use datatt_checker::syntax::Visibility;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::ir::Threads;
use crate::source::{identifier, written};

/// An imported block.
pub struct ImportedUnit {
    /// Its root.
    pub path: TokenStream,
    pub threads: Threads,
    pub is_prelude: bool,
    /// The indices of the declarations that Rust sees under their own names.
    pub exported: Vec<u32>,
}

pub struct Site {
    /// The path of the `datatt` crate.
    pub runtime: TokenStream,
    /// Unique among the blocks in one scope.
    pub root: Ident,
    /// Whether the block's items are inside the root module.
    pub nested: bool,
    /// Unit `n + 1` is at position `n`.
    pub imports: Vec<ImportedUnit>,
    /// The names under which Rust sees the enums and structs that are not hidden.
    pub public_names: HashMap<GlobalId, Ident>,
}

/// An item that the block defines for its own use.
pub struct Hidden {
    pub name: Ident,
    pub path: TokenStream,
}

impl Site {
    pub fn import(&self, unit: UnitId) -> Option<&ImportedUnit> {
        self.imports.get(unit.0.checked_sub(1)? as usize)
    }

    pub fn is_prelude(&self, unit: UnitId) -> bool {
        self.import(unit).is_some_and(|import| import.is_prelude)
    }

    /// The root module of a block, if it has one.
    fn root_of(&self, unit: UnitId) -> Option<TokenStream> {
        match self.import(unit) {
            Some(import) => Some(import.path.clone()),
            None => self.nested.then(|| self.root.to_token_stream()),
        }
    }

    /// An item called `name` in a part of a unit's root, or under a name of its own if the unit has no root.
    fn hidden(&self, unit: UnitId, part: Option<Ident>, name: &str) -> Hidden {
        match self.root_of(unit) {
            Some(root) => {
                let (name, part) = (identifier(name, Span::call_site()), part.into_iter());
                Hidden { path: quote!(#root #(::#part)* ::#name), name }
            }
            None => {
                let part = part.map(|part| format!("_{part}")).unwrap_or_default();
                let name = identifier(&format!("{}{part}_{name}", self.root), Span::call_site());
                Hidden { path: name.to_token_stream(), name }
            }
        }
    }

    /// The struct whose associated functions are the block's compiled code.
    pub fn holder(&self) -> Hidden {
        self.hidden(UnitId::LOCAL, None, "Code")
    }

    /// The same for the tests of the block's postulates.
    pub fn test_holder(&self) -> Hidden {
        self.hidden(UnitId::LOCAL, None, "Laws")
    }

    /// The struct whose associated functions remember the values of constants.
    pub fn constants(&self) -> Hidden {
        self.hidden(UnitId::LOCAL, None, "Constants")
    }

    /// The struct whose associated functions are a block's extern bodies.
    pub fn externs(&self, unit: UnitId) -> Hidden {
        self.hidden(unit, None, "Externs")
    }

    /// The alias of an extern type.
    pub fn extern_type(&self, id: GlobalId) -> Hidden {
        self.hidden(id.unit, Some(Site::types_module()), &format!("Type{}", id.index))
    }

    /// The enum or struct of a data type or, if the type is represented, of its view.
    pub fn data(&self, library: &Library, id: GlobalId, name: &str) -> Hidden {
        let home = library.home(id);
        match (self.root_of(id.unit), self.public_names.get(&id), home) {
            (None, Some(public), _) => Hidden { name: public.clone(), path: public.to_token_stream() },
            (_, _, Some(home)) => self.hidden(id.unit, Some(Site::data_module(home.index)), name),
            (_, _, None) => self.hidden(id.unit, Some(Site::data_module(0)), &format!("{name}_{}", id.index)),
        }
    }

    pub fn types_module() -> Ident {
        format_ident!("__types")
    }

    pub fn data_module(namespace: u32) -> Ident {
        format_ident!("data{namespace}")
    }

    pub fn module(namespace: u32) -> Ident {
        format_ident!("module{namespace}")
    }

    /// The module that holds what Rust sees of a namespace, unless that is the scope of the block itself.
    pub fn module_path(&self, namespace: NamespaceId) -> Option<TokenStream> {
        let (root, module) = (self.root_of(namespace.unit)?, Site::module(namespace.index));
        Some(quote!(#root::#module))
    }

    /// The path of an item that was exported from a namespace.
    pub fn item_path(&self, namespace: NamespaceId, name: &Ident) -> TokenStream {
        let module = self.module_path(namespace).into_iter();
        quote!(#(#module::)* #name)
    }

    /// The visibility for an exported item.
    pub fn visibility(&self, visibility: &Visibility) -> TokenStream {
        Site::visibility_at(visibility, self.nested)
    }

    pub fn visibility_at(visibility: &Visibility, in_root: bool) -> TokenStream {
        match visibility {
            // From inside the root, the path would mean another module.
            Visibility::Restricted(_) if in_root => quote!(pub(crate)),
            Visibility::Private => TokenStream::new(),
            Visibility::Public => quote!(pub),
            Visibility::Restricted(path) => {
                let segments = path.segments.iter().map(|segment| match &*segment.text {
                    "crate" | "$crate" => Ident::new("crate", segment.location.first),
                    "self" | "super" => Ident::new(&segment.text, segment.location.first),
                    _ => written(segment),
                });
                quote!(pub(in #(#segments)::*))
            }
        }
    }
}
