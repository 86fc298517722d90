//! The generator's picture of types: enough to write them down, match them and substitute in them.

use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Named(String, Vec<Type>),
    Variable(String),
    /// The last argument of an indexed family: a variable, or zero, plus a number.
    Index(Option<String>, usize),
    Tuple(Vec<Type>),
    Function(Vec<Type>, Box<Type>),
}

/// What type and index variables stand for.
pub type Bindings = Vec<(String, Type)>;

pub fn lookup<'b>(bindings: &'b [(String, Type)], name: &str) -> Option<&'b Type> {
    bindings.iter().find(|(bound, _)| bound == name).map(|(_, ty)| ty)
}

impl Type {
    pub fn named(name: &str) -> Type {
        Type::Named(name.into(), Vec::new())
    }

    /// Index variables are lower case, and type variables upper case.
    pub fn variable(name: &str) -> Type {
        if is_index(name) { Type::Index(Some(name.into()), 0) } else { Type::Variable(name.into()) }
    }

    /// Reads Rust's notation, in which a name of one letter is a variable.
    pub fn parse(text: &str) -> Type {
        Type::from(&syn::parse_str(text).unwrap_or_else(|error| panic!("`{text}`: {error}")))
    }

    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Function(parameters, result) => parameters.iter().chain([&**result]).collect(),
            Type::Variable(_) | Type::Index(..) => Vec::new(),
        }
    }

    pub fn is(&self, wanted: &str) -> bool {
        matches!(self, Type::Named(name, _) if name == wanted)
    }

    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(|part| part.size()).sum::<usize>()
    }

    /// In the order that they first appear.
    pub fn variables(&self) -> Vec<String> {
        if let Type::Variable(name) | Type::Index(Some(name), _) = self {
            return vec![name.clone()];
        }
        let mut found = Vec::new();
        for name in self.parts().iter().flat_map(|part| part.variables()) {
            if !found.contains(&name) {
                found.push(name);
            }
        }
        found
    }

    /// The index of a family, if that is a variable and so could be anything.
    pub fn open_index(&self) -> Option<&str> {
        match self {
            Type::Named(_, arguments) => match arguments.last()? {
                Type::Index(Some(name), 0) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn substitute(&self, bindings: &[(String, Type)]) -> Type {
        let all = |types: &[Type]| types.iter().map(|ty| ty.substitute(bindings)).collect();
        match self {
            Type::Variable(name) => lookup(bindings, name).unwrap_or(self).clone(),
            Type::Index(base, count) => match base.as_ref().and_then(|name| lookup(bindings, name)) {
                Some(Type::Index(base, more)) => Type::Index(base.clone(), count + more),
                _ => self.clone(),
            },
            Type::Named(name, arguments) => Type::Named(name.clone(), all(arguments)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Function(parameters, result) => Type::Function(all(parameters), result.substitute(bindings).into()),
        }
    }

    /// `bindings`, extended for the `free` variables so that this type becomes `target`.
    pub fn matching(&self, target: &Type, free: &[String], mut bindings: Bindings) -> Option<Bindings> {
        let (name, value) = match (self, target) {
            (Type::Variable(name), _) if free.contains(name) => (name, target.clone()),
            (Type::Index(Some(name), count), Type::Index(base, total)) if free.contains(name) => {
                (name, Type::Index(base.clone(), total.checked_sub(*count)?))
            }
            (Type::Named(this, _), Type::Named(that, _)) if this != that => return None,
            (Type::Named(..), Type::Named(..))
            | (Type::Tuple(_), Type::Tuple(_))
            | (Type::Function(..), Type::Function(..))
                if self.parts().len() == target.parts().len() =>
            {
                let mut pairs = self.parts().into_iter().zip(target.parts());
                return pairs.try_fold(bindings, |bindings, (this, that)| this.matching(that, free, bindings));
            }
            _ => return (self == target).then_some(bindings),
        };
        match lookup(&bindings, name) {
            Some(earlier) if *earlier != value => return None,
            Some(_) => {}
            None => bindings.push((name.clone(), value)),
        }
        Some(bindings)
    }
}

pub fn is_index(variable: &str) -> bool {
    variable.starts_with(char::is_lowercase)
}

impl From<&syn::Type> for Type {
    fn from(ty: &syn::Type) -> Type {
        match ty {
            syn::Type::Tuple(tuple) => Type::Tuple(tuple.elems.iter().map(Type::from).collect()),
            syn::Type::FnPtr(function) => {
                let syn::ReturnType::Type(_, result) = &function.output else { panic!("a function has a result") };
                let parameters = function.inputs.iter().map(|input| Type::from(&input.ty));
                Type::Function(parameters.collect(), Type::from(&**result).into())
            }
            syn::Type::Path(path) => {
                let segment = &path.path.segments[0];
                let name = segment.ident.to_string();
                match &segment.arguments {
                    syn::PathArguments::AngleBracketed(list) => {
                        let arguments = list.args.iter().map(|argument| match argument {
                            syn::GenericArgument::Type(ty) => Type::from(ty),
                            _ => panic!("an argument is a type or a variable"),
                        });
                        Type::Named(name, arguments.collect())
                    }
                    _ if name.len() == 1 => Type::variable(&name),
                    _ => Type::named(&name),
                }
            }
            _ => panic!("the generator has no such type"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Named(name, arguments) if arguments.is_empty() => write!(formatter, "{name}"),
            Type::Named(name, arguments) => write!(formatter, "{name}<{}>", list(arguments)),
            Type::Variable(name) | Type::Index(Some(name), 0) => write!(formatter, "{name}"),
            Type::Index(Some(name), count) => write!(formatter, "{name} + {count}"),
            Type::Index(None, count) => write!(formatter, "{count}"),
            Type::Tuple(parts) => write!(formatter, "{}", tuple(parts)),
            Type::Function(parameters, result) => write!(formatter, "(fn({}) -> {result})", list(parameters)),
        }
    }
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn tuple(items: &[impl Display]) -> String {
    format!("({}{})", list(items), if items.len() == 1 { "," } else { "" })
}

/// `<A, n: Nat>`, or nothing.
pub fn generics(variables: &[String]) -> String {
    let binders = variables.iter().map(|name| if is_index(name) { format!("{name}: Nat") } else { name.clone() });
    if variables.is_empty() { String::new() } else { format!("<{}>", list(binders)) }
}

/// `::<a, b>`, or nothing.
pub fn turbofish(arguments: &[impl Display]) -> String {
    if arguments.is_empty() { String::new() } else { format!("::<{}>", list(arguments)) }
}

/// The placeholders that [`fill`] replaces.
pub fn holes(positions: impl IntoIterator<Item = usize>) -> Vec<String> {
    positions.into_iter().map(|position| format!("${position}")).collect()
}

/// Replaces `$0` to `$9` with the arguments, and `$A` with what `A` is bound to.
pub fn fill(template: &str, arguments: &[String], bindings: &[(String, Type)]) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (key, rest) = piece.split_at(1);
        match key.parse::<usize>() {
            Ok(position) => text += &arguments[position],
            Err(_) => text += &lookup(bindings, key).expect("the template's variables are bound").to_string(),
        }
        text += rest;
    }
    text
}
