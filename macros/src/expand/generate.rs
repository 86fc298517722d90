//! The back end's steps for a checked block, in order.

use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::kernel::GlobalId;
use datatt_checker::module::Library;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::modules::Output;
use super::{definitions, externs, failure, obligations};
use crate::emit::Emitter;
use crate::ir::{FunctionId, Threads};
use crate::lower::{Lowering, Site};
use crate::postulates::{self, Tests};
use crate::source::{Item, Natives, Source, written};
use crate::{export, optimise};

pub struct Generated {
    pub output: Output,
    /// The tests of the block's postulates.
    pub tests: Output,
    /// The declarations that Rust sees under their own names.
    pub exported: Vec<GlobalId>,
    /// Those that it would see, but for an `export` error.
    pub refused: Vec<GlobalId>,
}

/// It runs on a block with mistakes too, so that Rust still sees every item whose type is sound.
pub fn run(
    library: &Library,
    source: &Source,
    natives: &Natives,
    site: &Site,
    is_test: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Generated {
    let mut lowering = Lowering::new(library, source, natives, site);
    let plan = export::plan(source, &mut lowering);
    diagnostics.extend(postulates::refusals(source, library, site));
    let documentation = postulates::Documentation::new(source, &mut Lowering::new(library, source, natives, site));
    let tests = if is_test && diagnostics.is_empty() { Tests::plan(source, &mut lowering) } else { Tests::default() };
    let bodies = externs::prepare(source, &mut lowering);
    definitions::prepare(&mut lowering);
    diagnostics.extend(plan.diagnostics.iter().cloned());
    diagnostics.extend(obligations::discharge(source, &mut lowering));

    let mut output = Output::default();
    // Exported types are built through these, and neither `no_implicit_prelude` nor an old edition has both.
    output.outside.extend(quote! { #[allow(unused_imports)] use ::core::convert::{From as _, TryFrom as _}; });
    let emitter = Emitter::new(&lowering.program);
    let mut extern_threads = lowering.program.threads;
    let mut compile = |roots: &[FunctionId], holder: Ident| {
        if roots.is_empty() {
            return TokenStream::new();
        }
        let mut options = optimise::Options::default();
        options.optional_passes = source.options.optional_passes && diagnostics.is_empty();
        options.check |= source.options.check_passes;
        match optimise::compile(&lowering.program, roots, options) {
            Ok(mut module) => {
                diagnostics.extend(obligations::impossible_conversions(&module, source, &lowering));
                let confined = obligations::confined_externs(&module, &lowering);
                if let Some(error) = obligations::unmet_bounds(&confined, source, library) {
                    diagnostics.push(error);
                    // rustc would report the same calls again.
                    module.reachable().into_iter().for_each(|id| module.edit(id).body = Default::default());
                }
                if !confined.is_empty() {
                    extern_threads = Threads::One;
                }
                emitter.functions(&module, &holder)
            }
            Err(malformed) => {
                diagnostics.push(failure::internal(Span::call_site(), malformed));
                TokenStream::new()
            }
        }
    };
    output.root.extend(compile(&[&plan.roots, lowering.remembered_constants()].concat(), site.holder().name));
    // The tests are compiled apart, so that the code under test is the code that every other build gets.
    let mut test_output = Output { root: compile(&tests.roots(), site.test_holder().name), ..Output::default() };
    tests.emit(&lowering).into_iter().for_each(|(namespace, test)| test_output.add(namespace, test));
    output.root.extend(definitions::constants(&lowering, &emitter));
    definitions::emit(source, &lowering, &emitter, &plan, &mut output);
    externs::emit(&bodies, &lowering, &emitter, extern_threads, &mut output);
    for (namespace, item) in plan.emit(&emitter, &lowering, &documentation.items) {
        output.add(namespace, item);
    }
    output.documentation = documentation.modules;
    let is_plain =
        |item: &&Item| item.id.and_then(|id| site.public_names.get(&id)) == item.syntax.name().map(written).as_ref();
    let plain =
        source.items.iter().filter(is_plain).filter(|item| item.syntax.name().is_some()).filter_map(|item| item.id);
    let exported: Vec<GlobalId> = plain.chain(plan.exported).collect();
    definitions::reexport(&lowering, &exported, &mut output);
    Generated { output, tests: test_output, exported, refused: plan.refused }
}
