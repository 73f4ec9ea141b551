//! The checker for `ortho`'s certificates. It uses nothing of the prover and does no search. The prover does use it:
//! its types for certificates, and the walk over the cases of a chain in [`linear`].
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

mod chain;
mod clauses;
mod context;
mod evaluation;
mod families;
mod files;
pub mod format;
mod json;
mod kripke;
#[doc(hidden)]
pub mod linear;
mod literal;
mod logic;
mod polarity;
mod print;
mod proof;
mod propagation;
mod subspaces;
mod tables;
mod theory;

pub use files::{list, read};
use format::{Certificate, Evidence, VERSION};
pub use json::parse;
pub use print::escaped;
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
    /// The caller of [`check_until`] ended the check.
    Stopped,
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
        matches!(self.0.evidence, Evidence::Proof { .. } | Evidence::Clauses { .. })
    }
}

impl fmt::Display for Checked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", if self.proved() { "proved" } else { "refuted" }, print::statement(self.0))
    }
}

/// Whether this checker has the laws of the theory of this name.
pub fn knows(theory: &str) -> bool {
    theory::Theory::named(theory).is_some()
}

/// Verifies that the evidence proves, or refutes, the statement.
pub fn check(certificate: &Certificate) -> Result<Checked<'_>> {
    check_until(certificate, &|| false)
}

/// The same, but it ends with [`Error::Stopped`] soon after `must_stop` first returns true.
pub fn check_until<'a>(certificate: &'a Certificate, must_stop: &dyn Fn() -> bool) -> Result<Checked<'a>> {
    if !(1..=VERSION).contains(&certificate.version) {
        return Err(Error::Version(certificate.version));
    }
    let context = context::Context::new(certificate, must_stop)?;
    let is_finite = !Checked(certificate).proved() && !matches!(certificate.evidence, Evidence::Subspaces { .. });
    ensure(!(context.theory.hilbert && is_finite), || "only subspaces refute a law of Hilbert space".into())?;
    match &certificate.evidence {
        Evidence::Subspaces { dimension, values, lemmas } => subspaces::check(&context, *dimension, values, lemmas),
        Evidence::Proof { lemmas, steps } => proof::check(&context, lemmas, Some(steps)),
        Evidence::Tables { size, tables, operations, assignment } => {
            tables::check(&context, *size, [tables, operations, &Default::default()], assignment)
        }
        Evidence::Polarity { columns, rows, values } => polarity::check(&context, *columns, rows, values),
        Evidence::Clauses { lemmas, constants, atoms, steps } => proof::check(&context, lemmas, None)
            .and_then(|()| clauses::check(&context, lemmas, constants, atoms, steps)),
        Evidence::Structure { size, tables, operations, relations, assignment } => {
            tables::check(&context, *size, [tables, operations, relations], assignment)
        }
        Evidence::Kripke { successors, values } => kripke::check(&context, successors, values),
        Evidence::Chain { components, values } => chain::check(&context, components, values),
        Evidence::Integers { operations, cases, assignment } => {
            linear::check_integers(&context, operations, cases, assignment)
        }
    }?;
    Ok(Checked(certificate))
}
