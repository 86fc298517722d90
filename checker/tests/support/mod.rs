//! Checks source text in this process, against the first modules of the real prelude.

use datatt_checker::diagnostic::Diagnostic;
use datatt_checker::elaborate::{Options, elaborate, external_modules};
use datatt_checker::interface::{Export, Interface, Linker};
use datatt_checker::kernel::Limits;
use datatt_checker::module::Library;
use datatt_checker::syntax::{DEFAULT_NESTING, parse};
use proc_macro2::{TokenStream, TokenTree};
use std::sync::OnceLock;

/// In the order that they import one another. The others are partly written by `macro_rules!`, which needs rustc.
const PRELUDE: [&str; 5] = ["logic", "ordering", "option", "nat", "fin"];

pub struct Checked {
    pub library: Library,
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs `work` on a stack as large as the macro's.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
        thread.spawn_scoped(scope, work).unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Checks the contents of a block. Call it within [`on_large_stack`].
pub fn check(source: &str) -> Checked {
    check_tokens(source.parse().expect("the source has balanced brackets"))
}

pub fn check_tokens(tokens: TokenStream) -> Checked {
    check_against(prelude(), tokens, Options::default()).0
}

/// Fails unless each line with `//~ kind words..` has such an error, and no other line has any.
pub fn assert_verdicts(name: &str, source: &str) {
    let mut complaints = Vec::new();
    let found: Vec<(usize, String)> = on_large_stack(|| {
        check(source).diagnostics.iter().map(|error| (error.location.first.start().line, error.to_string())).collect()
    });
    for (line, text) in (1..).zip(source.lines()) {
        let errors: Vec<&str> = found.iter().filter(|(at, _)| *at == line).map(|(_, error)| &**error).collect();
        let is_as_marked = match text.split_once("//~ ").map(|(_, marker)| marker.split_whitespace()) {
            Some(mut words) => {
                let kind = format!("datatt[{}]", words.next().unwrap());
                matches!(errors[..], [error] if error.starts_with(&kind) && words.all(|word| error.contains(word)))
            }
            None => errors.is_empty(),
        };
        if !is_as_marked {
            complaints.push(format!("{name}:{line}: {}\n  got: {}", text.trim(), errors.join("\n  and: ")));
        }
    }
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

fn check_against(interfaces: &[String], tokens: TokenStream, options: Options) -> (Checked, Linker) {
    let (mut library, mut linker) = (Library::default(), Linker::default());
    linker.load(&mut library, interfaces.iter().map(|text| Interface::open(text.clone()).unwrap()).collect()).unwrap();
    let mut parsed = parse(tokens, DEFAULT_NESTING);
    let modules = library.prelude();
    let imports: Vec<_> = (external_modules(&parsed.block).into_iter())
        .filter_map(|wanted| {
            let name = wanted.key.rsplit("::").next()?;
            modules.iter().find(|(_, module)| *module.name == *name).map(|(id, _)| (wanted.key.clone(), *id))
        })
        .collect();
    let diagnostics = elaborate(&parsed.block, &mut library, &imports, options).diagnostics;
    parsed.diagnostics.extend(diagnostics);
    (Checked { library, diagnostics: parsed.diagnostics }, linker)
}

fn prelude() -> &'static [String] {
    static INTERFACES: OnceLock<Vec<String>> = OnceLock::new();
    INTERFACES.get_or_init(|| {
        let mut interfaces = Vec::new();
        for module in PRELUDE {
            let path = format!("{}/../runtime/src/prelude/{module}.rs", env!("CARGO_MANIFEST_DIR"));
            let file: Vec<TokenTree> =
                std::fs::read_to_string(path).unwrap().parse::<TokenStream>().unwrap().into_iter().collect();
            for window in file.windows(3) {
                let [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(block)] = window else { continue };
                if name == "prelude" {
                    let options = Options { prelude: true, ..Options::default() };
                    let (checked, linker) = check_against(&interfaces, block.stream(), options);
                    assert!(checked.diagnostics.is_empty(), "{module}: {:?}", checked.diagnostics);
                    let identity = &interfaces.len().to_string();
                    interfaces.push(linker.encode(
                        &checked.library,
                        &Export {
                            identity,
                            declarations: checked.library.environment.reserved(),
                            attachment: "",
                            attachment_of: &|_| None,
                        },
                    ));
                }
            }
        }
        interfaces
    })
}
