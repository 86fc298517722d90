//! The driver: from a block's tokens, by way of its imports and the checker, to Rust or to errors.

mod closures;
mod conditions;
mod definitions;
mod externs;
mod failure;
mod generate;
mod imports;
mod modules;
mod obligations;
mod request;
mod show;

use std::panic::{AssertUnwindSafe, catch_unwind};

use corosensei::stack::DefaultStack;
use datatt_checker::diagnostic::{Diagnostic, Kind};
use datatt_checker::elaborate::{self, ExternalModule};
use datatt_checker::kernel::Limits;
use datatt_checker::module::Library;
use datatt_checker::syntax::{self, Block};
use proc_macro2::{Span, TokenStream};

use crate::lower::Site;
use crate::source::{BlockOptions, Natives, Source};
use failure::Failure;
use generate::Generated;
use imports::{Imports, Offer, Unavailable};
use modules::{Outline, Output};
use request::Request;

/// The stack that one level of the syntax tree may take, in all the passes that walk it.
const BYTES_PER_LEVEL: usize = 32 << 10;

pub fn request(tokens: TokenStream) -> TokenStream {
    match Request::parse(tokens) {
        Some(request) => on_large_stack(&request),
        None => failure::error(&Diagnostic::new(Kind::Syntax, Span::call_site(), "write `datatt! { .. }`")),
    }
}

pub fn prelude(block: TokenStream) -> TokenStream {
    Request::prelude(&block)
}

/// The stack is reserved and not touched, so only what is used of it costs anything.
fn on_large_stack(request: &Request) -> TokenStream {
    let mut diagnostics = Vec::new();
    let options = BlockOptions::parse(&syntax::leading_attributes(&request.block), &mut diagnostics);
    let limits = options.limits.stack_bytes().max(Limits::default().stack_bytes());
    let bytes = limits.saturating_add(options.nesting.saturating_mul(BYTES_PER_LEVEL));
    match DefaultStack::new(bytes) {
        Ok(stack) => corosensei::on_stack(stack, || expand(request, options, diagnostics)),
        Err(error) => {
            let message = format!(
                "cannot reserve the {} MiB of stack that this block's limits need ({error}); \
                 lower `depth`, `steps` or `nesting`",
                bytes >> 20
            );
            failure::error(&Diagnostic::new(Kind::Limit, request.first_span(), message))
        }
    }
}

fn expand(request: &Request, options: BlockOptions, mut diagnostics: Vec<Diagnostic>) -> TokenStream {
    let mut parsed = syntax::parse(request.block.clone(), options.nesting);
    if let Some(condition) = conditions::apply(&mut parsed.block, &request.verdicts) {
        return request.asking_whether(&condition);
    }
    let external = elaborate::external_modules(&parsed.block);
    if let Some(call) = request.asking_for(&external) {
        return call;
    }
    diagnostics.extend(parsed.diagnostics);
    let outline = Outline::new(request, &parsed.block, &external);
    let compile = || compile(request, &parsed.block, &external, &outline, options, &mut diagnostics);
    let failure = match catch_unwind(AssertUnwindSafe(compile)) {
        Ok(Ok(tokens)) => return tokens,
        Ok(Err(Unavailable::Failed(module))) if diagnostics.is_empty() => Failure::Imported(module),
        Ok(Err(Unavailable::Failed(_))) => Failure::Own(diagnostics),
        Ok(Err(Unavailable::Refused(diagnostic))) => Failure::Own([diagnostics, vec![diagnostic]].concat()),
        // After a mistake, a panic is most likely its consequence.
        Err(_) if !diagnostics.is_empty() => Failure::Own(diagnostics),
        Err(panic) => Failure::Own(vec![failure::internal(request.first_span(), failure::panic_message(&*panic))]),
    };
    failure.assemble(&outline, Output::default(), &|_| true)
}

fn compile(
    request: &Request,
    block: &Block,
    external: &[ExternalModule],
    outline: &Outline,
    options: BlockOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<TokenStream, Unavailable> {
    let mut library = Library::default();
    let imports = Imports::load(request, external, &mut library)?;
    let checking = elaborate::Options { limits: options.limits, prelude: request.is_prelude };
    let elaborated = elaborate::elaborate(block, &mut library, &imports.namespaces, checking);
    let source = Source::new(elaborated, &library, options, request.is_prelude, diagnostics);
    // An item fails quietly only on account of another's error. With none, it would just go missing.
    if let Some(item) = source.items.iter().find(|item| item.failed).filter(|_| diagnostics.is_empty()) {
        diagnostics.push(failure::internal(item.syntax.location.first, "this item was refused with no reason given"));
    }
    let natives = Natives::new(&source, &library, &imports.linker);
    // Exporting adds declarations of its own, which are no part of the interface.
    let declarations = library.environment.reserved();
    let site = Site {
        runtime: request.runtime.clone(),
        root: outline.root.clone(),
        nested: outline.has_modules(),
        imports: imports.units(outline.import_paths()),
        public_names: definitions::public_names(&library, &source),
    };
    let Generated { mut output, tests, exported, refused } =
        generate::run(&library, &source, &natives, &site, request.is_test, diagnostics);
    let shown = show::run(&source.options, || outline.assemble(output.clone()));
    output.outside.extend(shown);
    output.root.extend(tests.root);
    tests.items.into_iter().for_each(|(namespace, test)| output.add(namespace, test));
    if !diagnostics.is_empty() {
        // Any signature might then be wrong, and rustc would blame its callers.
        if source.has_unknown_type() {
            return Ok(Failure::Own(std::mem::take(diagnostics)).assemble(outline, Output::default(), &|_| true));
        }
        let missing: Vec<_> = source
            .items
            .iter()
            .filter(|item| item.id.is_none_or(|id| refused.contains(&id)))
            .map(|item| item.syntax)
            .collect();
        let is_missing = |item: &syntax::Item| missing.iter().any(|it| std::ptr::eq(*it, item));
        return Ok(Failure::Own(std::mem::take(diagnostics)).assemble(outline, output, &is_missing));
    }
    if outline.has_modules() {
        let offer = Offer { identity: &outline.identity, declarations, exported: &exported };
        let offer = imports.offer(&offer, &library, &source, &natives);
        outline.publish(&mut output, |namespace| request::answer(namespace, &offer));
    }
    Ok(outline.assemble(output))
}
