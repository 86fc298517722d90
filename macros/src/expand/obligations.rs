//! The promises that only the back end can check: `const` arguments, `#[datatt(zero_cost)]`, and that every
//! conversion between layouts exists.

use datatt_checker::diagnostic::{Diagnostic, Kind, Location};
use datatt_checker::kernel::{Availability, Body, GlobalId, Opaque, UnitId};
use datatt_checker::module::Library;
use proc_macro2::Span;

use crate::ir::flat::{Module, Operation};
use crate::ir::{Head, Type};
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

/// Generated code converts `List<Nat>` to `List<Dynamic>` element by element. It cannot do that to an extern type.
pub fn impossible_conversions(module: &Module, source: &Source, lowering: &Lowering) -> Option<Diagnostic> {
    let (mut boxed, mut unboxed) = (Vec::new(), Vec::new());
    for routine in module.reachable().into_iter().map(|id| &module[id]) {
        routine.body.each_step(&mut |step| {
            if step.operation == Operation::Coerce {
                let is_generic = |ty: &&Type| matches!(ty.head, Head::Extern(_)) && !ty.arguments().is_empty();
                boxed.extend(Some(&routine.names[step.operands[0]]).filter(is_generic));
                unboxed.extend(Some(&routine.names[step.results[0]]).filter(is_generic));
            }
        });
    }
    let ty = boxed.into_iter().find(|from| unboxed.iter().any(|to| from != to && may_be_one_type(from, to)))?;
    let id = lowering.extern_declaration(ty.head)?;
    let message = format!(
        "the extern type `{}` is used both at a known type and at one that only the running program knows (an \
         existential or computed type, a polymorphic closure or a growing argument), and Rust cannot convert between \
         the two; hold those values in a `List` or in a `data` type",
        lowering.library.environment.get(id)?.name
    );
    Some(Diagnostic::new(Kind::Type, source.item(id).map_or(source.items.first()?.syntax.location, name_of), message))
}

fn may_be_one_type(first: &Type, second: &Type) -> bool {
    let mut arguments = first.arguments().iter().zip(second.arguments());
    [first, second].contains(&&Type::DYNAMIC)
        || first.head == second.head && arguments.all(|(a, b)| may_be_one_type(a, b))
}

fn name_of(item: &Item) -> Location {
    item.syntax.name().map_or(item.syntax.location, |name| name.location)
}

fn located(source: &Source, complaint: Complaint) -> Diagnostic {
    let item = || complaint.item.and_then(|id| source.item(id)).map(name_of);
    let location = source.locate(complaint.origin).or_else(item).unwrap_or_else(|| Span::call_site().into());
    Diagnostic::new(complaint.kind, location, complaint.message)
}
