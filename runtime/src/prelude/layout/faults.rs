//! Where and why a validator said no. None of this runs until one has.

datatt_macros::prelude! {
    use crate::prelude::printing::nat_text::*;

    pub mod __faults {
        /// The way to a part, from its last step back.
        pub data Trail { Top, Field(Str, Trail), Element(Nat, Trail), Omitted(Trail) }

        /// `position` counts the elements that a list has passed. `bit` is within the packed word at `offset`.
        pub struct Place { trail: Trail, depth: Nat, position: Nat, offset: Nat, bit: Nat }

        /// What was expected at a place. `values` are those of the names in the rule.
        pub struct Fault { rule: Str, place: Place, found: Option<Nat>, values: List<(Str, Nat)> }

        /// A fault's rule, path, offset, the number found there, and the named values.
        pub type Report = (Str, Str, Nat, Option<Nat>, List<(Str, Nat)>);

        /// However deep the data, a trail has no more steps.
        const LONGEST_TRAIL: Nat = 24;

        pub const START: Place = Place(Top, 0, 0, 0, 0);

        fn step(place: Place, longer: Trail) -> Place {
            if place.depth < LONGEST_TRAIL {
                Place(longer, place.depth + 1, 0, place.offset, place.bit)
            } else if place.depth == LONGEST_TRAIL {
                Place(Omitted(place.trail), place.depth + 1, 0, place.offset, place.bit)
            } else {
                place
            }
        }

        pub fn field(place: Place, name: Str) -> Place { step(place, Field(name, place.trail)) }
        pub fn element(place: Place) -> Place { step(place, Element(place.position, place.trail)) }
        pub fn next_element(place: Place) -> Place { Place { position: place.position + 1, ..place } }
        pub fn after_bytes(place: Place, count: Nat) -> Place { Place { offset: place.offset + count, ..place } }
        pub fn after_bits(place: Place, count: Nat) -> Place { Place { bit: place.bit + count, ..place } }

        pub fn sound() -> Option<Fault> { None }

        pub fn expected(place: Place, rule: Str, found: Nat) -> Option<Fault> {
            Some(Fault(rule, place, Some(found), []))
        }

        pub fn expected_below(place: Place, what: Str, limit: Nat, found: Nat) -> Option<Fault> {
            expected(place, what + " below " + limit.to_string(), found)
        }

        pub fn broken(place: Place, rule: Str, values: List<(Str, Nat)>) -> Option<Fault> {
            Some(Fault(rule, place, None, values))
        }

        pub fn no_value(place: Place) -> Option<Fault> { broken(place, "a type that has a value", []) }

        pub fn wrong_constructor(place: Place, tag: Nat) -> Option<Fault> {
            expected(place, "the tag of a constructor that fits the index", tag)
        }

        pub fn too_wide(raw: Nat, place: Place) -> Option<Fault> { expected(place, "0 in the unused bits", raw) }
        pub fn no_character(raw: Nat, place: Place) -> Option<Fault> { expected(place, "a Unicode scalar value", raw) }

        pub fn no_values() -> List<(Str, Nat)> { [] }
        pub fn with_value(name: Str, value: Nat, values: List<(Str, Nat)>) -> List<(Str, Nat)> { Cons((name, value), values) }

        /// For `length` bytes where there must be `size`.
        pub fn wrong_length(place: Place, size: Nat, length: Nat) -> Option<Fault> {
            if length < size {
                expected(place, size.to_string() + if size == 1 { " byte" } else { " bytes" }, length)
            } else {
                expected(after_bytes(place, size), "0 trailing bytes", length - size)
            }
        }

        /// A fault in either part. The one with more bytes is searched by a tail call.
        pub fn either(weight: Nat, a: fn() -> Option<Fault>, other: Nat, b: fn() -> Option<Fault>) -> Option<Fault> {
            if weight <= other {
                match a() { None => b(), fault => fault }
            } else {
                match b() { None => a(), fault => fault }
            }
        }

        fn path(trail: Trail) -> Str {
            match trail {
                Top => "",
                Field(name, Top) => name,
                Field(name, outer) => path(outer) + "." + name,
                Element(position, outer) => path(outer) + "[" + position.to_string() + "]",
                Omitted(outer) => path(outer) + ".…",
            }
        }

        /// The offset is in bits where the whole value is one packed word.
        pub fn report(fault: Option<Fault>, in_bits: bool) -> Report {
            let Fault { rule, place, found, values } = fault.unwrap_or(Fault("a valid layout", START, None, []));
            (rule, path(place.trail), if in_bits { place.bit } else { place.offset }, found, values)
        }
    }
}
