//! The passes that take the IR from what lowering writes to what the emitter prints. None knows any data type.
//!
//! | pass | what it does | optional |
//! |---|---|---|
//! | `flatten` | instantiates generics, lifts closures, makes coercions explicit | no |
//! | `simplify` | inlines, specialises and folds, with `joins`, `narrow`, `identity` and `sweep` | in part |
//! | `unbox` | reads a field of a computed type at the type that a branch knows | yes |
//! | `coerce` | turns coercions into code | no |
//! | `fuse` | reads the lists and trees of a flat layout in place | yes |
//! | `gather` | builds a written-out sequence at once | no |
//! | `project` | unpacks each struct once | yes |
//! | `expose` | brings a recursive call and the use of its result into one block | yes |
//! | `writing` | builds a tree of joins in one buffer, which recursive routines pass down | yes |
//! | `reading` | brings the tests that settle a cut of bytes before it | yes |
//! | `loops` | turns recursion into loops | yes |
//! | `unroll` | halves the calls of a walk over a tree in bytes | yes |
//! | `ownership` | decides what is borrowed, moved, cloned and reused | no |
//! | `guard` | chooses where the stack is checked | no |

mod coerce;
mod expose;
mod flatten;
mod fuse;
mod gather;
mod guard;
mod identity;
mod joins;
mod loops;
mod narrow;
mod ownership;
mod project;
mod reading;
mod simplify;
mod sweep;
mod unbox;
mod unroll;
mod writing;

use std::rc::Rc;

pub use flatten::unconvertible;
use simplify::Simplifier;

use crate::ir::flat::{self, Malformed, Module};
use crate::ir::{FunctionId, Layouts, Program};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Without them the output means the same, and is slower.
    pub optional_passes: bool,
    /// Checks the IR after every pass.
    pub check: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { optional_passes: true, check: std::env::var_os("DATATT_CHECK_IR").is_some() }
    }
}

/// Compiles `roots` and all that they reach.
pub fn compile(program: &Program, roots: &[FunctionId], options: Options) -> Result<Module, Malformed> {
    let layouts = &Layouts::new(program);
    let check = |module: &Module, pass| if options.check { flat::check(module, layouts, pass) } else { Ok(()) };

    let mut module = simplified(layouts, roots, options.optional_passes, &check)?;
    for id in module.reachable() {
        if gather::run(module.edit(id)) {
            let mut routine = module[id].clone();
            sweep::run(&mut routine, &module);
            module.routines[id.0] = Rc::new(routine);
        }
    }
    check(&module, "gather")?;
    if options.optional_passes {
        module.reachable().into_iter().for_each(|id| project::run(module.edit(id), layouts));
        check(&module, "project")?;
        expose::run(&mut module);
        check(&module, "expose")?;
        writing::run(&mut module, layouts);
        check(&module, "writing")?;
        reading::run(&mut module, layouts);
        check(&module, "reading")?;
        // A writing copy has new tail calls.
        expose::run(&mut module);
        loops::run(&mut module, layouts);
        check(&module, "loops")?;
        unroll::run(&mut module);
    }

    ownership::run(&mut module, layouts, options.optional_passes);
    check(&module, "ownership")?;
    guard::run(&mut module, layouts);
    Ok(module)
}

/// Whether a function does nothing but return one of its arguments, perhaps after rebuilding it.
pub fn is_identity(program: &Program, function: FunctionId) -> bool {
    let module = simplified(&Layouts::new(program), &[function], true, &|_, _| Ok(()));
    module.is_ok_and(|module| identity::returns_a_parameter(&module[module.entries[0].1]))
}

type Check<'a> = &'a dyn Fn(&Module, &'static str) -> Result<(), Malformed>;

fn simplified(layouts: &Layouts, roots: &[FunctionId], optional: bool, check: Check) -> Result<Module, Malformed> {
    let mut uniform = flatten::Uniform::default();
    loop {
        let module = simplify_all(flatten::run(layouts, roots, &uniform), layouts, optional, check)?;
        if !uniform.learn(&module) {
            return Ok(module);
        }
    }
}

fn simplify_all(module: Module, layouts: &Layouts, optional: bool, check: Check) -> Result<Module, Malformed> {
    check(&module, "flatten")?;
    let mut simplifier = Simplifier::new(module, layouts, optional);
    simplifier.run();
    check(&simplifier.module, "simplify")?;

    let unboxed = if optional { unbox::run(&mut simplifier.module) } else { Vec::new() };
    if !unboxed.is_empty() {
        check(&simplifier.module, "unbox")?;
        simplifier.resume(&unboxed);
    }

    // Coercions cancel best while they are whole, but their code simplifies too, and that can leave new ones.
    if simplifier.conversions.expand(&mut simplifier.module, layouts) {
        check(&simplifier.module, "coerce")?;
        simplifier.run();
        check(&simplifier.module, "simplify")?;
        simplifier.conversions.expand(&mut simplifier.module, layouts);
        check(&simplifier.module, "coerce")?;
    }
    if optional {
        if fuse::release_unfit(&mut simplifier.module) {
            simplifier.resume(&[]);
        }
        if let Some(written) = fuse::run(&mut simplifier.module) {
            check(&simplifier.module, "fuse")?;
            simplifier.resume(&written);
            check(&simplifier.module, "simplify")?;
        }
    }
    fuse::drop_hints(&mut simplifier.module);
    Ok(simplifier.module)
}
