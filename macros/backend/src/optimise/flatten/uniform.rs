//! Extern types that meet a dynamic type.
//!
//! Generated code converts a `List<Nat>` to a `List<Dynamic>` element by element. It cannot do that to a `Row<Nat>`
//! that is an extern type, so such a value is made as a `Row<Dynamic>` from the start.

use crate::ir::flat::{Module, Operation};
use crate::ir::{Head, Layouts, Type};

/// Instances of extern types, each with the more dynamic one that stands for it.
#[derive(Default)]
pub struct Uniform(Vec<(Type, Type)>);

/// The pairs of instances of an extern type that the module would have to convert between.
pub fn unconvertible(module: &Module) -> Vec<[Type; 2]> {
    let (mut boxed, mut unboxed) = (Vec::new(), Vec::new());
    for routine in module.reachable().into_iter().map(|id| &module[id]) {
        routine.body.each_step(&mut |step| {
            if step.operation == Operation::Coerce {
                for (found, variable) in [(&mut boxed, step.operands[0]), (&mut unboxed, step.results[0])] {
                    let ty = &routine.names[variable];
                    if matches!(ty.head, Head::Extern(_)) && !found.contains(&ty) {
                        found.push(ty);
                    }
                }
            }
        });
    }
    let pairs = boxed.iter().flat_map(|from| unboxed.iter().map(move |to| [*from, *to]));
    pairs.filter(|[from, to]| from != to && common(from, to).is_some()).map(|pair| pair.map(Type::clone)).collect()
}

/// The type that is dynamic wherever either is, if they agree elsewhere.
fn common(first: &Type, second: &Type) -> Option<Type> {
    if [first, second].contains(&&Type::DYNAMIC) {
        return Some(Type::DYNAMIC);
    }
    let is_alike = first.head == second.head && first.arguments().len() == second.arguments().len();
    let arguments = first.arguments().iter().zip(second.arguments()).map(|(a, b)| common(a, b));
    is_alike.then(|| Some(Type::new(first.head, arguments.collect::<Option<_>>()?)))?
}

/// Makes the type arguments dynamic where `pattern` needs that to be `target`.
fn loosen(pattern: &Type, target: &Type, arguments: &mut [Type]) {
    match pattern.head {
        Head::Parameter(index) => arguments[index] = common(&arguments[index], target).unwrap_or(Type::DYNAMIC),
        _ => pattern.arguments().iter().zip(target.arguments()).for_each(|(a, b)| loosen(a, b, arguments)),
    }
}

impl Uniform {
    /// Takes in what the module cannot convert, and says whether any of that is new.
    pub fn learn(&mut self, module: &Module) -> bool {
        let known = self.0.len();
        for pair in unconvertible(module) {
            let Some(both) = common(&pair[0], &pair[1]) else { continue };
            for rule in pair.map(|ty| (ty, both.clone())) {
                if rule.0 != rule.1 && !self.0.contains(&rule) {
                    self.0.push(rule);
                }
            }
        }
        self.0.len() > known
    }

    /// The type that stands for `ty`. Data that holds such an instance changes its arguments too.
    pub(super) fn ty(&self, layouts: &Layouts, ty: Type) -> Type {
        if self.0.is_empty() || ty.arguments().is_empty() {
            return ty;
        }
        let arguments: Vec<_> = ty.arguments().iter().map(|argument| self.ty(layouts, argument.clone())).collect();
        let generic = Type::new(ty.head, Type::parameters(arguments.len()));
        Type::new(ty.head, self.arguments(layouts, [&generic].into_iter(), arguments))
    }

    /// The type arguments at which none of the instances is a part of the generic types.
    pub(super) fn arguments<'t>(
        &self,
        layouts: &Layouts,
        generic: impl Iterator<Item = &'t Type>,
        mut arguments: Vec<Type>,
    ) -> Vec<Type> {
        let mut patterns = Vec::new();
        for ty in generic.filter(|_| !self.0.is_empty()) {
            layouts.holds(ty, true, &mut |part| {
                patterns.extend(matches!(part.head, Head::Extern(_)).then(|| part.clone()));
                false
            });
        }
        loop {
            let before = arguments.clone();
            for pattern in &patterns {
                let instance = pattern.instantiate(&before, layouts.program.threads);
                let targets = self.0.iter().filter(|(known, _)| *known == instance);
                targets.for_each(|(_, target)| loosen(pattern, target, &mut arguments));
            }
            if arguments == before {
                return arguments;
            }
        }
    }
}
