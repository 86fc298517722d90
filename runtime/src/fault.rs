//! Where a derived layout's validator said no. The search for that runs only once it has.

use std::fmt::Debug;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::{BigUint, Str, Violation, number};

/// However deep the data, a path has no more steps.
const LONGEST_PATH: usize = 24;

/// A part of an encoding.
#[derive(Clone, Debug, Default)]
pub struct Place {
    trail: Option<Arc<Trail>>,
    depth: usize,
    /// How many elements a list has passed.
    position: usize,
    offset: usize,
    /// Within the packed word at `offset`.
    bit: usize,
}

/// The way to a place, from its last step back.
#[derive(Debug)]
struct Trail {
    step: Step,
    outer: Option<Arc<Trail>>,
}

#[derive(Debug)]
enum Step {
    Field(Str),
    Element(usize),
}

/// What was expected at a place.
#[derive(Clone, Debug)]
pub struct Fault {
    place: Place,
    violation: Violation,
}

impl Place {
    fn enter(&self, step: Step) -> Place {
        let trail = match self.depth {
            ..LONGEST_PATH => Some(Arc::new(Trail { step, outer: self.trail.clone() })),
            _ => self.trail.clone(),
        };
        Place { trail, depth: self.depth + 1, position: 0, ..*self }
    }

    pub(crate) fn field(&self, name: Str) -> Place {
        self.enter(Step::Field(name))
    }

    pub(crate) fn element(&self) -> Place {
        self.enter(Step::Element(self.position))
    }

    pub(crate) fn element_at(&self, position: &BigUint) -> Place {
        self.enter(Step::Element(number::index(position)))
    }

    pub(crate) fn next_element(&self) -> Place {
        Place { position: self.position + 1, ..self.clone() }
    }

    pub(crate) fn after_bytes(&self, count: &BigUint) -> Place {
        Place { offset: self.offset.saturating_add(number::index(count)), ..self.clone() }
    }

    pub(crate) fn after_bits(&self, count: &BigUint) -> Place {
        Place { bit: self.bit.saturating_add(number::index(count)), ..self.clone() }
    }

    pub(crate) fn broken(&self, rule: impl Into<String>) -> Fault {
        Fault { place: self.clone(), violation: Violation::new(rule.into()) }
    }

    pub(crate) fn expected(&self, rule: impl Into<String>, found: &BigUint) -> Fault {
        Fault { place: self.clone(), violation: Violation::new(rule.into()).found(found) }
    }

    /// For `length` bytes where there must be `size`.
    pub(crate) fn wrong_length(&self, size: &BigUint, length: &BigUint) -> Fault {
        if length < size {
            self.expected(format!("{size} byte{}", if *size == BigUint::ONE { "" } else { "s" }), length)
        } else {
            self.after_bytes(size).expected("0 trailing bytes", &(length - size))
        }
    }
}

/// The number that has this pattern in so many bits of two's complement.
pub(crate) fn signed(pattern: BigUint, bits: &BigUint) -> BigInt {
    let modulus = BigInt::from(1u8) << number::index(bits);
    let pattern = BigInt::from(pattern);
    if pattern < &modulus >> 1 { pattern } else { pattern - modulus }
}

impl Fault {
    pub(crate) fn with_value(self, name: Str, value: &dyn Debug) -> Fault {
        Fault { violation: self.violation.with_value(String::from(name), value), ..self }
    }

    /// The bits before it.
    pub(crate) fn reach(&self) -> usize {
        self.place.offset.saturating_mul(8).saturating_add(self.place.bit)
    }

    /// The offset is in bits where the whole value is one packed word.
    pub(crate) fn report(self, in_bits: bool) -> Violation {
        let Fault { place, violation } = self;
        let violation = violation.at_offset(if in_bits { place.bit } else { place.offset });
        let innermost = if place.depth > LONGEST_PATH { violation.in_field("…") } else { violation };
        let trail = std::iter::successors(place.trail.as_deref(), |trail| trail.outer.as_deref());
        trail.fold(innermost, |violation, trail| match &trail.step {
            Step::Field(name) => violation.in_field(name.to_string()),
            Step::Element(position) => violation.at_index(*position),
        })
    }
}
