//! Why a command cannot go on, and the names of files in its messages.

use std::io::ErrorKind;
use std::path::Path;

/// What messages call standard input, and the statements given as arguments.
pub const STDIN: &str = "<stdin>";
pub const INLINE: &str = "-e";

pub enum Failure {
    Unusable(String),
    /// Nobody reads the output any more. The command ends quietly, with this status.
    Closed(u8),
}

pub type Outcome<T = u8> = Result<T, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::Unusable(message.to_owned())
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe {
            Self::Closed(0)
        } else {
            format!("cannot write the output: {error}").into()
        }
    }
}

impl Failure {
    /// For a command whose status vouches for all of its input: stopping early is no success.
    pub fn unfinished(self) -> Self {
        if let Self::Closed(_) = self { Self::Closed(1) } else { self }
    }
}

/// Names the file in an error.
pub fn at<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Failure {
    move |error| format!("{}: {error}", name(path)).into()
}

pub fn name(path: &Path) -> String {
    if is_stdin(path) { STDIN.into() } else { path.display().to_string().replace(char::is_control, "\u{fffd}") }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}
