//! The checker in this process, with the prelude that `datatt` was built with.

use std::sync::LazyLock;

use datatt::BigUint;
use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::elaborate::{Options, elaborate, external_modules};
use datatt_checker::interface::{Interface, Linker};
use datatt_checker::kernel::{GlobalId, Limits, Machine, Value};
use datatt_checker::module::Library;
use datatt_checker::syntax::{DEFAULT_NESTING, parse};
use proc_macro2::TokenStream;

/// Stands where the `datatt!` macro would, and takes the prelude's answer.
macro_rules! interfaces {
    ([] ($namespace:literal $($interface:literal)*)) => { [$($interface),*] };
}

static PRELUDE: LazyLock<Vec<&str>> =
    LazyLock::new(|| datatt::prelude::all::__datatt_module! { [{interfaces}] }.into());

pub struct Checked {
    library: Library,
    names: Vec<(String, GlobalId)>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs `work` on a stack as large as the macro's.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
        thread.spawn_scoped(scope, work).unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Whether a block imports from another, which only rustc can resolve.
pub fn has_imports(tokens: TokenStream) -> bool {
    !external_modules(&parse(tokens, DEFAULT_NESTING).block).is_empty()
}

/// Call it within [`on_large_stack`].
pub fn check(tokens: TokenStream) -> Checked {
    let mut library = Library::default();
    let interfaces = PRELUDE.iter().map(|text| Interface::open(text.to_string()).unwrap());
    Linker::default().load(&mut library, interfaces.collect()).unwrap();
    let mut parsed = parse(tokens, DEFAULT_NESTING);
    let elaborated = elaborate(&parsed.block, &mut library, &[], Options::default());
    let names = elaborated.items.iter().filter_map(|item| Some((item.syntax.name()?.text.to_string(), item.id?)));
    let names = names.collect();
    let diagnostics = std::mem::take(&mut parsed.diagnostics).into_iter().chain(elaborated.diagnostics).collect();
    Checked { library, names, diagnostics }
}

/// Whether a message owns up to a fault of datatt's.
pub fn is_internal(message: &str) -> bool {
    ["internal error", "passed inference but not the kernel's check"].iter().any(|words| message.contains(words))
}

impl Checked {
    /// The value of a constant of type `Nat`, by the kernel's evaluator. `None` if that takes more than `steps`.
    pub fn number(&self, name: &str, steps: u64) -> Option<BigUint> {
        let (_, id) = self.names.iter().find(|(known, _)| known == name).expect("the constant is declared");
        let machine = Machine::new(&self.library.environment, Limits { steps, ..Limits::default() });
        let number = machine.offset(&Value::global(*id));
        machine.exhausted().is_none().then(|| {
            assert!(number.base.is_none(), "the evaluation of `{name}` is stuck");
            number.count
        })
    }
}
