//! Input that is too deep, too long or scrambled gets errors and nothing worse.

use crate::{PROGRAMS, body, expression, parse, text, tokens, valid};
use datatt_checker::diagnostic::Kind;
use datatt_checker::syntax::{self, DEFAULT_NESTING};
use proc_macro2::{Group, TokenStream, TokenTree};

/// Each shape is `(before, repeated, middle, repeated, after)`.
const SHAPES: [(&str, &str, &str, &str, &str); 15] = [
    ("const N: Nat = ", "(", "1", ")", ";"),
    ("const N: Nat = ", "Succ(", "1", ")", ";"),
    ("const N: Nat = ", "List<", "T", ">", ";"),
    ("const N: Nat = ", "", "1", " + 1", ";"),
    ("const N: Nat = ", "", "a", " && a", ";"),
    ("const N: Nat = ", "", "a", ".f()", ";"),
    ("const N: Nat = ", "!", "a", "", ";"),
    ("const N: Nat = ", "|x| ", "a", "", ";"),
    ("const N: Nat = ", "if a { 1 } else ", "{ 2 }", "", ";"),
    ("const N: Nat = ", "match a { _ => ", "1", "}", ";"),
    ("fn f() { ", "let x = 1; ", "x", "", "}"),
    ("fn f() { let ", "C(", "x", ")", " = 1; }"),
    ("", "mod m {", "", "}", ""),
    ("use ", "a::{", "b", "}", ";"),
    ("extern fn f() { ", "(", "1", ")", " }"),
];

#[test]
fn nesting_and_chains_are_bounded() {
    let check = || {
        for (before, opening, middle, closing, after) in SHAPES {
            let source = |count| format!("{before}{}{middle}{}{after}", opening.repeat(count), closing.repeat(count));
            assert_eq!(valid(parse(&source(DEFAULT_NESTING - 10))).len(), 1);
            let kinds: Vec<_> =
                parse(&source(5 * DEFAULT_NESTING)).diagnostics.iter().map(|error| error.kind).collect();
            assert_eq!(kinds, [Kind::Limit], "{}", source(2));
        }
    };
    std::thread::Builder::new().stack_size(128 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn chains_within_chains_add_up() {
    let chain = " + 1".repeat(20);
    let source = tokens(&format!("const N: Nat = ((1{chain}){chain}){chain};"));
    assert_eq!(syntax::parse(source.clone(), 50).diagnostics[0].kind, Kind::Limit);
    valid(syntax::parse(source, 70));
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

fn all_trees(stream: TokenStream, trees: &mut Vec<TokenTree>) {
    for tree in stream {
        if let TokenTree::Group(group) = &tree {
            all_trees(group.stream(), trees);
        }
        trees.push(tree);
    }
}

fn mutate(stream: TokenStream, pool: &[TokenTree], random: &mut Random) -> TokenStream {
    let mut trees: Vec<_> = stream.into_iter().collect();
    let stranger = pool[random.below(pool.len())].clone();
    if trees.is_empty() {
        return stranger.into();
    }
    let (index, other) = (random.below(trees.len()), random.below(trees.len()));
    let groups: Vec<_> = (0..trees.len()).filter(|&index| matches!(trees[index], TokenTree::Group(_))).collect();
    match random.below(14) {
        0 => drop(trees.remove(index)),
        1 => trees.insert(index, stranger),
        2 => trees.swap(index, other),
        3 => trees.truncate(index),
        4 => {
            let hidden = trees.drain(index.min(other)..=index.max(other)).collect();
            trees.insert(index.min(other), Group::new(proc_macro2::Delimiter::None, hidden).into());
        }
        6.. if !groups.is_empty() => {
            let tree = &mut trees[groups[index % groups.len()]];
            if let TokenTree::Group(group) = tree {
                *group = Group::new(group.delimiter(), mutate(group.stream(), pool, random));
            }
        }
        _ => trees[index] = stranger,
    }
    trees.into_iter().collect()
}

/// Set `DATATT_MUTATIONS` for a longer run.
#[test]
fn mutated_programs_fail_cleanly_or_print_back() {
    let rounds = std::env::var("DATATT_MUTATIONS").map_or(5_000, |count| count.parse().expect("a number"));
    let items: Vec<_> = valid(parse(PROGRAMS)).iter().map(|item| tokens(&text(item.location))).collect();
    let mut pool = Vec::new();
    all_trees(tokens(PROGRAMS), &mut pool);
    let rare =
        tokens("..= @ ? - & && 'a 0.1 # #![a] let else move const ghost once by as self enum -> :: [..] (..) {}");
    pool.extend(std::iter::repeat_n(rare, 60).flatten());
    let mut random = Random(1);
    let mut refused = 0;
    for _ in 0..rounds {
        let mut stream = items[random.below(items.len())].clone();
        for _ in 0..=random.below(3) {
            stream = mutate(stream, &pool, &mut random);
        }
        let parsed = syntax::parse(stream.clone(), DEFAULT_NESTING);
        assert!(parsed.diagnostics.iter().all(|error| error.kind == Kind::Syntax), "{stream}");
        let has_stub = parsed.block.items.iter().any(|item| matches!(item.kind, syntax::ItemKind::Failed(_)));
        assert!(!has_stub || !parsed.diagnostics.is_empty(), "{stream}");
        refused += usize::from(!parsed.diagnostics.is_empty());
        for printed in parsed.block.items.iter().filter_map(body).map(ToString::to_string) {
            assert_eq!(expression(&printed).to_string(), printed, "{stream}");
        }
    }
    assert!(rounds / 2 < refused && refused < rounds, "{refused} of {rounds} were refused");
}
