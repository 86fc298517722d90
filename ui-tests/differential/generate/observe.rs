//! Making a value of any type from a number, and a number from any value.

use super::Generator;
use super::data::{Constructor, Data, Level};
use super::scalars::scalar;
use super::types::{Type, fill, generics, is_index, list, tuple, turbofish};

/// How to make and digest values of the type variables in scope, and which types are being defined.
#[derive(Clone, Default)]
pub struct Observer {
    samples: Vec<(Type, String)>,
    digests: Vec<(Type, String)>,
    /// These recur with the fuel `less`. Fuel makes every type's functions terminate, however the type is nested.
    group: Vec<String>,
}

/// Bounds what is read of a value, in which sharing can hide an exponential size.
const DIGEST_FUEL: usize = 5;
const SEQUENCE_DIGEST_FUEL: usize = 24;

impl Observer {
    fn wants_helper(&self, ty: &Type) -> bool {
        let is_recursive = ty.any(&|part| self.group.iter().any(|name| part.is(name)));
        ty.size() > 1 && ty.variables().is_empty() && !is_recursive
    }
}

fn template<'t>(templates: &'t [(Type, String)], ty: &Type) -> Option<&'t str> {
    templates.iter().find(|(known, _)| known == ty).map(|(_, template)| &**template)
}

fn is_sequence(data: &Data) -> bool {
    let mentions = data.constructors.iter().flat_map(|it| &it.fields).filter(|it| it.ty.is(&data.name));
    !data.name.starts_with("Data") || data.constructors.len() == 2 && mentions.count() == 1
}

impl Generator {
    /// Makes mutually recursive types known, and writes their `sample_` and `digest_` functions.
    pub(super) fn admit(&mut self, group: Vec<Data>) {
        self.data.extend(group.iter().cloned());
        let outside = Observer { group: group.iter().map(|data| data.name.clone()).collect(), ..Observer::default() };
        for data in &group {
            let types = data.variables.iter().filter(|name| !is_index(name));
            let functions =
                |prefix| types.clone().map(|it| (Type::variable(it), format!("{prefix}{it}($0)"))).collect();
            let sample = self.sample_function(data, &Observer { samples: functions("sample_"), ..outside.clone() });
            let digest = self.digest_function(data, &Observer { digests: functions("digest_"), ..outside.clone() });
            self.paragraphs.extend([sample, digest]);
        }
    }

    /// The fuel of an indexed family is its index.
    fn sample_function(&mut self, data: &Data, observer: &Observer) -> String {
        let variables: Vec<_> = data.variables.iter().filter(|name| !is_index(name)).cloned().collect();
        let makers: String = variables.iter().map(|name| format!(", sample_{name}: fn(Nat) -> {name}")).collect();
        let mut build = |constructor: &Constructor| {
            let hidden = constructor.is_existential.then(|| self.small_type());
            let bindings: Vec<_> = hidden.iter().map(|ty| ("X".to_owned(), ty.clone())).collect();
            let sample = |(position, ty)| self.sample(&ty, &format!("mix(seed, {position})"), observer);
            let fields: Vec<_> = constructor.types(&bindings).into_iter().enumerate().map(sample).collect();
            constructor.write(hidden.as_slice(), &fields)
        };
        let base = build(&data.constructors[0]);
        let mut choices: Vec<String> = match data.is_indexed() {
            true => data.constructors.iter().filter(|it| it.level == Level::Next).map(build).collect(),
            false
                if data.constructors.iter().flat_map(|it| &it.fields).any(|it| it.ty.any(&|ty| ty.is(&data.name))) =>
            {
                data.constructors[1..].iter().map(build).collect()
            }
            false => data.constructors.iter().map(build).collect(),
        };
        let (count, last) = (choices.len(), choices.pop().expect("a type has a constructor"));
        let arms: String = choices.iter().enumerate().map(|(position, it)| format!("{position} => {it}, ")).collect();
        format!(
            "fn sample_{}{}(n: Nat, seed: Nat{makers}) -> {} {{\n    match n {{\n        0 => {base},\n        \
             less + 1 => match seed / 5 % {count} {{ {arms}_ => {last} }},\n    }}\n}}",
            data.name,
            generics(&variables),
            data.ty(),
        )
    }

    /// A comma and a function of one argument, which is mostly passed by name if it has one.
    fn further_argument(&mut self, body: impl FnOnce(&mut Self, &str) -> String) -> String {
        let name = self.fresh("x");
        let body = body(self, &name);
        match body.strip_suffix(&format!("({name})")).filter(|function| !function.contains('(')) {
            Some(function) if self.chance(80) => format!(", {function}"),
            _ => format!(", |{name}| {body}"),
        }
    }

    /// A type that fits any universe.
    pub(super) fn small_type(&mut self) -> Type {
        let types = ["Nat", "bool", "u64", "Str", "List<Nat>", "(Nat, u8)", "fn(Nat) -> Nat", "()", "Stack<bool>"];
        Type::parse(super::pick::<&str>(&mut self.random, &types))
    }

    fn digest_function(&mut self, data: &Data, observer: &Observer) -> String {
        let types = data.variables.iter().filter(|name| !is_index(name));
        let readers: String = types.map(|name| format!(", digest_{name}: fn({name}) -> Nat")).collect();
        let mut arms = String::new();
        for (position, constructor) in data.constructors.iter().enumerate() {
            let mut observer = observer.clone();
            if constructor.is_existential {
                observer.samples.push((Type::parse("X"), "x0".into()));
                observer.digests.push((Type::parse("X"), "x1($0)".into()));
            }
            let names: Vec<String> = (0..constructor.fields.len()).map(|place| format!("x{place}")).collect();
            let fields = constructor.fields.iter().zip(&names).filter(|(field, _)| !field.is_ghost);
            let digests = fields.map(|(field, name)| self.digest(&field.ty, name, &observer));
            let digest = digests.fold(position.to_string(), |so_far, next| format!("mix({so_far}, {next})"));
            let hidden = constructor.is_existential.then(|| Type::parse("X"));
            arms += &format!("        (less + 1, {}) => {digest},\n", constructor.write(hidden.as_slice(), &names));
        }
        format!(
            "fn digest_{}{}(fuel: Nat, value: {}{readers}) -> Nat {{\n    match (fuel, value) {{\n        \
             (0, _) => 9,\n{arms}    }}\n}}",
            data.name,
            generics(&data.variables),
            data.ty(),
        )
    }

    /// The name of a function with this signature, which is written once. Each closure that a generic function is given
    /// gets its own copy of that function, and rustc would spend its time on those.
    fn helper(&mut self, signature: String, body: impl FnOnce(&mut Self) -> String) -> String {
        if let Some((_, name)) = self.helpers.iter().find(|(known, _)| *known == signature) {
            return name.clone();
        }
        let (name, body) = (self.fresh("helper"), body(self));
        self.paragraphs.push(format!("fn {name}{signature} {{ {body} }}"));
        self.helpers.push((signature, name.clone()));
        name
    }

    pub(super) fn sample(&mut self, ty: &Type, seed: &str, observer: &Observer) -> String {
        if !observer.wants_helper(ty) {
            return self.write_sample(ty, seed, observer);
        }
        let helper = self.helper(format!("(seed: Nat) -> {ty}"), |this| this.write_sample(ty, "seed", observer));
        format!("{helper}({seed})")
    }

    fn write_sample(&mut self, ty: &Type, seed: &str, observer: &Observer) -> String {
        if let Some(template) = scalar(ty).map(|it| it.sample).as_deref().or(template(&observer.samples, ty)) {
            return fill(template, &[seed.into()], &[]);
        }
        match ty {
            Type::Tuple(parts) => {
                let sample = |(position, part)| self.sample(part, &format!("mix({seed}, {position})"), observer);
                tuple(&parts.iter().enumerate().map(sample).collect::<Vec<_>>())
            }
            Type::Function(parameters, result) => {
                let (mut binders, mut seed) = (Vec::new(), seed.to_owned());
                for parameter in parameters {
                    let name = self.fresh("x");
                    seed = format!("mix({seed}, {})", self.digest(parameter, &name, observer));
                    binders.push(format!("{name}: {parameter}"));
                }
                format!("(|{}| {})", list(binders), self.sample(result, &seed, observer))
            }
            Type::Named(name, _) if name == "bool" => format!("({seed} % 2 == 0)"),
            Type::Named(name, arguments) => {
                let (indices, types): (Vec<_>, Vec<_>) = arguments.iter().partition(|it| matches!(it, Type::Index(..)));
                let fuel = match indices[..] {
                    _ if observer.group.contains(name) => "less".into(),
                    [index] => index.to_string(),
                    _ if self.data_of(ty).is_some_and(is_sequence) => format!("{seed} % 5"),
                    _ => format!("({seed} % 6 + 1) / 2"),
                };
                let maker = |ty: &&Type| self.further_argument(|this, seed| this.sample(ty, seed, observer));
                let makers: String = types.iter().map(maker).collect();
                format!("sample_{name}{}({fuel}, {seed}{makers})", turbofish(&types))
            }
            Type::Variable(_) | Type::Index(..) => panic!("`{ty}` has no samples"),
        }
    }

    /// `value` must be a name, or another expression whose type is inferred. What cannot be seen digests to zero.
    pub(super) fn digest(&mut self, ty: &Type, value: &str, observer: &Observer) -> String {
        if !observer.wants_helper(ty) {
            return self.write_digest(ty, value, observer);
        }
        let helper = self.helper(format!("(value: {ty}) -> Nat"), |this| this.write_digest(ty, "value", observer));
        format!("{helper}({value})")
    }

    fn write_digest(&mut self, ty: &Type, value: &str, observer: &Observer) -> String {
        if let Some(template) = scalar(ty).map(|it| it.digest).or(template(&observer.digests, ty)) {
            return fill(template, &[value.into()], &[]);
        }
        let has_samples =
            |ty: &Type| ty.variables().iter().all(|name| template(&observer.samples, &Type::variable(name)).is_some());
        match ty {
            Type::Tuple(parts) => {
                let names: Vec<String> = parts.iter().map(|_| self.fresh("x")).collect();
                let digests = parts.iter().zip(&names).map(|(part, name)| self.digest(part, name, observer));
                let digest = digests.reduce(|so_far, next| format!("mix({so_far}, {next})"));
                format!("({{ let {} = {value}; {} }}: Nat)", tuple(&names), digest.unwrap_or("0".into()))
            }
            Type::Function(parameters, result) if parameters.iter().all(has_samples) => {
                let seed = self.random.u8(..).to_string();
                let arguments = list(parameters.iter().map(|ty| self.sample(ty, &seed, observer)));
                self.digest(result, &format!("{value}({arguments})"), observer)
            }
            Type::Named(name, _) if name == "bool" => format!("(if {value} {{ 1 }} else {{ 0 }})"),
            Type::Named(name, arguments) => {
                let fuel = match self.data_of(ty).is_some_and(is_sequence) {
                    _ if observer.group.contains(name) => "less".into(),
                    true => SEQUENCE_DIGEST_FUEL.to_string(),
                    false => DIGEST_FUEL.to_string(),
                };
                let types: Vec<_> = arguments.iter().filter(|it| !matches!(it, Type::Index(..))).collect();
                let reader = |ty: &&Type| self.further_argument(|this, value| this.digest(ty, value, observer));
                let readers: String = types.iter().map(reader).collect();
                format!("digest_{name}{}({fuel}, {value}{readers})", turbofish(&types))
            }
            _ => "0".into(),
        }
    }
}
