//! Literals, and the numbers that name a tuple's components.

use super::Result;
use super::cursor::Parser;
use crate::syntax::{Integer, Literal};
use num_bigint::BigUint;
use proc_macro2::TokenTree;
use syn::Lit;

const SUFFIXES: [&str; 12] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

impl<'t> Parser<'t> {
    fn literal_token(&self) -> Option<&'t proc_macro2::Literal> {
        match &self.peek().tree {
            Some(TokenTree::Literal(literal)) => Some(literal),
            _ => None,
        }
    }

    pub fn at_literal(&self) -> bool {
        self.peek().is_literal() || matches!(self.text(), "true" | "false")
    }

    pub fn literal(&mut self) -> Result<Literal> {
        let literal = match self.literal_token() {
            Some(token) => read_literal(token).map_err(|message| self.error(message))?,
            None if self.at_literal() => Literal::Bool(self.at("true")),
            None => return Err(self.unexpected("a literal")),
        };
        self.advance();
        Ok(literal)
    }

    /// The components after a dot. There may be two, since Rust reads the `0.1` of `x.0.1` as one number.
    pub fn positions(&mut self) -> Result<Vec<usize>> {
        let text = self.literal_token().map(ToString::to_string).unwrap_or_default();
        let positions: Option<_> = text.split('.').map(|digits| digits.parse().ok()).collect();
        let positions = positions.ok_or_else(|| self.unexpected("a field, a method or a position such as `0`"))?;
        self.advance();
        Ok(positions)
    }
}

fn read_literal(token: &proc_macro2::Literal) -> std::result::Result<Literal, String> {
    let text = token.to_string();
    if matches!(text.as_bytes(), [b'0'..=b'9' | b'-', ..]) {
        return read_integer(&text).map(Literal::Integer);
    }
    match Lit::new(token.clone()) {
        literal if !literal.suffix().is_empty() => Err(format!("this literal cannot end in `{}`", literal.suffix())),
        Lit::Str(string) => Ok(Literal::String(string.value().into())),
        Lit::ByteStr(bytes) => Ok(Literal::ByteString(bytes.value().into())),
        Lit::Char(character) => Ok(Literal::Char(character.value())),
        Lit::Byte(byte) => {
            Ok(Literal::Integer(Integer { negative: false, magnitude: byte.value().into(), suffix: Some("u8".into()) }))
        }
        _ => Err("this literal is not supported: write an integer, a character, a string or a byte string".to_owned()),
    }
}

/// syn converts digits one at a time, which is too slow for numbers of any size.
fn read_integer(text: &str) -> std::result::Result<Integer, String> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (radix, body) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (16, &unsigned[2..]),
        [b'0', b'o', ..] => (8, &unsigned[2..]),
        [b'0', b'b', ..] => (2, &unsigned[2..]),
        _ => (10, unsigned),
    };
    let length = body.find(|digit: char| digit != '_' && !digit.is_digit(radix)).unwrap_or(body.len());
    let (digits, suffix) = body.split_at(length);
    if suffix.starts_with(['.', 'e', 'E', 'f']) {
        return Err("there are no floating-point numbers: use `Nat`, or an `extern type` for `f64`".to_owned());
    }
    if !suffix.is_empty() && !SUFFIXES.contains(&suffix) {
        return Err(format!("a number cannot end in `{suffix}`: a suffix names a machine integer, as in `1u8`"));
    }
    let magnitude =
        BigUint::parse_bytes(digits.trim_start_matches('_').as_bytes(), radix).ok_or("this number has no digits")?;
    let negative = unsigned.len() < text.len() && magnitude != BigUint::ZERO;
    Ok(Integer { negative, magnitude, suffix: (!suffix.is_empty()).then(|| suffix.into()) })
}

/// Makes a minus sign part of the literal, if that is a positive number.
pub fn negate(literal: &mut Literal) -> bool {
    match literal {
        Literal::Integer(integer) if !integer.negative => {
            integer.negative = integer.magnitude != BigUint::ZERO;
            true
        }
        _ => false,
    }
}
