//! The checker for `ortho`'s certificates. It uses nothing of the prover and does no search. The prover does use it:
//! its types for certificates, and the case analysis of linear arithmetic.
//!
//! - [`format`](mod@format) has the types of a certificate. `files` and `json` read one, and `print` shows its
//!   statement.
//! - `context` checks that it is well formed and counts work, and `theory` and `families` define the laws.
//! - `proof` checks proofs by order, with `literal`, `propagation` and `linear`. `clauses` checks refutations, with
//!   `logic`.
//! - `tables` checks finite countermodels. `polarity`, `kripke`, `chain` and `subspaces` check described ones, through
//!   `evaluation`. `rewriting` checks convergent equations, with `ordering`.
//!
//! # Invariants
//!
//! - A [`Checked`] can only come from a check that succeeded.
//! - Every version of the format stays readable, and a certificate may use only the rules of the version it claims.
//! - The work of a check is bounded, whatever the input.
//!
//! # Example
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
mod error;
mod escape;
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
mod ordering;
mod polarity;
mod print;
mod proof;
mod propagation;
mod rewriting;
mod subspaces;
mod tables;
mod theory;

pub use error::Error;
use error::{Result, ensure};
pub use escape::escaped;
pub use files::{list, read};
use format::{Certificate, Evidence, VERSION};
pub use json::parse;
use std::fmt;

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

/// Like [`check`], but it ends with [`Error::Stopped`] soon after `must_stop` first returns true.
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
        Evidence::Rewriting { precedence, weights, equations, assignment } => {
            rewriting::check(&context, (precedence, (!weights.is_empty()).then_some(weights)), equations, assignment)
        }
    }?;
    Ok(Checked(certificate))
}
