//! The `datatt!` macro, which hands a block to the checker together with the prelude.

/// Checks a block of dependently typed definitions, and compiles it to Rust.
///
/// ```
/// datatt::datatt! {
///     fn plus_zero(n: Nat) -> n + 0 == n { refl }
///
///     pub fn factorial(n: Nat) -> Nat { match n { 0 => 1, m + 1 => n * factorial(m) } }
/// }
///
/// assert_eq!(factorial(20u32.into()).to_string(), "2432902008176640000");
/// ```
///
/// # Attributes
///
/// | on an item, as `#[datatt(..)]` | meaning |
/// |---|---|
/// | `zero_cost` | The build fails unless the function compiles to the identity. |
/// | `no_export` | A `pub` function or constant, or each in a `mod`, is for other blocks only. Rust does not see it. |
/// | `unchecked` | The function is exported as `name_unchecked`, and assumes what it cannot check. |
/// | `big_endian` | A `repr .. by flat` stores its integers with the most significant byte first. |
///
/// | at the top of a block, as `#![datatt(..)]` | meaning |
/// |---|---|
/// | `deny_postulates` | Any postulate but the prelude's is an error. It may also stand at the top of a `mod`. |
/// | `no_export` | As on each item. |
/// | `thread_safe` | Closures are `Send` and `Sync`, and type parameters must be. |
/// | `steps = 3_000_000` | The most steps of evaluation that checking one definition may take. |
/// | `depth = 100_000` | How deep that evaluation may go. |
/// | `numeral_bits = 262_144` | The size of the largest number that the checker computes with. |
/// | `nesting = 2_000` | How deeply the source may nest. |
/// | `show` | Prints the generated Rust when the block is compiled. |
/// | `show_as = NAME` | Defines `const NAME: &str` as the generated Rust. |
///
/// The numbers are the defaults.
///
/// # Modules
///
/// A `mod` in a block is a Rust module too, and any block in any crate can import it, from above or from below. It is
/// checked once, where it is written. `use path::m::*` and `use path::m::{a, b}` import its items, and
/// `use path::m` imports the module, for paths such as `m::a`.
///
/// ```
/// datatt::datatt! {
///     use crate::parity::*;
///     pub fn is_odd(n: Nat) -> bool { !is_even(n) }
/// }
///
/// datatt::datatt! {
///     pub mod parity {
///         pub fn is_even(n: Nat) -> bool { n % 2 == 0 }
///     }
/// }
///
/// fn main() {
///     assert!(is_odd(3u32.into()) && parity::is_even(4u32.into()));
/// }
/// ```
///
/// An importer compiles the functions that it calls for itself, so the Rust type behind an `extern type` must be
/// visible to it. In a block that has a `mod` and stands in a function body, an `extern type`, a `#[derive]` or a `use`
/// cannot name what is local to that function. An extern body always can.
///
/// An `extern type` written as `BigUint` is [`BigUint`](crate::BigUint), and gets the arithmetic of `Nat` where its
/// clauses are the usual ones, such as `n + 1u32`. Name another crate's `BigUint` by its path.
///
/// # Reading the generated Rust
///
/// `show` and `show_as` work on stable Rust, and format the code with `rustfmt` if that is installed.
///
/// ```
/// datatt::datatt! {
///     #![datatt(show_as = GENERATED)]
///
///     pub fn negate(b: bool) -> bool { match b { true => false, false => true } }
/// }
///
/// assert!(GENERATED.contains("negate"));
/// ```
#[macro_export]
macro_rules! datatt {
    ($($block:tt)*) => {
        #[cfg(not(test))]
        $crate::prelude::all::__datatt_module! { [{$crate::__private::expand}] user {$crate} {$($block)*} }
        #[cfg(test)]
        $crate::prelude::all::__datatt_module! { [{$crate::__private::expand}] user test {$crate} {$($block)*} }
    };
}
