//! Numbers and truth values as text. Each receiver has a module of its own, since the functions share a name.

datatt_macros::prelude! {
    use crate::prelude::fin::fin::*;
    use crate::prelude::text::text::*;

    /// `Nat` as text.
    pub mod nat_text {
        /// The number in decimal.
        pub fn to_string(n: Nat) -> Str decreases n {
            let digit = char::from_latin1('0'.value + n % 10);
            if n < 10 { [digit] } else { to_string(n / 10).push(digit) }
        }
        extern repr fn to_string(n) as crate::number::to_decimal(&n).into();

        /// The number in a radix from 2 to 36, with lower-case letters.
        pub fn to_str_radix(n: Nat, radix: Nat, ghost supported: 2 <= radix && radix <= 36) -> Str decreases n {
            let digit = char::from_digit(n % radix, radix).unwrap_or('0');
            if n < radix { [digit] } else { to_str_radix(n / radix, radix, supported).push(digit) }
        }
    }

    /// `Fin` as text.
    pub mod fin_text {
        pub fn to_string<n: Nat>(i: Fin<n>) -> Str { super::nat_text::to_string(i.to_nat()) }
    }

    /// `bool` as text.
    pub mod bool_text {
        pub fn to_string(b: bool) -> Str { if b { "true" } else { "false" } }
    }
}
