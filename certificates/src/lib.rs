//! The checker for `ortho`'s certificates. It shares no code with the prover and does no search.
//!
//! ```
//! let json = br#"{"version": 1, "theory": "lattice",
//!   "terms": [{"var": "a"}, {"var": "b"}, {"join": [0, 1]}], "axioms": [],
//!   "statement": {"name": "up", "hypotheses": [], "claim": {"le": [0, 2]}},
//!   "evidence": {"proof": {"lemmas": [], "steps": [[0, 2, "join", []]]}}}"#;
//! let certificate = ortho_check::parse(json)?;
//! let checked = ortho_check::check(&certificate)?;
//! assert_eq!(checked.to_string(), r#"proved in lattice, "up": a <= (a | b)"#);
//! # Ok::<(), ortho_check::Error>(())
//! ```

mod context;
mod files;
pub mod format;
mod literal;
mod polarity;
mod print;
mod proof;
mod tables;
mod theory;

pub use files::{list, read};
use format::{Certificate, Evidence, VERSION};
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
    /// Checking it would take more work than the checker allows.
    TooLarge,
}

impl Error {
    /// The status that a command exits with: 1 for false evidence, 2 for unusable input.
    pub fn exit_status(&self) -> u8 {
        if matches!(self, Self::Invalid(_)) { 1 } else { 2 }
    }

    fn within(self, place: &str) -> Self {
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
            Self::Malformed(cause) => write!(f, "unusable certificate: {cause}"),
            Self::Version(found) => {
                write!(f, "format version {found} is unknown; this checker reads version {VERSION}")
            }
            Self::Invalid(cause) => write!(f, "rejected: {cause}"),
            Self::TooLarge => write!(f, "checking would take more than the limit of 2^33 operations"),
        }
    }
}

impl std::error::Error for Error {}

type Result<T = ()> = std::result::Result<T, Error>;

fn ensure(condition: bool, cause: impl FnOnce() -> String) -> Result {
    if condition { Ok(()) } else { Err(Error::Invalid(cause())) }
}

/// An accepted certificate. It prints as its verdict and statement.
#[derive(Clone, Copy, Debug)]
pub struct Checked<'a>(&'a Certificate);

impl Checked<'_> {
    /// True for a proof, false for a countermodel.
    pub fn proved(&self) -> bool {
        matches!(self.0.evidence, Evidence::Proof { .. })
    }
}

impl fmt::Display for Checked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", if self.proved() { "proved" } else { "refuted" }, print::statement(self.0))
    }
}

/// Reads a certificate's JSON, without judging its evidence.
pub fn parse(json: &[u8]) -> Result<Certificate> {
    #[derive(serde::Deserialize)]
    struct Header {
        version: u32,
    }
    let json = &*files::as_typed(json);
    serde_json::from_slice(json).map_err(|error| match serde_json::from_slice(json) {
        Ok(Header { version }) if version != VERSION => Error::Version(version),
        _ if json.trim_ascii_start().first().is_some_and(|&first| first != b'{') => {
            Error::Malformed("it is no JSON object".into())
        }
        _ if error.is_eof() => Error::Malformed(format!("the file is cut off ({error})")),
        _ => Error::Malformed(error.to_string().escape_debug().to_string()),
    })
}

/// Verifies that the evidence proves, or refutes, the statement.
pub fn check(certificate: &Certificate) -> Result<Checked<'_>> {
    if certificate.version != VERSION {
        return Err(Error::Version(certificate.version));
    }
    let context = context::Context::new(certificate)?;
    match &certificate.evidence {
        Evidence::Proof { lemmas, steps } => proof::check(&context, lemmas, steps),
        Evidence::Tables { size, tables, operations, assignment } => {
            tables::check(&context, *size, tables, operations, assignment)
        }
        Evidence::Polarity { columns, rows, values } => polarity::check(&context, *columns, rows, values),
    }?;
    Ok(Checked(certificate))
}
