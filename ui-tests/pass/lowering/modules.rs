//! Modules across blocks and crates.
use crate::nat;
use datatt::datatt;
use shapes::diamond::base::Tree;

datatt! {
    use shapes::diamond::left::grow;
    use shapes::diamond::right::*;

    pub fn through_a_diamond(t: Tree<Nat>) -> Nat { weigh(grow(grow(t))) }
}

datatt! {
    use self::facade::doubled;
    pub fn without_naming_the_source() -> Nat { doubled() }
}

datatt! {
    mod facade {
        use shapes::diamond::{left::*, base::{Tree, size}};
        pub use shapes::coins::{self as money, Coin, flip as turn_over, flip_twice};
        pub fn doubled() -> Nat { size(grow(grow(Tree::Leaf))) }
    }
}

macro_rules! counter {
    ($start:literal) => {
        datatt::datatt! { pub mod counter { pub data Count { Is(Nat) } pub fn start() -> Count { Is($start) } } }
    };
}

mod once {
    counter!(1);
}

mod again {
    counter!(1);
}

datatt! {
    use self::{once::counter::{self as first}, again::counter::{self as second}};

    pub fn both() -> Nat { match (first::start(), second::start()) { (Is(a), Is(b)) => a + b } }
}

datatt! {
    data Private { Left }
    fn private() -> Private { Left }
    pub fn left() -> bool { match private() { Left => true } }
}

datatt! {
    data Private { Right }
    fn private() -> Private { Right }
    pub fn right() -> bool { match private() { Right => true } }
}

#[test]
fn a_diamond_has_one_type_at_its_base() {
    assert_eq!(through_a_diamond(Tree::Leaf), nat(703));
}

#[test]
fn an_import_brings_the_code_of_its_own_imports() {
    assert_eq!(without_naming_the_source(), nat(3));
}

#[test]
fn rust_sees_what_a_module_re_exports() {
    let heads: facade::Coin = facade::money::flip(false);
    assert!(!facade::turn_over(heads));
    assert_eq!(shapes::diamond::right::size(Tree::<u8>::Leaf), nat(0));
}

#[test]
fn blocks_with_the_same_text_are_distinct() {
    assert_eq!(both(), nat(2));
}

#[test]
fn private_names_do_not_clash() {
    assert!(left() && right());
}
