//! The shared closures that carry function values.

use crate::stack;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

macro_rules! closure {
    ($(#[$doc:meta])* $name:ident in $pointer:ident, $to_pointer:ident) => {
        $(#[$doc])*
        pub struct $name<F: ?Sized> {
            /// Absent only while it is dropped.
            function: Option<$pointer<F>>,
        }

        impl<F: ?Sized> $name<F> {
            /// Wraps a function.
            #[inline]
            pub fn new(function: $pointer<F>) -> Self {
                Self { function: Some(function) }
            }

            /// The function behind the standard library's pointer.
            #[inline]
            pub fn $to_pointer(this: &Self) -> $pointer<F> {
                $pointer::clone(this.function())
            }

            #[inline]
            fn function(&self) -> &$pointer<F> {
                self.function.as_ref().expect("a closure has its function until it is dropped")
            }
        }

        impl<F: ?Sized> From<$pointer<F>> for $name<F> {
            fn from(function: $pointer<F>) -> Self {
                Self::new(function)
            }
        }

        impl<F: ?Sized> Deref for $name<F> {
            type Target = F;

            #[inline]
            fn deref(&self) -> &F {
                self.function()
            }
        }

        impl<F: ?Sized> Clone for $name<F> {
            #[inline]
            fn clone(&self) -> Self {
                Self { function: self.function.clone() }
            }
        }

        impl<F: ?Sized> Drop for $name<F> {
            #[inline]
            fn drop(&mut self) {
                let function = self.function.take();
                stack::guard(move || drop(function));
            }
        }

        impl<F: ?Sized> fmt::Debug for $name<F> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("<closure>")
            }
        }
    };
}

closure! {
    /// A shared function value, where `F` is a `dyn Fn`. A chain of closures of any length can be dropped.
    ///
    /// ```
    /// use datatt::Closure;
    /// use std::rc::Rc;
    ///
    /// let double = Closure::<dyn Fn(u32) -> u32>::new(Rc::new(|x| x * 2));
    /// assert_eq!(double(21), 42);
    /// ```
    Closure in Rc, to_rc
}

closure! {
    /// A [`Closure`] that can cross threads, where `F` is a `dyn Fn + Send + Sync`.
    SyncClosure in Arc, to_arc
}
