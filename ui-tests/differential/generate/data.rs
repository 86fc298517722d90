//! What the generator knows of a data type, and those that every program has.

use super::types::{Bindings, Type, fill, holes, is_index, list, turbofish};

/// Anything that is built and matched by cases, be it a `data` type, a struct or a dependent pair.
#[derive(Clone)]
pub struct Data {
    pub name: String,
    /// Type variables, and then perhaps the index `n`.
    pub variables: Vec<String>,
    /// The first is not recursive. In an indexed family it has the index zero, and the second steps up.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone)]
pub struct Constructor {
    /// An expression and a pattern alike, with `$0`.. for the fields and `$!` for implicit arguments.
    pub spelling: String,
    pub fields: Vec<Field>,
    /// It hides a type `X`. Its first field is an `X`, and its second measures one.
    pub is_existential: bool,
    pub level: Level,
}

#[derive(Clone)]
pub struct Field {
    pub ty: Type,
    pub is_ghost: bool,
}

/// The index of a constructor's result.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Same,
    Zero,
    Next,
}

impl Data {
    pub fn ty(&self) -> Type {
        Type::Named(self.name.clone(), self.variables.iter().map(|name| Type::variable(name)).collect())
    }

    pub fn is_struct(&self) -> bool {
        self.constructors[0].spelling.starts_with(&format!("{}$!", self.name))
    }

    pub fn is_indexed(&self) -> bool {
        self.variables.iter().any(|name| is_index(name))
    }

    /// The constructors that a value of `ty` is known to allow, each with the meaning of its fields' variables.
    pub fn cases(&self, ty: &Type) -> Vec<(Constructor, Bindings)> {
        let case = |constructor: &Constructor| {
            let bindings = self.result(constructor).matching(ty, &self.variables, Vec::new())?;
            Some((constructor.clone(), bindings))
        };
        self.constructors.iter().filter_map(case).collect()
    }

    pub fn result(&self, constructor: &Constructor) -> Type {
        let index = match constructor.level {
            Level::Same => return self.ty(),
            Level::Zero => Type::Index(None, 0),
            Level::Next => Type::Index(Some("n".into()), 1),
        };
        self.ty().substitute(&[("n".into(), index)])
    }
}

impl Constructor {
    pub fn new(path: &str, fields: Vec<Field>, level: Level) -> Constructor {
        let holes = list(holes(0..fields.len()));
        let spelling = if fields.is_empty() { format!("{path}$!") } else { format!("{path}$!({holes})") };
        Constructor { spelling, fields, is_existential: false, level }
    }

    pub fn spelled(spelling: &str, types: impl IntoIterator<Item = Type>) -> Constructor {
        let fields = types.into_iter().map(Field::from).collect();
        Constructor { spelling: spelling.into(), fields, is_existential: false, level: Level::Same }
    }

    pub fn write(&self, implicit: &[Type], fields: &[String]) -> String {
        fill(&self.spelling.replace("$!", &turbofish(implicit)), fields, &[])
    }

    pub fn types(&self, bindings: &[(String, Type)]) -> Vec<Type> {
        self.fields.iter().map(|field| field.ty.substitute(bindings)).collect()
    }
}

impl From<Type> for Field {
    fn from(ty: Type) -> Field {
        Field { ty, is_ghost: false }
    }
}

/// The prelude's data types and those of `library.datatt`: the type, and each constructor with its fields.
const STANDARD: &[(&str, &[(&str, &str)])] = &[
    ("bool", &[("false", "()"), ("true", "()")]),
    ("Ordering", &[("Less", "()"), ("Equal", "()"), ("Greater", "()")]),
    ("Option<A>", &[("None", "()"), ("Some($0)", "(A,)")]),
    ("Result<A, B>", &[("Ok($0)", "(A,)"), ("Err($0)", "(B,)")]),
    ("List<A>", &[("[]", "()"), ("List::Cons($0, $1)", "(A, List<A>)")]),
    ("Stack<A>", &[("Stack::Nil", "()"), ("Stack::Cons($0, $1)", "(A, Stack<A>)")]),
    ("SnocList<A>", &[("Lin", "()"), ("Snoc($0, $1)", "(SnocList<A>, A)")]),
    ("Vect<A, n>", &[("Vect::Nil", "()"), ("Vect::Cons$!($0, $1)", "(A, Vect<A, n>)")]),
    ("Bytes", &[("Bytes::Nil", "()"), ("Bytes::Cons($0, $1)", "(u8, Bytes)")]),
    ("Str", &[("Str::Nil", "()"), ("Str::Cons($0, $1)", "(char, Str)")]),
    ("Tally", &[("Nought", "()"), ("Next($0)", "(Tally,)")]),
    ("Pile<A>", &[("Floor", "()"), ("Top($0, $1)", "(A, Pile<A>)")]),
];

pub fn standard() -> Vec<Data> {
    let read = |(ty, constructors): &(&str, &[(&str, &str)])| {
        let ty = Type::parse(ty);
        let Type::Named(name, _) = &ty else { panic!("`{ty}` has no name") };
        let constructor = |(spelling, fields): &(&str, &str)| {
            Constructor::spelled(spelling, Type::parse(fields).parts().into_iter().cloned())
        };
        let constructors = constructors.iter().map(constructor).collect();
        let mut data = Data { name: name.clone(), variables: ty.variables(), constructors };
        if data.is_indexed() {
            (data.constructors[0].level, data.constructors[1].level) = (Level::Zero, Level::Next);
        }
        data
    };
    STANDARD.iter().map(read).collect()
}
