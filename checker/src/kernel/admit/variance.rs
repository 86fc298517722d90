//! Which levels can be raised without a type losing any of its values.

use crate::kernel::core::*;

/// Adds those that cannot to `rigid`. `positive` says that the term is a type, and that the whole grows with it.
/// A data type that is being declared is taken to grow with its levels.
pub(super) fn rigid_levels(environment: &Environment, term: &Term, positive: bool, rigid: &mut Vec<Level>) {
    let data_is = |term: &Term, test: &dyn Fn(&Data) -> bool| {
        let declaration = term.named_global().and_then(|id| environment.get(id));
        declaration.is_some_and(|it| it.data().is_some_and(test))
    };
    let is_cumulative = |term: &Term| {
        term.named_global().is_some_and(|id| environment.is_vacant(id)) || data_is(term, &|data| data.cumulative)
    };
    match term.kind() {
        TermKind::Universe(level) if !positive => rigid.push(*level),
        TermKind::Global(_, levels, _) if !(positive && is_cumulative(term)) => rigid.extend(levels.as_slice()),
        TermKind::FunctionType(binders, result) => {
            binders.iter().for_each(|binder| rigid_levels(environment, &binder.ty, false, rigid));
            rigid_levels(environment, result, positive, rigid);
        }
        TermKind::Apply(head, arguments) => {
            rigid_levels(environment, head, positive, rigid);
            for (position, argument) in arguments.iter().enumerate() {
                let positive = positive && data_is(head, &|data| data.positive.get(position) == Some(&true));
                rigid_levels(environment, argument, positive, rigid);
            }
        }
        kind => {
            let positive = positive && matches!(kind, TermKind::TupleType(_));
            term.visit(&mut |child, _| rigid_levels(environment, child, positive, rigid));
        }
    }
}
