//! The text of a program under test, and the ways to make it smaller.
//!
//! A program is paragraphs of items. Its entries are the functions `pub fn check_..(a: Nat, b: Nat) -> Nat`.
//! Generated text also marks, as `«simpler¦actual»`, each part that could be replaced and leave it well typed.

use std::collections::BTreeSet;
use std::ops::Range;

pub const ENTRY: &str = "pub fn check_";

/// An entry may start with this comment, and a Rust expression that does the same through exported functions.
pub const IN_RUST: &str = "    // In Rust: ";

#[derive(Clone)]
pub struct Program {
    marked: String,
}

pub fn shrinkable(simpler: &str, actual: &str) -> String {
    format!("«{}¦{actual}»", unmarked(simpler))
}

fn unmarked(marked: &str) -> String {
    let mut is_simpler = false;
    let is_kept = |character: &char| {
        is_simpler = (is_simpler || *character == '«') && *character != '¦';
        !is_simpler && !['¦', '»'].contains(character)
    };
    marked.chars().filter(is_kept).collect()
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

/// The names that a paragraph declares, constructors apart.
fn declared(paragraph: &str) -> impl Iterator<Item = &str> {
    let heads = paragraph.lines().filter(|line| !line.starts_with([' ', '/']));
    heads.filter_map(|line| {
        words(line).skip_while(|word| !["fn", "data", "struct", "type", "const"].contains(word)).nth(1)
    })
}

impl Program {
    /// Drops the paragraphs that no entry reaches.
    pub fn new(marked: String) -> Program {
        Program::reached(&marked, ENTRY)
    }

    /// A program for each entry, with what that reaches.
    pub fn by_entry(&self) -> Vec<Program> {
        self.entries().iter().map(|entry| Program::reached(&self.marked, &format!("{ENTRY}{entry}("))).collect()
    }

    fn reached(marked: &str, root: &str) -> Program {
        let paragraphs: Vec<(&str, String)> = marked.split("\n\n").map(|text| (text, unmarked(text))).collect();
        let mut kept: Vec<bool> = paragraphs.iter().map(|(_, text)| text.contains(root)).collect();
        let mut pending: Vec<usize> = (0..kept.len()).filter(|&position| kept[position]).collect();
        while let Some(position) = pending.pop() {
            let used: BTreeSet<&str> = words(&paragraphs[position].1).collect();
            for (other, (_, text)) in paragraphs.iter().enumerate() {
                if !kept[other] && declared(text).any(|name| used.contains(name)) {
                    kept[other] = true;
                    pending.push(other);
                }
            }
        }
        let paragraphs = paragraphs.iter().zip(kept).filter(|(_, is_kept)| *is_kept);
        Program { marked: paragraphs.map(|((text, _), _)| *text).collect::<Vec<_>>().join("\n\n") }
    }

    pub fn verbatim(text: String) -> Program {
        Program { marked: text }
    }

    pub fn text(&self) -> String {
        unmarked(&self.marked)
    }

    /// Their names, without `check_`.
    pub fn entries(&self) -> Vec<String> {
        let text = self.text();
        text.split(ENTRY).skip(1).filter_map(|rest| words(rest).next()).map(String::from).collect()
    }

    /// See [`IN_RUST`].
    pub fn in_rust(&self, entry: &str) -> Option<String> {
        let text = self.text();
        let first_line = text.split_once(&format!("{ENTRY}{entry}("))?.1.lines().nth(1)?;
        first_line.strip_prefix(IN_RUST).map(String::from)
    }

    /// The marked parts, largest first.
    fn parts(&self) -> Vec<Range<usize>> {
        let (mut open, mut parts) = (Vec::new(), Vec::new());
        for (position, character) in self.marked.char_indices() {
            match character {
                '«' => open.push(position),
                '»' => parts.extend(open.pop().map(|start| start..position + character.len_utf8())),
                _ => {}
            }
        }
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        parts
    }

    /// A smaller program that `still_fails`. Each part is tried once.
    pub fn shrink(mut self, mut still_fails: impl FnMut(&Program) -> bool) -> Program {
        while let Some(part) = self.parts().into_iter().next() {
            let inside = &self.marked[part.start + '«'.len_utf8()..part.end - '»'.len_utf8()];
            let (simpler, actual) = inside.split_once('¦').expect("a part has two sides");
            let with = |side| Program::new([&self.marked[..part.start], side, &self.marked[part.end..]].concat());
            let smaller = with(simpler);
            self = if simpler.len() < actual.len() && still_fails(&smaller) { smaller } else { with(actual) };
        }
        self
    }
}
