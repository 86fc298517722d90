//! `Str`, carried by a shared string slice, and numbers as text.

use crate::number;

/// Where character number `position` begins, or the end if there are too few.
fn boundary(text: &str, position: crate::BigUint) -> usize {
    text.char_indices().nth(number::index(position)).map_or(text.len(), |(offset, _)| offset)
}

super::string_like::string_like! {
    imports {
        use crate::prelude::character::char::*;
        use crate::prelude::list::list::*;
    }

    /// Text. Lengths and positions count characters.
    mod text for Str, of char;

    extern type SharedStr = crate::Str;

    /// A list of characters, held as UTF-8.
    pub data Str { Nil, Cons(char, Str) }

    extern repr Str as SharedStr {
        Nil as crate::Str::new(),
        Cons(c, rest) as { let mut s = rest; s.push_front(c); s },
        view(s) as { let mut rest = s; match rest.pop_front() { None => Nil, Some(c) => Cons(c, rest) } },
    }

    extern repr fn len(s) as s.chars().count().into();
    extern repr fn take(s, n) as s.slice(..boundary(&s, n));
    extern repr fn last(s) as s.chars().next_back();
    extern repr fn append(a, b) as a.append(b);
    extern repr fn push(s, c) as { let mut s = s; s.push_back(c); s };
    extern repr fn reverse(s) as s.chars().rev().collect();

    pub fn chars(s: Str) -> List<char> { to_list(s) }
    pub fn to_string(c: char) -> Str { [c] }
    pub fn to_ascii_lowercase(s: Str) -> Str { map(s, |c| c.to_ascii_lowercase()) }
    pub fn to_ascii_uppercase(s: Str) -> Str { map(s, |c| c.to_ascii_uppercase()) }

    pub fn trim_start(s: Str) -> Str { skip_while(s, |c| c.is_whitespace()) }
    pub fn trim_end(s: Str) -> Str { take(s, len(s) - count_while(reverse(s), |c| c.is_whitespace())) }
    pub fn trim(s: Str) -> Str { trim_end(trim_start(s)) }
    extern repr fn trim_end(s) as s.slice(..s.trim_end().len());

    pub fn join(pieces: List<Str>, separator: Str) -> Str { intersperse(separator, pieces) }

    /// A number in decimal, with an optional `+` and nothing around it.
    pub fn parse(s: Str) -> Option<Nat> { parse_digits(match s { Cons('+', rest) => rest, _ => s }, 10) }

    /// A number that is nothing but one or more digits.
    pub fn parse_digits(s: Str, radix: Nat) -> Option<Nat> { if is_empty(s) { None } else { add_digits(s, radix, 0) } }

    fn add_digits(s: Str, radix: Nat, total: Nat) -> Option<Nat> {
        match s {
            Nil => Some(total),
            Cons(c, rest) => match c.to_digit(radix) {
                None => None,
                Some(digit) => add_digits(rest, radix, total * radix + digit),
            },
        }
    }
}
