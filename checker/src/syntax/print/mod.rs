//! The tree as one line of source, laid out as a person would write it.

mod expression;
mod item;
mod pattern;

use super::grammar::{is_keyword, is_path_keyword};
use super::{Literal, Name, Path};
use std::fmt::{self, Display, Formatter};

/// The elements with commas between them.
fn commas<T: Display>(elements: impl IntoIterator<Item = T> + Clone) -> impl Display {
    separated(elements, ", ")
}

fn separated<T: Display>(elements: impl IntoIterator<Item = T> + Clone, separator: &str) -> impl Display {
    fmt::from_fn(move |formatter| {
        for (position, element) in elements.clone().into_iter().enumerate() {
            write!(formatter, "{}{element}", if position == 0 { "" } else { separator })?;
        }
        Ok(())
    })
}

/// `before` and then the value, if there is one.
fn optional<T: Display>(before: &str, value: Option<T>) -> impl Display {
    fmt::from_fn(move |formatter| value.as_ref().map_or(Ok(()), |value| write!(formatter, "{before}{value}")))
}

/// `open`, the elements and `>`, or nothing if there are none.
fn angled<T: Display>(open: &str, elements: impl ExactSizeIterator<Item = T> + Clone) -> impl Display {
    fmt::from_fn(move |formatter| match elements.len() {
        0 => Ok(()),
        _ => write!(formatter, "{open}{}>", commas(elements.clone())),
    })
}

/// The elements and then `..rest`, if there is one.
fn with_rest<T: Display>(
    elements: impl ExactSizeIterator<Item = T> + Clone,
    rest: Option<impl Display>,
) -> impl Display {
    fmt::from_fn(move |formatter| {
        let dots = if elements.len() == 0 { ".." } else { ", .." };
        write!(formatter, "{}{}", commas(elements.clone()), optional(dots, rest.as_ref()))
    })
}

impl Display for Name {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let raw = is_keyword(&self.text) && !is_path_keyword(&self.text) && &*self.text != "_";
        write!(formatter, "{}{}", if raw { "r#" } else { "" }, self.text)
    }
}

impl Display for Path {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.global { "::" } else { "" }, separated(&self.segments, "::"))
    }
}

impl Display for Literal {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Integer(integer) => {
                let sign = if integer.negative { "-" } else { "" };
                write!(formatter, "{sign}{}{}", integer.magnitude, optional("", integer.suffix.as_ref()))
            }
            Literal::Bool(value) => write!(formatter, "{value}"),
            Literal::Char(character) => write!(formatter, "{character:?}"),
            Literal::String(string) => write!(formatter, "{string:?}"),
            Literal::ByteString(bytes) => write!(formatter, "b\"{}\"", bytes.escape_ascii()),
        }
    }
}
