//! Patterns as text.

use super::{angled, commas, optional, separated, with_rest};
use crate::syntax::{Name, Pattern, PatternKind, Positional};
use std::fmt::{self, Display, Formatter};

/// A pattern in a place where a `|` would end it.
pub(super) fn single(pattern: &Pattern) -> impl Display {
    fmt::from_fn(move |formatter| match pattern.kind {
        PatternKind::Or(_) => write!(formatter, "({pattern})"),
        _ => write!(formatter, "{pattern}"),
    })
}

fn field((name, pattern): &(Name, Pattern)) -> impl Display {
    fmt::from_fn(move |formatter| match &pattern.kind {
        PatternKind::Name(bound) if bound.text == name.text => write!(formatter, "{name}"),
        _ => write!(formatter, "{name}: {pattern}"),
    })
}

impl Display for Pattern {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            PatternKind::Wildcard => write!(formatter, "_"),
            PatternKind::Name(name) => write!(formatter, "{name}"),
            PatternKind::Constructor { path, implicit, fields } => {
                write!(formatter, "{path}{}", angled("::<", implicit.iter().map(single)))?;
                if fields.patterns.is_empty() && fields.gap.is_none() {
                    Ok(())
                } else {
                    write!(formatter, "({fields})")
                }
            }
            PatternKind::Struct { path, implicit, fields, open } => {
                let fields = with_rest(fields.iter().map(field), open.then_some(""));
                write!(formatter, "{path}{} {{ {fields} }}", angled("::<", implicit.iter().map(single)))
            }
            PatternKind::Tuple(components) => {
                let lone = components.patterns.len() == 1 && components.gap.is_none();
                write!(formatter, "({components}{})", if lone { "," } else { "" })
            }
            PatternKind::List { elements, rest } => {
                write!(formatter, "[{}]", with_rest(elements.iter(), rest.as_deref().map(single)))
            }
            PatternKind::Literal(literal) => write!(formatter, "{literal}"),
            PatternKind::Range { low, high, inclusive } => {
                let dots = if *inclusive { "..=" } else { ".." };
                write!(formatter, "{}{dots}{}", optional("", low.as_ref()), optional("", high.as_ref()))
            }
            PatternKind::Offset { base, amount } => match base.kind {
                PatternKind::Alias { .. } => write!(formatter, "({base}) + {amount}"),
                _ => write!(formatter, "{} + {amount}", single(base)),
            },
            PatternKind::Alias { name, pattern } => write!(formatter, "{name} @ {}", single(pattern)),
            PatternKind::Or(alternatives) => write!(formatter, "{}", separated(alternatives.iter().map(single), " | ")),
        }
    }
}

impl Display for Positional {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut parts: Vec<&dyn Display> = self.patterns.iter().map(|pattern| pattern as &dyn Display).collect();
        if let Some(gap) = self.gap {
            parts.insert(gap.min(parts.len()), &"..");
        }
        write!(formatter, "{}", commas(&parts))
    }
}
