//! Why an interface cannot be used.

use super::container::VERSION;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// It was written by this other version of datatt.
    Version(String),
    Damaged,
    /// The block `user` names a block that was not loaded.
    Missing {
        user: String,
        dependency: String,
    },
    /// The block `user` was checked against other contents than its dependency has now.
    Stale {
        user: String,
        dependency: String,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Version(version) => write!(
                formatter,
                "this module was checked by datatt {version}, and this is datatt {VERSION}; \
                 make both crates depend on the same version"
            ),
            Error::Damaged => write!(formatter, "the interface of this module is damaged; build its crate again"),
            Error::Missing { user, dependency } => {
                write!(formatter, "`{user}` uses `{dependency}`, whose interface is not available here")
            }
            Error::Stale { user, dependency } => write!(
                formatter,
                "`{user}` was checked against another version of `{dependency}`; build both against the same one"
            ),
        }
    }
}

impl std::error::Error for Error {}
