//! Saying where and why a validator said no. No proof rests on any of this.

use crate::fault;

datatt_macros::prelude! {
    use crate::prelude::printing::nat_text::*;

    pub mod __faults {
        pub extern type Place = crate::fault::Place;
        pub extern type Fault = crate::fault::Fault;
        pub extern type Violation = crate::Violation;

        pub extern fn start() -> Place { fault::Place::default() }
        pub extern fn field(place: &Place, name: Str) -> Place { place.field(name) }
        pub extern fn element(place: &Place) -> Place { place.element() }
        pub extern fn element_at(place: &Place, position: Nat) -> Place { place.element_at(&position) }
        pub extern fn next_element(place: &Place) -> Place { place.next_element() }
        pub extern fn after_bytes(place: &Place, count: Nat) -> Place { place.after_bytes(&count) }
        pub extern fn after_bits(place: &Place, count: Nat) -> Place { place.after_bits(&count) }

        pub fn sound() -> Option<Fault> { None }
        pub extern fn broken(place: &Place, rule: Str) -> Option<Fault> { Some(place.broken(rule)) }
        pub extern fn expected(place: &Place, rule: Str, found: Nat) -> Option<Fault> {
            Some(place.expected(rule, &found))
        }

        /// For a rule that ends in a number.
        pub extern fn exceeded(place: &Place, rule: Str, limit: Nat, found: Nat) -> Option<Fault> {
            Some(place.expected(format!("{rule} {limit}"), &found))
        }

        pub extern fn wrong_length(place: &Place, size: Nat, length: Nat) -> Option<Fault> {
            Some(place.wrong_length(&size, &length))
        }

        // Each adds the value of a name in the rule.

        pub extern fn with_value(fault: Option<Fault>, name: Str, value: Nat) -> Option<Fault> {
            fault.map(|fault| fault.with_value(name, &value))
        }
        pub extern fn with_signed(fault: Option<Fault>, name: Str, value: Nat, bits: Nat) -> Option<Fault> {
            fault.map(|fault| fault.with_value(name, &fault::signed(value, &bits)))
        }
        pub extern fn with_character(fault: Option<Fault>, name: Str, value: char) -> Option<Fault> {
            fault.map(|fault| fault.with_value(name, &value))
        }
        pub extern fn with_name(fault: Option<Fault>, name: Str, value: Str) -> Option<Fault> {
            fault.map(|fault| fault.with_value(name, &format_args!("{value}")))
        }

        pub fn no_value(place: Place) -> Option<Fault> { broken(place, "a type that has a value") }
        pub fn wrong_tag(place: Place, count: Nat, tag: Nat) -> Option<Fault> {
            exceeded(place, "a tag below", count, tag)
        }
        pub fn too_wide(place: Place, raw: Nat) -> Option<Fault> { expected(place, "0 in the unused bits", raw) }
        pub fn no_character(place: Place, raw: Nat) -> Option<Fault> { expected(place, "a Unicode scalar value", raw) }

        pub fn wrong_constructor(place: Place, tag: Nat) -> Option<Fault> {
            expected(place, "the tag of a constructor that fits the index", tag)
        }

        /// A fault in either part. The one with more bytes is searched by a tail call.
        pub fn either(weight: Nat, a: fn() -> Option<Fault>, other: Nat, b: fn() -> Option<Fault>) -> Option<Fault> {
            if weight <= other {
                match a() { None => b(), fault => fault }
            } else {
                match b() { None => a(), fault => fault }
            }
        }

        /// How far the validator came.
        pub extern fn reach(fault: Option<Fault>) -> Nat { fault.map_or(0, |fault| fault.reach()).into() }

        pub extern fn report(fault: Option<Fault>, in_bits: bool) -> Violation {
            fault.unwrap_or_else(|| fault::Place::default().broken("a valid layout")).report(in_bits)
        }
    }
}
