//! The flat buffer of tokens, in which looking ahead and skipping a group cost nothing.

use crate::syntax::grammar::is_keyword;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree, token_stream};
use std::rc::Rc;

pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// The original, for what is handed on to Rust. Closing delimiters have none.
    pub tree: Option<TokenTree>,
    /// The invisible groups that start here, innermost first.
    pub invisible: Vec<Invisible>,
}

pub enum TokenKind {
    Name {
        text: Rc<str>,
        raw: bool,
    },
    Keyword(String),
    /// One character, with the longest operator that starts at it. So `>>` splits by stepping over one token.
    Symbol(&'static str),
    Literal,
    Open {
        symbol: &'static str,
        close: usize,
    },
    Close(&'static str),
    End,
}

/// A group without delimiters, which `macro_rules!` puts around a fragment such as `$e:expr`.
/// Its tokens are in the buffer like any others, and it acts as parentheses where an operand starts.
pub struct Invisible {
    pub end: usize,
    pub group: Group,
}

impl Token {
    fn new(kind: TokenKind, span: Span, tree: Option<TokenTree>) -> Token {
        Token { kind, span, tree, invisible: Vec::new() }
    }

    /// What the grammar matches on. It is empty for a literal or a raw name, which is never a word of the grammar.
    pub fn text(&self) -> &str {
        match &self.kind {
            TokenKind::Symbol(symbol) | TokenKind::Open { symbol, .. } | TokenKind::Close(symbol) => symbol,
            TokenKind::Name { text, raw: false } => text,
            TokenKind::Keyword(word) => word,
            TokenKind::Name { raw: true, .. } | TokenKind::Literal | TokenKind::End => "",
        }
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Name { .. })
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, TokenKind::Literal)
    }
}

/// A group whose tokens are being read.
struct Frame {
    start: usize,
    group: Group,
    /// What follows the group.
    rest: token_stream::IntoIter,
}

/// The buffer always ends with [`TokenKind::End`]. This does not recurse, as no limit has been checked yet.
pub fn flatten(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut frames: Vec<Frame> = Vec::new();
    let mut trees = stream.into_iter();
    let mut joined = 0;
    loop {
        let Some(tree) = trees.next() else {
            let Some(frame) = frames.pop() else { break };
            close_group(&mut tokens, frame.start, frame.group);
            trees = frame.rest;
            joined = 0;
            continue;
        };
        let joined_before = std::mem::replace(&mut joined, 0);
        let (kind, span) = match tree {
            TokenTree::Group(group) => {
                let start = tokens.len();
                if !matches!(group.delimiter(), Delimiter::None) {
                    // Filled in when the group closes.
                    tokens.push(Token::new(TokenKind::End, group.span_open(), None));
                }
                let rest = std::mem::replace(&mut trees, group.stream().into_iter());
                frames.push(Frame { start, group, rest });
                continue;
            }
            TokenTree::Ident(ref identifier) => (word(identifier.to_string()), identifier.span()),
            TokenTree::Literal(ref literal) => (TokenKind::Literal, literal.span()),
            TokenTree::Punct(ref punct) => {
                extend_operators(&mut tokens, joined_before, punct.as_char());
                if matches!(punct.spacing(), Spacing::Joint) {
                    joined = joined_before + 1;
                }
                (TokenKind::Symbol(character_symbol(punct.as_char())), punct.span())
            }
        };
        tokens.push(Token::new(kind, span, Some(tree)));
    }
    let span = tokens.last().map_or_else(Span::call_site, |last| last.span);
    tokens.push(Token::new(TokenKind::End, span, None));
    tokens
}

fn word(text: String) -> TokenKind {
    match text.as_bytes() {
        [b'r', b'#', ..] => TokenKind::Name { text: Rc::from(&text[2..]), raw: true },
        _ if is_keyword(&text) => TokenKind::Keyword(text),
        _ => TokenKind::Name { text: Rc::from(text.as_str()), raw: false },
    }
}

fn close_group(tokens: &mut Vec<Token>, start: usize, group: Group) {
    let end = tokens.len();
    let (symbol, closing) = match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => {
            // A path needs no parentheses, and `$path { .. }` must stay a struct.
            if !tokens[start..].iter().all(|token| token.is_name() || matches!(token.text(), "::" | ":")) {
                tokens[start].invisible.push(Invisible { end, group });
            }
            return;
        }
    };
    tokens.push(Token::new(TokenKind::Close(closing), group.span_close(), None));
    tokens[start].kind = TokenKind::Open { symbol, close: end };
    tokens[start].tree = Some(TokenTree::Group(group));
}

fn character_symbol(character: char) -> &'static str {
    macro_rules! table {
        ($($character:literal)*) => { match character { $($character => concat!($character),)* _ => "\u{fffd}" } };
    }
    table!('=' '<' '>' '!' '~' '+' '-' '*' '/' '%' '^' '&' '|' '@' '.' ',' ';' ':' '#' '$' '?' '\'')
}

/// Adds `next` to the operators that start at the last `joined` tokens, where that makes a longer operator.
fn extend_operators(tokens: &mut [Token], joined: usize, next: char) {
    const OPERATORS: [&str; 25] = [
        "::", "->", "=>", "==", "&&", "||", "..", "<=", ">=", ">>", "<<", "!=", "..=", "...", ":=", "+=", "-=", "*=",
        "/=", "%=", "^=", "&=", "|=", "<<=", ">>=",
    ];
    let mut length = 1;
    while length <= joined && length <= 2 {
        if let TokenKind::Symbol(symbol) = &mut tokens[tokens.len() - length].kind
            && symbol.len() == length
        {
            let extends = |longer: &&str| {
                longer.len() == length + 1 && longer.as_bytes()[length] == next as u8 && longer.starts_with(*symbol)
            };
            *symbol = OPERATORS.into_iter().find(extends).unwrap_or(symbol);
        }
        length += 1;
    }
}
