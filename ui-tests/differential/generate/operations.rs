//! Everything that is applied to arguments: the prelude's functions, the library's and the program's own.

use super::scalars::WORDS;
use super::types::Type;

#[derive(Clone)]
pub struct Operation {
    pub variables: Vec<String>,
    pub parameters: Vec<Type>,
    pub result: Type,
    /// See [`super::types::fill`].
    pub template: String,
}

/// A name in `operations.txt` that stands for each of several types.
const FAMILIES: [(&str, &[&str]); 6] = [
    ("Word", &WORDS),
    ("Wide", &["u16", "u32", "u64", "i16", "i32", "i64"]),
    ("Other", &["Nat", "u8", "u64", "i16", "i64"]),
    ("Sequence<A>", &["List<A>", "Stack<A>", "Str", "Bytes"]),
    ("Linear<", &["List<", "Stack<", "SnocList<"]),
    ("Text", &["Str", "Bytes"]),
];

/// The operations of `operations.txt`. Those that come from one line are together, so that lines are equally likely.
pub fn standard() -> Vec<Vec<Operation>> {
    let lines = include_str!("operations.txt").lines().filter(|line| line.starts_with("fn"));
    lines.map(|line| instances(line).iter().flat_map(|line| read(line)).collect()).collect()
}

fn instances(line: &str) -> Vec<String> {
    let Some((family, members)) = FAMILIES.iter().find(|(family, _)| line.contains(family)) else {
        return vec![line.to_owned()];
    };
    let instance = |member: &&str| {
        let element = match (*family, *member) {
            ("Sequence<A>", "Str") => "char",
            ("Sequence<A>", "Bytes") => "u8",
            _ => "A",
        };
        instances(&line.replace(family, member).replace("Element", element))
    };
    members.iter().flat_map(instance).collect()
}

fn read(line: &str) -> Vec<Operation> {
    let (signature, templates) = line.split_once(" :: ").expect("a line has a type and templates");
    let signature = Type::parse(signature);
    let variables = signature.variables();
    let Type::Function(parameters, result) = signature else { panic!("`{line}` is not a function") };
    let operation = |template: &str| Operation {
        variables: variables.clone(),
        parameters: parameters.clone(),
        result: (*result).clone(),
        template: template.into(),
    };
    templates.split(" ;; ").map(operation).collect()
}
