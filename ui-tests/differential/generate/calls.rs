//! Random calls: recursive ones, those of the program's other functions, and operations.

use super::expressions::LARGEST_TYPE;
use super::operations::Operation;
use super::scope::{Descent, Scope, Variable};
use super::types::{Type, fill, holes, list, lookup};
use super::{Generator, OPERATIONS};

impl Generator {
    /// An operation of the prelude or the library, whose `first` argument may be given.
    pub(super) fn operate(
        &mut self,
        goal: &Type,
        scope: &Scope,
        size: usize,
        first: Option<&Variable>,
    ) -> Option<String> {
        // Those that fit every goal would crowd out the rest.
        let takes_any = self.chance(25);
        let fits = |it: &&Operation| {
            let bindings = it.result.matching(goal, &it.variables, Vec::new());
            let takes_first = |bindings| {
                first.is_none_or(|first| it.parameters[0].matching(&first.ty, &it.variables, bindings).is_some())
            };
            bindings.is_some_and(takes_first) && (takes_any || !matches!(it.result, Type::Variable(_)))
        };
        let lines: Vec<_> = OPERATIONS.iter().filter(|line| line.iter().any(|it| fits(&it))).collect();
        let choices: Vec<_> = self.random.choice(lines)?.iter().filter(fits).collect();
        let operation = self.random.choice(choices)?;
        self.apply(operation, goal, scope, size, first)
    }

    /// Recursion under an operator, which the optimiser may turn into a loop with an accumulator.
    pub(super) fn operate_on_recursion(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        let name = format!("({}: {goal})", self.recursive_call(goal, scope, size / 2)?);
        self.operate(goal, scope, size / 2, Some(&Variable { name, ty: goal.clone(), descent: Descent::Unrelated }))
    }

    pub(super) fn recursive_call(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        let function = self.random.choice(&scope.recursive)?;
        let fits = |it: &&Variable| function.parameters[0].matching(&it.ty, &function.variables, Vec::new()).is_some();
        let smaller: Vec<_> = scope.variables.iter().filter(|it| it.descent == Descent::Smaller).filter(fits).collect();
        let smaller = self.random.choice(smaller)?;
        let mut scope = scope.clone();
        if size == 0 || self.chance(80) {
            scope.recursive.clear();
        }
        self.apply(function, goal, &scope, size, Some(smaller))
    }

    /// A call of an earlier function or of a variable, or a projection.
    pub(super) fn call(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        let mut uses = Vec::new();
        for Variable { name, ty, .. } in &scope.variables {
            let mut offer = |parameters: &[Type], result: &Type, template| {
                let (parameters, result) = (parameters.to_vec(), result.clone());
                uses.push(Operation { variables: Vec::new(), parameters, result, template });
            };
            match ty {
                Type::Function(parameters, result) => {
                    offer(parameters, result, format!("{name}({})", list(holes(0..parameters.len()))));
                }
                Type::Tuple(parts) => {
                    parts
                        .iter()
                        .enumerate()
                        .for_each(|(position, part)| offer(&[], part, format!("{name}.{position}")));
                }
                Type::Named(..) => {
                    let data = self.data_of(ty).filter(|data| data.is_struct());
                    for (constructor, bindings) in data.iter().flat_map(|data| data.cases(ty)) {
                        for (position, part) in constructor.types(&bindings).iter().enumerate() {
                            if !constructor.fields[position].is_ghost {
                                offer(&[], part, format!("{name}.field{position}"));
                            }
                            let update = format!("({} {{ field{position}: $0, ..{name} }})", data.unwrap().name);
                            offer(std::slice::from_ref(part), ty, update);
                        }
                    }
                }
                Type::Variable(_) | Type::Index(..) => {}
            }
        }
        uses.extend(self.functions.iter().cloned());
        uses.retain(|it| it.result.matching(goal, &it.variables, Vec::new()).is_some());
        let operation = self.random.choice(uses)?;
        self.apply(&operation, goal, scope, size, None)
    }

    fn apply(
        &mut self,
        it: &Operation,
        goal: &Type,
        scope: &Scope,
        size: usize,
        first: Option<&Variable>,
    ) -> Option<String> {
        let mut bindings = it.result.matching(goal, &it.variables, Vec::new())?;
        if let Some(first) = first {
            bindings = it.parameters[0].matching(&first.ty, &it.variables, bindings)?;
        }
        // What is still free is chosen to fit the variables in scope, if it can be.
        for parameter in it.parameters.iter().flat_map(|parameter| [parameter; 4]) {
            let fit = |variable: Variable| parameter.matching(&variable.ty, &it.variables, bindings.clone());
            bindings = self.variable(scope).and_then(fit).unwrap_or(bindings);
        }
        for name in &it.variables {
            if lookup(&bindings, name).is_none() {
                bindings.push((name.clone(), self.argument_for(name, 0, &[])));
            }
        }
        let types: Vec<Type> = it.parameters.iter().map(|ty| ty.substitute(&bindings)).collect();
        if !types.iter().all(|ty| scope.inhabits(ty) && ty.size() <= 2 * LARGEST_TYPE) {
            return None;
        }
        let mut arguments: Vec<String> = first.iter().map(|variable| variable.name.clone()).collect();
        let rest = &types[arguments.len()..];
        arguments.extend(rest.iter().map(|ty| self.inferred(ty, scope, size.saturating_sub(1) / rest.len())));
        Some(fill(&it.template, &arguments, &bindings))
    }
}
