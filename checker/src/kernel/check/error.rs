//! Why the kernel refused a declaration. The elaborator puts it into words.

use crate::kernel::compute::Resource;
use crate::kernel::core::*;

#[derive(Clone, Debug)]
pub struct Error {
    pub item: GlobalId,
    pub origin: Origin,
    pub problem: Box<Problem>,
    /// The further mistakes in its group.
    pub others: Vec<Error>,
}

impl Error {
    pub(in crate::kernel) fn new(item: GlobalId, problem: Problem) -> Error {
        Error { item, origin: Origin::NONE, problem: Box::new(problem), others: Vec::new() }
    }
}

/// A term for a message, with the names of the variables in its scope.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub term: Option<Term>,
    pub names: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum Problem {
    /// Core that the elaborator never makes.
    Malformed(&'static str),
    Mismatch {
        expected: Excerpt,
        found: Excerpt,
    },
    MissingBranch(Name),
    /// A ghost variable, field or function is needed at run time.
    Erased(Name),
    /// A match on erased data has several branches.
    BranchOnErased(Excerpt),
    UsedTwice(Name),
    /// A closure, which may run many times, uses a `once` variable.
    Captured(Name),
    /// A `once` variable is passed to a function that uses it twice.
    Copied(Name, GlobalId),
    /// A partial function is named where it could not run, or would have to be total.
    PartialUse(GlobalId),
    PartialErasedResult,
    /// Some cycle of calls through this one has no argument that gets smaller.
    Termination {
        call: Excerpt,
        callee: GlobalId,
    },
    Positivity {
        constructor: Name,
        field: Excerpt,
    },
    Universe,
    /// The signature is not one of the paper's figure 2.
    Unrepresentable(Recursion),
    /// A representation or a replacement needs the very thing that it stands for, by way of these declarations.
    Circular(Vec<GlobalId>),
    /// A part of a representation or a replacement does not have the type that it must, or cannot run.
    Unmet(Obligation),
    Limit(Resource),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obligation {
    Carrier,
    Operation(usize),
    Eliminator,
    Coherence(usize),
    Replacement,
    Agreement,
}
