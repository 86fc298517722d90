//! Small random changes to a block. Many keep it well formed, and so reach past the parser.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Terms that are rare in valid programs, or that mean something anywhere.
const TERMS: &str = r#"_ ; refl ; arith ; ?goal ; () ; [] ; Type ; Empty ; Nat ; bool ; 0 ; 1 ; 18446744073709551616 ;
    255u8 ; -1 ; 'a' ; "" ; true ; None ; (|x| x) ; (|| 0) ; (_, _) ; repr(_) ; unrepr(_) ; Repr<Nat> ; Fin<0> ;
    (0 == 0) ; (fn() -> Type) ; { x: Nat | false } ; (match _ {}) ; absurd(_) ; elim ; Nat::elim ; r#type ; List"#;
const BEFORE_ITEMS: &str =
    "pub ; pub ; pub ; ghost ; partial ; extern ; #[datatt(zero_cost)] ; #[datatt(unchecked)] pub ;
    #[datatt(no_export)] pub ; #[derive(Clone, Debug)] pub";
const BEFORE_BINDERS: &str = "ghost ; ghost ; once ; const ; pub";
const ANYWHERE: &str = "& ; ! ; ::<_> ; .0 ; as Nat ; + 1 ; () ; decreases 0 ; .. ; == _";

/// Names that Rust or the generated code has a use for.
const TAKEN_NAMES: [&str; 2] = [
    "clone ; new ; from ; into ; fmt ; eq ; drop ; as_repr ; into_repr ; try_from ; value ; core ; std ; datatt ;
     usize ; str ; u128 ; entry0 ; types ; failed ; r#match ; r#gen ; r#try ; größe ; _0 ; argument_0 ; f",
    "Code ; Externs ; Constants ; Type0 ; T ; T0 ; F ; Option ; Some ; None ; Ok ; Err ; Result ; Vec ; Box ;
     String ; Rc ; Clone ; Fn ; From ; Send ; Sized ; Error ; View ; Violation ; BigUint ; Array ; Shared ; Größe",
];

const STARTS_OF_ITEMS: [&str; 5] = ["fn", "data", "struct", "type", "const"];
const KEYWORDS: [&str; 12] =
    ["pub", "match", "if", "else", "let", "as", "by", "repr", "extern", "mod", "ghost", "view"];

pub fn mutate(block: TokenStream, random: &mut Rng) -> TokenStream {
    let mut pool = Vec::new();
    flatten(block.clone(), &mut pool);
    let Some(place) = random.choice(0..pool.len()) else { return block };
    match (class(&pool[place]), random.u8(..10)) {
        (Class::Name { is_capital }, 0..3) => {
            let (old, new) = (pool[place].to_string(), snippet(TAKEN_NAMES[usize::from(is_capital)], random));
            return rename(block, &old, &new[0]);
        }
        (_, 3) => return publish(block, random),
        _ => {}
    }
    // Nearby tokens are the likeliest to be in scope.
    let reach = if random.bool() { 25 } else { pool.len() };
    let pool = &pool[place.saturating_sub(reach)..pool.len().min(place + reach)];
    edit(block, &mut Some(place), &mut |trees, at| change(trees, at, pool, random))
}

fn snippet(choices: &str, random: &mut Rng) -> Vec<TokenTree> {
    let choice = random.choice(choices.split(';').collect::<Vec<_>>()).unwrap_or_default();
    choice.parse::<TokenStream>().expect("a snippet is balanced").into_iter().collect()
}

fn rename(stream: TokenStream, old: &str, new: &TokenTree) -> TokenStream {
    let renamed = |tree| match tree {
        TokenTree::Ident(name) if name == old => new.clone(),
        TokenTree::Group(group) => Group::new(group.delimiter(), rename(group.stream(), old, new)).into(),
        other => other,
    };
    stream.into_iter().map(renamed).collect()
}

/// Makes most private items `pub`, so that they are compiled and exported.
fn publish(block: TokenStream, random: &mut Rng) -> TokenStream {
    let (mut trees, mut is_start) = (Vec::new(), true);
    for tree in block {
        if is_start && class(&tree) == Class::StartOfItem && random.u8(..4) > 0 {
            trees.extend(snippet("pub", random));
        }
        is_start = class(&tree) == Class::Group(Delimiter::Brace)
            || matches!(&tree, TokenTree::Punct(it) if it.as_char() == ';');
        trees.push(tree);
    }
    trees.into_iter().collect()
}

fn flatten(stream: TokenStream, trees: &mut Vec<TokenTree>) {
    for tree in stream {
        trees.push(tree.clone());
        if let TokenTree::Group(group) = tree {
            flatten(group.stream(), trees);
        }
    }
}

/// Applies `change` at the tree that is so many from the start, in the order of [`flatten`].
fn edit(
    stream: TokenStream,
    distance: &mut Option<usize>,
    change: &mut dyn FnMut(&mut Vec<TokenTree>, usize),
) -> TokenStream {
    let mut trees: Vec<TokenTree> = stream.into_iter().collect();
    for at in 0..trees.len() {
        let Some(left) = *distance else { break };
        *distance = left.checked_sub(1);
        match &mut trees[at] {
            _ if left == 0 => change(&mut trees, at),
            TokenTree::Group(group) => *group = Group::new(group.delimiter(), edit(group.stream(), distance, change)),
            _ => {}
        }
    }
    trees.into_iter().collect()
}

#[derive(PartialEq)]
enum Class {
    StartOfItem,
    Keyword,
    Name { is_capital: bool },
    Punctuation,
    Literal,
    Group(Delimiter),
}

fn class(tree: &TokenTree) -> Class {
    match tree {
        TokenTree::Ident(word) if STARTS_OF_ITEMS.iter().any(|it| word == it) => Class::StartOfItem,
        TokenTree::Ident(word) if KEYWORDS.iter().any(|it| word == it) => Class::Keyword,
        TokenTree::Ident(word) => Class::Name { is_capital: word.to_string().starts_with(char::is_uppercase) },
        TokenTree::Punct(_) => Class::Punctuation,
        TokenTree::Literal(_) => Class::Literal,
        TokenTree::Group(group) => Class::Group(group.delimiter()),
    }
}

fn change(trees: &mut Vec<TokenTree>, at: usize, pool: &[TokenTree], random: &mut Rng) {
    let is = |position: usize, text: &str| trees.get(position).is_some_and(|tree| tree.to_string() == text);
    // The argument, field or arm round this token, with its comma.
    let start = (0..at).rfind(|&position| is(position, ",")).map_or(0, |comma| comma + 1);
    let end = (at..trees.len()).find(|&position| is(position, ",")).map_or(trees.len(), |comma| comma + 1);
    let own = class(&trees[at]);
    let (range, replacement) = match (&own, random.u8(..20)) {
        (_, 0) => (at..at + 1, Vec::new()),
        (_, 1) => (at..at, Vec::from_iter(random.choice(pool).cloned())),
        (_, 2) => (at + 1..at + 1, snippet(ANYWHERE, random)),
        (Class::StartOfItem, _) => (at..at, snippet(BEFORE_ITEMS, random)),
        (Class::Keyword, 3..12) => (at..at + 1, Vec::new()),
        (Class::Name { .. }, 3..13) if is(at + 1, ":") && !is(at + 2, ":") => (at..at, snippet(BEFORE_BINDERS, random)),
        (Class::Punctuation, 3..10) => (start..end, Vec::new()),
        (Class::Punctuation, 10..13) => (start..start, trees[start..end].to_vec()),
        (Class::Punctuation, 13..16) => (0..end, [&trees[start..end], &trees[..start]].concat()),
        (Class::Name { .. } | Class::Literal | Class::Group(_), 3..8) => (at..at + 1, snippet(TERMS, random)),
        (Class::Name { .. } | Class::Literal, 8) => {
            (at..at + 1, vec![Group::new(Delimiter::Brace, trees[at].clone().into()).into()])
        }
        _ => {
            let alike: Vec<_> = pool.iter().filter(|tree| class(tree) == own).cloned().collect();
            (at..at + 1, Vec::from_iter(random.choice(alike)))
        }
    };
    trees.splice(range, replacement);
}
