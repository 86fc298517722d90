//! A program as Rust source, with the optional passes off and on.

use crate::program::{ENTRY, Program, words};
use crate::rustc::{Complaint, Module};

/// The module of each, and its options.
pub const VARIANTS: [(&str, &str); 2] =
    [("plain", "__no_optional_passes, __check_passes"), ("optimised", "__check_passes")];

const TYPES: [&str; 4] = ["data ", "struct ", "type ", "extern type "];

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub program: Program,
    pub setting: Setting,
}

/// How a program's items reach its entries.
#[derive(Clone, Debug)]
pub enum Setting {
    Private,
    ThreadSafe,
    /// Through the interface of another block.
    Imported,
    /// Rust sees the types and the functions too, apart from those that an `export` error has named.
    Exported {
        refused: Vec<String>,
    },
}

/// Makes `pub` the items whose lines pass the test.
fn publish(text: &str, test: impl Fn(&str) -> bool) -> String {
    text.lines().map(|line| format!("{}{line}\n", if test(line) { "pub " } else { "" })).collect()
}

fn is_type(line: &str) -> bool {
    TYPES.iter().any(|keyword| line.starts_with(keyword))
}

fn function_name(line: &str) -> Option<&str> {
    line.strip_prefix("fn ")?.split(['(', '<']).next()
}

/// Whether a generated function is one to export.
fn is_offered(function: &str) -> bool {
    ["function", "give", "take"].iter().any(|prefix| function.starts_with(prefix))
}

impl Case {
    pub fn module(&self) -> Module {
        let text = self.program.text();
        let (mut source, options, block) = match &self.setting {
            Setting::Private => (String::new(), "", text),
            Setting::ThreadSafe => (String::new(), ", thread_safe", text),
            Setting::Exported { .. } => {
                let is_public = |line: &str| is_type(line) || function_name(line).is_some_and(|it| self.exports(it));
                (String::new(), "", publish(&text, is_public))
            }
            Setting::Imported => {
                let (entries, items): (Vec<_>, Vec<_>) = text.split("\n\n").partition(|it| it.contains(ENTRY));
                let items = publish(&items.join("\n\n"), |line| is_type(line) || line.starts_with("fn "));
                let home = format!("datatt::datatt! {{\n#![datatt(no_export)]\npub mod items {{\n{items}\n}}\n}}\n");
                (home, "", format!("use super::items::*;\n{}", entries.join("\n\n")))
            }
        };
        for (variant, passes) in VARIANTS {
            let block = format!("#![datatt({passes}{options})]\n{block}");
            source += &format!("pub mod {variant} {{ datatt::datatt! {{\n{block}\n}} }}\n");
        }
        Module { name: self.name.clone(), source }
    }

    fn exports(&self, function: &str) -> bool {
        matches!(&self.setting, Setting::Exported { refused } if !refused.iter().any(|it| it == function))
            && is_offered(function)
    }

    /// Stops exporting a function, if that is what the complaint asks for.
    pub fn concede(&mut self, complaint: &Complaint) -> bool {
        let function = complaint.source_line.as_deref().and_then(|line| function_name(line.strip_prefix("pub ")?));
        match (&mut self.setting, function) {
            (Setting::Exported { refused }, Some(function)) if complaint.message.starts_with("datatt[export]") => {
                refused.push(function.into());
                true
            }
            _ => false,
        }
    }

    /// The rows of the table that `driver.rs` takes.
    pub fn rows(&self) -> String {
        let row = |(variant, _)| {
            let path = format!("{}::{variant}", self.name);
            let is_callable = |rust: &String| words(rust).filter(|it| is_offered(it)).all(|it| self.exports(it));
            let entry = |name: &String| match self.program.in_rust(name).filter(is_callable) {
                Some(rust) => format!("|a, b| {{ use {path}::*; {rust} }}, "),
                None => format!("{path}::check_{name}, "),
            };
            format!("({path:?}, &[{}]),\n", self.program.entries().iter().map(entry).collect::<String>())
        };
        VARIANTS.map(row).concat()
    }
}
