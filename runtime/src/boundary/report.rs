//! The parts of a check, as plain functions over the types that generated code has.

use crate::{Str, Violation};

/// A failure of `condition`.
#[cold]
pub fn expected(condition: Str) -> Violation {
    Violation::new(String::from(condition))
}

/// A derived layout's report, which generated code knows as a type of the prelude's.
#[cold]
pub fn reported(report: Violation) -> Violation {
    report
}

/// Names the parameter that held the value.
#[cold]
pub fn in_parameter(violation: Violation, name: Str) -> Violation {
    violation.in_parameter(String::from(name))
}

/// Puts a field in front of the path.
#[cold]
pub fn in_field(violation: Violation, name: Str) -> Violation {
    violation.in_field(String::from(name))
}

/// Puts an element's position in front of the path.
#[cold]
pub fn at_index(violation: Violation, index: u64) -> Violation {
    violation.at_index(usize::try_from(index).unwrap_or(usize::MAX))
}

/// Whether two values are the same.
#[inline]
pub fn equal<T: PartialEq>(left: &T, right: &T) -> bool {
    left == right
}
