//! A type with a derived layout is used from another block, and is a field of a layout there.
use crate::nat;

datatt::datatt! {
    pub mod signs {
        pub data Sign { Plus(u8), Minus(bool) }
        repr Sign by packed;

        pub struct Entry { pub sign: Sign, pub amount: u16 }
        repr Entry by flat;
    }
}

datatt::datatt! {
    use signs::*;

    struct Transfer { from: Entry, to: Entry }
    repr Transfer by flat;

    fn worth(entry: Entry) -> Nat {
        match entry.sign { Plus(extra) => entry.amount as Nat + extra as Nat, Minus(_) => 0 }
    }
    fn transfer(amount: u16) -> Transfer { Transfer(Entry(Minus(true), amount), Entry(Plus(2), amount)) }
    pub fn moved(amount: u16) -> Nat { worth(transfer(amount).from) + worth(transfer(amount).to) }
}

#[test]
fn runs() {
    assert_eq!(moved(300), nat(302));
}
