//! Prints the IR as safe Rust: data types, and the routines of a module whose ownership has been decided.
//!
//! The output names nothing from the user's scope but the paths in the [`Program`]. The routines are associated
//! functions of one private struct rather than a `mod`, which could not see the items of a function body around it.

mod control;
mod cursor;
mod data;
mod matches;
mod operation;
mod routine;
mod sequence;
mod traits;
mod types;
mod value;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::ir::flat::Module;
use crate::ir::{Constructor, DataId, FunctionId, Layouts, Program, Threads, Type};

pub struct Emitter<'a> {
    layouts: Layouts<'a>,
}

/// The name under which Rust calls a root of the module.
pub fn entry_name(function: FunctionId) -> Ident {
    format_ident!("entry{}", function.0)
}

/// Generated code is not written to please lints, and its user cannot change it.
fn allow_lints() -> TokenStream {
    quote! {
        #[allow(
            unused, non_snake_case, non_camel_case_types, unconditional_recursion, deprecated, unused_qualifications,
            unused_comparisons, dropping_copy_types, dropping_references,
            clippy::all, clippy::pedantic, clippy::nursery
        )]
    }
}

impl<'a> Emitter<'a> {
    pub fn new(program: &'a Program) -> Self {
        Emitter { layouts: Layouts::new(program) }
    }

    /// The struct `holder` with the routines of `module`, and an [`entry_name`] for each root.
    pub fn functions(&self, module: &Module, holder: &Ident) -> TokenStream {
        let (runtime, allow) = (&self.layouts.program.runtime, allow_lints());
        let functions = routine::Printer::new(self, module).all();
        quote! {
            #allow
            struct #holder;

            #allow
            const _: () = {
                use #runtime::__private::local as __datatt;

                impl #holder {
                    #functions
                }
            };
        }
    }

    /// The type as Rust sees it, given the names of the type parameters.
    pub fn rust_type(&self, ty: &Type, generics: &[Ident]) -> TokenStream {
        self.public(generics).stored(&self.in_block(ty, generics))
    }

    /// The type as an extern function has it, whose closures are never thread-safe.
    pub fn extern_type(&self, ty: &Type, generics: &[Ident]) -> TokenStream {
        self.public(generics).stored(ty)
    }

    /// Wraps a Rust closure as a value of the closure type `ty`.
    pub fn closure(&self, ty: &Type, generics: &[Ident], rust_closure: TokenStream) -> TokenStream {
        self.public(generics).closure(&self.in_block(ty, generics), &rust_closure)
    }

    /// The bounds of every type parameter.
    pub fn bounds(&self) -> TokenStream {
        Self::bounds_for(self.layouts.program.threads)
    }

    pub fn bounds_for(threads: Threads) -> TokenStream {
        match threads {
            Threads::One => quote!(::core::clone::Clone + 'static),
            Threads::Many => quote!(::core::clone::Clone + ::core::marker::Send + ::core::marker::Sync + 'static),
        }
    }

    pub fn is_copy(&self, ty: &Type) -> bool {
        self.layouts.is_copy(ty)
    }

    /// Whether the field is a `Shared` box.
    pub fn is_boxed(&self, data: DataId, variant: usize, field: usize) -> bool {
        self.layouts.is_boxed(Constructor::Variant(data, variant), field)
    }

    fn public<'b>(&'b self, generics: &'b [Ident]) -> types::Types<'b> {
        types::Types { layouts: &self.layouts, runtime: self.layouts.program.runtime.clone(), generics }
    }

    fn in_block(&self, ty: &Type, generics: &[Ident]) -> Type {
        ty.instantiate(&Type::parameters(generics.len()), self.layouts.program.threads)
    }
}
