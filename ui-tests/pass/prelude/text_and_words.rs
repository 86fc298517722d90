use datatt::{BigUint, Str, datatt};

datatt! {
    pub fn spaces(s: Str) -> Nat {
        match s { Nil => 0, Cons(' ', rest) => spaces(rest) + 1, Cons(_, rest) => spaces(rest) }
    }

    pub fn greeting(formal: bool) -> Str { if formal { "grüß Gott" } else { "hi" } }

    pub fn wrapped(a: u8, b: u8) -> (u8, u8, u8) { (a + b, b - a, a / (b - b)) }
    const _: wrapped(200, 100) == (44, 156, 0) = refl;
    pub fn low_byte(n: Nat) -> u8 { n as u8 }
}

#[test]
fn runs() {
    assert_eq!(spaces(Str::from("é 漢 🦀")), BigUint::from(2u32));
    assert_eq!(&*greeting(true), "grüß Gott");
    assert_eq!(wrapped(200, 100), (44, 156, 0));
    assert_eq!(low_byte(BigUint::from(2u32).pow(100) + 7u32), 7);
}
