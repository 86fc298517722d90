//! A layout as data: what is stored, in which order, and how the constructors are told apart.

use super::choice::Choice;
use super::operands::Operand;
use super::selector::Decision;
use crate::derivation::Codec;
use crate::elaborate::derive::condition::Condition;
use crate::elaborate::derive::indices::Finding;
use crate::elaborate::derive::template::Template;
use crate::elaborate::derive::{Cause, Refusal};
use crate::kernel::{Frames, GlobalId, Name, Subject, Telescope};
use num_bigint::BigUint;
use std::ops::Range;

/// The slots are the codec's header, then a variant's fields, then parts of its indices.
pub struct Plan {
    pub name: Name,
    pub header: Telescope,
    pub ty: Template,
    pub form: Form,
    /// The data type's parameters.
    pub parameters: Vec<Template>,
    pub variants: Vec<Variant>,
    pub selector: Selector,
    /// How the index gives the constructor, if it does.
    pub by_index: Option<Decision>,
    pub size: Size,
    /// Whether it is an end, or an element and then the rest.
    pub is_list: bool,
}

pub enum Form {
    /// A data type or a tuple type, with a variant for each constructor.
    Built(Subject),
    /// A vector in a packed word, with one variant whose fields are the elements.
    Unrolled,
    /// A type that waits for matches on the header, with a variant for each outcome.
    Computed { choice: Choice, is_proof: bool },
}

/// How an encoding gives its constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selector {
    /// There is at most one.
    Only,
    /// By each variant's first step, which is this many bytes in a flat layout.
    Tag(usize),
    /// All but the longest have a fixed length, and no two the same.
    Length,
    Index,
}

pub struct Variant {
    pub name: Name,
    /// A variable for each slot.
    pub scope: Frames,
    /// The slots of its fields.
    pub fields: Range<usize>,
    /// The slot of each index, and what the constructor gives it.
    pub indices: Vec<(usize, Template)>,
    pub findings: Vec<Finding>,
    /// The last that is stored has the cut `Rest`.
    pub steps: Vec<Step>,
    /// Runs of steps, none of which needs a field of its own run.
    pub segments: Vec<Range<usize>>,
    /// Its own recursive fields count as empty.
    pub size: Bounds,
}

pub struct Step {
    /// Absent for a tag, the end, and an equation that an index must meet.
    pub field: Option<usize>,
    pub label: String,
    /// Its type as the user wrote it, if that is a proposition or mentions a variable.
    pub text: String,
    pub needs: Vec<usize>,
    /// Whether a later step needs its value.
    pub is_needed: bool,
    pub action: Action,
}

pub enum Action {
    Store(Stored),
    Decide(Decided),
}

pub struct Decided {
    pub condition: Condition,
    pub operands: Vec<Operand>,
}

pub struct Stored {
    pub usage: Usage,
    pub cut: Cut,
}

/// A codec at its arguments.
pub struct Usage {
    /// Absent for a recursive field.
    pub codec: Option<Codec>,
    pub arguments: Vec<Template>,
    pub size: Size,
}

/// How a field's piece is parted from what follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    Sized,
    /// By a length in front.
    Framed,
    /// Nothing follows.
    Rest,
}

/// A codec's [`Extent`](crate::derivation::Extent) at its arguments.
#[derive(Clone)]
pub enum Size {
    /// So many bytes, or a number below this.
    Fixed {
        size: BigUint,
        is_total: bool,
    },
    Computed {
        size: Template,
        least: BigUint,
        is_total: bool,
    },
    Measured {
        least: BigUint,
        left: GlobalId,
        skips: GlobalId,
    },
    Open {
        least: BigUint,
    },
}

/// What is known of a size without any argument. In a packed layout it is a base, and exact.
#[derive(Clone, PartialEq, Eq)]
pub struct Bounds {
    pub least: BigUint,
    pub is_exact: bool,
}

impl Size {
    pub fn bounds(&self) -> Bounds {
        match self {
            Size::Fixed { size, .. } => Bounds { least: size.clone(), is_exact: true },
            Size::Computed { least, .. } | Size::Measured { least, .. } | Size::Open { least } => {
                Bounds { least: least.clone(), is_exact: false }
            }
        }
    }

    pub fn is_total(&self) -> bool {
        matches!(self, Size::Fixed { is_total: true, .. } | Size::Computed { is_total: true, .. })
    }
}

impl Step {
    pub fn stored(&self) -> Option<&Stored> {
        if let Action::Store(stored) = &self.action { Some(stored) } else { None }
    }

    pub fn is_recursive(&self) -> bool {
        self.stored().is_some_and(|stored| stored.usage.codec.is_none())
    }
}

impl Variant {
    pub fn stored(&self) -> impl DoubleEndedIterator<Item = (usize, &Stored)> {
        self.steps.iter().enumerate().filter_map(|(position, step)| Some((position, step.stored()?)))
    }

    pub fn is_recursive(&self) -> bool {
        self.steps.iter().any(Step::is_recursive)
    }
}

impl Plan {
    pub fn is_recursive(&self) -> bool {
        self.variants.iter().any(Variant::is_recursive)
    }

    /// Puts the need of something erased down to a field whose type names it. One that others follow needs most.
    pub fn blame(&self, refusal: Refusal) -> Refusal {
        let Cause::Erased(name) = &refusal.cause else { return refusal };
        let is_part = |it: char| it.is_alphanumeric() || it == '_';
        let names_it = |step: &&Step| step.text.split(|it| !is_part(it)).any(|word| word == &**name);
        let steps = self.variants.iter().flat_map(|variant| &variant.steps).filter(names_it);
        let step = steps.min_by_key(|step| step.stored().is_none_or(|stored| stored.cut != Cut::Sized));
        refusal.in_field(step.map_or("", |step| &step.label))
    }

    /// Whether recursion ends because the bytes do. Otherwise it is the index that gets smaller.
    pub fn descends_by_length(&self) -> bool {
        self.is_recursive() && self.by_index.is_none()
    }
}
