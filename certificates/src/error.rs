//! The reasons for which a check fails.

use crate::escape::escaped;
use crate::format::VERSION;
use std::fmt;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// It cannot be read: cut off, cyclic, out of range or not a certificate at all.
    Malformed(String),
    /// It is of this format version, which this checker does not know.
    Version(u32),
    /// It is well formed, but its evidence does not establish its verdict.
    Invalid(String),
    /// Checking it would take more work or memory than the checker allows.
    TooLarge,
    /// The caller of [`check_until`](crate::check_until) ended the check.
    Stopped,
}

impl Error {
    /// The status that a command exits with: 1 for false evidence, 2 for unusable input.
    pub fn exit_status(&self) -> u8 {
        if matches!(self, Self::Invalid(_)) { 1 } else { 2 }
    }

    pub(crate) fn within(self, place: &str) -> Self {
        match self {
            Self::Malformed(cause) => Self::Malformed(format!("{place}: {cause}")),
            Self::Invalid(cause) => Self::Invalid(format!("{place}: {cause}")),
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(cause) => write!(f, "unusable certificate: {}", escaped(cause)),
            Self::Version(found) => {
                write!(f, "format version {found} is unknown; this checker reads versions 1 to {VERSION}")
            }
            Self::Invalid(cause) => write!(f, "rejected: {}", escaped(cause)),
            Self::TooLarge => {
                write!(
                    f,
                    "checking would take more than the limit of 2^33 operations, or of memory or digits for a step"
                )
            }
            Self::Stopped => write!(f, "the check was stopped"),
        }
    }
}

impl std::error::Error for Error {}

pub type Result<T = ()> = std::result::Result<T, Error>;

pub fn ensure(condition: bool, cause: impl FnOnce() -> String) -> Result {
    if condition { Ok(()) } else { Err(Error::Invalid(cause())) }
}
