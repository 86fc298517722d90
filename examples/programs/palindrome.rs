//! A palindrome test that takes one array apart from both ends, as a list and as a snoc list in turn.

use datatt::{List, datatt};

datatt! {
    /// Each change of view is free, and each match is O(1). The lengths fall, so the function is total.
    pub fn is_palindrome(letters: List<char>) -> bool decreases letters.len() {
        match letters {
            Nil => true,
            Cons(first, rest) => match rest.to_snoc_list() {
                Lin => true,
                Snoc(middle, last) => first == last && is_palindrome(middle.to_list()),
            },
        }
    }

    const _: is_palindrome("level") = refl;
}

fn main() {
    for (word, expected) in [("racecar", true), ("abba", true), ("datatt", false), ("", true)] {
        let answer = is_palindrome(word.chars().collect::<List<char>>());
        println!("{word:?}: {answer}");
        assert_eq!(answer, expected);
    }
}
