//! A fold and a search over a tree that stays serialised. A `match` reads a tag and cuts slices, and builds nothing.

use datatt::{Bytes, Violation, datatt};

datatt! {
    #![datatt(deny_postulates)]

    /// A search tree of cities by name.
    pub data Cities { Leaf, Node { before: Cities, name: Str, people: u32, after: Cities } }
    repr Cities by flat;

    fn fold<A>(cities: &Cities, total: A, add: fn(A, u32) -> A) -> A {
        match cities {
            Leaf => total,
            Node { before, people, after, .. } => fold(after, add(fold(before, total, add), people), add),
        }
    }

    pub fn population(cities: &Cities) -> u64 { fold(cities, 0, |total, people| total + people as u64) }

    /// Each subtree comes after its length, so the way to the right steps over the left.
    pub fn find(cities: &Cities, wanted: &Str) -> Option<u32> {
        match cities {
            Leaf => None,
            Node { before, name, people, after } => match wanted.cmp(name) {
                Less => find(before, wanted),
                Equal => Some(people),
                Greater => find(after, wanted),
            },
        }
    }
}

/// The balanced tree of a sorted list.
fn tree(cities: &[(&str, u32)]) -> Cities {
    match cities.split_at(cities.len() / 2) {
        (before, [(name, people), after @ ..]) => Cities::Node(tree(before), (*name).into(), *people, tree(after)),
        (_, []) => Cities::Leaf(),
    }
}

fn main() -> Result<(), Violation> {
    let cities = [("Anvard", 9_000), ("Beruna", 1_200), ("Chippingford", 450), ("Narrowhaven", 7_300)];
    let file: Vec<u8> = tree(&cities).into_repr().into();

    let cities = Cities::try_from(Bytes::from(file.clone()))?;
    println!("{} people in {} bytes", population(&cities), file.len());
    assert_eq!(population(&cities), 17_950);
    assert_eq!((find(&cities, &"Beruna".into()), find(&cities, &"Tashbaan".into())), (Some(1_200), None));

    let violation =
        Cities::try_from(Bytes::copy_from_slice(&file[..file.len() - 3])).expect_err("the file is cut short");
    println!("{violation}");
    assert_eq!(violation.path(), "Node.after.Node.people");
    Ok(())
}
