//! Why a call has no result.

use crate::inputs::failure::Failure;

/// Why there is no result. A statement that is merely false or unknown is no error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is unusable. For text, the message has the line, the column and the cause.
    #[error("{0}")]
    Input(String),
    /// The work reached a limit of the [`Options`](crate::Options), or was cancelled.
    #[error("{0}")]
    Limit(String),
    /// A certificate that could be read does not show what it should.
    #[error("{0}")]
    Rejected(String),
}

/// Not a `From`, since a second one would keep users' programs from inferring the type of an error.
pub fn unusable(failure: Failure) -> Error {
    match failure {
        Failure::Unusable(message) => Error::Input(message),
        Failure::Closed(_) => Error::Input("the input was closed".into()),
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        error.to_string().into()
    }
}
