//! The boxed, checked value that stands in where Rust cannot name a type.

use crate::stack;
use std::any::{Any, type_name};
use std::fmt;
use std::rc::Rc;

/// A shared value of a type that only the checker knows, such as one computed from a value.
///
/// A `Dynamic` never holds a `Dynamic` directly: boxing one, or asking for one, changes nothing. That keeps generic
/// code right when its type parameter is itself dynamic.
///
/// ```
/// use datatt::Dynamic;
///
/// let value = Dynamic::new(7u8);
/// assert_eq!(value.downcast_ref::<bool>(), None);
/// assert_eq!(value.take::<u8>(), 7);
/// ```
#[derive(Clone)]
pub struct Dynamic {
    /// Absent only once it is taken or dropped.
    value: Option<Rc<dyn Any>>,
}

impl Dynamic {
    /// Boxes a value.
    #[inline]
    pub fn new<T: 'static>(value: T) -> Self {
        cast(value).unwrap_or_else(|value| Self { value: Some(Rc::new(value)) })
    }

    /// The value, if it is a `T`.
    #[inline]
    pub fn downcast_ref<T: 'static>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref().or_else(|| self.value.as_deref()?.downcast_ref())
    }

    /// The value.
    ///
    /// # Panics
    /// If it is not a `T`.
    #[inline]
    pub fn get<T: 'static>(&self) -> &T {
        self.downcast_ref().unwrap_or_else(|| mismatch(type_name::<T>()))
    }

    /// The value: moved out if this is its only owner, and cloned otherwise.
    ///
    /// # Panics
    /// If it is not a `T`.
    #[inline]
    pub fn take<T: Clone + 'static>(self) -> T {
        cast(self).unwrap_or_else(|mut this| match this.value.take().map(Rc::downcast) {
            Some(Ok(value)) => Rc::unwrap_or_clone(value),
            _ => mismatch(type_name::<T>()),
        })
    }
}

/// Gives `value` as a `Target` if that is its type, and back otherwise.
#[inline]
fn cast<Source: 'static, Target: 'static>(value: Source) -> Result<Target, Source> {
    let mut place = Some(value);
    let target = (&mut place as &mut dyn Any).downcast_mut::<Option<Target>>().and_then(Option::take);
    target.ok_or_else(|| place.expect("a value of another type stays in its place"))
}

#[cold]
fn mismatch(expected: &str) -> ! {
    panic!("a dynamic value is not of the expected type `{expected}`")
}

impl Drop for Dynamic {
    #[inline]
    fn drop(&mut self) {
        let value = self.value.take();
        stack::guard(move || drop(value));
    }
}

impl fmt::Debug for Dynamic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("<dynamic>")
    }
}
