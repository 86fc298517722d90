//! The programs in the README and in `docs/` run as this crate's doc tests.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/language.md")]
mod language {}

#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../docs/proving.md")]
mod proving {}

#[doc = include_str!("../docs/layouts.md")]
mod layouts {}
