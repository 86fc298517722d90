//! The error for a value from Rust that does not meet a condition.

use std::borrow::Cow;
use std::fmt::{self, Debug, Display, Write};

/// A value is printed up to this many bytes, so that an error about a huge value stays small and quick.
const VALUE_LIMIT: usize = 200;
/// A path keeps this many of its innermost steps and as many of its outermost, however deep the data.
const PATH_END_LIMIT: usize = 16;

type Text = Cow<'static, str>;

/// A precondition, an invariant or a layout that a value does not satisfy.
///
/// ```
/// use datatt::Violation;
///
/// let violation = Violation::new("n <= 100").in_parameter("share").with_value("n", &101);
/// assert_eq!(violation.to_string(), "parameter `share`: expected `n <= 100`, but n = 101");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Violation(Box<Details>);

#[derive(Clone, Default, PartialEq, Eq)]
struct Details {
    condition: Text,
    parameter: Option<Text>,
    /// Innermost first, as the error travels outwards.
    path: Vec<Step>,
    offset: Option<usize>,
    found: Option<String>,
    values: Vec<(Text, String)>,
}

#[derive(Clone, PartialEq, Eq)]
enum Step {
    Field(Text),
    Index(usize),
    Omitted,
}

impl Violation {
    /// A failure of `condition`.
    #[cold]
    pub fn new(condition: impl Into<Text>) -> Self {
        Self(Box::new(Details { condition: condition.into(), ..Details::default() }))
    }

    /// Names the parameter that held the value.
    #[cold]
    #[must_use]
    pub fn in_parameter(mut self, name: impl Into<Text>) -> Self {
        self.0.parameter = Some(name.into());
        self
    }

    /// Records the value of something that the condition mentions.
    #[cold]
    #[must_use]
    pub fn with_value(mut self, name: impl Into<Text>, value: &dyn Debug) -> Self {
        self.0.values.push((name.into(), abridge(value)));
        self
    }

    /// Records what stood where something else was expected.
    #[cold]
    #[must_use]
    pub fn found(mut self, value: &dyn Debug) -> Self {
        self.0.found = Some(abridge(value));
        self
    }

    /// Records the position in a buffer, in bytes.
    #[cold]
    #[must_use]
    pub fn at_offset(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// Puts a field in front of the path.
    #[cold]
    #[must_use]
    pub fn in_field(self, name: impl Into<Text>) -> Self {
        self.within(Step::Field(name.into()))
    }

    /// Puts an element's position in front of the path.
    #[cold]
    #[must_use]
    pub fn at_index(self, index: usize) -> Self {
        self.within(Step::Index(index))
    }

    fn within(mut self, step: Step) -> Self {
        let path = &mut self.0.path;
        if path.len() > 2 * PATH_END_LIMIT {
            path.remove(PATH_END_LIMIT);
            path[PATH_END_LIMIT] = Step::Omitted;
        }
        path.push(step);
        self
    }

    /// The condition that does not hold.
    pub fn condition(&self) -> &str {
        &self.0.condition
    }

    /// The parameter that held the value.
    pub fn parameter(&self) -> Option<&str> {
        self.0.parameter.as_deref()
    }

    /// The way to the part at fault, such as `players[3].direction`. It is empty if that is the whole value.
    pub fn path(&self) -> String {
        let steps = self.0.path.iter().rev().enumerate();
        steps
            .map(|(position, step)| match step {
                Step::Field(name) if position == 0 => name.to_string(),
                Step::Field(name) => format!(".{name}"),
                Step::Index(index) => format!("[{index}]"),
                Step::Omitted => ".…".to_owned(),
            })
            .collect()
    }

    /// The position of the fault in a buffer, in bytes.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// What stood where something else was expected, as `Debug` prints it.
    pub fn value_found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// The names that the condition mentions, each with its value as `Debug` prints it.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.values.iter().map(|(name, value)| (&**name, &**value))
    }
}

impl Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            self.parameter().map(|name| format!("parameter `{name}`")),
            (!self.0.path.is_empty()).then(|| format!("at `{}`", self.path())),
            self.offset().map(|offset| format!("offset {offset}")),
        ];
        let place: Vec<_> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(formatter, "{}: ", place.join(", "))?;
        }
        write!(formatter, "expected `{}`", self.condition())?;
        let found = self.value_found().map(|value| format!("found {value}"));
        let values = self.values().map(|(name, value)| format!("{name} = {value}"));
        let facts: Vec<_> = found.into_iter().chain(values).collect();
        if let Some(first) = facts.first() {
            // A value of a type parameter cannot be shown, which leaves only the indices that it should have had.
            let link = if first.starts_with("where ") { "" } else { "but " };
            write!(formatter, ", {link}{}", facts.join(", "))?;
        }
        Ok(())
    }
}

/// Shows the message, since this is what `unwrap` and a failing `main` print.
impl Debug for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Violation({self})")
    }
}

impl std::error::Error for Violation {}

/// Lets `?` follow a `try_from` that cannot fail.
impl From<std::convert::Infallible> for Violation {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

fn abridge(value: &dyn Debug) -> String {
    struct Bounded(String);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let fitting = text.floor_char_boundary(VALUE_LIMIT - self.0.len());
            self.0.push_str(&text[..fitting]);
            if fitting == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut output = Bounded(String::new());
    if write!(output, "{value:?}").is_err() {
        output.0.push('…');
    }
    output.0
}
