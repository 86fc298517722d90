//! Using a trait of a type if it has it. The macro cannot know what an extern type implements, so method resolution
//! decides: it tries `Probe` itself before `&Probe`.

use crate::{Str, Violation};
use std::fmt::Debug;

/// A value whose traits are in question.
pub struct Probe<'a, T>(pub &'a T);

/// What to do with a value that has `Debug`.
pub trait ViaDebug {
    /// Records the value.
    fn show(&self, violation: Violation, name: Str) -> Violation;
}

impl<T: Debug> ViaDebug for Probe<'_, T> {
    fn show(&self, violation: Violation, name: Str) -> Violation {
        violation.with_value(String::from(name), self.0)
    }
}

/// What to do with a value that has `PartialEq`.
pub trait ViaEquality<T> {
    /// Whether the two are the same.
    fn compare(&self, other: &T) -> Option<bool>;
}

impl<T: PartialEq> ViaEquality<T> for Probe<'_, T> {
    fn compare(&self, other: &T) -> Option<bool> {
        Some(self.0 == other)
    }
}

/// What to do with any other value.
pub trait Otherwise<T> {
    /// Records nothing.
    fn show(&self, violation: Violation, _name: Str) -> Violation {
        violation
    }

    /// Gives no answer.
    fn compare(&self, _other: &T) -> Option<bool> {
        None
    }
}

impl<T> Otherwise<T> for &Probe<'_, T> {}

/// Records a value in a violation, if it can be printed.
#[doc(hidden)]
#[macro_export]
macro_rules! __datatt_show {
    ($violation:expr, $name:expr, $value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::boundary::{Otherwise as _, ViaDebug as _};
        (&$crate::__private::boundary::Probe($value)).show($violation, $name)
    }};
}

/// Whether two values are the same, if they can be compared.
#[doc(hidden)]
#[macro_export]
macro_rules! __datatt_equal {
    ($left:expr, $right:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::boundary::{Otherwise as _, ViaEquality as _};
        (&$crate::__private::boundary::Probe($left)).compare($right)
    }};
}
