//! `Option` and `Result`, which are Rust's own.

datatt_macros::prelude! {
    use crate::prelude::logic::logic::*;

    /// A value that may be absent.
    pub mod option {
        pub data Option<T> { None, Some(T) }

        pub fn is_some<T>(option: Option<T>) -> bool { match option { None => false, Some(_) => true } }
        pub fn is_none<T>(option: Option<T>) -> bool { !option.is_some() }

        pub fn is_some_and<T>(option: Option<T>, test: fn(T) -> bool) -> bool {
            match option { None => false, Some(x) => test(x) }
        }

        /// The value, given a proof that there is one.
        pub fn unwrap<T>(option: Option<T>, ghost present: option.is_some()) -> T {
            match (option, present) { (Some(x), refl) => x }
        }

        pub fn unwrap_or<T>(option: Option<T>, default: T) -> T { match option { None => default, Some(x) => x } }

        pub fn unwrap_or_else<T>(option: Option<T>, default: fn() -> T) -> T {
            match option { None => default(), Some(x) => x }
        }

        pub fn map<T, U>(option: Option<T>, f: fn(T) -> U) -> Option<U> {
            match option { None => None, Some(x) => Some(f(x)) }
        }

        pub fn map_or<T, U>(option: Option<T>, default: U, f: fn(T) -> U) -> U {
            match option { None => default, Some(x) => f(x) }
        }

        pub fn and_then<T, U>(option: Option<T>, f: fn(T) -> Option<U>) -> Option<U> {
            match option { None => None, Some(x) => f(x) }
        }

        pub fn or<T>(option: Option<T>, other: Option<T>) -> Option<T> { match option { None => other, _ => option } }

        pub fn or_else<T>(option: Option<T>, other: fn() -> Option<T>) -> Option<T> {
            match option { None => other(), _ => option }
        }

        pub fn filter<T>(option: Option<T>, keep: fn(T) -> bool) -> Option<T> {
            if option.is_some_and(keep) { option } else { None }
        }

        pub fn zip<T, U>(a: Option<T>, b: Option<U>) -> Option<(T, U)> {
            match (a, b) { (Some(x), Some(y)) => Some((x, y)), _ => None }
        }

        pub fn eq_by<T, U>(a: Option<T>, b: Option<U>, same: fn(T, U) -> bool) -> bool {
            match a { None => b.is_none(), Some(x) => b.is_some_and(|y| same(x, y)) }
        }

        pub fn flatten<T>(option: Option<Option<T>>) -> Option<T> { option.unwrap_or(None) }

        pub fn ok_or<T, E>(option: Option<T>, error: E) -> result::Result<T, E> {
            match option { None => Err(error), Some(x) => Ok(x) }
        }

        pub fn then_some<T>(condition: bool, value: T) -> Option<T> { if condition { Some(value) } else { None } }
    }

    /// A value or an error.
    pub mod result {
        pub data Result<T, E> { Ok(T), Err(E) }

        pub fn is_ok<T, E>(result: Result<T, E>) -> bool { match result { Ok(_) => true, Err(_) => false } }
        pub fn is_err<T, E>(result: Result<T, E>) -> bool { !result.is_ok() }
        pub fn ok<T, E>(result: Result<T, E>) -> Option<T> { match result { Ok(x) => Some(x), Err(_) => None } }
        pub fn err<T, E>(result: Result<T, E>) -> Option<E> { match result { Ok(_) => None, Err(e) => Some(e) } }

        /// The value, given a proof that there is one.
        pub fn unwrap<T, E>(result: Result<T, E>, ghost present: result.is_ok()) -> T {
            match (result, present) { (Ok(x), refl) => x }
        }

        pub fn unwrap_or<T, E>(result: Result<T, E>, default: T) -> T {
            match result { Ok(x) => x, Err(_) => default }
        }

        pub fn unwrap_or_else<T, E>(result: Result<T, E>, recover: fn(E) -> T) -> T {
            match result { Ok(x) => x, Err(e) => recover(e) }
        }

        pub fn map<T, E, U>(result: Result<T, E>, f: fn(T) -> U) -> Result<U, E> {
            match result { Ok(x) => Ok(f(x)), Err(e) => Err(e) }
        }

        pub fn map_err<T, E, F>(result: Result<T, E>, f: fn(E) -> F) -> Result<T, F> {
            match result { Ok(x) => Ok(x), Err(e) => Err(f(e)) }
        }

        pub fn and_then<T, E, U>(result: Result<T, E>, f: fn(T) -> Result<U, E>) -> Result<U, E> {
            match result { Ok(x) => f(x), Err(e) => Err(e) }
        }

        pub fn or_else<T, E, F>(result: Result<T, E>, recover: fn(E) -> Result<T, F>) -> Result<T, F> {
            match result { Ok(x) => Ok(x), Err(e) => recover(e) }
        }
    }
}
