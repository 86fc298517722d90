//! Why a condition cannot be checked.

use std::fmt::{self, Display, Formatter};

use datatt_checker::kernel::Name;

#[derive(Clone)]
pub struct Obstacle {
    pub parameter: Option<Name>,
    /// The type or proposition, in the user's words.
    pub condition: String,
    pub reason: Reason,
}

#[derive(Clone)]
pub enum Reason {
    /// No value says what this erased variable is.
    Undetermined(Name),
    /// The condition needs a ghost function or field.
    Erased(Name),
    /// The condition rests on this variable, which is not validated yet.
    Waiting(Name),
    Quantified,
    Incomparable(String),
    /// An erased value of this type is needed, and nothing makes one.
    Evidence(String),
    Opaque(String),
    BuriedClosure,
    LeakedClosure,
    TooLarge,
}

impl Display for Reason {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Undetermined(name) => write!(formatter, "`{name}` is erased, and no value determines it"),
            Reason::Erased(name) => write!(formatter, "`{name}` does not exist at run time"),
            Reason::Waiting(name) => write!(formatter, "it rests on `{name}`, which cannot be checked before it"),
            Reason::Quantified => write!(formatter, "it speaks of all values of a type"),
            Reason::Incomparable(ty) => write!(formatter, "values of type `{ty}` cannot be compared at run time"),
            Reason::Evidence(ty) => write!(formatter, "nothing at run time shows that there is a `{ty}`"),
            Reason::Opaque(ty) => write!(formatter, "a Rust value cannot be recognised as a `{ty}`"),
            Reason::BuriedClosure => {
                write!(formatter, "the results of a closure can be checked only if it is a parameter by itself")
            }
            Reason::LeakedClosure => {
                write!(formatter, "Rust would get a closure that it could call with arguments that nothing checks")
            }
            Reason::TooLarge => write!(formatter, "the check has no end, or is too large to build"),
        }
    }
}

impl Display for Obstacle {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}`", self.condition)?;
        match &self.parameter {
            Some(name) => write!(formatter, ", of the parameter `{name}`,"),
            None => Ok(()),
        }
    }
}
