//! Routines, the entries through which Rust calls them, and the helpers that box values.

use std::cell::RefCell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::control::Body;
use super::types::Types;
use super::value::{Value, name};
use super::{Emitter, entry_name};
use crate::ir::flat::{Holding, Module, Operation, Role, Routine, RoutineId, Variable};
use crate::ir::{FunctionId, Head, Mode, Type};

pub(super) struct Printer<'a> {
    emitter: &'a Emitter<'a>,
    pub module: &'a Module,
    /// For each routine, how many of the type parameters it takes.
    arities: Vec<usize>,
    generics: Vec<Ident>,
    /// The types that have a helper to box them.
    shared: RefCell<Vec<Type>>,
}

/// One more than the highest type parameter in `ty`.
fn arity(ty: &Type) -> usize {
    let own = if let Head::Parameter(index) = ty.head { index + 1 } else { 0 };
    ty.arguments().iter().map(arity).fold(own, usize::max)
}

/// Whether a parameter is a view of bytes that is passed as two. Whole, it would go through memory on each call.
fn is_halved(routine: &Routine, parameter: Variable) -> bool {
    routine.guard.is_some() && routine.names[parameter].head == Head::Bytes && !routine.holdings[parameter.0].owns()
}

/// Makes `call` on a new segment of stack, if this one lacks `room` bytes beyond the usual margin.
fn guard(room: usize, call: &TokenStream) -> TokenStream {
    let test = if room == 0 { quote!(is_low()) } else { quote!(lacks(#room)) };
    quote!(if __datatt::#test { return __datatt::grow(move || #call); })
}

impl<'a> Printer<'a> {
    pub fn new(emitter: &'a Emitter<'a>, module: &'a Module) -> Self {
        let functions = &emitter.layouts.program.functions;
        let most = module.entries.iter().map(|(root, _)| functions[root.0].generics).max().unwrap_or(0);
        let mut arities = vec![0; module.routines.len()];
        let mut changed = most > 0;
        while std::mem::take(&mut changed) {
            for id in module.reachable().into_iter().rev() {
                let routine = &module[id];
                let mut needed = routine.names.types.iter().chain([&routine.result]).map(arity).max().unwrap_or(0);
                routine.body.each_step(&mut |step| {
                    if let Operation::Extern(_, types) = &step.operation {
                        needed = types.iter().map(arity).fold(needed, usize::max);
                    }
                    needed = needed.max(step.operation.routine().map_or(0, |other| arities[other.0]));
                });
                changed |= std::mem::replace(&mut arities[id.0], needed) != needed;
            }
        }
        let generics = (0..most).map(|index| format_ident!("__T{index}")).collect();
        Printer { emitter, module, arities, generics, shared: Default::default() }
    }

    pub fn types(&self) -> Types<'_> {
        Types { layouts: &self.emitter.layouts, runtime: quote!(__datatt), generics: &self.generics }
    }

    pub fn all(&self) -> TokenStream {
        let mut tokens = TokenStream::new();
        tokens.extend(self.module.entries.iter().map(|&(root, routine)| self.entry(root, routine)));
        tokens.extend(self.module.reachable().into_iter().map(|id| self.routine(id)));
        tokens.extend(self.shared.take().iter().enumerate().map(|(position, ty)| self.share_helper(position, ty)));
        tokens
    }

    fn declared(&self, count: usize) -> Option<TokenStream> {
        let (generics, bounds) = (&self.generics[..count], self.emitter.bounds());
        (count > 0).then(|| quote!(<#(#generics: #bounds),*>))
    }

    fn path(&self, name: &Ident, count: usize) -> TokenStream {
        let generics = &self.generics[..count];
        if count == 0 { quote!(Self::#name) } else { quote!(Self::#name::<#(#generics),*>) }
    }

    fn name(&self, id: RoutineId) -> Ident {
        let readable = self.module[id].name.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' });
        format_ident!("f{}_{}", id.0, readable.collect::<String>())
    }

    /// A call of a routine, with each argument moved, cloned or lent as its parameter needs.
    pub fn call(&self, id: RoutineId, arguments: &[Value]) -> TokenStream {
        let (routine, path) = (&self.module[id], self.path(&self.name(id), self.arities[id.0]));
        let passed = arguments.iter().zip(&routine.parameters).map(|(value, &(parameter, _))| {
            let value = value.passed(routine.holdings[parameter.0]);
            if is_halved(routine, parameter) { quote!((#value).items(), (#value).owner()) } else { value }
        });
        quote!(#path(#(#passed),*))
    }

    /// The same call, with its result as a field would hold it.
    pub fn stored_call(&self, id: RoutineId, arguments: &[Value]) -> TokenStream {
        Value { tokens: self.call(id, arguments), ty: &self.module[id].result, holding: Holding::Owned }
            .moved(Holding::Stored)
    }

    fn entry(&self, root: FunctionId, id: RoutineId) -> TokenStream {
        let (function, routine, types) =
            (&self.emitter.layouts.program.functions[root.0], &self.module[id], self.types());
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (&(variable, _), declared) in routine.parameters.iter().zip(&function.parameters) {
            let (name, ty, is_borrowed) = (name(variable), &routine.names[variable], declared.mode == Mode::Borrowed);
            let stored = types.stored(ty);
            parameters.push(if is_borrowed { quote!(#name: &#stored) } else { quote!(#name: #stored) });
            let holding = if is_borrowed { Holding::Reference } else { Holding::Stored };
            arguments.push(Value { tokens: quote!(#name), ty, holding });
        }
        let (name, generics) = (entry_name(root), self.declared(function.generics));
        let (result, call) = (types.stored(&routine.result), self.stored_call(id, &arguments));
        let again = self.path(&name, function.generics);
        let guard = (routine.entry_room > 0).then(|| guard(routine.entry_room, &quote!(#again(#(#arguments),*))));
        quote!(#[inline] fn #name #generics(#(#parameters),*) -> #result { #guard #call })
    }

    fn routine(&self, id: RoutineId) -> TokenStream {
        let routine: &Routine = &self.module[id];
        let mut body = Body::new(self, routine);
        let (variables, types) = (routine.parameter_variables(), self.types());
        let (mut parameters, mut joining) = (TokenStream::new(), TokenStream::new());
        for &variable in &variables {
            let (binding, held) = (body.binding(variable), body.held(variable));
            if is_halved(routine, variable) {
                let [items, owner] = ["items", "owner"].map(|half| format_ident!("__{half}{}", variable.0));
                parameters.extend(quote!(#items: &[::core::primitive::u8], #owner: &__datatt::Bytes,));
                joining.extend(quote!(let #binding: #held = __datatt::BytesView::from_halves(#items, #owner);));
            } else {
                parameters.extend(quote!(#binding: #held,));
            }
        }
        let guard = routine.guard.map(|room| guard(room, &self.call(id, &body.values(&variables))));
        // A routine that is not recursive may then be inlined into another crate, as a getter should be.
        let hint = match routine.role {
            Role::Cold => Some(quote!(#[cold] #[inline(never)])),
            Role::Unrolled => Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))])),
            _ => guard.is_none().then(|| quote!(#[inline])),
        };
        let (name, generics) = (self.name(id), self.declared(self.arities[id.0]));
        // The caller still has the prefix that it passed.
        let result = if routine.result.is_prefix() { &Type::UNIT } else { &routine.result };
        let (result, block) = (types.held(result, Holding::Owned), body.block(&routine.body));
        quote!(#hint fn #name #generics(#parameters) -> #result { #joining #guard #block })
    }

    /// The function that puts a `ty` in a box.
    pub fn share(&self, ty: &Type) -> TokenStream {
        if self.emitter.layouts.constants(ty).is_empty() {
            return quote!(__datatt::Shared::new);
        }
        let mut shared = self.shared.borrow_mut();
        let position = shared.iter().position(|other| other == ty).unwrap_or_else(|| {
            shared.push(ty.clone());
            shared.len() - 1
        });
        self.path(&format_ident!("share{position}"), arity(ty))
    }

    /// A variant with no fields has one static box, so the leaves of a tree take no memory.
    fn share_helper(&self, position: usize, ty: &Type) -> TokenStream {
        let (name, generics, types) = (format_ident!("share{position}"), self.declared(arity(ty)), self.types());
        let constants: Vec<_> = types.layouts.constants(ty).into_iter().map(|it| types.compound(it, &[])).collect();
        let stored = types.stored(ty);
        quote! {
            #[inline]
            fn #name #generics(__value: #stored) -> __datatt::Shared<#stored> {
                let __constant: &'static __datatt::Constant<#stored> = match __value {
                    #(#constants => const { &__datatt::Constant(__datatt::Immortal::Count, #constants) },)*
                    _ => return __datatt::Shared::new(__value),
                };
                __datatt::forget(__value);
                __datatt::Shared::constant(__constant)
            }
        }
    }
}
