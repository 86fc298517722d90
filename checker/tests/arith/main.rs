//! `arith` and the kernel's laws of arithmetic, over a prelude that has nothing else. Programs that use the real
//! prelude are in the runtime's tests.

mod laws;
mod messages;
mod random;

use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::elaborate::{Options, elaborate};
use datatt_checker::kernel::Limits;
use datatt_checker::module::Library;
use datatt_checker::syntax;

/// Checks the items after the prelude, and shows `look` the library and the mistakes.
fn check<T: Send>(items: &str, look: impl FnOnce(&Library, &[Diagnostic]) -> T + Send) -> T {
    let source = format!("{items}\n{}", include_str!("prelude.datatt"));
    let work = || {
        let parsed = syntax::parse(source.parse().unwrap(), syntax::DEFAULT_NESTING);
        assert!(parsed.diagnostics.is_empty(), "{}", parsed.diagnostics[0]);
        let mut library = Library::default();
        let options = Options { prelude: true, ..Options::default() };
        let diagnostics = elaborate(&parsed.block, &mut library, &[], options).diagnostics;
        look(&library, &diagnostics)
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// The message for each line of the items, if it has one.
fn messages_by_line(items: &[String]) -> Vec<Option<String>> {
    check(&items.join("\n"), |_, diagnostics| {
        let mut messages = vec![None; items.len()];
        for diagnostic in diagnostics {
            let line = messages.get_mut(diagnostic.location.first.start().line - 1);
            line.unwrap_or_else(|| panic!("in the prelude: {diagnostic}")).get_or_insert(diagnostic.to_string());
        }
        messages
    })
}
