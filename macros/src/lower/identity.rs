//! Whether a function costs nothing: the paper's definition 3.

use datatt_checker::kernel::GlobalId;

use super::Lowering;
use crate::ir::{Body, Expression, FunctionId, Head, Type};

impl Lowering<'_> {
    /// Functions of which one must compile to the identity if the declaration is to cost nothing. A cast, whose calls
    /// vanish, needs none.
    ///
    /// A proof may equate two types that the signature keeps apart, as in `fn(Repr<A> == Repr<B>, A) -> B`. The
    /// function can be called only where they are laid out alike, so it is also tried there.
    pub fn identity_candidates(&mut self, id: GlobalId) -> Option<Vec<FunctionId>> {
        if self.is_cast(id) {
            return None;
        }
        let (function, signature) = (self.function(id), self.signature(id));
        let mut candidates = vec![function];
        for parameter in signature.parameters.iter().filter(|parameter| parameter.ty != signature.result) {
            let mut type_arguments = Type::parameters(signature.generics.len());
            if !unify(&parameter.ty, &signature.result, &mut type_arguments) {
                continue;
            }
            let mut instance = self.program.functions[function.0].clone();
            for ty in instance.parameters.iter_mut().map(|it| &mut it.ty).chain([&mut instance.result]) {
                *ty = ty.instantiate(&type_arguments, Default::default());
            }
            let arguments = instance.parameters.iter().map(|it| Expression::Local(it.local)).collect();
            instance.body = Body::Expression(Expression::Call { function, type_arguments, arguments });
            candidates.push(self.add_function(instance));
        }
        Some(candidates)
    }
}

/// Makes two types equal by refining `solution`, which has a type for each parameter.
fn unify(first: &Type, second: &Type, solution: &mut [Type]) -> bool {
    let [first, second] = [first, second].map(|ty| ty.instantiate(solution, Default::default()));
    let ((Head::Parameter(index), _, other, _) | (_, Head::Parameter(index), _, other)) =
        (first.head, second.head, &second, &first)
    else {
        let mut pairs = first.arguments().iter().zip(second.arguments());
        return first.head == second.head
            && first.arguments().len() == second.arguments().len()
            && pairs.all(|(first, second)| unify(first, second, solution));
    };
    if other.mentions(&mut |head| head == Head::Parameter(index)) {
        return first == second;
    }
    let mut step = Type::parameters(solution.len());
    step[index] = other.clone();
    solution.iter_mut().for_each(|ty| *ty = ty.instantiate(&step, Default::default()));
    true
}
