//! Rust code whose meaning the back end knows, so that it can compute with it and need not call it.
//!
//! The prelude's `extern` items are known by their names and shapes. Anyone else's are known when they are written in
//! one of the usual ways. An interface carries these findings, as it does not carry the Rust code.

use std::collections::HashMap;
use std::fmt;

use datatt_checker::interface::Linker;
use datatt_checker::kernel::{GlobalId, UnitId};
use datatt_checker::module::Library;
use datatt_checker::syntax::{ExternType, ItemKind};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::{RustBody, RustRole, Source, mentioned_names};
use crate::ir::{Head, Word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Native {
    /// An extern type that is the runtime's or Rust's type of this name.
    Carrier(String),
    /// Any other extern type, with the positions in its header that the Rust type mentions.
    Opaque(Vec<usize>),
    /// A function that is the intrinsic of this name, if its carrier has one.
    Intrinsic(String),
    /// A function that is the intrinsic of this name, if its carrier is `BigUint`.
    Arithmetic(String),
    /// A data type whose constructors are those of its carrier, if the shapes agree.
    Structural,
    /// A data type whose constructors are zero and the successor, if its carrier is `BigUint`.
    Counting,
}

/// The findings for a block and for its imports.
pub struct Natives<'a> {
    local: HashMap<GlobalId, Native>,
    linker: &'a Linker,
}

impl<'a> Natives<'a> {
    pub fn new(source: &Source, library: &Library, linker: &'a Linker) -> Natives<'a> {
        let mut local = HashMap::new();
        for item in &source.items {
            let Some(id) = item.id else { continue };
            if let ItemKind::ExternType(ty) = &item.syntax.kind {
                local.insert(id, extern_type(ty, source.prelude));
            }
            let finding = match item.rust_bodies(library).unwrap_or_default().as_slice() {
                [] => None,
                [view, ..] if view.role == RustRole::View && source.prelude => Some((id, Native::Structural)),
                [view, operations @ ..] if view.role == RustRole::View => {
                    counts(view, operations).then_some((id, Native::Counting))
                }
                [body, ..] if source.prelude => Some((body.id, Native::Intrinsic(body.name.text.to_string()))),
                [body, ..] => arithmetic(body).map(|name| (body.id, Native::Arithmetic(name.to_owned()))),
            };
            local.extend(finding);
        }
        Natives { local, linker }
    }

    pub fn get(&self, id: GlobalId) -> Option<Native> {
        match id.unit {
            UnitId::LOCAL => self.local.get(&id).cloned(),
            _ => Native::parse(self.linker.attachment(id)?),
        }
    }
}

impl Native {
    fn parse(text: &str) -> Option<Native> {
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        Some(match word {
            "carrier" => Native::Carrier(rest.to_owned()),
            "opaque" => Native::Opaque(rest.split(' ').filter_map(|position| position.parse().ok()).collect()),
            "intrinsic" => Native::Intrinsic(rest.to_owned()),
            "arithmetic" => Native::Arithmetic(rest.to_owned()),
            "structural" => Native::Structural,
            "counting" => Native::Counting,
            _ => return None,
        })
    }
}

impl fmt::Display for Native {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Native::Carrier(name) => write!(formatter, "carrier {name}"),
            Native::Opaque(positions) => {
                formatter.write_str("opaque")?;
                positions.iter().try_for_each(|position| write!(formatter, " {position}"))
            }
            Native::Intrinsic(name) => write!(formatter, "intrinsic {name}"),
            Native::Arithmetic(name) => write!(formatter, "arithmetic {name}"),
            Native::Structural => formatter.write_str("structural"),
            Native::Counting => formatter.write_str("counting"),
        }
    }
}

/// The built-in carrier that Rust calls `name`.
pub fn carrier_head(name: &str) -> Option<Head> {
    Some(match name {
        "BigUint" => Head::Nat,
        "Array" => Head::Array,
        "Bytes" => Head::Bytes,
        "Str" => Head::Str,
        "char" => Head::Char,
        _ => {
            let bits = name.strip_prefix(['u', 'i']).filter(|bits| ["8", "16", "32", "64", "128"].contains(bits))?;
            Head::Word(Word { bits: bits.parse().ok()?, signed: name.starts_with('i') })
        }
    })
}

fn extern_type(ty: &ExternType, prelude: bool) -> Native {
    let text = spelling(&ty.rust.tokens, &[]);
    let path = text.split('<').next().unwrap_or_default();
    let (prefix, name) = path.rsplit_once("::").unwrap_or(("", path));
    let is_known = match carrier_head(name) {
        None => false,
        Some(_) if prelude => true,
        // A bare `Bytes`, `Str` or `Array` is as likely to be the user's own.
        Some(Head::Nat | Head::Char | Head::Word(_)) => prefix.is_empty() && path == text && ty.header.is_empty(),
        Some(_) => false,
    };
    if is_known {
        return Native::Carrier(name.to_owned());
    }
    let mentioned = mentioned_names(&ty.rust.tokens);
    let is_used = |position: &usize| {
        ty.header[*position].name.as_ref().is_some_and(|name| mentioned.iter().any(|it| **it == *name.text))
    };
    Native::Opaque((0..ty.header.len()).filter(is_used).collect())
}

fn arithmetic(body: &RustBody) -> Option<&'static str> {
    Some(match body.spelling().as_str() {
        "#0+#1" | "#1+#0" => "add",
        "#0*#1" | "#1*#0" => "mul",
        "#0<#1" | "#1>#0" => "lt",
        "#0<=#1" | "#1>=#0" => "le",
        "#0==#1" | "#1==#0" => "eq",
        "if#0<#1{0}else{#0-#1}" | "if#0<=#1{0}else{#0-#1}" | "if#0>#1{#0-#1}else{0}" | "if#0>=#1{#0-#1}else{0}" => {
            "sub"
        }
        "if#1==0{0}else{#0/#1}" => "div",
        "if#1==0{#0}else{#0%#1}" => "rem",
        _ => return None,
    })
}

/// Whether the clauses are zero, one more, and the test that tells them apart.
fn counts(view: &RustBody, operations: &[RustBody]) -> bool {
    let [first, second] = operations else { return false };
    let (zero, successor) = if first.parameters.is_empty() { (first, second) } else { (second, first) };
    let (is_zero, is_successor) = (&zero.name.text, format!("{}(#0-1)", successor.name.text));
    let tests = [
        format!("if#0==0{{{is_zero}}}else{{{is_successor}}}"),
        format!("if#0!=0{{{is_successor}}}else{{{is_zero}}}"),
        format!("if#0>0{{{is_successor}}}else{{{is_zero}}}"),
    ];
    zero.spelling() == "0" && successor.spelling() == "#0+1" && tests.contains(&view.spelling())
}

impl RustBody<'_> {
    fn spelling(&self) -> String {
        let parameters: Vec<&str> = self.parameters.iter().map(|name| name.map_or("_", |name| &name.text)).collect();
        let text = spelling(&self.code.tokens, &parameters);
        let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(&text);
        let numbers = [("BigUint::ZERO", "0"), ("BigUint::from(0)", "0"), ("BigUint::from(1)", "1")];
        numbers.iter().fold(text.to_owned(), |text, (long, short)| text.replace(long, short))
    }
}

/// The tokens without spaces, suffixes or the runtime's name, and with each parameter as `#` and its position.
fn spelling(tokens: &TokenStream, parameters: &[&str]) -> String {
    let spell = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            let inner = spelling(&group.stream(), parameters);
            match group.delimiter() {
                Delimiter::Parenthesis => format!("({inner})"),
                Delimiter::Brace => format!("{{{inner}}}"),
                Delimiter::Bracket => format!("[{inner}]"),
                Delimiter::None if group.stream().into_iter().nth(1).is_some() => format!("({inner})"),
                Delimiter::None => inner,
            }
        }
        TokenTree::Ident(name) => match parameters.iter().position(|parameter| name == parameter) {
            Some(position) => format!("#{position}"),
            None => name.to_string(),
        },
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            text.split_once('u').filter(|(number, _)| ["0", "1"].contains(number)).map_or(&*text, |it| it.0).to_owned()
        }
        TokenTree::Punct(punct) => punct.to_string(),
    };
    let text: String = tokens.clone().into_iter().map(spell).collect();
    text.replace("::datatt::", "").replace("datatt::", "")
}
