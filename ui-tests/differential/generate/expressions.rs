//! Random expressions of a given type. `size` is roughly how many nodes one may have.

use super::data::{Constructor, Field};
use super::observe::Observer;
use super::scope::{Descent, Scope, Variable};
use super::types::{Bindings, Type, list, tuple};
use super::{Generator, pick, scalars};
use crate::program::shrinkable;

/// Types that are larger make the digests long, and test nothing more.
pub const LARGEST_TYPE: usize = 9;

impl Generator {
    /// `scope` must inhabit `goal`.
    pub(super) fn expression(&mut self, goal: &Type, scope: &Scope, size: usize) -> String {
        let simplest = self.leaf(goal, scope);
        for _ in 0..20 {
            let attempt = match self.random.u8(..100) {
                0..25 if size == 0 => self.recursive_call(goal, scope, 0),
                25..44 if size == 0 && scope.of_type(goal).is_empty() => self.observation(goal, scope),
                _ if size == 0 => break,
                _ if !self.held.is_empty() && self.chance(25) => self.join(goal, scope, size),
                _ if size > 3 && !self.held.is_empty() && self.chance(40) => self.inspect(goal, scope, size),
                0..18 => self.recursive_call(goal, scope, size),
                18..32 => self.rebuild(goal, scope, size),
                32..44 => self.construct(goal, scope, size),
                44..50 => self.operate_on_recursion(goal, scope, size),
                50..57 => self.variable(scope).and_then(|first| self.operate(goal, scope, size, Some(&first))),
                57..64 => self.operate(goal, scope, size, None),
                64..78 => self.call(goal, scope, size),
                78..86 if size > 2 => Some(self.match_expression(goal, scope, size)),
                86..91 if size > 2 => {
                    let test = self.inferred(&Type::named("bool"), scope, size / 4);
                    let [then, otherwise] = [(); 2].map(|()| self.expression(goal, scope, size / 2));
                    Some(format!("(if {test} {{ {then} }} else {{ {otherwise} }})"))
                }
                91..97 if size > 1 => Some(self.binding(goal, scope, size)),
                97.. => self.observation(goal, scope),
                _ => None,
            };
            if let Some(code) = attempt {
                return shrinkable(&simplest, &self.stored(goal, code, 10));
            }
        }
        simplest
    }

    /// An expression whose type is clear without its context.
    pub(super) fn inferred(&mut self, ty: &Type, scope: &Scope, size: usize) -> String {
        let code = self.expression(ty, scope, size);
        if scope.variables.iter().any(|variable| variable.name == code) { code } else { format!("({code}: {ty})") }
    }

    /// Recent variables are the likeliest.
    pub(super) fn variable(&mut self, scope: &Scope) -> Option<Variable> {
        let count = scope.variables.len();
        (count > 0).then(|| scope.variables[self.random.usize(..count).max(self.random.usize(..count))].clone())
    }

    pub(super) fn inhabited_type(&mut self, scope: &Scope) -> Type {
        let known: Vec<Type> = scope.variables.iter().map(|variable| variable.ty.clone()).collect();
        let ty = self.random_type(1, &known);
        if scope.inhabits(&ty) && ty.size() <= LARGEST_TYPE { ty } else { Type::named("Nat") }
    }

    /// A number or a truth that depends on a variable, whatever its type.
    fn observation(&mut self, goal: &Type, scope: &Scope) -> Option<String> {
        let Variable { name, ty, .. } = self.variable(scope)?;
        if goal.is("bool") && self.has_equality(&ty, 0) && self.chance(50) {
            return Some(format!("({name} == {})", self.inferred(&ty, scope, 0)));
        }
        let digest = format!("({}: Nat)", self.digest(&ty, &name, &Observer::default()));
        match goal {
            _ if goal.is("Nat") => Some(digest),
            _ => (goal.is("bool") || scalars::scalar(goal).is_some())
                .then(|| self.sample(goal, &digest, &Observer::default())),
        }
    }

    /// Whether `==` is derived. It errs towards no.
    fn has_equality(&self, ty: &Type, depth: usize) -> bool {
        let is_comparable = |field: &Field| {
            !field.is_ghost
                && (matches!(&field.ty, Type::Variable(_))
                    || field.ty == self.data_of(ty).unwrap().ty()
                    || self.has_equality(&field.ty, depth + 1))
        };
        let is_plain = |it: &Constructor| {
            !it.is_existential && !it.spelling.starts_with('(') && it.fields.iter().all(is_comparable)
        };
        matches!(ty, Type::Named(..) | Type::Tuple(_))
            && depth < 3
            && ty.parts().iter().all(|part| self.has_equality(part, depth))
            && self.data_of(ty).is_none_or(|data| data.constructors.iter().all(is_plain))
    }

    fn leaf(&mut self, goal: &Type, scope: &Scope) -> String {
        let variables = scope.of_type(goal);
        let literal = scalars::literal(goal, &mut self.random);
        if !variables.is_empty() && (literal.is_none() || self.chance(75)) {
            return pick(&mut self.random, &variables).name.clone();
        }
        if let Some(literal) = literal {
            return literal;
        }
        let numbers = scope.of_type(&Type::named("Nat"));
        if goal.variables().is_empty() && !numbers.is_empty() && (goal.is("Digit") || self.chance(50)) {
            let seed = &pick(&mut self.random, &numbers).name;
            return self.sample(goal, seed, &Observer::default());
        }
        match goal {
            Type::Tuple(parts) => tuple(&parts.iter().map(|part| self.leaf(part, scope)).collect::<Vec<_>>()),
            Type::Function(parameters, result) => self.closure(parameters, result, scope, 0),
            _ => match self.data_of(goal) {
                Some(data) => {
                    let (constructor, bindings) = data.cases(goal).swap_remove(0);
                    self.build(&constructor, bindings, scope, None).expect("the goal is inhabited")
                }
                None => self.sample(goal, "3", &Observer::default()),
            },
        }
    }

    fn closure(&mut self, parameters: &[Type], result: &Type, scope: &Scope, size: usize) -> String {
        let mut scope = scope.clone();
        // A closure may run many times, so recursion under it is costly.
        if self.chance(80) {
            scope.recursive.clear();
        }
        let bind = |ty: &Type| {
            let name = self.fresh("x");
            scope.bind(&name, ty, Descent::Unrelated);
            format!("{name}: {ty}")
        };
        let binders = list(parameters.iter().map(bind));
        format!("(|{binders}| {})", self.expression(result, &scope, size))
    }

    fn construct(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        if !goal.parts().iter().all(|part| scope.inhabits(part) || matches!(part, Type::Index(..))) {
            return None;
        }
        match goal {
            Type::Function(parameters, result) => Some(self.closure(parameters, result, scope, size - 1)),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.expression(part, scope, (size - 1) / parts.len()));
                Some(tuple(&parts.collect::<Vec<_>>()))
            }
            _ => {
                let (constructor, bindings) = self.random_case(goal)?;
                self.build(&constructor, bindings, scope, Some(size))
            }
        }
    }

    pub(super) fn random_case(&mut self, ty: &Type) -> Option<(Constructor, Bindings)> {
        let cases = self.data_of(ty)?.cases(ty);
        self.random.choice(cases)
    }

    /// With no `size`, the fields are leaves.
    fn build(
        &mut self,
        case: &Constructor,
        mut bindings: Bindings,
        scope: &Scope,
        size: Option<usize>,
    ) -> Option<String> {
        let hidden = case.is_existential.then(|| self.small_type());
        bindings.extend(hidden.clone().map(|ty| ("X".into(), ty)));
        let types = case.types(&bindings);
        if !types.iter().all(|ty| scope.inhabits(ty)) {
            return None;
        }
        let field = |ty| match size {
            Some(size) => self.expression(ty, scope, (size - 1) / types.len()),
            None => self.leaf(ty, scope),
        };
        Some(case.write(hidden.as_slice(), &types.iter().map(field).collect::<Vec<_>>()))
    }

    /// What a pattern took apart, with some of its fields changed.
    pub(super) fn rebuild(&mut self, goal: &Type, scope: &Scope, size: usize) -> Option<String> {
        let candidates: Vec<_> = scope.opened.iter().filter(|opened| opened.ty == *goal).collect();
        let opened = self.random.choice(candidates)?;
        let (mut fields, fidelity) = (Vec::new(), if scope.is_copying { 92 } else { 65 });
        for (ty, name) in &opened.fields {
            let mut narrowed = scope.clone();
            for variable in narrowed.variables.iter_mut().filter(|it| Some(&it.name) != name.as_ref()) {
                variable.descent = Descent::Unrelated;
            }
            let call = if self.chance(fidelity) { self.recursive_call(ty, &narrowed, size / 3) } else { None };
            fields.push(match (call, name) {
                (Some(call), _) => call,
                (None, Some(name)) if self.chance(fidelity) => name.clone(),
                _ if scope.inhabits(ty) => self.expression(ty, scope, size / (opened.fields.len() + 1)),
                _ => return None,
            });
        }
        Some(opened.constructor.write(&[], &fields))
    }

    fn binding(&mut self, goal: &Type, scope: &Scope, size: usize) -> String {
        let ty = match self.random.choice(&scope.recursive) {
            Some(function) if scope.inhabits(&function.result) && self.chance(50) => function.result.clone(),
            _ => self.inhabited_type(scope),
        };
        let (name, value) = (self.fresh("x"), self.expression(&ty, scope, size / 2));
        let mut scope = scope.clone();
        scope.bind(&name, &ty, Descent::Unrelated);
        format!("({{ let {name}: {ty} = {value}; {} }})", self.expression(goal, &scope, size / 2))
    }
}
