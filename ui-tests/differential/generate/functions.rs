//! Random functions.

use super::operations::Operation;
use super::scope::{Descent, Scope, Variable};
use super::types::{Type, fill, generics, holes, list, turbofish};
use super::{Generator, pick};

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Absent,
    /// On the first parameter, which is data.
    Structural,
    /// On a number, which callers keep small.
    Counting,
    /// On a number of any size, by `decreases`.
    Dividing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Plain,
    Borrowed,
    Ghost,
}

#[derive(Clone)]
struct Signature {
    name: String,
    markers: Vec<Marker>,
    /// The type of a last parameter, `const constant`, which recursive calls pass on as it is.
    constant: Option<Type>,
    /// How the function calls itself.
    inside: Operation,
}

impl Signature {
    fn binders(&self) -> String {
        let binder = |(position, (ty, marker))| match marker {
            &Marker::Plain => format!("p{position}: {ty}"),
            Marker::Borrowed => format!("p{position}: &{ty}"),
            Marker::Ghost => format!("ghost p{position}: {ty}"),
        };
        let constant = self.constant.iter().map(|ty| format!("const constant: {ty}"));
        let binders = list(self.inside.parameters.iter().zip(&self.markers).enumerate().map(binder).chain(constant));
        format!("{}({binders}) -> {}", generics(&self.inside.variables), self.inside.result)
    }
}

impl Generator {
    /// One function, or two that call each other.
    pub(super) fn declare_functions(&mut self) {
        use Recursion::*;
        let recursion = pick(&mut self.random, &[Absent, Structural, Structural, Structural, Counting, Dividing]);
        let mut group = vec![self.signature(recursion)];
        if recursion != Absent && self.chance(25) {
            group.push(self.partner(&group[0]));
        }
        let recursive: Vec<_> = group.iter().filter(|_| recursion != Absent).map(|it| it.inside.clone()).collect();
        for signature in &group {
            self.define(signature, recursion, recursive.clone());
        }
        for signature in &group {
            let operation = self.outside(signature, recursion);
            self.declare_entry(&signature.name, &operation);
            // Rust has one type for a closure that it gives and another for one that it gets.
            let is_plain = |ty: &Type| !ty.any(&|part| matches!(part, Type::Function(..)));
            let is_first_order = operation.parameters.iter().all(is_plain) && is_plain(&operation.result);
            if is_first_order && recursion == Structural && signature.constant.is_none() {
                self.declare_direct_call(&signature.name, &signature.inside, &signature.markers);
            }
            self.functions.push(operation);
        }
    }

    fn signature(&mut self, recursion: Recursion) -> Signature {
        let first = match recursion {
            Recursion::Counting | Recursion::Dividing => Type::named("Nat"),
            _ if self.chance(15) => self.container(1, &[]),
            _ => pick(&mut self.random, &self.favourites),
        };
        let family = self.data_of(&first).map(|data| data.ty());
        let family = family.filter(|family| self.chance(if family.open_index().is_some() { 80 } else { 25 }));
        let mut parameters = vec![family.unwrap_or(first)];
        // A value of each type variable, so that the body can always be written.
        let variables = parameters[0].variables().into_iter().map(|name| Type::variable(&name));
        parameters.extend(variables.filter(|ty| matches!(ty, Type::Variable(_))));
        if parameters.len() == 1 && self.chance(15) {
            parameters.push(Type::parse("A"));
        }
        for _ in 0..self.random.usize(..=2) {
            let parameter = self.random_type(1, &parameters.clone());
            parameters.push(parameter);
        }
        let result = if self.chance(40) { parameters[0].clone() } else { self.random_type(1, &parameters) };
        let marker = |_| if self.chance(15) { Marker::Borrowed } else { Marker::Plain };
        let mut markers: Vec<_> = parameters.iter().map(marker).collect();
        if self.chance(10) {
            parameters.push(self.random_type(1, &[]));
            markers.push(Marker::Ghost);
        }
        let constant = self.chance(10).then(|| self.small_type());
        let (name, variables) = (self.fresh("function"), Type::Tuple(parameters.clone()).variables());
        let implicit: Vec<_> = variables.iter().map(|name| format!("${name}")).collect();
        let arguments = holes(0..parameters.len()).into_iter().chain(constant.iter().map(|_| "constant".into()));
        let template = format!("{name}{}({})", turbofish(&implicit), list(arguments));
        Signature { name, markers, constant, inside: Operation { variables, parameters, result, template } }
    }

    /// The same signature, perhaps on a part of the first parameter: its mutual twin, or what it is nested in.
    fn partner(&mut self, signature: &Signature) -> Signature {
        let mut partner = Signature { name: self.fresh("function"), ..signature.clone() };
        partner.inside.template = signature.inside.template.replace(&signature.name, &partner.name);
        let first = &signature.inside.parameters[0];
        if let Some((constructor, bindings)) = self.random_case(first).filter(|_| first.open_index().is_none()) {
            let is_relative = |ty: &Type| ty.variables() == first.variables() && self.data_of(ty).is_some();
            let relatives: Vec<Type> = constructor.types(&bindings).into_iter().filter(is_relative).collect();
            partner.inside.parameters[0] = self.random.choice(relatives).unwrap_or(first.clone());
        }
        partner
    }

    fn define(&mut self, signature: &Signature, recursion: Recursion, recursive: Vec<Operation>) {
        let Operation { parameters, result, .. } = &signature.inside;
        let mut scope = Scope { recursive, ..Scope::default() };
        for (position, (ty, marker)) in parameters.iter().zip(&signature.markers).enumerate() {
            let descends = position == 0 && recursion != Recursion::Dividing;
            if *marker != Marker::Ghost {
                scope.bind(&format!("p{position}"), ty, if descends { Descent::Same } else { Descent::Unrelated });
            }
        }
        scope.is_copying = recursion == Recursion::Structural && parameters[0] == *result && self.chance(40);
        if let Some(ty) = &signature.constant {
            scope.bind("constant", ty, Descent::Unrelated);
        }
        let size = self.random.usize(4..24);
        let body = match recursion {
            Recursion::Absent => format!("{{\n    {}\n}}", self.expression(result, &scope, size)),
            Recursion::Dividing => {
                let base = self.expression(result, &scope, size / 3);
                scope.bind("(p0 / 4294967296)", &parameters[0], Descent::Smaller);
                let step = self.arm(result, &scope, size, true);
                format!("decreases p0 {{\n    if p0 == 0 {{ {base} }} else {{ {step} }}\n}}")
            }
            Recursion::Structural | Recursion::Counting => {
                let count = if self.chance(25) { 2 } else { 1 };
                let subjects: Vec<Variable> = scope.variables.iter().take(count).cloned().collect();
                format!("{{\n    {}\n}}", self.match_on(&subjects, result, &scope, size, true))
            }
        };
        self.paragraphs.push(format!("fn {}{} {body}", signature.name, signature.binders()));
    }

    /// How later code calls the function: by name, through a proved replacement, or as a polymorphic value.
    fn outside(&mut self, signature: &Signature, recursion: Recursion) -> Operation {
        let Signature { name, inside: Operation { variables, parameters, template, .. }, .. } = signature;
        let template = match (&signature.constant, self.random.u8(..10)) {
            (Some(ty), _) => template.replace("constant", &self.expression(ty, &Scope::default(), 0)),
            (None, 0) => {
                let names: Vec<_> = (0..parameters.len()).map(|position| format!("p{position}")).collect();
                let own: Vec<_> = variables.iter().map(|name| (name.clone(), Type::variable(name))).collect();
                let (binders, call) = (signature.binders(), fill(template, &names, &own));
                self.paragraphs.push(format!(
                    "fn replaced_{name}{binders} {{ opaque(2, {call}) }}\nrepr fn replaced_{name} as {name} by _;"
                ));
                format!("replaced_{template}")
            }
            (None, 1 | 2) => {
                let value = format!("opaque::<fn{}>(1, {name})", signature.binders());
                format!("({{ let value = {value}; {} }})", template.replace(name, "value"))
            }
            _ => template.clone(),
        };
        let template = if recursion == Recursion::Counting { template.replace("$0", "$0 % 5") } else { template };
        Operation { template, ..signature.inside.clone() }
    }
}
