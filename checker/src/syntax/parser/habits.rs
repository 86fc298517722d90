//! Messages for unexpected tokens, with what to write in place of a habit from Rust, Idris, Agda or Lean.

use super::cursor::{Parser, syntax_error};
use super::tokens::TokenKind;
use crate::diagnostic::Diagnostic;

/// Advice on a word that starts an item in another language.
pub fn item_habit(word: &str) -> Option<&'static str> {
    Some(match word {
        "enum" => "write `data` in place of `enum`, as in `data Shape { Dot, Circle(Nat) }`",
        "impl" => {
            "there is no `impl`: write `fn f(x: T, ..)` in the module of `T`, and call it as `x.f(..)`; \
             an `impl` for Rust goes outside the block"
        }
        "trait" | "class" | "instance" | "interface" => {
            "there is no `trait`, class or instance: pass the functions as arguments, or in a `struct`"
        }
        "static" | "let" => "a value is defined with `const`, as in `const LIMIT: Nat = 8;`",
        "union" => "there is no `union`: write `data`, and choose its layout with `repr`",
        "macro_rules" => "a macro cannot be defined in a block: define it outside, and let it produce the block",
        "async" => "there is no `async`: functions are pure, so call them from async Rust",
        "unsafe" => "there is no `unsafe`: write Rust in the body of an `extern fn`",
        "def" | "fun" | "Definition" | "Fixpoint" => "write `fn`, as in `fn double(n: Nat) -> Nat { n + n }`",
        "theorem" | "lemma" | "Theorem" | "Lemma" | "example" => {
            "a theorem is a `fn` that returns its statement, as in `fn same(n: Nat) -> n == n { refl }`"
        }
        "inductive" | "Inductive" => "write `data`, as in `data Peano { Zero, Succ(Peano) }`",
        "structure" | "record" | "Record" => "write `struct`, as in `struct Point { x: Nat, y: Nat }`",
        "postulate" | "Axiom" => "write `axiom`, as in `axiom name(n: Nat) -> P(n);`",
        "abbrev" => "write `type`, as in `type Pair<T> = (T, T);`",
        "import" | "open" => "write `use`, as in `use path::module::*;`",
        "module" | "namespace" => "write `mod name { .. }`",
        "mutual" => "leave out `mutual`: items come in any order and may refer to one another",
        "total" => "leave out `total`: a `fn` is total unless it says `partial`",
        _ => return None,
    })
}

/// Advice on a word that is an ordinary name here, and starts a term in another language.
pub fn term_habit(word: &str) -> Option<&'static str> {
    Some(match word {
        "forall" => "in place of `forall`, write a function type, as in `fn(n: Nat) -> P(n)`",
        "exists" => "in place of `exists`, write a dependent pair `(n: Nat, P(n))` or a subset `{ n: Nat | P(n) }`",
        "fun" | "λ" | "lambda" => "a function is written as a closure, as in `|x| x + 1`",
        "case" => MATCH,
        "by" => "there are no tactics: write the proof as a term, or `arith` for linear arithmetic",
        _ => return None,
    })
}

const MATCH: &str = "write `match e { pattern => result, .. }`";

/// Advice on a token that has no place in the grammar where it stands.
fn token_habit(text: &str) -> Option<&'static str> {
    Some(match text {
        "mut" => "there is no `mut`, as values never change: bind the new value with another `let`, or return it",
        "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => ASSIGNMENT,
        "return" => "there is no `return`: the last expression is the result, so put the other case in an `else`",
        "for" | "while" | "loop" | "break" | "continue" => {
            "there are no loops with `for`, `while` or `loop`: use recursion (a recursive `fn` whose calls come last \
             compiles to a loop), or `map` or `fold`"
        }
        "where" => {
            "there is no `where`: a type parameter needs no bounds, a condition is a parameter such as \
             `ghost fits: i < n`, and constructors go in `{ .. }`"
        }
        "'" => "there are no lifetimes or labels: leave it out, and write `x: &A` to pass by reference",
        "?" => "there is no `?` operator: `match` on the `Option` or `Result`; a hole is written `?name`",
        "impl" | "dyn" => "there are no traits: the type of a function is written `fn(A) -> B`",
        "self" | "Self" => "there is no `self` or `Self`: name the parameter and its type; `x.f(a)` calls `f(x, a)`",
        "ref" => "leave out `ref`: the compiler decides what to borrow",
        "async" | "await" | "unsafe" => return item_habit(if text == "unsafe" { text } else { "async" }),
        ":=" => "in place of `:=`, write `=` in a `let` or `const`, and `{ .. }` around the body of a `fn`",
        "of" | "with" => MATCH,
        "then" => "write `if condition { .. } else { .. }`",
        "in" => "write `let x = value;` and then the result, between braces",
        _ => return None,
    })
}

pub const ASSIGNMENT: &str = "there is no assignment: bind the new value with `let`; equality is written `==`";

impl Parser<'_> {
    /// A mistake at the next token.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        let last =
            if let TokenKind::Symbol(_) = self.peek().kind { self.after(self.position) - 1 } else { self.position };
        syntax_error(self.here().to(self.tokens[last].span.into()), message)
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let message = || format!("expected {expected}, found {}", self.describe_next());
        match token_habit(self.text()) {
            Some(advice) => self.error(advice),
            // What is missing from the end of an item is its own mistake, and not the next item's.
            None if self.position > 0 && self.starts_item(self.position) => {
                syntax_error(self.since(self.position - 1), message())
            }
            None => self.error(message()),
        }
    }

    pub fn not_a_name(&self) -> Diagnostic {
        let mut diagnostic = self.unexpected("a name");
        if let TokenKind::Keyword(word) = &self.peek().kind
            && !matches!(word.as_str(), "_" | "crate" | "$crate" | "self" | "Self" | "super" | "mut" | "ref")
            && matches!(self.peek_second().text(), ":" | "(" | "<" | "=")
        {
            diagnostic.message = format!("`{word}` is a keyword: write `r#{word}` to use it as a name");
        }
        diagnostic
    }

    fn describe_next(&self) -> String {
        let token = &self.tokens[self.position];
        match &token.kind {
            TokenKind::End => "the end of the block".to_owned(),
            TokenKind::Literal => "a literal".to_owned(),
            TokenKind::Name { text, .. } => format!("`{text}`"),
            _ => format!("`{}`", token.text()),
        }
    }

    pub fn macro_call(&self, name: &str) -> Diagnostic {
        let advice = match name {
            "vec" => "write a list as `[a, b]`",
            "todo" | "unimplemented" => "leave a hole, `?name`, to see what is needed",
            "unreachable" | "panic" => "leave out an arm that is impossible, or return an `Option` or a `Result`",
            "assert" | "assert_eq" => "state it for the checker, as in `const _: a == b = refl;`",
            "matches" => MATCH,
            _ => "call it in the body of an `extern fn`, or outside the block",
        };
        self.error(format!("a macro such as `{name}!` cannot be called here: {advice}"))
    }
}
