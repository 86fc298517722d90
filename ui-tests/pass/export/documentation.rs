//! What rustdoc is given.

datatt::datatt! {
    pub mod base {
        pub fn double(n: Nat) -> Nat { n + n }
        extern repr fn double(n) as n * 2u8;

        pub axiom extensional(f: fn(Nat) -> Nat, g: fn(Nat) -> Nat, same: fn(n: Nat) -> f(n) == g(n)) -> f == g;
        pub axiom unit(n: Nat) -> n * 1 == n;
        pub axiom unused(n: Nat) -> n + 0 == n;
    }
}

datatt::datatt! {
    #![datatt(show_as = GENERATED)]
    use self::base::*;

    pub mod user {
        use super::*;

        /// Twice the first element.
        pub fn twice<n: Nat>(v: Vect<Nat, n + 1>) -> Nat { double(v.first()) }
        fn same(f: fn(Nat) -> Nat) -> f == f { extensional(f, f, |n| refl) }
        fn one() -> 2 * 1 == 2 { unit(2) }
    }

    pub mod clean { pub fn negate(b: bool) -> bool { !b } }

    pub fn loose(n: Nat) -> Nat { double(n) }
}

#[test]
fn an_item_keeps_its_comment_and_shows_its_signature() {
    assert!(GENERATED.contains("Twice the first element."));
    assert!(GENERATED.contains(r"```text\nfn twice<n: Nat>(v: Vect<Nat, n + 1>) -> Nat\n```"));
}

#[test]
fn a_module_lists_the_postulates_that_it_rests_on() {
    let sections: Vec<&str> = GENERATED.split("# Postulates").skip(1).filter_map(|it| it.split('"').next()).collect();
    let [loose, user, clean] = sections[..] else { panic!("{sections:?}") };
    assert!(loose.contains("`extern repr fn base::double`") && !loose.contains("axiom"), "{loose}");
    assert!(user.contains("`extern repr fn base::double`") && user.contains("`extern repr fn nat::add`"), "{user}");
    assert!(user.contains(r"f == g` (untested: it cannot be run)\n") && user.contains(r"n * 1 == n`\n"), "{user}");
    assert!(!user.contains("unused"), "{user}");
    assert!(clean.contains("rests on none"), "{clean}");
}
