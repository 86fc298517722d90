//! The promises that only the back end can check: `const` arguments, `#[datatt(zero_cost)]`, and that every
//! conversion between layouts exists.

use std::collections::BTreeSet;

use datatt_checker::diagnostic::{Diagnostic, Kind, Location};
use datatt_checker::kernel::{Availability, Body, GlobalId, Opaque, UnitId};
use datatt_checker::module::Library;
use proc_macro2::Span;

use crate::ir::flat::{Module, Operation};
use crate::ir::{Head, Layouts, Threads, Type};
use crate::lower::{Complaint, Lowering};
use crate::optimise;
use crate::source::{Item, Source};

/// Lowers all that has been asked for, and the functions with such a promise even if nothing reaches them.
pub fn discharge(source: &Source, lowering: &mut Lowering) -> Vec<Diagnostic> {
    let library = lowering.library;
    for id in (0..library.environment.reserved()).map(|index| GlobalId { unit: UnitId::LOCAL, index }) {
        if library.environment.get(id).is_some_and(|declaration| lowering.passes_constants(&declaration)) {
            lowering.definition(id);
        }
    }
    let claims = source.items.iter().filter(|item| item.options.zero_cost);
    let claims = claims.filter_map(|item| Some((item, item.id.filter(|id| is_settled(source, library, *id))?)));
    let claims: Vec<_> = claims.map(|(item, id)| (item, id, lowering.identity_candidates(id))).collect();

    let mut diagnostics: Vec<_> = lowering.finish().into_iter().map(|complaint| located(source, complaint)).collect();
    for (item, id, candidates) in claims {
        let Some(declaration) = library.environment.get(id) else { continue };
        let Some(candidates) = candidates else { continue };
        let reason = match lowering.signature(id).parameters.len() {
            _ if declaration.availability == Availability::Ghost => "it does not exist at run time",
            0 => "it has no run-time parameter to return",
            _ if candidates.iter().any(|function| optimise::is_identity(&lowering.program, *function)) => continue,
            _ => "after translation and erasure it does more than return its argument, or rebuild it as it was",
        };
        let message = format!("`{}` is marked `zero_cost`, but {reason}", declaration.name);
        diagnostics.push(Diagnostic::new(Kind::ZeroCost, name_of(item), message));
    }
    diagnostics
}

/// Whether nothing that decides a function's code has failed, in which case that mistake is the one to report.
fn is_settled(source: &Source, library: &Library, function: GlobalId) -> bool {
    if source.rests_on_failed_layout(library, function) {
        return false;
    }
    let (mut seen, mut next) = (vec![function], 0);
    while let Some(id) = seen.get(next).copied() {
        next += 1;
        let Some(declaration) = library.environment.get(id) else { return false };
        if matches!(declaration.body, Body::Opaque(Opaque::Unfinished)) {
            return false;
        }
        for used in declaration.runtime_uses.iter().copied().chain(declaration.attachments()) {
            if used.unit == UnitId::LOCAL && !seen.contains(&used) {
                seen.push(used);
            }
        }
    }
    true
}

/// An extern type that meets a dynamic type takes dynamic arguments throughout, unless Rust has been told others.
pub fn impossible_conversions(module: &Module, source: &Source, lowering: &Lowering) -> Option<Diagnostic> {
    let id = lowering.extern_declaration(optimise::unconvertible(module).first()?[0].head)?;
    let message = format!(
        "the extern type `{}` is used at a type that only the running program knows (an existential or computed type, \
         a polymorphic closure or a growing argument), and at one that Rust sees in a field or a signature\n\
         Rust cannot convert between the two; hold those values in a `List` or in a `data` type",
        lowering.library.environment.get(id)?.name
    );
    Some(Diagnostic::new(Kind::Type, source.item(id).map_or(source.items.first()?.syntax.location, name_of), message))
}

/// The extern bodies of `thread_safe` blocks that are given a type argument which is not known to be so.
pub fn confined_externs(module: &Module, lowering: &Lowering) -> BTreeSet<GlobalId> {
    let (mut found, threads) = (BTreeSet::new(), lowering.program.threads);
    if threads == Threads::One && lowering.site.imports.iter().all(|import| import.threads == Threads::One) {
        return found;
    }
    let layouts = Layouts::new(&lowering.program);
    let is_confined = |ty: &Type| {
        layouts.is_confined(ty) || threads == Threads::One && ty.mentions(&mut |it| matches!(it, Head::Parameter(_)))
    };
    let asks = |id: &GlobalId| lowering.site.import(id.unit).map_or(threads, |import| import.threads) == Threads::Many;
    for id in module.reachable() {
        module[id].body.each_step(&mut |step| {
            if let Operation::Extern(function, types) = &step.operation
                && types.iter().any(is_confined)
            {
                found.extend(lowering.rust_declarations.get(function).copied().filter(asks));
            }
        });
    }
    found
}

/// The block's own extern bodies can do without their bounds, but an imported one has been compiled with them.
pub fn unmet_bounds(confined: &BTreeSet<GlobalId>, source: &Source, library: &Library) -> Option<Diagnostic> {
    let message = format!(
        "the Rust code of `{}` is in a `thread_safe` block, so its type arguments must be `Send` and `Sync`\n\
         a type that only the running program knows never is; \
         a closure or a type parameter is only under `#![datatt(thread_safe)]`",
        library.environment.get(*confined.iter().find(|id| id.unit != UnitId::LOCAL)?)?.name
    );
    Some(Diagnostic::new(Kind::Type, name_of(source.items.first()?), message))
}

fn name_of(item: &Item) -> Location {
    item.syntax.name().map_or(item.syntax.location, |name| name.location)
}

fn located(source: &Source, complaint: Complaint) -> Diagnostic {
    let item = || complaint.item.and_then(|id| source.item(id)).map(name_of);
    let location = source.locate(complaint.origin).or_else(item).unwrap_or_else(|| Span::call_site().into());
    Diagnostic::new(complaint.kind, location, complaint.message)
}
