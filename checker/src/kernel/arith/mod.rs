//! Laws of arithmetic, admitted on the evidence of a certificate that an untrusted search has found.
//!
//! A statement is read as constraints on natural numbers that all hold if it is false. The certificate refutes them.

mod certificate;
mod formula;
mod polynomial;
mod statement;

pub use certificate::{Certificate, Inference};
pub use formula::Formula;
pub use polynomial::{Monomial, Polynomial};
pub use statement::{Sort, read_statement};
