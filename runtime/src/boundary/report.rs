//! The parts of a check, as plain functions over the types that generated code has.

use crate::{Array, BigUint, Str, Violation};

/// A failure of `condition`.
#[cold]
pub fn expected(condition: Str) -> Violation {
    Violation::new(String::from(condition))
}

/// A derived layout's rule, the path and the offset at which it is broken, what is there, and the values that it names.
type Report = (Str, Str, BigUint, Option<BigUint>, Array<(Str, BigUint)>);

/// A fault in a derived layout.
#[cold]
pub fn reported((rule, path, offset, found, values): Report) -> Violation {
    let mut violation = expected(rule).at_offset(crate::number::index(offset));
    if !path.is_empty() {
        violation = in_field(violation, path);
    }
    if let Some(found) = found {
        violation = violation.found(&found);
    }
    values.into_iter().fold(violation, |violation, (name, value)| violation.with_value(String::from(name), &value))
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
